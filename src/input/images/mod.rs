//! Images and volumes, read as plain arrays. Their axes are those that Python's readers give them.

mod arrays;
mod mrc;
mod nifti;
mod options;
mod packed;
mod png;
mod raster;
mod text;
mod tiff;

pub(crate) use options::ImageLimits;
pub use options::ImageOptions;
use packed::Packed;
pub(crate) use raster::{Raster, sides};

use super::read::refuse_stream;
use super::signature::ImageFormat;
use crate::complex::Stage;
use crate::error::{Error, Result};
use crate::observer::{Observer, Silent};

/// Reads an image of any format, and gives the options that shaped it too.
pub(crate) fn read_image(bytes: &[u8], options: &ImageOptions, observer: &dyn Observer) -> Result<(Raster, Stage)> {
    refuse_stream(bytes)?;
    let (format, layers) = match binary_format(bytes, options)? {
        None => text::read(bytes, options, observer)?,
        Some(format @ ImageFormat::Png) => (format, png::read(bytes, &options.limits, observer)?),
        Some(format @ ImageFormat::Tiff) => (format, tiff::read(bytes, &options.limits, observer)?),
        Some(format) => {
            let packed = header(bytes, format, options, observer).expect("the other formats are packed")?;
            (format, packed.unpack(&options.limits, observer)?)
        }
    };
    let raster = layers.flatten(options.channel, observer)?;
    let size = if raster.shape.is_empty() { "1".to_owned() } else { sides(&raster.shape) };
    let noun = ["values", "values", "pixels"].get(raster.shape.len()).unwrap_or(&"voxels");
    observer.note(&format!("read {}: {size} {noun}", format.noun()));
    Ok((raster, options.stage(format)))
}

/// Fails if the start of a file shows an image past the limits. Other faults wait until it is read.
pub(crate) fn admit_header(start: &[u8], options: &ImageOptions) -> Result<()> {
    let format = binary_format(start, options).ok().flatten();
    let packed = format.and_then(|format| header(start, format, options, &Silent)?.ok());
    let Some(packed) = packed else { return Ok(()) };
    options.limits.admit_layers(&packed.layers)
}

/// The format to read a file as, unless that is text.
fn binary_format(bytes: &[u8], options: &ImageOptions) -> Result<Option<ImageFormat>> {
    let format = match (options.format, ImageFormat::of_bytes(bytes)) {
        (ImageFormat::Auto, Some(shown)) => shown,
        (given, Some(shown)) if given != shown => {
            return Err(
                Error::data(format!("this is {}, and not {}", shown.noun(), given.noun())).remedy("leave out --format")
            );
        }
        (ImageFormat::Auto | ImageFormat::Perseus | ImageFormat::Table, _) => return Ok(None),
        (given, _) => given,
    };
    options.admit_format(format)?;
    Ok(Some(format))
}

/// The header of a file, if its format has the voxels packed after one.
fn header<'a>(
    bytes: &'a [u8],
    format: ImageFormat,
    options: &ImageOptions,
    observer: &dyn Observer,
) -> Option<Result<Packed<'a>>> {
    match format {
        ImageFormat::Npy => Some(arrays::npy(bytes, options, observer)),
        ImageFormat::Dipha => Some(arrays::dipha(bytes)),
        ImageFormat::Nifti => Some(nifti::header(bytes)),
        ImageFormat::Mrc => Some(mrc::header(bytes, observer)),
        _ => None,
    }
}
