//! Names beside points, where there is room for them.

use std::f64::consts::TAU;

use super::canvas::{Canvas, Font, Frame, Pixel};

/// Writes text beside a point, as near the given direction as there is room.
pub(super) fn place(
    canvas: &mut Canvas,
    frame: Frame,
    (at, [dx, dy]): (Pixel, Pixel),
    text: &str,
    font: Font,
    taken: &mut Vec<Patch>,
) {
    let half = [font.width(text) / 2.0, font.size / 2.0];
    let candidate = |turn: i32| {
        let (sin, cos) = (dy.atan2(dx) + f64::from(turn) * TAU / 12.0).sin_cos();
        let reach = ((half[0] + 4.0) / cos.abs()).min((half[1] + 4.0) / sin.abs());
        let x = (at[0] + reach * cos).min(frame.right() - half[0] - 2.0).max(frame.left + half[0] + 2.0);
        let y = (at[1] + reach * sin).min(frame.bottom() - half[1] - 2.0).max(frame.top + half[1] + 2.0);
        Patch { centre: [x, y], half }
    };
    let candidates = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map(candidate);
    let crowding = |patch: &Patch| taken.iter().filter(|other| patch.overlaps(other)).count();
    let best = candidates.into_iter().min_by_key(crowding).expect("there are candidates");
    canvas.text([best.centre[0], best.centre[1] + 0.35 * font.size], font.anchored("middle"), text);
    taken.push(best);
}

/// A rectangle that something occupies.
pub(super) struct Patch {
    centre: Pixel,
    half: [f64; 2],
}

impl Patch {
    pub(super) fn point(centre: Pixel) -> Self {
        Self { centre, half: [2.0; 2] }
    }

    fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| (self.centre[axis] - other.centre[axis]).abs() < self.half[axis] + other.half[axis])
    }
}

pub(super) fn centroid(pixels: &[Pixel]) -> Pixel {
    [0, 1].map(|axis| pixels.iter().map(|pixel| pixel[axis]).sum::<f64>() / pixels.len() as f64)
}
