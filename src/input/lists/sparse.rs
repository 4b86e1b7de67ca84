//! Lists of edges, which never become a matrix.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::build::Edge;
use crate::error::{Error, Result};
use crate::input::data::{Content, Dataset};
use crate::input::options::{Diagonal, Format, Symmetrize};
use crate::input::reader::Reader;
use crate::input::table::entries::{self, CHOOSE_HALF, FLOAT_NOISE, ROUNDING, gap};
use crate::input::text::{Column, Dialect, NamedTable, Row, Sheet, Text, is_numeric, key, whole_number};
use crate::words::{Float, counted};

/// The names that the columns of an edge list go by. `u,v,w` is missing, as it may be coordinates.
const HEADERS: [[&str; 3]; 2] = [
    [
        "source|from|i|src|row|node1|vertex1|point1|id1|var1|item1",
        "target|to|j|dst|col|column|node2|vertex2|point2|id2|var2|item2",
        "weight|distance|dist|d|length|value|val|w|data|dij",
    ],
    ["u", "v", "weight|distance|dist|d|length"],
];

/// A wider table that has those names is a matrix whose points are named by letters.
const MOST_COLUMNS: usize = 8;

/// One line of the list.
#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    to: u32,
    value: f64,
    line: usize,
}

impl Arc {
    fn ends(&self) -> (u32, u32) {
        (self.from.min(self.to), self.from.max(self.to))
    }

    fn describe(&self) -> String {
        format!("d({}, {}) is {} on line {}", self.from, self.to, Float(self.value), self.line)
    }
}

fn header(sheet: &Sheet) -> Option<&'static [&'static str; 3]> {
    HEADERS.iter().find(|names| NamedTable::header_width(sheet, &names[..]).is_some_and(|width| width <= MOST_COLUMNS))
}

fn is_matrix_market(sheet: &Sheet) -> bool {
    sheet.comments.first().is_some_and(|comment| key(comment.text).starts_with("matrixmarketmatrixcoordinate"))
}

pub(in crate::input) fn is_sparse(sheet: &Sheet) -> bool {
    // NumPy's `savetxt` writes its header as a comment.
    let above = sheet.comments.iter().find(|comment| comment.number + 1 == sheet.lines[0].number);
    let words: Vec<String> = above.iter().flat_map(|line| line.text.split([',', ';', ' ', '\t'])).map(key).collect();
    let words: Vec<&String> = words.iter().filter(|word| !word.is_empty()).collect();
    let spells = |(names, word): (&&str, &&String)| names.split('|').any(|name| name == *word);
    let is_commented = words.len() == 3 && HEADERS.iter().any(|names| names.iter().zip(&words).all(spells));
    is_commented || header(sheet).is_some() || is_matrix_market(sheet)
}

impl Reader<'_> {
    pub(in crate::input) fn sparse(&self, text: &Text, mut sheet: Sheet) -> Result<Dataset> {
        self.refuse_point_options("a sparse list of distances")?;
        let size = is_matrix_market(&sheet).then(|| matrix_market_size(&mut sheet)).transpose()?;
        let names = header(&sheet);
        if names.is_none() {
            let dialect = Dialect::of_numbers(&sheet, text.options.decimal)?;
            let titles =
                sheet.lines.iter().take_while(|line| !dialect.cells(line.text).any(|cell| is_numeric(cell.text)));
            sheet.lines.drain(..titles.count());
        }
        let names = names.unwrap_or(&HEADERS[0]);
        let table = NamedTable::in_sheet(text, sheet, names)?;
        let columns = [table.require(names[0])?, table.require(names[1])?, table.require(names[2])?];
        let (mut arcs, labels) = self.arcs(&table, columns, size)?;
        let greatest = arcs.iter().map(|arc| arc.ends().1 as usize + 1).max();
        let count =
            size.or(greatest).ok_or_else(|| Error::data("there are no edges"))?.max(self.given_points.unwrap_or(0));
        let rips = self.options.rips(1);
        rips.limits.admit_points(count, rips.dim)?;

        arcs.par_sort_unstable_by_key(|arc| (arc.ends(), arc.line));
        let births = self.sparse_births(&arcs, count)?;
        let edges = self.edges(&arcs, &births, columns[2])?;
        self.announce(format_args!("a sparse list of {}", counted(edges.len(), "distance")), count);
        self.note_absent(&arcs, count);
        let labels = labels.filter(|labels| labels.len() == count);
        Ok(Content::Graph(edges, births).read_as(Format::Sparse, labels))
    }

    /// The lines, and the names of the points if the first line has names for its ends. With a
    /// `size`, numbers count from 1.
    fn arcs(
        &self,
        table: &NamedTable,
        columns: [Column; 3],
        size: Option<usize>,
    ) -> Result<(Vec<Arc>, Option<Vec<String>>)> {
        let arc = |row: &Row, from, to| Ok(Arc { from, to, value: row.number(columns[2])?, line: row.line });
        let first = table.rows().next().transpose()?;
        let is_name = |text: &str| !text.is_empty() && !is_numeric(text);
        if size.is_none() && first.is_some_and(|row| columns[..2].iter().any(|&column| is_name(row.text(column)))) {
            let (mut numbers, mut labels, mut arcs) = (FxHashMap::default(), Vec::new(), Vec::new());
            for row in table.rows() {
                let row = row?;
                let mut end = |column| match row.text(column) {
                    "" => Err(row.error(column, "the cell is empty")),
                    name => Ok(*numbers.entry(name).or_insert_with(|| {
                        labels.push(name.to_owned());
                        labels.len() as u32 - 1
                    })),
                };
                arcs.push(arc(&row, end(columns[0])?, end(columns[1])?)?);
            }
            return Ok((arcs, Some(labels)));
        }
        let limit = self.options.limits.points.min(u32::MAX as usize);
        let end = |row: &Row, column| match (row.whole(column)?, size) {
            (number, Some(size)) if number == 0 || number > size => {
                Err(row.error(column, format!("{number} is not from 1 to the size of the matrix, {size}")))
            }
            (number, _) if number >= limit + usize::from(size.is_some()) => {
                let cause =
                    format!("point number {number} makes {} points, and the limit is {limit}", number as u128 + 1);
                Err(row.error(column, cause).remedy("number the points from 0, or raise --max-points"))
            }
            (number, _) => Ok(number as u32 - u32::from(size.is_some())),
        };
        Ok((table.map_rows(|row| arc(row, end(row, columns[0])?, end(row, columns[1])?))?, None))
    }

    fn sparse_births(&self, arcs: &[Arc], count: usize) -> Result<Vec<f64>> {
        let sample: Vec<f64> = arcs.iter().step_by(arcs.len() / 64 + 1).map(|arc| arc.value).collect();
        let (mut births, noise) = (vec![0.0; count], entries::noise(&[&sample]));
        let loops = arcs.chunk_by(|a, b| a.ends() == b.ends()).filter(|run| run[0].from == run[0].to);
        for run in loops {
            match self.options.diagonal {
                Some(Diagonal::Ignore) => {}
                Some(Diagonal::Birth) if run[0].value == f64::NEG_INFINITY => {
                    return Err(Error::data("no point can be born at -inf").at_line(run[0].line));
                }
                Some(Diagonal::Birth) => births[run[0].from as usize] = agreed(run)?.value,
                None => {
                    if let Some(arc) = run.iter().find(|arc| arc.value.abs() > noise) {
                        let (cause, remedy) = entries::nonzero_diagonal(arc.from as usize, arc.value);
                        return Err(Error::data(cause).at_line(arc.line).remedy(remedy));
                    }
                }
            }
        }
        Ok(births)
    }

    /// An edge for each pair. `arcs` are sorted by pair.
    fn edges(&self, arcs: &[Arc], births: &[f64], values: Column) -> Result<Vec<Edge>> {
        let (mut edges, mut rounded) = (Vec::new(), false);
        for run in arcs.chunk_by(|a, b| a.ends() == b.ends()).filter(|run| run[0].from != run[0].to) {
            let (a, b) = run[0].ends();
            let ends = [a, b].map(|v| (v as usize, births[v as usize]));
            let ends = (self.options.diagonal == Some(Diagonal::Birth)).then_some(ends);
            if let Some((arc, cause)) =
                run.iter().find_map(|arc| Some((arc, entries::distance_fault(arc.value, ends)?)))
            {
                return Err(Error::data(cause).at_line(arc.line).at_column(values.number()));
            }
            let value = self.merge(run)?;
            rounded |= self.options.symmetrize.is_none() && run.iter().any(|arc| gap(arc.value, value) > FLOAT_NOISE);
            edges.push(Edge::new(value, a, b));
        }
        if rounded {
            self.observer.note("some pairs are listed twice and differ by rounding; the lower half is used");
        }
        Ok(edges)
    }

    /// The distance of a pair that is listed once or more, in either direction.
    fn merge(&self, run: &[Arc]) -> Result<f64> {
        let values = run.iter().map(|arc| arc.value);
        let half = |lower: bool| {
            let listed: Vec<Arc> = run.iter().filter(|arc| (arc.from > arc.to) == lower).copied().collect();
            agreed(if listed.is_empty() { run } else { &listed }).map(|arc| arc.value)
        };
        match self.options.symmetrize {
            _ if run.len() == 1 => Ok(run[0].value),
            None => agreed(run).map(|first| run.iter().find(|arc| arc.from > arc.to).unwrap_or(first).value),
            Some(rule @ (Symmetrize::Lower | Symmetrize::Upper)) => half(rule == Symmetrize::Lower),
            Some(Symmetrize::Mean) if run.len() > 2 => {
                let (low, high) = values.clone().fold((f64::INFINITY, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
                Ok(values.map(|value| value / run.len() as f64).sum::<f64>().clamp(low, high))
            }
            Some(rule) => Ok(values.reduce(|a, b| rule.of(a, b)).unwrap_or(run[0].value)),
        }
    }

    /// Every number up to the greatest is a point, which surprises those who count from 1.
    fn note_absent(&self, arcs: &[Arc], count: usize) {
        let mut named = vec![false; count];
        arcs.iter().flat_map(|arc| [arc.from, arc.to]).for_each(|v| named[v as usize] = true);
        if let Some(first) = named.iter().position(|named| !named) {
            let absent = counted(named.iter().filter(|named| !**named).count(), "point");
            self.observer.note(&format!(
                "points count from 0, and no line names {absent}, starting with {first}; each is an H0 bar"
            ));
        }
    }
}

/// The first of some lines for one pair, if the others agree with it up to rounding.
fn agreed(run: &[Arc]) -> Result<&Arc> {
    match run.iter().find(|arc| gap(arc.value, run[0].value) > ROUNDING) {
        Some(other) => {
            let cause = format!("a pair is listed twice, and differs: {}, but {}", run[0].describe(), other.describe());
            Err(Error::data(cause).at_line(other.line).remedy(CHOOSE_HALF))
        }
        None => Ok(&run[0]),
    }
}

/// Takes off the line `rows columns entries`, and gives the number of points.
fn matrix_market_size(sheet: &mut Sheet) -> Result<usize> {
    let line = sheet.lines.remove(0);
    match line.text.split_whitespace().map(whole_number).collect::<Vec<_>>()[..] {
        [Some(rows), Some(columns), Some(entries)] if rows == columns && entries == sheet.lines.len() => Ok(rows),
        _ => Err(line
            .error(format!("this line should give a square size, and the {} entries that follow", sheet.lines.len()))),
    }
}
