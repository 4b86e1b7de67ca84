//! The indexes that all programs of a run share.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::programs::Programs;
use crate::complex::{Chain, Complex, Rank, Simplex, Weights};
use crate::error::Result;
use crate::exact::{self, Rational};
use crate::persistence::Bar;

pub(crate) struct Context<'a> {
    pub programs: &'a Programs,
    /// The complex as far as any program reaches.
    pub complex: Complex<'a>,
    /// Every term of a cocycle that a wanted bar's cycle can meet, by simplex and bar.
    cocycle_terms: Vec<CocycleTerm<'a>>,
    /// Where the terms of each rank start, as far as the last term's rank and one more.
    rank_starts: Vec<u32>,
}

struct CocycleTerm<'a> {
    simplex: Simplex,
    bar: u32,
    death: Rank,
    value: &'a Rational,
}

impl<'a> Context<'a> {
    pub(crate) fn new(programs: &'a Programs) -> Result<Self> {
        let bars = &programs.barcode.bars;
        let reach = |&id: &usize| {
            if programs.has_program(id) { programs.column_range(id).1.end().rank() } else { bars[id].birth.rank() }
        };
        let last = programs.bars.iter().map(reach).max().unwrap_or(0);
        let mut cocycle_terms = Vec::new();
        for (id, bar) in bars.iter().enumerate().filter(|(_, bar)| !bar.cocycle.is_empty()) {
            // A cocycle matters up to the horizon of the last wanted birth that its bar lives to see.
            let later = |&other: &usize| (bars[other].dim(), bars[other].birth.rank()) < (bar.dim(), bar.death_rank());
            let Some(&seen) = programs.bars[..programs.bars.partition_point(later)].last() else { continue };
            let terms = bar.cocycle.up_to(Simplex::last_of(programs.rank_within(seen, programs.formulation.stable)));
            cocycle_terms.extend(terms.iter().map(|&(simplex, ref value)| CocycleTerm {
                simplex,
                bar: id as u32,
                death: bar.death_rank(),
                value,
            }));
        }
        cocycle_terms.par_sort_unstable_by_key(|term| (term.simplex, term.bar));
        let mut rank_starts = Vec::new();
        for (at, term) in (0..).zip(&cocycle_terms) {
            rank_starts.resize(term.simplex.rank() as usize + 1, at);
        }
        rank_starts.push(cocycle_terms.len() as u32);
        let complex = Complex::up_to(&programs.barcode.filtration, last)?;
        Ok(Self { programs, complex, cocycle_terms, rank_starts })
    }

    pub(crate) fn bar(&self, id: usize) -> &'a Bar {
        &self.programs.barcode.bars[id]
    }

    /// The number of columns of a bar's program, unless it is above `limit`.
    pub(super) fn count_columns(&self, id: usize, limit: usize) -> Option<usize> {
        let (dim, range) = self.programs.column_range(id);
        let (last, mut count) = (range.end().rank(), 0);
        if dim == 1 && self.complex.filtration.is_simplicial() {
            count = self.complex.edges_up_to(last);
        } else {
            self.complex.each(dim, last, |simplex| {
                count += usize::from(range.contains(&simplex));
                if count > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        (count <= limit).then_some(count)
    }

    pub(crate) fn weights(&self) -> Weights<'_> {
        Weights::new(&self.complex, self.programs.formulation.weight)
    }

    /// `(i, φ_i(simplex))` for each bar alive at `birth`. That is a wanted bar's
    /// birth, and not before the simplex.
    pub(crate) fn cocycles_on(&self, simplex: Simplex, birth: Rank) -> impl Iterator<Item = (usize, &'a Rational)> {
        let terms = match self.rank_starts.get(simplex.rank() as usize..) {
            Some(&[start, end, ..]) => &self.cocycle_terms[start as usize..end as usize],
            _ => &[],
        };
        let terms = &terms[terms.partition_point(|term| term.simplex < simplex)..];
        let own = terms.iter().take_while(move |term| term.simplex == simplex);
        own.filter(move |term| birth < term.death).map(|term| (term.bar as usize, term.value))
    }

    /// The value on a chain of the complex at `birth` of the cocycle of each bar that is alive then.
    pub(crate) fn cocycles_on_chain(&self, chain: &Chain, birth: Rank) -> exact::Chain<usize> {
        let terms = chain.iter().flat_map(|(simplex, coefficient)| {
            self.cocycles_on(*simplex, birth).map(move |(id, value)| (id, coefficient * value))
        });
        terms.collect()
    }

    /// The simplex at which a cycle of the complex at `birth` becomes a boundary, if it does: the
    /// last death among the bars whose cocycles are not zero on it.
    pub(crate) fn death_of(&self, cycle: &Chain, birth: Rank) -> Option<Simplex> {
        self.cocycles_on_chain(cycle, birth).keys().map(|id| self.bar(id)).max_by_key(|bar| bar.death_rank())?.death
    }
}
