//! A ball tree (Omohundro, 1989), which finds the balls near a point or a segment, with their periodic images.
//!
//! Each node has a sphere that contains all the balls below it, so a search leaves out any node whose sphere is out of
//! reach. The balls are halved at the median of their widest axis, which keeps the depth logarithmic however unevenly
//! they lie.

use std::ops::Range;

use crate::complex::lattice::{Vector, combine, dot, plus, vector_of};
use crate::complex::{Balls, Lattice, Points};

/// A leaf holds at most this many balls.
const LEAF: usize = 16;

/// In a reduced basis, the image of a ball that is nearest to a point is less than this many sides away along each.
const NEAREST_IMAGE: f64 = 2.0;

/// No part of a cycle spans this many cells. The limit bounds the work on a stream that claims otherwise.
const MOST_CELLS: i64 = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Ball {
    pub centre: Vector,
    pub radius: f64,
}

impl Ball {
    pub(super) fn squared_distance(&self, point: Vector) -> f64 {
        let gap = plus(point, -1.0, self.centre);
        dot(gap, gap)
    }

    /// A sphere round some balls, and the axis along which their centres spread the most.
    pub(super) fn around(balls: impl Iterator<Item = Self> + Clone) -> (Self, usize) {
        let (mut low, mut high, mut largest) = ([f64::MAX; 3], [f64::MIN; 3], 0.0);
        for Self { centre, radius } in balls.clone() {
            low = [0, 1, 2].map(|axis| low[axis].min(centre[axis]));
            high = [0, 1, 2].map(|axis| high[axis].max(centre[axis]));
            largest = radius.max(largest);
        }
        let (centre, widths) = ([0, 1, 2].map(|axis| low[axis].midpoint(high[axis])), plus(high, -1.0, low));
        let farthest = balls.map(|ball| ball.squared_distance(centre)).fold(0.0, f64::max);
        let widest = (0..3).max_by(|&a, &b| widths[a].total_cmp(&widths[b])).unwrap_or(0);
        (Self { centre, radius: farthest.sqrt() + largest }, widest)
    }
}

/// The points within `reach` of the segment that runs `along` from `start`.
#[derive(Clone, Copy)]
pub(super) struct Capsule {
    pub start: Vector,
    pub along: Vector,
    pub reach: f64,
}

impl Capsule {
    /// With a negative reach, it meets only the balls that hold the point at least so deep.
    pub(super) fn at(point: Vector, reach: f64) -> Self {
        Self { start: point, along: [0.0; 3], reach }
    }

    fn meets(&self, ball: &Ball) -> bool {
        let (ahead, whole) = (dot(plus(ball.centre, -1.0, self.start), self.along), dot(self.along, self.along));
        let share = if ahead > 0.0 { (ahead / whole).min(1.0) } else { 0.0 };
        let limit = self.reach + ball.radius;
        ball.squared_distance(plus(self.start, share, self.along)) <= limit * limit.abs()
    }
}

pub(super) struct BallTree<'a> {
    lattice: Option<&'a Lattice>,
    /// In the order of the leaves. In a periodic box, each is moved into the cell at the origin.
    balls: Vec<Ball>,
    /// The sphere of each node. The halves of node n are the nodes 2n + 1 and 2n + 2.
    spheres: Vec<Ball>,
    largest_radius: f64,
}

impl<'a> BallTree<'a> {
    /// The tree of the balls of these `rows`. It runs on one thread, so that other threads of a pool may wait for it.
    pub(super) fn new(points: &'a Points, radii: &Balls, rows: &[u32]) -> Self {
        let lattice = points.lattice.as_ref();
        let ball = |point: u32| {
            let mut centre = vector_of(points.row(point));
            for (&side, &dual) in lattice.iter().flat_map(|lattice| lattice.basis().iter().zip(lattice.duals())) {
                centre = plus(centre, -dot(centre, dual).floor(), side);
            }
            Ball { centre, radius: radii.radius(point) }
        };
        let balls: Vec<Ball> = rows.iter().copied().map(ball).collect();
        let spheres = vec![Ball::default(); 2 * balls.len().div_ceil(LEAF).next_power_of_two()];
        let largest_radius = balls.iter().map(|ball| ball.radius).fold(0.0, f64::max);
        let mut tree = Self { lattice, balls, spheres, largest_radius };
        tree.divide(0, 0..rows.len());
        tree
    }

    fn divide(&mut self, node: usize, places: Range<usize>) {
        let balls = &mut self.balls[places.clone()];
        let (sphere, axis) = Ball::around(balls.iter().copied());
        self.spheres[node] = sphere;
        if balls.len() > LEAF {
            let half = balls.len() / 2;
            balls.select_nth_unstable_by(half, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
            self.divide(2 * node + 1, places.start..places.start + half);
            self.divide(2 * node + 2, places.start + half..places.end);
        }
    }

    /// Visits the balls that meet a capsule. It may leave out an image of a ball if another is nearer to every point
    /// of the capsule's segment.
    pub(super) fn near(&self, capsule: Capsule, mut visit: impl FnMut(Ball)) {
        let (sides, duals) = self.lattice.map_or((&[][..], &[][..]), |lattice| (lattice.basis(), lattice.duals()));
        let cells = |side: usize| {
            let Some(&dual) = duals.get(side) else { return 0..=0 };
            let (start, along) = (dot(capsule.start, dual), dot(capsule.along, dual));
            let across = |length: f64| length.max(0.0) * dot(dual, dual).sqrt();
            let margin = across(capsule.reach + self.largest_radius).min(NEAREST_IMAGE);
            let first = (start + along.min(0.0) - margin).floor() as i64;
            first..=((start + along.max(0.0) + margin).floor() as i64).min(first.saturating_add(MOST_CELLS))
        };
        let [first, second, third] = [0, 1, 2].map(cells);
        for i in first {
            for j in second.clone() {
                for k in third.clone() {
                    let shift = combine(sides, [i, j, k].map(|count| count as f64));
                    let moved = Capsule { start: plus(capsule.start, -1.0, shift), ..capsule };
                    let mut visit_image = |ball: &Ball| visit(Ball { centre: plus(ball.centre, 1.0, shift), ..*ball });
                    self.search(0, &self.balls, &moved, &mut visit_image);
                }
            }
        }
    }

    fn search(&self, node: usize, balls: &[Ball], capsule: &Capsule, visit: &mut impl FnMut(&Ball)) {
        if !capsule.meets(&self.spheres[node]) {
            return;
        }
        if balls.len() <= LEAF {
            balls.iter().filter(|ball| capsule.meets(ball)).for_each(visit);
        } else {
            let (lower, upper) = balls.split_at(balls.len() / 2);
            self.search(2 * node + 1, lower, capsule, visit);
            self.search(2 * node + 2, upper, capsule, visit);
        }
    }
}
