//! The Laplacian of a weighted graph, stored as the neighbours of each node: (L x)(u) = Σ w(u, v) · (x(u) − x(v)).

use rayon::prelude::*;

/// About so many entries are worth a task of their own.
const TASK: usize = 1 << 15;

/// Each row is padded to a multiple of this with loops of weight 0. Most rows of a triangulation are then equally long, so the
/// processor foresees where they end, and it keeps as many partial sums.
const LANES: usize = 4;

/// The far end of an edge.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub node: u32,
    /// Single precision makes an entry a third smaller, and a product is as quick as its entries can be read.
    pub weight: f32,
}

pub(crate) struct Laplacian {
    /// Where the neighbours of each node begin, and where those of the last end.
    starts: Vec<usize>,
    neighbours: Vec<Neighbour>,
    /// The sum of each node's weights.
    diagonal: Vec<f64>,
}

impl Laplacian {
    /// A matrix with no rows yet, and room for so many nodes, and for so many neighbours in all.
    pub(crate) fn with_capacity(nodes: usize, neighbours: usize) -> Self {
        Self {
            starts: vec![0],
            neighbours: Vec::with_capacity(neighbours + (LANES - 1) * nodes),
            diagonal: Vec::with_capacity(nodes),
        }
    }

    /// Adds the next node. Each edge must be given at both its ends, with one weight.
    pub(crate) fn push_row(&mut self, row: impl IntoIterator<Item = Neighbour>) {
        self.neighbours.extend(row);
        let padding = Neighbour { node: self.len() as u32, weight: 0.0 };
        self.neighbours.resize(self.neighbours.len().next_multiple_of(LANES), padding);
        self.starts.push(self.neighbours.len());
        self.diagonal.push(self.row(self.len()).iter().map(|neighbour| f64::from(neighbour.weight)).sum());
    }

    /// The number of nodes.
    pub(super) fn len(&self) -> usize {
        self.diagonal.len()
    }

    /// The number of entries.
    pub(super) fn size(&self) -> usize {
        self.len() + self.neighbours.len()
    }

    /// The neighbours of a node, and then its padding.
    #[inline]
    pub(super) fn row(&self, node: usize) -> &[Neighbour] {
        &self.neighbours[self.starts[node]..self.starts[node + 1]]
    }

    #[inline]
    pub(super) fn diagonal(&self, node: usize) -> f64 {
        self.diagonal[node]
    }

    /// For each node, what `finish` makes of it and of its entry in L x.
    pub(super) fn map_product(&self, x: &[f64], finish: impl Fn(usize, f64) -> f64 + Sync) -> Vec<f64> {
        let entry = |node: usize| {
            let term = |neighbour: &Neighbour| f64::from(neighbour.weight) * x[neighbour.node as usize];
            let mut sums = [0.0; LANES];
            for lanes in self.row(node).as_chunks::<LANES>().0 {
                sums.iter_mut().zip(lanes).for_each(|(sum, neighbour)| *sum += term(neighbour));
            }
            finish(node, self.diagonal[node] * x[node] - ((sums[0] + sums[1]) + (sums[2] + sums[3])))
        };
        if self.size() < 2 * TASK {
            return (0..self.len()).map(entry).collect();
        }
        (0..self.len()).into_par_iter().with_min_len(self.len().div_ceil(self.size() / TASK)).map(entry).collect()
    }
}
