//! The few simplices of a flag complex that can end a class, found edge by edge with bit sets.
//!
//! The *lune* of an edge e is the set of common neighbours of its ends among the earlier edges, as in a relative
//! neighbourhood graph. The simplices that enter with e are the joins e ∗ s, where s is a clique of its lune. Suppose
//! that a vertex v of the lune is joined to all of s, and is less than all of s. Then e ∗ s is the last facet of e ∗ s
//! ∗ v, with or without ties. So its boundary is a sum of earlier ones, and it ends nothing.
//!
//! The simplices that are left are *candidates*. The invariant is that every death simplex is a candidate. A simplex
//! that is in no apparent pair is *critical*.

use std::ops::Range;

use super::bits::{BLOCK_BITS, BitGraph, Block, Members, intersect, word};
use crate::complex::{Rank, Simplex};

/// Set in the last word of a candidate that is known to be the apparent cofacet of its other vertices.
pub(super) const APPARENT: u32 = 1 << 31;

/// The graph of the edges before some position, which only moves forwards.
pub(super) struct Lunes<'a> {
    edges: &'a [[u32; 3]],
    position: usize,
    vertex_count: usize,
    /// Each vertex is also its own neighbour. It is made when the first stretch is asked for.
    graph: Option<BitGraph>,
    /// The dimension of the classes.
    dim: usize,
    /// Whether the candidates must include every simplex that has no apparent cofacet. Among tied edges,
    /// only a vertex that is less than all of a simplex is sure to give it one.
    has_all_critical: bool,
}

/// The search among the simplices of one edge.
struct LuneSearch<'a> {
    graph: &'a BitGraph,
    width: usize,
    /// [`APPARENT`], unless another edge has the same rank.
    mark: u32,
    /// Only the vertices below this one make a simplex no candidate.
    ceiling: u32,
    candidates: &'a mut Vec<u32>,
}

impl<'a> Lunes<'a> {
    pub(super) fn new(edges: &'a [[u32; 3]], vertex_count: usize, dim: usize) -> Self {
        Self { edges, position: 0, vertex_count, graph: None, dim, has_all_critical: false }
    }

    pub(super) fn with_all_critical(self) -> Self {
        Self { has_all_critical: true, ..self }
    }

    /// The candidates of a stretch of whole ranks in filtration order, as rows of a rank and `dim + 2`
    /// vertices in any order.
    pub(super) fn candidates(&mut self, stretch: Range<usize>) -> Vec<u32> {
        let width = BitGraph::width(self.vertex_count);
        let graph = self.graph.get_or_insert_with(|| {
            let mut graph = BitGraph::new(self.vertex_count);
            (0..self.vertex_count as u32).for_each(|vertex| graph.add_arc(vertex, vertex));
            graph
        });
        graph.add_edges(&self.edges[self.position..stretch.start]);
        self.position = stretch.end;
        let (mut candidates, mut prefix) = (Vec::with_capacity(8 * stretch.len()), Vec::new());
        let (mut spare, mut sorted) = (vec![Block::default(); self.dim * width], Vec::new());
        for tied in self.edges[stretch].chunk_by(|a, b| a[0] == b[0]) {
            let (first, mark) = (candidates.len(), if tied.len() == 1 { APPARENT } else { 0 });
            for &edge in tied {
                let ceiling = if self.has_all_critical && tied.len() > 1 { edge[1] } else { u32::MAX };
                let mut search = LuneSearch { graph, width, mark, ceiling, candidates: &mut candidates };
                match self.dim {
                    1 => search.triangles(edge),
                    _ => search.simplices(edge, &mut prefix, &mut spare),
                }
                graph.add_edges(&[edge]);
            }
            if tied.len() > 1 && !self.has_all_critical {
                sort_rows(&mut candidates[first..], self.dim + 3, &mut sorted);
            }
        }
        candidates
    }
}

impl<'a> LuneSearch<'a> {
    #[inline(always)]
    fn row(&self, vertex: u32) -> &'a [Block] {
        self.graph.row(vertex)
    }

    /// The candidates for loops: each apex that is not joined to the apex of an earlier candidate.
    #[inline(always)]
    fn triangles(&mut self, [rank, a, b]: [u32; 3]) {
        let first = self.candidates.len();
        for (at, (near, far)) in self.row(a).iter().zip(self.row(b)).enumerate() {
            let mut left = near.and(far);
            for candidate in
                self.candidates[first..].chunks_exact(4).take_while(|candidate| candidate[3] & !APPARENT < self.ceiling)
            {
                left = left.without(&self.row(candidate[3] & !APPARENT)[at]);
            }
            while let Some(apex) = left.first().map(|bit| (at * BLOCK_BITS + bit) as u32) {
                let mark = if self.candidates.len() == first { self.mark } else { 0 };
                self.candidates.extend_from_slice(&[rank, a, b, apex | mark]);
                left = if apex < self.ceiling {
                    left.without(&self.row(apex)[at])
                } else {
                    left.starting_at(apex as usize % BLOCK_BITS + 1)
                };
            }
        }
    }

    /// The candidates for higher classes. `spare` has room for a set for each vertex of s.
    fn simplices(&mut self, edge: [u32; 3], prefix: &mut Vec<u32>, spare: &mut [Block]) {
        let (lune, spare) = spare.split_at_mut(self.width);
        intersect(lune, self.row(edge[1]), self.row(edge[2]));
        prefix.clear();
        prefix.extend(edge);
        self.extend(lune, lune, 0, prefix, spare);
    }

    /// Adds to the prefix each vertex from `from` on of `common`, which are joined to all of it. A prefix
    /// is a rank, the ends of the edge, and the first vertices of s.
    fn extend(&mut self, lune: &[Block], common: &[Block], from: u32, prefix: &mut Vec<u32>, spare: &mut [Block]) {
        let (next, spare) = spare.split_at_mut(self.width);
        for vertex in Members::from(common, from) {
            intersect(next, common, self.row(vertex));
            prefix.push(vertex);
            if spare.is_empty() {
                self.close(lune, next, prefix);
            } else {
                self.extend(lune, next, vertex + 1, prefix, spare);
            }
            prefix.pop();
        }
    }

    /// Makes a candidate of each last vertex that no vertex of `common` below the least of s is joined to.
    #[inline(always)]
    fn close(&mut self, lune: &[Block], common: &[Block], prefix: &[u32]) {
        let (least, from) = (prefix[3], prefix[prefix.len() - 1] as usize + 1);
        for (at, block) in common.iter().enumerate().skip(from / BLOCK_BITS) {
            let mut left = block.starting_at(from.saturating_sub(at * BLOCK_BITS));
            let mut lower = Members::from(common, 0);
            while !left.is_empty()
                && let Some(vertex) = lower.next().filter(|&vertex| vertex < least.min(self.ceiling))
            {
                left = left.without(&self.row(vertex)[at]);
            }
            if left.is_empty() {
                continue;
            }
            for last in Members::from(&[left], 0).map(|bit| bit + (at * BLOCK_BITS) as u32) {
                let first = self.candidates.len();
                prefix[..3].iter().chain(&prefix[4..]).for_each(|&word| self.candidates.push(word));
                self.candidates.push(last);
                let mark = if self.has_apex_below(lune, &self.candidates[first + 3..], least) { 0 } else { self.mark };
                self.candidates.push(least | mark);
            }
        }
    }

    /// Whether some vertex of the lune below `limit` is joined to all of `others`.
    #[inline(always)]
    fn has_apex_below(&self, lune: &[Block], others: &[u32], limit: u32) -> bool {
        let common = |at| others.iter().fold(word(lune, at), |common, &other| common & word(self.row(other), at));
        let last = limit as usize / 64;
        (0..last).any(|at| common(at) != 0) || common(last) & ((1 << (limit % 64)) - 1) != 0
    }
}

/// The simplex that a rank and some vertices name. The last of them may be marked.
#[inline(always)]
pub(super) fn simplex_of(rank: Rank, vertices: &[u32]) -> Simplex {
    match *vertices {
        [a, b] => Simplex::new(rank, &[a.min(b & !APPARENT), a.max(b & !APPARENT)]),
        [a, b, c] => Simplex::new(rank, &[a.min(b), a.max(b)]).cofacet(rank, c & !APPARENT).0,
        _ => {
            let mut sorted = [0; Simplex::MAX_DIM + 1];
            for &vertex in vertices {
                let vertex = vertex & !APPARENT;
                sorted[vertices.iter().filter(|&&other| other & !APPARENT < vertex).count()] = vertex;
            }
            Simplex::new(rank, &sorted[..vertices.len()])
        }
    }
}

/// Puts the candidates of one rank in filtration order. `simplices` is room to work in.
fn sort_rows(words: &mut [u32], length: usize, simplices: &mut Vec<Simplex>) {
    simplices.clear();
    simplices.extend(words.chunks_exact(length).map(|row| simplex_of(row[0], &row[1..])));
    if simplices.is_sorted() {
        return;
    }
    simplices.sort_unstable();
    for (row, simplex) in words.chunks_exact_mut(length).zip(simplices) {
        match *simplex.vertices() {
            [a, b, c] => row[1..].copy_from_slice(&[a, b, c]),
            ref vertices => row[1..].copy_from_slice(vertices),
        }
    }
}
