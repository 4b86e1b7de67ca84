//! Tables whose rows pool any number of runs. Only running sums are kept, so memory does not grow with the runs.

use std::collections::BTreeMap;

use super::cell::TableCell;
use super::printer::{Printer, Shape};
use super::sheet::Sheet;
use crate::error::Result;

/// How a column follows from the groups `G` that are added to a pool, or from their rows `T`. A row without the measure
/// is passed over, and the cell is empty if no row has it.
pub(super) enum Statistic<G, T> {
    /// What all groups of the pool have in common. Groups that differ in it are in different pools.
    Key(fn(&G) -> TableCell<'static>),
    Count(fn(&G) -> Option<usize>),
    Least(fn(&G) -> Option<f64>),
    /// The share of the rows that pass a test.
    Share(fn(&T) -> Option<bool>),
    /// A mean that people read as a percentage.
    Ratio(fn(&T) -> Option<f64>),
    Mean(fn(&T) -> Option<f64>),
    Total(fn(&T) -> Option<f64>),
    Median(fn(&T) -> Option<usize>),
    Greatest(fn(&T) -> Option<usize>),
    /// How often each value occurs.
    Tally(fn(&T) -> Option<usize>),
}

pub(super) type Statistics<G, T> = Vec<(&'static str, Statistic<G, T>)>;

/// One cell of a pool, and what it takes to bring that up to date.
struct Running {
    cell: TableCell<'static>,
    sum: f64,
    count: usize,
    tally: BTreeMap<usize, usize>,
}

impl Running {
    fn add<G, T>(&mut self, statistic: &Statistic<G, T>, group: &G, rows: &[T]) {
        use Statistic::*;
        self.cell = match *statistic {
            Key(cell) => cell(group),
            Count(count) => self.total(count(group).map(|count| count as f64)).map(|sum| sum as usize).into(),
            Least(measure) => match (&self.cell, measure(group)) {
                (&TableCell::Number(least), value) => value.map_or(least, |value| value.min(least)).into(),
                (_, value) => value.into(),
            },
            Share(test) => TableCell::share(self.mean(rows.iter().filter_map(test).map(f64::from))),
            Ratio(measure) => TableCell::share(self.mean(rows.iter().filter_map(measure))),
            Mean(measure) => self.mean(rows.iter().filter_map(measure)).into(),
            Total(measure) => self.total(rows.iter().filter_map(measure)).into(),
            Median(measure) => median(self.tally(rows.iter().filter_map(measure))).into(),
            Greatest(measure) => self.tally(rows.iter().filter_map(measure)).keys().last().map(|&it| it as f64).into(),
            Tally(measure) => TableCell::Tally(self.tally(rows.iter().filter_map(measure)).clone()),
        };
    }

    fn total(&mut self, values: impl IntoIterator<Item = f64>) -> Option<f64> {
        for value in values {
            self.sum += value;
            self.count += 1;
        }
        if self.count > 0 { Some(self.sum) } else { None }
    }

    fn mean(&mut self, values: impl Iterator<Item = f64>) -> Option<f64> {
        Some(self.total(values)? / self.count as f64)
    }

    fn tally(&mut self, values: impl Iterator<Item = usize>) -> &BTreeMap<usize, usize> {
        values.for_each(|value| *self.tally.entry(value).or_default() += 1);
        &self.tally
    }
}

fn median(tally: &BTreeMap<usize, usize>) -> Option<f64> {
    let count: usize = tally.values().sum();
    let at = |place: usize| {
        let mut passed = 0;
        let is_reached = |(_, times): &(&usize, &usize)| {
            passed += **times;
            passed > place
        };
        tally.iter().find(is_reached).map(|(&value, _)| value as f64)
    };
    Some(at(count / 2)?.midpoint(at((count - 1) / 2)?))
}

/// The rows of such a table, in order of first appearance.
#[derive(Default)]
pub(crate) struct Pools(Vec<Pool>);

struct Pool {
    /// Tells it from a pool with the same keys.
    place: usize,
    cells: Vec<Running>,
}

impl Pools {
    /// Adds a group with its rows to the pool that has its keys and its `place`, or else to a new one.
    pub(super) fn add<G, T>(&mut self, statistics: &Statistics<G, T>, place: usize, group: &G, rows: &[T]) {
        let has_keys = |pool: &Pool| {
            statistics.iter().zip(&pool.cells).all(|((_, statistic), running)| match statistic {
                Statistic::Key(cell) => cell(group) == running.cell,
                _ => true,
            })
        };
        let at = self.0.iter().position(|pool| pool.place == place && has_keys(pool)).unwrap_or_else(|| {
            let empty = |_| Running { cell: TableCell::Empty, sum: 0.0, count: 0, tally: BTreeMap::new() };
            self.0.push(Pool { place, cells: statistics.iter().map(empty).collect() });
            self.0.len() - 1
        });
        for ((_, statistic), running) in statistics.iter().zip(&mut self.0[at].cells) {
            running.add(statistic, group, rows);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// `statistics` are those with which the groups were added.
    pub(super) fn print<G, T>(&self, printer: &mut Printer, statistics: &Statistics<G, T>, shape: Shape) -> Result<()> {
        fn cell_at(at: usize) -> impl Fn(&Pool) -> TableCell<'_> + Copy + Sync {
            move |pool| pool.cells[at].cell.clone()
        }
        let columns = statistics.iter().enumerate().map(|(at, (name, _))| (*name, cell_at(at))).collect();
        printer.print(Sheet { columns, rows: &self.0 }, shape)
    }
}
