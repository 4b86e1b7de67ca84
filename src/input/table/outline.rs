//! How the lengths of a table's rows run.

use super::grid::Grid;
use crate::builders::Half;
use crate::error::Result;
use crate::words::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outline {
    Rectangle(usize),
    Triangle(Half),
}

impl Outline {
    /// The length that row `at` of `count` should have.
    fn length(self, at: usize, count: usize) -> usize {
        match self {
            Self::Rectangle(width) => width,
            Self::Triangle(Half::Lower) => at + 1,
            Self::Triangle(Half::Upper) => count - at,
        }
    }

    /// The rectangle that most rows fit. Of two widths the greater is taken, since cells get lost
    /// more often than added.
    pub(super) fn rectangle(rows: &[&[f64]]) -> Self {
        let mut lengths: Vec<usize> = rows.iter().map(|row| row.len()).collect();
        Self::Rectangle(*lengths.select_nth_unstable(rows.len() / 2).1)
    }

    /// The outline that most rows fit.
    pub(super) fn nearest(rows: &[&[f64]]) -> Self {
        let outlines = [Self::rectangle(rows), Self::Triangle(Half::Lower), Self::Triangle(Half::Upper)];
        outlines.into_iter().min_by_key(|outline| outline.misfits(rows).count()).unwrap_or(outlines[0])
    }

    pub(super) fn misfits(self, rows: &[&[f64]]) -> impl Iterator<Item = usize> {
        (0..rows.len()).filter(move |&at| rows[at].len() != self.length(at, rows.len()))
    }

    /// Fails at the first row of another length.
    pub(super) fn require(self, grid: &Grid, rows: &[&[f64]]) -> Result<()> {
        if self == Self::Rectangle(0) {
            return Err(grid
                .error((0, 0), "the table has names, but no column of values")
                .remedy("name some with --columns"));
        }
        let Some(at) = self.misfits(rows).next() else { return Ok(()) };
        let (found, expected) = (rows[at].len(), self.length(at, rows.len()));
        let others = if matches!(self, Self::Rectangle(_)) { "the others have" } else { "a triangle would have" };
        let fault = if found < expected { "too short, or its last cell is empty" } else { "too long" };
        let cause = format!("the row is {fault}: it has {}, where {others} {expected}", counted(found, "value"));
        Err(grid.error((at, found.min(expected)), cause))
    }
}

/// Drops the empty cells that a spreadsheet has before the rows of an upper triangle, and the row
/// of its last point if that has only a name. Gives the number of cells dropped from row 0.
pub(super) fn unindent(rows: &mut Vec<&[f64]>) -> Option<usize> {
    let indent = |row: &[f64]| row.iter().take_while(|value| value.is_nan()).count();
    if rows.len() > 1
        && rows[rows.len() - 1].is_empty()
        && rows[rows.len() - 2].len() - indent(rows[rows.len() - 2]) == 1
    {
        rows.pop();
    }
    let (first, width) = (indent(rows[0]), rows[0].len());
    let is_indented = |(at, row): (usize, &&[f64])| row.len() == width && indent(row) == first + at;
    let indented = rows.len() > 1 && width == first + rows.len() && rows.iter().enumerate().all(is_indented);
    if !indented {
        return None;
    }
    for (at, row) in rows.iter_mut().enumerate() {
        *row = &row[first + at..];
    }
    Some(first)
}
