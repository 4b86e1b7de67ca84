//! The inner loop of pricing: which apexes of a facet may give a column whose dual activity is above its weight?

use crate::complex::{Simplex, SquaredLengths};

/// Apexes examined at a time. Rows are padded to a multiple of this.
pub(super) const LANES: usize = 32;

/// Room for the rounding of `f32`, as a share of the squares that go into a test.
const MARGIN: f32 = 1e-5;

/// The squared sides of the triangles on one edge, in the unit of [`SquaredLengths`].
pub(super) struct Sides<'a> {
    base: f32,
    rows: [&'a [f32]; 2],
    longest: f32,
    /// What turns an activity into four times an area in that unit.
    scale: f64,
}

impl<'a> Sides<'a> {
    pub(super) fn of(squares: &'a SquaredLengths, edge: Simplex, longest: f64) -> Self {
        let (a, b) = edge.ends();
        let (rows, longest) = ([squares.row(a), squares.row(b)], (longest / squares.unit).powi(2) as f32);
        Self {
            base: rows[0][b as usize],
            rows,
            longest: longest * (1.0 + MARGIN),
            scale: 4.0 / squares.unit / squares.unit,
        }
    }

    /// False if the triangle is absent, or its area is surely above the activity. By Heron's formula,
    /// `16 A² = 4 a²b² − (a² + b² − c²)²`.
    #[inline(always)]
    fn may_be_light(&self, a: f32, b: f32, activity: f64) -> bool {
        let (activity, cosine, size) = ((activity * self.scale) as f32, a + b - self.base, a + b + self.base);
        let least = 4.0 * a * b - cosine * cosine - MARGIN * size * size - f32::MIN_POSITIVE;
        (a <= self.longest) & (b <= self.longest) & (activity * activity > least)
    }
}

/// The first block at or after `from` with an apex v whose activity `y − rows₀[v] + rows₁[v] − …` is
/// above `least` in size, and none of whose entries is above |y|; and a bit for each such apex. One
/// with a NaN never counts, nor one that `sides` rules out.
#[inline]
pub(super) fn next_block(
    rows: &[&[f64]],
    sides: Option<&Sides>,
    from: usize,
    y: f64,
    least: f64,
) -> Option<(usize, u32)> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: SIMD. The processor has just been found to support AVX2.
        return unsafe { with_avx2(rows, sides, from, y, least) };
    }
    portably(rows, sides, from, y, least)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(rows: &[&[f64]], sides: Option<&Sides>, from: usize, y: f64, least: f64) -> Option<(usize, u32)> {
    portably(rows, sides, from, y, least)
}

#[inline(always)]
fn portably(rows: &[&[f64]], sides: Option<&Sides>, from: usize, y: f64, least: f64) -> Option<(usize, u32)> {
    let greater = |a: f64, b: f64| if a > b { a } else { b };
    let passes = |activity: f64, greatest: f64| (activity.abs() > least) & (greatest <= y.abs());
    let blocks = from..rows[0].len() / LANES;
    match (rows, sides) {
        (&[even, odd], Some(sides)) => search(blocks, |block| {
            let (even, odd, a, b) =
                (part(even, block), part(odd, block), part(sides.rows[0], block), part(sides.rows[1], block));
            move |lane| {
                let activity = y - even[lane] + odd[lane];
                passes(activity, greater(even[lane].abs(), odd[lane].abs()))
                    & sides.may_be_light(a[lane], b[lane], activity)
            }
        }),
        (&[even, odd], None) => search(blocks, |block| {
            let (even, odd) = (part(even, block), part(odd, block));
            move |lane| passes(y - even[lane] + odd[lane], greater(even[lane].abs(), odd[lane].abs()))
        }),
        _ => search(
            blocks,
            #[inline(always)]
            |block| {
                let (mut activities, mut greatest, mut sign) = ([y; LANES], [0.0; LANES], -1.0);
                for row in rows {
                    for (lane, value) in part(row, block).iter().enumerate() {
                        activities[lane] += sign * value;
                        greatest[lane] = greater(greatest[lane], value.abs());
                    }
                    sign = -sign;
                }
                move |lane| passes(activities[lane], greatest[lane])
            },
        ),
    }
}

#[inline(always)]
fn part<T>(row: &[T], block: usize) -> &[T; LANES] {
    &row.as_chunks().0[block]
}

/// `test_of` gives each block's test of a lane. The loop over the lanes is one that vectorises.
#[inline(always)]
fn search<F: Fn(usize) -> bool>(blocks: std::ops::Range<usize>, test_of: impl Fn(usize) -> F) -> Option<(usize, u32)> {
    for block in blocks {
        let (test, mut hits) = (test_of(block), 0_u64);
        for lane in 0..LANES {
            hits |= u64::from(test(lane)) << lane;
        }
        if hits != 0 {
            return Some((block, hits as u32));
        }
    }
    None
}
