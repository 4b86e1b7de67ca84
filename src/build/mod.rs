//! From geometry, or from a list of simplices, to a filtration.

mod limits;
mod listed;
mod rips;

pub(crate) use limits::Limits;
pub(crate) use listed::{Entry, Listing};
pub(crate) use rips::{Distances, Edge, Rips, Sequences, Triangle};
