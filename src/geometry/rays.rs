//! Rays through one tetrahedron, which find the share of it that lies outside some balls.
//!
//! The rays run from the apex to a Fibonacci lattice on the base, and each stands for the thin cone round it. A cone is
//! cut into slices of equal volume, with a bit for each. A ball covers an interval of a ray, and so sets a run of bits.
//! That joins the intervals with no sorting and no branch, so the compiler can do several rays at once.

use super::ball_tree::Ball;
use super::solid::Tetrahedron;
use crate::complex::lattice::{Vector, cross, dot, plus};

/// The slices of a cone, which are the low bits of a `u64`.
const SLICES: f32 = 63.0;

/// The rays that are cast together.
const LANES: usize = 16;

/// Adding this to a small float leaves the nearest whole number in its low bits.
const ROUNDER: f32 = 12_582_912.0;

/// Steps of 1/φ spread evenly modulo 1, for the golden ratio φ.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// So do these steps in a cube. They are the powers of 1/x, where x⁴ = x + 1.
const SHIFTS: [f64; 3] = [0.819_172_513_396_164_5, 0.671_043_606_703_789_3, 0.549_700_477_901_970_3];

/// A ball of more than this radius, in units of the tetrahedron, is as good as flat, and too large for an `f32`.
const FLAT: f64 = 1e3;

/// One tetrahedron and the balls that may reach into it. Its apex is the origin, and its longest edge from there the unit.
#[derive(Default)]
pub(super) struct RayCaster {
    apex: Vector,
    /// The inverse of the unit.
    scale: f64,
    edges: [Vector; 3],
    /// For each face, its outward unit normal, and the product of that with its points.
    faces: [(Vector, f64); 4],
    /// The centre of each ball, and the power of the apex for it.
    balls: Vec<([f32; 3], f32)>,
    /// Whether one ball holds the whole tetrahedron.
    is_covered: bool,
}

impl RayCaster {
    /// Starts on a tetrahedron, with no balls yet.
    pub(super) fn aim_at(&mut self, part: &Tetrahedron) {
        self.scale = part.edges.iter().map(|&edge| dot(edge, edge)).fold(0.0, f64::max).sqrt().recip();
        self.edges = part.edges.map(|edge| edge.map(|x| x * self.scale));
        let (origin, [a, b, c]) = ([0.0; 3], self.edges);
        let face = |on: Vector, normal: Vector, opposite: Vector| {
            let factor = dot(normal, normal).sqrt().recip().copysign(dot(normal, plus(on, -1.0, opposite)));
            (normal.map(|x| x * factor), factor * dot(normal, on))
        };
        let base = face(a, cross(plus(b, -1.0, a), plus(c, -1.0, a)), origin);
        self.faces = [base, face(origin, cross(a, b), c), face(origin, cross(b, c), a), face(origin, cross(c, a), b)];
        (self.apex, self.is_covered) = (part.apex, false);
        self.balls.clear();
    }

    /// Takes in a ball that has grown by `probe`, unless it is all beyond some face.
    pub(super) fn add(&mut self, ball: Ball, probe: f64) {
        let mut centre = plus(ball.centre, -1.0, self.apex).map(|x| x * self.scale);
        let mut radius = (ball.radius + probe) * self.scale;
        let depth = self.faces.iter().map(|&(normal, level)| dot(normal, centre) - level).fold(f64::MIN, f64::max);
        if radius == 0.0 || depth >= radius {
            return;
        }
        let holds = |&corner: &Vector| Ball { centre, radius }.squared_distance(corner) <= radius * radius;
        if holds(&[0.0; 3]) && self.edges.iter().all(holds) {
            self.is_covered = true;
            return;
        }
        if radius > FLAT {
            let distance = dot(centre, centre).sqrt();
            (centre, radius) = (centre.map(|x| x * (distance - radius + FLAT) / distance), FLAT);
        }
        self.balls.push((centre.map(|x| x as f32), (dot(centre, centre) - radius * radius) as f32));
    }

    /// The mean over `count` rays. Each `seed` shifts their lattice in its own way, so that the errors of many tetrahedra
    /// cancel.
    pub(super) fn free_share(&self, count: usize, seed: usize) -> f64 {
        if self.is_covered {
            return 0.0;
        }
        let shifts = SHIFTS.map(|step| (step * (seed + 1) as f64).fract());
        let mut covered = 0;
        for first in (0..count).step_by(LANES) {
            let masks = self.covered_slices(&self.bundle(first, count, shifts));
            covered += masks.iter().take(count - first).map(|mask| u64::from(mask.count_ones())).sum::<u64>();
        }
        1.0 - covered as f64 / (count as f64 * f64::from(SLICES))
    }

    /// The rays from number `first` on, of a lattice with `count` points.
    fn bundle(&self, first: usize, count: usize, shifts: [f64; 3]) -> Bundle {
        let mut bundle = Bundle::default();
        let edges = self.edges.map(|edge| edge.map(|x| x as f32));
        // Each ray has a strip of the base. Its middle is best, unless the strips are so few that this would be a bias.
        let within_strip = if count > LANES { 0.5 } else { shifts[0] };
        let (top, step) = ((first as f64 + within_strip) as f32, (count as f32).recip());
        let start = |step: f64, shift: f64| {
            let turns = shift + step * first as f64;
            (turns - (turns as i64) as f64) as f32
        };
        let (across, along) = (start(GOLDEN, shifts[1]), start(SHIFTS[2], shifts[2]));
        // What is left of a number after the nearest whole one.
        let centred = |x: f32| x - ((x + ROUNDER) - ROUNDER);
        for lane in 0..LANES {
            let number = lane as f32;
            // The root keeps areas in proportion.
            let down = ((top + number) * step).sqrt();
            let share = 0.5 + centred(across + number * GOLDEN as f32);
            let end = [0, 1, 2]
                .map(|i| (1.0 - down) * edges[0][i] + down * (share * edges[1][i] + (1.0 - share) * edges[2][i]));
            let scale = (end[0] * end[0] + end[1] * end[1] + end[2] * end[2]).recip();
            [bundle.x[lane], bundle.y[lane], bundle.z[lane]] = end.map(|x| x * scale);
            bundle.scale[lane] = scale;
            bundle.dither[lane] = 0.999 * centred(along + number * SHIFTS[2] as f32);
        }
        bundle
    }

    /// For each ray, a bit for each slice that is within a ball.
    fn covered_slices(&self, rays: &Bundle) -> [u64; LANES] {
        let mut masks = [0; LANES];
        for &([x, y, z], power) in &self.balls {
            let (mut entries, mut exits) = ([0; LANES], [0; LANES]);
            for lane in 0..LANES {
                // The ray is within the ball from `middle − half` to `middle + half`, in shares of its length.
                let middle = rays.x[lane] * x + rays.y[lane] * y + rays.z[lane] * z;
                let half = at_least(middle * middle - power * rays.scale[lane], 0.0).sqrt();
                // Up to the share t of its length, a cone has t³ of its volume.
                let slice = |t: f32| {
                    let t = -at_least(-at_least(t, 0.0), -1.0);
                    (t * t * t * SLICES + rays.dither[lane] + ROUNDER).to_bits() & 63
                };
                (entries[lane], exits[lane]) = (slice(middle - half), slice(middle + half));
            }
            for lane in 0..LANES {
                masks[lane] |= (u64::MAX << entries[lane]) ^ (u64::MAX << exits[lane]);
            }
        }
        masks
    }
}

/// Some rays from the apex.
#[derive(Default)]
struct Bundle {
    /// The end of each, times its `scale`.
    x: [f32; LANES],
    y: [f32; LANES],
    z: [f32; LANES],
    /// The inverse of its squared length.
    scale: [f32; LANES],
    /// A shift of its slices by less than half of one. These spread evenly, so that rounding to slices has no bias.
    dither: [f32; LANES],
}

/// Unlike `f32::max`, this is one instruction.
fn at_least(x: f32, least: f32) -> f32 {
    if x > least { x } else { least }
}
