//! Tables of pixels.

use super::entries::find;
use super::grid::Grid;
use super::outline::Outline;
use crate::error::Result;

impl Grid<'_> {
    /// The numbers of rows and of columns, and the values row by row. They may be NaN only if it `allows_missing`.
    pub(in crate::input) fn pixels(&self, allows_missing: bool) -> Result<([usize; 2], Vec<f64>)> {
        let rows = self.rows();
        Outline::rectangle(&rows).require(self, &rows)?;
        match find(&rows, |_, _, value| value.is_nan() && !allows_missing) {
            Some(at) => {
                Err(self.missing(at).remedy("give it a value, or use --missing inf for such pixels never to enter"))
            }
            None => Ok(([rows.len(), rows[0].len()], rows.concat())),
        }
    }

    /// Gives the rows that end in empty cells the length of the longest, unless that makes over `most` values.
    pub(in crate::input) fn pad_to_rectangle(&mut self, most: usize) {
        let rows = self.rows();
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        if width.saturating_mul(rows.len()) <= most {
            self.pad(|_| width);
        }
    }

    /// Whether the columns are headed as coordinates are.
    pub(in crate::input) fn is_headed_x_y(&self) -> bool {
        let names = self.column_names().unwrap_or_default();
        ["x", "y"].iter().all(|axis| names.iter().any(|name| name.eq_ignore_ascii_case(axis)))
    }
}
