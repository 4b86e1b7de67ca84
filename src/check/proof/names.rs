//! The names of the cycles on which proofs' cocycles are evaluated.

use crate::check::number::Vector;

/// One of the two cycles that a stream may have for a bar.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum CycleKind {
    Initial,
    Result,
}

/// A bar, and which of its cycles is meant.
pub(super) type CycleName = (usize, CycleKind);

/// The values of a cocycle on those cycles.
pub(super) type Values = Vector<CycleName>;
