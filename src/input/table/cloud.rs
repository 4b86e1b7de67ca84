//! Tables of coordinates.

use super::ambiguity::require_points;
use super::doubts::{self, Table};
use super::entries::find;
use super::grid::Grid;
use super::outline::Outline;
use crate::builders::Cloud;
use crate::error::{Error, Result};
use crate::input::balls::{admit_radius, radius_place};
use crate::input::reader::Reader;

impl Reader<'_> {
    pub(in crate::input) fn cloud(&self, grid: Grid) -> Result<Cloud> {
        self.admit_radii("a table", false, true)?;
        let (mut rows, transpose) = (grid.rows(), self.options.transpose);
        Outline::rectangle(&rows).require(&grid, &rows)?;
        let (width, place) = (rows[0].len(), self.radius_place(&grid, &rows)?);
        let is_radius = |row, index| place == Some(if transpose { row } else { index });
        match find(&rows, |row, index, value| value.is_nan() || value.is_infinite() && !is_radius(row, index)) {
            Some(at) if rows[at.0][at.1].is_nan() => return Err(grid.missing(at)),
            Some(at) => return Err(grid.error(at, "a coordinate is infinite")),
            None => {}
        }
        let radius = |at: (usize, usize)| admit_radius(rows[at.0][at.1], |cause| grid.error(at, cause));
        let radii = match place {
            None => Vec::new(),
            Some(row) if transpose => (0..width).map(|index| radius((row, index))).collect::<Result<_>>()?,
            Some(index) => (0..rows.len()).map(|row| radius((row, index))).collect::<Result<_>>()?,
        };
        let cloud = if transpose {
            place.map(|row| rows.remove(row));
            let coordinates = (0..width).flat_map(|column| rows.iter().map(move |row| row[column])).collect();
            Cloud::new(coordinates, rows.len(), grid.column_names().filter(|names| names.len() == width))
        } else {
            let (options, balls, is_for_vertices) = (self.options, self.balls(), self.wants_only_coordinates());
            let table = Table { grid: &grid, rows: &rows, options, balls, radius: place, is_for_vertices };
            require_points(&table)?;
            doubts::voice(&table, self.observer);
            let without = |index: usize| {
                rows.iter().flat_map(|row| [&row[..index], &row[index + 1..]]).flatten().copied().collect()
            };
            Cloud::new(
                place.map_or_else(|| rows.concat(), without),
                width - usize::from(place.is_some()),
                grid.row_names(),
            )
        };
        self.arrange(Cloud { radii, ..cloud })
    }

    /// Which value of each row is its radius, or under `--transpose` which row has the radii.
    fn radius_place(&self, grid: &Grid, rows: &[&[f64]]) -> Result<Option<usize>> {
        let Some(wish) = self.radius_column() else { return Ok(None) };
        let (count, names) =
            if self.options.transpose { (rows.len(), grid.row_names()) } else { (rows[0].len(), None) };
        let names = names.iter().flatten().map(String::as_str).enumerate();
        match grid.radius_index().map_or_else(|| radius_place(wish, names, count), Ok)? {
            place if place >= count => Err(grid
                .error((0, place), "the column of radii is empty")
                .remedy("fill it, or leave out --radius-column")),
            _ if count == 1 => Err(Error::data("the table has radii, but no coordinates")
                .remedy("see whether --columns and --radius-column are right")),
            place => Ok(Some(place)),
        }
    }
}
