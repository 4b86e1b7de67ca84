//! Points in a periodic cell: making them wrap, tiling the cell, and choosing how many copies are enough.

use super::data::Cloud;
use super::limits::Limits;
use crate::complex::lattice::{Vector, combine, dot};
use crate::complex::{Lattice, Metric, Points, UnitCell};
use crate::error::{Error, Result};
use crate::words::name_of;

/// Makes points wrap in a cell. Sides along the axes become periods, which are quicker and suit every metric.
pub(crate) fn wrap(points: &mut Points, cell: UnitCell) -> Result<()> {
    let sides = cell.wrapping_sides();
    if sides.is_empty() {
        return Ok(());
    }
    if let Some(periods) = periods_of(&sides, points.columns) {
        points.period = periods;
    } else if points.metric != Metric::Euclidean {
        return Err(Error::usage(format!("--metric {} has no meaning in a tilted cell", name_of(&points.metric)))
            .remedy("leave it out, or leave out the cell; --no-periodic ignores a file's own"));
    } else {
        points.lattice = Some(lattice_of(&cell)?);
    }
    points.cell = Some(cell);
    Ok(())
}

fn lattice_of(cell: &UnitCell) -> Result<Lattice> {
    Lattice::new(&cell.wrapping_sides()).ok_or_else(|| {
        Error::data("the cell is flat: its sides are not independent")
            .remedy("give a sound one with --box, or ignore a file's own with --no-periodic")
    })
}

/// The period of each column, if every side is along an axis of its own.
fn periods_of(sides: &[Vector], columns: usize) -> Option<Vec<f64>> {
    let mut periods = vec![f64::INFINITY; columns];
    for side in sides {
        let axes: Vec<usize> = (0..3).filter(|&axis| side[axis] != 0.0).collect();
        let [axis] = axes[..] else { return None };
        if !side[axis].is_finite() || periods[axis].is_finite() {
            return None;
        }
        periods[axis] = side[axis].abs();
    }
    Some(periods)
}

/// Copies of all points in turn, with the last side counting fastest. They do not wrap yet.
pub(crate) fn tile(cloud: &Cloud, cell: &UnitCell, times: [usize; 3], limits: &Limits) -> Result<Cloud> {
    let Cloud { points, labels, radii } = cloud;
    let copies = times.into_iter().fold(1, usize::saturating_mul);
    limits.admit_count(copies.saturating_mul(points.len()))?;
    let mut coordinates = Vec::with_capacity(copies * points.coordinates.len());
    for copy in 0..copies {
        let counts = [copy / (times[1] * times[2]), copy / times[2] % times[1], copy % times[2]];
        let shift = combine(&cell.sides, counts.map(|count| count as f64));
        coordinates.extend(points.coordinates.iter().zip(shift[..points.columns].iter().cycle()).map(|(x, by)| x + by));
    }
    let labels = labels.as_ref().map(|labels| labels.iter().cycle().take(copies * labels.len()).cloned().collect());
    let (elements, types) = (points.elements.repeat(copies), points.types.repeat(copies));
    let points = Points { elements, types, ..Points::new(coordinates, points.columns, points.metric) };
    Ok(Cloud { points, labels, radii: radii.repeat(copies) })
}

/// The tiling with which `--repeat auto` starts. The last cavity of a torus has no bar, but its copies have.
pub(super) fn two_copies(cell: &UnitCell) -> [usize; 3] {
    let mut times = [1; 3];
    cell.wrapping().for_each(|side| times[side] = 2);
    times
}

/// The next tiling to try when a `translation` of this one is too short. Of the sides that make up the translation,
/// the shortest grows by an eighth, and so does any side that is as long as that one, which keeps a crystal's symmetry.
pub(super) fn enlarged(cell: &UnitCell, mut times: [usize; 3], translation: Vector) -> [usize; 3] {
    let whole = cell.repeated(times);
    let counts = whole.counts(translation);
    let involved = whole.wrapping().filter(|&side| counts[side] != 0 || counts == [0; 3]);
    let shortest = involved.map(|side| whole.length(side)).fold(f64::INFINITY, f64::min);
    for side in whole.wrapping().filter(|&side| (whole.length(side) / shortest - 1.0).abs() < 1e-6) {
        times[side] += times[side].div_ceil(8);
    }
    times
}

/// A small tiling in which a Rips complex up to `threshold` is that of the infinite material. For that, no three
/// edges may add up to a translation.
pub(crate) fn copies_for_rips(cell: &UnitCell, threshold: f64, limits: &Limits) -> Result<[usize; 3]> {
    let (reach, mut times) = (3.0 * threshold, two_copies(cell));
    for side in cell.wrapping() {
        times[side] = times[side].max((reach / cell.length(side) + 1.0) as usize);
    }
    loop {
        limits.admit_count(times.into_iter().fold(1, usize::saturating_mul))?;
        let shortest = lattice_of(&cell.repeated(times))?.basis()[0];
        if dot(shortest, shortest).sqrt() > reach {
            return Ok(times);
        }
        times = enlarged(cell, times, shortest);
    }
}

/// Such as "18 copies of the cell, as by --repeat 3,3,2", for points with this many coordinates.
pub(crate) fn describe_copies(times: [usize; 3], columns: usize) -> String {
    let each: Vec<String> = times.iter().take(columns).map(usize::to_string).collect();
    format!("{} copies of the cell, as by --repeat {}", times.iter().product::<usize>(), each.join(","))
}
