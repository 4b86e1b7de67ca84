//! The distinct values of an image, and the place of each pixel's among them.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::complex::{ABSENT, Rank};

/// Up to this many distinct values, as in any image of 16 bits, a table of them is quicker than a sort.
const FEW: usize = 1 << 16;

/// Pixels that are worth a task.
const TASK: usize = 1 << 18;

/// An integer in the order of the floats. Both zeros have the same.
#[inline]
fn key(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

fn value(key: i64) -> f64 {
    f64::from_bits((key ^ (key >> 63 & i64::MAX)) as u64)
}

/// The values up to `cut`, ascending, and the rank of each pixel.
pub(super) fn of(values: &[f64], cut: f64) -> (Vec<f64>, Vec<Rank>) {
    by_table(values, cut).unwrap_or_else(|| by_sorting(values, cut))
}

fn by_table(values: &[f64], cut: f64) -> Option<(Vec<f64>, Vec<Rank>)> {
    let gather = |values: &[f64]| {
        let mut keys = FxHashSet::default();
        values
            .iter()
            .filter(|&&value| value <= cut)
            .all(|&value| !keys.insert(key(value)) || keys.len() <= FEW)
            .then_some(keys)
    };
    let join = |mut keys: FxHashSet<i64>, more| {
        keys.extend(more);
        (keys.len() <= FEW).then_some(keys)
    };
    let mut keys = Vec::from_iter(values.par_chunks(TASK).map(gather).try_reduce(FxHashSet::default, join)?);
    keys.sort_unstable();
    let table: FxHashMap<i64, Rank> = keys.iter().copied().zip(0..).collect();
    let ranks = values.par_iter().with_min_len(TASK).map(|&value| table.get(&key(value)).copied().unwrap_or(ABSENT));
    Some((keys.into_iter().map(value).collect(), ranks.collect()))
}

fn by_sorting(values: &[f64], cut: f64) -> (Vec<f64>, Vec<Rank>) {
    let mut pixels: Vec<(i64, u32)> =
        values.par_iter().enumerate().map(|(at, &value)| (key(value), at as u32)).collect();
    pixels.par_sort_unstable_by_key(|&(key, _)| key);
    pixels.truncate(pixels.partition_point(|&(own, _)| own <= key(cut)));
    let mut distinct = Vec::with_capacity(pixels.len());
    for (key, _) in &mut pixels {
        distinct.extend(Some(value(*key)).filter(|value| distinct.last() != Some(value)));
        *key = distinct.len() as i64 - 1;
    }
    let ranks: Vec<AtomicU32> = values.par_iter().map(|_| AtomicU32::new(ABSENT)).collect();
    pixels.par_iter().for_each(|&(rank, at)| ranks[at as usize].store(rank as Rank, Relaxed));
    (distinct, ranks.into_iter().map(AtomicU32::into_inner).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_and_the_sort_agree() {
        let values = [2.5, -0.0, f64::INFINITY, -7.0, 0.0, 9.0, -1e-300, 2.5];
        let expected = (vec![-7.0, -1e-300, 0.0, 2.5], vec![3, 2, ABSENT, 0, 2, ABSENT, 1, 3]);
        assert_eq!((by_table(&values, 2.5), by_sorting(&values, 2.5)), (Some(expected.clone()), expected));
    }
}
