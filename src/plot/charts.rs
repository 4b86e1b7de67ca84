//! The bars of the figure, and its barcode.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::axis::Axis;
use super::canvas::{Canvas, FAINT, Font, Frame, MUTED};
use super::captions::homology;
use super::density::MOST_MARKS;
use crate::persistence::Barcode;
use crate::program::bars_with_cycles;
use crate::rings::Rings;

/// More lines than this would merge, so the barcode keeps the longest. It makes room for more that are chosen.
const MOST_BARS: usize = 150;
const MOST_CHOSEN: usize = 500;

/// A bar above dimension 0, with its colour if it is one of those chosen.
#[derive(Clone)]
pub(super) struct Mark {
    pub id: usize,
    pub dim: usize,
    pub birth: f64,
    pub death: f64,
    pub colour: Option<&'static str>,
}

impl Mark {
    fn by_length(&self, other: &Self) -> Ordering {
        (other.death - other.birth).total_cmp(&(self.death - self.birth)).then(self.id.cmp(&other.id))
    }
}

/// Keeps so many bars: first the chosen, and then the longest.
fn keep_foremost(marks: &mut Vec<Mark>, kept: usize) {
    if kept < marks.len() {
        marks.select_nth_unstable_by(kept, |a, b| b.colour.is_some().cmp(&a.colour.is_some()).then(a.by_length(b)));
        marks.truncate(kept);
    }
}

pub(super) struct Charts {
    /// All bars above dimension 0, or just the chosen ones if the diagram is a density; by number.
    pub marks: Vec<Mark>,
    /// Those of the barcode, by dimension and then from the longest.
    foremost: Vec<Mark>,
    /// How many there are in all.
    count: usize,
    threshold: Option<f64>,
    /// What births and deaths are, if that is known.
    pub quantity: Option<String>,
}

impl Charts {
    pub(super) fn new(barcode: &Barcode, chosen: &BTreeMap<usize, &'static str>, quantity: Option<String>) -> Self {
        let (ids, kept) = (bars_with_cycles(barcode), chosen.len().clamp(MOST_BARS, MOST_CHOSEN));
        let (mut marks, mut foremost, count) = (Vec::new(), Vec::new(), ids.len());
        for id in ids {
            let (birth, death) = barcode.lifespan(&barcode.bars[id]);
            let mark = Mark { id, dim: barcode.bars[id].dim(), birth, death, colour: chosen.get(&id).copied() };
            if count <= MOST_MARKS || mark.colour.is_some() {
                marks.push(mark.clone());
            }
            foremost.push(mark);
            if foremost.len() > MOST_MARKS {
                keep_foremost(&mut foremost, kept);
            }
        }
        keep_foremost(&mut foremost, kept);
        foremost.sort_by(|a, b| a.dim.cmp(&b.dim).then(a.by_length(b)));
        Self { marks, foremost, count, threshold: barcode.filtration.threshold, quantity }
    }

    /// For a diagram of the rings that have lifespans, or of as many of them as it can hold.
    pub(super) fn of_rings(rings: &Rings, chosen: &BTreeMap<usize, &'static str>, quantity: Option<String>) -> Self {
        let mark = |id: usize| {
            let (birth, death) = rings.lifespan(id)?;
            Some(Mark { id, dim: 1, birth, death, colour: chosen.get(&id).copied() })
        };
        let mut marks: Vec<Mark> = (0..rings.len()).filter_map(mark).collect();
        let (count, threshold) = (marks.len(), rings.base.filtration().threshold);
        keep_foremost(&mut marks, MOST_MARKS);
        marks.sort_unstable_by_key(|mark| mark.id);
        Self { marks, foremost: Vec::new(), count, threshold, quantity }
    }

    /// The axis that spans some bars.
    pub(super) fn axis<'a>(&self, marks: impl IntoIterator<Item = &'a Mark>) -> Axis {
        Axis::spanning(marks.into_iter().flat_map(|mark| [mark.birth, mark.death]), self.threshold)
    }

    pub(super) fn barcode(&self, canvas: &mut Canvas, frame: Frame) {
        let (shown, axis) = (&self.foremost, self.axis(&self.foremost));
        let count = match (shown.len(), self.count) {
            (_, 0) => "no bar above dimension 0".to_owned(),
            (_, 1) => "1 bar".to_owned(),
            (shown, all) if shown < all => format!("{shown} longest of {all} bars"),
            (_, all) => format!("{all} bars"),
        };
        heading(canvas, frame, "Barcode", &count);
        ruled(canvas, frame, &axis, self.quantity.as_deref().unwrap_or("filtration value"));
        // A chosen bar gets room for its number, and a dimension for its name, while there is room.
        let (chosen, dims) = (shown.iter().flat_map(|mark| mark.colour).count(), shown.chunk_by(|a, b| a.dim == b.dim));
        let tall = (0.6 * frame.size / (chosen + 1) as f64).min(12.0);
        let reserved = tall * (chosen + dims.clone().count()) as f64;
        let step = ((frame.size - 12.0 - reserved) / shown.len().max(1) as f64).clamp(0.0, 24.0);
        let mut y = frame.top + 6.0;
        for marks in dims {
            canvas.text([frame.left - 5.0, y + 10.0], Font::NOTE.anchored("end"), &homology(marks[0].dim));
            for mark in marks {
                let height = if mark.colour.is_some() { step + tall } else { step };
                Self::bar(canvas, frame, &axis, mark, y + height / 2.0, height);
                y += height;
            }
            y += tall;
        }
    }

    fn bar(canvas: &mut Canvas, frame: Frame, axis: &Axis, mark: &Mark, y: f64, height: f64) {
        let [start, end] = [mark.birth, mark.death].map(|value| frame.left + axis.along(value) * frame.size);
        let (colour, most) = mark.colour.map_or((FAINT, 3.0), |colour| (colour, 5.0));
        let (end, width) = (end.max(start + 1.0), (0.65 * height).clamp(0.4, most));
        if mark.death.is_infinite() {
            let wing = (1.2 * width).max(2.0);
            canvas.line([start, y], [end - 6.0, y], colour, width);
            canvas.polygon([[end, y], [end - 7.0, y - wing], [end - 7.0, y + wing]], Some(colour));
        } else {
            canvas.line([start, y], [end, y], colour, width);
        }
        if mark.colour.is_some() && height >= 10.0 {
            let (font, id) = (Font { size: 10.0, colour, ..Font::NOTE }, mark.id.to_string());
            if start - frame.left > font.width(&id) + 6.0 {
                canvas.text([start - 4.0, y + 3.5], font.anchored("end"), &id);
            } else {
                canvas.text([end + 4.0, y + 3.5], font, &id);
            }
        }
    }
}

/// A border, with an axis of this name along its foot.
pub(super) fn ruled(canvas: &mut Canvas, frame: Frame, axis: &Axis, name: &str) {
    canvas.border(frame);
    for (along, text) in axis.ticks() {
        let x = frame.left + along * frame.size;
        canvas.line([x, frame.bottom()], [x, frame.bottom() + 4.0], MUTED, 0.8);
        canvas.text([x, frame.bottom() + 16.0], Font::NOTE.anchored("middle"), &text);
    }
    canvas.text([frame.left + frame.size / 2.0, frame.bottom() + 31.0], Font::NOTE.anchored("middle"), name);
}

/// A title over a frame, with a note at its right.
pub(super) fn heading(canvas: &mut Canvas, frame: Frame, title: &str, note: &str) {
    canvas.text([frame.left, frame.top - 9.0], Font::TITLE, title);
    if !note.is_empty() {
        canvas.text([frame.right(), frame.top - 9.0], Font::NOTE.anchored("end"), note);
    }
}
