//! The apparent pairs of an image.
//!
//! Source: Bauer, *Ripser* (2021).
//!
//! If a cube is the last facet of its first cofacet, the two are a pair of the filtration, whatever else it holds. Only
//! the pairs of one rank are kept here, so none of them is a bar.

use crate::check::grid::{Grid, Place, Way};

pub(super) struct Gradient<'a> {
    grid: &'a Grid,
    /// By place, 1 more than the way to the cofacet that it is paired with, or 0.
    ways: Vec<u8>,
}

impl<'a> Gradient<'a> {
    pub(super) fn of(grid: &'a Grid) -> Self {
        let way_up = |place: Place| {
            let rank = grid.rank(place);
            let level = grid.cofacets(place).filter(|&(_, cofacet)| grid.rank(cofacet) == rank);
            let (way, first) = level.min_by_key(|&(_, cofacet)| grid.key(cofacet))?;
            let own = grid.key(place);
            if grid.facets(first).all(|(_, facet)| grid.key(facet) <= own) { Some(way) } else { None }
        };
        Self { grid, ways: grid.table(|place| way_up(place).map_or(0, |way| way as u8 + 1)) }
    }

    /// The way to a cube's partner, if that is a cofacet.
    #[inline]
    pub(super) fn way_up(&self, place: Place) -> Option<Way> {
        usize::from(self.ways[self.grid.index(place)]).checked_sub(1)
    }

    /// The way to a cube's partner, if that is a facet.
    #[inline]
    pub(super) fn way_down(&self, place: Place) -> Option<Way> {
        self.grid.facets(place).find(|&(way, facet)| self.way_up(facet) == Some(way ^ 1)).map(|(way, _)| way)
    }

    /// Whether a cube has no partner.
    #[inline]
    pub(super) fn is_critical(&self, place: Place) -> bool {
        self.way_up(place).is_none() && self.way_down(place).is_none()
    }
}
