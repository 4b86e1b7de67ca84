//! Filtrations of plain slices, with no reader between the numbers and the builder.

use super::building::check_radii;
use crate::builders::{Alpha, Limits, Rips, Triangle, Values, cutoff};
use crate::complex::{Filtration, Metric, Points};
use crate::error::{Error, Result};
use crate::input::wrap_in_box;
use crate::observer::Ambient;

/// The data of a Rips filtration. Its points are numbered from 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Data<'a> {
    /// A point cloud.
    Points {
        /// The coordinates of one point after another.
        coordinates: &'a [f64],
        /// How many each point has.
        columns: usize,
        /// The distance between two points.
        metric: Metric,
    },
    /// A distance matrix below its diagonal, by rows: d(1,0), d(2,0), d(2,1), … An infinite entry
    /// is no edge.
    LowerTriangle(&'a [f64]),
}

/// The options of [`rips`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RipsOptions {
    /// The top dimension of homology; 1 by default.
    pub dim: usize,
    /// The longest edge to keep.
    pub threshold: Option<f64>,
}

impl Default for RipsOptions {
    fn default() -> Self {
        Self { dim: 1, threshold: None }
    }
}

/// Builds a Vietoris–Rips filtration, as `rips-build` does, within that command's default limits.
pub fn rips(data: Data, options: &RipsOptions) -> Result<Filtration> {
    let is_distance = |value: &f64| *value >= 0.0;
    if !options.threshold.iter().all(is_distance) {
        return Err(Error::usage("the threshold must be 0 or more"));
    }
    let rips = Rips {
        dim: options.dim,
        threshold: options.threshold.filter(|cut| cut.is_finite()),
        limits: Limits::default(),
    };
    match data {
        Data::Points { coordinates, columns, metric } => {
            rips.of_points(points_of(coordinates, columns, metric)?, &Ambient)
        }
        Data::LowerTriangle(entries) => {
            if let Some(at) = entries.iter().position(|entry| !is_distance(entry)) {
                return Err(Error::data(format!("entry {at} is {}, which is no distance", entries[at])));
            }
            let misfit = || Error::data(format!("no triangle has {} entries", entries.len()));
            rips.of_distances(&Triangle::lower(entries).ok_or_else(misfit)?, None, &Ambient)
        }
    }
}

/// The options of [`alpha`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AlphaOptions {
    /// The top dimension of homology; by default one less than the number of coordinates.
    pub dim: Option<usize>,
    /// The greatest value to keep.
    pub threshold: Option<f64>,
    /// The unit of the values; squared radii by default.
    pub values: Values,
    /// A radius for each point, or none at all. A ball's weight is its radius squared.
    pub radii: Vec<f64>,
    /// The sides of a periodic cell, one after another, as `--box` has them: 9 numbers in space, or 4
    /// in the plane. A side of zeros does not wrap. By default there is no cell.
    pub cell: Vec<f64>,
}

/// Builds an alpha filtration, as `alpha-build` does, within that command's default limits. Each
/// point has `columns` of the `coordinates`, and the points are numbered from 0.
///
/// ```
/// let triangle = [0.0, 0.0, 8.0, 0.0, 4.0, 8.0];
/// let filtration = mincycle::alpha(&triangle, 2, &Default::default())?;
/// let barcode = mincycle::persist(filtration, &Default::default())?;
///
/// let hole = barcode.intervals().find(|bar| bar.dim == 1).unwrap();
/// assert_eq!((hole.birth, hole.death), (20.0, 25.0));
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn alpha(coordinates: &[f64], columns: usize, options: &AlphaOptions) -> Result<Filtration> {
    let AlphaOptions { dim, threshold, values, ref radii, ref cell } = *options;
    let threshold = cutoff(threshold)?;
    let mut points = points_of(coordinates, columns, Metric::Euclidean)?;
    check_radii(radii, &points)?;
    wrap_in_box(&mut points, cell)?;
    Alpha { dim, threshold, values, limits: Limits::default() }.of_balls(points, radii, &Ambient)
}

fn points_of(coordinates: &[f64], columns: usize, metric: Metric) -> Result<Points> {
    if columns == 0 || !coordinates.len().is_multiple_of(columns) {
        return Err(Error::data(format!("{} coordinates do not make rows of {columns}", coordinates.len())));
    }
    Ok(Points::new(coordinates.to_vec(), columns, metric))
}
