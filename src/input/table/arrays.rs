//! Binary arrays: NumPy's, DIPHA's and Ripser's.

use super::grid::Grid;
use super::signal::{AS_SIGNAL, runs_on_as_a_signal};
use crate::builders::Triangle;
use crate::error::{Error, Result};
use crate::input::binary::{inexact, items, require_length, row_major};
use crate::input::data::Dataset;
use crate::input::data_frame::{DataColumn, DataFrame};
use crate::input::foreign::IMAGE;
use crate::input::format::Format;
use crate::input::headers::{self, DIPHA_DISTANCE_MATRIX, DIPHA_IMAGE, Npy, is_dipha, is_npy};
use crate::input::reader::Reader;

/// Ripser's lower triangle of little-endian 32-bit floats, as one row.
pub(in crate::input) fn floats(bytes: &[u8]) -> Result<Grid<'static>> {
    let is_text = bytes.iter().all(|byte| b"0123456789.,;eE+- \t\r\n".contains(byte));
    match bytes.as_chunks() {
        _ if is_text || is_npy(bytes) || is_dipha(bytes) => {
            Err(Error::data("this is not Ripser's binary format").remedy("leave out --format binary"))
        }
        (floats, []) => {
            Ok(Grid::of_array(floats.iter().map(|&x| f32::from_le_bytes(x).into()).collect(), floats.len()))
        }
        _ => {
            Err(Error::data(format!("the file has {} bytes, which are no whole number of 32-bit floats", bytes.len())))
        }
    }
}

pub(in crate::input) fn dipha(bytes: &[u8]) -> Result<Grid<'static>> {
    let (kind, count, data) = headers::dipha(bytes)?;
    if kind == DIPHA_IMAGE {
        return Err(Error::data("this DIPHA file has type 1, an image").remedy(IMAGE));
    } else if kind != DIPHA_DISTANCE_MATRIX {
        return Err(Error::data(format!(
            "this DIPHA file has type {kind}, and only type 7, a distance matrix, is read"
        )));
    }
    require_length(data, u128::from(count).pow(2), 8)?;
    Ok(Grid::of_array(data.as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(), count as usize))
}

/// A NumPy array, and whether it is a vector. A vector has a row for each value.
pub(in crate::input) fn npy(bytes: &[u8]) -> Result<(Grid<'static>, bool)> {
    let Npy { shape, scalar, fortran, data } = headers::npy(bytes)?;
    let (_, columns) = rows_and_columns(&shape)?;
    require_length(data, items(&shape), scalar.size)?;
    if let Some(whole) = scalar.first_inexact(data) {
        return Err(inexact(whole));
    }
    let values = if fortran { row_major(scalar.values(data), &shape) } else { scalar.values(data) };
    Ok((Grid::of_array(values, columns), shape.len() == 1))
}

pub(in crate::input) fn rows_and_columns(shape: &[usize]) -> Result<(usize, usize)> {
    match *shape {
        [rows] => Ok((rows, 1)),
        [rows, columns] => Ok((rows, columns)),
        _ => {
            let remedy = format!("reshape it to a row for each point; {IMAGE}");
            Err(Error::data(format!("the array has {} axes", shape.len())).remedy(remedy))
        }
    }
}

impl Reader<'_> {
    /// A table is read as its text would be. A vector is what SciPy's `pdist` returns, unless it is a signal.
    pub(in crate::input) fn array(&self, grid: Grid<'static>, is_vector: bool) -> Result<Dataset> {
        if !self.options.columns.is_empty() {
            let rows = grid.rows();
            let column = |index| DataColumn::Floats(rows.iter().map(|row: &&[f64]| row[index]).collect());
            return self
                .data_frame(DataFrame { columns: (0..rows[0].len()).map(column).collect(), ..DataFrame::default() });
        }
        if !is_vector
            || self.balls().is_some()
            || self.options.delays.is_some()
            || !matches!(self.options.format, Format::Auto | Format::Npy | Format::Distance)
        {
            return self.table(grid);
        }
        let others = format!("{AS_SIGNAL}, and for points on a line --format point-cloud");
        let vector = grid.values();
        let Ok(side) = Triangle::side(vector.len()) else {
            let cause =
                format!("the vector is not SciPy's condensed distances, as no triangle has {} values", vector.len());
            return Err(Error::data(cause).remedy(others));
        };
        if self.options.format != Format::Distance && self.options.for_matrices().is_none() {
            let length = format!("the vector is as long as SciPy's condensed distances among {side} points");
            if vector.iter().any(|&value| value < 0.0) {
                return Err(Error::data(format!("{length}, but has negative values"))
                    .remedy(format!("for correlations use --similarity, {others}")));
            } else if runs_on_as_a_signal(&vector, side) {
                return Err(Error::data(format!("{length}, but runs on as a signal does"))
                    .remedy(format!("for distances use --format distance, {others}")));
            }
        }
        self.observer.note(&format!("the vector is taken for SciPy's condensed distances; {others}"));
        self.flat_triangle(grid, Format::UpperDistance)
    }
}
