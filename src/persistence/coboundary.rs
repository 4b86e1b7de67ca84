//! The working column of an implicit matrix reduction, as in Bauer's Ripser: the coboundary of a changing cochain,
//! which is read in filtration order and never stored.
//!
//! Each simplex of the cochain has a *cursor* on its cofacets, and a heap merges the cursors. A cursor looks only a
//! little way ahead, so cofacets past the last pivot are hardly ever made. The invariant is that the heap holds the
//! next unread cofacet of each simplex with a coefficient other than zero.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::complex::{Chain, Complex, Rank, Simplex};
use crate::exact::Rational;

/// The work of opening a cursor.
const CURSOR_WORK: usize = 8;

pub(super) struct Coboundary<'a> {
    complex: &'a Complex<'a>,
    /// Entries up to this simplex have been read, or are known to be zero.
    position: Simplex,
    cursors: Vec<Cursor>,
    places: FxHashMap<Simplex, usize>,
    /// The next cofacet of each cursor, with the cursor's place and the cofacet's sign.
    heap: BinaryHeap<Reverse<(Simplex, u32, bool)>>,
    /// The work since the start, where reading one cofacet counts 1.
    pub work: usize,
}

struct Cursor {
    simplex: Simplex,
    coefficient: Rational,
    in_heap: bool,
    /// Cofacets found and not yet given, as `rank << 32 | apex`, descending.
    found: Vec<u64>,
    /// Where the search goes on: within this rank, from this apex.
    resume: (Rank, u32),
    /// How many cofacets the next search within one rank may take.
    batch: usize,
}

impl Cursor {
    #[inline]
    fn next(&mut self, complex: &Complex) -> Option<(Simplex, bool)> {
        while self.found.is_empty() {
            if self.resume.0 > complex.last {
                return None;
            }
            self.search(complex);
        }
        let code = self.found.pop()?;
        Some(self.simplex.cofacet((code >> 32) as Rank, code as u32))
    }

    #[inline(never)]
    fn search(&mut self, complex: &Complex) {
        let (rank, from) = self.resume;
        let code = |apex, rank| u64::from(rank) << 32 | u64::from(apex);
        if from > 0 || rank == self.simplex.rank() {
            // Within one rank apexes come in order, so the search can stop early. With many
            // ties, most columns never need more.
            let stopped = complex.apexes(self.simplex, from, rank..=rank, |apex, rank| {
                self.found.push(code(apex, rank));
                if self.found.len() < self.batch { ControlFlow::Continue(()) } else { ControlFlow::Break(apex) }
            });
            self.found.reverse();
            self.resume = stopped.map_or((rank + 1, 0), |apex| (rank, apex + 1));
            self.batch *= 4;
        } else {
            let horizon = complex.last.min(rank.saturating_add(rank / 2));
            complex.apexes::<()>(self.simplex, 0, rank..=horizon, |apex, rank| {
                self.found.push(code(apex, rank));
                ControlFlow::Continue(())
            });
            self.found.sort_unstable_by(|a, b| b.cmp(a));
            self.resume = (horizon + 1, 0);
        }
    }
}

impl<'a> Coboundary<'a> {
    pub(super) fn new(complex: &'a Complex<'a>) -> Self {
        let position = Simplex::first_of(0);
        Self { complex, position, cursors: Vec::new(), places: FxHashMap::default(), heap: BinaryHeap::new(), work: 0 }
    }

    /// Begins again with the zero cochain, to read entries after `position`.
    pub(super) fn start(&mut self, position: Simplex) {
        (self.position, self.work) = (position, 0);
        for cursor in self.cursors.drain(..) {
            self.places.remove(&cursor.simplex);
        }
        self.heap.clear();
    }

    /// Adds `factor · terms` to the cochain.
    pub(super) fn add(&mut self, factor: &Rational, terms: &[(Simplex, Rational)]) {
        for &(simplex, ref coefficient) in terms {
            let place = *self.places.entry(simplex).or_insert(self.cursors.len());
            if place == self.cursors.len() {
                let (coefficient, found) = (Rational::ZERO, Vec::new());
                self.cursors.push(Cursor { simplex, coefficient, in_heap: false, found, resume: (0, 0), batch: 2 });
            }
            let cursor = &mut self.cursors[place];
            cursor.coefficient += &(factor * coefficient);
            if cursor.in_heap {
                continue;
            }
            self.work += CURSOR_WORK;
            cursor.found.clear();
            cursor.resume = (self.position.rank().max(simplex.rank()), 0);
            let mut cofacets = std::iter::from_fn(|| cursor.next(self.complex));
            if let Some((cofacet, negative)) = cofacets.find(|&(cofacet, _)| cofacet > self.position) {
                self.heap.push(Reverse((cofacet, place as u32, negative)));
                cursor.in_heap = true;
            }
        }
    }

    /// Moves on to the next simplex on which the coboundary is not zero, and gives its coefficient.
    pub(super) fn next_entry(&mut self) -> Option<(Simplex, Rational)> {
        let mut sum = Rational::ZERO;
        while let Some(mut top) = self.heap.peek_mut() {
            let Reverse((cofacet, place, negative)) = *top;
            if cofacet != self.position && !sum.is_zero() {
                break;
            }
            (self.position, self.work) = (cofacet, self.work + 1);
            let cursor = &mut self.cursors[place as usize];
            sum += &cursor.coefficient.negated_if(negative);
            let next = if cursor.coefficient.is_zero() { None } else { cursor.next(self.complex) };
            match next {
                Some((cofacet, negative)) => *top = Reverse((cofacet, place, negative)),
                None => {
                    cursor.in_heap = false;
                    PeekMut::pop(top);
                }
            }
        }
        (!sum.is_zero()).then_some((self.position, sum))
    }

    pub(super) fn cochain(&self) -> Chain {
        self.cursors.iter().map(|cursor| (cursor.simplex, cursor.coefficient.clone())).collect()
    }
}
