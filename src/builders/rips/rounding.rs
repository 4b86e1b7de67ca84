//! Distances that differ only by the rounding of their points' coordinates, and are made one value.
//!
//! Otherwise the equal edges of a lattice would enter in an order that depends on the unit, and leave bars of length 1e-17.

use super::edges::Edge;
use crate::complex::{Metric, Points};

/// The error of a computed coordinate or distance, as a share of its size, with room to spare.
const ERROR: f64 = 4.0 * f64::EPSILON;
/// However far from the origin the points are, distances that differ by this share stay apart.
const APART: f64 = 1e-7;
/// A run of values, each near the one before, is cut after this many tolerances.
const LONGEST_RUN: f64 = 8.0;

#[derive(Clone, Copy)]
pub(crate) struct Rounding {
    /// How far the errors of the coordinates may move a distance.
    noise: f64,
}

impl Rounding {
    pub(crate) fn of(points: &Points) -> Self {
        let size = match points.metric {
            Metric::Cosine | Metric::Hamming => 1.0,
            _ => points.coordinates.iter().fold(0.0, |size, x| x.abs().max(size)),
        };
        Self { noise: ERROR * size * (points.columns as f64).sqrt() }
    }

    /// How much greater a distance may be, and still be this one.
    #[inline]
    pub(super) fn tolerance(self, distance: f64) -> f64 {
        (self.noise + ERROR * distance).min(APART * distance)
    }

    /// Whether two distances may have been made one.
    pub(crate) fn agree(self, a: f64, b: f64) -> bool {
        (a - b).abs() <= LONGEST_RUN * self.tolerance(a)
    }

    /// Gives each run of near values among sorted edges its least, and sorts it again.
    pub(super) fn tie(self, edges: &mut [Edge]) {
        // Most clouds have no near values, and a scan with no branches shows that sooner.
        let (Some(&first), Some(last)) = (edges.first(), edges.last()) else { return };
        // Distances are not negative, so floats lie closest at the first, and a tolerance spans the most of them there.
        let widest = first.with_value(first.value() + self.tolerance(last.value())).key() - first.key() + 1;
        let gaps = edges.windows(2).map(|pair| pair[1].key() - pair[0].key());
        if !gaps.fold(false, |any, gap| any | (gap.wrapping_sub(1) < widest)) {
            return;
        }
        let mut start = 0;
        while start + 1 < edges.len() {
            let least = edges[start].value();
            let (tolerance, mut last, mut end) = (self.tolerance(least), least, start + 1);
            while let Some(next) = edges.get(end).map(|edge| edge.value())
                && next - last <= tolerance
                && next - least <= LONGEST_RUN * tolerance
            {
                (last, end) = (next, end + 1);
            }
            if last != least {
                let run = &mut edges[start..end];
                run.iter_mut().for_each(|edge| *edge = edge.with_value(least));
                run.sort_unstable();
            }
            start = end;
        }
    }
}
