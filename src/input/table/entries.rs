//! When the entries of a matrix agree, count as zero, or are no distances.

use rayon::prelude::*;

use crate::input::similarity::Similarity;
use crate::words::Float;

/// How far two halves may differ, as a share of the greater, and still count as equal.
pub(in crate::input) const ROUNDING: f64 = 1e-3;

/// A difference that floating-point arithmetic alone explains.
pub(in crate::input) const FLOAT_NOISE: f64 = 1e-9;

/// How far from zero a diagonal entry may be, as a share of a typical distance.
const DIAGONAL_NOISE: f64 = 1e-6;

pub(in crate::input) const CHOOSE_HALF: &str = "choose with --symmetrize lower, upper, min, max or mean";

/// The row and index of the first value that passes `test(row, index, value)`.
pub(in crate::input) fn find(
    rows: &[&[f64]],
    test: impl Fn(usize, usize, f64) -> bool + Sync,
) -> Option<(usize, usize)> {
    let in_row = |(i, row): (usize, &&[f64])| {
        // Asking first whether there is one needs no branch for each value.
        let any = row.iter().enumerate().fold(false, |any, (j, &value)| any | test(i, j, value));
        if !any {
            return None;
        }
        row.iter().enumerate().position(|(j, &value)| test(i, j, value)).map(|j| (i, j))
    };
    rows.par_iter().enumerate().with_min_len(128).find_map_first(in_row)
}

/// How much two entries differ, as a share of the greater. NaN differs from nothing.
#[inline]
pub(in crate::input) fn gap(a: f64, b: f64) -> f64 {
    if a == b || a.is_nan() || b.is_nan() { 0.0 } else { ((a - b).abs() / a.abs().max(b.abs())).min(2.0) }
}

/// What passes for zero among these distances.
pub(in crate::input) fn noise(rows: &[&[f64]]) -> f64 {
    let spread = rows.iter().step_by(rows.len().div_ceil(8).max(1));
    let sample = spread.flat_map(|row| row.iter().step_by(row.len().div_ceil(64).max(1)));
    let mut sizes: Vec<f64> = sample.map(|x| x.abs()).filter(|x| x.is_normal()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get(sizes.len() * 2 / 3).map_or(0.0, |typical| typical * DIAGONAL_NOISE)
}

/// The first entry below the diagonal that differs from its mirror image by more than `tolerance`.
pub(in crate::input) fn first_asymmetry(rows: &[&[f64]], tolerance: f64) -> Option<(usize, usize)> {
    let noise = noise(rows);
    let differ = |a: f64, b: f64| gap(a, b) > tolerance && a.abs().max(b.abs()) > noise;
    let in_row = |i: usize| (0..i).find(|&j| differ(rows[i][j], rows[j][i])).map(|j| (i, j));
    (0..rows.len()).into_par_iter().with_min_len(64).find_map_first(in_row)
}

pub(in crate::input) fn mismatch(rows: &[&[f64]], i: usize, j: usize) -> String {
    format!("d({i}, {j}) is {} and d({j}, {i}) is {}", Float(rows[i][j]), Float(rows[j][i]))
}

pub(in crate::input) const NO_EDGE: &str = "if that means no edge, give --missing inf";

/// The remedy for entries that look like correlations.
pub(in crate::input) const CORRELATIONS: &str =
    "for correlations or strengths use --similarity, such as --similarity one-minus";

/// Why `value` cannot be the entry between points with these births, and what to do.
pub(in crate::input) fn fault(
    value: f64,
    births: Option<[(usize, f64); 2]>,
    similarity: Option<Similarity>,
) -> Option<(String, &'static str)> {
    if let Some(rule) = similarity {
        return if rule.admits(value) { None } else { Some(rule.fault(value)) };
    }
    let Some(births) = births else {
        if value < 0.0 {
            return Some((format!("the distance {} is negative", Float(value)), CORRELATIONS));
        }
        return None;
    };
    let (point, birth) = births.into_iter().find(|&(_, birth)| value < birth)?;
    let cause = format!(
        "the distance {} is below {}, the birth of point {point} under --diagonal birth",
        Float(value),
        Float(birth)
    );
    Some((cause, "give no edge a lower value than its ends"))
}

pub(in crate::input) fn nonzero_diagonal(point: usize, value: f64) -> (String, &'static str) {
    let remedy = "--diagonal birth makes it the point's birth, and --diagonal ignore drops it; \
                  read correlations with --similarity, and coordinates with --format point-cloud";
    (format!("the diagonal entry d({point}, {point}) is {}, not 0", Float(value)), remedy)
}
