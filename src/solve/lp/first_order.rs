//! The long-lived bars and the voids, on which the simplex method stalls.
//!
//! The method of multipliers supplies the dual, which is the hard half, and a small support.
//! HiGHS finds the exact vertex on that support. The vertex goes back in as the primal iterate,
//! which ends the slow drift among nearly equal solutions and leaves only the dual to converge.

use super::View;
use super::highs::Restricted;
use super::lagrangian::Lagrangian;
use super::pricing::{dual_objective, price};
use crate::complex::Simplex;
use crate::error::Result;
use crate::solve::search::{Search, Work};
use crate::solve::{Duals, Values};

/// Sweeps between pricings, which makes the two take about equally long.
const SWEEPS: usize = 50;

/// From this many columns in use, gliding is quicker than coordinate descent.
const GLIDE_FROM: usize = 3000;

/// The steps of the first glide. Each is a tenth longer than the last, as a restart loses the momentum.
const FIRST_GLIDE: usize = 60;

/// Coordinate descent has diverged if x costs this many times the best solution.
const DIVERGED: f64 = 30.0;

/// A round lists about this many undervalued columns, and at most so many for each facet.
const PER_ROUND: usize = 30_000;
const MOST_PER_FACET: usize = 16;

/// η as a multiple of the optimum, while that is small. Between 1 and 10 it matters little.
const PENALTY: f64 = 3.0;

/// The most η while gliding, in typical weights.
const GLIDING_PENALTY: f64 = 20.0;

/// Rounds between searches for a vertex.
const PATIENCE: usize = 4;

/// Objectives this near, relatively, are taken as a sign of convergence.
const NEAR: f64 = 0.02;

/// The work of a search for a vertex, for each column.
const CROSSING: Work = 30_000;

/// The method between its turns.
pub(in crate::solve) struct FirstOrder<'a> {
    state: Lagrangian<'a>,
    view: &'a dyn View,
    /// The length of the next glide, once gliding has taken over.
    glide: Option<usize>,
    per_facet: usize,
    round: usize,
    next_crossover: usize,
    /// The cost of the last exact solution that went back in.
    restarted_at: f64,
    /// Work that searches for a vertex may still take. They get half as much as the rounds.
    credit: Work,
}

impl<'a> FirstOrder<'a> {
    /// Starts from the best solution and bound if they are near each other, and otherwise from zero.
    pub(in crate::solve) fn new(search: &Search<'a>, view: &'a dyn View) -> Self {
        let is_warm = search.is_within(0.5);
        let penalty = search.best.cost.min(view.most_penalty() * search.unit());
        let mut state = Lagrangian::new(search.program, view, penalty, if is_warm { &search.duals } else { &[] });
        match is_warm {
            true => state.start_at(&search.best.chain),
            false => state.renew(search.best.chain.keys()),
        }
        let (restarted_at, credit) = (f64::INFINITY, 2000 * CROSSING);
        Self { state, view, glide: None, per_facet: 2, round: 0, next_crossover: 1, restarted_at, credit }
    }

    /// Goes on for about this much work, or until the optimum is proved or time runs out.
    pub(in crate::solve) fn run<'b: 'a>(&mut self, search: &mut Search<'b>, mut budget: Work) -> Result<()> {
        while budget > 0 && search.is_open() {
            budget = budget.saturating_sub(self.take_round(search)?);
            search.report();
        }
        Ok(())
    }

    fn take_round<'b: 'a>(&mut self, search: &mut Search<'b>) -> Result<Work> {
        let program = search.program;
        self.round += 1;
        let moved = match self.glide {
            Some(steps) => self.state.glide(steps, search.deadline),
            None => self.state.iterate(SWEEPS, search.deadline),
        };
        let values = self.state.values();
        let primal: f64 = values.iter().map(|(simplex, x)| x.abs() * program.weights.of(*simplex)).sum();
        if self.glide.is_none() && (primal.is_nan() || primal > DIVERGED * search.best.cost) {
            *self = Self { glide: Some(FIRST_GLIDE), ..Self::new(search, self.view) };
            return Ok(moved);
        }
        let duals = self.state.duals();
        let priced = price(program, &duals, self.per_facet, search.deadline);
        search.raise(priced.bound, &duals, priced.worst);
        self.credit += (moved + priced.work) / 2;

        let dual = dual_objective(program, &duals);
        let patience = if (primal - dual).abs() <= NEAR * dual { 0 } else { 8 * PATIENCE };
        let is_due = self.round >= self.next_crossover + patience && self.credit >= CROSSING * values.len() as Work;
        if is_due && search.is_open() {
            self.credit = self.credit.saturating_sub(cross_over(search, &values)?);
            self.next_crossover = self.round + PATIENCE;
        }
        if search.is_open() {
            self.state.renew(priced.columns.iter().map(|&(column, _)| column));
            self.steer(search, dual, values.len(), priced.columns.len());
        }
        Ok(moved + priced.work)
    }

    /// Sets the next round up, given this one's objective and how many columns it used and listed.
    fn steer(&mut self, search: &Search, dual: f64, used: usize, listed: usize) {
        self.per_facet = (self.per_facet * PER_ROUND / listed.max(1)).clamp(1, MOST_PER_FACET.min(2 * self.per_facet));
        self.glide = self.glide.map(|steps| steps + steps / 10).or((used > GLIDE_FROM).then_some(FIRST_GLIDE));
        if search.best.cost < self.restarted_at && (search.best.cost - dual).abs() <= NEAR / 2.0 * dual {
            self.restarted_at = search.best.cost;
            self.state.restart(&search.best.chain);
        }
        if dual > 0.0 {
            let most = self.view.most_penalty().min(self.glide.map_or(f64::INFINITY, |_| GLIDING_PENALTY));
            self.state.steer_penalty((PENALTY * dual.min(search.best.cost)).min(most * search.unit()));
        }
    }
}

/// Looks for a good solution among these columns alone.
pub(in crate::solve) fn explore(search: &mut Search, view: &dyn View, columns: &[Simplex]) -> Result<()> {
    let penalty = view.most_penalty().min(GLIDING_PENALTY) * search.unit();
    let mut state = Lagrangian::new(search.program, view, penalty, &Duals::new());
    state.renew(columns.iter().copied());
    for steps in [500, 1000] {
        state.glide(steps, search.deadline);
        cross_over(search, &state.values())?;
    }
    Ok(())
}

/// Solves the program exactly on the support of `values`, with their signs. If that has no solution,
/// the best one so far joins it.
fn cross_over(search: &mut Search, values: &Values) -> Result<Work> {
    let mut work = 0;
    for with_best in [false, true] {
        let mut restricted = Restricted::new(search.program, search.unit())?;
        let best = search.best.chain.iter().filter(|_| with_best).map(|(simplex, x)| (*simplex, x.is_negative()));
        let halves = values.iter().map(|&(simplex, x)| (simplex, x < 0.0)).chain(best);
        work += CROSSING * restricted.add_halves(halves)? as Work;
        if let Some(vertex) = restricted.solve_once(search.deadline)? {
            search.offer_values(&vertex.values);
            break;
        }
    }
    Ok(work)
}
