//! The panel that has the chosen cycles, or their scaffold, over all the points, or over the whole image.

use super::item::Item;
use super::scaffold;
use super::units::scale_bar;
use crate::complex::lattice::{Vector, combine, dot, plus};
use crate::geometry::Corner;
use crate::plot::canvas::{Canvas, FAINT, Font, Frame, LINE, Pixel};
use crate::plot::charts::heading;
use crate::plot::colours::{BARS, PHASE_COLOURS, of_element};
use crate::plot::image::figure;
use crate::plot::image::grid::Grid;
use crate::plot::image::slice::Window;
use crate::plot::layout::Method;
use crate::plot::lettering::{Lettering, Patch, centroid};
use crate::plot::panels::{MOST_DOTS, Panel};
use crate::plot::projection::Projection;
use crate::plot::scene::Scene;
use crate::plot::sketch::corners_of;
use crate::words::{counted, sides};

/// More loops than this are drawn with thin lines, so that they do not merge.
const MOST_BOLD: usize = 50;

/// What is drawn over the points or the image.
#[derive(Clone, Copy)]
pub(super) struct Overlay {
    title: &'static str,
    draw: fn(&mut Canvas, &Scene, &Panel, &[Item]) -> Lettering,
}

pub(super) const CYCLES: Overlay = Overlay { title: "Cycles", draw: all_cycles };
pub(super) const SCAFFOLD: Overlay = Overlay { title: "Scaffold", draw: scaffold::draw };

pub(super) fn draw(canvas: &mut Canvas, scene: &Scene, items: &[Item], frame: Frame, overlay: Overlay) {
    match scene.layout.grid() {
        Some(grid) => over_image(canvas, scene, items, frame, grid, overlay),
        None => over_points(canvas, scene, items, frame, overlay),
    }
}

fn over_image(canvas: &mut Canvas, scene: &Scene, items: &[Item], frame: Frame, grid: Grid, overlay: Overlay) {
    let (projection, bounds) = (Projection::facing(&scene.layout, grid, 0), grid.bounds());
    let spots = bounds.iter().map(|&place| projection.spot_at(place));
    let panel = Panel::new(frame, scene, &projection, spots, if grid.is_volume() { 0.94 } else { 1.0 });
    let size = format!("{} {}", sides(&grid.image.shape()), if grid.is_volume() { "voxels" } else { "pixels" });
    let slice = Window::whole(grid).caption(grid).map(|slice| format!(", with {slice}")).unwrap_or_default();
    heading(canvas, frame, overlay.title, &(size + &slice));
    figure::overview(canvas, &panel, grid);
    key(canvas, scene, [frame.left, frame.bottom()], frame.size);
    let mut lettering = (overlay.draw)(canvas, scene, &panel, items);
    if grid.is_volume() {
        // Each axis is named at the edge along it that is farthest from the middle, which is on the box's outline.
        let middle = centroid(&bounds.iter().map(|&place| panel.pixel_at(place)).collect::<Vec<_>>());
        for axis in 0..3 {
            let starts = (0..8).filter(|corner| corner >> axis & 1 == 0);
            let midpoints =
                starts.map(|start| centroid(&[start, start | 1 << axis].map(|at| panel.pixel_at(bounds[at]))));
            if let Some(side) = outermost(midpoints, middle) {
                lettering.write(canvas, side, &format!("axis {axis}"), Font::NOTE);
            }
        }
    }
}

fn over_points(canvas: &mut Canvas, scene: &Scene, items: &[Item], frame: Frame, overlay: Overlay) {
    let (layout, projection) = (&scene.layout, Projection::overview(&scene.layout));
    let (cycles, walls) = (corners_of(items.iter().map(|item| item.sketches.cycle())), box_edges(scene));
    let corners = layout.vertices.iter().copied().map(Corner::home).chain(cycles);
    let spots = corners.map(|corner| projection.spot(corner));
    let spots = spots.chain(walls.as_flattened().iter().map(|&place| projection.spot_at(place)));
    let panel = Panel::new(frame, scene, &projection, spots, 0.86);
    let count = layout.vertices.len();
    let share = if count > MOST_DOTS { format!("{MOST_DOTS} of ") } else { String::new() };
    let mut note = format!("{share}{}", counted(count, "point"));
    if layout.method == Method::Space {
        note += &format!(", {}along {}", if share.is_empty() { "seen " } else { "" }, ["x", "y", "z"][layout.view[2]]);
    }
    heading(canvas, frame, overlay.title, &note);
    panel.left_out(canvas);
    panel.backdrop(canvas, &panel.surroundings(&[]));
    if !walls.is_empty() {
        canvas.group(format_args!(r#"class="box""#), |canvas| {
            walls.iter().for_each(|&[from, to]| canvas.line(panel.pixel_at(from), panel.pixel_at(to), FAINT, 0.8));
        });
    }
    key(canvas, scene, [frame.left, frame.bottom()], frame.size);
    (overlay.draw)(canvas, scene, &panel, items);
}

/// The edges of the periodic box, set about the points. A box that is far larger than they are is left out.
fn box_edges(scene: &Scene) -> Vec<[Vector; 2]> {
    let (low, high) = scene.layout.bounds();
    let (mut sides, mut centre) = (scene.layout.cell(), plus(low, 0.5, plus(high, -1.0, low)));
    let square = |way: Vector| dot(way, way);
    let extent = square(plus(high, -1.0, low));
    let points = scene.filtration.points.as_ref();
    if let Some(given) = points.filter(|points| points.columns == 3).and_then(|points| points.cell)
        && sides.len() == 3
    {
        sides = given.sides.into();
        // A file's points need not lie in its cell.
        let own = plus(given.origin, 1.0, combine(&sides, [0.5; 3]));
        if 25.0 * square(plus(own, -1.0, centre)) < extent {
            centre = own;
        }
    }
    if sides.iter().any(|&side| square(side) > 4.0 * extent) {
        return Vec::new();
    }
    let corner =
        |number: usize| plus(centre, 1.0, combine(&sides, [0, 1, 2].map(|at| (number >> at & 1) as f64 - 0.5)));
    let pairs = (0..1 << sides.len()).flat_map(|from| (0..sides.len()).map(move |side| [from, from | 1 << side]));
    pairs.filter(|[from, to]| from != to).map(|ends| ends.map(corner)).collect()
}

/// Draws each cycle and the scale, and numbers the cycles if each has a colour of its own.
fn all_cycles<'a>(canvas: &mut Canvas, scene: &Scene, panel: &Panel, items: &[Item<'a>]) -> Lettering {
    let cycle = |item: &Item<'a>| item.drawn()[0].at_home();
    // Surfaces would hide loops, so they go beneath.
    let (mut loops, surfaces): (Vec<_>, Vec<_>) = items.iter().rev().partition(|item| item.is_loop());
    // In an image, a loop often runs along a larger one.
    if scene.layout.grid().is_some() {
        loops.sort_by_key(|item| std::cmp::Reverse(cycle(item).size()));
    }
    let width = if loops.len() > MOST_BOLD { 0.9 } else { 1.8 };
    surfaces.iter().chain(&loops).for_each(|item| panel.cycle(canvas, cycle(item), item.colour, width));
    let mut lettering = Lettering::in_colour(panel.frame);
    lettering.avoid(scale_bar(canvas, scene, panel));
    if items.len() > BARS.len() {
        return lettering;
    }
    let pixels = |item: &Item<'a>| cycle(item).corners().into_iter().map(|corner| panel.pixel(corner)).collect();
    let pixels: Vec<Vec<Pixel>> = items.iter().map(pixels).collect();
    lettering.avoid(pixels.iter().flatten().copied().map(Patch::point));
    let middle = centroid(&pixels.iter().map(|own| centroid(own)).collect::<Vec<_>>());
    for (item, own) in items.iter().zip(pixels) {
        // A cycle's number goes by its point that is farthest from the others.
        if let Some(side) = outermost(own.into_iter(), middle) {
            lettering.write(canvas, side, &item.id.to_string(), Font { colour: item.colour, bold: true, ..Font::NOTE });
        }
    }
    lettering
}

/// The pixel that is farthest from `middle`, and the way to it from there.
fn outermost(pixels: impl Iterator<Item = Pixel>, middle: Pixel) -> Option<(Pixel, Pixel)> {
    let ways = pixels.map(|[x, y]| ([x, y], [x - middle[0], y - middle[1]]));
    ways.max_by(|(_, a), (_, b)| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])))
}

/// Says beneath a point what the colours of the points mean, and returns where that ends.
pub(super) fn key(canvas: &mut Canvas, scene: &Scene, corner: Pixel, width: f64) -> f64 {
    match scene.phase {
        Some(phase) => phase_key(canvas, phase.bar, corner),
        None => element_key(canvas, scene, corner, width),
    }
}

/// A strip of the colours from phase 0 to 1.
fn phase_key(canvas: &mut Canvas, bar: usize, [left, top]: Pixel) -> f64 {
    const PITCH: f64 = 8.0;
    let across = |part: usize| left + PITCH * part as f64;
    canvas.group(format_args!(r#"class="phase-key""#), |canvas| {
        for (part, colour) in PHASE_COLOURS.into_iter().enumerate() {
            // Each reaches under the later ones, so that no seam shows between two.
            canvas.line([across(part), top + 11.0], [across(PHASE_COLOURS.len()), top + 11.0], colour, 8.0);
        }
        let title = format!("phase along bar {bar}");
        for (at, (text, anchor)) in [("0", "start"), (&title, "middle"), ("1", "end")].into_iter().enumerate() {
            canvas.text([across(at * PHASE_COLOURS.len() / 2), top + 27.0], Font::NOTE.anchored(anchor), text);
        }
    });
    top + 30.0
}

/// The colours of the elements, in up to two lines.
fn element_key(canvas: &mut Canvas, scene: &Scene, [left, top]: Pixel, width: f64) -> f64 {
    const PITCH: f64 = 32.0;
    let (in_line, mut bottom) = ((width / PITCH) as usize, top);
    for (at, element) in scene.elements().into_iter().take(2 * in_line).enumerate() {
        let (x, y) = (left + 5.0 + (at % in_line) as f64 * PITCH, top + 12.0 + (at / in_line) as f64 * LINE);
        canvas.balls(vec![[x, y]], 3.6, of_element(element));
        canvas.text([x + 7.0, y + 4.0], Font::NOTE, element.symbol());
        bottom = y + 8.0;
    }
    bottom
}
