//! Halpern PDHG: steps of the primal–dual hybrid gradient method, each reflected and drawn back towards the first point.
//!
//! Source: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024). A column's step is one over its 1-norm, and so
//! is a row's, which is the diagonal preconditioning of Pock and Chambolle (2011).
//!
//! These steps cannot diverge. What happens at one column reaches another at distance k after about k of them, where
//! coordinate descent takes k².

use super::{Iterate, WORK_PER_COLUMN, WorkingColumn};
use crate::effort::{Deadline, Work};

/// A column that is zero and not undervalued is looked at again only after so many steps.
const IDLE_STEPS: usize = 10;

/// A column that takes part in the steps.
struct LiveColumn {
    /// Its `step` is one over its 1-norm.
    column: WorkingColumn,
    first_x: f64,
    /// Its place in the working set.
    place: usize,
}

impl Iterate<'_> {
    /// Takes `count` steps, and leaves the centre at y.
    pub(crate) fn run_pdhg(&mut self, count: usize, deadline: Deadline) -> Work {
        let Self { columns, overflow, y, .. } = self;
        let entries = |column: &WorkingColumn| {
            let more = overflow[column.more.0 as usize..column.more.1 as usize].iter().copied();
            std::iter::once(column.entries)
                .chain(more)
                .flatten()
                .map(|(row, entry)| (row as usize, f64::from(entry.abs())))
        };
        let (mut sides, mut row_steps) = (vec![0.0; y.len()], vec![0.0; y.len()]);
        for (row, side) in &self.form.right_side() {
            sides[self.places[row] as usize] = self.penalty * side.to_f64();
        }
        columns.iter().flat_map(entries).for_each(|(row, size)| row_steps[row] += size);
        row_steps.iter_mut().for_each(|step| *step = step.max(1.0).recip());
        let (mut idle, mut live): (Vec<usize>, Vec<LiveColumn>) = ((0..columns.len()).collect(), Vec::new());
        let (first_y, mut residuals, mut visits) = (y.clone(), sides.clone(), 0);
        for step in 1..=count {
            if (step - 1) % IDLE_STEPS == 0 {
                visits += idle.len();
                idle.retain(|&place| {
                    let column = columns[place];
                    let is_idle = column.x == 0.0 && column.activity(overflow, y).abs() <= column.weight;
                    if !is_idle {
                        let step = entries(&column).map(|(_, size)| size).sum::<f64>().recip();
                        live.push(LiveColumn { column: WorkingColumn { step, ..column }, first_x: column.x, place });
                    }
                    is_idle
                });
            }
            visits += live.len() + y.len() / 4;
            let is_last = step == count || deadline.has_passed();
            let anchoring = 1.0 / (step + 1) as f64;
            residuals.copy_from_slice(&sides);
            for LiveColumn { column, first_x, .. } in &mut live {
                let free = column.x + column.activity(overflow, y) * column.step;
                let excess = free.abs() - column.weight * column.step;
                let next = if excess > 0.0 { excess } else { 0.0 }.copysign(free);
                let reflected = 2.0 * next - column.x;
                column.subtract_padded(overflow, &mut residuals, reflected);
                column.x = if is_last { next } else { reflected + anchoring * (*first_x - reflected) };
            }
            for ((y, first), (residual, size)) in y.iter_mut().zip(&first_y).zip(residuals.iter().zip(&row_steps)) {
                let reflected = *y + 2.0 * size * residual;
                *y = if is_last { *y + size * residual } else { reflected + anchoring * (first - reflected) };
            }
            if is_last {
                break;
            }
        }
        live.iter().for_each(|live| columns[live.place].x = live.column.x);
        self.centre.copy_from_slice(y);
        WORK_PER_COLUMN * visits as Work
    }
}
