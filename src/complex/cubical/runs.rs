//! A cochain on the facets of an image's top cells, as straight runs of equal values.
//!
//! Most of a flow between the top cells goes straight to the edge of the image. Facet by facet, the flows of all the holes
//! of a picture with n pixels along a side have n³ terms, and as runs n².

use super::cubes::Cubes;
use super::image::Image;
use crate::complex::simplex::{Chain, Rank};
use crate::exact::Rational;

/// One value on `count` parallel facets, which follow each other along the one axis that they lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// The least corner of the first facet, and how far that of the next is from it.
    pub corner: u32,
    pub step: u32,
    pub count: u32,
    pub value: i64,
}

impl Run {
    /// Whether its facets are all in the image, which must not wrap.
    pub(crate) fn fits(&self, image: &Image) -> bool {
        let axes = || (0..).zip(image.sides()).filter(|(_, side)| *side > 1);
        let is_inside = |(axis, side): (usize, usize)| {
            let length = if image.stride(axis) == self.step { self.count as usize } else { 2 };
            !image.axes[axis].is_periodic && image.index(self.corner, axis) as usize + length <= side
        };
        self.count > 0
            && (self.corner as usize) < image.vertex_count()
            && axes().any(|(axis, _)| image.stride(axis) == self.step)
            && axes().all(is_inside)
    }

    fn axis(&self, cubes: &Cubes) -> usize {
        cubes.axis_of(self.step)
    }

    /// The least corner of the facet after its last.
    fn end(&self) -> u32 {
        self.corner + self.count * self.step
    }

    /// Its axis and the first corner of its line, and then its place on that line.
    fn order(&self, cubes: &Cubes) -> ((usize, u32), u32) {
        place(cubes, self.axis(cubes), self.corner)
    }
}

fn place(cubes: &Cubes, axis: usize, corner: u32) -> ((usize, u32), u32) {
    ((axis, corner - cubes.indexes(corner)[axis] * cubes.strides[axis]), corner)
}

/// Runs that share no facet. Only the facets up to some rank, the *walls*, count.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Runs(pub Vec<Run>);

impl Runs {
    /// The fewest runs that are as these are on the walls up to the rank `last`. They come in order along each line.
    pub(crate) fn joined(cubes: &Cubes, last: Rank, mut runs: Vec<Run>) -> Self {
        runs.sort_by_cached_key(|run| run.order(cubes));
        runs.dedup_by(|next, run| {
            let (line, ranks) = (run.order(cubes).0, cubes.ranks_across(Some(run.axis(cubes))));
            let mut between = (run.end()..next.corner).step_by(run.step as usize);
            let is_joined = next.value == run.value
                && next.order(cubes).0 == line
                && between.all(|corner| ranks[corner as usize] > last);
            if is_joined {
                run.count = (next.end() - run.corner) / run.step;
            }
            is_joined
        });
        runs.shrink_to_fit();
        Self(runs)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Their value on a chain of walls. They must have been [`joined`](Self::joined).
    pub(crate) fn on(&self, cubes: &Cubes, chain: &Chain) -> Rational {
        let mut sum = Rational::ZERO;
        for (wall, coefficient) in chain {
            let Some(wall) = cubes.find(*wall) else { continue };
            let Some(axis) = (0..cubes.top()).find(|&axis| !wall.has_axis(axis)) else { continue };
            let (line, corner) = place(cubes, axis, wall.corner());
            let before = &self.0[..self.0.partition_point(|run| run.order(cubes) <= (line, corner))];
            if let Some(run) = before.last()
                && run.order(cubes).0 == line
                && corner < run.end()
            {
                sum += &(coefficient * &Rational::from(run.value));
            }
        }
        sum
    }

    /// The cochain, wall by wall, up to the rank `last`.
    pub(crate) fn spelled_out(&self, cubes: &Cubes, last: Rank) -> Chain {
        let mut terms = Vec::new();
        for run in &self.0 {
            let plane = ((1 << cubes.top()) - 1) ^ 1 << run.axis(cubes);
            let facets = (0..run.count).filter_map(|at| cubes.at(plane, run.corner + at * run.step));
            let walls = facets.filter(|facet| facet.rank() <= last);
            terms.extend(walls.map(|wall| (cubes.simplex(wall), Rational::from(run.value))));
        }
        terms.into_iter().collect()
    }
}
