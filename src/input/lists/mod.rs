//! Files that list edges or simplices.

pub(super) mod listed;
pub(super) mod phat;
pub(super) mod sparse;
