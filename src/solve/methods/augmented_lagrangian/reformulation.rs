//! Other forms of a program's equations, on which the method may converge sooner.

use crate::complex::Simplex;
use crate::exact;
use crate::program::{Program, Row};
use crate::solve::duals::Duals;

/// A program's equations in a form that has the same solutions, and perhaps better-behaved duals.
pub(super) trait Reformulation: Send + Sync {
    fn column(&self, column: Simplex) -> exact::Chain<Row>;

    fn right_side(&self) -> exact::Chain<Row>;

    /// The greatest penalty that suits the size of this form's duals, in typical weights.
    fn max_penalty(&self) -> f64;

    /// Whether the columns have few neighbours, so that each round takes the working set only one step further.
    fn has_few_neighbours(&self) -> bool {
        false
    }

    /// Duals of this form that give the columns the same scores as these duals of the program.
    fn lift(&self, duals: &[(Row, f64)]) -> Duals;

    /// The reverse of `lift`.
    fn lower(&self, duals: Duals) -> Duals;
}

/// The program as it is stated.
impl Reformulation for &Program<'_> {
    fn column(&self, column: Simplex) -> exact::Chain<Row> {
        Program::column(self, column)
    }

    fn right_side(&self) -> exact::Chain<Row> {
        self.right_side.clone()
    }

    fn max_penalty(&self) -> f64 {
        f64::INFINITY
    }

    fn lift(&self, duals: &[(Row, f64)]) -> Duals {
        duals.to_vec()
    }

    fn lower(&self, duals: Duals) -> Duals {
        duals
    }
}
