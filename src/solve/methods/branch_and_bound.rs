//! Integer optima, by HiGHS's branch and bound on the columns that reduced-cost fixing leaves.
//!
//! Under a feasible dual of value L, a column's reduced cost is its weight less the size of its dual activity. A solution
//! that uses the column with a whole coefficient costs at least L plus that. So branch and bound on the columns of reduced
//! cost up to g finds every solution of cost up to L + g, and g grows until the best one is among those.

use std::ops::ControlFlow;

use crate::complex::{Simplex, Weight};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::is_integer_combination;
use crate::program::Coefficients;
use crate::solve::duals::dual_objective;
use crate::solve::lp::activities::Activities;
use crate::solve::lp::highs::RestrictedProgram;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::whole_bound;
use crate::solve::state::{IntegerBound, SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

/// Branch and bound is not tried on more columns than this.
const MAX_COLUMNS: usize = 2_000_000;

pub(crate) struct BranchAndBound;

impl Method for BranchAndBound {
    fn name(&self) -> &'static str {
        "branch-and-bound"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.coefficients != Coefficients::Rational
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

/// Widens g until the best integer solution is proved, or all columns are in and there is none.
fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let whole_costs = program.weights.kind == Weight::Uniform;
    let rounded_up = |bound: f64| if whole_costs { whole_bound(bound) } else { bound };
    let base = dual_objective(program, state.duals());
    let (mut bound, mut max_reduced_cost) = (rounded_up(state.lower_bound), state.typical_weight() / 16.0);
    loop {
        let known = state.admissible.as_ref();
        let ceiling = known.map_or(f64::INFINITY, |solution| solution.cost);
        if bound >= ceiling * (1.0 - TARGET_GAP) || state.deadline.has_passed() {
            break;
        }
        let Some((mut columns, next)) = columns_within(state, max_reduced_cost.min(ceiling - base)) else { break };
        columns.extend(known.into_iter().chain([&state.incumbent]).flat_map(|solution| solution.chain.keys()));
        columns.sort_unstable();
        columns.dedup();
        // Branch and bound may never end on unbounded integers that have no solution.
        let in_time = columns.iter().take_while(|_| !state.deadline.has_passed());
        let solvable =
            known.is_some() || is_integer_combination(in_time.map(|&c| program.column(c)), &program.right_side);
        let mut restricted_bound = if state.deadline.has_passed() { 0.0 } else { f64::INFINITY };
        if solvable {
            let mut restricted = RestrictedProgram::new(program, state.typical_weight())?;
            restricted.add(columns)?;
            let branched = restricted.branch_and_bound(known.map(|solution| &solution.chain), state.deadline)?;
            if let Some(values) = &branched.values {
                state.offer_values(values);
            }
            restricted_bound = branched.bound;
        }
        bound = bound.max(rounded_up(restricted_bound.min(base + next)));
        if next == f64::INFINITY || max_reduced_cost >= ceiling - base {
            break;
        }
        max_reduced_cost = next.max(3.0 * max_reduced_cost);
    }
    state.integer_bound = Some(IntegerBound {
        value: if bound.is_finite() { bound } else { state.lower_bound },
        is_infeasible: bound == f64::INFINITY && state.admissible.is_none(),
    });
    Ok(Progress::Finished)
}

/// The columns of reduced cost up to `max_reduced_cost`, and the least reduced cost of any other. `None` if
/// they are too many, or time runs out.
fn columns_within(state: &SolveState, max_reduced_cost: f64) -> Option<(Vec<Simplex>, f64)> {
    let program = state.program;
    let activities = Activities::new(program, state.duals());
    let (mut columns, mut next, mut seen) = (Vec::new(), f64::INFINITY, 0_usize);
    let gave_up = program.complex.each(program.dim, program.last_rank(), |column| {
        if program.offers(column) {
            match program.weights.of(column) - activities.of(column).abs() {
                reduced if reduced <= max_reduced_cost => columns.push(column),
                reduced => next = next.min(reduced),
            }
        }
        seen += 1;
        let give_up = columns.len() > MAX_COLUMNS || (seen.is_multiple_of(1 << 16) && state.deadline.has_passed());
        if give_up { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    if gave_up.is_some() { None } else { Some((columns, next)) }
}
