//! The class of a candidate, as a vector with a coordinate for each twin.

use std::ops::Range;

use super::holes::Holes;
use crate::complex::{Chain, Simplex};
use crate::exact;
use crate::program::Program;
use crate::solve::cuts::{CutNetwork, network_of};
use crate::solve::indexes::Indexes;
use crate::solve::results::Witness;
use crate::solve::traits::ProgramTraits;

/// A witness names up to this many stored cocycles. In an image, one for each hole on the way to the edge would make
/// the witnesses outgrow all else, so more are replaced by rays.
const MAX_NAMED_COCYCLES: usize = 8;

/// A twin's coordinate is how often a cycle encloses its hole, where there are holes, and otherwise the value of its cocycle.
pub(crate) struct Classes<'a> {
    /// The program of any one twin.
    program: &'a Program<'a>,
    twins: Range<usize>,
    pub holes: Option<(Box<dyn CutNetwork + 'a>, Holes)>,
}

impl<'a> Classes<'a> {
    pub(super) fn new(
        program: &'a Program<'a>,
        twins: Range<usize>,
        traits: &ProgramTraits,
        indexes: &'a Indexes,
    ) -> Self {
        let holes = network_of(program, traits, indexes).and_then(|network| {
            let bars = &program.context.programs.barcode.bars[twins.clone()];
            let holes = Holes::of(&*network, bars, Simplex::last_of(program.horizon))?;
            Some((network, holes))
        });
        Self { program, twins, holes }
    }

    /// The class of a chain, or why it is no candidate. This is an exact test.
    pub(super) fn of(&self, chain: &Chain) -> Result<exact::Chain<u32>, String> {
        self.of_values(chain, &self.program.context.cocycles_on_chain(chain, self.program.horizon))
    }

    /// The same, given the value of each bar's cocycle on the chain.
    pub(super) fn of_values(&self, chain: &Chain, values: &exact::Chain<usize>) -> Result<exact::Chain<u32>, String> {
        let program = self.program;
        if let Some(cell) = chain.keys().find(|&cell| !program.offers(cell) || !program.complex.contains(cell)) {
            return Err(format!("it uses the simplex {cell}, which the program does not offer"));
        }
        if !chain.is_integral() || !program.complex.boundary(chain).is_empty() {
            return Err("it is no cycle in whole numbers".to_owned());
        }
        let dies_later = |bar: &usize| program.context.bar(*bar).death_rank() > program.bar.death_rank();
        if let Some(bar) = values.keys().find(dies_later) {
            return Err(format!("it has a share of the class of bar {bar}"));
        }
        let of_twins = values.iter().filter(|(bar, _)| self.twins.contains(bar));
        let values = of_twins.map(|(bar, value)| ((bar - self.twins.start) as u32, value.clone())).collect();
        Ok(if let Some((_, holes)) = &self.holes { holes.enclosed(&values) } else { values })
    }

    /// What a proof stores of a functional that is the difference between two regions.
    pub(crate) fn witness(&self, functional: &exact::Chain<u32>, terminals: [u32; 2]) -> Witness {
        if let Some((network, holes)) = &self.holes
            && holes.combination_size(functional) > MAX_NAMED_COCYCLES
            && let Some(runs) = network.rays_between(terminals)
        {
            return Witness { runs, ..Witness::default() };
        }
        Witness { multipliers: self.multipliers(functional), ..Witness::default() }
    }

    /// A functional on classes, as a multiple of each bar's stored cocycle.
    pub(crate) fn multipliers(&self, functional: &exact::Chain<u32>) -> exact::Chain<usize> {
        let by_twin = if let Some((_, holes)) = &self.holes { &holes.combination(functional) } else { functional };
        by_twin.iter().map(|(twin, factor)| (self.twins.start + *twin as usize, factor.clone())).collect()
    }
}
