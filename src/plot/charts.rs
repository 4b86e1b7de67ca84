//! The bars of the figure, and its barcode.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::axis::Axis;
use super::canvas::{Canvas, FAINT, Font, Frame, MUTED};
use super::captions::homology;
use super::density::MOST_MARKS;
use crate::persistence::Barcode;

/// More lines than this would merge, so the barcode keeps the longest.
const MOST_BARS: usize = 150;

/// A bar above dimension 0, with its colour if it is one of those chosen.
#[derive(Clone)]
pub(super) struct Mark {
    id: usize,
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

/// Keeps the chosen bars, and then the longest while the barcode has room, in the order of their numbers.
fn keep_foremost(marks: &mut Vec<Mark>) {
    let kept = MOST_BARS.max(marks.iter().filter(|mark| mark.colour.is_some()).count());
    if kept < marks.len() {
        marks.select_nth_unstable_by(kept, |a, b| b.colour.is_some().cmp(&a.colour.is_some()).then(a.by_length(b)));
        marks.truncate(kept);
        marks.sort_unstable_by_key(|mark| mark.id);
    }
}

pub(super) struct Charts {
    /// All bars above dimension 0, or just those of the barcode if the diagram is a density.
    pub marks: Vec<Mark>,
    /// How many there are in all.
    count: usize,
    pub axis: Axis,
}

impl Charts {
    pub(super) fn new(barcode: &Barcode, chosen: &BTreeMap<usize, &'static str>) -> Self {
        let ids = barcode.bars.partition_point(|bar| bar.dim() == 0)..barcode.bars.len();
        let mark = |id: usize| {
            let (birth, death) = barcode.lifespan(&barcode.bars[id]);
            Mark { id, dim: barcode.bars[id].dim(), birth, death, colour: chosen.get(&id).copied() }
        };
        let (mut marks, count) = (Vec::new(), ids.len());
        for first in ids.clone().step_by(MOST_MARKS) {
            marks.extend((first..ids.end).take(MOST_MARKS).map(mark));
            if count > MOST_MARKS {
                keep_foremost(&mut marks);
            }
        }
        let axis = Axis::spanning(marks.iter().flat_map(|mark| [mark.birth, mark.death]), barcode.filtration.threshold);
        Self { marks, count, axis }
    }

    pub(super) fn dims(&self) -> Vec<usize> {
        self.marks.chunk_by(|a, b| a.dim == b.dim).map(|marks| marks[0].dim).collect()
    }

    pub(super) fn barcode(&self, canvas: &mut Canvas, frame: Frame) {
        let mut shown = self.marks.clone();
        keep_foremost(&mut shown);
        shown.sort_by(|a, b| a.dim.cmp(&b.dim).then(a.by_length(b)));
        let count = match (shown.len(), self.count) {
            (_, 0) => "no bar above dimension 0".to_owned(),
            (_, 1) => "1 bar".to_owned(),
            (shown, all) if shown < all => format!("{shown} longest of {all} bars"),
            (_, all) => format!("{all} bars"),
        };
        heading(canvas, frame, "Barcode", &count);
        ruled(canvas, frame, &self.axis, "filtration value");
        // A chosen bar gets room for its number, and a dimension for its name, while there is room.
        let tall = (0.6 * frame.size / (shown.iter().flat_map(|mark| mark.colour).count() + 1) as f64).min(12.0);
        let reserved = tall * (shown.iter().flat_map(|mark| mark.colour).count() + self.dims().len()) as f64;
        let step = ((frame.size - 12.0 - reserved) / shown.len().max(1) as f64).clamp(0.0, 24.0);
        let mut y = frame.top + 6.0;
        for marks in shown.chunk_by(|a, b| a.dim == b.dim) {
            canvas.text([frame.left - 5.0, y + 10.0], Font::NOTE.anchored("end"), &homology(marks[0].dim));
            for mark in marks {
                let height = if mark.colour.is_some() { step + tall } else { step };
                self.bar(canvas, frame, mark, y + height / 2.0, height);
                y += height;
            }
            y += tall;
        }
    }

    fn bar(&self, canvas: &mut Canvas, frame: Frame, mark: &Mark, y: f64, height: f64) {
        let [start, end] = [mark.birth, mark.death].map(|value| frame.left + self.axis.along(value) * frame.size);
        let (colour, most) = mark.colour.map_or((FAINT, 3.0), |colour| (colour, 5.0));
        let (end, width) = (end.max(start + 1.0), (0.65 * height).clamp(0.4, most));
        if mark.death.is_infinite() {
            let wing = 1.2 * width;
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
