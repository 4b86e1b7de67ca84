//! The persistence diagram of the figure: a mark for each bar, or their density.

use super::axis::Axis;
use super::canvas::{Canvas, FAINT, Font, Frame, MUTED, Pixel, RULE};
use super::captions::{homology, population};
use super::charts::{Charts, Mark, heading, ruled};
use super::colours::BARS;
use super::density::{Density, SQUARES};
use super::lettering::{Lettering, Patch};

fn pixel(frame: Frame, axis: &Axis, mark: &Mark) -> Pixel {
    [frame.left + axis.along(mark.birth) * frame.size, frame.bottom() - axis.along(mark.death) * frame.size]
}

/// Both axes, and the diagonal.
fn axes(canvas: &mut Canvas, frame: Frame, axis: &Axis, charts: &Charts) {
    let name = |end: &str| charts.quantity.as_ref().map_or(end.to_owned(), |quantity| format!("{end} ({quantity})"));
    ruled(canvas, frame, axis, &name("birth"));
    let mut ticks = axis.ticks();
    if axis.reaches_infinity {
        ticks.push((1.0, "∞".to_owned()));
    }
    for (along, text) in &ticks {
        let y = frame.bottom() - along * frame.size;
        canvas.line([frame.left - 4.0, y], [frame.left, y], MUTED, 0.8);
        canvas.text([frame.left - 6.0, y + 4.0], Font::NOTE.anchored("end"), text);
    }
    let widest = ticks.iter().map(|(_, text)| Font::NOTE.width(text)).fold(0.0, f64::max);
    let (x, y) = (frame.left - 13.0 - widest, frame.top + frame.size / 2.0);
    canvas.group(format_args!(r#"transform="rotate(-90 {x:.1} {y:.1})""#), |canvas| {
        canvas.text([x, y], Font::NOTE.anchored("middle"), &name("death"));
    });
    canvas.line([frame.left, frame.bottom()], [frame.right(), frame.top], RULE, 1.0);
}

/// Draws marks of the shape that stands for a dimension: dots, triangles, and from dimension 3 on squares.
fn shapes(canvas: &mut Canvas, dim: usize, centres: impl IntoIterator<Item = Pixel>, radius: f64, colour: &str) {
    let corners: &[Pixel] = match dim {
        1 => return canvas.dots(centres, radius, colour),
        2 => &[[0.0, -1.4], [-1.25, 0.9], [1.25, 0.9]],
        _ => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
    };
    for [x, y] in centres {
        canvas.polygon(corners.iter().map(|[dx, dy]| [x + radius * dx, y + radius * dy]), Some(colour));
    }
}

/// The bars without the strays: the few that are short, not chosen, and born far beyond all others. They come from the
/// flat cells on the hull of an alpha complex, and would squeeze the others into a corner.
fn without_strays(marks: &[Mark]) -> Vec<&Mark> {
    let mut births: Vec<f64> = marks.iter().map(|mark| mark.birth).collect();
    births.sort_by(f64::total_cmp);
    let Some(&first) = births.first() else { return Vec::new() };
    let horizon = first + 2.0 * (births[births.len() - 1 - births.len() / 100] - first);
    let is_short = |mark: &Mark| mark.death - mark.birth < 0.25 * (mark.birth - first);
    marks.iter().filter(|mark| !(mark.colour.is_none() && mark.birth > horizon && is_short(mark))).collect()
}

pub(super) fn marks(canvas: &mut Canvas, frame: Frame, charts: &Charts) {
    let axis = charts.axis(without_strays(&charts.marks));
    let shown: Vec<&Mark> =
        charts.marks.iter().filter(|mark| axis.holds(mark.birth) && axis.holds(mark.death)).collect();
    let beyond = charts.marks.len() - shown.len();
    heading(canvas, frame, "Diagram", &if beyond > 0 { format!("{beyond} beyond the axes") } else { String::new() });
    axes(canvas, frame, &axis, charts);
    let dims: Vec<&[&Mark]> = shown.chunk_by(|a, b| a.dim == b.dim).collect();
    for (at, marks) in dims.iter().enumerate() {
        let (dim, colour) = (marks[0].dim, if at == 0 { FAINT } else { MUTED });
        let plain = marks.iter().filter(|mark| mark.colour.is_none());
        shapes(canvas, dim, plain.map(|mark| pixel(frame, &axis, mark)), 2.0, colour);
        // No bar lies beneath the diagonal, so the key has room there.
        let (x, y) = (frame.right() - 36.0, frame.bottom() - 14.0 * (dims.len() - at) as f64);
        shapes(canvas, dim, [[x, y]], 3.2, colour);
        canvas.text([x + 9.0, y + 4.0], Font::NOTE, &homology(dim));
    }
    chosen(canvas, frame, &axis, charts, shown);
}

/// Marks those of some bars that are chosen, and numbers them if each has a colour of its own.
fn chosen<'a>(
    canvas: &mut Canvas,
    frame: Frame,
    axis: &Axis,
    charts: &Charts,
    marks: impl IntoIterator<Item = &'a Mark>,
) {
    let marks: Vec<_> =
        marks.into_iter().filter_map(|mark| Some((mark, pixel(frame, axis, mark), mark.colour?))).collect();
    if charts.marks.iter().flat_map(|mark| mark.colour).count() > BARS.len() {
        let radius = if marks.len() > 50 { 2.0 } else { 3.2 };
        return marks.iter().for_each(|&(mark, at, colour)| shapes(canvas, mark.dim, [at], radius, colour));
    }
    let mut lettering = Lettering::in_colour(frame);
    lettering.avoid(marks.iter().map(|&(_, at, _)| Patch::point(at)));
    for &(mark, at, colour) in &marks {
        lettering.write(canvas, (at, [-1.0, -0.5]), &mark.id.to_string(), Font { size: 10.0, colour, ..Font::NOTE });
    }
    for &(mark, at, colour) in &marks {
        // A white rim sets a mark off from those beneath it.
        shapes(canvas, mark.dim, [at], 4.4, "#ffffff");
        shapes(canvas, mark.dim, [at], 3.6, colour);
    }
}

/// The density of one dimension, with its chosen bars over it.
pub(super) fn density(canvas: &mut Canvas, frame: Frame, density: &Density, charts: &Charts) {
    let Density { dim, axis, levels, .. } = density;
    heading(canvas, frame, &format!("Diagram of {}", homology(*dim)), &population(density));
    axes(canvas, frame, axis, charts);
    let transform = format!("translate({:.1} {:.1}) scale({:.4})", frame.left, frame.top, frame.size / SQUARES as f64);
    canvas.group(format_args!(r#"class="density" transform="{transform}" shape-rendering="crispEdges""#), |canvas| {
        for level in levels.iter().filter(|level| !level.path.is_empty()) {
            canvas.put(format_args!(r#"<path d="{}" stroke="{}"/>"#, level.path, level.colour));
        }
    });
    // No bar lies beneath the diagonal, so the key has room there.
    let (x, bottom) = (frame.right() - 62.0, frame.bottom() - 14.0);
    for (at, level) in levels.iter().enumerate() {
        let y = bottom - 12.0 * at as f64;
        canvas.line([x, y], [x + 12.0, y], level.colour, 12.0);
        canvas.text([x + 17.0, y + 3.5], Font { size: 10.0, ..Font::NOTE }, &format!("≥ {}", level.least));
    }
    canvas.text([x - 6.0, bottom + 3.5], Font { size: 10.0, ..Font::NOTE }.anchored("end"), "bars in a square");
    let is_shown = |mark: &&Mark| mark.dim == *dim && axis.holds(mark.birth) && axis.holds(mark.death);
    chosen(canvas, frame, axis, charts, charts.marks.iter().filter(is_shown));
}
