//! The solver that is built in.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::effort::{Deadline, Work};
use super::graph::{Graph, cuts, regions, sheets, spilling};
use super::lp::integer;
use super::search::Search;
use super::{Answer, Status, ladder};
use crate::error::Result;
use crate::observer::{Observer, Silent};
use crate::program::{Coefficients, Program};

/// One value serves the programs of one run.
pub(crate) struct Embedded<'a> {
    /// The time for each bar.
    time_limit: Duration,
    /// The end of the run's time.
    end: Deadline,
    /// Whether every bound must come with its duals, as a proof needs.
    wants_duals: bool,
    observer: &'a dyn Observer,
    graph: OnceLock<Graph>,
    /// The time that the cheap steps took on the bars that they left unproved.
    spent: Mutex<FxHashMap<usize, Duration>>,
}

impl<'a> Embedded<'a> {
    pub(crate) fn new(time_limit: Duration) -> Self {
        let (graph, spent) = Default::default();
        Self { time_limit, end: Deadline::NEVER, wants_duals: false, observer: &Silent, graph, spent }
    }

    pub(crate) fn with_duals(self, wants_duals: bool) -> Self {
        Self { wants_duals, ..self }
    }

    pub(crate) fn until(self, end: Deadline) -> Self {
        Self { end, ..self }
    }

    pub(crate) fn observed_by(self, observer: &'a dyn Observer) -> Self {
        Self { observer, ..self }
    }

    pub(crate) fn solve(&self, program: &Program) -> Result<Answer> {
        self.go_on(program, None)
    }

    /// Takes only the steps whose work is bounded.
    pub(crate) fn solve_cheaply(&self, program: &Program) -> Result<Answer> {
        let start = Instant::now();
        let search = self.begin(program, self.time_limit)?;
        let chain = search.admitted.unwrap_or(search.best).chain;
        let answer =
            Answer { chain, lower_bound: Some(search.bound), duals: search.duals, otherwise: Status::TimeLimit };
        if !answer.is_proved(program) {
            self.spent.lock().unwrap_or_else(PoisonError::into_inner).insert(program.id, start.elapsed());
        }
        Ok(answer)
    }

    /// Solves over Q, with the help of a `known` answer, and then in integers if those are asked
    /// for and the optimum is not one.
    pub(crate) fn go_on(&self, program: &Program, known: Option<&Answer>) -> Result<Answer> {
        let spent = known.and_then(|_| self.spent.lock().unwrap_or_else(PoisonError::into_inner).remove(&program.id));
        let mut search = self.begin(program, self.time_limit.saturating_sub(spent.unwrap_or_default()))?;
        if let Some(known) = known {
            search.offer(known.chain.clone());
            if known.lower_bound > Some(search.bound) {
                search.offer_duals(&known.duals);
            }
        }
        ladder::dear_steps(&mut search, Work::MAX)?;
        let mut answer = match program.formulation.coefficients {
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

    /// A search that has had its cheap steps.
    fn begin<'b>(&'b self, program: &'b Program<'b>, time_limit: Duration) -> Result<Search<'b>> {
        let mut search = Search::new(program, Deadline::after(self.end.cut(time_limit)), self.observer);
        let of_run = || self.graph.get_or_init(|| Graph::of(program.complex, program.complex.last, program.weights));
        regions::solve(&mut search, self.wants_duals);
        spilling::solve(&mut search, self.wants_duals);
        cuts::solve(&mut search);
        sheets::solve(&mut search);
        let graph = (program.dim == 1 && search.is_open()).then(of_run);
        ladder::cheap_steps(&mut search, graph, self.wants_duals)?;
        Ok(search)
    }
}
