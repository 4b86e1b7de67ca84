//! TIFF and its stacks. The axes are pages, rows and columns, and the values are those that tifffile gives.

mod pages;
mod stack;

use pages::{Decoder, Layout, PALETTE, Pages, RGB, WHITE_IS_ZERO, fault, first_of, open};
use stack::{Description, Stack};
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::limits::ImageLimits;
use super::raster::{Channels, Layers, decimal};
use crate::error::{Error, Result};
use crate::input::binary::items;
use crate::observer::Observer;

pub(super) fn read(bytes: &[u8], limits: &ImageLimits, observer: &dyn Observer) -> Result<Layers> {
    let (pages, mut first) = (Pages::survey(bytes, limits)?, open(bytes)?);
    let (layout, text) = (pages.layout, description(&mut first, bytes.len())?);
    let description = Description {
        text: &text,
        pixel: [Tag::YResolution, Tag::XResolution].map(|tag| step(&mut first, tag)),
        is_in_centimetres: first_of(&mut first, Tag::ResolutionUnit)? == Some(3),
        pages: pages.found.len(),
    };
    let mut stack = description.stack()?;
    // tifffile says how its pages are stacked, and may give them all one directory.
    if let Some([outer @ .., rows, columns]) = description.shape().as_deref()
        && (*rows, *columns, 1) == (layout.rows, layout.columns, layout.samples)
        && (items(outer) == pages.found.len() as u128 || text.contains("\"truncated\": true") && items(outer) > 0)
    {
        (stack.shape, stack.spacing) = (outer.to_vec(), vec![0.0; outer.len()]);
    }
    let has_palette = layout.photometric == PALETTE && !stack.is_measured && layout.samples == 1;
    let count = items(&stack.shape);
    let mut layers = arrange(stack, layout, first_of(&mut first, Tag::ExtraSamples)?.unwrap_or(0) > 0)?;
    limits.admit_layers(&layers)?;
    if count < pages.found.len() as u128 {
        observer.warn(&format!(
            "the file has {} pages, and only the {count} of its first image are read",
            pages.found.len()
        ));
    }
    layers.raster.values = pages.values(count as usize, limits)?;
    match layout.photometric {
        PALETTE if has_palette => paint(&mut layers, &first.get_tag_u16_vec(Tag::ColorMap).map_err(fault)?)?,
        PALETTE => observer.note("the values are read as they are stored, without the colours of their lookup table"),
        WHITE_IS_ZERO => observer.note("the values are read as they are stored, though viewers show 0 as white"),
        _ => {}
    }
    Ok(layers)
}

/// The description of the first page. It should be ASCII, and is often UTF-8 or Latin-1.
fn description(decoder: &mut Decoder, most: usize) -> Result<String> {
    let mut directory = decoder.image_ifd();
    let length = directory.find_entry(Tag::ImageDescription).map_or(0, |entry| entry.count());
    let mut bytes = vec![0; most.min(length as usize)];
    directory.find_tag_bytes(Tag::ImageDescription, &mut bytes, 0).map_err(fault)?;
    Ok(String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned())
}

/// The length of a pixel by a tag of resolution, or 0. Writers round it to a ratio, so its last digits are dropped.
fn step(decoder: &mut Decoder, tag: Tag) -> f64 {
    match decoder.find_tag(tag) {
        Ok(Some(Value::Rational(pixels @ 1.., length))) => decimal(f64::from(length) / f64::from(pixels)),
        _ => 0.0,
    }
}

/// The axes of the stack, and then those of a page.
fn arrange(stack: Stack, layout: Layout, has_opacity: bool) -> Result<Layers> {
    let Stack { mut shape, mut spacing, channels, pixel, unit, .. } = stack;
    let place = shape.len() + if layout.is_planar { 0 } else { 2 };
    shape.extend([layout.rows, layout.columns]);
    spacing.extend(pixel);
    let mut channels = channels.map(|axis| (axis, Channels::Separate));
    if layout.samples > 1 {
        let kind = match layout.samples {
            _ if channels.is_some() => {
                return Err(Error::data("the stack has channels, and colours in each").remedy("save one channel"));
            }
            3 | 4 if layout.photometric == RGB => Channels::Colour,
            2 if has_opacity => Channels::Translucent,
            _ => Channels::Separate,
        };
        shape.insert(place, layout.samples);
        spacing.insert(place, 0.0);
        channels = Some((place, kind));
    }
    let mut layers = Layers::new(shape, Vec::new(), channels);
    (layers.raster.spacing, layers.raster.unit) = (spacing, unit);
    Ok(layers)
}

/// Replaces indexes with their colours, from 0 to 255 as in Pillow. A palette has all reds, all greens and all blues.
fn paint(layers: &mut Layers, palette: &[u16]) -> Result<()> {
    let (raster, length) = (&mut layers.raster, palette.len() / 3);
    if let Some(index) = raster.values.iter().find(|index| !(0.0..length as f64).contains(index)) {
        return Err(Error::data(format!("a pixel has colour {index}, and the palette has only {length}")));
    }
    let colour = |&index: &f64| [0, 1, 2].map(|channel| f64::from(palette[channel * length + index as usize] >> 8));
    raster.values = raster.values.iter().flat_map(colour).collect();
    layers.channels = Some((raster.shape.len(), Channels::Colour));
    raster.shape.push(3);
    raster.spacing.push(0.0);
    Ok(())
}
