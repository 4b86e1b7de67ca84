//! The lines of an edge list, whose ends are numbers or names.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::input::reader::Reader;
use crate::input::text::{
    Column, NamedTable, Row, first_near_pair, is_missing, is_numeric, one_spelling, quote, whole_number,
};
use crate::words::Float;

/// One line of the list.
#[derive(Clone, Copy)]
pub(super) struct ListedEdge {
    pub from: u32,
    pub to: u32,
    pub value: f64,
    /// 0 for an entry of a matrix in memory.
    pub line: usize,
}

impl ListedEdge {
    pub(super) fn ends(&self) -> (u32, u32) {
        (self.from.min(self.to), self.from.max(self.to))
    }

    pub(super) fn describe(&self) -> String {
        let place = if self.line > 0 { format!(" on line {}", self.line) } else { String::new() };
        format!("d({}, {}) is {}{place}", self.from, self.to, Float(self.value))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub ends: [Column; 2],
    /// Without one, every value is 1.
    pub value: Option<Column>,
}

impl Columns {
    /// Whether the row is a single number, which is a point.
    fn is_lone(&self, row: &Row) -> bool {
        self.value.is_some_and(|value| row.text(value).is_empty())
            && row.text(self.ends[1]).is_empty()
            && whole_number(row.text(self.ends[0])).is_some()
    }

    /// Whether the first row gives the units of the columns. It has no number, and its ends are no
    /// points: they are blank or in brackets, or the points are numbered.
    fn are_units(&self, first: &Row, second: &Row) -> bool {
        let is_mark = |text: &str| is_missing(text) || text.starts_with(['(', '[']);
        let is_unit = |column: Column| {
            is_mark(first.text(column)) || !is_numeric(first.text(column)) && is_numeric(second.text(column))
        };
        self.ends.into_iter().chain(self.value).all(is_unit)
            && self.value.is_some_and(|value| first.number(value).is_err())
    }
}

pub(super) struct EdgeList {
    pub entries: Vec<ListedEdge>,
    /// The points that have a line to themselves.
    pub lone: Vec<u32>,
    pub labels: Option<Vec<String>>,
}

impl Reader<'_> {
    /// All ends are names if the first edge has one. With a `size`, numbers count from 1.
    pub(super) fn edge_list(&self, mut table: NamedTable, columns: Columns, size: Option<usize>) -> Result<EdgeList> {
        if let [first, second, ..] = *table.lines()
            && table.has_header()
            && columns.are_units(&table.row(first)?, &table.row(second)?)
        {
            self.observer.note(&format!("line {} is skipped as a row of units", first.number));
            table.skip_first_row();
        }
        let first = table.rows().find(|row| !row.as_ref().is_ok_and(|row| columns.is_lone(row))).transpose()?;
        let is_name = |text: &str| !text.is_empty() && !is_numeric(text);
        let has_names = first.is_some_and(|row| columns.ends.iter().any(|&end| is_name(row.text(end))));
        let numbers_are_names = self.lengths_for().is_some_and(|vertices| vertices.greatest_label.is_some());
        let is_named = size.is_none() && (has_names || numbers_are_names);
        let (mut entries, labels) = if is_named {
            let (entries, labels) = self.named(&table, columns)?;
            (entries, Some(labels))
        } else {
            (table.map_rows(|row| self.listed_edge(row, columns, |end| self.numbered(row, end, size)))?, None)
        };
        let lone = entries.extract_if(.., |entry| entry.value.is_nan()).map(|entry| entry.from).collect();
        Ok(EdgeList { entries, lone, labels })
    }

    /// A lone point has no value, which is NaN here.
    fn listed_edge(
        &self,
        row: &Row,
        columns: Columns,
        mut end: impl FnMut(Column) -> Result<u32>,
    ) -> Result<ListedEdge> {
        let from = end(columns.ends[0])?;
        if columns.is_lone(row) {
            return Ok(ListedEdge { from, to: from, value: f64::NAN, line: row.line });
        }
        let to = end(columns.ends[1])?;
        let value = match columns.value {
            None => 1.0,
            Some(column) if self.options.missing.is_some() && is_missing(row.text(column)) => {
                self.options.missing_entry(from == to)
            }
            Some(column) => row.number(column)?,
        };
        Ok(ListedEdge { from, to, value, line: row.line })
    }

    fn numbered(&self, row: &Row, column: Column, size: Option<usize>) -> Result<u32> {
        let limit = self.limits.built.points.min(u32::MAX as usize);
        match (row.whole(column)?, size) {
            (number, Some(size)) if number == 0 || number > size => {
                Err(row.error(column, format!("{number} is not from 1 to the size of the matrix, {size}")))
            }
            (number, _) if number >= limit + usize::from(size.is_some()) => {
                let cause =
                    format!("point number {number} makes {} points, and the limit is {limit}", number as u128 + 1);
                Err(row.error(column, cause).remedy("number the points from 0, or raise --max-points"))
            }
            (number, _) => Ok(number as u32 - u32::from(size.is_some())),
        }
    }

    /// Points are numbered as their names first appear.
    fn named(&self, table: &NamedTable, columns: Columns) -> Result<(Vec<ListedEdge>, Vec<String>)> {
        let mut numbers: FxHashMap<Cow<str>, u32> = FxHashMap::default();
        let (mut labels, mut entries) = (Vec::new(), Vec::new());
        for row in table.rows() {
            let row = row?;
            let end = |column| match row.text(column) {
                "" => Err(row.error(column, "the cell is empty")),
                name => Ok(*numbers.entry(one_spelling(name)).or_insert_with(|| {
                    labels.push(name.to_owned());
                    labels.len() as u32 - 1
                })),
            };
            entries.push(self.listed_edge(&row, columns, end)?);
        }
        if let Some([one, other]) = first_near_pair(&labels).map(|pair| pair.map(quote)) {
            let found = format!("the names {one} and {other} differ only in case, width or a last full stop");
            self.observer.warn(&format!("{found}, and are two points; if they are one, spell them alike"));
        }
        Ok((entries, labels))
    }
}
