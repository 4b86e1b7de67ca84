//! A column of values as its file has it, and which of them belongs to which vertex.

use rustc_hash::FxHashMap;

use super::text::{one_spelling, quote, whole_number};
use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::counted;

/// The flag that chooses among several columns.
pub(super) const VALUE_COLUMN: &str = "--value-column";

/// For each vertex, the row that has its value, if any.
type Rows = Vec<Option<usize>>;

/// How the rows find their vertices.
enum Matching<'a> {
    /// By these names of the rows, and these labels of the vertices.
    Labels(&'a [String], &'a [String]),
    Numbers(Vec<usize>),
    Rows,
}

#[derive(Default)]
pub(super) struct ValueColumn {
    /// A missing value is NaN.
    pub values: Vec<f64>,
    /// The columns that name or number the rows, the likeliest first.
    pub keys: Vec<Vec<String>>,
    /// The line of each value, or nothing if the file has no lines.
    pub lines: Vec<usize>,
    /// The first empty line among those, which may be a missing value.
    pub empty_line: Option<usize>,
}

impl ValueColumn {
    /// A value for each number below the complex's `vertex_count`: by label, by number, or else by row.
    pub(super) fn of_vertices(
        self,
        complex: &Filtration,
        superlevel: bool,
        observer: &dyn Observer,
    ) -> Result<Vec<f64>> {
        self.require_numbers(superlevel)?;
        let (rows, way) = match self.matching(complex) {
            Matching::Labels(keys, labels) => (Some(self.by_label(keys, labels, observer)?), "label"),
            Matching::Numbers(numbers) => (Some(self.by_number(&numbers, complex)?), "number"),
            Matching::Rows => (None, "row"),
        };
        let read = counted(self.values.len(), "value");
        let values = match rows {
            Some(rows) => rows.iter().map(|row| row.map_or(f64::INFINITY, |row| self.values[row])).collect(),
            None => self.by_row(complex)?,
        };
        observer.note(&format!("read {read} for the vertices, matched by {way}"));
        Ok(values)
    }

    fn matching<'a>(&'a self, complex: &'a Filtration) -> Matching<'a> {
        let numbers_of = |keys: &[String]| keys.iter().map(|key| whole_number(key)).collect::<Option<Vec<usize>>>();
        if let Some(labels) = &complex.labels {
            if self.keys.contains(labels) {
                return Matching::Rows;
            }
            // Whole numbers are no names for points that are all named by words.
            let has_numbers = labels.iter().any(|label| whole_number(label).is_some());
            let names = self.keys.iter().filter(|keys| has_numbers || numbers_of(keys).is_none());
            let has_first = |keys: &&Vec<String>| keys.iter().any(|key| one_spelling(key) == one_spelling(&labels[0]));
            if let Some(keys) = names.clone().find(has_first).or(names.clone().next()) {
                return Matching::Labels(keys, labels);
            }
        }
        let mut numbers = self.keys.iter().filter_map(|keys| numbers_of(keys));
        numbers.find(|numbers| are_vertex_numbers(numbers, complex)).map_or(Matching::Rows, Matching::Numbers)
    }

    fn error(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        match self.lines.get(row) {
            Some(&line) => Error::data(cause).at_line(line),
            None => Error::data(format!("row {}: {cause}", row + 1)),
        }
    }

    /// As in an image, only -inf under a sublevel filtration is no way to say that a vertex never enters.
    fn require_numbers(&self, superlevel: bool) -> Result<()> {
        let is_refused = |value: &f64| value.is_nan() || *value == f64::NEG_INFINITY && !superlevel;
        let Some(row) = self.values.iter().position(is_refused) else { return Ok(()) };
        let what = if self.values[row].is_nan() { "missing, or NaN" } else { "-inf, before any value of a filtration" };
        Err(self
            .error(row, format!("the value is {what}"))
            .remedy("give the vertex a value, or inf if it never enters"))
    }

    fn by_row(self, complex: &Filtration) -> Result<Vec<f64>> {
        let (needed, found) = (complex.vertex_count, self.values.len());
        let counts = format!("there are {needed} vertices, but {}", counted(found, "value"));
        let remedy = "give one for each vertex, in their order";
        if found == needed {
            Ok(self.values)
        } else if found == needed + 1 && !self.lines.is_empty() {
            let error = self.error(needed, format!("{counts}, and this is one too many"));
            Err(error.remedy(format!("{remedy}; if the first line is a header, use --header yes")))
        } else if found > needed {
            Err(self.error(needed, format!("{counts}, and this is the first too many")).remedy(remedy))
        } else if let Some(line) = self.empty_line {
            Err(Error::data(format!("{counts}, and this line is empty")).at_line(line).remedy(remedy))
        } else {
            let counts_from_one = found + 1 == needed && complex.degrees()[0] == 0;
            let hint = if counts_from_one { "; vertices count from 0, even if no edge has vertex 0" } else { "" };
            Err(self.error(found - 1, format!("{counts}, which end here")).remedy(format!("{remedy}{hint}")))
        }
    }

    /// Rows that name no vertex are left out, since a list of edges does not have the nodes without any.
    fn by_label(&self, keys: &[String], labels: &[String], observer: &dyn Observer) -> Result<Rows> {
        let mut rows = FxHashMap::default();
        for (row, key) in keys.iter().enumerate() {
            if rows.insert(one_spelling(key), row).is_some() {
                return Err(self
                    .error(row, format!("{} has a value already", quote(key)))
                    .remedy("keep one row for it"));
            }
        }
        let row_of = |label: &String| match rows.get(&one_spelling(label)) {
            Some(&row) => Ok(Some(row)),
            None => {
                let cause =
                    format!("no row has the vertex {}; they have names such as {}", quote(label), quote(&keys[0]));
                Err(Error::data(cause).remedy("add it, or leave the names out for the values to be matched by row"))
            }
        };
        let rows: Rows = labels.iter().map(row_of).collect::<Result<_>>()?;
        let mut is_used = vec![false; keys.len()];
        rows.iter().flatten().for_each(|&row| is_used[row] = true);
        if let Some(first) = is_used.iter().position(|is_used| !is_used) {
            let unused = counted(is_used.iter().filter(|is_used| !**is_used).count(), "value");
            observer.note(&format!("left out {unused} whose name is no vertex, starting with {}", quote(&keys[first])));
        }
        Ok(rows)
    }

    /// The numbers count from 0, or from 1 if they run up to the number of vertices. They may skip a vertex that has no
    /// edge, as a list of edges may.
    fn by_number(&self, numbers: &[usize], complex: &Filtration) -> Result<Rows> {
        let count = complex.vertex_count;
        let first = usize::from(numbers.contains(&count));
        let mut rows: Rows = vec![None; count];
        for (row, number) in numbers.iter().enumerate() {
            if rows[number - first].replace(row).is_some() {
                return Err(self
                    .error(row, format!("vertex {number} has a value already"))
                    .remedy("keep one row for it"));
            }
        }
        let degrees = complex.degrees();
        match (0..count).find(|&vertex| rows[vertex].is_none() && (degrees[vertex] > 0 || vertex + 1 == count)) {
            Some(vertex) => {
                let counts = format!("there are {count} vertices, but {}", counted(numbers.len(), "value"));
                let cause = format!("{counts}, and no row has the number {}", vertex + first);
                Err(self.error(numbers.len() - 1, cause).remedy("add it, with inf if that vertex never enters"))
            }
            None => Ok(rows),
        }
    }
}

/// Whether the numbers of the rows fit the vertices, counted from 0 or from 1, and are not the few numbers of classes.
fn are_vertex_numbers(numbers: &[usize], complex: &Filtration) -> bool {
    let mut distinct = numbers.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let past_the_last = complex.vertex_count + usize::from(distinct[0] > 0);
    distinct[distinct.len() - 1] < past_the_last && 2 * distinct.len() > numbers.len()
}
