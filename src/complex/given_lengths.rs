//! Lengths that are stored for the edges of a filtration, apart from its values.
//!
//! They need not rise with the values, be above 0, or obey the triangle inequality.

use std::sync::{Arc, OnceLock};

use super::flag::edges::adjacency;
use super::simplex::{Rank, Simplex};
use super::slab::Slab;
use super::table::Table;

#[derive(Clone)]
pub(crate) struct GivenLengths {
    /// The filtration's table of edges.
    edges: Table,
    /// One for each row of that table: finite, and 0 or more.
    lengths: Slab<f64>,
    /// By rank, the first row of that rank or a greater one. It is made when an edge is first looked up.
    first_rows: Arc<OnceLock<Vec<usize>>>,
}

impl GivenLengths {
    /// Whether a number can be the length of an edge.
    pub(crate) fn admits(length: f64) -> bool {
        (0.0..f64::INFINITY).contains(&length)
    }

    /// There is a length for each row of `edges`.
    pub(crate) fn new(edges: &Table, lengths: Slab<f64>) -> Self {
        debug_assert_eq!(edges.len(), lengths.len());
        Self { edges: edges.clone(), lengths, first_rows: Arc::default() }
    }

    /// The lengths in the order of the edges.
    pub(crate) fn all(&self) -> &Slab<f64> {
        &self.lengths
    }

    /// The lengths of the edges up to the rank `last`.
    pub(super) fn up_to(&self, last: Rank) -> &[f64] {
        &self.lengths[..self.edges.words_up_to(last).len() / 3]
    }

    /// The length of an edge; not a number if the filtration lacks it.
    #[inline]
    pub(crate) fn of(&self, edge: Simplex) -> f64 {
        let (a, b) = edge.ends();
        self.between(edge.rank(), a, b)
    }

    /// The same for the edge `a < b` of this rank.
    #[inline]
    pub(super) fn between(&self, rank: Rank, a: u32, b: u32) -> f64 {
        let rows: &[[u32; 3]] = self.edges.words.as_chunks().0;
        let first_rows = self.first_rows.get_or_init(|| first_rows(rows));
        let Some(&[first, end, ..]) = first_rows.get(rank as usize..) else { return f64::NAN };
        match rows[first..end].binary_search(&[rank, a, b]) {
            Ok(at) => self.lengths[first + at],
            Err(_) => f64::NAN,
        }
    }
}

/// The edges at each vertex with their given lengths. A scan reads these in order, where each lookup of a length
/// would miss the cache.
pub(crate) struct LengthLists {
    starts: Vec<usize>,
    /// The far end, the rank and the length. Those of one vertex are by ascending rank.
    arcs: Vec<(u32, Rank, f64)>,
}

impl LengthLists {
    /// Those of the edges up to the rank `last`, between vertices below `count`.
    pub(super) fn new(lengths: &GivenLengths, count: usize, last: Rank) -> Self {
        let arc = |rank, from: u32, to: u32| (to, rank, lengths.between(rank, from.min(to), from.max(to)));
        let (starts, arcs) = adjacency(count, lengths.edges.words_up_to(last).as_chunks().0, arc);
        Self { starts, arcs }
    }

    /// The far end, the rank and the length of each edge at a vertex, up to the rank `last`.
    pub(crate) fn at(&self, vertex: u32, last: Rank) -> impl Iterator<Item = (u32, Rank, f64)> {
        let own = &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]];
        own.iter().copied().take_while(move |&(_, rank, _)| rank <= last)
    }
}

fn first_rows(rows: &[[u32; 3]]) -> Vec<usize> {
    let mut firsts = Vec::with_capacity(rows.last().map_or(0, |row| row[0] as usize) + 2);
    for (at, row) in rows.iter().enumerate() {
        firsts.resize(row[0] as usize + 1, at);
    }
    firsts.push(rows.len());
    firsts
}
