//! Solving the programs, with a proof.

mod driver;
mod duals;
mod effort;
mod embedded;
mod footing;
mod gaps;
mod graph;
mod ladder;
mod lp;
mod proof;
mod results;
mod search;
mod volume;

use std::time::Duration;

use driver::Step;
pub(crate) use driver::{Job, Steps, anchor_twins, solve_with};
pub(crate) use duals::Duals;
pub(crate) use effort::Deadline;
pub(crate) use embedded::Embedded;
pub(crate) use lp::pricing::lower_bound;
pub(crate) use lp::rounding::make_exact;
pub(crate) use results::{Answer, Cycle, PROOF_GAP, Proof, Solver, Values, whole_bound};
pub use results::{Cycles, Status};

use crate::complex::Stage;
use crate::error::Result;
use crate::observer::Observer;

/// The time that a bar gets unless the user says otherwise.
pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(120);

/// The limits on a run's time.
#[derive(Clone, Copy)]
pub(crate) struct Times {
    pub each_bar: Duration,
    /// The time for all, and when it ends.
    pub total: Option<(Duration, Deadline)>,
}

impl Times {
    /// Starts the clock.
    pub(crate) fn new(each_bar: Duration, total: Option<Duration>) -> Self {
        let total = total.filter(|&total| total < Duration::MAX);
        Self { each_bar, total: total.map(|total| (total, Deadline::after(total))) }
    }

    pub(crate) fn end(&self) -> Deadline {
        self.total.map_or(Deadline::NEVER, |(_, end)| end)
    }

    /// The entry in a stream's history for a run of this solver.
    pub(crate) fn stage(&self, solver: &str) -> Stage {
        let seconds = if self.each_bar == Duration::MAX { f64::INFINITY } else { self.each_bar.as_secs_f64() };
        let stage = Stage::new("lp-solve").with("solver", solver).with("time-limit", seconds);
        self.total.into_iter().fold(stage, |stage, (total, _)| stage.with("total-time", total.as_secs_f64()))
    }
}

/// Solves the wanted bars with the solver that is built in. If their time is shared, every bar gets
/// its cheap steps before any gets a dear one.
pub(crate) fn solve_embedded(job: Job, times: Times, proofs: bool, observer: &dyn Observer) -> Result<Cycles> {
    let embedded = Embedded::new(times.each_bar).until(times.end()).with_duals(proofs).observed_by(observer);
    let steps: [&Step; 2] =
        [&|program, _| embedded.solve_cheaply(program), &|program, known| embedded.go_on(program, known)];
    let prover: &Solver = &|program| embedded.solve(program);
    let steps = Steps { each: &steps[usize::from(times.total.is_none())..], end: times.end() };
    gaps::without_gaps(job, |job| solve_with(job, times.stage("highs"), steps, proofs.then_some(prover), observer))
}
