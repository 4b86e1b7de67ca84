//! Tables whose columns are found by name, in any order and among any others.

use std::fmt::Display;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::number::{quote, whole_number};
use super::sheet::name_or_comment;
use super::{Dialect, Line, Sheet, TableCell, Text};
use crate::error::{Error, Result};

/// How many lines of titles may stand above a header.
const MOST_TITLES: usize = 20;

/// A column name as it is compared: `Birth Simplex` is `birth_simplex`.
pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The position of a column, from 0.
#[derive(Clone, Copy)]
pub(crate) struct Column(usize);

impl Column {
    /// Its number in messages.
    pub(crate) fn number(self) -> usize {
        self.0 + 1
    }
}

pub(crate) struct NamedTable<'a> {
    sheet: Sheet<'a>,
    dialect: Dialect,
    keys: Vec<String>,
    /// The index of the first line below the header.
    body: usize,
}

impl<'a> NamedTable<'a> {
    /// The table under the first line that has all of `names`. A name may list other spellings,
    /// as in `value|filtration`.
    pub(crate) fn find(text: &'a Text, names: &[&str]) -> Result<Self> {
        let sheet = Sheet::of(text)?.filled()?;
        if !Self::is_in(&sheet, names) {
            let names: Vec<&str> = names.iter().filter_map(|name| name.split('|').next()).collect();
            return Err(sheet.lines[0].error(format!("there is no header row with the columns {}", names.join(", "))));
        }
        Self::in_sheet(text, sheet, names)
    }

    /// Whether the sheet has a header with all of `names`.
    pub(crate) fn is_in(sheet: &Sheet, names: &[&str]) -> bool {
        header(sheet, names).is_some()
    }

    /// The number of columns in the header that has all of `names`.
    pub(crate) fn header_width(sheet: &Sheet, names: &[&str]) -> Option<usize> {
        header(sheet, names).map(|(_, _, keys)| keys.len())
    }

    /// As [`Self::find`], but a sheet with no such header is taken to have just these columns.
    pub(crate) fn in_sheet(text: &Text, sheet: Sheet<'a>, names: &[&str]) -> Result<Self> {
        let (body, dialect, mut keys) = header(&sheet, names).unwrap_or_else(|| {
            // The first lines may be short: a lone point, or a bar that never dies.
            let fitting = |line: &Line| {
                Dialect::candidates(&sheet).find(|dialect| dialect.cells(line.text).count() >= names.len())
            };
            let keys = names.iter().filter_map(|name| name.split('|').next()).map(key).collect();
            (0, sheet.lines.iter().find_map(fitting).unwrap_or(Dialect::WORDS), keys)
        });
        // R's write.table puts a quoted name before each row, and none above them.
        if body > 0
            && let Some(line) = sheet.lines.get(body)
        {
            let cells: Vec<TableCell> = dialect.cells(line.text).take(keys.len() + 2).collect();
            if cells.len() == keys.len() + 1 && cells[0].quoted && !cells[1].quoted {
                keys.insert(0, String::new());
            }
        }
        let dialect = dialect.with_decimal(&sheet.lines[body..], text.options.decimal)?;
        let table = Self { sheet, dialect, keys, body };
        match names.iter().find(|name| table.keys.iter().filter(|found| **found == key(name)).count() > 1) {
            Some(name) => Err(table.header_error(format!("two columns are named {name}"))),
            None => Ok(table),
        }
    }

    pub(crate) fn column(&self, name: &str) -> Option<Column> {
        position(&self.keys, name).map(Column)
    }

    pub(crate) fn require(&self, name: &str) -> Result<Column> {
        let usual = name.split('|').next().unwrap_or(name);
        self.column(name).ok_or_else(|| self.header_error(format!("there is no column {usual}")))
    }

    /// The headed columns that have none of these names, each with its heading as [`key`] spells it.
    pub(crate) fn columns_besides(&self, names: &[&str]) -> Vec<(Column, &str)> {
        let is_named = |found: &str| names.iter().flat_map(|name| name.split('|')).any(|name| key(name) == found);
        let headed = self.keys.iter().enumerate().filter(|(_, key)| !key.is_empty() && !is_named(key));
        headed.map(|(at, key)| (Column(at), key.as_str())).collect()
    }

    pub(crate) fn header_error(&self, cause: String) -> Error {
        match self.sheet.lines.get(self.body.saturating_sub(1)) {
            Some(line) => line.error(cause),
            None => Error::data(cause),
        }
    }

    /// For a table whose rows start with names: fails if a comment below the header, such as `#1,0 4 7`, may be a row.
    pub(crate) fn refuse_marked_rows(&self) -> Result<()> {
        let header = self.sheet.lines[..self.body].last().map_or(0, |line| line.number);
        for line in self.sheet.marked.iter().filter(|line| line.number > header) {
            if let Ok(row) = self.row(*line)
                && !row.text(Column(self.keys.len() - 1)).is_empty()
            {
                return Err(name_or_comment(line, row.text(Column(0))));
            }
        }
        Ok(())
    }

    pub(crate) fn has_header(&self) -> bool {
        self.body > 0
    }

    pub(crate) fn skip_first_row(&mut self) {
        self.body = self.sheet.lines.len().min(self.body + 1);
    }

    /// The lines below the header, for [`Self::row`].
    pub(crate) fn lines(&self) -> &[Line<'a>] {
        &self.sheet.lines[self.body..]
    }

    /// Fails if the line has more cells than the header. TableCells that it lacks are empty.
    pub(crate) fn row(&self, line: Line<'a>) -> Result<Row<'a>> {
        let (mut rest, width) = (self.dialect.cells(line.text), self.keys.len());
        let mut cells: SmallVec<[TableCell; 8]> = rest.by_ref().take(width - 1).collect();
        if self.dialect.splits_at_spaces() {
            // The last column may be a simplex, with spaces of its own.
            cells.push(rest.remainder());
        } else {
            cells.extend(rest.next());
            if rest.next().is_some() {
                return Err(line
                    .error(format!("the row has more than the table's {width} columns"))
                    .at_column(width + 1));
            }
        }
        Ok(Row { line: line.number, cells, dialect: self.dialect })
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<Row<'a>>> + '_ {
        self.lines().iter().map(|&line| self.row(line))
    }

    /// Reads every row, on all threads. The error is that of the first row that has one.
    pub(crate) fn map_rows<T: Send>(&self, read: impl Fn(&Row) -> Result<T> + Sync) -> Result<Vec<T>> {
        let part = |lines: &[Line<'a>]| lines.iter().map(|&line| read(&self.row(line)?)).collect();
        let parts: Vec<Result<Vec<T>>> = self.lines().par_chunks(4096).map(part).collect();
        let mut all = Vec::with_capacity(self.lines().len());
        for part in parts {
            all.extend(part?);
        }
        Ok(all)
    }
}

fn position(keys: &[String], name: &str) -> Option<usize> {
    name.split('|').map(key).find_map(|name| keys.iter().position(|key| *key == name))
}

/// The index of the line after the header, its dialect and its keys.
fn header(sheet: &Sheet, names: &[&str]) -> Option<(usize, Dialect, Vec<String>)> {
    let lines = sheet.lines.iter().enumerate().take(MOST_TITLES);
    // A line that begins with a number is data, however long, and needs no closer look.
    let mut worded = lines.filter(|(_, line)| !line.text.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    worded.find_map(|(at, line)| {
        Dialect::candidates(sheet).find_map(|dialect| {
            let keys: Vec<String> = dialect.cells(line.text).take(1000).map(|cell| key(cell.text)).collect();
            let has_all = names.iter().all(|name| position(&keys, name).is_some());
            if has_all { Some((at + 1, dialect, keys)) } else { None }
        })
    })
}

/// One row. Its errors name their line and column.
pub(crate) struct Row<'a> {
    pub line: usize,
    cells: SmallVec<[TableCell<'a>; 8]>,
    dialect: Dialect,
}

impl<'a> Row<'a> {
    pub(crate) fn text(&self, column: Column) -> &'a str {
        self.cells.get(column.0).map_or("", |cell| cell.text)
    }

    pub(crate) fn error(&self, column: Column, cause: impl Display) -> Error {
        Error::data(cause).at_line(self.line).at_column(column.0 + 1)
    }

    /// A float, which may be infinite but is never NaN.
    pub(crate) fn number(&self, column: Column) -> Result<f64> {
        let text = self.text(column);
        self.dialect.parse(text).ok_or_else(|| self.dialect.fault(text).at_line(self.line).at_column(column.0 + 1))
    }

    /// A whole number from 0 up.
    pub(crate) fn whole(&self, column: Column) -> Result<usize> {
        let text = self.text(column);
        whole_number(text).ok_or_else(|| self.error(column, format!("{} is not a whole number from 0 up", quote(text))))
    }

    /// The vertices of a simplex, in the order written: `0 1 2`, or `[0, 1, 2]` as Python prints
    /// it. They are distinct, and there are none in an empty cell.
    pub(crate) fn vertices(&self, column: Column) -> Result<SmallVec<[u32; 4]>> {
        let text = self.text(column);
        let fault = |what: &str| self.error(column, format!("the simplex {} {what}", quote(text)));
        let mut vertices = SmallVec::new();
        for vertex in vertex_numbers(text) {
            let vertex = vertex.ok_or_else(|| fault("is not a list of vertex numbers, such as 0 4 7"))?;
            if vertices.contains(&vertex) {
                return Err(fault("repeats a vertex"));
            }
            if vertices.len() > crate::complex::Simplex::MAX_DIM {
                return Err(fault(&format!("has more than {} vertices, which is the limit", vertices.len())));
            }
            vertices.push(vertex);
        }
        Ok(vertices)
    }

    /// Walks, each by its vertices in order and spelt as a simplex is. As in a report, `|` stands between two walks.
    pub(crate) fn walks(&self, column: Column) -> Result<Vec<Vec<u32>>> {
        let text = self.text(column);
        let walks: Option<_> = text.split('|').map(|walk| vertex_numbers(walk).collect::<Option<_>>()).collect();
        walks.ok_or_else(|| {
            self.error(column, format!("{} is not a list of vertex numbers, such as 0 4 7", quote(text)))
                .remedy("vertices are the rows of the input, counted from 0")
        })
    }
}

/// The numbers in a list of vertices, with `None` for a word that is none.
fn vertex_numbers(text: &str) -> impl Iterator<Item = Option<u32>> {
    let words = text.split(|c: char| c.is_whitespace() || ",;[](){}".contains(c)).filter(|word| !word.is_empty());
    words.map(|word| u32::try_from(whole_number(word)?).ok())
}
