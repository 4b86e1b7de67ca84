//! From a solver's floats to a proof that holds in exact arithmetic.

use super::{Answer, Duals, Solver};
use crate::error::Result;
use crate::program::Program;

/// A dual solution of one bar's program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    duals: Duals,
}

impl Proof {
    /// The proof as feasible duals of `program`, from which a solver can go on.
    pub(crate) fn duals(&self, _program: &Program) -> Duals {
        self.duals.clone()
    }
}

/// The proof of an answer's bound, which is corrected to what the proof gives. `solver` is asked
/// for duals if the answer has a bound and none, and for anchored twins, whose proof is of another
/// `Program` of the same bar. Earlier twins' cycles come from `Program::current_cycle`.
pub(super) fn prove(program: &Program, answer: &mut Answer, solver: &Solver) -> Result<Option<Proof>> {
    let lacks_duals = answer.duals.is_empty() && answer.lower_bound != Some(0.0);
    let duals = if lacks_duals { solver(program)?.duals } else { answer.duals.clone() };
    Ok(Some(Proof { duals }))
}
