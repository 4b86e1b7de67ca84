//! One page that needs no other file: markup, style, script and the scene as JSON.

use std::collections::BTreeMap;
use std::io::Write;

use rayon::prelude::*;
use serde::Serialize;

use super::captions::{caveats, homology, interval, lateness, population, remarks, result_name, sizes};
use super::colours::of_element;
use super::density::{Density, Level, SQUARES};
use super::image::figure::WHOLE;
use super::image::grid::Grid;
use super::image::slice::{Slice, Window};
use super::layout::{Layout, Method, Place, thinned};
use super::scene::Scene;
use super::sketch::{Face, PointList, Sketch, Sketches};
use crate::complex::lattice::{dot, plus};
use crate::error::Result;
use crate::geometry::Measures;
use crate::input::Element;
use crate::stats::measures::Row;

/// A browser turns this many points smoothly, and they take less than a megabyte.
const MOST_POINTS: usize = 20_000;

/// The cubes of all chains, which take about 80 bytes each, and of one, which a browser must turn.
const MOST_CUBES: [usize; 2] = [100_000, 15_000];

/// The pixels of the slices about all cycles, and along a side of one.
const MOST_PIXELS: [usize; 2] = [2_000_000, 384];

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
    image: Option<Picture>,
}

#[derive(Serialize)]
struct Picture {
    whole: Slice,
    /// The edges of a volume's box.
    outline: Vec<[Place; 2]>,
}

/// The density of all bars of one dimension.
#[derive(Serialize)]
struct Diagram {
    homology: String,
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
        Self { homology: homology(dim), population, low, high, essential, squares: SQUARES, levels }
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
    /// The image about the cycle, unless the whole shows it as well.
    slice: Option<Slice>,
}

#[derive(Serialize)]
struct Side {
    name: String,
    sizes: Vec<String>,
    /// The ends of each edge, and the size of its coefficient.
    edges: Vec<(usize, usize, f32)>,
    faces: Vec<Vec<usize>>,
    volume: Vec<Vec<usize>>,
}

pub(super) fn write(out: &mut dyn Write, scene: &Scene) -> Result<()> {
    let (layout, bars) = (&scene.layout, scene.bars());
    let (most, fit) = (most_cubes(scene, &bars), Fit::of(layout));
    let shown = bars.iter().flat_map(|&(sketches, row)| sides(scene, sketches, row, most).into_iter().flatten());
    let drawn = shown.flat_map(|(cycle, volume)| [cycle].into_iter().chain(volume));
    let point_list = PointList::new(&thinned(&layout.vertices, MOST_POINTS), drawn);
    let vertices: Vec<u32> = point_list.corners.iter().map(|corner| corner.vertex).collect();
    let places = point_list.corners.iter().map(|&corner| fit.place(layout.place(corner)).map(|x| x as f32)).collect();
    let cell = layout.cell().into_iter().map(|side| fit.way(side)).collect();
    let side = (MOST_PIXELS[0] / bars.len().max(1)).isqrt().clamp(8, MOST_PIXELS[1]);
    let with_slice = |&(sketches, row): &(&Sketches, &Row)| {
        let mut bar = bar(scene, &point_list, sketches, row, most);
        if let Some((grid, window)) = layout.grid().and_then(|grid| Some((grid, window(grid, sketches, side)?))) {
            bar.slice = Some(fit.slice(Slice::of(grid, window, side)));
            if let Some(result) = &mut bar.result {
                result.sizes.extend(window.caption(grid));
            }
        }
        bar
    };
    let (elements, mut remarks) = (scene.elements(), remarks(scene));
    let (backdrop, count) = (point_list.backdrop, layout.vertices.len());
    if backdrop < count {
        remarks.push(format!("Around the cycles, {backdrop} of {count} points are shown."));
    }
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
        bars: bars.par_iter().map(with_slice).collect(),
        image: layout.grid().map(|grid| Picture {
            whole: fit.slice(Slice::of(grid, Window::whole(grid), WHOLE)),
            outline: grid.outline().into_iter().map(|ends| ends.map(|end| fit.place(end))).collect(),
        }),
    };
    // With no `<` in it, no label can end the element that holds the data.
    let data = serde_json::to_string(&page)?.replace('<', "\\u003c");
    let scripts =
        [include_str!("camera.js"), include_str!("image.js"), include_str!("view.js"), include_str!("page.js")]
            .join("\n");
    Ok(write!(out, include_str!("page.html"), style = include_str!("page.css"), data = data, scripts = scripts)?)
}

/// The result and any original: each a cycle, and the volume of a loop. The result may have four times `most` cubes.
fn sides<'s>(
    scene: &Scene,
    sketches: &'s Sketches,
    row: &Row,
    most: usize,
) -> [Option<(Sketch<'s>, Option<Sketch<'s>>)>; 2] {
    [(0, 4 * most), (2, most)].map(|(at, most)| {
        if at > 0 && !scene.is_solved() {
            return None;
        }
        let all = sketches.drawn(most.min(MOST_CUBES[1]));
        Some((all[at], if row.dim() == 1 { Some(all[at + 1]) } else { None }))
    })
}

/// The most cubes that an original may have, so that the page can hold all chains.
fn most_cubes(scene: &Scene, bars: &[(&Sketches, &Row)]) -> usize {
    let total = |most: usize| {
        let shown = bars.iter().flat_map(|&(sketches, row)| sides(scene, sketches, row, most)).flatten();
        // A volume has fewer runs of squares than its loop has edges.
        shown.map(|(cycle, volume)| cycle.size() + volume.map_or(0, Sketch::size).min(cycle.size())).sum::<usize>()
    };
    let mut most = MOST_CUBES[1];
    while most > 16 && scene.layout.grid().is_some() && total(most) > MOST_CUBES[0] {
        most /= 2;
    }
    most
}

/// What to show about a cycle: a slice of a volume, or a part of an image in more detail than the whole has.
fn window(grid: Grid, sketches: &Sketches, side: usize) -> Option<Window> {
    let mut window = Window::about(grid, &sketches.drawn(MOST_CUBES[1])[0].corners());
    window.reach *= 3.0;
    let (own, whole) = (window.blocks(grid, side), Window::whole(grid).blocks(grid, WHOLE));
    (grid.is_volume() || own != whole && (0..2).all(|axis| own[axis] <= whole[axis])).then_some(window)
}

fn bar(scene: &Scene, point_list: &PointList, sketches: &Sketches, row: &Row, most: usize) -> Bar {
    let numbers = |face: Face| face.into_iter().map(|corner| point_list.number(corner)).collect();
    let faces = |sketch: Sketch| sketch.faces().into_iter().map(numbers).collect();
    let side = |name: String, (cycle, volume): (Sketch, Option<Sketch>), measures: &Measures, late: Option<String>| {
        let edges =
            cycle.edges().into_iter().map(|([a, b], size)| (point_list.number(a), point_list.number(b), size as f32));
        let mut sizes = sizes(row, measures);
        sizes.extend(late.into_iter().chain(caveats(cycle)));
        Side { name, sizes, edges: edges.collect(), faces: faces(cycle), volume: volume.map(faces).unwrap_or_default() }
    };
    let [result, original] = sides(scene, sketches, row, most);
    let cycle = result.map_or(sketches.cycle(), |(cycle, _)| cycle);
    // A list of the corners of a surface of squares would say nothing, at great length.
    let is_listed = !cycle.is_sampled() && (row.dim() == 1 || !cycle.has_cubes());
    let (walks, corners) = (if is_listed { &row.cycle.walks[..] } else { &[] }, cycle.corners());
    let point = |&vertex: &u32| point_list.number(corners[corners.partition_point(|corner| corner.vertex < vertex)]);
    Bar {
        id: row.id,
        homology: homology(row.dim()),
        interval: interval(row),
        birth: row.birth,
        death: row.death,
        walks: walks.iter().map(|walk| walk.iter().map(point).collect()).collect(),
        result: result.map(|chains| side(result_name(row), chains, row.after(), lateness(row))),
        original: original.map(|chains| side("original".to_owned(), chains, &row.before, None)),
        slice: None,
    }
}

/// Turns, centres and scales the data into the unit ball.
struct Fit {
    axes: [Place; 3],
    centre: Place,
    radius: f64,
}

impl Fit {
    fn of(layout: &Layout) -> Self {
        let own = layout.view.map(|axis| [0, 1, 2].map(|at| f64::from(at == axis)));
        let (axes, bounds) = layout.grid().map_or((own, Vec::new()), |grid| (grid.sight(0), grid.bounds()));
        let places =
            || layout.vertices.iter().map(|&vertex| layout.places[vertex as usize]).chain(bounds.iter().copied());
        let end =
            |axis: usize, pick: fn(f64, f64) -> f64| places().map(|place| place[axis]).reduce(pick).unwrap_or(0.0);
        let centre = [0, 1, 2].map(|axis| end(axis, f64::min).midpoint(end(axis, f64::max)));
        let reaches = places().map(|place| plus(place, -1.0, centre)).map(|[x, y, z]| x.hypot(y).hypot(z));
        Self { axes, centre, radius: reaches.fold(f64::MIN_POSITIVE, f64::max) }
    }

    fn way(&self, way: Place) -> Place {
        self.axes.map(|axis| dot(axis, way) / self.radius)
    }

    fn place(&self, place: Place) -> Place {
        self.way(plus(place, -1.0, self.centre))
    }

    fn slice(&self, slice: Slice) -> Slice {
        Slice { corners: slice.corners.map(|corner| self.place(corner)), ..slice }
    }
}
