//! Filtered complexes of simplices or cubes: their order, faces, cofaces and weights.

mod cube_key;
mod cubes;
mod dual_graph;
mod filtration;
mod gradient;
mod image;
mod incidence;
mod index;
mod intersect;
pub(crate) mod lattice;
mod links;
mod offsets;
mod points;
mod renaming;
mod scan;
mod simplex;
mod slab;
mod squared_lengths;
mod store;
mod weight;

pub(crate) use cube_key::Cube;
pub(crate) use cubes::Cubes;
pub(crate) use dual_graph::DualGraph;
pub use filtration::Filtration;
pub(crate) use filtration::{Shape, Stage, Table};
pub(crate) use gradient::{Gradient, Partner};
pub use image::Pixels;
pub(crate) use image::{Axis, Extent, Image};
pub(crate) use incidence::Incidence;
pub(crate) use index::Complex;
pub(crate) use lattice::Lattice;
pub(crate) use offsets::Offsets;
pub use points::Metric;
pub(crate) use points::Points;
pub(crate) use renaming::Renaming;
pub(crate) use simplex::{ABSENT, Rank, Simplex};
pub(crate) use slab::{SharedBytes, Slab};
pub(crate) use squared_lengths::SquaredLengths;
pub(crate) use store::adjacency;
pub use weight::Weight;
pub(crate) use weight::{Discounts, Weights};

/// A chain or cochain, with its simplices in filtration order.
pub(crate) type Chain = crate::exact::Chain<Simplex>;

/// A float times the sign of an incidence.
#[inline]
pub(crate) fn signed(value: f64, negative: bool) -> f64 {
    if negative { -value } else { value }
}
