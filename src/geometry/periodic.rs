//! A periodic box, and the periodic images of the points in it.

use crate::complex::Points;
use crate::complex::lattice::{combine, dot, plus};

/// How many times a point is moved along each side of the box.
pub(crate) type PeriodicImage = [i64; 3];

/// The image that has the point's own coordinates.
pub(crate) const HOME: PeriodicImage = [0; 3];

/// `a + factor · b`. Only coordinates too large to have a place in their box can overflow it.
pub(crate) fn moved(a: PeriodicImage, factor: i64, b: PeriodicImage) -> PeriodicImage {
    [0, 1, 2].map(|at| a[at].wrapping_add(factor.wrapping_mul(b[at])))
}

/// The image that occurs most often; of several, the last in order.
pub(crate) fn commonest_image(images: impl Iterator<Item = PeriodicImage>) -> PeriodicImage {
    let mut images: Vec<PeriodicImage> = images.collect();
    images.sort_unstable();
    images.chunk_by(PeriodicImage::eq).max_by_key(|same| same.len()).map_or(HOME, |same| same[0])
}

/// A periodic image of a vertex, as a corner of some cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Corner {
    pub vertex: u32,
    pub image: PeriodicImage,
}

impl Corner {
    pub(crate) fn home(vertex: u32) -> Self {
        Self { vertex, image: HOME }
    }

    /// The image of a vertex among some ascending corners, or else its home.
    pub(crate) fn among(corners: &[Self], vertex: u32) -> Self {
        corners.binary_search_by_key(&vertex, |corner| corner.vertex).map_or(Self::home(vertex), |at| corners[at])
    }
}

/// Up to three directions in which some points wrap.
#[derive(Clone, Copy)]
pub(crate) struct PeriodicBox<'a> {
    pub points: &'a Points,
    /// Unless the cell is a lattice, the column along which each side lies.
    columns: [Option<usize>; 3],
}

impl<'a> PeriodicBox<'a> {
    /// The boxes in which these columns wrap, each with at most three sides. There are none if no column wraps.
    pub(crate) fn all(points: &'a Points, columns: impl IntoIterator<Item = usize>) -> Vec<Self> {
        if points.lattice.is_some() {
            return vec![Self { points, columns: [None; 3] }];
        }
        let wraps = |&column: &usize| points.period.get(column).is_some_and(|period| period.is_finite());
        let wrapping: Vec<usize> = columns.into_iter().filter(wraps).collect();
        wrapping.chunks(3).map(|group| Self { points, columns: [0, 1, 2].map(|at| group.get(at).copied()) }).collect()
    }

    pub(crate) fn sides(&self) -> usize {
        self.points.lattice.as_ref().map_or(self.columns.iter().flatten().count(), |lattice| lattice.basis().len())
    }

    /// The image of `to` that the edge from `from` reaches.
    #[inline]
    pub(crate) fn crossed(&self, from: u32, to: u32) -> PeriodicImage {
        let points = self.points;
        match &points.offsets {
            Some(offsets) => offsets.of(from, to).map(|count| count as i64),
            // Of two images that are equally near, both ends must choose the same.
            None if from > to => moved(HOME, -1, self.crossed(to, from)),
            None => self.nearest(|column| points.row(to)[column] - points.row(from)[column]),
        }
    }

    /// The move that makes a gap, which is given by column, the shortest.
    pub(crate) fn nearest(&self, gap: impl Fn(usize) -> f64) -> PeriodicImage {
        let Some(lattice) = &self.points.lattice else {
            let count = |column: usize| match (gap(column), self.points.period[column]) {
                (gap, period) if gap.abs() > period / 2.0 => (-gap / period).round() as i64,
                _ => 0,
            };
            return self.columns.map(|column| column.map_or(0, count));
        };
        let gap = [0, 1, 2].map(|column| if column < self.points.columns { gap(column) } else { 0.0 });
        let way = plus(lattice.shortest(gap), -1.0, gap);
        if way == [0.0; 3] {
            HOME
        } else {
            lattice.faces().map(|(normal, height)| (dot(way, normal) / height).round() as i64)
        }
    }

    /// How far an image is from home in one column.
    #[inline]
    pub(crate) fn shift(&self, image: PeriodicImage, column: usize) -> f64 {
        match (&self.points.lattice, self.columns.iter().position(|&own| own == Some(column))) {
            (Some(lattice), _) => combine(lattice.basis(), image.map(|count| count as f64))[column],
            (None, Some(side)) => image[side] as f64 * self.points.period[column],
            (None, None) => 0.0,
        }
    }
}
