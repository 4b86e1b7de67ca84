//! Persistent homology over Q: pairs, cycles and cocycles.
//!
//! A flag complex is reduced as in Ripser: `components.rs` pairs its vertices, `cohomology.rs` pairs the rest, and
//! `homology.rs` then makes the cycles. A listed or cubical complex has few cofacets for each cell, and `pairing/`
//! serves both. The pairs are those of the standard reduction R = ∂V, whichever algorithm finds them.

mod annotations;
mod apparent;
mod barcode;
mod bits;
mod coboundary;
mod cohomology;
mod column;
mod components;
mod deaths;
mod dual_merge_tree;
mod homology;
mod lunes;
mod morse_regions;
mod pairing;
mod spanning;
mod sweep;

pub use barcode::Barcode;
pub(crate) use barcode::{Bar, Needs};
pub(crate) use deaths::death_simplices;
pub(crate) use dual_merge_tree::{DualMergeTree, OUTSIDE};
pub(crate) use morse_regions::MorseRegions;
pub(crate) use spanning::{SpanningStep, span, span_until};

use crate::complex::{Chain, Complex, Filtration, Index, Renaming, Simplex, Stage};
use crate::error::{Error, Result};
use crate::observer::{Observer, Silent};
use apparent::apparent_cofacet;
use column::Column;
use components::Components;
use homology::{Boundaries, Pairs};
use pairing::{CriticalCubes, Pairing, Purpose};
use sweep::Sweep;

/// Computes the barcode, with a cycle, a cocycle and a volume for each bar above dimension 0, unless the
/// filtration defers those.
pub(crate) fn persist(mut filtration: Filtration, observer: &dyn Observer) -> Result<Barcode> {
    let compact = Renaming::without_gaps(&filtration).and_then(|(to, back)| Some((to.filtration(&filtration)?, back)));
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

impl Barcode {
    /// Makes the chains that were put off, for the bars that need them.
    pub(crate) fn complete(&mut self, needs: impl Fn(usize) -> Needs) -> Result<()> {
        let lacks: Vec<Needs> = self.bars.iter().enumerate().map(|(id, bar)| bar.lacks(needs(id))).collect();
        if !lacks.iter().any(|needs| needs.any()) {
            return Ok(());
        }
        let complex = Complex::whole(&self.filtration)?;
        let (last, bars) = (self.filtration.dim, &mut self.bars);
        let is_top = |bar: &Bar| bar.death.is_some() && self.filtration.is_codimension_one(bar.dim());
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
        done.ok_or_else(|| Error::data("the barcode is not that of its filtration").remedy("run persist again"))
    }
}

/// The bars in order, by the algorithm that suits the kind of complex.
fn bars(filtration: &Filtration, observer: &dyn Observer) -> Result<Vec<Bar>> {
    let (complex, dim) = (Complex::whole(filtration)?, filtration.dim);
    Ok(match &complex.index {
        Index::Flag(_) => flag_bars(&complex, observer),
        Index::Cubical(index) => Pairing::new(&CriticalCubes::of(index.cubes), dim, Purpose::Pairs, observer).bars(),
        Index::Listed(index) if filtration.defers_chains() => {
            Pairing::new(&index.incidence, dim, Purpose::Pairs, observer).bars()
        }
        Index::Listed(index) => {
            let pairing = Pairing::new(&index.incidence, dim, Purpose::Chains, observer);
            let mut bars = pairing.bars();
            let needs = vec![Needs::ALL; bars.len()];
            pairing.complete(&mut bars, &needs).expect("these are its bars");
            bars
        }
    })
}

/// Cohomology finds the pairs, one dimension after another. Only then are boundaries reduced, and only those that a
/// bar's cycle needs.
fn flag_bars(complex: &Complex, observer: &dyn Observer) -> Vec<Bar> {
    let components = Components::of(complex.filtration);
    let mut bars = components.bars();
    let mut below = components.pairs();
    for dim in 1..=complex.filtration.dim {
        let columns = columns(complex, dim, &below, observer);
        let pairs = cohomology::pairs(&columns);
        let (mut fillings, mut closings) = (Boundaries::new(complex, &pairs), Boundaries::new(complex, &below));
        for column in columns {
            let (birth, death) = (column.simplex, column.pivot);
            let (cycle, volume) = match death {
                Some(death) if death.rank() == birth.rank() => continue,
                Some(death) => fillings.cycle_and_volume(birth, death),
                None if dim == 1 => (components.close(birth), Chain::default()),
                None => (closings.close(birth), Chain::default()),
            };
            let cocycle = column.cochain.before(death.map(|death| Simplex::first_of(death.rank())));
            bars.push(Bar { birth, death, cycle, cocycle, volume });
        }
        below = pairs;
    }
    bars.sort_unstable_by_key(Bar::order);
    bars
}

/// The reduced columns of one dimension, given the pairs of the one below.
fn columns(complex: &Complex, dim: usize, below: &Pairs, observer: &dyn Observer) -> Vec<Column> {
    let sweep = Sweep::plan(complex, dim);
    cohomology::reduce(complex, unpaired(complex, dim, sweep.as_ref(), below), sweep, observer)
}

/// The simplices whose coboundaries need reducing: those in no apparent pair, less those that end a bar of the
/// dimension below. To skip those is *clearing* (Chen and Kerber, 2011).
fn unpaired(complex: &Complex, dim: usize, sweep: Option<&Sweep>, below: &Pairs) -> Vec<Simplex> {
    let cleared: rustc_hash::FxHashSet<Simplex> = below.values().copied().collect();
    let is_unpaired = |simplex| {
        apparent_cofacet(complex, simplex).is_none()
            && !cleared.contains(&simplex)
            && (dim == 1 || apparent::apparent_facet(complex, simplex).is_none())
    };
    match sweep {
        Some(sweep) if dim > 1 => sweep.select(is_unpaired),
        _ => complex.select(dim, complex.last, is_unpaired),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builders::{Limits, Rips, Triangle};

    /// Points on a sphere of dimension `top`, with noise, and distances rounded to `steps` in a unit.
    fn sphere(rng: &mut fastrand::Rng, top: usize, count: usize, steps: f64) -> Filtration {
        let noise = rng.f64().powi(2);
        let point = |_| {
            let direction: Vec<f64> = (0..=top).map(|_| rng.f64() - 0.5).collect();
            let radius = (1.0 + noise * rng.f64()) / direction.iter().map(|x| x * x).sum::<f64>().sqrt();
            direction.iter().map(|x| radius * x).collect()
        };
        let points: Vec<Vec<f64>> = (0..count).map(point).collect();
        let distance = |a: usize, b: usize| points[a].iter().zip(&points[b]).map(|(x, y)| (x - y).powi(2)).sum::<f64>();
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        let entries: Vec<f64> = pairs.map(|(a, b)| (distance(a, b).sqrt() * steps).ceil() / steps).collect();
        let rips = Rips { dim: top, threshold: rng.bool().then(|| 1.0 + 2.0 * rng.f64()), limits: Limits::default() };
        rips.of_distances(&Triangle::lower(&entries).unwrap(), None, &Silent).unwrap()
    }

    /// Small cases never reach a sweep through the commands, so this one hands it columns at random.
    #[test]
    fn the_lunes_and_the_sweep_agree_with_the_plain_reduction() {
        let (mut rng, mut swept) = (fastrand::Rng::with_seed(4), 0);
        for case in 0..240 {
            let (top, steps) = (1 + case % 3, [2.0, 5.0, 40.0, 1e9][case / 3 % 4]);
            let count = rng.usize(10..[70, 36, 22][top - 1]);
            let filtration = sphere(&mut rng, top, count, steps);
            let complex = Complex::whole(&filtration).unwrap();
            let mut below = Components::of(&filtration).pairs();
            for dim in 1..=top {
                let (sweep, simplices) = (Sweep::plan(&complex, dim).unwrap(), unpaired(&complex, dim, None, &below));
                assert_eq!(unpaired(&complex, dim, Some(&sweep), &below), simplices, "case {case}");
                let plain = cohomology::reduce(&complex, simplices.clone(), None, &Silent);
                let (columns, count) = cohomology::sweep_past(&complex, simplices, &sweep, 1 << rng.u32(..8) >> 1);
                below = cohomology::pairs(&plain);
                assert_eq!(cohomology::pairs(&columns), below, "case {case}");
                let cofacets = complex.select(dim + 1, complex.last, |_| true);
                for column in columns.iter().rev().step_by(1 + columns.len() / 8) {
                    let value = |cofacet| complex.boundary(&Chain::unit(cofacet)).pair(column.cochain.terms());
                    assert_eq!(cofacets.iter().copied().find(|&cofacet| !value(cofacet).is_zero()), column.pivot);
                    assert_eq!(column.cochain.terms()[0], (column.simplex, crate::exact::Rational::ONE));
                }
                swept += count;
            }
        }
        assert!(swept > 500, "only {swept} columns were swept");
    }
}
