//! Chains of cubes in one piece, though they cross the sides of a periodic image.

use super::grid::Grid;
use crate::complex::{Chain, Simplex};
use crate::stats::unwrapping::{Corner, Unwrapping};
use crate::stats::walls::{HOME, Image, Walls, moved};
use crate::stats::{loops, pixels};

pub(crate) struct Unwrapped<'a> {
    pub grid: Grid<'a>,
    /// By ascending vertex; empty if no cube wraps.
    corners: Vec<Corner>,
}

impl<'a> Unwrapped<'a> {
    /// Where the chains cannot all be whole, the earlier are.
    pub(crate) fn new(grid: Grid<'a>, chains: &[&Chain]) -> Self {
        let wraps = |cube| grid.extents(cube).iter().any(|extent| extent.wraps);
        if grid.cell().is_empty() || !chains.iter().flat_map(|chain| chain.keys()).any(wraps) {
            return Self { grid, corners: Vec::new() };
        }
        let vertices = loops::vertices_of(chains);
        let points = grid.image.points(&vertices);
        let walls = Walls::all(&points, grid.axes())[0];
        let spokes: Vec<Chain> = chains.iter().map(|chain| pixels::spokes(chain, &vertices)).collect();
        let whole = Unwrapping::new(Some(walls), &spokes.iter().collect::<Vec<_>>());
        let corner = |(at, vertex): (u32, u32)| {
            let periods = |axis| walls.shift(whole.corner(at).image, axis) / points.period.get(axis).unwrap_or(&1.0);
            Corner { vertex, image: [0, 1, 2].map(|axis| periods(axis) as i64) }
        };
        Self { grid, corners: (0..).zip(vertices).map(corner).collect() }
    }

    pub(crate) fn corner(&self, vertex: u32) -> Corner {
        Corner::among(&self.corners, vertex)
    }

    /// The corners of a cube of the chains, by ascending vertex.
    pub(crate) fn corners(&self, cube: Simplex) -> Vec<Corner> {
        let mut corners = self.corners_at_home(cube);
        let way = moved(self.corner(corners[0].vertex).image, -1, corners[0].image);
        corners.iter_mut().for_each(|corner| corner.image = moved(corner.image, 1, way));
        corners
    }

    /// The same within the image. A cube that wraps reaches beyond the last pixel.
    pub(crate) fn corners_at_home(&self, cube: Simplex) -> Vec<Corner> {
        let extents = if self.corners.is_empty() { None } else { Some(self.grid.extents(cube)) };
        let image = |vertex| -> Option<Image> {
            let extents = extents?;
            Some([0, 1, 2].map(|axis| i64::from(extents[axis].wraps && self.grid.image.index(vertex, axis) == 0)))
        };
        cube.vertices().iter().map(|&vertex| Corner { vertex, image: image(vertex).unwrap_or(HOME) }).collect()
    }

    /// Whether a chain had to be cut open.
    pub(crate) fn cuts(&self, chain: &Chain) -> bool {
        let is_cut = |cube| self.corners(cube).iter().any(|&corner| corner != self.corner(corner.vertex));
        !self.corners.is_empty() && chain.keys().any(is_cut)
    }
}
