//! What is worth a remark in a table that is nearly certainly points.

use super::grid::Grid;
use super::headings::is_axis_name;
use crate::input::balls::BallOptions;
use crate::input::format::Format;
use crate::input::options::{DataOptions, Header};
use crate::input::text::quote;
use crate::observer::Observer;

/// Rows of one length, with no missing value.
pub(super) struct Table<'a> {
    pub grid: &'a Grid<'a>,
    pub rows: &'a [&'a [f64]],
    pub options: &'a DataOptions,
    pub balls: Option<&'a BallOptions>,
    /// Which value of each row is its radius.
    pub radius: Option<usize>,
    /// Whether it is the file of `--points`, which has a row for each vertex.
    pub is_for_vertices: bool,
}

impl Table<'_> {
    /// The numbers of rows and of columns.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    /// The indexes of the values that are read as coordinates.
    pub(super) fn coordinates(&self) -> impl Iterator<Item = usize> {
        (0..self.shape().1).filter(|&index| Some(index) != self.radius)
    }

    pub(super) fn is_headed_as_axis(&self, index: usize) -> bool {
        self.grid.column_names().is_some_and(|names| names.get(index).is_some_and(|name| is_axis_name(name)))
    }

    /// Whether nothing but its shape says that the table is points.
    pub(super) fn is_guess(&self) -> bool {
        matches!(self.options.format, Format::Auto | Format::Npy) && self.balls.is_none() && !self.is_for_vertices
    }

    /// Whether nothing at all says so.
    pub(super) fn is_bare_guess(&self) -> bool {
        self.is_guess() && self.options.columns.is_empty() && self.options.for_points().is_none()
    }

    /// Whether the first row is 0, 1, 2, …, and nothing says that it is a point.
    pub(super) fn may_open_with_header(&self) -> bool {
        matches!(self.shape(), (2.., 2..))
            && self.grid.is_text()
            && !self.grid.has_header()
            && self.options.header == Header::Auto
            && (0u32..).zip(self.rows[0]).all(|(at, &value)| value == f64::from(at))
    }
}

pub(super) fn voice(table: &Table, observer: &dyn Observer) {
    let (count, width) = table.shape();
    if table.is_guess() && width > count && !table.grid.has_header() {
        observer.note("the table has more columns than rows; if each column is a point, use --transpose");
    }
    if let Some(warning) = empty_column(table) {
        observer.warn(&warning);
    }
    if table.may_open_with_header() {
        observer.note("the first row counts the columns, and is read as a point; if it is a header, use --header yes");
    }
}

/// Empty cells at the end of a row are dropped, so a whole column can vanish.
fn empty_column(table: &Table) -> Option<String> {
    let (grid, width) = (table.grid, table.shape().1);
    if let Some(name) = grid.column_names().and_then(|names| names.into_iter().nth(width)) {
        return Some(format!("the header names a column {}, but no row has a value there", quote(&name)));
    }
    if grid.has_header() || !table.options.columns.is_empty() || !grid.has_empty_last_column() {
        return None;
    }
    let last = grid.column_title(width - 1);
    Some(format!("every row ends in an empty cell, so the last coordinate is {last}; see whether one is lost"))
}
