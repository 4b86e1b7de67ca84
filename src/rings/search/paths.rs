//! The light paths of a directed acyclic graph, listed by backtracking.
//!
//! Nodes have weights, and node 0 is the source. The invariant is that each node knows the least weight of a path from
//! the source to it. So the search, which walks backward, never enters a branch that holds no path within its budget.

use crate::error::Result;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    weight: u32,
    /// The least weight of a path that ends here, with this node's own; `NONE` if there is no path.
    least: u32,
    /// The last edge that enters it.
    last: u32,
}

#[derive(Clone, Copy)]
struct Edge<L> {
    from: u32,
    label: L,
    /// The edge that entered the same node before.
    previous: u32,
}

#[derive(Default)]
pub(super) struct Dag<L> {
    nodes: Vec<Node>,
    edges: Vec<Edge<L>>,
}

impl<L: Copy> Dag<L> {
    /// Starts again, with only a source of this weight.
    pub(super) fn reset(&mut self, weight: u32) {
        self.nodes.clear();
        self.edges.clear();
        self.nodes.push(Node { weight, least: weight, last: NONE });
    }

    #[inline]
    pub(super) fn add(&mut self, weight: u32) -> u32 {
        self.nodes.push(Node { weight, least: NONE, last: NONE });
        self.nodes.len() as u32 - 1
    }

    /// Adds an edge from a node that some path reaches, and that has all its own entering edges by now.
    #[inline]
    pub(super) fn join(&mut self, from: u32, to: u32, label: L) {
        let (before, node) = (self.least(from), &mut self.nodes[to as usize]);
        self.edges.push(Edge { from, label, previous: node.last });
        (node.least, node.last) = (node.least.min(before + node.weight), self.edges.len() as u32 - 1);
    }

    #[inline]
    pub(super) fn least(&self, node: u32) -> u32 {
        self.nodes[node as usize].least
    }

    /// The edges that enter a node, each as its origin and its label.
    pub(super) fn entering(&self, node: u32) -> impl Iterator<Item = (u32, L)> + '_ {
        let last = self.edges.get(self.nodes[node as usize].last as usize);
        std::iter::successors(last, |edge| self.edges.get(edge.previous as usize)).map(|edge| (edge.from, edge.label))
    }

    /// Visits each path from the source to `end` that weighs at most `budget`. Its labels come last first.
    pub(super) fn each_path(&self, end: u32, budget: u32, mut visit: impl FnMut(&[L]) -> Result<()>) -> Result<()> {
        if self.least(end) > budget {
            return Ok(());
        }
        // For each node of the path so far, the edges that are still to be tried, and the weight that is left.
        let mut stack = vec![(self.entering(end), budget - self.nodes[end as usize].weight)];
        let mut labels = Vec::new();
        while let Some((edges, left)) = stack.last_mut() {
            let left = *left;
            let Some((from, label)) = edges.find(|&(from, _)| self.least(from) <= left) else {
                stack.pop();
                labels.pop();
                continue;
            };
            labels.push(label);
            if from == 0 {
                visit(&labels)?;
            }
            stack.push((self.entering(from), left - self.nodes[from as usize].weight));
        }
        Ok(())
    }
}
