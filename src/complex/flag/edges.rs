//! The rank of each edge of a flag complex, as a matrix or as adjacency lists.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::scan::BLOCK;
use crate::complex::simplex::{ABSENT, Rank};

/// Entries that are worth a task.
const TASK: usize = 1 << 15;

/// The entries of a matrix that stays in the cache of one core.
const CACHED: usize = 1 << 19;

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
    let is_small = count * stride <= CACHED || edges.len() <= count * count / 16;
    let ranks = if is_small { write_both_halves(count, stride, edges) } else { write_and_mirror(count, stride, edges) };
    Some(EdgeRanks::Dense { stride, ranks: ranks? })
}

/// For a matrix that fits in the cache, or that has few edges.
fn write_both_halves(count: usize, stride: usize, edges: &[[u32; 3]]) -> Option<Vec<Rank>> {
    let (mut ranks, mut is_repeated) = (vec![ABSENT; count * stride], false);
    for &[rank, a, b] in edges {
        is_repeated |= std::mem::replace(&mut ranks[a as usize * stride + b as usize], rank) != ABSENT;
        ranks[b as usize * stride + a as usize] = rank;
    }
    if is_repeated { None } else { Some(ranks) }
}

/// For any other, on all threads.
fn write_and_mirror(count: usize, stride: usize, edges: &[[u32; 3]]) -> Option<Vec<Rank>> {
    let blank = |_| [const { AtomicU32::new(ABSENT) }; BLOCK];
    let blocks: Vec<_> = (0..count * stride / BLOCK).into_par_iter().with_min_len(TASK / BLOCK).map(blank).collect();
    let block = |row: usize, column: usize| &blocks[(row * stride + column) / BLOCK];
    // Nearly every write misses the cache, so only one half is written at random. The other is copied in tiles.
    edges.par_iter().with_min_len(TASK).for_each(|&[rank, a, b]| {
        block(a as usize, b as usize)[b as usize % BLOCK].store(rank, Relaxed);
    });
    let mirror = |first_column: usize| {
        let mut filled = 0;
        for first_row in (0..=first_column).step_by(BLOCK) {
            let mut tile = [[ABSENT; BLOCK]; BLOCK];
            for (ranks, row) in tile.iter_mut().zip(first_row..count) {
                *ranks = block(row, first_column).each_ref().map(|cell| cell.load(Relaxed));
            }
            filled += tile.as_flattened().iter().map(|&rank| u32::from(rank != ABSENT)).sum::<u32>() as usize;
            for (at, row) in (0..BLOCK).zip(first_column..count) {
                let below_diagonal = &tile[..BLOCK.min(row - first_row)];
                block(row, first_row)
                    .iter()
                    .zip(below_diagonal)
                    .for_each(|(cell, ranks)| cell.store(ranks[at], Relaxed));
            }
        }
        filled
    };
    let filled: usize = (0..count).into_par_iter().step_by(BLOCK).with_max_len(1).map(mirror).sum();
    if filled != edges.len() {
        return None;
    }
    Some(blocks.into_flattened().into_iter().map(AtomicU32::into_inner).collect())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_fill_the_same_matrix_and_notice_a_repeated_edge() {
        let mut rng = fastrand::Rng::with_seed(8);
        for count in [2, 31, 32, 33, 100] {
            let pairs = (0..count as u32).flat_map(|b| (0..b).map(move |a| (a, b)));
            let mut edges: Vec<[u32; 3]> = pairs.map(|(a, b)| [rng.u32(..50), a, b]).collect();
            rng.shuffle(&mut edges);
            edges.truncate(1 + edges.len() / 2);
            let (stride, mut expected) = (5 * BLOCK, vec![ABSENT; count * 5 * BLOCK]);
            for &[rank, a, b] in &edges {
                (expected[a as usize * stride + b as usize], expected[b as usize * stride + a as usize]) = (rank, rank);
            }
            for write in [write_both_halves, write_and_mirror] {
                assert_eq!(write(count, stride, &edges).as_ref(), Some(&expected));
                assert_eq!(write(count, stride, &[&edges[..], &edges[..1]].concat()), None);
            }
        }
    }
}
