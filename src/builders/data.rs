//! What a builder takes: plain data, as the readers of `input/` make it of a file.

use std::sync::Arc;

use smallvec::SmallVec;

use super::cubical::Cubical;
use super::listed::Entry;
use super::mesh::Faces;
use super::rips::{Edge, Matrix};
use crate::complex::{Metric, Points};

/// Data of any kind but an image.
pub(crate) enum Content {
    Points(Points),
    Matrix(Matrix),
    /// Words of one length.
    Sequences(Vec<Vec<u8>>),
    /// Distinct edges, and a birth for each point.
    Graph(Vec<Edge>, Vec<f64>),
    Mesh(Points, Faces),
    List(List),
    Cubes(CubeList),
    /// What `--densest` and `--sample` make of one of the first three. No reader gives it.
    Subset(Subset),
}

/// Some of the rows of points, a matrix or sequences.
pub(crate) struct Subset {
    pub whole: Arc<Content>,
    /// Ascending.
    pub rows: Vec<u32>,
}

impl Content {
    /// How many points it has, unless it is a list of cells.
    pub(crate) fn point_count(&self) -> Option<usize> {
        match self {
            Self::Points(points) | Self::Mesh(points, _) => Some(points.len()),
            Self::Matrix(matrix) => Some(matrix.rows.len()),
            Self::Sequences(words) => Some(words.len()),
            Self::Graph(_, births) => Some(births.len()),
            Self::Subset(subset) => subset.whole.point_count(),
            Self::List(_) | Self::Cubes(_) => None,
        }
    }
}

/// Points, with their names and radii.
pub(crate) struct Cloud {
    pub points: Points,
    pub labels: Option<Vec<String>>,
    pub radii: Vec<f64>,
}

impl Cloud {
    pub(crate) fn new(coordinates: Vec<f64>, columns: usize, labels: Option<Vec<String>>) -> Self {
        Self { points: Points::new(coordinates, columns, Metric::Euclidean), labels, radii: Vec::new() }
    }
}

/// Simplices in any order, with what their file says of them.
#[derive(Default)]
pub(crate) struct List {
    pub entries: Vec<Entry>,
    /// Whether they are the vertices and edges of a flag filtration.
    pub is_flag: bool,
    /// Whether the file had them as the columns of a boundary matrix.
    pub is_boundary_matrix: bool,
    /// Whether the values are no lengths, so that only the points can give those.
    pub needs_points: bool,
    /// The edges with their lengths in place of their values, if the file has both.
    pub lengths: Option<Vec<Edge>>,
    pub dim: Option<usize>,
    pub threshold: Option<f64>,
    /// There are at least this many points, vertices or not.
    pub points: usize,
}

/// The cubes of an image in any order, and its grid.
pub(crate) struct CubeList {
    pub shape: Vec<usize>,
    pub cubical: Cubical,
    pub rows: Vec<CubeRow>,
}

pub(crate) struct CubeRow {
    pub line: usize,
    pub value: f64,
    /// Ascending.
    pub corners: SmallVec<[u32; 4]>,
}

/// An array of values, with its last axis running fastest.
#[derive(Default)]
pub(crate) struct Raster {
    pub shape: Vec<usize>,
    pub values: Vec<f64>,
    /// Empty, or the step along each axis, with 0 where the file gives none.
    pub spacing: Vec<f64>,
    /// The unit of the spacing, if the file names one.
    pub unit: String,
    /// The axes that wrap by the file's own word.
    pub periodic: Vec<usize>,
    /// Whether the file's format takes pixels for top cells.
    pub has_cells: bool,
    pub geometry: Option<crate::complex::HeaderGeometry>,
}

impl Raster {
    /// The coordinates of the value with this index, as NumPy would index it.
    pub(crate) fn position(shape: &[usize], mut index: usize) -> String {
        let mut coordinates = vec![0; shape.len()];
        for (coordinate, side) in coordinates.iter_mut().zip(shape).rev() {
            (*coordinate, index) = (index % side, index / side);
        }
        format!("{coordinates:?}")
    }
}
