//! An image as a filtration stores it: the rank of each pixel, and the grid on which its cubes lie.

use super::world::{Affine, Slants, World};
use crate::complex::points::{Metric, Points};
use crate::complex::simplex::{Rank, Simplex};
use crate::complex::slab::Slab;
use crate::words::choices;

choices! {
    /// What the pixels of an image are to its cubes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Pixels {
        /// Vertices, unless the file's format has cells, as Perseus's does
        #[default]
        Auto = "auto",
        /// The vertices: a cube has the greatest value of its corners
        Vertices = "vertices",
        /// The top cells: a cube has the least value of the pixels that it touches
        Cells = "cells",
    }
}

/// One axis of an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axis {
    pub pixels: usize,
    pub spacing: f64,
    pub is_periodic: bool,
}

/// Where a cube lies along one axis.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    /// The index of its first vertex. A cube that wraps starts at the last, and ends at 0.
    pub start: i64,
    pub spans: bool,
    pub wraps: bool,
}

impl Extent {
    /// From the indexes of a cube's least and greatest corners.
    pub(crate) fn between([low, high]: [i64; 2]) -> Self {
        let wraps = high > low + 1;
        Self { start: if wraps { high } else { low }, spans: high > low, wraps }
    }
}

/// Pixels and vertices are both numbered in row-major order, so the last axis has the least step.
#[derive(Clone)]
pub(crate) struct Image {
    /// One to three.
    pub axes: Vec<Axis>,
    /// Never [`Pixels::Auto`].
    pub pixels: Pixels,
    /// Whether the values are those of the user's image, negated.
    pub superlevel: bool,
    /// By pixel; [`ABSENT`](crate::complex::ABSENT) for one that never enters.
    pub ranks: Slab<Rank>,
    pub world: World,
    /// For each axis, how many vertices it has, and how far apart the numbers of two neighbours are.
    sides: Vec<(u32, u32)>,
}

impl Image {
    /// Fails, with the reason, unless the axes are sound and their cubes can be numbered.
    pub(crate) fn new(axes: Vec<Axis>, pixels: Pixels, superlevel: bool, ranks: Slab<Rank>) -> Result<Self, String> {
        let is_sound =
            |axis: &Axis| axis.pixels >= if axis.is_periodic { 3 } else { 1 } && (1e-90..=1e90).contains(&axis.spacing);
        let count = axes.iter().try_fold(1_usize, |count, axis| count.checked_mul(axis.pixels));
        if !(1..=3).contains(&axes.len()) || !axes.iter().all(is_sound) || count != Some(ranks.len()) {
            return Err("an image has 1 to 3 axes, each with some pixels and a spacing from 1e-90 to 1e90".into());
        }
        if pixels == Pixels::Auto {
            return Err("the pixels of an image are vertices or cells".into());
        }
        let side = |axis: &Axis| axis.pixels + usize::from(pixels == Pixels::Cells && !axis.is_periodic);
        let stride = |at: usize| axes[at..].iter().map(side).product::<usize>();
        if stride(0) > Simplex::CORNER_LIMIT {
            return Err(format!("the grid has {} vertices, and the limit is {}", stride(0), Simplex::CORNER_LIMIT));
        }
        let longest = |at: usize| stride(at + 1) * if axes[at].is_periodic { side(&axes[at]) - 1 } else { 1 };
        let [row, slice, _] = Simplex::step_limits();
        if axes.iter().filter(|axis| side(axis) > 1).count() == 3 && (longest(2) >= row || longest(1) >= slice) {
            return Err(format!(
                "a volume's last axis may have {row} pixels if it wraps, and a slice {slice} if the middle axis does"
            ));
        }
        let sides = (0..axes.len()).map(|at| (side(&axes[at]) as u32, stride(at + 1) as u32)).collect();
        let world = World::of_grid(axes.iter().map(|axis| axis.pixels).collect());
        Ok(Self { axes, pixels, superlevel, ranks, world, sides })
    }

    /// The map from positions to the coordinates of its file.
    pub(crate) fn affine(&self) -> Affine {
        self.world.affine(&self.spacing())
    }

    /// `None` if its axes are at right angles.
    pub(crate) fn slants(&self) -> Option<Slants> {
        self.world.slants(&self.spacing())
    }

    fn spacing(&self) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.spacing).collect()
    }

    /// The number of pixels along each axis.
    pub(crate) fn shape(&self) -> Vec<usize> {
        self.axes.iter().map(|axis| axis.pixels).collect()
    }

    /// The number of vertices along each axis.
    pub(crate) fn sides(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + '_ {
        self.sides.iter().map(|&(side, _)| side as usize)
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.sides().product()
    }

    /// The greatest dimension of a cube.
    pub(crate) fn top(&self) -> usize {
        self.sides().filter(|&side| side > 1).count()
    }

    /// How far apart the numbers of two neighbours along an axis are.
    pub(super) fn stride(&self, axis: usize) -> u32 {
        self.sides[axis].1
    }

    /// The number of vertices before this one along an axis.
    pub(crate) fn index(&self, vertex: u32, axis: usize) -> u32 {
        vertex / self.sides[axis].1 % self.sides[axis].0
    }

    /// Where one of its cubes lies along each axis.
    pub(crate) fn extents(&self, cube: Simplex) -> [Extent; 3] {
        let (corners, mut extents) = (cube.vertices(), [Extent::default(); 3]);
        for (axis, extent) in extents.iter_mut().enumerate().take(self.axes.len()) {
            *extent = Extent::between([0, corners.len() - 1].map(|at| self.index(corners[at], axis).into()));
        }
        extents
    }

    /// Where a vertex is, in pixels along each axis. The middle of a pixel has whole coordinates.
    pub(crate) fn position(&self, vertex: u32) -> impl Iterator<Item = f64> + '_ {
        let shift = if self.pixels == Pixels::Cells { 0.5 } else { 0.0 };
        (0..self.axes.len()).map(move |axis| f64::from(self.index(vertex, axis)) - shift)
    }

    /// The positions of these vertices, as points 0, 1, 2, … that wrap as the image does.
    pub(crate) fn points(&self, vertices: &[u32]) -> Points {
        let coordinates = vertices.iter().flat_map(|&vertex| self.position(vertex)).collect();
        let period = self.axes.iter().map(|axis| if axis.is_periodic { axis.pixels as f64 } else { f64::INFINITY });
        let period = if self.axes.iter().any(|axis| axis.is_periodic) { period.collect() } else { Vec::new() };
        Points { period, ..Points::new(coordinates, self.axes.len(), Metric::Euclidean) }
    }

    /// The axis along which a step of a cube runs.
    #[inline]
    fn axis_of(&self, step: u32) -> Option<usize> {
        self.sides.iter().position(|&(side, stride)| side > 1 && step >= stride)
    }

    /// The axes of one of its cubes, from the last.
    #[inline]
    pub(crate) fn axes_of(&self, cube: Simplex) -> impl Iterator<Item = usize> + '_ {
        cube.steps().1.into_iter().filter_map(|step| self.axis_of(step))
    }

    /// The cube with these ascending corners, if the grid has one, whether or not it ever enters.
    pub(crate) fn cube(&self, rank: Rank, corners: &[u32]) -> Option<Simplex> {
        let (&first, dim) = (corners.first()?, corners.len().ilog2() as usize);
        if first as usize >= self.vertex_count() || dim > 3 {
            return None;
        }
        let (mut steps, mut last) = ([0; 3], self.axes.len());
        for at in 0..dim {
            steps[at] = corners[1 << at].checked_sub(first)?;
            last = self.axis_of(steps[at]).filter(|&axis| axis < last)?;
            let ((side, stride), index) = (self.sides[last], self.index(first, last));
            let wraps = self.axes[last].is_periodic && index == 0 && steps[at] == (side - 1) * stride;
            let is_inside = steps[at] == stride && index + 1 < side;
            if !wraps && !is_inside {
                return None;
            }
        }
        Some(Simplex::cube(rank, first, &steps[..dim])).filter(|cube| *cube.vertices() == *corners)
    }
}
