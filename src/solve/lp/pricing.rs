//! Finds the columns that a dual solution undervalues, without listing the columns.
//!
//! The dual of `min Σ w|x|, Ax = r` is `max y·r, |Aᵀy| ≤ w`. A column's *score* is its entry of
//! `Aᵀy`. For any y, dividing by the greatest `|score| / w` gives a feasible dual, so a bound.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::scores::Scores;
use crate::complex::Simplex;
use crate::program::Program;
use crate::solve::duals::{Duals, dual_objective};
use crate::solve::effort::{Deadline, Work};

/// What a score may exceed its weight by, as a share of the bound for each unit of the starting
/// solution. Flat simplices weigh nothing, so a purely relative test could never be passed. This
/// can overstate the bound by 1e-6 only if the optimum is a thousand times the start in size.
const TOLERANCE: f64 = 1e-9;

/// The rounding of a sum of a few duals, as a share of their size. No tolerance is less.
pub(in crate::solve) const ROUNDING: f64 = 1e-13;

/// Facets that a thread takes at a time, between looks at the clock.
const BATCH: usize = 512;

/// The work of sorting a dual into its stars.
const PER_DUAL: Work = 600;

pub(in crate::solve) struct Priced {
    /// A lower bound on the whole program.
    pub bound: f64,
    /// The greatest `|score| / w`, or 1 if that is more.
    pub worst: f64,
    /// Columns with their `|score| / w`.
    pub columns: Vec<(Simplex, f64)>,
    pub work: Work,
}

impl Priced {
    /// The `count` most undervalued of the columns that pass `keep`.
    pub(in crate::solve) fn best_of(mut self, count: usize, keep: impl Fn(Simplex) -> bool) -> Vec<Simplex> {
        self.columns.retain(|&(column, _)| keep(column));
        self.columns.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.columns.iter().take(count).map(|&(column, _)| column).collect()
    }
}

/// The lower bound on the whole program that these duals prove, however poor they are.
pub(crate) fn lower_bound(program: &Program, duals: &Duals) -> f64 {
    price(program, duals, 1, Deadline::NEVER).bound
}

/// Finds the columns with `|score| > w`. Of those that share their facet of greatest |y|, only
/// the best `per_facet`, at least 1, are listed. If time runs out, nothing is found or proved.
pub(in crate::solve) fn price(program: &Program, duals: &Duals, per_facet: usize, deadline: Deadline) -> Priced {
    let nothing = Priced { bound: 0.0, worst: f64::INFINITY, columns: Vec::new(), work: 0 };
    if !duals.iter().all(|(_, y)| y.is_finite()) || deadline.has_passed() {
        return nothing;
    }
    let (scores, objective) = (Scores::new(program, duals), dual_objective(program, duals));
    let tolerance = objective.abs() * ROUNDING.max(TOLERANCE / program.start.norm());
    let ratio = |simplex, score: f64| (score.abs() - tolerance) / program.weights.of(simplex);
    let mut columns: Vec<(Simplex, f64)> =
        scores.direct.keys().map(|&simplex| (simplex, ratio(simplex, scores.of(simplex)))).collect();
    columns.retain(|&(_, ratio)| ratio > 1.0);
    let (work, is_late) = (AtomicU64::new(PER_DUAL * duals.len() as Work), AtomicBool::new(false));
    let found = scores.facets.par_chunks(BATCH).flat_map_iter(|batch| {
        let (mut found, mut spent) = (Vec::new(), 0);
        if deadline.has_passed() {
            is_late.store(true, Relaxed);
            return found;
        }
        for &(facet, y) in batch {
            // A column that scores more than its weight has a facet that brings its share of that.
            let (least, first) = (program.weights.least_around(facet) + tolerance, found.len());
            if y.abs() * program.facet_count() as f64 <= least {
                continue;
            }
            spent += scores.around(facet, y, least, |simplex, score| {
                let ratio = ratio(simplex, score);
                if ratio > 1.0 && program.offers(simplex) && !scores.direct.contains_key(&simplex) {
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
