//! Which of a barcode's deferred chains its programs need.

use super::options::{Basis, Form, Loss, Ties};
use super::programs::Programs;
use crate::complex::Rank;
use crate::error::Result;
use crate::persistence::{Barcode, Needs};

/// The surfaces that span a box in space are three. Many voids that never die are a threshold's, and are small.
const MAX_PEERS: usize = 3;

impl Programs {
    /// For the edge loss of a void of the top dimension that never dies: those that never die and are born no
    /// later, itself included, if they are few. The solver takes their cycles in hand.
    pub(crate) fn essential_peers(&self, id: usize) -> Option<Vec<usize>> {
        let (bars, bar) = (&self.barcode.bars, &self.barcode.bars[id]);
        let is_void = bar.dim() + 1 == self.barcode.filtration.top().max(3);
        let may_add_cycles = self.formulation.loss == Loss::Edge && self.formulation.basis != Basis::Homologous;
        if !is_void || bar.death.is_some() || !may_add_cycles {
            return None;
        }
        let born = bars.partition_point(|other| other.dim() < bar.dim())..self.barcode.twins(id).end;
        let peers: Vec<usize> = born.filter(|&other| bars[other].death.is_none()).take(MAX_PEERS + 1).collect();
        if peers.len() > MAX_PEERS { None } else { Some(peers) }
    }

    /// Makes the chains that the wanted bars' programs need, and those that a verifier of their proofs will.
    pub(crate) fn complete(&mut self, for_proofs: bool) -> Result<()> {
        if !self.barcode.filtration.defers_chains() {
            return Ok(());
        }
        let needs = self.needs(for_proofs);
        self.barcode.complete(|id| needs[id])
    }

    /// A copy of the barcode with the initial cycles that a verifier of the proofs needs, if it lacks some of those.
    pub(crate) fn barcode_for_verifier(&self) -> Result<Option<Barcode>> {
        if !self.barcode.filtration.defers_chains() {
            return Ok(None);
        }
        let needs = self.needs(true);
        if self.barcode.bars.iter().zip(&needs).all(|(bar, needs)| !needs.cycle || !bar.cycle.is_empty()) {
            return Ok(None);
        }
        let mut barcode = self.barcode.clone();
        barcode.complete(|id| Needs { cycle: needs[id].cycle, cocycle: false })?;
        Ok(Some(barcode))
    }

    /// A program has a row for the cocycle of each bar that it may not add. Those are few: unless the basis is
    /// another, they outlast its own bar. The cycles that it may add are spelt out only in proofs and the paper's form.
    fn needs(&self, for_proofs: bool) -> Vec<Needs> {
        let (bars, formulation) = (&self.barcode.bars, &self.formulation);
        let adds_cycles = formulation.loss == Loss::Edge || formulation.ties == Ties::Any;
        let spells_out = adds_cycles && (for_proofs || formulation.form == Form::Paper);
        let mut needs = vec![Needs::default(); bars.len()];
        for wanted in self.bars.chunk_by(|&a, &b| bars[a].dim() == bars[b].dim()) {
            let horizons: Vec<Rank> = wanted.iter().map(|&id| self.rank_within(id, formulation.stable)).collect();
            let mut first_deaths: Vec<Rank> = wanted.iter().map(|&id| bars[id].death_rank()).collect();
            (1..wanted.len()).rev().for_each(|at| first_deaths[at - 1] = first_deaths[at - 1].min(first_deaths[at]));
            let mut later = 0;
            for (bar, needs) in bars.iter().zip(&mut needs).filter(|(bar, _)| bar.dim() == bars[wanted[0]].dim()) {
                later += horizons[later..].iter().take_while(|&&horizon| horizon < bar.birth.rank()).count();
                let Some(&next) = wanted.get(later) else { break };
                let is_met = bars[next].birth.rank() < bar.death_rank();
                let has_row = if matches!(formulation.basis, Basis::Shortest | Basis::Persistent) {
                    first_deaths[later] <= bar.death_rank()
                } else {
                    is_met
                };
                *needs = Needs { cycle: spells_out && is_met, cocycle: has_row };
            }
        }
        self.bars.iter().filter_map(|&id| self.essential_peers(id)).flatten().for_each(|id| needs[id].cycle = true);
        self.groups().into_iter().for_each(|group| needs[group.twins].fill(Needs::ALL));
        needs
    }
}
