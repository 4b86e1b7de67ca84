//! From geometry, or from a list of simplices, to a filtration.

mod alpha;
mod cubical;
mod limits;
mod listed;
mod mesh;
mod rips;

pub use crate::complex::Pixels;
pub(crate) use alpha::Alpha;
pub use alpha::Values;
pub(crate) use cubical::{Cubical, signed_distances};
pub(crate) use limits::Limits;
pub(crate) use listed::{Entry, Listing, skeleton_dim};
pub(crate) use mesh::{Faces, mesh_entries};
pub(crate) use rips::{Among, Distances, Edge, Landmarks, Rips, Sequences, Triangle};
