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
use crate::complex::{Chain, Complex, Filtration, Rank, Simplex};
use crate::error::Result;
use crate::observer::{Observer, leave_if_stopped};
use crate::persistence::{Bar, Barcode, Class, Moments, bars_with_cocycles, classes};

/// For each bar of X that has an image bar, by its number, the cell of Z with which that dies, if it ever does.
pub(super) type ImageBars = FxHashMap<usize, Option<Simplex>>;

/// The image bars of some bars of each of two runs, which have their cycles. Those bars must include the older ones that
/// are alive at the birth of any whose image bar is wanted.
pub(super) fn image_bars_of_cycles(
    runs: [(&Barcode, &[usize], &Inclusion); 2],
    joint: &Filtration,
    observer: &dyn Observer,
) -> Result<[ImageBars; 2]> {
    if runs[0].1.is_empty() {
        return Ok(Default::default());
    }
    let complex = Complex::whole(joint)?;
    let [first, second] =
        runs.map(|(barcode, bars, inclusion)| IncludedCycles::new(barcode, bars, inclusion, &complex));
    let mut joint_bars =
        bars_with_cocycles(&complex, &Moments::of_cycles(first.with_ranks().chain(second.with_ranks())), observer);
    joint_bars.sort_by_key(Bar::death_order);
    Ok(rayon::join(|| first.image_bars(&joint_bars), || second.image_bars(&joint_bars)).into())
}

/// Cycles of X as they lie in Z, from the oldest birth cell on.
struct IncludedCycles {
    /// The number of the bar, its cycle, and the rank in Z of its birth in X. The ranks ascend.
    cycles: Vec<(usize, Chain, Rank)>,
}

impl IncludedCycles {
    /// The cycles of the bars with these numbers. Those that are born after Z has ended are left out.
    fn new(barcode: &Barcode, bars: &[usize], inclusion: &Inclusion, joint: &Complex) -> Self {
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

    fn with_ranks(&self) -> impl Iterator<Item = (&Chain, Rank)> {
        self.cycles.iter().map(|(_, cycle, rank)| (cycle, *rank))
    }

    /// `joint_bars` are in the order of their deaths.
    fn image_bars(&self, joint_bars: &[Bar]) -> ImageBars {
        let cycles = Vec::from_iter(self.with_ranks());
        let (mut reduced, mut image_bars) = (FxHashMap::<usize, Class>::default(), ImageBars::default());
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
                    image_bars.insert(id, joint_bars[pivot].death);
                    break;
                }
            }
        }
        image_bars
    }
}
