//! What the readers return.

use std::ops::Range;

use smallvec::SmallVec;

use super::format::Format;
use crate::builders::{Cubical, Edge, Entry, Faces, Triangle};
use crate::complex::{Metric, Points};

/// What a file holds.
pub(crate) struct Dataset {
    /// The format that it was read as.
    pub format: Format,
    pub content: Content,
    /// A name for each point.
    pub labels: Option<Vec<String>>,
    /// Empty, or a radius for each point.
    pub radii: Vec<f64>,
}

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
}

impl Content {
    pub(super) fn read_as(self, format: Format, labels: Option<Vec<String>>) -> Dataset {
        Dataset { format, content: self, labels, radii: Vec::new() }
    }
}

/// Points, with their names and radii.
pub(crate) struct Cloud {
    pub points: Points,
    pub labels: Option<Vec<String>>,
    pub radii: Vec<f64>,
}

impl Cloud {
    pub(super) fn new(coordinates: Vec<f64>, columns: usize, labels: Option<Vec<String>>) -> Self {
        Self { points: Points::new(coordinates, columns, Metric::Euclidean), labels, radii: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Lower,
    Upper,
}

/// Half of a distance matrix. Its values stay where they were parsed, since they may fill the memory.
pub(crate) struct Matrix {
    pub(super) half: Half,
    pub(super) blocks: Vec<Vec<f64>>,
    /// For each point, its block and the part of that which is its row, without the diagonal.
    pub(super) rows: Vec<(usize, Range<usize>)>,
    pub births: Option<Vec<f64>>,
}

impl Matrix {
    pub(crate) fn triangle(&self) -> Triangle<'_> {
        let rows = self.rows.iter().map(|(block, part)| &self.blocks[*block][part.clone()]).collect();
        if self.half == Half::Lower { Triangle::Lower(rows) } else { Triangle::Upper(rows) }
    }
}

/// Simplices in any order, with what their file says of them.
#[derive(Default)]
pub(crate) struct List {
    pub entries: Vec<Entry>,
    /// Whether they are the vertices and edges of a flag filtration.
    pub is_flag: bool,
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
