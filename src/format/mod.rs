//! Everything that is read or written: streams, tables, users' files and solvers' files.

pub(crate) mod boundary;
pub(crate) mod data;
pub(crate) mod describe;
pub(crate) mod diagrams;
pub(crate) mod import;
pub(crate) mod mps;
pub(crate) mod picture;
mod proofs;
pub(crate) mod report;
pub(crate) mod solution;
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod text;
