//! The edges at each vertex with their weights, for the proofs that walk along them.

use crate::check::cost::Costs;

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub head: u32,
    pub rank: u32,
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct WeightedGraph {
    /// Those of each vertex are together, by ascending rank.
    arcs: Vec<Arc>,
    /// Where those of each vertex start.
    starts: Vec<usize>,
}

impl WeightedGraph {
    /// The graph of the edges up to the rank `last`.
    pub(super) fn new(costs: &Costs, last: u32) -> Self {
        let (count, edges) = (costs.complex.count, costs.complex.edges_up_to(last));
        let edges: Vec<_> =
            edges.map(|edge| ([edge.vertices[0], edge.vertices[1]], edge.rank, costs.weight_of(&edge))).collect();
        let mut starts = vec![0; count + 1];
        edges.iter().flat_map(|(ends, ..)| ends).for_each(|&end| starts[end as usize + 1] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (mut arcs, mut next) = (vec![Arc::default(); 2 * edges.len()], starts.clone());
        for ([a, b], rank, weight) in edges {
            for (tail, head) in [(a as usize, b), (b as usize, a)] {
                arcs[next[tail]] = Arc { head, rank, weight };
                next[tail] += 1;
            }
        }
        Self { arcs, starts }
    }

    /// Every vertex is below this.
    pub(super) fn count(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub(super) fn arcs_from(&self, vertex: u32, horizon: u32) -> impl Iterator<Item = &Arc> {
        let own = &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]];
        own.iter().take_while(move |arc| arc.rank <= horizon)
    }
}
