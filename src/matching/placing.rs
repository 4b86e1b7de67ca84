//! Places cycles of one's own in a barcode: when each dies, and which bars' cycles add up to it at its birth.
//!
//! The cocycles of the bars that are alive give every cycle its [class](crate::persistence::classes). The coefficients
//! then solve a linear system, in which each bar has the class of its own cycle for a column. Only the bars that can be
//! reached from the given class take part, and cycles that are born together share one elimination.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::complex::{Chain, Rank};
use crate::error::Result;
use crate::exact::{self, Echelon, Rational};
use crate::observer::leave_if_stopped;
use crate::persistence::{Bar, Barcode, Class, Moments, Needs, classes, last_to_die};
use crate::solve::Cycle;
use crate::words::choices;

/// A cycle from a user's table.
pub(crate) struct GivenCycle {
    pub name: String,
    pub dim: usize,
    pub lifetime: Lifetime,
}

pub(crate) enum Lifetime {
    /// It is this cycle of the filtration, which is not zero.
    Within(Chain),
    /// It is born after a Rips filtration has become a cone, and so is a boundary at once. The value may be unknown.
    AfterCone(Option<f64>),
}

choices! {
    /// Which cycles of its bars make up a placed cycle.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum CyclesUsed {
        /// Those that lp-solve gave
        Solved = "solved",
        /// The initial cycles
        Initial = "initial",
        /// Those of lp-solve for the bars that have one by then, and the initial cycles of the rest
        Both = "both",
    }
}

/// Where a given cycle stands in a barcode.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedCycle {
    /// Its name in the table.
    pub name: String,
    /// Its dimension.
    pub dim: usize,
    /// Where its last cell enters, and where it becomes a boundary. Both are unknown for a cycle of a distance matrix that
    /// has an edge beyond the enclosing radius, and so is a boundary at once.
    pub lifespan: Option<(f64, f64)>,
    /// The bar that it dies with, unless it is a boundary at its birth.
    pub bar: Option<usize>,
    /// The numbers of the bars whose cycles add up to its class at its birth, ascending.
    pub bars: Vec<usize>,
    /// The multiple of each.
    pub(crate) multiples: Vec<Rational>,
    /// Which cycles of those bars are meant.
    pub cycles_used: Option<CyclesUsed>,
}

/// `solved` has the results that the stream holds, if any.
pub(crate) fn place(barcode: &mut Barcode, solved: &[Cycle], given: &[GivenCycle]) -> Result<Vec<PlacedCycle>> {
    let within =
        given.iter().filter_map(|cycle| if let Lifetime::Within(it) = &cycle.lifetime { Some(it) } else { None });
    let within: Vec<(&Chain, Rank)> = within.map(|chain| (chain, birth_of(chain))).collect();
    let births = Moments::of_cycles(within.iter().copied());
    let is_alive: Vec<bool> = barcode.bars.iter().map(|bar| births.meet(bar)).collect();
    barcode.complete(|id| if is_alive[id] { Needs::ALL } else { Needs::default() })?;

    let (bars, filtration) = (&barcode.bars[..], &barcode.filtration);
    let basis = Basis::new(bars, solved, &is_alive, &births);
    let given_classes = classes(bars, &within);
    let mut by_birth: BTreeMap<Rank, Vec<usize>> = BTreeMap::new();
    within.iter().enumerate().for_each(|(at, &(_, rank))| by_birth.entry(rank).or_default().push(at));
    let express = |(rank, group): (Rank, Vec<usize>)| {
        let sums = basis.express(&Vec::from_iter(group.iter().map(|&at| &given_classes[at])), rank);
        group.into_iter().zip(sums)
    };
    let sums: BTreeMap<usize, Sum> = by_birth.into_par_iter().flat_map_iter(express).collect();

    let mut found = within.iter().zip(&given_classes).zip(sums.into_values());
    let place_one = |&GivenCycle { ref name, dim, ref lifetime }: &GivenCycle| {
        let mut placed = PlacedCycle {
            name: name.clone(),
            dim,
            lifespan: None,
            bar: None,
            bars: Vec::new(),
            multiples: Vec::new(),
            cycles_used: None,
        };
        if let Lifetime::AfterCone(birth) = lifetime {
            placed.lifespan = birth.map(|birth| (birth, birth));
        } else if let Some(((&(_, rank), class), Sum { terms, cycles_used })) = found.next() {
            let (birth, last) = (filtration.values[rank as usize], last_to_die(bars, class.keys()));
            placed.lifespan = Some((birth, last.map_or(birth, |id| barcode.lifespan(&bars[id]).1)));
            // Solved twins have shared out their holes anew, so of those that die then, one in the sum is named.
            let dies_then = |id: &usize| last.is_some_and(|last| bars[*id].death_rank() == bars[last].death_rank());
            placed.bar = last_to_die(bars, terms.keys().filter(dies_then)).or(last);
            (placed.bars, placed.multiples) = terms.iter().cloned().unzip();
            placed.cycles_used = cycles_used;
        }
        placed
    };
    Ok(given.iter().map(place_one).collect())
}

fn birth_of(cycle: &Chain) -> Rank {
    cycle.last().map_or(0, |(cell, _)| cell.rank())
}

/// A combination of the bars' cycles.
struct Sum {
    terms: exact::Chain<usize>,
    cycles_used: Option<CyclesUsed>,
}

/// The classes of the bars' own cycles, by the number of the bar.
struct Basis<'a> {
    bars: &'a [Bar],
    initial: FxHashMap<usize, Class>,
    /// Each with the rank of its birth, which under `--stable` is after its bar's.
    solved: FxHashMap<usize, (Rank, Class)>,
}

impl<'a> Basis<'a> {
    /// Only the bars that are alive at one of the `births` have their chains. Each class is taken at the first of those
    /// that has the cycle, since a bar that is born later is zero on it.
    fn new(bars: &'a [Bar], solved: &[Cycle], is_alive: &[bool], births: &Moments) -> Self {
        let classes_of = |cycles: Vec<(usize, &Chain)>| {
            let first_moment = |(id, cycle): (usize, _)| {
                let rank = births.first_from(bars[id].dim(), birth_of(cycle).max(bars[id].birth.rank()))?;
                Some((id, (cycle, rank)))
            };
            let (ids, cycles): (Vec<usize>, Vec<(&Chain, Rank)>) = cycles.into_iter().filter_map(first_moment).unzip();
            let ranks: Vec<Rank> = cycles.iter().map(|&(_, rank)| rank).collect();
            ids.into_iter().zip(ranks.into_iter().zip(classes(bars, &cycles)))
        };
        let initial = (0..bars.len()).filter(|&id| is_alive[id]).map(|id| (id, &bars[id].cycle));
        let solved = solved.iter().filter(|cycle| is_alive[cycle.bar]).map(|cycle| (cycle.bar, &cycle.chain));
        Self {
            bars,
            initial: classes_of(initial.collect()).map(|(id, (_, class))| (id, class)).collect(),
            solved: classes_of(solved.collect()).collect(),
        }
    }

    /// Each of these classes at `rank` as a sum of the solved cycles where there are some, and of initial ones otherwise.
    /// Where only some twins are solved, those may not span the class. The initial cycles alone always do.
    fn express(&self, wanted: &[&Class], rank: Rank) -> Vec<Sum> {
        let mixed = Elimination::new(self, wanted, rank, true);
        let initial = std::cell::LazyCell::new(|| Elimination::new(self, wanted, rank, false));
        let sum = |class: &&Class| mixed.solve(class).or_else(|| initial.solve(class));
        wanted.iter().map(|class| sum(class).expect("the initial cycles of the living bars are a basis")).collect()
    }
}

/// An echelon form of the classes of some bars' cycles. The coordinate 2i is the value of bar i's cocycle, and 2i + 1
/// counts how often its cycle has been added.
struct Elimination {
    /// The number of each bar i, and whether its solved cycle is used.
    bars: Vec<(usize, bool)>,
    places: FxHashMap<usize, u32>,
    echelon: Echelon,
}

impl Elimination {
    fn new(basis: &Basis, wanted: &[&Class], rank: Rank, uses_solved: bool) -> Self {
        let (mut columns, mut pending) = (BTreeMap::new(), Vec::from_iter(wanted.iter().flat_map(|it| it.keys())));
        while let Some(id) = pending.pop() {
            columns.entry(id).or_insert_with(|| {
                let solved = basis.solved.get(&id).filter(|(birth, _)| uses_solved && *birth <= rank);
                let class = solved.map_or(&basis.initial[&id], |(_, class)| class);
                let alive: Class =
                    class.iter().filter(|(bar, _)| basis.bars[*bar].is_alive_at(rank)).cloned().collect();
                pending.extend(alive.keys());
                (solved.is_some(), alive)
            });
        }
        let mut elimination = Self {
            bars: columns.iter().map(|(&id, &(is_solved, _))| (id, is_solved)).collect(),
            places: columns.keys().copied().zip(0..).collect(),
            echelon: Echelon::new(2 * columns.len()),
        };
        // Solved cycles go first, so that an initial one is left out where the two depend on each other.
        let (solved, initial): (Vec<_>, Vec<_>) = columns.iter().partition(|(_, (is_solved, _))| *is_solved);
        for (id, (_, class)) in solved.into_iter().chain(initial) {
            leave_if_stopped();
            let counter = exact::Chain::unit(2 * elimination.places[id] + 1);
            let reduced = elimination.echelon.reduce(&elimination.vector_of(class).plus(&Rational::ONE, &counter));
            if let Some(pivot) = reduced.keys().filter(|key| key % 2 == 0).last() {
                elimination.echelon.push(&reduced, pivot);
            }
        }
        elimination
    }

    fn vector_of(&self, class: &Class) -> exact::Chain<u32> {
        class.iter().map(|(bar, value)| (2 * self.places[bar], value.clone())).collect()
    }

    fn solve(&self, class: &Class) -> Option<Sum> {
        let rest = self.echelon.reduce(&self.vector_of(class));
        if rest.keys().any(|key| key % 2 == 0) {
            return None;
        }
        let bar_of = |key: u32| self.bars[key as usize / 2];
        let cycles_used = match rest.keys().filter(|&key| bar_of(key).1).count() {
            _ if rest.is_empty() => None,
            0 => Some(CyclesUsed::Initial),
            solved if solved == rest.len() => Some(CyclesUsed::Solved),
            _ => Some(CyclesUsed::Both),
        };
        Some(Sum { terms: rest.iter().map(|(key, value)| (bar_of(*key).0, -value)).collect(), cycles_used })
    }
}
