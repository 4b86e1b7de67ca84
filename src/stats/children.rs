//! The bars that die within another's volume.

use rustc_hash::FxHashMap;

use super::run::Entry;
use crate::complex::Simplex;
use crate::persistence::Barcode;

/// The bar that each cell of some volumes ends, if it ends one.
#[derive(Default)]
pub(super) struct Deaths(FxHashMap<Simplex, usize>);

impl Deaths {
    /// A bit for each rank in the volumes lets one scan pass over nearly all other bars.
    pub(super) fn within(barcode: &Barcode, entries: &[Entry]) -> Self {
        if entries.iter().all(|entry| entry.volume().is_empty()) {
            return Self::default();
        }
        let mut ranks = vec![0u64; barcode.filtration.values.len().div_ceil(64)];
        let bit = |cell: Simplex| (cell.rank() as usize / 64, 1 << (cell.rank() % 64));
        entries.iter().flat_map(|entry| entry.volume().keys()).map(bit).for_each(|(word, bit)| ranks[word] |= bit);
        let deaths = barcode.bars.iter().enumerate().filter_map(|(id, bar)| Some((bar.death?, id)));
        Self(deaths.filter(|&(cell, _)| ranks[bit(cell).0] & bit(cell).1 != 0).collect())
    }

    /// The other bars whose death cell is in this one's volume, ascending; `None` if it has no volume.
    pub(super) fn children(&self, entry: &Entry) -> Option<Vec<usize>> {
        let bars = entry.volume().keys().filter_map(|cell| self.0.get(&cell).copied());
        let mut children: Vec<usize> = bars.filter(|&id| id != entry.id).collect();
        children.sort_unstable();
        (!entry.volume().is_empty()).then_some(children)
    }
}
