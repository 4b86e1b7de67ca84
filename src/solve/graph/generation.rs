//! Cycle generation: a [`Pool`] of cycles is solved, its duals λ give each edge the credit Σ λ_i φ_i, and the
//! cycles that are then negative join it.

use super::negative::STRETCH;
use super::pricer::Pricer;
use crate::complex::Chain;
use crate::solve::duals::{Duals, dual_objective};
use crate::solve::effort::Work;
use crate::solve::lp::pool::Pool;
use crate::solve::lp::whole::LISTING;
use crate::solve::search::Search;

/// The budget: enough for some rounds on any graph, and about as much as HiGHS takes for a whole program.
const LEAST_BUDGET: Work = 5_000_000;
const PER_EDGE: Work = 20 * LISTING;
/// With several rows, cycles are first sought under this share of λ. The search is then shorter, and finds the worst.
const FIRST_SHARE: f64 = 0.25;
const SEVERAL: usize = 5;

/// Takes rounds until no cycle is negative. `None` if that is too much work.
fn generate(search: &mut Search, pricer: &mut Pricer, pool: &mut Pool, wants_duals: bool) -> Option<()> {
    let program = search.program;
    let mut budget = LEAST_BUDGET + PER_EDGE * program.complex.edges_up_to(program.range.end().rank()) as Work;
    let mut is_sure = false;
    pool.solve(&mut budget)?;
    while !search.deadline.has_passed() {
        let share = if is_sure || pool.rows.len() < SEVERAL { 1.0 } else { FIRST_SHARE };
        let duals: Duals = pool.duals().map(|(at, dual)| (pool.rows[at], share * dual)).collect();
        let (cycles, work) = pricer.search(&duals);
        if cycles.is_empty() {
            let bound = dual_objective(program, &duals) / STRETCH;
            search.raise(bound, &if wants_duals { pricer.with_potentials(duals) } else { Duals::new() }, STRETCH);
            if share == 1.0 {
                return Some(());
            }
            is_sure = true;
            continue;
        }
        let steps: usize = cycles.iter().map(Vec::len).sum();
        budget = budget.checked_sub(work + 50 * steps as Work)?;
        for cycle in cycles {
            pool.add(
                cycle.iter().map(|&(from, arc)| (arc.edge(from), if from < arc.to { 1.0 } else { -1.0 })).collect(),
                true,
            );
        }
        pool.solve(&mut budget)?.then_some(())?;
    }
    None
}

/// Starts from the best solution, and from a `rival` cycle that is none.
pub(super) fn solve(search: &mut Search, pricer: &mut Pricer, rival: Option<Chain>, wants_duals: bool) {
    let mut pool = Pool::new(search.program, &search.best.chain);
    rival.iter().for_each(|cycle| pool.add(cycle.iter().map(|(edge, x)| (*edge, x.to_f64())).collect(), true));
    generate(search, pricer, &mut pool, wants_duals);
    pool.solution().iter().for_each(|values| search.offer_values(values));
}
