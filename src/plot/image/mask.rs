//! A label mask: for each pixel the number of a bar, or 0. Bar 0 is a component, and is never drawn.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::grid::Grid;
use super::regions::{inside, of_chain};
use crate::observer::Observer;
use crate::plot::sketch::Sketches;
use crate::stats::measures::Row;
use crate::words::{choices, counted};

/// Bars whose pixels are held at once.
const BATCH: usize = 64;

choices! {
    /// Which of a bar's pixels a label mask marks.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Mask {
        /// Those of the cycle
        Cycle = "cycle",
        /// Those of the volume, which only triangle loss and a barcode have
        Volume = "volume",
        /// Those that the cycle encloses, without its own
        Inside = "inside",
    }
}

/// Where bars overlap, a pixel goes to the one with the fewest pixels, so that a hole shows within a
/// larger one, and then to the first of `bars`.
pub(in crate::plot) fn labels(grid: Grid, bars: &[(&Sketches, &Row)], mask: Mask, observer: &dyn Observer) -> Vec<u32> {
    let region = |(sketches, _): &(&Sketches, &Row)| {
        let [cycle, volume, ..] = sketches.chains();
        match mask {
            Mask::Cycle => Some(of_chain(grid, cycle)),
            Mask::Volume => (!volume.is_empty()).then(|| of_chain(grid, volume)),
            Mask::Inside => inside(grid, sketches.placement.cubes()?, cycle, volume),
        }
    };
    let (mut labels, mut sizes) = (vec![0; grid.image.ranks.len()], FxHashMap::from_iter([(0, usize::MAX)]));
    for batch in bars.chunks(BATCH) {
        for ((_, row), pixels) in batch.iter().zip(batch.par_iter().map(region).collect::<Vec<_>>()) {
            let (Some(pixels), label) = (pixels, row.id as u32) else { continue };
            sizes.insert(label, pixels.len());
            for &pixel in &pixels {
                if sizes[&labels[pixel]] > pixels.len() {
                    labels[pixel] = label;
                }
            }
        }
    }
    if let lacking @ 1.. = bars.len() + 1 - sizes.len() {
        let what = if mask == Mask::Volume { "volume" } else { "inside" };
        let remedy = "--loss triangle gives one to a bar that dies, and --mask cycle marks every bar";
        observer.warn(&format!("the mask lacks {} with no {what}; {remedy}", counted(lacking, "bar")));
    }
    labels
}
