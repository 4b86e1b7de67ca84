//! NumPy's arrays and DIPHA's images.

use super::options::ImageOptions;
use super::packed::Packed;
use super::raster::{Channels, LONG, Layers};
use crate::error::{Error, Result};
use crate::input::binary::{Kind, Scalar, items};
use crate::input::headers::{self, DIPHA_DISTANCE_MATRIX, DIPHA_IMAGE, Npy};
use crate::input::signature::ImageFormat;
use crate::words::sides;

pub(super) fn npy<'a>(bytes: &'a [u8], options: &ImageOptions) -> Result<Packed<'a>> {
    let Npy { shape, scalar, fortran, data } = headers::npy(bytes)?;
    Ok(Packed { fortran, ..Packed::new(layers(shape, options)?, scalar, data) })
}

/// An array does not say what its axes are. Its last is one of channels only under `--channel`.
pub(super) fn layers(shape: Vec<usize>, options: &ImageOptions) -> Result<Layers> {
    if options.channel.is_some() && !shape.is_empty() {
        let last = shape.len() - 1;
        return Ok(Layers::new(shape, Vec::new(), Some((last, Channels::Separate))));
    }
    let (what, remedy) = match shape[..] {
        _ if options.format == ImageFormat::Npy => return Ok(Layers::new(shape, Vec::new(), None)),
        [rows, 2 | 3] if rows > LONG => ("points", "give points to rips-build or alpha-build"),
        [rows, columns, 3 | 4] if rows.min(columns) > LONG => ("a picture in colour", "choose a colour with --channel"),
        _ => return Ok(Layers::new(shape, Vec::new(), None)),
    };
    Err(Error::data(format!("this array of {} looks like {what}", sides(&shape)))
        .remedy(format!("{remedy}; if every axis is one of pixels, say so with --format npy")))
}

/// The number of values and of axes, each side, and doubles in the order of MATLAB's `data(:)`.
pub(super) fn dipha(bytes: &[u8]) -> Result<Packed<'_>> {
    let (kind, count, rest) = headers::dipha(bytes)?;
    if kind == DIPHA_DISTANCE_MATRIX {
        return Err(Error::data("this DIPHA file has type 7, a distance matrix").remedy("give it to rips-build"));
    } else if kind != DIPHA_IMAGE {
        return Err(Error::data(format!("this DIPHA file has type {kind}, and only type 1, an image, is read")));
    }
    let mut numbers = rest.as_chunks().0.iter().map(|&number| u64::from_le_bytes(number) as usize);
    let axes = numbers.next().filter(|&axes| axes <= numbers.len().min(32));
    let axes = axes.ok_or_else(|| Error::data("the header of this DIPHA image is cut short or damaged"))?;
    let shape: Vec<usize> = numbers.take(axes).collect();
    if items(&shape) != u128::from(count) {
        return Err(Error::data(format!("the header promises {count} values, and a grid of {}", sides(&shape))));
    }
    let scalar = Scalar::new(Kind::Float, 8, false).expect("doubles are a type");
    Ok(Packed { fortran: true, ..Packed::new(Layers::new(shape, Vec::new(), None), scalar, &rest[8 * (1 + axes)..]) })
}
