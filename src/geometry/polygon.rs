//! The area that a simple closed curve in the plane encloses.

use super::periodic::{HOME, PeriodicBox, moved};
use crate::complex::Points;

type Point = [f64; 2];

/// Points that vary in two coordinates only.
pub(super) struct Plane<'a> {
    points: &'a Points,
    axes: [usize; 2],
    periodic_box: Option<PeriodicBox<'a>>,
}

impl<'a> Plane<'a> {
    pub(super) fn of(points: &'a Points) -> Option<Self> {
        let axes = if points.columns == 2 { [0, 1] } else { varying_axes(points).try_into().ok()? };
        Some(Self { points, axes, periodic_box: PeriodicBox::all(points, axes).pop() })
    }

    /// The surveyor's (shoelace) formula, unless the walk crosses or touches itself, or winds round a
    /// periodic box.
    pub(super) fn area(&self, walk: &[u32]) -> Option<f64> {
        let mut corners = self.corners(walk)?;
        // A point that the data repeats is one corner.
        corners.dedup();
        let sides: Vec<[Point; 2]> = corners.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let twice: f64 = sides.iter().map(|&[a, b]| turn(corners[0], a, b)).sum();
        (sides.len() > 2 && is_simple(&sides)).then(|| twice.abs() / 2.0)
    }

    /// The points of a walk and its first again, each where its edge leads. `None` if that is out of the plane,
    /// or not back to the start.
    fn corners(&self, walk: &[u32]) -> Option<Vec<Point>> {
        let (mut image, mut last, mut corners) = (HOME, *walk.first()?, Vec::with_capacity(walk.len() + 1));
        for &vertex in walk.iter().chain(&walk[..1]) {
            image = self.periodic_box.map_or(HOME, |periodic_box| moved(image, 1, periodic_box.crossed(last, vertex)));
            let shift = |column| self.periodic_box.map_or(0.0, |periodic_box| periodic_box.shift(image, column));
            if image != HOME && (0..self.points.columns).any(|axis| !self.axes.contains(&axis) && shift(axis) != 0.0) {
                return None;
            }
            corners.push(self.axes.map(|axis| self.points.row(vertex)[axis] + shift(axis)));
            last = vertex;
        }
        (image == HOME).then_some(corners)
    }
}

/// The columns that are not constant.
pub(crate) fn varying_axes(points: &Points) -> Vec<usize> {
    let varies = |&axis: &usize| (1..points.len() as u32).any(|v| points.row(v)[axis] != points.row(0)[axis]);
    (0..points.columns).filter(varies).collect()
}

/// Twice the signed area of a triangle.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn extent([a, b]: &[Point; 2], axis: usize) -> (f64, f64) {
    (a[axis].min(b[axis]), a[axis].max(b[axis]))
}

/// Whether only neighbouring sides meet. A sweep from the left pairs the sides that overlap in x.
fn is_simple(sides: &[[Point; 2]]) -> bool {
    let mut order: Vec<usize> = (0..sides.len()).collect();
    order.sort_unstable_by(|&i, &j| extent(&sides[i], 0).0.total_cmp(&extent(&sides[j], 0).0));
    order.iter().enumerate().all(|(at, &i)| {
        let mut overlapping = order[at + 1..].iter().take_while(|&&j| extent(&sides[j], 0).0 <= extent(&sides[i], 0).1);
        overlapping.all(|&j| [1, sides.len() - 1].contains(&i.abs_diff(j)) || !meet(&sides[i], &sides[j]))
    })
}

/// Whether two segments that overlap in x share a point.
fn meet(one: &[Point; 2], other: &[Point; 2]) -> bool {
    let straddles = |&[a, b]: &[Point; 2], &[c, d]: &[Point; 2]| {
        let (first, second) = (turn(a, b, c), turn(a, b, d));
        first.min(second) <= 0.0 && first.max(second) >= 0.0
    };
    let ((low, high), (other_low, other_high)) = (extent(one, 1), extent(other, 1));
    low <= other_high && other_low <= high && straddles(one, other) && straddles(other, one)
}
