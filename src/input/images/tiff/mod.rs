//! TIFF and its stacks. The axes are pages, rows and columns, and the samples are those that tifffile gives.

mod compression;
mod directories;
mod imagej;
mod ome;
mod page;
mod resolution;
mod series;
mod stack;

use directories::TiffFile;
use page::{Layout, PALETTE, Page, RGB, WHITE_IS_ZERO};
use rayon::prelude::*;
use resolution::Resolution;
use stack::{RAW_PAGES, Stack, not_followed};
use tiff::tags::Tag;

use super::limits::ImageLimits;
use super::options::ImageOptions;
use super::raster::{Channels, Layers};
use crate::error::{Error, Result};
use crate::input::binary::{Kind, items};
use crate::input::text::quote;
use crate::observer::Observer;
use crate::words::{counted, sides};

pub(super) fn read(
    bytes: &[u8],
    options: &ImageOptions,
    limits: &ImageLimits,
    observer: &dyn Observer,
) -> Result<Layers> {
    let mut file = TiffFile::open(bytes)?;
    let (pages, masks) = file.images_and_masks()?;
    let stacks =
        if options.raw_pages { series::alike(&mut file, &pages)? } else { series::described(&mut file, pages)? };
    let is_only_image = stacks.len() == 1;
    let stack = chosen(&mut file, stacks, options.series)?;
    let first = stack.pages[0];
    let layout = Layout::of(&mut file, first)?;
    let mut layers = arrange(&mut file, &stack, layout)?;
    limits.admit_layers(&layers)?;
    layers.raster.values = samples(&mut file, &stack.pages, items(&stack.shape) as usize, limits)?;
    if let Some(calibration) = &stack.calibration {
        layers.raster.values.par_iter_mut().for_each(|value| *value = calibration.value(*value));
        observer.note("the values are calibrated as ImageJ's description says; --raw-pages reads them as stored");
    }
    layers.no_data = no_data(&mut file, first, layout)?;
    if is_only_image && masks.len() == stack.pages.len() {
        let mask = Layout::of(&mut file, masks[0])?;
        if mask.shape() == [layout.rows, layout.columns] && items(&stack.shape) == 1 {
            layers.is_present = samples(&mut file, &masks, 1, limits)?.into_iter().map(|bit| bit != 0.0).collect();
        }
    }
    match layout.photometric {
        PALETTE if stack.is_measured || layers.no_data.is_some() || layers.channels.is_some() => {
            observer.note("the values are read as they are stored, without the colours of their lookup table");
        }
        PALETTE => paint(&mut layers, &file.list(first, Tag::ColorMap)?)?,
        WHITE_IS_ZERO => observer.note("the values are read as they are stored, though viewers show 0 as white"),
        _ => {}
    }
    Ok(layers)
}

/// The image that is `wanted`, or the only one.
fn chosen(file: &mut TiffFile, mut stacks: Vec<Stack>, wanted: Option<usize>) -> Result<Stack> {
    let count = stacks.len();
    match wanted {
        None if count == 1 => return Ok(stacks.swap_remove(0)),
        Some(wanted) if wanted < count => return Ok(stacks.swap_remove(wanted)),
        _ => {}
    }
    let mut shapes = Vec::new();
    for stack in stacks.iter().take(4) {
        shapes.push(sides(&[stack.shape.clone(), Layout::of(file, stack.pages[0])?.shape()].concat()));
    }
    let more = if count > shapes.len() { ", …" } else { "" };
    Err(Error::data(format!("this TIFF file holds {}, of {}{more}", counted(count, "image"), shapes.join(", ")))
        .remedy(format!("choose one with --series, from 0 to {}; {RAW_PAGES}, if they are alike", count - 1)))
}

/// All but the values.
fn arrange(file: &mut TiffFile, stack: &Stack, layout: Layout) -> Result<Layers> {
    let resolution = Resolution::of(file, stack.pages[0])?;
    let (pixel, unit) = match &stack.pixel {
        Some(stated) => stated.clone(),
        None if resolution.is_measured() => (resolution.steps, resolution.unit.to_owned()),
        None => Default::default(),
    };
    let shape = [&stack.shape[..], &layout.shape(), &vec![1; stack.trailing]].concat();
    let mut spacing = [&stack.spacing[..], &pixel, &vec![0.0; stack.trailing]].concat();
    let mut channels: Vec<_> = stack.channels.iter().map(|&axis| (axis, Channels::Separate)).collect();
    if layout.samples > 1 {
        let kind = match layout.samples {
            3 | 4 if layout.photometric == RGB => Channels::Colour,
            2 if file.number(stack.pages[0], Tag::ExtraSamples, 0)? > 0 => Channels::Translucent,
            _ => Channels::Separate,
        };
        let axis = stack.shape.len() + if layout.is_planar { 0 } else { 2 };
        spacing.insert(axis, 0.0);
        channels.push((axis, kind));
    }
    if channels.len() > 1 {
        return Err(Error::data("the stack has channels, and colours in each").remedy("save one channel"));
    }
    let mut layers = Layers::new(shape, Vec::new(), channels.pop());
    (layers.raster.spacing, layers.raster.unit) = (spacing, unit);
    Ok(layers)
}

/// The samples of so many `planes`, whose size is within the limits. ImageJ and MetaMorph may give a stack one
/// directory, with all its pixels in one piece.
fn samples(file: &mut TiffFile, numbers: &[usize], planes: usize, limits: &ImageLimits) -> Result<Vec<f64>> {
    let (layout, bytes, mut pages) = (Layout::of(file, numbers[0])?, file.bytes, Vec::new());
    for &number in numbers {
        let own = Layout::of(file, number)?;
        if own != layout {
            let ([own, first], start) = ([own, layout].map(|page| sides(&[page.rows, page.columns])), numbers[0]);
            let cause = format!("page {number} of {own} pixels differs in size or type from page {start}, of {first}");
            return Err(not_followed(cause));
        }
        pages.push(Page::of(file, number, layout)?);
    }
    let expanded: u128 = pages.iter().map(Page::expanded_bytes).sum();
    let planes: Vec<(&Page, usize)> = if pages.len() == planes {
        let stored = pages.iter().map(Page::stored_bytes).sum::<u128>().min(bytes.len() as u128);
        let ratio = pages.iter().map(|page| page.compression.ratio()).max().unwrap_or(1);
        limits.admit_expansion(stored, ratio, expanded)?;
        pages.iter().map(|page| (page, 0)).collect()
    } else if let ([page], Some(start)) = (&pages[..], pages[0].contiguous_start()) {
        limits.admit_expansion((bytes.len() - start) as u128, 1, planes as u128 * expanded)?;
        let length = expanded as usize;
        // Only MetaMorph puts the directory last. Others that do have saved one page, with the description of all.
        let is_metamorph = file.count(numbers[0], series::METAMORPH_PLANES) > 0;
        let end = if is_metamorph { start + planes * length } else { bytes.len() };
        if file.has_directory_within(numbers[0], start..end) {
            return Err(not_followed(format!("the description promises {planes} pages, and the file has 1")));
        }
        (0..planes).map(|plane| (page, plane * length)).collect()
    } else {
        return Err(not_followed(format!("the description promises {planes} pages, and the file has {}", pages.len())));
    };
    let size = items(&layout.shape()) as usize;
    let mut values = vec![0.0; planes.len() * size];
    let tasks = values.par_chunks_mut(size).zip(planes);
    let results: Vec<Result<()>> = tasks.map(|(values, (page, shift))| page.decode(bytes, shift, values)).collect();
    results.into_iter().collect::<Result<()>>()?;
    Ok(values)
}

/// GDAL's mark for a pixel with no data, as a sample would hold it.
fn no_data(file: &mut TiffFile, page: usize, layout: Layout) -> Result<Option<f64>> {
    let text = file.text(page, Tag::GdalNodata, 400)?;
    if text.trim().is_empty() {
        return Ok(None);
    }
    let mark: f64 = text.trim().replace(',', ".").parse().map_err(|_| {
        Error::data(format!("GDAL's mark for no data is {}, which is no number", quote(&text)))
            .remedy("set it again with gdal_edit -a_nodata")
    })?;
    if (layout.kind(), layout.bits) != (Some(Kind::Float), 32) {
        return Ok(Some(mark));
    }
    // The least and the greatest float are often written with too few digits.
    let extreme = f64::from(f32::MAX).copysign(mark);
    Ok(Some(if (mark / extreme - 1.0).abs() < 1e-5 { extreme } else { f64::from(mark as f32) }))
}

/// Replaces indexes with their colours, from 0 to 255 as in Pillow. A palette has all reds, all greens and all blues.
fn paint(layers: &mut Layers, palette: &[u64]) -> Result<()> {
    let (raster, length) = (&mut layers.raster, palette.len() / 3);
    if let Some(index) = raster.values.iter().find(|index| !(0.0..length as f64).contains(index)) {
        return Err(Error::data(format!("a pixel has colour {index}, and the palette has only {length}")));
    }
    // Its entries should have 16 bits, and some writers give them 8.
    let shift = if palette.iter().all(|&entry| entry < 256) { 0 } else { 8 };
    let colour = |&index: &f64| [0, 1, 2].map(|channel| (palette[channel * length + index as usize] >> shift) as f64);
    raster.values = raster.values.iter().flat_map(colour).collect();
    layers.channels = Some((raster.shape.len(), Channels::Colour));
    raster.shape.push(3);
    raster.spacing.push(0.0);
    Ok(())
}
