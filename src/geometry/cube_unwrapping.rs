//! Chains of cubes in one piece, though they cross the sides of a periodic image.

use super::periodic::{Corner, PeriodicBox, moved};
use super::unwrapping::Unwrapping;
use super::{loops, pixels};
use crate::complex::{Chain, Image, Simplex};

pub(crate) struct CubeUnwrapping<'a> {
    image: &'a Image,
    /// By ascending vertex; empty if no cube wraps.
    corners: Vec<Corner>,
}

impl<'a> CubeUnwrapping<'a> {
    /// Where the chains cannot all be whole, the earlier are.
    pub(crate) fn new(image: &'a Image, chains: &[&Chain]) -> Self {
        let wraps = |cube| image.extents(cube).iter().any(|extent| extent.wraps);
        let is_periodic = image.axes.iter().any(|axis| axis.is_periodic);
        if !is_periodic || !chains.iter().flat_map(|chain| chain.keys()).any(wraps) {
            return Self { image, corners: Vec::new() };
        }
        let vertices = loops::vertices_of(chains);
        let points = image.points(&vertices);
        let periodic_box = PeriodicBox::all(&points, 0..image.axes.len())[0];
        let spokes: Vec<Chain> = chains.iter().map(|chain| pixels::spokes(chain, &vertices)).collect();
        let unwrapping = Unwrapping::new(Some(periodic_box), &spokes.iter().collect::<Vec<_>>());
        let corner = |(at, vertex): (u32, u32)| {
            let periods =
                |axis| periodic_box.shift(unwrapping.corner(at).image, axis) / points.period.get(axis).unwrap_or(&1.0);
            Corner { vertex, image: [0, 1, 2].map(|axis| periods(axis) as i64) }
        };
        Self { image, corners: (0..).zip(vertices).map(corner).collect() }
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
        if self.corners.is_empty() {
            return cube.vertices().iter().copied().map(Corner::home).collect();
        }
        let extents = self.image.extents(cube);
        let image =
            |vertex| [0, 1, 2].map(|axis| i64::from(extents[axis].wraps && self.image.index(vertex, axis) == 0));
        cube.vertices().iter().map(|&vertex| Corner { vertex, image: image(vertex) }).collect()
    }

    /// Whether a chain had to be cut open.
    pub(crate) fn cuts(&self, chain: &Chain) -> bool {
        let is_cut = |cube| self.corners(cube).iter().any(|&corner| corner != self.corner(corner.vertex));
        !self.corners.is_empty() && chain.keys().any(is_cut)
    }
}
