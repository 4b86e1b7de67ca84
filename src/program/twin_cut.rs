//! Where `--top` cuts through the twins of a shortest basis.
//!
//! Twins are equally long bars, so the costliest cycles are kept, and those are known only once all are solved. Until then
//! every twin that the other conditions select stays among the programs.

use super::options::Basis;
use super::programs::{Programs, TwinCut};

impl Programs {
    /// Whether a bar's cycle is chosen together with those of all bars that have its interval.
    pub(crate) fn is_solved_with_twins(&self, id: usize) -> bool {
        let formulation = self.formulation_of(id);
        formulation.basis == Basis::Shortest && formulation.couples_twins()
    }

    /// Those of some ascending bars that have the interval of bar `id`.
    fn twins_among<'a>(&self, bars: &'a [usize], id: usize) -> &'a [usize] {
        let twins = self.barcode.twins(id);
        &bars[bars.partition_point(|&bar| bar < twins.start)..bars.partition_point(|&bar| bar < twins.end)]
    }

    /// If the selection has only some of the twins that are `eligible` before `--top`, it takes in the others and leaves
    /// the choice to the solver.
    pub(super) fn defer_twin_cut(&mut self, eligible: &[usize]) {
        let interval = |id: usize| self.barcode.bars[id].interval();
        let is_cut = |kept: &&[usize]| {
            self.is_solved_with_twins(kept[0]) && kept.len() < self.twins_among(eligible, kept[0]).len()
        };
        let Some(kept) = self.selected.chunk_by(|&a, &b| interval(a) == interval(b)).find(is_cut) else { return };
        let twins = self.twins_among(eligible, kept[0]);
        self.twin_cut = Some(TwinCut { first: twins[0], keep: kept.len() });
        self.selected = union(&self.selected, twins);
        self.bars = self.selected.clone();
    }

    /// The bars among which the cut chooses, in whichever shard they are.
    pub(crate) fn contending_twins(&self) -> &[usize] {
        self.twin_cut.map_or(&[], |cut| self.twins_among(&self.selected, cut.first))
    }

    /// Wants all the contending twins again, if they belong to this shard, since solving them again may renumber them.
    pub(crate) fn reopen_twin_cut(&mut self) {
        if self.twin_cut.is_some_and(|cut| !self.twins_among(&self.bars, cut.first).is_empty()) {
            self.bars = union(&self.bars, self.contending_twins());
        }
    }

    /// The contending twins that `--top` leaves out under a persistent basis, where the first by number are kept.
    pub(crate) fn twins_cut_by_number(&self) -> &[usize] {
        self.twin_cut.map_or(&[], |cut| &self.contending_twins()[cut.keep..])
    }

    /// Whether the cut is one that `lp-emit` could have left. The selected bars must be bars of the barcode.
    pub(crate) fn has_sound_twin_cut(&self) -> bool {
        self.twin_cut.is_none_or(|TwinCut { first, keep }| {
            self.selected.binary_search(&first).is_ok()
                && self.is_solved_with_twins(first)
                && self.contending_twins()[0] == first
                && (1..self.contending_twins().len()).contains(&keep)
        })
    }

    /// Whether the wanted bars, which must be selected ones, are as many as they should be. A whole run has every selected
    /// bar, but for the twins that the cut drops once they are solved. A shard may also lack whole groups.
    pub(crate) fn has_its_bars(&self, is_solved: bool) -> bool {
        let contending = self.contending_twins().len();
        let (found, expected) = match self.twin_cut {
            Some(cut) => (self.twins_among(&self.bars, cut.first).len(), if is_solved { cut.keep } else { contending }),
            None => (0, 0),
        };
        if self.shard.is_some() {
            found == 0 || found == expected
        } else {
            found == expected && self.bars.len() - found == self.selected.len() - contending
        }
    }
}

/// The bars of either list, ascending.
fn union(some: &[usize], others: &[usize]) -> Vec<usize> {
    let mut all = [some, others].concat();
    all.sort();
    all.dedup();
    all
}
