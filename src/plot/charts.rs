//! The barcode and the persistence diagram of the figure.

use super::canvas::{Canvas, FAINT, Font, Frame, MUTED, RULE};
use super::captions::homology;
use crate::persistence::Barcode;
use crate::stats::table::Rounded;

/// More lines than this would merge, so the barcode keeps the longest.
const MOST_BARS: usize = 150;

/// A bar above dimension 0, with its colour if it is one of those chosen.
struct Mark {
    id: usize,
    dim: usize,
    birth: f64,
    death: f64,
    colour: Option<&'static str>,
}

pub(super) struct Charts {
    marks: Vec<Mark>,
    low: f64,
    /// Where the axes end, and where infinity is drawn.
    high: f64,
    /// No tick lies past this.
    last_tick: f64,
}

impl Charts {
    pub(super) fn new(barcode: &Barcode, chosen: &[(usize, &'static str)]) -> Self {
        let first = barcode.bars.partition_point(|bar| bar.dim() == 0);
        let mark = |id: usize| {
            let (birth, death) = barcode.lifespan(&barcode.bars[id]);
            Mark { id, dim: barcode.bars[id].dim(), birth, death, colour: None }
        };
        let mut marks: Vec<Mark> = (first..barcode.bars.len()).map(mark).collect();
        chosen.iter().for_each(|&(id, colour)| marks[id - first].colour = Some(colour));
        let endless = marks.iter().any(|mark| mark.death.is_infinite());
        let ends = marks.iter().flat_map(|mark| [mark.birth, mark.death]);
        let ends = ends.chain(barcode.filtration.threshold.filter(|_| endless)).filter(|end| end.is_finite());
        let (least, most) = ends.fold((f64::MAX, f64::MIN), |(least, most), end| (end.min(least), end.max(most)));
        // The axes start at 0 unless that would leave half of them empty.
        let (low, most) = match () {
            _ if marks.is_empty() => (0.0, 1.0),
            _ if least == most => (least.min(0.0), if most == 0.0 { 1.0 } else { most.max(0.0) }),
            _ if least >= 0.0 && least < most / 2.0 => (0.0, most),
            _ => (least - (most - least) / 20.0, most),
        };
        let room = (most - low) / 20.0;
        Self { marks, low, high: most + if endless { 3.0 * room } else { room }, last_tick: most + room }
    }

    /// How far along an axis a value lies, from 0 to 1.
    fn along(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).min(1.0)
    }

    /// Round values, each with its text and its distance along an axis.
    fn ticks(&self) -> Vec<(f64, String)> {
        let magnitude = self.low.abs().max(self.high.abs());
        let fine = (self.high - self.low) < magnitude / 1000.0;
        let rough = (self.high - self.low) / if fine { 2.5 } else { 6.0 };
        let power = 10f64.powf(rough.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
        let values = (0..8).map(|at| ((self.low / step).ceil() + f64::from(at)) * step + 0.0);
        let tick = |value| (self.along(value), Rounded(value, 14).to_string());
        values.filter(|&value| value <= self.last_tick).map(tick).collect()
    }

    fn dims(&self) -> Vec<usize> {
        self.marks.chunk_by(|a, b| a.dim == b.dim).map(|marks| marks[0].dim).collect()
    }

    fn frame(&self, canvas: &mut Canvas, frame: Frame, axis: &str) {
        canvas.border(frame);
        for (along, text) in self.ticks() {
            let x = frame.left + along * frame.size;
            canvas.line([x, frame.bottom()], [x, frame.bottom() + 4.0], MUTED, 0.8);
            canvas.text([x, frame.bottom() + 16.0], Font::NOTE.anchored("middle"), &text);
        }
        canvas.text([frame.left + frame.size / 2.0, frame.bottom() + 31.0], Font::NOTE.anchored("middle"), axis);
    }

    pub(super) fn barcode(&self, canvas: &mut Canvas, frame: Frame) {
        let mut shown: Vec<&Mark> = self.marks.iter().collect();
        let rank = |mark: &Mark| (mark.colour.is_some(), mark.death - mark.birth);
        shown.sort_by(|a, b| rank(b).0.cmp(&rank(a).0).then(rank(b).1.total_cmp(&rank(a).1)));
        shown.truncate(MOST_BARS.max(shown.partition_point(|mark| mark.colour.is_some())));
        shown.sort_by(|a, b| a.dim.cmp(&b.dim).then(rank(b).1.total_cmp(&rank(a).1)));
        let count = match (shown.len(), self.marks.len()) {
            (_, 0) => "no bar above dimension 0".to_owned(),
            (_, 1) => "1 bar".to_owned(),
            (shown, all) if shown < all => format!("{shown} longest of {all} bars"),
            (_, all) => format!("{all} bars"),
        };
        heading(canvas, frame, "Barcode", &count);
        self.frame(canvas, frame, "filtration value");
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
        let [start, end] = [mark.birth, mark.death].map(|value| frame.left + self.along(value) * frame.size);
        let (colour, most) = mark.colour.map_or((FAINT, 3.0), |colour| (colour, 5.0));
        let (end, width) = (end.max(start + 1.0), (0.65 * height).clamp(0.4, most));
        if mark.death.is_infinite() {
            let wing = 1.2 * width;
            canvas.line([start, y], [end - 6.0, y], colour, width);
            canvas.group(format_args!(r#"fill="{colour}""#), |canvas| {
                canvas.triangle([[end, y], [end - 7.0, y - wing], [end - 7.0, y + wing]]);
            });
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

    pub(super) fn diagram(&self, canvas: &mut Canvas, frame: Frame) {
        let shapes = ["●", "▲"].into_iter().chain(std::iter::repeat("▲"));
        let dims = self.dims();
        let key: Vec<_> = dims.iter().zip(shapes).map(|(&dim, shape)| format!("{shape} {}", homology(dim))).collect();
        heading(canvas, frame, "Diagram", &if dims.len() > 1 { key.join("  ") } else { String::new() });
        self.frame(canvas, frame, "birth");
        let endless = self.marks.iter().any(|mark| mark.death.is_infinite());
        let ticks: Vec<_> = self.ticks().into_iter().chain(endless.then(|| (1.0, "∞".to_owned()))).collect();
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
        let at = |mark: &Mark| {
            [frame.left + self.along(mark.birth) * frame.size, frame.bottom() - self.along(mark.death) * frame.size]
        };
        let is_plain = |mark: &&Mark| mark.colour.is_none() && mark.dim == dims[0];
        canvas.dots(self.marks.iter().filter(is_plain).map(at), 2.0, FAINT);
        let mut rest: Vec<&Mark> = self.marks.iter().filter(|mark| !is_plain(mark)).collect();
        rest.sort_by_key(|mark| mark.colour.is_some());
        for mark in rest {
            let ([x, y], (colour, r)) = (at(mark), mark.colour.map_or((MUTED, 2.5), |colour| (colour, 4.0)));
            match mark.dim == dims[0] {
                true => canvas.dots([[x, y]], r, colour),
                false => canvas.group(format_args!(r#"fill="{colour}""#), |canvas| {
                    canvas.triangle([[x, y - 1.2 * r], [x - 1.1 * r, y + 0.8 * r], [x + 1.1 * r, y + 0.8 * r]]);
                }),
            }
        }
    }
}

/// A title over a frame, with a note at its right.
pub(super) fn heading(canvas: &mut Canvas, frame: Frame, title: &str, note: &str) {
    canvas.text([frame.left, frame.top - 9.0], Font::TITLE, title);
    if !note.is_empty() {
        canvas.text([frame.right(), frame.top - 9.0], Font::NOTE.anchored("end"), note);
    }
}
