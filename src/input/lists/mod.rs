//! Files that list edges or simplices.

mod arcs;
pub(super) mod listed;
pub(super) mod market;
pub(super) mod phat;
pub(super) mod sparse;
