//! The search for the lightest simple loop on which a combination of cocycles is not zero.

use std::cell::Cell;
use std::sync::Arc;

use super::graph::{Skeleton, chain_through};
use super::peeling::PeeledGraph;
use crate::complex::{Chain, Simplex};
use crate::effort::{Deadline, GivenUp, Work};
use crate::exact::Rational;
use crate::graph::nonzero_cycle::{NonzeroCycles, Term};
use crate::program::Program;

/// The terms of a cochain, and the factor that it has in a sum.
pub(crate) type Multiple<'a> = (&'a [(Simplex, Rational)], &'a Rational);

/// The edges up to a program's horizon. In an image they are peeled, which keeps a shortest cycle in every class.
pub(crate) struct CycleGraph<'a> {
    program: &'a Program<'a>,
    skeleton: &'a Skeleton,
    peeled: Option<Arc<PeeledGraph>>,
}

impl<'a> CycleGraph<'a> {
    pub(crate) fn new(program: &'a Program<'a>, skeleton: &'a Skeleton) -> Self {
        Self { program, skeleton, peeled: skeleton.peeled(program.horizon) }
    }

    /// The lightest loop below the weight `to_beat` on which the sum of these cocycles is not zero, if there is one.
    pub(crate) fn lightest_loop(
        &self,
        witness: &[Multiple],
        to_beat: f64,
        budget: &mut Work,
        deadline: Deadline,
    ) -> Result<Option<Chain>, GivenUp> {
        // Each thread keeps its labels, so that a small search in a large graph costs little.
        thread_local!(static KEPT: Cell<NonzeroCycles> = Cell::default());
        let (terms, mut search) = (self.whole_terms(witness)?, KEPT.take());
        let found = match &self.peeled {
            Some(peeled) => search.search(&peeled.voxels, &terms, to_beat, budget, deadline),
            None => search.search(&self.skeleton.subgraph(self.program), &terms, to_beat, budget, deadline),
        };
        let found = found.map(|vertices| {
            vertices
                .map(|all| chain_through(self.program, all.iter().copied().zip(all.iter().copied().cycle().skip(1))))
        });
        KEPT.set(search);
        found
    }

    /// Terms whose sum is a multiple of the witness on the edges of this graph.
    fn whole_terms(&self, witness: &[Multiple]) -> Result<Vec<Term>, GivenUp> {
        let mut terms = Vec::new();
        for &(cochain, factor) in witness {
            let is_left = |edge: Simplex| self.peeled.as_ref().is_none_or(|peeled| peeled.voxels.has_edge(edge));
            terms.extend(
                cochain.iter().filter(|(edge, _)| is_left(*edge)).map(|(edge, value)| (edge.ends(), value * factor)),
            );
        }
        let multiple = Rational::common_denominator(terms.iter().map(|(_, value)| value));
        terms.into_iter().map(|(ends, value)| Ok((ends, (&value * &multiple).to_integer().ok_or(GivenUp)?))).collect()
    }
}
