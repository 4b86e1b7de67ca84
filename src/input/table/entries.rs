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

/// The rows that are compared with their columns at a time.
const BAND: usize = 16;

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
    first_unlike_its_mirror(rows, |a, b| gap(a, b) > tolerance && a.abs().max(b.abs()) > noise)
}

/// Whether the two halves of a square have the very same entries.
pub(in crate::input) fn is_symmetric(rows: &[&[f64]]) -> bool {
    first_unlike_its_mirror(rows, |_, _| true).is_none()
}

/// The first entry below the diagonal that is not equal to its mirror image, and passes `differ` with it.
fn first_unlike_its_mirror(rows: &[&[f64]], differ: impl Fn(f64, f64) -> bool + Sync) -> Option<(usize, usize)> {
    // A band of rows is compared at once, so that each cache line of the other half is read only once.
    let in_band = |start: usize| {
        let (band, mut first) = (&rows[start..rows.len().min(start + BAND)], None::<(usize, usize)>);
        for (j, mirror) in rows[..start + band.len()].iter().enumerate() {
            let pairs = || band.iter().map(|row| row[j]).zip(&mirror[start..]);
            if pairs().fold(true, |all, (a, &b)| all & (a == b)) {
                continue;
            }
            let above_first = (start..first.map_or(rows.len(), |(i, _)| i)).zip(pairs());
            let mut unlike = above_first.filter(|&(i, (a, &b))| j < i && a != b && differ(a, b));
            first = unlike.next().map(|(i, _)| (i, j)).or(first);
        }
        first
    };
    (0..rows.len()).into_par_iter().step_by(BAND).with_min_len(4).find_map_first(in_band)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_asymmetry_is_the_first_by_rows() {
        let mut rng = fastrand::Rng::with_seed(7);
        for count in (1..70).chain([200]) {
            let mut square = vec![vec![1.0; count]; count];
            for _ in 0..rng.usize(..8) {
                square[rng.usize(..count)][rng.usize(..count)] = [2.0, 1.0 + 1e-12, f64::NAN][rng.usize(..3)];
            }
            let rows: Vec<&[f64]> = square.iter().map(Vec::as_slice).collect();
            let below = || (0..count).flat_map(|i| (0..i).map(move |j| (i, j)));
            let expected = below().find(|&(i, j)| (rows[i][j] - rows[j][i]).abs() > 0.5);
            assert_eq!(first_asymmetry(&rows, ROUNDING), expected);
            assert_eq!(is_symmetric(&rows), below().all(|(i, j)| rows[i][j] == rows[j][i]));
        }
    }
}
