//! A column of the coboundary matrix, as far as it is reduced.

use crate::complex::{Chain, Simplex};
use crate::exact::Rational;

pub(super) struct Column {
    pub simplex: Simplex,
    /// 1 on `simplex`, and otherwise on later simplices.
    pub cochain: Chain,
    /// The first simplex on which the cochain's coboundary is not zero.
    pub pivot: Option<Simplex>,
    /// The coboundary's coefficient there.
    pub leading: Rational,
}

impl Column {
    pub(super) fn new(simplex: Simplex, cochain: Chain, first_entry: Option<(Simplex, Rational)>) -> Self {
        let (pivot, leading) = first_entry.unzip();
        Self { simplex, cochain, pivot, leading: leading.unwrap_or_default() }
    }
}
