//! Prices all edges at once. Some arcs have a *credit*, and a cycle is *negative* if it weighs less than its credits.
//!
//! Every vertex starts at the potential 0, and arcs lower it in the order of a queue, so the search never leaves the
//! neighbourhood of the credits. When a vertex is lowered, those below it in the tree of paths are taken out, as
//! they will be lowered too. If the vertex that lowers it is among them, that is a negative cycle (Tarjan, 1981).
//!
//! In a large graph, potentials first fall only by half the greatest credit, and the rest is made up by raising
//! others. That takes two balls of half the radius. Raising is lowering with all signs changed.

use std::collections::VecDeque;
use std::ops::Range;

use super::paged::Paged;
use super::{Arc, Graph, Room};
use crate::complex::{Rank, Simplex};
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::effort::Work;
use crate::solve::lp::pricing::ROUNDING;

/// Weights are stretched by this factor, so that a cycle of cost exactly zero never looks negative.
pub(super) const STRETCH: f64 = 1.0 + 1e-10;

/// The search ends with this many cycles, or once it has taken twice as long as it took to find the first.
const MOST_CYCLES: usize = 500;
/// The work of scanning a vertex, and each of its arcs.
const PER_VERTEX: Work = 40;
const PER_ARC: Work = 4;

/// In a graph of fewer vertices, two balls are hardly less than one, and cycles are found later.
const LARGE: usize = 30_000;

const NONE: u32 = u32::MAX;

/// The credit of the arc at a place among those that leave `from`.
#[derive(Clone, Copy)]
pub(super) struct Credit {
    place: u32,
    from: u32,
    value: f64,
}

impl Credit {
    fn arc(&self) -> u64 {
        u64::from(self.from) << 32 | u64::from(self.place)
    }
}

/// A cochain on both directions of its edges, which have ranks up to `last`.
pub(super) fn credits_of(graph: &Graph, last: Rank, cochain: impl Iterator<Item = (Simplex, f64)>) -> Vec<Credit> {
    let both = |(edge, value): (Simplex, f64)| {
        let (a, b) = edge.ends();
        [(a, value), (b, -value)].map(|(from, value)| Credit { place: graph.place(from, last, edge), from, value })
    };
    cochain.flat_map(both).collect()
}

/// The sum of these multiples, by ascending vertex and place.
pub(super) fn sum_of<'a>(multiples: impl IntoIterator<Item = (&'a [Credit], f64)>) -> Vec<Credit> {
    let scaled =
        |(credits, by): (&'a [Credit], f64)| credits.iter().map(move |&own| Credit { value: by * own.value, ..own });
    let mut all: Vec<Credit> = multiples.into_iter().flat_map(scaled).collect();
    all.sort_by_key(Credit::arc);
    all.dedup_by(|later, first| {
        first.value += if later.arc() == first.arc() { later.value } else { 0.0 };
        later.arc() == first.arc()
    });
    all
}

/// The steps `(from, arc)` of a cycle.
pub(super) type Walk = Vec<(u32, Arc)>;

/// A vertex's place in its tree, whose vertices are linked in preorder.
#[derive(Clone, Copy)]
struct Node {
    back: Arc,
    next: u32,
    previous: u32,
    depth: u32,
    is_queued: bool,
    is_touched: bool,
    /// Where its credits start.
    credits: u32,
}

impl Default for Node {
    fn default() -> Self {
        LOOSE
    }
}

const LOOSE: Node = Node {
    back: Arc { to: NONE, rank: 0 },
    next: NONE,
    previous: NONE,
    depth: 0,
    is_queued: false,
    is_touched: false,
    credits: NONE,
};

/// The labels of a search.
#[derive(Default)]
pub(super) struct Forest<const PAGED: bool> {
    /// Each times `sign`.
    potentials: Paged<f64, PAGED>,
    sign: f64,
    nodes: Paged<Node, PAGED>,
    touched: Vec<u32>,
    queue: VecDeque<u32>,
}

impl<const PAGED: bool> Forest<PAGED> {
    /// After a search that found no cycle: the duals of its credits, and the potentials that make them feasible up
    /// to [`STRETCH`].
    pub(super) fn with_potentials(&self, program: &Program, mut duals: Duals) -> Duals {
        let moved = self.touched.iter().map(|&at| (at, self.sign * self.potentials[at])).filter(|(_, own)| *own != 0.0);
        duals.extend(moved.filter_map(|(at, own)| Some((Row::Facet(program.complex.find(&[at])?), own))));
        duals
    }

    /// Some negative cycles among the program's edges, if there are any, and the work that they took. `credits`
    /// ascend. A cycle may come in either direction. `None` if it cannot tell within `budget`.
    pub(super) fn search(
        &mut self,
        graph: &Graph,
        program: &Program,
        credits: &[Credit],
        budget: Work,
    ) -> (Option<Vec<Walk>>, Work) {
        self.reset(graph.count(), credits);
        let greatest = credits.iter().fold(0.0, |top, credit| credit.value.abs().max(top));
        let floor = if graph.count() < LARGE { f64::MIN } else { -greatest / 2.0 };
        let (cycles, work) = self.descend(graph, program, credits, ROUNDING * greatest, floor..0.0, budget);
        if cycles.as_ref().is_none_or(|cycles| !cycles.is_empty()) || floor == f64::MIN {
            return (cycles, work);
        }
        self.sign = -1.0;
        for &vertex in &self.touched {
            let (node, potential) = (&mut self.nodes[vertex], &mut self.potentials[vertex]);
            (*node, *potential) = (
                Node { is_queued: *potential == floor, is_touched: true, credits: node.credits, ..LOOSE },
                -*potential,
            );
            self.queue.extend(node.is_queued.then_some(vertex));
        }
        let (cycles, more) =
            self.descend(graph, program, credits, ROUNDING * greatest, f64::MIN..-floor, budget.saturating_sub(work));
        (cycles, work + more)
    }

    /// Scans until the queue is empty, or enough cycles are found. No potential is beyond `range`, or falls below it.
    fn descend(
        &mut self,
        graph: &Graph,
        program: &Program,
        credits: &[Credit],
        noise: f64,
        range: Range<f64>,
        budget: Work,
    ) -> (Option<Vec<Walk>>, Work) {
        let (last, is_sorted) = (program.range.end().rank(), program.weights.rise_along_edges());
        let (mut cycles, mut work, mut patience, mut room) = (Vec::new(), 0, budget, Room::default());
        while work < patience
            && cycles.len() < MOST_CYCLES
            && let Some(from) = self.queue.pop_front()
        {
            if !std::mem::take(&mut self.nodes[from].is_queued) {
                continue;
            }
            let mut own = credits.get(self.nodes[from].credits as usize..).unwrap_or_default();
            let (base, may_stop) = (self.potentials[from] + noise, is_sorted && own.is_empty());
            work += PER_VERTEX;
            for (place, (arc, weight)) in (0..).zip(graph.arcs(from, last, &mut room)) {
                let mut reach = base + STRETCH * weight;
                work += PER_ARC;
                if let [credit, later @ ..] = own
                    && (credit.from, credit.place) == (from, place)
                {
                    (reach, own) = (range.start.max(reach - self.sign * credit.value), later);
                }
                if reach < self.potentials[arc.to] {
                    if let Some(cycle) = self.lower(from, arc, reach) {
                        patience = patience.min(2 * work + 50 * PER_VERTEX);
                        cycles.push(cycle);
                    }
                } else if may_stop && reach >= range.end {
                    break;
                }
            }
        }
        (Some(cycles).filter(|cycles| !cycles.is_empty() || self.queue.is_empty()), work)
    }

    fn reset(&mut self, count: usize, credits: &[Credit]) {
        self.potentials.reset(count, 0.0, &self.touched);
        self.nodes.reset(count, LOOSE, &self.touched);
        self.touched.clear();
        self.queue.clear();
        self.sign = 1.0;
        for (at, credit) in (0..).zip(credits) {
            let node = &mut self.nodes[credit.from];
            if !node.is_touched {
                *node = Node { is_queued: true, is_touched: true, credits: at, ..LOOSE };
                self.touched.push(credit.from);
                self.queue.push_back(credit.from);
            }
        }
    }

    /// Hangs the end of `arc` below `from`, unless that closes a cycle.
    #[inline]
    fn lower(&mut self, from: u32, arc: Arc, reach: f64) -> Option<Walk> {
        let Node { mut next, previous, depth, is_queued, is_touched, credits, .. } = self.nodes[arc.to];
        let is_below = |nodes: &Paged<Node, PAGED>, vertex: u32| vertex != NONE && nodes[vertex].depth > depth;
        let following = std::iter::successors(Some(next), |&vertex| (vertex != NONE).then(|| self.nodes[vertex].next));
        if is_below(&self.nodes, from)
            && following.take_while(|&vertex| is_below(&self.nodes, vertex)).any(|vertex| vertex == from)
        {
            let step = |&(vertex, _): &(u32, Arc)| {
                let back = self.nodes[vertex].back;
                (vertex != arc.to).then_some((back.to, Arc { to: vertex, ..back }))
            };
            return Some(std::iter::successors(Some((from, arc)), step).collect());
        }
        while is_below(&self.nodes, next) {
            // Rounding may swallow the gain on its way down, and the vertex must be lowered all the same.
            self.potentials[next] = self.potentials[next].next_up();
            let node = &mut self.nodes[next];
            next = std::mem::replace(node, Node { is_touched: true, credits: node.credits, ..LOOSE }).next;
        }
        self.link(previous, next);
        let Node { next, depth, .. } = self.nodes[from];
        let back = Arc { to: from, ..arc };
        self.nodes[arc.to] = Node { back, depth: depth + 1, is_queued: true, is_touched: true, credits, ..LOOSE };
        self.link(from, arc.to);
        self.link(arc.to, next);
        self.potentials[arc.to] = reach;
        if !is_touched {
            self.touched.push(arc.to);
        }
        if !is_queued {
            self.queue.push_back(arc.to);
        }
        None
    }

    #[inline]
    fn link(&mut self, first: u32, second: u32) {
        if first != NONE {
            self.nodes[first].next = second;
        }
        if second != NONE {
            self.nodes[second].previous = first;
        }
    }
}
