//! Dual solutions in floats.

use crate::program::{Program, Row};

/// A value for each row of a program; those not listed are zero.
pub(crate) type Duals = Vec<(Row, f64)>;

/// y · r.
pub(super) fn dual_objective(program: &Program, duals: &Duals) -> f64 {
    let sides = duals.iter().filter(|(row, _)| matches!(row, Row::Side(_)));
    sides.filter_map(|(row, value)| Some(value * program.right_side.get(*row)?.to_f64())).sum()
}
