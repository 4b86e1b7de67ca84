//! Distance matrices: whole, as a triangle of rows, or as a triangle's values in any lines.

use rayon::prelude::*;

use super::grid::find;
use super::shape::{Outline, unindent};
use super::{Diagonal, Format, Found, Grid, Reader, Symmetrize};
use crate::build::{Distances, Triangle};
use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::words::Float;
use crate::words::counted;

/// How far two halves may differ, as a share of the greater, and still count as equal.
pub(super) const ROUNDING: f64 = 1e-3;

/// A difference that floating-point arithmetic alone explains.
pub(super) const FLOAT_NOISE: f64 = 1e-9;

/// How far from zero a diagonal entry may be, as a share of a typical distance.
const DIAGONAL_NOISE: f64 = 1e-6;

pub(super) const CHOOSE_HALF: &str = "choose with --symmetrize lower, upper, min, max or mean";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Lower,
    Upper,
}

impl Half {
    fn format(self) -> Format {
        if self == Self::Lower { Format::LowerDistance } else { Format::UpperDistance }
    }

    fn name(self) -> &'static str {
        if self == Self::Lower { "a lower triangle of distances" } else { "an upper triangle of distances" }
    }

    fn of(self, rows: Vec<&[f64]>) -> Triangle<'_> {
        if self == Self::Lower { Triangle::Lower(rows) } else { Triangle::Upper(rows) }
    }

    /// Where a triangle's row has its diagonal entry, if it has one.
    fn diagonal(self, row: &[f64]) -> usize {
        if self == Self::Lower { row.len() - 1 } else { 0 }
    }

    fn has_zero_diagonal(self, rows: &[&[f64]]) -> bool {
        let noise = noise(rows);
        rows.iter().all(|row| row[self.diagonal(row)].abs() <= noise)
    }
}

/// How much two entries differ, as a share of the greater. NaN differs from nothing.
#[inline]
pub(super) fn gap(a: f64, b: f64) -> f64 {
    if a == b || a.is_nan() || b.is_nan() { 0.0 } else { ((a - b).abs() / a.abs().max(b.abs())).min(2.0) }
}

/// What passes for zero among these distances.
pub(super) fn noise(rows: &[&[f64]]) -> f64 {
    let spread = rows.iter().step_by(rows.len().div_ceil(8).max(1));
    let sample = spread.flat_map(|row| row.iter().step_by(row.len().div_ceil(64).max(1)));
    let mut sizes: Vec<f64> = sample.map(|x| x.abs()).filter(|x| x.is_normal()).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes.get(sizes.len() * 2 / 3).map_or(0.0, |typical| typical * DIAGONAL_NOISE)
}

/// The first entry below the diagonal that differs from its mirror image by more than `tolerance`.
pub(super) fn first_asymmetry(rows: &[&[f64]], tolerance: f64) -> Option<(usize, usize)> {
    let noise = noise(rows);
    let differ = |a: f64, b: f64| gap(a, b) > tolerance && a.abs().max(b.abs()) > noise;
    let in_row = |i: usize| (0..i).find(|&j| differ(rows[i][j], rows[j][i])).map(|j| (i, j));
    (0..rows.len()).into_par_iter().with_min_len(64).find_map_first(in_row)
}

pub(super) fn mismatch(rows: &[&[f64]], i: usize, j: usize) -> String {
    format!("d({i}, {j}) is {} and d({j}, {i}) is {}", Float(rows[i][j]), Float(rows[j][i]))
}

/// Whether a square is symmetric, with zeros on its diagonal and only there.
pub(super) fn is_plainly_distances(rows: &[&[f64]]) -> bool {
    find(rows, |i, j, value| if i == j { value != 0.0 } else { value <= 0.0 }).is_none()
        && first_asymmetry(rows, ROUNDING).is_none()
}

/// Why `value` cannot be the distance between points with these births.
pub(super) fn distance_fault(value: f64, births: Option<[(usize, f64); 2]>) -> Option<String> {
    let Some(births) = births else {
        return (value < 0.0).then(|| format!("the distance {} is negative", Float(value)));
    };
    let (point, birth) = births.into_iter().find(|&(_, birth)| value < birth)?;
    Some(format!(
        "the distance {} is below {}, the birth of point {point} under --diagonal birth",
        Float(value),
        Float(birth)
    ))
}

pub(super) fn nonzero_diagonal(point: usize, value: f64) -> (String, &'static str) {
    let remedy = "--diagonal birth makes it the point's birth, and --diagonal ignore drops it; \
                  turn correlations into distances first, and read coordinates with --format point-cloud";
    (format!("the diagonal entry d({point}, {point}) is {}, not 0", Float(value)), remedy)
}

impl Reader<'_> {
    pub(super) fn full_matrix(&self, grid: Grid) -> Result<Found> {
        let rows = grid.rows();
        let count = rows.len();
        if rows[0].len() != count {
            let cause = format!(
                "a distance matrix is square, but this has {} of {}",
                counted(count, "row"),
                counted(rows[0].len(), "value")
            );
            return Err(Error::data(cause)
                .remedy("for other shapes use --format point-cloud, lower-distance or upper-distance"));
        }
        let births = self.births(&grid, &rows, |i| (i, rows[i][i]))?;
        let rule = match (self.options.symmetrize, self.options.transpose && self.given_points.is_none()) {
            (Some(Symmetrize::Lower), true) => Some(Symmetrize::Upper),
            (Some(Symmetrize::Upper), true) => Some(Symmetrize::Lower),
            (rule, _) => rule,
        };
        let is_read = |i: usize, j: usize| match rule {
            Some(Symmetrize::Lower) => j < i,
            Some(Symmetrize::Upper) => j > i,
            _ => j != i,
        };
        check_entries(&grid, &rows, births.as_deref(), |i, j| is_read(i, j).then_some(j), |_, j| j)?;
        let merged: Vec<Vec<f64>>;
        let triangle = match rule {
            None | Some(Symmetrize::Lower) => {
                rule.map_or_else(|| self.require_symmetry(&grid, &rows), |_| Ok(()))?;
                Triangle::Lower((0..count).map(|i| &rows[i][..i]).collect())
            }
            Some(rule) => {
                let merge = |i: usize| (i + 1..count).map(|j| rule.of(rows[j][i], rows[i][j])).collect();
                merged = (0..count).into_par_iter().map(merge).collect();
                Triangle::Upper(merged.iter().map(Vec::as_slice).collect())
            }
        };
        let labels = grid.row_names().or_else(|| grid.column_names());
        Ok((Format::Distance, self.matrix("a distance matrix", &triangle, births, labels)?))
    }

    fn require_symmetry(&self, grid: &Grid, rows: &[&[f64]]) -> Result<()> {
        let Some((i, j)) = first_asymmetry(rows, FLOAT_NOISE) else { return Ok(()) };
        if let Some((i, j)) = first_asymmetry(rows, ROUNDING) {
            return Err(grid
                .error((i, j), format!("the matrix is not symmetric: {}", mismatch(rows, i, j)))
                .remedy(CHOOSE_HALF));
        }
        self.observer
            .note(&format!("the halves differ by rounding ({}); the lower half is used", mismatch(rows, i, j)));
        Ok(())
    }

    /// Reads rows that grow or shrink by one. `indent` is what [`unindent`] took from the first.
    pub(super) fn triangle(&self, grid: &Grid, rows: Vec<&[f64]>, half: Half, indent: Option<usize>) -> Result<Found> {
        let has_diagonal = self.options.diagonal.is_some() || half.has_zero_diagonal(&rows);
        let (own, shift) = (usize::from(has_diagonal), |i: usize| indent.map_or(0, |indent| indent + i));
        let diagonal = |i: usize| (shift(i) + half.diagonal(rows[i]), rows[i][half.diagonal(rows[i])]);
        let births = if has_diagonal { self.births(grid, &rows, diagonal)? } else { None };
        let other_end = |i: usize, j: usize| match half {
            _ if has_diagonal && j == half.diagonal(rows[i]) => None,
            Half::Lower => Some(j),
            Half::Upper => Some(i + j),
        };
        check_entries(grid, &rows, births.as_deref(), other_end, |i, j| shift(i) + j)?;
        let strict = |row: &&'_ [f64]| if half == Half::Lower { 0..row.len() - own } else { own..row.len() };
        let mut strict: Vec<&[f64]> = rows.iter().map(|row| &row[strict(row)]).collect();
        if !has_diagonal {
            strict.insert(if half == Half::Lower { 0 } else { rows.len() }, &[]);
        }
        let what = format!("{}{}", half.name(), if has_diagonal { ", with its diagonal" } else { "" });
        let labels = triangle_labels(grid, half, strict.len());
        Ok((half.format(), self.matrix(&what, &half.of(strict), births, labels)?))
    }

    /// Reads values in order, whatever their lines, as Ripser does.
    pub(super) fn flat_triangle(&self, grid: Grid, format: Format) -> Result<Found> {
        let half = if format == Format::LowerDistance { Half::Lower } else { Half::Upper };
        self.refuse(self.options.diagonal.map(|_| "--diagonal"), &format!("{} without a diagonal", half.name()))?;
        let mut rows = grid.rows();
        let indent = if half == Half::Upper { unindent(&mut rows) } else { None };
        check_entries(&grid, &rows, None, |_, j| Some(j), |i, j| j + indent.map_or(0, |indent| indent + i))?;
        let total = rows.iter().map(|row| row.len()).sum();
        let outline = Outline::nearest(&rows);
        let is_exact = rows.len() > 1 && outline.misfits(&rows).next().is_none();
        let is_square = is_exact && outline == Outline::Rectangle(rows.len());
        let count = Triangle::side(total).map_err(|below| {
            if let (Outline::Triangle(_), Err(error)) = (outline, outline.require(&grid, &rows)) {
                return error;
            }
            let sizes = [below, below + 1].map(|side| format!("{} for {side} points", side * (side - 1) / 2));
            let error = Error::data(format!(
                "no triangle has {}: there would be {}, or {}",
                counted(total, "value"),
                sizes[0],
                sizes[1]
            ));
            if is_square { error.remedy("a square table needs --format distance") } else { error }
        })?;
        let doubt = match outline {
            Outline::Triangle(found) if is_exact && found != half => {
                Some(format!("the rows look like {}", found.name()))
            }
            Outline::Triangle(_) if is_exact && half.has_zero_diagonal(&rows) => {
                Some("the rows seem to include a zero diagonal".into())
            }
            _ => is_square.then(|| "the table is square".into()),
        };
        if let Some(doubt) = doubt {
            let reading = format!("all values are read as {} among {count} points", half.name());
            self.observer.warn(&format!("{doubt}, but {reading}; --format auto goes by the shape"));
        }
        let values = rows.concat();
        let triangle = if half == Half::Lower { Triangle::lower(&values) } else { Triangle::upper(&values) };
        let triangle = triangle.ok_or_else(|| Error::data("the values are no triangle"))?;
        let labels = triangle_labels(&grid, half, count);
        drop(grid);
        Ok((format, self.matrix(half.name(), &triangle, None, labels)?))
    }

    /// What the diagonal says about births. `diagonal` gives the index and the value for a row.
    fn births(
        &self,
        grid: &Grid,
        rows: &[&[f64]],
        diagonal: impl Fn(usize) -> (usize, f64),
    ) -> Result<Option<Vec<f64>>> {
        let (meaning, noise) = (self.options.diagonal, noise(rows));
        for i in (0..rows.len()).filter(|_| meaning != Some(Diagonal::Ignore)) {
            let (index, value) = diagonal(i);
            if value.is_nan() {
                return Err(grid.missing((i, index)).remedy("--diagonal ignore drops the diagonal"));
            } else if meaning.is_none() && value.abs() > noise {
                let (cause, remedy) = nonzero_diagonal(i, value);
                return Err(grid.error((i, index), cause).remedy(remedy));
            } else if value == f64::NEG_INFINITY {
                return Err(grid.error((i, index), "no point can be born at -inf"));
            }
        }
        Ok((meaning == Some(Diagonal::Birth)).then(|| (0..rows.len()).map(|i| diagonal(i).1).collect()))
    }

    fn matrix(
        &self,
        what: &str,
        triangle: &Triangle,
        births: Option<Vec<f64>>,
        labels: Option<Vec<String>>,
    ) -> Result<Filtration> {
        let count = triangle.count();
        self.refuse_point_options(what)?;
        self.announce(what, count);
        let filtration = self.options.rips(1).of_distances(triangle, births, self.observer)?;
        Ok(Filtration { labels: labels.filter(|labels| labels.len() == count), ..filtration })
    }
}

/// Fails at the first entry that is missing, negative or below a birth. For a row and an index,
/// `other_end` gives the other point if the entry is read at all, and `place` its index in the grid.
fn check_entries(
    grid: &Grid,
    rows: &[&[f64]],
    births: Option<&[f64]>,
    other_end: impl Fn(usize, usize) -> Option<usize> + Sync,
    place: impl Fn(usize, usize) -> usize,
) -> Result<()> {
    let is_sound = |value: f64, least: f64| value >= least;
    let found = match births {
        None => find(rows, |i, j, value| !is_sound(value, 0.0) && other_end(i, j).is_some()),
        Some(births) => {
            find(rows, |i, j, value| other_end(i, j).is_some_and(|k| !is_sound(value, births[i].max(births[k]))))
        }
    };
    let Some((i, j)) = found else { return Ok(()) };
    let ends = births.zip(other_end(i, j)).map(|(births, k)| [(i, births[i]), (k, births[k])]);
    Err(match distance_fault(rows[i][j], ends) {
        Some(cause) => grid.error((i, place(i, j)), cause),
        None => grid.missing((i, place(i, j))).remedy("write inf for no edge"),
    })
}

/// A triangle without its diagonal has a row too few, and so may have a name elsewhere.
fn triangle_labels(grid: &Grid, half: Half, count: usize) -> Option<Vec<String>> {
    let Some(mut names) = grid.row_names() else { return grid.column_names() };
    match half {
        _ if names.len() + 1 != count => {}
        Half::Lower => names.insert(0, grid.name_above().unwrap_or_else(|| "0".to_owned())),
        Half::Upper => {
            names.push(grid.column_names().and_then(|mut all| all.pop()).unwrap_or_else(|| names.len().to_string()))
        }
    }
    Some(names)
}
