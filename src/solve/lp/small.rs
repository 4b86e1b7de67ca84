//! A linear or integer program of a few columns, stated row by row and solved by HiGHS.

use std::ops::RangeInclusive;

use highs::{Col, HighsModelStatus, Model, RowProblem, Sense, Solution};

use super::interruption;

/// Branching on a few unbounded integers need not end, so it is given up after this many nodes.
const MAX_NODES: i32 = 10_000;

#[derive(Default)]
pub(crate) struct SmallProgram {
    problem: RowProblem,
    columns: Vec<Col>,
}

impl SmallProgram {
    pub(crate) fn add_column(&mut self, objective: f64, range: RangeInclusive<f64>) {
        self.columns.push(self.problem.add_column(objective, range));
    }

    pub(super) fn add_integer_column(&mut self, range: RangeInclusive<f64>) {
        self.columns.push(self.problem.add_integer_column(0.0, range));
    }

    /// Each entry comes with the place of its column.
    pub(crate) fn add_row(&mut self, range: RangeInclusive<f64>, entries: impl Iterator<Item = (usize, f64)>) {
        self.problem.add_row(range, entries.map(|(column, entry)| (self.columns[column], entry)));
    }

    /// An optimum to HiGHS's usual tolerances, if there is one.
    pub(crate) fn maximise(self) -> Option<Solution> {
        optimum(self.problem.try_optimise(Sense::Maximise).ok()?)
    }

    /// An optimum to HiGHS's finest tolerances, whose duals are those of a vertex.
    pub(super) fn minimise_precisely(self) -> Option<Solution> {
        let mut model = self.problem.try_optimise(Sense::Minimise).ok()?;
        model.set_option("presolve", "off");
        model.set_option("primal_feasibility_tolerance", 1e-10);
        model.set_option("dual_feasibility_tolerance", 1e-10);
        model.set_option("mip_feasibility_tolerance", 1e-9);
        model.set_option("mip_rel_gap", 1e-9);
        model.set_option("mip_abs_gap", 0.0);
        model.set_option("mip_max_nodes", MAX_NODES);
        optimum(model)
    }
}

fn optimum(mut model: Model) -> Option<Solution> {
    model.set_option("threads", 1);
    let solved = interruption::run(model).ok()?;
    (solved.status() == HighsModelStatus::Optimal).then(|| solved.get_solution())
}
