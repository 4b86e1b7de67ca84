//! The classes of codimension 1 in an image that does not wrap, by Alexander duality.
//!
//! The cubes that have not entered at some rank fall into *regions*. As the rank falls, regions merge, and each merger is a
//! bar: it is born with the facet σ that joins them, and dies with the last cell τ of the one whose last cell is the earlier.
//! The other is its *parent*. So at any rank, each bar alive has one region, and the outside has the rest.
//!
//! A cycle is the boundary of just one chain u of top cells, which is constant on each region. A bar's φ is a path of cells
//! from τ through σ to the last cell of the parent, and so gives the cycle the difference of u between those two.

use super::gradient::Gradient;
use super::mergers::{Forest, Merger, Nodes};
use crate::check::barcode::pair::Pair;
use crate::check::complex::{Chain, RankedCell};
use crate::check::edges::ABSENT;
use crate::check::grid::{Grid, Place};
use crate::check::number::{Number, Vector, ZERO, add};

/// The region that has no bar.
const OUTSIDE: u32 = u32::MAX;

struct Region {
    pair: Pair,
    parent: u32,
    /// Whether σ is negative in the region's boundary.
    is_negative: bool,
}

/// A region goes by its bar's place among those of its dimension.
pub(in crate::check) struct Regions<'a> {
    pub grid: &'a Grid,
    regions: Vec<Region>,
    /// By the vertex at which a top cell starts, its region just before it enters.
    owners: Vec<u32>,
    /// Each region with the start of its τ before it, and with its parent before it. Both ascend.
    by_last_cell: Vec<(u32, u32)>,
    by_parent: Vec<(u32, u32)>,
}

impl<'a> Regions<'a> {
    pub(super) fn of(grid: &'a Grid, gradient: &Gradient) -> Self {
        let Forest { basins, mergers, .. } = Forest::of(grid, gradient, Nodes::TopCells);
        let pair = |merger: &Merger| {
            let (birth, death) = (grid.place_of_key(merger.link), grid.top_cell(merger.young)?);
            if grid.rank(birth) == grid.rank(death) {
                return None;
            }
            let death = if grid.rank(death) == ABSENT { None } else { Some(RankedCell::cube(grid, death)) };
            Some(Pair { birth: RankedCell::cube(grid, birth), death })
        };
        let mut bars: Vec<(Pair, &Merger)> =
            mergers.iter().filter_map(|merger| Some((pair(merger)?, merger))).collect();
        bars.sort_unstable_by(|a, b| a.0.order().cmp(&b.0.order()));
        let mut by_last_cell: Vec<_> =
            bars.iter().zip(0..).map(|((_, merger), region)| (merger.young, region)).collect();

        // A basin that is no bar's has merged with an elder one by the time that any of its cells is open.
        let mut owners = vec![OUTSIDE; basins.len()];
        by_last_cell.iter().for_each(|&(cell, region)| owners[cell as usize] = region);
        for merger in mergers.iter().rev() {
            if owners[merger.young as usize] == OUTSIDE {
                owners[merger.young as usize] = owners[merger.elder as usize];
            }
        }
        (0..).zip(basins).for_each(|(cell, basin)| owners[cell] = owners[basin as usize]);

        let region = |(pair, merger): (Pair, &Merger)| {
            let cell = grid.next(grid.place_of_key(merger.link), merger.way ^ 1).expect("the outside is never young");
            Region { pair, parent: owners[merger.elder as usize], is_negative: grid.is_negative(cell, merger.way) }
        };
        let regions: Vec<Region> = bars.into_iter().map(region).collect();
        let mut by_parent: Vec<_> = regions.iter().map(|region| region.parent).zip(0..).collect();
        by_parent.sort_unstable();
        by_last_cell.sort_unstable();
        Self { grid, regions, owners, by_last_cell, by_parent }
    }

    /// The bars, in order.
    pub(in crate::check) fn pairs(&self) -> impl ExactSizeIterator<Item = &Pair> {
        self.regions.iter().map(|region| &region.pair)
    }

    /// The region of a top cell that has not entered at `rank`, unless that is the outside.
    pub(in crate::check) fn region_of(&self, cell: Place, rank: u32) -> Option<usize> {
        let mut region = self.owners[self.grid.start(cell) as usize] as usize;
        while self.regions.get(region)?.pair.birth.rank > rank {
            region = self.regions[region].parent as usize;
        }
        Some(region)
    }

    /// Each region on whose τ the chain u of a cycle is not zero, with that value. Along a row of cells, u changes
    /// where the cycle crosses it.
    pub(in crate::check) fn enclosed_by(&self, cycle: &Chain) -> Vec<(usize, Number)> {
        let grid = self.grid;
        let change = |(facet, coefficient): (&RankedCell, &Number)| {
            let place = grid.place(&facet.vertices);
            if place[0] % 2 == 1 {
                return None;
            }
            // The cell ahead has the facet on its lower side. At the far end of the row there is none, and u returns to 0.
            Some((grid.start(place), coefficient.negated_if(grid.dim % 2 == 1)))
        };
        let mut changes: Vec<(u32, Number)> = cycle.iter().filter_map(change).collect();
        changes.sort_unstable_by_key(|change| change.0);
        let (mut level, mut enclosed) = (ZERO, Vec::new());
        for stretch in changes.windows(2) {
            level = level.plus(&stretch[0].1);
            if !level.is_zero() {
                let inside = within(&self.by_last_cell, stretch[0].0..stretch[1].0);
                enclosed.extend(inside.map(|region| (region, level.clone())));
            }
        }
        enclosed
    }

    /// φ of a cycle, for each bar that is alive at `rank`.
    pub(in crate::check::barcode) fn class(&self, cycle: &Chain, rank: u32) -> Vector<usize> {
        let is_born = |region: &usize| self.regions[*region].pair.birth.rank <= rank;
        let is_alive = |region: &usize| is_born(region) && rank < self.regions[*region].pair.interval().2;
        let mut class = Vector::new();
        for (region, level) in self.enclosed_by(cycle).into_iter().filter(|(region, _)| is_alive(region)) {
            add(&mut class, region, level.negated_if(self.regions[region].is_negative));
            let children = within(&self.by_parent, region as u32..region as u32 + 1);
            for child in children.take_while(is_born).filter(is_alive) {
                add(&mut class, child, level.negated_if(!self.regions[child].is_negative));
            }
        }
        class
    }
}

/// The regions whose keys are in a range.
fn within(list: &[(u32, u32)], keys: std::ops::Range<u32>) -> impl Iterator<Item = usize> {
    let rest = &list[list.partition_point(|entry| entry.0 < keys.start)..];
    rest.iter().take_while(move |entry| entry.0 < keys.end).map(|entry| entry.1 as usize)
}
