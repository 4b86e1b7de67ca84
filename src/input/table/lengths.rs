//! Whether a table of `--lengths` is points, a matrix or a list of edges. The number of vertices is known here, and
//! settles most of what would be in doubt for data.

use rustc_hash::FxHashSet;

use super::grid::Grid;
use super::headings::is_axis_name;
use crate::error::Result;
use crate::input::data::Dataset;
use crate::input::data_frame::{DataColumn, DataFrame};
use crate::input::format::Format;
use crate::input::options::DataOptions;
use crate::input::reader::{Reader, Vertices};
use crate::input::text::{Dialect, Sheet, Text, is_numeric, whole_number};

/// Whether rows of three numbers that begin with these `ends` are edges. With a row for each vertex they may be
/// points in space too, and are edges only if they are distinct pairs of vertices.
fn are_edges(ends: &[[usize; 2]], vertices: Vertices) -> bool {
    // Ends that count from 1 make a list too, which is then refused for its last point.
    let greatest = vertices.greatest_label.unwrap_or(vertices.count);
    let are_vertices = ends.iter().flatten().all(|&end| end <= greatest);
    if ends.iter().any(|[a, b]| a == b) {
        // A list may have the diagonal of a matrix, and then has more rows than there are vertices.
        return ends.len() > vertices.count && are_vertices;
    }
    let pairs: FxHashSet<[usize; 2]> = ends.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    ends.len() != vertices.count || pairs.len() == ends.len() && are_vertices
}

impl Reader<'_> {
    /// Whether a text of lengths is a list of edges, though no header says so.
    pub(in crate::input) fn lists_lengths(&self, text: &Text, sheet: &Sheet) -> bool {
        let Some(vertices) = self.lengths_for() else { return false };
        let Ok(dialect) = Dialect::of_numbers(sheet, text.options.decimal) else { return false };
        let (mut numbered, mut named) = (Vec::new(), 0);
        for (at, line) in sheet.lines.iter().enumerate() {
            let cells: Vec<&str> = dialect.cells(line.text).take(4).map(|cell| cell.text).collect();
            let (a, b, length) = match cells[..] {
                [a, b, length] => (a, b, length),
                [a, b] if dialect.ends_in_separator(line.text) && at > 0 => (a, b, "NA"),
                _ => return false,
            };
            match (whole_number(a), whole_number(b)) {
                (Some(a), Some(b)) => numbered.push([a, b]),
                _ if a.is_empty() || is_numeric(a) || is_numeric(b) => return false,
                _ if is_numeric(length) => named += 1,
                _ if at == 0 && !cells.iter().any(|heading| is_axis_name(heading)) => {}
                _ => return false,
            }
        }
        self.options.columns.is_empty() && if numbered.is_empty() { named > 0 } else { are_edges(&numbered, vertices) }
    }

    /// Reads a table of lengths whose format is not given.
    pub(super) fn table_of_lengths(&self, grid: Grid, vertices: Vertices) -> Result<Dataset> {
        let rows = grid.rows();
        let (count, width) = (rows.len(), rows.iter().map(|row| row.len()).max().unwrap_or(0));
        if !grid.is_text() && width == 3 && self.options.columns.is_empty() {
            let end = |number: f64| if number >= 0.0 && number.fract() == 0.0 { Some(number as usize) } else { None };
            let ends: Option<Vec<[usize; 2]>> = rows.iter().map(|row| Some([end(row[0])?, end(row[1])?])).collect();
            if let Some(ends) = ends.filter(|ends| are_edges(ends, vertices)) {
                let column = |end: usize| DataColumn::Integers(ends.iter().map(|ends| ends[end] as i128).collect());
                let columns = vec![column(0), column(1), DataColumn::Floats(rows.iter().map(|row| row[2]).collect())];
                let headings = ["from", "to", "length"].map(str::to_owned).into();
                return self.data_frame(DataFrame { headings, columns, index: Vec::new() });
            }
        }
        // A row of a matrix that ends in missing entries is short, but no matrix has only short rows.
        let is_rectangle = rows.iter().all(|row| row.len() == width);
        let is_one_edge = (count, width, vertices.count) == (1, 1, 2);
        if is_one_edge {
            return self.flat_triangle(grid, Format::LowerDistance);
        } else if count == width || !is_rectangle && count <= 2 + 2 * width {
            return self.table_by_shape(grid, Format::Auto);
        }
        let options = &DataOptions { transpose: width == vertices.count && 2 * count <= width, ..self.options.clone() };
        let reader = Reader { options, ..*self };
        reader.point_cloud(reader.cloud(grid)?, Format::PointCloud)
    }

    /// Whether a triangle of lengths has its diagonal, if the number of its rows tells. `end` gives the entry of a row
    /// that would be on it, which need not be 0.
    pub(super) fn has_diagonal_of_lengths(&self, rows: &[&[f64]], end: impl Fn(&[f64]) -> f64) -> Option<bool> {
        let count = self.lengths_for()?.count;
        let is_first_end = |entry: f64| entry.total_cmp(&end(rows[0])).is_eq();
        if rows.len() == count && rows.iter().all(|row| is_first_end(end(row))) {
            return Some(true);
        }
        // Zeros at the ends alone are rather the diagonal of a triangle that lacks a point.
        if rows.len() + 1 == count && rows.iter().flat_map(|row| *row).all(|&entry| entry == 0.0) {
            return Some(false);
        }
        None
    }
}
