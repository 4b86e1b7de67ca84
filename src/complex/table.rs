//! The stored simplices of one dimension.

use super::simplex::{Rank, Simplex};
use super::slab::Slab;

/// The simplices of one dimension in filtration order, as rows `rank, v0, …, v_dim`.
#[derive(Clone)]
pub(crate) struct Table {
    pub dim: usize,
    pub words: Slab<u32>,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.words.len() / (self.dim + 2)
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, u32> {
        self.words.chunks_exact(self.dim + 2)
    }

    /// The words of the rows whose rank is at most `last`.
    pub(crate) fn words_up_to(&self, last: Rank) -> &[u32] {
        let (words, width) = (&*self.words, self.dim + 2);
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if words[middle * width] <= last { low = middle + 1 } else { high = middle }
        }
        &words[..low * width]
    }

    pub(crate) fn simplices(&self) -> impl ExactSizeIterator<Item = Simplex> + '_ {
        self.rows().map(|row| Simplex::new(row[0], &row[1..]))
    }
}
