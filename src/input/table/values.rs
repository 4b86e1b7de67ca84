//! A table that has a value for each vertex, in one of its columns or in its one row.

use super::grid::Grid;
use crate::error::Result;
use crate::input::reader::Reader;
use crate::input::text::column_place;
use crate::input::value_column::{VALUE_COLUMN, ValueColumn};

impl Reader<'_> {
    /// Of a text, the layout has kept only the column of `--value-column`.
    pub(in crate::input) fn column_of_grid(&self, grid: &Grid) -> Result<ValueColumn> {
        let (rows, lines, wish) = (grid.rows(), grid.line_numbers(), self.options.value_column.as_deref());
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let index = match (wish, width) {
            (_, 0) => {
                let error = grid.error((0, 0), "the table has no column of values");
                return Err(error.remedy("fill one, or name it with --value-column"));
            }
            (Some(wish), _) if !grid.is_text() => column_place(VALUE_COLUMN, wish, [], width)?,
            (_, 1) => 0,
            _ if rows.len() == 1 => {
                let (values, lines) = (rows[0].to_vec(), lines.repeat(width));
                let keys = grid.column_names().into_iter().filter(|names| names.len() == width).collect();
                return Ok(ValueColumn { values, keys, lines, empty_line: None });
            }
            _ => {
                let longest = rows.iter().position(|row| row.len() == width).unwrap_or(0);
                let error = grid.error((longest, 1), "there are several columns of numbers");
                return Err(error.remedy(format!("choose among {} with --value-column", grid.offered_columns(width))));
            }
        };
        let values = rows.iter().map(|row| row.get(index).copied().unwrap_or(f64::NAN)).collect();
        let keys = [grid.row_names(), grid.row_numbers()].into_iter().flatten().collect();
        Ok(ValueColumn { values, keys, lines, empty_line: grid.first_empty_line() })
    }
}
