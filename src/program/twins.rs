//! Bars with one interval, whose programs depend on each other's solutions.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Group, Loss, Ties};
use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::exact::{self, Rational};

/// A cochain ψ_k for each twin, kept dual to the twins' current cycles: ψ_k(z_l) = [k = l].
pub(super) struct DualBasis {
    pub cochains: Vec<Chain>,
    /// For each simplex, at least the cochains that are not zero on it, if there are several.
    holders: FxHashMap<Simplex, FxHashSet<u32>>,
}

impl DualBasis {
    fn new(cochains: Vec<Chain>) -> Self {
        let mut holders: FxHashMap<Simplex, FxHashSet<u32>> = FxHashMap::default();
        for (k, cochain) in (0..).zip(&cochains).filter(|_| cochains.len() > 1) {
            cochain.keys().for_each(|simplex| _ = holders.entry(simplex).or_default().insert(k));
        }
        Self { cochains, holders }
    }

    /// `(k, ψ_k(simplex))` wherever that is not zero.
    pub(super) fn on(&self, simplex: Simplex) -> impl Iterator<Item = (usize, &Rational)> {
        let holders = self.holders.get(&simplex).into_iter().flatten().map(|&k| k as usize);
        let holders = holders.chain((self.cochains.len() == 1).then_some(0));
        holders.filter_map(move |k| Some((k, self.cochains[k].get(simplex)?)))
    }

    fn evaluate(&self, cycle: &Chain) -> exact::Chain<usize> {
        cycle.iter().flat_map(|(simplex, c)| self.on(*simplex).map(move |(k, value)| (k, c * value))).collect()
    }

    fn add(&mut self, k: usize, factor: &Rational, source: usize) {
        self.cochains[source].keys().for_each(|simplex| _ = self.holders.entry(simplex).or_default().insert(k as u32));
        self.cochains[k] = self.cochains[k].plus(factor, &self.cochains[source]);
    }

    /// Forgets a cochain that no program will need again.
    fn retire(&mut self, k: usize) {
        for simplex in std::mem::take(&mut self.cochains[k]).keys() {
            self.holders.get_mut(&simplex).into_iter().for_each(|holders| _ = holders.remove(&(k as u32)));
        }
    }

    /// Makes `cycle` the one that ψ_j is dual to, by a step of Gauss–Jordan elimination. `None`
    /// if it is a combination of the cycles after `j`.
    fn exchange(&mut self, j: usize, cycle: &Chain) -> Option<()> {
        let mut values = self.evaluate(cycle);
        if values.get(j).is_none() {
            self.add(j, &Rational::ONE, values.keys().find(|&k| k < j)?);
            values = self.evaluate(cycle);
        }
        self.cochains[j] = self.cochains[j].scaled(&values.get(j)?.recip());
        for (k, value) in values.iter().filter(|(k, _)| *k != j) {
            self.add(*k, &-value, j);
        }
        Some(())
    }
}

/// The programs of one group.
///
/// Normally each solution replaces its bar's cycle before the next program is stated. If the
/// twins are *anchored*, solutions x_k found in that way are known already, and bar j may add only
/// the x_k with k < j. That has the same optimum, and any answers at all then form a basis, since
/// they are unitriangular in the x_k. So other solvers can take the programs in any order.
pub(crate) struct Turns<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) twins: Range<usize>,
    /// A feasible point of each twin's program.
    pub(super) starts: Vec<Chain>,
    pub(super) duals: DualBasis,
    pub(super) anchored: bool,
}

impl<'a> Turns<'a> {
    pub(crate) fn new(context: &'a Context<'a>, group: &Group) -> Result<Self> {
        Self::anchored_before(context, group, group.twins.end)
    }

    /// The turns in which only the twins before `end` start from their anchors.
    pub(super) fn anchored_before(context: &'a Context<'a>, group: &Group, end: usize) -> Result<Self> {
        let (programs, twins) = (context.programs, group.twins.clone());
        let recipe = programs.recipe_of(twins.start);
        let start = |id: usize| {
            let (bar, horizon) = (context.bar(id), programs.horizon(id));
            // What lies within the horizon only adds a boundary there, and is no column.
            let beyond = |volume: &Chain| -> Chain {
                volume.iter().filter(|(simplex, _)| simplex.rank() > horizon).cloned().collect()
            };
            let per_death = || bar.volume.last().map_or(Rational::ONE, |(_, on_death)| on_death.recip());
            match (programs.anchors.get(&id).filter(|_| id < end), recipe.loss, recipe.ties, recipe.stable) {
                (Some(anchor), ..) => anchor.clone(),
                (_, Loss::Edge, _, None) => bar.cycle.clone(),
                (_, Loss::Edge, ..) => bar.cycle.scaled(&per_death()),
                (_, _, Ties::Any, _) => beyond(&bar.volume),
                (.., None) => bar.volume.scaled(&per_death()),
                _ => beyond(&bar.volume).scaled(&per_death()),
            }
        };
        let cochain = |id: usize| {
            let bar = context.bar(id);
            match (recipe.loss, recipe.ties, bar.death) {
                (Loss::Triangle, Ties::Ordered, Some(death)) => Chain::unit(death),
                _ => bar.cocycle.up_to(Simplex::last_of(programs.horizon(id))).iter().cloned().collect(),
            }
        };
        let duals = DualBasis::new(twins.clone().map(cochain).collect());
        let anchored = end == twins.end && programs.anchors.contains_key(&twins.start);
        let mut turns = Self { context, starts: twins.clone().map(start).collect(), twins, duals, anchored };
        // A twin's cocycle sees only the cycles of later ones, so from the last, each is final when it is used.
        for id in turns.twins.clone().rev() {
            turns.make_dual(id)?;
        }
        Ok(turns)
    }

    fn make_dual(&mut self, id: usize) -> Result<()> {
        let (recipe, j) = (self.context.programs.recipe_of(id), id - self.twins.start);
        let start = &self.starts[j];
        let independent = match recipe.loss {
            _ if !start.keys().all(|simplex| self.context.complex.contains(simplex)) => None,
            _ if !recipe.couples_twins() => Some(()),
            Loss::Edge => self.duals.exchange(j, start),
            Loss::Triangle => self.duals.exchange(j, &self.context.complex.boundary(start)),
        };
        independent.ok_or_else(|| {
            Error::data(format!(
                "bar {id}: its cycle does not represent it, or depends on those of other bars with the same interval"
            ))
        })
    }

    /// Takes a checked solution of bar `id`'s program into account for the later ones.
    pub(crate) fn accept(&mut self, id: usize, solution: &Chain) -> Result<()> {
        if self.anchored || id + 1 == self.twins.end {
            return Ok(());
        }
        self.starts[id - self.twins.start] = solution.clone();
        self.make_dual(id)?;
        self.duals.retire(id - self.twins.start);
        Ok(())
    }
}
