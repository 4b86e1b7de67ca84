//! The edges of a filtration as a graph, and the labels of a search on it.

pub(super) mod cuts;
pub(super) mod loops;
mod network;
mod paths;
pub(super) mod regions;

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
        let weighted = |rank, from, to| (Arc { to, rank }, weights.of(Arc { to, rank }.edge(from)));
        let (starts, arcs) = adjacency(complex.filtration.vertex_count, edges, weighted);
        Self { starts, arcs }
    }

    #[inline]
    pub(super) fn arcs(&self, from: u32, last: Rank) -> impl Iterator<Item = (Arc, f64)> + '_ {
        let arcs = &self.arcs[self.starts[from as usize]..self.starts[from as usize + 1]];
        arcs.iter().copied().take_while(move |(arc, _)| arc.rank <= last)
    }

    /// Lends `search` fresh labels. They are kept for each thread, so that a small search in a
    /// large graph costs little.
    pub(super) fn with_labels<T>(&self, search: impl FnOnce(&mut Scratch) -> T) -> T {
        let new = |initial| Labels { initial, ..Labels::default() };
        thread_local!(static SCRATCH: Cell<Option<Scratch>> = const { Cell::new(None) });
        let fresh = || Scratch { sides: [new(f64::INFINITY), new(f64::INFINITY)], potentials: new(0.0) };
        let mut scratch = SCRATCH.take().unwrap_or_else(fresh);
        scratch.sides.iter_mut().chain([&mut scratch.potentials]).for_each(|labels| labels.reset(self.starts.len()));
        let result = search(&mut scratch);
        SCRATCH.set(Some(scratch));
        result
    }
}

pub(super) struct Scratch {
    /// For a search from two ends. Distances start infinite.
    pub sides: [Labels; 2],
    /// Distances start at zero.
    pub potentials: Labels,
}

/// Tentative distances, the arc back from each vertex, and the vertices still to scan.
#[derive(Default)]
pub(super) struct Labels {
    initial: f64,
    distances: Vec<f64>,
    backs: Vec<Option<Arc>>,
    /// The vertices whose distance has been set, which is always to less than `initial`.
    pub touched: Vec<u32>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

/// An integer that is ordered as the float is.
fn ordered(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl Labels {
    fn reset(&mut self, count: usize) {
        for vertex in self.touched.drain(..) {
            (self.distances[vertex as usize], self.backs[vertex as usize]) = (self.initial, None);
        }
        self.distances.resize(count, self.initial);
        self.backs.resize(count, None);
        self.queue.clear();
    }

    #[inline]
    pub(super) fn distance(&self, vertex: u32) -> f64 {
        self.distances[vertex as usize]
    }

    #[inline]
    pub(super) fn set(&mut self, vertex: u32, distance: f64, back: Option<Arc>) {
        if std::mem::replace(&mut self.distances[vertex as usize], distance) == self.initial {
            self.touched.push(vertex);
        }
        self.backs[vertex as usize] = back;
        self.queue.push(Reverse((ordered(distance), vertex)));
    }

    /// The nearest vertex still to scan, and its distance.
    pub(super) fn peek(&mut self) -> Option<(u32, f64)> {
        while let Some(&Reverse((key, vertex))) = self.queue.peek() {
            if key == ordered(self.distance(vertex)) {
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

    /// The steps `(from, arc)` of the walk back from `vertex`. It is endless if it meets a cycle.
    pub(super) fn walk_back(&self, vertex: u32) -> impl Iterator<Item = (u32, Arc)> + '_ {
        let step = |from| Some((from, self.backs[from as usize]?));
        std::iter::successors(step(vertex), move |(_, arc)| step(arc.to))
    }
}
