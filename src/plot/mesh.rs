//! Points and chains as an indexed mesh.

use super::scene::{Scene, Shown};
use super::sketch::{PointList, Sketch};

/// Which of a bar's chains is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChainRole {
    /// The best cycle known.
    Cycle,
    /// The chain that it bounds.
    Volume,
    /// The cycle before it was optimised.
    OriginalCycle,
    /// The chain that that one bounds.
    OriginalVolume,
}

impl ChainRole {
    /// In the order of [`Sketches::all`](super::sketch::Sketches::all).
    const ALL: [Self; 4] = [Self::Cycle, Self::Volume, Self::OriginalCycle, Self::OriginalVolume];

    /// As an OBJ file spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cycle => "cycle",
            Self::Volume => "volume",
            Self::OriginalCycle => "original_cycle",
            Self::OriginalVolume => "original_volume",
        }
    }
}

/// Points in space, and chains of cells between them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The place of each point. Data with no coordinates, or with more than three, is laid out by multidimensional
    /// scaling.
    pub points: Vec<[f64; 3]>,
    /// The vertex that each point is, or is a periodic image of.
    pub vertices: Vec<u32>,
    /// How many of the points, from the first, are the data. The others are there only for a chain that needs them,
    /// as are all those of an image.
    pub data_points: usize,
    /// The chains that are not empty, those of the longest bar first.
    pub chains: Vec<MeshChain>,
}

/// One chain of one bar, in one piece if it crosses the walls of a periodic box.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshChain {
    /// The bar's number, or the ring's.
    pub bar: usize,
    /// Which of its chains this is.
    pub role: ChainRole,
    /// How many corners each cell has.
    pub corners_per_cell: usize,
    /// The corners of one cell after another, as positions in [`Mesh::points`]. Their order orients the cell.
    pub corners: Vec<usize>,
    /// The size of each cell's coefficient. It is 0 for a face that stands for a cell of a higher dimension.
    pub coefficients: Vec<f64>,
}

impl MeshChain {
    /// The corners of each cell.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.corners.chunks_exact(self.corners_per_cell)
    }
}

impl Mesh {
    /// Of lines and faces only.
    pub(crate) fn of_surfaces(scene: &Scene) -> Self {
        Self::new(scene, 2)
    }

    /// A cell above dimension `top` is shown by its faces.
    pub(super) fn new(scene: &Scene, top: usize) -> Self {
        let mut shown = Vec::new();
        for Shown { id, sketches, .. } in scene.shown() {
            let chains = ChainRole::ALL.into_iter().zip(sketches.all()).take(if scene.is_solved() { 4 } else { 2 });
            shown.extend(chains.filter(|(_, sketch)| !sketch.chain.is_empty()).map(|(role, it)| (id, role, it)));
        }
        let list = PointList::new(&scene.layout.vertices, shown.iter().map(|&(.., sketch)| sketch));
        let chain = |(bar, role, sketch): (usize, ChainRole, Sketch)| {
            let cells: Vec<_> = if sketch.chain.keys().any(|cell| cell.dim() > top) {
                sketch.faces().into_iter().map(|face| (face, 0.0)).collect()
            } else {
                sketch.oriented().collect()
            };
            let mut chain = MeshChain {
                bar,
                role,
                corners_per_cell: cells[0].0.len(),
                corners: Vec::new(),
                coefficients: Vec::new(),
            };
            for (corners, coefficient) in cells {
                chain.corners.extend(corners.into_iter().map(|corner| list.number(corner)));
                chain.coefficients.push(coefficient);
            }
            chain
        };
        Self {
            points: list.corners.iter().map(|&corner| scene.layout.place(corner)).collect(),
            vertices: list.corners.iter().map(|corner| corner.vertex).collect(),
            data_points: list.backdrop,
            chains: shown.into_iter().map(chain).collect(),
        }
    }
}
