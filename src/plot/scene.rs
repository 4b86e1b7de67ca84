//! What a picture shows: chosen bars, and a place for every point.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::image::mask::{Mask, labels};
use super::layout::Layout;
use super::sketch::Sketches;
use crate::error::{Error, Result};
use crate::geometry::Placement;
use crate::input::Element;
use crate::observer::Observer;
use crate::program::{Loss, longest_first};
use crate::stats::measures::{Report, Row};
use crate::stats::run::{Entry, Run};

pub(crate) struct Scene<'a> {
    pub run: Run<'a>,
    pub layout: Layout<'a>,
    sketches: Vec<Sketches<'a>>,
    report: Report,
    /// The label of each pixel, once a mask is asked for.
    pub(super) labels: Vec<u32>,
}

impl<'a> Scene<'a> {
    /// The chosen bars must have their chains.
    pub(crate) fn new(run: Run<'a>, is_chosen: impl Fn(usize) -> bool) -> Result<Self> {
        let entries: Vec<_> = run.entries().filter(|entry| is_chosen(entry.id)).collect();
        let (report, layout) = (Report::new(run, &entries)?, Layout::new(&run.barcode().filtration));
        let sketch = |entry: &Entry<'a>| {
            // Without a result, the original is the cycle itself.
            let (chains, distinct) = (entry.chains(), if entry.result.is_some() { 4 } else { 2 });
            let placement = Placement::new(&run.barcode().filtration, layout.periodic_box, &chains[..distinct]);
            Sketches { chains, placement }
        };
        let sketches = entries.par_iter().map(sketch).collect();
        Ok(Self { run, layout, sketches, report, labels: Vec::new() })
    }

    /// Labels the pixels of an image: by default those of each volume under triangle loss, and else of each cycle.
    pub(super) fn label_pixels(&mut self, mask: Option<Mask>, observer: &dyn Observer) -> Result<()> {
        let no_image = || Error::data("a label mask needs an image").remedy("draw points with --to svg, html or vtk");
        let has_volumes = self.run.formulation().is_some_and(|formulation| formulation.loss == Loss::Triangle);
        let mask = mask.unwrap_or(if has_volumes { Mask::Volume } else { Mask::Cycle });
        self.labels = labels(self.layout.grid().ok_or_else(no_image)?, &self.bars(), mask, observer);
        Ok(())
    }

    /// The chosen bars with their measures, the longest first.
    pub(super) fn bars(&self) -> Vec<(&Sketches<'a>, &Row)> {
        let mut bars: Vec<_> = self.sketches.iter().zip(&self.report.rows).collect();
        let cost = |id| self.run.cost_among_twins(id);
        bars.sort_by(|(_, a), (_, b)| longest_first(self.run.barcode(), a.id, b.id, cost));
        bars
    }

    /// Whether there are results to set beside the initial cycles.
    pub(crate) fn is_solved(&self) -> bool {
        self.run.formulation().is_some()
    }

    /// A vertex's label, with its number if other points have that label too; in an image, its position.
    pub(crate) fn name(&self, vertex: u32) -> Option<String> {
        let label = self.label(vertex).map(|label| self.report.repeated.name(label, vertex).into_owned());
        label.or_else(|| Some(self.layout.grid()?.name(vertex)))
    }

    pub(crate) fn label(&self, vertex: u32) -> Option<&'a str> {
        self.run.barcode().filtration.labels.as_ref().map(|labels| labels[vertex as usize].as_str())
    }

    pub(super) fn element(&self, vertex: u32) -> Option<Element> {
        let points = self.run.barcode().filtration.points.as_ref()?;
        Element::numbered(usize::from(*points.elements.get(vertex as usize)?))
    }

    /// The elements that occur, the lightest first.
    pub(super) fn elements(&self) -> BTreeSet<Element> {
        let mut elements = BTreeSet::new();
        elements.extend(self.layout.vertices.iter().filter_map(|&vertex| self.element(vertex)));
        elements
    }
}
