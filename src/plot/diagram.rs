//! The persistence diagram of the figure: a mark for each bar, or their density.

use super::axis::Axis;
use super::canvas::{Canvas, FAINT, Font, Frame, MUTED, Pixel, RULE};
use super::captions::{homology, population};
use super::charts::{Charts, Mark, heading, ruled};
use super::density::{Density, SQUARES};

fn pixel(frame: Frame, axis: &Axis, mark: &Mark) -> Pixel {
    [frame.left + axis.along(mark.birth) * frame.size, frame.bottom() - axis.along(mark.death) * frame.size]
}

/// Both axes, and the diagonal.
fn axes(canvas: &mut Canvas, frame: Frame, axis: &Axis) {
    ruled(canvas, frame, axis, "birth");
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
        canvas.text([x, y], Font::NOTE.anchored("middle"), "death");
    });
    canvas.line([frame.left, frame.bottom()], [frame.right(), frame.top], RULE, 1.0);
}

pub(super) fn marks(canvas: &mut Canvas, frame: Frame, charts: &Charts) {
    let shapes = ["●", "▲"].into_iter().chain(std::iter::repeat("▲"));
    let dims = charts.dims();
    let key: Vec<_> = dims.iter().zip(shapes).map(|(&dim, shape)| format!("{shape} {}", homology(dim))).collect();
    heading(canvas, frame, "Diagram", &if dims.len() > 1 { key.join("  ") } else { String::new() });
    axes(canvas, frame, &charts.axis);
    let at = |mark: &Mark| pixel(frame, &charts.axis, mark);
    let is_plain = |mark: &&Mark| mark.colour.is_none() && mark.dim == dims[0];
    canvas.dots(charts.marks.iter().filter(is_plain).map(at), 2.0, FAINT);
    let mut rest: Vec<&Mark> = charts.marks.iter().filter(|mark| !is_plain(mark)).collect();
    rest.sort_by_key(|mark| mark.colour.is_some());
    for mark in rest {
        let ([x, y], (colour, r)) = (at(mark), mark.colour.map_or((MUTED, 2.5), |colour| (colour, 4.0)));
        if mark.dim == dims[0] {
            canvas.dots([[x, y]], r, colour);
        } else {
            canvas.polygon([[x, y - 1.2 * r], [x - 1.1 * r, y + 0.8 * r], [x + 1.1 * r, y + 0.8 * r]], Some(colour));
        }
    }
}

/// The density of one dimension, with its chosen bars over it.
pub(super) fn density(canvas: &mut Canvas, frame: Frame, density: &Density, charts: &Charts) {
    let Density { dim, axis, levels, .. } = density;
    heading(canvas, frame, &format!("Diagram of {}", homology(*dim)), &population(density));
    axes(canvas, frame, axis);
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
    for mark in charts.marks.iter().filter(|mark| mark.dim == *dim && axis.holds(mark.birth) && axis.holds(mark.death))
    {
        if let Some(colour) = mark.colour {
            canvas.dots([pixel(frame, axis, mark)], 4.0, colour);
        }
    }
}
