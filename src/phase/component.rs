//! The graph on which a phase is found: the connected component of a complex's edges that holds the loop.

use std::borrow::Cow;

use crate::complex::{Complex, Filtration, Rank, Simplex, adjacency};
use crate::error::Result;
use crate::graph::laplacian::{Laplacian, Neighbour};

const OUTSIDE: u32 = u32::MAX;

/// Its *nodes* are its vertices, numbered in the order of a breadth-first search, so that neighbours are near in memory.
pub(super) struct Component<'a> {
    /// The rank of the complex.
    pub rank: Rank,
    /// The edges of all components, as `[rank, a, b]` in filtration order.
    edges: Cow<'a, [[u32; 3]]>,
    /// The vertex of each node.
    pub vertices: Vec<u32>,
    /// The node of each vertex, or [`OUTSIDE`].
    nodes: Vec<u32>,
    /// The spanning tree of the search: each node's parent, which is an earlier node. Node 0 is its own.
    pub parents: Vec<u32>,
    degrees: Vec<f32>,
}

impl<'a> Component<'a> {
    /// The component of the complex at `rank` that holds an edge, and its Laplacian.
    pub(super) fn round(filtration: &'a Filtration, rank: Rank, edge: Simplex) -> Result<(Self, Laplacian)> {
        let edges = edges_up_to(filtration, rank)?;
        let (starts, ends) = adjacency(filtration.vertex_count, &edges, |_, _, to| to);
        let neighbours = |vertex: u32| &ends[starts[vertex as usize]..starts[vertex as usize + 1]];
        let (mut vertices, mut parents) = (vec![edge.ends().0], vec![0]);
        let mut nodes = vec![OUTSIDE; filtration.vertex_count];
        nodes[vertices[0] as usize] = 0;
        let mut node = 0;
        while let Some(&vertex) = vertices.get(node) {
            for &other in neighbours(vertex) {
                if nodes[other as usize] == OUTSIDE {
                    nodes[other as usize] = vertices.len() as u32;
                    vertices.push(other);
                    parents.push(node as u32);
                }
            }
            node += 1;
        }
        let degrees = vertices.iter().map(|&vertex| neighbours(vertex).len() as f32).collect();
        let component = Self { rank, edges, vertices, nodes, parents, degrees };

        let mut laplacian = Laplacian::with_capacity(component.vertices.len(), ends.len());
        for (own, &vertex) in component.vertices.iter().enumerate() {
            let others = neighbours(vertex).iter().map(|&other| component.nodes[other as usize]);
            laplacian.push_row(others.map(|node| Neighbour { node, weight: component.weight([own, node as usize]) }));
        }
        Ok((component, laplacian))
    }

    /// 1 / (deg u · deg v). The edges within a crowd of points then weigh about as much in all as one edge of a thin
    /// stretch, so that the phase advances with the distance travelled, whatever the density.
    #[inline]
    pub(super) fn weight(&self, [u, v]: [usize; 2]) -> f32 {
        (self.degrees[u] * self.degrees[v]).recip()
    }

    /// The nodes at the ends of an edge of the complex, if it is in this component.
    #[inline]
    pub(super) fn ends(&self, edge: Simplex) -> Option<[usize; 2]> {
        let (a, b) = edge.ends();
        let ends = [self.nodes[a as usize], self.nodes[b as usize]];
        if ends.contains(&OUTSIDE) { None } else { Some(ends.map(|node| node as usize)) }
    }

    pub(super) fn contains(&self, edge: Simplex) -> bool {
        self.ends(edge).is_some()
    }

    /// Its edges in filtration order, with their ends.
    pub(super) fn edges(&self) -> impl Iterator<Item = (Simplex, [usize; 2])> {
        let edges = self.edges.iter().map(|&[rank, a, b]| Simplex::new(rank, &[a, b]));
        edges.filter_map(|edge| Some((edge, self.ends(edge)?)))
    }
}

fn edges_up_to(filtration: &Filtration, rank: Rank) -> Result<Cow<'_, [[u32; 3]]>> {
    if let Some(table) = filtration.tables().get(1) {
        return Ok(table.words_up_to(rank).as_chunks().0.into());
    }
    let edges = Complex::up_to(filtration, rank)?.select(1, rank, |_| true);
    Ok(edges.into_iter().map(|edge| [edge.rank(), edge.ends().0, edge.ends().1]).collect())
}
