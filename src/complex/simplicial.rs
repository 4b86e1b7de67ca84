//! What the indexes of flag and listed complexes have in common.
//!
//! A cofacet of a simplex adds one vertex to it, the *apex*. A simplicial index only has to look up ranks and list
//! apexes. Its facets, cofacets and enumeration follow from those.

use std::ops::{ControlFlow, RangeInclusive};

use rayon::prelude::*;

use super::interface::CellIndex;
use super::simplex::{ABSENT, Rank, Simplex};
use super::table::Table;

/// The tables of a simplicial filtration, and how much of it is indexed.
pub(super) struct Skeleton<'a> {
    pub tables: &'a [Table],
    /// By vertex; [`ABSENT`] for a number that is no vertex.
    pub vertex_ranks: Vec<Rank>,
    /// The edges up to the rank `last`, as `[rank, a, b]`.
    pub edges: &'a [[u32; 3]],
    /// The greatest dimension of a simplex.
    top: usize,
    pub last: Rank,
}

impl<'a> Skeleton<'a> {
    /// `None` if a vertex is repeated, or an edge comes before one of its ends.
    pub(super) fn new(tables: &'a [Table], vertex_count: usize, top: usize, last: Rank) -> Option<Self> {
        let mut vertex_ranks = vec![ABSENT; vertex_count];
        for row in tables[0].rows() {
            if std::mem::replace(&mut vertex_ranks[row[1] as usize], row[0]) != ABSENT {
                return None;
            }
        }
        let edges: &[[u32; 3]] = tables[1].words_up_to(last).as_chunks().0;
        let is_early = |&[rank, a, b]: &[u32; 3]| rank < vertex_ranks[a as usize].max(vertex_ranks[b as usize]);
        // Ranks ascend, so only the edges before the last vertex need the test.
        let last_vertex = vertex_ranks.iter().copied().max().unwrap_or(0);
        let suspects = &edges[..edges.partition_point(|edge| edge[0] < last_vertex)];
        if suspects.par_iter().with_min_len(1 << 16).any(is_early) {
            return None;
        }
        Some(Self { tables, vertex_ranks, edges, top, last })
    }
}

pub(super) trait SimplexIndex {
    fn skeleton(&self) -> &Skeleton<'_>;

    /// The rank of the edge between two vertices, or [`ABSENT`].
    fn rank_of_edge(&self, a: u32, b: u32) -> Rank;

    /// The rank of the simplex on three or more ascending vertices, or [`ABSENT`].
    fn rank_above_edges(&self, vertices: &[u32]) -> Rank;

    /// Calls `visit(apex, rank)` by ascending apex from `from` on, for the cofacets with a rank in `low..=high`. Where
    /// a cofacet has the rank of the simplex itself, any lower rank may be given.
    fn apexes_between<B>(
        &self,
        simplex: Simplex,
        from: u32,
        ranks: (Rank, Rank),
        visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B>;

    /// As [`CellIndex::select`].
    fn sorted(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex>;

    #[inline]
    fn rank(&self, vertices: &[u32]) -> Rank {
        match *vertices {
            [vertex] => self.skeleton().vertex_ranks[vertex as usize],
            [a, b] => self.rank_of_edge(a, b),
            _ => self.rank_above_edges(vertices),
        }
    }

    /// As [`Complex::apexes`](super::Complex::apexes).
    #[inline]
    fn apexes<B>(
        &self,
        simplex: Simplex,
        from: u32,
        ranks: RangeInclusive<Rank>,
        mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B> {
        let (own, high) = (simplex.rank(), self.skeleton().last.min(*ranks.end()));
        let low = if *ranks.start() <= own { 0 } else { *ranks.start() };
        if own > high || low > high {
            return None;
        }
        self.apexes_between(simplex, from, (low, high), |apex, rank| visit(apex, rank.max(own)))
    }

    /// Visits the simplices of dimension `dim` and rank at most `last` whose first vertices are those of `prefix`.
    fn extend<B>(
        &self,
        prefix: Simplex,
        dim: usize,
        last: Rank,
        visit: &mut dyn FnMut(Simplex) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if prefix.dim() == dim {
            return visit(prefix);
        }
        let from = prefix.vertices()[prefix.dim()] + 1;
        let extend = |apex, rank| self.extend(prefix.cofacet(rank, apex).0, dim, last, visit);
        self.apexes(prefix, from, 0..=last, extend).map_or(ControlFlow::Continue(()), ControlFlow::Break)
    }
}

impl<T: SimplexIndex> CellIndex for T {
    fn find(&self, vertices: &[u32]) -> Option<Simplex> {
        let skeleton = self.skeleton();
        let is_well_formed = (1..=skeleton.top + 1).contains(&vertices.len())
            && vertices.is_sorted_by(|a, b| a < b)
            && vertices.iter().all(|&vertex| (vertex as usize) < skeleton.vertex_ranks.len());
        let rank = if is_well_formed { self.rank(vertices) } else { ABSENT };
        (rank <= skeleton.last).then(|| Simplex::new(rank, vertices))
    }

    fn contains(&self, simplex: Simplex) -> bool {
        self.find(&simplex.vertices()) == Some(simplex)
    }

    #[inline]
    fn edge_rank(&self, a: u32, b: u32) -> Rank {
        self.rank_of_edge(a, b)
    }

    #[inline]
    fn facets(&self, simplex: Simplex) -> impl Iterator<Item = (Simplex, bool)> {
        let vertices = simplex.vertices();
        let count = if vertices.len() == 1 { 0 } else { vertices.len() };
        (0..count).map(move |at| (vertices.facet(at, |facet| self.rank(facet)), at % 2 == 1))
    }

    #[inline]
    fn cofacets(&self, simplex: Simplex, last: Rank, mut visit: impl FnMut(Simplex, bool)) {
        self.apexes(simplex, 0, 0..=last, |apex, rank| {
            let (cofacet, negative) = simplex.cofacet(rank, apex);
            visit(cofacet, negative);
            ControlFlow::<()>::Continue(())
        });
    }

    fn select(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        self.sorted(dim, last, keep)
    }

    fn each<B>(&self, dim: usize, last: Rank, mut visit: impl FnMut(Simplex) -> ControlFlow<B>) -> Option<B> {
        let skeleton = self.skeleton();
        let table = &skeleton.tables[dim.min(skeleton.tables.len() - 1)];
        let rows = table.words_up_to(last.min(skeleton.last)).chunks_exact(table.dim + 2);
        let mut prefixes = rows.map(|row| Simplex::new(row[0], &row[1..]));
        prefixes.try_for_each(|prefix| self.extend(prefix, dim, last, &mut visit)).break_value()
    }

    fn edges_up_to(&self, last: Rank) -> usize {
        self.skeleton().tables[1].words_up_to(last).len() / 3
    }
}
