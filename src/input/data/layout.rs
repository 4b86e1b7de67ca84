//! Where the numbers of a table are: below which titles and header, and beside which names.

use rustc_hash::FxHashSet;

use super::{Header, Reader};
use crate::error::{Error, Result};
use crate::input::text::{Cell, Dialect, Line, Sheet, is_numeric, key, quote, whole_number};

/// Rows that are looked at to tell names from numbers.
const SAMPLE: usize = 7;

/// Cells of a row that are looked at. A wider row has only numbers beyond.
const WIDEST: usize = 1 << 16;

/// Headers of columns that name or number the rows, as [`key`] spells them.
const INDEX_NAMES: [&str; 10] =
    ["id", "index", "idx", "name", "names", "label", "rowname", "rownames", "rowid", "unnamed0"];

/// Headers that may also be those of coordinates, so that the column itself must count the rows.
const COUNT_NAMES: [&str; 6] = ["row", "point", "vertex", "node", "sample", "no"];

pub(super) struct Layout<'a> {
    /// The index of the first line of data.
    pub body: usize,
    /// The header, with a cell for each column, or nothing.
    pub header: Vec<Cell<'a>>,
    /// Whether each of the first columns holds values, and whether the others do.
    values: (Vec<bool>, bool),
    /// The column that names the rows.
    pub names: Option<usize>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(sheet: &Sheet<'a>, dialect: Dialect, reader: &Reader) -> Result<Self> {
        let survey = Survey::new(&sheet.lines, dialect)?;
        let (body, header) = survey.head(sheet, reader)?;
        let mut values = (survey.value_columns(&header, body), true);
        let names = survey.name_column(&values.0, &header, body);
        if !reader.options.columns.is_empty() {
            values = (chosen(&reader.options.columns, &header, survey.width)?, false);
        }
        let mut layout =
            Self { body, header, names: names.filter(|&column| values.0.get(column) != Some(&true)), values };
        // The first point of a lower triangle may have a row with only its number.
        let length = |at| (0..survey.cells(at).len()).filter(|&column| layout.holds_values(column)).count();
        layout.body += usize::from([body, body + 1, body + 2].map(length) == [0, 1, 2]);
        layout.describe(&survey, reader);
        Ok(layout)
    }

    #[inline]
    pub(super) fn holds_values(&self, column: usize) -> bool {
        self.values.0.get(column).copied().unwrap_or(self.values.1)
    }

    /// Says what is not read as numbers.
    fn describe(&self, survey: &Survey, reader: &Reader) {
        let first = survey.cells(self.body);
        let is_left_out =
            |&column: &usize| self.values.1 && !self.holds_values(column) && !first[column].text.is_empty();
        let left_out = (0..first.len()).filter(is_left_out).take(8).map(|column| {
            let name = self.header.get(column).filter(|cell| !cell.text.is_empty());
            let name = name.map(|cell| format!(" ({})", quote(cell.text))).unwrap_or_default();
            let role = if self.names == Some(column) { "names the rows" } else { "is left out" };
            format!("column {}{name} {role}", column + 1)
        });
        let start = (self.body > 0).then(|| format!("the numbers start on line {}", survey.lines[self.body].number));
        let remarks: Vec<String> = start.into_iter().chain(left_out).collect();
        if !remarks.is_empty() {
            reader.observer.note(&remarks.join("; "));
        }
    }
}

/// The columns that `--columns` asks for.
fn chosen(wishes: &[String], header: &[Cell], width: usize) -> Result<Vec<bool>> {
    let mut columns = vec![false; width];
    for wish in wishes.iter().map(|wish| wish.trim()) {
        let (first, last) = wish.split_once('-').unwrap_or((wish, wish));
        let numbered =
            first.parse::<usize>().ok().zip(last.parse().ok()).filter(|&(first, last)| 0 < first && first <= last);
        let named = || {
            let exact = header.iter().position(|cell| cell.text == wish);
            exact.or_else(|| header.iter().position(|cell| key(cell.text) == key(wish))).map(|at| (at + 1, at + 1))
        };
        let found = numbered.or_else(named).and_then(|(first, last)| columns.get_mut(first - 1..last));
        found
            .ok_or_else(|| Error::data(format!("--columns asks for {}, which the table lacks", quote(wish))))?
            .fill(true);
    }
    Ok(columns)
}

fn is_word(cell: &Cell) -> bool {
    !cell.text.is_empty() && !is_numeric(cell.text)
}

/// Whether these are 0, 1, 2, … or 1, 2, 3, …
pub(super) fn counts<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    let first = texts.next().and_then(|text| text.parse::<usize>().ok()).filter(|&first| first < 2);
    first.is_some_and(|first| texts.zip(first + 1..).all(|(text, number)| text.parse() == Ok(number)))
}

fn is_index_name(name: &str) -> bool {
    let lower = name.to_lowercase();
    INDEX_NAMES.contains(&&*key(name)) || ["_id", " id", ".id"].iter().any(|end| lower.ends_with(end))
}

/// What the last rows of a table, which are surely data, say about its columns.
struct Survey<'s, 'a> {
    lines: &'s [Line<'a>],
    dialect: Dialect,
    width: usize,
    /// Which columns hold more words than numbers.
    worded: Vec<bool>,
}

impl<'s, 'a> Survey<'s, 'a> {
    fn new(lines: &'s [Line<'a>], dialect: Dialect) -> Result<Self> {
        let mut survey = Self { lines, dialect, width: 0, worded: Vec::new() };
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
            let is_number = |cell: &&Cell| dialect.parse(cell.text).is_some();
            let numbers = |column: usize| rows.iter().filter_map(|cells| cells.get(column).filter(is_number)).count();
            survey
                .worded
                .iter_mut()
                .enumerate()
                .for_each(|(column, worded)| *worded &= 2 * numbers(column) <= rows.len());
        }
        if leads.is_empty() { Err(survey.no_numbers()) } else { Ok(survey) }
    }

    fn no_numbers(&self) -> Error {
        let line = self.lines[self.lines.len() - 1];
        line.error(format!("there are no rows of numbers; the last line is {}", quote(line.text)))
    }

    fn cells(&self, at: usize) -> Vec<Cell<'a>> {
        self.lines.get(at).map_or(Vec::new(), |line| self.dialect.cells(line.text).take(WIDEST).collect())
    }

    /// A column, from line `from` down.
    fn column(&self, column: usize, from: usize) -> impl Iterator<Item = &'a str> {
        let dialect = self.dialect;
        self.lines[from..].iter().map(move |line| dialect.cells(line.text).nth(column).map_or("", |cell| cell.text))
    }

    fn is_distinct(&self, column: usize, from: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.column(column, from).all(|text| seen.insert(text))
    }

    /// The index of the first line of data, and the header above it.
    fn head(&self, sheet: &Sheet<'a>, reader: &Reader) -> Result<(usize, Vec<Cell<'a>>)> {
        let wish = reader.options.header;
        let titles = (0..self.lines.len()).take_while(|&at| wish != Header::No && self.is_title(at)).count();
        if titles == self.lines.len() {
            return Err(self.no_numbers());
        }
        // Of several rows, such as groups, names and units, the names fill most cells.
        let filled = |cells: &Vec<Cell>| cells.iter().filter(|cell| !cell.text.is_empty()).count();
        let above = (0..titles).rev().map(|at| self.cells(at)).filter(|cells| self.fits(cells));
        let worded = above.max_by_key(|cells| (cells.len() == self.width, filled(cells)));
        let first = self.cells(titles);
        let is_open = worded.is_none() || first.first().is_some_and(|corner| corner.text.is_empty());
        let is_numbered = titles + 1 < self.lines.len()
            && match wish {
                Header::Auto => is_open && self.is_numbered_header(titles, reader),
                Header::Yes => worded.is_none(),
                Header::No => false,
            };
        let header = if is_numbered { Some(first) } else { worded.or_else(|| self.commented_header(sheet)) };
        let body = titles + usize::from(is_numbered);
        Ok((body, self.align(header.unwrap_or_default(), body)))
    }

    /// Whether a line above all data is a title or a header of words. One stray word among numbers
    /// is a slip in the data, and must be refused.
    fn is_title(&self, at: usize) -> bool {
        let cells = self.cells(at);
        let numbers = cells.iter().filter(|cell| is_numeric(cell.text)).count();
        let is_stray = |column: usize| is_word(&cells[column]) && self.worded.get(column) != Some(&true);
        let strays = (0..cells.len()).filter(|&column| is_stray(column)).count();
        // PHYLIP and XYZ files open with the number of their rows.
        let is_count = cells.len() == 1 && self.worded[0];
        let is_phrase = cells.len() == 1 && self.width > 1 && cells[0].text.contains(' ');
        let is_worded = numbers == 0 || strays > numbers || is_stray(0) && cells.len() != self.cells(at + 1).len();
        // A row with another separator than the rest is one cell that is no number, but it is no title.
        let mut pieces = self.lines[at].text.split([' ', '\t', ',', ';', '|']).filter(|piece| !piece.is_empty());
        is_count || (is_worded || is_phrase) && !pieces.all(is_numeric)
    }

    /// Whether a line above the data has about a cell for each column.
    fn fits(&self, cells: &[Cell]) -> bool {
        let is_near =
            cells.len() == self.width || cells.len() + 1 == self.width && (cells.len() > 1 || cells[0].quoted);
        !cells.is_empty() && (is_near || cells.len() > self.width && !self.dialect.splits_at_spaces())
    }

    /// Whether the first line with numbers is a header all the same, as R and pandas write them.
    fn is_numbered_header(&self, at: usize, reader: &Reader) -> bool {
        let (cells, next) = (self.cells(at), self.cells(at + 1));
        let names = || cells.iter().filter(|cell| is_numeric(cell.text)).map(|cell| cell.text);
        let (Some(corner), Some(below)) = (cells.first(), next.first()) else { return false };
        if cells.iter().all(|cell| cell.quoted || cell.text.is_empty()) && next.last().is_some_and(|cell| !cell.quoted)
        {
            return true;
        }
        if corner.text.is_empty() && !below.text.is_empty() {
            // A matrix that has lost its first cell also has its first row for its first column.
            let mirrored = names().eq(self.column(0, at + 1)) && names().all(|name| name.parse::<u64>().is_ok());
            let indexed = self.worded[0] || mirrored || counts(self.column(0, at + 1));
            return self.is_distinct(0, at + 1) && (indexed || counts(names()));
        }
        if is_word(corner) && is_index_name(corner.text) && counts(names()) {
            return true;
        }
        let width = names().count();
        if width < 2 || !counts(names()) || next.len() < width {
            return false;
        }
        // Under bare column numbers there must be a matrix, or numbers that are written otherwise.
        let rows = self.lines.len() - at - 1;
        let is_whole = |cell: &Cell| cell.text.parse::<i64>().is_ok();
        let floats = (at + 1..self.lines.len()).take(64).all(|at| !self.cells(at).iter().any(is_whole));
        let over_points =
            floats && names().next() == Some("0") && rows > 1 && rows + 1 != width && next.len() == cells.len();
        if over_points {
            let line = self.lines[at].number;
            reader
                .observer
                .warn(&format!("line {line} is taken for column numbers; if it is a point, use --header no"));
        }
        over_points || rows == width && self.opens_matrix(at + 1, next.len() - width)
    }

    /// Whether a distance matrix of three or more points fills the table from this line and column.
    fn opens_matrix(&self, at: usize, column: usize) -> bool {
        let rows = [0, 1, 2].map(|row| self.cells(at + row));
        let entry = |i: usize, j: usize| self.dialect.parse(rows[i].get(column + j)?.text);
        let agree = |i, j| {
            entry(i, j).zip(entry(j, i)).is_some_and(|(a, b)| super::matrix::gap(a, b) <= super::matrix::ROUNDING)
        };
        rows[0].len() == column + self.lines.len() - at
            && (0..3).all(|i| entry(i, i).is_some_and(|x| x.abs() < 1e-6) && agree(i, (i + 1) % 3))
    }

    /// The header that NumPy's `savetxt` writes, as a comment just above the data.
    fn commented_header(&self, sheet: &Sheet<'a>) -> Option<Vec<Cell<'a>>> {
        let comment = sheet.comments.iter().find(|comment| comment.number + 1 == self.lines[0].number)?;
        let cells: Vec<Cell> = self.dialect.cells(comment.text).collect();
        let numbers_rows = cells.len() == self.width && is_index_name(cells[0].text) && self.is_distinct(0, 0);
        (numbers_rows && self.column(0, 0).all(|text| whole_number(text).is_some())).then_some(cells)
    }

    /// Puts the header over its columns. R's `write.table` has no cell above the row names.
    fn align(&self, mut header: Vec<Cell<'a>>, body: usize) -> Vec<Cell<'a>> {
        if header.len() + 1 == self.width && !header.is_empty() {
            let first = || self.column(0, body);
            let is_index = !self.dialect.splits_at_spaces() && first().all(|text| text.parse::<u64>().is_ok());
            let is_named = self.worded[0] || header[0].quoted && self.cells(body)[0].quoted;
            if is_named
                || counts(first())
                || first().eq(header.iter().map(|cell| cell.text))
                || is_index && self.is_distinct(0, body)
            {
                header.insert(0, Cell::default());
            }
        }
        header
    }

    /// Which columns hold values, and not words, row numbers or nothing at all.
    fn value_columns(&self, header: &[Cell], body: usize) -> Vec<bool> {
        let mut values: Vec<bool> = self.worded.iter().map(|worded| !worded).collect();
        let margin = (0..self.width).take_while(|&column| self.column(column, body).all(str::is_empty)).count();
        values[..margin].fill(false);
        let first = values.iter().position(|&value| value).unwrap_or(0);
        // The columns of a matrix may have any names, and a triangle's first column any numbers.
        let row = self.cells(body);
        if self.opens_matrix(body, first) || margin == self.width {
            return values;
        }
        for (column, name) in header.iter().enumerate().take(self.width) {
            let is_corner = column == margin && (key(name.text).is_empty() || name.text == "...1");
            let is_count = COUNT_NAMES.contains(&&*key(name.text)) && counts(self.column(column, body));
            values[column] &= !(is_corner || is_count || is_index_name(name.text));
        }
        let quoted = row.len() > margin + 1 && row[margin].quoted && row[margin + 1..].iter().all(|cell| !cell.quoted);
        let quoted = quoted && self.column(margin, body).all(|text| !text.contains(','));
        values[margin] &= !(quoted || self.opens_matrix(body, margin + 1) && counts(self.column(margin, body)));
        values
    }

    /// The column that best names the rows: one headed so, or with distinct words, or any but a
    /// plain count.
    fn name_column(&self, values: &[bool], header: &[Cell], body: usize) -> Option<usize> {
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
