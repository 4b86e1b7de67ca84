//! The cut in any dual graph, by push-relabel.

use super::problem::{NO_TERMINALS, is_cut, last_inside, offer_cut, terminals_of_row};
use crate::complex::{Chain, DualGraph, Weights};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::graph::push_relabel::{ImplicitNetwork, Incidence, minimum_cut};
use crate::persistence::{DualMergeTree, OUTSIDE};
use crate::program::Program;
use crate::solve::indexes::DualRegions;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::methods::capacities::{NO_SCALE, capacity, capacity_scale};
use crate::solve::results::Certificate;
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

pub(crate) struct MinCut;

impl Method for MinCut {
    fn name(&self) -> &'static str {
        "min-cut"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        is_cut(traits) && !traits.is_essential
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let (program, deadline) = (state.program, state.deadline);
    let Some(network) = RegionNetwork::of(program, state.environment.indexes.dual_regions()) else {
        return Ok(Progress::Declined(NO_SCALE));
    };
    let Some(terminals) = network.terminals(program) else { return Ok(Progress::Declined(NO_TERMINALS)) };
    if let Ok(cut) = minimum_cut(network, terminals, deadline) {
        let scale = network.scale;
        offer_cut(state, network.chain(cut.edges()), cut.value as f64 / scale, || {
            Some(Certificate::Flow { flow: network.chain(cut.into_flow(deadline).ok()?), scale })
        });
    }
    Ok(Progress::Finished)
}

/// A node for each region, which goes by its root, and an edge for each facet between two regions.
#[derive(Clone, Copy)]
struct RegionNetwork<'a> {
    graph: &'a DualGraph<'a>,
    tree: &'a DualMergeTree,
    /// The facets before this place separate regions.
    walls: u32,
    /// The cells from this place on are outside.
    inside: u32,
    weights: Weights<'a>,
    /// The scale of each [`capacity`].
    scale: f64,
}

impl<'a> RegionNetwork<'a> {
    fn of(program: &Program<'a>, DualRegions { graph, tree }: &'a DualRegions<'a>) -> Option<Self> {
        let walls = graph.count_up_to(program.dim, *program.range.end());
        let inside = graph.count_up_to(graph.top(), last_inside(program)?);
        Some(Self { graph, tree, walls, inside, weights: program.weights, scale: capacity_scale(program)? })
    }

    fn terminals(&self, program: &Program) -> Option<[u32; 2]> {
        let Self { graph, tree, .. } = self;
        let region = |cell| tree.root(cell, self.walls, self.inside);
        if program.has_twins() {
            let side = |(cell, negative): (u32, bool)| (region(cell), negative != tree.nodes[cell as usize].negative);
            return terminals_of_row(program, |facet| Some(graph.sides(graph.place(facet)?).map(side)));
        }
        let death = graph.place(program.bar.death?)?;
        Some([death, region(tree.nodes[death as usize].parent)])
    }

    fn chain(&self, terms: impl IntoIterator<Item = (u32, i64)>) -> Chain {
        let dim = self.graph.top() - 1;
        terms.into_iter().map(|(facet, value)| (self.graph.simplex(dim, facet), Rational::from(value))).collect()
    }
}

impl ImplicitNetwork for RegionNetwork<'_> {
    /// Nearly every look at the complex misses the cache. So each kind of look is taken for all facets in turn, and the
    /// misses overlap. Meanwhile `neighbour` holds first the facet's own cell, and then the cell beyond it.
    fn edges_at(&self, roots: &[u32]) -> Vec<Incidence> {
        let Self { graph, tree, walls, inside, .. } = *self;
        let regions: Vec<&[u32]> = roots.iter().map(|&root| tree.region(root, walls)).collect();
        let mut incidences = Vec::with_capacity(4 * regions.len());
        for (place, region) in (0..).zip(regions) {
            for &cell in region {
                graph.facets(cell).filter(|&(facet, _)| facet < walls).for_each(|(facet, negative)| {
                    let sign = if negative == tree.nodes[cell as usize].negative { 1 } else { -1 };
                    incidences.push(Incidence { place, edge: facet, sign, neighbour: cell });
                });
            }
        }
        for Incidence { edge, neighbour, .. } in &mut incidences {
            let sides = graph.sides(*edge);
            *neighbour = if sides.len() == 2 { sides.fold(*neighbour, |all, (side, _)| all ^ side) } else { OUTSIDE };
        }
        let mut climbing: Vec<&mut u32> = incidences.iter_mut().map(|incidence| &mut incidence.neighbour).collect();
        while !climbing.is_empty() {
            climbing.retain_mut(|cell| tree.climb(cell, walls, inside));
        }
        incidences
    }

    #[inline]
    fn capacity(&self, facet: u32) -> i64 {
        capacity(self.weights.of(self.graph.simplex(self.graph.top() - 1, facet)), self.scale)
    }
}
