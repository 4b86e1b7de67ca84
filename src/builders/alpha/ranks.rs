//! From simplices with values to the tables of a filtration.
//!
//! Values that differ by no more than rounding are made one. Otherwise a crystal, whose coordinates are rounded,
//! would have countless bars of length 1e-15, and its equal rings would not be twins.

use rayon::prelude::*;

use super::faces::AlphaFace;
use super::grid::SiteGrid;
use crate::complex::Table;

/// The relative error of a computed value, with room to spare.
const ROUNDING: f64 = 2e-14;
/// Moving the points by their noise moves a value by up to this many times that, times its radius.
const SWAY: f64 = 8.0;
/// However far from the origin the points are, values that differ by this share stay apart.
const APART: f64 = 1e-10;
/// A run of values, each near the one before, is cut after this many tolerances.
const LONGEST_RUN: f64 = 8.0;

/// The distinct values, in square steps of the grid.
pub(super) struct TiedValues {
    /// What each run of values becomes.
    pub values: Vec<f64>,
    /// The greatest of each.
    pub ends: Vec<f64>,
}

/// How far rounding may have moved a value.
fn noise_in(value: f64, grid: &SiteGrid) -> f64 {
    let size = value.abs() + grid.radius * grid.radius;
    ROUNDING * size + (SWAY * grid.noise * size.sqrt()).min(APART * size)
}

/// How far from a value another may be, and still be made one with it.
pub(super) fn tolerance(value: f64, grid: &SiteGrid) -> f64 {
    LONGEST_RUN * noise_in(value, grid)
}

fn key(face: &AlphaFace) -> i64 {
    let bits = face.value.to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

impl TiedValues {
    /// Sorts the faces of each dimension by value, and finds the runs among all.
    pub(super) fn of(by_dim: &mut [Vec<AlphaFace>; 4], grid: &SiteGrid) -> Self {
        by_dim.par_iter_mut().for_each(|faces| faces.par_sort_unstable_by_key(key));
        let both = |low: usize| merged(&by_dim[low], &by_dim[low + 2], |face| face.value);
        let (low, high) = rayon::join(|| both(0), || both(1));
        let all = merged(&low, &high, |&value| value);
        drop((low, high));
        let (mut runs, mut rest) =
            (Self { values: Vec::with_capacity(all.len()), ends: Vec::with_capacity(all.len()) }, &all[..]);
        while let Some(&first) = rest.first() {
            let near = noise_in(first, grid);
            let goes_on = |pair: &&[f64]| pair[1] - pair[0] <= near && pair[1] - first <= LONGEST_RUN * near;
            let (run, later) = rest.split_at(1 + rest.windows(2).take_while(goes_on).count());
            let last = run[run.len() - 1];
            runs.values.push(if first <= 0.0 && 0.0 <= last { 0.0 } else { run[run.len() / 2] });
            runs.ends.push(last);
            rest = later;
        }
        runs
    }

    /// The table of those sorted faces that are in some run.
    pub(super) fn table(&self, dim: usize, mut faces: Vec<AlphaFace>) -> Table {
        faces.truncate(faces.partition_point(|face| self.ends.last().is_some_and(|&last| face.value <= last)));
        let (mut words, mut rank) = (Vec::with_capacity(faces.len() * (dim + 2)), 0);
        let mut rest = &mut faces[..];
        while let Some(first) = rest.first() {
            rank += self.ends[rank..].iter().take_while(|&&end| end < first.value).count();
            let count = rest.iter().take_while(|face| face.value <= self.ends[rank]).count();
            let (tied, later) = rest.split_at_mut(count);
            tied.sort_unstable_by_key(|face| face.rows);
            for face in tied {
                words.push(rank as u32);
                words.extend(face.rows.into_iter().take(dim + 1));
            }
            rest = later;
        }
        Table { dim, words: words.into() }
    }
}

/// The values of two ascending lists. One that is in both, as an attached simplex's is, comes once.
fn merged<T>(a: &[T], b: &[T], value: impl Fn(&T) -> f64) -> Vec<f64> {
    let (mut all, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while let (Some(x), Some(y)) = (a.get(i).map(&value), b.get(j).map(&value)) {
        all.push(if x <= y { x } else { y });
        (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
    }
    all.extend(a[i..].iter().chain(&b[j..]).map(value));
    all
}
