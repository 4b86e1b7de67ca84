//! The work on one bar, in a form that can be put aside between rounds and taken up by any thread.

use std::time::{Duration, Instant};

use self_cell::self_cell;

use super::builtin::BuiltinSolver;
use super::results::Answer;
use super::schedule::Scheduler;
use super::state::SolveState;
use crate::error::Result;
use crate::program::{Program, Turns};

self_cell!(
    struct StatedProgram<'a> {
        owner: Turns<'a>,
        #[covariant]
        dependent: Program,
    }
);

struct Progress<'a> {
    state: SolveState<'a>,
    scheduler: Scheduler<'a>,
}

self_cell!(
    struct Started<'a> {
        owner: (StatedProgram<'a>, &'a BuiltinSolver<'a>),
        #[not_covariant]
        dependent: Progress,
    }
);

/// A bar's program, with its state and its place in the schedule.
pub(super) struct Resumable<'a> {
    started: Started<'a>,
    /// The time that it has had.
    pub spent: Duration,
}

/// How a share of time ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    /// The schedule is through, or the bar's own time or the total time is up.
    Finished,
    /// Another share would go on from here.
    Paused,
    /// A method that cannot resume was stopped. The bar must begin again, so that its result does not depend on where.
    Interrupted,
}

impl<'a> Resumable<'a> {
    pub(super) fn new(turns: Turns<'a>, id: usize, solver: &'a BuiltinSolver<'a>) -> Result<Self> {
        let program = StatedProgram::try_new(turns, |turns| turns.program(id))?;
        let started = Started::new((program, solver), |(program, solver)| Progress {
            state: solver.state(program.borrow_dependent()),
            scheduler: Scheduler::new(Some(solver.statistics)),
        });
        Ok(Self { started, spent: Duration::ZERO })
    }

    pub(super) fn program(&self) -> &Program<'_> {
        self.started.borrow_owner().0.borrow_dependent()
    }

    /// Takes stages of the schedule until the `share` is used. The expensive methods start from a `known` answer.
    pub(super) fn advance(&mut self, share: Duration, known: Option<&Answer>) -> Result<Halt> {
        let (start, spent) = (Instant::now(), self.spent);
        let halt = self.started.with_dependent_mut(|(_, solver), Progress { state, scheduler }| {
            let deadline = solver.deadline_after(spent);
            loop {
                let can_resume = scheduler.can_resume_within_stage();
                state.deadline = if can_resume { deadline } else { deadline.at_most(share) };
                let margin = scheduler.clock_margin();
                scheduler.run_stage(state, known)?;
                let was_stopped = state.deadline.seconds_left() <= margin;
                state.deadline = deadline;
                if was_stopped && !state.is_admissible_proved() && deadline.seconds_left() > margin {
                    return Ok(Halt::Interrupted);
                }
                if scheduler.is_through() {
                    return Ok(Halt::Finished);
                }
                if start.elapsed() >= share && !state.is_admissible_proved() && !deadline.has_passed() {
                    return Ok(Halt::Paused);
                }
            }
        });
        self.spent += start.elapsed();
        halt
    }

    /// The best that is known so far. The work cannot go on after this.
    pub(super) fn take_answer(&mut self, is_out_of_time: bool) -> Answer {
        self.started.with_dependent_mut(|_, progress| progress.state.take_answer(is_out_of_time))
    }
}
