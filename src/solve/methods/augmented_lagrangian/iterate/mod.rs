//! The primal and dual iterates on a working set of columns, and their movement by coordinate descent.
//!
//! Each step minimises the augmented Lagrangian `Σ w|x| + c·(r − Ax) + (η/2)‖r − Ax‖²` roughly, one column at a time, and
//! then moves the multipliers c, here called the *centre*, to `y = c + η(r − Ax)`. η is the penalty.

mod pdhg;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::reformulation::Reformulation;
use crate::complex::{Chain, Simplex};
use crate::effort::{Deadline, Work};
use crate::program::{Program, Row};
use crate::solve::duals::Duals;
use crate::solve::results::Values;

/// A step ends when a sweep's squared change of y is at most this share of its squared distance
/// from the centre. If the steps diverge all the same, the caller tries again with more care.
const SETTLED: f64 = 0.2;

/// An unused column stays in the working set while its dual activity is above this share of its weight.
const NEARLY_TIGHT: f64 = 0.9;

/// A column that has been dropped this often stays when it returns, or the working set could cycle.
const MAX_DROPS: u8 = 2;

/// The most sweeps over the columns in use for each sweep over all.
const EXTRA_SWEEPS: usize = 8;

/// The work of minimising over one column.
const WORK_PER_COLUMN: Work = 8;

/// Entries of a column as `(row, coefficient)`, padded with zeros. Most columns take one group.
type Entries = [(u32, f32); 4];

#[derive(Clone, Copy)]
struct WorkingColumn {
    /// η times the value.
    x: f64,
    weight: f64,
    /// 1 / ‖column‖².
    step: f64,
    entries: Entries,
    /// Further groups of entries, as a range of `overflow`.
    more: (u32, u32),
}

pub(super) struct Iterate<'a> {
    program: &'a Program<'a>,
    form: Arc<dyn Reformulation + 'a>,
    /// η.
    penalty: f64,
    rows: Vec<Row>,
    places: FxHashMap<Row, u32>,
    y: Vec<f64>,
    centre: Vec<f64>,
    simplices: Vec<Simplex>,
    columns: Vec<WorkingColumn>,
    overflow: Vec<Entries>,
    drops: FxHashMap<Simplex, u8>,
}

impl WorkingColumn {
    #[inline(always)]
    fn activity(&self, overflow: &[Entries], y: &[f64]) -> f64 {
        let term = |(row, coefficient): (u32, f32)| f64::from(coefficient) * y[row as usize];
        let [a, b, c, d] = self.entries;
        let mut activity = (term(a) + term(b)) + (term(c) + term(d));
        for group in self.more.0..self.more.1 {
            activity += overflow[group as usize].into_iter().map(term).sum::<f64>();
        }
        activity
    }

    /// Takes `factor` times the column from `y`.
    #[inline(always)]
    fn subtract(&self, overflow: &[Entries], y: &mut [f64], factor: f64) {
        let mut subtract = |group: &Entries| {
            for &(row, coefficient) in group.iter().take_while(|entry| entry.1 != 0.0) {
                y[row as usize] -= f64::from(coefficient) * factor;
            }
        };
        subtract(&self.entries);
        (self.more.0..self.more.1).for_each(|group| subtract(&overflow[group as usize]));
    }

    /// The same with no branch on the entries, which is quicker where nearly every column is taken.
    #[inline(always)]
    fn subtract_padded(&self, overflow: &[Entries], y: &mut [f64], factor: f64) {
        let more = &overflow[self.more.0 as usize..self.more.1 as usize];
        let mut subtract = |group: &Entries| {
            group.iter().for_each(|&(row, coefficient)| y[row as usize] -= f64::from(coefficient) * factor)
        };
        subtract(&self.entries);
        more.iter().for_each(subtract);
    }

    /// Minimises over this column, and returns the squared change of y.
    #[inline(always)]
    fn relax(&mut self, overflow: &[Entries], y: &mut [f64]) -> f64 {
        let activity = self.activity(overflow, y);
        if self.x == 0.0 && activity.abs() <= self.weight {
            return 0.0;
        }
        let (free, shrink) = (self.x + activity * self.step, self.weight * self.step);
        let x = (free.abs() - shrink).max(0.0).copysign(free);
        let change = x - std::mem::replace(&mut self.x, x);
        self.subtract(overflow, y, change);
        change * change / self.step
    }
}

impl<'a> Iterate<'a> {
    /// Starts from x = 0 and the centre `from`, with no columns.
    pub(super) fn new(
        program: &'a Program<'a>,
        form: Arc<dyn Reformulation + 'a>,
        penalty: f64,
        from: &[(Row, f64)],
    ) -> Self {
        let (rows, places, y, centre, simplices, columns, overflow, drops) = Default::default();
        let mut iterate =
            Self { program, form: form.clone(), penalty, rows, places, y, centre, simplices, columns, overflow, drops };
        for (row, dual) in form.lift(from) {
            let place = iterate.place(row) as usize;
            (iterate.y[place], iterate.centre[place]) = (dual, dual);
        }
        for (row, side) in &form.right_side() {
            let place = iterate.place(*row);
            iterate.y[place as usize] += penalty * side.to_f64();
        }
        iterate
    }

    fn place(&mut self, row: Row) -> u32 {
        *self.places.entry(row).or_insert_with(|| {
            self.rows.push(row);
            self.y.push(0.0);
            self.centre.push(0.0);
            self.rows.len() as u32 - 1
        })
    }

    /// Drops the unused columns that are far from tight, and adds those of `fresh` that are new.
    pub(super) fn renew(&mut self, fresh: impl Iterator<Item = Simplex>) {
        let overflow = std::mem::take(&mut self.overflow);
        let old = std::mem::take(&mut self.simplices).into_iter().zip(std::mem::take(&mut self.columns));
        for (simplex, column) in old {
            let useful = column.x != 0.0 || column.activity(&overflow, &self.y).abs() > NEARLY_TIGHT * column.weight;
            if useful || !self.may_drop(simplex) {
                self.push(simplex, column, &overflow[column.more.0 as usize..column.more.1 as usize]);
            }
        }
        let present: FxHashSet<Simplex> = self.simplices.iter().copied().collect();
        let (program, form, mut entries) = (self.program, self.form.clone(), Vec::new());
        for simplex in fresh.filter(|simplex| !present.contains(simplex)) {
            entries.clear();
            entries.extend(form.column(simplex).iter().map(|(row, c)| (self.place(*row), c.to_f64() as f32)));
            let square: f64 = entries.iter().map(|entry| f64::from(entry.1).powi(2)).sum();
            entries.resize(entries.len().next_multiple_of(4), (0, 0.0));
            if let Some((&entries, more)) = entries.as_chunks().0.split_first() {
                let weight = program.weights.of(simplex);
                self.push(simplex, WorkingColumn { x: 0.0, weight, step: square.recip(), entries, more: (0, 0) }, more);
            }
        }
    }

    /// Counts an attempt to drop this column, and says whether it is allowed.
    fn may_drop(&mut self, simplex: Simplex) -> bool {
        let drops = self.drops.entry(simplex).or_default();
        *drops = drops.saturating_add(1);
        *drops <= MAX_DROPS
    }

    fn push(&mut self, simplex: Simplex, column: WorkingColumn, more: &[Entries]) {
        let first = self.overflow.len() as u32;
        self.overflow.extend_from_slice(more);
        self.simplices.push(simplex);
        self.columns.push(WorkingColumn { more: (first, self.overflow.len() as u32), ..column });
    }

    /// Passes over all the columns `sweeps` times, and over those in use more often. `care`, 1 or
    /// more, divides [`SETTLED`].
    pub(super) fn run_coordinate_descent(&mut self, sweeps: usize, care: f64, deadline: Deadline) -> Work {
        let Self { columns, overflow, y, centre, .. } = self;
        let (mut used, mut relaxed) = (Vec::new(), 0);
        for sweeps_left in (0..sweeps).rev() {
            if deadline.has_passed() {
                break;
            }
            relaxed += columns.len() + y.len() / 8;
            used.clear();
            let mut change = 0.0;
            for (at, column) in columns.iter_mut().enumerate() {
                change += column.relax(overflow, y);
                if column.x != 0.0 {
                    used.push(at);
                }
            }
            let distance: f64 = y.iter().zip(&*centre).map(|(y, centre)| (y - centre).powi(2)).sum();
            // A move of the centre unsettles y, so none is made just before y is read.
            if care * change <= SETTLED * distance && sweeps_left >= 2 {
                y.iter_mut().zip(&mut *centre).for_each(|(y, centre)| (*y, *centre) = (2.0 * *y - *centre, *y));
            }
            for _ in 0..EXTRA_SWEEPS.min(2 * columns.len() / used.len().max(1)) {
                for &at in &used {
                    columns[at].relax(overflow, y);
                }
                relaxed += used.len();
            }
        }
        WORK_PER_COLUMN * relaxed as Work
    }

    /// Makes y what the centre and x give, which PDHG does not keep up.
    pub(super) fn end_pdhg(&mut self) {
        for (row, side) in &self.form.right_side() {
            self.y[self.places[row] as usize] += self.penalty * side.to_f64();
        }
        self.columns.iter().for_each(|column| column.subtract(&self.overflow, &mut self.y, column.x));
    }

    /// Moves x to an exact solution, and y to the centre.
    pub(super) fn start_at(&mut self, solution: &Chain) {
        self.y.copy_from_slice(&self.centre);
        self.restart(solution);
    }

    /// Moves x to an exact solution, and the centre to y.
    pub(super) fn restart(&mut self, solution: &Chain) {
        self.renew(solution.keys());
        for (simplex, column) in self.simplices.iter().zip(&mut self.columns) {
            column.x = solution.get(*simplex).map_or(0.0, |x| x.to_f64() * self.penalty);
        }
        self.centre.copy_from_slice(&self.y);
    }

    /// Moves η half way to `target` on a logarithmic scale, keeping x and the centre.
    pub(super) fn steer_penalty(&mut self, target: f64) {
        let factor = (target / self.penalty).sqrt();
        self.penalty *= factor;
        self.columns.iter_mut().for_each(|column| column.x *= factor);
        self.y.iter_mut().zip(&self.centre).for_each(|(y, centre)| *y = centre + (*y - centre) * factor);
    }

    pub(super) fn duals(&self) -> Duals {
        self.form.lower(self.rows.iter().copied().zip(self.y.iter().copied()).filter(|(_, y)| *y != 0.0).collect())
    }

    pub(super) fn values(&self) -> Values {
        let values =
            self.simplices.iter().zip(&self.columns).map(|(&simplex, column)| (simplex, column.x / self.penalty));
        values.filter(|(_, x)| *x != 0.0).collect()
    }
}
