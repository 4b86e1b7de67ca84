//! Rings as they are stored: each is a list of steps along the bonds of a network.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::link::{Link, Network};
use super::options::RingKind;
use crate::complex::{Filtration, Rank};
use crate::geometry::{Corner, HOME, commonest_image, moved};
use crate::persistence::Barcode;

/// The stream in which rings were found.
#[derive(Clone)]
pub(crate) enum Base {
    Filtration(Filtration),
    Barcode(Barcode),
}

impl Base {
    pub(crate) fn filtration(&self) -> &Filtration {
        match self {
            Self::Filtration(filtration) | Self::Barcode(Barcode { filtration, .. }) => filtration,
        }
    }

    pub(super) fn filtration_mut(&mut self) -> &mut Filtration {
        match self {
            Self::Filtration(filtration) | Self::Barcode(Barcode { filtration, .. }) => filtration,
        }
    }

    pub(crate) fn barcode(&self) -> Option<&Barcode> {
        if let Self::Barcode(barcode) = self { Some(barcode) } else { None }
    }
}

/// A ring's number is its place in this list.
#[derive(Clone, Default)]
pub(crate) struct RingList {
    /// Those of one ring after another, as [`Link::of_step`] reads them.
    pub steps: Vec<u32>,
    /// Where each ring's steps end.
    ends: Vec<usize>,
    /// How many of each ring's atoms are counted.
    pub sizes: Vec<u32>,
}

impl RingList {
    pub(crate) fn push(&mut self, size: u32, steps: impl IntoIterator<Item = u32>) {
        self.steps.extend(steps);
        self.ends.push(self.steps.len());
        self.sizes.push(size);
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn steps_of(&self, ring: usize) -> &[u32] {
        &self.steps[if ring == 0 { 0 } else { self.ends[ring - 1] }..self.ends[ring]]
    }

    /// Whether each ring has three steps or more, each from where the last one ended, and ends in the very image of
    /// the atom at which it began.
    pub(crate) fn are_closed(&self, links: &[Link]) -> bool {
        let is_closed = |ring: usize| {
            let steps = self.steps_of(ring);
            if steps.len() < 3 || steps.iter().any(|&step| step as usize / 2 >= links.len()) {
                return false;
            }
            let start = Corner::home(Link::of_step(links, steps[0]).from);
            let mut here = start;
            for link in steps.iter().map(|&step| Link::of_step(links, step)) {
                if link.from != here.vertex {
                    return false;
                }
                here = Corner { vertex: link.to, image: moved(here.image, 1, link.image()) };
            }
            here == start
        };
        (0..self.len()).into_par_iter().with_min_len(1 << 12).all(is_closed)
    }
}

/// When a ring is a cycle of the filtration that bounds nothing.
#[derive(Clone, Copy)]
pub(crate) struct Lifespan {
    /// The rank of its last edge.
    pub birth: Rank,
    /// The rank from which it is a boundary, if there is one. It may be that of the birth.
    pub death: Option<Rank>,
    /// The bar that it dies with, unless it is a boundary from its birth.
    pub bar: Option<u32>,
}

/// All the rings of a network up to some size, with the filtration or the barcode that they were found in.
#[derive(Clone)]
pub struct Rings {
    pub(crate) base: Base,
    pub(crate) kind: RingKind,
    pub(crate) max_size: usize,
    pub(crate) network: Network,
    pub(crate) list: RingList,
    /// For each ring, if there is a barcode of loops. A ring has none if one of its bonds is no edge of the complex.
    pub(crate) lifespans: Option<Vec<Option<Lifespan>>>,
}

impl Rings {
    /// How many rings there are.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn size(&self, ring: usize) -> usize {
        self.list.sizes[ring] as usize
    }

    /// How many rings there are of each size.
    pub fn sizes(&self) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        self.list.sizes.iter().for_each(|&size| *counts.entry(size as usize).or_default() += 1);
        counts
    }

    /// A ring's bonds, in walking order.
    pub(crate) fn links(&self, ring: usize) -> impl ExactSizeIterator<Item = Link> + '_ {
        self.list.steps_of(ring).iter().map(|&step| Link::of_step(&self.network.links, step))
    }

    /// Its atoms in walking order, from the least towards the lesser neighbour.
    pub(crate) fn vertices(&self, ring: usize) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.links(ring).map(|link| link.from)
    }

    /// The same, each in the image that makes the ring whole. As many as can be are at home.
    pub(crate) fn corners(&self, ring: usize) -> Vec<Corner> {
        let (mut corners, mut image) = (Vec::with_capacity(self.links(ring).len()), HOME);
        for link in self.links(ring) {
            corners.push(Corner { vertex: link.from, image });
            image = moved(image, 1, link.image());
        }
        let commonest = commonest_image(corners.iter().map(|corner| corner.image));
        corners.iter_mut().for_each(|corner| corner.image = moved(corner.image, -1, commonest));
        corners
    }

    /// The sum of the lengths of its bonds.
    pub(crate) fn length(&self, ring: usize) -> Option<f64> {
        let lengths = self.network.lengths.as_ref()?;
        Some(self.list.steps_of(ring).iter().map(|&step| lengths[step as usize / 2]).sum())
    }

    /// The values at which it is born and dies. The death may be infinite.
    pub(crate) fn lifespan(&self, ring: usize) -> Option<(f64, f64)> {
        let Lifespan { birth, death, .. } = self.lifespans.as_ref()?[ring]?;
        let value = |rank: Rank| self.base.filtration().values[rank as usize];
        Some((value(birth), death.map_or(f64::INFINITY, value)))
    }

    /// Whether any ring has a lifespan.
    pub(crate) fn has_lifespans(&self) -> bool {
        self.lifespans.iter().flatten().any(Option::is_some)
    }

    /// The bar that it dies with.
    pub(crate) fn bar(&self, ring: usize) -> Option<usize> {
        Some(self.lifespans.as_ref()?[ring]?.bar? as usize)
    }
}
