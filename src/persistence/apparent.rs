//! Apparent pairs of zero length, from Bauer, *Ripser: efficient computation of Vietoris–Rips persistence barcodes*
//! (2021).
//!
//! (σ, τ) is an *apparent pair* if σ is the last facet of τ, and τ is the first cofacet of σ. Such a pair is a
//! persistence pair, and its column is reduced as it stands. Nearly all pairs are apparent and have one value, so they
//! are recognised when they are met, and none is stored.

use std::ops::ControlFlow;

use crate::complex::{Complex, Simplex};

/// The vertex that the first cofacet adds, if that cofacet has the simplex's own rank.
#[inline]
fn first_apex(complex: &Complex, simplex: Simplex) -> Option<u32> {
    complex.apexes(simplex, 0, 0..=simplex.rank(), |apex, _| ControlFlow::Break(apex))
}

/// The last facet if it has the simplex's own rank, with the position of the vertex that it lacks.
/// Facets come in descending order of their vertices, so the first of the same rank is the last.
#[inline]
fn last_facet(complex: &Complex, simplex: Simplex) -> Option<(usize, Simplex)> {
    complex.facets(simplex).map(|(facet, _)| facet).enumerate().find(|(_, facet)| facet.rank() == simplex.rank())
}

/// The τ of an apparent pair (σ, τ).
#[inline]
pub(super) fn apparent_cofacet(complex: &Complex, sigma: Simplex) -> Option<Simplex> {
    let (apex, rank) = (first_apex(complex, sigma)?, sigma.rank());
    if sigma.dim() == 1 {
        // This runs for every edge, so it looks only at the two rows that were just scanned.
        let (a, b) = sigma.ends();
        let overtaken =
            (a < apex && complex.edge_rank(b, apex) == rank) || (b < apex && complex.edge_rank(a, apex) == rank);
        return (!overtaken).then(|| sigma.cofacet(rank, apex).0);
    }
    let tau = sigma.cofacet(rank, apex).0;
    (last_facet(complex, tau)?.1 == sigma).then_some(tau)
}

/// The σ of an apparent pair (σ, τ), and whether its coefficient in ∂τ is -1.
#[inline]
pub(super) fn apparent_facet(complex: &Complex, tau: Simplex) -> Option<(Simplex, bool)> {
    let (at, sigma) = last_facet(complex, tau)?;
    (first_apex(complex, sigma) == Some(tau.vertices()[at])).then_some((sigma, at % 2 == 1))
}
