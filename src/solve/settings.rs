//! What the user decides about a run of a solver.

use std::time::Duration;

use crate::complex::Stage;
use crate::effort::Deadline;

/// The time that a bar gets unless the user says otherwise.
pub(crate) const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// The time for each bar.
    pub time_limit: Duration,
    /// The time for all bars together, and when it ends.
    pub total_time: Option<Duration>,
    pub end: Deadline,
    /// Whether each bound gets a stored proof.
    pub proofs: bool,
}

impl Settings {
    /// Starts the clock.
    pub(crate) fn new(time_limit: Duration, total_time: Option<Duration>, proofs: bool) -> Self {
        let total_time = total_time.filter(|&total| total < Duration::MAX);
        Self { time_limit, total_time, end: Deadline::after(total_time.unwrap_or(Duration::MAX)), proofs }
    }

    /// The entry in a stream's history for a run of this solver.
    pub(crate) fn stage(&self, solver: &str) -> Stage {
        let seconds = if self.time_limit == Duration::MAX { f64::INFINITY } else { self.time_limit.as_secs_f64() };
        let stage = Stage::new("lp-solve").with("solver", solver).with("time-limit", seconds);
        match self.total_time {
            Some(total) => stage.with("total-time", total.as_secs_f64()),
            None => stage,
        }
    }
}
