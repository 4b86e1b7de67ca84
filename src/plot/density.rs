//! The diagram of many bars, as their number in each square of a grid.

use std::fmt::Write;

use serde::Serialize;

use super::axis::Axis;
use crate::complex::Rank;
use crate::persistence::{Bar, Barcode};

/// The dots of more bars than this merge into a blot, and make a large file.
pub(super) const MOST_MARKS: usize = 5000;

/// Squares along each axis.
pub(super) const SQUARES: usize = 96;

/// From few bars to many. They darken steadily, so that the order survives in grey, and leave strong hues to the chosen
/// bars.
const SHADES: [&str; 7] = ["#c3cad3", "#a3aebd", "#8391a6", "#65748e", "#495873", "#2f3c55", "#171f33"];

/// The axis shows all but this share of the bars, and whatever else lies within [`REACH`] times their range.
/// Flat cells on the hull of an alpha complex give a few bars that are later than the others by far.
const STRAYS: f64 = 1e-3;
const REACH: f64 = 2.5;

/// The bars of one dimension.
pub(super) struct Density {
    pub dim: usize,
    pub axis: Axis,
    pub bars: usize,
    /// How many of them lie past the end of the axis.
    pub beyond: usize,
    pub levels: Vec<Level>,
}

/// The squares of one shade.
#[derive(Serialize)]
pub(super) struct Level {
    /// The fewest bars in such a square.
    pub least: usize,
    pub colour: &'static str,
    /// An SVG path of lines one square thick, in squares from the top left.
    pub path: String,
}

impl Density {
    /// One for each dimension above 0 that has bars; none if the bars are few enough for a mark each.
    pub(super) fn all(barcode: &Barcode) -> Vec<Self> {
        let bars = &barcode.bars[barcode.bars.partition_point(|bar| bar.dim() == 0)..];
        if bars.len() <= MOST_MARKS {
            return Vec::new();
        }
        bars.chunk_by(|a, b| a.dim() == b.dim()).map(|bars| Self::of(barcode, bars)).collect()
    }

    fn of(barcode: &Barcode, bars: &[Bar]) -> Self {
        let (spans, last) = (bars.iter().map(|bar| barcode.lifespan(bar)), horizon(barcode, bars));
        let ends = spans.clone().flat_map(|(birth, death)| [birth, death]);
        let axis = Axis::spanning(ends.filter(|end| *end <= last || end.is_infinite()), barcode.filtration.threshold);
        let square = |value: f64| ((axis.along(value) * SQUARES as f64) as usize).min(SQUARES - 1);
        let mut counts = vec![[0; SQUARES]; SQUARES];
        for (birth, death) in spans.filter(|span| axis.holds(span.0) && axis.holds(span.1)) {
            counts[SQUARES - 1 - square(death)][square(birth)] += 1;
        }
        let beyond = bars.len() - counts.as_flattened().iter().sum::<usize>();
        Self { dim: bars[0].dim(), axis, bars: bars.len(), beyond, levels: levels(&counts) }
    }
}

/// The greatest value worth showing. Bars are in the order of their births.
fn horizon(barcode: &Barcode, bars: &[Bar]) -> f64 {
    let mut ends: Vec<Rank> = bars.iter().map(|bar| bar.death.unwrap_or(bar.birth).rank()).collect();
    let at = ends.len() - 1 - (STRAYS * ends.len() as f64) as usize;
    let (first, usual) = (bars[0].birth.rank(), *ends.select_nth_unstable(at).1);
    let [first, usual] = [first, usual].map(|rank| barcode.filtration.values[rank as usize]);
    first + REACH * (usual - first)
}

/// Each shade stands for a whole multiple of the count of the one before.
fn levels(counts: &[[usize; SQUARES]]) -> Vec<Level> {
    let most = counts.as_flattened().iter().copied().max().unwrap_or(0).max(1);
    let factor = (2usize..).find(|factor| factor.pow(SHADES.len() as u32) > most).expect("powers grow");
    let level = |(power, colour)| Level { least: factor.pow(power), colour, path: String::new() };
    let mut levels: Vec<Level> = (0..=most.ilog(factor)).zip(SHADES).map(level).collect();
    for (y, row) in counts.iter().enumerate() {
        let mut x = 0;
        for run in row.map(|count| count.checked_ilog(factor)).chunk_by(Option::eq) {
            if let Some(level) = run[0] {
                write!(levels[level as usize].path, "M{x} {y}.5h{}", run.len()).expect("a string takes any text");
            }
            x += run.len();
        }
    }
    levels
}
