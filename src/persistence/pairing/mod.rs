//! Persistence of a listed or cubical filtration.
//!
//! The pairs come first. Union-find gives those of dimension 0, and on the dual graph those of codimension 1. The
//! dimensions between are paired by cohomology with *clearing* (Chen and Kerber, 2011): a cell that is known to end a
//! class has a column that reduces to zero, and so is skipped.
//!
//! Chains are made only for the bars that need them. Near percolation they are far larger than the barcode.

mod cells;
mod cubical;
mod listed;
mod numbers;
mod reduction;

use rayon::prelude::*;

use super::barcode::{Bar, Needs};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::observer::Observer;
use cells::{Partners, SparseComplex};
pub(super) use cubical::CriticalCubes;
use reduction::{Reduction, chain_of};

/// Columns between reports of progress.
const BATCH: usize = 1 << 16;

/// What a pairing is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Pairs,
    Chains,
    /// Only the chains of bars that end with a top cell.
    TopChains,
}

pub(super) struct Pairing<C: SparseComplex> {
    cells: C,
    /// The greatest dimension of a bar.
    last: usize,
    /// By dimension: the cofacet that ends what a cell creates, and the facet whose class it ends.
    deaths: Vec<C::Partners>,
    births: Vec<C::Partners>,
    regions: Option<C::Regions>,
    /// By dimension, the coboundaries that have been reduced, if chains will be wanted.
    cohomology: Vec<Option<Reduction<C, true>>>,
}

/// A birth and its death.
type Pair<K> = (K, Option<K>);

impl<C: SparseComplex> Pairing<C> {
    pub(super) fn new(cells: C, last: usize, purpose: Purpose, observer: &dyn Observer) -> Self {
        let (top, last) = (cells.top(), last.min(cells.top()));
        let [deaths, births] = [true, false].map(|above| (0..=top).map(|dim| cells.partners(dim, above)).collect());
        let cohomology = (0..=top).map(|_| None).collect();
        let mut pairing = Self { cells, last, deaths, births, regions: None, cohomology };
        let components = || cells.join_components(|birth, death| pairing.pair(0, birth, death));
        let (regions, ()) = rayon::join(|| if last > 0 { cells.join_regions() } else { None }, components);
        // The dimensions from 1 to just below this one are left to cohomology.
        let mut end = top;
        if let Some((found, regions)) = regions {
            found.into_iter().for_each(|(facet, cell)| pairing.pair(top - 1, facet, cell));
            pairing.regions = Some(regions);
            end = if purpose == Purpose::TopChains { 1 } else { top - 1 };
        }
        for dim in 1..end.min(last + 1) {
            pairing.reduce_coboundaries(dim, purpose != Purpose::Pairs, observer);
        }
        pairing
    }

    #[inline]
    fn pair(&mut self, dim: usize, birth: C::CellId, death: C::CellId) {
        self.deaths[dim].set(birth, death);
        self.births[dim + 1].set(death, birth);
    }

    fn coboundaries(&self, dim: usize, records_additions: bool) -> Reduction<C, true> {
        // A top cell has no coboundary, so any rows serve.
        let rows = self.cells.top().min(dim + 1);
        Reduction::new(self.cells, dim, self.births[rows].clone(), &self.deaths[rows], records_additions)
    }

    fn reduce_coboundaries(&mut self, dim: usize, for_chains: bool, observer: &dyn Observer) {
        let (mut matrix, count) = (self.coboundaries(dim, for_chains), self.cells.critical_count(dim));
        observer.begin(&format!("H{dim}"), count);
        for first in (0..count).step_by(BATCH).rev() {
            let columns = (first..count.min(first + BATCH)).rev().map(|at| self.cells.critical(dim, at));
            observer.advance(columns.len());
            matrix.reduce_all(&columns.filter(|&column| self.births[dim].get(column).is_none()).collect::<Vec<_>>());
        }
        matrix.owners.entries().for_each(|(death, birth)| self.pair(dim, birth, death));
        if for_chains {
            self.cohomology[dim] = Some(matrix);
        }
    }

    /// Whether a cell ends a class, perhaps of no length.
    pub(super) fn is_death(&self, cell: Simplex) -> bool {
        self.cells.find(cell).is_some_and(|own| self.births[cell.dim()].get(own).is_some())
    }

    /// The bars of positive length, in order, with no chains.
    pub(super) fn bars(&self) -> Vec<Bar> {
        let cells = self.cells;
        let births = |dim: usize| -> Vec<C::CellId> {
            let has_length = |birth| {
                self.deaths[dim].get(birth).is_none_or(|death| cells.rank(dim + 1, death) > cells.rank(dim, birth))
            };
            let all =
                (0..cells.critical_count(dim)).into_par_iter().with_min_len(1 << 12).map(|at| cells.critical(dim, at));
            all.filter(|&birth| self.births[dim].get(birth).is_none() && has_length(birth)).collect()
        };
        // Bars are large, so they are made only once their places are known.
        let births: Vec<Vec<C::CellId>> = (0..=self.last).map(births).collect();
        let mut bars = Vec::with_capacity(births.iter().map(Vec::len).sum());
        for (dim, births) in births.into_iter().enumerate() {
            let death = |birth| self.deaths[dim].get(birth).map(|death| cells.simplex(dim + 1, death));
            let bar = |birth| Bar::bare(cells.simplex(dim, birth), death(birth));
            bars.par_extend(births.into_par_iter().with_min_len(1 << 12).map(bar));
        }
        let born_together = bars.par_chunk_by_mut(|a, b| (a.dim(), a.birth.rank()) == (b.dim(), b.birth.rank()));
        born_together.for_each(|bars| bars.par_sort_unstable_by_key(Bar::order));
        bars
    }

    /// The same, with the chains that each needs.
    pub(super) fn bars_with(self, needs: impl Fn(&Bar) -> Needs) -> Vec<Bar> {
        let mut bars = self.bars();
        let needs: Vec<Needs> = bars.iter().map(needs).collect();
        self.complete(&mut bars, &needs).expect("these are its bars");
        bars
    }

    /// Gives the bars the chains that they need. `None` if one of those is no bar of the filtration.
    pub(super) fn complete(mut self, bars: &mut [Bar], needs: &[Needs]) -> Option<()> {
        for dim in 1..=self.last {
            let mut own: Vec<(&mut Bar, Pair<C::CellId>, Needs)> = Vec::new();
            for (bar, &needs) in bars.iter_mut().zip(needs).filter(|(bar, needs)| bar.dim() == dim && needs.any()) {
                let birth = self.cells.find(bar.birth).filter(|&birth| self.births[dim].get(birth).is_none())?;
                let death = self.deaths[dim].get(birth);
                if bar.death != death.map(|death| self.cells.simplex(dim + 1, death)) {
                    return None;
                }
                own.push((bar, (birth, death), needs));
            }
            let those = |wish: fn(Needs) -> bool| -> Vec<_> {
                own.iter().filter(|(.., needs)| wish(*needs)).map(|&(_, pair, _)| pair).collect()
            };
            let (for_cycles, for_cocycles) = (those(|needs| needs.cycle), those(|needs| needs.cocycle));
            let matrix = self.cohomology[dim].take();
            let (cycles, cocycles) =
                rayon::join(|| self.cycles(dim, &for_cycles), || self.cocycles(dim, matrix, &for_cocycles));
            for ((bar, ..), (cycle, volume)) in own.iter_mut().filter(|(.., needs)| needs.cycle).zip(cycles) {
                // A cycle from another tool stays.
                bar.cycle = if bar.cycle.is_empty() { cycle } else { std::mem::take(&mut bar.cycle) };
                bar.volume = volume;
            }
            let lacking = own.iter_mut().filter(|(.., needs)| needs.cocycle);
            lacking.zip(cocycles).for_each(|((bar, ..), cocycle)| bar.cocycle = cocycle);
        }
        Some(())
    }

    fn cocycles(&self, dim: usize, matrix: Option<Reduction<C, true>>, pairs: &[Pair<C::CellId>]) -> Vec<Chain> {
        let (cells, mut matrix) = (self.cells, matrix.unwrap_or_else(|| self.coboundaries(dim, true)));
        pairs.iter().for_each(|&(birth, _)| matrix.reduce(birth));
        let cocycle = |&(birth, death): &Pair<C::CellId>| {
            let end = death.map_or(u32::MAX, |death| cells.rank(dim + 1, death));
            chain_of(cells, dim, matrix.column_of_v(birth, |cell| cells.rank(dim, cell) < end))
        };
        pairs.par_iter().with_max_len(64).map(cocycle).collect()
    }

    /// The boundaries of the cells of dimension `dim`, with these columns reduced.
    fn boundaries(&self, dim: usize, columns: impl Iterator<Item = C::CellId>) -> Option<Reduction<C, false>> {
        let mut columns = columns.peekable();
        columns.peek()?;
        let mut matrix = Reduction::new(self.cells, dim, self.deaths[dim - 1].clone(), &self.births[dim - 1], true);
        columns.for_each(|column| matrix.reduce(column));
        Some(matrix)
    }

    /// The initial cycle and volume of each pair.
    fn cycles(&self, dim: usize, pairs: &[Pair<C::CellId>]) -> Vec<(Chain, Chain)> {
        let cells = self.cells;
        let regions = if dim + 1 == cells.top() { self.regions.as_ref() } else { None };
        let fillings = match regions {
            Some(_) => None,
            None => self.boundaries(dim + 1, pairs.iter().filter_map(|pair| pair.1)),
        };
        let closings = self.boundaries(dim, pairs.iter().filter(|pair| pair.1.is_none()).map(|pair| pair.0));
        let column_of_v = |matrix: &Option<Reduction<C, false>>, column| {
            matrix.as_ref().map_or(Vec::new(), |matrix| matrix.column_of_v(column, |_| true))
        };
        let chains = |&(birth, death): &Pair<C::CellId>| {
            let volume: Vec<(C::CellId, Rational)> = match (death, regions) {
                (None, _) => return (chain_of(cells, dim, column_of_v(&closings, birth)), Chain::default()),
                (Some(death), None) => column_of_v(&fillings, death),
                (Some(death), Some(regions)) => cells.volume(regions, birth, death),
            };
            let faces = volume.iter().flat_map(|(cell, coefficient)| {
                let facets = cells.facets(dim + 1, *cell).filter(|&(facet, _)| facet <= birth);
                facets.map(|(facet, negative)| (facet, coefficient.negated_if(negative)))
            });
            let (cycle, volume) = (chain_of(cells, dim, faces), chain_of(cells, dim + 1, volume.iter().cloned()));
            match cycle.last().map(|(_, on_birth)| on_birth.recip()).filter(|scale| *scale != Rational::ONE) {
                Some(scale) => (cycle.scaled(&scale), volume.scaled(&scale)),
                None => (cycle, volume),
            }
        };
        pairs.par_iter().with_max_len(4).map(chains).collect()
    }
}
