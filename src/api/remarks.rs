//! What a user is told about a selection, and about its results.

use crate::error::Result;
use crate::observer::Observer;
use crate::persistence::Barcode;
use crate::program::{EmitOptions, count_noise};
use crate::solve::{Cycles, Status};
use crate::words::{Float, counted};

/// Counts the bars that are too short to have a stable cycle.
pub(crate) fn note_noise(barcode: &Barcode, options: &EmitOptions, observer: &dyn Observer) -> Result<()> {
    if let Some(slack) = options.stable
        && let count @ 1.. = count_noise(barcode, options)?
    {
        observer.note(&format!(
            "left out {} no longer than {}: noise at the scale of --stable",
            counted(count, "bar"),
            Float(slack)
        ));
    }
    Ok(())
}

/// Warns of the bars that are neither optimal nor essential, and counts them.
pub(crate) fn warn_of_unproved(cycles: &Cycles, observer: &dyn Observer) -> usize {
    let warn = |(status, what): (Status, &str)| {
        let ids = cycles.cycles.iter().filter(|cycle| cycle.status == status).map(|cycle| format!("bar {}", cycle.bar));
        let (count, named) = (ids.clone().count(), ids.take(5).collect::<Vec<_>>().join(", "));
        if count > 0 {
            let more = if count > 5 { ", …" } else { "" };
            observer.warn(&format!("{count} of {} bars {what} ({named}{more})", cycles.cycles.len()));
        }
        count
    };
    let kinds = [
        (
            Status::TimeLimit,
            "hit the time limit and keep the best cycle found; raise --time-limit or --total-time, or give lp-solve these cycles to go on",
        ),
        (Status::Infeasible, "have no solution with such coefficients, and keep a rational one"),
        (Status::Feasible, "have a valid cycle that no bound proves optimal"),
        (Status::Unsolved, "are unsolved and keep a starting cycle"),
    ];
    kinds.into_iter().map(warn).sum()
}
