//! The syntax of CIF 1.1: blocks of tagged values, some of them in loops.

use crate::error::{Error, Result};
use crate::input::text::{Line, Lines, finite_word, quote};

/// The beginnings of the tags that say where atoms are.
pub(super) const CATEGORIES: [&str; 5] =
    ["_atom_site_", "_cell_", "_chemical_formula_sum", "_symmetry_", "_space_group_"];

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    /// Empty if it is unknown or does not apply, which CIF writes as `?` and `.`.
    pub text: &'a str,
    pub line: u32,
    is_quoted: bool,
}

impl Value<'_> {
    pub(super) fn error(self, cause: impl std::fmt::Display) -> Error {
        Error::data(cause).at_line(self.line as usize)
    }

    /// Without its uncertainty, as in `0.2934(3)`.
    pub(super) fn number(self) -> Result<f64> {
        let digits = self.text.strip_suffix(')').and_then(|text| Some(text.split_once('(')?.0)).unwrap_or(self.text);
        let shown = || if self.text.is_empty() { "an unknown value".to_owned() } else { quote(self.text) };
        finite_word(digits)
            .ok_or_else(|| self.error(format!("{} stands where a number is needed", shown())).remedy("correct it"))
    }

    fn starts_with(self, word: &str) -> bool {
        !self.is_quoted && self.text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    }

    #[inline]
    fn is_syntax(self) -> bool {
        self.starts_with("_")
            || self.text.as_bytes().get(4) == Some(&b'_')
                && ["loop_", "data_", "save_"].iter().any(|word| self.starts_with(word))
    }
}

/// The values of one tag: a single one, or a column of a loop.
#[derive(Clone, Copy)]
pub(super) struct Column<'b, 'a> {
    /// From the column's first value on.
    values: &'b [Value<'a>],
    width: usize,
}

impl<'a> Column<'_, 'a> {
    pub(super) fn len(self) -> usize {
        self.values.len().div_ceil(self.width)
    }

    pub(super) fn at(self, row: usize) -> Value<'a> {
        self.values[row * self.width]
    }
}

struct Table<'a> {
    /// In small letters, and with `_` for the `.` of mmCIF.
    tags: Vec<String>,
    values: Vec<Value<'a>>,
}

#[derive(Default)]
pub(super) struct Block<'a>(Vec<Table<'a>>);

impl<'a> Block<'a> {
    /// The first of these tags that has values.
    pub(super) fn column(&self, tags: &[&str]) -> Option<Column<'_, 'a>> {
        let in_table = |table: &'_ Table<'a>, tag: &str| {
            if table.values.is_empty() { None } else { table.tags.iter().position(|own| own == tag) }
        };
        let (table, at) =
            tags.iter().find_map(|tag| self.0.iter().find_map(|table| Some((table, in_table(table, tag)?))))?;
        Some(Column { values: &table.values[at..], width: table.tags.len() })
    }

    /// The first and the last line of each row of the table that has this tag.
    pub(super) fn row_lines(&self, tag: &str) -> Vec<(usize, usize)> {
        let table = self.0.iter().find(|table| table.tags.iter().any(|own| own == tag));
        let rows = table.into_iter().flat_map(|table| table.values.chunks(table.tags.len()));
        rows.map(|row| (row[0].line as usize, row[row.len() - 1].line as usize)).collect()
    }

    /// The first of these tags whose value is known.
    pub(super) fn value(&self, tags: &[&str]) -> Option<Value<'a>> {
        tags.iter()
            .filter_map(|tag| self.column(&[tag]))
            .map(|column| column.at(0))
            .find(|value| !value.text.is_empty())
    }
}

/// The blocks of a file, one at a time.
pub(super) struct Blocks<'a> {
    lines: Lines<'a>,
    /// What is left of the current line.
    line: Line<'a>,
}

impl<'a> Blocks<'a> {
    pub(super) fn of(lines: Lines<'a>) -> Self {
        Self { lines, line: Line { number: 0, text: "" } }
    }

    /// Of a text field between lines that begin with `;`, only the first words are kept.
    fn token(&mut self) -> Result<Option<Value<'a>>> {
        loop {
            let (rest, line) = (self.line.text.trim_start(), self.line.number as u32);
            let bytes = rest.as_bytes();
            match bytes.first() {
                None | Some(b'#') => {}
                Some(&mark @ (b'"' | b'\'')) => {
                    // A quote closes only before a space, so that it may be an apostrophe elsewhere.
                    let closes =
                        |&at: &usize| bytes[at] == mark && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
                    let end = (1..bytes.len()).find(closes).unwrap_or(bytes.len());
                    self.line.text = rest.get(end + 1..).unwrap_or_default();
                    return Ok(Some(Value { text: &rest[1..end], line, is_quoted: true }));
                }
                Some(_) => {
                    let text;
                    (text, self.line.text) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
                    return Ok(Some(Value {
                        text: if text == "?" || text == "." { "" } else { text },
                        line,
                        is_quoted: false,
                    }));
                }
            }
            let Some(next) = self.lines.find(Line::is_filled) else { return Ok(None) };
            self.line = next;
            if let Some(mut text) = next.text.strip_prefix(';').map(str::trim) {
                let open = || {
                    next.error("a text field opens with ; and is never closed")
                        .remedy("the file is cut short; copy it again")
                };
                loop {
                    self.line = self.lines.next().ok_or_else(open)?;
                    if let Some(rest) = self.line.text.strip_prefix(';') {
                        self.line.text = rest;
                        return Ok(Some(Value { text, line: next.number as u32, is_quoted: true }));
                    }
                    text = if text.is_empty() { self.line.text.trim() } else { text };
                }
            }
        }
    }

    /// Keeps the tables that have a tag with one of these beginnings, and checks only those.
    pub(super) fn next(&mut self, wanted: &[&str]) -> Result<Option<Block<'a>>> {
        let (mut block, mut next) = (Block::default(), self.token()?);
        if next.is_none() {
            return Ok(None);
        }
        while let Some(first) = next.filter(|token| !token.starts_with("data_")) {
            let (mut table, is_loop) = (Table { tags: Vec::new(), values: Vec::new() }, first.starts_with("loop_"));
            next = if first.starts_with("_") { next } else { self.token()? };
            while let Some(tag) = next.filter(|tag| tag.starts_with("_") && (is_loop || table.tags.is_empty())) {
                table.tags.push(tag.text.to_ascii_lowercase().replace('.', "_"));
                next = self.token()?;
            }
            let is_wanted = table.tags.iter().any(|tag| wanted.iter().any(|start| tag.starts_with(start)));
            while let Some(value) = next.filter(|value| !value.is_syntax()) {
                if is_wanted && (is_loop || table.values.is_empty()) {
                    table.values.push(value);
                }
                next = self.token()?;
            }
            if is_wanted {
                table.check()?;
                block.0.push(table);
            }
        }
        Ok(Some(block))
    }
}

impl Table<'_> {
    /// Fails unless the values make whole rows. Where rows have a line each, it names the first that does not.
    fn check(&self) -> Result<()> {
        let (width, lines) = (self.tags.len(), || self.values.chunk_by(|a, b| a.line == b.line));
        let has_row_lines = lines().any(|line| line.len() == width);
        let misfit = if has_row_lines { lines().find(|line| line.len() != width) } else { None };
        match misfit.map(|line| line[0]).or(self.values.last().copied()) {
            Some(value) if !self.values.len().is_multiple_of(width) => {
                let cause = format!("the loop of {} has {width} columns, which its values do not fill", self.tags[0]);
                Err(value.error(cause).remedy("the file is cut short, or a value is missing or needs quotes"))
            }
            _ => Ok(()),
        }
    }
}
