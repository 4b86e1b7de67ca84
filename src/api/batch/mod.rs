//! Batches: many files, frames or streams that go through the same work.
//!
//! All that is special to a batch is written here once. `items.rs` says where the items come from, `lanes.rs` spreads
//! them over threads, and `output.rs` joins what is made of each. A job only says what it does to one [`BatchItem`].

mod input;
mod items;
mod lanes;
mod messages;
mod output;
mod roll;
mod shards;
mod sharing;
mod spool;

pub use input::Input;
pub use items::{Batch, BatchItem, BatchOptions, resample};
pub(crate) use output::Joining;
pub(super) use shards::merge_batches;
pub(super) use sharing::Round;
pub use spool::SpooledBatch;
