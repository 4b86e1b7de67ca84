//! The costs that a stream states, held against lengths and exact volumes.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::complex::{Chain, Complex, pairs};
use super::grid::{Grid, Place};
use super::stated::{Lengths, Metric, Points, Stated, Weight};

/// The relative error allowed to a sum of floats.
const ROUNDING: f64 = 1e-9;

/// In floats, the volume of a nearly flat simplex is known only to about the
/// square root of their precision. This is that error, for a longest edge of 1.
const FLAT_ROUNDING: f64 = 2e-7;

pub(super) struct Costs<'a> {
    pub complex: &'a Complex<'a>,
    pub weight: Weight,
    pub lengths: &'a Lengths<'a>,
}

impl<'a> Costs<'a> {
    pub(super) fn new(stated: &'a Stated) -> Self {
        Self { complex: &stated.complex, weight: stated.formulation.weight, lengths: &stated.lengths }
    }

    /// Σ w |x|, and how far from that a computation in floats may land.
    pub(super) fn of(&self, chain: &Chain) -> (f64, f64) {
        chain.iter().fold((0.0, 0.0), |(cost, error), (cell, coefficient)| {
            let (weight, doubt) = self.weigh(&cell.vertices);
            let magnitude = coefficient.magnitude();
            (cost + magnitude * weight, error + magnitude * (ROUNDING * weight.abs() + doubt))
        })
    }

    /// The weight of a cube, if the complex is of cubes.
    #[inline]
    pub(super) fn of_cube(&self, corners: &[u32]) -> Option<f64> {
        self.complex.grid.as_ref().map(|grid| self.of_place(grid, grid.place(corners)))
    }

    #[inline]
    pub(super) fn of_place(&self, grid: &Grid, place: Place) -> f64 {
        match self.weight {
            Weight::Uniform => 1.0,
            Weight::Length => grid.lengths(place).fold(0.0, f64::max),
            Weight::Area => grid.lengths(place).fold(1.0, |product, side| product * side),
        }
    }

    fn weigh(&self, vertices: &[u32]) -> (f64, f64) {
        if let Some(weight) = self.of_cube(vertices) {
            return (weight, 0.0);
        }
        let longest = || pairs(vertices).map(|(a, b)| self.length(a, b)).fold(f64::NEG_INFINITY, f64::max);
        match (self.weight, vertices.len() - 1) {
            (Weight::Uniform, _) => (1.0, 0.0),
            (Weight::Length, _) | (Weight::Area, 1) => (longest(), 0.0),
            (Weight::Area, dim) => {
                let scale = longest().powi(dim as i32);
                let volume = self.volume(vertices, longest()).unwrap_or(0.0);
                (scale * volume, if dim > 2 || volume < FLAT_ROUNDING { scale * FLAT_ROUNDING } else { 0.0 })
            }
        }
    }

    #[inline]
    pub(super) fn length(&self, a: u32, b: u32) -> f64 {
        match self.lengths {
            Lengths::Measured(points) => distance(points, a, b),
            Lengths::Stored(lengths) => lengths.between(a, b),
            Lengths::Values => self.complex.values[self.complex.edge_ranks.rank(a, b) as usize],
        }
    }

    /// The volume `√det G / dim!` with lengths in units of `unit`, by exact elimination on the
    /// Gram matrix G of the edges from the first vertex. `None` unless G is positive definite.
    fn volume(&self, vertices: &[u32], unit: f64) -> Option<f64> {
        let unit = BigRational::from_float(unit).filter(Signed::is_positive)?;
        let square = |a: u32, b: u32| {
            BigRational::from_float(if a == b { 0.0 } else { self.length(a, b) }).map(|length| (length / &unit).pow(2))
        };
        let (origin, others) = (vertices[0], &vertices[1..]);
        let twice_product = |a, b| Some(square(origin, a)? + square(origin, b)? - square(a, b)?);
        let row = |&a: &u32| others.iter().map(|&b| twice_product(a, b)).collect::<Option<Vec<_>>>();
        let mut rows: Vec<_> = others.iter().map(row).collect::<Option<_>>()?;
        let mut volume = 1.0;
        while let Some(last) = rows.pop() {
            let at = rows.len();
            let pivot = &last[at];
            if !pivot.is_positive() {
                return None;
            }
            for row in &mut rows {
                let factor = &row[at] / pivot;
                row.iter_mut().zip(&last).for_each(|(entry, below)| *entry -= &factor * below);
            }
            volume *= (pivot.to_f64()? / 2.0).sqrt() / (at + 1) as f64;
        }
        Some(volume)
    }
}

fn distance(points: &Points, a: u32, b: u32) -> f64 {
    let [x, y] = [a, b].map(|vertex| &points.coordinates[vertex as usize * points.columns..][..points.columns]);
    if let Some(lattice) = &points.lattice {
        let gap = [0, 1, 2].map(|column| if column < points.columns { x[column] - y[column] } else { 0.0 });
        let Some(offsets) = &points.offsets else { return least_square(gap, lattice.basis()).sqrt() };
        let row = offsets.rows().binary_search_by_key(&[a.min(b), a.max(b)], |row| [row[0] as u32, row[1] as u32]);
        let counts = row.map_or(&[][..], |at| &offsets.rows()[at][2..]);
        let shift = |i: usize| lattice.basis().iter().zip(counts).fold(0.0, |sum, (v, &n)| sum + f64::from(n) * v[i]);
        let way = [0, 1, 2].map(|i| if a < b { shift(i) - gap[i] } else { shift(i) + gap[i] });
        return (way[0] * way[0] + way[1] * way[1] + way[2] * way[2]).sqrt();
    }
    let gaps = (0..points.columns).map(|column| {
        let period = points.period.get(column).copied().unwrap_or(f64::INFINITY);
        let gap = (x[column] - y[column]).abs() % period;
        gap.min(period - gap)
    });
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    match points.metric {
        Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        Metric::Manhattan => gaps.sum(),
        Metric::Chebyshev => gaps.fold(0.0, f64::max),
        Metric::Hamming => gaps.filter(|&gap| gap > 0.0).count() as f64,
        Metric::Cosine => (1.0 - dot(x, y) / (dot(x, x) * dot(y, y)).sqrt()).max(0.0),
    }
}

/// The least squared length of `gap` less a whole combination of a reduced basis. It descends along
/// every combination with coefficients from -2 to 2, by one step or by the best number of them.
fn least_square(gap: [f64; 3], basis: &[[f64; 3]]) -> f64 {
    let sum = |counts: [f64; 3]| [0, 1, 2].map(|i| basis.iter().zip(counts).fold(0.0, |sum, (v, n)| sum + n * v[i]));
    let rest = |counts| [0, 1, 2].map(|i| gap[i] - sum(counts)[i]);
    let dot = |x: [f64; 3], y: [f64; 3]| x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
    let (mut counts, mut least) = ([0.0; 3], dot(gap, gap));
    loop {
        let (from, before) = (counts, least);
        for code in 0..5u32.pow(basis.len() as u32) {
            let step = [1, 5, 25].map(|place| f64::from((code / place + 2) % 5) - 2.0);
            for times in [1.0, (dot(rest(from), sum(step)) / dot(sum(step), sum(step))).round()] {
                let tried = [0, 1, 2].map(|i| from[i] + times * step[i]);
                let square = dot(rest(tried), rest(tried));
                (counts, least) = if square < least { (tried, square) } else { (counts, least) };
            }
        }
        if least >= before {
            return least;
        }
    }
}
