//! What suggests that the rows of a table are not simply points. They are read as points all the same.

use rustc_hash::FxHashSet;

use super::entries::is_plainly_distances;
use super::grid::Grid;
use crate::builders::Triangle;
use crate::input::balls::BallOptions;
use crate::input::format::Format;
use crate::input::options::{DataOptions, Header};
use crate::input::text::{key, quote};
use crate::observer::Observer;

/// Rows of one length, with no missing value.
pub(super) struct Table<'a> {
    pub grid: &'a Grid<'a>,
    pub rows: &'a [&'a [f64]],
    pub options: &'a DataOptions,
    pub balls: Option<&'a BallOptions>,
}

enum Doubt {
    Note(String),
    Warning(String),
}

type Rule = fn(&Table) -> Option<Doubt>;

/// Of each list, the first doubt is voiced.
const DOUBTS: [&[Rule]; 5] = [
    &[part_of_a_matrix, points_in_columns, one_row, condensed_distances, edge_list],
    &[headed_empty_column, emptied_last_column],
    &[counter],
    &[unused_radii],
    &[numbered_header],
];

pub(super) fn voice(table: &Table, observer: &dyn Observer) {
    for doubt in DOUBTS.iter().filter_map(|rules| rules.iter().find_map(|rule| rule(table))) {
        match doubt {
            Doubt::Note(message) => observer.note(&message),
            Doubt::Warning(message) => observer.warn(&message),
        }
    }
}

impl Table<'_> {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    /// Whether nothing but its shape says that the table is points.
    fn is_guess(&self) -> bool {
        matches!(self.options.format, Format::Auto | Format::Npy) && self.balls.is_none()
    }

    /// Whether nothing at all says so.
    fn is_bare_guess(&self) -> bool {
        self.is_guess() && self.options.columns.is_empty() && self.options.for_points().is_none()
    }
}

/// A matrix that has lost rows or columns is no longer square.
fn part_of_a_matrix(table: &Table) -> Option<Doubt> {
    let (count, width) = table.shape();
    let side = count.min(width);
    let corner: Vec<&[f64]> = table.rows[..side].iter().map(|row| &row[..side]).collect();
    if !table.is_guess() || side <= 2 || count == width || !is_plainly_distances(&corner) {
        return None;
    }
    let doubt = format!("the table begins like a distance matrix, but has {count} rows of {width} values");
    Some(Doubt::Warning(format!("{doubt}, so it is read as points; see whether it is complete")))
}

/// There are usually more points than coordinates.
fn points_in_columns(table: &Table) -> Option<Doubt> {
    let (count, width) = table.shape();
    if width <= count || count <= 1 {
        return None;
    }
    let doubt = format!("there are only {count} rows of {width} values, so the points look like columns");
    Some(Doubt::Note(format!("{doubt}; if they are, use --transpose")))
}

/// Nobody asks for the barcode of one point.
fn one_row(table: &Table) -> Option<Doubt> {
    let others = "for points on a line use --transpose, and for distances --format lower-distance or upper-distance";
    if !matches!(table.shape(), (1, 3..)) || !table.is_guess() {
        return None;
    }
    Some(Doubt::Note(format!("the one row is read as one point; {others}")))
}

/// NumPy saves what SciPy's `pdist` returns as one column.
fn condensed_distances(table: &Table) -> Option<Doubt> {
    let (count @ 3.., 1) = table.shape() else { return None };
    let points = Triangle::side(count).ok()?;
    let fits = table.is_bare_guess() && table.grid.leading_columns() < 2 && table.rows.iter().all(|row| row[0] >= 0.0);
    if !fits {
        return None;
    }
    let doubt = format!("if it is the distances among {points} points, as from pdist, use --format upper-distance");
    Some(Doubt::Warning(format!("the one column is read as points on a line; {doubt}")))
}

/// An edge list has two names, or two small whole numbers that differ and come only once, and a distance.
fn edge_list(table: &Table) -> Option<Doubt> {
    let ((count, width), mut seen) = (table.shape(), FxHashSet::default());
    let is_point = |x: f64| x.fract() == 0.0 && (0.0..=(4 * count + 1000) as f64).contains(&x);
    let is_edge = |row: &&[f64]| {
        row[..2].iter().all(|&end| is_point(end))
            && row[2] >= 0.0
            && (row[0] != row[1] || row[2] == 0.0)
            && seen.insert((row[0] as usize, row[1] as usize))
    };
    let has_axes = table.grid.column_names().is_some_and(|names| key(&names[0]).starts_with('x'));
    let is_numbered =
        width == 3 && !has_axes && table.rows.iter().any(|row| row[2] > 0.0) && table.rows.iter().all(is_edge);
    let is_named = width == 1 && table.grid.leading_columns() == 2;
    if !table.is_bare_guess() || count <= 2 || !(is_numbered || is_named) {
        return None;
    }
    let doubt = "the rows are read as points, but look like edges with a distance each";
    Some(Doubt::Warning(format!("{doubt}; if they are, use --format sparse")))
}

/// Empty cells at the end of a row are dropped, so a whole column can vanish.
fn headed_empty_column(table: &Table) -> Option<Doubt> {
    let name = table.grid.column_names()?.into_iter().nth(table.shape().1)?;
    Some(Doubt::Warning(format!("the header names a column {}, but no row has a value there", quote(&name))))
}

/// The same, where no header shows it.
fn emptied_last_column(table: &Table) -> Option<Doubt> {
    if table.grid.has_header() || !table.options.columns.is_empty() || !table.grid.has_empty_last_column() {
        return None;
    }
    let last = table.grid.column_title(table.shape().1 - 1);
    let doubt = format!("every row ends in an empty cell, so the last coordinate is {last}");
    Some(Doubt::Warning(format!("{doubt}; see whether one is lost")))
}

/// A column of 0, 1, 2, … or 1, 2, 3, … is seldom a measurement.
fn counter(table: &Table) -> Option<Doubt> {
    let (4.., width @ 2..) = table.shape() else { return None };
    let counts_from =
        |column: usize, first: u32| (first..).zip(table.rows).all(|(at, row)| row[column] == f64::from(at));
    let column = (0..width)
        .find(|&column| table.options.columns.is_empty() && (counts_from(column, 0) || counts_from(column, 1)))?;
    let doubt = format!("{} counts the rows, and is read as a coordinate", table.grid.column_title(column));
    Some(Doubt::Warning(format!("{doubt}; if it is an index, leave it out with --columns")))
}

/// Discs in the plane would pass for points in space.
fn unused_radii(table: &Table) -> Option<Doubt> {
    table.balls.filter(|balls| balls.radius_column.is_none())?;
    let name = table.grid.column_names()?.into_iter().find(|name| ["r", "radius", "radii"].contains(&&*key(name)))?;
    Some(Doubt::Warning(format!("the column {} is read as a coordinate; for radii use --radius-column", quote(&name))))
}

/// pandas numbers unnamed columns from 0. In the plane, 0,1 is also a common point.
fn numbered_header(table: &Table) -> Option<Doubt> {
    let (2.., width @ 2..) = table.shape() else { return None };
    let counts = (0u32..).zip(table.rows[0]).all(|(at, &value)| value == f64::from(at));
    let doubt = "the first row counts the columns, and is read as a point; if it is a header, use --header yes";
    if !counts || table.grid.has_header() || table.options.header != Header::Auto {
        return None;
    }
    Some(if width > 2 { Doubt::Warning(doubt.into()) } else { Doubt::Note(doubt.into()) })
}
