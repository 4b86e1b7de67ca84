//! The rank of each edge, by its ends.

use rayon::prelude::*;

/// The rank of a simplex that the complex lacks.
pub(super) const ABSENT: u32 = u32::MAX;

/// A matrix is kept if it has at most this many entries for each edge.
const MATRIX_SHARE: usize = 16;

pub(super) enum Edges {
    /// A row of `count` ranks for each vertex.
    Matrix { count: usize, ranks: Vec<u32> },
    /// For each vertex, its neighbours in ascending order, with the ranks of the edges.
    Lists(Vec<Vec<(u32, u32)>>),
}

impl Edges {
    /// From rows `rank, a, b` on `count` vertices. Fails with the ends of an edge that comes twice.
    pub(super) fn new(count: usize, rows: &[[u32; 3]]) -> Result<Self, (u32, u32)> {
        let is_dense = count > 0 && count.saturating_mul(count) <= MATRIX_SHARE * rows.len();
        if is_dense { Self::matrix(count, rows) } else { Self::lists(count, rows) }
    }

    fn matrix(count: usize, rows: &[[u32; 3]]) -> Result<Self, (u32, u32)> {
        let mut ranks = vec![ABSENT; count * count];
        for &[rank, a, b] in rows {
            if std::mem::replace(&mut ranks[a as usize * count + b as usize], rank) != ABSENT {
                return Err((a, b));
            }
            ranks[b as usize * count + a as usize] = rank;
        }
        Ok(Self::Matrix { count, ranks })
    }

    fn lists(count: usize, rows: &[[u32; 3]]) -> Result<Self, (u32, u32)> {
        let mut degrees = vec![0_u32; count];
        rows.iter().flat_map(|row| &row[1..]).for_each(|&end| degrees[end as usize] += 1);
        let mut lists: Vec<Vec<_>> = degrees.iter().map(|&degree| Vec::with_capacity(degree as usize)).collect();
        for &[rank, a, b] in rows {
            lists[a as usize].push((b, rank));
            lists[b as usize].push((a, rank));
        }
        let repeated = lists.par_iter_mut().enumerate().filter_map(|(vertex, list)| {
            list.sort_unstable();
            list.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| (vertex as u32, pair[0].0))
        });
        match repeated.min() {
            Some(ends) => Err(ends),
            None => Ok(Self::Lists(lists)),
        }
    }

    #[inline]
    pub(super) fn rank(&self, a: u32, b: u32) -> u32 {
        match self {
            Self::Matrix { count, ranks } => ranks[a as usize * count + b as usize],
            Self::Lists(lists) => {
                let list = &lists[a as usize];
                list.binary_search_by_key(&b, |&(vertex, _)| vertex).map_or(ABSENT, |at| list[at].1)
            }
        }
    }

    /// Calls `visit(apex, rank)`, by ascending apex, for each vertex that is joined to all of
    /// `vertices` by edges of rank at most `last`. The rank is the greatest of those.
    #[inline]
    pub(super) fn each_apex(&self, vertices: &[u32], last: u32, mut visit: impl FnMut(u32, u32)) {
        match self {
            Self::Matrix { count, .. } => {
                for apex in 0..*count as u32 {
                    let rank = vertices.iter().fold(0, |rank, &vertex| self.rank(vertex, apex).max(rank));
                    if rank <= last && rank != ABSENT {
                        visit(apex, rank);
                    }
                }
            }
            Self::Lists(lists) => {
                let mut lists: smallvec::SmallVec<[&[(u32, u32)]; 4]> =
                    vertices.iter().map(|&vertex| &lists[vertex as usize][..]).collect();
                lists.sort_unstable_by_key(|list| list.len());
                for &(apex, rank) in lists.remove(0).iter().filter(|&&(_, rank)| rank <= last) {
                    let rank = lists.iter_mut().fold(rank, |rank, list| seek(list, apex).max(rank));
                    if rank <= last && rank != ABSENT {
                        visit(apex, rank);
                    }
                }
            }
        }
    }
}

/// Drops the neighbours before `vertex` from `list`, and gives the rank of its edge.
#[inline]
pub(super) fn seek(list: &mut &[(u32, u32)], vertex: u32) -> u32 {
    // Halving keeps a hub's list from being read whole for each of its edges.
    if list.get(16).is_some_and(|&(other, _)| other < vertex) {
        *list = &list[list.partition_point(|&(other, _)| other < vertex)..];
    }
    *list = &list[list.iter().take_while(|&&(other, _)| other < vertex).count()..];
    list.first().filter(|&&(other, _)| other == vertex).map_or(ABSENT, |&(_, rank)| rank)
}
