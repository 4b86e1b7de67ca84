//! A periodic cell as a file or an option gives it. Distances use its reduced [`Lattice`](super::Lattice), whose
//! vectors may be others.

use super::lattice::{Vector, dot, duals, vector_of};
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct UnitCell {
    /// A side that the cell lacks is zero.
    pub sides: [Vector; 3],
    /// Whether the sample goes on periodically along each.
    pub wraps: [bool; 3],
    /// The corner from which the sides start.
    pub origin: Vector,
}

impl UnitCell {
    /// The cell at the origin that wraps along all these sides.
    pub(crate) fn of(sides: [Vector; 3]) -> Self {
        Self { sides, wraps: sides.map(|side| side != [0.0; 3]), origin: [0.0; 3] }
    }

    /// From its sides, one after another, each of this many coordinates.
    pub(crate) fn of_rows(numbers: &[f64], columns: usize) -> Self {
        Self::of([0, 1, 2].map(|at| numbers.chunks(columns).nth(at).map_or([0.0; 3], vector_of)))
    }

    /// From the period of each axis, which is infinite if it does not wrap.
    pub(crate) fn of_periods(periods: &[f64]) -> Self {
        let mut sides = [[0.0; 3]; 3];
        for (axis, &period) in periods.iter().enumerate().take(3) {
            sides[axis][axis] = if period.is_finite() { period } else { 0.0 };
        }
        Self::of(sides)
    }

    /// From a, b, c and α, β, γ in degrees, with a along x and b in the plane of x and y.
    pub(crate) fn of_lengths_and_angles([a, b, c, alpha, beta, gamma]: [f64; 6]) -> Result<Self> {
        let cos = |angle: f64| if angle == 90.0 { 0.0 } else { angle.to_radians().cos() };
        let sin_gamma = gamma.to_radians().sin();
        let (x, y) = (cos(beta), (cos(alpha) - cos(beta) * cos(gamma)) / sin_gamma);
        let z = (1.0 - x * x - y * y).sqrt();
        if [a, b, c, sin_gamma, z].iter().all(|&size| size > 0.0) {
            return Ok(Self::of([[a, 0.0, 0.0], [b * cos(gamma), b * sin_gamma, 0.0], [c * x, c * y, c * z]]));
        }
        Err(Error::data(format!("no cell has the sides {a}, {b}, {c} and the angles {alpha}, {beta}, {gamma}"))
            .remedy("correct them; angles are in degrees"))
    }

    /// The numbers of the sides along which the sample goes on.
    pub(crate) fn wrapping(&self) -> impl Iterator<Item = usize> + '_ {
        (0..3).filter(|&at| self.wraps[at] && self.sides[at] != [0.0; 3])
    }

    pub(crate) fn wrapping_sides(&self) -> Vec<Vector> {
        self.wrapping().map(|at| self.sides[at]).collect()
    }

    pub(crate) fn length(&self, side: usize) -> f64 {
        dot(self.sides[side], self.sides[side]).sqrt()
    }

    /// The cell that holds so many copies of this one along each side.
    pub(crate) fn repeated(&self, times: [usize; 3]) -> Self {
        Self { sides: [0, 1, 2].map(|at| self.sides[at].map(|x| x * times[at] as f64)), ..*self }
    }

    /// How many of each side make up a translation of the periodic sample.
    pub(crate) fn counts(&self, translation: Vector) -> [i64; 3] {
        let (sides, mut counts) = (self.wrapping_sides(), [0; 3]);
        if translation != [0.0; 3] && !sides.is_empty() {
            for (at, dual) in self.wrapping().zip(duals(&sides)) {
                counts[at] = dot(translation, dual).round() as i64;
            }
        }
        counts
    }
}
