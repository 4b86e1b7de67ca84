//! Shares `--total-time` among the items of a batch, so that a hard item does not starve the ones after it.
//!
//! There are two rounds. In the first, each item may use an equal share of the time that is left. In the second, the
//! items that ran out of their share divide all that the others did not need.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::effort::Deadline;

/// One round over some items.
pub(crate) struct Round {
    /// When the time for all ends.
    end: Deadline,
    /// The numbers of the items that have not had their turn.
    waiting: Mutex<BTreeSet<usize>>,
    /// How many items are counted on to run side by side.
    abreast: usize,
}

impl Round {
    pub(crate) fn new(end: Deadline, items: BTreeSet<usize>, abreast: usize) -> Self {
        Self { end, waiting: Mutex::new(items), abreast }
    }

    /// When the share of an item that starts now ends. It is `None` if the item has no turn in this round.
    pub(crate) fn turn(&self, item: usize) -> Option<Deadline> {
        let mut waiting = self.waiting.lock().unwrap_or_else(PoisonError::into_inner);
        let turns = waiting.len().div_ceil(self.abreast);
        if !waiting.remove(&item) {
            return None;
        }
        Some(Deadline::after(self.end.cut(Duration::MAX) / u32::try_from(turns).unwrap_or(u32::MAX)))
    }
}
