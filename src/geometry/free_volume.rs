//! The share of a solid that lies outside some balls, by quasi-Monte Carlo integration over rays.
//!
//! The rays are shared out among the solid's tetrahedra by volume, and `rays.rs` casts them. They depend on nothing but
//! the solid, so the result is the same in every run.

use super::ball_tree::{Ball, BallTree, Capsule};
use super::rays::RayCaster;
use super::solid::{Solid, Tetrahedron};
use crate::complex::lattice::{combine, dot, plus};

/// A solid of n tetrahedra gets this many rays times √n. The error of a lattice falls faster than that of random
/// samples, but only within each tetrahedron.
const RAYS: f64 = 170.0;

/// With this many, the error on the voids of a protein or a glass is below 0.2 % in the mean square, and below 1 % at worst.
const FEWEST_RAYS: f64 = 400.0;

/// With this many, even independent rays would have a standard error below 0.6 %, whatever the balls.
const MOST_RAYS: f64 = 8192.0;

/// Up to this many tetrahedra share one search for balls.
const FEW_PARTS: usize = 48;

/// The share of a solid in which a ball of radius `probe` can have its centre without overlapping those of the tree.
/// The solid has a volume above 0. The work grows with the square of its [overlap](Solid::overlap).
pub(super) fn free_share(solid: &Solid, tree: &BallTree, probe: f64) -> f64 {
    let (parts, overlap) = (&solid.0, solid.overlap());
    let longest = parts.iter().flat_map(|part| part.edges).map(|edge| dot(edge, edge)).fold(0.0, f64::max).sqrt();
    // The corners of each base are the centres of balls, and no point of its tetrahedron is further from them.
    if probe >= 2.0 * longest {
        return 0.0;
    }
    let rays = (RAYS * (parts.len() as f64).sqrt()).clamp(FEWEST_RAYS, MOST_RAYS) * overlap * overlap;
    let volume_of_ray = overlap * solid.volume() / rays;
    let common = balls_near_all(parts, longest, tree, probe);
    let (mut caster, mut free, mut all, mut owed) = (RayCaster::default(), 0.0, 0.0, 0.5);
    for (at, part) in parts.iter().enumerate() {
        let (mut count, mut weight) = (part.weight.abs() / volume_of_ray, part.weight);
        if count < 1.0 {
            // Systematic sampling: of the parts that are too small for a ray, one stands for several.
            owed += count;
            if owed < 1.0 {
                continue;
            }
            (owed, count, weight) = (owed - 1.0, 1.0, volume_of_ray.copysign(weight));
        }
        caster.aim_at(part);
        match &common {
            Some(balls) => balls.iter().for_each(|&ball| caster.add(ball, probe)),
            None => tree.near(capsule_round(part, probe), |ball| caster.add(ball, probe)),
        }
        free += weight * caster.free_share(count.round() as usize, at);
        all += weight;
    }
    (free / all).clamp(0.0, 1.0)
}

/// The balls within `probe` of a few tetrahedra, unless those are many, or lie far apart beside their `longest` edge.
fn balls_near_all(parts: &[Tetrahedron], longest: f64, tree: &BallTree, probe: f64) -> Option<Vec<Ball>> {
    if parts.len() > FEW_PARTS {
        return None;
    }
    let corners = parts.iter().flat_map(|part| {
        let [a, b, c] = part.edges.map(|edge| plus(part.apex, 1.0, edge));
        [part.apex, a, b, c].map(|centre| Ball { centre, radius: 0.0 })
    });
    let (sphere, _) = Ball::around(corners);
    if sphere.radius > 2.0 * longest {
        return None;
    }
    let mut balls = Vec::with_capacity(64);
    tree.near(Capsule::at(sphere.centre, sphere.radius + probe), |ball| balls.push(ball));
    Some(balls)
}

/// A capsule that holds all points within `probe` of a tetrahedron.
fn capsule_round(part: &Tetrahedron, probe: f64) -> Capsule {
    let along = combine(&part.edges, [1.0 / 3.0; 3]);
    let spokes = part.edges.map(|edge| plus(edge, -1.0, along));
    let width = spokes.into_iter().map(|spoke| dot(spoke, spoke)).fold(0.0, f64::max).sqrt();
    Capsule { start: part.apex, along, reach: width + probe }
}
