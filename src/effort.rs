//! The two measures of effort: work, which is counted, and time.

use std::time::{Duration, Instant};

use crate::observer::leave_if_stopped;

/// An amount of computing, counted and not timed, so that results do not depend on the machine.
/// Each method scales its count so that a unit takes about a nanosecond.
pub(crate) type Work = u64;

/// When time runs out, if ever. Whoever asks also leaves the work of a stopped session.
#[derive(Clone, Copy)]
pub(crate) struct Deadline(Option<Instant>);

/// A deadline passed before the work was done.
#[derive(Debug)]
pub(crate) struct OutOfTime;

impl Deadline {
    pub(crate) const NEVER: Self = Self(None);

    pub(crate) fn after(limit: Duration) -> Self {
        Self(Instant::now().checked_add(limit))
    }

    /// `limit`, or the time that is left if that is less.
    pub(crate) fn cut(self, limit: Duration) -> Duration {
        self.0.map_or(limit, |end| end.saturating_duration_since(Instant::now()).min(limit))
    }

    pub(crate) fn seconds_left(self) -> f64 {
        leave_if_stopped();
        self.0.map_or(f64::INFINITY, |end| end.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// Whether time is up, allowing for HiGHS's own clock.
    pub(crate) fn is_near(self) -> bool {
        self.seconds_left() < 0.05
    }

    pub(crate) fn has_passed(self) -> bool {
        self.seconds_left() == 0.0
    }

    pub(crate) fn check(self) -> Result<(), OutOfTime> {
        if self.has_passed() { Err(OutOfTime) } else { Ok(()) }
    }
}
