//! [Image bars](super::image_bars) in codimension 1 of a picture or volume that does not wrap, by Alexander duality. No cycle
//! and no cocycle is made.
//!
//! Run backwards, X loses facets, and the regions on their two sides merge. The cycles that are born with such a facet
//! are the boundaries of either region, plus those of any others. In Z, the boundary of a region dies with the last of its
//! cells. So the image bar ends with the earlier of the two regions' last cells, which is the elder rule in Z's order.

use rustc_hash::FxHashMap;

use super::image_bars::ImageBars;
use crate::complex::{ABSENT, Filtration, Simplex};
use crate::persistence::{Barcode, MorseRegions};

/// The dimension of the bars that this method serves, if there is one.
pub(super) fn region_dim(filtration: &Filtration) -> Option<usize> {
    let is_served = filtration.image().is_some() && !filtration.wraps() && filtration.top() >= 2;
    if is_served { Some(filtration.top() - 1) } else { None }
}

/// The image bars of all the bars of that dimension.
pub(super) fn image_bars_of_regions(barcode: &Barcode, joint: &Filtration) -> Option<ImageBars> {
    let (cubes, joint_cubes, mut merges) = (barcode.filtration.cubes()?, joint.cubes()?, Vec::new());
    let regions = MorseRegions::recording(cubes, |child, parent, facet| merges.push((child, parent, facet)))?;
    // For each region, the rank in Z and the least corner of its last cell. The outside is 0, and is never filled.
    let mut last_cells = vec![(0, 0); regions.count()];
    last_cells[0] = (ABSENT, 0);
    for (corner, &rank) in (0..).zip(joint_cubes.ranks_across(None)) {
        let last = &mut last_cells[regions.at(corner) as usize];
        *last = (rank, corner).max(*last);
    }
    let bar_born_with: FxHashMap<Simplex, usize> = barcode.bars.iter().map(|bar| bar.birth).zip(0..).collect();
    let mut image_bars = ImageBars::default();
    for (child, parent, facet) in merges {
        let (rank, corner) = last_cells[child].min(last_cells[parent]);
        last_cells[parent] = last_cells[child].max(last_cells[parent]);
        let birth = cubes.simplex(facet);
        let Some(&bar) = bar_born_with.get(&birth) else { continue };
        if rank == ABSENT {
            image_bars.insert(bar, None);
        } else if joint.values[rank as usize] > barcode.filtration.value(birth) {
            image_bars.insert(bar, joint_cubes.top_cell(corner));
        }
    }
    Some(image_bars)
}
