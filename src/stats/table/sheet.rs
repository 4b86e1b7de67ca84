//! Rows and columns of cells, as CSV, as JSON, or aligned for a terminal.

use std::collections::BTreeSet;
use std::io::Write;

use rayon::prelude::*;
use serde::Serializer;

use super::cell::TableCell;
use crate::error::Result;

/// A column's name, and its cell for a row.
pub(super) type ColumnDefinition<T> = (&'static str, fn(&T) -> TableCell<'_>);

/// Rows that one thread formats at a time.
const BATCH: usize = 256;

/// Gives a column's cell for a row.
pub(super) trait CellOf<T>: Fn(&T) -> TableCell<'_> + Copy + Send + Sync {}

impl<T, C: Fn(&T) -> TableCell<'_> + Copy + Send + Sync> CellOf<T> for C {}

pub(super) struct Sheet<'a, T, C> {
    pub columns: Vec<(&'static str, C)>,
    pub rows: &'a [T],
}

impl<T: Sync, C: CellOf<T>> Sheet<'_, T, C> {
    pub(super) fn write_csv(&self, out: &mut dyn Write, with_header: bool) -> Result<()> {
        if with_header {
            writeln!(out, "{}", self.columns.iter().map(|column| column.0).collect::<Vec<_>>().join(","))?;
        }
        for rows in self.rows.chunks(64 * BATCH) {
            let batches: Vec<_> = rows.par_chunks(BATCH).map(|rows| self.csv_of(rows)).collect();
            batches.iter().try_for_each(|batch| out.write_all(batch.as_bytes()))?;
        }
        Ok(())
    }

    pub(super) fn csv_of(&self, rows: &[T]) -> String {
        let (mut text, mut field) = (String::new(), String::new());
        for row in rows {
            for (at, (_, cell)) in self.columns.iter().enumerate() {
                let cell = cell(row);
                field.clear();
                cell.write_exact(&mut field).expect("a string takes any text");
                if cell.has_separator() || field.bytes().any(|byte| b",\"\n\r".contains(&byte)) {
                    field = format!("\"{}\"", field.replace('"', "\"\""));
                }
                text.extend([&*field, if at + 1 < self.columns.len() { "," } else { "\n" }]);
            }
        }
        text
    }

    /// An array with an object for each row, one to a line. It is left open. If it is open already, it has so many rows
    /// `before` these.
    pub(super) fn write_json(&self, out: &mut dyn Write, before: Option<usize>) -> Result<()> {
        let mut line = Vec::new();
        if before.is_none() {
            out.write_all(b"[")?;
        }
        for (number, row) in (before.unwrap_or(0)..).zip(self.rows) {
            line.clear();
            line.extend_from_slice(if number == 0 { b"\n" } else { b",\n" });
            let cells = self.columns.iter().map(|(name, cell)| (name, cell(row)));
            serde_json::Serializer::new(&mut line).collect_map(cells)?;
            out.write_all(&line)?;
        }
        Ok(())
    }

    /// Drops the columns that no row fills.
    pub(super) fn without_blanks(mut self) -> Self {
        let is_filled = |cell: C| self.rows.iter().any(|row| !matches!(cell(row), TableCell::Empty));
        self.columns.retain(|column| self.rows.is_empty() || is_filled(column.1));
        self
    }

    /// A line for each row, with numbers to the right of their columns and text to the left.
    pub(super) fn write_table(&self, out: &mut dyn Write) -> Result<()> {
        let header = self.columns.iter().map(|column| column.0.to_owned()).collect();
        let body = self.rows.iter().map(|row| self.columns.iter().map(|(_, cell)| readable(&cell(row))).collect());
        let is_numeric = |(_, cell): &(&str, C)| self.rows.iter().any(|row| cell(row).is_numeric());
        let to_right: Vec<bool> = self.columns.iter().map(is_numeric).collect();
        write_aligned(out, &[header].into_iter().chain(body).collect::<Vec<_>>(), &to_right)
    }

    /// A line for each column, which suits a few wide rows. A tally has a line for each size beneath its name.
    pub(super) fn write_sideways(&self, out: &mut dyn Write) -> Result<()> {
        let mut lines: Vec<Vec<String>> = Vec::new();
        for (name, cell) in &self.columns {
            let cells: Vec<TableCell> = self.rows.iter().map(cell).collect();
            let line = |name: String, text: &dyn Fn(&TableCell) -> String| {
                [name].into_iter().chain(cells.iter().map(text)).collect()
            };
            let sizes: BTreeSet<&usize> =
                cells.iter().filter_map(TableCell::tally).flat_map(|tally| tally.keys()).collect();
            lines.push(line(name.to_string(), &|cell| if sizes.is_empty() { readable(cell) } else { String::new() }));
            for size in sizes {
                let count =
                    |cell: &TableCell| readable(&cell.tally().and_then(|tally| tally.get(size).copied()).into());
                lines.push(line(format!("{size:>6}"), &count));
            }
        }
        let to_right: Vec<bool> = (0..=self.rows.len()).map(|at| at > 0).collect();
        write_aligned(out, &lines, &to_right)
    }
}

pub(super) fn readable(cell: &TableCell) -> String {
    let mut text = String::new();
    cell.write_readable(&mut text).expect("a string takes any text");
    text
}

fn write_aligned(out: &mut dyn Write, lines: &[Vec<String>], to_right: &[bool]) -> Result<()> {
    let width = |at: usize| lines.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..to_right.len()).map(width).collect();
    for line in lines {
        let mut text = String::new();
        for (at, cell) in line.iter().enumerate() {
            let is_last = at + 1 == line.len();
            let padding = if is_last && !to_right[at] { 0 } else { widths[at] - cell.chars().count() };
            let padding = " ".repeat(padding);
            text.extend(if to_right[at] { [&padding, cell, "  "] } else { [cell, &*padding, "  "] });
        }
        writeln!(out, "{}", text.trim_end())?;
    }
    Ok(())
}
