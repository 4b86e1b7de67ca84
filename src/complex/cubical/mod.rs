//! The cubical complex of an image. Only the rank of each pixel is stored, and faces and cofaces are found by
//! arithmetic on the grid.

pub(super) mod cube_key;
pub(super) mod cubes;
pub(super) mod gradient;
pub(super) mod image;
pub(super) mod runs;
pub(super) mod world;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::interface::{CellIndex, StoredCells};
use super::simplex::{ABSENT, Rank, Simplex};
use super::table::Table;
use cubes::Cubes;
use image::Image;

#[derive(Clone)]
pub(crate) struct CubicalCells {
    pub(super) image: Image,
    /// The rank of every cube, once some stage has needed them.
    cubes: OnceLock<Arc<Cubes>>,
}

impl CubicalCells {
    pub(super) fn new(image: Image) -> Self {
        Self { image, cubes: OnceLock::new() }
    }

    pub(super) fn cubes(&self) -> &Arc<Cubes> {
        if let Some(cubes) = self.cubes.get() {
            return cubes;
        }
        // The work is done outside the lock: a thread that waits in it may take up other work, and come back here.
        let cubes = Arc::new(Cubes::of(&self.image));
        self.cubes.get_or_init(|| cubes)
    }
}

impl StoredCells for CubicalCells {
    fn name(&self) -> &'static str {
        "cubical"
    }

    fn is_simplicial(&self) -> bool {
        false
    }

    fn is_clique_complex(&self) -> bool {
        false
    }

    fn defers_chains(&self) -> bool {
        true
    }

    /// An image keeps all its cubes, whatever homology is wanted.
    fn top(&self, _: usize) -> usize {
        self.image.top()
    }

    fn tables(&self) -> &[Table] {
        &[]
    }

    fn cells(&self) -> Vec<Box<dyn Iterator<Item = Simplex> + '_>> {
        let cubes = self.cubes();
        // Each dimension is sorted only when it is reached.
        let of_dim = |dim| std::iter::once(dim).flat_map(|dim| cubes.sorted(dim, |_| true));
        (0..=cubes.top()).map(|dim| Box::new(of_dim(dim).map(|cube| cubes.simplex(cube))) as _).collect()
    }

    fn cell_counts(&self) -> Vec<usize> {
        self.cubes().counts()
    }

    fn identify(&self, mut hash: impl FnMut(&[u32])) {
        let axes = self.image.axes.iter().flat_map(|axis| [axis.pixels as u32, axis.is_periodic.into()]);
        hash(&axes.chain([u32::from(self.image.pixels == image::Pixels::Cells)]).collect::<Vec<_>>());
        hash(&self.image.ranks);
    }
}

pub(crate) struct CubicalIndex<'a> {
    image: &'a Image,
    /// All the cubes, also those beyond the rank `last`.
    pub(crate) cubes: &'a Cubes,
    /// The greatest dimension of a cube that a program may name.
    top: usize,
    last: Rank,
}

impl<'a> CubicalIndex<'a> {
    pub(super) fn new(cells: &'a CubicalCells, top: usize, last: Rank) -> Self {
        Self { image: &cells.image, cubes: cells.cubes(), top, last }
    }
}

impl CellIndex for CubicalIndex<'_> {
    fn find(&self, corners: &[u32]) -> Option<Simplex> {
        let cube = self.image.cube(0, corners).filter(|cube| cube.dim() <= self.top)?;
        let rank = self.cubes.find(cube)?.rank();
        (rank <= self.last).then(|| cube.with_rank(rank))
    }

    fn contains(&self, cube: Simplex) -> bool {
        cube.rank() <= self.last && self.cubes.confirm(cube).is_some()
    }

    fn edge_rank(&self, a: u32, b: u32) -> Rank {
        self.find(&[a.min(b), a.max(b)]).map_or(ABSENT, Simplex::rank)
    }

    #[inline]
    fn facets(&self, cube: Simplex) -> impl Iterator<Item = (Simplex, bool)> {
        let cubes = self.cubes;
        let facets = cubes.find(cube).into_iter().flat_map(|cube| cubes.facets(cube));
        facets.map(|(facet, negative)| (cubes.simplex(facet), negative))
    }

    #[inline]
    fn cofacets(&self, cube: Simplex, last: Rank, mut visit: impl FnMut(Simplex, bool)) {
        let Some(cube) = self.cubes.find(cube) else { return };
        for (cofacet, negative) in self.cubes.cofacets(cube) {
            if cofacet.rank() <= last.min(self.last) {
                visit(self.cubes.simplex(cofacet), negative);
            }
        }
    }

    fn select(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        let early = self.cubes.sorted(dim, |slot| self.cubes.ranks[slot] <= last.min(self.last));
        early.into_par_iter().map(|cube| self.cubes.simplex(cube)).filter(|&cube| keep(cube)).collect()
    }

    fn each<B>(&self, dim: usize, last: Rank, mut visit: impl FnMut(Simplex) -> ControlFlow<B>) -> Option<B> {
        self.cubes.all(dim, last.min(self.last)).try_for_each(|cube| visit(self.cubes.simplex(cube))).break_value()
    }

    /// Only a bound, as the edges are not listed.
    fn edges_up_to(&self, _: Rank) -> usize {
        self.cubes.top() * self.cubes.count()
    }
}
