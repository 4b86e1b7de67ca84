//! Finds the columns that a dual solution undervalues, without listing the columns.
//!
//! The dual of `min Σ w|x|, Ax = r` is `max y·r, |Aᵀy| ≤ w`. A column's *dual activity* is its entry of `Aᵀy`, and the
//! column is *undervalued* if that exceeds its weight in size. For any y, dividing by the greatest ratio of the two gives a
//! feasible dual, and so a bound.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::activities::Activities;
use crate::complex::Simplex;
use crate::effort::{Deadline, Work};
use crate::program::{Program, Row};
use crate::solve::duals::dual_objective;

/// What an activity may exceed its weight by, as a share of the bound for each unit of the starting
/// solution. Flat simplices weigh nothing, so a purely relative test could never be passed. This
/// can overstate the bound by 1e-6 only if the optimum is a thousand times the start in size.
const TOLERANCE: f64 = 1e-9;

/// The rounding of a sum of a few duals, as a share of their size. No tolerance is less.
const ROUNDING: f64 = 1e-13;

/// Facets that a thread takes at a time, between looks at the clock.
const BATCH: usize = 512;

/// The work of sorting a dual into its stars.
const PER_DUAL: Work = 600;

pub(crate) struct Priced {
    /// A lower bound on the whole program.
    pub bound: f64,
    /// The greatest `|activity| / w`, or 1 if that is more.
    pub worst: f64,
    /// Columns with their `|activity| / w`.
    pub columns: Vec<(Simplex, f64)>,
    pub work: Work,
}

impl Priced {
    /// The `count` most undervalued of the columns that pass `keep`.
    pub(crate) fn best_of(mut self, count: usize, keep: impl Fn(Simplex) -> bool) -> Vec<Simplex> {
        self.columns.retain(|&(column, _)| keep(column));
        self.columns.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.columns.iter().take(count).map(|&(column, _)| column).collect()
    }
}

/// The lower bound on the whole program that these duals prove, however poor they are.
pub(crate) fn lower_bound(program: &Program, duals: &[(Row, f64)]) -> f64 {
    price(program, duals, 1, Deadline::NEVER).bound
}

/// Finds the columns with `|activity| > w`. Of those that share their facet of greatest |y|, only
/// the best `per_facet`, at least 1, are listed. If time runs out, nothing is found or proved.
pub(crate) fn price(program: &Program, duals: &[(Row, f64)], per_facet: usize, deadline: Deadline) -> Priced {
    let nothing = Priced { bound: 0.0, worst: f64::INFINITY, columns: Vec::new(), work: 0 };
    if !duals.iter().all(|(_, y)| y.is_finite()) || deadline.has_passed() {
        return nothing;
    }
    let (activities, objective) = (Activities::new(program, duals), dual_objective(program, duals));
    let tolerance = objective.abs() * ROUNDING.max(TOLERANCE / program.start.norm());
    let ratio = |simplex, activity: f64| (activity.abs() - tolerance) / program.weights.of(simplex);
    let mut columns: Vec<(Simplex, f64)> =
        activities.direct.keys().map(|&simplex| (simplex, ratio(simplex, activities.of(simplex)))).collect();
    columns.retain(|&(_, ratio)| ratio > 1.0);
    let (work, is_late) = (AtomicU64::new(PER_DUAL * duals.len() as Work), AtomicBool::new(false));
    let found = activities.facets.par_chunks(BATCH).flat_map_iter(|batch| {
        let (mut found, mut spent) = (Vec::new(), 0);
        if deadline.has_passed() {
            is_late.store(true, Relaxed);
            return found;
        }
        for &(facet, y) in batch {
            // A column with more activity than its weight has a facet that brings its share of that.
            let (least, first) = (program.weights.least_around(facet) + tolerance, found.len());
            if y.abs() * program.facet_count() as f64 <= least {
                continue;
            }
            spent += activities.around(facet, y, least, |simplex, activity| {
                let ratio = ratio(simplex, activity);
                if ratio > 1.0 && program.offers(simplex) && !activities.direct.contains_key(&simplex) {
                    found.push((simplex, ratio));
                }
            });
            if found.len() > first + per_facet {
                found[first..].select_nth_unstable_by(per_facet, |a, b| b.1.total_cmp(&a.1));
                found.truncate(first + per_facet);
            }
        }
        work.fetch_add(spent, Relaxed);
        found
    });
    columns.par_extend(found);
    if is_late.into_inner() {
        return nothing;
    }
    columns.sort_unstable_by_key(|(simplex, _)| *simplex);
    columns.dedup_by_key(|(simplex, _)| *simplex);
    let worst = columns.iter().fold(1.0, |worst, (_, ratio)| ratio.max(worst));
    Priced { bound: (objective / worst).max(0.0), worst, columns, work: work.into_inner() }
}
