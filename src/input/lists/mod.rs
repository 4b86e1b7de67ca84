//! Files that list edges or simplices.

mod arcs;
mod cubes;
pub(super) mod listed;
pub(super) mod market;
pub(super) mod phat;
pub(super) mod sparse;
