//! The cheapest filling of τ's facets, by dynamic programming.
//!
//! A free facet costs 0. Any other costs the least `w + Σ c` over the cells on it before τ, summed
//! over the cell's other facets. For a loop that gives the best disc with no vertex inside. To have
//! a vertex u inside, the disc is cut open along a *slit*: one edge at u is declared free, and its
//! other free edges are barred. The boundary must then go there and back, and the two sides cancel.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::complex::{Chain, Simplex, Weight, Weights};
use crate::effort::Deadline;
use crate::exact::Rational;
use crate::solve::volume::VolumeDomain;

/// The first pass fills each facet from earlier ones, and later passes gain less and less.
const MAX_PASSES: usize = 4;

/// Triangles are counted in a matrix, whatever their weights, if weighing them would mean looking
/// at more than about this many.
const MAX_WEIGHED: usize = 2_000_000;

/// What is added to each weight, as a share of τ's longest edge or area, so that a cell always costs
/// more than its parts.
const MIN_SHARE: f64 = 1e-6;

/// A filling stops improving after looking at this many cells one by one, which takes a fifth of a second.
const MAX_LOOKS: usize = 2_000_000;

/// Facets between looks at the clock.
const BATCH: usize = 1024;

/// The cost of each facet so far.
enum Costs {
    /// Numbers of triangles, by the two ends of an edge. `i16::MAX` stands for infinity.
    Matrix { count: usize, entries: Vec<i16> },
    /// The facets that are not here are free or have no filling.
    Map(FxHashMap<Simplex, f64>),
}

struct FillingTable<'a> {
    domain: &'a VolumeDomain<'a>,
    weights: Weights<'a>,
    least_weight: f64,
    costs: Costs,
    /// Cells looked at one by one.
    looks: Cell<usize>,
}

/// A volume with 1 on τ, unless none is found in time.
pub(super) fn cheapest(
    domain: &VolumeDomain,
    weights: Weights,
    slits: &[(u32, u32)],
    deadline: Deadline,
) -> Option<Chain> {
    let mut table = FillingTable::new(domain, weights);
    for &(inside, on_boundary) in slits {
        domain.complex.apexes(domain.complex.find(&[inside])?, 0, 0..=domain.birth.rank(), |other, rank| {
            table.set(Simplex::new(rank, &[inside.min(other), inside.max(other)]), f64::INFINITY);
            ControlFlow::<()>::Continue(())
        });
        table.set(domain.complex.find(&[inside.min(on_boundary), inside.max(on_boundary)])?, 0.0);
    }
    // A cell on facets before the death's value is itself before τ, and needs no look at the order.
    let (early, tied) = domain.facets.split_at(domain.facets.partition_point(|f| f.rank() < domain.death.rank()));
    for (facets, are_early) in [(early, true), (tied, false)] {
        for pass in 0..MAX_PASSES {
            let mut improved = false;
            for batch in facets.chunks(BATCH) {
                if deadline.has_passed() || table.looks.get() > MAX_LOOKS {
                    break;
                }
                batch.iter().for_each(|&facet| improved |= table.improve(facet, are_early, pass == 0));
            }
            if !improved {
                break;
            }
        }
    }
    table.unroll()
}

impl<'a> FillingTable<'a> {
    fn new(domain: &'a VolumeDomain<'a>, weights: Weights<'a>) -> Self {
        let (filtration, facets) = (domain.complex.filtration, domain.facets.len());
        let count = filtration.vertex_count;
        let is_dense = filtration.is_clique_complex() && domain.dim == 1 && count * count <= 256 * facets;
        if !is_dense || (weights.kind != Weight::Uniform && facets * count <= MAX_WEIGHED) {
            let least_weight = MIN_SHARE * weights.cost(&Chain::unit(domain.death)).max(f64::MIN_POSITIVE);
            return Self {
                domain,
                weights,
                least_weight,
                costs: Costs::Map(FxHashMap::default()),
                looks: Cell::new(0),
            };
        }
        let costs = Costs::Matrix { count, entries: vec![i16::MAX; count * count] };
        let mut table = Self {
            domain,
            weights: Weights::new(domain.complex, Weight::Uniform),
            least_weight: 0.0,
            costs,
            looks: Cell::new(0),
        };
        let free = filtration.tables()[1].simplices().take_while(|&edge| edge <= domain.birth);
        free.for_each(|edge| table.set(edge, 0.0));
        table
    }

    fn get(&self, facet: Simplex) -> f64 {
        match &self.costs {
            Costs::Matrix { count, entries } => {
                match entries[facet.ends().0 as usize * count + facet.ends().1 as usize] {
                    i16::MAX => f64::INFINITY,
                    cost => cost.into(),
                }
            }
            Costs::Map(costs) => {
                costs.get(&facet).copied().unwrap_or(if facet <= self.domain.birth { 0.0 } else { f64::INFINITY })
            }
        }
    }

    fn set(&mut self, facet: Simplex, cost: f64) {
        match &mut self.costs {
            Costs::Matrix { count, entries } => {
                let (a, b) = (facet.ends().0 as usize, facet.ends().1 as usize);
                (entries[a * *count + b], entries[b * *count + a]) = (cost as i16, cost as i16);
            }
            Costs::Map(costs) => drop(costs.insert(facet, cost)),
        }
    }

    /// Lowers the cost of a facet to that of its best cell, and says whether it fell.
    fn improve(&mut self, facet: Simplex, is_early: bool, is_first_pass: bool) -> bool {
        let known = self.get(facet);
        let cost = match &self.costs {
            _ if known == 0.0 => return false,
            Costs::Matrix { count, entries } if is_early => {
                let row = |vertex: u32| &entries[vertex as usize * count..][..*count];
                let sums = row(facet.ends().0).iter().zip(row(facet.ends().1)).map(|(a, b)| a.saturating_add(*b));
                match sums.fold(i16::MAX, i16::min).saturating_add(1) {
                    i16::MAX => f64::INFINITY,
                    cost => cost.into(),
                }
            }
            _ => {
                let last = if is_first_pass { facet.rank() } else { self.domain.death.rank() };
                self.best_cell(facet, last).map_or(f64::INFINITY, |(cost, ..)| cost)
            }
        };
        if cost < known {
            self.set(facet, cost);
        }
        cost < known
    }

    /// The cheapest cell on a facet up to the rank `last`: its cost, the cell, and the facet's sign in it.
    fn best_cell(&self, facet: Simplex, last: u32) -> Option<(f64, Simplex, bool)> {
        let (complex, mut best) = (self.domain.complex, None::<(f64, Simplex, bool)>);
        complex.cofacets(facet, last, |cell, negative| {
            self.looks.set(self.looks.get() + 1);
            let to_beat = best.map_or(f64::INFINITY, |(cost, ..)| cost);
            let mut others = complex.facets(cell).filter(|&(other, _)| other != facet);
            let parts =
                others.try_fold(0.0, |sum, (other, _)| Some(sum + self.get(other)).filter(|&sum| sum < to_beat));
            if cell < self.domain.death
                && let Some(parts) = parts
            {
                let cost = parts + self.weights.of(cell) + self.least_weight;
                if cost < to_beat {
                    best = Some((cost, cell, negative));
                }
            }
        });
        best
    }

    /// Covers the costliest open facet with its best cell until none is left.
    fn unroll(&self) -> Option<Chain> {
        let (mut volume, mut open) = (Vec::new(), BTreeMap::<(u64, Simplex), Rational>::new());
        let mut next = Some((self.domain.death, Rational::ONE, None, f64::INFINITY));
        while let Some((cell, coefficient, entry, ceiling)) = next.take() {
            for (facet, negative) in self.domain.complex.facets(cell).filter(|&(facet, _)| Some(facet) != entry) {
                let cost = self.get(facet);
                if cost >= ceiling {
                    return None;
                }
                if cost > 0.0 {
                    *open.entry((cost.to_bits(), facet)).or_insert(Rational::ZERO) += &coefficient.negated_if(negative);
                }
            }
            volume.push((cell, coefficient));
            if let Some(((cost, facet), excess)) = std::iter::from_fn(|| open.pop_last()).find(|(_, c)| !c.is_zero()) {
                let (_, cell, negative) = self.best_cell(facet, self.domain.death.rank())?;
                next = Some((cell, excess.negated_if(!negative), Some(facet), f64::from_bits(cost)));
            }
        }
        Some(volume.into_iter().collect())
    }
}
