//! The order in which sites are inserted, and how threads share them.
//!
//! Sites go in random rounds of growing size, so that cavities stay small, and within a round from each to one
//! nearby, so that walks stay short (Amenta, Choi and Rote, 2003). Ties are broken by position, so the
//! triangulation is the same in any order.

use std::ops::Range;

use rayon::prelude::*;

use super::insert::{Inserter, SiteSlab};
use super::mesh::Triangulation;
use super::ring::Site;
use crate::error::{Error, Result};
use crate::observer::Observer;

/// Each round is 2 to this power times as large as the one before.
const GROWTH: u32 = 3;
/// With fewer sites than this, a slab has too few cells that are all its own.
const LEAST_IN_SLAB: usize = 1500;
/// By its number of corners, how many cells a site brings in most data, with some to spare.
const CELLS_PER_SITE: [f64; 5] = [0.0, 0.0, 1.1, 2.1, 7.0];

/// Puts items in the order of the leaves of a k-d tree, in which neighbours are mostly near each other.
pub(super) fn arrange<T: Send>(items: &mut [(Site, T)]) {
    if items.len() <= 4 {
        return;
    }
    let sample = || items.iter().step_by(1 + items.len() / 32).map(|(site, _)| site);
    let extent = |axis: usize| {
        let (low, high) =
            sample().fold((f64::MAX, f64::MIN), |(low, high), site| (low.min(site[axis]), high.max(site[axis])));
        high - low
    };
    let extents = [0, 1, 2].map(extent);
    let axis = (0..3).fold(0, |widest, axis| if extents[axis] > extents[widest] { axis } else { widest });
    let middle = items.len() / 2;
    items.select_nth_unstable_by_key(middle, |(site, _)| site[axis] as i64);
    let (low, high) = items.split_at_mut(middle);
    if middle > 1 << 12 {
        rayon::join(|| arrange(low), || arrange(high));
    } else {
        [low, high].into_iter().for_each(arrange);
    }
}

impl<const N: usize> Triangulation<N> {
    /// Inserts these arranged sites. Fails if that takes more than `most` cells.
    pub(super) fn extend(&mut self, vertices: Range<u32>, most: usize, observer: &dyn Observer) -> Result<()> {
        observer.begin("points", vertices.len());
        self.reserve((CELLS_PER_SITE[N] * vertices.len() as f64) as usize + 4096 * rayon::current_num_threads());
        let mut rounds = vec![Vec::new(); 64 / GROWTH as usize + 1];
        for vertex in vertices {
            rounds[(xxhash_rust::xxh3::xxh3_64(&vertex.to_le_bytes()).leading_zeros() / GROWTH) as usize].push(vertex);
        }
        for mut round in rounds.into_iter().rev() {
            let count = round.len();
            if N > 2 {
                for axis in 0..N - 1 {
                    round = self.in_slabs(round, axis);
                }
            }
            self.alone(&round, most)?;
            observer.advance(count);
        }
        Ok(())
    }

    /// Inserts what the threads can, each in its slab across `axis`, and returns the rest.
    fn in_slabs(&self, vertices: Vec<u32>, axis: usize) -> Vec<u32> {
        let count = rayon::current_num_threads().min(vertices.len() / LEAST_IN_SLAB);
        if count < 2 {
            return vertices;
        }
        let site = |&vertex: &u32| &self.sites[vertex as usize];
        let mut sample: Vec<f64> = vertices.iter().step_by(1 + vertices.len() / 4096).map(|v| site(v)[axis]).collect();
        sample.sort_unstable_by(f64::total_cmp);
        let wall =
            |at: usize| if at == 0 { f64::MIN } else { *sample.get(at * sample.len() / count).unwrap_or(&f64::MAX) };
        let slabs: Vec<SiteSlab> = (0..count).map(|at| SiteSlab { axis, range: wall(at)..wall(at + 1) }).collect();
        // All find their first cell before any changes one.
        let inserters: Vec<_> = slabs.par_iter().map(|slab| (slab, Inserter::new(self, Some(slab)))).collect();
        let rest = inserters.into_par_iter().with_max_len(1).flat_map_iter(|(slab, mut inserter)| {
            let own = vertices.iter().copied().filter(|vertex| slab.has(site(vertex)));
            own.filter(move |&vertex| inserter.as_mut().and_then(|inserter| inserter.insert(vertex)).is_none())
        });
        rest.collect()
    }

    fn alone(&mut self, mut vertices: &[u32], most: usize) -> Result<()> {
        while !vertices.is_empty() {
            let mut inserter = Inserter::new(self, None).expect("a triangulation has cells");
            let Some(stopped) = vertices.iter().position(|&vertex| inserter.insert(vertex).is_none()) else { break };
            if self.len() > most {
                return Err(Error::data(format!("the triangulation has more than {most} cells, which is the limit"))
                    .remedy("keep fewer points with --densest or --sample, or raise --max-edges"));
            }
            vertices = &vertices[stopped..];
            self.reserve(self.len() / 2);
        }
        Ok(())
    }
}
