//! The 1-skeleton of a complex as a weighted graph, and the searches in it that the edge loss of a loop needs.

mod bridgeless;
mod graph;
mod peeling;
mod pricer;
mod simple_cycles;

pub(super) use graph::{Skeleton, chain_of, chain_through, edge_of, vertex_duals};
pub(super) use pricer::CyclePricer;
pub(super) use simple_cycles::CycleGraph;
