//! Prices all the cycles of a graph at once, by a search for negative cycles.
//!
//! Duals λ of the side rows give each edge the credit Σ λ_i φ_i, and a cycle is undervalued if its credit is more than its
//! weight. Long searches move to a smaller graph: in an image the [`PeeledGraph`], and in a listed complex the
//! [`BridgelessGraph`].

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bridgeless::BridgelessGraph;
use super::graph::{Edges, Skeleton, Subgraph, vertex_duals};
use super::peeling::PeeledGraph;
use crate::complex::Simplex;
use crate::effort::{Deadline, Work};

use crate::graph::negative_cycles::{Credit, Finding, NegativeCycles, linear_combination};
use crate::graph::ratio_cycle::{BestRatio, RatioCycles};
use crate::graph::weighted::{Graph, HalfEdge, Walk};
use crate::program::Program;
use crate::solve::duals::Duals;
use crate::solve::z_order::ZOrder;

/// The work of peeling an image, for each of its vertices. In rough noise it is more work to list what is left, where
/// each bar keeps some vertices.
const PEELING_PER_VERTEX: usize = 5;
const PEELING_PER_BAR: usize = 500;

/// Searches of a listed complex that have taken this much work leave its bridges out.
const WORK_WITH_BRIDGES: Work = 10_000;

/// The work of listing a credit.
const WORK_PER_CREDIT: Work = 50;

/// The labels of each kind of search.
#[derive(Default)]
struct Workspace {
    listed: NegativeCycles<false>,
    grid: NegativeCycles<true>,
    ratio: RatioCycles,
}

// Each thread keeps its labels between programs, so that a small search in a large graph costs little.
thread_local!(static SPARE_WORKSPACE: Cell<Option<Box<Workspace>>> = Cell::default());

/// A part of the graph that has every cycle that matters, with its vertices renumbered.
enum Reduced<'a> {
    Peeled(Arc<PeeledGraph>),
    Bridgeless(&'a BridgelessGraph),
}

impl Reduced<'_> {
    fn subgraph(&self, program: &Program) -> Subgraph<'_> {
        match self {
            Self::Peeled(peeled) => Subgraph::new(Edges::Listed(&peeled.listed().lists), program),
            Self::Bridgeless(graph) => Subgraph::new(Edges::Listed(&graph.lists), program).unsorted(),
        }
    }

    /// A cochain of the complex, on both directions of the edges that are left.
    fn credits(&self, cochain: impl Iterator<Item = (Simplex, f64)>, program: &Program) -> Vec<Credit> {
        match self {
            Self::Peeled(peeled) => {
                let (listed, graph) = (peeled.listed(), self.subgraph(program));
                cochain.filter_map(|(edge, value)| Some(graph.credits(listed.edge(edge)?, value))).flatten().collect()
            }
            Self::Bridgeless(graph) => {
                cochain.flat_map(|(edge, value)| graph.credits(edge, value, program.last_rank())).collect()
            }
        }
    }

    fn restore_names(&self, walk: &mut Walk, program: &Program) {
        match self {
            Self::Peeled(peeled) => peeled.listed().restore_names(walk),
            Self::Bridgeless(graph) => graph.restore_names(walk, program.complex),
        }
    }
}

pub(crate) struct CyclePricer<'a> {
    program: &'a Program<'a>,
    skeleton: &'a Skeleton,
    z_order: &'a ZOrder<'a>,
    /// Taken from the thread when it is first needed.
    workspace: Option<Box<Workspace>>,
    reduced: Option<Reduced<'a>>,
    /// The work that may still be done before the reduced graph is worth its cost.
    work_until_reducing: Work,
    /// By bar, the cochain of its row on the graph that is searched.
    credits: FxHashMap<usize, Vec<Credit>>,
}

impl Drop for CyclePricer<'_> {
    fn drop(&mut self) {
        if self.workspace.is_some() {
            SPARE_WORKSPACE.set(self.workspace.take());
        }
    }
}

fn borrow(workspace: &mut Option<Box<Workspace>>) -> &mut Workspace {
    workspace.get_or_insert_with(|| SPARE_WORKSPACE.take().unwrap_or_default())
}

impl<'a> CyclePricer<'a> {
    pub(crate) fn new(program: &'a Program<'a>, skeleton: &'a Skeleton, z_order: &'a ZOrder<'a>) -> Self {
        let work_until_reducing = match skeleton {
            Skeleton::Grid { .. } => {
                let (barcode, vertices) =
                    (&program.context.programs.barcode, skeleton.subgraph(program).vertex_count());
                let peeling = (PEELING_PER_VERTEX * vertices).max(PEELING_PER_BAR * barcode.bars.len());
                (peeling / barcode.twins(program.id).len()) as Work
            }
            // A clique complex has few bridges, and its lists are best left in the order of their weights.
            Skeleton::Listed { .. }
                if program.complex.filtration.is_clique_complex() || program.is_boundary_program() =>
            {
                Work::MAX
            }
            Skeleton::Listed { .. } => WORK_WITH_BRIDGES,
        };
        let credits = FxHashMap::default();
        Self { program, skeleton, z_order, workspace: None, reduced: None, work_until_reducing, credits }
    }

    /// Some cycles that are negative under these duals of side rows, if there are any, and the work that they took.
    pub(crate) fn negative_cycles(&mut self, duals: &Duals) -> (Vec<Walk>, Work) {
        loop {
            let budget = if self.reduced.is_some() { Work::MAX } else { self.work_until_reducing };
            let (finding, work) = self.search(duals, budget);
            self.work_until_reducing = self.work_until_reducing.saturating_sub(work);
            if matches!(finding, Finding::OutOfBudget) {
                self.reduce();
            }
            match finding {
                Finding::Cycles(cycles) => return (cycles, work),
                Finding::NoCycle => return (Vec::new(), work),
                Finding::OutOfBudget => {}
            }
        }
    }

    fn reduce(&mut self) {
        let program = self.program;
        self.credits.clear();
        self.reduced = match self.skeleton {
            Skeleton::Grid { .. } => self.skeleton.peeled(program.horizon).map(Reduced::Peeled),
            Skeleton::Listed { bridgeless, .. } => Some(Reduced::Bridgeless(
                bridgeless.get_or_init(|| BridgelessGraph::of(program.complex, program.weights, self.z_order)),
            )),
        };
    }

    fn search(&mut self, duals: &Duals, budget: Work) -> (Finding, Work) {
        let (program, reduced) = (self.program, self.reduced.as_ref());
        let graph = reduced.map_or_else(|| self.skeleton.subgraph(program), |reduced| reduced.subgraph(program));
        let sides = || duals.iter().filter_map(|&(row, dual)| Some((row.side()?, dual)));
        for (bar, _) in sides() {
            self.credits.entry(bar).or_insert_with(|| {
                let cochain = program.side(bar).iter().map(|(edge, value)| (*edge, value.to_f64()));
                match reduced {
                    Some(reduced) => reduced.credits(cochain, program),
                    None => cochain.flat_map(|(edge, value)| graph.credits(edge, value)).collect(),
                }
            });
        }
        let credits = linear_combination(sides().map(|(bar, dual)| (&self.credits[&bar][..], dual)));
        let workspace = borrow(&mut self.workspace);
        let (mut finding, work) = match graph.edges {
            Edges::Listed(_) => workspace.listed.search(&graph, &credits, budget),
            Edges::Grid(..) => workspace.grid.search(&graph, &credits, budget),
        };
        if let (Some(reduced), Finding::Cycles(cycles)) = (reduced, &mut finding) {
            cycles.iter_mut().for_each(|cycle| reduced.restore_names(cycle, program));
        }
        (finding, work + WORK_PER_CREDIT * credits.len() as Work)
    }

    /// Whether the bar's own row has so many terms that merely listing them would cost as much as peeling.
    pub(crate) fn has_wide_row(&self) -> bool {
        let work = |terms: usize| 2 * WORK_PER_CREDIT * terms as Work;
        matches!(self.skeleton, Skeleton::Grid { .. })
            && self.program.own_row().is_some_and(|row| work(row.term_count()) > self.work_until_reducing)
    }

    /// For a wide row: the cycle with the best ratio of that row to its weight, if that is above `to_beat`. A search
    /// from a `likely` ratio that is higher comes first, since it reaches less far. `None` if the graph cannot be peeled.
    pub(crate) fn best_ratio(&mut self, likely: f64, to_beat: f64, deadline: Deadline) -> Option<BestRatio> {
        self.reduce();
        let Some(Reduced::Peeled(peeled)) = &self.reduced else { return None };
        let peeled = peeled.listed();
        let credit = |(edge, value): (Simplex, f64)| {
            let (from, to) = peeled.edge(edge)?.ends();
            Some(((from, HalfEdge { to, label: edge.rank() }), value))
        };
        let search = &mut borrow(&mut self.workspace).ratio;
        search.set_credits(&peeled.lists, self.program.own_row()?.rounded_terms().filter_map(credit));
        let mut best = search.search(&peeled.lists, likely.max(to_beat), deadline);
        if best.cycle.is_none() && likely > to_beat {
            best = search.search(&peeled.lists, to_beat, deadline);
        }
        if let Some(cycle) = &mut best.cycle {
            peeled.restore_names(cycle);
        }
        Some(best)
    }

    /// After a search that found no cycle: its duals, with the potentials that make them feasible up to the search's slack.
    pub(crate) fn with_potentials(&mut self, mut duals: Duals) -> Duals {
        if let Some(reduced) = self.reduced.take() {
            // The vertices that were left out need potentials too, so the whole graph is priced once.
            let credits = std::mem::take(&mut self.credits);
            self.search(&duals, Work::MAX);
            (self.reduced, self.credits) = (Some(reduced), credits);
        }
        let workspace = borrow(&mut self.workspace);
        match self.skeleton {
            Skeleton::Listed { .. } => duals.extend(vertex_duals(self.program, workspace.listed.potentials())),
            Skeleton::Grid { .. } => duals.extend(vertex_duals(self.program, workspace.grid.potentials())),
        }
        duals
    }
}
