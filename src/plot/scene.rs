//! What a picture shows: chosen bars or rings, and a place for every point.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::colours::{PHASE_COLOURS, of_element, part_of_turn};
use super::image::mask::{Mask, labels};
use super::layout::Layout;
use super::sketch::Sketches;
use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::geometry::{Placement, SpatialCycle};
use crate::input::Element;
use crate::observer::Observer;
use crate::phase::Phase;
use crate::program::{Formulation, Loss, longest_first};
use crate::rings::Rings;
use crate::stats::labels::Repeated;
use crate::stats::measures::{Report, Row};
use crate::stats::run::{Entry, Run};
use crate::stats::scaffold::{Outlines, Scaffold};

/// What the cycles of a scene are chosen from.
#[derive(Clone, Copy)]
pub(super) enum Supply<'a> {
    Bars(Run<'a>),
    Rings(&'a Rings),
}

pub(crate) struct Scene<'a> {
    pub(super) supply: Supply<'a>,
    pub(super) filtration: &'a Filtration,
    pub layout: Layout<'a>,
    /// For each of the chosen bars or rings, by number. One of the next two lists is empty.
    sketches: Vec<Sketches<'a>>,
    bars: Vec<Row>,
    rings: Vec<(usize, SpatialCycle)>,
    repeated: Repeated,
    /// The label of each pixel, once a mask is asked for.
    pub(super) labels: Vec<u32>,
    /// What colours the points, in place of their elements.
    pub(super) phase: Option<&'a Phase>,
}

/// One cycle of a scene.
#[derive(Clone, Copy)]
pub(super) struct Shown<'s> {
    /// The number of its bar, or of the ring.
    pub id: usize,
    pub sketches: &'s Sketches<'s>,
    pub cycle: &'s SpatialCycle,
    /// The birth and the death of its bar, or of the ring if that has any.
    pub lifespan: Option<(f64, f64)>,
    pub subject: Subject<'s>,
}

#[derive(Clone, Copy)]
pub(super) enum Subject<'s> {
    Bar(&'s Row),
    /// With the bar that it dies with.
    Ring {
        size: usize,
        bar: Option<usize>,
    },
}

impl<'a> Scene<'a> {
    /// The chosen bars must have their chains.
    pub(crate) fn new(run: Run<'a>, is_chosen: impl Fn(usize) -> bool) -> Result<Self> {
        let entries: Vec<_> = run.entries().filter(|entry| is_chosen(entry.id)).collect();
        let (Report { rows: bars, repeated, .. }, filtration) =
            (Report::new(run, &entries)?, &run.barcode().filtration);
        let layout = Layout::new(filtration);
        let sketch = |entry: &Entry<'a>| {
            // Without a result, the original is the cycle itself.
            let (chains, distinct) = (entry.chains(), if entry.result.is_some() { 4 } else { 2 });
            Sketches::of_chains(chains, Placement::new(filtration, layout.periodic_box, &chains[..distinct]))
        };
        let (supply, sketches) = (Supply::Bars(run), entries.par_iter().map(sketch).collect());
        Ok(Self {
            supply,
            filtration,
            layout,
            sketches,
            bars,
            rings: Vec::new(),
            repeated,
            labels: Vec::new(),
            phase: None,
        })
    }

    /// The numbers of the `chosen` rings ascend.
    pub(crate) fn of_rings(all: &'a Rings, chosen: &[usize]) -> Self {
        let (supply, filtration) = (Supply::Rings(all), all.base.filtration());
        let sketches = chosen.par_iter().map(|&ring| Sketches::of_ring(all.corners(ring))).collect();
        let rings = chosen.par_iter().map(|&ring| (ring, all.in_space(ring))).collect();
        let shown = chosen.iter().flat_map(|&ring| all.vertices(ring));
        let repeated = filtration.labels.as_ref().map(|labels| Repeated::among(labels, shown)).unwrap_or_default();
        let layout = Layout::new(filtration);
        Self {
            supply,
            filtration,
            layout,
            sketches,
            bars: Vec::new(),
            rings,
            repeated,
            labels: Vec::new(),
            phase: None,
        }
    }

    /// Colours the points or the pixels by a phase. Points that are no vertices have one too, and so are shown.
    pub(crate) fn colour_by(&mut self, phase: &'a Phase) {
        self.layout.show_kept_points();
        self.layout.tint_pixels(&phase.values);
        self.phase = Some(phase);
    }

    /// Labels the pixels of an image: by default those of each volume under triangle loss, and else of each cycle.
    pub(super) fn label_pixels(&mut self, mask: Option<Mask>, observer: &dyn Observer) -> Result<()> {
        let no_image = || Error::data("a label mask needs an image").remedy("draw points with --to svg, html or vtk");
        let has_volumes = self.formulation().is_some_and(|formulation| formulation.loss == Loss::Triangle);
        let mask = mask.unwrap_or(if has_volumes { Mask::Volume } else { Mask::Cycle });
        self.labels = labels(self.layout.grid().ok_or_else(no_image)?, &self.bars(), mask, observer);
        Ok(())
    }

    /// The chosen bars with their measures, the longest first.
    fn bars(&self) -> Vec<(&Sketches<'a>, &Row)> {
        let mut bars: Vec<_> = self.sketches.iter().zip(&self.bars).collect();
        if let Supply::Bars(run) = self.supply {
            bars.sort_by(|(_, a), (_, b)| longest_first(run.barcode(), a.id, b.id, |id| run.cost_among_twins(id)));
        }
        bars
    }

    /// The cycles of the chosen bars, the longest first, or the chosen rings by number.
    pub(super) fn shown(&self) -> Vec<Shown<'_>> {
        let Supply::Rings(all) = self.supply else {
            let bars = self.bars().into_iter().map(|(sketches, row)| {
                let lifespan = Some((row.birth, row.death));
                Shown { id: row.id, sketches, cycle: &row.cycle, lifespan, subject: Subject::Bar(row) }
            });
            return bars.collect();
        };
        let rings = self.sketches.iter().zip(&self.rings).map(|(sketches, &(id, ref cycle))| {
            let subject = Subject::Ring { size: all.size(id), bar: all.bar(id) };
            Shown { id, sketches, cycle, lifespan: all.lifespan(id), subject }
        });
        rings.collect()
    }

    /// The scaffold of the chosen cycles.
    pub(super) fn scaffold(&self) -> Scaffold {
        let mut scaffold = Scaffold::new(false);
        scaffold.add(match self.supply {
            Supply::Bars(run) => {
                Outlines::of_cycles(run, &Vec::from_iter(self.bars.iter().filter_map(|row| run.entry(row.id))))
            }
            Supply::Rings(all) => Outlines::of_rings(all, &Vec::from_iter(self.rings.iter().map(|(id, _)| *id))),
        });
        scaffold
    }

    /// What files call one of its cycles, before that one's number.
    pub(super) fn noun(&self) -> &'static str {
        if let Supply::Rings(_) = self.supply { "ring" } else { "bar" }
    }

    pub(super) fn formulation(&self) -> Option<Formulation> {
        if let Supply::Bars(run) = self.supply { run.formulation() } else { None }
    }

    /// Whether there are results to set beside the initial cycles.
    pub(crate) fn is_solved(&self) -> bool {
        self.formulation().is_some()
    }

    /// A vertex's label, with its number if other points have that label too; in an image, its position.
    pub(crate) fn name(&self, vertex: u32) -> Option<String> {
        let label = self.label(vertex).map(|label| self.repeated.name(label, vertex).into_owned());
        label.or_else(|| Some(self.layout.grid()?.name(vertex)))
    }

    pub(crate) fn label(&self, vertex: u32) -> Option<&'a str> {
        self.filtration.labels.as_ref().map(|labels| labels[vertex as usize].as_str())
    }

    pub(super) fn element(&self, vertex: u32) -> Option<Element> {
        let points = self.filtration.points.as_ref()?;
        Element::numbered(usize::from(*points.elements.get(vertex as usize)?))
    }

    pub(super) fn phase_of(&self, vertex: u32) -> Option<f64> {
        self.phase?.values[vertex as usize]
    }

    /// The colour of a point's phase if the scene has one, and otherwise that of its element.
    pub(super) fn colour(&self, vertex: u32) -> Option<&'static str> {
        match self.phase {
            Some(_) => Some(PHASE_COLOURS[part_of_turn(self.phase_of(vertex)?)]),
            None => self.element(vertex).map(of_element),
        }
    }

    /// The elements that occur, the lightest first.
    pub(super) fn elements(&self) -> BTreeSet<Element> {
        let mut elements = BTreeSet::new();
        elements.extend(self.layout.vertices.iter().filter_map(|&vertex| self.element(vertex)));
        elements
    }
}
