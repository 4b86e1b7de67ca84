//! Shrinks an integer program by eliminating rows, as Fourier–Motzkin elimination does for their duals.
//!
//! Take a facet's row, whose entries are ±1 and whose right side is 0. In a solution in whole numbers that are not negative, the
//! columns that are positive there pair off with those that are negative. So the row can go if the sum of each such pair is a
//! column. In a graph that removes a vertex, and joins each edge into it to each edge out of it. Of columns with the same entries,
//! only the cheapest stays. Rows are eliminated as long as the columns get no more, which leaves a twentieth of a sparse graph.
//!
//! HiGHS's presolve does not find this, since each cell is two columns, one of each sign.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::highs::SignedColumn;
use crate::exact::{Chain, Rational};
use crate::program::{Program, Row};

/// A row with more pairs than this is not tried.
const MAX_PAIRS: usize = 16;

/// A sum of signed columns.
pub(crate) struct Aggregate {
    pub cost: f64,
    pub entries: Chain<Row>,
    pub parts: Vec<SignedColumn>,
}

impl Aggregate {
    pub(crate) fn of(program: &Program, (cell, is_negative): SignedColumn) -> Self {
        let entries = program.column(cell).scaled(&Rational::ONE.negated_if(is_negative));
        Self { cost: program.weights.of(cell), entries, parts: vec![(cell, is_negative)] }
    }

    fn plus(&self, other: &Self) -> Self {
        let entries = self.entries.plus(&Rational::ONE, &other.entries);
        Self { cost: self.cost + other.cost, entries, parts: [&self.parts[..], &other.parts].concat() }
    }
}

/// Columns with the same optimum in whole numbers, if those have no upper bounds.
pub(crate) fn aggregate(columns: Vec<Aggregate>) -> Vec<Aggregate> {
    let mut matrix = Matrix::default();
    columns.into_iter().for_each(|column| matrix.insert(column));
    while let Some(row) = matrix.changed_rows.pop_front() {
        matrix.eliminate(row);
    }
    matrix.columns.into_iter().flatten().collect()
}

#[derive(Default)]
struct Matrix {
    /// `None` for a column that has gone.
    columns: Vec<Option<Aggregate>>,
    /// The places of the columns in each row, and perhaps of some that have gone; and whether the row is among `changed_rows`.
    rows: FxHashMap<Row, (Vec<usize>, bool)>,
    by_entries: FxHashMap<Chain<Row>, usize>,
    changed_rows: VecDeque<Row>,
}

impl Matrix {
    fn insert(&mut self, column: Aggregate) {
        if let Some(&place) = self.by_entries.get(&column.entries) {
            self.columns[place].take_if(|known| column.cost < known.cost);
            self.columns[place].get_or_insert(column);
            return;
        }
        let place = self.columns.len();
        for row in column.entries.keys() {
            self.rows.entry(row).or_default().0.push(place);
            self.note_change(row);
        }
        self.by_entries.insert(column.entries.clone(), place);
        self.columns.push(Some(column));
    }

    fn remove(&mut self, place: usize) {
        let Some(column) = self.columns[place].take() else { return };
        self.by_entries.remove(&column.entries);
        column.entries.keys().for_each(|row| self.note_change(row));
    }

    fn note_change(&mut self, row: Row) {
        let (_, is_noted) = self.rows.entry(row).or_default();
        if matches!(row, Row::Facet(_)) && !std::mem::replace(is_noted, true) {
            self.changed_rows.push_back(row);
        }
    }

    /// Eliminates a facet's row, unless that would add to the columns.
    fn eliminate(&mut self, row: Row) {
        let (places, is_noted) = self.rows.entry(row).or_default();
        *is_noted = false;
        places.retain(|&place| self.columns[place].is_some());
        let (mut positive, mut negative) = (Vec::new(), Vec::new());
        for column in places.iter().filter_map(|&place| self.columns[place].as_ref()) {
            match column.entries.get(row) {
                Some(entry) if entry.is_unit() && entry.is_negative() => negative.push(column),
                Some(entry) if entry.is_unit() => positive.push(column),
                _ => return,
            }
        }
        if positive.len() * negative.len() > MAX_PAIRS {
            return;
        }
        let sums = positive.iter().flat_map(|first| negative.iter().map(|second| first.plus(second)));
        let sums: Vec<Aggregate> = sums.filter(|sum| !sum.entries.is_empty()).collect();
        if sums.len() <= places.len() {
            std::mem::take(places).into_iter().for_each(|place| self.remove(place));
            sums.into_iter().for_each(|sum| self.insert(sum));
        }
    }
}
