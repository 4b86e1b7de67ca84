//! The commands, and what they share: flags, files, messages and exit statuses. They call only `api/`.
//!
//! This module is public only so that the binaries can reach it. It is no part of the API.

mod building;
mod command;
mod commands;
mod console;
mod fatal;
mod filter;
mod flags;
#[cfg(feature = "fuzzing")]
pub mod fuzz;
mod input;
mod manual;
mod mapped;
mod memory;
mod output;
mod signals;

pub use commands::*;
pub use memory::ALLOCATOR;
