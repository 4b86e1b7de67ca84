//! The values of `--vertex-values` and `--value-column`: from a table, an array, a scan, or the coordinates.

use super::format::Format;
use super::held::{Given, Held, grid_of};
use super::options::DataOptions;
use super::read::refuse_stream;
use super::reader::{Purpose, Reader};
use super::scans::{off, ply};
use super::table::{Grid, arrays};
use super::text::{Text, column_place, quote};
use super::value_column::{VALUE_COLUMN, ValueColumn};
use super::{foreign, headers};
use crate::complex::Filtration;
use crate::error::{Error, Result};

const AXES: [&str; 3] = ["x", "y", "z"];

impl Reader<'_> {
    /// Reads the input of `--vertex-values`, and gives a value for each vertex of the complex. Of the options for the
    /// other input, only those for text apply.
    pub(crate) fn read_vertex_values(&self, data: Given, complex: &Filtration) -> Result<Vec<f64>> {
        let options = &DataOptions {
            header: self.options.header,
            decimal: self.options.decimal,
            encoding: self.options.encoding.clone(),
            value_column: self.options.value_column.clone(),
            ..DataOptions::default()
        };
        let reader = Reader { options, purpose: Purpose::VertexValues, ..*self };
        let column = match data {
            Given::Bytes(bytes) => reader.column_of_file(bytes)?,
            Given::Held(Held::Array { values, shape }) => reader.column_of_grid(&grid_of(values, &shape)?)?,
            Given::Held(Held::DataFrame(frame)) => reader.column_of_frame(frame)?,
            Given::Held(_) | Given::Frame(_) => {
                return Err(Error::usage("the values of vertices are a file, an array or a table"));
            }
        };
        column.of_vertices(complex, self.options.superlevel, self.observer)
    }

    /// The values that `--value-column` names in the complex's own data: a property of its PLY `file`, or a coordinate.
    pub(crate) fn own_vertex_values(
        &self,
        file: Option<&[u8]>,
        format: Format,
        complex: &Filtration,
    ) -> Result<Vec<f64>> {
        let property = match file {
            Some(bytes) if format == Format::Mesh => self.ply_property(bytes)?,
            _ => None,
        };
        let column = match (property, &complex.points) {
            (Some(property), _) => property,
            (None, Some(points)) => self.coordinate(&points.coordinates, points.columns)?,
            (None, None) => {
                let wish = quote(self.options.value_column.as_deref().unwrap_or_default());
                return Err(Error::usage(format!(
                    "{VALUE_COLUMN} asks for {wish}, but the input has no columns for its vertices"
                ))
                .remedy("name the table that has them with --vertex-values"));
            }
        };
        column.of_vertices(complex, self.options.superlevel, self.observer)
    }

    /// `None` if this is no PLY file.
    fn ply_property(&self, bytes: &[u8]) -> Result<Option<ValueColumn>> {
        let wish = self.options.value_column.as_deref();
        if ply::is_binary(bytes) {
            return ply::binary_property(bytes, wish).map(Some);
        }
        foreign::refuse_binary(bytes)?;
        let text = Text::decode_with(bytes, self.text_options())?;
        if ply::is_text(&text) { ply::text_property(&text, wish).map(Some) } else { Ok(None) }
    }

    fn column_of_file(&self, bytes: &[u8]) -> Result<ValueColumn> {
        refuse_stream(bytes)?;
        if headers::is_npy(bytes) {
            return self.column_of_grid(&arrays::npy(bytes)?.0);
        }
        if let Some(property) = self.ply_property(bytes)? {
            return Ok(property);
        }
        let text = Text::decode_with(bytes, self.text_options())?;
        let sheet = self.sheet(&text)?;
        if off::is_off(&sheet) {
            let scan = off::read(&sheet)?;
            return self.coordinate(&scan.coordinates, scan.columns);
        }
        self.column_of_grid(&Grid::of_sheet(sheet, self)?)
    }

    /// One coordinate of each point, as a height function.
    fn coordinate(&self, coordinates: &[f64], columns: usize) -> Result<ValueColumn> {
        let Some(wish) = &self.options.value_column else {
            return Err(Error::data("the file has only coordinates").remedy("choose one, as in --value-column z"));
        };
        let axis = column_place(VALUE_COLUMN, wish, AXES.into_iter().take(columns).enumerate(), columns)?;
        Ok(ValueColumn {
            values: coordinates.iter().skip(axis).step_by(columns).copied().collect(),
            ..ValueColumn::default()
        })
    }
}
