//! Points laid out so that one is measured against many at once.
//!
//! Each lane does the arithmetic of [`Points::distance`] in its order, and so gives its bits.

use super::distances::Distances;
use crate::complex::{Metric, Points};

/// Points in a block.
pub(super) const LANES: usize = 16;

pub(super) type Block = [f64; LANES];

pub(super) struct Lanes<'a> {
    points: &'a Points,
    /// The points as they are laid out.
    pub order: Vec<u32>,
    /// For each block of points, each column.
    coordinates: Vec<Block>,
    /// For each block, the squared norms. Only the cosine has them.
    squares: Vec<Block>,
    /// Whether two points may be a whole period apart, which calls for a slow remainder.
    winds: bool,
}

impl<'a> Lanes<'a> {
    /// Lays out the points in the order given. The last block is padded with its last point.
    pub(super) fn new(points: &'a Points, order: Vec<u32>) -> Self {
        let (mut coordinates, mut squares) = (Vec::new(), Vec::new());
        for members in order.chunks(LANES) {
            let rows: [&[f64]; LANES] = std::array::from_fn(|lane| points.row(members[lane.min(members.len() - 1)]));
            coordinates.extend((0..points.columns).map(|column| rows.map(|row| row[column])));
            if points.metric == Metric::Cosine {
                squares.push(rows.map(square));
            }
        }
        let winds = points.period.iter().enumerate().any(|(column, &period)| points.extent(column) >= period);
        Self { points, order, coordinates, squares, winds }
    }

    /// Fills `out` with the distances from point `a` to the blocks from `first` on.
    pub(super) fn measure(&self, a: u32, first: usize, out: &mut [Block]) {
        if self.points.lattice.is_some() {
            return self.measure_one_by_one(a, first, out);
        }
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: SIMD. The processor has just been found to support AVX2.
            return unsafe { self.measure_avx2(a, first, out) };
        }
        self.measure_portably(a, first, out);
    }

    /// The search for the nearest image in a tilted cell has branches, and so no lanes.
    fn measure_one_by_one(&self, a: u32, first: usize, out: &mut [Block]) {
        let others = &self.order[first * LANES..];
        out.as_flattened_mut().iter_mut().zip(others).for_each(|(out, &b)| *out = self.points.least_distance(a, b));
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn measure_avx2(&self, a: u32, first: usize, out: &mut [Block]) {
        self.measure_portably(a, first, out);
    }

    #[inline(always)]
    fn measure_portably(&self, a: u32, first: usize, out: &mut [Block]) {
        let row = self.points.row(a);
        match self.points.metric {
            Metric::Euclidean => {
                self.fold_gaps(row, first, out, |sum, gap| sum + gap * gap);
                out.as_flattened_mut().iter_mut().for_each(|sum| *sum = sum.sqrt());
            }
            Metric::Manhattan => self.fold_gaps(row, first, out, |sum, gap| sum + gap),
            Metric::Chebyshev => self.fold_gaps(row, first, out, |most, gap| if gap > most { gap } else { most }),
            Metric::Hamming => self.fold_gaps(row, first, out, |sum, gap| sum + if gap == 0.0 { 0.0 } else { 1.0 }),
            Metric::Cosine => {
                self.fold(row, first, out, |_, dot, x, y| dot + x * y);
                let own = square(row);
                for (dot, other) in out.as_flattened_mut().iter_mut().zip(self.squares[first..].as_flattened()) {
                    *dot = (1.0 - *dot / (own * other).sqrt()).max(0.0);
                }
            }
        }
    }

    #[inline(always)]
    fn fold_gaps(&self, row: &[f64], first: usize, out: &mut [Block], step: impl Fn(f64, f64) -> f64) {
        let period = &self.points.period[..];
        let shorter = |gap: f64, period: f64| if period - gap < gap { period - gap } else { gap };
        match (period.is_empty(), self.winds) {
            (true, _) => self.fold(row, first, out, |_, sum, x, y| step(sum, (x - y).abs())),
            (_, false) => self.fold(row, first, out, |c, sum, x, y| step(sum, shorter((x - y).abs(), period[c]))),
            (_, true) => {
                self.fold(row, first, out, |c, sum, x, y| step(sum, shorter((x - y).abs() % period[c], period[c])));
            }
        }
    }

    /// Runs `step(column, total, x, y)` along the columns, in every lane.
    #[inline(always)]
    fn fold(&self, row: &[f64], first: usize, out: &mut [Block], step: impl Fn(usize, f64, f64, f64) -> f64) {
        for (out, block) in out.iter_mut().zip(self.coordinates[first * row.len()..].chunks_exact(row.len())) {
            let mut totals = [0.0; LANES];
            for (column, (&x, ys)) in row.iter().zip(block).enumerate() {
                for (total, &y) in totals.iter_mut().zip(ys) {
                    *total = step(column, *total, x, y);
                }
            }
            *out = totals;
        }
    }
}

pub(super) fn square(row: &[f64]) -> f64 {
    row.iter().map(|x| x * x).sum()
}

/// For points that were laid out in their own order.
impl Distances for Lanes<'_> {
    fn count(&self) -> usize {
        self.points.len()
    }

    fn row<'a>(&'a self, a: usize, from: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        let skipped = from / LANES * LANES;
        buffer.resize(self.count().next_multiple_of(LANES) - skipped, 0.0);
        self.measure(a as u32, from / LANES, buffer.as_chunks_mut().0);
        &buffer[from - skipped..self.count() - skipped]
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Clouds under every metric and kind of period, with and without ties.
    pub(in crate::builders) fn clouds(count: usize) -> Vec<Points> {
        use Metric::*;
        let mut rng = fastrand::Rng::with_seed(3);
        let periods = [vec![], vec![8.0, 8.5, f64::INFINITY], vec![2.3, 0.7, 3.0]];
        let mut clouds = Vec::new();
        for metric in [Euclidean, Manhattan, Chebyshev, Hamming, Cosine] {
            for period in &periods[..if metric == Cosine { 1 } else { 3 }] {
                for ties in [false, true] {
                    let mut draw = || if ties { f64::from(rng.i8(-4..4)) + 0.5 } else { 7.9 * rng.f64() - 4.0 };
                    let coordinates = (0..3 * count).map(|_| draw()).collect();
                    clouds.push(Points { period: period.clone(), ..Points::new(coordinates, 3, metric) });
                }
            }
        }
        clouds
    }

    #[test]
    fn both_paths_give_the_bits_of_the_scalar_distance() {
        for points in clouds(37) {
            let lanes = Lanes::new(&points, (0..37).collect());
            for a in 0..37 {
                let (mut chosen, mut portable) = ([[0.0; LANES]; 3], [[0.0; LANES]; 3]);
                lanes.measure(a, 0, &mut chosen);
                lanes.measure_portably(a, 0, &mut portable);
                for b in 0..37 {
                    let found = [chosen, portable].map(|blocks| blocks.as_flattened()[b as usize].to_bits());
                    assert_eq!(found, [points.distance(b, a).to_bits(); 2], "{:?}", points.metric);
                }
            }
        }
    }
}
