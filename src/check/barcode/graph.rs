//! The graph of a flag filtration at the rank in hand, and sets of its vertices.
//!
//! An edge of that very rank is *tied*. Each operation takes a `cut`: it sees a tied edge only if
//! its far end is below the cut.

use crate::check::edges::seek;

/// The cut that sees every tied edge.
pub(super) const ALL: u32 = u32::MAX;

pub(super) trait Graph {
    /// Moves on to the rank of these edges, the next in order.
    fn advance(&mut self, edges: &[[u32; 3]]);

    fn is_tied(&self, a: u32, b: u32) -> bool;

    /// Makes the set the vertices below `end` that are joined to each `(vertex, cut)`, of which
    /// there are two or more.
    fn gather(&mut self, joined_to: &[(u32, u32)], end: u32);

    /// Takes the least vertex out of the set.
    fn pop(&mut self) -> Option<u32>;

    /// Takes the neighbours of `vertex` out of the set.
    fn strike(&mut self, vertex: u32, cut: u32);

    /// Whether a vertex below `end` is joined to all of `vertices`, tied or not.
    fn has_apex_below(&self, vertices: &[u32], end: u32) -> bool;
}

/// Neighbours as bit sets, for a dense graph.
pub(super) struct Bits {
    /// The words in a row.
    width: usize,
    /// Rows without the tied edges, and with them.
    earlier: Vec<u64>,
    present: Vec<u64>,
    tied: Vec<[u32; 3]>,
    set: Vec<u64>,
    /// The set has nothing in the words before this one.
    start: usize,
}

impl Bits {
    pub(super) fn new(count: usize) -> Self {
        let width = count.div_ceil(64);
        let (earlier, present) = (vec![0; count * width], vec![0; count * width]);
        Self { width, earlier, present, tied: Vec::new(), set: Vec::new(), start: 0 }
    }

    /// Replaces each word of the set by `mix(word, neighbours)`.
    #[inline]
    fn apply(&mut self, vertex: u32, cut: u32, mix: impl Fn(u64, u64) -> u64) {
        let (row, end) = (vertex as usize * self.width, self.set.len());
        let (earlier, present) = (&self.earlier[row..][..end], &self.present[row..][..end]);
        let run = |set: &mut [u64], row: &[u64]| set.iter_mut().zip(row).for_each(|(own, &its)| *own = mix(*own, its));
        let at = cut as usize / 64;
        if at < self.start || at >= end {
            return run(&mut self.set[self.start..], &(if at >= end { present } else { earlier })[self.start..]);
        }
        run(&mut self.set[self.start..at], &present[self.start..]);
        self.set[at] = mix(self.set[at], earlier[at] | present[at] & below(cut));
        run(&mut self.set[at + 1..], &earlier[at + 1..]);
    }
}

/// The bits of its word that come before `vertex`.
fn below(vertex: u32) -> u64 {
    (1 << (vertex % 64)) - 1
}

impl Graph for Bits {
    #[inline]
    fn advance(&mut self, edges: &[[u32; 3]]) {
        for (rows, edges) in [(&mut self.earlier, &self.tied[..]), (&mut self.present, edges)] {
            for &[_, a, b] in edges {
                rows[a as usize * self.width + b as usize / 64] |= 1 << (b % 64);
                rows[b as usize * self.width + a as usize / 64] |= 1 << (a % 64);
            }
        }
        self.tied.clear();
        self.tied.extend_from_slice(edges);
    }

    #[inline]
    fn is_tied(&self, a: u32, b: u32) -> bool {
        let at = a as usize * self.width + b as usize / 64;
        (self.present[at] ^ self.earlier[at]) >> (b % 64) & 1 == 1
    }

    #[inline]
    fn gather(&mut self, joined_to: &[(u32, u32)], end: u32) {
        self.set.clear();
        self.set.resize(self.width.min(end as usize / 64 + 1), u64::MAX);
        if let Some(word) = self.set.get_mut(end as usize / 64) {
            *word = below(end);
        }
        self.start = 0;
        joined_to.iter().for_each(|&(vertex, cut)| self.apply(vertex, cut, |own, its| own & its));
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        self.start += self.set[self.start..].iter().position(|&word| word != 0)?;
        let word = &mut self.set[self.start];
        let vertex = 64 * self.start as u32 + word.trailing_zeros();
        *word &= *word - 1;
        Some(vertex)
    }

    #[inline]
    fn strike(&mut self, vertex: u32, cut: u32) {
        self.apply(vertex, cut, |own, its| own & !its);
    }

    #[inline]
    fn has_apex_below(&self, vertices: &[u32], end: u32) -> bool {
        let common = |at| vertices.iter().fold(u64::MAX, |word, &v| word & self.present[v as usize * self.width + at]);
        let last = end as usize / 64;
        common(last) & below(end) != 0 || (0..last).any(|at| common(at) != 0)
    }
}

/// Neighbours as sorted lists, for a sparse graph.
pub(super) struct Lists<'a> {
    lists: &'a [Vec<(u32, u32)>],
    rank: u32,
    /// Ascending, from `start` on.
    set: Vec<u32>,
    start: usize,
}

impl<'a> Lists<'a> {
    pub(super) fn new(lists: &'a [Vec<(u32, u32)>]) -> Self {
        Self { lists, rank: 0, set: Vec::new(), start: 0 }
    }

    /// Keeps in the set the neighbours of `vertex`, or else the others.
    fn keep(&mut self, vertex: u32, cut: u32, neighbours: bool) {
        let (mut list, now) = (&self.lists[vertex as usize][..], self.rank);
        self.set.drain(..std::mem::take(&mut self.start));
        self.set.retain(|&far| is_seen(seek(&mut list, far), now, far, cut) == neighbours);
    }
}

#[inline]
fn is_seen(rank: u32, now: u32, far: u32, cut: u32) -> bool {
    rank < now || (rank == now && far < cut)
}

impl Graph for Lists<'_> {
    fn advance(&mut self, edges: &[[u32; 3]]) {
        self.rank = edges[0][0];
    }

    fn is_tied(&self, a: u32, b: u32) -> bool {
        seek(&mut &self.lists[a as usize][..], b) == self.rank
    }

    fn gather(&mut self, joined_to: &[(u32, u32)], end: u32) {
        let shortest = joined_to.iter().min_by_key(|(vertex, _)| self.lists[*vertex as usize].len());
        let &(first, cut) = shortest.expect("a simplex has vertices");
        let near = self.lists[first as usize].iter().take_while(|&&(far, _)| far < end);
        self.set.clear();
        self.set.extend(near.filter(|&&(far, rank)| is_seen(rank, self.rank, far, cut)).map(|&(far, _)| far));
        self.start = 0;
        joined_to.iter().filter(|(vertex, _)| *vertex != first).for_each(|&(vertex, cut)| self.keep(vertex, cut, true));
    }

    fn pop(&mut self) -> Option<u32> {
        let least = *self.set.get(self.start)?;
        self.start += 1;
        Some(least)
    }

    fn strike(&mut self, vertex: u32, cut: u32) {
        self.keep(vertex, cut, false);
    }

    fn has_apex_below(&self, vertices: &[u32], end: u32) -> bool {
        let mut lists: smallvec::SmallVec<[&[_]; 4]> = vertices.iter().map(|&v| &self.lists[v as usize][..]).collect();
        lists.sort_unstable_by_key(|list| list.len());
        let mut near = lists.remove(0).iter().take_while(|&&(far, _)| far < end);
        near.any(|&(far, rank)| rank <= self.rank && lists.iter_mut().all(|list| seek(list, far) <= self.rank))
    }
}
