//! The lengths that a stream stores for its edges, by their ends.

use super::complex::Complex;
use super::edges::Edges;

pub(super) struct StoredLengths<'a> {
    /// One for each stored edge, in order.
    lengths: &'a [f64],
    /// In place of each edge's rank, this has its place in that order.
    places: Edges,
    /// No edge is shorter.
    pub least: f64,
}

impl<'a> StoredLengths<'a> {
    pub(super) fn new(complex: &Complex, lengths: &'a [f64]) -> Self {
        let rows: Vec<[u32; 3]> = (0..).zip(complex.edges()).map(|(place, &[_, a, b])| [place, a, b]).collect();
        let places = Edges::new(complex.count, &rows).expect("the complex has no edge twice");
        Self { lengths, places, least: lengths.iter().copied().reduce(f64::min).unwrap_or(0.0) }
    }

    /// The length of an edge of the complex.
    #[inline]
    pub(super) fn between(&self, a: u32, b: u32) -> f64 {
        self.lengths[self.places.rank(a, b) as usize]
    }
}
