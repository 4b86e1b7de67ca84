//! One value of a report, and how it reads in CSV, in JSON and on a terminal.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Write};

use serde::{Serialize, Serializer};

use crate::complex::Simplex;
use crate::exact::Rational;
use crate::geometry::Position;
use crate::words::{Float, Printable};

#[derive(Clone, PartialEq)]
pub(super) enum TableCell<'a> {
    Empty,
    Count(usize),
    Number(f64),
    /// A number that people read as a percentage.
    Share(f64),
    Flag(bool),
    Text(Cow<'a, str>),
    Simplex(Simplex),
    Walks(&'a [Vec<u32>]),
    Labels(Cow<'a, [Vec<String>]>),
    Names(Vec<&'a str>),
    Windings(&'a [Vec<i64>]),
    Bars(&'a [usize]),
    Coefficients(&'a [Rational]),
    Point(&'a [f64]),
    Pixels(&'a [Vec<Position>]),
    /// How often each size occurs.
    Tally(BTreeMap<usize, usize>),
}

impl From<usize> for TableCell<'_> {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<f64> for TableCell<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for TableCell<'_> {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl<'a> From<&'a str> for TableCell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Simplex> for TableCell<'_> {
    fn from(simplex: Simplex) -> Self {
        Self::Simplex(simplex)
    }
}

impl<T: Into<Self>> From<Option<T>> for TableCell<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, T::into)
    }
}

impl TableCell<'_> {
    pub(super) fn share(share: Option<f64>) -> Self {
        share.map_or(Self::Empty, Self::Share)
    }

    pub(super) fn tally(&self) -> Option<&BTreeMap<usize, usize>> {
        if let Self::Tally(tally) = self { Some(tally) } else { None }
    }

    pub(super) fn is_numeric(&self) -> bool {
        matches!(self, Self::Count(_) | Self::Number(_) | Self::Share(_))
    }

    /// Whether a spreadsheet that splits at semicolons or tabs would split a text.
    pub(super) fn has_separator(&self) -> bool {
        match self {
            Self::Text(text) => text.contains([';', '\t']),
            Self::Pixels(_) => true,
            Self::Labels(walks) => walks.iter().flatten().any(|label| label.contains([';', '\t'])),
            Self::Names(names) => names.iter().any(|name| name.contains([';', '\t'])),
            _ => false,
        }
    }

    /// Appends the cell as a CSV field has it before quoting.
    pub(super) fn write_exact(&self, out: &mut String) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Count(count) => write!(out, "{count}"),
            Self::Number(number) | Self::Share(number) => write!(out, "{}", Float(*number)),
            Self::Flag(flag) => write!(out, "{flag}"),
            Self::Text(text) => write_inert(out, text),
            Self::Simplex(simplex) => write!(out, "{simplex}"),
            Self::Walks(walks) => write_walks(out, walks, " ", |out, vertex| write!(out, "{vertex}")),
            Self::Labels(walks) => write_walks(out, walks, "; ", |out, label| write_inert(out, label)),
            Self::Names(names) => write_list(out, names, "; ", |out, name| write_inert(out, name)),
            Self::Windings(loops) => write_walks(out, loops, " ", |out, turns| write!(out, "{turns}")),
            Self::Bars(bars) => write_list(out, *bars, " ", |out, bar| write!(out, "{bar}")),
            Self::Coefficients(values) => write_list(out, *values, " ", |out, value| write!(out, "{value}")),
            Self::Point(point) => write_list(out, *point, " ", |out, x| write!(out, "{}", Float(*x))),
            Self::Pixels(walks) => {
                write_walks(out, walks, "; ", |out, position| TableCell::Point(position).write_exact(out))
            }
            Self::Tally(tally) => write_list(out, tally, " ", |out, (size, count)| write!(out, "{size}:{count}")),
        }
    }

    /// The same for a program, which runs no formulas: names stay as they were given.
    pub(super) fn write_verbatim(&self, out: &mut String) -> fmt::Result {
        match self {
            Self::Text(text) => out.write_str(text),
            Self::Labels(walks) => write_walks(out, walks, "; ", |out, label| out.write_str(label)),
            Self::Names(names) => out.write_str(&names.join("; ")),
            _ => self.write_exact(out),
        }
    }

    /// Appends the cell for a person: rounded, and with nothing that a terminal would obey.
    pub(super) fn write_readable(&self, out: &mut String) -> fmt::Result {
        match self {
            Self::Empty => out.write_char('-'),
            Self::Number(number) => write!(out, "{}", Rounded(*number, 6)),
            Self::Share(share) => write!(out, "{:.2} %", 100.0 * share),
            Self::Flag(flag) => out.write_str(if *flag { "yes" } else { "no" }),
            Self::Text(text) => write!(out, "{}", Printable(text)),
            Self::Labels(walks) => write_walks(out, walks, "; ", |out, label| write!(out, "{}", Printable(label))),
            Self::Names(names) => write!(out, "{}", Printable(&names.join("; "))),
            _ => self.write_exact(out),
        }
    }
}

/// JSON has no infinity, so that is the string `"inf"`.
impl Serialize for TableCell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Empty => serializer.serialize_none(),
            Self::Count(count) => count.serialize(serializer),
            Self::Number(number) | Self::Share(number) if number.is_finite() => number.serialize(serializer),
            Self::Number(number) | Self::Share(number) => serializer.collect_str(number),
            Self::Flag(flag) => flag.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Simplex(simplex) => simplex.vertices().serialize(serializer),
            Self::Walks(walks) => walks.serialize(serializer),
            Self::Labels(walks) => walks.serialize(serializer),
            Self::Names(names) => names.serialize(serializer),
            Self::Windings(loops) => loops.serialize(serializer),
            Self::Bars(bars) => bars.serialize(serializer),
            Self::Coefficients(values) => serializer.collect_seq(values.iter().map(Rational::to_string)),
            Self::Point(point) => point.serialize(serializer),
            Self::Pixels(walks) => {
                serializer.collect_seq(walks.iter().map(|walk| walk.iter().map(Position::as_slice).collect::<Vec<_>>()))
            }
            Self::Tally(tally) => tally.serialize(serializer),
        }
    }
}

fn write_walks<T>(
    out: &mut String,
    walks: &[Vec<T>],
    between: &str,
    write: impl Fn(&mut String, &T) -> fmt::Result,
) -> fmt::Result {
    write_list(out, walks, " | ", |out, walk| write_list(out, walk, between, &write))
}

fn write_list<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    between: &str,
    write: impl Fn(&mut String, T) -> fmt::Result,
) -> fmt::Result {
    for (at, item) in items.into_iter().enumerate() {
        out.write_str(if at > 0 { between } else { "" })?;
        write(out, item)?;
    }
    Ok(())
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. One that splits at semicolons or tabs does
/// not see the quotes round the field, so to it each piece is a cell.
fn write_inert(out: &mut String, text: &str) -> fmt::Result {
    for (at, piece) in text.split_inclusive([';', '\t', '\r', '\n']).enumerate() {
        let start = piece.trim_start_matches(|c: char| c.is_whitespace() || at > 0 && c == '"');
        if at == 0 && piece.starts_with(['\t', '\r']) || start.starts_with(['=', '+', '-', '@']) {
            out.write_char('\'')?;
        }
        out.write_str(piece)?;
    }
    Ok(())
}

/// A float to so many significant digits, without trailing zeros.
pub(crate) struct Rounded(pub f64, pub usize);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(number, digits) = self;
        let whole = number.fract() == 0.0 && number.abs() < 1e9;
        let rounded = if whole { number } else { format!("{number:.*e}", digits - 1).parse().unwrap_or(number) };
        if whole || (1e-4..1e9).contains(&rounded.abs()) { write!(f, "{rounded}") } else { write!(f, "{rounded:e}") }
    }
}
