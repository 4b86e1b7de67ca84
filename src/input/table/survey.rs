//! The facts about a table from which its layout is guessed.

use rustc_hash::FxHashSet;

use super::entries::{ROUNDING, gap};
use super::headings::is_index_name;
use crate::error::{Error, Result};
use crate::input::text::{Dialect, Line, TableCell, is_numeric, quote};

/// Rows that are looked at to tell names from numbers.
const SAMPLE: usize = 7;

/// Cells of a row that are looked at. A wider row has only numbers beyond.
const WIDEST: usize = 1 << 16;

pub(super) fn is_word(cell: &TableCell) -> bool {
    !cell.text.is_empty() && !is_numeric(cell.text)
}

/// Whether these are 0, 1, 2, … or 1, 2, 3, …
pub(super) fn counts<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    let first = texts.next().and_then(|text| text.parse::<usize>().ok()).filter(|&first| first < 2);
    first.is_some_and(|first| texts.zip(first + 1..).all(|(text, number)| text.parse() == Ok(number)))
}

/// What the last rows of a table, which are surely data, say about its columns.
pub(super) struct Survey<'s, 'a> {
    pub lines: &'s [Line<'a>],
    pub dialect: Dialect,
    pub width: usize,
    /// Whether a matrix may have anything on its diagonal.
    pub ignores_diagonal: bool,
    /// Whether any cell of a matrix may be empty.
    pub allows_missing: bool,
    /// Which columns hold more words than numbers.
    pub worded: Vec<bool>,
}

impl<'s, 'a> Survey<'s, 'a> {
    pub(super) fn new(lines: &'s [Line<'a>], dialect: Dialect) -> Result<Self> {
        let mut survey =
            Self { lines, dialect, width: 0, ignores_diagonal: false, allows_missing: false, worded: Vec::new() };
        let rows = (0..lines.len()).rev().map(|at| survey.cells(at));
        let mut leads: Vec<isize> = Vec::new();
        for (seen, cells) in
            rows.filter(|cells| cells.iter().any(|cell| is_numeric(cell.text))).take(SAMPLE).enumerate()
        {
            // In a short file the sample may reach a title, which must not widen the table.
            if seen > 0 && cells.len() > leads.len() && is_word(&cells[0]) && leads[0] < 0 {
                break;
            }
            leads.resize(leads.len().max(cells.len()), 0);
            for (lead, cell) in leads.iter_mut().zip(&cells).filter(|(_, cell)| !cell.text.is_empty()) {
                *lead += if is_word(cell) { 1 } else { -1 };
            }
        }
        (survey.width, survey.worded) = (leads.len(), leads.iter().map(|&lead| lead > 0).collect());
        // Words in the last rows of a column of numbers are slips, and must not make it one of names.
        if survey.worded.contains(&true) && lines.len() > 2 * SAMPLE {
            let rows: Vec<_> = (0..lines.len()).step_by(lines.len().div_ceil(32)).map(|at| survey.cells(at)).collect();
            let is_number = |cell: &&TableCell| dialect.parse(cell.text).is_some();
            let numbers = |column: usize| rows.iter().filter_map(|cells| cells.get(column).filter(is_number)).count();
            survey
                .worded
                .iter_mut()
                .enumerate()
                .for_each(|(column, worded)| *worded &= 2 * numbers(column) <= rows.len());
        }
        if leads.is_empty() { Err(survey.no_numbers()) } else { Ok(survey) }
    }

    pub(super) fn no_numbers(&self) -> Error {
        let line = self.lines[self.lines.len() - 1];
        line.error(format!("there are no rows of numbers; the last line is {}", quote(line.text)))
    }

    pub(super) fn cells(&self, at: usize) -> Vec<TableCell<'a>> {
        self.lines.get(at).map_or(Vec::new(), |line| self.dialect.cells(line.text).take(WIDEST).collect())
    }

    /// A column, from line `from` down.
    pub(super) fn column(&self, column: usize, from: usize) -> impl Iterator<Item = &'a str> {
        let dialect = self.dialect;
        self.lines[from..].iter().map(move |line| dialect.cells(line.text).nth(column).map_or("", |cell| cell.text))
    }

    pub(super) fn is_distinct(&self, column: usize, from: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.column(column, from).all(|text| seen.insert(text))
    }

    /// Whether a distance matrix of three or more points fills the table from this line and column.
    pub(super) fn opens_matrix(&self, at: usize, column: usize) -> bool {
        let rows = [0, 1, 2].map(|row| self.cells(at + row));
        let entry = |i: usize, j: usize| self.dialect.parse(rows[i].get(column + j)?.text);
        let agree = |i, j| entry(i, j).zip(entry(j, i)).is_some_and(|(a, b)| gap(a, b) <= ROUNDING);
        rows[0].len() == column + self.lines.len() - at
            && (0..3).all(|i| {
                (self.ignores_diagonal || entry(i, i).is_some_and(|x| x.abs() < 1e-6)) && agree(i, (i + 1) % 3)
            })
    }

    /// The header among the first lines. Of several with about a cell for each column, such as
    /// groups, names and units, the names fill most cells.
    pub(super) fn fullest_header(&self, titles: usize) -> Option<Vec<TableCell<'a>>> {
        let fits = |cells: &Vec<TableCell>| match cells.len() {
            0 => false,
            length if length + 1 == self.width => length > 1 || cells[0].quoted,
            length => length == self.width || length > self.width && !self.dialect.splits_at_spaces(),
        };
        let filled = |cells: &Vec<TableCell>| cells.iter().filter(|cell| !cell.text.is_empty()).count();
        let above = (0..titles).rev().map(|at| self.cells(at)).filter(fits);
        above.max_by_key(|cells| (cells.len() == self.width, filled(cells)))
    }

    /// The column that best names the rows: one headed so, or with distinct words, or any but a
    /// plain count.
    pub(super) fn name_column(&self, values: &[bool], header: &[TableCell], body: usize) -> Option<usize> {
        let is_empty = |column| self.column(column, body).all(str::is_empty);
        let others = (0..self.width).filter(|&column| !values[column]).take(16);
        let others = others.filter(|&column| !is_empty(column) && !counts(self.column(column, body)));
        let is_headed = |column: usize| header.get(column).is_some_and(|cell| is_index_name(cell.text));
        let named = others.map(|column| (self.is_distinct(column, body), is_headed(column), column));
        let named = named.filter(|&(distinct, headed, column)| distinct || headed || column == 0);
        named
            .min_by_key(|&(distinct, headed, column)| (!distinct, !self.worded[column], !headed, column))
            .map(|best| best.2)
    }
}
