//! How the pages of a TIFF file are stacked and spaced, by the description that its writer left.

use roxmltree::Document;

use crate::error::{Error, Result};
use crate::input::binary::items;

/// The axes that the pages run through, the slowest first.
#[derive(Default)]
pub(super) struct Stack {
    pub shape: Vec<usize>,
    /// The step along each of them, or 0.
    pub spacing: Vec<f64>,
    /// Which of them is one of channels.
    pub channels: Option<usize>,
    /// The steps between rows and between columns, or 0.
    pub pixel: [f64; 2],
    pub unit: String,
    /// Whether a microscope's software wrote it, for which a palette only tints the measured values.
    pub is_measured: bool,
}

/// Resolutions in dots per inch that programs write when they know none.
const PRINTED: [f64; 8] = [1.0, 72.0, 96.0, 100.0, 150.0, 200.0, 300.0, 600.0];

/// What the first page says of all.
pub(super) struct Description<'a> {
    pub text: &'a str,
    /// The steps between rows and between columns that the resolution gives, or 0.
    pub pixel: [f64; 2],
    pub is_in_centimetres: bool,
    pub pages: usize,
}

impl Description<'_> {
    pub(super) fn stack(&self) -> Result<Stack> {
        if self.text.starts_with("ImageJ=") {
            return Ok(self.imagej());
        } else if self.text.contains("<OME") || self.text.contains(":OME ") {
            return self.ome().ok_or_else(|| {
                Error::data("the OME description of this TIFF is damaged, or in another file")
                    .remedy("save it as one file, with Bio-Formats or tifffile")
            });
        }
        let mut stack = Stack::default();
        stack.push(self.pages, 0.0);
        // Inches are for printers. Cameras on microscopes, and scanners of volumes, write centimetres.
        let is_printed =
            |step: &f64| PRINTED.iter().any(|dots| (dots * step / 2.54 - 1.0).abs() < 0.02) || *step == 1.0;
        if self.is_in_centimetres && !self.pixel.iter().all(is_printed) {
            (stack.pixel, stack.unit) = (self.pixel, "cm".to_owned());
        }
        Ok(stack)
    }

    /// The shape of the array that tifffile wrote, if it says so.
    pub(super) fn shape(&self) -> Option<Vec<usize>> {
        let mut fields: serde_json::Value = serde_json::from_str(self.text).ok()?;
        serde_json::from_value(fields.get_mut("shape")?.take()).ok()
    }

    /// Lines of `key=value`. Channels run fastest, and then slices.
    fn imagej(&self) -> Stack {
        let field =
            |key: &str| self.text.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('=')).map(str::trim);
        let count = |key| field(key).and_then(|count| count.parse().ok()).filter(|&count| count > 0).unwrap_or(1);
        let (frames, mut slices, channels) = (count("frames"), count("slices"), count("channels"));
        if items(&[frames, slices, channels]) == 1 {
            slices = count("images").max(self.pages);
        }
        let mut stack = Stack { is_measured: true, ..Stack::default() };
        let mut depth = 0.0;
        if let Some(unit) = field("unit").filter(|unit| !["", "pixel", "pixels"].contains(unit)) {
            let along = |key, step| convert(step, field(key).unwrap_or(unit), unit);
            depth = along("zunit", field("spacing").map_or(1.0, |step| step.parse().map_or(0.0, f64::abs)));
            (stack.pixel, stack.unit) = ([along("yunit", self.pixel[0]), self.pixel[1]], spelled(unit));
        }
        stack.push(frames, 0.0);
        stack.push(slices, depth);
        stack.push_channels(channels);
        stack
    }

    /// The first image of OME's XML.
    fn ome(&self) -> Option<Stack> {
        let document = Document::parse(self.text).ok()?;
        let pixels = document.descendants().find(|node| node.has_tag_name("Pixels"))?;
        let unit = |axis| pixels.attribute(&*format!("PhysicalSize{axis}Unit")).unwrap_or("µm");
        let step = |axis| {
            let step = pixels.attribute(&*format!("PhysicalSize{axis}")).and_then(|step| step.parse().ok());
            convert(step.unwrap_or(0.0), unit(axis), unit('X'))
        };
        let (pixel, unit) = ([step('Y'), step('X')], spelled(unit('X')));
        let mut stack = Stack { pixel, unit, is_measured: true, ..Stack::default() };
        let channel = pixels.children().find(|node| node.has_tag_name("Channel"));
        let samples = channel.and_then(|channel| channel.attribute("SamplesPerPixel")?.parse().ok());
        for axis in pixels.attribute("DimensionOrder")?.strip_prefix("XY")?.chars().rev() {
            let side: usize = pixels.attribute(&*format!("Size{axis}"))?.parse().ok().filter(|&side| side > 0)?;
            match axis {
                'C' => stack.push_channels(side.checked_div(samples.unwrap_or(1))?),
                _ => stack.push(side, step(axis)),
            }
        }
        Some(stack)
    }
}

impl Stack {
    /// Adds an axis, unless its length is 1.
    fn push(&mut self, side: usize, step: f64) {
        if side > 1 {
            self.shape.push(side);
            self.spacing.push(step);
        }
    }

    fn push_channels(&mut self, count: usize) {
        self.channels = if count > 1 { Some(self.shape.len()) } else { None };
        self.push(count, 0.0);
    }
}

/// A unit, with the many names of the micrometre made one.
fn spelled(unit: &str) -> String {
    let is_micrometre = ["um", "micron", "microns", "μm", "\\u00B5m", "\u{fffd}m"].contains(&unit);
    if is_micrometre { "µm" } else { unit }.chars().filter(|c| !c.is_control()).take(20).collect()
}

/// A length in another unit, or 0 if one of two is unknown.
fn convert(length: f64, from: &str, to: &str) -> f64 {
    let powers = [("m", 0), ("cm", -2), ("mm", -3), ("µm", -6), ("nm", -9), ("Å", -10), ("pm", -12)];
    let power = |unit| powers.iter().find(|known| known.0 == spelled(unit)).map(|known| known.1);
    match power(from).zip(power(to)) {
        _ if from == to => length,
        Some((from, to)) => format!("{length}e{}", from - to).parse().unwrap_or(0.0),
        None => 0.0,
    }
}
