//! The edges of a filtration as a graph, and the labels of a search on it.

mod circulation;
pub(super) mod cuts;
mod generation;
pub(super) mod loops;
mod negative;
mod network;
mod paths;
mod planes;
mod pulling;
pub(super) mod regions;
pub(super) mod sheets;

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::complex::{Complex, Rank, Simplex, Weights, adjacency};
use crate::exact::Rational;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub to: u32,
    pub rank: Rank,
}

impl Arc {
    #[inline]
    pub(super) fn edge(self, from: u32) -> Simplex {
        Simplex::new(self.rank, &[from.min(self.to), from.max(self.to)])
    }

    /// The term of a chain that walks from `from` along this arc.
    pub(super) fn term(self, from: u32) -> (Simplex, Rational) {
        (self.edge(from), Rational::ONE.negated_if(from > self.to))
    }
}

/// Each vertex's arcs are in filtration order, so every subcomplex is a prefix.
pub(super) struct Graph {
    starts: Vec<usize>,
    /// Each with its weight.
    arcs: Vec<(Arc, f64)>,
}

impl Graph {
    pub(super) fn of(complex: &Complex, last: Rank, weights: Weights) -> Self {
        let edges = complex.filtration.tables[1].words_up_to(last).as_chunks().0;
        let weighted = |rank, from, to| (Arc { to, rank }, weights.of(Arc { to, rank }.edge(from)).max(0.0));
        let (starts, arcs) = adjacency(complex.filtration.vertex_count, edges, weighted);
        Self { starts, arcs }
    }

    #[inline]
    pub(super) fn arcs(&self, from: u32, last: Rank) -> impl Iterator<Item = (Arc, f64)> + '_ {
        let arcs = &self.arcs[self.starts[from as usize]..self.starts[from as usize + 1]];
        arcs.iter().copied().take_while(move |(arc, _)| arc.rank <= last)
    }

    /// The place among all arcs of the one that leaves `from` along an edge of the graph.
    fn place(&self, from: u32, edge: Simplex) -> usize {
        let (start, end) = (self.starts[from as usize], self.starts[from as usize + 1]);
        start + self.arcs[start..end].partition_point(|(arc, _)| arc.edge(from) < edge)
    }

    /// Lends `search` fresh labels for two ends. They are kept for each thread, so that a small search in a
    /// large graph costs little.
    pub(super) fn with_labels<T>(&self, search: impl FnOnce(&mut [Labels; 2]) -> T) -> T {
        thread_local!(static KEPT: Cell<[Labels; 2]> = Cell::default());
        let mut sides = KEPT.take();
        sides.iter_mut().for_each(|labels| labels.reset(self.starts.len()));
        let result = search(&mut sides);
        KEPT.set(sides);
        result
    }
}

/// Tentative distances, the arc back from each vertex, and the vertices still to scan.
#[derive(Default)]
pub(super) struct Labels {
    distances: Vec<f64>,
    backs: Vec<Option<Arc>>,
    /// The vertices whose distance is finite.
    pub touched: Vec<u32>,
    /// Distances are not negative, so their bits are in their order.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Labels {
    fn reset(&mut self, count: usize) {
        for vertex in self.touched.drain(..) {
            (self.distances[vertex as usize], self.backs[vertex as usize]) = (f64::INFINITY, None);
        }
        self.distances.resize(count, f64::INFINITY);
        self.backs.resize(count, None);
        self.queue.clear();
    }

    #[inline]
    pub(super) fn distance(&self, vertex: u32) -> f64 {
        self.distances[vertex as usize]
    }

    #[inline]
    pub(super) fn set(&mut self, vertex: u32, distance: f64, back: Option<Arc>) {
        if std::mem::replace(&mut self.distances[vertex as usize], distance) == f64::INFINITY {
            self.touched.push(vertex);
        }
        self.backs[vertex as usize] = back;
        self.queue.push(Reverse((distance.to_bits(), vertex)));
    }

    /// The nearest vertex still to scan, and its distance.
    pub(super) fn peek(&mut self) -> Option<(u32, f64)> {
        while let Some(&Reverse((key, vertex))) = self.queue.peek() {
            if key == self.distance(vertex).to_bits() {
                return Some((vertex, self.distance(vertex)));
            }
            self.queue.pop();
        }
        None
    }

    pub(super) fn pop(&mut self) -> Option<(u32, f64)> {
        self.peek().inspect(|_| {
            self.queue.pop();
        })
    }

    /// The steps `(from, arc)` of the walk back from `vertex`.
    pub(super) fn walk_back(&self, vertex: u32) -> impl Iterator<Item = (u32, Arc)> + '_ {
        let step = |from| Some((from, self.backs[from as usize]?));
        std::iter::successors(step(vertex), move |(_, arc)| step(arc.to))
    }
}
