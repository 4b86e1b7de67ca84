//! Algorithms on plain graphs, which know nothing of bars or programs.

pub(crate) mod union_find;
