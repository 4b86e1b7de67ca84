//! Tables of coordinates.

use super::entries::{self, find};
use super::grid::Grid;
use super::outline::Outline;
use crate::error::Result;
use crate::input::data::Cloud;
use crate::input::options::{Format, Header};
use crate::input::reader::Reader;
use crate::input::text::quote;

impl Reader<'_> {
    pub(in crate::input) fn cloud(&self, grid: Grid) -> Result<Cloud> {
        let rows = grid.rows();
        Outline::rectangle(&rows).require(&grid, &rows)?;
        match find(&rows, |_, _, value| !value.is_finite()) {
            Some(at) if rows[at.0][at.1].is_nan() => return Err(grid.missing(at)),
            Some(at) => return Err(grid.error(at, "a coordinate is infinite")),
            None => {}
        }
        let width = rows[0].len();
        if self.options.transpose {
            let coordinates = (0..width).flat_map(|column| rows.iter().map(move |row| row[column])).collect();
            let labels = grid.column_names().filter(|names| names.len() == width);
            return Ok(Cloud { points: self.points(coordinates, rows.len())?, labels });
        }
        self.voice_doubts(&grid, &rows);
        Ok(Cloud { points: self.points(rows.concat(), width)?, labels: grid.row_names() })
    }

    /// Points out what suggests that the rows are not simply points.
    fn voice_doubts(&self, grid: &Grid, rows: &[&[f64]]) {
        let (count, width, options) = (rows.len(), rows[0].len(), self.options);
        let is_guess = matches!(options.format, Format::Auto | Format::Npy);
        let side = count.min(width);
        let corner: Vec<&[f64]> = rows[..side].iter().map(|row| &row[..side]).collect();
        if is_guess && side > 2 && count != width && entries::is_plainly_distances(&corner) {
            let doubt = format!("the table begins like a distance matrix, but has {count} rows of {width} values");
            self.observer.warn(&format!("{doubt}, so it is read as points; see whether it is complete"));
        } else if width > count && count > 1 {
            let doubt = format!("there are only {count} rows of {width} values, so the points look like columns");
            self.observer.note(&format!("{doubt}; if they are, use --transpose"));
        } else if width > 2 && count == 1 && is_guess {
            let others =
                "for points on a line use --transpose, and for distances --format lower-distance or upper-distance";
            self.observer.note(&format!("the one row is read as one point; {others}"));
        }
        if let Some(name) = grid.column_names().and_then(|names| names.into_iter().nth(width)) {
            self.observer.warn(&format!("the header names a column {}, but no row has a value there", quote(&name)));
        }
        let counts_rows = |first: f64| (0u32..).zip(rows).all(|(at, row)| row[0] == first + f64::from(at));
        if width > 1 && count > 3 && options.columns.is_empty() && (counts_rows(0.0) || counts_rows(1.0)) {
            self.observer.warn("the first coordinate counts the rows; if it is an index, leave it out with --columns");
        }
        let counts_columns = (0u32..).zip(rows[0]).all(|(at, &value)| value == f64::from(at));
        if width > 1 && count > 1 && counts_columns && !grid.has_header() && options.header == Header::Auto {
            let doubt = "the first row counts the columns, and is read as a point; if it is a header, use --header yes";
            if width > 2 { self.observer.warn(doubt) } else { self.observer.note(doubt) }
        }
    }
}
