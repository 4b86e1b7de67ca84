//! The sections that a cubical filtration has in place of tables.

use std::io;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::container::{Sections, StreamError, Writer, ensure};
use super::header;
use crate::complex::{ABSENT, Axis, Image};
use crate::words::name_of;

#[derive(Serialize, Deserialize)]
struct Grid<'a> {
    pixels: &'a str,
    superlevel: bool,
    /// The pixels along each, their spacing, and whether it wraps.
    axes: Vec<(u32, f64, bool)>,
}

pub(super) fn write(writer: &mut Writer, image: &Image) -> io::Result<()> {
    let axes = image.axes.iter().map(|axis| (axis.pixels as u32, axis.spacing, axis.is_periodic)).collect();
    header::write(writer, "GRID", &Grid { pixels: &name_of(&image.pixels), superlevel: image.superlevel, axes })?;
    writer.section("PIXL", 0, &image.ranks)
}

pub(super) fn read(sections: &Sections, value_count: usize) -> Result<Image, StreamError> {
    let Grid { pixels, superlevel, axes } = header::read(sections, "GRID")?;
    let axis = |(pixels, spacing, is_periodic)| Axis { pixels: pixels as usize, spacing, is_periodic };
    let axes = axes.into_iter().map(axis).collect();
    let image = Image::new(axes, header::choice(pixels)?, superlevel, sections.array("PIXL", 0)?);
    let image = image.map_err(|_| StreamError::Invalid("GRID", "is out of range, or does not fit its pixels"))?;
    let are_known =
        |ranks: &[u32]| ranks.iter().fold(true, |all, &rank| all & ((rank < value_count as u32) | (rank == ABSENT)));
    let fits = (1..=image.ranks.len()).contains(&value_count) && image.ranks.par_chunks(1 << 16).all(are_known);
    ensure(fits, "PIXL", "is out of range").map(|()| image)
}
