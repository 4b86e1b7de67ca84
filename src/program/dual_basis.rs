//! A cochain ψ_k for each twin, which by its turn is dual to the twins' current cycles: ψ_k(z_l) = [k = l].
//!
//! Each is kept as a combination of the twins' own cocycles, and expanded only if a method asks for that. Those cocycles
//! may have thousands of terms, and each turn changes many of the ψ_k.

use std::ops::Range;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::complex::{Chain, Simplex};
use crate::exact::{self, Direction, Rational};

/// A number for some of the twins.
type Shares = exact::Chain<usize>;

/// A cycle does not represent its twin, or depends on the cycles of the others.
pub(super) struct Dependent;

/// One ψ_k.
#[derive(Default)]
struct Dual {
    /// The share of each cocycle, up to a factor.
    direction: Direction,
    /// Each cocycle on the twin's own cycle, which fixes that factor. If there is none, the factor is 1.
    on_cycle: Shares,
    divisor: OnceLock<Rational>,
    expanded: OnceLock<Chain>,
}

pub(super) struct DualBasis {
    cocycles: Vec<Chain>,
    /// For each simplex, the cocycles that have it and its place in each, if there are several cocycles.
    terms: FxHashMap<Simplex, SmallVec<[(u32, u32); 2]>>,
    duals: Vec<Dual>,
    /// For each cocycle, at least the ψ_k that have it, if there are several. One may come more than once.
    holders: Vec<Vec<u32>>,
}

impl DualBasis {
    pub(super) fn new(cocycles: Vec<Chain>) -> Self {
        let (count, mut terms) = (cocycles.len(), FxHashMap::<_, SmallVec<_>>::default());
        let mut holders = Vec::new();
        if count > 1 {
            for (l, cocycle) in (0..).zip(&cocycles) {
                (0..).zip(cocycle.keys()).for_each(|(at, simplex)| terms.entry(simplex).or_default().push((l, at)));
                holders.push(vec![l]);
            }
        }
        let duals = (0..count).map(|k| Dual { direction: Direction::unit(k), ..Dual::default() }).collect();
        Self { cocycles, terms, duals, holders }
    }

    /// ψ_k.
    #[inline]
    pub(super) fn combination(&self, k: usize) -> Combination<'_> {
        Combination { basis: self, dual: &self.duals[k] }
    }

    /// Calls `visit(k, ψ_k(simplex))` for each k of `among` where that is not zero.
    #[inline]
    pub(super) fn each_on(&self, simplex: Simplex, among: Range<usize>, mut visit: impl FnMut(usize, &Rational)) {
        if among.len() == 1
            && let Some(cochain) = self.combination(among.start).at_hand()
        {
            if let Some(value) = cochain.get(simplex) {
                visit(among.start, value);
            }
        } else if !among.is_empty() && self.terms.contains_key(&simplex) {
            let values = self.on_cocycles(&[(simplex, Rational::ONE)]);
            let mut seen: Vec<usize> = match among.len() {
                1 => vec![among.start],
                _ => values.keys().flat_map(|l| &self.holders[l]).map(|&k| k as usize).collect(),
            };
            seen.sort_unstable();
            seen.dedup();
            let found = seen.into_iter().filter(|k| among.contains(k)).map(|k| (k, self.combination(k).value(&values)));
            found.filter(|(_, value)| !value.is_zero()).for_each(|(k, value)| visit(k, &value));
        }
    }

    /// Each cocycle on the chain of these terms.
    fn on_cocycles(&self, chain: &[(Simplex, Rational)]) -> Shares {
        if let [cocycle] = &self.cocycles[..] {
            return chain.iter().filter_map(|(simplex, c)| Some((0, c * cocycle.get(*simplex)?))).collect();
        }
        let on_simplex = |(simplex, c): &(Simplex, Rational)| {
            let (c, own) = (c.clone(), self.terms.get(simplex).into_iter().flatten());
            own.map(move |&(l, at)| (l as usize, &c * &self.cocycles[l as usize].terms()[at as usize].1))
        };
        chain.iter().flat_map(on_simplex).collect()
    }

    /// Up to one factor, each direction on the chain that gives the cocycles these values: ascending, and none of them zero.
    fn nonzero_on(&mut self, values: &Shares) -> Vec<(usize, BigInt)> {
        let mut sums = FxHashMap::<usize, BigInt>::default();
        for (l, value) in &values.scaled(&values.denominator()) {
            let value = value.to_big().into_raw().0;
            let holders = &mut self.holders[*l];
            holders.sort_unstable();
            holders.dedup();
            holders.retain(|&k| {
                let share = self.duals[k as usize].direction.get(*l);
                share.map(|share| *sums.entry(k as usize).or_default() += share * &value).is_some()
            });
        }
        let mut sums: Vec<_> = sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
        sums.sort_unstable_by_key(|(k, _)| *k);
        sums
    }

    /// Makes ψ_k zero on a cycle with the help of ψ_i. Each comes with its direction's value there.
    fn cancel(&mut self, (k, own): &(usize, BigInt), (i, its): &(usize, BigInt)) {
        let Dual { mut direction, on_cycle, .. } = std::mem::take(&mut self.duals[*k]);
        direction.cancel(own, &self.duals[*i].direction, its, |l| self.holders[l].push(*k as u32));
        self.duals[*k] = Dual { direction, on_cycle, ..Dual::default() };
    }

    /// Before any turn, and from the last twin: makes `cycle` the one that ψ_j is dual to, by a step of Gauss–Jordan
    /// elimination. It fails if that is a combination of the cycles after `j`.
    pub(super) fn exchange(&mut self, j: usize, cycle: &Chain) -> Result<(), Dependent> {
        let values = self.on_cocycles(cycle.terms());
        if values.is_empty() {
            return Err(Dependent);
        }
        if self.duals.len() > 1 {
            let mut nonzero = self.nonzero_on(&values);
            if !nonzero.iter().any(|(k, _)| *k == j) {
                let (earlier, _) = nonzero.first().filter(|(k, _)| *k < j).ok_or(Dependent)?;
                self.cancel(&(j, BigInt::one()), &(*earlier, BigInt::one()));
                nonzero = self.nonzero_on(&values);
            }
            let pivot = nonzero.iter().find(|(k, _)| *k == j).ok_or(Dependent)?;
            nonzero.iter().filter(|(k, _)| *k != j).for_each(|other| self.cancel(other, pivot));
        }
        self.duals[j].on_cycle = values;
        Ok(())
    }

    /// Ends the turn of twin `j` with `cycle`, and forgets ψ_j. It fails if ψ_j is zero on the cycle.
    ///
    /// Each later ψ_k must become zero on it. Any ψ_i with i < k can do that, and the smallest does, which keeps most
    /// of them sparse. ψ_k may then be nonzero on the cycles of the twins between, but by its turn those are replaced.
    pub(super) fn end_turn(&mut self, j: usize, cycle: &Chain) -> Result<(), Dependent> {
        let nonzero =
            self.nonzero_on(&self.on_cocycles(cycle.scaled(&cycle.last().ok_or(Dependent)?.1.recip()).terms()));
        if nonzero.first().is_none_or(|(k, _)| *k != j) {
            return Err(Dependent);
        }
        let (mut smallest, mut steps) = ((u64::MAX, 0), Vec::new());
        for (at, (i, value)) in nonzero[..nonzero.len() - 1].iter().enumerate() {
            smallest = self.duals[*i].direction.bits_below(value, smallest.0).map_or(smallest, |bits| (bits, at));
            steps.push((&nonzero[at + 1], &nonzero[smallest.1]));
        }
        steps.into_iter().rev().for_each(|(own, pivot)| self.cancel(own, pivot));
        self.duals[j] = Dual::default();
        Ok(())
    }
}

/// A ψ_k, as a sum of multiples of the twins' cocycles.
#[derive(Clone, Copy)]
pub(crate) struct Combination<'a> {
    basis: &'a DualBasis,
    dual: &'a Dual,
}

impl<'a> Combination<'a> {
    /// The direction on a chain that gives the cocycles these values.
    fn unscaled(self, values: &Shares) -> Rational {
        let products = values.iter().filter_map(|(l, value)| Some(value * &self.dual.direction.get(*l)?.into()));
        products.fold(Rational::ZERO, |sum, product| &sum + &product)
    }

    #[inline]
    fn divisor(self) -> &'a Rational {
        let on_cycle = &self.dual.on_cycle;
        self.dual.divisor.get_or_init(|| if on_cycle.is_empty() { Rational::ONE } else { self.unscaled(on_cycle) })
    }

    fn value(self, values: &Shares) -> Rational {
        &self.unscaled(values) / self.divisor()
    }

    /// Its value on the chain of these terms.
    pub(crate) fn on(self, chain: &[(Simplex, Rational)]) -> Rational {
        self.value(&self.basis.on_cocycles(chain))
    }

    /// The multiple of each cocycle, by its place among the twins.
    pub(crate) fn shares(self) -> impl Iterator<Item = (usize, Rational)> + 'a {
        self.dual.direction.terms().iter().map(move |(l, share)| (*l, &Rational::from(share) / self.divisor()))
    }

    /// How many terms those cocycles have.
    pub(crate) fn term_count(self) -> usize {
        self.dual.direction.terms().iter().map(|(l, _)| self.basis.cocycles[*l].len()).sum()
    }

    /// Those terms, times their shares, in floats.
    pub(crate) fn rounded_terms(self) -> impl Iterator<Item = (Simplex, f64)> + 'a {
        // Both may be beyond the range of a float, and their ratio is not.
        let (above, below) = self.divisor().to_big().into_raw();
        let shift = above.bits().saturating_sub(500);
        let float = move |whole: &BigInt| if shift > 0 { (whole >> shift).to_f64() } else { whole.to_f64() };
        let divisor = float(&above).zip(below.to_f64()).map_or(f64::NAN, |(above, below)| above / below);
        self.dual.direction.terms().iter().flat_map(move |(l, share)| {
            let share = float(share).unwrap_or(f64::NAN) / divisor;
            self.basis.cocycles[*l].iter().map(move |(simplex, value)| (*simplex, share * value.to_f64()))
        })
    }

    /// Their sum.
    #[inline]
    pub(super) fn cochain(self) -> &'a Chain {
        let terms = |(l, share): (usize, Rational)| {
            self.basis.cocycles[l].iter().map(move |(simplex, value)| (*simplex, value * &share))
        };
        self.dual.expanded.get().unwrap_or_else(|| match self.dual.direction.terms() {
            [(l, share)] if Rational::from(share) == *self.divisor() => &self.basis.cocycles[*l],
            _ => self.dual.expanded.get_or_init(|| self.shares().flat_map(terms).collect()),
        })
    }

    /// That, unless it would take a sum of several cocycles.
    #[inline]
    fn at_hand(self) -> Option<&'a Chain> {
        (self.dual.direction.terms().len() == 1 || self.dual.expanded.get().is_some()).then(|| self.cochain())
    }
}
