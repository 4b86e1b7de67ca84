//! The sections that a cubical filtration has in place of tables.

use std::io;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::container::{Sections, StreamError, Writer, ensure};
use super::header;
use crate::complex::{ABSENT, Axis, HeaderGeometry, Image, World};
use crate::words::name_of;

#[derive(Serialize, Deserialize)]
struct Grid<'a> {
    pixels: &'a str,
    superlevel: bool,
    /// The pixels along each, their spacing, and whether it wraps.
    axes: Vec<(u32, f64, bool)>,
}

#[derive(Serialize, Deserialize)]
struct StoredWorld<'a> {
    /// The length of each of the input's axes, and whether the grid has it.
    axes: Vec<(u32, bool)>,
    unit: &'a str,
    geometry: Option<HeaderGeometry>,
}

pub(super) fn write(writer: &mut Writer, image: &Image) -> io::Result<()> {
    let axes = image.axes.iter().map(|axis| (axis.pixels as u32, axis.spacing, axis.is_periodic)).collect();
    header::write(writer, "GRID", &Grid { pixels: &name_of(&image.pixels), superlevel: image.superlevel, axes })?;
    writer.section("PIXL", 0, &image.ranks)?;
    if image.world == World::of_grid(image.shape()) {
        return Ok(());
    }
    let World { shape, grid_axes, unit, geometry } = &image.world;
    let axes = (0..shape.len()).map(|axis| (shape[axis] as u32, grid_axes.contains(&axis))).collect();
    header::write(writer, "wrld", &StoredWorld { axes, unit, geometry: geometry.clone() })
}

pub(super) fn read(sections: &Sections, value_count: usize) -> Result<Image, StreamError> {
    let Grid { pixels, superlevel, axes } = header::read(sections, "GRID")?;
    let axis = |(pixels, spacing, is_periodic)| Axis { pixels: pixels as usize, spacing, is_periodic };
    let axes = axes.into_iter().map(axis).collect();
    let image = Image::new(axes, header::choice(pixels)?, superlevel, sections.array("PIXL", 0)?);
    let mut image = image.map_err(|_| StreamError::Invalid("GRID", "is out of range, or does not fit its pixels"))?;
    let are_known =
        |ranks: &[u32]| ranks.iter().fold(true, |all, &rank| all & ((rank < value_count as u32) | (rank == ABSENT)));
    let fits = (1..=image.ranks.len()).contains(&value_count) && image.ranks.par_chunks(1 << 16).all(are_known);
    ensure(fits, "PIXL", "is out of range")?;
    if sections.has("wrld") {
        image.world = read_world(sections, &image.shape())?;
    }
    Ok(image)
}

fn read_world(sections: &Sections, grid: &[usize]) -> Result<World, StreamError> {
    let StoredWorld { axes, unit, geometry } = header::read(sections, "wrld")?;
    let shape: Vec<usize> = axes.iter().map(|&(length, _)| length as usize).collect();
    let grid_axes: Vec<usize> = (0..axes.len()).filter(|&axis| axes[axis].1).collect();
    let fits = grid_axes.iter().map(|&axis| &shape[axis]).eq(grid)
        && axes.iter().all(|&(length, is_in_grid)| is_in_grid || length == 1);
    ensure(fits && axes.len() <= World::MOST_AXES, "wrld", "does not fit the grid")?;
    ensure(geometry.as_ref().is_none_or(HeaderGeometry::is_sound), "wrld", "is out of range")?;
    Ok(World { shape, grid_axes, unit: unit.to_owned(), geometry })
}
