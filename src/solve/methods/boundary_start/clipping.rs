//! The dual of a volume in closed form.
//!
//! A dual of the boundary program is a cochain t with |t| ≤ 1 on the free facets, δt = 0 before τ, and δt(τ) = L. Then
//! y = clip(t) − t is zero on the free facets. The clipped values of n + 2 numbers that sum to 0 sum to at most n, so y / n is
//! feasible for a bar of H_n, and proves (L − 2) / n. With discounts, an edge is clipped at its own weight. The caller prices
//! the result, so no bound rests on this argument.

use std::ops::ControlFlow;

use super::boundaries::BoundaryDual;
use crate::complex::{Simplex, Weights, signed};
use crate::program::{Program, Row, Ties};
use crate::solve::duals::Duals;
use crate::solve::volume::{ForcedFacet, VolumeDomain, boundary_cochain};

/// The multiple of `clip(t) − t` that is feasible: the least weight of a cell, over n. An area may be 0.
pub(super) fn scale(program: &Program, domain: &VolumeDomain) -> Option<f64> {
    let least_weight = domain.facets.iter().map(|&facet| program.weights.least_around(facet)).reduce(f64::min)?;
    (least_weight > 0.0).then(|| least_weight / domain.dim as f64)
}

/// Duals of `program` that are feasible or nearly so.
pub(super) fn duals(
    program: &Program,
    domain: &VolumeDomain,
    dual: &BoundaryDual,
    scale: f64,
    forced_facets: &[ForcedFacet],
) -> Duals {
    let radii = Weights::discounted(domain.complex, dual.discounts.as_ref());
    let clipped = |(&facet, t): (&Simplex, f64)| match radii.of(facet) {
        radius if t.abs() <= radius => 0.0,
        radius => scale * (signed(radius, t < 0.0) - t),
    };
    let t = boundary_cochain(program, domain, &dual.duals);
    let mut y: Vec<f64> = domain.facets.iter().zip(t).map(clipped).collect();
    let coboundary = |y: &[f64], cell| {
        let facets = domain.complex.facets(cell);
        facets.filter_map(|(facet, negative)| Some(signed(y[domain.place(facet)?], negative))).sum::<f64>()
    };
    // Whatever slack all the other cells on a facet of a forced cell have passes on to τ.
    for forced in forced_facets.iter().rev() {
        let mut slack = f64::INFINITY;
        domain.cells_at(forced.facet, |cell, negative| {
            if cell != forced.cell {
                slack = slack.min(program.weights.of(cell) - signed(coboundary(&y, cell), negative != forced.negative));
            }
            ControlFlow::<()>::Continue(())
        });
        if slack.is_finite()
            && let Some(place) = domain.place(forced.facet)
        {
            y[place] += signed(slack, forced.negative);
        }
    }
    let mut own = program.weights.of(domain.death) - coboundary(&y, domain.death);
    if program.formulation.ties == Ties::Any {
        // The bar's side row is φ on the free facets. Extended to all facets, it is what τ's was.
        let on_death = program.bar.volume.get(domain.death).map_or(0.0, |c| c.to_f64());
        own *= on_death;
        let extended = boundary_cochain(program, domain, &vec![(Row::Side(program.id), own)]);
        y.iter_mut().zip(extended).for_each(|(y, share)| *y += share);
    }
    let rows = domain.facets.iter().zip(y).filter(|&(&facet, y)| y != 0.0 && program.has_row(facet));
    rows.map(|(&facet, y)| (Row::Facet(facet), y)).chain([(Row::Side(program.id), own)]).collect()
}
