//! A shortest basis in codimension 1, which is a minimum cut basis.
//!
//! Source: Gomory and Hu, *Multi-terminal network flows* (1961).
//!
//! Take two holes that no chosen cut separates. The difference of u between them is a witness, and the cheapest candidate
//! on which it is not zero is a minimum cut between them. The cuts of a batch of such pairs are found on all threads. Each
//! is then chosen, from the lightest, unless one chosen before it has separated its pair.
//!
//! In a crystal, thousands of holes are alike, and a flow to the root would cross much of it. Twins that are next in order
//! are mostly near in space, so there each is paired with the next.
//!
//! Cuts nearest to their sources seldom cross. Where they do, some witness is no difference of two holes, and its twin is
//! left for a turn.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::exact::{Chain, Rational};
use crate::persistence::OUTSIDE;
use crate::solve::basis::{BasisState, Choice, Tested};
use crate::solve::cuts::Cut;
use crate::solve::method::{Progress, TwinMethod};
use crate::solve::proof::prove_cut;
use crate::solve::traits::ProgramTraits;

/// The first batch has this many pairs, and each later one twice as many as the last gave cycles. So little work is spent
/// on finding one cut many times.
const MIN_BATCH: usize = 4;

pub(crate) struct GomoryHu;

impl TwinMethod for GomoryHu {
    fn name(&self) -> &'static str {
        "gomory-hu"
    }

    /// Without a grid's rays, the flow between a loop's distant terminals costs more than a search for cycles.
    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_cut_in_grid() || traits.is_cut_in_network() && traits.bar_dim > 1
    }

    fn run(&self, basis: &mut BasisState) -> Result<Progress> {
        let Some((_, holes)) = &basis.classes.holes else {
            return Ok(Progress::Declined("a twin's cocycle is not the difference between two regions"));
        };
        // Small holes come first, since a cut round one seldom encloses another.

        let mut twins: Vec<u32> = (0..basis.twins.len() as u32).collect();
        twins.sort_by_key(|&twin| size(basis, twin));
        // A root that is not the outside may be a small region, from which every cut is the same. So the largest hole of
        // its tree is taken first, and the others are then cut from that one.
        let mut roots = FxHashSet::from_iter([OUTSIDE]);
        let largest: Vec<u32> = twins.iter().rev().copied().filter(|&twin| roots.insert(holes.root(twin))).collect();
        take_batch(basis, &largest)?;
        let (mut open, mut batch_size) = (VecDeque::from(twins), MIN_BATCH);
        while !open.is_empty() && !basis.deadline.has_passed() {
            let (batch, before): (Vec<u32>, _) =
                (open.drain(..batch_size.min(open.len())).collect(), basis.chosen.len());
            take_batch(basis, &batch)?.into_iter().rev().for_each(|twin| open.push_front(twin));
            batch_size = MIN_BATCH.max(2 * (basis.chosen.len() - before));
        }
        Ok(Progress::Finished)
    }
}

fn size(basis: &BasisState, twin: u32) -> usize {
    basis.program.context.bar(basis.twins.start + twin as usize).cycle.len()
}

/// A witness, which is the difference between a twin's hole and another region.
#[derive(PartialEq)]
struct Pair {
    twin: u32,
    witness: Chain<u32>,
    /// The twin of the other region, if that has no cycle yet either.
    partner: Option<u32>,
}

impl Pair {
    /// `None` if the twin has its cycle. In a grid, rays make the outside as near as any partner.
    fn of(basis: &BasisState, twin: u32, next: Option<u32>) -> Option<Self> {
        let (_, holes) = basis.classes.holes.as_ref().filter(|_| basis.echelon.is_free(twin))?;
        let witness = basis.echelon.annihilator(twin);
        let is_alike = |next: &u32| size(basis, *next) == size(basis, twin) && basis.echelon.is_free(*next);
        if let Some(partner) = next.filter(|next| !basis.traits.is_cut_in_grid() && is_alike(next)) {
            let difference = witness.plus(&-&Rational::ONE, &basis.echelon.annihilator(partner));
            if holes.terminals(&difference, twin).is_some() {
                return Some(Self { twin, witness: difference, partner: Some(partner) });
            }
        }
        Some(Self { twin, witness, partner: None })
    }
}

/// Returns the twins that still need a cut, since another cut of the batch separated their pairs.
fn take_batch(basis: &mut BasisState, twins: &[u32]) -> Result<Vec<u32>> {
    let cuts = twins.par_iter().enumerate().with_max_len(1).filter_map(|(at, &twin)| {
        let pair = Pair::of(basis, twin, twins.get(at + 1).copied())?;
        Some(cut_for(basis, &pair)?.map(|tested| (pair, tested)))
    });
    let mut cuts: Vec<_> = cuts.collect::<Vec<_>>().into_iter().collect::<Result<_>>()?;
    cuts.sort_by_key(|(_, tested)| (tested.cycle.cost.map(f64::to_bits), tested.class.len()));
    let mut open = Vec::new();
    for (pair, tested) in cuts {
        if Pair::of(basis, pair.twin, pair.partner).as_ref() == Some(&pair) {
            let misses_twin = |_: &u32| tested.class.pair(basis.echelon.annihilator(pair.twin).terms()).is_zero();
            basis.insert_for(pair.partner.filter(misses_twin).unwrap_or(pair.twin), tested)?;
        }
        if basis.echelon.is_free(pair.twin) {
            open.push(pair.twin);
        }
    }
    Ok(open)
}

/// `None` if the twin is to be left for a turn.
fn cut_for(basis: &BasisState, Pair { twin, witness, .. }: &Pair) -> Option<Result<Tested>> {
    let (network, holes) = basis.classes.holes.as_ref()?;
    let terminals = holes.terminals(witness, *twin)?;
    let Cut { chain, weight, certificate } =
        network.minimum_cut(terminals, basis.environment.needs_certificate, basis.deadline).ok()?;
    let mut choice = Choice { chain, lower_bound: Some(weight), proof: None };
    if let Some((mut proof, bound)) = prove_cut(basis.program, &choice.chain, certificate) {
        proof.witness = Some(basis.classes.witness(witness, terminals));
        (choice.proof, choice.lower_bound) = (Some(proof), Some(bound));
    }
    Some(basis.test(choice))
}
