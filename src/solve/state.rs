//! The state of the work on one program: the incumbent, the lower bound, and the dual or flow behind that bound.

use std::sync::OnceLock;

use super::duals::Duals;
use super::indexes::Indexes;
use super::lp::pricing::price;
use super::lp::rounding::make_exact;
use super::results::{Answer, Certificate, PROOF_GAP, Status, Values, whole_bound};
use super::skeleton::{CyclePricer, Skeleton};
use super::traits::ProgramTraits;
use super::volume::WarmStart;
use crate::complex::{Chain, Weight};
use crate::effort::{Deadline, Work};
use crate::error::Result;
use crate::observer::{Observer, Silent};
use crate::program::{Coefficients, Program, Row};

/// The methods stop at this gap, which leaves a stored proof some room for rounding.
pub(super) const TARGET_GAP: f64 = 0.9 * PROOF_GAP;

/// The graph that holds a program's edges, with their weights. It is made in `cache` when it is first needed.
pub(super) fn skeleton_of<'a>(program: &Program, cache: &'a OnceLock<Skeleton>) -> &'a Skeleton {
    let last = if program.is_boundary_program() { program.last_rank() } else { program.complex.last };
    cache.get_or_init(|| Skeleton::of(program.complex, last, program.weights))
}

/// An exact solution.
#[derive(Clone)]
pub(super) struct Solution {
    pub chain: Chain,
    pub cost: f64,
}

impl Solution {
    /// The result that it gives, if that has coefficients of the kind asked for.
    fn as_result(&self, program: &Program) -> Option<Self> {
        let chain = program.result_of(self.chain.clone());
        if !program.admits(&chain) {
            return None;
        }
        Some(Self { cost: if chain == self.chain { self.cost } else { program.cost(&chain) }, chain })
    }
}

/// What the built-in solver lends to the methods.
#[derive(Clone, Copy)]
pub(super) struct Environment<'a> {
    pub indexes: &'a Indexes<'a>,
    pub observer: &'a dyn Observer,
    /// Whether every bound must come with its certificate, as a stored proof needs.
    pub needs_certificate: bool,
    /// Whether the run goes on from an earlier one's results, so that the user wants no budget kept but the time limit.
    pub is_resumed: bool,
    /// Takes an auxiliary program through the schedule.
    pub solve_subproblem: fn(&mut SolveState) -> Result<()>,
}

/// What is proved about the solutions in whole numbers, beyond the bound over Q.
#[derive(Default)]
struct IntegerBound {
    value: f64,
    is_infeasible: bool,
}

/// What the shortest-cycle method leaves for cycle generation, if its cycle breaks a row that it dropped.
pub(super) struct RelaxedCycle<'a> {
    pub cycle: Option<Chain>,
    pub pricer: CyclePricer<'a>,
}

pub(super) struct SolveState<'a> {
    pub program: &'a Program<'a>,
    pub traits: ProgramTraits,
    pub environment: Environment<'a>,
    pub deadline: Deadline,
    /// The best solution over Q.
    pub incumbent: Solution,
    /// The best solution with coefficients of the kind asked for. In a shortest basis it may be a multiple of a solution.
    pub admissible: Option<Solution>,
    /// A lower bound over Q, and what proves it. A method may leave the certificate out unless the environment needs it.
    pub lower_bound: f64,
    certificate: Certificate,
    integer_bound: IntegerBound,
    /// In a shortest basis, the own row has on every whole cycle a multiple of this times its right side.
    pub least_multiple: u64,
    /// The work that the methods over Q have counted, from which the integer ones get their budget.
    pub work: Work,
    /// What one method leaves for a later one.
    pub relaxed_cycle: Option<RelaxedCycle<'a>>,
    pub warm_start: Option<WarmStart<'a>>,
    skeleton: &'a OnceLock<Skeleton>,
}

impl<'a> SolveState<'a> {
    /// Starts from the program's initial solution, and the bound 0.
    pub(super) fn new(program: &'a Program<'a>, environment: Environment<'a>, deadline: Deadline) -> Self {
        let incumbent = Solution { chain: Chain::clone(&program.start), cost: program.cost(&program.start) };
        Self {
            program,
            traits: ProgramTraits::of(program, environment.indexes),
            environment,
            deadline,
            admissible: incumbent.as_result(program),
            incumbent,
            lower_bound: 0.0,
            certificate: Certificate::Missing,
            integer_bound: IntegerBound::default(),
            least_multiple: 1,
            work: 0,
            relaxed_cycle: None,
            warm_start: None,
            skeleton: &environment.indexes.skeleton,
        }
    }

    /// Works on an auxiliary program, which has weights of its own. Gives its best solution, its bound, and that bound's duals.
    pub(super) fn solve_subproblem(&self, program: &Program) -> Result<(Chain, f64, Duals)> {
        let environment = Environment { observer: &Silent, needs_certificate: true, ..self.environment };
        let skeleton = OnceLock::new();
        let mut inner = SolveState { skeleton: &skeleton, ..SolveState::new(program, environment, self.deadline) };
        (environment.solve_subproblem)(&mut inner)?;
        let duals = inner.duals().to_vec();
        Ok((inner.incumbent.chain, inner.lower_bound, duals))
    }

    /// A graph that holds the program's edges, with their weights.
    pub(super) fn skeleton(&self) -> &'a Skeleton {
        skeleton_of(self.program, self.skeleton)
    }

    /// Tells the observer how far the work has come.
    pub(super) fn report(&self) {
        self.environment.observer.working_on(self.program.id, self.incumbent.cost, self.lower_bound);
    }

    /// Keeps a chain of columns if it is a solution, and better than those known by more than rounding.
    pub(super) fn offer(&mut self, chain: Chain) {
        let program = self.program;
        self.keep_if_better(chain, |chain| program.is_solved_by(chain));
    }

    /// The same for a chain that is known to be a solution.
    pub(super) fn offer_solution(&mut self, chain: Chain) {
        self.keep_if_better(chain, |_| true);
    }

    fn keep_if_better(&mut self, chain: Chain, is_solution: impl Fn(&Chain) -> bool) {
        if chain == self.incumbent.chain {
            return;
        }
        let solution = Solution { cost: self.program.cost(&chain), chain };
        let beats = |new: &Solution, known: &Solution| new.cost < known.cost * (1.0 - 1e-14);
        let result = solution.as_result(self.program);
        let result = result.filter(|new| self.admissible.as_ref().is_none_or(|known| beats(new, known)));
        let is_best = beats(&solution, &self.incumbent);
        if (result.is_some() || is_best) && is_solution(&solution.chain) {
            if result.is_some() {
                self.admissible = result;
            }
            if is_best {
                self.incumbent = solution;
            }
        }
    }

    /// Offers the multiple of a chain that is a solution, and tells whether there is one.
    pub(super) fn offer_multiple(&mut self, chain: &Chain) -> bool {
        let Some(solution) = self.program.multiple_of(chain) else { return false };
        self.offer_solution(solution);
        true
    }

    /// Offers the exact solution that these floats approximate, if there is one.
    pub(super) fn offer_values(&mut self, values: &Values) {
        let cost: f64 = values.iter().map(|(simplex, x)| x.abs() * self.program.weights.of(*simplex)).sum();
        if cost < self.admissible_cost() * (1.0 - 1e-13)
            && let Some(chain) = make_exact(self.program, values)
        {
            self.offer(chain);
        }
    }

    /// Prices all columns, and raises the bound to what these duals prove, however poor they are.
    pub(super) fn offer_duals(&mut self, duals: &[(Row, f64)]) {
        let priced = price(self.program, duals, 1, self.deadline);
        self.raise_bound(priced.bound, duals, priced.worst);
    }

    /// Takes a bound, and the duals that prove it once they are divided by `divisor`.
    pub(super) fn raise_bound(&mut self, bound: f64, duals: &[(Row, f64)], divisor: f64) {
        if self.would_raise(bound) {
            self.raise_bound_by(
                bound,
                Certificate::of_duals(duals.iter().map(|&(row, y)| (row, y / divisor)).collect()),
            );
        }
    }

    /// Takes a bound, and whatever proves it.
    pub(super) fn raise_bound_by(&mut self, bound: f64, certificate: Certificate) {
        if self.would_raise(bound) {
            (self.lower_bound, self.certificate) = (bound, certificate);
        }
    }

    /// Takes a bound on the solutions in whole numbers, which rests on branching.
    pub(super) fn raise_integer_bound(&mut self, bound: f64) {
        self.integer_bound.value = self.integer_bound.value.max(bound);
    }

    pub(super) fn declare_infeasible(&mut self) {
        self.integer_bound.is_infeasible = true;
    }

    /// Takes a bound on those solutions with a certificate, which replaces that of the bound over Q. So it must prove
    /// the admissible solution optimal.
    pub(super) fn prove_admissible(&mut self, bound: f64, certificate: Certificate) {
        self.raise_integer_bound(bound);
        self.certificate = certificate;
    }

    /// Whether a method that has found this bound over Q must also give its duals. A proof needs them, and so does the
    /// integer phase if the bound leaves it something to do.
    pub(super) fn needs_duals(&self, bound: f64) -> bool {
        let is_integer = self.traits.coefficients != Coefficients::Rational;
        self.environment.needs_certificate || is_integer && bound < self.admissible_cost() * (1.0 - TARGET_GAP)
    }

    pub(super) fn admissible_cost(&self) -> f64 {
        self.admissible.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    fn would_raise(&self, bound: f64) -> bool {
        bound > 0.0 && bound >= self.lower_bound
    }

    /// The duals behind the bound, which are feasible for the whole program. There are none if it rests on something else.
    pub(super) fn duals(&self) -> &[(Row, f64)] {
        self.certificate.duals()
    }

    /// Whether the bound is within a relative `gap` of the incumbent's cost.
    pub(super) fn is_within(&self, gap: f64) -> bool {
        self.incumbent.cost - self.lower_bound <= gap * self.incumbent.cost
    }

    /// Whether the optimum over Q is proved.
    pub(super) fn is_proved(&self) -> bool {
        self.is_within(TARGET_GAP)
    }

    /// Whether the optimum is proved among the solutions with coefficients of the kind asked for.
    pub(super) fn is_admissible_proved(&self) -> bool {
        self.admissible.as_ref().is_some_and(|best| best.cost - self.best_bound() <= TARGET_GAP * best.cost)
    }

    /// The bound on those solutions.
    pub(super) fn best_bound(&self) -> f64 {
        self.rounded_up(self.lower_bound.max(self.integer_bound.value))
    }

    /// A bound on those solutions, made whole if their costs are.
    pub(super) fn rounded_up(&self, bound: f64) -> f64 {
        let has_whole_costs =
            self.traits.coefficients != Coefficients::Rational && self.program.weights.kind == Weight::Uniform;
        if has_whole_costs && bound.is_finite() { whole_bound(bound) } else { bound }
    }

    /// Whether there is both something to prove over Q, and time for it.
    pub(super) fn is_open(&self) -> bool {
        !self.is_proved() && !self.deadline.has_passed()
    }

    /// The mean weight of the incumbent's cells.
    pub(super) fn typical_weight(&self) -> f64 {
        if self.incumbent.cost > 0.0 { self.incumbent.cost / self.incumbent.chain.norm() } else { 1.0 }
    }

    /// The answer so far, which takes the chain and the certificate from the state. If it has no proof although there was time, a limit on size or precision
    /// was met.
    pub(super) fn take_answer(&mut self, is_out_of_time: bool) -> Answer {
        let otherwise = if self.integer_bound.is_infeasible {
            Status::Infeasible
        } else if is_out_of_time || !self.is_admissible_proved() && self.deadline.is_near() {
            Status::TimeLimit
        } else {
            Status::Feasible
        };
        Answer {
            lower_bound: Some(self.best_bound()),
            chain: std::mem::take(&mut self.admissible.as_mut().unwrap_or(&mut self.incumbent).chain),
            certificate: std::mem::take(&mut self.certificate),
            otherwise,
        }
    }
}
