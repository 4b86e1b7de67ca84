//! Integer optima, by HiGHS's branch and bound on the columns that reduced-cost fixing leaves.
//!
//! Under a feasible dual of value L, a column's reduced cost is its weight less the size of its dual activity. A solution
//! that uses the column with a whole coefficient costs at least L plus that. So branch and bound on the columns of reduced
//! cost up to g finds every solution of cost up to L + g, and g grows until the best one is among those.
//!
//! In a shortest basis, the own row may take any multiple k of its least value. Each k is a program of its own, whose dual
//! has the value k L. So they are taken in order, until that is no less than the best cost.

use std::ops::ControlFlow;

use crate::effort::Work;
use crate::error::Result;
use crate::exact::{Rational, is_integer_combination};
use crate::program::{Basis, Coefficients, Program};
use crate::solve::duals::dual_objective;
use crate::solve::lp::activities::Activities;
use crate::solve::lp::aggregation::{Aggregate, aggregate};
use crate::solve::lp::highs::SignedColumn;
use crate::solve::lp::integer::IntegerProgram;
use crate::solve::lp::rounding::make_exact;
use crate::solve::method::{Method, Progress, Run};

use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

/// Branch and bound is not tried on more signed columns than this.
const MAX_COLUMNS: usize = 4_000_000;

/// The work of looking at a column's reduced cost; and for each signed column, that of listing and aggregating it, of
/// HiGHS's root node and of each later node.
const WORK_PER_LOOK: Work = 30;
const WORK_TO_AGGREGATE: Work = 3_000;
const WORK_AT_ROOT: Work = 100_000;
const WORK_PER_NODE: Work = 2_000;

/// HiGHS keeps a record of each value that each column could take below the cutoff. So it is not told of a cycle that is more
/// than this many typical weights above the bound, where those records would take most of its time.
const FAR_CUTOFF: f64 = 32.0;

pub(crate) struct BranchAndBound;

impl Method for BranchAndBound {
    fn name(&self) -> &'static str {
        "branch-and-bound"
    }

    /// A shortest basis always has whole coefficients.
    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.coefficients != Coefficients::Rational
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, mut budget: Work) -> Result<Progress> {
    let program = state.program;
    let (step, mut bound) = (state.least_multiple, f64::INFINITY);
    for multiple in (1..).map(|steps| steps * step) {
        bound = bound.min(bound_at(state, &program.scaled(&(multiple as i64).into()), multiple as f64, &mut budget)?);
        if state.traits.basis != Basis::Shortest {
            break;
        }
        let later = (multiple + step) as f64 * state.lower_bound;
        if later >= state.admissible_cost() || later == 0.0 || budget == 0 || state.deadline.has_passed() {
            bound = bound.min(later);
            break;
        }
    }
    if bound.is_finite() {
        state.raise_integer_bound(bound);
    } else if state.admissible.is_none() {
        state.declare_infeasible();
    }
    Ok(Progress::Finished)
}

/// Aggregation pays in a sparse graph, and holds only where a column may be taken any number of times.
fn aggregates(traits: &ProgramTraits) -> bool {
    traits.is_on_graph() && !traits.is_clique_complex && traits.coefficients != Coefficients::Unit
}

/// A lower bound on the whole solutions of `program`, whose right side is this `multiple` of the state's. Widens g until
/// the bound reaches the best cost, or all columns are in. Takes the work from `budget`, and leaves none if it runs out.
fn bound_at(state: &mut SolveState, program: &Program, multiple: f64, budget: &mut Work) -> Result<f64> {
    let base = dual_objective(program, state.duals());
    // No solution lies within the gap that earlier methods have closed, so g starts beyond that.
    let mut max_reduced_cost = (state.typical_weight() / 16.0).max(2.0 * (state.best_bound() - base));
    let mut bound = multiple * state.lower_bound;
    loop {
        let ceiling = state.admissible_cost();
        if state.rounded_up(bound) >= ceiling * (1.0 - TARGET_GAP) || state.deadline.has_passed() {
            return Ok(bound);
        }
        let Some((mut columns, next)) = columns_within(state, max_reduced_cost.min(ceiling - base), budget) else {
            *budget = 0;
            return Ok(bound);
        };
        let known = state.admissible.as_ref().map(|known| &known.chain).filter(|known| program.is_solved_by(known));
        let terms = known.into_iter().chain([&state.incumbent.chain]).flatten();
        columns.extend(terms.map(|(column, value)| (*column, value.is_negative())));
        columns.sort_unstable();
        columns.dedup();
        // Branch and bound may never end on unbounded integers that have no solution.
        let in_time = columns.iter().take_while(|_| !state.deadline.has_passed());
        let is_solvable = known.is_some()
            || is_integer_combination(in_time.map(|&(column, _)| program.column(column)), &program.right_side);
        let mut restricted_bound = if state.deadline.has_passed() { 0.0 } else { f64::INFINITY };
        if is_solvable {
            let mut columns: Vec<Aggregate> =
                columns.into_iter().map(|column| Aggregate::of(program, column)).collect();
            if aggregates(&state.traits) {
                columns = aggregate(columns);
            }
            let count = columns.len().max(1) as Work;
            let Some(left) = budget.checked_sub(WORK_AT_ROOT * count) else {
                *budget = 0;
                return Ok(bound);
            };
            *budget = left;
            let is_far = state.traits.is_on_graph() && ceiling - base > FAR_CUTOFF * state.typical_weight();
            let start = if is_far || aggregates(&state.traits) { None } else { known };
            let restricted =
                IntegerProgram { program, columns: &columns, unit: state.typical_weight(), ceiling, start };
            let branched = restricted.solve(!is_far, 1 + left / (WORK_PER_NODE * count), state.deadline)?;
            *budget = budget.saturating_sub(branched.nodes * WORK_PER_NODE * count);
            if let Some(solution) = branched.values.and_then(|values| make_exact(program, &values)) {
                state.offer(solution.scaled(&Rational::from(multiple as i64).recip()));
            }
            restricted_bound = branched.bound;
        }
        bound = bound.max(restricted_bound.min(base + next));
        if next == f64::INFINITY || max_reduced_cost >= ceiling - base {
            return Ok(bound);
        }
        max_reduced_cost = next.max(3.0 * max_reduced_cost);
    }
}

/// The signed columns of reduced cost up to `max_reduced_cost`, and the least reduced cost of any other. `None` if they
/// are more than the budget pays for, or time runs out.
fn columns_within(state: &SolveState, max_reduced_cost: f64, budget: &mut Work) -> Option<(Vec<SignedColumn>, f64)> {
    let program = state.program;
    let activities = Activities::new(program, state.duals());
    let per_column = if aggregates(&state.traits) { WORK_TO_AGGREGATE } else { WORK_AT_ROOT };
    let (mut columns, mut next, mut seen) = (Vec::new(), f64::INFINITY, 0);
    let gave_up = program.complex.each(program.dim, program.last_rank(), |column| {
        if program.offers(column) {
            let (weight, activity) = (program.weights.of(column), activities.of(column));
            for (negative, reduced_cost) in [(false, weight - activity), (true, weight + activity)] {
                if reduced_cost <= max_reduced_cost {
                    columns.push((column, negative));
                } else {
                    next = next.min(reduced_cost);
                }
            }
        }
        seen += 1;
        let is_too_much =
            columns.len() > MAX_COLUMNS || WORK_PER_LOOK * seen + per_column * columns.len() as Work > *budget;
        let is_late = seen % (1 << 16) == 0 && state.deadline.has_passed();
        if is_too_much || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    *budget = budget.saturating_sub(WORK_PER_LOOK * seen + WORK_TO_AGGREGATE * columns.len() as Work);
    if gave_up.is_some() { None } else { Some((columns, next)) }
}
