//! Cycles in space: their sizes, walks and centres, and their places in a periodic box.
//!
//! Nothing here knows of bars or programs. A cycle is any chain whose vertices lie in a [`Space`], so a bar's cycle and
//! a ring of atoms are described alike. A [`SpatialCycle`] is what a report says of it, and a [`Placement`] is where a
//! picture puts its vertices. A [`Packing`] measures the room between the balls of an alpha complex.

mod ball_tree;
mod cube_unwrapping;
mod cycle;
mod free_volume;
pub(crate) mod loops;
mod neighbours;
mod orthosphere;
mod packing;
mod periodic;
mod pixels;
mod placement;
mod polygon;
mod rays;
mod solid;
mod space;
mod unwrapping;
mod voids;
mod winding;

pub(crate) use cube_unwrapping::CubeUnwrapping;
pub(crate) use cycle::{CoefficientClass, Measures, Size, SpatialCycle};
pub(crate) use neighbours::Neighbours;
pub(crate) use packing::{EmptySphere, Packing};
pub(crate) use periodic::{Corner, HOME, PeriodicBox, PeriodicImage, commonest_image, moved};
pub(crate) use pixels::Position;
pub(crate) use placement::Placement;
pub(crate) use polygon::varying_axes;
pub(crate) use space::Space;
pub(crate) use voids::{Void, VoidSize, measure_voids};
