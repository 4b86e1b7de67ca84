//! Shares a total time fairly among the bars.
//!
//! In each round every open bar gets the same share, the longest bars first, and the share at least doubles from one round to
//! the next. So no hard bar holds a thread while easy ones wait. Between rounds a bar keeps its state, and shares only decide
//! when it gets its steps, and not what they are. A group of twins gets a share for each twin, and keeps the cycles that it has.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::pass::{Pass, Source};
use super::results::Cycle;
use super::tasks::{Order, Task, take_all};
use crate::error::Result;

/// A share is never less, since most bars are proved within it.
const LEAST_SHARE: Duration = Duration::from_millis(1);

/// A paused bar's memory grows with the time that it has had, for the first few seconds. For each thread, bars that have had
/// so much in all may keep their states. Any more begin again in the next round.
const GROWING_TIME: Duration = Duration::from_secs(4);
const KEPT_TIME_PER_THREAD: Duration = Duration::from_secs(16);

/// Takes rounds until no task is open, or the time is up. Each task then has its results.
pub(super) fn share_time<'a>(pass: Pass<'a>, tasks: &mut [Task<'a>]) -> Result<()> {
    let (programs, settings, threads) = (pass.context.programs, pass.builtin.settings, rayon::current_num_threads());
    let mut share = LEAST_SHARE / 2;
    for round in 0.. {
        let is_last = settings.end.has_passed();
        let mut open: Vec<&mut Task> =
            tasks.iter_mut().filter(|task| task.is_open(programs, settings.proofs)).collect();
        if is_last {
            // Merely to state the programs of many twins again takes long, and a bound of 0 needs no proof.
            let lacks_proof = |cycle: &Cycle| {
                settings.proofs && cycle.proof.is_none() && (cycle.lower_bound > Some(0.0) || cycle.status.is_settled())
            };
            open.retain(|task| {
                task.results.is_empty() || task.paused.is_some() || task.results.iter().any(|(it, _)| lacks_proof(it))
            });
        }
        if open.is_empty() {
            break;
        }
        let bar_count: usize = open.iter().map(|task| task.group.turns.len()).sum();
        let left = settings.end.cut(Duration::MAX);
        let even_share =
            if open.len() <= threads { left } else { left.mul_f64((threads as f64 / bar_count as f64).min(0.5)) };
        share = share.saturating_mul(2).max(even_share);
        pass.observer.begin("bars", bar_count);
        let kept_micros = AtomicU64::new(0);
        let keeps = |spent: Duration| {
            let before = kept_micros.fetch_add(spent.min(GROWING_TIME).as_micros() as u64, Relaxed);
            Duration::from_micros(before) < KEPT_TIME_PER_THREAD * threads as u32
        };
        take_all(programs, &pass.builtin.indexes.z_order, open, Order::LongestFirst, |task| {
            let is_settled = task.results.first().is_some_and(|(cycle, _)| cycle.status.is_settled());
            if task.group.twins.len() == 1 && programs.has_program(task.first_bar()) && !is_settled {
                return pass.take_share(task, share, keeps);
            }
            // Within a group, too, every bar gets the bounded methods before any gets an expensive one.
            let source = if round == 0 { Source::BoundedMethods } else { Source::AllMethods };
            let end = settings.end.at_most(share.saturating_mul(task.group.turns.len() as u32));
            let is_last = is_last || round > 0 && settings.end.is_no_later_than(end);
            Pass { source, end, is_last, ..pass }.take(task)?;
            // A group that left some of its share unused has met other limits, and would meet them again.
            task.is_finished = is_last || round > 0 && !settings.proofs && !end.is_near();
            Ok(())
        })?;
    }
    Ok(())
}
