//! Names beside points, where there is room for them.

use std::f64::consts::TAU;

use super::canvas::{Canvas, Font, Frame, Pixel};

/// The names in one frame, and all else that a further name should keep clear of.
pub(super) struct Lettering {
    frame: Frame,
    /// How far from its point a name may stand, from the nearest.
    gaps: &'static [f64],
    taken: Vec<Patch>,
}

impl Lettering {
    pub(super) fn new(frame: Frame) -> Self {
        Self { frame, gaps: &[4.5, 9.0], taken: Vec::new() }
    }

    /// For names that have the colour of what they name, and so may stand farther from it.
    pub(super) fn in_colour(frame: Frame) -> Self {
        Self { gaps: &[4.5, 9.0, 16.0, 24.0], ..Self::new(frame) }
    }

    pub(super) fn avoid(&mut self, patches: impl IntoIterator<Item = Patch>) {
        self.taken.extend(patches);
    }

    /// Writes text beside a point, as near the given direction as there is room. It is left out, and the answer is
    /// false, if it would have to lie on other text.
    pub(super) fn write(
        &mut self,
        canvas: &mut Canvas,
        (at, [dx, dy]): (Pixel, Pixel),
        text: &str,
        font: Font,
    ) -> bool {
        let (frame, half) = (self.frame, [font.width(text) / 2.0 + 1.0, font.size / 2.0 + 0.5]);
        let candidate = |gap: f64, turn: i32| {
            let (sin, cos) = (dy.atan2(dx) + f64::from(turn) * TAU / 12.0).sin_cos();
            let reach = ((half[0] + gap) / cos.abs()).min((half[1] + gap) / sin.abs());
            let x = (at[0] + reach * cos).min(frame.right() - half[0] - 2.0).max(frame.left + half[0] + 2.0);
            let y = (at[1] + reach * sin).min(frame.bottom() - half[1] - 2.0).max(frame.top + half[1] + 2.0);
            Patch { centre: [x, y], half, is_text: true }
        };
        let turns = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];
        let candidates = self.gaps.iter().flat_map(|&gap| turns.map(|turn| candidate(gap, turn)));
        let is_free = |patch: &Patch| !self.taken.iter().any(|other| other.is_text && patch.overlaps(other));
        let crowding = |patch: &Patch| self.taken.iter().filter(|other| patch.overlaps(other)).count();
        let Some(best) = candidates.filter(is_free).min_by_key(crowding) else { return false };
        best.whiten(canvas);
        canvas.text([best.centre[0], best.centre[1] + 0.35 * font.size], font.anchored("middle"), text);
        self.taken.push(best);
        true
    }
}

/// A rectangle that something occupies.
pub(super) struct Patch {
    centre: Pixel,
    half: [f64; 2],
    is_text: bool,
}

impl Patch {
    pub(super) fn point(centre: Pixel) -> Self {
        Self { centre, half: [3.0; 2], is_text: false }
    }

    /// Between its upper left and its lower right corner.
    pub(super) fn text(low: Pixel, high: Pixel) -> Self {
        Self { centre: centroid(&[low, high]), half: [0, 1].map(|axis| (high[axis] - low[axis]) / 2.0), is_text: true }
    }

    /// Gives text a pale ground. A white outline would need `paint-order`, and renderers without that paint it over the
    /// letters.
    pub(super) fn whiten(&self, canvas: &mut Canvas) {
        let ([x, y], [width, height]) = ([0, 1].map(|at| self.centre[at] - self.half[at]), self.half.map(|x| 2.0 * x));
        canvas.put(format_args!(
            r##"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="2" fill="#ffffff" fill-opacity="0.85"/>"##
        ));
    }

    fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| (self.centre[axis] - other.centre[axis]).abs() < self.half[axis] + other.half[axis])
    }
}

pub(super) fn centroid(pixels: &[Pixel]) -> Pixel {
    [0, 1].map(|axis| pixels.iter().map(|pixel| pixel[axis]).sum::<f64>() / pixels.len() as f64)
}
