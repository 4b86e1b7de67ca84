//! The methods that suit any program: HiGHS, pricing, multipliers and integers.

pub(super) mod columns;
pub(super) mod first_order;
pub(super) mod growth;
pub(super) mod highs;
pub(super) mod integer;
mod interruption;
mod lagrangian;
mod master;
pub(super) mod pool;
pub(super) mod pricing;
pub(super) mod rounding;
mod scan;
pub(super) mod scores;
pub(super) mod whole;

use super::Duals;
use crate::complex::Simplex;
use crate::exact;
use crate::program::{Program, Row};

/// A program's equations in a form that has the same solutions, and perhaps better-behaved duals.
pub(super) trait View {
    fn column(&self, column: Simplex) -> exact::Chain<Row>;

    fn right_side(&self) -> exact::Chain<Row>;

    /// The greatest penalty that suits the size of this form's duals, in typical weights.
    fn most_penalty(&self) -> f64;

    /// Whether the columns have few neighbours, so that each round takes the working set only one step further.
    fn spreads(&self) -> bool {
        false
    }

    /// Duals of this form that give the columns the same scores as these duals of the program.
    fn lift(&self, duals: &[(Row, f64)]) -> Duals;

    /// The reverse of `lift`.
    fn lower(&self, duals: Duals) -> Duals;
}

impl View for Program<'_> {
    fn column(&self, column: Simplex) -> exact::Chain<Row> {
        Program::column(self, column)
    }

    fn right_side(&self) -> exact::Chain<Row> {
        self.right_side.clone()
    }

    fn most_penalty(&self) -> f64 {
        f64::INFINITY
    }

    fn lift(&self, duals: &[(Row, f64)]) -> Duals {
        duals.to_vec()
    }

    fn lower(&self, duals: Duals) -> Duals {
        duals
    }
}
