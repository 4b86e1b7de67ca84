//! A bar, as the checker knows it.

use crate::check::complex::RankedCell;

/// A bar, by its simplices.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::check) struct Pair {
    pub birth: RankedCell,
    pub death: Option<RankedCell>,
}

impl Pair {
    pub(in crate::check) fn dim(&self) -> usize {
        self.birth.dim.into()
    }

    pub(in crate::check) fn death_rank(&self) -> Option<u32> {
        self.death.as_ref().map(|death| death.rank)
    }

    /// The dimension and the ranks of birth and death, with the greatest number for never.
    pub(in crate::check) fn interval(&self) -> (usize, u32, u32) {
        (self.dim(), self.birth.rank, self.death_rank().unwrap_or(u32::MAX))
    }

    pub(super) fn has_length(&self) -> bool {
        self.death_rank() != Some(self.birth.rank)
    }

    pub(super) fn order(&self) -> ((usize, u32, u32), &RankedCell) {
        (self.interval(), &self.birth)
    }
}
