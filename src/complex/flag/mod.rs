//! A flag complex, such as a Vietoris–Rips complex: every clique of a graph is a simplex, with the value of its last
//! edge. Only vertices and edges are stored, and all other simplices are found from them on demand.

pub(super) mod edges;
mod intersect;
mod scan;

use std::ops::ControlFlow;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::interface::StoredCells;
use super::simplex::{ABSENT, Rank, Simplex};
use super::simplicial::{SimplexIndex, Skeleton};
use super::table::Table;
use crate::observer::leave_if_stopped;
use edges::EdgeRanks;
use intersect::{common_columns, common_neighbours, merge_two, tail};

/// The edges from which simplices are counted.
const SAMPLE: usize = 256;

#[derive(Clone)]
pub(crate) struct FlagCells {
    /// The vertices and the edges.
    pub(super) tables: [Table; 2],
}

impl StoredCells for FlagCells {
    fn name(&self) -> &'static str {
        "flag"
    }

    fn is_simplicial(&self) -> bool {
        true
    }

    fn is_clique_complex(&self) -> bool {
        true
    }

    /// The reduction that finds the pairs also makes the chains, so nothing would be saved.
    fn defers_chains(&self) -> bool {
        false
    }

    fn tables(&self) -> &[Table] {
        &self.tables
    }
}

pub(crate) struct FlagIndex<'a> {
    skeleton: Skeleton<'a>,
    edge_ranks: EdgeRanks,
}

impl<'a> FlagIndex<'a> {
    /// `None` if an edge is repeated.
    pub(super) fn new(skeleton: Skeleton<'a>) -> Option<Self> {
        Some(Self { edge_ranks: EdgeRanks::new(skeleton.vertex_ranks.len(), skeleton.edges)?, skeleton })
    }

    /// The indexed edges in filtration order, as `[rank, a, b]`.
    pub(crate) fn edges(&self) -> &'a [[u32; 3]] {
        self.skeleton.edges
    }

    /// About how many simplices there are in a dimension above 0, from those that begin with a sample of the edges.
    pub(crate) fn estimate_count(&self, dim: usize) -> usize {
        let (stride, mut count) = (self.edges().len() / SAMPLE + 1, 0);
        for &[rank, a, b] in self.edges().iter().step_by(stride) {
            let _ = self.extend::<()>(Simplex::new(rank, &[a, b]), dim, self.skeleton.last, &mut |_| {
                count += stride;
                ControlFlow::Continue(())
            });
        }
        count
    }
}

impl SimplexIndex for FlagIndex<'_> {
    #[inline]
    fn skeleton(&self) -> &Skeleton<'_> {
        &self.skeleton
    }

    #[inline]
    fn rank_of_edge(&self, a: u32, b: u32) -> Rank {
        match &self.edge_ranks {
            EdgeRanks::Dense { stride, ranks } => ranks[a as usize * stride + b as usize],
            EdgeRanks::Sparse { starts, neighbours } => {
                let list = &neighbours[starts[a as usize]..starts[a as usize + 1]];
                list.binary_search_by_key(&b, |apex| apex.0).map_or(ABSENT, |at| list[at].1)
            }
        }
    }

    #[inline]
    fn rank_above_edges(&self, vertices: &[u32]) -> Rank {
        let to_earlier = |i: usize| vertices[..i].iter().map(move |&a| self.rank_of_edge(a, vertices[i]));
        (1..vertices.len()).flat_map(to_earlier).fold(0, Rank::max)
    }

    #[inline]
    fn apexes_between<B>(
        &self,
        simplex: Simplex,
        from: u32,
        (low, high): (Rank, Rank),
        visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B> {
        match &self.edge_ranks {
            EdgeRanks::Dense { stride, ranks } => {
                let row = |v: u32| &ranks[v as usize * stride..][..*stride];
                if simplex.dim() == 1 {
                    let (a, b) = simplex.ends();
                    return common_columns(&[row(a), row(b)], from, low, high, visit);
                }
                let rows: SmallVec<[_; 8]> = simplex.vertices().iter().map(|&v| row(v)).collect();
                common_columns(&rows, from, low, high, visit)
            }
            EdgeRanks::Sparse { starts, neighbours } => {
                let list = |&v: &u32| tail(&neighbours[starts[v as usize]..starts[v as usize + 1]], from);
                if simplex.dim() == 1 {
                    let (a, b) = simplex.ends();
                    return merge_two(list(&a), list(&b), low, high, visit);
                }
                let mut lists: SmallVec<[_; 8]> = simplex.vertices().iter().map(list).collect();
                common_neighbours(&mut lists, low, high, visit)
            }
        }
    }

    /// Extending the vertices reads the index row by row, which suits the cache.
    fn sorted(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        let vertices: &[[u32; 2]] = self.skeleton.tables[0].words_up_to(last).as_chunks().0;
        let batches = vertices.par_chunks(8).with_max_len(4).flat_map_iter(|batch| {
            let mut kept = Vec::new();
            for &[rank, vertex] in batch {
                leave_if_stopped();
                let _ = self.extend::<()>(Simplex::new(rank, &[vertex]), dim, last, &mut |simplex| {
                    if keep(simplex) {
                        kept.push(simplex);
                    }
                    ControlFlow::Continue(())
                });
            }
            kept
        });
        let mut kept: Vec<Simplex> = batches.collect();
        kept.par_sort_unstable();
        kept
    }
}
