//! The solver that is built in, which gives each program its time and takes it through the schedule.

use std::time::Duration;

use super::indexes::Indexes;
use super::results::Answer;
use super::schedule::{Scheduler, solve_subproblem};
use super::settings::Settings;
use super::state::{Environment, SolveState};
use super::statistics::Statistics;
use crate::effort::Deadline;
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Program, Programs};

/// One value serves all the programs of a run, from several threads.
pub(super) struct BuiltinSolver<'a> {
    pub settings: Settings,
    pub is_resumed: bool,
    pub indexes: Indexes<'a>,
    pub statistics: &'a Statistics,
    observer: &'a dyn Observer,
}

impl<'a> BuiltinSolver<'a> {
    pub(super) fn new(
        programs: &'a Programs,
        settings: Settings,
        is_resumed: bool,
        statistics: &'a Statistics,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Ok(Self { settings, is_resumed, indexes: Indexes::new(programs)?, statistics, observer })
    }

    /// Runs only the methods whose work is bounded, and stops at `end`.
    pub(super) fn solve_bounded(&self, program: &Program, end: Deadline) -> Result<Answer> {
        let mut state = SolveState::new(program, self.environment(), self.deadline_for(1, end));
        Scheduler::new(Some(self.statistics)).run_stage(&mut state, None)?;
        Ok(state.take_answer(true))
    }

    /// Runs the whole schedule, and stops at `end`. The expensive methods start from a `known` answer, where that is better.
    pub(super) fn solve(&self, program: &Program, known: Option<&Answer>, end: Deadline) -> Result<Answer> {
        let mut state = SolveState::new(program, self.environment(), self.deadline_for(1, end));
        Scheduler::new(Some(self.statistics)).run_all(&mut state, known)?;
        Ok(state.take_answer(false))
    }

    pub(super) fn state<'b>(&'b self, program: &'b Program<'b>) -> SolveState<'b> {
        SolveState::new(program, self.environment(), self.deadline_after(Duration::ZERO))
    }

    /// The deadline of so many bars that are solved at once. They have the time of them all.
    pub(super) fn deadline_for(&self, bar_count: usize, end: Deadline) -> Deadline {
        end.at_most(self.settings.time_limit.saturating_mul(u32::try_from(bar_count).unwrap_or(u32::MAX)))
    }

    /// The deadline of a bar that has had this time already.
    pub(super) fn deadline_after(&self, spent: Duration) -> Deadline {
        self.settings.end.at_most(self.settings.time_limit.saturating_sub(spent))
    }

    pub(super) fn environment(&self) -> Environment<'_> {
        let Self { ref indexes, observer, settings, is_resumed, .. } = *self;
        Environment { indexes, observer, needs_certificate: settings.proofs, is_resumed, solve_subproblem }
    }
}
