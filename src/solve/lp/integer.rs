//! Integer optima, proved over all columns from an optimal dual of the relaxation.
//!
//! With a feasible dual of value L, a solution costs at least L plus the reduced cost
//! `w − |score|` of any column that it uses with a whole coefficient. So branch and bound on the
//! columns of reduced cost up to g finds every solution of cost up to L + g.

use std::ops::ControlFlow;

use super::highs::Restricted;
use super::scores::Scores;
use crate::complex::{Simplex, Weight};
use crate::error::Result;
use crate::exact::is_integer_combination;
use crate::solve::duals::dual_objective;
use crate::solve::search::Search;
use crate::solve::{Answer, PROOF_GAP, Status, whole_bound};

/// Branch and bound is not tried on more columns than this.
const MOST_COLUMNS: usize = 2_000_000;

/// Widens g until the best integer solution is proved, or all columns are in and there is none.
pub(in crate::solve) fn solve(search: &mut Search) -> Result<Answer> {
    let program = search.program;
    let whole_costs = program.weights.kind == Weight::Uniform;
    let rounded_up = |bound: f64| if whole_costs { whole_bound(bound) } else { bound };
    let base = dual_objective(program, &search.duals);
    let (mut bound, mut reach) = (rounded_up(search.bound), search.unit() / 16.0);
    loop {
        let known = search.admitted.as_ref();
        let ceiling = known.map_or(f64::INFINITY, |solution| solution.cost);
        if bound >= ceiling * (1.0 - 0.9 * PROOF_GAP) || search.deadline.has_passed() {
            break;
        }
        let Some((mut columns, next)) = columns_within(search, reach.min(ceiling - base)) else { break };
        columns.extend(known.into_iter().chain([&search.best]).flat_map(|solution| solution.chain.keys()));
        columns.sort_unstable();
        columns.dedup();
        // Branch and bound may never end on unbounded integers that have no solution.
        let in_time = columns.iter().take_while(|_| !search.deadline.has_passed());
        let solvable =
            known.is_some() || is_integer_combination(in_time.map(|&c| program.column(c)), &program.right_side);
        let mut inside = if search.deadline.has_passed() { 0.0 } else { f64::INFINITY };
        if solvable {
            let mut restricted = Restricted::new(program, search.unit())?;
            restricted.add(columns)?;
            let branched = restricted.branch_and_bound(known.map(|solution| &solution.chain), search.deadline)?;
            branched.values.iter().for_each(|values| search.offer_values(values));
            inside = branched.bound;
        }
        bound = bound.max(rounded_up(inside.min(base + next)));
        if next == f64::INFINITY || reach >= ceiling - base {
            break;
        }
        reach = next.max(3.0 * reach);
    }
    let infeasible = bound == f64::INFINITY && search.admitted.is_none();
    Ok(Answer {
        chain: search.admitted.as_ref().unwrap_or(&search.best).chain.clone(),
        lower_bound: Some(if bound.is_finite() { bound } else { search.bound }),
        duals: std::mem::take(&mut search.duals),
        otherwise: if infeasible { Status::Infeasible } else { Status::TimeLimit },
    })
}

/// The columns of reduced cost up to `reach`, and the least reduced cost of any other. `None` if
/// they are too many, or time runs out.
fn columns_within(search: &Search, reach: f64) -> Option<(Vec<Simplex>, f64)> {
    let program = search.program;
    let scores = Scores::new(program, &search.duals);
    let (mut columns, mut next, mut seen) = (Vec::new(), f64::INFINITY, 0_usize);
    let gave_up = program.complex.each(program.dim, program.range.end().rank(), |column| {
        if program.offers(column) {
            match program.weights.of(column) - scores.of(column).abs() {
                reduced if reduced <= reach => columns.push(column),
                reduced => next = next.min(reduced),
            }
        }
        seen += 1;
        let give_up = columns.len() > MOST_COLUMNS || (seen.is_multiple_of(1 << 16) && search.deadline.has_passed());
        if give_up { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    gave_up.is_none().then_some((columns, next))
}
