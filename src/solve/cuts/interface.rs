//! What the methods ask of a network of regions, whichever algorithm finds its flows.

use crate::complex::{Chain, Runs, Simplex};
use crate::effort::Deadline;
use crate::exact::{self, Rational};
use crate::graph::terminals::GROUND;
use crate::persistence::OUTSIDE;
use crate::program::Program;
use crate::solve::results::Certificate;

// The algorithms for flows take a region's number as it is.
const _: () = assert!(OUTSIDE == GROUND);

/// A minimum cut.
pub(crate) struct Cut {
    /// The boundary of the regions that it encloses.
    pub chain: Chain,
    /// Its weight, as far as the maximum flow proves it.
    pub weight: f64,
    pub certificate: Certificate,
}

/// A cocycle that gives the boundary of a chain u of top cells `factor` times u on the first region less u on the second.
/// Only the second may be the outside.
pub(crate) struct Difference {
    pub regions: [u32; 2],
    pub factor: Rational,
}

/// The regions of the complex at a program's horizon, with the facets between them as edges.
pub(crate) trait CutNetwork: Sync {
    /// The region of a top cell that comes after the horizon.
    fn region_of_cell(&self, cell: Simplex) -> Option<u32>;

    /// That of the parent of a death cell's region in the dual merge tree.
    fn parent_of(&self, region: u32) -> u32;

    /// Visits the region of each cell on a facet, with whether the facet is negative in that region's boundary. That may
    /// be up to one sign for all facets. Tells whether the complex has the facet.
    fn each_side(&self, facet: Simplex, visit: &mut dyn FnMut(u32, bool)) -> bool;

    /// In a grid, a cocycle that is the difference between two regions, and is short however far apart they are.
    fn rays_between(&self, _terminals: [u32; 2]) -> Option<Runs> {
        None
    }

    /// A minimum cut between two regions, or why none was found.
    fn minimum_cut(&self, terminals: [u32; 2], needs_flow: bool, deadline: Deadline) -> Result<Cut, &'static str>;

    /// The one or two regions on whose boundaries a cocycle is not zero, if it is their difference.
    fn difference(&self, cocycle: &[(Simplex, Rational)]) -> Option<Difference> {
        let mut terms = Vec::new();
        for (facet, value) in cocycle {
            if !self.each_side(*facet, &mut |region, negative| terms.push((region, value.negated_if(negative)))) {
                return None;
            }
        }
        let by_region: exact::Chain<u32> = terms.into_iter().filter(|(region, _)| *region != OUTSIDE).collect();
        let (regions, factor) = match by_region.terms() {
            [(only, factor)] => ([*only, OUTSIDE], factor),
            [(first, factor), (second, other)] if (factor + other).is_zero() => ([*first, *second], factor),
            _ => return None,
        };
        Some(Difference { regions, factor: factor.clone() })
    }

    /// The two regions that a solution of the program separates, if its own row is the difference of two.
    fn terminals(&self, program: &Program) -> Option<[u32; 2]> {
        let (Some(death), false) = (program.bar.death, program.has_twins()) else {
            return Some(self.difference(program.side(program.id))?.regions);
        };
        let own = self.region_of_cell(death).filter(|&own| own != OUTSIDE)?;
        Some([own, self.parent_of(own)])
    }
}

/// For a bar that dies: the top cells after this one belong to bars that may not be added, and so count as the outside.
pub(super) fn last_inside(program: &Program) -> Option<Simplex> {
    let death = program.bar.death?;
    Some(if program.formulation.stable.is_some() { death } else { Simplex::last_of(death.rank()) })
}
