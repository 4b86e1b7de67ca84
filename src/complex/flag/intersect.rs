//! The common neighbours of a simplex's vertices.
//!
//! Each search calls `visit(vertex, rank)` by ascending vertex until it breaks, for the vertices
//! whose latest edge to the simplex has a rank in `low..=high`.

use std::ops::ControlFlow;

use super::edges::Apex;
use super::scan::{BLOCK, next_block};
use crate::complex::simplex::Rank;

/// The entries whose vertex is at least `from`.
pub(super) fn tail(list: &[Apex], from: u32) -> &[Apex] {
    if from == 0 { list } else { &list[list.partition_point(|apex| apex.0 < from)..] }
}

/// For rows of a rank matrix, from the column `from`.
#[inline]
pub(super) fn common_columns<B>(
    rows: &[&[Rank]],
    from: u32,
    low: Rank,
    high: Rank,
    mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
) -> Option<B> {
    let (first, skipped) = (from as usize / BLOCK, from as usize % BLOCK);
    let mut next = first;
    while let Some((block, mut hits)) = next_block(rows, next, low, high) {
        if block == first {
            hits &= u32::MAX << skipped;
        }
        while hits != 0 {
            let column = block * BLOCK + hits.trailing_zeros() as usize;
            let rank = rows.iter().fold(0, |rank, row| row[column].max(rank));
            if let ControlFlow::Break(found) = visit(column as u32, rank) {
                return Some(found);
            }
            hits &= hits - 1;
        }
        next = block + 1;
    }
    None
}

/// For the neighbour lists of an edge's ends. It advances without a branch.
#[inline]
pub(super) fn merge_two<B>(
    left: &[Apex],
    right: &[Apex],
    low: Rank,
    high: Rank,
    mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
) -> Option<B> {
    let (mut i, mut j) = (0, 0);
    while let (Some(&(u, to_u)), Some(&(v, to_v))) = (left.get(i), right.get(j)) {
        let rank = to_u.max(to_v);
        if (u == v) & (low <= rank) & (rank <= high)
            && let ControlFlow::Break(found) = visit(u, rank)
        {
            return Some(found);
        }
        i += usize::from(u <= v);
        j += usize::from(v <= u);
    }
    None
}

/// For any number of neighbour lists.
#[inline]
pub(super) fn common_neighbours<B>(
    lists: &mut [&[Apex]],
    low: Rank,
    high: Rank,
    mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
) -> Option<B> {
    let (first, others) = lists.split_first_mut()?;
    'candidates: for &(apex, mut rank) in first.iter().filter(|apex| apex.1 <= high) {
        for list in others.iter_mut() {
            *list = &list[list.iter().position(|other| other.0 >= apex)?..];
            if list[0].0 != apex {
                continue 'candidates;
            }
            rank = rank.max(list[0].1);
        }
        if (low..=high).contains(&rank)
            && let ControlFlow::Break(found) = visit(apex, rank)
        {
            return Some(found);
        }
    }
    None
}
