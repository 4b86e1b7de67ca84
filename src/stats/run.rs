//! What reports and pictures are made from: a barcode, perhaps with the results of a program.

use crate::complex::Chain;
use crate::error::Result;
use crate::persistence::{Bar, Barcode};
use crate::program::Formulation;
use crate::solve::{Cycle, Cycles};
use crate::stream::{Kind, Stream};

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

impl Stream {
    /// What reports and pictures read: a barcode or cycles.
    pub(crate) fn run(&self) -> Result<Run<'_>> {
        match self {
            Self::Filtration(_) => Err(self.is_not(Kind::Barcode)),
            Self::Barcode(barcode) => Ok(Run::Initial(barcode)),
            Self::Programs(_) | Self::Rings(_) => Err(self.is_not(Kind::Cycles)),
            Self::Cycles(cycles) => Ok(Run::Solved(cycles)),
        }
    }

    /// The same, once those of its entries that are `wanted` have the initial chains that a barcode may put off.
    /// Making any costs an index of the whole filtration, so none is made that will not be shown.
    pub(crate) fn run_with_chains(&mut self, wanted: impl Fn(usize) -> bool) -> Result<Run<'_>> {
        let entries = self.run()?.entries();
        let lacking: Vec<usize> =
            entries.filter(|entry| wanted(entry.id) && entry.lacks_chains()).map(|entry| entry.id).collect();
        if !lacking.is_empty()
            && let Some(barcode) = self.barcode_mut()
        {
            barcode.complete_cycles(|id| lacking.binary_search(&id).is_ok())?;
        }
        self.run()
    }
}

impl<'a> Run<'a> {
    pub(crate) fn barcode(self) -> &'a Barcode {
        match self {
            Self::Initial(barcode) => barcode,
            Self::Solved(cycles) => &cycles.programs.barcode,
        }
    }

    pub(crate) fn formulation(self) -> Option<Formulation> {
        match self {
            Self::Initial(_) => None,
            Self::Solved(cycles) => Some(cycles.programs.formulation),
        }
    }

    /// What ranks a bar among its twins: the cost of its cycle in a shortest basis, and otherwise 0.
    pub(crate) fn cost_among_twins(self, id: usize) -> f64 {
        match self {
            Self::Initial(_) => 0.0,
            Self::Solved(cycles) => cycles.cost_among_twins(id),
        }
    }

    /// The solver that worked on it last.
    pub(crate) fn solver(self) -> Option<&'a str> {
        let Self::Solved(_) = self else { return None };
        let options = self.barcode().filtration.history.iter().flat_map(|stage| &stage.options);
        options.rev().find(|(name, _)| name == "solver").map(|(_, solver)| solver.as_str())
    }

    /// The bars with results, or of a plain barcode all above dimension 0; by number.
    pub(crate) fn entries(self) -> impl ExactSizeIterator<Item = Entry<'a>> {
        let bars = &self.barcode().bars;
        let (places, results) = match self {
            Self::Initial(_) => (bars.partition_point(|bar| bar.dim() == 0)..bars.len(), None),
            Self::Solved(cycles) => (0..cycles.cycles.len(), Some(&cycles.cycles)),
        };
        places.map(move |at| {
            let result = results.map(|results| &results[at]);
            let id = result.map_or(at, |result| result.bar);
            Entry { id, bar: &bars[id], result }
        })
    }

    /// That of the [`Self::entries`] whose bar has this number, if there is one.
    pub(crate) fn entry(self, id: usize) -> Option<Entry<'a>> {
        let bar = self.barcode().bars.get(id).filter(|bar| bar.dim() > 0)?;
        let result = match self {
            Self::Initial(_) => None,
            Self::Solved(Cycles { cycles, .. }) => Some(&cycles[cycles.binary_search_by_key(&id, |it| it.bar).ok()?]),
        };
        Some(Entry { id, bar, result })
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

    /// The cycle, its volume, the initial cycle and the initial volume.
    pub(crate) fn chains(&self) -> [&'a Chain; 4] {
        [self.cycle(), self.volume(), &self.bar.cycle, self.original_volume()]
    }

    fn lacks_chains(&self) -> bool {
        let has_volume = self.result.map_or(self.bar.death.is_some(), |result| !result.volume.is_empty());
        self.bar.cycle.is_empty() || has_volume && self.bar.volume.is_empty()
    }
}
