//! The cells of a triangulation, each with its corners and its neighbours. Threads share them.
//!
//! One more vertex, at infinity, is joined to every facet of the hull, so that each cell has all its neighbours.

use std::array::from_fn;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::predicates::orientation;
use super::ring::Site;

pub(super) const INFINITE: u32 = u32::MAX >> 1;
/// In the first corner of a cell that is not in use, or is about to be replaced.
const GONE: u32 = 1 << 31;

/// Four times a cell, plus the place of the corner opposite one of its facets.
pub(super) type Facet = u32;

#[repr(align(32))]
struct MeshCell {
    corners: [AtomicU32; 4],
    /// For each facet, the same as its other cell knows it.
    across: [AtomicU32; 4],
}

/// Cells have `N` corners, in positive orientation. Relaxed atomics suffice: between two joins of the threads,
/// none reads a word that another writes.
pub(super) struct Triangulation<const N: usize> {
    pub sites: Vec<Site>,
    cells: Vec<MeshCell>,
    /// No cell from this one on has been handed out.
    used: AtomicUsize,
}

impl<const N: usize> Triangulation<N> {
    /// The triangulation of the independent sites `first` alone.
    pub(super) fn new(sites: Vec<Site>, mut first: [u32; N]) -> Self {
        let mut mesh = Self { sites, cells: Vec::new(), used: AtomicUsize::new(N + 1) };
        mesh.reserve(0);
        if orientation(mesh.sites_of(first)) < 0.0 {
            first.swap(0, 1);
        }
        let beyond = |at: usize| {
            let mut corners = first;
            corners[at] = INFINITE;
            corners.swap(at, (at + 1) % N);
            corners
        };
        let cells: Vec<[u32; N]> = (0..N).map(beyond).chain([first]).collect();
        for (cell, own) in (0..).zip(&cells) {
            mesh.set(cell, *own);
            for (other, its) in (0..cell).zip(&cells) {
                let lone = |a: &[u32; N], b: &[u32; N]| a.iter().take_while(|corner| b.contains(corner)).count() as u32;
                mesh.join(4 * cell + lone(own, its), 4 * other + lone(its, own));
            }
        }
        mesh
    }

    /// Every cell in use is below this.
    pub(super) fn len(&self) -> usize {
        self.used.load(Relaxed).min(self.cells.len())
    }

    /// Makes room for `count` more cells.
    pub(super) fn reserve(&mut self, count: usize) {
        let used = if self.cells.is_empty() { N + 1 } else { self.len() };
        let unused = |_| MeshCell { corners: [GONE; 4].map(AtomicU32::new), across: Default::default() };
        self.used = AtomicUsize::new(used);
        self.cells.par_extend((self.cells.len()..used + count).into_par_iter().with_min_len(1 << 14).map(unused));
    }

    /// Hands out `count` cells, if there is room.
    pub(super) fn take(&self, count: usize) -> Option<Range<u32>> {
        let first = self.used.fetch_add(count, Relaxed);
        (first + count <= self.cells.len()).then_some(first as u32..(first + count) as u32)
    }

    #[inline(always)]
    pub(super) fn corners(&self, cell: u32) -> [u32; N] {
        let corners = &self.cells[cell as usize].corners;
        from_fn(|at| corners[at].load(Relaxed) & if at == 0 { !GONE } else { u32::MAX })
    }

    #[inline(always)]
    pub(super) fn sites_of(&self, corners: [u32; N]) -> [&Site; N] {
        from_fn(|at| &self.sites[corners[at] as usize])
    }

    #[inline(always)]
    pub(super) fn across(&self, cell: u32, at: usize) -> Facet {
        self.cells[cell as usize].across[at].load(Relaxed)
    }

    #[inline(always)]
    pub(super) fn is_gone(&self, cell: u32) -> bool {
        self.cells[cell as usize].corners[0].load(Relaxed) & GONE != 0
    }

    #[inline(always)]
    pub(super) fn mark(&self, cell: u32, is_gone: bool) {
        let first = &self.cells[cell as usize].corners[0];
        first.store(first.load(Relaxed) & !GONE | if is_gone { GONE } else { 0 }, Relaxed);
    }

    #[inline(always)]
    pub(super) fn set(&self, cell: u32, corners: [u32; N]) {
        self.cells[cell as usize].corners.iter().zip(corners).for_each(|(word, corner)| word.store(corner, Relaxed));
    }

    #[inline(always)]
    pub(super) fn join(&self, a: Facet, b: Facet) {
        self.cells[a as usize / 4].across[a as usize % 4].store(b, Relaxed);
        self.cells[b as usize / 4].across[b as usize % 4].store(a, Relaxed);
    }
}
