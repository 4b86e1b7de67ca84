//! The dual graph of a complex in which at most two top cells share a facet.
//!
//! Its nodes are the top cells and the outside. Each facet is an edge between the cells on its two *sides*, or between
//! its one cell and the outside. Cells and facets are numbered by their *places* in the filtration's order.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::iter::Either;
use rayon::prelude::*;

use super::cubical::cube_key::Cube;
use super::cubical::cubes::{Cubes, TASK};
use super::listed::incidence::Incidence;
use super::simplex::Simplex;

/// Its methods take only the two highest dimensions.
pub(crate) enum DualGraph<'a> {
    Listed(Incidence<'a>),
    Cubes(OrderedCubes),
}

pub(crate) struct OrderedCubes {
    cubes: Arc<Cubes>,
    top: usize,
    /// The facets and the cells, in order.
    orders: [Vec<Cube>; 2],
    /// By slot, from the first of a facet.
    places: Vec<AtomicU32>,
    first: usize,
}

impl OrderedCubes {
    fn new(cubes: &Arc<Cubes>) -> Self {
        let top = cubes.top();
        let first = cubes.planes_of(top - 1).next().unwrap_or(0) * cubes.count();
        let orders = [top - 1, top].map(|dim| cubes.sorted(dim, |_| true));
        let places = (first..cubes.ranks.len()).into_par_iter().with_min_len(TASK).map(|_| AtomicU32::new(0)).collect();
        let tiles = Self { cubes: cubes.clone(), top, orders, places, first };
        for order in &tiles.orders {
            let placed = order.par_iter().enumerate().with_min_len(TASK);
            placed.for_each(|(place, &cube)| tiles.places[cubes.slot(cube) - first].store(place as u32, Relaxed));
        }
        tiles
    }

    #[inline]
    fn order(&self, dim: usize) -> &[Cube] {
        &self.orders[usize::from(dim == self.top)]
    }

    #[inline]
    fn place(&self, cube: Cube) -> u32 {
        self.places[self.cubes.slot(cube) - self.first].load(Relaxed)
    }
}

impl<'a> DualGraph<'a> {
    /// `None` unless the top cells have dimension 2 or more, and at most two are on any facet.
    pub(crate) fn of_listed(cells: &Incidence<'a>) -> Option<Self> {
        (cells.top() > 1 && cells.has_two_sides()).then(|| Self::Listed(cells.clone()))
    }

    pub(crate) fn of_cubes(cubes: &Arc<Cubes>) -> Option<Self> {
        (cubes.top() > 1).then(|| Self::Cubes(OrderedCubes::new(cubes)))
    }

    #[inline]
    pub(crate) fn top(&self) -> usize {
        match self {
            Self::Listed(cells) => cells.top(),
            Self::Cubes(tiles) => tiles.top,
        }
    }

    pub(crate) fn count(&self, dim: usize) -> u32 {
        match self {
            Self::Listed(cells) => cells.count(dim),
            Self::Cubes(tiles) => tiles.order(dim).len() as u32,
        }
    }

    #[inline]
    pub(crate) fn simplex(&self, dim: usize, place: u32) -> Simplex {
        match self {
            Self::Listed(cells) => cells.simplex(dim, place),
            Self::Cubes(tiles) => tiles.cubes.simplex(tiles.order(dim)[place as usize]),
        }
    }

    /// The place of a cell or facet, if it is there at the rank that it claims.
    pub(crate) fn place(&self, simplex: Simplex) -> Option<u32> {
        match self {
            Self::Listed(cells) => cells.place(simplex),
            Self::Cubes(tiles) => tiles.cubes.confirm(simplex).map(|cube| tiles.place(cube)),
        }
    }

    /// How many of a dimension come no later than `last`.
    pub(crate) fn count_up_to(&self, dim: usize, last: Simplex) -> u32 {
        self.count_between(dim, last, (0, self.count(dim)))
    }

    /// The same, where the cell or facet `known` is among those, and near the end. An exponential search from there misses the cache
    /// far less.
    pub(crate) fn count_from(&self, known: Simplex, last: Simplex) -> u32 {
        let (dim, count) = (known.dim(), self.count(known.dim()));
        let (mut low, mut step) = (self.place(known).map_or(0, |place| place + 1), 1);
        while step <= count - low && self.simplex(dim, low + step - 1) <= last {
            (low, step) = (low + step, step.saturating_mul(2));
        }
        self.count_between(dim, last, (low, count.min(low.saturating_add(step - 1))))
    }

    /// The count is known to be within these bounds, both included.
    fn count_between(&self, dim: usize, last: Simplex, (mut low, mut high): (u32, u32)) -> u32 {
        while low < high {
            let middle = low.midpoint(high);
            if self.simplex(dim, middle) <= last { low = middle + 1 } else { high = middle }
        }
        low
    }

    /// Each facet of a cell, with whether it is negative in the boundary.
    #[inline]
    pub(crate) fn facets(&self, cell: u32) -> impl Iterator<Item = (u32, bool)> + '_ {
        match self {
            Self::Listed(cells) => Either::Left(cells.facets(cells.top(), cell)),
            Self::Cubes(tiles) => {
                let facets = tiles.cubes.facets(tiles.orders[1][cell as usize]);
                Either::Right(facets.map(|(facet, negative)| (tiles.place(facet), negative)))
            }
        }
    }

    /// The cells on a facet, likewise.
    #[inline]
    pub(crate) fn sides(&self, facet: u32) -> impl ExactSizeIterator<Item = (u32, bool)> + '_ {
        match self {
            Self::Listed(cells) => Either::Left(cells.cofacets(cells.top() - 1, facet)),
            Self::Cubes(tiles) => {
                let cells = tiles.cubes.cofacets(tiles.orders[0][facet as usize]);
                Either::Right(cells.map(|(cell, negative)| (tiles.place(cell), negative)))
            }
        }
    }
}
