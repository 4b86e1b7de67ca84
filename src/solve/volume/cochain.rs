//! A dual of the boundary program, as a cochain on the facets that are not free.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::domain::VolumeDomain;
use crate::complex::{Simplex, signed};
use crate::program::{Program, Row};
use crate::solve::duals::Duals;

/// Passes over the facets of the death's value, each of which extends t to more of them.
const MAX_PASSES: usize = 16;

/// `Σ λ_i φ_i + δπ` on the domain's facets, for these duals λ and π of the boundary program.
pub(crate) fn boundary_cochain(program: &Program, domain: &VolumeDomain, duals: &Duals) -> Vec<f64> {
    let (mut potentials, mut cocycles) = (FxHashMap::default(), Vec::new());
    for &(row, value) in duals {
        match row {
            Row::Facet(ridge) => drop(potentials.insert(ridge, value)),
            Row::Side(id) if value != 0.0 => cocycles.push((&program.context.bar(id).cocycle, value)),
            Row::Side(_) => {}
        }
    }
    let exact = |facet| {
        let ridges = domain.complex.facets(facet);
        ridges.filter_map(|(ridge, negative)| Some(signed(*potentials.get(&ridge)?, negative))).sum::<f64>()
    };
    let mut t: Vec<f64> = domain.facets.iter().map(|&facet| exact(facet)).collect();
    for (cocycle, share) in &cocycles {
        let mut terms = cocycle.iter().skip_while(|(facet, _)| *facet <= domain.birth).peekable();
        for (facet, t) in domain.facets.iter().zip(&mut t) {
            *t += terms.next_if(|(key, _)| key == facet).map_or(0.0, |(_, c)| share * c.to_f64());
        }
    }
    let on_free = |facet| {
        let shares = cocycles.iter().filter_map(|(cocycle, share)| Some(share * cocycle.get(facet)?.to_f64()));
        exact(facet) + shares.sum::<f64>()
    };
    extend(domain, &mut t, on_free);
    t
}

/// The bar's stored cocycle stops below its death's value. This gives each facet of that value
/// what δt = 0 asks for on some cell whose other facets are known. A facet that is the first on some
/// ridge closes no cycle, and keeps the value that it has.
fn extend(domain: &VolumeDomain, t: &mut [f64], on_free: impl Fn(Simplex) -> f64) {
    let first = domain.facets.partition_point(|facet| facet.rank() < domain.death.rank());
    let mut seen = FxHashSet::default();
    let mut is_first = |&facet: &Simplex| {
        let ridges = domain.complex.facets(facet).filter(|(ridge, _)| ridge.rank() == facet.rank());
        ridges.filter(|&(ridge, _)| seen.insert(ridge)).count() > 0
    };
    let mut known: Vec<bool> = domain.facets[first..].iter().map(&mut is_first).collect();
    for _ in 0..MAX_PASSES {
        let mut progress = false;
        for (at, &facet) in domain.facets.iter().enumerate().skip(first) {
            if known[at - first] {
                continue;
            }
            let value_on = |other| match domain.place(other) {
                Some(place) => (place < first || known[place - first]).then(|| t[place]),
                None => Some(on_free(other)),
            };
            let value = domain.cells_at(facet, |cell, negative| {
                let others = domain.complex.facets(cell).filter(|&(other, _)| other != facet);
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
