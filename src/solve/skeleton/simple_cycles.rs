//! The graph in which a program's simple cycles are sought, and its side rows as annotations there.

use std::sync::Arc;

use super::graph::{Edges, Skeleton, Subgraph, chain_of};
use super::peeling::PeeledGraph;
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::graph::weighted::{HalfEdge, Step, Walk};
use crate::program::Program;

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

    pub(crate) fn graph(&self) -> Subgraph<'_> {
        match &self.peeled {
            Some(peeled) => Subgraph::new(Edges::Listed(&peeled.lists), self.program),
            None => self.skeleton.subgraph(self.program),
        }
    }

    /// A cochain's terms on the edges of this graph, as annotations in this coordinate.
    pub(crate) fn annotations<'b>(
        &'b self,
        cochain: &'b [(Simplex, Rational)],
        coordinate: u32,
    ) -> impl Iterator<Item = (Step, u32, Rational)> + 'b {
        cochain.iter().filter_map(move |(edge, value)| {
            let (from, to) = self.peeled.as_ref().map_or(Some(*edge), |peeled| peeled.edge(*edge))?.ends();
            Some(((from, HalfEdge { to, label: edge.rank() }), coordinate, value.clone()))
        })
    }

    /// A walk in this graph as a chain of the complex.
    pub(crate) fn chain(&self, mut walk: Walk) -> Chain {
        if let Some(peeled) = &self.peeled {
            peeled.restore_names(&mut walk);
        }
        chain_of(walk)
    }
}
