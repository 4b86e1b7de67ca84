//! The edge loss of a loop, by column generation in which each column is a whole cycle.
//!
//! This is Dantzig and Wolfe's decomposition (1960). The restricted master combines a few cycles so as to meet the side
//! rows. Its duals λ give each edge the credit Σ λ_i φ_i, and the cycles that are then negative join it. When there is
//! none, λ and the search's potentials are an optimal dual.

use crate::effort::Work;
use crate::error::Result;
use crate::graph::negative_cycles::WEIGHT_SLACK;
use crate::graph::weighted::Step;
use crate::solve::duals::{Duals, dual_objective};
use crate::solve::lp::dense_simplex::Outcome;
use crate::solve::lp::restricted_master::RestrictedMaster;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::skeleton::{CyclePricer, edge_of};
use crate::solve::state::{RelaxedCycle, SolveState};
use crate::solve::traits::ProgramTraits;

/// While the master's value is far above the bound, cycles are sought under the share of λ that is worth this multiple of the
/// bound. The search then reaches less far, and finds the worst cycles. If it finds none, the bound rises by this factor.
const BOUND_GROWTH: f64 = 1.5;

/// A greater share is taken whole.
const MAX_SHARE: f64 = 0.9;

/// The work of adding one edge of a cycle to the master.
const WORK_PER_STEP: Work = 50;

pub(crate) struct CycleGeneration;

impl Method for CycleGeneration {
    fn name(&self) -> &'static str {
        "cycle-generation"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, budget: Work) -> Result<Progress> {
    let program = state.program;
    let fresh = RelaxedCycle {
        cycle: None,
        pricer: CyclePricer::new(program, state.skeleton(), &state.environment.indexes.z_order),
    };
    let RelaxedCycle { cycle, mut pricer } = state.relaxed_cycle.take().unwrap_or(fresh);
    let mut master = RestrictedMaster::new(program, &state.incumbent.chain);
    if let Some(cycle) = cycle {
        master.add_cycle(cycle.iter().map(|(edge, x)| (*edge, x.to_f64())).collect());
    }
    let mut left = budget;
    generate(state, &mut pricer, &mut master, &mut left);
    state.work += budget - left;
    if !state.is_proved() {
        offer_solution(state, &master);
    }
    Ok(Progress::Finished)
}

fn offer_solution(state: &mut SolveState, master: &RestrictedMaster) {
    if let Some(values) = master.solution() {
        state.offer_values(&values);
    }
}

/// Takes rounds until no cycle is negative, or the budget or the time is spent.
fn generate(state: &mut SolveState, pricer: &mut CyclePricer, master: &mut RestrictedMaster, budget: &mut Work) {
    if master.solve(budget) == Outcome::GaveUp {
        return;
    }
    while !state.deadline.has_passed() {
        let mut duals: Duals = master.duals().map(|(at, dual)| (master.rows[at], dual)).collect();
        let share = BOUND_GROWTH * state.lower_bound / dual_objective(state.program, &duals);
        let is_damped = share > 0.0 && share < MAX_SHARE;
        if is_damped {
            duals.iter_mut().for_each(|(_, dual)| *dual *= share);
        }
        let (cycles, work) = pricer.negative_cycles(&duals);
        if cycles.is_empty() {
            let bound = dual_objective(state.program, &duals) / WEIGHT_SLACK;
            if !is_damped {
                offer_solution(state, master);
            }
            let duals = if state.environment.needs_certificate || !is_damped && state.needs_duals(bound) {
                pricer.with_potentials(duals)
            } else {
                Duals::new()
            };
            state.raise_bound(bound, &duals, WEIGHT_SLACK);
            if !is_damped {
                return;
            }

            continue;
        }
        let steps: usize = cycles.iter().map(Vec::len).sum();
        let Some(left) = budget.checked_sub(work + WORK_PER_STEP * steps as Work) else { return };
        *budget = left;
        let term = |step: Step| (edge_of(step), if step.0 < step.1.to { 1.0 } else { -1.0 });
        for cycle in cycles {
            master.add_cycle(cycle.into_iter().map(term).collect());
        }
        if master.solve(budget) != Outcome::Improved {
            return;
        }
    }
}
