//! Where a report goes: to a text, whose rows may come in several parts, or to typed columns.

use std::io::Write;

use super::cell::TableCell;
use super::sheet::{CellOf, ColumnDefinition, Sheet};
use super::typed::Column;
use crate::error::Result;
use crate::stream::Origin;
use crate::words::choices;

choices! {
    /// The form of a report.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Style {
        /// The main columns, rounded and aligned
        Table = "table",
        /// Every column, exactly
        Csv = "csv",
        /// The same as an array of objects
        Json = "json",
    }
}

/// How a table for reading is laid out.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A line for each row.
    Upright,
    /// A line for each column.
    Sideways,
}

/// A row that belongs to one item of a batch.
pub(super) trait OfItem {
    fn origin(&self) -> Option<&Origin>;
}

impl OfItem for &Origin {
    fn origin(&self) -> Option<&Origin> {
        Some(self)
    }
}

pub(super) fn origin_columns<T: OfItem>() -> [ColumnDefinition<T>; 3] {
    let [source, frame, sample] = Origin::COLUMNS;
    [
        (source, |row| row.origin().map(|origin| origin.source.as_str()).into()),
        (frame, |row| row.origin().and_then(|origin| origin.frame).into()),
        (sample, |row| TableCell::from(row.origin().and_then(|origin| origin.sample))),
    ]
}

/// The cells that end a row of CSV, with the line break.
pub(crate) fn origin_as_csv(origin: &Origin) -> String {
    Sheet { columns: origin_columns().to_vec(), rows: &[] }.csv_of(&[origin])
}

/// Prints one table. As CSV or JSON, its rows may come in several parts; otherwise they must come at once.
pub(crate) struct Printer<'a> {
    /// `None` for typed columns.
    text: Option<(&'a mut dyn Write, Style)>,
    columns: Vec<Column>,
    /// Whether rows say which item they are of.
    pub shows_origins: bool,
    /// How many rows are printed, once the table has begun.
    printed: Option<usize>,
}

impl<'a> Printer<'a> {
    pub(crate) fn text(out: &'a mut dyn Write, style: Style) -> Self {
        Self { text: Some((out, style)), ..Self::typed() }
    }

    pub(crate) fn typed() -> Self {
        Self { text: None, columns: Vec::new(), shows_origins: false, printed: None }
    }

    pub(crate) fn style(&self) -> Option<Style> {
        self.text.as_ref().map(|(_, style)| *style)
    }

    /// Whether it is for a person, and so has only the main columns.
    pub(super) fn is_brief(&self) -> bool {
        self.style() == Some(Style::Table)
    }

    /// Whether the rows may come in parts.
    pub(crate) fn takes_parts(&self) -> bool {
        matches!(self.style(), Some(Style::Csv | Style::Json))
    }

    pub(super) fn print<T: Sync, C: CellOf<T>>(&mut self, sheet: Sheet<T, C>, shape: Shape) -> Result<()> {
        let before = self.printed.replace(self.printed.unwrap_or(0) + sheet.rows.len());
        let Some((out, style)) = &mut self.text else {
            self.columns = sheet.typed();
            return Ok(());
        };
        match (style, shape) {
            (Style::Table, Shape::Upright) => sheet.without_blanks().write_table(out),
            (Style::Table, Shape::Sideways) => sheet.without_blanks().write_sideways(out),
            (Style::Csv, _) => sheet.write_csv(out, before.is_none()),
            (Style::Json, _) => sheet.write_json(out, before),
        }?;
        Ok(out.flush()?)
    }

    /// Prints rows that each belong to one item. Its origin comes last, or for a person first.
    pub(super) fn print_of_items<T: OfItem + Sync>(
        &mut self,
        mut columns: Vec<ColumnDefinition<T>>,
        rows: &[T],
    ) -> Result<()> {
        if self.shows_origins && self.is_brief() {
            // The name of a single stream is in the column `file` already.
            let is_file = |row: &T| {
                row.origin().is_none_or(|origin| {
                    let file = columns.iter().find(|column| column.0 == "file").map(|column| column.1(row));
                    matches!(file, Some(TableCell::Text(file)) if file == origin.source)
                })
            };
            let skipped = usize::from(rows.iter().all(is_file));
            columns.splice(..0, origin_columns().into_iter().skip(skipped));
        } else if self.shows_origins {
            columns.extend(origin_columns());
        }
        self.print(Sheet { columns, rows }, Shape::Upright)
    }

    /// Adds a line under a table for reading.
    pub(super) fn remark(&mut self, remark: &str) -> Result<()> {
        if let Some((out, Style::Table)) = &mut self.text {
            writeln!(out, "{remark}")?;
        }
        Ok(())
    }

    /// Ends the table, and gives its columns if those were asked for.
    pub(crate) fn finish(self) -> Result<Vec<Column>> {
        if let Some((out, Style::Json)) = self.text {
            out.write_all(b"\n]\n")?;
        }
        Ok(self.columns)
    }
}
