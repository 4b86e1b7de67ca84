//! Persistence of a listed filtration, on the places of its simplices.
//!
//! The pairs come first: by union-find in dimension 0, by a [`Tree`] in codimension 1, and by cohomology between.
//! Chains are made only for the bars that need them. Near percolation they are far larger than the barcode.

mod numbers;
mod reduction;

use rayon::prelude::*;

use super::barcode::{Bar, Needs};
use super::components::root;
use super::tree::Tree;
use crate::complex::{Chain, Incidence, Simplex};
use crate::exact::Rational;
use crate::observer::Observer;
use reduction::{NONE, Reduction, chain_of};

/// Columns between reports of progress.
const BATCH: u32 = 1 << 16;

/// What a pairing is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Pairs,
    Chains,
    /// Only the chains of bars that end with a top cell.
    TopChains,
}

pub(super) struct Pairing<'a> {
    cells: &'a Incidence<'a>,
    /// By dimension and place: the cofacet that ends what a simplex creates, and the facet whose class it ends.
    deaths: Vec<Vec<u32>>,
    births: Vec<Vec<u32>>,
    tree: Option<Tree>,
    /// By dimension, the coboundaries that have been reduced, if chains will be wanted.
    cohomology: Vec<Option<Reduction<'a, true>>>,
}

/// A bar, with the places of its birth and death.
type Placed<'b> = (&'b mut Bar, u32, Option<u32>);

impl<'a> Pairing<'a> {
    pub(super) fn new(cells: &'a Incidence<'a>, wanted: Wanted, observer: &dyn Observer) -> Self {
        let unpaired = || (0..=cells.top()).map(|dim| vec![NONE; cells.count(dim) as usize]).collect();
        let cohomology = (0..cells.top()).map(|_| None).collect();
        let mut pairing = Self { cells, deaths: unpaired(), births: unpaired(), tree: None, cohomology };
        let (tree, ()) = rayon::join(|| Tree::of(cells), || pairing.join_components());
        for (cell, node) in tree.iter().flat_map(|tree| (0..).zip(&tree.nodes)) {
            node.door.into_iter().for_each(|door| pairing.pair(cells.top() - 1, door, cell));
        }
        for dim in
            (1..cells.top() - usize::from(tree.is_some())).filter(|_| tree.is_none() || wanted != Wanted::TopChains)
        {
            pairing.reduce_coboundaries(dim, wanted != Wanted::Pairs, observer);
        }
        Self { tree, ..pairing }
    }

    fn pair(&mut self, dim: usize, birth: u32, death: u32) {
        (self.deaths[dim][birth as usize], self.births[dim + 1][death as usize]) = (death, birth);
    }

    fn join_components(&mut self) {
        let mut elders: Vec<usize> = (0..self.cells.count(0) as usize).collect();
        for edge in 0..self.cells.count(1) {
            let [a, b] = [0, 1].map(|end| root(&mut elders, self.cells.facets(1, edge)[end] as usize));
            if a != b {
                elders[a.max(b)] = a.min(b);
                self.pair(0, a.max(b) as u32, edge);
            }
        }
    }

    fn coboundaries(&self, dim: usize, keeps_notes: bool) -> Reduction<'a, true> {
        Reduction::new(
            self.cells,
            dim,
            self.births[dim + 1].clone(),
            |row| self.deaths[dim + 1][row] != NONE,
            keeps_notes,
        )
    }

    fn reduce_coboundaries(&mut self, dim: usize, for_chains: bool, observer: &dyn Observer) {
        let (mut matrix, count) = (self.coboundaries(dim, for_chains), self.cells.count(dim));
        observer.begin(&format!("H{dim}"), count as usize);
        for first in (0..count).step_by(BATCH as usize).rev() {
            let columns = first..count.min(first + BATCH);
            observer.advance(columns.len());
            matrix.reduce_all(
                &columns.rev().filter(|&column| self.births[dim][column as usize] == NONE).collect::<Vec<_>>(),
            );
        }
        (0..)
            .zip(&matrix.owners)
            .filter(|(_, birth)| **birth != NONE)
            .for_each(|(death, &birth)| self.pair(dim, birth, death));
        self.cohomology[dim] = for_chains.then_some(matrix);
    }

    /// The bars of positive length, in order, with no chains.
    pub(super) fn bars(&self) -> Vec<Bar> {
        let cells = self.cells;
        let death = |dim: usize, birth: u32| Some(self.deaths[dim][birth as usize]).filter(|&death| death != NONE);
        let births = |dim: usize| -> Vec<u32> {
            let has_length =
                |birth| death(dim, birth).is_none_or(|death| cells.rank(dim + 1, death) > cells.rank(dim, birth));
            let all = (0..cells.count(dim)).into_par_iter().with_min_len(1 << 12);
            all.filter(|&birth| self.births[dim][birth as usize] == NONE && has_length(birth)).collect()
        };
        // Bars are large, so they are made only once their places are known.
        let births: Vec<Vec<u32>> = (0..cells.top()).map(births).collect();
        let mut bars = Vec::with_capacity(births.iter().map(Vec::len).sum());
        for (dim, births) in births.into_iter().enumerate() {
            let bar = |birth| {
                Bar::bare(cells.simplex(dim, birth), death(dim, birth).map(|death| cells.simplex(dim + 1, death)))
            };
            bars.par_extend(births.into_par_iter().with_min_len(1 << 12).map(bar));
        }
        let born_together = bars.par_chunk_by_mut(|a, b| (a.dim(), a.birth.rank()) == (b.dim(), b.birth.rank()));
        born_together.for_each(|bars| bars.par_sort_unstable_by_key(Bar::order));
        bars
    }

    /// Gives the bars the chains that they need. `None` if one of those is no bar of the filtration.
    pub(super) fn complete(mut self, bars: &mut [Bar], needs: &[Needs]) -> Option<()> {
        for dim in 1..self.cells.top() {
            let mut own: Vec<(Placed, Needs)> = Vec::new();
            for (bar, &needs) in bars.iter_mut().zip(needs).filter(|(bar, needs)| bar.dim() == dim && needs.any()) {
                let birth = self.cells.place(bar.birth).filter(|&birth| self.births[dim][birth as usize] == NONE)?;
                let death = Some(self.deaths[dim][birth as usize]).filter(|&death| death != NONE);
                (bar.death == death.map(|death| self.cells.simplex(dim + 1, death))).then_some(())?;
                own.push(((bar, birth, death), needs));
            }
            let those = |wish: fn(Needs) -> bool| -> Vec<_> {
                own.iter().filter(|(_, needs)| wish(*needs)).map(|&((_, birth, death), _)| (birth, death)).collect()
            };
            let (for_cycles, for_cocycles) = (those(|needs| needs.cycle), those(|needs| needs.cocycle));
            let matrix = self.cohomology[dim].take();
            let (cycles, cocycles) =
                rayon::join(|| self.cycles(dim, &for_cycles), || self.cocycles(dim, matrix, &for_cocycles));
            for (((bar, ..), _), (cycle, volume)) in own.iter_mut().filter(|(_, needs)| needs.cycle).zip(cycles) {
                // A cycle from another tool stays.
                bar.cycle = if bar.cycle.is_empty() { cycle } else { std::mem::take(&mut bar.cycle) };
                bar.volume = volume;
            }
            own.iter_mut()
                .filter(|(_, needs)| needs.cocycle)
                .zip(cocycles)
                .for_each(|(((bar, ..), _), cocycle)| bar.cocycle = cocycle);
        }
        Some(())
    }

    fn cocycles(&self, dim: usize, matrix: Option<Reduction<true>>, pairs: &[(u32, Option<u32>)]) -> Vec<Chain> {
        let (cells, mut matrix) = (self.cells, matrix.unwrap_or_else(|| self.coboundaries(dim, true)));
        pairs.iter().for_each(|&(birth, _)| matrix.reduce(birth));
        let cocycle = |&(birth, death): &(u32, Option<u32>)| {
            let end = death.map_or(NONE, |death| cells.count_up_to(dim, Simplex::first_of(cells.rank(dim + 1, death))));
            chain_of(cells, dim, matrix.unrolled(birth, |place| place < end))
        };
        pairs.par_iter().with_max_len(64).map(cocycle).collect()
    }

    /// The boundaries of the simplices of dimension `dim`, with these columns reduced.
    fn boundaries(&self, dim: usize, columns: impl Iterator<Item = u32>) -> Option<Reduction<'a, false>> {
        let mut columns = columns.peekable();
        columns.peek()?;
        let is_idle = |row| self.births[dim - 1][row] != NONE;
        let mut matrix = Reduction::new(self.cells, dim, self.deaths[dim - 1].clone(), is_idle, true);
        columns.for_each(|column| matrix.reduce(column));
        Some(matrix)
    }

    /// The initial cycle and volume of each pair.
    fn cycles(&self, dim: usize, pairs: &[(u32, Option<u32>)]) -> Vec<(Chain, Chain)> {
        let (cells, tree) = (self.cells, self.tree.as_ref().filter(|_| dim + 1 == self.cells.top()));
        let fillings = self.boundaries(dim + 1, pairs.iter().filter_map(|pair| pair.1).filter(|_| tree.is_none()));
        let closings = self.boundaries(dim, pairs.iter().filter(|pair| pair.1.is_none()).map(|pair| pair.0));
        let unrolled = |matrix: &Option<Reduction<false>>, column| {
            matrix.iter().flat_map(|own| own.unrolled(column, |_| true)).collect()
        };
        let chains = |&(birth, death): &(u32, Option<u32>)| {
            let volume: Vec<(u32, Rational)> = match (death, tree) {
                (None, _) => return (chain_of(cells, dim, unrolled(&closings, birth)), Chain::default()),
                (Some(death), None) => unrolled(&fillings, death),
                (Some(death), Some(tree)) => {
                    let term = |&cell: &u32| (cell, Rational::ONE.negated_if(tree.opposes(cell, death)));
                    tree.region(death, birth + 1).iter().map(term).collect()
                }
            };
            let faces = volume.iter().flat_map(|(cell, coefficient)| {
                let facets = cells.facets(dim + 1, *cell).iter().enumerate().filter(|(_, facet)| **facet <= birth);
                facets.map(|(at, &facet)| (facet, coefficient.negated_if(at % 2 == 1)))
            });
            let (cycle, volume) = (chain_of(cells, dim, faces), chain_of(cells, dim + 1, volume.iter().cloned()));
            match cycle.last().map(|(_, on_birth)| on_birth.recip()).filter(|scale| *scale != Rational::ONE) {
                Some(scale) => (cycle.scaled(&scale), volume.scaled(&scale)),
                None => (cycle, volume),
            }
        };
        pairs.par_iter().with_max_len(64).map(chains).collect()
    }
}
