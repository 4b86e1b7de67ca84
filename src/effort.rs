//! The two measures of effort: work, which is counted, and time.

use std::time::{Duration, Instant};

use crate::observer::{is_out_of_time, leave_if_stopped};

/// An amount of computing, counted and not timed, so that results do not depend on the machine.
/// Each method scales its count so that a unit takes about a nanosecond.
pub(crate) type Work = u64;

/// By so many seconds HiGHS may stop before its time limit.
pub(crate) const CLOCK_MARGIN: f64 = 0.05;

/// When time runs out, if ever. Whoever asks also leaves the work of a stopped session.
#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    end: Option<Instant>,
    /// Whether it also passes when the session's time is ended early.
    ends_early: bool,
}

/// A deadline passed before the work was done.
#[derive(Debug)]
pub(crate) struct OutOfTime;

/// A search stopped with no result, because its budget or its time ran out, or its numbers grew too large.
#[derive(Debug)]
pub(crate) struct GivenUp;

impl From<OutOfTime> for GivenUp {
    fn from(_: OutOfTime) -> Self {
        Self
    }
}

impl Deadline {
    /// For work that must be finished.
    pub(crate) const NEVER: Self = Self { end: None, ends_early: false };

    pub(crate) fn after(limit: Duration) -> Self {
        Self { end: Instant::now().checked_add(limit), ends_early: true }
    }

    fn time_left(self) -> Option<Duration> {
        if self.ends_early && is_out_of_time() {
            return Some(Duration::ZERO);
        }
        self.end.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// `limit`, or the time that is left if that is less.
    pub(crate) fn cut(self, limit: Duration) -> Duration {
        self.time_left().map_or(limit, |left| left.min(limit))
    }

    /// This deadline, or the end of `limit` from now if that is sooner.
    pub(crate) fn at_most(self, limit: Duration) -> Self {
        let end = [self.end, Instant::now().checked_add(limit)].into_iter().flatten().min();
        Self { end, ..self }
    }

    /// Whether it comes no later than another.
    pub(crate) fn is_no_later_than(self, other: Self) -> bool {
        other.end.is_none_or(|theirs| self.end.is_some_and(|own| own <= theirs))
    }

    pub(crate) fn seconds_left(self) -> f64 {
        leave_if_stopped();
        self.time_left().map_or(f64::INFINITY, |left| left.as_secs_f64())
    }

    /// Whether time is up, allowing for HiGHS's own clock.
    pub(crate) fn is_near(self) -> bool {
        self.seconds_left() < CLOCK_MARGIN
    }

    pub(crate) fn has_passed(self) -> bool {
        self.seconds_left() == 0.0
    }

    pub(crate) fn check(self) -> Result<(), OutOfTime> {
        if self.has_passed() { Err(OutOfTime) } else { Ok(()) }
    }
}
