//! Images and volumes, read as plain arrays. Their axes are those that Python's readers give them.

mod arrays;
pub(super) mod limits;
mod mrc;
mod nifti;
mod options;
mod packed;
mod png;
mod raster;
mod text;
mod tiff;

pub(crate) use limits::ImageLimits;
pub use options::ImageOptions;
use packed::Packed;

use super::read::refuse_stream;
use super::signature::ImageFormat;
use crate::builders::Raster;
use crate::error::{Error, Result};
use crate::observer::{Observer, Silent};
use crate::words::sides;

/// Reads an image of any format, and says which that was.
pub(crate) fn read_image(
    bytes: &[u8],
    options: &ImageOptions,
    limits: &ImageLimits,
    observer: &dyn Observer,
) -> Result<(Raster, ImageFormat)> {
    refuse_stream(bytes)?;
    let (format, layers) = match binary_format(bytes, options)? {
        None => text::read(bytes, options, limits, observer)?,
        Some(format @ ImageFormat::Png) => (format, png::read(bytes, limits, observer)?),
        Some(format @ ImageFormat::Tiff) => (format, tiff::read(bytes, limits, observer)?),
        Some(format) => {
            let packed = header(bytes, format, options, observer).expect("the other formats are packed")?;
            (format, packed.unpack(limits, observer)?)
        }
    };
    let raster = layers.flatten(options.channel, observer)?;
    let size = if raster.shape.is_empty() { "1".to_owned() } else { sides(&raster.shape) };
    let noun = ["values", "values", "pixels"].get(raster.shape.len()).unwrap_or(&"voxels");
    observer.note(&format!("read {}: {size} {noun}", format.noun()));
    Ok((raster, format))
}

/// Fails if the start of a file shows an image past the limits. Other faults wait until it is read.
pub(crate) fn admit_header(start: &[u8], options: &ImageOptions, limits: &ImageLimits) -> Result<()> {
    let format = binary_format(start, options).ok().flatten();
    let packed = format.and_then(|format| header(start, format, options, &Silent)?.ok());
    let Some(packed) = packed else { return Ok(()) };
    limits.admit_layers(&packed.layers)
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
