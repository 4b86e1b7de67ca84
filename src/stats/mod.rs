//! Reports on the cycles of bars and on rings, and the tables that show them.

pub(crate) mod census;
mod children;
pub(crate) mod compare;
mod identities;
pub(crate) mod labels;
mod lifetimes;
pub(crate) mod measures;
pub(crate) mod phases;
pub(crate) mod residues;
pub(crate) mod rings;
pub(crate) mod run;
pub(crate) mod scaffold;
pub(crate) mod shards;
pub(crate) mod table;
