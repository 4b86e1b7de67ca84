//! A ball of the infinite material about one atom, grown by breadth-first search.
//!
//! Its sites are numbered from 0, by depth, and it keeps the neighbours of each by those numbers. So the searches within
//! it are on a small plain graph. The invariant is that every site but those of the frontier has all its neighbours.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::graph::{Graph, Translation};
use crate::error::{Error, Result};

/// The site at the centre.
pub(super) const ROOT: u32 = 0;

/// A ball in a periodic material has no end, so one with this many further images of its atoms is refused.
const MOST_IMAGES: usize = 1 << 21;

#[derive(Clone, Copy)]
struct Site {
    atom: u32,
    depth: u32,
    translation: Translation,
}

pub(super) struct Ball<'a> {
    graph: &'a Graph<'a>,
    sites: Vec<Site>,
    /// The neighbours of one site after another, in the order of its atom's arcs.
    neighbours: Vec<u32>,
    /// Where those of each site start, up to the first site of the frontier.
    starts: Vec<usize>,
    /// For each atom, its first site. An entry is left over from another ball unless that site has this atom.
    firsts: Vec<u32>,
    /// The other sites.
    images: FxHashMap<(u32, Translation), u32>,
}

impl<'a> Ball<'a> {
    pub(super) fn new(graph: &'a Graph<'a>) -> Self {
        let (sites, neighbours, starts, images) = Default::default();
        Self { graph, sites, neighbours, starts, firsts: vec![0; graph.atom_count()], images }
    }

    /// Starts again, with just this atom.
    pub(super) fn reset(&mut self, root: u32) {
        self.sites.clear();
        self.neighbours.clear();
        self.starts.clear();
        self.images.clear();
        self.starts.push(0);
        self.site(Site { atom: root, depth: 0, translation: 0 });
    }

    pub(super) fn len(&self) -> usize {
        self.sites.len()
    }

    /// The deepest sites, whose neighbours are not known yet.
    pub(super) fn frontier(&self) -> Range<u32> {
        self.starts.len() as u32 - 1..self.sites.len() as u32
    }

    /// Adds the neighbours of the frontier.
    pub(super) fn grow(&mut self) -> Result<()> {
        for site in self.frontier() {
            let Site { atom, depth, translation } = self.sites[site as usize];
            let arcs = self.graph.arcs(atom);
            for head in &self.graph.heads[arcs.start as usize..arcs.end as usize] {
                let translation = translation.wrapping_add(head.translation);
                let neighbour = self.site(Site { atom: head.atom, depth: depth + 1, translation });
                self.neighbours.push(neighbour);
            }
            self.starts.push(self.neighbours.len());
            if self.images.len() > MOST_IMAGES {
                return Err(Error::data(format!("a search for rings this large spans more than {MOST_IMAGES} atoms"))
                    .remedy("lower --max-size, or the lengths of the bonds"));
            }
        }
        Ok(())
    }

    /// The number of a site, which is added if it is new.
    #[inline]
    fn site(&mut self, site: Site) -> u32 {
        let (first, next) = (&mut self.firsts[site.atom as usize], self.sites.len() as u32);
        let number = match self.sites.get(*first as usize) {
            Some(known) if known.atom == site.atom && known.translation == site.translation => return *first,
            Some(known) if known.atom == site.atom => *self.images.entry((site.atom, site.translation)).or_insert(next),
            _ => {
                *first = next;
                next
            }
        };
        if number == next {
            self.sites.push(site);
        }
        number
    }

    #[inline]
    pub(super) fn atom(&self, site: u32) -> u32 {
        self.sites[site as usize].atom
    }

    /// The distance from the root, in bonds.
    #[inline]
    pub(super) fn depth(&self, site: u32) -> u32 {
        self.sites[site as usize].depth
    }

    /// What a site adds to the size of a ring.
    #[inline]
    pub(super) fn weight(&self, site: u32) -> u32 {
        self.graph.weight(self.atom(site))
    }

    /// A site of the frontier has none.
    #[inline]
    pub(super) fn neighbours(&self, site: u32) -> &[u32] {
        match self.starts.get(site as usize..site as usize + 2) {
            Some(&[start, end]) => &self.neighbours[start..end],
            _ => &[],
        }
    }

    /// The same, each with the arc that leads to it.
    #[inline]
    pub(super) fn arcs(&self, site: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.neighbours(site).iter().copied().zip(self.graph.arcs(self.atom(site)))
    }
}
