//! What each method did in a run, for `lp-solve --verbose`.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::method::Progress;
use super::results::{Cycle, Status};
use crate::observer::Observer;
use crate::words::counted;

const NO_ENTRY: u8 = u8::MAX;

/// An entry of the schedule goes by its place there.
pub(super) struct Statistics {
    /// For each entry, its method's name, and the nanoseconds that threads have spent in it.
    names: Vec<&'static str>,
    times: Vec<AtomicU64>,
    /// For each bar, the entry that proved it.
    provers: Vec<AtomicU8>,
    /// By method and reason, how often it declined.
    declined: Mutex<BTreeMap<(&'static str, &'static str), usize>>,
}

impl Statistics {
    pub(super) fn new(names: Vec<&'static str>, bar_count: usize) -> Self {
        let times = names.iter().map(|_| AtomicU64::new(0)).collect();
        let provers = (0..bar_count).map(|_| AtomicU8::new(NO_ENTRY)).collect();
        Self { names, times, provers, declined: Mutex::default() }
    }

    pub(super) fn record_step(&self, entry: usize, time: Duration, progress: Progress) {
        self.times[entry].fetch_add(time.as_nanos().max(1) as u64, Relaxed);
        if let Progress::Declined(reason) = progress {
            let mut declined = self.declined.lock().unwrap_or_else(PoisonError::into_inner);
            *declined.entry((self.names[entry], reason)).or_default() += 1;
        }
    }

    pub(super) fn record_proof(&self, entry: usize, bar: usize) {
        self.provers[bar].store(entry as u8, Relaxed);
    }

    /// Moves the credit for the bars of a range to the bars that `new_places` gives, counted from its start.
    pub(super) fn renumber(&self, bars: std::ops::Range<usize>, new_places: &[u32]) {
        let provers = &self.provers[bars];
        let old: Vec<u8> = provers.iter().map(|prover| prover.load(Relaxed)).collect();
        old.into_iter().zip(new_places).for_each(|(entry, &place)| provers[place as usize].store(entry, Relaxed));
    }

    /// Tells of each method that ran, in the order of the schedule. Only the bars of these results are counted as proved.
    pub(super) fn report(&self, results: &[Cycle], observer: &dyn Observer) {
        let optimal = results.iter().filter(|cycle| cycle.status == Status::Optimal);
        let mut proved = [0; NO_ENTRY as usize + 1];
        optimal.for_each(|cycle| proved[usize::from(self.provers[cycle.bar].load(Relaxed))] += 1);
        let total_time: u64 = self.times.iter().map(|time| time.load(Relaxed)).sum();
        let declined = self.declined.lock().unwrap_or_else(PoisonError::into_inner);
        for (first, &name) in self.names.iter().enumerate() {
            let entries = || (0..self.names.len()).filter(|&entry| self.names[entry] == name);
            let time: u64 = entries().map(|entry| self.times[entry].load(Relaxed)).sum();
            if time == 0 || entries().next() != Some(first) {
                continue;
            }
            let bars = counted(entries().map(|entry| proved[entry]).sum(), "bar");
            let share = 100.0 * time as f64 / total_time as f64;
            observer.explain(&format!("{name} proved {bars}, and did {share:.0}% of the work"));
            for ((_, reason), &count) in declined.iter().filter(|((method, _), _)| *method == name) {
                observer.explain(&format!("{name} declined {}: {reason}", counted(count, "time")));
            }
        }
        if let count @ 1.. = proved[usize::from(NO_ENTRY)] {
            observer.explain(&format!("{} needed no method: proved before, or of cost 0", counted(count, "bar")));
        }
    }
}
