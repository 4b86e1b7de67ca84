//! Rows of numbers, with the names around them and the way back to their cells.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::survey::counts;
use crate::builders::{Half, Matrix};
use crate::error::{Error, Result};
use crate::input::reader::Reader;
use crate::input::text::{Dialect, Line, Sheet, TableCell, one_spelling, quote};

/// Bytes of text that one task parses.
const TASK: usize = 1 << 16;

/// Some consecutive rows, and where each ends.
#[derive(Default)]
struct Block {
    values: Vec<f64>,
    ends: Vec<usize>,
}

/// Rows of any lengths. A missing value is NaN.
pub(in crate::input) struct Grid<'a> {
    blocks: Vec<Block>,
    source: Option<Source<'a>>,
}

/// The text that a grid was read from.
struct Source<'a> {
    lines: Vec<Line<'a>>,
    dialect: Dialect,
    layout: Layout<'a>,
    /// The numbers of the lines that are comments, ascending.
    comments: Vec<usize>,
    /// For each value of a row, its index in the file. Empty if they are in the file's order.
    order: Vec<usize>,
}

impl<'a> Grid<'a> {
    /// Rows of `width` values each.
    pub(in crate::input) fn of_array(values: Vec<f64>, width: usize) -> Self {
        let ends = (1..=values.len() / width).map(|row| row * width).collect();
        Self { blocks: vec![Block { values, ends }], source: None }
    }

    pub(in crate::input) fn of_sheet(sheet: Sheet<'a>, reader: &Reader) -> Result<Self> {
        let dialect = Dialect::of_numbers(&sheet, reader.options.decimal)?;
        let layout = Layout::of(&sheet, dialect, reader)?;
        let comments = sheet.comments.iter().map(|comment| comment.number).collect();
        let source = Source { lines: sheet.lines, dialect, layout, comments, order: Vec::new() };
        source.refuse_totals()?;
        let bytes: usize = source.body().iter().map(|line| line.text.len() + 1).sum();
        let tasks = source.body().par_chunks((TASK * source.body().len()).div_ceil(bytes));
        // Collected in two steps, so that the error is the first of the file for any thread count.
        let blocks: Vec<Result<Block>> = tasks.map(|lines| source.parse(lines)).collect();
        Ok(Self { blocks: blocks.into_iter().collect::<Result<_>>()?, source: Some(source) })
    }

    /// Puts the columns of a square in the order of its rows, if they have the same names in another.
    pub(super) fn match_columns_to_rows(&mut self) -> Option<()> {
        let (columns, rows) = (self.column_names()?, self.row_names()?);
        let mut places: FxHashMap<_, usize> = columns.iter().map(|name| one_spelling(name)).zip(0..).collect();
        let order: Vec<usize> = rows.iter().map(|name| places.remove(&one_spelling(name))).collect::<Option<_>>()?;
        if order.is_sorted() || order.len() != columns.len() || self.rows().iter().any(|row| row.len() != order.len()) {
            return None;
        }
        for row in self.blocks.iter_mut().flat_map(|block| block.values.chunks_mut(order.len())) {
            let ordered: Vec<f64> = order.iter().map(|&index| row[index]).collect();
            row.copy_from_slice(&ordered);
        }
        self.source.as_mut()?.order = order;
        Some(())
    }

    /// There is at least one.
    pub(super) fn rows(&self) -> Vec<&[f64]> {
        let mut rows = Vec::new();
        for Block { values, ends } in &self.blocks {
            rows.extend(ends.iter().scan(0, |start, &end| Some(&values[std::mem::replace(start, end)..end])));
        }
        rows
    }

    /// All values, row after row.
    pub(super) fn values(&self) -> Cow<'_, [f64]> {
        match &self.blocks[..] {
            [block] => Cow::from(&block.values),
            blocks => blocks.iter().flat_map(|block| &block.values).copied().collect(),
        }
    }

    /// The number of the first line between two rows, or between the header and the first row, that has no cell.
    /// Such lines do not count if every row is followed by as many, as in a file with doubled line ends.
    pub(super) fn first_empty_line(&self) -> Option<usize> {
        let source = self.source.as_ref()?;
        let comments_before = |line: &Line| source.comments.partition_point(|&comment| comment < line.number);
        let after = |line: &Line| line.number + line.text.matches('\n').count() + 1;
        let empty_lines = |pair: &[Line]| {
            (pair[1].number + comments_before(&pair[0])).saturating_sub(after(&pair[0]) + comments_before(&pair[1]))
        };
        let with_header = &source.lines[(source.lines.len() - source.body().len()).saturating_sub(1)..];
        let usual = with_header.windows(2).map(empty_lines).min()?;
        let pair = with_header.windows(2).find(|pair| empty_lines(pair) > usual)?;
        (after(&pair[0])..).filter(|number| source.comments.binary_search(number).is_err()).nth(usual)
    }

    /// Lengthens each row that is shorter than `length(row)` with missing values.
    pub(super) fn pad(&mut self, length: impl Fn(usize) -> usize) {
        let mut padded = Block::default();
        for (at, row) in self.rows().into_iter().enumerate() {
            padded
                .values
                .extend(row.iter().copied().chain(std::iter::repeat_n(f64::NAN, length(at).saturating_sub(row.len()))));
            padded.ends.push(padded.values.len());
        }
        self.blocks = vec![padded];
    }

    /// Replaces each missing value with `value(row, index)`.
    pub(super) fn fill_missing(&mut self, value: impl Fn(usize, usize) -> f64) {
        let mut row = 0;
        for Block { values, ends } in &mut self.blocks {
            for (&start, &end) in [&0].into_iter().chain(&*ends).zip(&*ends) {
                let missing = values[start..end].iter_mut().enumerate().filter(|(_, entry)| entry.is_nan());
                missing.for_each(|(index, entry)| *entry = value(row, index));
                row += 1;
            }
        }
    }

    /// Whether every line has an empty cell after its last value.
    pub(super) fn has_empty_last_column(&self) -> bool {
        self.source
            .as_ref()
            .is_some_and(|source| source.body().iter().all(|line| source.dialect.ends_in_separator(line.text)))
    }

    /// Whether it was read from text, in which a row of numbers may be a header.
    pub(super) fn is_text(&self) -> bool {
        self.source.is_some()
    }

    /// The number, from 1, by which `--columns` knows the column of the value with this index.
    pub(super) fn column_number(&self, index: usize) -> usize {
        1 + self.source.as_ref().map_or(index, |source| source.column_of(index))
    }

    /// How a message names the column of the value with this index.
    pub(super) fn column_title(&self, index: usize) -> String {
        let column = self.source.as_ref().map_or(index, |source| source.column_of(index));
        let name = self
            .source
            .as_ref()
            .and_then(|source| source.layout.header.get(column))
            .filter(|cell| !cell.text.is_empty());
        format!("column {}{}", column + 1, name.map(|cell| format!(" ({})", quote(cell.text))).unwrap_or_default())
    }

    /// How a message offers the first of `width` columns of values.
    pub(super) fn offered_columns(&self, width: usize) -> String {
        const MOST_OFFERED: usize = 12;
        let titles: Vec<String> = (0..width.min(MOST_OFFERED)).map(|index| self.column_title(index)).collect();
        titles.join(", ") + if width > MOST_OFFERED { " and the others" } else { "" }
    }

    /// The line of each row, or nothing if it was not read from text.
    pub(super) fn line_numbers(&self) -> Vec<usize> {
        self.source.iter().flat_map(|source| source.body()).map(|line| line.number).collect()
    }

    /// How many columns of names or indexes come before the first value.
    pub(super) fn leading_columns(&self) -> usize {
        self.source.as_ref().map_or(0, |source| source.column_of(0))
    }

    /// The index, among the values of a row, of the radius that the text's layout found.
    pub(super) fn radius_index(&self) -> Option<usize> {
        let layout = &self.source.as_ref()?.layout;
        Some((0..layout.radii?).filter(|&column| layout.holds_values(column)).count())
    }

    /// Keeps a part of each of the first rows.
    pub(super) fn into_matrix(self, half: Half, parts: impl IntoIterator<Item = Range<usize>>) -> Matrix {
        let starts = self.blocks.iter().enumerate().flat_map(|(at, block)| {
            [&0].into_iter().chain(&block.ends).take(block.ends.len()).map(move |&start| (at, start))
        });
        let rows = starts.zip(parts).map(|((at, start), part)| (at, start + part.start..start + part.end)).collect();
        Matrix::new(half, self.blocks.into_iter().map(|block| block.values).collect(), rows)
    }

    /// The names beside the rows.
    pub(super) fn row_names(&self) -> Option<Vec<String>> {
        let source = self.source.as_ref()?;
        Some(source.texts(source.layout.names?))
    }

    /// The numbers of the vertices beside the rows.
    pub(super) fn row_numbers(&self) -> Option<Vec<String>> {
        let source = self.source.as_ref()?;
        Some(source.texts(source.layout.numbers?))
    }

    /// The names above the columns of values, unless they only count them.
    pub(super) fn column_names(&self) -> Option<Vec<String>> {
        let layout = &self.source.as_ref()?.layout;
        let names = layout.header.iter().enumerate().filter(|(column, _)| layout.holds_values(*column));
        let names: Vec<String> = names.map(|(_, cell)| cell.name().into_owned()).collect();
        if names.is_empty() || counts(names.iter().map(String::as_str)) { None } else { Some(names) }
    }

    /// The first name on the line above the data. A lower triangle has its first point there.
    pub(super) fn name_above(&self) -> Option<String> {
        let source = self.source.as_ref()?;
        let mut cells = source.dialect.cells(source.lines[..source.layout.body].last()?.text);
        cells.find(|cell| !cell.text.is_empty()).map(|cell| cell.name().into_owned())
    }

    /// How many columns of values the header names.
    pub(super) fn header_width(&self) -> usize {
        self.source
            .as_ref()
            .map_or(0, |Source { layout, .. }| (0..layout.header.len()).filter(|&at| layout.holds_values(at)).count())
    }

    pub(super) fn has_header(&self) -> bool {
        self.source.as_ref().is_some_and(|source| !source.layout.header.is_empty())
    }

    /// An error at the value with this row and index.
    pub(super) fn error(&self, (row, index): (usize, usize), cause: impl std::fmt::Display) -> Error {
        match &self.source {
            Some(source) => source.body()[row].error(cause).at_column(source.column_of(index) + 1),
            None => Error::data(format!("row {}, column {}: {cause}", row + 1, index + 1)),
        }
    }

    /// The error for a NaN.
    pub(super) fn missing(&self, (row, index): (usize, usize)) -> Error {
        let Some(source) = &self.source else {
            return self.error((row, index), "NaN is a missing value, not a number");
        };
        let (line, column) = (source.body()[row], source.column_of(index));
        let cell = source.dialect.cells(line.text).nth(column).unwrap_or_default();
        source.dialect.fault(cell.text).at_line(line.number).at_column(column + 1)
    }
}

impl Source<'_> {
    fn body(&self) -> &[Line<'_>] {
        &self.lines[self.layout.body..]
    }

    fn texts(&self, column: usize) -> Vec<String> {
        let text = |line: &Line| self.dialect.cells(line.text).nth(column).unwrap_or_default().name().into_owned();
        self.body().iter().map(text).collect()
    }

    fn column_of(&self, index: usize) -> usize {
        let index = self.order.get(index).copied().unwrap_or(index);
        let columns = (0..index + (1 << 17)).filter(|&column| self.layout.holds_values(column));
        columns.take(index + 1).last().unwrap_or(index)
    }

    fn parse(&self, lines: &[Line]) -> Result<Block> {
        let mut block = Block::default();
        block.values.reserve(lines.iter().map(|line| line.text.len() / 2 + 1).sum());
        for line in lines {
            let mut cells = self.dialect.cells(line.text);
            for column in 0.. {
                if !self.layout.holds_values(column) {
                    let Some(_) = cells.next() else { break };
                    continue;
                }
                let Some(value) = cells.next_number() else { break };
                block.values.push(value.map_err(|cell| self.not_a_number(line, column, cell))?);
            }
            block.ends.push(block.values.len());
        }
        block.values.shrink_to_fit();
        Ok(block)
    }

    #[cold]
    fn not_a_number(&self, line: &Line, column: usize, cell: TableCell) -> Error {
        let error = self.dialect.fault(cell.text).at_line(line.number).at_column(column + 1);
        let flag = self.layout.choosing_flag;
        if !error.lacks_remedy() {
            error
        } else if line.number == self.lines[0].number {
            error.remedy(format!("correct it, or use --header yes if this line is a header, or {flag} to leave it out"))
        } else {
            error.remedy(format!("correct it, or choose the columns of numbers with {flag}"))
        }
    }

    /// A row of sums beneath a table with names would pass for one more point.
    fn refuse_totals(&self) -> Result<()> {
        let last = self.lines[self.lines.len() - 1];
        let first = self.dialect.cells(last.text).next().unwrap_or_default().text;
        let is_total = |word: &&str| first.trim_end_matches(':').eq_ignore_ascii_case(word);
        let is_column = self.layout.header.iter().any(|cell| cell.text == first);
        if !is_column && ["total", "totals", "grand total", "sum", "mean", "average"].iter().any(is_total) {
            let cause = format!("the last row is named {}, and looks like a summary of the others", quote(first));
            return Err(last.error(cause).remedy("remove it, or rename it if it is a point"));
        }
        Ok(())
    }
}
