//! The number that a proof takes a weight to be: a double, from the steps in `formats/proofs.md`.
//!
//! IEEE 754 fixes the result of each step, so every reader gets the same bits. From there on
//! nothing is rounded.

use num_rational::BigRational;
use num_traits::{Float, Signed};

use crate::check::complex::{Chain, RankedCell, pairs};
use crate::check::cost::Costs;
use crate::check::stated::{Lengths, Weight};

impl Costs<'_> {
    /// Whether the weight of each simplex with `size` vertices is its value.
    pub(super) fn are_values(&self, size: usize) -> bool {
        match self.weight {
            Weight::Uniform => false,
            _ if !matches!(self.lengths, Lengths::Values) => false,
            _ if size == 2 => self.complex.grid.is_none(),
            weight => weight == Weight::Length && self.complex.flag,
        }
    }

    /// Whether the weights come from stored lengths.
    pub(super) fn are_stored(&self) -> bool {
        self.weight != Weight::Uniform && matches!(self.lengths, Lengths::Stored(_))
    }

    /// No cell weighs less.
    pub(super) fn least_weight(&self) -> f64 {
        match (self.weight, self.lengths) {
            (Weight::Uniform, _) => 1.0,
            (Weight::Length, Lengths::Stored(lengths)) => lengths.least,
            _ => 0.0,
        }
    }

    #[inline]
    pub(super) fn weight_of(&self, cell: &RankedCell) -> f64 {
        if let Some(weight) = self.of_cube(&cell.vertices) {
            return weight;
        }
        match (self.weight, &cell.vertices[..]) {
            (Weight::Uniform, _) => 1.0,
            (_, vertices) if self.are_values(vertices.len()) => self.complex.values[cell.rank as usize],
            (Weight::Area, &[a, b, c]) => area(self.length(a, b), self.length(a, c), self.length(b, c)),
            (Weight::Area, vertices @ [_, _, _, _, ..]) => self.content(vertices),
            (_, vertices) => self.longest_edge(vertices),
        }
    }

    /// Σ w |x|, or `None` if a weight is not finite.
    pub(super) fn exactly(&self, chain: &Chain) -> Option<BigRational> {
        let terms: Vec<_> = chain.iter().map(|(cell, value)| (self.weight_of(cell), value)).collect();
        // In units of the least binary digit of any weight, the sum is mostly one of integers.
        let least = terms.iter().filter(|term| term.0 != 0.0).map(|term| term.0.integer_decode().1).min().unwrap_or(0);
        let (mut whole, mut rest) = (num_bigint::BigInt::ZERO, BigRational::default());
        for (weight, value) in terms.into_iter().filter(|term| term.0 != 0.0) {
            if !weight.is_finite() {
                return None;
            }
            let (digits, exponent, _) = weight.integer_decode();
            let (weight, value) = (num_bigint::BigInt::from(digits) << (exponent - least), value.big().abs());
            if value.is_integer() { whole += weight * value.numer() } else { rest += value * weight }
        }
        Some((rest + whole) * BigRational::from_integer(2.into()).pow(least.into()))
    }

    fn longest_edge(&self, vertices: &[u32]) -> f64 {
        pairs(vertices).map(|(a, b)| self.length(a, b)).fold(0.0, f64::max)
    }

    /// The volume of a simplex of dimension 3 or more: the product of its heights, each over its
    /// dimension. The heights come from eliminating the Gram matrix, the greatest first.
    fn content(&self, vertices: &[u32]) -> f64 {
        let (longest, size) = (self.longest_edge(vertices), vertices.len());
        if longest == 0.0 {
            return 0.0;
        }
        let square = |i: usize, j: usize| {
            let side = if i == j { 0.0 } else { self.length(vertices[i], vertices[j]) / longest };
            side * side
        };
        let entry = |at: usize| (square(0, at / size) + square(0, at % size) - square(at / size, at % size)) / 2.0;
        let mut gram: Vec<f64> = (0..size * size).map(entry).collect();
        let (mut left, mut volume): (Vec<usize>, f64) = ((1..size).collect(), 1.0);
        for dim in 1..size {
            left.sort_by(|&i, &j| gram[i * size + i].total_cmp(&gram[j * size + j]));
            let top = left.pop().expect("a vertex is left for each dimension");
            let pivot = gram[top * size + top];
            if pivot <= 64.0 * f64::EPSILON {
                return 0.0;
            }
            for (i, j) in left.iter().flat_map(|&i| left.iter().map(move |&j| (i, j))) {
                gram[i * size + j] -= gram[i * size + top] * gram[top * size + j] / pivot;
            }
            volume *= longest * pivot.sqrt() / dim as f64;
        }
        volume
    }
}

/// Heron's formula in Kahan's form, in units of a power of two.
#[inline]
fn area(x: f64, y: f64, z: f64) -> f64 {
    let (low, high) = (x.min(y), x.max(y));
    let (a, b, c) = (high.max(z), high.min(z).max(low), low.min(z));
    if c - (a - b) <= 1e-14 * a {
        return 0.0;
    }
    let unit = f64::from_bits(a.to_bits() >> 52 << 52).max(f64::MIN_POSITIVE);
    let [p, q, r, s] = [a + (b + c), c - (a - b), c + (a - b), a + (b - c)].map(|factor| factor / unit);
    0.25 * (p * q * r * s).sqrt() * unit * unit
}

/// The greatest integer activity that a column of this weight allows: ⌊weight × scale⌋ with no
/// rounding, or `i64::MAX` if that is less.
#[inline]
pub(super) fn allowance(weight: f64, scale: f64) -> i64 {
    if weight.is_nan() || weight <= 0.0 {
        return 0;
    }
    let [(a, low, _), (b, high, _)] = [weight, scale].map(f64::integer_decode);
    let (product, exponent) = (u128::from(a) * u128::from(b), i32::from(low) + i32::from(high));
    let whole = match exponent {
        ..0 => product.checked_shr(exponent.unsigned_abs()).unwrap_or(0),
        _ => product.saturating_mul(1 << exponent.min(64)),
    };
    i64::try_from(whole).unwrap_or(i64::MAX)
}

#[cfg(test)]
mod tests {
    use num_traits::ToPrimitive;

    use super::*;

    #[test]
    fn an_allowance_is_the_floor_of_the_exact_product() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [5e-324, f64::MIN_POSITIVE, 0.1, 1.0, 3.0, 10.0, 2f64.powi(62), 2f64.powi(63), f64::MAX];
        let mut numbers: Vec<f64> = (0..100).map(|_| random.f64() * 2f64.powi(random.i32(-70..70))).collect();
        numbers.extend(edges);
        for (weight, scale) in numbers.iter().flat_map(|&a| numbers.iter().map(move |&b| (a, b))) {
            let product = BigRational::from_float(weight).unwrap() * BigRational::from_float(scale).unwrap();
            assert_eq!(allowance(weight, scale), product.to_integer().to_i64().unwrap_or(i64::MAX), "{weight} {scale}");
        }
    }
}
