//! Solving the programs, with a proof.

mod driver;
mod graph;
mod lp;
mod proof;
mod results;
mod search;

use std::sync::OnceLock;
use std::time::Duration;

pub(crate) use driver::{Solver, anchor_twins, solve_with};
pub(crate) use lp::pricing::{Duals, lower_bound};
pub(crate) use lp::rounding::make_exact;
pub(crate) use proof::Proof;
pub(crate) use results::{Answer, Cycle, PROOF_GAP, Values};
pub use results::{Cycles, Status};

use crate::complex::Stage;
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Coefficients, Program, Programs};
use graph::{Graph, loops};
use lp::{columns, first_order, integer};
use search::{Deadline, Search};

/// The time that a bar gets unless the user says otherwise.
pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(120);

/// A program that takes more simplex iterations than this is quicker by the first-order method.
const EASY_ITERATIONS: usize = 400;

/// Solves the wanted bars with the solver that is built in.
pub(crate) fn solve_embedded(
    programs: Programs,
    time_limit: Duration,
    proofs: bool,
    observer: &dyn Observer,
) -> Result<Cycles> {
    let embedded = Embedded::new(time_limit).with_duals(proofs);
    let solver: &Solver = &|program| embedded.solve(program);
    let seconds = if time_limit == Duration::MAX { f64::INFINITY } else { time_limit.as_secs_f64() };
    let stage = Stage::new("lp-solve").with("solver", "highs").with("time-limit", seconds);
    solve_with(programs, stage, solver, proofs.then_some(solver), observer)
}

/// The solver that is built in. One value serves the programs of one run.
pub(crate) struct Embedded {
    time_limit: Duration,
    /// Whether every bound must come with its duals, as a proof needs.
    wants_duals: bool,
    graph: OnceLock<Graph>,
}

impl Embedded {
    pub(crate) fn new(time_limit: Duration) -> Self {
        Self { time_limit, wants_duals: false, graph: OnceLock::new() }
    }

    pub(crate) fn with_duals(self, wants_duals: bool) -> Self {
        Self { wants_duals, ..self }
    }

    /// Solves over Q, and then in integers if those are asked for and the optimum is not one.
    pub(crate) fn solve(&self, program: &Program) -> Result<Answer> {
        let mut search = Search::new(program, Deadline::after(self.time_limit));
        if program.dim == 1 && search.is_open() {
            let graph = self.graph.get_or_init(|| Graph::of(program.complex, program.weights));
            loops::solve(&mut search, graph, self.wants_duals)?;
        }
        if search.is_open() {
            columns::generate(&mut search, &[], EASY_ITERATIONS)?;
        }
        if search.is_open() {
            first_order::solve(&mut search)?;
        }
        let mut answer = match program.recipe.coefficients {
            Coefficients::Rational => Answer {
                chain: search.best.chain,
                lower_bound: Some(search.bound),
                duals: std::mem::take(&mut search.duals),
                otherwise: Status::TimeLimit,
            },
            _ => integer::solve(&mut search)?,
        };
        // If no proof came although there was time, a limit on size or precision was met.
        if answer.otherwise == Status::TimeLimit && !search.deadline.is_near() {
            answer.otherwise = Status::Feasible;
        }
        Ok(answer)
    }
}
