//! A selection among the bars of a stream.

use crate::error::{Error, Result};
use crate::program::{Selection, bars_with_cycles};
use crate::stream::Stream;

impl Stream {
    /// The numbers of the selected bars, ascending: among those that have results, or in a barcode among all above
    /// dimension 0.
    pub fn select(&self, selection: &Selection) -> Result<Vec<usize>> {
        selection.check()?;
        let run = self.run()?;
        let (known, offered) = (bars_with_cycles(run.barcode()), Vec::from_iter(run.entries().map(|entry| entry.id)));
        if let Some(id) = selection.bars.iter().find(|id| known.contains(id) && offered.binary_search(id).is_err()) {
            return Err(Error::data(format!("bar {id} is not among these cycles"))
                .remedy("cycle-stats lists those that are; lp-emit selects them"));
        }
        selection.choose(run.barcode(), offered.into_iter(), |id| run.cost_among_twins(id))
    }
}
