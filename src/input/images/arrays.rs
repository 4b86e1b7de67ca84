//! NumPy's arrays and DIPHA's images.

use super::options::ImageOptions;
use super::packed::Packed;
use super::raster::{Channels, LONG, Layers};
use crate::error::{Error, Result};
use crate::input::binary::{Kind, Scalar, items};
use crate::input::headers::{self, DIPHA_DISTANCE_MATRIX, DIPHA_IMAGE, Npy};
use crate::input::signature::ImageFormat;
use crate::observer::Observer;
use crate::words::sides;

/// An array does not say what its axes are. Its last is one of channels only under `--channel`.
pub(super) fn npy<'a>(bytes: &'a [u8], options: &ImageOptions, observer: &dyn Observer) -> Result<Packed<'a>> {
    let Npy { shape, scalar, fortran, data } = headers::npy(bytes)?;
    let channels = options.channel.and(shape.len().checked_sub(1)).map(|last| (last, Channels::Separate));
    let doubt = match shape[..] {
        [rows, 2 | 3] if rows > LONG => Some("if its rows are points, give it to rips-build or alpha-build"),
        [rows, columns, 3 | 4] if rows.min(columns) > LONG => Some("if its last axis is colour, choose a --channel"),
        _ => None,
    };
    if let Some(doubt) = doubt
        && channels.is_none()
        && options.format == ImageFormat::Auto
    {
        let found = format!("the array is read as {} voxels", sides(&shape));
        observer.warn(&format!("{found}; {doubt}, and if not, say so with --format npy"));
    }
    Ok(Packed { fortran, ..Packed::new(Layers::new(shape, Vec::new(), channels), scalar, data) })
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
