//! Algorithms on plain graphs, which know nothing of bars or programs.
//!
//! Each file opens with its algorithm's name, source and invariant, and ends with a test against brute force. Where two
//! have a step in common, such as push-relabel's discharge, they store their graphs differently on purpose.

pub(crate) mod bridges;
#[cfg(test)]
mod brute_force;
pub(crate) mod circulation;
pub(crate) mod class_search;
pub(crate) mod constrained_flow;
pub(crate) mod dijkstra;
pub(crate) mod grid_flow;
pub(crate) mod laplacian;
mod locality;
pub(crate) mod matching;
pub(crate) mod negative_cycles;
pub(crate) mod nonzero_cycle;
mod paged;
pub(crate) mod push_relabel;
mod queue;
pub(crate) mod ratio_cycle;
pub(crate) mod terminals;
pub(crate) mod union_find;
pub(crate) mod weighted;
