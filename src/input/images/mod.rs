//! Images and volumes, read as plain arrays. Their axes are those that Python's readers give them.

mod arrays;
pub(super) mod limits;
pub(crate) mod mrc;
pub(crate) mod nifti;
mod options;
mod packed;
mod png;
mod raster;
mod slices;
mod text;
mod tiff;

pub(crate) use limits::ImageLimits;
pub use options::{ImageOptions, Opacity};
use packed::Packed;

use super::binary::items;
use super::read::refuse_stream;
use super::signature::ImageFormat;
use crate::builders::{GridOptions, Raster};
use crate::error::{Error, Result};
use crate::observer::{Observer, Silent};
use crate::words::{Float, counted, sides};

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
        Some(format @ ImageFormat::Png) => (format, png::read(bytes, limits)?),
        Some(format @ ImageFormat::Tiff) => (format, tiff::read(bytes, options, limits, observer)?),
        Some(format) => {
            let packed = header(bytes, format, options, observer).expect("the other formats are packed")?;
            (format, packed.unpack(limits, observer)?)
        }
    };
    Ok((layers.flatten(options, observer)?, format))
}

/// Takes an array in memory as the `.npy` file that would hold it.
pub(crate) fn read_array(
    values: Vec<f64>,
    shape: Vec<usize>,
    options: &ImageOptions,
    limits: &ImageLimits,
    observer: &dyn Observer,
) -> Result<Raster> {
    options.admit_format(ImageFormat::Npy)?;
    if items(&shape) != values.len() as u128 {
        return Err(Error::data(format!("{} do not fill {}", counted(values.len(), "value"), sides(&shape))));
    } else if values.is_empty() {
        return Err(Error::data("the array is empty"));
    }
    let mut layers = arrays::layers(shape, options)?;
    limits.admit_layers(&layers)?;
    layers.raster.values = values;
    layers.flatten(options, observer)
}

/// The line on what was read. Of a picture of two values, it says in which of them the loops lie.
pub(crate) fn summary(raster: &Raster, format: ImageFormat, grid: &GridOptions) -> String {
    let size = if raster.shape.is_empty() { "1".to_owned() } else { sides(&raster.shape) };
    let noun = ["values", "values", "pixels"].get(raster.shape.len()).unwrap_or(&"voxels");
    let line = format!("read {}: {size} {noun}", format.noun());
    match two_values(&raster.values) {
        Some([low, high]) if raster.shape.len() > 1 && grid.distance_transform.is_none() => {
            let [first, second] = if grid.superlevel { [high, low] } else { [low, high] }.map(Float);
            let swap = if grid.superlevel { "leaving out --superlevel" } else { "--superlevel" };
            format!(
                "{line} of two values; loops lie in the phase of {first}, round that of {second}; {swap} swaps them"
            )
        }
        _ => line,
    }
}

/// The lesser and the greater, if there are just two finite values.
fn two_values(values: &[f64]) -> Option<[f64; 2]> {
    let mut finite = values.iter().copied().filter(|value| value.is_finite());
    let first = finite.next()?;
    let second = finite.find(|&value| value != first)?;
    if finite.all(|value| value == first || value == second) {
        Some([first.min(second), first.max(second)])
    } else {
        None
    }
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
        (ImageFormat::Auto | ImageFormat::Perseus | ImageFormat::Table | ImageFormat::Slices, _) => return Ok(None),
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
        ImageFormat::Npy => Some(arrays::npy(bytes, options)),
        ImageFormat::Dipha => Some(arrays::dipha(bytes)),
        ImageFormat::Nifti => Some(nifti::header(bytes)),
        ImageFormat::Mrc => Some(mrc::header(bytes, observer)),
        _ => None,
    }
}
