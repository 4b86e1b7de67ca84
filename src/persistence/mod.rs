//! Persistent homology over Q: pairs, cycles and cocycles.
//!
//! `flag.rs` reduces a flag complex: `components.rs` pairs its vertices, `cohomology.rs` pairs the rest, and
//! `homology.rs` then makes the cycles. A listed or cubical complex has few cofacets for each cell, and `pairing/`
//! serves both. The pairs are those of the standard reduction R = ∂V, whichever algorithm finds them.

mod annotations;
mod apparent;
mod barcode;
mod bits;
mod classes;
mod coboundary;
mod cohomology;
mod column;
mod components;
mod critical_edges;
mod deaths;
mod dual_merge_tree;
mod flag;
mod hidden_holes;
mod homology;
mod lunes;
mod morse_regions;
mod pairing;
mod spanning;
mod sweep;

pub use barcode::Barcode;
pub(crate) use barcode::{Bar, Needs};
pub(crate) use classes::{Class, Moments, classes, last_to_die};
pub(crate) use deaths::death_simplices;
pub(crate) use dual_merge_tree::{DualMergeTree, OUTSIDE};
pub(crate) use morse_regions::MorseRegions;
pub(crate) use spanning::{SpanningStep, span, span_until};

use crate::complex::{Chain, Complex, Filtration, Index, Renaming, Stage};
use crate::error::{Error, Result};
use crate::observer::{Observer, Silent};
use pairing::{CriticalCubes, Pairing, Purpose};

/// Computes the barcode, with a cycle, a cocycle and a volume for each bar above dimension 0, unless the
/// filtration defers those.
pub(crate) fn persist(mut filtration: Filtration, observer: &dyn Observer) -> Result<Barcode> {
    // Gaps cost the reduction of a listed filtration less than a copy without them would.
    let renamings = if filtration.is_clique_complex() { Renaming::without_gaps(&filtration) } else { None };
    let compact = renamings.and_then(|(to, back)| Some((to.filtration(&filtration)?, back)));
    let bars = match compact {
        Some((compact, back)) => {
            let restore = |bar: &Bar| bar.renamed(&back).expect("each vertex has its old number");
            bars(&compact, observer)?.iter().map(restore).collect()
        }
        None => bars(&filtration, observer)?,
    };
    filtration.history.push(Stage::new("persist"));
    Ok(Barcode { filtration, bars })
}

/// The bars of a complex, in order and without their cycles. Those that are alive at one of the `moments` have their
/// cocycles.
pub(crate) fn bars_with_cocycles(complex: &Complex, moments: &Moments, observer: &dyn Observer) -> Vec<Bar> {
    let needs = |bar: &Bar| Needs { cycle: false, cocycle: moments.meet(bar) };
    let dim = complex.filtration.dim;
    match &complex.index {
        Index::Flag(_) => flag::bars(complex, false, observer),
        Index::Listed(index) => Pairing::new(&index.incidence, dim, Purpose::Chains, observer).bars_with(needs),
        Index::Cubical(index) => {
            Pairing::new(&CriticalCubes::of(index.cubes), dim, Purpose::Chains, observer).bars_with(needs)
        }
    }
}

impl Barcode {
    /// Makes the initial cycles that were put off, for the bars that are `wanted`.
    pub(crate) fn complete_cycles(&mut self, wanted: impl Fn(usize) -> bool) -> Result<()> {
        self.complete(|id| Needs { cycle: wanted(id), cocycle: false })
    }

    /// Makes the chains that were put off, for the bars that need them.
    pub(crate) fn complete(&mut self, needs: impl Fn(usize) -> Needs) -> Result<()> {
        complete(&self.filtration, &mut self.bars, needs)
    }

    /// The cocycles of these bars, which are above dimension 0. Those that were put off are made, and not kept.
    pub(crate) fn cocycles(&self, ids: &[usize]) -> Result<Vec<Chain>> {
        let copy = |bar: &Bar| Bar { cocycle: bar.cocycle.clone(), ..Bar::bare(bar.birth, bar.death) };
        let mut bars: Vec<Bar> = ids.iter().map(|&id| copy(&self.bars[id])).collect();
        complete(&self.filtration, &mut bars, |_| Needs { cycle: false, cocycle: true })?;
        Ok(bars.into_iter().map(|bar| bar.cocycle).collect())
    }

    /// The error for bars or chains that their filtration cannot have.
    pub(crate) fn mismatch() -> Error {
        Error::data("the barcode is not that of its filtration").remedy("run persist again")
    }
}

/// `bars` are any of the filtration's, and `needs` takes a place among them.
fn complete(filtration: &Filtration, bars: &mut [Bar], needs: impl Fn(usize) -> Needs) -> Result<()> {
    let lacks: Vec<Needs> = bars.iter().enumerate().map(|(id, bar)| bar.lacks(needs(id))).collect();
    if !lacks.iter().any(|needs| needs.any()) {
        return Ok(());
    }
    let complex = Complex::whole(filtration)?;
    let last = filtration.dim;
    let is_top = |bar: &Bar| bar.death.is_some() && filtration.is_codimension_one(bar.dim());
    let only_top = bars.iter().zip(&lacks).all(|(bar, needs)| !needs.any() || is_top(bar));
    let purpose = if only_top { Purpose::TopChains } else { Purpose::Chains };
    let done = match &complex.index {
        // Its chains are never put off.
        Index::Flag(_) => None,
        Index::Listed(index) => Pairing::new(&index.incidence, last, purpose, &Silent).complete(bars, &lacks),
        Index::Cubical(index) => {
            Pairing::new(&CriticalCubes::of(index.cubes), last, purpose, &Silent).complete(bars, &lacks)
        }
    };
    done.ok_or_else(Barcode::mismatch)
}

/// The bars in order, by the algorithm that suits the kind of complex.
fn bars(filtration: &Filtration, observer: &dyn Observer) -> Result<Vec<Bar>> {
    let (complex, dim) = (Complex::whole(filtration)?, filtration.dim);
    Ok(match &complex.index {
        Index::Flag(_) => flag::bars(&complex, true, observer),
        Index::Cubical(index) => Pairing::new(&CriticalCubes::of(index.cubes), dim, Purpose::Pairs, observer).bars(),
        Index::Listed(index) if filtration.defers_chains() => {
            Pairing::new(&index.incidence, dim, Purpose::Pairs, observer).bars()
        }
        Index::Listed(index) => {
            Pairing::new(&index.incidence, dim, Purpose::Chains, observer).bars_with(|_| Needs::ALL)
        }
    })
}
