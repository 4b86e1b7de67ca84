//! The edges of a filtration as a graph, and the labels of a search on it.

mod circulation;
mod core;
pub(super) mod cuts;
mod generation;
pub(super) mod loops;
mod negative;
mod network;
mod paged;
mod paths;
mod planes;
mod pricer;
mod pulling;
mod ratio;
mod rays;
pub(super) mod regions;
pub(super) mod sheets;
pub(super) mod spilling;
mod window;

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc as Shared, Mutex};

use crate::complex::{Complex, Cubes, Rank, Simplex, Weights, adjacency};
use crate::exact::Rational;
use paged::Paged;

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

/// An arc, and its weight.
type Weighted = (Arc, f64);

/// Room for the arcs of one vertex of an image.
pub(super) type Room = [Weighted; 6];

pub(super) enum Graph {
    /// Each vertex's arcs are in filtration order, so every subcomplex is a prefix.
    Listed { starts: Vec<usize>, arcs: Vec<Weighted> },
    /// The edges of an image are not listed. Those along one axis weigh the same.
    Grid { cubes: Shared<Cubes>, weights: [f64; 3], last_core: Mutex<Option<Shared<core::Core>>> },
}

impl Graph {
    pub(super) fn of(complex: &Complex, last: Rank, weights: Weights) -> Self {
        if let Some((image, cubes)) = complex.filtration.image().zip(complex.filtration.cubes()) {
            let weigh = |axis: usize| weights.kind.of_sides(std::iter::once(image.axes[axis].spacing));
            return Self::Grid { cubes: cubes.clone(), weights: cubes.axes.map(weigh), last_core: Mutex::default() };
        }
        let edges = complex.filtration.tables()[1].words_up_to(last).as_chunks().0;
        let weighted = |rank, from, to| (Arc { to, rank }, weights.of(Arc { to, rank }.edge(from)).max(0.0));
        let (starts, arcs) = adjacency(complex.filtration.vertex_count, edges, weighted);
        Self::Listed { starts, arcs }
    }

    /// One more than the greatest vertex.
    fn count(&self) -> usize {
        match self {
            Self::Listed { starts, .. } => starts.len(),
            Self::Grid { cubes, .. } => cubes.count(),
        }
    }

    /// The arcs that leave a vertex up to the rank `last`, in an order that depends on nothing else.
    #[inline]
    pub(super) fn arcs<'a>(&'a self, from: u32, last: Rank, room: &'a mut Room) -> impl Iterator<Item = Weighted> + 'a {
        self.at(from, last, room).iter().copied().take_while(move |(arc, _)| arc.rank <= last)
    }

    /// Those arcs, and perhaps later ones after them.
    #[inline]
    fn at<'a>(&'a self, from: u32, last: Rank, room: &'a mut Room) -> &'a [Weighted] {
        match self {
            Self::Listed { starts, arcs } => &arcs[starts[from as usize]..starts[from as usize + 1]],
            Self::Grid { cubes, weights, .. } => Self::in_grid(cubes, weights, from, last, room),
        }
    }

    #[inline(never)]
    fn in_grid<'a>(cubes: &Cubes, weights: &[f64; 3], from: u32, last: Rank, room: &'a mut Room) -> &'a [Weighted] {
        let mut count = 0;
        cubes.each_edge(from, last, |axis, to, rank| {
            (room[count], count) = ((Arc { to, rank }, weights[axis]), count + 1)
        });
        &room[..count]
    }

    /// The place among those arcs of the one along an edge.
    fn place(&self, from: u32, last: Rank, edge: Simplex) -> u32 {
        let mut room = Room::default();
        let arcs = self.at(from, last, &mut room);
        let place = match self {
            Self::Listed { .. } => arcs.partition_point(|(arc, _)| arc.edge(from) < edge),
            Self::Grid { .. } => arcs.iter().take_while(|(arc, _)| arc.edge(from) != edge).count(),
        };
        place as u32
    }

    /// Lends `search` fresh labels for two ends. They are kept for each thread, so that a small search in a
    /// large graph costs little.
    pub(super) fn with_labels<T>(&self, search: impl FnOnce(&mut [Labels; 2]) -> T) -> T {
        thread_local!(static KEPT: Cell<[Labels; 2]> = Cell::default());
        let mut sides = KEPT.take();
        sides.iter_mut().for_each(|labels| labels.reset(self.count()));
        let result = search(&mut sides);
        KEPT.set(sides);
        result
    }
}

/// Tentative distances, the arc back from each vertex, and the vertices still to scan.
#[derive(Default)]
pub(super) struct Labels {
    distances: Paged<f64>,
    backs: Paged<Option<Arc>>,
    /// The vertices whose distance is finite.
    pub touched: Vec<u32>,
    /// Distances are not negative, so their bits are in their order.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Labels {
    fn reset(&mut self, count: usize) {
        self.distances.reset(count, f64::INFINITY, &self.touched);
        self.backs.reset(count, None, &self.touched);
        self.touched.clear();
        self.queue.clear();
    }

    #[inline]
    pub(super) fn distance(&self, vertex: u32) -> f64 {
        self.distances[vertex]
    }

    #[inline]
    pub(super) fn set(&mut self, vertex: u32, distance: f64, back: Option<Arc>) {
        if std::mem::replace(&mut self.distances[vertex], distance) == f64::INFINITY {
            self.touched.push(vertex);
        }
        self.backs[vertex] = back;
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
        let step = |from| Some((from, self.backs[from]?));
        std::iter::successors(step(vertex), move |(_, arc)| step(arc.to))
    }
}
