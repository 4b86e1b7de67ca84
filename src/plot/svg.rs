//! The figure: barcode, diagram and all points in a row, then each chosen bar before and after.

use super::canvas::{Canvas, Font, Frame, INK, MUTED, Pixel};
use super::captions::{homology, interval, remarks, result_name, sizes};
use super::charts::{Charts, heading};
use super::layout::Method;
use super::panels::{MOST_NAMES, Panel, Patch, centroid};
use crate::plot::scene::{Scene, vertices};
use crate::stats::measures::Row;
use crate::stats::run::Entry;

const WIDTH: f64 = 960.0;
const MARGIN: f64 = 34.0;
/// The side of a frame in the top row, and the most for any.
const SIDE: f64 = 260.0;
const LINE: f64 = 14.0;

/// From Okabe and Ito's palette for colour-blind readers, with two more dark hues.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#b8568f", "#b07d00", "#5b4bb5"];

struct Chosen<'a> {
    entry: &'a Entry<'a>,
    row: &'a Row,
    colour: &'static str,
}

pub(super) fn figure(scene: &Scene) -> String {
    let bars = scene.bars().into_iter().zip(COLOURS.into_iter().cycle());
    let bars: Vec<Chosen> = bars.map(|((entry, row), colour)| Chosen { entry, row, colour }).collect();
    let charts = Charts::new(scene.run.barcode(), &bars.iter().map(|bar| (bar.row.id, bar.colour)).collect::<Vec<_>>());
    let frame = |left| Frame { left, top: MARGIN, size: SIDE };
    let mut canvas = Canvas::default();
    canvas.group(format_args!(r#"id="barcode""#), |canvas| charts.barcode(canvas, frame(MARGIN)));
    canvas.group(format_args!(r#"id="diagram""#), |canvas| charts.diagram(canvas, frame(368.0)));
    canvas.group(format_args!(r#"id="points""#), |canvas| overview(canvas, scene, &bars, frame(WIDTH - MARGIN - SIDE)));
    let bottom = close_ups(&mut canvas, scene, &bars, MARGIN + SIDE + 40.0);
    let mut remarks = remarks(scene);
    if scene.layout.method != Method::Plane && !bars.is_empty() {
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

fn overview(canvas: &mut Canvas, scene: &Scene, bars: &[Chosen], frame: Frame) {
    let layout = &scene.layout;
    let spots = layout.overview();
    let mut panel = Panel::new(frame, &spots, &layout.vertices, 0.9);
    panel.walls = Some(layout);
    let seen = if layout.method == Method::Space {
        format!(", seen along {}", ["x", "y", "z"][layout.view[2]])
    } else {
        String::new()
    };
    let count = layout.vertices.len();
    heading(canvas, frame, "Cycles", &format!("{count} point{}{seen}", if count == 1 { "" } else { "s" }));
    panel.points(canvas, &layout.vertices, &[]);
    bars.iter().rev().for_each(|bar| panel.cycle(canvas, bar.entry.cycle(), bar.colour, 1.8));
    if bars.len() > COLOURS.len() {
        return;
    }
    let corners = |bar: &Chosen| vertices(&[bar.entry.cycle()]).into_iter().map(|v| panel.pixel(v));
    let mut taken: Vec<Patch> = bars.iter().flat_map(corners).map(|centre| Patch { centre, half: [2.0; 2] }).collect();
    let middle = centroid(&bars.iter().map(|bar| centroid(&corners(bar).collect::<Vec<_>>())).collect::<Vec<_>>());
    // A cycle's number goes by its point that is farthest from the others.
    let outward = |[x, y]: Pixel| [x - middle[0], y - middle[1]];
    let reach = |corner: &Pixel| outward(*corner)[0].hypot(outward(*corner)[1]);
    for bar in bars {
        if let Some(corner) = corners(bar).max_by(|a, b| reach(a).total_cmp(&reach(b))) {
            let font = Font { colour: bar.colour, bold: true, ..Font::NOTE };
            panel.place(canvas, (corner, outward(corner)), &bar.row.id.to_string(), font, &mut taken);
        }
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
    let &Chosen { entry, row, colour } = bar;
    let title = format!("Bar {}", row.id);
    canvas.text([frame.left, frame.top - 9.0], Font { colour, ..Font::TITLE }, &title);
    let lifespan = format!("{} {}", homology(row.dim()), interval(row));
    canvas.text([frame.left + Font::TITLE.width(&title) + 8.0, frame.top - 9.0], Font::NOTE, &lifespan);
    let before = ("original", "original".to_owned(), &entry.bar.cycle, entry.original_volume(), &row.before, MUTED);
    let after = ("result", result_name(row), entry.cycle(), entry.volume(), &row.after, colour);
    let (own, both) = (vertices(&[after.2]), vertices(&[before.2, after.2]));
    // In space the result's own plane shows it best. Among more dimensions, it would hide the original.
    let spots = scene.layout.close_up(if scene.layout.method == Method::Space { &own } else { &both }, row.dim() > 1);
    let focus = vertices(&[before.2, before.3, after.2, after.3]);
    let is_short = |&v: &u32| scene.name(v).is_some_and(|name| Font::NOTE.width(&name) <= 0.3 * frame.size);
    let labels_fit = own.len() <= MOST_NAMES && both.iter().all(is_short);
    let name = |v: u32| scene.name(v).filter(|_| labels_fit).unwrap_or_else(|| v.to_string());
    let sides = scene.is_solved().then_some(before).into_iter().chain([after]);
    let mut bottom = frame.bottom();
    for (at, (class, caption, cycle, volume, measures, colour)) in sides.enumerate() {
        let frame = Frame { left: frame.left + at as f64 * (frame.size + 6.0), ..frame };
        let panel = Panel::new(frame, &spots, &focus, 0.76);
        canvas.group(format_args!(r#"class="{class}""#), |canvas| {
            panel.points(canvas, &scene.layout.vertices, &own);
            // A solid volume would only hide its cycle.
            if row.dim() == 1 {
                panel.surface(canvas, volume, colour, 0.35);
            }
            panel.cycle(canvas, cycle, colour, 1.8);
            panel.corners(canvas, cycle, colour, name);
            canvas.text([frame.left, frame.bottom() + LINE], Font { colour: INK, ..Font::NOTE }, &caption);
            bottom = paragraph(canvas, [frame.left, frame.bottom() + LINE], Font::NOTE, &sizes(row.dim(), measures));
        });
    }
    let key = if labels_fit { Vec::new() } else { key(scene, row, width) };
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
    let mut lines = wrap(row.walks.iter().flatten().filter_map(item), "; ", width);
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
