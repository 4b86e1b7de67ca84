//! The histogram of ring sizes, which takes the place of the barcode in a figure of rings.

use crate::plot::canvas::{Canvas, FAINT, Font, Frame, MUTED};
use crate::plot::charts::heading;
use crate::rings::Rings;
use crate::words::{counted, name_of};

/// It has all the rings, chosen or not. Each column carries its count, where there is room for the digits.
pub(super) fn histogram(canvas: &mut Canvas, frame: Frame, rings: &Rings) {
    heading(canvas, frame, "Sizes", &counted(rings.len(), "ring"));
    canvas.border(frame);
    let name = format!("size ({} rings, up to {})", name_of(&rings.kind), rings.max_size);
    let font = Font::NOTE.anchored("middle");
    canvas.text([frame.left + frame.size / 2.0, frame.bottom() + 31.0], font, &name);
    let counts = rings.sizes();
    let (Some(&least), Some(&greatest)) = (counts.keys().next(), counts.keys().next_back()) else { return };
    let (first, last) = (least.saturating_sub(1), greatest + 1);
    let (pitch, most) = (frame.size / (last - first + 1) as f64, counts.values().copied().max().unwrap_or(1));
    let middle = |size: usize| frame.left + ((size - first) as f64 + 0.5) * pitch;
    let stride = ((font.width(&last.to_string()) + 6.0) / pitch).ceil() as usize;
    for size in (first..=last).filter(|size| size.is_multiple_of(stride)) {
        canvas.line([middle(size), frame.bottom()], [middle(size), frame.bottom() + 4.0], MUTED, 0.8);
        canvas.text([middle(size), frame.bottom() + 16.0], font, &size.to_string());
    }
    let small = Font { size: 9.0, ..font };
    for (&size, &count) in &counts {
        let top = frame.bottom() - (0.9 * frame.size * count as f64 / most as f64).max(1.0);
        canvas.line([middle(size), frame.bottom()], [middle(size), top], FAINT, (0.8 * pitch).min(40.0));
        if count == most || small.width(&count.to_string()) <= pitch + 2.0 {
            canvas.text([middle(size), top - 3.0], small, &count.to_string());
        }
    }
}
