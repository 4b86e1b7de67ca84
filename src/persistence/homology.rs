//! Columns of the standard reduction R = ∂V (Edelsbrunner, Letscher and Zomorodian, 2002), computed on demand once the
//! pairs are known. This follows Čufar and Virk's *involuted persistent homology*.
//!
//! The column of R at a death simplex is the bar's cycle, and that of V is the volume that it bounds. A column's
//! *pivot* is its last simplex. As the pairs say which column owns each pivot, only the columns that a cycle needs are
//! reduced. The invariant is that a partly reduced column's `boundary` is the boundary of its `filling`.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rustc_hash::FxHashMap;

use super::apparent::apparent_cofacet;
use crate::complex::{Chain, Complex, Simplex};
use crate::exact::Rational;
use crate::observer::leave_if_stopped;

/// The death of each birth simplex of one dimension, apparent pairs left out.
pub(super) type Pairs = FxHashMap<Simplex, Simplex>;

pub(super) struct Boundaries<'a> {
    complex: &'a Complex<'a>,
    pairs: &'a Pairs,
    /// The columns of R and V found so far, by their pivot and scaled to 1 on it.
    reduced: FxHashMap<Simplex, (Chain, Chain)>,
}

/// A column part of the way through its reduction.
struct Partial {
    simplex: Simplex,
    boundary: BTreeMap<Simplex, Rational>,
    filling: Vec<(Simplex, Rational)>,
}

impl Partial {
    fn new(complex: &Complex, simplex: Simplex) -> Self {
        let mut partial = Self { simplex, boundary: BTreeMap::new(), filling: Vec::new() };
        partial.add_simplex(complex, &Rational::ONE, simplex);
        partial
    }

    fn add(&mut self, factor: &Rational, boundary: &Chain, filling: &Chain) {
        for (simplex, coefficient) in boundary {
            self.add_to_boundary(*simplex, factor * coefficient);
        }
        self.filling.extend(filling.iter().map(|(simplex, coefficient)| (*simplex, factor * coefficient)));
    }

    /// Adds a multiple of one simplex to the filling, and of its facets to the boundary.
    fn add_simplex(&mut self, complex: &Complex, factor: &Rational, simplex: Simplex) {
        for (facet, negative) in complex.facets(simplex) {
            self.add_to_boundary(facet, factor.negated_if(negative));
        }
        self.filling.push((simplex, factor.clone()));
    }

    #[inline]
    fn add_to_boundary(&mut self, simplex: Simplex, coefficient: Rational) {
        match self.boundary.entry(simplex) {
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += &coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }
}

impl<'a> Boundaries<'a> {
    pub(super) fn new(complex: &'a Complex<'a>, pairs: &'a Pairs) -> Self {
        Self { complex, pairs, reduced: FxHashMap::default() }
    }

    /// The columns of R and V at `death`, scaled so that the first has 1 on `birth`.
    pub(super) fn cycle_and_volume(&mut self, birth: Simplex, death: Simplex) -> (Chain, Chain) {
        if !self.reduced.contains_key(&birth) {
            let column = self.reduce(death);
            self.keep(column);
        }
        self.reduced[&birth].clone()
    }

    /// The column of V at a simplex whose boundary reduces to zero: a cycle.
    pub(super) fn close(&mut self, simplex: Simplex) -> Chain {
        self.reduce(simplex).filling.into_iter().collect()
    }

    /// Reduces the boundary of `simplex`, and first any earlier column that this needs.
    fn reduce(&mut self, simplex: Simplex) -> Partial {
        let mut waiting = Vec::new();
        let mut column = Partial::new(self.complex, simplex);
        loop {
            if let Some(needed) = self.advance(&mut column) {
                waiting.push(std::mem::replace(&mut column, Partial::new(self.complex, needed)));
            } else if let Some(resumed) = waiting.pop() {
                self.keep(std::mem::replace(&mut column, resumed));
            } else {
                return column;
            }
        }
    }

    /// Cancels pivots until the column is reduced, or returns the column that it must wait for.
    fn advance(&self, column: &mut Partial) -> Option<Simplex> {
        while let Some((&pivot, coefficient)) = column.boundary.last_key_value() {
            leave_if_stopped();
            let factor = -coefficient;
            if let Some((boundary, filling)) = self.reduced.get(&pivot) {
                column.add(&factor, boundary, filling);
            } else if let Some(&death) = self.pairs.get(&pivot) {
                return (death != column.simplex).then_some(death);
            } else {
                let death = apparent_cofacet(self.complex, pivot).expect("the pivot of a boundary is paired");
                let is_negative = self.complex.facets(death).any(|facet| facet == (pivot, true));
                column.add_simplex(self.complex, &factor.negated_if(is_negative), death);
            }
        }
        None
    }

    fn keep(&mut self, column: Partial) {
        let (&pivot, coefficient) = column.boundary.last_key_value().expect("a death column is not zero");
        let scale = coefficient.recip();
        let scaled = |(simplex, coefficient)| (simplex, &scale * &coefficient);
        let boundary = column.boundary.into_iter().map(scaled).collect();
        self.reduced.insert(pivot, (boundary, column.filling.into_iter().map(scaled).collect()));
    }
}
