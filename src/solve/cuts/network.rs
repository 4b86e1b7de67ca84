//! The regions of any dual graph, whose cuts are found by push-relabel.

use super::capacities::{capacity, capacity_scale};
use super::interface::{Cut, CutNetwork, last_inside};
use crate::complex::{Chain, DualGraph, Simplex, Weights};
use crate::effort::{Deadline, OutOfTime};
use crate::exact::Rational;
use crate::graph::push_relabel::{self, ImplicitNetwork, Incidence};
use crate::persistence::{DualMergeTree, OUTSIDE};
use crate::program::Program;
use crate::solve::indexes::{DualRegions, Indexes};
use crate::solve::results::Certificate;

/// A node for each region, which goes by its root, and an edge for each facet between two regions.
#[derive(Clone, Copy)]
pub(crate) struct RegionNetwork<'a> {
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
    /// `None` if the bar never dies, or its cost is beyond the range of a float.
    pub(crate) fn of(program: &Program<'a>, indexes: &'a Indexes) -> Option<Self> {
        let DualRegions { graph, tree } = indexes.dual_regions();
        let walls = graph.count_from(program.bar.birth, *program.range.end());
        let inside = graph.count_from(program.bar.death?, last_inside(program)?);
        Some(Self { graph, tree, walls, inside, weights: program.weights, scale: capacity_scale(program)? })
    }

    fn chain(&self, terms: impl IntoIterator<Item = (u32, i64)>) -> Chain {
        let dim = self.graph.top() - 1;
        terms.into_iter().map(|(facet, value)| (self.graph.simplex(dim, facet), Rational::from(value))).collect()
    }
}

impl CutNetwork for RegionNetwork<'_> {
    fn region_of_cell(&self, cell: Simplex) -> Option<u32> {
        Some(self.tree.root(self.graph.place(cell)?, self.walls, self.inside))
    }

    fn parent_of(&self, region: u32) -> u32 {
        self.tree.root(self.tree.nodes[region as usize].parent, self.walls, self.inside)
    }

    fn each_side(&self, facet: Simplex, visit: &mut dyn FnMut(u32, bool)) -> bool {
        let Some(facet) = self.graph.place(facet) else { return false };
        for (cell, negative) in self.graph.sides(facet) {
            visit(self.tree.root(cell, self.walls, self.inside), negative != self.tree.nodes[cell as usize].negative);
        }
        true
    }

    fn minimum_cut(&self, terminals: [u32; 2], needs_flow: bool, deadline: Deadline) -> Result<Cut, &'static str> {
        let out_of_time = |OutOfTime| "time ran out";
        let cut = push_relabel::minimum_cut(*self, terminals, deadline).map_err(out_of_time)?;
        let (chain, weight, mut certificate) =
            (self.chain(cut.edges()), cut.value as f64 / self.scale, Certificate::Missing);
        if needs_flow {
            let flow = self.chain(cut.into_flow(deadline).map_err(out_of_time)?);
            certificate = Certificate::Flow { flow, scale: self.scale };
        }
        Ok(Cut { chain, weight, certificate })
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
