//! A program in whole numbers on some signed columns, by HiGHS's branch and bound.

use highs::{ColProblem, HighsModelStatus, HighsSolutionStatus, Sense};
use rustc_hash::FxHashMap;

use super::aggregation::Aggregate;
use super::highs::{configure, failure};
use super::interruption;
use crate::complex::{Chain, signed};
use crate::effort::Deadline;
use crate::error::Result;
use crate::exact::Rational;
use crate::program::{Coefficients, Program, Row};
use crate::solve::duals::summed;
use crate::solve::results::Values;

/// Room for the rounding of a known solution's cost, relatively.
const COST_SLACK: f64 = 1.0 + 1e-7;

pub(crate) struct IntegerProgram<'a> {
    pub program: &'a Program<'a>,
    pub columns: &'a [Aggregate],
    /// A typical weight, above zero, by which costs are divided.
    pub unit: f64,
    /// No solution that costs more is of interest. It may be infinite.
    pub ceiling: f64,
    /// A solution to start from, if every column is a single cell.
    pub start: Option<&'a Chain>,
}

/// What branch and bound found.
pub(crate) struct Branched {
    pub values: Option<Values>,
    /// A lower bound over these columns; the ceiling if they have no integer solution below it.
    pub bound: f64,
    pub nodes: u64,
}

impl IntegerProgram<'_> {
    /// HiGHS keeps a record for each value that a column could take, so each gets the least upper bound that is known.
    fn upper_bound(&self, column: &Aggregate) -> f64 {
        if self.program.formulation.coefficients == Coefficients::Unit {
            1.0
        } else if column.cost > 0.0 {
            (COST_SLACK * self.ceiling / column.cost).floor()
        } else {
            f64::INFINITY
        }
    }

    fn problem(&self) -> ColProblem {
        let (mut problem, mut rows) = (ColProblem::new(), FxHashMap::default());
        let right_side = &self.program.right_side;
        for row in right_side.keys().chain(self.columns.iter().flat_map(|column| column.entries.keys())) {
            let side = right_side.get(row).map_or(0.0, Rational::to_f64);
            rows.entry(row).or_insert_with(|| problem.add_row(side..=side));
        }
        for column in self.columns {
            let entry = |(row, entry): &(Row, Rational)| (rows[row], entry.to_f64());
            let entries: Vec<_> = column.entries.iter().map(entry).collect();
            problem.add_integer_column(column.cost / self.unit, 0.0..=self.upper_bound(column), entries);
        }
        problem
    }

    /// With `has_cutoff`, HiGHS also prunes by the ceiling.
    pub(crate) fn solve(&self, has_cutoff: bool, max_nodes: u64, deadline: Deadline) -> Result<Branched> {
        if self.columns.is_empty() {
            return Ok(Branched { values: None, bound: self.ceiling, nodes: 0 });
        }
        let mut model = self.problem().try_optimise(Sense::Minimise).map_err(|_| failure(self.program))?;
        configure(&mut model);
        model.set_option("time_limit", deadline.seconds_left());
        model.set_option("mip_rel_gap", 1e-8);
        model.set_option("mip_abs_gap", 0.0);
        model.set_option("mip_max_nodes", i32::try_from(max_nodes).unwrap_or(i32::MAX));
        if has_cutoff {
            model.set_option("objective_bound", COST_SLACK * self.ceiling / self.unit);
        }
        if let Some(chain) = self.start {
            let value = |column: &Aggregate| {
                let (cell, is_negative) = column.parts[0];
                chain.get(cell).map_or(0.0, |x| signed(x.to_f64(), is_negative).max(0.0))
            };
            // A start is only a hint, so it is no failure if HiGHS declines it.
            let _ = model.try_set_solution(Some(&self.columns.iter().map(value).collect::<Vec<_>>()), None, None, None);
        }
        let solved = interruption::run(model).map_err(|_| failure(self.program))?;
        let bound = match solved.status() {
            HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => f64::INFINITY,
            HighsModelStatus::Optimal | HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedSolutionLimit => {
                solved.double_info_value(c"mip_dual_bound").map_or(0.0, |bound| bound.max(0.0) * self.unit)
            }
            _ => 0.0,
        };
        let mut nodes = 0;
        // SAFETY: FFI, as the `highs` crate reads no 64-bit counts. The model is alive, and the name ends with a zero.
        unsafe { highs_sys::Highs_getInt64InfoValue(solved.as_ptr(), c"mip_node_count".as_ptr(), &mut nodes) };
        let is_found = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let values = is_found.then(|| self.values(solved.get_solution().columns()));
        Ok(Branched { values, bound: bound.min(self.ceiling), nodes: nodes.max(0) as u64 })
    }

    fn values(&self, multiples: &[f64]) -> Values {
        let used = self.columns.iter().zip(multiples).filter(|(_, x)| **x != 0.0);
        let terms = used.flat_map(|(column, &x)| column.parts.iter().map(move |&(cell, sign)| (cell, signed(x, sign))));
        let mut values = summed(terms.collect());
        values.retain(|(_, sum)| *sum != 0.0);
        values
    }
}
