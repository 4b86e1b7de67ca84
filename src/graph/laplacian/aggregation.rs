//! The coarsening of a graph for multigrid: its nodes are grouped into *aggregates*, and each is contracted to one node.
//!
//! Source: the greedy aggregation of Vaněk, Mandel and Brezina, *Algebraic multigrid by smoothed aggregation for second and
//! fourth order elliptic problems* (1996), without their smoothing.
//!
//! Invariant: an aggregate is connected, and has at least two nodes.

use super::matrix::{Laplacian, Neighbour};

const NONE: u32 = u32::MAX;

/// An edge is *strong* for a node if it has at least this share of the weight of that node's heaviest.
const STRONG: f32 = 0.8;

pub(super) struct Aggregates {
    /// The aggregate of each node.
    owners: Vec<u32>,
    count: usize,
}

impl Aggregates {
    /// A node whose strong neighbours are all free forms an aggregate with them. Each node that is left over then joins
    /// the aggregate to which it has its heaviest edge. Every node must have a neighbour.
    pub(super) fn of(matrix: &Laplacian) -> Self {
        let (mut cores, mut count) = (vec![NONE; matrix.len()], 0);
        for node in 0..matrix.len() {
            if cores[node] != NONE {
                continue;
            }
            let heaviest = matrix.row(node).iter().map(|neighbour| neighbour.weight).fold(0.0, f32::max);
            let strong = || matrix.row(node).iter().filter(|neighbour| neighbour.weight >= STRONG * heaviest);
            if strong().all(|neighbour| cores[neighbour.node as usize] == NONE) {
                strong().for_each(|neighbour| cores[neighbour.node as usize] = count);
                cores[node] = count;
                count += 1;
            }
        }
        let owner = |node: usize| {
            if cores[node] != NONE {
                return cores[node];
            }
            let taken = matrix.row(node).iter().filter(|neighbour| cores[neighbour.node as usize] != NONE);
            let heaviest = taken.max_by(|a, b| a.weight.total_cmp(&b.weight));
            cores[heaviest.expect("a node is left over only if a neighbour is taken").node as usize]
        };
        Self { owners: (0..matrix.len()).map(owner).collect(), count: count as usize }
    }

    /// The Laplacian of the graph of aggregates, in which the weights of parallel edges add up.
    pub(super) fn contract(&self, matrix: &Laplacian) -> Laplacian {
        let mut nodes: Vec<u32> = (0..matrix.len() as u32).collect();
        nodes.sort_by_key(|&node| self.owners[node as usize]);
        let mut coarse = Laplacian::with_capacity(self.count, 0);
        let (mut sums, mut touched) = (vec![0.0; self.count], Vec::new());
        for members in nodes.chunk_by(|&a, &b| self.owners[a as usize] == self.owners[b as usize]) {
            let own = self.owners[members[0] as usize];
            for neighbour in members.iter().flat_map(|&node| matrix.row(node as usize)) {
                let other = self.owners[neighbour.node as usize];
                if sums[other as usize] == 0.0 {
                    touched.push(other);
                }
                sums[other as usize] += f64::from(neighbour.weight);
            }
            let row = touched.drain(..).map(|node| (node, std::mem::take(&mut sums[node as usize])));
            coarse.push_row(
                row.filter(|&(node, _)| node != own).map(|(node, sum)| Neighbour { node, weight: sum as f32 }),
            );
        }
        coarse
    }

    /// The sum of the values in each aggregate.
    pub(super) fn restrict(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        self.owners.iter().zip(values).for_each(|(&owner, value)| sums[owner as usize] += value);
        sums
    }

    /// Adds to each node's value that of its aggregate.
    pub(super) fn prolong(&self, coarse: &[f64], values: &mut [f64]) {
        self.owners.iter().zip(values).for_each(|(&owner, value)| *value += coarse[owner as usize]);
    }
}
