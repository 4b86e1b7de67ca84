//! Tables of coordinates.

use super::doubts::{self, Table};
use super::entries::find;
use super::grid::Grid;
use super::outline::Outline;
use crate::error::Result;
use crate::input::data::Cloud;
use crate::input::reader::Reader;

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
            return self.cloud_of(coordinates, rows.len(), labels, None);
        }
        doubts::voice(&Table { grid: &grid, rows: &rows, options: self.options }, self.observer);
        self.cloud_of(rows.concat(), width, grid.row_names(), None)
    }
}
