//! A part of an image, or of one slice of a volume, as a PNG.

use std::ops::Range;

use base64::prelude::{BASE64_STANDARD, Engine};
use rayon::prelude::*;
use serde::Serialize;

use super::grid::Grid;
use crate::complex::lattice::Vector;
use crate::geometry::Corner;
use crate::plot::colours::{PHASE_COLOURS, channels, part_of_turn};

/// The greys of the palette. The entry after them is for pixels that never enter. The colours of a phase follow that, and
/// take their room from the greys.
const GREYS: u8 = 255;

/// The darkest grey. A line in the colour of a bar shows on it, which it would not on black.
const DARKEST: f64 = 36.0;

const NEVER_ENTERS: [u8; 3] = [0xf3, 0xe6, 0xc4];

/// A block of pixels is shaded by at most this many along each side.
const MOST_SAMPLES: usize = 8;

/// The part of an image that lies about a cycle.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// The axis across which a volume is sliced: that along which the cycle is thinnest.
    pub facing: usize,
    /// In pixels.
    centre: Vector,
    /// Half of the cycle's longest side, in the unit of the spacing.
    pub reach: f64,
}

impl Window {
    /// About the box of some corners.
    pub(crate) fn about(grid: Grid, corners: &[Corner]) -> Self {
        let positions = || corners.iter().map(|&corner| grid.position(corner));
        let end = |axis: usize, pick| positions().map(|position| position[axis]).reduce(pick).unwrap_or(0.0);
        let ends = [0, 1, 2].map(|axis| [f64::min, f64::max].map(|pick| end(axis, pick)));
        let side = |axis: usize| (ends[axis][1] - ends[axis][0]) * grid.spacing(axis);
        Self {
            facing: (0..3).min_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0),
            centre: ends.map(|[low, high]| low.midpoint(high)),
            reach: (0..3).map(side).fold(0.0, f64::max) / 2.0,
        }
    }

    /// The same slice, about the middle of another window.
    pub(crate) fn moved_to(self, other: Self, grid: Grid) -> Self {
        let centre = |axis| if grid.is_volume() && axis == self.facing { self.centre } else { other.centre }[axis];
        Self { centre: [0, 1, 2].map(centre), reach: other.reach, ..self }
    }

    /// Which slice of a volume it is.
    pub(crate) fn caption(self, grid: Grid) -> Option<String> {
        if !grid.is_volume() {
            return None;
        }
        let axis = grid.image.axes[self.facing];
        Some(format!("slice {} of axis {}", self.level(grid).rem_euclid(axis.pixels as i64), self.facing))
    }

    pub(crate) fn level(self, grid: Grid) -> i64 {
        let (level, axis) = (self.centre[self.facing].round() as i64, grid.image.axes[self.facing]);
        if axis.is_periodic { level } else { level.clamp(0, axis.pixels as i64 - 1) }
    }

    /// All of an image, or of the middle slice of a volume.
    pub(crate) fn whole(grid: Grid) -> Self {
        let centre = [0, 1, 2].map(|axis| grid.image.axes.get(axis).map_or(0.0, |axis| (axis.pixels / 2) as f64));
        Self { facing: 0, centre, reach: f64::INFINITY }
    }

    /// The same part of another slice.
    pub(crate) fn at_level(mut self, level: usize) -> Self {
        self.centre[self.facing] = level as f64;
        self
    }

    /// The pixels along an axis. A window may show a periodic one a few times over.
    fn range(self, grid: Grid, axis: usize) -> Range<i64> {
        let (pixels, wraps) =
            grid.image.axes.get(axis).map_or((1, false), |axis| (axis.pixels as i64, axis.is_periodic));
        let margin = if wraps && self.reach.is_finite() { 3 * pixels } else { 0 };
        let end = |sign: f64| (self.centre[axis] + sign * self.reach / grid.spacing(axis)).round() as i64;
        let [first, last] = [-1.0, 1.0].map(|sign| end(sign).clamp(-margin, pixels + margin - 1));
        first..last + 1
    }

    /// The side of the blocks of pixels that must become one, if the picture has at most `most` a side.
    pub(crate) fn blocks(self, grid: Grid, most: usize) -> [usize; 2] {
        grid.plane(self.facing).map(|axis| self.range(grid, axis).count().div_ceil(most))
    }
}

#[derive(Serialize)]
pub(crate) struct Slice {
    /// The places of its top left, top right and bottom left corners.
    pub corners: [Vector; 3],
    pub width: usize,
    pub height: usize,
    /// The PNG, as a `data:` address.
    pub source: String,
}

impl Slice {
    /// What is in a window, in at most `most` pixels a side.
    pub(crate) fn of(grid: Grid, window: Window, most: usize) -> Self {
        let [down, across] = grid.plane(window.facing);
        let ([rows, columns], blocks) =
            ([down, across].map(|axis| window.range(grid, axis)), window.blocks(grid, most));
        let (height, width) = (rows.clone().count().div_ceil(blocks[0]), columns.clone().count().div_ceil(blocks[1]));
        let level = if grid.is_volume() { window.level(grid) } else { 0 };
        let indexes = |row, column| {
            [0, 1, 2].map(|axis| {
                if axis == down {
                    row
                } else if axis == across {
                    column
                } else {
                    level
                }
            })
        };
        // The pixels are shared out evenly among the blocks, so that the picture ends where the window does.
        let block = |all: &Range<i64>, at: usize, count: usize| {
            let edge = |at: usize| all.start + (all.end - all.start) * at as i64 / count as i64;
            (edge(at)..edge(at + 1)).step_by((edge(at)..edge(at + 1)).count().div_ceil(MOST_SAMPLES))
        };
        let greys = if grid.phases.is_some() { GREYS - PHASE_COLOURS.len() as u8 } else { GREYS };
        let shade = |at: usize| {
            let pixels = block(&rows, at / width, height).flat_map(|row| {
                block(&columns, at % width, width).filter_map(move |column| grid.pixel(indexes(row, column)))
            });
            if grid.phases.is_some()
                && let Some(phase) = pixels.clone().find_map(|pixel| grid.phase(pixel))
            {
                return greys + 1 + part_of_turn(phase) as u8;
            }
            let (count, sum) =
                pixels.filter_map(|pixel| grid.brightness(pixel)).fold((0.0, 0.0), |(n, sum), x| (n + 1.0, sum + x));
            if count == 0.0 { greys } else { (sum / count * f64::from(greys - 1)).round() as u8 }
        };
        let shades: Vec<u8> = (0..width * height).into_par_iter().with_min_len(1 << 12).map(shade).collect();
        let place = |row, column| {
            let mut position = indexes(row, column).map(|index| index as f64);
            [down, across].into_iter().for_each(|axis| position[axis] -= 0.5);
            grid.place(position)
        };
        let corners =
            [place(rows.start, columns.start), place(rows.start, columns.end), place(rows.end, columns.start)];
        let png = png_of(&shades, greys, width, height).expect("a picture has pixels, and memory takes any bytes");
        Self { corners, width, height, source: format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)) }
    }
}

fn png_of(shades: &[u8], greys: u8, width: usize, height: usize) -> Result<Vec<u8>, png::EncodingError> {
    let grey = |shade: u8| [(DARKEST + (255.0 - DARKEST) * f64::from(shade) / f64::from(greys - 1)).round() as u8; 3];
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    let hues = PHASE_COLOURS.into_iter().take(usize::from(GREYS - greys)).flat_map(channels);
    let hues = hues.map(|channel| (255.0 * channel).round() as u8);
    encoder.set_palette((0..greys).flat_map(grey).chain(NEVER_ENTERS).chain(hues).collect::<Vec<_>>());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(shades)?;
    writer.finish().map(|()| bytes)
}
