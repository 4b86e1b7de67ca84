//! The choice of bars, for programs, reports and pictures alike.

use std::cmp::Ordering;

use super::range::ValueRange;
use crate::complex::Stage;
use crate::error::{Error, Result};
use crate::options::{Heading, options};
use crate::persistence::Barcode;

options! {
    /// Which bars are wanted. A bar must meet every condition that is given, and `top` applies last.
    pub struct Selection {
        /// Only bars of this dimension (default: all from 1 up)
        #[option(flag: "--dim", value_name: "K", heading: Heading::Selection)]
        pub dim: Option<usize>,
        /// Only the bars with these numbers
        #[option(flag: "--bar", value_name: "ID", heading: Heading::Selection)]
        pub bars: Vec<usize>,
        /// Only the N longest bars; of those with one interval in a shortest basis, the costliest
        #[option(flag: "--top", value_name: "N", heading: Heading::Selection)]
        pub top: Option<usize>,
        /// Only bars whose death minus birth is at least X
        #[option(flag: "--min-persistence", value_name: "X", heading: Heading::Selection)]
        pub min_persistence: Option<f64>,
        /// Only bars that die
        #[option(flag: "--finite", heading: Heading::Selection)]
        pub finite: bool,
        /// Only bars that are born from A to B; either end may be left out
        #[option(flag: "--birth", value_name: "A:B", heading: Heading::Selection)]
        pub birth: Option<ValueRange>,
        /// Only bars that die from A to B; without B, also those that never die
        #[option(flag: "--death", value_name: "A:B", heading: Heading::Selection)]
        pub death: Option<ValueRange>,
    }
}

impl Selection {
    /// Fails if the selection makes no sense, whatever the barcode.
    pub(crate) fn check(&self) -> Result<()> {
        if self.dim == Some(0) {
            return Err(Error::usage("bars of dimension 0 have no cycle to optimise").remedy("use --dim 1 or more"));
        }
        if self.min_persistence.is_some_and(f64::is_nan) {
            return Err(Error::usage("--min-persistence is not a number"));
        }
        Ok(())
    }

    /// Those of the `offered` bars that are selected. Both lists ascend, and have no bar of dimension 0. Where `top` cuts
    /// through twins, those of the greatest `cost` are kept.
    pub(crate) fn choose(
        &self,
        barcode: &Barcode,
        offered: impl Iterator<Item = usize>,
        cost: impl Fn(usize) -> f64,
    ) -> Result<Vec<usize>> {
        let mut chosen = self.eligible(barcode, offered)?;
        if let Some(top) = self.top
            && top < chosen.len()
        {
            chosen.select_nth_unstable_by(top, |&a, &b| longest_first(barcode, a, b, &cost));
            chosen.truncate(top);
            chosen.sort_unstable();
        }
        Ok(chosen)
    }

    /// Those of the `offered` bars that meet every condition but `top`.
    pub(super) fn eligible(&self, barcode: &Barcode, offered: impl Iterator<Item = usize>) -> Result<Vec<usize>> {
        self.check_against(barcode)?;
        let mut named = self.bars.clone();
        named.sort_unstable();
        let eligible = offered
            .filter(|id| named.is_empty() || named.binary_search(id).is_ok())
            .filter(|&id| self.dim.is_none_or(|dim| barcode.bars[id].dim() == dim))
            .filter(|&id| self.admits_lifespan(barcode.lifespan(&barcode.bars[id])));
        Ok(eligible.collect())
    }

    /// Whether a bar with this birth and this death meets the conditions on those.
    pub(crate) fn admits_lifespan(&self, (birth, death): (f64, f64)) -> bool {
        self.min_persistence.is_none_or(|least| death - birth >= least)
            && (!self.finite || death.is_finite())
            && self.birth.is_none_or(|range| range.contains(birth))
            && self.death.is_none_or(|range| range.contains(death))
    }

    /// Fails if the selection names a dimension or a bar for which the barcode has no cycle.
    fn check_against(&self, barcode: &Barcode) -> Result<()> {
        if let Some(dim) = self.dim.filter(|&dim| dim > barcode.filtration.dim) {
            return Err(Error::data(format!("the barcode stops at dimension {}", barcode.filtration.dim))
                .remedy(format!("build its filtration with --dim {dim}")));
        }
        let known = bars_with_cycles(barcode);
        let Some(&id) = self.bars.iter().find(|id| !known.contains(id)) else { return Ok(()) };
        let cause = if id < known.start { "has dimension 0, and so no cycle to optimise" } else { "does not exist" };
        let remedy = if known.is_empty() {
            "this barcode has no bar above dimension 0".to_owned()
        } else {
            format!("choose from bars {} to {}", known.start, known.end - 1)
        };
        Err(Error::data(format!("bar {id} {cause}")).remedy(remedy))
    }

    /// Records the conditions that a history spells in its own way: each bar has a `--bar` of its own, and no number has
    /// an exponent. [`Stage::with_options`] then adds any others.
    pub(super) fn record(&self, mut stage: Stage) -> Stage {
        if let Some(dim) = self.dim {
            stage = stage.with("dim", dim);
        }
        for bar in &self.bars {
            stage = stage.with("bar", bar);
        }
        if let Some(top) = self.top {
            stage = stage.with("top", top);
        }
        if let Some(least) = self.min_persistence {
            stage = stage.with("min-persistence", least);
        }
        stage
    }
}

fn persistence(barcode: &Barcode, id: usize) -> f64 {
    let (birth, death) = barcode.lifespan(&barcode.bars[id]);
    death - birth
}

/// The order in which `top` takes bars: the longer first, of twins the costlier, and then by number. It is a total order
/// because twins have consecutive numbers.
pub(crate) fn longest_first(barcode: &Barcode, a: usize, b: usize, cost: impl Fn(usize) -> f64) -> Ordering {
    let by_length = if barcode.bars[a].interval() == barcode.bars[b].interval() {
        cost(b).total_cmp(&cost(a))
    } else {
        persistence(barcode, b).total_cmp(&persistence(barcode, a))
    };
    by_length.then(a.cmp(&b))
}

/// The numbers of the bars above dimension 0.
pub(crate) fn bars_with_cycles(barcode: &Barcode) -> std::ops::Range<usize> {
    barcode.bars.partition_point(|bar| bar.dim() == 0)..barcode.bars.len()
}
