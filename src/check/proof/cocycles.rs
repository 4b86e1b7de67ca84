//! The stored cocycles that proofs use, verified, and their values on the bars' cycles.

use std::collections::BTreeMap;
use std::hash::Hash;

use num_rational::BigRational;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::names::{CycleKind, CycleName, Values};
use super::runs::{Enclosures, Runs};
use super::scan::{GREATEST_VALUE, ScanLimits, Scanner};
use crate::check::barcode::Regions;
use crate::check::complex::{Chain, RankedCell};
use crate::check::faults::Finding;
use crate::check::number::{Number, ONE, Vector, ZERO, add, dot};
use crate::check::stated::{Proof, Run, Stated, Witness};

struct Cocycle {
    /// As far as the last birth at which it is used.
    terms: Vec<(RankedCell, Number)>,
    /// Its values that are not zero.
    values: Vec<(CycleName, Number)>,
}

/// Where a stream has a cocycle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Source {
    /// With this bar.
    Bar(usize),
    /// In this bar's proof.
    Flow(usize),
}

/// A cocycle, as a proof gives it.
pub(super) enum Cochain<'a> {
    Terms(Chain),
    Runs(Runs<'a>),
}

impl Cochain<'_> {
    pub(super) fn on(&self, chain: &Chain) -> Number {
        match self {
            Self::Terms(terms) => dot(chain, terms),
            Self::Runs(runs) => runs.on(chain),
        }
    }

    /// The greatest rational of which each of its stated values is a whole multiple.
    pub(super) fn divisor(&self) -> Number {
        match self {
            Self::Terms(terms) => terms.values().fold(ZERO, |divisor, value| divisor.common_divisor(value)),
            Self::Runs(runs) => runs.heads().fold(ZERO, |divisor, (_, value)| divisor.common_divisor(value)),
        }
    }
}

/// A sum of verified cocycles, on the complex at the horizon of a bar.
pub(super) struct Combination<'a> {
    pub cochain: Cochain<'a>,
    /// Its values on the cycles that are born by then.
    pub values: Values,
}

impl Combination<'_> {
    pub(super) fn on_initial_cycle(&self, bar: usize) -> &Number {
        self.values.get(&(bar, CycleKind::Initial)).unwrap_or(&ZERO)
    }

    /// The bars on whose cycles of this kind it is not zero, ascending.
    pub(super) fn sees(&self, kind: CycleKind) -> impl Iterator<Item = usize> {
        self.values.keys().filter(move |(_, its_kind)| *its_kind == kind).map(|(bar, _)| *bar)
    }
}

pub(super) struct Cocycles<'a> {
    /// Each cocycle that is given term by term, or why it is none.
    stored: FxHashMap<Source, Finding<Cocycle>>,
    /// If some proof has runs.
    enclosures: Option<Enclosures<'a>>,
}

impl<'a> Cocycles<'a> {
    /// Verifies those that some proof uses while their bars are alive, and evaluates them on `cycles`.
    pub(super) fn new(
        stated: &Stated,
        regions: Option<&'a Regions<'a>>,
        scanner: &Scanner,
        cycles: &[(CycleName, &Chain)],
    ) -> Self {
        let mut last_uses: BTreeMap<usize, u32> = BTreeMap::new();
        for claim in &stated.claims {
            let Some(proof) = &claim.proof else { continue };
            let multipliers =
                proof.multipliers.iter().chain(proof.witness.iter().flat_map(|witness| &witness.multipliers));
            for (bar, _) in multipliers.filter(|(bar, _)| is_alive(stated, *bar, claim.bar)) {
                let last = last_uses.entry(*bar).or_default();
                *last = stated.horizon(claim.bar).max(*last);
            }
        }
        let verify = |(bar, last)| {
            let name = format!("its proof uses the cocycle of bar {bar}, which");
            (Source::Bar(bar), verified(stated, scanner, &name, stated.cocycle(bar, last), last))
        };
        let flows = stated.claims.par_iter().filter_map(|claim| {
            let flow = claim.proof.as_ref().map(|proof| proof.flow.clone()).filter(|flow| !flow.is_empty())?;
            Some((
                Source::Flow(claim.bar),
                verified(stated, scanner, "its proof has a flow, which", flow, stated.horizon(claim.bar)),
            ))
        });
        let mut cocycles: FxHashMap<_, _> = last_uses.into_par_iter().map(verify).chain(flows).collect();
        let mut by_cell: FxHashMap<&RankedCell, Vec<(Source, &Number)>> = FxHashMap::default();
        for (bar, cocycle) in &cocycles {
            let terms = cocycle.iter().flat_map(|cocycle| &cocycle.terms);
            terms.for_each(|(cell, value)| by_cell.entry(cell).or_default().push((*bar, value)));
        }
        let evaluate = |(name, cycle): &(_, &Chain)| {
            let mut values = Vector::new();
            for (cell, coefficient) in *cycle {
                let terms = by_cell.get(cell).into_iter().flatten();
                terms.for_each(|(bar, value)| add(&mut values, *bar, coefficient.times(value)));
            }
            (*name, values)
        };
        for (name, values) in cycles.par_iter().map(evaluate).collect::<Vec<_>>() {
            for (bar, value) in values {
                if let Some(Ok(cocycle)) = cocycles.get_mut(&bar) {
                    cocycle.values.push((name, value));
                }
            }
        }
        let has_runs = |proof: &Proof| {
            !proof.runs.is_empty() || proof.witness.as_ref().is_some_and(|witness| !witness.runs.is_empty())
        };
        let enclosures = match regions {
            Some(regions) if stated.claims.iter().flat_map(|claim| &claim.proof).any(has_runs) => {
                Some(Enclosures::new(regions, cycles))
            }
            _ => None,
        };
        Self { stored: cocycles, enclosures }
    }

    /// t = f + Σ λ_i φ_i, for the proof of `bar`.
    pub(super) fn of_proof(&self, stated: &Stated, bar: usize, proof: &Proof) -> Finding<Combination<'a>> {
        if !proof.runs.is_empty() {
            return self.of_runs(stated, bar, "its proof has a flow, which", proof.runs);
        }
        let flow = if proof.flow.is_empty() { None } else { Some(Source::Flow(bar)) };
        self.combine(stated, bar, &proof.multipliers, flow)
    }

    /// ψ, for the witness of `bar`.
    pub(super) fn of_witness(&self, stated: &Stated, bar: usize, witness: &Witness) -> Finding<Combination<'a>> {
        if witness.runs.is_empty() {
            return self.combine(stated, bar, &witness.multipliers, None);
        }
        require!(witness.multipliers.is_empty(), "its witness has runs, and multipliers too");
        self.of_runs(stated, bar, "its witness", witness.runs)
    }

    fn of_runs(&self, stated: &Stated, bar: usize, name: &str, runs: &[Run]) -> Finding<Combination<'a>> {
        let enclosures = self.enclosures.as_ref().ok_or("its proof has runs, which its complex has no use for")?;
        let (runs, horizon) = (Runs::new(enclosures.regions.grid, name, runs.iter().copied())?, stated.horizon(bar));
        let values = enclosures.values(name, &runs, horizon, |(its, _)| stated.bars[*its].birth.rank <= horizon)?;
        Ok(Combination { cochain: Cochain::Runs(runs), values })
    }

    fn combine(
        &self,
        stated: &Stated,
        bar: usize,
        multipliers: &[(usize, Number)],
        flow: Option<Source>,
    ) -> Finding<Combination<'a>> {
        if let Some((other, _)) = multipliers.iter().find(|(other, _)| !is_alive(stated, *other, bar)) {
            return Err(format!("its proof uses the cocycle of bar {other}, which is not alive at its birth"));
        }
        let (horizon, mut cochain, mut values) = (stated.horizon(bar), Sums::new(), Sums::new());
        let sources = multipliers.iter().map(|(other, multiplier)| (Source::Bar(*other), multiplier));
        for (source, multiplier) in sources.chain(flow.map(|flow| (flow, &ONE))) {
            let cocycle = self.stored[&source].as_ref().map_err(String::clone)?;
            let terms = cocycle.terms.iter().take_while(|(cell, _)| cell.rank <= horizon);
            terms.for_each(|(cell, value)| cochain.add(cell, multiplier.times(value)));
            let born = cocycle.values.iter().filter(|((its, _), _)| stated.bars[*its].birth.rank <= horizon);
            born.for_each(|(name, value)| values.add(name, multiplier.times(value)));
        }
        Ok(Combination { cochain: Cochain::Terms(cochain.into_vector()), values: values.into_vector() })
    }
}

/// A vector that is added up from many terms, most of which share their keys.
struct Sums<'a, K>(FxHashMap<&'a K, Number>);

impl<'a, K: Clone + Hash + Ord> Sums<'a, K> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn add(&mut self, key: &'a K, term: Number) {
        let sum = self.0.entry(key).or_insert(ZERO);
        *sum = sum.plus(&term);
    }

    fn into_vector(self) -> Vector<K> {
        self.0.into_iter().filter(|(_, sum)| !sum.is_zero()).map(|(key, sum)| (key.clone(), sum)).collect()
    }
}

/// Whether `other` has the dimension of `bar`, and is alive at its horizon.
pub(super) fn is_alive(stated: &Stated, other: usize, bar: usize) -> bool {
    let (dim, born, dies) = stated.bars[other].interval();
    dim == stated.bars[bar].dim() && (born..dies).contains(&stated.horizon(bar))
}

fn verified(
    stated: &Stated,
    scanner: &Scanner,
    name: &str,
    terms: Vec<(RankedCell, Number)>,
    last: u32,
) -> Finding<Cocycle> {
    let complex = &stated.complex;
    complex.has_all(name, terms.iter().map(|(cell, _)| cell))?;
    let fault = match scaled_to_integers(&terms) {
        Some(whole) => {
            scanner.find(&whole, |_, _| Some(ScanLimits { last, threshold: 0 }), |_, _| true).map(|found| found.0)
        }
        None => terms.par_iter().find_map_first(|(cell, _)| {
            let value =
                |facet: &RankedCell| terms.binary_search_by(|term| term.0.cmp(facet)).map_or(&ZERO, |at| &terms[at].1);
            let sum = |cell: &RankedCell| {
                complex.facets(cell).fold(ZERO, |sum, (facet, sign)| sum.plus(&sign.times(value(&facet))))
            };
            complex.cofacets(cell, last).into_iter().find(|cofacet| !sum(cofacet).is_zero())
        }),
    };
    match fault {
        Some(cell) => Err(format!("{name} is false: it is not zero on the boundary of the simplex {cell}")),
        None => Ok(Cocycle { terms, values: Vec::new() }),
    }
}

/// A multiple of the cochain that the scanner can take, unless its numbers are too large.
fn scaled_to_integers(terms: &[(RankedCell, Number)]) -> Option<Vec<(RankedCell, i64)>> {
    let mut factor = Number::Small(1);
    for (_, value) in terms.iter().filter(|(_, value)| !value.is_integer()) {
        factor = factor.times(&BigRational::from_integer(value.times(&factor).big().denom().clone()).into());
        small_integer(&factor)?;
    }
    terms.iter().map(|(cell, value)| Some((cell.clone(), small_integer(&value.times(&factor))?))).collect()
}

/// The number, if it is whole and small enough for the scanner.
pub(super) fn small_integer(number: &Number) -> Option<i64> {
    match *number {
        Number::Small(value) if value.unsigned_abs() < GREATEST_VALUE as u64 => Some(value),
        _ => None,
    }
}
