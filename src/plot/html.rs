//! One page that needs no other file: markup, style, script and the scene as JSON.

use std::collections::BTreeMap;
use std::io::Write;

use rayon::prelude::*;
use serde::Serialize;

use super::captions::{WINDS, homology, interval, lateness, population, remarks, result_name, sizes};
use super::colours::of_element;
use super::density::{Density, Level, SQUARES};
use super::layout::{Layout, Method, Place, thinned};
use super::scene::Scene;
use super::sketch::{Roll, Sketch, Sketches};
use crate::complex::lattice::plus;
use crate::error::Result;
use crate::input::Element;
use crate::stats::measures::{Measures, Row};

/// A browser turns this many points smoothly, and they take less than a megabyte.
const MOST_POINTS: usize = 20_000;

/// Points are named by their position in `vertices`.
#[derive(Serialize)]
struct Page {
    vertices: Vec<u32>,
    /// How many of them are the data. The others are there only for a cycle that needs them.
    backdrop: usize,
    labels: Option<Vec<String>>,
    /// Atomic numbers, and the symbol and colour of each.
    elements: Option<Vec<u8>>,
    palette: BTreeMap<u8, (&'static str, &'static str)>,
    /// Within the unit ball, with the widest view along the first two axes.
    places: Vec<[f32; 3]>,
    /// The translations under which they wrap.
    cell: Vec<Place>,
    flat: bool,
    remarks: Vec<String>,
    densities: Vec<Diagram>,
    bars: Vec<Bar>,
}

/// The density of all bars of one dimension.
#[derive(Serialize)]
struct Diagram {
    homology: String,
    population: String,
    low: f64,
    high: f64,
    endless: bool,
    squares: usize,
    levels: Vec<Level>,
}

impl Diagram {
    fn of(density: Density) -> Self {
        let (population, Density { dim, axis, levels, .. }) = (population(&density), density);
        let (low, high, endless) = (axis.low, axis.high, axis.is_endless);
        Self { homology: homology(dim), population, low, high, endless, squares: SQUARES, levels }
    }
}

#[derive(Serialize)]
struct Bar {
    id: usize,
    homology: String,
    interval: String,
    birth: f64,
    /// `null` if it never dies.
    death: f64,
    walks: Vec<Vec<usize>>,
    result: Option<Side>,
    original: Option<Side>,
}

#[derive(Serialize)]
struct Side {
    name: String,
    sizes: Vec<String>,
    /// The ends of each edge, and the size of its coefficient.
    edges: Vec<(usize, usize, f32)>,
    faces: Vec<[usize; 3]>,
    volume: Vec<[usize; 3]>,
}

pub(super) fn write(out: &mut dyn Write, scene: &Scene) -> Result<()> {
    let (layout, bars) = (&scene.layout, scene.bars());
    let shown = bars.iter().flat_map(|&(sketches, row)| sides(scene, sketches, row).into_iter().flatten());
    let drawn = shown.flat_map(|(cycle, volume)| [cycle].into_iter().chain(volume));
    let roll = Roll::new(&thinned(&layout.vertices, MOST_POINTS), drawn);
    let vertices: Vec<u32> = roll.corners.iter().map(|corner| corner.vertex).collect();
    let (places, cell) = in_unit_ball(layout, &roll);
    let (elements, mut remarks) = (scene.elements(), remarks(scene));
    let (backdrop, count) = (roll.backdrop, layout.vertices.len());
    remarks.extend((backdrop < count).then(|| format!("Around the cycles, {backdrop} of {count} points are shown.")));
    let number = |&vertex: &u32| scene.element(vertex).map_or(0, Element::number);
    let page = Page {
        labels: vertices.iter().map(|&vertex| scene.name(vertex)).collect(),
        elements: (!elements.is_empty()).then(|| vertices.iter().map(number).collect()),
        palette: elements
            .into_iter()
            .map(|element| (element.number(), (element.symbol(), of_element(element))))
            .collect(),
        vertices,
        backdrop,
        places,
        cell,
        flat: layout.method == Method::Plane,
        remarks,
        densities: Density::all(scene.run.barcode()).into_iter().map(Diagram::of).collect(),
        bars: bars.par_iter().map(|&(sketches, row)| bar(scene, &roll, sketches, row)).collect(),
    };
    // With no `<` in it, no label can end the element that holds the data.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    let scripts = [include_str!("camera.js"), include_str!("view.js"), include_str!("page.js")].join("\n");
    Ok(write!(out, include_str!("page.html"), style = include_str!("page.css"), data = data, scripts = scripts)?)
}

/// The result and any original: each a cycle, and the volume of a loop.
fn sides<'s>(scene: &Scene, sketches: &'s Sketches, row: &Row) -> [Option<(Sketch<'s>, Option<Sketch<'s>>)>; 2] {
    let all = sketches.all();
    [0, 2].map(|at| (at == 0 || scene.is_solved()).then(|| (all[at], (row.dim() == 1).then_some(all[at + 1]))))
}

fn bar(scene: &Scene, roll: &Roll, sketches: &Sketches, row: &Row) -> Bar {
    let faces = |sketch: Sketch| sketch.triangles().iter().map(|face| face.map(|corner| roll.number(corner))).collect();
    let side = |name: String, (cycle, volume): (Sketch, Option<Sketch>), measures: &Measures, late| {
        let edges = cycle.edges().into_iter().map(|([a, b], size)| (roll.number(a), roll.number(b), size as f32));
        let mut sizes = sizes(row.dim(), measures);
        sizes.extend([late, cycle.is_cut().then(|| WINDS.to_owned())].into_iter().flatten());
        Side { name, sizes, edges: edges.collect(), faces: faces(cycle), volume: volume.map(faces).unwrap_or_default() }
    };
    let ([result, original], corners) = (sides(scene, sketches, row), sketches.cycle().corners());
    let point = |&vertex: &u32| roll.number(corners[corners.partition_point(|corner| corner.vertex < vertex)]);
    Bar {
        id: row.id,
        homology: homology(row.dim()),
        interval: interval(row),
        birth: row.birth,
        death: row.death,
        walks: row.walks.iter().map(|walk| walk.iter().map(point).collect()).collect(),
        result: result.map(|chains| side(result_name(row), chains, &row.after, lateness(row))),
        original: original.map(|chains| side("original".to_owned(), chains, &row.before, None)),
    }
}

/// The places and the cell, centred and scaled.
fn in_unit_ball(layout: &Layout, roll: &Roll) -> (Vec<[f32; 3]>, Vec<Place>) {
    let seen = |place: Place| layout.view.map(|axis| place[axis]);
    let places = || layout.vertices.iter().map(|&vertex| seen(layout.places[vertex as usize]));
    let end = |axis: usize, pick: fn(f64, f64) -> f64| places().map(|place| place[axis]).reduce(pick).unwrap_or(0.0);
    let centre = [0, 1, 2].map(|axis| end(axis, f64::min).midpoint(end(axis, f64::max)));
    let centred = |place| plus(place, -1.0, centre);
    let radius = places().map(centred).map(|[x, y, z]| x.hypot(y).hypot(z)).fold(f64::MIN_POSITIVE, f64::max);
    let scaled = roll.corners.iter().map(|&corner| centred(seen(layout.place(corner))).map(|x| (x / radius) as f32));
    (scaled.collect(), layout.cell().into_iter().map(|side| seen(side).map(|x| x / radius)).collect())
}
