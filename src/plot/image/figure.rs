//! An image beneath the cycles in a frame of the figure.

use super::grid::Grid;
use super::slice::{Slice, Window};
use crate::plot::canvas::{Canvas, FAINT, Frame};
use crate::plot::panels::Panel;

/// The most pixels a side of the whole image, and of a close-up. They are about twice the frames' sizes.
pub(crate) const WHOLE: usize = 1024;
const CLOSE_UP: usize = 384;

/// The whole image, or the box of a volume with its middle slice.
pub(in crate::plot) fn overview(canvas: &mut Canvas, panel: &Panel, grid: Grid) {
    paste(canvas, panel, &Slice::of(grid, Window::whole(grid), WHOLE));
    for [from, to] in grid.outline() {
        canvas.line(panel.pixel_at(from), panel.pixel_at(to), FAINT, 0.8);
    }
}

/// As much of the image as the frame holds.
pub(in crate::plot) fn close_up(canvas: &mut Canvas, panel: &Panel, grid: Grid, mut window: Window) {
    let Frame { left, top, size } = panel.frame;
    // A slice of a volume is seen from the side, and so must reach farther.
    window.reach = size / panel.zoom * if grid.is_volume() { 1.0 } else { 0.5 };
    let place = format!(r#"x="{left:.1}" y="{top:.1}" width="{size:.1}" height="{size:.1}""#);
    canvas.put(format_args!(r#"<svg {place} viewBox="{left:.1} {top:.1} {size:.1} {size:.1}">"#));
    paste(canvas, panel, &Slice::of(grid, window, CLOSE_UP));
    canvas.put(format_args!("</svg>"));
    canvas.border(panel.frame);
}

fn paste(canvas: &mut Canvas, panel: &Panel, Slice { corners, width, height, source }: &Slice) {
    let [[x, y], right, below] = corners.map(|corner| panel.pixel_at(corner));
    let [[a, b], [c, d]] =
        [(right, width), (below, height)].map(|(end, &count)| [end[0] - x, end[1] - y].map(|way| way / count as f64));
    // Drawing programs know only the attribute, and browsers keep pixels square only by the style.
    let crisp = r#"image-rendering="optimizeSpeed" style="image-rendering:pixelated""#;
    canvas.put(format_args!(
        r#"<image width="{width}" height="{height}" transform="matrix({a:.6} {b:.6} {c:.6} {d:.6} {x:.2} {y:.2})" {crisp} xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{source}"/>"#
    ));
}
