//! How often a closed walk goes round a periodic box.

use super::periodic::{HOME, PeriodicBox, moved};
use crate::complex::lattice::vector_of;
use crate::complex::{Image, Points, UnitCell};

fn steps(walk: &[u32]) -> impl Iterator<Item = (u32, u32)> + '_ {
    walk.iter().copied().zip(walk.iter().copied().cycle().skip(1))
}

/// The turns along each side of the points' cell, or under periods along each coordinate. `boxes` are all those of the
/// points.
pub(super) fn among_points(points: &Points, boxes: &[PeriodicBox], walk: &[u32]) -> Vec<i64> {
    let mut translation = vec![0.0; points.columns];
    for periodic_box in boxes {
        let image = steps(walk).fold(HOME, |image, (from, to)| moved(image, 1, periodic_box.crossed(from, to)));
        for (column, distance) in translation.iter_mut().enumerate() {
            *distance += periodic_box.shift(image, column);
        }
    }
    let cell = match (points.cell, &points.lattice) {
        (Some(cell), _) => cell,
        (None, Some(lattice)) => UnitCell::of_rows(lattice.basis().as_flattened(), 3),
        (None, None) => {
            let turns = |(distance, period): (&f64, &f64)| (distance / period).round() as i64;
            return translation.iter().zip(&points.period).map(turns).collect();
        }
    };
    cell.counts(vector_of(&translation)).into_iter().take(points.columns).collect()
}

/// The turns along each axis of an image. A step that changes an index by more than 1 crosses a wall.
pub(super) fn in_image(image: &Image, walk: &[u32]) -> Vec<i64> {
    let turns = |axis: usize| {
        let changes =
            steps(walk).map(|(from, to)| i64::from(image.index(from, axis)) - i64::from(image.index(to, axis)));
        changes.filter(|change| change.abs() > 1).map(i64::signum).sum()
    };
    (0..image.axes.len()).map(turns).collect()
}
