//! One image of a TIFF file: which pages it has, and how they are stacked and spaced.

use crate::error::Error;

/// The way on, where a description cannot be followed.
pub(super) const RAW_PAGES: &str = "--raw-pages stacks the pages as they are stored";

/// An image. Its axes are those that its pages run through, the slowest first, and then those of a page.
#[derive(Default)]
pub(super) struct Stack {
    /// The page of each plane. A lone page may stand for all, whose pixels then follow its own.
    pub pages: Vec<usize>,
    pub shape: Vec<usize>,
    /// The step along each axis of `shape`, or 0.
    pub spacing: Vec<f64>,
    /// Which axes of `shape` are of channels.
    pub channels: Vec<usize>,
    /// How many axes of length 1 follow those of a page.
    pub trailing: usize,
    /// The steps between rows and between columns, and their unit, unless the tags of resolution are to give them.
    pub pixel: Option<([f64; 2], String)>,
    /// Whether the samples are measurements, which a palette only tints.
    pub is_measured: bool,
    pub calibration: Option<Calibration>,
}

/// What makes a sample a value.
pub(super) struct Calibration {
    /// Is added to the sample first.
    pub shift: f64,
    /// Of a polynomial, from the constant up.
    pub coefficients: Vec<f64>,
    /// Lesser values are raised to this.
    pub floor: f64,
}

impl Calibration {
    pub(super) fn value(&self, sample: f64) -> f64 {
        let sample = sample + self.shift;
        self.coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * sample + coefficient).max(self.floor)
    }
}

impl Stack {
    /// The pages along one axis.
    pub(super) fn of_pages(pages: Vec<usize>) -> Self {
        let mut stack = Self::default();
        stack.push(pages.len(), 0.0);
        Self { pages, ..stack }
    }

    /// Adds an axis, unless its length is 1.
    pub(super) fn push(&mut self, side: usize, step: f64) {
        if side > 1 {
            self.shape.push(side);
            self.spacing.push(step);
        }
    }

    pub(super) fn push_channels(&mut self, count: usize) {
        if count > 1 {
            self.channels.push(self.shape.len());
        }
        self.push(count, 0.0);
    }
}

pub(super) fn not_followed(cause: impl std::fmt::Display) -> Error {
    Error::data(cause).remedy(format!("save it again with ImageJ, Bio-Formats or tifffile; {RAW_PAGES}"))
}

/// A unit, with the many names of the micrometre made one.
pub(super) fn spelled(unit: &str) -> String {
    match unit {
        "um" | "micron" | "microns" | "μm" | "\\u00B5m" | "\u{fffd}m" => "µm".to_owned(),
        "\\u00C5" => "Å".to_owned(),
        "pixel" | "pixels" => String::new(),
        _ => unit.chars().filter(|c| !c.is_control()).take(20).collect(),
    }
}

/// A length in another unit, or 0 if one of two is unknown.
pub(super) fn convert(length: f64, from: &str, to: &str) -> f64 {
    let powers = [("m", 0), ("cm", -2), ("mm", -3), ("µm", -6), ("nm", -9), ("Å", -10), ("pm", -12)];
    let power = |unit| powers.iter().find(|known| known.0 == spelled(unit)).map(|known| known.1);
    match power(from).zip(power(to)) {
        _ if from == to => length,
        Some((from, to)) => format!("{length}e{}", from - to).parse().unwrap_or(0.0),
        None => 0.0,
    }
}
