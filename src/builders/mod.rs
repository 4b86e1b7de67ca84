//! From geometry, or from a list of simplices, to a filtration.

mod alpha;
mod content;
mod cube_list;
mod cubical;
mod data;
mod delays;
mod lengths;
mod limits;
mod listed;
mod lower_star;
mod mesh;
mod options;
mod places;
mod raster;
mod rips;
mod sampling;
mod tiling;

pub use crate::complex::Pixels;
pub use alpha::Values;
pub(crate) use alpha::{Alpha, Tiling};
pub(crate) use content::{ContentBuilder, attach_points, check_vertices};
pub(crate) use cubical::Cubical;
pub(crate) use data::{Cloud, Content, CubeList, CubeRow, List, Raster, Subset};
pub use delays::Delays;
pub(crate) use lengths::{LengthTable, attach_lengths};
pub(crate) use limits::Limits;
pub(crate) use listed::{Entry, skeleton_dim};
pub(crate) use lower_star::LowerStar;
pub(crate) use mesh::{Faces, warn_of_unlike_seams};
pub(crate) use options::cutoff;
pub use options::{FiltrationOptions, GridOptions};
pub(crate) use raster::cubical_of_raster;
pub(crate) use rips::{Distances, Edge, Half, Matrix, NearestPoints, Rips, Triangle};
pub(crate) use sampling::Population;
pub(crate) use tiling::{copies_for_rips, describe_copies, tile, wrap};
