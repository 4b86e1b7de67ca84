//! For each row of a matrix or a set of sequences, the vertices that are nearest to it. Where only some rows are vertices,
//! this is all that a filtration keeps of the distances to the others.

use super::slab::Slab;

#[derive(Clone)]
pub(crate) struct NearestVertices {
    /// [`Self::COUNT`] entries for each row, the nearest first.
    pub entries: Slab<u32>,
}

impl NearestVertices {
    pub(crate) const COUNT: usize = 5;

    /// The entries that remain where fewer vertices are at a finite distance.
    pub(crate) const VACANT: u32 = u32::MAX;

    pub(crate) fn of(&self, row: u32) -> impl Iterator<Item = u32> + '_ {
        let own = &self.entries[row as usize * Self::COUNT..][..Self::COUNT];
        own.iter().copied().filter(|&vertex| vertex != Self::VACANT)
    }
}
