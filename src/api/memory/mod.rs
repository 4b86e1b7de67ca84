//! How much memory a process has, and what it does when that runs out.
//!
//! Under `ulimit -v` or `-d`, the system refuses an allocation, and the [`Allocator`] learns of it. A control group, or the
//! machine itself, refuses nothing, and kills the process once the memory is used. So a [`Lookout`] ends the work first.
//!
//! This module is public only so that the commands and the Python package can reach it. It is no part of the API.

mod allocator;
mod groups;
mod limit;
mod lookout;

pub use allocator::{Allocator, on_failure_in_highs, return_freed_memory};
pub(crate) use limit::address_space;
pub use limit::{Limit, REMEDY};
pub(super) use limit::{available, peak};
pub use lookout::{Lookout, room_for};

pub use memmap2::MmapMut as Piece;

pub use super::session::{is_out_of_memory, run_out_of_memory};
pub use crate::solve::highs_catches_bad_alloc;
