//! Annotations: many cochains at once, stored by simplex. See Dey, Fan and Wang, *Computing topological persistence for
//! simplicial maps* (2014).
//!
//! The *annotation* of a simplex is the vector of its values under all the cochains. A simplex holds only a pointer to
//! that vector and a sign. Most simplices copy the vector of a neighbour, so vectors are few, and adding one cochain to
//! others touches only them. The invariant is that a simplex with no entry here is zero under every cochain.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lunes::{APPARENT, simplex_of};
use crate::complex::{Chain, Simplex};
use crate::exact::{self, Rational};

/// A value for each cochain, by the number of its column.
pub(super) type Values = exact::Chain<usize>;

/// The bits of the filter for each simplex, so that about one in this many look-ups is in vain.
const FILTER_BITS: usize = 16;

/// A vector, and whether it is negated.
#[derive(Clone, Copy)]
struct Signed(u32, bool);

#[derive(Default)]
struct Vector {
    values: Values,
    /// Positions in `cells`. A cell that has moved on to another vector stays listed.
    holders: Vec<u32>,
}

/// The values of all the coboundaries on one simplex, not all zero.
pub(super) enum Sum {
    /// Those of a stored vector.
    Stored(u32, bool),
    New(Values),
}

pub(super) struct Annotations {
    cells: Vec<(Simplex, Signed)>,
    /// The position in `cells` of a simplex at rank 0.
    places: FxHashMap<Simplex, u32>,
    vectors: Vec<Vector>,
    /// For each cochain, at least the vectors in which it is not zero.
    users: FxHashMap<usize, Vec<u32>>,
    /// A bit for the hash of each cell, which is the sum of a number for each vertex. Nearly all
    /// simplices are in no cochain, and this says so without a miss of the cache.
    filter: Vec<u64>,
    numbers: Vec<u64>,
}

impl Annotations {
    pub(super) fn new(vertex_count: usize) -> Self {
        let numbers = (0..vertex_count as u32).map(|vertex| xxhash_rust::xxh3::xxh3_64(&vertex.to_le_bytes()));
        let (cells, places, vectors, users) = Default::default();
        Self { cells, places, vectors, users, filter: vec![0; 1 << 10], numbers: numbers.collect() }
    }

    #[inline]
    fn hash(&self, vertices: &[u32]) -> u64 {
        vertices.iter().fold(0, |sum, &vertex| sum.wrapping_add(self.numbers[(vertex & !APPARENT) as usize]))
    }

    #[inline]
    fn bit(&self, hash: u64) -> (usize, u64) {
        ((hash >> 6) as usize & (self.filter.len() - 1), 1 << (hash & 63))
    }

    fn mark(&mut self, simplex: Simplex) {
        let (at, bit) = self.bit(self.hash(&simplex.vertices()));
        self.filter[at] |= bit;
    }

    /// The coboundaries on the simplex with these vertices, unless all are zero.
    #[inline(always)]
    pub(super) fn coboundaries(&self, vertices: &[u32]) -> Option<Sum> {
        let whole = self.hash(vertices);
        let suspects = vertices.iter().rev().fold(0, |suspects, &vertex| {
            let (at, bit) = self.bit(whole.wrapping_sub(self.hash(&[vertex])));
            suspects << 1 | u32::from(self.filter[at] & bit != 0)
        });
        if suspects == 0 { None } else { self.sum_facets(vertices, suspects) }
    }

    /// Sums over the facets opposite the vertices that have a bit in `suspects`.
    #[inline(always)]
    fn sum_facets(&self, vertices: &[u32], mut suspects: u32) -> Option<Sum> {
        let sorted = simplex_of(0, vertices).vertices();
        let mut found: SmallVec<[Signed; 4]> = SmallVec::new();
        while suspects != 0 {
            let vertex = vertices[suspects.trailing_zeros() as usize] & !APPARENT;
            suspects &= suspects - 1;
            let at = vertices.iter().filter(|&&other| other & !APPARENT < vertex).count();
            let Some(&place) = self.places.get(&sorted.facet(at, |_| 0)) else { continue };
            let Signed(vector, negative) = self.cells[place as usize].1;
            let negative = negative != (at % 2 == 1);
            match found.iter().position(|other| other.0 == vector && other.1 != negative) {
                Some(opposite) => drop(found.swap_remove(opposite)),
                None if self.vectors[vector as usize].values.is_empty() => {}
                None => found.push(Signed(vector, negative)),
            }
        }
        match found[..] {
            [] => None,
            [Signed(vector, negative)] => Some(Sum::Stored(vector, negative)),
            _ => {
                let sum = found.iter().fold(Values::default(), |sum, &signed| self.plus(&sum, signed));
                (!sum.is_empty()).then_some(Sum::New(sum))
            }
        }
    }

    fn plus(&self, values: &Values, Signed(vector, negative): Signed) -> Values {
        values.plus(&Rational::ONE.negated_if(negative), &self.vectors[vector as usize].values)
    }

    pub(super) fn values(&self, sum: Sum) -> Values {
        match sum {
            Sum::Stored(vector, negative) => self.plus(&Values::default(), Signed(vector, negative)),
            Sum::New(values) => values,
        }
    }

    fn store(&mut self, values: Values) -> u32 {
        let vector = self.vectors.len() as u32;
        values.keys().for_each(|cochain| self.users.entry(cochain).or_default().push(vector));
        self.vectors.push(Vector { values, holders: Vec::new() });
        vector
    }

    /// Gives `simplex` the values of `sum`, or their negatives.
    pub(super) fn set(&mut self, simplex: Simplex, sum: Sum, negate: bool) {
        let signed = match sum {
            Sum::Stored(vector, negative) => Signed(vector, negative != negate),
            Sum::New(values) => Signed(self.store(values), negate),
        };
        let place = *self.places.entry(simplex.with_rank(0)).or_insert(self.cells.len() as u32);
        self.vectors[signed.0 as usize].holders.push(place);
        if let Some(cell) = self.cells.get_mut(place as usize) {
            cell.1 = signed;
            return;
        }
        self.cells.push((simplex, signed));
        self.mark(simplex);
        if FILTER_BITS * self.cells.len() > 64 * self.filter.len() {
            self.filter = vec![0; 4 * self.filter.len()];
            (0..self.cells.len()).for_each(|place| self.mark(self.cells[place].0));
        }
    }

    /// Takes in a cochain that is not here.
    pub(super) fn insert(&mut self, cochain: usize, terms: &Chain) {
        for (simplex, coefficient) in terms {
            let own = Values::unit(cochain).scaled(coefficient);
            let old = self.places.get(&simplex.with_rank(0)).map(|&place| self.cells[place as usize].1);
            self.set(*simplex, Sum::New(old.map(|old| self.plus(&own, old)).unwrap_or(own)), false);
        }
    }

    /// Takes a cochain out, after subtracting it `multiples[i]` times from each cochain i. Its own
    /// multiple is 1. The terms come in no order.
    pub(super) fn remove(&mut self, cochain: usize, multiples: &Values) -> Vec<(Simplex, Rational)> {
        let mut terms = Vec::new();
        for number in self.users.remove(&cochain).unwrap_or_default() {
            let vector = &mut self.vectors[number as usize];
            let Some(value) = vector.values.get(cochain).cloned() else { continue };
            let cells = vector.holders.iter().map(|&place| self.cells[place as usize]);
            let held = cells.filter(|(_, signed)| signed.0 == number);
            terms.extend(held.map(|(simplex, signed)| (simplex, value.negated_if(signed.1))));
            for other in multiples.keys().filter(|&other| vector.values.get(other).is_none()) {
                self.users.entry(other).or_default().push(number);
            }
            vector.values = vector.values.plus(&-&value, multiples);
        }
        terms
    }
}
