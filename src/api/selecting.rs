//! A selection among the bars of a stream.

use crate::error::{Error, Result};
use crate::program::{Selection, bars_with_cycles};
use crate::stream::Stream;

impl Stream {
    /// The numbers of the selected bars, ascending: among those that have results, or in a barcode among all above
    /// dimension 0.
    pub fn select(&self, selection: &Selection) -> Result<Vec<usize>> {
        let run = self.run()?;
        let known = bars_with_cycles(run.barcode());
        if let Some(id) = selection.bars.iter().find(|&&id| known.contains(&id) && run.entry(id).is_none()) {
            return Err(Error::data(format!("bar {id} is not among these cycles"))
                .remedy("cycle-stats lists those that are; lp-emit selects them"));
        }
        self.select_present(selection)
    }

    /// The same, but a bar that is named may have no result here. It may have one in another shard or run.
    pub(super) fn select_present(&self, selection: &Selection) -> Result<Vec<usize>> {
        selection.check()?;
        let run = self.run()?;
        selection.choose(run.barcode(), run.entries().map(|entry| entry.id), |id| run.cost_among_twins(id))
    }
}
