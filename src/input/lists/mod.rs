//! Files that list edges or simplices.

mod cubes;
mod edges;
pub(super) mod listed;
pub(super) mod market;
pub(super) mod phat;
pub(super) mod sparse;
