//! Solvers' solution files, told apart by their content. Nothing here knows the program.

mod content;
mod highs;
mod lines;
mod markup;

use crate::error::{Error, Result};
use crate::input::text::Text;
use content::Line;
pub(crate) use content::{Key, Solution, Verdict};

impl Solution {
    pub(crate) fn read(bytes: &[u8]) -> Result<Self> {
        let text = Text::decode(bytes)?;
        let mut rows = text.as_str().lines().enumerate().map(|(at, text)| Line { number: at + 1, text: text.trim() });
        let first = rows.find(|line| !line.text.is_empty()).ok_or_else(|| Error::data("the file is empty"))?;
        let lines = || [first].into_iter().chain(rows.filter(|line| !line.text.is_empty())).collect::<Vec<_>>();
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.text.starts_with(prefix));
        if starts(&["{"]) {
            markup::gurobi_json(text.as_str())
        } else if starts(&["<"]) {
            markup::cplex(text.as_str().trim_start())
        } else if starts(&["Model status"]) {
            highs::read(&lines())
        } else if starts(&["c ", "s "]) {
            lines::glpk(&lines())
        } else if starts(&["solution status:", "objective value:", "no solution available"]) {
            lines::scip(&lines())
        } else if first.text.contains(" - objective value") {
            lines::cbc(&lines())
        } else if starts(&["Problem:", "Columns"]) {
            Err(Error::data("this is a report for reading, with few digits")
                .remedy("write the solution itself, with glpsol -w or HiGHS's solution style 0"))
        } else {
            lines::pairs(&lines())
        }
    }
}
