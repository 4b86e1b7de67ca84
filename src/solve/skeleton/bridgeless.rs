//! A listed complex's graph without its bridges, at every rank at once, with near vertices numbered alike.
//!
//! No cycle crosses a bridge. Near percolation, where loops are longest, most of the graph hangs on by one. And points come in
//! any order, so a search of the graph as it is given would miss the processor's cache at nearly every vertex.

use crate::complex::{Complex, Simplex, Weights, adjacency};
use crate::graph::bridges::{NEVER, times_on_a_cycle};
use crate::graph::negative_cycles::Credit;
use crate::graph::weighted::{AdjacencyLists, HalfEdge, Walk};
use crate::solve::z_order::ZOrder;

pub(crate) struct BridgelessGraph {
    /// The complex's vertex for each of this graph's, and the reverse.
    names: Vec<u32>,
    numbers: Vec<u32>,
    /// An edge's label is the rank from which it is no bridge, and each vertex's edges are in that order.
    pub(super) lists: AdjacencyLists,
}

impl BridgelessGraph {
    pub(super) fn of(complex: &Complex, weights: Weights, z_order: &ZOrder) -> Self {
        let filtration = complex.filtration;
        let count = filtration.vertex_count;
        let mut names: Vec<u32> = (0..count as u32).collect();
        if let Some(keys) = z_order.keys() {
            names.sort_by_cached_key(|&vertex| keys.get(vertex as usize).copied());
        }
        let mut numbers = vec![0; count];
        (0..).zip(&names).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
        let edges: &[[u32; 3]] = filtration.tables()[1].words_up_to(complex.last).as_chunks().0;
        // Each edge goes by its place until the lists are sorted.
        let times = times_on_a_cycle(count, edges);
        let on_a_cycle = (0..).zip(edges).filter(|(place, _)| times[*place as usize] != NEVER);
        let renamed: Vec<[u32; 3]> =
            on_a_cycle.map(|(place, &[_, a, b])| [place, numbers[a as usize], numbers[b as usize]]).collect();
        let (starts, mut lists) = adjacency(count, &renamed, |place, _, to| {
            let [rank, a, b] = edges[place as usize];
            (HalfEdge { to, label: times[place as usize] }, weights.of(Simplex::new(rank, &[a, b])).max(0.0))
        });
        starts.windows(2).for_each(|ends| lists[ends[0]..ends[1]].sort_by_key(|(edge, _)| edge.label));
        Self { names, numbers, lists: AdjacencyLists { starts, edges: lists } }
    }

    /// A cochain's value on both directions of an edge of the complex, unless that is a bridge at the rank `last`.
    pub(super) fn credits(&self, edge: Simplex, value: f64, last: u32) -> impl Iterator<Item = Credit> {
        let (a, b) = edge.ends();
        [self.credit((a, b), value, last), self.credit((b, a), -value, last)].into_iter().flatten()
    }

    fn credit(&self, (a, b): (u32, u32), value: f64, last: u32) -> Option<Credit> {
        let (from, to) = (self.numbers[a as usize], self.numbers[b as usize]);
        let present = self.lists.at(from).iter().take_while(|(edge, _)| edge.label <= last);
        let (place, _) = (0..).zip(present).find(|(_, (edge, _))| edge.to == to)?;
        Some(Credit { place, from, value })
    }

    /// Makes a walk in this graph one in the complex.
    pub(super) fn restore_names(&self, walk: &mut Walk, complex: &Complex) {
        for (from, edge) in walk {
            (*from, edge.to) = (self.names[*from as usize], self.names[edge.to as usize]);
            edge.label = complex.edge_rank(*from, edge.to);
        }
    }
}
