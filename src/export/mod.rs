//! What streams hold, as text and as matrices for other tools.

pub(crate) mod boundary;
pub(crate) mod describe;
pub(crate) mod diagrams;
pub(crate) mod filtration;
mod proofs;
mod rings;
pub(crate) mod tables;
