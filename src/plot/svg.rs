//! The figure: barcode, diagram and all points at the top, then each chosen bar before and after.

use super::canvas::{Canvas, Font, Frame, INK, MUTED, Pixel};
use super::captions::{caveats, centre, homology, interval, lateness, remarks, result_name, sizes};
use super::charts::{Charts, heading};
use super::colours::{BARS, of_element};
use super::density::Density;
use super::diagram;
use super::image::figure;
use super::image::slice::Window;
use super::layout::Method;
use super::lettering::{Patch, centroid, place};
use super::panels::{MOST_DOTS, MOST_NAMES, Panel};
use super::projection::Projection;
use super::scene::Scene;
use super::sketch::{Sketches, corners_of};
use crate::geometry::Corner;
use crate::stats::measures::Row;
use crate::words::{counted, sides};

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 34.0;
/// The side of a frame in the top row, and the most for any.
const SIDE: f64 = 260.0;
const LINE: f64 = 14.0;

/// Beside an original that is more times as wide as this, a result could not be read at the same scale.
const MOST_DWARFED: f64 = 3.0;

/// A chain of more cubes than this is drawn in part. They take about a megabyte.
const MOST_CUBES: usize = 15_000;

struct Chosen<'a> {
    sketches: &'a Sketches<'a>,
    row: &'a Row,
    colour: &'static str,
}

pub(super) fn figure(scene: &Scene) -> String {
    let bars = scene.bars().into_iter().zip(BARS.into_iter().cycle());
    let bars: Vec<Chosen> = bars.map(|((sketches, row), colour)| Chosen { sketches, row, colour }).collect();
    let mut canvas = Canvas::default();
    let top = summary(&mut canvas, scene, &bars);
    let bottom = close_ups(&mut canvas, scene, &bars, top);
    let mut remarks = remarks(scene);
    if scene.layout.method != Method::Plane && scene.layout.grid().is_none() && !bars.is_empty() {
        remarks.push("Each close-up shows the points near its cycle's own plane.".to_owned());
    }
    let remarks = wrap(remarks, " ", WIDTH - MARGIN);
    let height = (paragraph(&mut canvas, [MARGIN, bottom + 4.0], Font::NOTE, &remarks) + 16.0).ceil();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif">
<title>Barcode, persistence diagram and cycles</title>
<rect width="{WIDTH}" height="{height}" fill="#ffffff"/>
{}</svg>
"##,
        canvas.0
    )
}

/// Draws the barcode, the diagrams and all the points, and returns where they end. Densities of several
/// dimensions would hide each other, so each has a frame, and the frames come two to a row.
fn summary(canvas: &mut Canvas, scene: &Scene, bars: &[Chosen]) -> f64 {
    let charts = Charts::new(scene.run.barcode(), &bars.iter().map(|bar| (bar.row.id, bar.colour)).collect());
    let densities = Density::all(scene.run.barcode());
    let frame = |at: usize| match densities.len() {
        // An image has most of the room, beside the other two.
        0 | 1 if scene.layout.grid().is_some() => {
            let (left, top, size) = [(76.0, MARGIN, 240.0), (366.0, MARGIN, 560.0), (76.0, MARGIN + 320.0, 240.0)][at];
            Frame { left, top, size }
        }
        0 | 1 => Frame { left: [MARGIN, WIDTH - MARGIN - SIDE, 368.0][at], top: MARGIN, size: SIDE },
        _ => Frame { left: [80.0, 546.0][at % 2], top: MARGIN + (at / 2) as f64 * 452.0, size: 380.0 },
    };
    canvas.group(format_args!(r#"id="barcode""#), |canvas| charts.barcode(canvas, frame(0)));
    canvas.group(format_args!(r#"id="diagram""#), |canvas| {
        if densities.is_empty() {
            diagram::marks(canvas, frame(2), &charts);
        }
        (2..).zip(&densities).for_each(|(at, density)| diagram::density(canvas, frame(at), density, &charts));
    });
    canvas.group(format_args!(r#"id="points""#), |canvas| overview(canvas, scene, bars, frame(1)));
    frame(1 + densities.len().max(1)).bottom() + 40.0
}

fn overview(canvas: &mut Canvas, scene: &Scene, bars: &[Chosen], frame: Frame) {
    let layout = &scene.layout;
    let Some(grid) = layout.grid() else { return overview_of_points(canvas, scene, bars, frame) };
    let projection = Projection::facing(layout, grid, 0);
    let panel =
        Panel::new(frame, scene, &projection, grid.bounds().into_iter().map(|place| projection.spot_at(place)), 1.0);
    let size = format!("{} {}", sides(&grid.image.shape()), if grid.is_volume() { "voxels" } else { "pixels" });
    let slice = Window::whole(grid).caption(grid).map(|slice| format!(", with {slice}")).unwrap_or_default();
    heading(canvas, frame, "Cycles", &(size + &slice));
    figure::overview(canvas, &panel, grid);
    all_cycles(canvas, &panel, bars);
}

fn overview_of_points(canvas: &mut Canvas, scene: &Scene, bars: &[Chosen], frame: Frame) {
    let (layout, projection) = (&scene.layout, Projection::overview(&scene.layout));
    let cycles = corners_of(bars.iter().map(|bar| bar.sketches.cycle()));
    let corners = layout.vertices.iter().copied().map(Corner::home).chain(cycles);
    let panel = Panel::new(frame, scene, &projection, corners.map(|corner| projection.spot(corner)), 0.9);
    let seen = if layout.method == Method::Space {
        format!(", seen along {}", ["x", "y", "z"][layout.view[2]])
    } else {
        String::new()
    };
    let count = layout.vertices.len();
    let share = if count > MOST_DOTS { format!("{MOST_DOTS} of ") } else { String::new() };
    heading(canvas, frame, "Cycles", &format!("{share}{}{seen}", counted(count, "point")));
    panel.backdrop(canvas, &panel.surroundings(&[]));
    element_key(canvas, scene, frame);
    all_cycles(canvas, &panel, bars);
}

/// Draws each bar's cycle, and numbers them if each has a colour of its own.
fn all_cycles<'a>(canvas: &mut Canvas, panel: &Panel, bars: &[Chosen<'a>]) {
    let cycle = |bar: &Chosen<'a>| bar.sketches.drawn(MOST_CUBES)[0].at_home();
    // Surfaces would hide loops, so they go beneath.
    let (mut loops, surfaces): (Vec<_>, Vec<_>) = bars.iter().rev().partition(|bar| bar.row.dim() == 1);
    // In an image, a loop often runs along a larger one.
    loops.sort_by_key(|bar| cycle(bar).has_cubes().then(|| std::cmp::Reverse(cycle(bar).size())));
    surfaces.iter().chain(&loops).for_each(|bar| panel.cycle(canvas, cycle(bar), bar.colour, 1.8));
    if bars.len() > BARS.len() {
        return;
    }
    let corners = |bar: &Chosen<'a>| cycle(bar).corners().into_iter().map(|corner| panel.pixel(corner));
    let mut taken: Vec<Patch> = bars.iter().flat_map(corners).map(Patch::point).collect();
    let middle = centroid(&bars.iter().map(|bar| centroid(&corners(bar).collect::<Vec<_>>())).collect::<Vec<_>>());
    // A cycle's number goes by its point that is farthest from the others.
    let outward = |[x, y]: Pixel| [x - middle[0], y - middle[1]];
    let reach = |corner: &Pixel| outward(*corner)[0].hypot(outward(*corner)[1]);
    for bar in bars {
        if let Some(corner) = corners(bar).max_by(|a, b| reach(a).total_cmp(&reach(b))) {
            let font = Font { colour: bar.colour, bold: true, ..Font::NOTE };
            let mut number = |canvas: &mut Canvas| {
                place(canvas, panel.frame, (corner, outward(corner)), &bar.row.id.to_string(), font, &mut taken);
            };
            if cycle(bar).has_cubes() {
                canvas.group(
                    format_args!(r##"stroke="#ffffff" stroke-width="3" stroke-linejoin="round" paint-order="stroke""##),
                    number,
                );
            } else {
                number(canvas);
            }
        }
    }
}

/// The colours of the elements, in up to two lines beneath a frame.
fn element_key(canvas: &mut Canvas, scene: &Scene, frame: Frame) {
    const PITCH: f64 = 32.0;
    let in_line = (frame.size / PITCH) as usize;
    for (at, element) in scene.elements().into_iter().take(2 * in_line).enumerate() {
        let (x, y) =
            (frame.left + 5.0 + (at % in_line) as f64 * PITCH, frame.bottom() + 12.0 + (at / in_line) as f64 * LINE);
        canvas.balls(vec![[x, y]], 3.6, of_element(element));
        canvas.text([x + 7.0, y + 4.0], Font::NOTE, element.symbol());
    }
}

/// Draws the bars in rows from `top` down, and returns where they end.
fn close_ups(canvas: &mut Canvas, scene: &Scene, bars: &[Chosen], mut top: f64) -> f64 {
    const GAP: f64 = 24.0;
    let (sides, in_row) = match (scene.is_solved(), bars.len()) {
        (true, 3) => (2.0, 3),
        (true, _) => (2.0, 2),
        (false, count) => (1.0, count.clamp(3, 4)),
    };
    let pitch = (WIDTH - 2.0 * MARGIN + GAP) / in_row as f64;
    let size = ((pitch - GAP - 6.0 * (sides - 1.0)) / sides).min(SIDE);
    for row in bars.chunks(in_row) {
        let first_line = top + 32.0;
        for (at, bar) in row.iter().enumerate() {
            let frame = Frame { left: MARGIN + at as f64 * pitch, top: first_line, size };
            canvas.group(format_args!(r#"id="bar-{}""#, bar.row.id), |canvas| {
                top = top.max(close_up(canvas, scene, bar, frame, pitch - GAP) + 6.0);
            });
        }
    }
    top
}

/// Draws one bar from its first frame on, within `width`, and returns where it ends.
fn close_up(canvas: &mut Canvas, scene: &Scene, bar: &Chosen, frame: Frame, width: f64) -> f64 {
    let &Chosen { sketches, row, colour } = bar;
    let title = format!("Bar {}", row.id);
    canvas.text([frame.left, frame.top - 9.0], Font { colour, ..Font::TITLE }, &title);
    let lifespan = format!("{} {}", homology(row.dim()), interval(row));
    canvas.text([frame.left + Font::TITLE.width(&title) + 8.0, frame.top - 9.0], Font::NOTE, &lifespan);
    let [cycle, volume, original_cycle, original_volume] = sketches.drawn(MOST_CUBES);
    let plain = if cycle.has_cubes() && row.dim() == 1 { INK } else { MUTED };
    let before = ("original", "original".to_owned(), original_cycle, original_volume, &row.before, plain);
    let after = ("result", result_name(row), cycle, volume, row.after(), colour);
    let sides = if scene.is_solved() { vec![before, after] } else { vec![after] };
    let (own, both) = (cycle.corners(), corners_of(sides.iter().map(|side| side.2)));
    // In space the result's own plane shows it best. Among more dimensions, it would hide the original.
    let focus = if scene.layout.method == Method::Space { &own } else { &both };
    let window = scene.layout.grid().map(|grid| (grid, Window::about(grid, &own)));
    let projection = match window {
        Some((grid, window)) => Projection::facing(&scene.layout, grid, window.facing),
        None => Projection::close_up(&scene.layout, focus, row.dim() > 1),
    };
    // A solid volume would only hide its cycle.
    let fitting = |sides: &[_]| {
        let drawn =
            sides.iter().flat_map(|&(_, _, cycle, volume, _, _)| [Some(cycle), (row.dim() == 1).then_some(volume)]);
        let corners = corners_of(drawn.flatten());
        let window = window.map(|(grid, window)| (grid, window.moved_to(Window::about(grid, &corners), grid)));
        (Panel::new(frame, scene, &projection, corners.into_iter().map(|corner| projection.spot(corner)), 0.76), window)
    };
    let (shared, alone) = (fitting(&sides), fitting(&sides[sides.len() - 1..]));
    let enlarged = Some(alone.0.zoom / shared.0.zoom).filter(|&factor| factor > MOST_DWARFED);
    let is_short = |at: &Corner| scene.name(at.vertex).is_some_and(|name| Font::NOTE.width(&name) <= 0.3 * frame.size);
    let labels_fit = own.len() <= MOST_NAMES && both.iter().all(is_short);
    let name = |v: u32| match scene.name(v) {
        Some(name) if labels_fit => name,
        _ => v.to_string(),
    };
    let mut bottom = frame.bottom();
    for (at, (class, caption, cycle, volume, measures, colour)) in sides.into_iter().enumerate() {
        let is_result = class == "result";
        let enlarged = if is_result { enlarged } else { None };
        let (mut panel, window) = if enlarged.is_some() { alone } else { shared };
        panel.frame.left += at as f64 * (frame.size + 6.0);
        canvas.group(format_args!(r#"class="{class}""#), |canvas| {
            match window {
                Some((grid, window)) => figure::close_up(canvas, &panel, grid, window),
                None => panel.backdrop(canvas, &panel.surroundings(&own)),
            }
            if row.dim() == 1 {
                panel.filling(canvas, volume, colour);
            }
            panel.cycle(canvas, cycle, colour, 1.8);
            panel.corners(canvas, cycle, colour, name);
            let mut lines = sizes(row, measures);
            if is_result {
                lines.extend(lateness(row));
            }
            lines.extend(caveats(cycle));
            if is_result && let Some((grid, window)) = window {
                lines.extend(centre(row).into_iter().chain(window.caption(grid)));
            }
            lines.extend(enlarged.map(|factor| format!("enlarged {factor:.0} times")));
            let start = [panel.frame.left, frame.bottom() + LINE];
            canvas.text(start, Font { colour: INK, ..Font::NOTE }, &caption);
            bottom = bottom.max(paragraph(canvas, start, Font::NOTE, &lines));
        });
    }
    // A large surface has no numbers on it, and no walking order, so a key would lead nowhere.
    let key = if labels_fit || row.dim() > 1 && own.len() > MOST_NAMES { Vec::new() } else { key(scene, row, width) };
    paragraph(canvas, [frame.left, bottom], Font { colour: INK, ..Font::NOTE }, &key)
}

/// Writes lines below a point, and returns where they end.
fn paragraph(canvas: &mut Canvas, [left, mut y]: Pixel, font: Font, lines: &[String]) -> f64 {
    for line in lines {
        y += LINE;
        canvas.text([left, y], font, line);
    }
    y
}

/// The labels of the result's points in walking order, each with its number, in lines of this width.
fn key(scene: &Scene, row: &Row, width: f64) -> Vec<String> {
    const MOST_LINES: usize = 12;
    let item = |&v: &u32| Some(Font::NOTE.cut(&format!("{v}: {}", scene.label(v)?), width));
    let mut lines = wrap(row.cycle.walks.iter().flatten().filter_map(item), "; ", width);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines.push("…".to_owned());
    }
    lines
}

fn wrap(items: impl IntoIterator<Item = String>, between: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if Font::NOTE.width(line) + Font::NOTE.width(&item) < width - 10.0 => {
                line.extend([between, &item])
            }
            _ => lines.push(item),
        }
    }
    lines
}
