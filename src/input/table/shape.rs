//! Whether a table of numbers is points, a matrix or a triangle.

use super::entries;
use super::grid::Grid;
use super::outline::{Outline, unindent};
use crate::error::Result;
use crate::input::data::Dataset;
use crate::input::options::Format;
use crate::input::reader::Reader;

impl Reader<'_> {
    /// Reads a table as `--format` says, or as its shape suggests.
    pub(in crate::input) fn table(&self, mut grid: Grid) -> Result<Dataset> {
        let format = self.options.format;
        match format {
            Format::PointCloud => return self.point_cloud(self.cloud(grid)?, Format::PointCloud),
            Format::LowerDistance | Format::UpperDistance => return self.flat_triangle(grid, format),
            _ => {}
        }
        if grid.match_columns_to_rows().is_some() {
            self.observer.note("the columns have the names of the rows, and are put in their order");
        }
        let mut rows = grid.rows();
        unindent(&mut rows);
        let outline = Outline::nearest(&rows);
        outline.require(&grid, &rows)?;
        match outline {
            Outline::Triangle(half) => self.triangle(grid, half),
            _ if format == Format::Distance => self.full_matrix(grid),
            Outline::Rectangle(width) if width == rows.len() && self.is_matrix(&grid, &rows)? => self.full_matrix(grid),
            Outline::Rectangle(_) => self.point_cloud(self.cloud(grid)?, Format::PointCloud),
        }
    }

    /// Whether a square table is a distance matrix. Fails if it may as well be points.
    fn is_matrix(&self, grid: &Grid, rows: &[&[f64]]) -> Result<bool> {
        if self.options.for_matrices().is_some() || rows.len() == 1 {
            return Ok(self.options.for_matrices().is_some());
        }
        let Some((i, j)) = entries::first_asymmetry(rows, entries::ROUNDING) else { return Ok(true) };
        let noise = entries::noise(rows);
        if (0..rows.len()).any(|i| rows[i][i].abs() > noise) {
            return Ok(false);
        }
        let cause =
            format!("this square table has a zero diagonal, but is not symmetric: {}", entries::mismatch(rows, i, j));
        Err(grid.error((i, j), cause).remedy(
            "for a distance matrix (--format distance) add --symmetrize lower, upper, min, max or mean; \
             for points use --format point-cloud",
        ))
    }
}
