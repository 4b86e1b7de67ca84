//! A program restricted to some of its columns, in HiGHS.
//!
//! Each column x is split as x⁺ − x⁻. Costs are divided by a typical weight, so that the solver's
//! tolerances do not depend on the unit of the data.

use highs::{ColProblem, HighsModelStatus, HighsSolutionStatus, Model, SolvedModel};
use highs_sys::{HighsInt, STATUS_ERROR};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::complex::Simplex;
use crate::error::{Error, Result};
use crate::program::{Coefficients, Program, Row};
use crate::solve::search::Deadline;
use crate::solve::{Duals, Values};

/// Below this many columns, presolve costs more than it saves.
const PRESOLVE_FROM: usize = 500;

pub(in crate::solve) struct Restricted<'a> {
    program: &'a Program<'a>,
    /// `None` only while HiGHS runs, and after it has failed.
    model: Option<Model>,
    unit: f64,
    columns: Vec<Simplex>,
    present: FxHashSet<Simplex>,
    rows: Vec<Row>,
    places: FxHashMap<Row, HighsInt>,
    /// Simplex iterations so far.
    pub iterations: usize,
}

/// An optimal vertex of a restricted program.
pub(in crate::solve) struct Vertex {
    pub values: Values,
    pub duals: Duals,
}

/// What branch and bound found.
pub(in crate::solve) struct Branched {
    pub values: Option<Values>,
    /// A lower bound over these columns; infinite if they have no integer solution.
    pub bound: f64,
}

impl<'a> Restricted<'a> {
    /// `unit` is a typical weight, above zero.
    pub(in crate::solve) fn new(program: &'a Program<'a>, unit: f64) -> Result<Self> {
        let mut model = Model::try_new(ColProblem::new()).map_err(|_| failure(program))?;
        model.set_option("threads", 1);
        model.set_option("primal_feasibility_tolerance", 1e-9);
        model.set_option("dual_feasibility_tolerance", 1e-10);
        // Primal simplex from a feasible basis, which is what added columns leave; otherwise dual.
        model.set_option("simplex_strategy", 0);
        let (columns, present, rows, places) = Default::default();
        Ok(Self { program, model: Some(model), unit, columns, present, rows, places, iterations: 0 })
    }

    pub(in crate::solve) fn columns(&self) -> &[Simplex] {
        &self.columns
    }

    pub(in crate::solve) fn has(&self, column: Simplex) -> bool {
        self.present.contains(&column)
    }

    fn place(&mut self, row: Row) -> HighsInt {
        *self.places.entry(row).or_insert_with(|| {
            self.rows.push(row);
            self.rows.len() as HighsInt - 1
        })
    }

    /// Adds the columns that are new, with the rows that they touch. Returns how many.
    pub(in crate::solve) fn add(&mut self, columns: impl IntoIterator<Item = Simplex>) -> Result<usize> {
        let (program, old_rows) = (self.program, self.rows.len());
        for row in program.right_side.keys() {
            self.place(row);
        }
        let (mut costs, mut starts, mut indexes, mut entries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for simplex in columns {
            if !self.present.insert(simplex) {
                continue;
            }
            self.columns.push(simplex);
            let (column, first) = (program.column(simplex), indexes.len());
            indexes.extend(column.keys().map(|row| self.place(row)));
            indexes.extend_from_within(first..);
            entries.extend([1.0, -1.0].iter().flat_map(|sign| column.iter().map(move |(_, c)| sign * c.to_f64())));
            starts.extend([first, first + column.len()].map(|start| start as HighsInt));
            costs.extend([program.weights.of(simplex) / self.unit; 2]);
        }
        let side = |row: &Row| program.right_side.get(*row).map_or(0.0, |value| value.to_f64());
        let sides: Vec<f64> = self.rows[old_rows..].iter().map(side).collect();
        let (lower, upper) = (vec![0.0; costs.len()], vec![f64::INFINITY; costs.len()]);
        let highs = self.model.as_mut().ok_or_else(|| failure(program))?.as_mut_ptr();
        // SAFETY: FFI, because the `highs` crate adds only one column at a time, and each such call
        // costs time in the size of the model. The counts are the lengths of the arrays.
        let statuses = unsafe {
            let (none, count) = (std::ptr::null(), |length: usize| length as HighsInt);
            let bounds = sides.as_ptr();
            [
                highs_sys::Highs_addRows(highs, count(sides.len()), bounds, bounds, 0, none, none, std::ptr::null()),
                highs_sys::Highs_addCols(
                    highs,
                    count(costs.len()),
                    costs.as_ptr(),
                    lower.as_ptr(),
                    upper.as_ptr(),
                    count(entries.len()),
                    starts.as_ptr(),
                    indexes.as_ptr(),
                    entries.as_ptr(),
                ),
            ]
        };
        if statuses.contains(&STATUS_ERROR) { Err(failure(program)) } else { Ok(costs.len() / 2) }
    }

    fn run(&mut self, deadline: Deadline, prepare: impl FnOnce(&mut Model)) -> Result<SolvedModel> {
        let mut model = self.model.take().ok_or_else(|| failure(self.program))?;
        // SAFETY: FFI. The model is alive. Its time limit counts all its runs so far.
        let spent = unsafe { highs_sys::Highs_getRunTime(model.as_ptr()) };
        model.set_option("time_limit", spent + deadline.seconds_left());
        prepare(&mut model);
        model.try_solve().map_err(|_| failure(self.program))
    }

    fn values(&self, split: &[f64]) -> Values {
        let values = self.columns.iter().zip(split.chunks_exact(2)).map(|(&simplex, x)| (simplex, x[0] - x[1]));
        values.filter(|(_, value)| *value != 0.0).collect()
    }

    /// Solves from the last basis. `None` if there is no solution, or time or iterations run out.
    pub(in crate::solve) fn solve(&mut self, deadline: Deadline, most_iterations: usize) -> Result<Option<Vertex>> {
        let presolve = if self.columns.len() < PRESOLVE_FROM { "off" } else { "on" };
        let solved = self.run(deadline, |model| {
            model.set_option("presolve", presolve);
            model.set_option("simplex_iteration_limit", i32::try_from(most_iterations).unwrap_or(i32::MAX));
        })?;
        self.iterations += solved.int_info_value(c"simplex_iteration_count").unwrap_or(0).max(0) as usize;
        let vertex = (solved.status() == HighsModelStatus::Optimal).then(|| {
            let solution = solved.get_solution();
            let duals = self.rows.iter().zip(solution.dual_rows()).filter(|(_, y)| **y != 0.0);
            Vertex {
                values: self.values(solution.columns()),
                duals: duals.map(|(&row, y)| (row, y * self.unit)).collect(),
            }
        });
        self.model = Some(solved.into());
        Ok(vertex)
    }

    /// Solves in integers, from a known solution if there is one.
    pub(in crate::solve) fn branch_and_bound(
        mut self,
        known: Option<&crate::complex::Chain>,
        deadline: Deadline,
    ) -> Result<Branched> {
        let count = 2 * self.columns.len();
        let most = if self.program.recipe.coefficients == Coefficients::Unit { 1.0 } else { f64::INFINITY };
        let (integer, lower, upper) =
            (vec![highs_sys::kHighsVarTypeInteger; count], vec![0.0; count], vec![most; count]);
        let start: Option<Vec<f64>> = known.map(|chain| {
            let values = self.columns.iter().map(|&simplex| chain.get(simplex).map_or(0.0, |x| x.to_f64()));
            values.flat_map(|x| [x.max(0.0), (-x).max(0.0)]).collect()
        });
        let solved = self.run(deadline, |model| {
            let (highs, last) = (model.as_mut_ptr(), count as HighsInt - 1);
            // SAFETY: FFI, as in `add`. Each array has an entry for each of the columns 0..=last.
            unsafe {
                highs_sys::Highs_changeColsIntegralityByRange(highs, 0, last, integer.as_ptr());
                highs_sys::Highs_changeColsBoundsByRange(highs, 0, last, lower.as_ptr(), upper.as_ptr());
            }
            model.set_option("mip_rel_gap", 1e-8);
            model.set_option("mip_abs_gap", 0.0);
            // A start is only a hint, so it is no failure if HiGHS declines it.
            let _ = start.map(|start| model.try_set_solution(Some(&start), None, None, None));
        })?;
        let found = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let bound = match solved.status() {
            HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => f64::INFINITY,
            HighsModelStatus::Optimal | HighsModelStatus::ReachedTimeLimit => {
                solved.double_info_value(c"mip_dual_bound").map_or(0.0, |bound| bound.max(0.0) * self.unit)
            }
            _ => 0.0,
        };
        Ok(Branched { values: found.then(|| self.values(solved.get_solution().columns())), bound })
    }
}

fn failure(program: &Program) -> Error {
    Error::failure(format!("bar {}: HiGHS failed on its program", program.id))
        .remedy("leave it out with lp-emit's selection, or try another --solver")
}
