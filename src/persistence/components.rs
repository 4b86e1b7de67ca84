//! Persistence in dimension 0, by Kruskal's algorithm, and the fundamental cycles of its spanning forest.
//!
//! Edges are added in filtration order. One that joins two components ends the younger, which is the *elder rule*. So
//! the root of each component is always its first vertex. Any other edge closes exactly one cycle with edges of the
//! forest.

use std::sync::OnceLock;

use super::barcode::Bar;
use super::homology::Pairs;
use crate::complex::{Chain, Filtration, Simplex, adjacency};
use crate::exact::Rational;
use crate::graph::union_find::UnionFind;

pub(super) struct Components<'a> {
    filtration: &'a Filtration,
    /// Each vertex that is merged into an elder's component, with the edge that does it.
    merges: Vec<(Simplex, Simplex)>,
    survivors: Vec<Simplex>,
    /// For each vertex, its depth in the forest and the edge towards the root.
    forest: OnceLock<Vec<(u32, Option<Simplex>)>>,
}

impl<'a> Components<'a> {
    pub(super) fn of(filtration: &'a Filtration) -> Self {
        // Vertices go by their place in the filtration, so that the smaller root is the elder.
        let vertices: Vec<Simplex> = filtration.tables()[0].simplices().collect();
        let mut place = vec![0; filtration.vertex_count];
        for (at, row) in filtration.tables()[0].rows().enumerate() {
            place[row[1] as usize] = at;
        }
        let mut sets = UnionFind::new(vertices.len());
        let mut merges = Vec::new();
        for row in filtration.tables()[1].rows() {
            if merges.len() + 1 >= vertices.len() {
                break;
            }
            if let Some(merge) = sets.union(place[row[1] as usize], place[row[2] as usize]) {
                merges.push((vertices[merge.younger], Simplex::new(row[0], &row[1..])));
            }
        }
        let survivors = (0..vertices.len()).filter(|&at| sets.find(at) == at).map(|at| vertices[at]).collect();
        Self { filtration, merges, survivors, forest: OnceLock::new() }
    }

    pub(super) fn pairs(&self) -> Pairs {
        self.merges.iter().copied().collect()
    }

    pub(super) fn bars(&self) -> Vec<Bar> {
        let lasting = self.merges.iter().filter(|(vertex, edge)| vertex.rank() < edge.rank());
        let intervals = lasting.map(|&(vertex, edge)| (vertex, Some(edge)));
        let bar = |(birth, death)| Bar::bare(birth, death);
        intervals.chain(self.survivors.iter().map(|&vertex| (vertex, None))).map(bar).collect()
    }

    /// The one cycle made of `edge` and edges of the forest, which is the edge's column of V.
    pub(super) fn close(&self, edge: Simplex) -> Chain {
        let forest = self.forest.get_or_init(|| self.grow_forest());
        let mut terms = vec![(edge, Rational::ONE)];
        // The walk runs from `tail` over the edge to `head`; extend it until the two meet.
        let (mut tail, mut head) = edge.ends();
        while tail != head {
            let at_head = forest[head as usize].0 >= forest[tail as usize].0;
            let end = if at_head { &mut head } else { &mut tail };
            let step = forest[*end as usize].1.expect("the deeper of two joined vertices is no root");
            let (low, high) = step.ends();
            terms.push((step, Rational::ONE.negated_if((*end == low) != at_head)));
            *end ^= low ^ high;
        }
        terms.into_iter().collect()
    }

    fn grow_forest(&self) -> Vec<(u32, Option<Simplex>)> {
        let row = |&(_, edge): &(Simplex, Simplex)| [edge.rank(), edge.ends().0, edge.ends().1];
        let edges: Vec<[u32; 3]> = self.merges.iter().map(row).collect();
        let (starts, arcs) = adjacency(self.filtration.vertex_count, &edges, |rank, _, to| (to, rank));
        let mut forest = vec![(0, None); self.filtration.vertex_count];
        let mut pending: Vec<(u32, u32)> = self.survivors.iter().map(|root| (root.vertices()[0], u32::MAX)).collect();
        while let Some((vertex, parent)) = pending.pop() {
            for &(child, rank) in &arcs[starts[vertex as usize]..starts[vertex as usize + 1]] {
                if child != parent {
                    let edge = Simplex::new(rank, &[vertex.min(child), vertex.max(child)]);
                    forest[child as usize] = (forest[vertex as usize].0 + 1, Some(edge));
                    pending.push((child, vertex));
                }
            }
        }
        forest
    }
}
