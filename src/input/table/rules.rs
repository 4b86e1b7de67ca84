//! Every guess about a table's layout, with its reason. In each list the first rule that holds decides.

use super::headings::{axes, is_index_name};
use super::survey::{Survey, counts, is_word};
use crate::input::text::{TableCell, is_numeric, key, whole_number};

pub(super) struct Rule {
    pub name: &'static str,
    pub reason: &'static str,
    pub holds: fn(&Survey, Place) -> bool,
}

/// What a rule is asked about: a line, or a column from that line down.
#[derive(Clone, Copy)]
pub(super) struct Place<'p> {
    pub line: usize,
    pub column: usize,
    /// As far as it is known.
    pub header: &'p [TableCell<'p>],
}

#[cfg(test)]
pub(super) const ALL: [&[Rule]; 8] = [
    NO_TITLES,
    TITLES,
    NUMBERED_HEADERS,
    COMMENTED_HEADERS,
    UNHEADED_NAMES,
    ALL_VALUES,
    LEADING_INDEXES,
    HEADED_INDEXES,
];

/// The one rule that is doubtful enough for a warning.
pub(super) const COUNT_OVER_POINTS: &str = "count-over-points";

/// Headers that may also be those of coordinates, so that the column itself must count the rows.
pub(super) const COUNT_NAMES: [&str; 6] = ["row", "point", "vertex", "node", "sample", "no"];

/// A line above all data is data, whatever [`TITLES`] say, unless it counts the rows.
pub(super) const NO_TITLES: &[Rule] = &[
    Rule {
        name: "row-without-entries",
        reason: "under --missing, a point that the header names may have only empty cells",
        holds: |table, at| {
            let names = |name: &TableCell, line| table.cells(line).iter().any(|cell| cell.text == name.text);
            table.allows_missing
                && matches!(&table.cells(at.line)[..], [name] if (0..at.line.min(20)).any(|line| names(name, line)))
        },
    },
    Rule {
        name: "other-separator",
        reason: "numbers with another separator than the rest are a spoilt row, and no title",
        holds: |table, at| {
            !is_count(table, at)
                && table.lines[at.line]
                    .text
                    .split([' ', '\t', ',', ';', '|'])
                    .filter(|piece| !piece.is_empty())
                    .all(is_numeric)
        },
    },
];

/// A line above all data is a title, or a header of words. One stray word among numbers is neither: it is a slip.
pub(super) const TITLES: &[Rule] = &[
    Rule { name: "count-of-names", reason: "PHYLIP files open with the number of their named rows", holds: is_count },
    Rule { name: "no-numbers", reason: "a row of data has a number", holds: |table, at| numbers(table, at).is_empty() },
    Rule {
        name: "mostly-words",
        reason: "it has more words than numbers where the data has numbers",
        holds: |table, at| strays(table, at).len() > numbers(table, at).len(),
    },
    Rule {
        name: "caption",
        reason: "it opens with a word, and is not as long as the next line",
        holds: |table, at| {
            strays(table, at).first() == Some(&0) && table.cells(at.line).len() != table.cells(at.line + 1).len()
        },
    },
    Rule {
        name: "phrase",
        reason: "it is a single cell with spaces, above several columns",
        holds: |table, at| table.width > 1 && matches!(table.cells(at.line)[..], [cell] if cell.text.contains(' ')),
    },
];

/// The first line with numbers is a header all the same.
pub(super) const NUMBERED_HEADERS: &[Rule] = &[
    Rule {
        name: "quoted-numbers",
        reason: "R quotes the names of columns, and no data",
        holds: |table, at| {
            table.cells(at.line).iter().all(|cell| cell.quoted || cell.text.is_empty())
                && table.cells(at.line + 1).last().is_some_and(|cell| !cell.quoted)
        },
    },
    Rule {
        name: "empty-corner",
        reason: "pandas leaves the cell above its index empty",
        holds: |table, at| {
            let (names, index) = (numbers(table, at), || table.column(0, at.line + 1));
            // A matrix that has lost its first cell is mirrored too, but seldom has whole numbers only.
            let mirrored = || names.iter().copied().eq(index()) && names.iter().all(|name| name.parse::<u64>().is_ok());
            has_empty_corner(table, at)
                && table.is_distinct(0, at.line + 1)
                && (table.worded[0] || mirrored() || counts(index()) || counts(names.iter().copied()))
        },
    },
    Rule {
        name: "index-corner",
        reason: "pandas writes the name of its index before the numbers of the columns",
        holds: |table, at| {
            table.cells(at.line).first().is_some_and(|corner| is_word(corner) && is_index_name(corner.text))
                && counts(numbers(table, at).into_iter())
        },
    },
    Rule {
        name: COUNT_OVER_POINTS,
        reason: "pandas numbers unnamed columns from 0, and writes every float with a point",
        holds: |table, at| {
            let (names, rows) = (numbers(table, at), table.lines.len() - at.line - 1);
            let has_whole = |line| table.cells(line).iter().any(|cell| cell.text.parse::<i64>().is_ok());
            let is_square_with_it = rows + 1 == names.len();
            counts_columns(table, at)
                && names[0] == "0"
                && rows > 1
                && !is_square_with_it
                && table.cells(at.line).len() == table.cells(at.line + 1).len()
                && !(at.line + 1..table.lines.len()).take(64).any(has_whole)
        },
    },
    Rule {
        name: "count-over-matrix",
        reason: "it counts the columns, and the rest is a distance matrix without it",
        holds: |table, at| {
            let (width, below) = (numbers(table, at).len(), at.line + 1);
            counts_columns(table, at)
                && table.lines.len() - below == width
                && table.opens_matrix(below, table.cells(below).len() - width)
        },
    },
];

/// The comment just above the data is its header.
pub(super) const COMMENTED_HEADERS: &[Rule] = &[
    Rule {
        name: "commented-axes",
        reason: "NumPy writes its header as a comment, and this one names the columns x and y",
        holds: |table, at| {
            at.header.len() == table.width
                && axes(&at.header.iter().map(|cell| cell.text).collect::<Vec<_>>()).is_some()
        },
    },
    Rule {
        name: "commented-index",
        reason: "NumPy writes its header as a comment, and this one names a column of ids",
        holds: |table, at| {
            at.header.len() == table.width
                && is_index_name(at.header[0].text)
                && table.is_distinct(0, 0)
                && table.column(0, 0).all(|text| whole_number(text).is_some())
        },
    },
];

/// A header that is one cell short lacks its first, as R's `write.table` has none above the row names.
pub(super) const UNHEADED_NAMES: &[Rule] = &[
    Rule {
        name: "unheaded-words",
        reason: "the short header leaves out a column of words",
        holds: |table, _| table.worded[0],
    },
    Rule {
        name: "unheaded-quotes",
        reason: "the short header leaves out a column that is quoted as it is",
        holds: |table, at| at.header[0].quoted && table.cells(at.line)[0].quoted,
    },
    Rule {
        name: "unheaded-count",
        reason: "the short header leaves out a column that counts the rows",
        holds: |table, at| counts(table.column(0, at.line)),
    },
    Rule {
        name: "unheaded-mirror",
        reason: "the short header leaves out a column that repeats it",
        holds: |table, at| table.column(0, at.line).eq(at.header.iter().map(|cell| cell.text)),
    },
    Rule {
        name: "unheaded-ids",
        reason: "the short header leaves out a column of distinct whole numbers",
        holds: |table, at| {
            !table.dialect.splits_at_spaces()
                && table.column(0, at.line).all(|text| text.parse::<u64>().is_ok())
                && table.is_distinct(0, at.line)
        },
    },
];

/// No column of numbers from this one on is an index.
pub(super) const ALL_VALUES: &[Rule] = &[Rule {
    name: "matrix",
    reason: "a distance matrix starts here, and its points may have any names",
    holds: |table, at| table.opens_matrix(at.line, at.column),
}];

/// The first column that is not empty names or numbers the rows.
pub(super) const LEADING_INDEXES: &[Rule] = &[
    Rule {
        name: "empty-heading",
        reason: "pandas and R give their row names no heading, and readr calls them ...1",
        holds: |_, at| at.header.get(at.column).is_some_and(|name| key(name.text).is_empty() || name.text == "...1"),
    },
    Rule {
        name: "quoted-index",
        reason: "R quotes the names of rows, and no data",
        holds: |table, at| {
            let row = table.cells(at.line);
            let is_alone = matches!(row.get(at.column..), Some([first, rest @ ..]) if first.quoted && !rest.is_empty() && rest.iter().all(|cell| !cell.quoted));
            // A number with a decimal comma is quoted too.
            is_alone && table.column(at.column, at.line).all(|text| !text.contains(','))
        },
    },
    Rule {
        name: "count-beside-matrix",
        reason: "it counts the rows, and the rest is a distance matrix without it",
        holds: |table, at| table.opens_matrix(at.line, at.column + 1) && counts(table.column(at.column, at.line)),
    },
];

/// A column names or numbers the rows, by its heading.
pub(super) const HEADED_INDEXES: &[Rule] = &[
    Rule {
        name: "index-heading",
        reason: "no coordinate has such a heading",
        holds: |_, at| is_index_name(at.header[at.column].text),
    },
    Rule {
        name: "counting-heading",
        reason: "it counts the rows, under a heading that may mean that",
        holds: |table, at| {
            COUNT_NAMES.contains(&&*key(at.header[at.column].text)) && counts(table.column(at.column, at.line))
        },
    },
];

fn is_count(table: &Survey, at: Place) -> bool {
    table.cells(at.line).len() == 1 && table.worded[0]
}

/// The cells of the line that are meant as numbers.
fn numbers<'a>(table: &Survey<'_, 'a>, at: Place) -> Vec<&'a str> {
    table.cells(at.line).iter().map(|cell| cell.text).filter(|text| is_numeric(text)).collect()
}

/// The columns in which the line has a word, and the data numbers.
fn strays(table: &Survey, at: Place) -> Vec<usize> {
    let cells = table.cells(at.line);
    (0..cells.len()).filter(|&column| is_word(&cells[column]) && table.worded.get(column) != Some(&true)).collect()
}

fn has_empty_corner(table: &Survey, at: Place) -> bool {
    [at.line, at.line + 1].map(|line| table.cells(line).first().map(|cell| cell.text.is_empty()))
        == [Some(true), Some(false)]
}

/// Whether the line's numbers count two or more columns that the next line has.
fn counts_columns(table: &Survey, at: Place) -> bool {
    let names = numbers(table, at);
    !has_empty_corner(table, at)
        && (2..=table.cells(at.line + 1).len()).contains(&names.len())
        && counts(names.into_iter())
}
