//! One cube of an image in 64 bits, which is how the work on whole images holds them.

use std::ops::Not;

use crate::complex::simplex::Rank;

/// From the top: 30 bits of rank, 28 of the least corner, and 6 that are set for the steps that it lacks. The steps
/// go along each axis in turn, first to the next vertex and then round the back, and the least has the highest bit. So
/// within a dimension, integer order is filtration order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cube(u64);

/// The bit of a step.
pub(super) const fn bit(axis: usize, wraps: bool) -> u8 {
    32 >> (2 * axis + wraps as usize)
}

impl Cube {
    #[inline]
    pub(super) fn new(rank: Rank, corner: u32, steps: u8) -> Self {
        Self(u64::from(rank) << 34 | u64::from(corner) << 6 | u64::from(!steps & 63))
    }

    #[inline]
    pub(crate) fn rank(self) -> Rank {
        (self.0 >> 34) as Rank
    }

    #[inline]
    pub(crate) fn has_axis(self, axis: usize) -> bool {
        self.steps() & (bit(axis, false) | bit(axis, true)) != 0
    }

    #[inline]
    pub(super) fn corner(self) -> u32 {
        (self.0 >> 6) as u32 & ((1 << 28) - 1)
    }

    #[inline]
    pub(super) fn steps(self) -> u8 {
        !self.0 as u8 & 63
    }
}

/// The reverse order.
impl Not for Cube {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}
