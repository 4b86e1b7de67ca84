//! The measures of cycles, and the tables that show them.

mod children;
pub(crate) mod compare;
mod labels;
pub(crate) mod loops;
pub(crate) mod measures;
pub(crate) mod pixels;
pub(crate) mod polygon;
pub(crate) mod run;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod unwrapping;
pub(crate) mod walls;
