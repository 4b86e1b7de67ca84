//! What reports and pictures are made from: a barcode, perhaps with the results of a program.

use crate::complex::Chain;
use crate::persistence::{Bar, Barcode};
use crate::program::Recipe;
use crate::solve::{Cycle, Cycles};

#[derive(Clone, Copy)]
pub(crate) enum Run<'a> {
    Initial(&'a Barcode),
    Solved(&'a Cycles),
}

/// A bar that has a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub id: usize,
    pub bar: &'a Bar,
    pub result: Option<&'a Cycle>,
}

impl<'a> Run<'a> {
    pub(crate) fn barcode(self) -> &'a Barcode {
        match self {
            Self::Initial(barcode) => barcode,
            Self::Solved(cycles) => &cycles.programs.barcode,
        }
    }

    pub(crate) fn recipe(self) -> Option<Recipe> {
        match self {
            Self::Initial(_) => None,
            Self::Solved(cycles) => Some(cycles.programs.recipe),
        }
    }

    /// The bars with results, or of a plain barcode all above dimension 0; by number.
    pub(crate) fn entries(self) -> Vec<Entry<'a>> {
        let bars = &self.barcode().bars;
        let entry = |id, result| Entry { id, bar: &bars[id], result };
        match self {
            Self::Initial(_) => {
                (bars.partition_point(|bar| bar.dim() == 0)..bars.len()).map(|id| entry(id, None)).collect()
            }
            Self::Solved(cycles) => cycles.cycles.iter().map(|cycle| entry(cycle.bar, Some(cycle))).collect(),
        }
    }
}

impl<'a> Entry<'a> {
    /// The best cycle known.
    pub(crate) fn cycle(&self) -> &'a Chain {
        self.result.map_or(&self.bar.cycle, |result| &result.chain)
    }

    /// The chain that [`Self::cycle`] bounds; empty if none is known.
    pub(crate) fn volume(&self) -> &'a Chain {
        self.result.map_or(&self.bar.volume, |result| &result.volume)
    }

    /// The initial volume, if there is a volume to set it against; otherwise empty.
    pub(crate) fn original_volume(&self) -> &'a Chain {
        if self.volume().is_empty() { self.volume() } else { &self.bar.volume }
    }
}
