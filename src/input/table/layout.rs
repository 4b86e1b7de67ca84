//! Where the numbers of a table are: below which titles and header, and beside which names.

use super::headings::is_index_name;
use super::rules::{self, Place, Rule};
use super::survey::Survey;
use crate::error::{Error, Result};
use crate::input::balls::radius_place;
use crate::input::options::Header;
use crate::input::reader::{Purpose, Reader};
use crate::input::text::{Dialect, Sheet, TableCell, column_place, key, quote, whole_number};
use crate::input::value_column::VALUE_COLUMN;

pub(super) struct Layout<'a> {
    /// The index of the first line of data.
    pub body: usize,
    /// The header, with a cell for each column, or nothing.
    pub header: Vec<TableCell<'a>>,
    /// Whether each of the first columns holds values, and whether the others do.
    values: (Vec<bool>, bool),
    /// The column that names the rows.
    pub names: Option<usize>,
    /// In a table of the values of vertices, a column that numbers those.
    pub numbers: Option<usize>,
    /// The column of radii, which is among those of values.
    pub radii: Option<usize>,
    /// The flag by which a user chooses other columns.
    pub choosing_flag: &'static str,
}

impl<'a> Layout<'a> {
    pub(super) fn of(sheet: &Sheet<'a>, dialect: Dialect, reader: &Reader) -> Result<Self> {
        let (ignores_diagonal, allows_missing) =
            (reader.options.similarity.is_some(), reader.options.missing.is_some());
        let survey = Survey { ignores_diagonal, allows_missing, ..Survey::new(&sheet.lines, dialect)? };
        let guesser = Guesser { survey: &survey, reader };
        let (body, header) = guesser.head(sheet)?;
        let mut values = (guesser.value_columns(&header, body), true);
        let names = survey.name_column(&values.0, &header, body);
        if matches!(reader.purpose, Purpose::VertexValues) {
            let layout = Self { body, header, values, names, numbers: None, radii: None, choosing_flag: VALUE_COLUMN };
            return layout.of_vertex_values(&survey, reader.options.value_column.as_deref());
        }
        if !reader.options.columns.is_empty() {
            values = (chosen(&reader.options.columns, &header, survey.width)?, false);
        }
        let wish = if reader.options.transpose { None } else { reader.radius_column() };
        let headings = header.iter().map(|cell| cell.text).enumerate();
        let radii = wish.map(|wish| radius_place(wish, headings, survey.width)).transpose()?;
        if let Some(column) = radii {
            values.0[column] = true;
        }
        let names = names.filter(|&column| values.0.get(column) != Some(&true));
        let mut layout = Self { body, header, radii, names, numbers: None, values, choosing_flag: "--columns" };
        let is_headed = allows_missing && !layout.header.is_empty();
        // The first point of a lower triangle may have a row with only its number.
        let length = |at| (0..survey.cells(at).len()).filter(|&column| layout.holds_values(column)).count();
        layout.body += usize::from(!is_headed && [body, body + 1, body + 2].map(length) == [0, 1, 2]);
        layout.describe(&survey, reader);
        Ok(layout)
    }

    /// The layout for a table with a value for each vertex: only the column of the `wish` is read, if there is one, and a
    /// column that numbers the vertices has no values.
    fn of_vertex_values(mut self, survey: &Survey, wish: Option<&str>) -> Result<Self> {
        let headings = self.header.iter().map(|cell| cell.text).enumerate();
        let chosen = wish.map(|wish| column_place(VALUE_COLUMN, wish, headings, survey.width)).transpose()?;
        let is_headed = |column: usize| {
            let heading = self.header.get(column).map_or("", |cell| cell.text);
            is_index_name(heading) || rules::COUNT_NAMES.contains(&&*key(heading))
        };
        let rows = survey.lines.len() - self.body;
        let is_bare_pair = self.header.is_empty() && survey.width == 2 && rows > 2;
        let numbers_vertices = |&column: &usize| {
            let numbers = || survey.column(column, self.body).map(whole_number);
            if is_headed(column) {
                numbers().all(|number| number.is_some())
            } else {
                is_bare_pair
                    && column == 0
                    && numbers().all(|number| number.is_some_and(|number| number <= rows))
                    && survey.is_distinct(0, self.body)
            }
        };
        let mut others = (0..survey.width).take(16).filter(|&column| Some(column) != chosen && survey.width > 1);
        let numbers = others.find(numbers_vertices);
        self.numbers = numbers;
        self.names = self.names.filter(|&column| Some(column) != chosen);
        if let Some(column) = numbers {
            self.values.0[column] = false;
        }
        if let Some(chosen) = chosen {
            self.values = ((0..survey.width).map(|column| column == chosen).collect(), false);
        }
        Ok(self)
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
        let mut remarks = Vec::new();
        if self.body > 0 {
            remarks.push(format!("the numbers start on line {}", survey.lines[self.body].number));
        }
        remarks.extend(left_out);
        if !remarks.is_empty() {
            reader.observer.note(&remarks.join("; "));
        }
    }
}

/// The columns that `--columns` asks for.
fn chosen(wishes: &[String], header: &[TableCell], width: usize) -> Result<Vec<bool>> {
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

/// Applies the rules to a table, and says under `--verbose` which of them held.
struct Guesser<'s, 'a> {
    survey: &'s Survey<'s, 'a>,
    reader: &'s Reader<'s>,
}

impl<'a> Guesser<'_, 'a> {
    /// The first of `rules` that holds of the line or column with this number.
    fn first(&self, rules: &'static [Rule], place: Place, (noun, number): (&str, usize)) -> Option<&'static Rule> {
        let rule = rules.iter().find(|rule| (rule.holds)(self.survey, place))?;
        self.reader.observer.explain(&format!("{noun} {number}, by the rule {}: {}", rule.name, rule.reason));
        Some(rule)
    }

    fn of_line(&self, rules: &'static [Rule], line: usize) -> Option<&'static Rule> {
        self.first(rules, Place { line, column: 0, header: &[] }, ("line", self.survey.lines[line].number))
    }

    fn is_title(&self, line: usize) -> bool {
        self.of_line(rules::TITLES, line).is_some() && self.of_line(rules::NO_TITLES, line).is_none()
    }

    fn is_numbered_header(&self, line: usize) -> bool {
        let Some(rule) = self.of_line(rules::NUMBERED_HEADERS, line) else { return false };
        if rule.name == rules::COUNT_OVER_POINTS {
            let line = self.survey.lines[line].number;
            let doubt = format!("line {line} is taken for column numbers; if it is a point, use --header no");
            self.reader.observer.warn(&doubt);
        }
        true
    }

    /// The index of the first line of data, and the header above it.
    fn head(&self, sheet: &Sheet<'a>) -> Result<(usize, Vec<TableCell<'a>>)> {
        let (survey, wish) = (self.survey, self.reader.options.header);
        let titles = (0..survey.lines.len()).take_while(|&line| wish != Header::No && self.is_title(line)).count();
        if titles == survey.lines.len() {
            return Err(survey.no_numbers());
        }
        let (worded, first) = (survey.fullest_header(titles), survey.cells(titles));
        let is_open = worded.is_none() || first.first().is_some_and(|corner| corner.text.is_empty());
        let is_numbered = titles + 1 < survey.lines.len()
            && match wish {
                Header::Auto => is_open && self.is_numbered_header(titles),
                Header::Yes => worded.is_none(),
                Header::No => false,
            };
        let header = if is_numbered { Some(first) } else { worded.or_else(|| self.commented_header(sheet)) };
        let (body, mut header) = (titles + usize::from(is_numbered), header.unwrap_or_default());
        let is_short = header.len() + 1 == survey.width && !header.is_empty();
        let place = Place { line: body, column: 0, header: &header };
        if is_short && self.first(rules::UNHEADED_NAMES, place, ("column", 1)).is_some() {
            header.insert(0, TableCell::default());
        }
        Ok((body, header))
    }

    fn commented_header(&self, sheet: &Sheet<'a>) -> Option<Vec<TableCell<'a>>> {
        let comment = sheet.comments.iter().find(|comment| comment.number + 1 == sheet.lines[0].number)?;
        let header: Vec<TableCell> = self.survey.dialect.cells(comment.text).collect();
        let place = Place { line: 0, column: 0, header: &header };
        self.first(rules::COMMENTED_HEADERS, place, ("line", comment.number)).map(|_| header)
    }

    /// Which columns hold values, and not words, row numbers or nothing at all.
    fn value_columns(&self, header: &[TableCell], line: usize) -> Vec<bool> {
        let survey = self.survey;
        let mut values: Vec<bool> = survey.worded.iter().map(|worded| !worded).collect();
        let is_margin = |&column: &usize| !survey.allows_missing && survey.column(column, line).all(str::is_empty);
        let margin = (0..survey.width).take_while(is_margin).count();
        values[..margin].fill(false);
        let is = |rules, column| self.first(rules, Place { line, column, header }, ("column", column + 1)).is_some();
        if margin == survey.width || is(rules::ALL_VALUES, values.iter().position(|&value| value).unwrap_or(0)) {
            return values;
        }
        values[margin] = values[margin] && !is(rules::LEADING_INDEXES, margin);
        for (column, value) in values.iter_mut().enumerate().take(header.len()) {
            *value = *value && !is(rules::HEADED_INDEXES, column);
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::input::options::{DataOptions, Missing};
    use crate::input::text::Text;
    use crate::observer::Observer;

    /// For each rule, a table of which it holds, the lines above its data, and its columns of values.
    const EXAMPLES: [(&str, &str, usize, &[usize]); 25] = [
        ("row-without-entries", ",a,b,c\na,,,\nb,,,5\nc,,5,", 1, &[1, 2, 3]),
        ("other-separator", "1;2\n3.5,4.5\n5.5,6.5\n7.5,8.5", 0, &[0, 1]),
        ("count-of-names", "2\na,5,6\nb,7,8", 1, &[1, 2]),
        ("no-numbers", "x,y\n5,6\n7,8", 1, &[0, 1]),
        ("mostly-words", "x,y,2020\n5,6,1\n7,8,2\n9,3,4", 1, &[0, 1, 2]),
        ("caption", "Table,1\n5.5,6,1\n7,8,2\n9,3,4", 1, &[0, 1, 2]),
        ("phrase", "20 cells\n5,6\n7,8\n9,3", 1, &[0, 1]),
        ("quoted-numbers", "\"10\",\"20\"\n5,6\n7,8", 1, &[0, 1]),
        ("empty-corner", ",10,20\n0,5,6\n1,7,8", 1, &[1, 2]),
        ("index-corner", "index,0,1\n4,5,6\n9,7,8", 1, &[1, 2]),
        ("count-over-points", "0,1\n5.5,6.5\n7.5,8.5\n1.5,2.5", 1, &[0, 1]),
        ("count-over-matrix", "1,2,3\n0,4,5\n4,0,6\n5,6,0", 1, &[0, 1, 2]),
        ("commented-axes", "# x y id\n4 5 1\n9 7 1", 0, &[0, 1]),
        ("commented-index", "# id x\n4 5\n9 7", 0, &[1]),
        ("unheaded-words", "x,y\na,5,6\nb,7,8", 1, &[1, 2]),
        ("unheaded-quotes", "\"x\" \"y\"\n\"4\" 5 6\n\"9\" 7 8", 1, &[1, 2]),
        ("unheaded-count", "x y\n1 5 6\n2 7 8", 1, &[1, 2]),
        ("unheaded-mirror", "\"4\" \"9\"\n4 0 6\n9 6 0", 1, &[1, 2]),
        ("unheaded-ids", "x,y\n4,5,6\n9,7,8", 1, &[1, 2]),
        ("matrix", "id,b,c\n0,4,5\n4,0,6\n5,6,0", 1, &[0, 1, 2]),
        ("empty-heading", ",x,y\n4,5,6\n9,7,8", 1, &[1, 2]),
        ("quoted-index", "\"4\",5,6\n\"9\",7,8", 0, &[1, 2]),
        ("count-beside-matrix", "1,0,4,5\n2,4,0,6\n3,5,6,0", 0, &[1, 2, 3]),
        ("index-heading", "x,cell_id,y\n5,4,6\n7,9,8", 1, &[0, 2]),
        ("counting-heading", "x,y,node\n5,6,1\n7,8,2", 1, &[0, 1]),
    ];

    #[derive(Default)]
    struct Log(Mutex<String>);

    impl Observer for Log {
        fn explain(&self, message: &str) {
            self.0.lock().unwrap().push_str(message);
        }
    }

    #[test]
    fn each_rule_settles_its_example() {
        for rule in rules::ALL.into_iter().flatten() {
            let example = EXAMPLES.into_iter().find(|example| example.0 == rule.name);
            let (name, table, body, values) = example.unwrap_or_else(|| panic!("{} has no example", rule.name));
            let (text, log) = (Text::decode(table.as_bytes()).unwrap(), Log::default());
            let sheet = Sheet::of(&text).unwrap();
            let missing = if name == "row-without-entries" { Some(Missing::Inf) } else { None };
            let options = DataOptions { missing, ..DataOptions::default() };
            let reader = Reader::new(&options, Purpose::Rips, &log);
            let layout = Layout::of(&sheet, Dialect::of_numbers(&sheet, None).unwrap(), &reader).unwrap();
            let found: Vec<usize> = (0..layout.values.0.len()).filter(|&at| layout.holds_values(at)).collect();
            assert_eq!((layout.body, &found[..]), (body, values), "{name}");
            let log = log.0.into_inner().unwrap();
            assert!(log.contains(&format!("rule {name}:")), "{name}: {log}");
        }
    }
}
