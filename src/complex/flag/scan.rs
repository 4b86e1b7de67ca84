//! The inner loop of the cofacet search: which columns of some rows of ranks have their greatest
//! entry in a given range?

use crate::complex::simplex::Rank;

/// Columns examined at a time. Rows are padded to a multiple of this.
pub(super) const BLOCK: usize = 32;

/// The first block at or after `block` with a column whose greatest entry lies in `low..=high`,
/// and a bit for each such column. There is at least one row, and all are equally long.
#[inline]
pub(super) fn next_block(rows: &[&[Rank]], block: usize, low: Rank, high: Rank) -> Option<(usize, u32)> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: SIMD. The processor has just been found to support AVX2.
        return unsafe { avx2(rows, block, low, high) };
    }
    scalar(rows, block, low, high)
}

fn scalar(rows: &[&[Rank]], first: usize, low: Rank, high: Rank) -> Option<(usize, u32)> {
    (first..rows[0].len() / BLOCK).find_map(|block| {
        let mut greatest = [0; BLOCK];
        for row in rows {
            for (kept, &rank) in greatest.iter_mut().zip(&row.as_chunks::<BLOCK>().0[block]) {
                *kept = rank.max(*kept);
            }
        }
        let hits = greatest.iter().rev().fold(0, |hits, rank| hits << 1 | u32::from((low..=high).contains(rank)));
        (hits != 0).then_some((block, hits))
    })
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn avx2(rows: &[&[Rank]], first: usize, low: Rank, high: Rank) -> Option<(usize, u32)> {
    use std::arch::x86_64::*;

    let (low, high) = (_mm256_set1_epi32(low as i32), _mm256_set1_epi32(high as i32));
    let load = |row: &[Rank], block: usize| -> [__m256i; 4] { bytemuck::cast(row.as_chunks::<BLOCK>().0[block]) };
    for block in first..rows[0].len() / BLOCK {
        let mut greatest = load(rows[0], block);
        for row in &rows[1..] {
            for (kept, lanes) in greatest.iter_mut().zip(load(row, block)) {
                *kept = _mm256_max_epu32(*kept, lanes);
            }
        }
        let mut hits = 0;
        for (i, lanes) in greatest.into_iter().enumerate() {
            let clamped = _mm256_min_epu32(_mm256_max_epu32(lanes, low), high);
            let inside = _mm256_castsi256_ps(_mm256_cmpeq_epi32(clamped, lanes));
            hits |= (_mm256_movemask_ps(inside) as u32) << (8 * i);
        }
        if hits != 0 {
            return Some((block, hits));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_path_agrees_with_the_scalar_one() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let mut entry = || if rng.u8(..8) == 0 { Rank::MAX } else { rng.u32(..200) };
            let rows: Vec<Vec<Rank>> = (0..3).map(|_| (0..4 * BLOCK).map(|_| entry()).collect()).collect();
            let rows: Vec<&[Rank]> = rows[..rng.usize(1..=3)].iter().map(Vec::as_slice).collect();
            let (block, low) = (rng.usize(..5), rng.u32(..200));
            let high = low + rng.u32(..9);
            assert_eq!(next_block(&rows, block, low, high), scalar(&rows, block, low, high));
        }
    }
}
