//! From the primal iterate of a first-order method to an exact vertex.

use crate::effort::Work;
use crate::error::Result;
use crate::solve::lp::highs::RestrictedProgram;
use crate::solve::results::Values;
use crate::solve::state::SolveState;

/// The work of a crossover, for each column.
pub(super) const CROSSOVER_WORK: Work = 30_000;

/// Solves the program exactly on the support of `values`, with their signs. If that has no solution,
/// the incumbent joins it.
pub(super) fn cross_over(state: &mut SolveState, values: &Values) -> Result<Work> {
    let mut work = 0;
    for with_incumbent in [false, true] {
        let mut restricted = RestrictedProgram::new(state.program, state.typical_weight())?;
        let mut columns: Vec<_> = values.iter().map(|&(simplex, x)| (simplex, x < 0.0)).collect();
        if with_incumbent {
            columns.extend(state.incumbent.chain.iter().map(|(simplex, x)| (*simplex, x.is_negative())));
        }
        work += CROSSOVER_WORK * restricted.add_signed(columns)? as Work;
        if let Some(vertex) = restricted.solve_once(state.deadline)? {
            state.offer_values(&vertex.values);
            break;
        }
    }
    Ok(work)
}
