//! One page that needs no other file: markup, style, script and the scene as JSON.

use std::io::Write;

use serde::Serialize;

use super::captions::{homology, interval, remarks, result_name, sizes};
use super::layout::{Method, Place};
use crate::complex::Chain;
use crate::error::Result;
use crate::plot::scene::{Scene, triangles};
use crate::stats::measures::{Measures, Row};
use crate::stats::run::Entry;

/// Points are named by their position in `vertices`.
#[derive(Serialize)]
struct Page<'a> {
    vertices: &'a [u32],
    labels: Option<Vec<String>>,
    /// Within the unit ball, with the widest view along the first two axes.
    places: Vec<[f32; 3]>,
    /// The translations under which they wrap.
    cell: Vec<Place>,
    flat: bool,
    remarks: Vec<String>,
    bars: Vec<Bar>,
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
    result: Side,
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
    let layout = &scene.layout;
    let (places, cell) = in_unit_ball(scene);
    let page = Page {
        vertices: &layout.vertices,
        labels: layout.vertices.iter().map(|&vertex| scene.name(vertex)).collect(),
        places,
        cell,
        flat: layout.method == Method::Plane,
        remarks: remarks(scene),
        bars: scene.bars().into_iter().map(|(entry, row)| bar(scene, entry, row)).collect(),
    };
    // With no `<` in it, no label can end the element that holds the data.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    let (style, view, script) = (include_str!("page.css"), include_str!("view.js"), include_str!("page.js"));
    Ok(write!(out, include_str!("page.html"), style = style, data = data, view = view, script = script)?)
}

fn bar(scene: &Scene, entry: &Entry, row: &Row) -> Bar {
    let point = |vertex: u32| scene.layout.vertices.partition_point(|&other| other < vertex);
    let faces = |chain: &Chain| triangles(chain).into_iter().map(|corners| corners.map(point)).collect();
    let side = |name: String, cycle: &Chain, volume: &Chain, measures: &Measures| {
        let edges = cycle.iter().filter(|(simplex, _)| simplex.dim() == 1);
        let edges = edges.map(|(edge, c)| (point(edge.ends().0), point(edge.ends().1), c.to_f64().abs() as f32));
        let volume = if row.dim() == 1 { faces(volume) } else { Vec::new() };
        Side { name, sizes: sizes(row.dim(), measures), edges: edges.collect(), faces: faces(cycle), volume }
    };
    let original = || side("original".to_owned(), &entry.bar.cycle, entry.original_volume(), &row.before);
    Bar {
        id: row.id,
        homology: homology(row.dim()),
        interval: interval(row),
        birth: row.birth,
        death: row.death,
        walks: row.walks.iter().map(|walk| walk.iter().copied().map(point).collect()).collect(),
        result: side(result_name(row), entry.cycle(), entry.volume(), &row.after),
        original: scene.is_solved().then(original),
    }
}

/// The places and the cell, centred and scaled.
fn in_unit_ball(scene: &Scene) -> (Vec<[f32; 3]>, Vec<Place>) {
    let layout = &scene.layout;
    let places = || layout.vertices.iter().map(|&v| layout.view.map(|axis| layout.places[v as usize][axis]));
    let end = |axis: usize, pick: fn(f64, f64) -> f64| places().map(|place| place[axis]).reduce(pick).unwrap_or(0.0);
    let centre = [0, 1, 2].map(|axis| end(axis, f64::min).midpoint(end(axis, f64::max)));
    let centred = || places().map(|place| [0, 1, 2].map(|axis| place[axis] - centre[axis]));
    let radius = centred().map(|[x, y, z]| x.hypot(y).hypot(z)).fold(f64::MIN_POSITIVE, f64::max);
    let scaled = centred().map(|place| place.map(|x| (x / radius) as f32));
    (scaled.collect(), layout.cell().iter().map(|side| layout.view.map(|axis| side[axis] / radius)).collect())
}
