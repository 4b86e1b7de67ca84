//! Which bars get which program, in which groups and shards.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::options::{Basis, Coefficients, Formulation, Loss, Ties};
use super::shard::Shard;
use crate::complex::{Chain, Rank, Simplex};
use crate::persistence::Barcode;

/// A barcode, and the program to solve for each of some of its bars.
#[derive(Clone)]
pub struct Programs {
    pub(crate) barcode: Barcode,
    pub(crate) formulation: Formulation,
    /// The bars selected, before any sharding and before the `twin_cut`, ascending.
    pub(crate) selected: Vec<usize>,
    /// The last cut of `--top`, if that is left to the solver.
    pub(crate) twin_cut: Option<TwinCut>,
    pub(crate) shard: Option<Shard>,
    /// The bars whose results are wanted here, ascending.
    pub(crate) bars: Vec<usize>,
    /// Solutions for twins, by bar. With them the twins' programs need no turns: see [`Turns`].
    pub(crate) anchors: BTreeMap<usize, Chain>,
}

/// Of the selected bars that share the interval of bar `first`, which is the first of them, only `keep` get a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TwinCut {
    pub first: usize,
    pub keep: usize,
}

/// Bars that are solved one after another, and independently of all others.
pub(crate) struct Group {
    /// The bars that share the interval, or just the one bar if its program ignores twins.
    pub twins: Range<usize>,
    /// Those to solve, ascending. Some may be solved only for the sake of later ones.
    pub turns: Vec<usize>,
}

impl Programs {
    /// The program of one bar. One that never dies has no stable program. A shortest basis is in whole numbers, and holds
    /// for loops and for voids of codimension 1. Other voids get the persistent program.
    pub(crate) fn formulation_of(&self, id: usize) -> Formulation {
        let bar = &self.barcode.bars[id];
        let mut formulation = Formulation { stable: bar.death.and(self.formulation.stable), ..self.formulation };
        if formulation.basis == Basis::Shortest {
            if self.has_shortest_basis(id) {
                formulation.coefficients = Coefficients::Integer;
            } else {
                formulation.basis = Basis::Persistent;
            }
        }
        formulation
    }

    /// Whether a bar is of a kind for which `--basis shortest` holds.
    pub(crate) fn has_shortest_basis(&self, id: usize) -> bool {
        let dim = self.barcode.bars[id].dim();
        dim == 1 || self.barcode.filtration.is_codimension_one(dim)
    }

    /// The greatest rank at which a cycle of bar `id` may be born: its birth, unless its program is stable.
    pub(crate) fn horizon(&self, id: usize) -> Rank {
        self.rank_within(id, self.formulation_of(id).stable)
    }

    /// The last rank whose value is within `slack` of a bar's birth.
    pub(super) fn rank_within(&self, id: usize, slack: Option<f64>) -> Rank {
        let (birth, values) = (self.barcode.bars[id].birth.rank(), &self.barcode.filtration.values);
        let last = |slack| values.partition_point(|&value| value <= values[birth as usize] + slack) as Rank - 1;
        slack.map_or(birth, last)
    }

    /// The dimension of a program's columns, and the stretch of the filtration that holds them.
    pub(super) fn column_range(&self, id: usize) -> (usize, RangeInclusive<Simplex>) {
        let (bar, horizon) = (&self.barcode.bars[id], self.horizon(id));
        let (Loss::Triangle, Some(death)) = (self.formulation.loss, bar.death) else {
            return (bar.dim(), Simplex::first_of(0)..=Simplex::last_of(horizon));
        };
        let range = match (self.formulation.ties, self.formulation.stable) {
            (Ties::Ordered, None) => Simplex::first_of(horizon)..=death,
            (Ties::Ordered, Some(_)) => Simplex::first_of(horizon + 1)..=death,
            (Ties::Any, _) => Simplex::first_of(horizon + 1)..=Simplex::last_of(death.rank()),
        };
        (bar.dim() + 1, range)
    }

    /// Whether bar `id` has a program. Under triangle loss, one that never dies has none.
    pub(crate) fn has_program(&self, id: usize) -> bool {
        self.formulation.loss == Loss::Edge || self.barcode.bars[id].death.is_some()
    }

    pub(crate) fn is_wanted(&self, id: usize) -> bool {
        self.bars.binary_search(&id).is_ok()
    }

    /// The wanted bars, in groups, ascending.
    pub(crate) fn groups(&self) -> Vec<Group> {
        let interval = |id: usize| self.barcode.bars[id].interval();
        let in_turn = |id| self.formulation_of(id).couples_twins() && self.has_program(id);
        let group = |wanted: &[usize]| {
            let (first, last) = (wanted[0], wanted[wanted.len() - 1]);
            let twins = if in_turn(first) { self.barcode.twins(first) } else { first..first + 1 };
            let turns = if self.anchors.contains_key(&first) {
                wanted.to_vec()
            } else if self.formulation_of(first).basis == Basis::Shortest {
                twins.clone().collect()
            } else {
                (twins.start..=last).collect()
            };
            Group { twins, turns }
        };
        self.bars.chunk_by(|&a, &b| in_turn(a) && interval(a) == interval(b)).map(group).collect()
    }

    /// A rough measure of the work of solving a group, for scheduling and sharding.
    pub(crate) fn expected_work(&self, group: &Group) -> u64 {
        let work = |&id: &usize| {
            let bar = &self.barcode.bars[id];
            match self.formulation.loss {
                Loss::Edge => 4 + bar.cycle.len() as u64,
                Loss::Triangle => 4 + (bar.volume.len() as u64).pow(2) + bar.cocycle.len() as u64,
            }
        };
        group.turns.iter().map(work).sum()
    }

    /// Keeps one shard of the selection. Groups go whole, the largest first, each to the shard
    /// that has the least work so far.
    pub(crate) fn keep_shard(&mut self, shard: Shard) {
        let mut groups = self.groups();
        groups.sort_by_cached_key(|group| std::cmp::Reverse(self.expected_work(group)));
        let mut loads: std::collections::BTreeSet<(u64, usize)> =
            (1..=groups.len().min(shard.count as usize)).map(|index| (0, index)).collect();
        let mut kept = Vec::new();
        for group in &groups {
            let (load, index) = loads.pop_first().expect("there is a shard for each group");
            loads.insert((load + self.expected_work(group), index));
            if index == shard.index as usize {
                kept.extend(group.turns.iter().filter(|&&id| self.is_wanted(id)));
            }
        }
        kept.sort_unstable();
        (self.bars, self.shard) = (kept, Some(shard));
    }
}
