//! Reports on the cycles of bars, and the tables that show them.

mod children;
pub(crate) mod compare;
mod labels;
pub(crate) mod measures;
pub(crate) mod run;
pub(crate) mod shards;
pub(crate) mod table;
