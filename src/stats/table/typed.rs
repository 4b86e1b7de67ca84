//! The columns of a table as typed arrays, for programs that would otherwise have to parse its CSV.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::cell::TableCell;
use super::sheet::{CellOf, Sheet};

/// A column of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its name in the header of the CSV.
    pub name: &'static str,
    /// An entry for each row.
    pub values: ColumnValues,
}

/// The entries of a column, with `None` where the CSV has an empty field. A column that no row fills is `Numbers`.
#[derive(Clone, Debug, PartialEq)]
pub enum ColumnValues {
    /// Counts, and the numbers of bars.
    Counts(Vec<Option<usize>>),
    /// Measures and shares, which may be infinite.
    Numbers(Vec<Option<f64>>),
    /// Words and lists, as the CSV spells them, but with no apostrophe before what looks like a formula.
    Text(Vec<Option<String>>),
}

impl<T: Sync, C: CellOf<T>> Sheet<'_, T, C> {
    pub(super) fn typed(&self) -> Vec<Column> {
        self.columns.iter().map(|&(name, cell)| Column { name, values: self.values(cell) }).collect()
    }

    /// The filled cells of a column are of one type, so the first tells. Only the ends of pooled edges may be numbers in
    /// some rows and labels in others, and are then text.
    fn values(&self, cell: C) -> ColumnValues {
        let first = self.rows.iter().map(cell).find(|cell| !matches!(cell, TableCell::Empty));
        let cells = self.rows.par_iter().with_min_len(1 << 10).map(cell);
        match first {
            Some(TableCell::Count(_)) => {
                let has_text = AtomicBool::new(false);
                let counts = cells.clone().map(|cell| count(cell, &has_text)).collect();
                if has_text.into_inner() {
                    ColumnValues::Text(cells.map(text).collect())
                } else {
                    ColumnValues::Counts(counts)
                }
            }
            Some(TableCell::Number(_) | TableCell::Share(_)) | None => {
                ColumnValues::Numbers(cells.map(number).collect())
            }
            Some(_) => ColumnValues::Text(cells.map(text).collect()),
        }
    }
}

fn count(cell: TableCell, has_text: &AtomicBool) -> Option<usize> {
    if let TableCell::Text(_) = cell {
        has_text.store(true, Relaxed);
    }
    if let TableCell::Count(count) = cell { Some(count) } else { None }
}

fn number(cell: TableCell) -> Option<f64> {
    if let TableCell::Number(number) | TableCell::Share(number) = cell { Some(number) } else { None }
}

fn text(cell: TableCell) -> Option<String> {
    let mut text = String::new();
    cell.write_verbatim(&mut text).expect("a string takes any text");
    if text.is_empty() { None } else { Some(text) }
}
