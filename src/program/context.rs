//! The indexes that all programs of a run share.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::options::Loss;
use super::programs::Programs;
use crate::complex::{Chain, Complex, DualGraph, Rank, Simplex, SquaredLengths, Weights};
use crate::error::Result;
use crate::exact::{self, Rational};
use crate::persistence::{Bar, DualMergeTree, MorseRegions};

pub(crate) struct Context<'a> {
    pub programs: &'a Programs,
    /// The complex as far as any program reaches.
    pub complex: Complex<'a>,
    /// Every term of a cocycle that a wanted bar's cycle can meet, by simplex and bar.
    cocycle_terms: Vec<CocycleTerm<'a>>,
    /// Where the terms of each rank start, as far as the last term's rank and one more.
    rank_starts: Vec<u32>,
    squares: OnceLock<Option<SquaredLengths>>,
    /// The regions between the top cells of a listed filtration, if some wanted bar is of codimension 1.
    regions: Option<Regions<'a>>,
    /// Those of an image, which seldom needs them.
    image_regions: OnceLock<Option<Regions<'static>>>,
    /// What the cuts of an image need of the regions, unless it wraps.
    pub basins: Option<MorseRegions<'a>>,
}

type Regions<'a> = (DualGraph<'a>, DualMergeTree);

fn regions_of(cells: Option<DualGraph>) -> Option<Regions> {
    cells.and_then(|cells| DualMergeTree::of(&cells).map(|tree| (cells, tree)))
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
        let reach = |&id: &usize| match programs.has_program(id) {
            true => programs.column_range(id).1.end().rank(),
            false => bars[id].birth.rank(),
        };
        let last = programs.bars.iter().map(reach).max().unwrap_or(0);
        let filtration = &programs.barcode.filtration;
        let is_top = |&id: &usize| filtration.is_codimension_one(bars[id].dim());
        let whole = programs.bars.iter().any(is_top).then(|| Complex::whole(filtration)).transpose()?;
        let (cubes, has_cuts) = (whole.as_ref().and_then(Complex::cubes), programs.formulation.loss == Loss::Edge);
        let regions = regions_of(whole.as_ref().and_then(|whole| DualGraph::of_listed(whole.incidence()?)));
        let basins = cubes.filter(|_| has_cuts).and_then(MorseRegions::of);
        let mut cocycle_terms = Vec::new();
        for (id, bar) in bars.iter().enumerate().filter(|(_, bar)| !bar.cocycle.is_empty()) {
            // A cocycle matters up to the horizon of the last wanted birth that its bar lives to see.
            let later = |&other: &usize| (bars[other].dim(), bars[other].birth.rank()) < (bar.dim(), bar.death_rank());
            let seen = programs.bars[..programs.bars.partition_point(later)].last();
            let terms = seen.map(|&other| {
                bar.cocycle.up_to(Simplex::last_of(programs.rank_within(other, programs.formulation.stable)))
            });
            cocycle_terms.extend(terms.into_iter().flatten().map(|&(simplex, ref value)| CocycleTerm {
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
        let (complex, (image_regions, squares)) = (Complex::up_to(filtration, last)?, Default::default());
        let context = Self { programs, complex, cocycle_terms, rank_starts, squares, regions, image_regions, basins };
        if cubes.is_some() && has_cuts && context.basins.is_none() {
            context.regions();
        }
        Ok(context)
    }

    /// The regions between the top cells, if there are such. Only a bar of codimension 1 may ask.
    pub(crate) fn regions(&self) -> Option<&Regions<'a>> {
        let Some(cubes) = self.complex.filtration.cubes() else { return self.regions.as_ref() };
        // Not `get_or_init`: a thread that waits in the parallel work may take up another bar, and come back here.
        if self.image_regions.get().is_none() {
            let _ = self.image_regions.set(regions_of(DualGraph::of_cubes(cubes)));
        }
        self.image_regions.get()?.as_ref()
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

    /// The squared lengths of the edges, if they make a matrix worth having.
    pub(crate) fn squares(&self) -> Option<&SquaredLengths> {
        self.squares.get_or_init(|| SquaredLengths::of(&self.complex)).as_ref()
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

    /// The simplex at which a cycle of the complex at `birth` becomes a boundary, if it does: the
    /// last death among the bars whose cocycles see it.
    pub(crate) fn death_of(&self, cycle: &Chain, birth: Rank) -> Option<Simplex> {
        let terms = cycle.iter().flat_map(|(simplex, coefficient)| {
            self.cocycles_on(*simplex, birth).map(move |(id, value)| (id, coefficient * value))
        });
        let seen_by: exact::Chain<usize> = terms.collect();
        seen_by.keys().map(|id| self.bar(id)).max_by_key(|bar| bar.death_rank())?.death
    }
}
