//! The standard column reduction R = MV of a boundary or coboundary matrix M, one column at a time, in any order.
//!
//! Rows and columns go by *keys* that rise in the order of reduction: cells for a boundary, and their complements for a
//! coboundary. A column's *pivot* is its greatest key, and the reduced column that has a pivot is its *owner*. The
//! invariant is that a column adds only owners with lesser keys, and only once those are reduced.
//!
//! Rows that can be no pivot are left out, which is the *compression* of Bauer, Kerber and Reininghaus, *Clear and
//! compress* (2014). V is not stored. Each column records which others it added, and a column of V is expanded from
//! those records when it is wanted.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::cells::{ALREADY_REDUCED, Partners, SparseComplex, States};
use super::numbers::{PackedRational, RationalPool};
use crate::complex::Chain;
use crate::exact::Rational;

/// A key and its coefficient, ordered by the key alone.
#[derive(Clone, Copy)]
struct Term<K, N = PackedRational> {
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
pub(super) struct Reduction<C: SparseComplex, const CO: bool> {
    cells: C,
    /// The dimension of the columns.
    dim: usize,
    /// By row, the column that has it as its pivot, as far as that is known.
    pub owners: C::Partners,
    /// Compression: the rows that can be no pivot. Leaving those out changes nothing in V.
    negative_rows: C::Marks,
    states: C::States,
    /// For each column that added others, where `terms` has its own, pivot first. Those that it added follow.
    reduced: Vec<(Range<usize>, usize)>,
    terms: Vec<Term<C::CellId>>,
    records_additions: bool,
    numbers: RationalPool,
    spare: Vec<Partial<C::CellId>>,
}

impl<C: SparseComplex, const CO: bool> Reduction<C, CO> {
    /// The rows that have a partner in `negative_rows` can be no pivot.
    pub(super) fn new(
        cells: C,
        dim: usize,
        owners: C::Partners,
        negative_rows: &C::Partners,
        records_additions: bool,
    ) -> Self {
        let (reduced, terms, numbers, spare) = Default::default();
        let (negative_rows, states) = (C::marks(negative_rows), cells.states(dim));
        Self { cells, dim, owners, negative_rows, states, reduced, terms, records_additions, numbers, spare }
    }

    /// From a cell to its key, and back.
    #[inline]
    fn flip(cell: C::CellId) -> C::CellId {
        if CO { !cell } else { cell }
    }

    /// Visits the terms of a column of M.
    #[inline]
    fn each_original(&self, column: C::CellId, mut visit: impl FnMut(C::CellId, bool)) {
        let visit = |(row, negative)| {
            if !C::is_marked(&self.negative_rows, row) {
                visit(Self::flip(row), negative);
            }
        };
        if CO {
            self.cells.cofacets(self.dim, column).for_each(visit);
        } else {
            self.cells.facets(self.dim, column).for_each(visit);
        }
    }

    /// Reduces a column, and first those that it needs. A pivot with no known owner becomes this column's, so
    /// either all owners are known, or the columns come in order.
    pub(super) fn reduce(&mut self, column: C::CellId) {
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
    pub(super) fn reduce_all(&mut self, columns: &[C::CellId]) {
        let pivots: Vec<_> =
            columns.par_iter().with_min_len(1 << 10).map(|&column| self.original_pivot(column)).collect();
        for (&column, pivot) in columns.iter().zip(pivots) {
            match pivot.and_then(|pivot| self.claim(pivot, column)) {
                None => self.states.set(column, ALREADY_REDUCED),
                Some(_) => self.reduce(column),
            }
        }
    }

    #[inline]
    fn original_pivot(&self, column: C::CellId) -> Option<C::CellId> {
        let mut pivot = None;
        self.each_original(column, |key, _| pivot = pivot.max(Some(key)));
        pivot
    }

    /// Makes `column` the owner of a pivot, unless another is, which is returned.
    #[inline]
    fn claim(&mut self, pivot: C::CellId, column: C::CellId) -> Option<C::CellId> {
        let owner = self.owners.get(Self::flip(pivot));
        if owner.is_none() {
            self.owners.set(Self::flip(pivot), column);
        }
        owner.filter(|&owner| owner != column)
    }

    /// `None` if the column is reduced as it stands.
    #[inline]
    fn begin(&mut self, column: C::CellId) -> Option<Partial<C::CellId>> {
        if self.states.get(column).is_some() {
            return None;
        }
        if self.original_pivot(column).and_then(|pivot| self.claim(pivot, column)).is_none() {
            self.states.set(column, ALREADY_REDUCED);
            return None;
        }
        let (mut terms, added) = self.spare.pop().map(|spare| (spare.terms, spare.added)).unwrap_or_default();
        self.each_original(column, |key, negative| terms.push(Term { key, number: PackedRational::sign(negative) }));
        Some(Partial { column, terms, added })
    }

    /// Takes out the pivot.
    #[inline]
    fn pop(&mut self, terms: &mut BinaryHeap<Term<C::CellId>>) -> Option<Term<C::CellId>> {
        loop {
            let Term { key, mut number } = terms.pop()?;
            while terms.peek().is_some_and(|term| term.key == key) {
                number = self.numbers.sum(number, terms.pop()?.number);
            }
            if number != PackedRational::ZERO {
                return Some(Term { key, number });
            }
        }
    }

    /// Cancels pivots until the column is reduced and stored, or returns the column that it must wait for.
    fn advance(&mut self, partial: &mut Partial<C::CellId>) -> Option<C::CellId> {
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
                Some(ALREADY_REDUCED) => self.add_original(partial, pivot, owner),
                Some(state) => {
                    let other = &self.terms[self.reduced[state as usize].0.clone()];
                    let factor = self.numbers.cancelling(pivot.number, other[0].number);
                    for &Term { key, number } in &other[1..] {
                        partial.terms.push(Term { key, number: self.numbers.product(factor, number) });
                    }
                    factor
                }
            };
            if self.records_additions {
                partial.added.push(Term { key: Self::flip(owner), number: factor });
            }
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
    fn add_original(
        &mut self,
        partial: &mut Partial<C::CellId>,
        pivot: Term<C::CellId>,
        other: C::CellId,
    ) -> PackedRational {
        let (mut rest, mut leading) = (SmallVec::<[_; 8]>::new(), false);
        self.each_original(
            other,
            |key, negative| if key == pivot.key { leading = negative } else { rest.push((key, negative)) },
        );
        let factor = self.numbers.cancelling(pivot.number, PackedRational::sign(leading));
        let factors = [factor, self.numbers.product(factor, PackedRational::sign(true))];
        rest.iter()
            .for_each(|&(key, negative)| partial.terms.push(Term { key, number: factors[usize::from(negative)] }));
        factor
    }

    /// Terms whose sum is the column of V of a reduced column, as far as its cells pass `keep`, which holds for a first
    /// stretch.
    pub(super) fn column_of_v(
        &self,
        column: C::CellId,
        keep: impl Fn(C::CellId) -> bool,
    ) -> Vec<(C::CellId, Rational)> {
        // A column that adds nothing only gathers its shares, so it need not wait in the heap.
        let (mut terms, mut open) =
            (Vec::new(), BinaryHeap::from([Term { key: Self::flip(column), number: Rational::ONE }]));
        while let Some(Term { key, mut number }) = open.pop() {
            while open.peek().is_some_and(|term| term.key == key)
                && let Some(more) = open.pop()
            {
                number += &more.number;
            }
            if !number.is_zero()
                && let Some(state) = self.states.get(Self::flip(key))
                && let Some((own, added)) = self.reduced.get(state as usize)
            {
                for term in self.terms[own.end..][..*added].iter().filter(|term| keep(Self::flip(term.key))) {
                    let (cell, number) = (Self::flip(term.key), &number * &self.numbers.value(term.number));
                    match self.states.get(cell) {
                        Some(ALREADY_REDUCED) => terms.push((cell, number)),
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
pub(super) fn chain_of<C: SparseComplex>(
    cells: C,
    dim: usize,
    terms: impl IntoIterator<Item = (C::CellId, Rational)>,
) -> Chain {
    let by_cell: crate::exact::Chain<C::CellId> = terms.into_iter().collect();
    let terms = by_cell.iter().map(|(cell, coefficient)| (cells.simplex(dim, *cell), coefficient.clone()));
    Chain::from_sorted(terms.collect()).expect("cells are in the filtration's order")
}
