//! Tables of numbers, as text or as arrays: points or distances.

mod ambiguity;
pub(super) mod arrays;
mod cloud;
mod doubts;
pub(super) mod entries;
mod grid;
mod headings;
mod layout;
mod lengths;
mod matrix;
mod outline;
mod pixels;
mod rules;
mod shape;
mod signal;
mod survey;
mod values;

pub(super) use grid::Grid;
