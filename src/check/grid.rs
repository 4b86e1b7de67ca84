//! The checker's cubes, from the definitions. A cube is its ascending corners.

use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::edges::ABSENT;

pub(super) type Corners = SmallVec<[u32; 4]>;

pub(super) struct Axis {
    pub pixels: u32,
    pub spacing: f64,
    pub wraps: bool,
}

pub(super) struct Grid<'a> {
    axes: Vec<Axis>,
    /// By pixel.
    ranks: &'a [u32],
    /// Whether the pixels are the top cells, and not the vertices.
    are_cells: bool,
    /// For each axis, the number of vertices, and the step from one to the next.
    sides: Vec<(u32, u32)>,
}

/// Along one axis, the index of the vertex at which a cube starts, and whether it runs on to the next.
type Extent = (u32, bool);

impl<'a> Grid<'a> {
    pub(super) fn new(axes: Vec<Axis>, ranks: &'a [u32], are_cells: bool) -> Self {
        let counts: Vec<u32> = axes.iter().map(|axis| axis.pixels + u32::from(are_cells && !axis.wraps)).collect();
        let sides = (0..axes.len()).map(|at| (counts[at], counts[at + 1..].iter().product())).collect();
        Self { axes, ranks, are_cells, sides }
    }

    /// The dimension of the top cells.
    pub(super) fn dim(&self) -> usize {
        self.sides.iter().filter(|(count, _)| *count > 1).count()
    }

    fn vertex_count(&self) -> u32 {
        self.sides[0].0 * self.sides[0].1
    }

    /// A cube's first and last corners differ along each of its axes: by 1, or by more if it goes round the back.
    fn extents(&self, corners: &[u32]) -> SmallVec<[Extent; 3]> {
        let extent = |&(count, step): &(u32, u32)| {
            let [low, high] = [corners[0], corners[corners.len() - 1]].map(|corner| corner / step % count);
            (if high > low + 1 { high } else { low }, high != low)
        };
        self.sides.iter().map(extent).collect()
    }

    /// `None` if the cube would leave the grid.
    fn corners(&self, extents: &[Extent]) -> Option<Corners> {
        let mut corners: Corners = smallvec![0];
        for ((&(start, runs), &(count, step)), axis) in extents.iter().zip(&self.sides).zip(&self.axes).rev() {
            let end = if runs { (start + 1) % count } else { start };
            if runs && end <= start && !axis.wraps {
                return None;
            }
            let before = corners.len();
            if runs {
                (0..before).for_each(|at| corners.push(corners[at] + start.max(end) * step));
            }
            corners[..before].iter_mut().for_each(|corner| *corner += start.min(end) * step);
        }
        Some(corners)
    }

    /// The greatest rank of a cube's corners, or the least of the pixels that it touches. `ABSENT` if it never enters.
    pub(super) fn rank(&self, corners: &[u32]) -> u32 {
        if !self.are_cells {
            return corners.iter().fold(0, |rank, &corner| rank.max(self.ranks[corner as usize]));
        }
        let mut pixels: SmallVec<[u32; 8]> = smallvec![0];
        for ((start, runs), axis) in self.extents(corners).into_iter().zip(&self.axes) {
            let after = if start < axis.pixels { Some(start) } else { None };
            let before = match start {
                _ if runs => None,
                0 if axis.wraps => Some(axis.pixels - 1),
                _ => start.checked_sub(1),
            };
            let touched = [after, before];
            pixels = pixels
                .iter()
                .flat_map(|pixel| touched.iter().flatten().map(move |at| pixel * axis.pixels + at))
                .collect();
        }
        pixels.iter().fold(ABSENT, |rank, &pixel| rank.min(self.ranks[pixel as usize]))
    }

    /// The cubes of a dimension that ever enter, with their ranks, in order.
    pub(super) fn cubes(&self, dim: usize) -> impl Iterator<Item = (u32, Corners)> + '_ {
        // Past its first corner, a cube's list is decided by those at the places 1, 2 and 4.
        let key = |vertex: u32, set: u32| {
            let mut extents = self.extents(&[vertex]);
            (0..).zip(&mut extents).for_each(|(axis, extent)| extent.1 = set >> axis & 1 == 1);
            let corners = self.corners(&extents)?;
            let decisive = [0, 1, 2, 4].map(|at| corners.get(at).copied().unwrap_or(0));
            let rank = self.rank(&corners);
            if rank == ABSENT { None } else { Some((rank, decisive)) }
        };
        let sets = || (0..1_u32 << self.axes.len()).filter(|set| set.count_ones() as usize == dim);
        let of_vertex = |vertex| sets().filter_map(move |set| key(vertex, set));
        let mut keys: Vec<_> = (0..self.vertex_count()).into_par_iter().flat_map_iter(of_vertex).collect();
        keys.par_sort_unstable();
        keys.into_iter().map(move |(rank, [first, rest @ ..])| {
            let corner =
                |at: usize| (0..dim).filter(|bit| at >> bit & 1 == 1).fold(first, |sum, bit| sum + (rest[bit] - first));
            (rank, (0..1 << dim).map(corner).collect())
        })
    }

    /// The cubes that have this one as a facet, whether or not they enter.
    pub(super) fn cofacets(&self, corners: &[u32]) -> impl Iterator<Item = Corners> + '_ {
        let extents = self.extents(corners);
        (0..2 * self.axes.len()).filter_map(move |way| {
            let (mut extents, count) = (extents.clone(), self.sides[way / 2].0);
            let (start, runs) = extents[way / 2];
            if runs {
                return None;
            }
            extents[way / 2] = (if way % 2 == 0 { start } else { (start + count - 1) % count }, true);
            self.corners(&extents)
        })
    }

    /// The sides of a cube, from its last axis to its first.
    pub(super) fn lengths(&self, corners: &[u32]) -> impl Iterator<Item = f64> + '_ {
        self.extents(corners)
            .into_iter()
            .zip(&self.axes)
            .rev()
            .filter(|(extent, _)| extent.1)
            .map(|(_, axis)| axis.spacing)
    }

    /// A number for each cube of one dimension, below [`Self::slot_count`].
    pub(super) fn slot(&self, corners: &[u32]) -> usize {
        let extents = self.extents(corners);
        let start: u32 = extents.iter().zip(&self.sides).map(|(extent, side)| extent.0 * side.1).sum();
        // Either one axis runs, or at most one does not.
        let odd_one = extents.iter().position(|extent| extent.1 == (corners.len() == 2));
        self.axes.len() * start as usize + odd_one.unwrap_or(0)
    }

    pub(super) fn slot_count(&self) -> usize {
        self.axes.len() * self.vertex_count() as usize
    }
}

/// Face 2i is the upper along the cube's axis i, and face 2i + 1 the lower. Each comes with whether it is negative.
pub(super) fn face(corners: &[u32], at: usize) -> (Corners, bool) {
    let (bit, is_lower) = (corners.len() >> (at / 2 + 1), at % 2 == 1);
    let own = corners.iter().enumerate().filter(|(place, _)| (place & bit == 0) == is_lower);
    (own.map(|(_, &corner)| corner).collect(), is_lower != (at / 2 % 2 == 1))
}
