//! The long-lived bars and the voids, on which the simplex method stalls.
//!
//! The method of multipliers supplies the dual, which is the hard half, and a small support.
//! HiGHS finds the exact vertex on that support. The vertex goes back in as the primal iterate,
//! which ends the slow drift among nearly equal solutions and leaves only the dual to converge.

use super::View;
use super::highs::Restricted;
use super::lagrangian::Lagrangian;
use super::pricing::{Priced, price};
use crate::complex::Simplex;
use crate::error::Result;
use crate::solve::duals::dual_objective;
use crate::solve::effort::Work;
use crate::solve::search::Search;
use crate::solve::{Duals, Values};

/// Sweeps between pricings, which makes the two take about equally long.
const SWEEPS: usize = 50;

/// For an optimum of this many cells or more, gliding is quicker than coordinate descent.
const GLIDE_FROM: f64 = 150.0;

/// The steps of the first glide.
const FIRST_GLIDE: usize = 60;

/// Each glide is longer than the last by one step in so many, as a restart loses the momentum. A working set that
/// spreads takes many more rounds.
const LENGTHENING: usize = 10;
const LENGTHENING_TO_SPREAD: usize = 25;

/// Coordinate descent has diverged if x costs this many times the best solution.
const DIVERGED: f64 = 30.0;

/// A round lists about this many undervalued columns, and at most so many for each facet.
const PER_ROUND: usize = 30_000;
const MOST_PER_FACET: usize = 16;

/// η as a multiple of the optimum. Between 1 and 10 it matters little.
const PENALTY: f64 = 3.0;

/// The most η while gliding, in typical weights.
const GLIDING_PENALTY: f64 = 20.0;

/// A bound worth this many cells is a large one.
const WARM_FROM: f64 = 25.0;

/// Rounds between searches for a vertex.
const PATIENCE: usize = 4;

/// Objectives this near, relatively, are taken as a sign of convergence.
const NEAR: f64 = 0.02;

/// An excess that changes by less than this share of itself in a round is steady.
const DRIFT: f64 = 0.2;

/// The work of a search for a vertex, for each column.
const CROSSING: Work = 30_000;

/// The method between its turns.
pub(in crate::solve) struct FirstOrder<'a> {
    state: Lagrangian<'a>,
    view: &'a dyn View,
    /// The length of the next glide, or `None` for coordinate descent.
    glide: Option<usize>,
    /// How exactly coordinate descent takes its steps. It grows each time that they diverge.
    care: f64,
    per_facet: usize,
    /// The last round's greatest `|score| / w`, less 1.
    excess: f64,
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
        let is_warm = search.is_within(0.5) && has_large_bound(search);
        let glide = (view.spreads() || search.best.chain.norm() > 3.0 * GLIDE_FROM).then_some(FIRST_GLIDE);
        let penalty = search.best.cost.min(most_penalty(view, glide.is_some()) * search.unit());
        let mut state = Lagrangian::new(search.program, view, penalty, if is_warm { &search.duals } else { &[] });
        match is_warm {
            true => state.start_at(&search.best.chain),
            false => state.renew(search.best.chain.keys()),
        }
        let (restarted_at, credit) = (f64::INFINITY, 2000 * CROSSING);
        Self {
            state,
            view,
            glide,
            care: 1.0,
            per_facet: 2,
            excess: f64::INFINITY,
            round: 0,
            next_crossover: 1,
            restarted_at,
            credit,
        }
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
            None => self.state.iterate(SWEEPS, self.care, search.deadline),
        };
        let values = self.state.values();
        let primal: f64 = values.iter().map(|(simplex, x)| x.abs() * program.weights.of(*simplex)).sum();
        if self.glide.is_none() && (primal.is_nan() || primal > DIVERGED * search.best.cost) {
            *self = Self { glide: None, care: 4.0 * self.care, ..Self::new(search, self.view) };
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
            self.steer(search, dual, &priced);
        }
        Ok(moved + priced.work)
    }

    /// Sets the next round up, given this one's objective and pricing.
    fn steer(&mut self, search: &Search, dual: f64, priced: &Priced) {
        self.per_facet =
            (self.per_facet * PER_ROUND / priced.columns.len().max(1)).clamp(1, MOST_PER_FACET.min(2 * self.per_facet));
        let lengthening = if self.view.spreads() { LENGTHENING_TO_SPREAD } else { LENGTHENING };
        self.glide = self.glide.map(|steps| steps + steps / lengthening);
        // The first rounds' objectives say little about the optimum.
        match (self.glide, self.round > PATIENCE && dual > 0.0, dual / search.unit()) {
            (None, true, cells) if cells > GLIDE_FROM && search.best.chain.norm() > GLIDE_FROM => {
                self.glide = Some(FIRST_GLIDE)
            }
            (Some(_), true, cells) if cells < GLIDE_FROM / 2.0 && !self.view.spreads() => {
                self.state.end_glide();
                self.glide = None;
            }
            _ => {}
        }
        // An excess that stays as it is means that x is drifting back to a vertex, which can take long.
        let excess = priced.worst - 1.0;
        let drifts = excess < NEAR && (excess - std::mem::replace(&mut self.excess, excess)).abs() < DRIFT * excess;
        if (drifts || search.best.cost < self.restarted_at) && (search.best.cost - dual).abs() <= NEAR / 2.0 * dual {
            self.restarted_at = search.best.cost;
            self.state.restart(&search.best.chain);
        }
        if dual > 0.0 {
            let most = most_penalty(self.view, self.glide.is_some());
            self.state.steer_penalty((PENALTY * dual.min(search.best.cost)).min(most * search.unit()));
        }
    }
}

/// Whether the dual so far is worth starting from. A small one is found sooner from zero, and is sparser.
pub(in crate::solve) fn has_large_bound(search: &Search) -> bool {
    search.bound >= WARM_FROM * search.unit()
}

/// Looks for a good solution among these columns alone.
pub(in crate::solve) fn explore(search: &mut Search, view: &dyn View, columns: &[Simplex]) -> Result<()> {
    let penalty = most_penalty(view, true) * search.unit();
    let mut state = Lagrangian::new(search.program, view, penalty, &Duals::new());
    state.renew(columns.iter().copied());
    for steps in [500, 1000] {
        state.glide(steps, search.deadline);
        cross_over(search, &state.values())?;
    }
    Ok(())
}

/// In typical weights.
fn most_penalty(view: &dyn View, glides: bool) -> f64 {
    view.most_penalty().min(if glides { GLIDING_PENALTY } else { f64::INFINITY })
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
