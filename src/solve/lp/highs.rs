//! A program restricted to some of its columns, in HiGHS.
//!
//! A column x is split as x⁺ − x⁻, two *signed columns* of which one may be left out. Costs are divided by a typical weight, so that the solver's
//! tolerances do not depend on the unit of the data.

use highs::{ColProblem, HighsModelStatus, Model, SolvedModel};
use highs_sys::{HighsInt, STATUS_ERROR};
use rustc_hash::{FxHashMap, FxHashSet};

use super::interruption;
use crate::complex::{Simplex, signed};
use crate::effort::{Deadline, Work};
use crate::error::{Error, Result};
use crate::program::{Program, Row};
use crate::solve::duals::{Duals, summed};
use crate::solve::results::Values;

/// Below this many columns, presolve costs more than it saves.
const PRESOLVE_FROM: usize = 500;

/// From this many signed columns, the interior point method overtakes the simplex method.
const INTERIOR_FROM: usize = 4000;

pub(crate) struct RestrictedProgram<'a> {
    program: &'a Program<'a>,
    /// `None` only while HiGHS runs, and after it has failed.
    model: Option<Model>,
    unit: f64,
    signed_columns: Vec<SignedColumn>,
    present: FxHashSet<SignedColumn>,
    rows: Vec<Row>,
    places: FxHashMap<Row, HighsInt>,
    /// Simplex iterations so far.
    pub iterations: usize,
    /// The nonzeros of the signed columns.
    entries: usize,
}

// SAFETY: FFI. A model of HiGHS is plain memory that this value alone points to, and it is run on one thread at a time.
unsafe impl Send for RestrictedProgram<'_> {}

/// A column, and whether it is taken with negative values.
pub(crate) type SignedColumn = (Simplex, bool);

/// An optimal vertex of a restricted program.
pub(crate) struct BasicSolution {
    pub values: Values,
    pub duals: Duals,
}

/// The settings that every model of a program has.
pub(super) fn configure(model: &mut Model) {
    model.set_option("threads", 1);
    model.set_option("primal_feasibility_tolerance", 1e-9);
    model.set_option("dual_feasibility_tolerance", 1e-10);
    // Primal simplex from a feasible basis, which is what added columns leave; otherwise dual.
    model.set_option("simplex_strategy", 0);
    interruption::allow(model);
}

impl<'a> RestrictedProgram<'a> {
    /// `unit` is a typical weight, above zero.
    pub(crate) fn new(program: &'a Program<'a>, unit: f64) -> Result<Self> {
        let mut model = Model::try_new(ColProblem::new()).map_err(|_| failure(program))?;
        configure(&mut model);
        let (signed_columns, present, rows, places) = Default::default();
        Ok(Self { program, model: Some(model), unit, signed_columns, present, rows, places, iterations: 0, entries: 0 })
    }

    /// The work of one simplex iteration.
    pub(crate) fn iteration_work(&self) -> Work {
        (2_000 + self.entries / 2) as Work
    }

    pub(crate) fn column_count(&self) -> usize {
        self.signed_columns.len() / 2
    }

    pub(crate) fn has(&self, column: Simplex) -> bool {
        self.present.contains(&(column, false))
    }

    fn place(&mut self, row: Row) -> HighsInt {
        *self.places.entry(row).or_insert_with(|| {
            self.rows.push(row);
            self.rows.len() as HighsInt - 1
        })
    }

    /// Adds the columns that are new, with the rows that they touch. Returns how many.
    pub(crate) fn add(&mut self, columns: impl IntoIterator<Item = Simplex>) -> Result<usize> {
        Ok(self.add_signed(columns.into_iter().flat_map(|column| [(column, false), (column, true)]))? / 2)
    }

    /// The same for signed columns.
    pub(crate) fn add_signed(&mut self, signed_columns: impl IntoIterator<Item = SignedColumn>) -> Result<usize> {
        let (program, old_rows) = (self.program, self.rows.len());
        for row in program.right_side.keys() {
            self.place(row);
        }
        let (mut costs, mut starts, mut indexes, mut entries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (simplex, negative) in signed_columns {
            if !self.present.insert((simplex, negative)) {
                continue;
            }
            let (last, end) = (starts.last().map(|&start: &HighsInt| start as usize), indexes.len());
            starts.push(end as HighsInt);
            if let Some(first) = last
                && self.signed_columns.last() == Some(&(simplex, !negative))
            {
                indexes.extend_from_within(first..);
                entries.extend_from_within(first..);
                entries[end..].iter_mut().for_each(|entry: &mut f64| *entry = -*entry);
                costs.push(costs[costs.len() - 1]);
            } else {
                let column = program.column(simplex);
                indexes.extend(column.keys().map(|row| self.place(row)));
                entries.extend(column.iter().map(|(_, c)| c.negated_if(negative).to_f64()));
                costs.push(program.weights.of(simplex) / self.unit);
            }
            self.signed_columns.push((simplex, negative));
        }
        self.entries += entries.len();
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
        if statuses.contains(&STATUS_ERROR) { Err(failure(program)) } else { Ok(costs.len()) }
    }

    fn run(&mut self, deadline: Deadline, prepare: impl FnOnce(&mut Model)) -> Result<SolvedModel> {
        let mut model = self.model.take().ok_or_else(|| failure(self.program))?;
        // SAFETY: FFI. The model is alive. Its time limit counts all its runs so far.
        let spent = unsafe { highs_sys::Highs_getRunTime(model.as_ptr()) };
        model.set_option("time_limit", spent + deadline.seconds_left());
        prepare(&mut model);
        interruption::run(model).map_err(|_| failure(self.program))
    }

    fn values(&self, split: &[f64]) -> Values {
        let used = self.signed_columns.iter().zip(split).filter(|(_, x)| **x != 0.0);
        let mut values = summed(used.map(|(&(simplex, negative), &x)| (simplex, signed(x, negative))).collect());
        values.retain(|(_, sum)| *sum != 0.0);
        values
    }

    /// Solves from the last basis. `None` if there is no solution, or time or iterations run out.
    pub(crate) fn solve(&mut self, deadline: Deadline, max_iterations: usize) -> Result<Option<BasicSolution>> {
        let presolve = if self.column_count() < PRESOLVE_FROM { "off" } else { "on" };
        self.simplex(deadline, max_iterations, |model| model.set_option("presolve", presolve))
    }

    fn simplex(
        &mut self,
        deadline: Deadline,
        max_iterations: usize,
        prepare: impl FnOnce(&mut Model),
    ) -> Result<Option<BasicSolution>> {
        if deadline.has_passed() {
            return Ok(None);
        }
        let solved = self.run(deadline, |model| {
            prepare(model);
            model.set_option("simplex_iteration_limit", i32::try_from(max_iterations).unwrap_or(i32::MAX));
        })?;
        self.iterations += solved.int_info_value(c"simplex_iteration_count").unwrap_or(0).max(0) as usize;
        let vertex = (solved.status() == HighsModelStatus::Optimal).then(|| {
            let solution = solved.get_solution();
            let duals = self.rows.iter().zip(solution.dual_rows()).filter(|(_, y)| **y != 0.0);
            BasicSolution {
                values: self.values(solution.columns()),
                duals: duals.map(|(&row, y)| (row, y * self.unit)).collect(),
            }
        });
        self.model = Some(solved.into());
        Ok(vertex)
    }

    /// Solves by the dual simplex method, from the last basis or from x = 0. That suits a whole
    /// program, whose right side is nearly all zeros. Presolve would take longer than most need.
    pub(crate) fn solve_from_zero(
        &mut self,
        deadline: Deadline,
        max_iterations: usize,
    ) -> Result<Option<BasicSolution>> {
        self.simplex(deadline, max_iterations, |model| {
            model.set_option("presolve", "off");
            model.set_option("simplex_strategy", 1);
        })
    }

    /// Solves a program of signed columns that was made for this one call. With signs fixed, presolve removes
    /// most of it, and on a large rest the interior point method is the quicker.
    pub(crate) fn solve_once(mut self, deadline: Deadline) -> Result<Option<BasicSolution>> {
        let count = self.signed_columns.len();
        self.simplex(deadline, 1000 + 4 * count, |model| {
            model.set_option("presolve", if count < PRESOLVE_FROM { "off" } else { "on" });
            model.set_option("solver", if count < INTERIOR_FROM { "simplex" } else { "ipm" });
            model.set_option("ipm_iteration_limit", 100);
        })
    }
}

pub(super) fn failure(program: &Program) -> Error {
    Error::failure(format!("bar {}: HiGHS failed on its program", program.id))
        .remedy("leave it out with lp-emit's selection, or try another --solver")
}
