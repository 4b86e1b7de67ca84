//! The balls of an alpha complex, and the room between them.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::ball_tree::{Ball, BallTree, Capsule};
use super::free_volume::free_share;
use super::orthosphere::Orthosphere;
use super::solid::{Positions, Solid};
use crate::complex::lattice::{Vector, cross, dot, plus, vector_of};
use crate::complex::{Balls, Filtration, Simplex};

/// Squared radii that differ by less than this share of the square of a simplex's size are equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// The place where a simplex enters an alpha complex.
pub(crate) struct EmptySphere {
    /// The centre of its orthogonal sphere.
    pub centre: SmallVec<[f64; 3]>,
    /// The distance from there to the nearest ball's surface, which is negative within a ball.
    pub clearance: f64,
}

pub(crate) struct Packing<'a> {
    filtration: &'a Filtration,
    positions: Positions<'a>,
    balls: &'a Balls,
    /// The least and the greatest radius.
    radii: (f64, f64),
    /// Made when a question first needs more than the balls of one simplex.
    tree: OnceLock<BallTree<'a>>,
}

impl<'a> Packing<'a> {
    /// `None` unless the filtration is an alpha complex that has its radii.
    pub(crate) fn of(filtration: &'a Filtration) -> Option<Self> {
        let (balls, positions) = (filtration.balls.as_ref()?, Positions::new(filtration.points.as_ref()?));
        let radii = filtration.kept_radii();
        let radii = (radii.iter().copied().reduce(f64::min).unwrap_or(0.0), radii.iter().copied().fold(0.0, f64::max));
        Some(Self { filtration, positions, balls, radii, tree: OnceLock::new() })
    }

    fn tree(&self) -> &BallTree<'a> {
        self.tree.get_or_init(|| BallTree::new(self.positions.points, self.balls, &self.filtration.kept_rows()))
    }

    /// The balls of a simplex, in one piece.
    fn balls_of(&self, simplex: Simplex) -> SmallVec<[Ball; 4]> {
        let vertices = simplex.vertices();
        let ball = |&vertex: &u32| Ball {
            centre: self.positions.reached(vertices[0], vertex),
            radius: self.balls.radius(vertex),
        };
        vertices.iter().map(ball).collect()
    }

    /// The squared radius at which a simplex enters.
    fn power_of(&self, simplex: Simplex) -> f64 {
        self.balls.squared(self.filtration.value(simplex))
    }

    /// How much later a simplex enters than its smallest orthogonal sphere would have it, if it does.
    fn delay(&self, simplex: Simplex, smallest: &Orthosphere) -> Option<f64> {
        let power = self.power_of(simplex);
        let delay = power - smallest.power;
        if delay > ROUNDING * (power.abs() + self.radii.1 * self.radii.1) { Some(delay) } else { None }
    }

    /// The orthogonal sphere with which a simplex enters. In a periodic box, it is the image nearest to `beside`.
    pub(crate) fn empty_sphere(&self, simplex: Simplex, beside: Option<&[f64]>) -> EmptySphere {
        let own = self.balls_of(simplex);
        let smallest = Orthosphere::of(&own);
        let mut centre = smallest.centre;
        // Where many balls share a sphere, as in a crystal, a bar may die with a triangle or a flat tetrahedron on
        // the side of that sphere. Two orthogonal spheres then have the right size, and the one that is empty is meant.
        if let Some(delay) = self.delay(simplex, &smallest)
            && let Some(normal) = smallest.normal(self.positions.points.columns)
        {
            let [above, below] = [1.0, -1.0].map(|side| plus(centre, side * delay.sqrt(), normal));
            let least_power = |point| self.least_power(point, self.power_of(simplex));
            centre = if least_power(above) >= least_power(below) { above } else { below };
        }
        let clearance = self.clearance(centre, &own, self.power_of(simplex));
        if let (Some(lattice), Some(beside)) = (&self.positions.points.lattice, beside) {
            let gap = plus(centre, -1.0, vector_of(beside));
            centre = plus(centre, 1.0, plus(lattice.shortest(gap), -1.0, gap));
        }
        EmptySphere { centre: centre[..self.positions.points.columns].into(), clearance }
    }

    /// The least power of a point for any ball, or `most` if none is lower.
    fn least_power(&self, point: Vector, most: f64) -> f64 {
        let mut least = most;
        self.tree().near(Capsule::at(point, most.max(0.0).sqrt()), |ball| {
            least = least.min(ball.squared_distance(point) - ball.radius * ball.radius);
        });
        least
    }

    /// The distance from the centre of an empty sphere to the nearest surface. The sphere has this squared radius, and
    /// is orthogonal to its `own` balls.
    fn clearance(&self, centre: Vector, own: &[Ball], power: f64) -> f64 {
        let distance = |ball: &Ball| ball.squared_distance(centre).sqrt() - ball.radius;
        let mut nearest = own.iter().map(distance).fold(f64::INFINITY, f64::min);
        // A ball of radius r is at least √(power + r²) − r away. That is least for the largest ball, or under a
        // negative power for the smallest, so no other can be nearer than such a ball among the sphere's own.
        let decisive = if power >= 0.0 { self.radii.1 } else { self.radii.0 };
        if own.iter().all(|ball| ball.radius != decisive) {
            self.tree().near(Capsule::at(centre, nearest), |ball| nearest = nearest.min(distance(&ball)));
        }
        nearest
    }

    /// Whether a triangle closes a window between its own three balls: it enters with its smallest orthogonal sphere,
    /// and the centre of that is within it.
    pub(crate) fn closes_window(&self, triangle: Simplex) -> bool {
        let own = self.balls_of(triangle);
        let smallest = Orthosphere::of(&own);
        let Some(normal) = smallest.normal(3) else { return false };
        let spoke = |at: usize| plus(own[at % 3].centre, -1.0, smallest.centre);
        let areas = [0, 1, 2].map(|at| dot(normal, cross(spoke(at), spoke(at + 1))));
        let whole: f64 = areas.iter().sum();
        self.delay(triangle, &smallest).is_none() && areas.iter().all(|area| area / whole > -ROUNDING)
    }

    /// Whether a ball of radius `probe` overlaps nothing, wherever it is.
    pub(super) fn is_all_free(&self, probe: f64) -> bool {
        self.radii.1 + probe == 0.0
    }

    /// The share of a solid in which a ball of radius `probe` can have its centre.
    pub(super) fn free_share(&self, solid: &Solid, probe: f64) -> f64 {
        free_share(solid, self.tree(), probe)
    }
}
