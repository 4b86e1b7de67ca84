//! The revised simplex method for a small program that grows: minimise Σ w|y| subject to Ay = r, with a dense inverse.
//!
//! Nearly all of r is zero, so nearly every pivot would be degenerate, and the duals could be any of a vast set. Each
//! right-hand side may therefore move by a tiny tolerance, through a bounded slack variable. This perturbation makes every
//! pivot a step forward, and it favours the duals of least Σ|λ|, under which few other columns are undervalued. Calling HiGHS
//! would take longer than all the pivots.

use crate::effort::Work;

/// The least bound on a row's slack. Each has up to twice this, so that no two ratios tie.
const PERTURBATION: f64 = 1e-9;
/// A column enters if its dual activity is this share above its weight. The search for cycles forgives ten times as much.
const GAIN: f64 = 1e-11;
/// Entries are quotients of small integers, so below these they are rounding, or no safe pivot.
const ZERO_TOLERANCE: f64 = 1e-11;
const MIN_PIVOT: f64 = 1e-7;

#[derive(Clone, Copy)]
enum Variable {
    /// The slack of this row.
    Slack(usize),
    /// This column, with this sign.
    Column(usize, f64),
}

/// How a solve ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The basis was optimal already.
    Unchanged,
    /// It is optimal now.
    Improved,
    /// The budget is spent, the program is too large, or no pivot is safe.
    GaveUp,
}

struct Row {
    /// Its column of the basis's inverse.
    inverse: Vec<f64>,
    dual: f64,
    slack_bound: f64,
    /// The bound at which its slack stands, as a sign; 0 while the slack is basic.
    end: f64,
}

pub(super) struct Column {
    pub weight: f64,
    pub entries: Vec<(usize, f64)>,
}

#[derive(Default)]
pub(super) struct DenseSimplex {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// Each basic variable with its value.
    basis: Vec<(Variable, f64)>,
}

impl DenseSimplex {
    /// The first column is a solution, and so gives r. It has some weight.
    pub(super) fn add(&mut self, column: Column) {
        for row in self.rows.len()..column.entries.iter().map(|&(row, _)| row + 1).max().unwrap_or(0) {
            self.rows.iter_mut().for_each(|own| own.inverse.push(0.0));
            let inverse = (0..=row).map(|at| f64::from(at == row)).collect();
            self.rows.push(Row {
                inverse,
                dual: 0.0,
                slack_bound: PERTURBATION * (1.0 + (0.618_034 * row as f64).fract()),
                end: 0.0,
            });
            self.basis.push((Variable::Slack(row), 0.0));
        }
        if self.columns.is_empty()
            && let Some(&(row, _)) = column.entries.first()
        {
            self.pivot(&self.in_basis(&column.entries, 1.0), row, column.weight);
            (self.basis[row], self.rows[row].slack_bound) = ((Variable::Column(0, 1.0), 1.0), 0.0);
        }
        self.columns.push(column);
    }

    pub(super) fn duals(&self) -> impl Iterator<Item = f64> + '_ {
        self.rows.iter().map(|row| row.dual)
    }

    /// The multiple of each basic column, without the perturbation.
    pub(super) fn solution(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let values = self.basis.iter().zip(self.in_basis(&self.columns[0].entries, 1.0));
        values.filter_map(|((variable, _), value)| match *variable {
            Variable::Column(column, sign) if value.abs() > ZERO_TOLERANCE => Some((column, sign * value)),
            _ => None,
        })
    }

    /// Pivots to the optimum, and takes the work from `budget`.
    pub(super) fn solve(&mut self, budget: &mut Work) -> Outcome {
        let entries: usize = self.columns.iter().map(|column| column.entries.len()).sum();
        let pivot_work = (2 * entries + self.rows.len() * (10 + self.rows.len() / 4)) as Work;
        let mut outcome = Outcome::Unchanged;
        while let Some((variable, reduced_cost)) = self.entering() {
            if *budget < pivot_work {
                return Outcome::GaveUp;
            }
            *budget -= pivot_work;
            outcome = self.enter(variable, reduced_cost);
            if outcome == Outcome::GaveUp {
                break;
            }
        }
        outcome
    }

    /// The variable that gains most, and its reduced cost.
    fn entering(&self) -> Option<(Variable, f64)> {
        let (first_weight, mut best, mut most) = (self.columns[0].weight, None, GAIN);
        for (at, Column { weight, entries }) in self.columns.iter().enumerate() {
            let activity: f64 = entries.iter().map(|&(row, entry)| entry * self.rows[row].dual).sum();
            let gain = (activity.abs() - weight) / weight.max(1e-3 * first_weight);
            if gain > most {
                (best, most) = (Some((Variable::Column(at, activity.signum()), weight - activity.abs())), gain);
            }
        }
        for (at, row) in self.rows.iter().enumerate() {
            if -row.end * row.dual / first_weight > most {
                (best, most) = (Some((Variable::Slack(at), -row.dual)), -row.end * row.dual / first_weight);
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

    fn enter(&mut self, variable: Variable, reduced_cost: f64) -> Outcome {
        let (shares, from, direction, mut step) = match variable {
            Variable::Column(column, sign) => {
                (self.in_basis(&self.columns[column].entries, sign), 0.0, 1.0, f64::INFINITY)
            }
            Variable::Slack(row) => {
                let Row { ref inverse, slack_bound, end, .. } = self.rows[row];
                (inverse.clone(), end * slack_bound, -end, 2.0 * slack_bound)
            }
        };
        let mut leaving = None;
        for (at, (&(basic, value), share)) in self.basis.iter().zip(&shares).enumerate() {
            let ratio = match (basic, direction * share) {
                (Variable::Column(..), fall) if fall > MIN_PIVOT => value / fall,
                (Variable::Slack(row), fall) if fall.abs() > MIN_PIVOT => {
                    (value + self.rows[row].slack_bound.copysign(fall)) / fall
                }
                _ => continue,
            };
            if ratio < step {
                (leaving, step) = (Some(at), ratio);
            }
        }
        if step == f64::INFINITY {
            return Outcome::GaveUp;
        }
        let step = direction * step.max(0.0);
        self.basis.iter_mut().zip(&shares).for_each(|((_, value), share)| *value -= step * share);
        if let Some(at) = leaving {
            if let (Variable::Slack(row), _) = std::mem::replace(&mut self.basis[at], (variable, from + step)) {
                self.rows[row].end = -(direction * shares[at]).signum();
            }
            self.pivot(&shares, at, reduced_cost);
        }
        if let Variable::Slack(row) = variable {
            let row = &mut self.rows[row];
            (row.end, row.dual) = if leaving.is_some() { (0.0, 0.0) } else { (-row.end, row.dual) };
        }
        Outcome::Improved
    }

    fn pivot(&mut self, shares: &[f64], at: usize, reduced_cost: f64) {
        let terms: Vec<(usize, f64)> =
            shares.iter().copied().enumerate().filter(|(_, share)| share.abs() > ZERO_TOLERANCE).collect();
        for Row { inverse, dual, .. } in &mut self.rows {
            let factor = if inverse[at].abs() > ZERO_TOLERANCE { inverse[at] / shares[at] } else { 0.0 };
            if factor != 0.0 {
                terms.iter().for_each(|&(place, share)| inverse[place] -= factor * share);
            }
            (inverse[at], *dual) = (factor, *dual + reduced_cost * factor);
        }
    }
}
