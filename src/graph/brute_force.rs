//! Small random graphs, and answers about them by enumeration, for the tests of this folder.

use fastrand::Rng;

use super::weighted::{AdjacencyLists, EdgeBuffer, Graph, HalfEdge, Step, Walk, WeightedEdge};

/// A generator for each of the first `count` seeds.
pub(super) fn seeded(count: u64) -> impl Iterator<Item = Rng> {
    (0..count).map(Rng::with_seed)
}

/// A graph with small whole weights, so with many ties and no rounding. An edge's label is its place in `edges`.
pub(super) struct SmallGraph {
    /// The lesser end, the greater end, and the weight.
    pub edges: Vec<(u32, u32, f64)>,
    pub lists: AdjacencyLists,
    is_sorted: bool,
}

impl SmallGraph {
    pub(super) const MAX_VERTICES: u32 = 8;

    pub(super) fn random(rng: &mut Rng) -> Self {
        let (density, is_sorted, mut edges) = (rng.u8(3..=6), rng.bool(), Vec::new());
        for (a, b) in (0..Self::MAX_VERTICES).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if rng.u8(..10) < density {
                edges.push((a, b, f64::from(rng.u8(1..=6))));
            }
        }
        if is_sorted {
            edges.sort_by(|a, b| a.2.total_cmp(&b.2));
        }
        let mut lists = AdjacencyLists { starts: vec![0], edges: Vec::new() };
        for vertex in 0..Self::MAX_VERTICES {
            let own = (0..).zip(&edges).filter(|(_, edge)| edge.0 == vertex || edge.1 == vertex);
            lists.edges.extend(own.map(|(label, &(a, b, weight))| (HalfEdge { to: a + b - vertex, label }, weight)));
            lists.starts.push(lists.edges.len());
        }
        Self { edges, lists, is_sorted }
    }

    pub(super) fn with_some_zero_weights(mut self, rng: &mut Rng) -> Self {
        let limit = f64::from(rng.u8(..3));
        let weights =
            self.edges.iter_mut().map(|edge| &mut edge.2).chain(self.lists.edges.iter_mut().map(|edge| &mut edge.1));
        weights.filter(|weight| **weight <= limit).for_each(|weight| *weight = 0.0);
        self
    }

    pub(super) fn with_isolated_vertices(mut self, count: usize) -> Self {
        self.lists.starts.extend(std::iter::repeat_n(self.lists.edges.len(), count));
        self
    }

    /// A credit for each edge, from its lesser end. Most are zero.
    pub(super) fn random_credits(&self, rng: &mut Rng) -> Vec<f64> {
        self.edges.iter().map(|_| if rng.u8(..4) == 0 { f64::from(rng.i8(-12..=12)) } else { 0.0 }).collect()
    }

    /// Every simple cycle, in both directions.
    pub(super) fn simple_cycles(&self) -> Vec<Walk> {
        let mut cycles = Vec::new();
        for least in 0..Self::MAX_VERTICES {
            self.extend(least, least, &mut Walk::new(), &mut cycles);
        }
        cycles
    }

    fn extend(&self, least: u32, from: u32, path: &mut Walk, cycles: &mut Vec<Walk>) {
        for &(edge, _) in self.lists.at(from) {
            path.push((from, edge));
            if edge.to == least && path.len() > 2 {
                cycles.push(path.clone());
            } else if edge.to > least && path.iter().all(|step| step.0 != edge.to) {
                self.extend(least, edge.to, path, cycles);
            }
            path.pop();
        }
    }

    pub(super) fn weight(&self, steps: &[Step]) -> f64 {
        steps.iter().map(|(_, edge)| self.edges[edge.label as usize].2).sum()
    }

    pub(super) fn credit(&self, credits: &[f64], steps: &[Step]) -> f64 {
        let sign = |&(from, edge): &Step| if from < edge.to { 1.0 } else { -1.0 };
        steps.iter().map(|step| sign(step) * credits[step.1.label as usize]).sum()
    }

    /// Whether these are steps of the graph, which enter each vertex as often as they leave it.
    pub(super) fn is_closed(&self, steps: &[Step]) -> bool {
        let is_step = |&(from, edge): &Step| self.lists.at(from).iter().any(|(own, _)| *own == edge);
        let balance = self.by_vertex(steps.iter().flat_map(|&(from, edge)| [(from, -1.0), (edge.to, 1.0)]));
        !steps.is_empty() && steps.iter().all(is_step) && balance.iter().all(|&sum| sum == 0.0)
    }

    /// The sum of each vertex's values.
    pub(super) fn by_vertex(&self, values: impl IntoIterator<Item = (u32, f64)>) -> Vec<f64> {
        let mut sums = vec![0.0; Self::MAX_VERTICES as usize];
        values.into_iter().for_each(|(vertex, value)| sums[vertex as usize] += value);
        sums
    }
}

impl Graph for SmallGraph {
    fn vertex_count(&self) -> usize {
        self.lists.vertex_count()
    }

    fn edges<'a>(&'a self, from: u32, _: &'a mut EdgeBuffer) -> impl Iterator<Item = WeightedEdge> + 'a {
        self.lists.at(from).iter().copied()
    }

    fn is_sorted_by_weight(&self) -> bool {
        self.is_sorted
    }
}

/// The ends and the capacity of each edge of an undirected network.
pub(super) type Network = Vec<([u32; 2], i64)>;

/// The least capacity of the edges that leave a set, among the sets of `nodes` that hold `source`.
pub(super) fn least_cut(network: &Network, source: u32, nodes: &[u32]) -> i64 {
    let capacity = |members: u32| {
        let is_inside =
            |node| node == source || (0..).zip(nodes).any(|(bit, &own)| own == node && members >> bit & 1 == 1);
        let leaving = network.iter().filter(|([a, b], _)| is_inside(*a) != is_inside(*b));
        leaving.map(|(_, capacity)| capacity).sum()
    };
    (0..1 << nodes.len()).map(capacity).min().expect("the source alone is such a set")
}

/// What a flow takes out of a node. It has an amount for some edges, from the first end to the second, within their capacities.
pub(super) fn outflow(network: &Network, flow: &[(u32, i64)], node: u32) -> i64 {
    let out = |&(edge, amount): &(u32, i64)| {
        let ([a, b], capacity) = network[edge as usize];
        assert!(amount.abs() <= capacity);
        amount * (i64::from(a == node) - i64::from(b == node))
    };
    flow.iter().map(out).sum()
}
