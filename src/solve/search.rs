//! The state of the work on one program: the best solutions and the best bound so far.

use super::effort::Deadline;
use super::footing::Footing;
use super::lp::pricing::price;
use super::{Duals, PROOF_GAP, Values, make_exact};
use crate::complex::Chain;
use crate::observer::Observer;
use crate::program::Program;

/// An exact solution.
#[derive(Clone)]
pub(super) struct Solution {
    pub chain: Chain,
    pub cost: f64,
}

pub(super) struct Search<'a> {
    pub program: &'a Program<'a>,
    pub deadline: Deadline,
    /// The best solution over Q.
    pub best: Solution,
    /// The best solution with coefficients of the kind asked for.
    pub admitted: Option<Solution>,
    /// A lower bound over Q.
    pub bound: f64,
    /// The best dual solution that is feasible for the whole program.
    pub duals: Duals,
    /// What the start of a volume has found out, for later steps.
    pub footing: Option<Footing<'a>>,
    pub observer: &'a dyn Observer,
}

impl<'a> Search<'a> {
    pub(super) fn new(program: &'a Program<'a>, deadline: Deadline, observer: &'a dyn Observer) -> Self {
        let best = Solution { chain: program.start.clone(), cost: program.cost(program.start) };
        let admitted = program.admits(&best.chain).then(|| best.clone());
        Self { program, deadline, best, admitted, bound: 0.0, duals: Duals::new(), footing: None, observer }
    }

    /// Tells the observer how far the search has come.
    pub(super) fn report(&self) {
        self.observer.working_on(self.program.id, self.best.cost, self.bound);
    }

    /// Raises the bound to what these duals prove, however poor they are.
    pub(super) fn offer_duals(&mut self, duals: &Duals) {
        let priced = price(self.program, duals, 1, self.deadline);
        self.raise(priced.bound, duals, priced.worst);
    }

    /// Keeps a chain of columns if it is a solution, and better than those known by more than rounding.
    pub(super) fn offer(&mut self, chain: Chain) {
        let solution = Solution { cost: self.program.cost(&chain), chain };
        let beats = |known: &Solution| solution.cost < known.cost * (1.0 - 1e-14);
        let admitted = self.program.admits(&solution.chain) && self.admitted.as_ref().is_none_or(beats);
        let best = beats(&self.best);
        if (admitted || best) && self.program.is_solved_by(&solution.chain) {
            if admitted {
                self.admitted = Some(solution.clone());
            }
            if best {
                self.best = solution;
            }
        }
    }

    pub(super) fn offer_values(&mut self, values: &Values) {
        let cost: f64 = values.iter().map(|(simplex, x)| x.abs() * self.program.weights.of(*simplex)).sum();
        let may_be_better = self.admitted.as_ref().is_none_or(|known| cost < known.cost * (1.0 - 1e-13));
        if may_be_better && let Some(chain) = make_exact(self.program, values) {
            self.offer(chain);
        }
    }

    /// Takes a bound, and the duals that prove it once divided by `divisor`.
    pub(super) fn raise(&mut self, bound: f64, duals: &Duals, divisor: f64) {
        if bound > 0.0 && bound >= self.bound {
            self.bound = bound;
            self.duals = duals.iter().map(|&(row, y)| (row, y / divisor)).collect();
        }
    }

    /// Whether the bound is within a relative `gap` of the best cost over Q.
    pub(super) fn is_within(&self, gap: f64) -> bool {
        self.best.cost - self.bound <= gap * self.best.cost
    }

    /// Whether the optimum over Q is proved, with room to spare.
    pub(super) fn is_proved(&self) -> bool {
        self.is_within(0.9 * PROOF_GAP)
    }

    /// Whether there is both something to prove and time for it.
    pub(super) fn is_open(&self) -> bool {
        !self.is_proved() && !self.deadline.has_passed()
    }

    /// The mean weight of the best solution's simplices.
    pub(super) fn unit(&self) -> f64 {
        if self.best.cost > 0.0 { self.best.cost / self.best.chain.norm() } else { 1.0 }
    }
}
