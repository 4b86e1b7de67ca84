//! Distance matrices: whole, as a triangle of rows, or as a triangle's values in any lines.

use rayon::prelude::*;

use super::entries::{
    CHOOSE_HALF, CORRELATIONS, FLOAT_NOISE, NO_EDGE, ROUNDING, fault, find, first_asymmetry, is_symmetric, mismatch,
    noise, nonzero_diagonal,
};
use super::grid::Grid;
use super::outline::{Outline, unindent};
use crate::builders::{Content, Half, Matrix, Triangle};
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::options::{Diagonal, Symmetrize};
use crate::input::reader::Reader;
use crate::input::similarity::Similarity;
use crate::words::{counted, name_of};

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

    /// Whether each row has 1 where its diagonal entry would be.
    fn has_unit_diagonal(self, rows: &[&[f64]]) -> bool {
        rows.iter().all(|row| (row[self.diagonal(row)] - 1.0).abs() <= ROUNDING)
    }

    /// Whether the rows have a unit diagonal, and other entries that are less. Distances that are
    /// capped at 1 have it all over.
    fn is_correlations(self, rows: &[&[f64]]) -> bool {
        let entries = || rows.iter().flat_map(|row| *row);
        let ones = || entries().filter(|&&entry| entry == 1.0).count().saturating_sub(rows.len());
        rows.len() > 2
            && self.has_unit_diagonal(rows)
            && entries().all(|entry| entry.abs() <= 1.0 + ROUNDING)
            && 3 * ones() < entries().count() - rows.len()
    }
}

impl Reader<'_> {
    pub(in crate::input) fn full_matrix(&self, mut grid: Grid) -> Result<Dataset> {
        let only_half = self.options.missing.and_then(|_| only_half(&grid.rows()));
        self.fill_missing(&mut grid, |i, j| i == j);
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
        Outline::Rectangle(count).require(&grid, &rows)?;
        let births = self.births(&grid, &rows, |i| (i, rows[i][i]))?;
        let rule = match (self.options.symmetrize, self.options.transpose && self.given_points.is_none()) {
            (Some(Symmetrize::Lower), true) => Some(Symmetrize::Upper),
            (Some(Symmetrize::Upper), true) => Some(Symmetrize::Lower),
            (rule, _) => rule.or(only_half),
        };
        let is_read = |i: usize, j: usize| match rule {
            Some(Symmetrize::Lower) => j < i,
            Some(Symmetrize::Upper) => j > i,
            _ => j != i,
        };
        check_entries(
            &grid,
            &rows,
            (births.as_deref(), self.options.similarity),
            |i, j| if is_read(i, j) { Some(j) } else { None },
            |_, j| j,
        )?;
        let labels = grid.row_names().or_else(|| grid.column_names());
        let matrix = match rule {
            None if is_symmetric(&rows) => {
                Matrix { is_square: true, ..grid.into_matrix(Half::Lower, (0..count).map(|i| 0..i)) }
            }
            None | Some(Symmetrize::Lower) => {
                rule.map_or_else(|| self.require_symmetry(&grid, &rows), |_| Ok(()))?;
                grid.into_matrix(Half::Lower, (0..count).map(|i| 0..i))
            }
            Some(rule) => {
                let merge = |i: usize| (i + 1..count).map(|j| rule.of(rows[j][i], rows[i][j])).collect();
                let blocks = (0..count).into_par_iter().map(merge).collect();
                let rows = (0..count).map(|i| (i, 0..count - 1 - i)).collect();
                Matrix::new(Half::Upper, blocks, rows)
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
    pub(super) fn triangle(&self, mut grid: Grid, half: Half) -> Result<Dataset> {
        let mut rows = grid.rows();
        let indent = unindent(&mut rows);
        let shift = |i: usize| indent.map_or(0, |indent| indent + i);
        let has_diagonal = self.has_diagonal(&grid, &rows, half, shift(0))?;
        let (own, lengths): (_, Vec<usize>) = (usize::from(has_diagonal), rows.iter().map(|row| row.len()).collect());
        self.fill_missing(&mut grid, |i, j| has_diagonal && j == if half == Half::Lower { i } else { shift(i) });
        let rows: Vec<&[f64]> =
            grid.rows().iter().zip(lengths).enumerate().map(|(i, (row, length))| &row[shift(i)..][..length]).collect();
        let diagonal = |i: usize| (shift(i) + half.diagonal(rows[i]), rows[i][half.diagonal(rows[i])]);
        let births = if has_diagonal { self.births(&grid, &rows, diagonal)? } else { None };
        let other_end = |i: usize, j: usize| match half {
            _ if has_diagonal && j == half.diagonal(rows[i]) => None,
            Half::Lower => Some(j),
            Half::Upper => Some(i + j),
        };
        check_entries(&grid, &rows, (births.as_deref(), self.options.similarity), other_end, |i, j| shift(i) + j)?;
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

    /// Whether a triangle's rows include the diagonal. Fails if they are correlations, and nothing says so.
    fn has_diagonal(&self, grid: &Grid, rows: &[&[f64]], half: Half, indent: usize) -> Result<bool> {
        let is_void = || rows.iter().all(|row| !row[half.diagonal(row)].is_finite());
        if let Some(has_diagonal) = self.has_diagonal_of_lengths(rows, |row| row[half.diagonal(row)]) {
            return Ok(has_diagonal);
        }
        match self.options.similarity {
            _ if self.options.diagonal.is_some() || half.has_zero_diagonal(rows) => Ok(true),
            Some(_) => Ok(half.has_unit_diagonal(rows) || is_void()),
            None if half.is_correlations(rows) => {
                let cause = "the triangle has a diagonal of ones and no greater entry, as correlations have";
                let remedy = format!("{CORRELATIONS}; if all are distances, use --format {}", name_of(&half.format()));
                Err(grid.error((0, indent), cause).remedy(remedy))
            }
            None => Ok(false),
        }
    }

    /// Under `--missing`, a missing entry is no edge, or 0 where `is_diagonal(row, index)`.
    fn fill_missing(&self, grid: &mut Grid, is_diagonal: impl Fn(usize, usize) -> bool) {
        if self.options.missing.is_some() {
            grid.fill_missing(|i, j| if is_diagonal(i, j) { 0.0 } else { self.options.no_edge() });
        }
    }

    /// Reads values in order, whatever their lines, as Ripser does.
    pub(in crate::input) fn flat_triangle(&self, mut grid: Grid, format: Format) -> Result<Dataset> {
        let half = if format == Format::LowerDistance { Half::Lower } else { Half::Upper };
        self.refuse(self.options.diagonal.map(|_| "--diagonal"), &format!("{} without a diagonal", half.name()))?;
        let mut rows = grid.rows();
        let indent = if half == Half::Upper { unindent(&mut rows) } else { None };
        let is_triangle = rows.len() > 1 && Outline::Triangle(half).misfits(&rows).next().is_none();
        if is_triangle && self.options.similarity.is_some() && half.has_unit_diagonal(&rows) {
            return self.triangle(grid, half);
        }
        let (shift, count) = (|i: usize| indent.map_or(0, |indent| indent + i), rows.len());
        self.fill_missing(&mut grid, |_, _| false);
        let rows: Vec<&[f64]> = grid.rows().iter().enumerate().take(count).map(|(i, row)| &row[shift(i)..]).collect();
        check_entries(&grid, &rows, (None, self.options.similarity), |_, j| Some(j), |i, j| shift(i) + j)?;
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
            Outline::Triangle(_) if is_exact && half.is_correlations(&rows) => {
                Some("the rows seem to be correlations with their diagonal, for --similarity".into())
            }
            _ if is_square => Some("the table is square".into()),
            _ => None,
        };
        if let Some(doubt) = doubt {
            let reading = format!("all values are read as {} among {count} points", half.name());
            self.observer.warn(&format!("{doubt}, but {reading}; --format auto goes by the shape"));
        }
        let lengths = (0..count).map(|i| if half == Half::Lower { i } else { count - 1 - i });
        let parts = lengths.scan(0, |end, length| Some((0, std::mem::replace(end, *end + length)..*end)));
        let matrix = Matrix::new(half, vec![rows.concat()], parts.collect());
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
        let checked = if self.ignores_diagonal() { 0 } else { rows.len() };
        for i in 0..checked {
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
        if meaning != Some(Diagonal::Birth) {
            return Ok(None);
        }
        Ok(Some((0..rows.len()).map(|i| diagonal(i).1).collect()))
    }

    fn matrix(&self, what: &str, format: Format, mut matrix: Matrix, labels: Option<Vec<String>>) -> Result<Dataset> {
        let count = matrix.rows.len();
        self.refuse_point_options(what)?;
        self.announce(what, count);
        if let Some(rule) = self.options.similarity {
            let entries = matrix.blocks.par_iter_mut().flat_map(|block| block.par_chunks_mut(1 << 14));
            entries.for_each(|entries| entries.iter_mut().for_each(|entry| *entry = rule.distance(*entry)));
        }
        Ok(Content::Matrix(matrix).read_as(format, labels.filter(|labels| labels.len() == count)))
    }
}

/// Fails at the first entry that is missing, negative or below a birth. For a row and an index,
/// `other_end` gives the other point if the entry is read at all, and `place` its index in the grid.
fn check_entries(
    grid: &Grid,
    rows: &[&[f64]],
    (births, similarity): (Option<&[f64]>, Option<Similarity>),
    other_end: impl Fn(usize, usize) -> Option<usize> + Sync,
    place: impl Fn(usize, usize) -> usize,
) -> Result<()> {
    let is_sound = |value: f64, least: f64| value >= least;
    let found = match (births, similarity) {
        (_, Some(rule)) => find(rows, |i, j, value| !rule.admits(value) && other_end(i, j).is_some()),
        (None, _) => find(rows, |i, j, value| !is_sound(value, 0.0) && other_end(i, j).is_some()),
        (Some(births), _) => {
            find(rows, |i, j, value| other_end(i, j).is_some_and(|k| !is_sound(value, births[i].max(births[k]))))
        }
    };
    let Some((i, j)) = found else { return Ok(()) };
    let ends = births.zip(other_end(i, j)).map(|(births, k)| [(i, births[i]), (k, births[k])]);
    Err(match fault(rows[i][j], ends, similarity) {
        Some((cause, remedy)) if !rows[i][j].is_nan() => grid.error((i, place(i, j)), cause).remedy(remedy),
        _ => grid.missing((i, place(i, j))).remedy(NO_EDGE),
    })
}

/// The half of a square that has entries, if the other is wholly missing.
fn only_half(rows: &[&[f64]]) -> Option<Symmetrize> {
    let is_blank =
        |in_half: fn(&usize, &usize) -> bool| find(rows, |i, j, entry| in_half(&j, &i) && !entry.is_nan()).is_none();
    if is_blank(usize::gt) {
        Some(Symmetrize::Lower)
    } else if is_blank(usize::lt) {
        Some(Symmetrize::Upper)
    } else {
        None
    }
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
