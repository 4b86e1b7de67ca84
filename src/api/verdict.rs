//! The independent check.

use std::fmt;

use crate::check::{self as checker};
use crate::options::options;
use crate::solve::Cycles;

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
    Verdict(checker::check(cycles, options.proofs))
}
