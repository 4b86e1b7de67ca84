//! The independent check.

use std::fmt;
use std::io::Write;

use super::batch::{Batch, BatchItem};
use crate::check::{self as checker};
use crate::error::Result;
use crate::options::options;
use crate::solve::Cycles;
use crate::words::{Printable, counted};

options! {
    /// The options of [`check()`], which are those of `cycle-check`.
    pub struct CheckOptions {
        /// Fail unless each optimal bar has a proof that holds
        #[option(flag: "--proofs")]
        pub proofs: bool,
    }
}

/// What the check found. It displays as the text of `cycle-check`.
#[must_use]
pub struct Verdict(checker::Verdict);

impl Verdict {
    /// Whether nothing is wrong.
    pub fn is_accepted(&self) -> bool {
        self.faults().is_empty()
    }

    /// A line for each fault, which names the bar and the reason.
    pub fn faults(&self) -> &[String] {
        match &self.0 {
            checker::Verdict::Accepted(_) => &[],
            checker::Verdict::Rejected(faults) => faults,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Verifies cycles and their stored proofs exactly, as `cycle-check` does.
pub fn check(cycles: &Cycles, options: &CheckOptions) -> Verdict {
    // A run under a total time leaves out some initial cycles. The checker believes them no more than the stored ones, and
    // if they cannot be made, it says what is wrong with the barcode.
    let has_proofs = cycles.proofs().next().is_some();
    let completed = if has_proofs { cycles.programs.barcode_for_verifier().ok().flatten() } else { None };
    Verdict(checker::check(cycles, completed.as_ref().unwrap_or(&cycles.programs.barcode), options.proofs))
}

impl Batch {
    /// Checks each item, and writes what `cycle-check` does: each verdict after its item's name, and then a count. An
    /// item that cannot be read is rejected. It returns the first fault with its item's name, if there is one.
    pub fn write_verdicts(self, out: &mut dyn Write, options: &CheckOptions) -> Result<Option<String>> {
        let judge = |item: BatchItem| {
            let (name, cycles) = (item.place().to_string(), Cycles::load(item.source));
            let verdict = match cycles {
                Ok(cycles) => check(&cycles, options),
                Err(error) => Verdict(checker::Verdict::Rejected(vec![error.reason()])),
            };
            Ok((name, verdict))
        };
        let (mut count, mut rejected, mut first_fault, mut written) = (0, 0, None, Ok(()));
        self.for_each(judge, |(name, verdict)| {
            count += 1;
            if let Some(fault) = verdict.faults().first() {
                rejected += 1;
                first_fault.get_or_insert_with(|| format!("{name}: {fault}"));
            }
            // If the reader goes away, the rest is still checked, so that no fault passes for a success.
            if written.is_ok() {
                let text = verdict.to_string();
                written = text.lines().try_for_each(|line| writeln!(out, "{}: {line}", Printable(&name)));
            }
            Ok(())
        })?;
        match written.and_then(|()| writeln!(out, "{} checked, {rejected} rejected", counted(count, "item"))) {
            Err(error) if first_fault.is_none() || error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(first_fault),
        }
    }
}
