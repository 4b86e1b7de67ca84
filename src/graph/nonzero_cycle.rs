//! The shortest cycle on which a cochain of whole numbers is not zero, by Horton's search with pruning.
//!
//! Sources: Horton, *A polynomial-time algorithm to find the shortest cycle basis of a graph* (1987); this is the
//! subproblem of de Pina, *Applications of shortest path methods* (1995). The two kinds of pruning are this project's own.
//!
//! Call a closed walk *nonzero* if the cochain is not zero on it. Such a walk through a vertex is the sum of the walks that
//! its edges close in a tree of shortest paths from that vertex, and none of those is longer. So one *run* of Dijkstra's method
//! finds the shortest nonzero walk through its root. The work is to need few roots.
//!
//! 1. An end of one of the cochain's edges is on a *side* of it: the value with which a walk crosses to get there. If a cycle
//!    always comes back to the side that it left, each crossing undoes the last, and the cycle is zero. So one search from all
//!    those ends at once finds where different sides meet within the length wanted, and only there are roots needed.
//! 2. If the shortest nonzero walk through a root has the length f, none through a vertex at distance d from it is shorter than
//!    f − 2d. So each run goes a little further than it must, and *clears* all the vertices for which that is no less than the
//!    best cycle so far. Cleared vertices are deleted from the graph.
//!
//! Invariant: every nonzero cycle that is shorter than the best so far passes a root that is still to come, and no cleared vertex.

use rustc_hash::FxHashMap;

use super::paged::Paged;
use super::queue::Queue;
use super::weighted::{EdgeBuffer, Graph};
use crate::effort::{Deadline, GivenUp, Work};

/// A run looks for walks up to this multiple of the best length. The excess is what clears other roots.
const OVERSHOOT: f64 = 1.3;

/// The work of scanning a vertex, and each of its edges.
const WORK_PER_VERTEX: Work = 10;
const WORK_PER_EDGE: Work = 3;

/// The distance of a cleared vertex. It is less than any other, so no path ever improves on it.
const CLEARED: f64 = -1.0;

/// The bit of a label's `parent` that marks an end of one of the cochain's edges. Vertices are below it.
const ON_COCHAIN: u32 = 1 << 31;

/// An edge of the graph by its ascending ends, and a value of a cochain there.
pub(crate) type Term = ((u32, u32), i64);

#[derive(Clone, Copy, Default)]
struct Label {
    distance: f64,
    /// In the present run: the cochain's value on the path from the root, and the vertex before this one.
    value: i32,
    parent: u32,
    /// The distance from the nearest end of one of the cochain's edges, and the side that it is on, if the first search came here.
    to_cochain: f64,
    side: i32,
}

const UNREACHED: Label = Label { distance: f64::INFINITY, value: 0, parent: 0, to_cochain: f64::INFINITY, side: 0 };

/// The labels of a search, which later searches use again.
#[derive(Default)]
pub(crate) struct NonzeroCycles {
    labels: Paged<Label>,
    touched: Vec<u32>,
    queue: Queue,
    /// The cochain's value on each of its edges, from the lesser end to the greater.
    values: FxHashMap<(u32, u32), i32>,
    /// The vertices of the best cycle in order, and the length to beat.
    best: Vec<u32>,
    best_length: f64,
}

impl NonzeroCycles {
    /// The vertices, in order, of the shortest nonzero cycle that is shorter than `to_beat`, if there is one. The cochain is the
    /// sum of the `terms`. Takes the work from `budget`.
    pub(crate) fn search(
        &mut self,
        graph: &impl Graph,
        terms: &[Term],
        to_beat: f64,
        budget: &mut Work,
        deadline: Deadline,
    ) -> Result<Option<&[u32]>, GivenUp> {
        self.set_cochain(graph, terms)?;
        self.best.clear();
        self.best_length = to_beat;
        let (mut roots, work) = self.find_roots(graph, terms);
        *budget = budget.checked_sub(work).ok_or(GivenUp)?;
        // Among equals, the order is scrambled, since roots that are far apart clear the most.
        roots.sort_unstable_by_key(|&(length, root)| (length.to_bits(), root.wrapping_mul(0x9e37_79b9)));
        for (length, root) in roots {
            if length >= self.best_length {
                break;
            }
            if self.labels[root].distance == CLEARED {
                continue;
            }
            let (shortest_walk, work) = self.run_from(graph, root, to_beat / 2.0);
            self.clear_around(root, shortest_walk);
            *budget = budget.checked_sub(work).ok_or(GivenUp)?;
            deadline.check()?;
        }
        Ok(if self.best.is_empty() { None } else { Some(&self.best) })
    }

    /// A path takes each edge at most once. So if the terms' sizes add up to less than 2³⁰, no sum overflows.
    fn set_cochain(&mut self, graph: &impl Graph, terms: &[Term]) -> Result<(), GivenUp> {
        let total: u128 = terms.iter().map(|(_, value)| u128::from(value.unsigned_abs())).sum();
        if total >= 1 << 30 || graph.vertex_count() > ON_COCHAIN as usize {
            return Err(GivenUp);
        }
        self.labels.reset(graph.vertex_count(), UNREACHED, &[]);
        self.values = FxHashMap::with_capacity_and_hasher(terms.len(), Default::default());
        for &((a, b), value) in terms {
            *self.values.entry((a, b)).or_default() += value as i32;
        }
        Ok(())
    }

    /// The vertices at which different sides meet, each with a length that no nonzero cycle meeting there is below; and the work.
    fn find_roots(&mut self, graph: &impl Graph, terms: &[Term]) -> (Vec<(f64, u32)>, Work) {
        let (mut roots, mut buffer, mut work) = (Vec::new(), EdgeBuffer::default(), 0);
        for &((a, b), _) in terms {
            let value = self.values[&(a, b)];
            if value == 0 {
                continue;
            }
            for (end, side) in [(a, -value), (b, value)] {
                let label = &mut self.labels[end];
                if label.side == 0 {
                    *label = Label { parent: ON_COCHAIN, to_cochain: 0.0, side, ..UNREACHED };
                    self.queue.push(0.0, end);
                } else if label.side != side {
                    roots.push((0.0, end));
                }
            }
        }
        while let Some((distance, from)) = self.queue.pop() {
            let (own, mut shortest) = (self.labels[from], self.best_length);
            if own.to_cochain != distance {
                continue;
            }
            work += WORK_PER_VERTEX;
            for (edge, weight) in graph.edges(from, &mut buffer) {
                let (reached, other) = (distance + weight, self.labels[edge.to]);
                work += WORK_PER_EDGE;
                if graph.is_sorted_by_weight() && reached >= self.best_length {
                    break;
                }
                let is_crossing = || own.parent & other.parent & ON_COCHAIN != 0 && self.value_from(from, edge.to) != 0;
                if other.side != own.side && reached + other.to_cochain < shortest && !is_crossing() {
                    shortest = reached + other.to_cochain;
                }
                if reached < other.to_cochain && 2.0 * reached < self.best_length {
                    self.labels[edge.to] = Label { to_cochain: reached, side: own.side, ..other };
                    self.queue.push(reached, edge.to);
                }
            }
            if shortest < self.best_length {
                roots.push((shortest, from));
            }
        }
        (roots, work)
    }

    /// Gives a length that no nonzero walk through the root is below, and the work. A vertex that the first search
    /// did not reach is at least `searched` from the cochain.
    fn run_from(&mut self, graph: &impl Graph, root: u32, searched: f64) -> (f64, Work) {
        let (is_sorted, mut buffer, mut work) = (graph.is_sorted_by_weight(), EdgeBuffer::default(), 0);
        let mut shortest_walk = OVERSHOOT * self.best_length;
        let start = self.labels[root];
        self.labels[root] = Label { distance: 0.0, value: 0, parent: root | start.parent & ON_COCHAIN, ..start };
        self.touched.push(root);
        self.queue.push(0.0, root);
        while let Some((distance, from)) = self.queue.pop()
            && 2.0 * distance < shortest_walk
        {
            let own = self.labels[from];
            if own.distance != distance {
                continue;
            }
            work += WORK_PER_VERTEX;
            for (edge, weight) in graph.edges(from, &mut buffer) {
                let (reached, other) = (distance + weight, self.labels[edge.to]);
                work += WORK_PER_EDGE;
                if is_sorted && reached >= shortest_walk {
                    break;
                }
                let is_on_cochain = own.parent & other.parent & ON_COCHAIN != 0;
                let value = if is_on_cochain { own.value + self.value_from(from, edge.to) } else { own.value };
                if value != other.value && other.distance != CLEARED && reached + other.distance < shortest_walk {
                    shortest_walk = reached + other.distance;
                    self.offer_cycle(from, edge.to, weight);
                }
                // The way back to the root is no shorter than the way here. One of the two also passes the cochain.
                let by_cochain = other.to_cochain.min(searched) + start.to_cochain;
                if reached < other.distance && reached + reached.max(by_cochain) < shortest_walk {
                    if other.distance == f64::INFINITY {
                        self.touched.push(edge.to);
                    }
                    self.labels[edge.to] =
                        Label { distance: reached, value, parent: from | other.parent & ON_COCHAIN, ..other };
                    self.queue.push(reached, edge.to);
                }
            }
        }
        self.queue.clear();
        (shortest_walk, work)
    }

    #[inline]
    fn value_from(&self, from: u32, to: u32) -> i32 {
        let value = self.values.get(&(from.min(to), from.max(to))).copied().unwrap_or(0);
        if from < to { value } else { -value }
    }

    /// Keeps the cycle that an edge closes with the tree, if it is the best so far. It need not pass the root.
    #[cold]
    fn offer_cycle(&mut self, a: u32, b: u32, weight: f64) {
        let to_root = |end: u32| {
            let parent =
                |&vertex: &u32| Some(self.labels[vertex].parent & !ON_COCHAIN).filter(|&parent| parent != vertex);
            std::iter::successors(Some(end), parent).collect::<Vec<u32>>()
        };
        let (mut from_a, from_b) = (to_root(a), to_root(b));
        let shared = from_a.iter().rev().zip(from_b.iter().rev()).take_while(|(a, b)| a == b).count();
        let fork = self.labels[from_a[from_a.len() - shared]].distance;
        let length = (self.labels[a].distance - fork) + weight + (self.labels[b].distance - fork);
        if length < self.best_length {
            from_a.truncate(from_a.len() - shared + 1);
            from_a.extend(from_b.iter().rev().skip(shared));
            (self.best, self.best_length) = (from_a, length);
        }
    }

    /// Ends a run, in which no nonzero walk through the root was shorter than `shortest_walk`.
    fn clear_around(&mut self, root: u32, shortest_walk: f64) {
        for vertex in self.touched.drain(..) {
            let label = &mut self.labels[vertex];
            let is_cleared = vertex == root || shortest_walk - 2.0 * label.distance >= self.best_length;
            label.distance = if is_cleared { CLEARED } else { f64::INFINITY };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};
    use crate::graph::weighted::Walk;

    #[test]
    fn the_cycle_is_the_shortest_of_all_on_which_the_cochain_is_not_zero() {
        let (mut search, mut found) = (NonzeroCycles::default(), 0);
        for mut rng in seeded(1500) {
            let graph = SmallGraph::random(&mut rng).with_some_zero_weights(&mut rng);
            // A coboundary is added, which changes no cycle's value but makes every edge a term.
            let potentials: Vec<f64> = (0..SmallGraph::MAX_VERTICES).map(|_| f64::from(rng.u8(..2))).collect();
            let (values, mut terms) = (graph.random_credits(&mut rng), Vec::new());
            for (&(a, b, _), value) in graph.edges.iter().zip(&values) {
                terms.extend(
                    [*value, potentials[b as usize] - potentials[a as usize]].map(|value| ((a, b), value as i64)),
                );
            }
            let to_beat = if rng.bool() { f64::INFINITY } else { f64::from(rng.u8(1..12)) };
            let is_nonzero = |cycle: &Walk| graph.credit(&values, cycle) != 0.0;
            let lengths = graph.simple_cycles().into_iter().filter(is_nonzero).map(|cycle| graph.weight(&cycle));
            let shortest = lengths.filter(|&length| length < to_beat).reduce(f64::min);

            let mut budget = Work::MAX;
            let vertices = search.search(&graph, &terms, to_beat, &mut budget, Deadline::NEVER).unwrap();
            let step =
                |from: u32, to: u32| (from, graph.lists.at(from).iter().find(|(edge, _)| edge.to == to).unwrap().0);
            let walk =
                |all: &[u32]| -> Walk { (0..all.len()).map(|at| step(all[at], all[(at + 1) % all.len()])).collect() };
            let cycle = vertices.map(walk);
            assert_eq!(cycle.as_ref().map(|cycle| graph.weight(cycle)), shortest);
            assert!(cycle.iter().all(is_nonzero));
            found += cycle.iter().count();
        }
        assert!(found > 500, "{found}");
    }
}
