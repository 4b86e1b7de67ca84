//! The indexes that the methods share over all the programs of a run.

use std::sync::OnceLock;

use super::skeleton::Skeleton;
use super::z_order::ZOrder;
use crate::complex::{Complex, DualGraph, Filtration};
use crate::error::Result;
use crate::persistence::{DualMergeTree, MorseRegions};
use crate::program::{Loss, Programs};

/// The dual graph of the top cells, and the tree in which its regions merge.
pub(super) struct DualRegions<'a> {
    pub graph: DualGraph<'a>,
    pub tree: DualMergeTree,
}

impl<'a> DualRegions<'a> {
    fn of(graph: DualGraph<'a>) -> Option<Self> {
        Some(Self { tree: DualMergeTree::of(&graph)?, graph })
    }

    /// The region in whose boundary a facet is positive, and that in which it is negative. The outside is 0.
    pub(super) fn ends(&self, facet: u32, region_of_cell: &[u32]) -> [u32; 2] {
        let mut ends = [0; 2];
        for (cell, negative) in self.graph.sides(facet) {
            ends[usize::from(negative != self.tree.nodes[cell as usize].negative)] = region_of_cell[cell as usize];
        }
        ends
    }
}

pub(super) struct Indexes<'a> {
    filtration: &'a Filtration,
    /// The regions of a listed filtration, if some wanted bar is of codimension 1.
    listed_regions: Option<DualRegions<'a>>,
    /// Those of an image, which are made when they are first needed. That is seldom, unless it wraps.
    image_regions: OnceLock<Option<DualRegions<'static>>>,
    /// What the cuts of an image that does not wrap need in their place.
    pub morse_regions: Option<MorseRegions<'a>>,
    /// The graph of all the edges that any program has, once some method has asked for it.
    pub skeleton: OnceLock<Skeleton>,
    pub z_order: ZOrder<'a>,
}

impl<'a> Indexes<'a> {
    pub(super) fn new(programs: &'a Programs) -> Result<Self> {
        let (filtration, bars) = (&programs.barcode.filtration, &programs.barcode.bars);
        let (image_regions, skeleton) = Default::default();
        let z_order = ZOrder::of(filtration.points.as_ref());
        let mut indexes =
            Self { filtration, listed_regions: None, image_regions, morse_regions: None, skeleton, z_order };
        if !programs.bars.iter().any(|&id| filtration.is_codimension_one(bars[id].dim())) {
            return Ok(indexes);
        }
        let complex = Complex::whole(filtration)?;
        indexes.listed_regions = complex.incidence().and_then(DualGraph::of_listed).and_then(DualRegions::of);
        if let Some(cubes) = complex.cubes()
            && programs.formulation.loss == Loss::Edge
        {
            indexes.morse_regions = MorseRegions::of(cubes);
            if indexes.morse_regions.is_none() {
                // Every cut will need them, so they are made once here rather than by several threads at a time.
                indexes.dual_regions();
            }
        }
        Ok(indexes)
    }

    pub(super) fn has_dual_graph(&self) -> bool {
        self.listed_regions.is_some() || !self.filtration.is_simplicial()
    }

    /// Lends the regions to a program of any dimension, if the top cells have a dual graph. Those of a listed filtration
    /// may be made for this one call.
    pub(super) fn with_dual_regions<T>(&self, work: impl FnOnce(&DualRegions) -> T) -> Result<Option<T>> {
        if self.has_dual_graph() {
            return Ok(Some(work(self.dual_regions())));
        }
        let complex = Complex::whole(self.filtration)?;
        Ok(complex.incidence().and_then(DualGraph::of_listed).and_then(DualRegions::of).as_ref().map(work))
    }

    /// Only a program with the trait `has_dual_graph` may ask.
    pub(super) fn dual_regions(&self) -> &DualRegions<'a> {
        let regions = match self.filtration.cubes() {
            None => &self.listed_regions,
            Some(cubes) => {
                // `get_or_init` would deadlock: a thread that waits in the parallel work within it may take up another
                // bar, and come back here.
                if self.image_regions.get().is_none() {
                    let _ = self.image_regions.set(DualGraph::of_cubes(cubes).and_then(DualRegions::of));
                }
                self.image_regions.wait()
            }
        };
        regions.as_ref().expect("the program has a dual graph")
    }
}
