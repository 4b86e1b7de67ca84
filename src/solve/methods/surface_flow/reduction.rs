//! The column reduction of persistence (Edelsbrunner, Letscher and Zomorodian, 2002), in floats, on some columns of a program.
//!
//! It gives the combinations of those columns that leave every row at zero, and duals under which the others have given
//! activities. A column is reduced by taking earlier ones from it, until its last row is the last of no other, or it is empty.
//!
//! Invariant: each reduced column is the original less the recorded multiples of earlier reduced columns.

use std::collections::BinaryHeap;

use crate::effort::{Deadline, GivenUp};

/// Entries are small fractions, so anything less is rounding.
const NOISE: f64 = 1e-9;

/// The terms between looks at the clock.
const BATCH: usize = 1 << 16;

/// Places with their coefficients.
pub(super) type Terms = Vec<(u32, f64)>;

/// A list of terms for each column.
struct Lists {
    starts: Vec<usize>,
    terms: Terms,
}

impl Lists {
    fn new() -> Self {
        Self { starts: vec![0], terms: Terms::new() }
    }

    fn of(&self, column: u32) -> &[(u32, f64)] {
        &self.terms[self.starts[column as usize]..self.starts[column as usize + 1]]
    }

    fn end_list(&mut self) {
        self.starts.push(self.terms.len());
    }
}

/// A sparse vector that gives up its terms from the last, and counts those that it is given.
struct Sum {
    values: Vec<f64>,
    places: BinaryHeap<u32>,
    terms_left: usize,
    deadline: Deadline,
}

impl Sum {
    fn add(&mut self, factor: f64, terms: &[(u32, f64)]) -> Result<(), GivenUp> {
        let left = self.terms_left.checked_sub(1 + terms.len()).ok_or(GivenUp)?;
        if left / BATCH < std::mem::replace(&mut self.terms_left, left) / BATCH {
            self.deadline.check()?;
        }
        for &(place, value) in terms {
            if self.values[place as usize] == 0.0 {
                self.places.push(place);
            }
            self.values[place as usize] += factor * value;
        }
        Ok(())
    }

    fn pop(&mut self) -> Option<(u32, f64)> {
        loop {
            let place = self.places.pop()?;
            let value = std::mem::take(&mut self.values[place as usize]);
            if value.abs() > NOISE {
                return Some((place, value));
            }
        }
    }
}

pub(super) struct Reduction {
    /// Each begins with its last row.
    reduced: Lists,
    /// The multiples of earlier reduced columns that were taken from each.
    taken: Lists,
    /// For each row, the column whose last it is.
    owners: Vec<Option<u32>>,
}

impl Reduction {
    /// Also gives a basis of the combinations that leave every row at zero. Gives up after adding `max_terms` terms.
    pub(super) fn of<'a>(
        row_count: usize,
        columns: impl ExactSizeIterator<Item = &'a [(u32, f64)]>,
        max_terms: usize,
        deadline: Deadline,
    ) -> Result<(Self, Vec<Terms>), GivenUp> {
        let values = vec![0.0; row_count.max(columns.len())];
        let mut sum = Sum { values, places: BinaryHeap::new(), terms_left: max_terms, deadline };
        let mut reduction = Self { reduced: Lists::new(), taken: Lists::new(), owners: vec![None; row_count] };
        let mut kernel = Vec::new();
        for (column, entries) in (0..).zip(columns) {
            sum.add(1.0, entries)?;
            reduction.reduce(column, &mut sum)?;
            if reduction.reduced.of(column).is_empty() {
                kernel.push(reduction.combination(column, &mut sum)?);
            }
        }
        Ok((reduction, kernel))
    }

    fn reduce(&mut self, column: u32, sum: &mut Sum) -> Result<(), GivenUp> {
        while let Some((row, value)) = sum.pop() {
            let Some(owner) = self.owners[row as usize] else {
                self.owners[row as usize] = Some(column);
                self.reduced.terms.push((row, value));
                self.reduced.terms.extend(std::iter::from_fn(|| sum.pop()));
                break;
            };
            let earlier = self.reduced.of(owner);
            let multiple = value / earlier[0].1;
            self.taken.terms.push((owner, multiple));
            sum.add(-multiple, &earlier[1..])?;
        }
        self.reduced.end_list();
        self.taken.end_list();
        Ok(())
    }

    /// A reduced column, as a combination of the original ones.
    fn combination(&self, column: u32, sum: &mut Sum) -> Result<Terms, GivenUp> {
        let mut terms = Terms::new();
        sum.add(1.0, &[(column, 1.0)])?;
        while let Some((column, coefficient)) = sum.pop() {
            terms.push((column, coefficient));
            sum.add(-coefficient, self.taken.of(column))?;
        }
        Ok(terms)
    }

    /// Duals under which the columns have these activities, provided that those are zero on the combinations above.
    pub(super) fn duals(&self, mut activities: Vec<f64>) -> Vec<f64> {
        let on = |terms: &[(u32, f64)], values: &[f64]| {
            terms.iter().map(|&(place, coefficient)| coefficient * values[place as usize]).sum::<f64>()
        };
        for column in 0..activities.len() {
            activities[column] -= on(self.taken.of(column as u32), &activities);
        }
        let mut duals = vec![0.0; self.owners.len()];
        for (row, owner) in self.owners.iter().enumerate() {
            if let Some(column) = *owner {
                let entries = self.reduced.of(column);
                duals[row] = (activities[column as usize] - on(&entries[1..], &duals)) / entries[0].1;
            }
        }
        duals
    }
}
