//! The reduction R = MV of a boundary or coboundary matrix M, one column at a time, in any order.
//!
//! V is not stored. Each column notes which others it added, and a column of V is unrolled from those notes when
//! it is wanted. Rows and columns go by *keys* that rise in the order of reduction: cells for a boundary, and
//! their complements for a coboundary. A pivot is the greatest key.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::cells::{Cells, PLAIN, Partners, States};
use super::numbers::{Number, Numbers};
use crate::complex::Chain;
use crate::exact::Rational;

/// A key and its coefficient, ordered by the key alone.
#[derive(Clone, Copy)]
struct Term<K, N = Number> {
    key: K,
    number: N,
}

impl<K: Ord, N> Ord for Term<K, N> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl<K: Ord, N> PartialOrd for Term<K, N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn le(&self, other: &Self) -> bool {
        self.key <= other.key
    }
}

impl<K: Ord, N> PartialEq for Term<K, N> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<K: Ord, N> Eq for Term<K, N> {}

/// A column part of the way through its reduction.
struct Partial<K> {
    column: K,
    terms: BinaryHeap<Term<K>>,
    added: Vec<Term<K>>,
}

/// With `CO`, the columns are coboundaries.
pub(super) struct Reduction<C: Cells, const CO: bool> {
    cells: C,
    /// The dimension of the columns.
    dim: usize,
    /// By row, the column that has it as its pivot, as far as that is known.
    pub owners: C::Partners,
    /// The rows that can be no pivot. Leaving those out changes nothing in V.
    idle: C::Marks,
    states: C::States,
    /// For each column that added others, where `terms` has its own, pivot first. Those that it added follow.
    reduced: Vec<(Range<usize>, usize)>,
    terms: Vec<Term<C::Cell>>,
    keeps_notes: bool,
    numbers: Numbers,
    spare: Vec<Partial<C::Cell>>,
}

impl<C: Cells, const CO: bool> Reduction<C, CO> {
    /// The rows that have a partner in `idle` can be no pivot.
    pub(super) fn new(cells: C, dim: usize, owners: C::Partners, idle: &C::Partners, keeps_notes: bool) -> Self {
        let (reduced, terms, numbers, spare) = Default::default();
        let (idle, states) = (C::marks(idle), cells.states(dim));
        Self { cells, dim, owners, idle, states, reduced, terms, keeps_notes, numbers, spare }
    }

    /// From a cell to its key, and back.
    #[inline]
    fn flip(cell: C::Cell) -> C::Cell {
        if CO { !cell } else { cell }
    }

    /// Visits the terms of a column of M.
    #[inline]
    fn each_plain(&self, column: C::Cell, mut visit: impl FnMut(C::Cell, bool)) {
        let visit = |(row, negative)| {
            if !C::is_marked(&self.idle, row) {
                visit(Self::flip(row), negative);
            }
        };
        match CO {
            true => self.cells.cofacets(self.dim, column).for_each(visit),
            false => self.cells.facets(self.dim, column).for_each(visit),
        }
    }

    /// Reduces a column, and first those that it needs. A pivot with no known owner becomes this column's, so
    /// either all owners are known, or the columns come in order.
    pub(super) fn reduce(&mut self, column: C::Cell) {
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
    pub(super) fn reduce_all(&mut self, columns: &[C::Cell]) {
        let pivots: Vec<_> = columns.par_iter().with_min_len(1 << 10).map(|&column| self.plain_pivot(column)).collect();
        for (&column, pivot) in columns.iter().zip(pivots) {
            match pivot.and_then(|pivot| self.claim(pivot, column)) {
                None => self.states.set(column, PLAIN),
                Some(_) => self.reduce(column),
            }
        }
    }

    #[inline]
    fn plain_pivot(&self, column: C::Cell) -> Option<C::Cell> {
        let mut pivot = None;
        self.each_plain(column, |key, _| pivot = pivot.max(Some(key)));
        pivot
    }

    /// Makes `column` the owner of a pivot, unless another is, which is returned.
    #[inline]
    fn claim(&mut self, pivot: C::Cell, column: C::Cell) -> Option<C::Cell> {
        let owner = self.owners.get(Self::flip(pivot));
        if owner.is_none() {
            self.owners.set(Self::flip(pivot), column);
        }
        owner.filter(|&owner| owner != column)
    }

    /// `None` if the column is reduced as it stands.
    #[inline]
    fn begin(&mut self, column: C::Cell) -> Option<Partial<C::Cell>> {
        self.states.get(column).is_none().then_some(())?;
        if self.plain_pivot(column).and_then(|pivot| self.claim(pivot, column)).is_none() {
            self.states.set(column, PLAIN);
            return None;
        }
        let (mut terms, added) = self.spare.pop().map(|spare| (spare.terms, spare.added)).unwrap_or_default();
        self.each_plain(column, |key, negative| terms.push(Term { key, number: Number::sign(negative) }));
        Some(Partial { column, terms, added })
    }

    /// Takes out the pivot.
    #[inline]
    fn pop(&mut self, terms: &mut BinaryHeap<Term<C::Cell>>) -> Option<Term<C::Cell>> {
        loop {
            let Term { key, mut number } = terms.pop()?;
            while terms.peek().is_some_and(|term| term.key == key) {
                number = self.numbers.sum(number, terms.pop()?.number);
            }
            if number != Number::ZERO {
                return Some(Term { key, number });
            }
        }
    }

    /// Cancels pivots until the column is reduced and stored, or returns the column that it must wait for.
    fn advance(&mut self, partial: &mut Partial<C::Cell>) -> Option<C::Cell> {
        let start = self.terms.len();
        while let Some(pivot) = self.pop(&mut partial.terms) {
            let Some(owner) = self.claim(pivot.key, partial.column) else {
                self.terms.push(pivot);
                break;
            };
            let factor = match self.states.get(owner) {
                None => {
                    partial.terms.push(pivot);
                    return Some(owner);
                }
                Some(PLAIN) => self.add_plain(partial, pivot, owner),
                Some(state) => {
                    let other = &self.terms[self.reduced[state as usize].0.clone()];
                    let factor = self.numbers.cancelling(pivot.number, other[0].number);
                    for &Term { key, number } in &other[1..] {
                        partial.terms.push(Term { key, number: self.numbers.product(factor, number) });
                    }
                    factor
                }
            };
            partial.added.extend(self.keeps_notes.then(|| Term { key: Self::flip(owner), number: factor }));
        }
        while let Some(term) = self.pop(&mut partial.terms) {
            self.terms.push(term);
        }
        self.states.set(partial.column, self.reduced.len() as u32);
        self.reduced.push((start..self.terms.len(), partial.added.len()));
        self.terms.append(&mut partial.added);
        None
    }

    /// Cancels `pivot` with a column of M, and gives the factor.
    #[inline]
    fn add_plain(&mut self, partial: &mut Partial<C::Cell>, pivot: Term<C::Cell>, other: C::Cell) -> Number {
        let (mut rest, mut leading) = (SmallVec::<[_; 8]>::new(), false);
        self.each_plain(
            other,
            |key, negative| if key == pivot.key { leading = negative } else { rest.push((key, negative)) },
        );
        let factor = self.numbers.cancelling(pivot.number, Number::sign(leading));
        let factors = [factor, self.numbers.product(factor, Number::sign(true))];
        rest.iter()
            .for_each(|&(key, negative)| partial.terms.push(Term { key, number: factors[usize::from(negative)] }));
        factor
    }

    /// Terms whose sum is the column of V of a reduced column, as far as its cells pass `keep`, which holds for a first
    /// stretch.
    pub(super) fn unrolled(&self, column: C::Cell, keep: impl Fn(C::Cell) -> bool) -> Vec<(C::Cell, Rational)> {
        // A column that adds nothing only gathers its shares, so it need not wait in the heap.
        let (mut terms, mut open) =
            (Vec::new(), BinaryHeap::from([Term { key: Self::flip(column), number: Rational::ONE }]));
        while let Some(Term { key, mut number }) = open.pop() {
            while let Some(more) = open.peek().is_some_and(|term| term.key == key).then(|| open.pop()).flatten() {
                number += &more.number;
            }
            let state = self.states.get(Self::flip(key)).filter(|_| !number.is_zero());
            if let Some((own, added)) = state.and_then(|state| self.reduced.get(state as usize)) {
                for term in self.terms[own.end..][..*added].iter().filter(|term| keep(Self::flip(term.key))) {
                    let (cell, number) = (Self::flip(term.key), &number * &self.numbers.value(term.number));
                    match self.states.get(cell) {
                        Some(PLAIN) => terms.push((cell, number)),
                        _ => open.push(Term { key: term.key, number }),
                    }
                }
            }
            terms.push((Self::flip(key), number));
        }
        terms
    }
}

/// The sum of these terms.
pub(super) fn chain_of<C: Cells>(cells: C, dim: usize, terms: impl IntoIterator<Item = (C::Cell, Rational)>) -> Chain {
    let by_cell: crate::exact::Chain<C::Cell> = terms.into_iter().collect();
    let terms = by_cell.iter().map(|(cell, coefficient)| (cells.simplex(dim, *cell), coefficient.clone()));
    Chain::from_sorted(terms.collect()).expect("cells are in the filtration's order")
}
