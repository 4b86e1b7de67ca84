//! What a pairing asks of a complex whose cells have few cofacets. `listed.rs` and `cubical.rs` answer.
//!
//! Some pairs may be known from the start, as a discrete Morse gradient. A cell that is in none of those is *critical*.

use std::ops::Not;

use crate::complex::{Rank, Simplex};
use crate::exact::Rational;

/// The state of a column that needs no reduction. That of any other is where its reduced form is kept.
pub(super) const ALREADY_REDUCED: u32 = u32::MAX - 1;

/// For some cells of one dimension, a cell of the one above or below.
pub(in crate::persistence) trait Partners<K>: Clone + Send + Sync {
    fn get(&self, cell: K) -> Option<K>;

    fn set(&mut self, cell: K, partner: K);

    /// Those that were set.
    fn entries(&self) -> impl Iterator<Item = (K, K)>;
}

/// The state of each column that a reduction has seen.
pub(in crate::persistence) trait States<K>: Send + Sync {
    fn get(&self, column: K) -> Option<u32>;

    fn set(&mut self, column: K, state: u32);
}

/// Pairs, as births and deaths.
pub(super) type Found<K> = Vec<(K, K)>;

pub(in crate::persistence) trait SparseComplex: Copy + Send + Sync {
    /// Within a dimension, its order is the filtration's, and that of its complements the reverse.
    type CellId: Copy + Ord + Not<Output = Self::CellId> + Send + Sync;
    type Partners: Partners<Self::CellId>;
    type States: States<Self::CellId>;
    /// A set of cells.
    type Marks: Send + Sync;
    /// What pairing the top cells leaves for later.
    type Regions: Send + Sync;

    /// The greatest dimension of a cell.
    fn top(self) -> usize;

    fn rank(self, dim: usize, cell: Self::CellId) -> Rank;

    fn simplex(self, dim: usize, cell: Self::CellId) -> Simplex;

    /// The cell, if it is there at the rank that it claims.
    fn find(self, simplex: Simplex) -> Option<Self::CellId>;

    /// Each with whether the lower of the two is negative in the boundary of the other.
    fn facets(self, dim: usize, cell: Self::CellId) -> impl Iterator<Item = (Self::CellId, bool)>;

    fn cofacets(self, dim: usize, cell: Self::CellId) -> impl Iterator<Item = (Self::CellId, bool)>;

    /// The partners that the cells of a dimension have from the start: cofacets if `above`, and else facets. Such
    /// pairs have no length.
    fn partners(self, dim: usize, above: bool) -> Self::Partners;

    /// How many cells of a dimension have no such partner, and each of those by its place among them.
    fn critical_count(self, dim: usize) -> usize;

    fn critical(self, dim: usize, at: usize) -> Self::CellId;

    fn states(self, dim: usize) -> Self::States;

    /// The cells that have a partner.
    fn marks(partners: &Self::Partners) -> Self::Marks;

    fn is_marked(marks: &Self::Marks, cell: Self::CellId) -> bool;

    /// Calls `pair(birth, death)` for the other pairs of a vertex and an edge.
    fn join_components(self, pair: impl FnMut(Self::CellId, Self::CellId));

    /// The other pairs of a facet and a top cell, if those lie side by side.
    fn join_regions(self) -> Option<(Found<Self::CellId>, Self::Regions)>;

    /// The volume of such a pair, with 1 on its death.
    fn volume(self, regions: &Self::Regions, birth: Self::CellId, death: Self::CellId)
    -> Vec<(Self::CellId, Rational)>;
}
