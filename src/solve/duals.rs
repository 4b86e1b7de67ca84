//! Dual solutions in floats.

use crate::program::{Program, Row};

/// A value for each row of a program; those not listed are zero.
pub(crate) type Duals = Vec<(Row, f64)>;

/// y · r.
pub(super) fn dual_objective(program: &Program, duals: &[(Row, f64)]) -> f64 {
    let sides = duals.iter().filter(|(row, _)| matches!(row, Row::Side(_)));
    sides.filter_map(|(row, value)| Some(value * program.right_side.get(*row)?.to_f64())).sum()
}

/// The sum of the values of each key, by ascending key.
pub(super) fn summed<K: Copy + Ord>(mut terms: Vec<(K, f64)>) -> Vec<(K, f64)> {
    terms.sort_by_key(|(key, _)| *key);
    terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum())).collect()
}
