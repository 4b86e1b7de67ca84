//! Splitting a line into cells, and finding out how a file wants that done.

use std::borrow::Cow;
use std::cmp::Reverse;

use memchr::{memchr, memchr2};

use super::number::{self, Decimal, is_number, quote};
use super::{Line, Sheet};
use crate::error::{Error, Result};

/// The separators that are tried, the likelier reading of a tie first. A space stands for any run
/// of spaces and tabs.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

/// A cell without its padding and its outer quotes.
#[derive(Clone, Copy, Default)]
pub(crate) struct TableCell<'a> {
    pub text: &'a str,
    pub quoted: bool,
}

impl<'a> TableCell<'a> {
    /// The text with its doubled quotes undone.
    pub(crate) fn name(self) -> Cow<'a, str> {
        if self.quoted && self.text.contains("\"\"") {
            self.text.replace("\"\"", "\"").into()
        } else {
            self.text.into()
        }
    }
}

/// How a file writes its cells and its numbers.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    separator: u8,
    decimal: Decimal,
    /// Whether the decimal mark is known for sure, so that the other may stand between thousands.
    grouped: bool,
}

impl Dialect {
    /// Cells between spaces, with decimal points.
    pub(crate) const WORDS: Self = Self { separator: b' ', decimal: Decimal::Point, grouped: false };

    /// The dialects that the sheet may be in.
    pub(super) fn candidates(sheet: &Sheet) -> impl Iterator<Item = Self> {
        let separators = sheet.declared.map_or(SEPARATORS.to_vec(), |separator| vec![separator]);
        separators.into_iter().map(|separator| Self { separator, ..Self::WORDS })
    }

    /// The dialect under which most lines have a number, and then fewest cells are anything else.
    pub(crate) fn of_numbers(sheet: &Sheet, decimal: Option<Decimal>) -> Result<Self> {
        let spread = sheet.lines.iter().rev().step_by(sheet.lines.len().div_ceil(16).max(1));
        let mut sample: Vec<&str> = spread.map(|line| start_of(line.text)).collect();
        let has = |byte: u8| sample.iter().any(|line| line.as_bytes().contains(&byte));
        let occurs = |dialect: &Self| match dialect.separator {
            b',' if decimal == Some(Decimal::Comma) && !has(b'"') => false,
            separator => separator == b' ' || has(separator),
        };
        let candidates: Vec<Self> = Self::candidates(sheet).filter(occurs).collect();
        let has_number = |dialect: &Self, line: &str| dialect.cells(line).any(|cell| is_number(cell.text));
        // Titles and headers have no say: their words would count against spaces.
        sample.retain(|line| candidates.iter().any(|dialect| has_number(dialect, line)));
        let misfit = |dialect: &Self| {
            let with_number = sample.iter().filter(|line| has_number(dialect, line)).count();
            let cells = sample.iter().flat_map(|line| dialect.cells(line));
            let words = cells.filter(|cell| !cell.text.is_empty() && !is_number(cell.text)).count();
            // Half of the lines are enough, or a title with a number in it would outvote the rest.
            (Reverse(sample.len().min(2 * with_number)), words)
        };
        let dialect = candidates.iter().copied().min_by_key(misfit).unwrap_or(Self::WORDS);
        if dialect.separator == b',' && decimal.is_none() {
            refuse_column_of_decimals(&sheet.lines)?;
        }
        dialect.with_decimal(&sheet.lines, decimal)
    }

    /// Takes the decimal mark that is `given`, or else that of the first number that shows one.
    pub(super) fn with_decimal(self, lines: &[Line], given: Option<Decimal>) -> Result<Self> {
        if let Some(decimal) = given {
            return Ok(Self { decimal, grouped: true, ..self });
        }
        let comma = if self.separator == b',' { b'"' } else { b',' };
        let has = |line: &Line, byte| memchr(byte, line.text.as_bytes()).is_some();
        if !lines.iter().any(|line| has(line, comma)) {
            return Ok(self);
        }
        let mut doubtful = None;
        for line in lines.iter().filter(|line| has(line, comma) || has(line, b'.')) {
            for (column, TableCell { text, .. }) in self.cells(line.text).enumerate() {
                match (Decimal::Point.parse_plain(text), Decimal::Comma.parse_plain(text)) {
                    (Some(_), None) => return Ok(self),
                    (None, Some(_)) if self.separator != b';' && Decimal::Point.parse_grouped(text).is_some() => {
                        doubtful.get_or_insert((line, column, text));
                    }
                    (None, Some(_)) => return Ok(Self { decimal: Decimal::Comma, ..self }),
                    _ => {}
                }
            }
        }
        let Some((line, column, text)) = doubtful else { return Ok(self) };
        let cause = format!("the comma in {} may mark decimals or thousands", quote(text));
        let remedy = "give rips-build, alpha-build or cube-build --decimal comma or --decimal point";
        Err(line.error(cause).at_column(column + 1).remedy(remedy))
    }

    pub(crate) fn splits_at_spaces(self) -> bool {
        self.separator == b' '
    }

    /// Whether the line's last cell is there, but empty.
    pub(crate) fn ends_in_separator(self, line: &str) -> bool {
        !self.splits_at_spaces() && line.trim_end_matches([' ', '"']).ends_with(char::from(self.separator))
    }

    /// The cells of a line, up to the last that is not empty.
    pub(crate) fn cells(self, line: &str) -> TableCells<'_> {
        let mut rest = line;
        loop {
            rest = rest.trim_end_matches(|c: char| c.is_whitespace() || c == char::from(self.separator));
            match rest
                .strip_suffix("\"\"")
                .filter(|rest| rest.trim_end_matches(' ').ends_with(char::from(self.separator)))
            {
                Some(shorter) => rest = shorter,
                None => return TableCells { rest, dialect: self },
            }
        }
    }

    pub(crate) fn parse(self, text: &str) -> Option<f64> {
        match self.decimal.parse_plain(text) {
            None if self.grouped => self.decimal.parse_grouped(text),
            value => value,
        }
    }

    /// Why [`Self::parse`] gives nothing for this cell.
    pub(crate) fn fault(self, text: &str) -> Error {
        let is_grouped = |decimal: Decimal| decimal == self.decimal && decimal.parse_grouped(text).is_some();
        let error = number::fault(text, self.decimal);
        match [(Decimal::Point, "point"), (Decimal::Comma, "comma")].into_iter().find(|mark| is_grouped(mark.0)) {
            Some((_, mark)) => error.remedy(format!(
                "for marks between thousands, give rips-build, alpha-build or cube-build --decimal {mark}"
            )),
            None => error,
        }
    }
}

pub(crate) struct TableCells<'a> {
    rest: &'a str,
    dialect: Dialect,
}

impl<'a> TableCells<'a> {
    /// The next cell as a number, with NaN for a missing value, or the cell itself if it is neither.
    #[inline]
    pub(crate) fn next_number(&mut self) -> Option<std::result::Result<f64, TableCell<'a>>> {
        // Nearly every cell is a plain number and then a separator, which takes one pass.
        let (bytes, Dialect { separator, decimal, .. }) = (self.rest.as_bytes(), self.dialect);
        let start = bytes.iter().position(|&byte| byte != b' ')?;
        if decimal == Decimal::Point
            && let Ok((value, length)) = fast_float2::parse_partial::<f64, _>(&bytes[start..])
            && value.is_finite()
            && bytes.get(start + length).is_none_or(|&byte| byte == separator)
        {
            self.rest = self.rest.get(start + length + 1..).unwrap_or("");
            return Some(Ok(value));
        }
        let cell = self.next()?;
        Some(match self.dialect.parse(cell.text) {
            Some(value) => Ok(value),
            None if number::is_missing(cell.text) => Ok(f64::NAN),
            None => Err(cell),
        })
    }

    /// All that is left of the line, as one cell.
    pub(super) fn remainder(self) -> TableCell<'a> {
        TableCell { text: self.rest.trim().trim_matches('"'), quoted: false }
    }

    /// The length of the cell that `text` begins with, not minding quotes.
    fn length(&self, text: &str) -> usize {
        let end = match self.dialect.separator {
            b' ' => memchr2(b' ', b'\t', text.as_bytes()),
            separator => memchr(separator, text.as_bytes()),
        };
        end.unwrap_or(text.len())
    }
}

impl<'a> Iterator for TableCells<'a> {
    type Item = TableCell<'a>;

    fn next(&mut self) -> Option<TableCell<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let rest = self.rest.trim_start_matches(|c| c == ' ' || c == '\t' && self.dialect.separator != b'\t');
        let closed = closing_quote(rest).map_or(0, |at| at + 1);
        let end = closed + self.length(&rest[closed..]);
        self.rest = rest.get(end + 1..).unwrap_or("");
        let quoted = closed > 0 && rest[closed..end].trim().is_empty();
        Some(TableCell { text: if quoted { &rest[1..closed - 1] } else { &rest[..end] }.trim(), quoted })
    }
}

/// Where the quote that `text` opens with is closed.
fn closing_quote(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.strip_prefix('"')?.as_bytes(), 0);
    loop {
        at += memchr(b'"', &bytes[at..])? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}

/// Enough of a long line to judge it by, cut after a digit so that the last number stays one.
fn start_of(line: &str) -> &str {
    let end = line.bytes().skip(1000).position(|byte| byte.is_ascii_digit());
    end.map_or(line, |end| &line[..=1000 + end])
}

/// One column with decimal commas looks like two of whole numbers, until a fraction begins with 0.
fn refuse_column_of_decimals(lines: &[Line]) -> Result<()> {
    let is_padded = |digits: &str| digits.len() > 1 && digits.starts_with('0');
    let is_decimal =
        |text: &str| Decimal::Comma.parse(text).is_some() && !is_padded(text.split(',').next().unwrap_or(text));
    if !lines.iter().skip(1).all(|line| is_decimal(line.text.trim())) {
        return Ok(());
    }
    let shows = |line: &&Line| line.text.trim().split_once(',').is_some_and(|(_, fraction)| is_padded(fraction));
    let Some(line) = lines.iter().find(shows) else { return Ok(()) };
    let remedy = "give rips-build, alpha-build or cube-build --decimal comma for one, or --decimal point for two";
    Err(line.error(format!("{} may be one number or two", quote(line.text))).remedy(remedy))
}
