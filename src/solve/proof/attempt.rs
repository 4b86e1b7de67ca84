//! A whole dual, and the bound that it gives.

use num_rational::BigRational;

use super::fixed_point::IntegerDuals;
use crate::complex::Simplex;
use crate::exact::Rational;
use crate::program::{Program, Row};
use crate::solve::results::PROOF_GAP;

/// The share of a bound that its proof may lose. Solvers stop at 0.9 of [`PROOF_GAP`].
pub(super) const LOSS: f64 = PROOF_GAP / 20.0;

/// Whole duals that are feasible once divided by `scale`, and a bound that follows from them.
pub(super) struct Attempt {
    pub whole: IntegerDuals,
    pub scale: f64,
    pub bound: BigRational,
}

impl Attempt {
    pub(super) fn new(program: &Program, whole: IntegerDuals, scale: f64) -> Self {
        let exactly = |value: f64| BigRational::from_float(value).unwrap_or_default();
        let (fixed, sum) = match program.fixed_column() {
            Some(death) => (program.weights.of(death), coboundary(program, &whole, death)),
            None => (0.0, program.right_side.pair(whole.terms())),
        };
        Self { bound: exactly(fixed) + sum.negated_if(sum.is_negative()).to_big() / exactly(scale), whole, scale }
    }
}

/// δy on one column.
pub(super) fn coboundary(program: &Program, whole: &IntegerDuals, column: Simplex) -> Rational {
    let facets = program.complex.facets(column);
    let terms = facets.filter_map(|(facet, negative)| Some(whole.get(Row::Facet(facet))?.negated_if(negative)));
    terms.fold(Rational::ZERO, |sum, term| &sum + &term)
}
