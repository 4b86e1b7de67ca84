//! Image persistence (Cohen-Steiner, Edelsbrunner, Harer and Morozov, 2009): the barcode of the map H(X) → H(Z), for a
//! filtration X that at every value lies within Z.
//!
//! The *image bar* of a bar of X has the same birth cell. It ends with the first cell of Z after which the bar's cycle is,
//! in Z, a combination of older cycles of X. That is usually found by one more reduction of Z's boundary matrix. Here the
//! cycles of X are written in the cocycles of Z instead, which leaves a small matrix with a row for each bar of Z.
//!
//! That matrix is reduced from the oldest bar of X on, and a column's pivot is its bar of Z that dies last. The invariant
//! is that no two reduced columns share a pivot, so no older cycles can make a column die sooner than its pivot does.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::inclusion::Inclusion;
use crate::complex::{Chain, Complex, Rank};
use crate::observer::leave_if_stopped;
use crate::persistence::{Bar, Barcode, Class, classes};

/// Cycles of X as they lie in Z, from the oldest birth cell on.
pub(super) struct IncludedCycles {
    /// The number of the bar, its cycle, and the rank in Z of its birth in X. The ranks ascend.
    cycles: Vec<(usize, Chain, Rank)>,
}

impl IncludedCycles {
    /// The cycles of the bars with these numbers. Those that are born after Z has ended are left out.
    pub(super) fn new(barcode: &Barcode, bars: &[usize], inclusion: &Inclusion, joint: &Complex) -> Self {
        let include = |&id: &usize| {
            let bar = &barcode.bars[id];
            let cycle = inclusion.cycle(&bar.cycle, joint)?;
            let at_birth = joint.filtration.rank_at(barcode.filtration.value(bar.birth));
            // Rounding may give a cell of the cycle a slightly greater value in Z.
            let rank = at_birth.max(cycle.last().map(|(cell, _)| cell.rank()))?;
            Some((id, cycle, rank))
        };
        let mut cycles: Vec<(usize, Chain, Rank)> = bars.par_iter().filter_map(include).collect();
        cycles.sort_by_key(|&(id, ..)| barcode.bars[id].birth);
        let mut latest = 0;
        for (.., rank) in &mut cycles {
            latest = latest.max(*rank);
            *rank = latest;
        }
        Self { cycles }
    }

    /// The dimension and the rank of each.
    pub(super) fn moments(&self) -> impl Iterator<Item = (usize, Rank)> + '_ {
        self.cycles.iter().filter_map(|(_, cycle, rank)| Some((cycle.last()?.0.dim(), *rank)))
    }

    /// For each bar of X that has an image bar, the bar of Z that this dies with, as its place among `joint_bars`. Those
    /// are in the order of their deaths.
    pub(super) fn image_bars(&self, joint_bars: &[Bar]) -> FxHashMap<usize, usize> {
        let cycles: Vec<(&Chain, Rank)> = self.cycles.iter().map(|(_, cycle, rank)| (cycle, *rank)).collect();
        let (mut reduced, mut pivots) = (FxHashMap::<usize, Class>::default(), FxHashMap::default());
        for (mut class, &(id, _, rank)) in classes(joint_bars, &cycles).into_iter().zip(&self.cycles) {
            leave_if_stopped();
            // An older column may bring in bars of Z that have died since.
            let first_alive = joint_bars.partition_point(|bar| bar.death_rank() <= rank);
            while let Some((pivot, value)) = class.last().cloned()
                && pivot >= first_alive
            {
                if let Some(older) = reduced.get(&pivot) {
                    class = class.plus(&-&value, older);
                } else {
                    let alive = class.iter().filter(|(bar, _)| *bar >= first_alive);
                    reduced.insert(pivot, alive.map(|(bar, own)| (*bar, own / &value)).collect());
                    pivots.insert(id, pivot);
                    break;
                }
            }
        }
        pivots
    }
}
