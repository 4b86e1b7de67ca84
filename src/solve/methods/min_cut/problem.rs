//! What the two methods for a cut share: its terminals, and the way from a cut to a solution.

use crate::complex::{Chain, Simplex};
use crate::exact;
use crate::graph::terminals::GROUND;
use crate::persistence::OUTSIDE;
use crate::program::{Basis, Loss, Program};
use crate::solve::results::Certificate;
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

// The algorithms for flows take a region's number as it is.
const _: () = assert!(OUTSIDE == GROUND);

pub(super) const NO_TERMINALS: &str = "the bar's row is not the difference between two regions";

pub(super) fn is_cut(traits: &ProgramTraits) -> bool {
    traits.has_dual_graph && traits.loss == Loss::Edge && traits.basis == Basis::Persistent
}

/// For a bar that dies: the top cells after this one belong to bars that may not be added, and so count as the outside.
pub(super) fn last_inside(program: &Program) -> Option<Simplex> {
    let death = program.bar.death?;
    Some(if program.formulation.stable.is_some() { death } else { Simplex::last_of(death.rank()) })
}

/// The one or two regions on whose boundaries the bar's own row is not zero, if it is their difference. `sides` gives the
/// region of each cell on a facet, and whether the facet is negative in that region's boundary.
pub(super) fn terminals_of_row<I: Iterator<Item = (u32, bool)>>(
    program: &Program,
    sides: impl Fn(Simplex) -> Option<I>,
) -> Option<[u32; 2]> {
    let mut terms = Vec::new();
    for (facet, value) in program.side(program.id) {
        terms.extend(sides(*facet)?.map(|(region, negative)| (region, value.negated_if(negative))));
    }
    let by_region: exact::Chain<u32> = terms.into_iter().filter(|(region, _)| *region != OUTSIDE).collect();
    match by_region.terms() {
        [(only, _)] => Some([*only, OUTSIDE]),
        [(first, value), (second, other)] if (value + other).is_zero() => Some([*first, *second]),
        _ => None,
    }
}

/// Offers the multiple of a minimum cut that solves the program. `weight` is the cut's, as its maximum flow proves it.
/// `flow` is called only if a certificate is needed, and the bound is not raised if it has none to give.
pub(super) fn offer_cut(state: &mut SolveState, cut: Chain, weight: f64, flow: impl FnOnce() -> Option<Certificate>) {
    let cycle = if cut == *state.program.start { Some(cut) } else { state.program.multiple_of(&cut) };
    let Some(cycle) = cycle else { return };
    let multiple = cycle.last().map_or(0.0, |(_, coefficient)| coefficient.to_f64().abs());
    state.offer(cycle);
    let certificate = if state.environment.needs_certificate { flow() } else { Some(Certificate::Missing) };
    if let Some(certificate) = certificate {
        state.raise_bound_by(multiple * weight, certificate);
    }
}
