//! Lists of edges, which never become a matrix.

use rayon::prelude::*;

use super::edges::{Columns, EdgeList, ListedEdge};
use super::market::{Banner, take_size};
use crate::builders::{Content, Edge};
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::options::{Diagonal, Symmetrize};
use crate::input::reader::Reader;
use crate::input::table::entries::{self, CHOOSE_HALF, FLOAT_NOISE, ROUNDING, gap};
use crate::input::text::{Column, Dialect, NamedTable, Sheet, Text, is_numeric, key, quote};
use crate::words::counted;

/// The names that the columns of an edge list go by. `u,v,w` is missing, as it may be coordinates.
const HEADERS: [[&str; 3]; 2] = [
    [
        "source|from|i|src|row|node1|vertex1|point1|id1|var1|item1",
        "target|to|j|dst|col|column|node2|vertex2|point2|id2|var2|item2",
        "weight|distance|dist|d|length|value|val|w|data|dij",
    ],
    ["u", "v", "weight|distance|dist|d|length"],
];

/// Names that only the ends of edges have, whatever the other columns are called.
const ENDS: [&str; 2] = [
    "source|from|src|node1|nodea|vertex1|point1|id1|var1|item1|gene1|protein1",
    "target|to|dst|node2|nodeb|vertex2|point2|id2|var2|item2|gene2|protein2",
];

/// Columns of an edge list that are no values, as Gephi and pandas write them.
const REMARKS: &str = "id|index|unnamed0|key|label|name|type";

/// The headings of lengths, the likeliest first. A list may have them beside the values of its edges.
const LENGTHS: &str = "length|len|distance|dist";

/// A wider table that has those names is a matrix whose points are named by letters.
const MOST_COLUMNS: usize = 8;

fn header(sheet: &Sheet) -> Option<&'static [&'static str; 3]> {
    HEADERS.iter().find(|names| NamedTable::header_width(sheet, &names[..]).is_some_and(|width| width <= MOST_COLUMNS))
}

/// Whether a header names the two ends of edges.
pub(in crate::input) fn has_ends(sheet: &Sheet) -> bool {
    NamedTable::header_width(sheet, &ENDS).is_some_and(|width| width <= MOST_COLUMNS)
}

pub(in crate::input) fn is_sparse(sheet: &Sheet) -> bool {
    // NumPy's `savetxt` writes its header as a comment.
    let above = sheet.comments.iter().find(|comment| comment.number + 1 == sheet.lines[0].number);
    let words: Vec<String> = above.iter().flat_map(|line| line.text.split([',', ';', ' ', '\t'])).map(key).collect();
    let words: Vec<&String> = words.iter().filter(|word| !word.is_empty()).collect();
    let spells = |(names, word): (&&str, &&String)| names.split('|').any(|name| name == *word);
    let is_commented = words.len() == 3 && HEADERS.iter().any(|names| names.iter().zip(&words).all(spells));
    is_commented || header(sheet).is_some()
}

impl Reader<'_> {
    pub(in crate::input) fn sparse(&self, text: &Text, mut sheet: Sheet, banner: Option<Banner>) -> Result<Dataset> {
        self.refuse_point_options("a sparse list of distances")?;
        let size = if banner.is_some() { Some(take_size(&mut sheet)?) } else { None };
        let names = header(&sheet);
        if names.is_none() && has_ends(&sheet) {
            let table = NamedTable::in_sheet(text, sheet, &ENDS)?;
            let value = self.unknown_values(&table)?;
            let columns = Columns { ends: [table.require(ENDS[0])?, table.require(ENDS[1])?], value };
            return self.graph(self.edge_list(table, columns, size)?, size, value);
        }
        if names.is_none() {
            let dialect = Dialect::of_numbers(&sheet, text.options.decimal)?;
            let titles =
                sheet.lines.iter().take_while(|line| !dialect.cells(line.text).any(|cell| is_numeric(cell.text)));
            sheet.lines.drain(..titles.count());
        }
        let names = names.unwrap_or(&HEADERS[0]);
        let is_pattern = banner.is_some_and(|banner| banner.is_pattern);
        let table = NamedTable::in_sheet(text, sheet, &names[..if is_pattern { 2 } else { 3 }])?;
        let value = if is_pattern { None } else { Some(self.known_values(&table, names)?) };
        let columns = Columns { ends: [table.require(names[0])?, table.require(names[1])?], value };
        self.graph(self.edge_list(table, columns, size)?, size, value)
    }

    /// The column of values in a table whose header has all three `names`. One list may serve both as the data and as
    /// its lengths, and each then has its own column.
    fn known_values(&self, table: &NamedTable, names: &[&str; 3]) -> Result<Column> {
        if self.lengths_for().is_some() {
            return table.column(LENGTHS).map_or_else(|| table.require(names[2]), Ok);
        }
        if self.shares_options
            && table.column(LENGTHS).is_some()
            && let [(other, heading)] = table.columns_besides(&[names[0], names[1], REMARKS, LENGTHS])[..]
            && (self.options.similarity.is_some() || heading == "value")
        {
            return Ok(other);
        }
        table.require(names[2])
    }

    /// The column of values in a table whose header names only the ends. Without one, every edge has the value 1.
    fn unknown_values(&self, table: &NamedTable) -> Result<Option<Column>> {
        if table.column(HEADERS[0][2]).is_some() {
            return self.known_values(table, &[ENDS[0], ENDS[1], HEADERS[0][2]]).map(Some);
        }
        if self.lengths_for().is_some() {
            return match (table.column(LENGTHS), &table.columns_besides(&[ENDS[0], ENDS[1], REMARKS])[..]) {
                (Some(column), _) | (None, &[(column, _)]) => Ok(Some(column)),
                _ => Err(table
                    .header_error(
                        "this is a list of edges, and no heading says which column has their lengths".to_owned(),
                    )
                    .remedy("give it a column that is headed length")),
            };
        }
        let is_explained = self.options.format == Format::Sparse || self.options.similarity.is_some();
        match table.columns_besides(&[ENDS[0], ENDS[1], REMARKS])[..] {
            [] => Ok(None),
            [(column, _)] if is_explained => Ok(Some(column)),
            [(_, name)] => Err(table
                .header_error(format!("this is a list of edges, whose {} may be distances or strengths", quote(name)))
                .remedy(format!("for distances use --format sparse; {}", entries::CORRELATIONS))),
            _ => Err(table
                .header_error("this is a list of edges, and several columns may hold their values".to_owned())
                .remedy("head the right one distance, or weight with --similarity")),
        }
    }

    /// The entries of a sparse matrix with `size` rows.
    pub(in crate::input) fn sparse_matrix(&self, size: usize, entries: Vec<(usize, usize, f64)>) -> Result<Dataset> {
        self.refuse_point_options("a sparse list of distances")?;
        self.admit_points(size)?;
        let entry = |(from, to, value): (usize, usize, f64)| {
            let value = match value {
                _ if from.max(to) >= size => {
                    return Err(Error::data(format!(
                        "d({from}, {to}) is outside a matrix of {}",
                        counted(size, "row")
                    )));
                }
                _ if !value.is_nan() => value,
                _ if self.options.missing.is_some() => self.options.missing_entry(from == to),
                _ => return Err(Error::data(format!("d({from}, {to}) is missing")).remedy(entries::NO_EDGE)),
            };
            Ok(ListedEdge { from: from as u32, to: to as u32, value, line: 0 })
        };
        let entries = entries.into_iter().map(entry).collect::<Result<_>>()?;
        self.graph(EdgeList { entries, lone: Vec::new(), labels: None }, Some(size), None)
    }

    /// `value` is the column of the distances, for messages.
    fn graph(
        &self,
        EdgeList { mut entries, lone, labels }: EdgeList,
        size: Option<usize>,
        value: Option<Column>,
    ) -> Result<Dataset> {
        let greatest =
            entries.iter().map(|entry| entry.ends().1).chain(lone.iter().copied()).max().map(|last| last as usize + 1);
        let count =
            size.or(greatest).ok_or_else(|| Error::data("there are no edges"))?.max(self.given_points.unwrap_or(0));
        self.limits.built.admit_points(count, self.options.dim.unwrap_or(1))?;

        entries.par_sort_unstable_by_key(|entry| (entry.ends(), entry.line));
        let births = self.sparse_births(&entries, count)?;
        let edges = self.edges(&entries, &births, value)?;
        self.announce(format_args!("a sparse list of {}", counted(edges.len(), "distance")), count);
        if self.lengths_for().is_none() {
            self.note_absent(&entries, &lone, count);
        }
        let labels = labels.filter(|labels| labels.len() == count);
        Ok(Content::Graph(edges, births).read_as(Format::Sparse, labels))
    }

    fn sparse_births(&self, entries: &[ListedEdge], count: usize) -> Result<Vec<f64>> {
        let sample: Vec<f64> = entries.iter().step_by(entries.len() / 64 + 1).map(|entry| entry.value).collect();
        let (mut births, noise) = (vec![0.0; count], entries::noise(&[&sample]));
        let loops = entries.chunk_by(|a, b| a.ends() == b.ends()).filter(|run| run[0].from == run[0].to);
        for run in loops {
            match self.options.diagonal {
                Some(Diagonal::Ignore) => {}
                None if self.ignores_diagonal() => {}
                Some(Diagonal::Birth) if run[0].value == f64::NEG_INFINITY => {
                    return Err(Error::data("no point can be born at -inf").at_line(run[0].line));
                }
                Some(Diagonal::Birth) => births[run[0].from as usize] = agreed(run)?.value,
                None => {
                    if let Some(entry) = run.iter().find(|entry| entry.value.abs() > noise) {
                        let (cause, remedy) = entries::nonzero_diagonal(entry.from as usize, entry.value);
                        return Err(Error::data(cause).at_line(entry.line).remedy(remedy));
                    }
                }
            }
        }
        Ok(births)
    }

    /// An edge for each pair. `entries` are sorted by pair.
    fn edges(&self, entries: &[ListedEdge], births: &[f64], values: Option<Column>) -> Result<Vec<Edge>> {
        let (mut edges, mut rounded) = (Vec::new(), false);
        for run in entries.chunk_by(|a, b| a.ends() == b.ends()).filter(|run| run[0].from != run[0].to) {
            let (a, b) = run[0].ends();
            let ends = [a, b].map(|v| (v as usize, births[v as usize]));
            let ends = if self.options.diagonal == Some(Diagonal::Birth) { Some(ends) } else { None };
            let fault = |entry: &ListedEdge| {
                if entry.line == 0 && self.lengths_for().is_some() {
                    // With no line to name, a negative length is refused later, by its edge.
                    return None;
                }
                let (cause, remedy) = entries::fault(entry.value, ends, self.options.similarity)?;
                Some(Error::data(cause).at_line(entry.line).remedy(remedy))
            };
            if let Some(error) = run.iter().find_map(fault) {
                return Err(match values {
                    Some(column) => error.at_column(column.number()),
                    None => error,
                });
            }
            let value = self.merge(run)?;
            rounded |=
                self.options.symmetrize.is_none() && run.iter().any(|entry| gap(entry.value, value) > FLOAT_NOISE);
            edges.push(Edge::new(self.options.similarity.map_or(value, |rule| rule.distance(value)), a, b));
        }
        if rounded {
            self.observer.note("some pairs are listed twice and differ by rounding; the lower half is used");
        }
        Ok(edges)
    }

    /// The distance of a pair that is listed once or more, in either direction.
    fn merge(&self, run: &[ListedEdge]) -> Result<f64> {
        let values = run.iter().map(|entry| entry.value);
        let half = |lower: bool| {
            let listed: Vec<ListedEdge> =
                run.iter().filter(|entry| (entry.from > entry.to) == lower).copied().collect();
            agreed(if listed.is_empty() { run } else { &listed }).map(|entry| entry.value)
        };
        match self.options.symmetrize {
            _ if run.len() == 1 => Ok(run[0].value),
            None => agreed(run).map(|first| run.iter().find(|entry| entry.from > entry.to).unwrap_or(first).value),
            Some(rule @ (Symmetrize::Lower | Symmetrize::Upper)) => half(rule == Symmetrize::Lower),
            Some(Symmetrize::Mean) if run.len() > 2 => {
                let (low, high) = values.clone().fold((f64::INFINITY, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
                Ok(values.map(|value| value / run.len() as f64).sum::<f64>().clamp(low, high))
            }
            Some(rule) => Ok(values.reduce(|a, b| rule.of(a, b)).unwrap_or(run[0].value)),
        }
    }

    /// Every number up to the greatest is a point, which surprises those who count from 1.
    fn note_absent(&self, entries: &[ListedEdge], lone: &[u32], count: usize) {
        let mut named = vec![false; count];
        entries
            .iter()
            .flat_map(|entry| [entry.from, entry.to])
            .chain(lone.iter().copied())
            .for_each(|v| named[v as usize] = true);
        if let Some(first) = named.iter().position(|named| !named) {
            let absent = counted(named.iter().filter(|named| !**named).count(), "point");
            self.observer.note(&format!(
                "points count from 0, and no line names {absent}, starting with {first}; each is an H0 bar"
            ));
        }
    }
}

/// The first of some lines for one pair, if the others agree with it up to rounding.
fn agreed(run: &[ListedEdge]) -> Result<&ListedEdge> {
    match run.iter().find(|entry| gap(entry.value, run[0].value) > ROUNDING) {
        Some(other) => {
            let cause = format!("a pair is listed twice, and differs: {}, but {}", run[0].describe(), other.describe());
            Err(Error::data(cause).at_line(other.line).remedy(CHOOSE_HALF))
        }
        None => Ok(&run[0]),
    }
}
