//! The searches for negative cycles that one program takes. In an image, long ones move to the [`Core`].

use std::cell::Cell;
use std::sync::Arc as Shared;

use rustc_hash::FxHashMap;

use super::Graph;
use super::core::Core;
use super::negative::{Credit, Forest, Walk, credits_of, sum_of};
use super::ratio::Sweep;
use crate::complex::Simplex;
use crate::exact::Rational;
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::effort::{Deadline, Work};

/// The work of peeling an image, for each of its vertices. In rough noise it is more to list the core, where each
/// bar keeps some vertices.
const PER_VERTEX: usize = 5;
const PER_BAR: usize = 500;
/// The work of listing a credit.
const PER_CREDIT: Work = 50;

/// Labels for each kind of graph. They are kept for each thread, so that a small search in a large graph costs little.
#[derive(Default)]
pub(super) struct Forests {
    listed: Forest<false>,
    grid: Forest<true>,
    sweep: Sweep,
}

impl Forests {
    pub(super) fn lend<T>(search: impl FnOnce(&mut Self) -> T) -> T {
        thread_local!(static KEPT: Cell<Forests> = Cell::default());
        let mut forests = KEPT.take();
        let result = search(&mut forests);
        KEPT.set(forests);
        result
    }
}

pub(super) struct Pricer<'a> {
    program: &'a Program<'a>,
    graph: &'a Graph,
    forests: &'a mut Forests,
    core: Option<Shared<Core>>,
    /// The work that may still be done before the core is worth making.
    patience: Work,
    /// By bar, the cochain of its row on the graph that is searched.
    credits: FxHashMap<usize, Vec<Credit>>,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(program: &'a Program<'a>, graph: &'a Graph, forests: &'a mut Forests) -> Self {
        let barcode = &program.context.programs.barcode;
        let peeling = (PER_VERTEX * graph.count()).max(PER_BAR * barcode.bars.len());
        let patience = match graph {
            Graph::Grid { .. } => (peeling / barcode.twins(program.id).len()) as Work,
            Graph::Listed { .. } => Work::MAX,
        };
        Self { program, graph, forests, core: None, patience, credits: FxHashMap::default() }
    }

    /// Some cycles that are negative under these duals of side rows, if there are any, and the work that they took.
    pub(super) fn search(&mut self, duals: &Duals) -> (Vec<Walk>, Work) {
        let (cycles, work) = self.try_within(duals, if self.core.is_some() { Work::MAX } else { self.patience });
        self.patience = self.patience.saturating_sub(work);
        if self.patience == 0 && self.core.is_none() {
            self.core = Core::within(self.graph, self.program.horizon);
            self.credits.clear();
        }
        cycles.map_or_else(|| self.search(duals), |cycles| (cycles, work))
    }

    fn try_within(&mut self, duals: &Duals, budget: Work) -> (Option<Vec<Walk>>, Work) {
        let (program, core) = (self.program, self.core.as_deref());
        let graph = core.map_or(self.graph, |core| &core.graph);
        let sides =
            || duals.iter().filter_map(|&(row, dual)| if let Row::Side(bar) = row { Some((bar, dual)) } else { None });
        let term = |(edge, value): &(Simplex, Rational)| {
            Some((core.map_or(Some(*edge), |core| core.edge(*edge))?, value.to_f64()))
        };
        for (bar, _) in sides() {
            let cochain = program.side(bar).iter().filter_map(term);
            self.credits.entry(bar).or_insert_with(|| credits_of(graph, program.range.end().rank(), cochain));
        }
        let credits = sum_of(sides().map(|(bar, dual)| (&self.credits[&bar][..], dual)));
        let (mut cycles, work) = match graph {
            Graph::Listed { .. } => self.forests.listed.search(graph, program, &credits, budget),
            Graph::Grid { .. } => self.forests.grid.search(graph, program, &credits, budget),
        };
        if let Some(core) = core {
            cycles.iter_mut().flatten().flatten().for_each(|step| *step = core.step(*step));
        }
        (cycles, work + PER_CREDIT * credits.len() as Work)
    }

    /// Whether the bar's own row is so wide that only to list it would use up the patience.
    pub(super) fn has_wide_row(&self) -> bool {
        self.program.own_mixture().is_some_and(|row| 2 * PER_CREDIT * row.term_count() as Work > self.patience)
    }

    /// For a wide row: its [`Sweep::search`] from each of these yields in turn, until one finds a loop.
    pub(super) fn sweep(&mut self, yields: [f64; 2], deadline: Deadline) -> Option<(Option<Walk>, Option<f64>)> {
        let core = self.core.insert(Core::within(self.graph, self.program.horizon)?);
        let Graph::Listed { starts, arcs } = &core.graph else { return None };
        let terms = self.program.own_mixture()?.rounded_terms();
        let terms = terms.filter_map(|(edge, value)| Some((core.edge(edge)?, value)));
        let sweep = &mut self.forests.sweep;
        sweep.reset((starts, arcs), terms);
        let mut found = sweep.search((starts, arcs), yields[0].max(yields[1]), deadline);
        if found.0.is_none() && yields[0] > yields[1] {
            found = sweep.search((starts, arcs), yields[1], deadline);
        }
        found.0.iter_mut().flatten().for_each(|step| *step = core.step(*step));
        Some(found)
    }

    /// After a search that found no cycle: its duals, with the potentials that make them feasible.
    pub(super) fn with_potentials(&mut self, duals: Duals) -> Duals {
        if self.core.is_some() {
            let mut whole = Pricer { patience: Work::MAX, ..Pricer::new(self.program, self.graph, self.forests) };
            whole.search(&duals);
        }
        match self.graph {
            Graph::Listed { .. } => self.forests.listed.with_potentials(self.program, duals),
            Graph::Grid { .. } => self.forests.grid.with_potentials(self.program, duals),
        }
    }
}
