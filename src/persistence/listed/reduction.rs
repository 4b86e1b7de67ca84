//! The reduction R = MV of a boundary or coboundary matrix M, one column at a time, in any order.
//!
//! V is not stored. Each column notes which others it added, and a column of V is unrolled from those notes when
//! it is wanted. Rows and columns go by *keys* that rise in the order of reduction: places for a boundary, and
//! their complements for a coboundary. A pivot is the greatest key.

use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use rayon::prelude::*;

use super::numbers::{Number, Numbers};
use crate::complex::{Chain, Incidence};
use crate::exact::Rational;

/// In place of a partner.
pub(super) const NONE: u32 = u32::MAX;

/// A key and its coefficient, ordered by the key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Term(u64);

impl Term {
    fn new(key: u32, number: Number) -> Self {
        Self(u64::from(key) << 32 | u64::from(number.0 as u32))
    }

    fn key(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn number(self) -> Number {
        Number(self.0 as i32)
    }
}

/// What is known of a column: nothing, that it needs no reduction, or else its place in `reduced`.
const UNSEEN: u32 = u32::MAX;
const PLAIN: u32 = u32::MAX - 1;

/// A column part of the way through its reduction.
#[derive(Default)]
struct Partial {
    column: u32,
    terms: BinaryHeap<Term>,
    added: Vec<Term>,
}

/// With `CO`, the columns are coboundaries.
pub(super) struct Reduction<'a, const CO: bool> {
    cells: &'a Incidence<'a>,
    /// The dimension of the columns.
    dim: usize,
    /// By row, the column that has it as its pivot, as far as that is known.
    pub owners: Vec<u32>,
    /// A bit for each row that can be no pivot. Leaving those out changes nothing in V.
    idle: Vec<u64>,
    states: Vec<u32>,
    /// For each column that added others, where `terms` has its own, pivot first. Those that it added follow.
    reduced: Vec<(Range<usize>, usize)>,
    terms: Vec<Term>,
    keeps_notes: bool,
    numbers: Numbers,
    spare: Vec<Partial>,
}

impl<'a, const CO: bool> Reduction<'a, CO> {
    pub(super) fn new(
        cells: &'a Incidence<'a>,
        dim: usize,
        owners: Vec<u32>,
        is_idle: impl Fn(usize) -> bool,
        keeps_notes: bool,
    ) -> Self {
        let mut idle = vec![0; owners.len().div_ceil(64)];
        (0..owners.len()).for_each(|row| idle[row / 64] |= u64::from(is_idle(row)) << (row % 64));
        let (states, (reduced, terms, numbers, spare)) = (vec![UNSEEN; cells.count(dim) as usize], Default::default());
        Self { cells, dim, owners, idle, states, reduced, terms, keeps_notes, numbers, spare }
    }

    /// From a place to its key, and back.
    #[inline]
    fn flip(place: u32) -> u32 {
        if CO { !place } else { place }
    }

    /// Visits the terms of a column of M.
    #[inline]
    fn each_plain(cells: &Incidence, dim: usize, idle: &[u64], column: u32, mut visit: impl FnMut(u32, bool)) {
        let visit = |(row, negative): (u32, bool)| {
            if idle[row as usize / 64] >> (row % 64) & 1 == 0 {
                visit(Self::flip(row), negative);
            }
        };
        if CO {
            cells.cofacets(dim, column).for_each(visit);
        } else {
            cells.facets(dim, column).iter().enumerate().map(|(at, &row)| (row, at % 2 == 1)).for_each(visit);
        }
    }

    /// Reduces a column, and first those that it needs. A pivot with no known owner becomes this column's, so
    /// either all owners are known, or the columns come in order.
    pub(super) fn reduce(&mut self, column: u32) {
        let (mut waiting, mut next) = (Vec::new(), Some(column));
        loop {
            waiting.extend(next.and_then(|column| self.begin(column)));
            let Some(partial) = waiting.last_mut() else { return };
            next = self.advance(partial);
            if next.is_none() {
                self.spare.extend(waiting.pop());
            }
        }
    }

    /// Reduces columns that come in order. Most need no work but to find their pivots, which all threads do.
    pub(super) fn reduce_all(&mut self, columns: &[u32]) {
        let pivots: Vec<_> = columns.par_iter().with_min_len(1 << 10).map(|&column| self.plain_pivot(column)).collect();
        for (&column, pivot) in columns.iter().zip(pivots) {
            match pivot.and_then(|pivot| self.claim(pivot, column)) {
                None => self.states[column as usize] = PLAIN,
                Some(_) => self.reduce(column),
            }
        }
    }

    #[inline]
    fn plain_pivot(&self, column: u32) -> Option<u32> {
        let mut pivot = None;
        Self::each_plain(self.cells, self.dim, &self.idle, column, |key, _| pivot = pivot.max(Some(key)));
        pivot
    }

    /// Makes `column` the owner of a pivot, unless another is, which is returned.
    #[inline]
    fn claim(&mut self, pivot: u32, column: u32) -> Option<u32> {
        let owner = &mut self.owners[Self::flip(pivot) as usize];
        *owner = if *owner == NONE { column } else { *owner };
        Some(*owner).filter(|&owner| owner != column)
    }

    /// `None` if the column is reduced as it stands.
    #[inline]
    fn begin(&mut self, column: u32) -> Option<Partial> {
        (self.states[column as usize] == UNSEEN).then_some(())?;
        if self.plain_pivot(column).and_then(|pivot| self.claim(pivot, column)).is_none() {
            self.states[column as usize] = PLAIN;
            return None;
        }
        let mut partial = Partial { column, ..self.spare.pop().unwrap_or_default() };
        let push = |key, negative| partial.terms.push(Term::new(key, Number::sign(negative)));
        Self::each_plain(self.cells, self.dim, &self.idle, column, push);
        Some(partial)
    }

    /// Takes out the pivot.
    #[inline]
    fn pop(&mut self, terms: &mut BinaryHeap<Term>) -> Option<Term> {
        loop {
            let first = terms.pop()?;
            let mut sum = first.number();
            while terms.peek().is_some_and(|term| term.key() == first.key()) {
                sum = self.numbers.sum(sum, terms.pop()?.number());
            }
            if sum != Number::ZERO {
                return Some(Term::new(first.key(), sum));
            }
        }
    }

    /// Cancels pivots until the column is reduced and stored, or returns the column that it must wait for.
    fn advance(&mut self, partial: &mut Partial) -> Option<u32> {
        let start = self.terms.len();
        while let Some(pivot) = self.pop(&mut partial.terms) {
            let Some(owner) = self.claim(pivot.key(), partial.column) else {
                self.terms.push(pivot);
                break;
            };
            let factor = match self.states[owner as usize] {
                UNSEEN => {
                    partial.terms.push(pivot);
                    return Some(owner);
                }
                PLAIN => self.add_plain(partial, pivot, owner),
                state => {
                    let other = &self.terms[self.reduced[state as usize].0.clone()];
                    let factor = self.numbers.cancelling(pivot.number(), other[0].number());
                    for term in &other[1..] {
                        partial.terms.push(Term::new(term.key(), self.numbers.product(factor, term.number())));
                    }
                    factor
                }
            };
            partial.added.extend(self.keeps_notes.then(|| Term::new(Self::flip(owner), factor)));
        }
        while let Some(term) = self.pop(&mut partial.terms) {
            self.terms.push(term);
        }
        self.states[partial.column as usize] = self.reduced.len() as u32;
        self.reduced.push((start..self.terms.len(), partial.added.len()));
        self.terms.append(&mut partial.added);
        None
    }

    /// Cancels `pivot` with a column of M, and gives the factor.
    #[inline]
    fn add_plain(&mut self, partial: &mut Partial, pivot: Term, other: u32) -> Number {
        let (cells, dim, mut leading) = (self.cells, self.dim, false);
        Self::each_plain(cells, dim, &self.idle, other, |key, negative| leading |= negative && key == pivot.key());
        let factor = self.numbers.cancelling(pivot.number(), Number::sign(leading));
        let factors = [factor, self.numbers.product(factor, Number::sign(true))];
        Self::each_plain(cells, dim, &self.idle, other, |key, negative| {
            if key != pivot.key() {
                partial.terms.push(Term::new(key, factors[usize::from(negative)]));
            }
        });
        factor
    }

    /// The column of V of a reduced column, as far as its places pass `keep`, which holds for a first stretch.
    pub(super) fn unrolled(&self, column: u32, keep: impl Fn(u32) -> bool) -> Vec<(u32, Rational)> {
        let (mut terms, mut open) = (Vec::new(), BTreeMap::from([(Self::flip(column), Rational::ONE)]));
        while let Some((key, coefficient)) = open.pop_last().filter(|(key, _)| keep(Self::flip(*key))) {
            if coefficient.is_zero() {
                continue;
            }
            if let Some((own, added)) = self.reduced.get(self.states[Self::flip(key) as usize] as usize) {
                for term in &self.terms[own.end..][..*added] {
                    *open.entry(term.key()).or_default() += &(&coefficient * &self.numbers.value(term.number()));
                }
            }
            terms.push((Self::flip(key), coefficient));
        }
        terms
    }
}

/// The chain with these terms, by place.
pub(super) fn chain_of(cells: &Incidence, dim: usize, terms: impl IntoIterator<Item = (u32, Rational)>) -> Chain {
    let by_place: crate::exact::Chain<u32> = terms.into_iter().collect();
    let terms = by_place.iter().map(|(place, coefficient)| (cells.simplex(dim, *place), coefficient.clone()));
    Chain::from_sorted(terms.collect()).expect("places are in the filtration's order")
}
