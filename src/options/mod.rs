//! Options that are declared once, and that reach the commands, Python, Rust and a stream's history from there.
//!
//! `options!` declares a plain struct, which is what a Rust program fills in. It also lists the struct's fields, each
//! with its [`Spec`], and everything else walks that list: `cli/flags.rs` makes a flag of each field, the Python
//! binding gives it the keyword's [`Value`], and a stage records the fields that are not at their defaults.
//!
//! This module is public only so that the Python binding can reach it. It is no part of the API.

mod declare;
mod field;
mod item;
mod spec;
mod value;

pub use crate::words::{Choice, Word};
pub(crate) use declare::options;
pub use declare::{Entry, Options};
pub use field::{Arity, Field, FieldType};
pub use item::{Item, ItemKind};
pub use spec::{Heading, Need, Spec};
pub use value::Value;
pub(crate) use value::{count, number, size};
