//! What a pairing asks of a complex whose cells have few cofacets.

use std::ops::Not;

use crate::complex::{Rank, Simplex};
use crate::exact::Rational;

/// The state of a column that needs no reduction. That of any other is where its reduced form is kept.
pub(super) const PLAIN: u32 = u32::MAX - 1;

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

pub(in crate::persistence) trait Cells: Copy + Send + Sync {
    /// Within a dimension, its order is the filtration's, and that of its complements the reverse.
    type Cell: Copy + Ord + Not<Output = Self::Cell> + Send + Sync;
    type Partners: Partners<Self::Cell>;
    type States: States<Self::Cell>;
    /// A set of cells.
    type Marks: Send + Sync;
    /// What pairing the top cells leaves for later.
    type Regions: Send + Sync;

    /// The greatest dimension of a cell.
    fn top(self) -> usize;

    fn rank(self, dim: usize, cell: Self::Cell) -> Rank;

    fn simplex(self, dim: usize, cell: Self::Cell) -> Simplex;

    /// The cell, if it is there at the rank that it claims.
    fn find(self, simplex: Simplex) -> Option<Self::Cell>;

    /// Each with whether the lower of the two is negative in the boundary of the other.
    fn facets(self, dim: usize, cell: Self::Cell) -> impl Iterator<Item = (Self::Cell, bool)>;

    fn cofacets(self, dim: usize, cell: Self::Cell) -> impl Iterator<Item = (Self::Cell, bool)>;

    /// The partners that the cells of a dimension have from the start: cofacets if `above`, and else facets. Such
    /// pairs have no length.
    fn partners(self, dim: usize, above: bool) -> Self::Partners;

    /// How many cells of a dimension have no such partner, and each of those by its place among them.
    fn open_count(self, dim: usize) -> usize;

    fn open(self, dim: usize, at: usize) -> Self::Cell;

    fn states(self, dim: usize) -> Self::States;

    /// The cells that have a partner.
    fn marks(partners: &Self::Partners) -> Self::Marks;

    fn is_marked(marks: &Self::Marks, cell: Self::Cell) -> bool;

    /// Calls `pair(birth, death)` for the other pairs of a vertex and an edge.
    fn join_components(self, pair: impl FnMut(Self::Cell, Self::Cell));

    /// The other pairs of a facet and a top cell, if those lie side by side.
    fn join_regions(self) -> Option<(Found<Self::Cell>, Self::Regions)>;

    /// The volume of such a pair, with 1 on its death.
    fn volume(self, regions: &Self::Regions, birth: Self::Cell, death: Self::Cell) -> Vec<(Self::Cell, Rational)>;
}
