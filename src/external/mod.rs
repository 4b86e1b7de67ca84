//! Work that is done elsewhere: other solvers and their files, other tools' barcodes and cycles, and shards.

mod answer;
mod chain_rows;
mod duals;
mod export;
pub(crate) mod given;
pub(crate) mod import;
pub(crate) mod mps;
mod process;
mod shards;
pub(crate) mod solution;
mod solvers;

pub(crate) use answer::read_solutions;
pub(crate) use export::each_listing;
pub(crate) use shards::merge;
pub(crate) use solvers::Outside;
pub use solvers::SolverName;
