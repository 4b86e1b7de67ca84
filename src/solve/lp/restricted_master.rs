//! The restricted master program of column generation, whose columns are a few chains. It has only the rows that they meet.

use rustc_hash::FxHashMap;

use super::dense_simplex::{Column, DenseSimplex, Outcome};
use crate::complex::{Chain, Simplex};
use crate::effort::Work;
use crate::program::{Program, Row};
use crate::solve::duals::summed;
use crate::solve::results::Values;

/// The inverse of a basis with more rows than this takes too much memory and time.
const MAX_ROWS: usize = 2000;

pub(crate) struct RestrictedMaster<'a> {
    program: &'a Program<'a>,
    simplex: DenseSimplex,
    /// By the simplex method's rows and columns.
    pub rows: Vec<Row>,
    chains: Vec<Values>,
    places: FxHashMap<Row, usize>,
}

/// The sum of the terms of each key, unless that is rounding.
fn significant_sums<K: Copy + Ord>(terms: Vec<(K, f64)>) -> Vec<(K, f64)> {
    let mut sums = summed(terms);
    sums.retain(|(_, sum)| sum.abs() > 1e-10);
    sums
}

impl<'a> RestrictedMaster<'a> {
    pub(crate) fn new(program: &'a Program<'a>, solution: &Chain) -> Self {
        let (simplex, rows, chains, places) = Default::default();
        let mut master = Self { program, simplex, rows, chains, places };
        let right_side = program.right_side.iter().map(|(row, value)| (*row, value.to_f64()));
        master.add_column(solution.iter().map(|(cell, x)| (*cell, x.to_f64())).collect(), right_side.collect());
        master
    }

    /// Adds one column of the program.
    pub(crate) fn add_cell(&mut self, cell: Simplex) {
        let mut entries = Vec::new();
        self.program.entries(cell, |row, value| entries.push((row, value.to_f64())));
        self.add_column(vec![(cell, 1.0)], significant_sums(entries));
    }

    /// Adds a cycle of the program's columns, which has entries only in side rows.
    pub(crate) fn add_cycle(&mut self, cycle: Values) {
        let mut entries = Vec::new();
        for &(cell, x) in &cycle {
            self.program.side_entries(cell, |bar, value| entries.push((Row::Side(bar), x * value.to_f64())));
        }
        self.add_column(cycle, significant_sums(entries));
    }

    fn add_column(&mut self, chain: Values, entries: Vec<(Row, f64)>) {
        let entry = |(row, value): (Row, f64)| {
            let new_row = || {
                self.rows.push(row);
                self.rows.len() - 1
            };
            (*self.places.entry(row).or_insert_with(new_row), value)
        };
        let entries = entries.into_iter().map(entry).collect();
        if self.rows.len() <= MAX_ROWS {
            let weight = chain.iter().map(|&(cell, x)| x.abs() * self.program.weights.of(cell)).sum();
            self.simplex.add(Column { weight, entries });
            self.chains.push(chain);
        }
    }

    /// Finds the optimum, and takes the work from `budget`.
    pub(crate) fn solve(&mut self, budget: &mut Work) -> Outcome {
        if self.rows.len() > MAX_ROWS { Outcome::GaveUp } else { self.simplex.solve(budget) }
    }

    /// The duals that are not zero, each with the place of its row.
    pub(crate) fn duals(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.simplex.duals().enumerate().filter(|(_, dual)| *dual != 0.0)
    }

    /// The best solution so far, unless that is the first.
    pub(crate) fn solution(&self) -> Option<Values> {
        if self.chains.len() < 2 {
            return None;
        }
        let used: Vec<(usize, f64)> = self.simplex.solution().collect();
        let terms = |&(chain, times): &(usize, f64)| self.chains[chain].iter().map(move |&(cell, x)| (cell, times * x));
        used.iter().any(|&(chain, _)| chain > 0).then(|| significant_sums(used.iter().flat_map(terms).collect()))
    }
}
