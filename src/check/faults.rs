//! How a check says what is wrong.

use rayon::iter::Either;
use rayon::prelude::*;

use super::stated::leave_if_stopped;

/// A broken rule gives its reason.
pub(super) type Finding<T = ()> = Result<T, String>;

/// Bars, each with what is wrong with it.
pub(super) type Faults = Vec<(usize, String)>;

/// Applies `check` to each item on all threads, and parts the results from the faults.
pub(super) fn each_bar<I: Sync, T: Send>(
    items: &[I],
    check: impl Fn(&I) -> (usize, Finding<T>) + Sync,
) -> (Vec<(usize, T)>, Faults) {
    items.par_iter().with_max_len(16).inspect(|_| leave_if_stopped()).partition_map(|item| match check(item) {
        (bar, Ok(result)) => Either::Left((bar, result)),
        (bar, Err(reason)) => Either::Right((bar, reason)),
    })
}

pub(super) fn ok_unless_faults<T>(faults: Faults, result: T) -> Result<T, Faults> {
    if faults.is_empty() { Ok(result) } else { Err(faults) }
}
