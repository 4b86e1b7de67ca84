//! Distance matrices: whole, as a triangle of rows, or as a triangle's values in any lines.

use rayon::prelude::*;

use super::entries::{
    CHOOSE_HALF, FLOAT_NOISE, ROUNDING, distance_fault, find, first_asymmetry, mismatch, noise, nonzero_diagonal,
};
use super::grid::Grid;
use super::outline::{Outline, unindent};
use crate::build::Triangle;
use crate::error::{Error, Result};
use crate::input::data::{Content, Dataset, Half, Matrix};
use crate::input::options::{Diagonal, Format, Symmetrize};
use crate::input::reader::Reader;
use crate::words::counted;

impl Half {
    fn format(self) -> Format {
        if self == Self::Lower { Format::LowerDistance } else { Format::UpperDistance }
    }

    fn name(self) -> &'static str {
        if self == Self::Lower { "a lower triangle of distances" } else { "an upper triangle of distances" }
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

impl Reader<'_> {
    pub(in crate::input) fn full_matrix(&self, grid: Grid) -> Result<Dataset> {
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
        let labels = grid.row_names().or_else(|| grid.column_names());
        let matrix = match rule {
            None | Some(Symmetrize::Lower) => {
                rule.map_or_else(|| self.require_symmetry(&grid, &rows), |_| Ok(()))?;
                grid.into_matrix(Half::Lower, (0..count).map(|i| 0..i))
            }
            Some(rule) => {
                let merge = |i: usize| (i + 1..count).map(|j| rule.of(rows[j][i], rows[i][j])).collect();
                let blocks = (0..count).into_par_iter().map(merge).collect();
                let rows = (0..count).map(|i| (i, 0..count - 1 - i)).collect();
                Matrix { half: Half::Upper, blocks, rows, births: None }
            }
        };
        self.matrix("a distance matrix", Format::Distance, Matrix { births, ..matrix }, labels)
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

    /// Reads rows that grow or shrink by one.
    pub(super) fn triangle(&self, grid: Grid, half: Half) -> Result<Dataset> {
        let mut rows = grid.rows();
        let indent = unindent(&mut rows);
        let has_diagonal = self.options.diagonal.is_some() || half.has_zero_diagonal(&rows);
        let (own, shift) = (usize::from(has_diagonal), |i: usize| indent.map_or(0, |indent| indent + i));
        let diagonal = |i: usize| (shift(i) + half.diagonal(rows[i]), rows[i][half.diagonal(rows[i])]);
        let births = if has_diagonal { self.births(&grid, &rows, diagonal)? } else { None };
        let other_end = |i: usize, j: usize| match half {
            _ if has_diagonal && j == half.diagonal(rows[i]) => None,
            Half::Lower => Some(j),
            Half::Upper => Some(i + j),
        };
        check_entries(&grid, &rows, births.as_deref(), other_end, |i, j| shift(i) + j)?;
        let strict = |(i, row): (usize, &&[f64])| match half {
            Half::Lower => shift(i)..shift(i) + row.len() - own,
            Half::Upper => shift(i) + own..shift(i) + row.len(),
        };
        let parts: Vec<_> = rows.iter().enumerate().map(strict).collect();
        let (count, labels) = (parts.len(), triangle_labels(&grid, half, parts.len() + 1 - own));
        let mut matrix = Matrix { births, ..grid.into_matrix(half, parts) };
        if !has_diagonal {
            matrix.rows.insert(if half == Half::Lower { 0 } else { count }, (0, 0..0));
        }
        let what = format!("{}{}", half.name(), if has_diagonal { ", with its diagonal" } else { "" });
        self.matrix(&what, half.format(), matrix, labels)
    }

    /// Reads values in order, whatever their lines, as Ripser does.
    pub(in crate::input) fn flat_triangle(&self, grid: Grid, format: Format) -> Result<Dataset> {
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
        let lengths = (0..count).map(|i| if half == Half::Lower { i } else { count - 1 - i });
        let parts = lengths.scan(0, |end, length| Some((0, std::mem::replace(end, *end + length)..*end)));
        let matrix = Matrix { half, blocks: vec![rows.concat()], rows: parts.collect(), births: None };
        self.matrix(half.name(), format, matrix, triangle_labels(&grid, half, count))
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

    fn matrix(&self, what: &str, format: Format, matrix: Matrix, labels: Option<Vec<String>>) -> Result<Dataset> {
        let count = matrix.rows.len();
        self.refuse_point_options(what)?;
        self.announce(what, count);
        Ok(Content::Matrix(matrix).read_as(format, labels.filter(|labels| labels.len() == count)))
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
