//! The cell in which points wrap, and its tiling.

use super::reader::Reader;
use crate::builders::Cloud;
use crate::complex::lattice::{Vector, combine, vector_of};
use crate::complex::{Lattice, Metric, Points};
use crate::error::{Error, Result};
use crate::words::{counted, name_of};

#[derive(Clone, Copy)]
pub(super) struct UnitCell {
    /// A side that the cell lacks is zero.
    pub sides: [Vector; 3],
    /// Whether the sample goes on periodically along each.
    pub wraps: [bool; 3],
}

impl UnitCell {
    pub(super) fn of(sides: [Vector; 3]) -> Self {
        Self { sides, wraps: sides.map(|side| side != [0.0; 3]) }
    }

    fn of_rows(numbers: &[f64], columns: usize) -> Self {
        Self::of([0, 1, 2].map(|at| numbers.chunks(columns).nth(at).map_or([0.0; 3], vector_of)))
    }

    /// From a, b, c and α, β, γ in degrees, with a along x and b in the plane of x and y.
    pub(super) fn of_lengths_and_angles([a, b, c, alpha, beta, gamma]: [f64; 6]) -> Result<Self> {
        let cos = |angle: f64| if angle == 90.0 { 0.0 } else { angle.to_radians().cos() };
        let sin_gamma = gamma.to_radians().sin();
        let (x, y) = (cos(beta), (cos(alpha) - cos(beta) * cos(gamma)) / sin_gamma);
        let z = (1.0 - x * x - y * y).sqrt();
        if [a, b, c, sin_gamma, z].iter().all(|&size| size > 0.0) {
            return Ok(Self::of([[a, 0.0, 0.0], [b * cos(gamma), b * sin_gamma, 0.0], [c * x, c * y, c * z]]));
        }
        Err(Error::data(format!("no cell has the sides {a}, {b}, {c} and the angles {alpha}, {beta}, {gamma}"))
            .remedy("correct them; angles are in degrees"))
    }

    /// The file's cell, wrapping along all its sides if the file names none.
    fn or_all_sides(self) -> Self {
        if self.wraps.contains(&true) { self } else { Self::of(self.sides) }
    }

    fn wrapping_sides(&self) -> Vec<Vector> {
        self.sides
            .iter()
            .zip(self.wraps)
            .filter(|&(side, wraps)| wraps && *side != [0.0; 3])
            .map(|pair| *pair.0)
            .collect()
    }
}

impl Reader<'_> {
    /// The cloud, measured, tiled and wrapped as the options say. `own` is the file's cell.
    pub(super) fn arrange(&self, mut cloud: Cloud, own: Option<UnitCell>) -> Result<Cloud> {
        let (options, columns) = (self.options, cloud.points.columns);
        cloud.points.metric = options.metric.unwrap_or_default();
        let period = self.period(columns)?;
        if options.repeat.is_empty() && !period.is_empty() {
            cloud.points.period = period;
            return Ok(cloud);
        }
        let Some(mut cell) = self.cell(columns, &period, own)? else { return Ok(cloud) };
        if !options.repeat.is_empty() {
            cloud = self.tile(cloud, &mut cell)?;
        }
        if options.periodic || !options.cell.is_empty() || !period.is_empty() {
            wrap(&mut cloud.points, &cell.wrapping_sides())?;
        }
        Ok(cloud)
    }

    /// `--period` for each column, or nothing if no column wraps.
    fn period(&self, columns: usize) -> Result<Vec<f64>> {
        match self.options.period[..] {
            ref periods if periods.iter().all(|period| period.is_infinite()) => Ok(Vec::new()),
            [period] => Ok(vec![period; columns]),
            ref periods if periods.len() == columns => Ok(periods.to_vec()),
            ref periods => {
                let cause = format!(
                    "--period has {} lengths, but the points have {}",
                    periods.len(),
                    counted(columns, "coordinate")
                );
                Err(Error::data(cause).remedy("give one length for all, or one for each"))
            }
        }
    }

    /// The cell that the options ask for, if any.
    fn cell(&self, columns: usize, period: &[f64], own: Option<UnitCell>) -> Result<Option<UnitCell>> {
        let (options, coordinates) = (self.options, counted(columns, "coordinate"));
        let own = own.filter(|cell| cell.sides != [[0.0; 3]; 3]);
        if !options.cell.is_empty() {
            if options.cell.len() != columns * columns {
                return Err(Error::data(format!(
                    "--box has {} numbers, but the points have {coordinates}",
                    options.cell.len()
                ))
                .remedy("give 9 in space, or 4 in the plane"));
            }
            return Ok(Some(UnitCell::of_rows(&options.cell, columns)));
        }
        if !period.is_empty() {
            if columns > 3 {
                return Err(Error::data(format!("--repeat tiles up to 3 coordinates, and the points have {columns}"))
                    .remedy("choose some with --columns"));
            }
            let length = |at: usize| period.get(at).copied().filter(|length| length.is_finite()).unwrap_or(0.0);
            return Ok(Some(UnitCell::of(
                [0, 1, 2].map(|at| [0, 1, 2].map(|axis| if axis == at { length(at) } else { 0.0 })),
            )));
        }
        if !options.periodic && own.is_some_and(|cell| cell.wraps.contains(&true)) {
            self.observer.note("the file has a periodic cell, in which nothing wraps without --periodic");
        } else if options.periodic && own.is_some_and(|cell| cell.wraps.contains(&false)) {
            let cell = own.map_or(0, |cell| cell.wrapping_sides().len());
            match cell {
                0 => self
                    .observer
                    .warn("the file says that its cell is not periodic; --periodic wraps in it all the same"),
                _ => self
                    .observer
                    .note(&format!("as the file says, the cell wraps along only {}", counted(cell, "side"))),
            }
        }
        match own {
            _ if !options.periodic && options.repeat.is_empty() => Ok(None),
            Some(cell) => Ok(Some(cell.or_all_sides())),
            None => Err(Error::data(format!(
                "{} needs a cell, and the file has none",
                if options.periodic { "--periodic" } else { "--repeat" }
            ))
            .remedy("give one with --box or --period instead")),
        }
    }

    /// Copies of all points in turn, with the last side counting fastest. The cell grows to hold them.
    fn tile(&self, Cloud { points, labels, radii }: Cloud, cell: &mut UnitCell) -> Result<Cloud> {
        let times: [usize; 3] = match self.options.repeat[..] {
            [all] => cell.wraps.map(|wraps| if wraps { all.get() } else { 1 }),
            ref each if each.len() == points.columns => [0, 1, 2].map(|at| each.get(at).map_or(1, |times| times.get())),
            ref each => {
                return Err(Error::data(format!(
                    "--repeat has {} counts for a cell of {} sides",
                    each.len(),
                    points.columns
                ))
                .remedy("give one for all, or one for each"));
            }
        };
        if let Some(at) = (0..3).find(|&at| times[at] > 1 && cell.sides[at] == [0.0; 3]) {
            return Err(Error::data(format!("the cell has no side {} to repeat along", at + 1)).remedy("give 1 for it"));
        }
        let copies = times.into_iter().fold(1, usize::saturating_mul);
        self.admit_points(copies.saturating_mul(points.len()))?;
        let mut coordinates = Vec::with_capacity(copies * points.coordinates.len());
        for copy in 0..copies {
            let counts = [copy / (times[1] * times[2]), copy / times[2] % times[1], copy % times[2]];
            let shift = combine(&cell.sides, counts.map(|count| count as f64));
            coordinates
                .extend(points.coordinates.iter().zip(shift[..points.columns].iter().cycle()).map(|(x, by)| x + by));
        }
        cell.sides = [0, 1, 2].map(|at| cell.sides[at].map(|x| x * times[at] as f64));
        let labels = labels.map(|labels| labels.iter().cycle().take(copies * labels.len()).cloned().collect());
        let (coordinates, elements) = (coordinates.into(), points.elements.repeat(copies));
        Ok(Cloud { points: Points { coordinates, elements, ..points }, labels, radii: radii.repeat(copies) })
    }
}

/// Makes points wrap in the cell with these sides, one after another, if there are any.
pub(crate) fn wrap_in_box(points: &mut Points, sides: &[f64]) -> Result<()> {
    let columns = points.columns;
    if sides.is_empty() {
        return Ok(());
    } else if columns > 3 || sides.len() != columns * columns || sides.iter().any(|x| !x.is_finite()) {
        return Err(Error::usage("a cell is 9 finite numbers in space, or 4 in the plane"));
    }
    wrap(points, &UnitCell::of_rows(sides, columns).wrapping_sides())
}

/// Sides along the axes become periods, which are quicker and suit every metric.
fn wrap(points: &mut Points, sides: &[Vector]) -> Result<()> {
    let mut period = vec![f64::INFINITY; points.columns];
    let is_upright = sides.iter().all(|side| {
        let axes: Vec<usize> = (0..3).filter(|&axis| side[axis] != 0.0).collect();
        matches!(axes[..], [axis] if side[axis].is_finite() && std::mem::replace(&mut period[axis], side[axis].abs()).is_infinite())
    });
    if is_upright {
        points.period = if sides.is_empty() { Vec::new() } else { period };
    } else if points.metric != Metric::Euclidean {
        return Err(Error::usage(format!("--metric {} has no meaning in a tilted cell", name_of(&points.metric))));
    } else {
        let flat =
            || Error::data("the cell is flat: its sides are not independent").remedy("give a sound one with --box");
        points.lattice = Some(Lattice::new(sides).ok_or_else(flat)?);
    }
    Ok(())
}
