//! The rounds of the method: some first-order steps, pricing, and now and then a crossover.
//!
//! The first-order steps supply the dual, which is the hard half, and a primal with a small support. The crossover has HiGHS
//! find an exact vertex on that support. The vertex goes back in as the primal iterate, which ends the slow drift among nearly
//! equal solutions, and leaves only the dual to converge.

use std::sync::Arc;

use super::iterate::Iterate;
use super::reformulation::Reformulation;
use crate::complex::Simplex;
use crate::effort::Work;
use crate::error::Result;
use crate::program::Loss;
use crate::solve::duals::dual_objective;
use crate::solve::lp::pricing::{Priced, price};
use crate::solve::methods::crossover::{CROSSOVER_WORK, cross_over};
use crate::solve::state::SolveState;

/// Sweeps between pricings, which makes the two take about equally long.
const SWEEPS: usize = 50;

/// For an optimum of this many cells or more, Halpern PDHG is quicker than coordinate descent.
const PDHG_FROM: f64 = 150.0;

/// The steps of PDHG in its first round.
const FIRST_PDHG_STEPS: usize = 60;

/// Each round of PDHG is longer than the last by one step in so many, as a restart loses the momentum. While the working set is still spreading, or where columns have few
/// neighbours, it takes many more rounds, and long ones gain little.
const LENGTHENING: usize = 10;
const LENGTHENING_TO_SPREAD: usize = 25;

/// Coordinate descent has diverged if x costs this many times the best solution.
const DIVERGED: f64 = 30.0;

/// A round lists about this many undervalued columns, and at most so many for each facet.
const PER_ROUND: usize = 30_000;
const MAX_PER_FACET: usize = 16;

/// η as a multiple of the optimum. Between 1 and 10 it matters little.
const PENALTY: f64 = 3.0;

/// The greatest η under PDHG, in typical weights.
const MAX_PDHG_PENALTY: f64 = 20.0;

/// A bound worth this many cells is a large one.
const WARM_FROM: f64 = 25.0;

/// Rounds between crossovers.
const PATIENCE: usize = 4;

/// Objectives this near, relatively, are taken as a sign of convergence.
const NEAR: f64 = 0.02;

/// An excess that changes by less than this share of itself in a round is steady.
const DRIFT: f64 = 0.2;

pub(super) struct Rounds<'a> {
    iterate: Iterate<'a>,
    form: Arc<dyn Reformulation + 'a>,
    /// The number of PDHG steps in the next round, or `None` for coordinate descent.
    pdhg_steps: Option<usize>,
    /// How exactly coordinate descent takes its steps. It grows each time that they diverge.
    care: f64,
    per_facet: usize,
    /// The last round's greatest ratio of dual activity to weight, less 1.
    excess: f64,
    round: usize,
    next_crossover: usize,
    /// The cost of the last exact solution that went back in.
    restarted_at: f64,
    /// Work that crossovers may still take. They get half as much as the rounds.
    credit: Work,
}

impl<'a> Rounds<'a> {
    /// Starts from the best solution and bound if they are near each other, and otherwise from zero.
    pub(super) fn new(state: &SolveState<'a>, form: Arc<dyn Reformulation + 'a>) -> Self {
        let (incumbent, is_warm) = (&state.incumbent, state.is_within(0.5) && has_large_bound(state));
        let uses_pdhg = form.has_few_neighbours() || incumbent.chain.norm() > 3.0 * PDHG_FROM;
        let penalty = incumbent.cost.min(max_penalty(&*form, uses_pdhg) * state.typical_weight());
        let mut iterate = Iterate::new(state.program, form.clone(), penalty, if is_warm { state.duals() } else { &[] });
        if is_warm {
            iterate.start_at(&incumbent.chain);
        } else {
            iterate.renew(incumbent.chain.keys());
        }
        Self {
            iterate,
            form,
            pdhg_steps: uses_pdhg.then_some(FIRST_PDHG_STEPS),
            care: 1.0,
            per_facet: 2,
            excess: f64::INFINITY,
            round: 0,
            next_crossover: 1,
            restarted_at: f64::INFINITY,
            credit: 2000 * CROSSOVER_WORK,
        }
    }

    /// Takes one round, and tells its work.
    pub(super) fn take_round(&mut self, state: &mut SolveState<'a>) -> Result<Work> {
        let program = state.program;
        self.round += 1;
        let moved = match self.pdhg_steps {
            Some(steps) => self.iterate.run_pdhg(steps, state.deadline),
            None => self.iterate.run_coordinate_descent(SWEEPS, self.care, state.deadline),
        };
        let values = self.iterate.values();
        let primal: f64 = values.iter().map(|(simplex, x)| x.abs() * program.weights.of(*simplex)).sum();
        if self.pdhg_steps.is_none() && (primal.is_nan() || primal > DIVERGED * state.incumbent.cost) {
            *self = Self { pdhg_steps: None, care: 4.0 * self.care, ..Self::new(state, self.form.clone()) };
            return Ok(moved);
        }
        let duals = self.iterate.duals();
        let priced = price(program, &duals, self.per_facet, state.deadline);
        state.raise_bound(priced.bound, &duals, priced.worst);
        self.credit += (moved + priced.work) / 2;

        let dual = dual_objective(program, &duals);
        let patience = if (primal - dual).abs() <= NEAR * dual { 0 } else { 8 * PATIENCE };
        let is_due =
            self.round >= self.next_crossover + patience && self.credit >= CROSSOVER_WORK * values.len() as Work;
        if is_due && state.is_open() {
            self.credit = self.credit.saturating_sub(cross_over(state, &values)?);
            self.next_crossover = self.round + PATIENCE;
        }
        if state.is_open() {
            self.iterate.renew(priced.columns.iter().map(|&(column, _)| column));
            self.steer(state, (primal, dual), &priced);
        }
        Ok(moved + priced.work)
    }

    /// Sets the next round up, given this one's objective and pricing.
    fn steer(&mut self, state: &SolveState, (primal, dual): (f64, f64), priced: &Priced) {
        let is_spreading = (primal - dual).abs() > NEAR * dual && state.traits.loss == Loss::Edge;
        self.per_facet =
            (self.per_facet * PER_ROUND / priced.columns.len().max(1)).clamp(1, MAX_PER_FACET.min(2 * self.per_facet));
        let lengthening =
            if is_spreading || self.form.has_few_neighbours() { LENGTHENING_TO_SPREAD } else { LENGTHENING };
        self.pdhg_steps = self.pdhg_steps.map(|steps| steps + steps / lengthening);
        // The first rounds' objectives say little about the optimum.
        match (self.pdhg_steps, self.round > PATIENCE && dual > 0.0, dual / state.typical_weight()) {
            (None, true, cells) if cells > PDHG_FROM && state.incumbent.chain.norm() > PDHG_FROM => {
                self.pdhg_steps = Some(FIRST_PDHG_STEPS)
            }
            (Some(_), true, cells) if cells < PDHG_FROM / 2.0 && !self.form.has_few_neighbours() => {
                self.iterate.end_pdhg();
                self.pdhg_steps = None;
            }
            _ => {}
        }
        // An excess that stays as it is means that x is drifting back to a vertex, which can take long.
        let excess = priced.worst - 1.0;
        let drifts = excess < NEAR && (excess - std::mem::replace(&mut self.excess, excess)).abs() < DRIFT * excess;
        if (drifts || state.incumbent.cost < self.restarted_at)
            && (state.incumbent.cost - dual).abs() <= NEAR / 2.0 * dual
        {
            self.restarted_at = state.incumbent.cost;
            self.iterate.restart(&state.incumbent.chain);
        }
        if dual > 0.0 {
            let limit = max_penalty(&*self.form, self.pdhg_steps.is_some());
            self.iterate.steer_penalty((PENALTY * dual.min(state.incumbent.cost)).min(limit * state.typical_weight()));
        }
    }
}

/// Whether the dual so far is worth starting from. A small one is found sooner from zero, and is sparser.
pub(super) fn has_large_bound(state: &SolveState) -> bool {
    state.lower_bound >= WARM_FROM * state.typical_weight()
}

/// Looks for a good solution among these columns alone.
pub(super) fn search_among<'a>(
    state: &mut SolveState<'a>,
    form: Arc<dyn Reformulation + 'a>,
    columns: &[Simplex],
) -> Result<()> {
    let penalty = max_penalty(&*form, true) * state.typical_weight();
    let mut iterate = Iterate::new(state.program, form, penalty, &[]);
    iterate.renew(columns.iter().copied());
    for steps in [500, 1000] {
        iterate.run_pdhg(steps, state.deadline);
        cross_over(state, &iterate.values())?;
    }
    Ok(())
}

/// In typical weights.
fn max_penalty(form: &dyn Reformulation, uses_pdhg: bool) -> f64 {
    form.max_penalty().min(if uses_pdhg { MAX_PDHG_PENALTY } else { f64::INFINITY })
}
