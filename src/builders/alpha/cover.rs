//! A triangulation of the points, and of as many of their images as it takes to be right around each point.

use std::array::from_fn;

use rayon::prelude::*;

use super::grid::{Margins, SiteGrid, SiteOrigin};
use super::mesh::{INFINITE, Triangulation};
use super::ring::Site;
use super::spheres::Sphere;
use crate::error::Result;
use crate::observer::Observer;

/// What is kept of a cell's sphere. A cell that is infinite, unused or has no corner inside has an infinite value.
#[derive(Clone, Copy)]
pub(super) struct Rating {
    pub value: f64,
    /// A bit for each corner that is inside the smallest sphere of the facet opposite.
    pub attached: u8,
}

pub(super) struct Cover<const N: usize> {
    /// Its first sites are those inside the cell.
    pub mesh: Triangulation<N>,
    /// By site.
    pub sources: Vec<SiteOrigin>,
    /// By cell.
    pub ratings: Vec<Rating>,
    /// The mesh's axes, as the grid numbers them.
    axes: [usize; 3],
}

impl<const N: usize> Cover<N> {
    /// `first` are independent among `sites`, in the first of `axes`. Fails if there are more than `most` cells.
    pub(super) fn new(
        grid: &SiteGrid,
        sites: Vec<(Site, SiteOrigin)>,
        (first, axes): (&[u32], [usize; 3]),
        most: usize,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let turn =
            |&(site, source): &(Site, SiteOrigin)| ([site[axes[0]], site[axes[1]], site[axes[2]], site[3]], source);
        let (sites, sources) = sites.iter().map(turn).unzip();
        let mut cover =
            Self { mesh: Triangulation::new(sites, from_fn(|at| first[at])), sources, ratings: Vec::new(), axes };
        let (mut inserted, mut known, mut margins, widest) = (0, [0.0; 3], grid.first_margins(), grid.widest_margins());
        loop {
            let (images, sources): (Vec<_>, Vec<_>) = grid.images(known, margins).iter().map(turn).unzip();
            cover.mesh.sites.extend(images);
            cover.sources.extend(sources);
            let count = cover.sources.len() as u32;
            cover.mesh.extend(inserted..count, most, observer)?;
            let needed = cover.rate(grid);
            if margins == widest || (0..3).all(|at| needed[at] <= margins[at]) {
                return Ok(cover);
            }
            // A sphere that sticks out is often a false one, and far too large.
            let wider = from_fn(|at| {
                if needed[at] > margins[at] {
                    needed[at].clamp(1.2 * margins[at], 2.0 * margins[at]).min(widest[at])
                } else {
                    margins[at]
                }
            });
            (inserted, known, margins) = (count, margins, if wider == margins { widest } else { wider });
        }
    }

    /// The places of some finite corners, by ascending row. Every image of a simplex is measured in this order,
    /// and so gets the same bits.
    #[inline]
    pub(super) fn by_row<const K: usize>(&self, corners: [u32; K]) -> [usize; K] {
        let keys: [u64; K] = from_fn(|at| u64::from(self.sources[corners[at] as usize].row) << 2 | at as u64);
        let mut order = [0; K];
        (0..K).for_each(|at| order[keys.iter().filter(|&&key| key < keys[at]).count()] = at);
        order
    }

    /// Rates the cells, and finds the margins that would show all those at the points to be right.
    fn rate(&mut self, grid: &SiteGrid) -> Margins {
        let mut ratings = vec![Rating { value: f64::INFINITY, attached: 0 }; self.mesh.len()];
        let rate = |(cell, rating): (usize, &mut Rating)| {
            let corners = self.mesh.corners(cell as u32);
            if self.mesh.is_gone(cell as u32) || corners.iter().all(|&corner| corner as usize >= grid.inside.len()) {
                return [0.0; 3];
            } else if corners.contains(&INFINITE) {
                return grid.margins_for([0.0; 3], f64::INFINITY);
            }
            let order = self.by_row(corners);
            let balls = self.mesh.sites_of(order.map(|at| corners[at]));
            let Sphere { centre, value, attached } = Sphere::of(&balls);
            *rating = Rating { value, attached: (0..N).map(|at| (attached >> at & 1) << order[at]).sum() };
            let mut place = [0.0; 3];
            (0..3).for_each(|at| place[self.axes[at]] = balls[0][at] + centre[at]);
            if grid.wraps() { grid.margins_for(place, value) } else { [0.0; 3] }
        };
        let margins = ratings.par_iter_mut().enumerate().with_min_len(1024).map(rate);
        let needed = margins.reduce(|| [0.0; 3], |a, b| from_fn(|at| a[at].max(b[at])));
        self.ratings = ratings;
        needed
    }
}
