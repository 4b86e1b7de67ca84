//! ImageJ's description of a stack: lines of `key=value`.

use super::page::Layout;
use super::resolution::Resolution;
use super::stack::{Calibration, Stack, convert, not_followed, spelled};
use crate::error::Result;
use crate::input::binary::{Kind, items};
use crate::input::text::{finite_word, quote};

pub(super) struct ImageJ<'a>(pub &'a str);

impl ImageJ<'_> {
    fn field(&self, key: &str) -> Option<&str> {
        self.0.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('=')).map(str::trim)
    }

    fn count(&self, key: &str) -> usize {
        self.field(key).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
    }

    pub(super) fn stack(&self, pages: Vec<usize>, layout: Layout, resolution: Resolution) -> Result<Stack> {
        let (frames, mut slices, mut channels) = (self.count("frames"), self.count("slices"), self.count("channels"));
        // Bio-Formats counts the samples of a pixel as channels.
        if channels == layout.samples && items(&[frames, slices, channels]) != pages.len() as u128 {
            channels = 1;
        }
        if items(&[frames, slices, channels]) == 1 {
            slices = if layout.samples > 1 && self.count("channels") > 1 { 1 } else { self.count("images") };
            slices = slices.max(pages.len());
        }
        let ([depth, down, across], unit) = self.spacing(resolution);
        let (pixel, calibration) = (Some(([down, across], unit)), self.calibration(layout)?);
        let mut stack = Stack { pages, pixel, calibration, is_measured: true, ..Stack::default() };
        // The fastest comes first.
        let order = match self.field("order").unwrap_or("default").to_ascii_lowercase().as_str() {
            "default" => "czt".to_owned(),
            order @ ("czt" | "ctz" | "zct" | "ztc" | "tcz" | "tzc") => order.to_owned(),
            order => return Err(not_followed(format!("ImageJ's description has the order {}", quote(order)))),
        };
        for axis in order.chars().rev() {
            match axis {
                'c' => stack.push_channels(channels),
                'z' => stack.push(slices, depth),
                _ => stack.push(frames, 0.0),
            }
        }
        Ok(stack)
    }

    /// The steps between slices, rows and columns, and their unit. ImageJ uses them with or without one.
    fn spacing(&self, resolution: Resolution) -> ([f64; 3], String) {
        let mut unit = spelled(self.field("unit").unwrap_or_default());
        let mut depth = self.field("spacing").map_or(1.0, |step| finite_word(step).map_or(0.0, f64::abs));
        let mut steps = resolution.steps.map(|step| if step == 0.0 { 1.0 } else { step });
        if unit == "µm" && resolution.unit == "cm" {
            steps = steps.map(|step| convert(step, "cm", "µm"));
        } else if unit.is_empty() && !resolution.unit.is_empty() {
            if resolution.is_measured() {
                unit = resolution.unit.to_owned();
                // A whole centimetre between slices would be no guess at all.
                depth = if self.field("spacing").is_some() { depth } else { 0.0 };
            } else {
                steps = [1.0; 2];
            }
        }
        let along = |key, step| self.field(key).map_or(step, |own| convert(step, &spelled(own), &unit));
        let steps = [along("zunit", depth), along("yunit", steps[0]), steps[1]];
        (if steps == [1.0; 3] && unit.is_empty() { [0.0; 3] } else { steps }, unit)
    }

    /// ImageJ keeps signed 16-bit images, such as CT scans, as unsigned ones with a straight line for their values.
    fn calibration(&self, layout: Layout) -> Result<Option<Calibration>> {
        let (Some(function), Some(_)) = (self.field("cf"), self.field("vunit")) else { return Ok(None) };
        let degree = match function.parse::<usize>() {
            _ if layout.bits > 16 || layout.samples > 1 => return Ok(None),
            Ok(20) => return Ok(None),
            Ok(polynomial @ 0..=3) => polynomial + 1,
            _ => {
                let cause = format!("ImageJ calibrates the values by function {}, and no polynomial", quote(function));
                return Err(
                    not_followed(cause).remedy("convert it to 32 bits in ImageJ; --raw-pages reads the samples")
                );
            }
        };
        let coefficients = (0..=degree).map(|power| finite_word(self.field(&format!("c{power}"))?));
        let Some(coefficients) = coefficients.collect() else {
            return Err(not_followed("ImageJ's calibration of the values lacks a coefficient"));
        };
        let shift = if (layout.kind(), layout.bits) == (Some(Kind::Signed), 16) { 32768.0 } else { 0.0 };
        let floor = if self.field("zeroclip") == Some("true") { 0.0 } else { f64::NEG_INFINITY };
        Ok(Some(Calibration { shift, coefficients, floor }))
    }
}
