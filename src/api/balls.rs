//! Alpha filtrations, of a user's file or of coordinates in memory.

use crate::builders::{Alpha, Limits, Values};
use crate::complex::{Filtration, Metric, Points};
use crate::error::{Error, Result};
use crate::input::{BallOptions, Content, DataOptions, Dataset, Given, is_radius, read_data, wrap_in_box};
use crate::observer::{Ambient, Observer};
use crate::words::{counted, name_of};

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
    if threshold.is_some_and(f64::is_nan) {
        return Err(Error::usage("the threshold must be a number"));
    }
    let mut points = points_of(coordinates, columns, Metric::Euclidean)?;
    check_radii(radii, &points)?;
    wrap_in_box(&mut points, cell)?;
    let threshold = threshold.filter(|&cut| cut < f64::INFINITY);
    Alpha { dim, threshold, values, limits: Limits::default() }.of_balls(points, radii, &Ambient)
}

fn check_radii(radii: &[f64], points: &Points) -> Result<()> {
    if !radii.is_empty() && radii.len() != points.len() {
        return Err(Error::data(format!("{} cannot have {} radii", counted(points.len(), "point"), radii.len())));
    } else if let Some(at) = radii.iter().position(|&radius| !is_radius(radius)) {
        return Err(Error::data(format!(
            "point {at} has the radius {}, which must be finite and 0 or more",
            radii[at]
        )));
    }
    Ok(())
}

pub(super) fn points_of(coordinates: &[f64], columns: usize, metric: Metric) -> Result<Points> {
    if columns == 0 || !coordinates.len().is_multiple_of(columns) {
        return Err(Error::data(format!("{} coordinates do not make rows of {columns}", coordinates.len())));
    }
    Ok(Points::new(coordinates.to_vec(), columns, metric))
}

/// The options with which the readers give an alpha complex its balls.
pub(crate) fn for_balls_only(options: &DataOptions, balls: &BallOptions) -> Result<DataOptions> {
    if let Some(option) = options.for_distances() {
        return Err(Error::usage(format!("{option} has no meaning for an alpha complex, which is Euclidean"))
            .remedy("leave it out, or use rips-build"));
    }
    Ok(DataOptions { balls: Some(balls.clone()), ..options.clone() })
}

/// The alpha filtration of points or atoms. `options` must have `balls`, and `given` are radii in place of the data's.
pub(crate) fn alpha_of(
    data: Given,
    options: &DataOptions,
    values: Values,
    given: Vec<f64>,
    observer: &dyn Observer,
) -> Result<Filtration> {
    let Dataset { format, content, labels, radii } = read_data(data, options, None, observer)?;
    let Content::Points(points) = content else { unreachable!("with `balls`, the readers refuse all but points") };
    let radii = if given.is_empty() { radii } else { options.tiled(given, points.len()) };
    check_radii(&radii, &points)?;
    let alpha = Alpha { dim: options.dim, threshold: options.cut(), values, limits: options.limits };
    let built = alpha.of_balls(points, &radii, observer)?;
    let stage = options.stage("alpha-build", format, built.dim, built.threshold).with("values", name_of(&values));
    super::files::finish(built, labels, stage)
}
