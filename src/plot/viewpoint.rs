//! The direction from which a loop in space is plain to see.
//!
//! A loop that is not flat may cross itself when it is seen along the normal of its own plane. The eye then moves out from
//! that normal along a Fibonacci spiral, and takes the nearest direction that has the fewest crossings.

use std::f64::consts::PI;

use crate::complex::lattice::{Vector, cross, dot};

/// A point on the page.
pub(super) type Spot = [f64; 2];

/// The directions of the right, the top and the eye.
pub(super) type Turn = [Vector; 3];

pub(super) const FACE_ON: Turn = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

const DIRECTIONS: usize = 200;

/// The cosine of the greatest angle from the normal. Beyond it, too little of the loop's plane is left.
const LEAST_COSINE: f64 = 0.6;

/// Each direction costs a test of every pair of edges, so a longer loop is left as it is.
const MOST_EDGES: usize = 150;

/// Edges that are nearer than this share of a mean edge seem to touch.
const LEAST_GAP: f64 = 0.15;

/// The turn under which some edges are plainest, and how many pairs of them still cross. It is `usual` if none do under
/// that, or if they are too many to test. The third coordinate is along the normal of their plane.
pub(super) fn plainest(edges: &[[Vector; 2]], usual: Turn) -> (Turn, usize) {
    if edges.len() > MOST_EDGES || faults(edges, usual).crossings == 0 {
        return (usual, 0);
    }
    let turns = [usual].into_iter().chain((0..DIRECTIONS).map(on_spiral));
    let best = turns.min_by_key(|&turn| faults(edges, turn)).unwrap_or(usual);
    (best, faults(edges, best).crossings)
}

fn on_spiral(step: usize) -> Turn {
    let height = 1.0 - (1.0 - LEAST_COSINE) * step as f64 / DIRECTIONS as f64;
    let (radius, (sin, cos)) = ((1.0 - height * height).sqrt(), (step as f64 * PI * (3.0 - 5f64.sqrt())).sin_cos());
    let eye = [radius * cos, radius * sin, height];
    let right = cross(FACE_ON[1], eye);
    let right = right.map(|x| x / dot(right, right).sqrt());
    [right, cross(eye, right), eye]
}

/// Counts of pairs of edges that have no end in common.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Faults {
    crossings: usize,
    near_misses: usize,
}

fn faults(edges: &[[Vector; 2]], turn: Turn) -> Faults {
    let seen: Vec<[Spot; 2]> =
        edges.iter().map(|ends| ends.map(|end| [dot(turn[0], end), dot(turn[1], end)])).collect();
    let mean = edges.iter().map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum::<f64>() / edges.len() as f64;
    let mut faults = Faults::default();
    for (i, j) in (0..edges.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        if edges[i].iter().any(|end| edges[j].contains(end)) {
            continue;
        }
        let gap = gap_between(seen[i], seen[j]) / mean;
        if gap < 1e-6 {
            faults.crossings += 1;
        } else if gap < LEAST_GAP {
            faults.near_misses += 1;
        }
    }
    faults
}

/// The distance between two edges, which is 0 if they cross.
pub(super) fn gap_between(one: [Spot; 2], other: [Spot; 2]) -> f64 {
    let side = |[a, b]: [Spot; 2], c: Spot| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum();
    let parts = |edge: [Spot; 2], [c, d]: [Spot; 2]| side(edge, c) != side(edge, d);
    let overlap = |axis: usize| {
        let [[a, b], [c, d]] = [one, other].map(|ends| ends.map(|end| end[axis]));
        a.min(b) <= c.max(d) && c.min(d) <= a.max(b)
    };
    if overlap(0) && overlap(1) && parts(one, other) && parts(other, one) {
        return 0.0;
    }
    let gaps = other.map(|end| gap_to(one, end)).into_iter().chain(one.map(|end| gap_to(other, end)));
    gaps.fold(f64::INFINITY, f64::min)
}

/// The distance from an edge to a spot.
pub(super) fn gap_to([a, b]: [Spot; 2], spot: Spot) -> f64 {
    let (way, spoke) = ([b[0] - a[0], b[1] - a[1]], [spot[0] - a[0], spot[1] - a[1]]);
    let square = way[0] * way[0] + way[1] * way[1];
    let share = if square > 0.0 { ((way[0] * spoke[0] + way[1] * spoke[1]) / square).clamp(0.0, 1.0) } else { 0.0 };
    let across = [spoke[0] - share * way[0], spoke[1] - share * way[1]];
    (across[0] * across[0] + across[1] * across[1]).sqrt()
}
