//! What each kind of complex must answer. The kinds are in `flag/`, `listed/` and `cubical/`.
//!
//! A kind has two parts. Its [`StoredCells`] are what a stream holds, and its [`CellIndex`] is built from those when a
//! stage needs faces and cofaces. Both are called through enums and never through `dyn`, so that they can be inlined.

use std::ops::ControlFlow;

use super::simplex::{Rank, Simplex};
use super::table::Table;

/// The cells of a filtration, as a stream holds them.
pub(super) trait StoredCells {
    /// The kind's name in text formats.
    fn name(&self) -> &'static str;

    /// Whether the cells are simplices. If not, they are cubes.
    fn is_simplicial(&self) -> bool;

    /// Whether every clique of the edges is a cell, with the value of its last edge. A cell may then have a cofacet
    /// for nearly every vertex, and there is no top dimension at which cells lie side by side.
    fn is_clique_complex(&self) -> bool;

    /// Whether a bar's chains are put off until some stage needs them.
    fn defers_chains(&self) -> bool;

    /// The greatest dimension that a cell may have, if homology is wanted up to dimension `dim`.
    fn top(&self, dim: usize) -> usize {
        dim + 1
    }

    /// The stored simplices, by dimension.
    fn tables(&self) -> &[Table];

    /// The stored cells of each dimension, in filtration order.
    fn cells(&self) -> Vec<Box<dyn Iterator<Item = Simplex> + '_>> {
        self.tables().iter().map(|table| Box::new(table.simplices()) as _).collect()
    }

    /// How many those are.
    fn cell_counts(&self) -> Vec<usize> {
        self.tables().iter().map(Table::len).collect()
    }

    /// Calls `hash` with each array that identifies the cells.
    fn identify(&self, mut hash: impl FnMut(&[u32])) {
        self.tables().iter().for_each(|table| hash(&table.words));
    }
}

/// The faces and cofaces of the cells up to some rank. [`Complex`](super::Complex) documents each method.
pub(super) trait CellIndex {
    fn find(&self, vertices: &[u32]) -> Option<Simplex>;

    fn contains(&self, cell: Simplex) -> bool;

    fn edge_rank(&self, a: u32, b: u32) -> Rank;

    fn facets(&self, cell: Simplex) -> impl Iterator<Item = (Simplex, bool)>;

    fn cofacets(&self, cell: Simplex, last: Rank, visit: impl FnMut(Simplex, bool));

    fn select(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex>;

    fn each<B>(&self, dim: usize, last: Rank, visit: impl FnMut(Simplex) -> ControlFlow<B>) -> Option<B>;

    fn edges_up_to(&self, last: Rank) -> usize;
}
