//! From the duals in a solver's file to a lower bound.
//!
//! Any vector at all gives a valid bound through [`lower_bound`], so nothing here is trusted: it
//! only looks for a good vector. That takes linear equations, and no optimisation.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::complex::{Chain, Simplex};
use crate::exact::{self, Rational};
use crate::program::{Listing, Program, Row};
use crate::solve::{Duals, PROOF_GAP, lower_bound};

/// The relative errors of duals that are tried: those of 8 digits, and of 6 or a loose solver.
const PRECISIONS: [f64; 2] = [1e-7, 1e-5];

/// Elimination takes no more equations after this many operations on terms.
const MOST_WORK: usize = 200_000_000;

/// The best bound that the duals of the listing's rows give, and the duals of the compact form that
/// give it. The search ends once `chain` is proved.
pub(super) fn bound_from(listing: &Listing, duals: &Duals, chain: &Chain) -> (f64, Duals) {
    let program = listing.program;
    let duals = with_sign_of_minimum(listing, duals);
    let enough = program.cost(chain) * (1.0 - PROOF_GAP / 1000.0);
    let duals = if listing.is_paper { from_paper(listing, &duals, chain) } else { duals };
    let mut best = (lower_bound(program, &duals), duals.clone());
    for precision in PRECISIONS {
        if best.0 < enough {
            let sharp = sharpened(listing, &duals, chain, precision);
            let bound = lower_bound(program, &sharp);
            best = if bound > best.0 { (bound, sharp) } else { best };
        }
    }
    best
}

/// Solvers differ in the sign of a dual. The right one makes the dual objective positive.
fn with_sign_of_minimum(listing: &Listing, duals: &Duals) -> Duals {
    let term = |&(row, y): &(Row, f64)| listing.right_side.get(row).map_or(0.0, |side| y * side.to_f64());
    let sign = duals.iter().map(term).sum::<f64>().signum();
    duals.iter().map(|&(row, y)| (row, sign * y)).collect()
}

/// The paper's form has a dual y on each simplex: a cocycle that is zero on the cycles that may be
/// added. So y = Aᵀπ for the compact form's matrix A, and π is a dual of the same value.
fn from_paper(listing: &Listing, duals: &Duals, chain: &Chain) -> Duals {
    let (program, given): (_, FxHashMap<Row, f64>) = (listing.program, duals.iter().copied().collect());
    let equation = |simplex: Simplex| (simplex, given.get(&Row::Facet(simplex)).copied().unwrap_or(0.0));
    fit(program, chain.keys().chain(listing.simplices.iter().copied()).map(equation))
}

/// Restores the digits that printing lost: where a column's score is its weight to within
/// `precision`, the duals are corrected to make it so exactly.
fn sharpened(listing: &Listing, duals: &Duals, chain: &Chain, precision: f64) -> Duals {
    let (program, given): (_, FxHashMap<Row, f64>) = (listing.program, duals.iter().copied().collect());
    let shortfall = |simplex: Simplex| {
        let (weight, mut score, mut size) = (program.weights.of(simplex), 0.0, 0.0);
        program.entries(simplex, |row, entry| {
            let term = given.get(&row).map_or(0.0, |y| y * entry.to_f64());
            (score, size) = (score + term, size + term.abs());
        });
        let shortfall = weight.copysign(score) - score;
        let is_tight = shortfall.abs() <= precision * (size + weight) || score.abs() > weight;
        if is_tight { Some((simplex, shortfall)) } else { None }
    };
    let correction = fit(program, chain.keys().chain(listing.simplices.iter().copied()).filter_map(shortfall));
    let mut sum: BTreeMap<Row, f64> = duals.iter().copied().collect();
    correction.into_iter().for_each(|(row, y)| *sum.entry(row).or_default() += y);
    sum.into_iter().collect()
}

/// Duals under which each simplex has the given score, except one whose column depends on those
/// before it. Elimination is exact in the matrix, so that dependence is never in doubt.
fn fit(program: &Program, scores: impl Iterator<Item = (Simplex, f64)>) -> Duals {
    // Facets sort last and so are the pivots, which keeps the fill that of a boundary matrix.
    type Unknown = (bool, Row);
    let mut pivots: BTreeMap<Unknown, (exact::Chain<Unknown>, f64)> = BTreeMap::new();
    let mut work = 0;
    for (simplex, mut score) in scores {
        let term = |(row, entry): &(Row, Rational)| ((matches!(row, Row::Facet(_)), *row), entry.clone());
        let mut left: exact::Chain<Unknown> = program.column(simplex).iter().map(term).collect();
        while let Some((unknown, leading)) = left.last().cloned() {
            let Some((other, its_score)) = pivots.get(&unknown) else {
                pivots.insert(unknown, (left.scaled(&leading.recip()), score / leading.to_f64()));
                break;
            };
            work += left.len() + other.len();
            (left, score) = (left.plus(&-&leading, other), score - leading.to_f64() * its_score);
        }
        if work > MOST_WORK {
            break;
        }
    }
    let mut duals: BTreeMap<Row, f64> = BTreeMap::new();
    for ((_, row), (left, score)) in pivots {
        let known = left.iter().filter_map(|((_, row), entry)| Some(entry.to_f64() * duals.get(row)?)).sum::<f64>();
        duals.insert(row, score - known);
    }
    duals.into_iter().collect()
}
