//! The simplex method for a small program that grows: minimise Σ w|y| subject to Ay = r, with a dense inverse.
//!
//! Nearly all of r is zero, so nearly every pivot would be degenerate and the duals would be any of a vast set. Each
//! row is therefore given a tiny play. That makes every pivot a step forward, and picks the duals of least Σ|λ|,
//! under which few other columns are undervalued. Calls of HiGHS would take longer than all the pivots.

use crate::solve::effort::Work;

/// The least play of a row. Each has up to twice this, so that no two ratios tie.
const PLAY: f64 = 1e-9;
/// A column enters if it scores this share above its weight. The search for cycles forgives ten times as much.
const GAIN: f64 = 1e-11;
/// Entries are quotients of small integers, so below these they are rounding, or no safe pivot.
const DUST: f64 = 1e-11;
const LEAST_PIVOT: f64 = 1e-7;

#[derive(Clone, Copy)]
enum Variable {
    /// The play of this row.
    Play(usize),
    /// This column, with this sign.
    Column(usize, f64),
}

struct Row {
    /// Its column of the basis's inverse.
    inverse: Vec<f64>,
    dual: f64,
    play: f64,
    /// The end of its play at which it stands, as a sign; 0 while that is basic.
    end: f64,
}

pub(super) struct Column {
    pub weight: f64,
    pub entries: Vec<(usize, f64)>,
}

#[derive(Default)]
pub(super) struct Master {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// Each basic variable with its value.
    basis: Vec<(Variable, f64)>,
}

impl Master {
    /// The first column is a solution, and so gives r. It has some weight.
    pub(super) fn add(&mut self, column: Column) {
        for row in self.rows.len()..column.entries.iter().map(|&(row, _)| row + 1).max().unwrap_or(0) {
            self.rows.iter_mut().for_each(|own| own.inverse.push(0.0));
            let inverse = (0..=row).map(|at| f64::from(at == row)).collect();
            self.rows.push(Row { inverse, dual: 0.0, play: PLAY * (1.0 + (0.618_034 * row as f64).fract()), end: 0.0 });
            self.basis.push((Variable::Play(row), 0.0));
        }
        if let Some(&(row, _)) = column.entries.first().filter(|_| self.columns.is_empty()) {
            self.pivot(&self.in_basis(&column.entries, 1.0), row, column.weight);
            (self.basis[row], self.rows[row].play) = ((Variable::Column(0, 1.0), 1.0), 0.0);
        }
        self.columns.push(column);
    }

    pub(super) fn duals(&self) -> impl Iterator<Item = f64> + '_ {
        self.rows.iter().map(|row| row.dual)
    }

    /// The multiple of each basic column, with no play.
    pub(super) fn solution(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let values = self.basis.iter().zip(self.in_basis(&self.columns[0].entries, 1.0));
        values.filter_map(|((variable, _), value)| match *variable {
            Variable::Column(column, sign) if value.abs() > DUST => Some((column, sign * value)),
            _ => None,
        })
    }

    /// Pivots to the optimum, and takes the work from `budget`. Tells whether it pivoted; `None` if it cannot end.
    pub(super) fn solve(&mut self, budget: &mut Work) -> Option<bool> {
        let (mut has_moved, entries) = (false, self.columns.iter().map(|column| column.entries.len()).sum::<usize>());
        while let Some((variable, reduced_cost)) = self.entering() {
            *budget = budget.checked_sub((2 * entries + self.rows.len() * (10 + self.rows.len() / 4)) as Work)?;
            self.enter(variable, reduced_cost)?;
            has_moved = true;
        }
        Some(has_moved)
    }

    /// The variable that gains most, and its reduced cost.
    fn entering(&self) -> Option<(Variable, f64)> {
        let (whole, mut best, mut most) = (self.columns[0].weight, None, GAIN);
        for (at, Column { weight, entries }) in self.columns.iter().enumerate() {
            let score: f64 = entries.iter().map(|&(row, entry)| entry * self.rows[row].dual).sum();
            let gain = (score.abs() - weight) / weight.max(1e-3 * whole);
            if gain > most {
                (best, most) = (Some((Variable::Column(at, score.signum()), weight - score.abs())), gain);
            }
        }
        for (at, row) in self.rows.iter().enumerate() {
            if -row.end * row.dual / whole > most {
                (best, most) = (Some((Variable::Play(at), -row.dual)), -row.end * row.dual / whole);
            }
        }
        best
    }

    /// `sign` times a column, as a combination of the basic ones.
    fn in_basis(&self, entries: &[(usize, f64)], sign: f64) -> Vec<f64> {
        let mut shares = vec![0.0; self.rows.len()];
        for &(row, entry) in entries {
            shares.iter_mut().zip(&self.rows[row].inverse).for_each(|(share, own)| *share += sign * entry * own);
        }
        shares
    }

    fn enter(&mut self, variable: Variable, reduced_cost: f64) -> Option<()> {
        let (shares, from, direction, mut step) = match variable {
            Variable::Column(column, sign) => {
                (self.in_basis(&self.columns[column].entries, sign), 0.0, 1.0, f64::INFINITY)
            }
            Variable::Play(row) => {
                let Row { ref inverse, play, end, .. } = self.rows[row];
                (inverse.clone(), end * play, -end, 2.0 * play)
            }
        };
        let mut leaving = None;
        for (at, (&(basic, value), share)) in self.basis.iter().zip(&shares).enumerate() {
            let room = match (basic, direction * share) {
                (Variable::Column(..), fall) if fall > LEAST_PIVOT => value / fall,
                (Variable::Play(row), fall) if fall.abs() > LEAST_PIVOT => {
                    (value + self.rows[row].play.copysign(fall)) / fall
                }
                _ => continue,
            };
            if room < step {
                (leaving, step) = (Some(at), room);
            }
        }
        let step = direction * Some(step.max(0.0)).filter(|step| step.is_finite())?;
        self.basis.iter_mut().zip(&shares).for_each(|((_, value), share)| *value -= step * share);
        if let Some(at) = leaving {
            if let (Variable::Play(row), _) = std::mem::replace(&mut self.basis[at], (variable, from + step)) {
                self.rows[row].end = -(direction * shares[at]).signum();
            }
            self.pivot(&shares, at, reduced_cost);
        }
        if let Variable::Play(row) = variable {
            let row = &mut self.rows[row];
            (row.end, row.dual) = if leaving.is_some() { (0.0, 0.0) } else { (-row.end, row.dual) };
        }
        Some(())
    }

    fn pivot(&mut self, shares: &[f64], at: usize, reduced_cost: f64) {
        let terms: Vec<(usize, f64)> =
            shares.iter().copied().enumerate().filter(|(_, share)| share.abs() > DUST).collect();
        for Row { inverse, dual, .. } in &mut self.rows {
            let factor = if inverse[at].abs() > DUST { inverse[at] / shares[at] } else { 0.0 };
            if factor != 0.0 {
                terms.iter().for_each(|&(place, share)| inverse[place] -= factor * share);
            }
            (inverse[at], *dual) = (factor, *dual + reduced_cost * factor);
        }
    }
}
