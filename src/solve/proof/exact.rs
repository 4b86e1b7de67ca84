//! Under uniform weights an optimal dual is rational, and a proof can leave no gap at all.
//!
//! The duals of a vertex are near simple fractions. Those of a first-order method are only near
//! the face of optimal duals: they are moved onto it, and the columns that are tight there are
//! then made so exactly.

use super::attempt::Attempt;
use super::elimination::with_exact_activities;
use super::fixed_point::{IntegerDuals, Units};
use super::relaxation::{Column, places};
use super::scan::ExactActivities;
use crate::complex::Chain;
use crate::effort::Deadline;
use crate::exact::Rational;
use crate::program::Program;
use crate::solve::duals::Duals;
use crate::solve::duals::dual_objective;
use crate::solve::results::PROOF_GAP;

/// How far the duals of a vertex may be from their fractions.
const NOISE: f64 = 1e-7;

/// The columns within this of their weight are watched on the way, unless they are more than this.
const MARGIN: f64 = 1e-2;
const MAX_WATCHED: usize = 200_000;

/// Steps overshoot by this factor. At 1.9 they took longer to settle.
const OVERSHOOT: f64 = 1.7;

/// The steps end once none is greater than this.
const SETTLED: f64 = 1e-11;

/// The most sweeps of each try. The first serves for about 29 bars in 30.
const SWEEPS: [usize; 3] = [1000, 4000, 16_000];

/// No try takes more steps than this, which is about half a second's work.
const MAX_STEPS: usize = 100_000_000;

/// A column counts as tight if it lacks less than this many times the last step.
const TIGHT: f64 = 100.0;

/// Duals whose bound is exactly the cost of `solution`, if some are found near these.
pub(super) fn find(
    program: &Program,
    units: &Units,
    duals: &Duals,
    solution: &Chain,
    deadline: Deadline,
) -> Option<Attempt> {
    let cost = solution.iter().fold(Rational::ZERO, |sum, (_, x)| &sum + &x.negated_if(x.is_negative()));
    if dual_objective(program, duals) < cost.to_f64() * (1.0 - PROOF_GAP) {
        return None;
    }
    let if_exact = |(whole, scale): (IntegerDuals, f64)| {
        let attempt = Attempt::new(program, whole, scale);
        if attempt.bound != cost.to_big()
            || ExactActivities::new(program, &attempt.whole, scale)?.least_scale()? != scale
        {
            return None;
        }
        Some(attempt)
    };
    let as_fractions = units.common_denominator(duals, NOISE).map(|scale| (units.round(duals, scale), scale));
    as_fractions.and_then(if_exact).or_else(|| {
        let mut duals = duals.clone();
        SWEEPS
            .into_iter()
            .find_map(|sweeps| if_exact(on_the_face(program, units, &mut duals, solution, sweeps, deadline)?))
    })
}

/// Whole duals and their scale, under which the columns of `solution` are tight, and it is hoped no other is beyond.
fn on_the_face(
    program: &Program,
    units: &Units,
    duals: &mut Duals,
    solution: &Chain,
    sweeps: usize,
    deadline: Deadline,
) -> Option<(IntegerDuals, f64)> {
    deadline.check().ok()?;
    let (factor, places) = (units.factor(duals)?, places(duals));
    let activities = ExactActivities::new(program, &units.round(duals, factor), factor)?;
    let mut unused = activities.nearly_tight(MARGIN, MAX_WATCHED)?;
    unused.retain(|&simplex| solution.get(simplex).is_none());
    let used = solution.iter().filter(|(simplex, _)| Some(*simplex) != program.fixed_column());
    let ranges = used.map(|(simplex, x)| (*simplex, [x.to_f64().signum(); 2]));
    let ranges = ranges.chain(unused.into_iter().map(|simplex| (simplex, [-1.0, 1.0])));
    let columns: Vec<_> = ranges.map(|(simplex, range)| (Column::new(program, simplex, &places), range)).collect();
    let least = 1.0 - TIGHT * settle(&columns, duals, sweeps, deadline);
    let activities = columns.iter().map(|(column, _)| (column.simplex, column.activity(duals)));
    let tight = activities.filter(|(_, activity)| activity.abs() > least);
    let targets = tight.map(|(simplex, activity)| (simplex, Rational::from(factor.copysign(activity) as i64)));
    let (whole, multiple) = with_exact_activities(program, units, &units.round(duals, factor), targets, deadline)?;
    Some((whole, factor * multiple))
}

/// Moves each column's activity into its range in turn, and gives the greatest step of the last sweep.
fn settle(columns: &[(Column, [f64; 2])], duals: &mut Duals, sweeps: usize, deadline: Deadline) -> f64 {
    let mut greatest = f64::INFINITY;
    for _ in 0..sweeps.min(MAX_STEPS / columns.len().max(1)) {
        greatest = SETTLED;
        for (column, [low, high]) in columns {
            let activity = column.activity(duals);
            let step = activity.clamp(*low, *high) - activity;
            if step != 0.0 {
                column.shift(duals, OVERSHOOT * step);
                greatest = greatest.max(step.abs());
            }
        }
        if greatest == SETTLED || deadline.has_passed() {
            break;
        }
    }
    greatest
}
