//! The cycle with the greatest ratio of credit to weight, by a parametric Bellman–Ford search.
//!
//! Sources: the problem is the minimum cost-to-time ratio cycle of Dantzig, Blattner and Rao (1967), and each new ratio
//! is a step of Dinkelbach, *On nonlinear fractional programming* (1967).
//!
//! Edges lower potentials as in [`negative_cycles`](super::negative_cycles), with each weight multiplied by the best
//! ratio so far. A cycle among the parent pointers has a better ratio. Taking that ratio only makes the edges longer, so
//! the search goes on where it is. This suits credits that are spread over the whole graph: each pass takes the vertices
//! in order, and no tree is kept up.
//!
//! Invariant: at the best ratio so far, every half-edge that could lower a potential leaves an open vertex. So when none
//! is open, no cycle has a better ratio.

use super::negative_cycles::{MIN_DECREASE, WEIGHT_SLACK};
use super::weighted::{AdjacencyLists, HalfEdge, Step, Walk, reversed};
use crate::effort::Deadline;

/// The number of vertices whose edges are brought into the cache at a time.
const BATCH: usize = 64;

/// A half-edge, by the vertex that it leaves and its place in the graph's lists.
#[derive(Clone, Copy)]
struct Link {
    from: u32,
    place: u32,
}

const NO_PARENT: Link = Link { from: u32::MAX, place: u32::MAX };

/// A set of vertices, which gives them up in order.
#[derive(Default)]
struct VertexSet(Vec<u64>);

impl VertexSet {
    fn reset(&mut self, count: usize) {
        self.0.clear();
        self.0.resize(count.div_ceil(64), 0);
    }

    #[inline]
    fn insert(&mut self, vertex: u32) {
        self.0[vertex as usize / 64] |= 1 << (vertex % 64);
    }

    #[inline]
    fn remove(&mut self, vertex: u32) {
        self.0[vertex as usize / 64] &= !(1 << (vertex % 64));
    }

    #[inline]
    fn contains(&self, vertex: u32) -> bool {
        self.0[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    fn drain(&mut self, mut visit: impl FnMut(u32)) {
        for (first, word) in (0..).step_by(64).zip(&mut self.0) {
            while *word != 0 {
                visit(first + word.trailing_zeros());
                *word &= *word - 1;
            }
        }
    }
}

/// What a search found.
pub(crate) struct BestRatio {
    /// The best cycle, if one beats the ratio that the search started from.
    pub cycle: Option<Walk>,
    /// No cycle has a greater ratio than this times [`WEIGHT_SLACK`]. It is not known if time ran out.
    pub bound: Option<f64>,
}

/// The labels of a search, which later searches use again.
#[derive(Default)]
pub(crate) struct RatioCycles {
    potentials: Vec<f64>,
    parents: Vec<Link>,
    touched: Vec<u32>,
    /// By the place of the half-edge.
    credits: Vec<f64>,
    /// The vertices whose half-edges may have credits, and those half-edges.
    credited_vertices: VertexSet,
    credited_edges: Vec<Link>,
    /// The vertices that are lowered and not yet scanned.
    open: VertexSet,
    /// For each vertex, the last walk along parent pointers that passed it, counted over all searches.
    visits: Vec<u64>,
    walks: u64,
}

/// Brings the edges at some vertices into the cache. With no branch between them, the misses overlap.
fn prefetch(graph: &AdjacencyLists, vertices: &[u32]) {
    let ends = vertices.iter().map(|&vertex| graph.places(vertex)).flat_map(|places| [places.start, places.end - 1]);
    std::hint::black_box(ends.fold(0, |all, place| all ^ graph.edges[place].0.to));
}

impl RatioCycles {
    /// Gives each step the sum of its credits, and the reverse step the negative. Steps that the graph lacks are ignored.
    pub(crate) fn set_credits(&mut self, graph: &AdjacencyLists, credits: impl Iterator<Item = (Step, f64)>) {
        self.credited_edges.drain(..).for_each(|link| self.credits[link.place as usize] = 0.0);
        self.credits.resize(graph.edges.len().max(self.credits.len()), 0.0);
        let count = graph.vertex_count().max(self.potentials.len());
        self.potentials.resize(count, 0.0);
        self.parents.resize(count, NO_PARENT);
        self.visits.resize(count, 0);
        self.credited_vertices.reset(graph.vertex_count());
        self.open.reset(graph.vertex_count());
        for ((from, edge), value) in credits.flat_map(|(step, value)| [(step, value), (reversed(step), -value)]) {
            let Some(place) = graph.places(from).find(|&place| graph.edges[place].0 == edge) else { continue };
            if self.credits[place] == 0.0 {
                self.credited_edges.push(Link { from, place: place as u32 });
            }
            self.credits[place] += value;
            self.credited_vertices.insert(from);
        }
    }

    /// Looks for the best cycle whose ratio is above `to_beat`, which is positive.
    pub(crate) fn search(&mut self, graph: &AdjacencyLists, to_beat: f64, deadline: Deadline) -> BestRatio {
        for vertex in self.touched.drain(..) {
            (self.potentials[vertex as usize], self.parents[vertex as usize]) = (0.0, NO_PARENT);
        }
        let mut tolerance = 0.0_f64;
        for &Link { from, place } in &self.credited_edges {
            let credit = self.credits[place as usize];
            if !credit.is_finite() {
                return BestRatio { cycle: None, bound: None };
            }
            tolerance = tolerance.max(MIN_DECREASE * credit);
            if credit > to_beat * graph.edges[place as usize].1 {
                self.open.insert(from);
            }
        }
        let (mut best_cycle, mut best_ratio) = (None, to_beat);
        let (mut pass, mut suspects) = (Vec::new(), Vec::new());
        while !deadline.has_passed() {
            pass.clear();
            self.open.drain(|vertex| pass.push(vertex));
            if pass.is_empty() {
                return BestRatio { cycle: best_cycle, bound: Some(best_ratio) };
            }
            for batch in pass.chunks(BATCH) {
                prefetch(graph, batch);
                for &from in batch {
                    self.scan(graph, from, WEIGHT_SLACK * best_ratio, tolerance, &mut suspects);
                }
            }
            let earlier_walks = self.walks;
            for vertex in suspects.drain(..) {
                if let Some((ratio, cycle)) = self.take_cycle_above(graph, vertex, earlier_walks)
                    && ratio > best_ratio
                {
                    (best_ratio, best_cycle) = (ratio, Some(cycle));
                }
            }
        }
        BestRatio { cycle: best_cycle, bound: None }
    }

    /// Lowers the neighbours of a vertex. Every negative cycle comes back to a credit, and `suspects` notes where one may have.
    #[inline]
    fn scan(&mut self, graph: &AdjacencyLists, from: u32, ratio: f64, tolerance: f64, suspects: &mut Vec<u32>) {
        self.open.remove(from);
        let (base, has_credits) = (self.potentials[from as usize], self.credited_vertices.contains(from));
        for (place, &(HalfEdge { to, .. }, weight)) in (graph.places(from).start..).zip(graph.at(from)) {
            let credit = if has_credits { self.credits[place] } else { 0.0 };
            let (reached, potential) = (base + tolerance + ratio * weight - credit, &mut self.potentials[to as usize]);
            if reached < *potential {
                if std::mem::replace(potential, reached) == 0.0 {
                    self.touched.push(to);
                }
                self.parents[to as usize] = Link { from, place: place as u32 };
                self.open.insert(to);
                if credit > tolerance && base < 0.0 {
                    suspects.push(to);
                }
            }
        }
    }

    /// Follows the parent pointers from a vertex. If they end in a cycle that no walk after the `earlier_walks` has led
    /// to, breaks that cycle, and gives it with its ratio.
    fn take_cycle_above(&mut self, graph: &AdjacencyLists, mut vertex: u32, earlier_walks: u64) -> Option<(f64, Walk)> {
        self.walks += 1;
        while *self.visits.get(vertex as usize)? <= earlier_walks {
            self.visits[vertex as usize] = self.walks;
            vertex = self.parents[vertex as usize].from;
        }
        if self.visits[vertex as usize] != self.walks {
            return None;
        }
        let mut link = std::mem::replace(&mut self.parents[vertex as usize], NO_PARENT);
        let (mut cycle, mut credit, mut weight) = (Walk::new(), 0.0, 0.0);
        loop {
            let (edge, edge_weight) = graph.edges[link.place as usize];
            cycle.push((link.from, edge));
            credit += self.credits[link.place as usize];
            weight += edge_weight;
            if link.from == vertex {
                return Some((credit / weight, cycle));
            }
            link = self.parents[link.from as usize];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};

    #[test]
    fn the_ratio_is_the_best_of_all_cycles() {
        let (mut search, mut found) = (RatioCycles::default(), 0);
        for mut rng in seeded(500) {
            let graph = SmallGraph::random(&mut rng);
            let (credits, to_beat) = (graph.random_credits(&mut rng), 0.01 + rng.f64());
            let steps = (0..).zip(&graph.edges).map(|(label, &(from, to, _))| (from, HalfEdge { to, label }));
            search.set_credits(&graph.lists, steps.zip(credits.iter().copied()));
            let ratio = |cycle: &Walk| graph.credit(&credits, cycle) / graph.weight(cycle);
            let best = graph.simple_cycles().iter().map(ratio).fold(to_beat, f64::max);
            let BestRatio { cycle, bound } = search.search(&graph.lists, to_beat, Deadline::NEVER);
            assert_eq!((cycle.as_ref().map_or(to_beat, ratio), bound), (best, Some(best)));
            assert!(cycle.iter().all(|cycle| graph.is_closed(cycle)));
            found += cycle.iter().count();
        }
        assert!(found > 100, "{found}");
    }
}
