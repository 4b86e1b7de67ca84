//! PNG. The axes are rows and columns, and grey has the values that Pillow gives it.

use std::fmt::Display;
use std::io::Cursor;

use png::{BitDepth, ColorType, Decoder, Limits, Transformations};

use super::limits::ImageLimits;
use super::raster::{Channels, Layers};
use crate::error::{Error, Result};
use crate::input::binary::{Kind, Scalar};

/// Deflate writes 258 bytes in two bits at best.
pub(super) const DEFLATE_RATIO: u128 = 1032;

const ONE_OR_STACK: &str = "save one picture alone, or all as a TIFF stack for a volume";

/// What follows the last chunk. Each has its length, its name, its data and a checksum.
fn after_end(bytes: &[u8]) -> &[u8] {
    let mut rest = &bytes[8..];
    while let Some((&length, chunk)) = rest.split_first_chunk() {
        rest = chunk.get(u32::from_be_bytes(length) as usize + 8..).unwrap_or_default();
        if chunk.starts_with(b"IEND") {
            break;
        }
    }
    rest
}

fn damaged(cause: impl Display) -> Error {
    Error::data(format!("this PNG image is cut short or damaged ({cause})")).remedy("copy or make it again")
}

pub(super) fn read(bytes: &[u8], limits: &ImageLimits) -> Result<Layers> {
    // The decoder's own memory is for a row, and the size of that is checked here.
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: usize::MAX });
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let mut shape = vec![header.height as usize, header.width as usize];
    let is_binary = (header.color_type, header.bit_depth) == (ColorType::Grayscale, BitDepth::One);
    limits.admit(&shape, 1)?;
    let expanded = shape[0] * (shape[1] * header.bits_per_pixel()).div_ceil(8);
    limits.admit_expansion(bytes.len() as u128, DEFLATE_RATIO, expanded as u128)?;

    let mut reader = decoder.read_info().map_err(damaged)?;
    // The decoder would panic on this.
    if reader.info().palette.as_ref().is_some_and(|palette| !palette.len().is_multiple_of(3)) {
        return Err(damaged("its palette ends within a colour"));
    }
    if let Some(animation) = reader.info().animation_control
        && (animation.num_frames > 1 || reader.info().frame_control.is_none())
    {
        return Err(Error::data("this PNG is animated").remedy(ONE_OR_STACK));
    } else if infer::image::is_png(after_end(bytes).trim_ascii_start()) {
        return Err(Error::data("this is several PNG files, one after another").remedy(ONE_OR_STACK));
    }
    let mut data = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut data).map_err(damaged)?;
    if [frame.height as usize, frame.width as usize] != shape[..] {
        return Err(Error::data("the first frame of this PNG does not fill it").remedy("save it without animation"));
    }
    if is_binary {
        data.iter_mut().for_each(|sample| *sample &= 1);
    }
    let scalar = Scalar::new(Kind::Unsigned, frame.bit_depth as usize / 8, true).expect("samples are expanded");
    let samples = frame.color_type.samples();
    let mut channels = None;
    if samples > 1 {
        channels = Some((2, if samples == 2 { Channels::Translucent } else { Channels::Colour }));
        shape.push(samples);
    }
    Ok(Layers::new(shape, scalar.values(&data), channels))
}
