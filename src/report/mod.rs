//! What is said about results: statistics and pictures.

pub(crate) mod compare;
mod loops;
pub(crate) mod measures;
pub(crate) mod picture;
mod polygon;
pub(crate) mod run;
pub(crate) mod summary;
