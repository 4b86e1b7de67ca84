//! One thread's insertions (Bowyer and Watson): the cells in conflict with a site make way for a cone from it.
//!
//! A thread owns the sites in a slab, and replaces only cells whose corners it owns. The neighbours of such a
//! cell have a corner in that slab too, so no other thread replaces them, and nothing needs a lock (after Marot,
//! Pellerin and Remacle, 2019). A site that needs any other cell is put off.

use std::array::from_fn;
use std::ops::Range;

use super::mesh::{Facet, INFINITE, Triangulation};
use super::predicates::{conflicts, orientation};
use super::ring::Site;

/// The cells that a thread takes at a time.
const BATCH: usize = 256;
const NO_RIDGE: u64 = u64::MAX;

/// The sites whose coordinate on `axis` is in `range`.
pub(super) struct SiteSlab {
    pub axis: usize,
    pub range: Range<f64>,
}

impl SiteSlab {
    #[inline(always)]
    pub(super) fn has(&self, site: &Site) -> bool {
        self.range.contains(&site[self.axis & 3])
    }
}

pub(super) struct Inserter<'a, const N: usize> {
    mesh: &'a Triangulation<N>,
    /// `None` for a thread that is alone.
    slab: Option<&'a SiteSlab>,
    /// An owned cell, near the last site.
    near: u32,
    spare: Vec<u32>,
    cavity: Vec<u32>,
    /// For each wall of the cavity: the corners of its new cell, the new site's place there, and the facet outside.
    walls: Vec<([u32; N], u32, Facet)>,
    /// A hash table of the new facets that wait for their other cell, by their old corners.
    waiting: Vec<(u64, Facet)>,
    filled: Vec<u32>,
}

impl<'a, const N: usize> Inserter<'a, N> {
    /// `None` if the slab has no cell to start from.
    pub(super) fn new(mesh: &'a Triangulation<N>, slab: Option<&'a SiteSlab>) -> Option<Self> {
        let (spare, cavity, walls, waiting, filled) = Default::default();
        let inserter = Self { mesh, slab, near: 0, spare, cavity, walls, waiting, filled };
        let near = (0..mesh.len() as u32).find(|&cell| !mesh.is_gone(cell) && inserter.owns(mesh.corners(cell)))?;
        Some(Self { near, ..inserter })
    }

    #[inline(always)]
    fn owns(&self, corners: [u32; N]) -> bool {
        corners.into_iter().all(|corner| self.owns_corner(corner))
    }

    #[inline(always)]
    fn owns_corner(&self, corner: u32) -> bool {
        self.slab.is_none_or(|slab| corner == INFINITE || slab.has(&self.mesh.sites[corner as usize]))
    }

    /// Inserts a site, unless others hide it. `None` if it must be put off.
    pub(super) fn insert(&mut self, vertex: u32) -> Option<()> {
        let site = &self.mesh.sites[vertex as usize];
        self.walk_to(site)?;
        if !self.is_in_conflict(self.near, self.mesh.corners(self.near), site) {
            return Some(());
        }
        let dug = self.dig(vertex, site).and_then(|()| self.provide());
        match dug {
            Some(()) => self.fill(),
            None => self.cavity.iter().for_each(|&cell| self.mesh.mark(cell, false)),
        }
        dug
    }

    /// Positive if the site is on the same side of a facet as the corner at `at`. The others are finite.
    #[inline(always)]
    fn side(&self, corners: [u32; N], at: usize, site: &Site) -> f64 {
        orientation::<N>(from_fn(|i| if i == at { site } else { &self.mesh.sites[corners[i] as usize] }))
    }

    /// Goes to the cell that holds the site. In a regular triangulation, no such walk runs in a circle.
    fn walk_to(&mut self, site: &Site) -> Option<()> {
        let (mesh, mut entry) = (self.mesh, N);
        loop {
            let (corners, outer) = (mesh.corners(self.near), infinite_corner(mesh.corners(self.near)));
            let leads_on = |at: usize| match outer {
                Some(outer) => at == outer && self.side(corners, at, site) <= 0.0,
                None => at != entry && self.side(corners, at, site) < 0.0,
            };
            let mut exits = (0..N).filter(|&at| leads_on(at)).map(|at| mesh.across(self.near, at)).peekable();
            if exits.peek().is_none() {
                return Some(());
            }
            let next = exits.find(|&next| self.owns_corner(mesh.corners(next / 4)[next as usize % 4]))?;
            (self.near, entry) = (next / 4, next as usize % 4);
        }
    }

    #[inline(always)]
    fn is_in_conflict(&self, cell: u32, corners: [u32; N], site: &Site) -> bool {
        match infinite_corner(corners) {
            None => conflicts(self.mesh.sites_of(corners), site),
            Some(at) => self.is_beyond_hull(cell, at, site),
        }
    }

    /// In the plane of a facet of the hull, the cell inside decides.
    #[inline(never)]
    fn is_beyond_hull(&self, cell: u32, at: usize, site: &Site) -> bool {
        let (mesh, side) = (self.mesh, self.side(self.mesh.corners(cell), at, site));
        side > 0.0 || side == 0.0 && conflicts(mesh.sites_of(mesh.corners(mesh.across(cell, at) / 4)), site)
    }

    /// Marks the cells in conflict, from `near` outwards, and finds their walls.
    fn dig(&mut self, vertex: u32, site: &Site) -> Option<()> {
        let (mesh, mut next) = (self.mesh, 0);
        self.cavity.clear();
        self.walls.clear();
        self.cavity.push(self.near);
        mesh.mark(self.near, true);
        while let Some(&cell) = self.cavity.get(next) {
            next += 1;
            for at in 0..N {
                let facet = mesh.across(cell, at);
                if mesh.is_gone(facet / 4) {
                    continue;
                }
                let corners = mesh.corners(facet / 4);
                if self.is_in_conflict(facet / 4, corners, site) {
                    if !self.owns_corner(corners[facet as usize % 4]) {
                        return None;
                    }
                    mesh.mark(facet / 4, true);
                    self.cavity.push(facet / 4);
                } else {
                    let own = mesh.corners(cell);
                    self.walls.push((from_fn(|i| if i == at { vertex } else { own[i] }), at as u32, facet));
                }
            }
        }
        Some(())
    }

    /// Sees to it that there is a spare cell for each wall.
    fn provide(&mut self) -> Option<()> {
        if self.spare.len() + self.cavity.len() < self.walls.len() {
            self.spare.extend(self.mesh.take(self.walls.len().max(BATCH))?.rev());
        }
        self.spare.extend_from_slice(&self.cavity);
        Some(())
    }

    fn fill(&mut self) {
        let (mesh, bits) = (self.mesh, (16 * self.walls.len()).ilog2());
        self.waiting.resize(self.waiting.len().max(1 << bits), (NO_RIDGE, 0));
        let first = self.spare.len() - self.walls.len();
        for (&(corners, apex, outside), cell) in self.walls.iter().zip(self.spare.drain(first..)) {
            mesh.set(cell, corners);
            mesh.join(4 * cell + apex, outside);
            let around = |step: usize| (apex as usize + 1 + step % (N - 1)) % N;
            for step in 0..N - 1 {
                let [a, b] = if N == 2 { [0, 0] } else { [1, N - 2].map(|ahead| corners[around(step + ahead)]) };
                let (ridge, facet) = (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), 4 * cell + around(step) as u32);
                let mut slot = (ridge.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize;
                while self.waiting[slot].0 != ridge && self.waiting[slot].0 != NO_RIDGE {
                    slot = (slot + 1) & ((1 << bits) - 1);
                }
                if self.waiting[slot].0 == ridge {
                    mesh.join(facet, self.waiting[slot].1);
                } else {
                    self.waiting[slot] = (ridge, facet);
                    self.filled.push(slot as u32);
                }
            }
            self.near = cell;
        }
        self.filled.drain(..).for_each(|slot| self.waiting[slot as usize].0 = NO_RIDGE);
    }
}

#[inline(always)]
fn infinite_corner<const N: usize>(corners: [u32; N]) -> Option<usize> {
    corners.iter().position(|&corner| corner == INFINITE)
}
