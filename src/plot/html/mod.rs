//! One page that needs no other file: markup, style, script and the scene as JSON. `page/types.d.ts` describes that JSON.

mod backdrop;
mod fit;
mod item;
mod own_plane;
mod points;
mod room;
mod script;
mod shape;

use std::collections::BTreeMap;
use std::io::Write;

use rayon::prelude::*;
use serde::Serialize;

use super::captions::{homology, population, remarks};
use super::colours::PHASE_COLOURS;
use super::density::{Density, Level, SQUARES};
use super::layout::{Method, Place};
use super::scene::{Scene, Supply};
use crate::error::Result;
use backdrop::{Picture, attach_slices};
use fit::Fit;
use item::{Item, Subject};
use points::PointTable;
pub(crate) use room::{FEWEST_BARS, Filling, fill_page, rings_on_a_page};
use shape::Encoder;

#[derive(Serialize)]
struct Page<'a> {
    title: Option<&'a str>,
    /// What the list calls one of its items.
    noun: &'static str,
    /// How many items the input has, of which `bars` are some.
    total: usize,
    /// The name of each dimension that occurs.
    homologies: BTreeMap<usize, String>,
    /// The translations under which the places wrap.
    cell: Vec<Place>,
    flat: bool,
    /// The length in the data of one unit of the places, unless they are projected or scaled.
    unit: Option<f64>,
    remarks: Vec<String>,
    densities: Vec<Diagram>,
    points: PointTable<'a>,
    image: Option<Picture>,
    #[serde(skip_serializing_if = "Option::is_none")]
    phase: Option<PhaseKey>,
    bars: Vec<Item>,
}

/// What the colours of the points mean, if they show a phase.
#[derive(Serialize)]
struct PhaseKey {
    bar: usize,
    colours: &'static [&'static str],
}

/// The density of all bars of one dimension.
#[derive(Serialize)]
struct Diagram {
    dim: usize,
    population: String,
    low: f64,
    high: f64,
    essential: bool,
    squares: usize,
    levels: Vec<Level>,
}

impl Diagram {
    fn of(density: Density) -> Self {
        let (population, Density { dim, axis, levels, .. }) = (population(&density), density);
        let (low, high, essential) = (axis.low, axis.high, axis.reaches_infinity);
        Self { dim, population, low, high, essential, squares: SQUARES, levels }
    }
}

pub(super) fn write(out: &mut dyn Write, scene: &Scene, title: Option<&str>) -> Result<()> {
    let (layout, shown) = (&scene.layout, scene.shown());
    let most = room::most_cubes(scene.filtration, shown.iter().map(|it| it.sketches.chains()));
    let subjects: Vec<Subject> = shown.iter().map(|&it| Subject::new(scene, it, most)).collect();
    let (total, densities) = match scene.supply {
        Supply::Bars(run) => (run.entries().len(), Density::all(run.barcode())),
        Supply::Rings(rings) => (rings.len(), Vec::new()),
    };
    let fit = Fit::of(layout);
    let points = PointTable::new(scene, &fit, subjects.iter().flat_map(Subject::sketches));
    let encoder = Encoder { layout, fit: &fit, points: &points };
    let mut items: Vec<Item> = subjects.par_iter().map(|subject| subject.item(&encoder)).collect();
    if let Some(grid) = layout.grid() {
        attach_slices(grid, &fit, &subjects, &mut items);
    }
    let mut remarks = remarks(scene);
    let in_backdrop = points.backdrop - points.pale.len();
    if in_backdrop < layout.vertices.len() {
        remarks.push(format!("Around the cycles, {in_backdrop} of {} points are shown.", layout.vertices.len()));
    }
    let page = Page {
        title,
        noun: scene.noun(),
        total,
        homologies: subjects.iter().map(|subject| (subject.dim(), homology(subject.dim()))).collect(),
        cell: layout.cell().into_iter().map(|side| fit.way(side)).collect(),
        flat: layout.method == Method::Plane,
        unit: matches!(layout.method, Method::Plane | Method::Space).then_some(fit.radius),
        remarks,
        densities: densities.into_iter().map(Diagram::of).collect(),
        image: layout.grid().map(|grid| Picture::of(grid, &fit)),
        points,
        phase: scene.phase.map(|phase| PhaseKey { bar: phase.bar, colours: &PHASE_COLOURS }),
        bars: items,
    };
    // With no `<` in it, no label can end the element that holds the data.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    let style = include_str!("../page/page.css");
    Ok(write!(out, include_str!("../page/page.html"), style = style, data = data, script = script::joined())?)
}
