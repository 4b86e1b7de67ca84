//! Negative cycles, by the Bellman–Ford method with a queue and Tarjan's subtree disassembly.
//!
//! Sources: Tarjan, *Shortest paths* (1981), as described by Cherkassky and Goldberg, *Negative-cycle detection
//! algorithms* (1999).
//!
//! Some half-edges have a *credit*, and the opposite half-edge then has its negative. A half-edge's length is its weight
//! less its credit. Every vertex starts at the potential 0, and only the vertices with credits are queued, so the search
//! never leaves their neighbourhood. When a vertex's potential is lowered, its descendants are taken out of the tree of
//! paths, since they will be lowered too. If the vertex that lowers it is among them, the search has closed a negative
//! cycle.
//!
//! Invariant: every half-edge that could lower a potential leaves a vertex that is in the queue, or will be. So when the
//! queue is empty, the potentials prove that no cycle is negative.
//!
//! In a large graph, potentials first fall by at most half the greatest credit, and the rest is made up by raising
//! others. That visits two balls of half the radius. Raising is lowering with all signs changed.

use std::collections::VecDeque;
use std::ops::Range;

use super::paged::Paged;
use super::weighted::{EdgeBuffer, Graph, HalfEdge, Step, Walk};
use crate::effort::Work;

/// Weights are multiplied by this, so that rounding never makes a cycle of length exactly zero look negative.
pub(crate) const WEIGHT_SLACK: f64 = 1.0 + 1e-10;

/// A potential must fall by this share of the greatest credit, which is more than the rounding of a sum of a few.
pub(super) const MIN_DECREASE: f64 = 1e-13;

/// The search ends with this many cycles, or once it has taken twice as long as it took to find the first.
const MAX_CYCLES: usize = 500;

/// The work of scanning a vertex, and each of its edges.
const WORK_PER_VERTEX: Work = 40;
const WORK_PER_EDGE: Work = 4;

/// In a graph of fewer vertices, two balls are hardly less than one, and cycles are found later.
const TWO_SIDED_FROM: usize = 30_000;

const NONE: u32 = u32::MAX;

/// The credit of one half-edge.
#[derive(Clone, Copy)]
pub(crate) struct Credit {
    /// The half-edge's place among those that [`Graph::edges`] gives for `from`.
    pub place: u32,
    pub from: u32,
    pub value: f64,
}

impl Credit {
    fn key(&self) -> u64 {
        u64::from(self.from) << 32 | u64::from(self.place)
    }
}

/// The sum of these multiples of lists of credits, by ascending vertex and place.
pub(crate) fn linear_combination<'a>(multiples: impl IntoIterator<Item = (&'a [Credit], f64)>) -> Vec<Credit> {
    let mut all = Vec::new();
    for (credits, factor) in multiples {
        all.extend(credits.iter().map(|&credit| Credit { value: factor * credit.value, ..credit }));
    }
    all.sort_by_key(Credit::key);
    all.dedup_by(|later, first| {
        let is_repeat = later.key() == first.key();
        if is_repeat {
            first.value += later.value;
        }
        is_repeat
    });
    all
}

/// What a search found.
pub(crate) enum Finding {
    /// At least one negative cycle. A cycle may come in either direction.
    Cycles(Vec<Walk>),
    /// No cycle is negative, as [`NegativeCycles::potentials`] proves.
    NoCycle,
    OutOfBudget,
}

/// A vertex's place in its tree of paths, whose vertices are linked in preorder.
#[derive(Clone, Copy)]
struct Node {
    to_parent: HalfEdge,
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
        DETACHED
    }
}

const DETACHED: Node = Node {
    to_parent: HalfEdge { to: NONE, label: 0 },
    next: NONE,
    previous: NONE,
    depth: 0,
    is_queued: false,
    is_touched: false,
    credits: NONE,
};

/// The labels of a search, which later searches use again. With `PAGED` they take memory only where it goes.
#[derive(Default)]
pub(crate) struct NegativeCycles<const PAGED: bool> {
    /// Each times `sign`.
    potentials: Paged<f64, PAGED>,
    sign: f64,
    nodes: Paged<Node, PAGED>,
    touched: Vec<u32>,
    queue: VecDeque<u32>,
}

impl<const PAGED: bool> NegativeCycles<PAGED> {
    /// After a search that found no cycle: the potentials that are not zero. Along no half-edge do they rise by more than
    /// its length, with its weight times [`WEIGHT_SLACK`].
    pub(crate) fn potentials(&self) -> impl Iterator<Item = (u32, f64)> + '_ {
        let all = self.touched.iter().map(|&vertex| (vertex, self.sign * self.potentials[vertex]));
        all.filter(|(_, potential)| *potential != 0.0)
    }

    /// Looks for negative cycles, and tells the work that it took. The `credits` ascend by vertex and place.
    pub(crate) fn search(&mut self, graph: &impl Graph, credits: &[Credit], budget: Work) -> (Finding, Work) {
        self.reset(graph.vertex_count(), credits);
        let greatest = credits.iter().fold(0.0, |top, credit| credit.value.abs().max(top));
        let is_two_sided = graph.vertex_count() >= TWO_SIDED_FROM;
        let (floor, tolerance) = (if is_two_sided { -greatest / 2.0 } else { f64::MIN }, MIN_DECREASE * greatest);
        let (finding, work) = self.scan_queue(graph, credits, tolerance, floor..0.0, budget);
        if !is_two_sided || !matches!(finding, Finding::NoCycle) {
            return (finding, work);
        }
        self.change_signs(floor);
        let (finding, more) = self.scan_queue(graph, credits, tolerance, f64::MIN..-floor, budget.saturating_sub(work));
        (finding, work + more)
    }

    /// Turns from lowering to raising, and queues the vertices that were held up at `floor`.
    fn change_signs(&mut self, floor: f64) {
        self.sign = -1.0;
        for &vertex in &self.touched {
            let (node, potential) = (&mut self.nodes[vertex], &mut self.potentials[vertex]);
            *node = Node { is_queued: *potential == floor, is_touched: true, credits: node.credits, ..DETACHED };
            *potential = -*potential;
            if node.is_queued {
                self.queue.push_back(vertex);
            }
        }
    }

    /// Scans until the queue is empty, or enough cycles are found. No potential is above `range`, or falls below it.
    fn scan_queue(
        &mut self,
        graph: &impl Graph,
        credits: &[Credit],
        tolerance: f64,
        range: Range<f64>,
        mut budget: Work,
    ) -> (Finding, Work) {
        let (is_sorted, mut buffer) = (graph.is_sorted_by_weight(), EdgeBuffer::default());
        let (mut cycles, mut work) = (Vec::new(), 0);
        while work < budget
            && cycles.len() < MAX_CYCLES
            && let Some(from) = self.queue.pop_front()
        {
            if !std::mem::take(&mut self.nodes[from].is_queued) {
                continue;
            }
            let mut own_credits = credits.get(self.nodes[from].credits as usize..).unwrap_or_default();
            let (base, may_stop) = (self.potentials[from] + tolerance, is_sorted && own_credits.is_empty());
            work += WORK_PER_VERTEX;
            for (place, (edge, weight)) in (0..).zip(graph.edges(from, &mut buffer)) {
                let mut reached = base + WEIGHT_SLACK * weight;
                work += WORK_PER_EDGE;
                if let [credit, later @ ..] = own_credits
                    && (credit.from, credit.place) == (from, place)
                {
                    reached = range.start.max(reached - self.sign * credit.value);
                    own_credits = later;
                }
                if reached < self.potentials[edge.to] {
                    if let Some(cycle) = self.lower(from, edge, reached) {
                        budget = budget.min(2 * work + 50 * WORK_PER_VERTEX);
                        cycles.push(cycle);
                    }
                } else if may_stop && reached >= range.end {
                    break;
                }
            }
        }
        let finding = if !cycles.is_empty() {
            Finding::Cycles(cycles)
        } else if self.queue.is_empty() {
            Finding::NoCycle
        } else {
            Finding::OutOfBudget
        };
        (finding, work)
    }

    fn reset(&mut self, count: usize, credits: &[Credit]) {
        self.potentials.reset(count, 0.0, &self.touched);
        self.nodes.reset(count, DETACHED, &self.touched);
        self.touched.clear();
        self.queue.clear();
        self.sign = 1.0;
        for (at, credit) in (0..).zip(credits) {
            let node = &mut self.nodes[credit.from];
            if !node.is_touched {
                *node = Node { is_queued: true, is_touched: true, credits: at, ..DETACHED };
                self.touched.push(credit.from);
                self.queue.push_back(credit.from);
            }
        }
    }

    /// Makes the end of `edge` a child of `from`, at this potential. If that would close a cycle, gives the cycle instead.
    #[inline]
    fn lower(&mut self, from: u32, edge: HalfEdge, potential: f64) -> Option<Walk> {
        let Node { mut next, previous, depth, is_queued, is_touched, credits, .. } = self.nodes[edge.to];
        let is_deeper = |nodes: &Paged<Node, PAGED>, vertex: u32| vertex != NONE && nodes[vertex].depth > depth;
        if is_deeper(&self.nodes, from) {
            let mut descendant = next;
            while is_deeper(&self.nodes, descendant) {
                if descendant == from {
                    return Some(self.cycle_closed_by((from, edge)));
                }
                descendant = self.nodes[descendant].next;
            }
        }
        while is_deeper(&self.nodes, next) {
            // Rounding may swallow the gain on its way down, and the vertex must be lowered all the same.
            self.potentials[next] = self.potentials[next].next_up();
            let node = &mut self.nodes[next];
            next = std::mem::replace(node, Node { is_touched: true, credits: node.credits, ..DETACHED }).next;
        }
        self.link(previous, next);
        let Node { next, depth, .. } = self.nodes[from];
        let to_parent = HalfEdge { to: from, ..edge };
        self.nodes[edge.to] =
            Node { to_parent, depth: depth + 1, is_queued: true, is_touched: true, credits, ..DETACHED };
        self.link(from, edge.to);
        self.link(edge.to, next);
        self.potentials[edge.to] = potential;
        if !is_touched {
            self.touched.push(edge.to);
        }
        if !is_queued {
            self.queue.push_back(edge.to);
        }
        None
    }

    /// The cycle that a step to an ancestor makes with the tree.
    fn cycle_closed_by(&self, step: Step) -> Walk {
        let (mut cycle, mut vertex) = (vec![step], step.0);
        while vertex != step.1.to {
            let to_parent = self.nodes[vertex].to_parent;
            cycle.push((to_parent.to, HalfEdge { to: vertex, ..to_parent }));
            vertex = to_parent.to;
        }
        cycle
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};

    fn agrees_with_a_list_of_all_cycles<const PAGED: bool>(isolated_vertices: usize) {
        let (mut search, mut negative_graphs) = (NegativeCycles::<PAGED>::default(), 0);
        for mut rng in seeded(500) {
            let graph = SmallGraph::random(&mut rng).with_isolated_vertices(isolated_vertices);
            let values = graph.random_credits(&mut rng);
            let mut credits = Vec::new();
            for from in 0..SmallGraph::MAX_VERTICES {
                for (place, &(edge, _)) in (0..).zip(graph.lists.at(from)) {
                    credits.push(Credit { place, from, value: graph.credit(&values, &[(from, edge)]) });
                }
            }
            credits.retain(|credit| credit.value != 0.0);
            let is_negative = |cycle: &Walk| graph.weight(cycle) < graph.credit(&values, cycle).abs();
            match search.search(&graph, &linear_combination([(&credits[..], 0.25), (&credits, 0.75)]), Work::MAX).0 {
                Finding::Cycles(cycles) => {
                    assert!(cycles.iter().all(|cycle| graph.is_closed(cycle) && is_negative(cycle)));
                    negative_graphs += 1;
                }
                Finding::NoCycle => {
                    assert!(!graph.simple_cycles().iter().any(is_negative));
                    let potential = graph.by_vertex(search.potentials());
                    for (&(a, b, weight), credit) in graph.edges.iter().zip(&values) {
                        assert!((credit + potential[b as usize] - potential[a as usize]).abs() <= weight + 1e-8);
                    }
                }
                Finding::OutOfBudget => panic!("the budget has no end"),
            }
        }
        assert!((100..400).contains(&negative_graphs), "{negative_graphs}");
    }

    #[test]
    fn a_negative_cycle_is_found_if_there_is_one_and_otherwise_potentials_prove_that() {
        agrees_with_a_list_of_all_cycles::<false>(0);
        agrees_with_a_list_of_all_cycles::<true>(0);
    }

    #[test]
    fn so_it_is_when_the_search_has_two_sides() {
        agrees_with_a_list_of_all_cycles::<true>(TWO_SIDED_FROM);
    }
}
