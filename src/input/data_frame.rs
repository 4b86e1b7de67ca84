//! Tables in memory whose columns have headings and types. They are spelt as CSV, so that they meet the very rules
//! that a file does.

use std::io::Write;

use rayon::prelude::*;

use super::binary::{inexact, is_exact};
use super::data::Dataset;
use super::format::Format;
use super::options::{DataOptions, Header};
use super::reader::Reader;
use super::table::Grid;
use super::text::{Decimal, Sheet, Text, is_numeric, whole_number};
use super::value_column::ValueColumn;
use crate::builders::Content;
use crate::error::{Error, Result};
use crate::words::counted;

/// How many cells one task spells.
const TASK: usize = 1 << 14;

/// A table such as pandas has, for [`Source::data_frame`](crate::Source::data_frame).
#[derive(Clone, Debug, Default)]
pub struct DataFrame {
    /// A heading for each column, or none at all.
    pub headings: Vec<String>,
    /// All of one length.
    pub columns: Vec<DataColumn>,
    /// A name for each row, or none at all. Whole numbers name the points only if no column does.
    pub index: Vec<String>,
}

/// The cells of a column of a [`DataFrame`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum DataColumn {
    /// NaN is a missing value.
    Floats(Vec<f64>),
    /// Wide enough for signed and for unsigned 64-bit integers.
    Integers(Vec<i128>),
    /// An empty text is a missing value.
    Text(Vec<String>),
}

impl DataColumn {
    fn len(&self) -> usize {
        match self {
            Self::Floats(cells) => cells.len(),
            Self::Integers(cells) => cells.len(),
            Self::Text(cells) => cells.len(),
        }
    }

    fn spell(&self, row: usize, out: &mut Vec<u8>) {
        match self {
            Self::Floats(cells) => out.extend_from_slice(zmij::Buffer::new().format(cells[row]).as_bytes()),
            Self::Integers(cells) => out.extend_from_slice(itoa::Buffer::new().format(cells[row]).as_bytes()),
            Self::Text(cells) => spell_text(&cells[row], out),
        }
    }
}

fn spell_text(text: &str, out: &mut Vec<u8>) {
    write!(out, "\"{}\"", text.replace('"', "\"\"")).expect("a vector takes any bytes");
}

impl DataFrame {
    /// Whether the text of [`Self::to_csv`] has a header.
    pub(crate) fn header(&self) -> Header {
        if self.headings.is_empty() { Header::No } else { Header::Yes }
    }

    /// The number of rows. Fails if there is no cell, or if the parts differ in length.
    fn count_rows(&self) -> Result<usize> {
        let rows = self.columns.first().map_or(0, DataColumn::len);
        if rows == 0 {
            return Err(Error::data("the table is empty"));
        }
        if self.columns.iter().any(|column| column.len() != rows) || ![0, rows].contains(&self.index.len()) {
            return Err(Error::data("the columns and the index of the table differ in length"));
        }
        if ![0, self.columns.len()].contains(&self.headings.len()) {
            let (columns, headings) = (counted(self.columns.len(), "column"), counted(self.headings.len(), "heading"));
            return Err(Error::data(format!("{columns} cannot have {headings}")));
        }
        Ok(rows)
    }

    /// The table, with decimal points. An index of words comes last, where it leaves the other columns their numbers.
    pub(crate) fn to_csv(&self) -> Result<Vec<u8>> {
        let rows = self.count_rows()?;
        let has_names = !self.index.is_empty() && self.index.iter().all(|name| !is_numeric(name));
        let mut text = b"sep=,\n".to_vec();
        if !self.headings.is_empty() {
            for heading in &self.headings {
                spell_text(heading, &mut text);
                text.push(b',');
            }
            if has_names {
                spell_text("index", &mut text);
            } else {
                text.pop();
            }
            text.push(b'\n');
        }
        let step = TASK.div_ceil(self.columns.len());
        let spell_rows = |first: usize| {
            let mut out = Vec::new();
            for row in first..rows.min(first + step) {
                for column in &self.columns {
                    column.spell(row, &mut out);
                    out.push(b',');
                }
                if has_names {
                    spell_text(&self.index[row], &mut out);
                } else {
                    out.pop();
                }
                out.push(b'\n');
            }
            out
        };
        let parts: Vec<Vec<u8>> = (0..rows).into_par_iter().step_by(step).map(spell_rows).collect();
        text.reserve(parts.iter().map(Vec::len).sum());
        for part in parts {
            text.extend_from_slice(&part);
        }
        Ok(text)
    }

    /// Fails if an integer that no float equals is among the `values` that were read. A column of ids may have such.
    pub(crate) fn require_exact(&self, values: &[f64]) -> Result<()> {
        for column in &self.columns {
            if let DataColumn::Integers(cells) = column
                && let Some(&whole) = cells.iter().find(|&&whole| !is_exact(whole))
                && values.contains(&(whole as f64))
            {
                return Err(inexact(whole));
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    /// Runs a reader of text on the frame.
    fn spelt<T>(&self, frame: &DataFrame, read: impl FnOnce(&Reader, &Text, Sheet) -> Result<T>) -> Result<T> {
        let options = &DataOptions { header: frame.header(), decimal: Some(Decimal::Point), ..self.options.clone() };
        let (reader, csv) = (Reader { options, ..*self }, frame.to_csv()?);
        let text = Text::decode_with(&csv, reader.text_options())?;
        let mut sheet = reader.sheet(&text)?;
        // Messages count the rows from 1, and have no number for the header.
        // A row with only empty cells has no line, but keeps its number.
        let mut above = 1 + usize::from(!frame.headings.is_empty());
        for line in &mut sheet.lines {
            line.number -= above;
            above += line.text.matches('\n').count();
        }
        read(&reader, &text, sheet)
    }

    /// The values of vertices. The index is the last of the ways to name their rows.
    pub(super) fn column_of_frame(&self, frame: DataFrame) -> Result<ValueColumn> {
        let mut column =
            self.spelt(&frame, |reader, _, sheet| reader.column_of_grid(&Grid::of_sheet(sheet, reader)?))?;
        frame.require_exact(&column.values)?;
        if frame.index.len() == column.values.len() {
            column.keys.push(frame.index);
        }
        Ok(column)
    }

    pub(super) fn data_frame(&self, frame: DataFrame) -> Result<Dataset> {
        let options = self.options;
        let mut dataset = self.spelt(&frame, |reader, text, sheet| reader.read_sheet(text, sheet))?;
        let (count, names) = match &dataset.content {
            Content::Points(points) => {
                frame.require_exact(&points.coordinates)?;
                let is_in_columns = if options.delays.is_some() { frame.count_rows()? == 1 } else { options.transpose };
                (points.len(), if is_in_columns { frame.headings } else { frame.index })
            }
            Content::Matrix(matrix) if dataset.format == Format::Distance => (matrix.rows.len(), frame.index),
            _ => return Ok(dataset),
        };
        if !names.is_empty() && (dataset.labels.is_none() || names.iter().any(|name| whole_number(name).is_none())) {
            let names = DataOptions { delays: dataset.delays, ..options.clone() }.fitted(names, count);
            if names.len() == count {
                dataset.labels = Some(names);
            }
        }
        Ok(dataset)
    }
}
