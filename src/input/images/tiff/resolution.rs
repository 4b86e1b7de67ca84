//! The size of a pixel, by the tags of a page.

use tiff::tags::Tag;

use super::directories::TiffFile;
use crate::error::Result;
use crate::input::images::raster::decimal;

/// Resolutions in dots per inch that programs write when they know none.
const PRINTED: [f64; 8] = [1.0, 72.0, 96.0, 100.0, 150.0, 200.0, 300.0, 600.0];

/// More dots per inch than printers and flatbed scanners have.
const MICROSCOPIC: f64 = 5000.0;

pub(super) struct Resolution {
    /// Between rows and between columns, or 0. Writers round them to ratios, so their last digits are dropped.
    pub steps: [f64; 2],
    /// Empty if there is none.
    pub unit: &'static str,
}

impl Resolution {
    pub(super) fn of(file: &mut TiffFile, page: usize) -> Result<Self> {
        if let [across, down, ..] = file.doubles(page, Tag::ModelPixelScaleTag)?[..] {
            return Ok(Self { steps: [down.abs(), across.abs()], unit: "map units" });
        }
        let [down, across] = [Tag::YResolution, Tag::XResolution].map(|tag| decimal(file.inverse(page, tag)));
        let unit = match file.number(page, Tag::ResolutionUnit, 2)? {
            2 => "inch",
            3 => "cm",
            4 => "mm",
            5 => "µm",
            _ => "",
        };
        Ok(Self { steps: [if down == 0.0 { across } else { down }, across], unit })
    }

    /// Whether it says something of the subject, and is not just a size for print.
    pub(super) fn is_measured(&self) -> bool {
        let [down, across] = self.steps;
        let is_printed = PRINTED.iter().any(|dots| (dots * across / 2.54 - 1.0).abs() < 0.02) || across == 1.0;
        match self.unit {
            _ if across == 0.0 => false,
            _ if (down / across - 1.0).abs() > 0.01 => true,
            "inch" => across < 1.0 / MICROSCOPIC,
            "cm" => !is_printed,
            "" => false,
            _ => true,
        }
    }
}
