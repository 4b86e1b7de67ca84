//! A sparse echelon form over Q that grows by one row at a time, with pivots of the caller's choice.
//!
//! Invariant: each row is 1 on its own pivot, and 0 on the pivots of the rows before it. A coordinate that is no row's
//! pivot is *free*.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::chain::Chain;
use super::rational::Rational;

const FREE: u32 = u32::MAX;

pub(crate) struct Echelon {
    /// Each row, with its pivot.
    rows: Vec<(u32, Chain<u32>)>,
    /// By coordinate, the row whose pivot it is.
    row_of_pivot: Vec<u32>,
    /// By coordinate, the other rows that are not zero on it, ascending.
    rows_with: Vec<Vec<u32>>,
}

impl Echelon {
    /// No rows, on the coordinates below `dimension`.
    pub(crate) fn new(dimension: usize) -> Self {
        Self { rows: Vec::new(), row_of_pivot: vec![FREE; dimension], rows_with: vec![Vec::new(); dimension] }
    }

    pub(crate) fn is_free(&self, coordinate: u32) -> bool {
        self.row_of(coordinate).is_none()
    }

    fn row_of(&self, pivot: u32) -> Option<u32> {
        Some(self.row_of_pivot[pivot as usize]).filter(|&row| row != FREE)
    }

    /// The vector less the combination of the rows that makes it zero on every pivot.
    pub(crate) fn reduce(&self, vector: &Chain<u32>) -> Chain<u32> {
        let mut pending: BinaryHeap<_> = vector.keys().filter_map(|key| self.row_of(key)).map(Reverse).collect();
        if pending.is_empty() {
            return vector.clone();
        }
        let mut values: FxHashMap<u32, Rational> = vector.iter().cloned().collect();
        while let Some(Reverse(row)) = pending.pop() {
            let (pivot, row) = &self.rows[row as usize];
            let factor = -&values.remove(pivot).unwrap_or(Rational::ZERO);
            if factor.is_zero() {
                continue;
            }
            for (key, entry) in row.iter().filter(|(key, _)| key != pivot) {
                let value = values.entry(*key).or_insert_with(|| {
                    pending.extend(self.row_of(*key).map(Reverse));
                    Rational::ZERO
                });
                *value += &(&factor * entry);
            }
        }
        values.into_iter().filter(|(_, value)| !value.is_zero()).collect()
    }

    /// Adds a reduced vector as the next row. It must not be zero on `pivot`.
    pub(crate) fn push(&mut self, reduced: &Chain<u32>, pivot: u32) {
        let (row, on_pivot) = (self.rows.len() as u32, reduced.get(pivot).expect("a pivot is not zero"));
        self.row_of_pivot[pivot as usize] = row;
        reduced.keys().filter(|&key| key != pivot).for_each(|key| self.rows_with[key as usize].push(row));
        self.rows.push((pivot, reduced.scaled(&on_pivot.recip())));
    }

    /// Adds a vector as a row unless it depends on the rows so far, and tells whether it did. The pivot is a coordinate on
    /// which the reduced vector is 1 or −1, if there is one, and among those the one of least `cost`.
    pub(crate) fn insert(&mut self, vector: &Chain<u32>, cost: impl Fn(u32) -> usize) -> bool {
        let reduced = self.reduce(vector);
        let Some((pivot, _)) = reduced.iter().min_by_key(|(key, value)| (!value.is_unit(), cost(*key))) else {
            return false;
        };
        self.push(&reduced, *pivot);
        true
    }

    /// The functional that is zero on all the rows, 1 on this free coordinate, and 0 on the other free ones. The back substitution
    /// visits only the rows that it changes.
    pub(crate) fn annihilator(&self, free: u32) -> Chain<u32> {
        let (mut terms, mut sums, mut pending) = (Vec::new(), FxHashMap::<u32, Rational>::default(), BinaryHeap::new());
        let mut next = Some((free, Rational::ONE));
        while let Some((coordinate, value)) = next.take() {
            for &row in &self.rows_with[coordinate as usize] {
                let entry = self.rows[row as usize].1.get(coordinate).expect("the row has that coordinate");
                let sum = sums.entry(row).or_insert_with(|| {
                    pending.push(row);
                    Rational::ZERO
                });
                *sum += &(entry * &value);
            }
            terms.push((coordinate, value));
            if let Some(row) = std::iter::from_fn(|| pending.pop()).find(|row| !sums[row].is_zero()) {
                next = Some((self.rows[row as usize].0, -&sums[&row]));
            }
        }
        terms.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::linear::solve_exactly;

    #[test]
    fn it_finds_the_dependent_vectors_and_functionals_that_tell_the_others_apart() {
        for mut rng in (0..200).map(fastrand::Rng::with_seed) {
            let (mut echelon, mut kept) = (Echelon::new(7), Vec::<Chain<u32>>::new());
            for _ in 0..8 {
                let vector: Chain<u32> = (0..3).map(|_| (rng.u32(..7), rng.i64(-2..=2).into())).collect();
                let (is_independent, shift) = (solve_exactly(&kept, &vector).is_none(), rng.u32(..7));
                assert_eq!(echelon.insert(&vector, |key| ((key + shift) % 7) as usize), is_independent);
                if is_independent {
                    kept.push(vector);
                }
                for free in (0..7).filter(|&key| echelon.is_free(key)) {
                    let functional = echelon.annihilator(free);
                    assert!(kept.iter().all(|vector| vector.pair(functional.terms()).is_zero()));
                    assert_eq!(functional.get(free), Some(&Rational::ONE));
                }
            }
        }
    }
}
