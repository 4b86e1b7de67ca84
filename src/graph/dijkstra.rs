//! The shortest cycle through a given edge, by bidirectional Dijkstra search.
//!
//! Sources: Dijkstra, *A note on two problems in connexion with graphs* (1959); the rule for stopping is that of Pohl,
//! *Bi-directional search* (1971).
//!
//! The cycle is the edge and a shortest path between its ends that avoids it. One search grows from each end, and the
//! one with the smaller radius takes the next vertex.
//!
//! Invariant: a vertex that a search has scanned has its true distance from that end. So once the two radii add up to
//! the shortest path seen, no other path is shorter.
//!
//! If the edges at a vertex come by ascending weight, a search follows only those whose middle lies in its own half of the
//! shortest path seen. In a dense graph that leaves out most. Any other edge of a shorter path is followed from its far end.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::thread::LocalKey;

use rustc_hash::FxHashSet;

use super::paged::Paged;
use super::weighted::{EdgeBuffer, Graph, HalfEdge, Step, Walk, reversed};

/// In a graph of so many vertices, labels take memory only where a search goes.
const PAGED_FROM: usize = 1 << 16;

/// Two lengths within this factor may differ only by the rounding of their sums.
const ROUNDING: f64 = 1.0 + 1e-12;

/// A shortest path between the ends of an edge, without that edge.
pub(crate) struct Detour {
    /// The steps, directed from the edge's head to its tail.
    pub steps: Walk,
    /// If they were asked for, the potentials that prove it shortest; those not listed are zero. They fall from the tail
    /// to the head by the length of the path, and along no other edge by more than its weight.
    pub potentials: Vec<(u32, f64)>,
}

/// `None` if the edge from `tail` to `head` is a bridge. The tail is the lesser vertex.
pub(crate) fn shortest_detour(graph: &impl Graph, (tail, head): (u32, u32), wants_potentials: bool) -> Option<Detour> {
    // Each thread keeps its labels, so that a small search in a large graph costs little.
    thread_local!(static PLAIN: Cell<[Labels<false>; 2]> = Cell::default());
    thread_local!(static PAGED: Cell<[Labels<true>; 2]> = Cell::default());
    if graph.vertex_count() < PAGED_FROM {
        detour_with(&PLAIN, graph, (tail, head), wants_potentials)
    } else {
        detour_with(&PAGED, graph, (tail, head), wants_potentials)
    }
}

fn detour_with<const PAGED: bool>(
    kept: &'static LocalKey<Cell<[Labels<PAGED>; 2]>>,
    graph: &impl Graph,
    (tail, head): (u32, u32),
    wants_potentials: bool,
) -> Option<Detour> {
    let mut sides = kept.take();
    for (labels, end) in sides.iter_mut().zip([tail, head]) {
        labels.reset(graph.vertex_count());
        labels.set(end, 0.0, None);
    }
    let detour = search(graph, (tail, head), &mut sides).map(|meeting| Detour {
        steps: meeting.path(&sides),
        potentials: if wants_potentials { meeting.potentials(&mut sides) } else { Vec::new() },
    });
    kept.set(sides);
    detour
}

/// Where the two searches met on a shortest path.
struct Meeting {
    length: f64,
    /// The search that took `step`: 0 is the tail's, and 1 the head's.
    side: usize,
    step: Step,
    /// The radius of the tail's search when the head's last passed over edges as too long.
    pruned_at: f64,
}

fn search<const PAGED: bool>(
    graph: &impl Graph,
    (tail, head): (u32, u32),
    sides: &mut [Labels<PAGED>; 2],
) -> Option<Meeting> {
    let (mut shortest, mut crossing, mut pruned_at) = (f64::INFINITY, None, 0.0);
    let (is_sorted, mut buffer) = (graph.is_sorted_by_weight(), EdgeBuffer::default());
    // Where paths as short as the shortest have met. All edges there are followed, as rounding may favour any of them.
    let mut meetings = FxHashSet::default();
    while let [Some((_, tail_radius)), Some((_, head_radius))] = [sides[0].peek(), sides[1].peek()]
        && tail_radius + head_radius < shortest
    {
        let side = usize::from(head_radius < tail_radius);
        if side == 1 {
            pruned_at = tail_radius;
        }
        let [of_tail, of_head] = &mut *sides;
        let (own, other) = if side == 0 { (of_tail, &*of_head) } else { (of_head, &*of_tail) };
        let ((from, distance), other_radius) = (own.pop()?, tail_radius.max(head_radius));
        let avoided = if from == tail || from == head { tail ^ head ^ from } else { from };
        let way_back = if meetings.contains(&from) { 0.0 } else { distance };
        let mut near = ROUNDING * shortest;
        for (edge, weight) in graph.edges(from, &mut buffer) {
            let reached = distance + weight;
            if is_sorted && reached + way_back >= near {
                break;
            } else if edge.to == avoided {
                continue;
            }
            let through = reached + other.distance(edge.to);
            if through < near {
                if ROUNDING * through < shortest {
                    meetings.clear();
                }
                if is_sorted {
                    meetings.insert(edge.to);
                }
                if through < shortest {
                    (shortest, near, crossing) = (through, ROUNDING * through, Some((side, (from, edge))));
                }
            }
            if reached < own.distance(edge.to) && reached + other_radius < shortest {
                own.set(edge.to, reached, Some(HalfEdge { to: from, ..edge }));
            }
        }
    }
    let (side, step) = crossing?;
    Some(Meeting { length: shortest, side, step, pruned_at })
}

impl Meeting {
    fn path<const PAGED: bool>(&self, sides: &[Labels<PAGED>; 2]) -> Walk {
        let towards_tail = if self.side == 1 { self.step } else { reversed(self.step) };
        let from_head = sides[1].walk_back(towards_tail.0).map(reversed);
        from_head.chain([towards_tail]).chain(sides[0].walk_back(towards_tail.1.to)).collect()
    }

    /// Takes two balls whose radii add up to the path's length, and within which the distances are final.
    fn potentials<const PAGED: bool>(&self, sides: &mut [Labels<PAGED>; 2]) -> Vec<(u32, f64)> {
        let head_radius = sides[1].peek().map_or(f64::INFINITY, |(_, radius)| radius);
        let radius = self.pruned_at.max(self.length - head_radius);
        let mut potentials = Vec::new();
        for (labels, radius, sign) in [(&sides[0], radius, 1.0), (&sides[1], self.length - radius, -1.0)] {
            let inside = labels.touched.iter().filter(|&&vertex| labels.distance(vertex) < radius);
            potentials.extend(inside.map(|&vertex| (vertex, sign * (radius - labels.distance(vertex)))));
        }
        potentials
    }
}

/// One search's tentative distances, its tree of paths, and the vertices that it has still to scan.
#[derive(Default)]
struct Labels<const PAGED: bool> {
    distances: Paged<f64, PAGED>,
    to_parent: Paged<Option<HalfEdge>, PAGED>,
    /// The vertices whose distance is finite.
    touched: Vec<u32>,
    /// Distances are not negative, so their bits are in their order.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<const PAGED: bool> Labels<PAGED> {
    fn reset(&mut self, count: usize) {
        self.distances.reset(count, f64::INFINITY, &self.touched);
        self.to_parent.reset(count, None, &self.touched);
        self.touched.clear();
        self.queue.clear();
    }

    #[inline]
    fn distance(&self, vertex: u32) -> f64 {
        self.distances[vertex]
    }

    #[inline]
    fn set(&mut self, vertex: u32, distance: f64, to_parent: Option<HalfEdge>) {
        if std::mem::replace(&mut self.distances[vertex], distance) == f64::INFINITY {
            self.touched.push(vertex);
        }
        self.to_parent[vertex] = to_parent;
        self.queue.push(Reverse((distance.to_bits(), vertex)));
    }

    /// The nearest vertex still to scan, and its distance.
    fn peek(&mut self) -> Option<(u32, f64)> {
        while let Some(&Reverse((key, vertex))) = self.queue.peek() {
            if key == self.distance(vertex).to_bits() {
                return Some((vertex, self.distance(vertex)));
            }
            self.queue.pop();
        }
        None
    }

    fn pop(&mut self) -> Option<(u32, f64)> {
        let nearest = self.peek();
        self.queue.pop();
        nearest
    }

    /// The steps from `vertex` back to where the search began.
    fn walk_back(&self, vertex: u32) -> impl Iterator<Item = Step> + '_ {
        let step = |from| Some((from, self.to_parent[from]?));
        std::iter::successors(step(vertex), move |(_, edge)| step(edge.to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};

    #[test]
    fn the_cycle_is_the_shortest_of_all_through_the_edge_and_its_potentials_prove_it() {
        for mut rng in seeded(300) {
            let graph = SmallGraph::random(&mut rng).with_some_zero_weights(&mut rng);
            let cycles = graph.simple_cycles();
            for (label, &(tail, head, weight)) in (0..).zip(&graph.edges) {
                let through = cycles.iter().filter(|cycle| cycle.iter().any(|(_, edge)| edge.label == label));
                let shortest = through.map(|cycle| graph.weight(cycle) - weight).reduce(f64::min);
                let found = shortest_detour(&graph, (tail, head), true);
                assert_eq!(found.as_ref().map(|detour| graph.weight(&detour.steps)), shortest);
                let Some(Detour { mut steps, potentials }) = found else { continue };
                steps.push((tail, HalfEdge { to: head, label }));
                assert!(graph.is_closed(&steps));
                let potential = graph.by_vertex(potentials);
                assert_eq!(Some(potential[tail as usize] - potential[head as usize]), shortest);
                for &(a, b, weight) in graph.edges.iter().filter(|edge| (edge.0, edge.1) != (tail, head)) {
                    assert!((potential[a as usize] - potential[b as usize]).abs() <= weight);
                }
            }
        }
    }
}
