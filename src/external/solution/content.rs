//! What a solution file says, and the lines that it says it in.

use crate::error::{Error, Result};
use crate::input::text::quote;

/// What a solver says of its own work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The values are a solution. This is all that a file with no status says.
    #[default]
    Solved,
    /// The values are a solution, and the search for a better one is complete.
    Optimal,
    /// A limit was met. There may be values, and they may be no solution.
    Stopped,
    Infeasible,
    /// CBC says "Integer infeasible", as it also does when time runs out in its preprocessing.
    InfeasibleOrStopped,
    /// Anything else: there is no solution here.
    Failed,
}

/// A row or a column.
pub(crate) enum Key {
    Name(String),
    /// The position, from 0.
    Index(usize),
}

#[derive(Default)]
pub(crate) struct Solution {
    pub verdict: Verdict,
    /// The status in the solver's words.
    pub status: String,
    /// The NAME of the MPS file, where the columns have none.
    pub problem: Option<String>,
    /// The numbers of rows and of columns, where they go by position.
    pub shape: Option<(usize, usize)>,
    pub objective: Option<f64>,
    /// The lower bound at which branch and bound ended.
    pub bound: Option<f64>,
    /// The values other than zero. Rows may be among them.
    pub values: Vec<(Key, f64)>,
    /// The duals other than zero. Columns may be among them.
    pub duals: Vec<(Key, f64)>,
}

impl Solution {
    pub(super) fn add_value(&mut self, name: &str, value: f64) {
        if value != 0.0 {
            self.values.push((Key::Name(name.to_owned()), value));
        }
    }

    pub(super) fn add_dual(&mut self, name: &str, value: f64) {
        if value != 0.0 {
            self.duals.push((Key::Name(name.to_owned()), value));
        }
    }

    /// Takes a status in words, as all solvers but GLPK and Gurobi give it.
    pub(super) fn set_status(&mut self, status: &str) {
        let words = status.to_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| words.contains(part));
        self.status = status.trim().to_owned();
        self.verdict = if has(&["gap", "tolerance", "unscaled"]) {
            Verdict::Solved
        } else if has(&["limit", "stopped", "interrupt", "abort"]) {
            Verdict::Stopped
        } else if has(&["infeasible"]) {
            Verdict::Infeasible
        } else if has(&["non-optimal", "feasible"]) {
            Verdict::Solved
        } else if has(&["optimal"]) {
            Verdict::Optimal
        } else if has(&["unknown"]) {
            Verdict::Solved
        } else {
            Verdict::Failed
        };
    }
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn words(&self) -> Vec<&'a str> {
        self.text.split_whitespace().collect()
    }

    pub(super) fn float(&self, word: &str) -> Result<f64> {
        float(word).map_err(|error| error.at_line(self.number))
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        Error::data(format!("expected {expected}, not {}", quote(self.text))).at_line(self.number)
    }
}

pub(super) fn float(word: &str) -> Result<f64> {
    let number = word.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Error::data(format!("{} is not a finite number", quote(word))))
}

pub(super) fn cut_short() -> Error {
    Error::data("the file is cut short")
}
