//! The dual of a volume in closed form.
//!
//! A dual of the rim program is a cochain t with |t| ≤ 1 on the free facets, δt = 0 before τ, and
//! δt(τ) = L. Then y = clip(t) − t is zero on the free facets. The clipped values of n + 2 numbers
//! that sum to 0 sum to at most n, so y / n is feasible for a bar of H_n, and proves (L − 2) / n.
//! With discounts, an edge is clipped at its own weight. The caller prices the result, so no bound
//! rests on this argument.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rim::Potential;
use crate::complex::{Simplex, Weights, signed};
use crate::program::{Program, Row, Ties};
use crate::solve::Duals;
use crate::solve::footing::{Hollow, Opening};

/// Passes over the facets of the death's value, each of which extends t to more of them.
const MOST_PASSES: usize = 16;

/// The multiple of `clip(t) − t` that is feasible: the least weight of a cell, over n. An area may be 0.
pub(super) fn scale(program: &Program, hollow: &Hollow) -> Option<f64> {
    let least_weight = hollow.facets.iter().map(|&facet| program.weights.least_around(facet)).reduce(f64::min)?;
    (least_weight > 0.0).then(|| least_weight / hollow.dim as f64)
}

/// Duals of `program` that are feasible or nearly so.
pub(super) fn duals(
    program: &Program,
    hollow: &Hollow,
    potential: &Potential,
    scale: f64,
    openings: &[Opening],
) -> Duals {
    let radii = Weights::discounted(hollow.complex, potential.discounts.as_ref());
    let clipped = |(&facet, t): (&Simplex, f64)| match radii.of(facet) {
        radius if t.abs() <= radius => 0.0,
        radius => scale * (signed(radius, t < 0.0) - t),
    };
    let t = cochain(program, hollow, &potential.duals);
    let mut y: Vec<f64> = hollow.facets.iter().zip(t).map(clipped).collect();
    let coboundary = |y: &[f64], cell| {
        let facets = hollow.complex.facets(cell);
        facets.filter_map(|(facet, negative)| Some(signed(y[hollow.place(facet)?], negative))).sum::<f64>()
    };
    // Whatever slack all the other cells on a facet of the core have passes on to τ.
    for opening in openings.iter().rev() {
        let mut slack = f64::INFINITY;
        hollow.cells_at(opening.facet, |cell, negative| {
            if cell != opening.cell {
                slack =
                    slack.min(program.weights.of(cell) - signed(coboundary(&y, cell), negative != opening.negative));
            }
            ControlFlow::<()>::Continue(())
        });
        if let Some(place) = hollow.place(opening.facet).filter(|_| slack.is_finite()) {
            y[place] += signed(slack, opening.negative);
        }
    }
    let mut own = program.weights.of(hollow.death) - coboundary(&y, hollow.death);
    if program.formulation.ties == Ties::Any {
        // The bar's side row is φ on the free facets. Extended to all facets, it is what τ's was.
        let on_death = program.bar.volume.get(hollow.death).map_or(0.0, |c| c.to_f64());
        own *= on_death;
        let extended = cochain(program, hollow, &vec![(Row::Side(program.id), own)]);
        y.iter_mut().zip(extended).for_each(|(y, share)| *y += share);
    }
    let rows = hollow.facets.iter().zip(y).filter(|&(&facet, y)| y != 0.0 && program.has_row(facet));
    rows.map(|(&facet, y)| (Row::Facet(facet), y)).chain([(Row::Side(program.id), own)]).collect()
}

/// `Σ λ_i φ_i + δπ` on the hollow's facets, for these duals λ and π of the rim program.
pub(super) fn cochain(program: &Program, hollow: &Hollow, duals: &Duals) -> Vec<f64> {
    let (mut potentials, mut cocycles) = (FxHashMap::default(), Vec::new());
    for &(row, value) in duals {
        match row {
            Row::Facet(ridge) => drop(potentials.insert(ridge, value)),
            Row::Side(id) if value != 0.0 => cocycles.push((&program.context.bar(id).cocycle, value)),
            Row::Side(_) => {}
        }
    }
    let exact = |facet| {
        let ridges = hollow.complex.facets(facet);
        ridges.filter_map(|(ridge, negative)| Some(signed(*potentials.get(&ridge)?, negative))).sum::<f64>()
    };
    let mut t: Vec<f64> = hollow.facets.iter().map(|&facet| exact(facet)).collect();
    for (cocycle, share) in &cocycles {
        let mut terms = cocycle.iter().skip_while(|(facet, _)| *facet <= hollow.birth).peekable();
        for (facet, t) in hollow.facets.iter().zip(&mut t) {
            *t += terms.next_if(|(key, _)| key == facet).map_or(0.0, |(_, c)| share * c.to_f64());
        }
    }
    let on_free = |facet| {
        let shares = cocycles.iter().filter_map(|(cocycle, share)| Some(share * cocycle.get(facet)?.to_f64()));
        exact(facet) + shares.sum::<f64>()
    };
    extend(hollow, &mut t, on_free);
    t
}

/// The bar's stored cocycle stops below its death's value. This gives each facet of that value
/// what δt = 0 asks for on some cell whose other facets are known. A facet that is the first on some
/// ridge closes no cycle, and keeps the value that it has.
fn extend(hollow: &Hollow, t: &mut [f64], on_free: impl Fn(Simplex) -> f64) {
    let first = hollow.facets.partition_point(|facet| facet.rank() < hollow.death.rank());
    let mut seen = FxHashSet::default();
    let mut is_first = |&facet: &Simplex| {
        let ridges = hollow.complex.facets(facet).filter(|(ridge, _)| ridge.rank() == facet.rank());
        ridges.filter(|&(ridge, _)| seen.insert(ridge)).count() > 0
    };
    let mut known: Vec<bool> = hollow.facets[first..].iter().map(&mut is_first).collect();
    for _ in 0..MOST_PASSES {
        let mut progress = false;
        for (at, &facet) in hollow.facets.iter().enumerate().skip(first) {
            if known[at - first] {
                continue;
            }
            let value_on = |other| match hollow.place(other) {
                Some(place) => (place < first || known[place - first]).then(|| t[place]),
                None => Some(on_free(other)),
            };
            let value = hollow.cells_at(facet, |cell, negative| {
                let others = hollow.complex.facets(cell).filter(|&(other, _)| other != facet);
                let sum: Option<f64> = others.map(|(other, sign)| Some(signed(value_on(other)?, sign))).sum();
                sum.map_or(ControlFlow::Continue(()), |sum| ControlFlow::Break(signed(sum, !negative)))
            });
            if let Some(value) = value {
                (t[at], known[at - first], progress) = (value, true, true);
            }
        }
        if !progress {
            break;
        }
    }
}
