//! The solver that is built in, which gives each program its time and takes it through the schedule.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::basis::BasisState;
use super::indexes::Indexes;
use super::results::{Answer, Status};
use super::schedule::{Scheduler, run_twin_methods, solve_subproblem};
use super::settings::Settings;
use super::state::{Environment, SolveState};
use super::statistics::Statistics;
use crate::effort::{Deadline, Work};
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Program, Programs};

/// One value serves all the programs of a run, from several threads.
pub(super) struct BuiltinSolver<'a> {
    settings: Settings,
    is_resumed: bool,
    indexes: Indexes<'a>,
    pub statistics: &'a Statistics,
    observer: &'a dyn Observer,
    /// The time that the bounded methods took on the bars that they left unproved.
    spent: Mutex<FxHashMap<usize, Duration>>,
}

impl<'a> BuiltinSolver<'a> {
    pub(super) fn new(
        programs: &'a Programs,
        settings: Settings,
        is_resumed: bool,
        statistics: &'a Statistics,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Ok(Self {
            settings,
            is_resumed,
            indexes: Indexes::new(programs)?,
            statistics,
            observer,
            spent: Mutex::default(),
        })
    }

    /// Runs only the methods whose work is bounded.
    pub(super) fn solve_bounded(&self, program: &Program) -> Result<Answer> {
        let start = Instant::now();
        let mut state = self.state(program, self.settings.time_limit);
        Scheduler::new(Some(self.statistics)).run_bounded(&mut state)?;
        let answer = state.into_answer(Status::TimeLimit);
        if !answer.is_proved(program) {
            self.spent().insert(program.id, start.elapsed());
        }
        Ok(answer)
    }

    /// Runs the whole schedule. The expensive methods start from a `known` answer, where that is better.
    pub(super) fn solve(&self, program: &Program, known: Option<&Answer>) -> Result<Answer> {
        let spent = if known.is_some() { self.spent().remove(&program.id) } else { None };
        let mut state = self.state(program, self.settings.time_limit.saturating_sub(spent.unwrap_or_default()));
        let mut scheduler = Scheduler::new(Some(self.statistics));
        scheduler.run_bounded(&mut state)?;
        if let Some(known) = known {
            state.offer_multiple(&known.chain);
            if known.lower_bound > Some(state.lower_bound) {
                state.offer_duals(known.certificate.duals());
            }
        }
        scheduler.run_expensive(&mut state, Work::MAX)?;
        // If no proof came although there was time, a limit on size or precision was met.
        let unproved = if state.deadline.is_near() { Status::TimeLimit } else { Status::Feasible };
        Ok(state.into_answer(unproved))
    }

    fn state<'b>(&'b self, program: &'b Program<'b>, time_limit: Duration) -> SolveState<'b> {
        SolveState::new(program, self.environment(), self.deadline(time_limit))
    }

    /// Runs the methods that choose the cycles of many twins at once. They have the time of all those twins.
    pub(super) fn solve_twins(&self, basis: &mut BasisState) -> Result<()> {
        run_twin_methods(basis, self.statistics)
    }

    pub(super) fn deadline_for(&self, bar_count: usize) -> Deadline {
        self.deadline(self.settings.time_limit.saturating_mul(u32::try_from(bar_count).unwrap_or(u32::MAX)))
    }

    fn deadline(&self, time_limit: Duration) -> Deadline {
        Deadline::after(self.settings.end.cut(time_limit))
    }

    pub(super) fn environment(&self) -> Environment<'_> {
        let Self { ref indexes, observer, settings, is_resumed, .. } = *self;
        Environment { indexes, observer, needs_certificate: settings.proofs, is_resumed, solve_subproblem }
    }

    fn spent(&self) -> MutexGuard<'_, FxHashMap<usize, Duration>> {
        self.spent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
