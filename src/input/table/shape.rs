//! Whether a table of numbers is points, a signal, a matrix or a triangle.

use super::ambiguity::require_zeros_are_distances;
use super::entries;
use super::grid::Grid;
use super::outline::{Outline, unindent};
use crate::builders::Content;
use crate::error::Result;
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::reader::Reader;

impl Reader<'_> {
    /// Reads a table as `--format` says, or as its shape suggests.
    pub(in crate::input) fn table(&self, grid: Grid) -> Result<Dataset> {
        if let Some(delays) = self.options.delays {
            return self.signal(grid, delays);
        }
        let format = if self.balls().is_some() { Format::PointCloud } else { self.options.format };
        match (format, self.lengths_for()) {
            (Format::PointCloud, _) => self.point_cloud(self.cloud(grid)?, Format::PointCloud),
            (Format::LowerDistance | Format::UpperDistance, _) => self.flat_triangle(grid, format),
            (Format::Auto | Format::Npy, Some(vertices)) => self.table_of_lengths(grid, vertices),
            _ => self.table_by_shape(grid, format),
        }
    }

    pub(super) fn table_by_shape(&self, mut grid: Grid, format: Format) -> Result<Dataset> {
        self.restore_last_cells(&mut grid)?;
        if grid.match_columns_to_rows().is_some() {
            self.observer.note("the columns have the names of the rows, and are put in their order");
        }
        let mut rows = grid.rows();
        unindent(&mut rows);
        let outline = Outline::nearest(&rows);
        outline.require(&grid, &rows)?;
        let found = match outline {
            Outline::Triangle(half) => self.triangle(grid, half),
            _ if format == Format::Distance || self.options.similarity.is_some() => self.full_matrix(grid),
            Outline::Rectangle(width) if width == rows.len() && self.is_matrix(&grid, &rows)? => self.full_matrix(grid),
            Outline::Rectangle(_) => self.point_cloud(self.cloud(grid)?, Format::PointCloud),
        }?;
        let is_guess =
            format != Format::Distance && self.options.similarity.is_none() && self.options.diagonal.is_none();
        // Lengths need be no metric, so their zeros show nothing.
        if is_guess
            && self.lengths_for().is_none()
            && let Content::Matrix(matrix) = &found.content
        {
            require_zeros_are_distances(matrix)?;
        }
        Ok(found)
    }

    /// A row that ends in empty cells is read as shorter. Gives them back to a matrix that may have
    /// missing entries, and names the first of a matrix that may not.
    fn restore_last_cells(&self, grid: &mut Grid) -> Result<()> {
        let (mut rows, allows_missing) = (grid.rows(), self.options.missing.is_some());
        let (count, lengths): (_, Vec<usize>) = (rows.len(), rows.iter().map(|row| row.len()).collect());
        let fits = |length: &dyn Fn(usize) -> usize| (0..count).all(|at| lengths[at] <= length(at));
        // Where only some rows are kept, the limit still guards against padding a narrow table to a square.
        let is_thinned = self.options.asks_for_subset() || self.options.landmarks.is_some();
        if allows_missing && !(is_thinned && count.saturating_mul(count) / 4 <= lengths.iter().sum::<usize>()) {
            self.limits.built.admit_matrix(count)?;
        }
        // A header with a name for each row fixes every entry's place. An upper triangle may be set flush left all the same.
        let is_upper = (0..count).all(|at| lengths[at] + at == lengths[0]) && lengths[count - 1] <= 1;
        if allows_missing
            && grid.header_width() == count
            && fits(&|_| count)
            && !(is_upper && count > 2 && !rows[0][0].is_nan())
        {
            grid.pad(|_| count);
            return Ok(());
        }
        // A matrix has some long row, and a cloud of many points must not be padded to a square.
        let is_narrow = count > 2 + 2 * lengths.iter().copied().max().unwrap_or(0);
        if is_narrow || !fits(&|_| count) || lengths.iter().all(|&length| length == count) {
            return Ok(());
        }
        let entry = |rows: &[&[f64]], i: usize, j: usize| rows[i].get(j).copied().filter(|entry| !entry.is_nan());
        let mirrors = |i, j| match (entry(&rows, i, j), entry(&rows, j, i)) {
            (Some(a), Some(b)) => entries::gap(a, b) <= entries::ROUNDING,
            (a, b) => a.is_none() && b.is_none(),
        };
        let is_symmetric = (0..count).all(|i| (0..i).all(|j| mirrors(i, j)));
        let has_blank_diagonal = (0..count).all(|i| entry(&rows, i, i).is_none());
        let gap = (0..count)
            .flat_map(|i| (0..count).map(move |j| (i, j)))
            .find(|&(i, j)| i != j && entry(&rows, i, j).is_none());
        let is_square = has_blank_diagonal && (is_symmetric || gap.is_none()) && count > 2;
        unindent(&mut rows);
        if !is_square && Outline::nearest(&rows).misfits(&rows).next().is_none() {
            return Ok(());
        }
        match gap {
            None if allows_missing || self.options.ignores_diagonal() => grid.pad(|_| count),
            Some(at) if !allows_missing && is_symmetric => return Err(grid.missing(at).remedy(entries::NO_EDGE)),
            Some(_) if allows_missing && fits(&|at| at + 1) && !is_square => grid.pad(|at| at + 1),
            Some(_) if allows_missing && fits(&|at| count - at) && !is_symmetric => grid.pad(|at| count - at),
            Some(_) if allows_missing => grid.pad(|_| count),
            _ => {}
        }
        Ok(())
    }

    /// Whether a square table is a distance matrix. Fails if it may as well be points.
    fn is_matrix(&self, grid: &Grid, rows: &[&[f64]]) -> Result<bool> {
        // Lengths that were taken for points would be wrong in silence, and few points have so many coordinates.
        if self.option_for_matrices().is_some() || self.lengths_for().is_some() && rows.len() > 3 {
            return Ok(true);
        } else if rows.len() == 1 {
            return Ok(false);
        }
        let Some((i, j)) = entries::first_asymmetry(rows, entries::ROUNDING) else { return Ok(true) };
        let is_zero = |in_half: fn(&usize, &usize) -> bool| {
            entries::find(rows, |i, j, entry| in_half(&j, &i) && entry != 0.0).is_none()
        };
        let has_correlations = entries::find(rows, |i, j, entry| entry.abs() > 1.0 || i == j && entry != 1.0).is_none()
            && entries::find(rows, |_, _, entry| entry.fract() != 0.0).is_some();
        if rows.len() > 2 && has_correlations && (is_zero(usize::lt) || is_zero(usize::gt)) {
            let half = if is_zero(usize::lt) { "upper" } else { "lower" };
            let remedy =
                format!("{}, with --symmetrize {half}; for points use --format point-cloud", entries::CORRELATIONS);
            return Err(grid
                .error((0, 0), "this looks like a triangle of correlations, filled up with zeros")
                .remedy(remedy));
        }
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
