//! Halpern PDHG: steps of the primal–dual hybrid gradient method, each reflected and drawn back towards the first point.
//!
//! Source: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024). A column's step is one over its 1-norm, and so
//! is a row's, which is the diagonal preconditioning of Pock and Chambolle (2011).
//!
//! These steps cannot diverge. What happens at one column reaches another at distance k after about k of them, where
//! coordinate descent takes k².

use super::{Iterate, WORK_PER_COLUMN, WorkingColumn};
use crate::effort::{Deadline, Work};

impl Iterate<'_> {
    /// Takes `count` steps, and leaves the centre at y.
    pub(crate) fn run_pdhg(&mut self, count: usize, deadline: Deadline) -> Work {
        let Self { columns, overflow, y, .. } = self;
        let groups = |column: &WorkingColumn| {
            std::iter::once(column.entries)
                .chain(overflow[column.more.0 as usize..column.more.1 as usize].iter().copied())
        };
        let (mut sides, mut row_steps) = (vec![0.0; y.len()], vec![0.0; y.len()]);
        for (row, side) in &self.form.right_side() {
            sides[self.places[row] as usize] = self.penalty * side.to_f64();
        }
        let mut firsts = Vec::with_capacity(columns.len());
        for column in &*columns {
            let mut norm = 0.0;
            for (row, coefficient) in groups(column).flatten() {
                row_steps[row as usize] += f64::from(coefficient.abs());
                norm += f64::from(coefficient.abs());
            }
            firsts.push((column.x, norm.recip()));
        }
        row_steps.iter_mut().for_each(|step| *step = step.max(1.0).recip());
        let (first_y, mut residuals) = (y.clone(), sides.clone());
        for step in 1..=count {
            let is_last = step == count || deadline.has_passed();
            let anchoring = 1.0 / (step + 1) as f64;
            residuals.copy_from_slice(&sides);
            for (column, &(first, size)) in columns.iter_mut().zip(&firsts) {
                let activity = column.activity(overflow, y);
                if column.x == 0.0 && activity.abs() <= column.weight {
                    column.x = if is_last { 0.0 } else { anchoring * first };
                    continue;
                }
                let free = column.x + activity * size;
                let next = (free.abs() - column.weight * size).max(0.0).copysign(free);
                let reflected = 2.0 * next - column.x;
                column.subtract(overflow, &mut residuals, reflected);
                column.x = if is_last { next } else { reflected + anchoring * (first - reflected) };
            }
            for ((y, first), (residual, size)) in y.iter_mut().zip(&first_y).zip(residuals.iter().zip(&row_steps)) {
                let reflected = *y + 2.0 * size * residual;
                *y = if is_last { *y + size * residual } else { reflected + anchoring * (first - reflected) };
            }
            if is_last {
                break;
            }
        }
        self.centre.copy_from_slice(y);
        WORK_PER_COLUMN * (count * (columns.len() + y.len() / 4)) as Work
    }
}
