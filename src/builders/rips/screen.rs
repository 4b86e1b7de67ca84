//! A quick test, in single precision, that rules out most pairs of points as too far apart.
//!
//! It uses |a − b|² = |a|² + |b|² − 2 a·b, so that the work is a product of matrices. The squared norms are lessened by
//! more than rounding can add to that sum (Higham, *Accuracy and Stability of Numerical Algorithms*, section 3.1). So a
//! pair within reach always passes, and the results do not depend on the processor's instructions.

use rayon::prelude::*;

use super::lanes::LANES;

/// The points that are tested against the queries at once. They are a whole number of leaves, and at most 8.
pub(super) const PANEL: usize = 4 * LANES;

/// The queries whose sums are held in registers together.
const TILE: usize = 6;

/// The points from which the centre and the scale are judged.
const SAMPLE: usize = 255;

/// Coordinates are clamped to this many times their typical size, so that no sum overflows. That makes no pair wider.
const FARTHEST: f64 = 1e12;

/// More than underflow can take from a sum.
const TINY: f64 = 1e-30;

type Column = [f32; PANEL];

pub(super) struct Screen {
    columns: usize,
    /// What the coordinates were multiplied by, once they were centred.
    scale: f64,
    /// The share of a squared norm that stands for rounding.
    slack: f64,
    /// For each panel, each column, and then what each point's sum starts from: minus half its lessened squared norm.
    panels: Vec<Column>,
}

/// A point whose neighbours are sought.
pub(super) struct Query {
    coordinates: Vec<f32>,
    /// Half its lessened squared norm.
    half_square: f64,
    /// A point passes if its sum is at least this.
    least_sum: f32,
}

impl Screen {
    pub(super) fn new(rows: &[&[f64]]) -> Self {
        let (columns, sample) = (rows[0].len(), || rows.iter().step_by(rows.len().div_ceil(SAMPLE)));
        let centre: Vec<f64> = (0..columns).map(|column| median(sample().map(|row| row[column]))).collect();
        let size = |row: &&[f64]| row.iter().zip(&centre).map(|(x, centre)| (x - centre).abs()).fold(0.0, f64::max);
        let typical = median(sample().map(size));
        let scale = if typical > 1e-140 { typical.recip() } else { 1.0 };
        let slack = (2 * columns + 16) as f64 * f64::from(f32::EPSILON);
        let mut panels = vec![[0.0; PANEL]; rows.len().div_ceil(PANEL) * (columns + 1)];
        panels.par_chunks_mut(columns + 1).zip(rows.par_chunks(PANEL)).for_each(|(panel, rows)| {
            panel[columns] = [f32::MIN; PANEL];
            for (lane, row) in rows.iter().enumerate() {
                let mut square = 0.0;
                for ((column, x), centre) in panel.iter_mut().zip(*row).zip(&centre) {
                    column[lane] = ((x - centre) * scale).clamp(-FARTHEST, FARTHEST) as f32;
                    square += f64::from(column[lane]).powi(2);
                }
                panel[columns][lane] = ((slack - 1.0) * square / 2.0) as f32;
            }
        });
        Self { columns, scale, slack, panels }
    }

    /// The columns of a panel, and the starts of its sums.
    fn panel(&self, panel: usize) -> (&[Column], &Column) {
        let own = &self.panels[panel * (self.columns + 1)..];
        (&own[..self.columns], &own[self.columns])
    }

    /// The query for the points within a reach of the row at this place.
    pub(super) fn query(&self, place: usize, squared_reach: f64) -> Query {
        let ((columns, starts), lane) = (self.panel(place / PANEL), place % PANEL);
        let coordinates = columns.iter().map(|column| column[lane]).collect();
        let mut query = Query { coordinates, half_square: -f64::from(starts[lane]), least_sum: 0.0 };
        self.narrow(&mut query, squared_reach);
        query
    }

    pub(super) fn narrow(&self, query: &mut Query, squared_reach: f64) {
        let reach = squared_reach * self.scale * self.scale * (1.0 + self.slack) + TINY;
        query.least_sum = (query.half_square - reach / 2.0) as f32;
    }

    /// Lists the queries that some point of a panel may be within reach of, each with a bit for the leaves of those.
    pub(super) fn pass(&self, queries: &[Query], panel: usize, passes: &mut Vec<(usize, u8)>) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: SIMD. The processor has just been found to support AVX-512.
            return unsafe { self.pass_avx512(queries, panel, passes) };
        } else if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: SIMD. The processor has just been found to support AVX2 and FMA.
            return unsafe { self.pass_avx2(queries, panel, passes) };
        }
        self.pass_by::<LANES, { cfg!(target_arch = "aarch64") }>(queries, panel, passes);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    fn pass_avx512(&self, queries: &[Query], panel: usize, passes: &mut Vec<(usize, u8)>) {
        self.pass_by::<PANEL, true>(queries, panel, passes);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    fn pass_avx2(&self, queries: &[Query], panel: usize, passes: &mut Vec<(usize, u8)>) {
        self.pass_by::<LANES, true>(queries, panel, passes);
    }

    /// Takes `WIDTH` points at a time, which is as many as the registers hold sums for.
    #[inline(always)]
    fn pass_by<const WIDTH: usize, const FUSES: bool>(
        &self,
        queries: &[Query],
        panel: usize,
        passes: &mut Vec<(usize, u8)>,
    ) {
        let (columns, starts) = self.panel(panel);
        for (number, tile) in queries.chunks(TILE).enumerate() {
            let padded: [&Query; TILE] = std::array::from_fn(|at| &tile[at.min(tile.len() - 1)]);
            let rows = padded.map(|query| &query.coordinates[..columns.len()]);
            let mut passed = [0; TILE];
            for part in 0..PANEL / WIDTH {
                let mut sums = [starts.as_chunks::<WIDTH>().0[part]; TILE];
                for (column, ys) in columns.iter().enumerate() {
                    let ys = &ys.as_chunks::<WIDTH>().0[part];
                    add_product::<WIDTH, FUSES>(&mut sums[0], rows[0][column], ys);
                    add_product::<WIDTH, FUSES>(&mut sums[1], rows[1][column], ys);
                    add_product::<WIDTH, FUSES>(&mut sums[2], rows[2][column], ys);
                    add_product::<WIDTH, FUSES>(&mut sums[3], rows[3][column], ys);
                    add_product::<WIDTH, FUSES>(&mut sums[4], rows[4][column], ys);
                    add_product::<WIDTH, FUSES>(&mut sums[5], rows[5][column], ys);
                }
                for ((passed, sums), query) in passed.iter_mut().zip(sums).zip(padded) {
                    for (leaf, sums) in sums.as_chunks::<LANES>().0.iter().enumerate() {
                        *passed |= u8::from(reaches(sums, query.least_sum)) << (part * WIDTH / LANES + leaf);
                    }
                }
            }
            if passed != [0; TILE] {
                let all = (number * TILE..).zip(passed).take(tile.len());
                passes.extend(all.filter(|&(_, passed)| passed != 0));
            }
        }
    }
}

#[inline(always)]
fn add_product<const WIDTH: usize, const FUSES: bool>(sums: &mut [f32; WIDTH], x: f32, ys: &[f32; WIDTH]) {
    for (sum, &y) in sums.iter_mut().zip(ys) {
        *sum = if FUSES { x.mul_add(y, *sum) } else { x * y + *sum };
    }
}

/// Whether some sum is at least `least`. It goes by the signs of the differences, which compiles to no branch.
#[inline(always)]
fn reaches(sums: &[f32; LANES], least: f32) -> bool {
    sums.iter().fold(u32::MAX, |signs, sum| signs & (sum - least).to_bits()) >> 31 == 0
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_passes_the_leaves_within_reach_and_no_far_ones() {
        let mut rng = fastrand::Rng::with_seed(9);
        let coordinates: Vec<f64> = (0..7 * PANEL).map(|_| 1e3 + rng.f64()).collect();
        let rows: Vec<&[f64]> = coordinates.chunks(7).collect();
        let square = |a: usize, b: usize| rows[a].iter().zip(rows[b]).map(|(x, y)| (x - y) * (x - y)).sum::<f64>();
        // Each query reaches exactly as far as the nearest point of the next leaf.
        let nearest = |a: usize, leaf: usize| (0..LANES).map(|b| square(a, LANES * leaf + b)).fold(f64::MAX, f64::min);
        let reach = |a: usize| nearest(a, (a + LANES) % PANEL / LANES);
        let bits = |a: usize| (0..PANEL / LANES).map(|leaf| u8::from(nearest(a, leaf) <= reach(a)) << leaf).sum();
        let screen = Screen::new(&rows);
        let queries: Vec<Query> = (0..PANEL).map(|a| screen.query(a, reach(a))).collect();
        let expected: Vec<(usize, u8)> = (0..PANEL).map(|a| (a, bits(a))).collect();
        for pass in [Screen::pass, Screen::pass_by::<LANES, true>, Screen::pass_by::<LANES, false>] {
            let mut passes = Vec::new();
            pass(&screen, &queries, 0, &mut passes);
            assert_eq!(passes, expected);
        }
    }
}
