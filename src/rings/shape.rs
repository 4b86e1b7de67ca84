//! Where a ring is, and how round and how flat.

use nalgebra::DMatrix;

use super::bonds::periodic_box;
use super::list::Rings;
use crate::geometry::SpatialCycle;

/// With s₁ ≥ s₂ ≥ s₃ the singular values of a ring's centred points.
pub(crate) struct Shape {
    /// The mean of the points.
    pub centre: Vec<f64>,
    /// s₂ / s₁, unless the points coincide.
    pub roundness: Option<f64>,
    /// s₃ / √(s₁ s₂), unless they lie on a line.
    pub roughness: Option<f64>,
}

impl Rings {
    /// A ring as pictures describe any cycle.
    pub(crate) fn in_space(&self, ring: usize) -> SpatialCycle {
        SpatialCycle::of_walk(
            self.vertices(ring).collect(),
            self.length(ring),
            self.base.filtration().labels.as_deref(),
        )
    }

    /// A row of coordinates for each atom of a ring, in one piece, if the points have any.
    pub(crate) fn positions(&self, ring: usize) -> Option<DMatrix<f64>> {
        let filtration = self.base.filtration();
        let (points, periodic_box, corners) =
            (filtration.points.as_ref()?, periodic_box(filtration), self.corners(ring));
        Some(DMatrix::from_fn(corners.len(), points.columns, |at, column| {
            let shift = periodic_box.map_or(0.0, |periodic_box| periodic_box.shift(corners[at].image, column));
            points.row(corners[at].vertex)[column] + shift
        }))
    }

    pub(crate) fn shape(&self, ring: usize) -> Option<Shape> {
        let (mut positions, mut centre) = (self.positions(ring)?, Vec::new());
        for mut column in positions.column_iter_mut() {
            let mean = column.mean();
            column.add_scalar_mut(-mean);
            centre.push(mean);
        }
        // Only coordinates whose sums overflow keep the iteration from converging.
        let svd = positions.try_svd_unordered(false, false, f64::EPSILON, 1000);
        let mut values: Vec<f64> = svd.map_or(Vec::new(), |svd| svd.singular_values.iter().copied().collect());
        values.sort_unstable_by(|a, b| b.total_cmp(a));
        let [first, second, third] = [0, 1, 2].map(|at| values.get(at).copied().unwrap_or(0.0));
        let quotient = |over: f64, under: f64| if under > 0.0 { Some(over / under) } else { None };
        Some(Shape { centre, roundness: quotient(second, first), roughness: quotient(third, (first * second).sqrt()) })
    }
}
