//! A program restricted to combinations of a few chains, in the [`Master`]. It has only the rows that they meet.

use rustc_hash::FxHashMap;

use super::master::{Column, Master};
use crate::complex::Chain;
use crate::program::{Program, Row};
use crate::solve::Values;
use crate::solve::effort::Work;

/// The inverse of a basis with more rows than this takes too much memory and time.
const MOST_ROWS: usize = 2000;

pub(in crate::solve) struct Pool<'a> {
    program: &'a Program<'a>,
    master: Master,
    /// By the master's rows and columns.
    pub rows: Vec<Row>,
    chains: Vec<Values>,
    places: FxHashMap<Row, usize>,
}

/// The sum of the terms of each key, unless that is rounding.
fn summed<K: Copy + Ord>(mut terms: Vec<(K, f64)>) -> Vec<(K, f64)> {
    terms.sort_by_key(|(key, _)| *key);
    let sums = terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum::<f64>()));
    sums.filter(|(_, sum)| sum.abs() > 1e-10).collect()
}

impl<'a> Pool<'a> {
    pub(in crate::solve) fn new(program: &'a Program<'a>, solution: &Chain) -> Self {
        let (master, rows, chains, places) = Default::default();
        let mut pool = Self { program, master, rows, chains, places };
        let right_side = program.right_side.iter().map(|(row, value)| (*row, value.to_f64()));
        pool.add_column(solution.iter().map(|(cell, x)| (*cell, x.to_f64())).collect(), right_side.collect());
        pool
    }

    /// Adds a chain of columns. If it `is_cycle`, its facets need no look.
    pub(in crate::solve) fn add(&mut self, chain: Values, is_cycle: bool) {
        let mut terms = Vec::new();
        for &(cell, x) in &chain {
            match is_cycle {
                true => self.program.side_entries(cell, |bar, value| terms.push((Row::Side(bar), x * value.to_f64()))),
                false => self.program.entries(cell, |row, value| terms.push((row, x * value.to_f64()))),
            }
        }
        self.add_column(chain, summed(terms));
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
        if self.rows.len() <= MOST_ROWS {
            let weight = chain.iter().map(|&(cell, x)| x.abs() * self.program.weights.of(cell)).sum();
            self.master.add(Column { weight, entries });
            self.chains.push(chain);
        }
    }

    /// Finds the optimum, and takes the work from `budget`. Tells whether it has moved; `None` if it cannot end.
    pub(in crate::solve) fn solve(&mut self, budget: &mut Work) -> Option<bool> {
        (self.rows.len() <= MOST_ROWS).then(|| self.master.solve(budget))?
    }

    /// The duals that are not zero, each with the place of its row.
    pub(in crate::solve) fn duals(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.master.duals().enumerate().filter(|(_, dual)| *dual != 0.0)
    }

    /// The best solution so far, unless that is the first.
    pub(in crate::solve) fn solution(&self) -> Option<Values> {
        let used: Vec<(usize, f64)> = self.chains.get(1).map(|_| self.master.solution().collect())?;
        let terms = |&(chain, times): &(usize, f64)| self.chains[chain].iter().map(move |&(cell, x)| (cell, times * x));
        used.iter().any(|&(chain, _)| chain > 0).then(|| summed(used.iter().flat_map(terms).collect()))
    }
}
