//! Filtered complexes of simplices or cubes: their order, faces, cofaces and weights.
//!
//! There are three kinds of complex, in `flag/`, `listed/` and `cubical/`. `interface.rs` lists what each must answer.
//! Other code asks a [`Filtration`] about the stored cells, and a [`Complex`] about faces and cofaces.

mod balls;
mod cubical;
mod dual_graph;
mod filtration;
mod flag;
mod given_lengths;
mod index;
mod interface;
pub(crate) mod lattice;
mod listed;
mod nearest_vertices;
mod offsets;
mod points;
mod renaming;
mod simplex;
mod simplicial;
mod slab;
mod squared_lengths;
mod table;
mod unit_cell;
mod weight;

pub(crate) use balls::Balls;
pub(crate) use cubical::cube_key::Cube;
pub(crate) use cubical::cubes::Cubes;
pub(crate) use cubical::gradient::{Gradient, Partner};
pub use cubical::image::Pixels;
pub(crate) use cubical::image::{Axis, Extent, Image};
pub(crate) use cubical::runs::{Run, Runs};
pub(crate) use cubical::world::{Affine, HeaderGeometry, LARGEST_IN_HEADER, MrcGeometry, NiftiGeometry, Slants, World};
pub(crate) use dual_graph::DualGraph;
pub use filtration::Filtration;
pub(crate) use filtration::{ComplexKind, EdgeLengths, Stage};
pub(crate) use flag::edges::adjacency;
pub(crate) use given_lengths::GivenLengths;
pub(crate) use index::{Complex, Index};
pub(crate) use lattice::Lattice;
pub(crate) use listed::incidence::Incidence;
pub(crate) use nearest_vertices::NearestVertices;
pub(crate) use offsets::Offsets;
pub use points::Metric;
pub(crate) use points::Points;
pub(crate) use renaming::Renaming;
pub(crate) use simplex::{ABSENT, Chain, Rank, Simplex, sort_vertices};
pub(crate) use slab::{SharedBytes, Slab};
pub(crate) use squared_lengths::SquaredLengths;
pub(crate) use table::Table;
pub(crate) use unit_cell::UnitCell;
pub use weight::Weight;
pub(crate) use weight::{Discounts, Weights, edge_lengths, volume};

/// A float times the sign of an incidence.
#[inline]
pub(crate) fn signed(value: f64, negative: bool) -> f64 {
    if negative { -value } else { value }
}
