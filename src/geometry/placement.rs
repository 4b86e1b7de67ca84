//! Where the vertices of some chains go, so that each chain is in one piece though it crosses a periodic box.

use super::cube_unwrapping::CubeUnwrapping;
use super::periodic::{Corner, PeriodicBox};
use super::unwrapping::Unwrapping;
use crate::complex::{Chain, Filtration, Simplex};

pub(crate) enum Placement<'a> {
    Simplices(Unwrapping<'a>),
    Cubes(CubeUnwrapping<'a>),
    /// The corners of a ring, in walking order. It may pass a vertex twice, so its chain is on the positions in this list.
    Ring(Vec<Corner>),
}

impl<'a> Placement<'a> {
    /// Places chains of a filtration together. Where they cannot all be whole, the earlier are. Points wrap in
    /// `periodic_box`, and an image along its own axes.
    pub(crate) fn new(filtration: &'a Filtration, periodic_box: Option<PeriodicBox<'a>>, chains: &[&Chain]) -> Self {
        match filtration.image() {
            Some(image) => Self::Cubes(CubeUnwrapping::new(image, chains)),
            None => Self::Simplices(Unwrapping::new(periodic_box, chains)),
        }
    }

    pub(crate) fn cubes(&self) -> Option<&CubeUnwrapping<'a>> {
        if let Self::Cubes(unwrapping) = self { Some(unwrapping) } else { None }
    }

    /// The periodic image that a vertex is given.
    pub(crate) fn corner(&self, vertex: u32) -> Corner {
        match self {
            Self::Simplices(unwrapping) => unwrapping.corner(vertex),
            Self::Cubes(unwrapping) => unwrapping.corner(vertex),
            Self::Ring(corners) => corners[vertex as usize],
        }
    }

    /// The corners of a cell of the chains, by ascending vertex.
    pub(crate) fn corners(&self, cell: Simplex) -> Vec<Corner> {
        match self {
            Self::Simplices(unwrapping) => unwrapping.corners(&cell.vertices()).collect(),
            Self::Cubes(unwrapping) => unwrapping.corners(cell),
            Self::Ring(corners) => cell.vertices().iter().map(|&at| corners[at as usize]).collect(),
        }
    }

    /// Whether a chain winds round the box, and so had to be cut open.
    pub(crate) fn cuts(&self, chain: &Chain) -> bool {
        match self {
            Self::Simplices(unwrapping) => unwrapping.cuts(chain),
            Self::Cubes(unwrapping) => unwrapping.cuts(chain),
            Self::Ring(_) => false,
        }
    }
}
