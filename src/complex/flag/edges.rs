//! The rank of each edge of a flag complex, as a matrix or as adjacency lists.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::scan::BLOCK;
use crate::complex::simplex::{ABSENT, Rank};

/// Entries that are worth a task.
const TASK: usize = 1 << 15;

/// A vertex, and the rank of the simplex that it forms with the owner of the list.
pub(super) type Apex = (u32, Rank);

pub(super) enum EdgeRanks {
    /// The rank of every edge, as a symmetric matrix with padded rows.
    Dense { stride: usize, ranks: Vec<Rank> },
    /// The neighbours of each vertex, ascending.
    Sparse { starts: Vec<usize>, neighbours: Vec<Apex> },
}

impl EdgeRanks {
    /// A matrix, unless that would be large and nearly empty. `None` if an edge is repeated.
    pub(super) fn new(count: usize, edges: &[[u32; 3]]) -> Option<Self> {
        if count <= 1024 || count * count <= 24 * edges.len() { dense(count, edges) } else { sparse(count, edges) }
    }
}

/// `None` if an edge is repeated.
fn dense(count: usize, edges: &[[u32; 3]]) -> Option<EdgeRanks> {
    // An odd number of blocks keeps the rows from sharing a few cache sets.
    let stride = (count.div_ceil(BLOCK) | 1) * BLOCK;
    let cells: Vec<AtomicU32> =
        (0..count * stride).into_par_iter().with_min_len(TASK).map(|_| AtomicU32::new(ABSENT)).collect();
    let cell = |row: usize, column: usize| &cells[row * stride + column];
    // Nearly every write misses the cache, so only one half is written at random. The other is copied in tiles.
    edges.par_iter().with_min_len(TASK).for_each(|&[rank, a, b]| cell(a as usize, b as usize).store(rank, Relaxed));
    let mirror = |first: usize| {
        let mut filled = 0;
        for column in 0..count.min(first + BLOCK) {
            for row in first.max(column + 1)..count.min(first + BLOCK) {
                let rank = cell(column, row).load(Relaxed);
                cell(row, column).store(rank, Relaxed);
                filled += usize::from(rank != ABSENT);
            }
        }
        filled
    };
    let filled: usize = (0..count).into_par_iter().step_by(BLOCK).with_max_len(1).map(mirror).sum();
    if filled != edges.len() {
        return None;
    }
    Some(EdgeRanks::Dense { stride, ranks: cells.into_iter().map(AtomicU32::into_inner).collect() })
}

/// `None` if an edge is repeated.
fn sparse(count: usize, edges: &[[u32; 3]]) -> Option<EdgeRanks> {
    let (starts, mut neighbours) = adjacency(count, edges, |rank, _, to| (to, rank));
    let mut rest = neighbours.as_mut_slice();
    let lists: Vec<_> = starts.windows(2).filter_map(|ends| rest.split_off_mut(..ends[1] - ends[0])).collect();
    let simple = lists.into_par_iter().all(|list| {
        list.sort_unstable_by_key(|apex| apex.0);
        list.is_sorted_by(|a, b| a.0 < b.0)
    });
    simple.then_some(EdgeRanks::Sparse { starts, neighbours })
}

/// Both directions of each edge as `arc(rank, from, to)`, grouped by origin and otherwise in the
/// order given, and where each vertex's group starts.
pub(crate) fn adjacency<T: Copy + Default>(
    count: usize,
    edges: &[[u32; 3]],
    arc: impl Fn(Rank, u32, u32) -> T,
) -> (Vec<usize>, Vec<T>) {
    let mut starts = vec![0; count + 1];
    for &[_, a, b] in edges {
        starts[a as usize + 1] += 1;
        starts[b as usize + 1] += 1;
    }
    for v in 0..count {
        starts[v + 1] += starts[v];
    }
    let (mut next, mut arcs) = (starts.clone(), vec![T::default(); 2 * edges.len()]);
    for &[rank, a, b] in edges {
        for (from, to) in [(a, b), (b, a)] {
            arcs[next[from as usize]] = arc(rank, from, to);
            next[from as usize] += 1;
        }
    }
    (starts, arcs)
}
