//! What the readers of images return, and how its channels become one.

use rayon::prelude::*;

use super::options::{ImageOptions, Opacity};
use crate::builders::Raster;
use crate::complex::LARGEST_IN_HEADER;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::counted;

/// Where every other axis is longer than this, a last one of 2 to 4 values is more likely coordinates or colours.
pub(super) const LONG: usize = 12;

/// The shortest decimal that a 32-bit float stands for, so that a spacing of 0.1 is 0.1.
pub(super) fn decimal(value: f64) -> f64 {
    (value as f32).to_string().parse().unwrap_or(value)
}

/// A number of a header's geometry, or 0 if it is absurd. Unused fields may hold anything.
pub(super) fn in_range(value: f64) -> f64 {
    if value.abs() <= LARGEST_IN_HEADER { value } else { 0.0 }
}

/// What the values along an axis of channels are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Channels {
    /// Red, green and blue, and perhaps opacity.
    Colour,
    /// Grey and opacity.
    Translucent,
    /// Measurements that have no common grey, such as a microscope's.
    Separate,
}

/// A raster that may still have an axis of channels.
#[derive(Default)]
pub(super) struct Layers {
    pub raster: Raster,
    pub channels: Option<(usize, Channels)>,
    /// The value by which the file marks a pixel that has none.
    pub no_data: Option<f64>,
    /// Empty, or whether the file's mask keeps each pixel.
    pub is_present: Vec<bool>,
}

impl Layers {
    pub(super) fn new(shape: Vec<usize>, values: Vec<f64>, channels: Option<(usize, Channels)>) -> Self {
        Self { raster: Raster { shape, values, ..Raster::default() }, channels, ..Self::default() }
    }

    /// One value for each pixel, with +∞ for those that are missing.
    pub(super) fn flatten(self, options: &ImageOptions, observer: &dyn Observer) -> Result<Raster> {
        let Self { mut raster, channels, no_data, is_present } = self;
        let count = channels.map_or(1, |(axis, _)| raster.shape[axis]);
        if let Some(wanted) = options.channel
            && wanted >= count
        {
            let cause = format!("--channel is {wanted}, and the image has {}", counted(count, "channel"));
            return Err(Error::data(cause).remedy("channels are numbered from 0"));
        }
        if let Some((axis, kind)) = channels {
            raster.values = one_channel(&raster, axis, kind, options, observer)?;
            raster.shape.remove(axis);
            if !raster.spacing.is_empty() {
                raster.spacing.remove(axis);
            }
        }
        let drops_nan = options.missing.is_some() || no_data.is_some_and(f64::is_nan);
        if drops_nan || no_data.is_some() || !is_present.is_empty() {
            raster.values.par_iter_mut().enumerate().for_each(|(pixel, value)| {
                if drops_nan && value.is_nan() || no_data == Some(*value) || is_present.get(pixel) == Some(&false) {
                    *value = f64::INFINITY;
                }
            });
        }
        Ok(raster)
    }
}

/// The channel that is wanted, or else grey.
fn one_channel(
    raster: &Raster,
    axis: usize,
    kind: Channels,
    options: &ImageOptions,
    observer: &dyn Observer,
) -> Result<Vec<f64>> {
    let (count, run): (usize, usize) = (raster.shape[axis], raster.shape[axis + 1..].iter().product());
    let sample = |pixel: usize, channel: usize| raster.values[(pixel / run * count + channel) * run + pixel % run];
    let pixels = (0..raster.values.len() / count).into_par_iter();
    let opacity = if kind == Channels::Colour { 3 } else { 1 };
    let has_opacity = kind != Channels::Separate && count > opacity;
    if has_opacity
        && (options.channel, options.opacity) == (None, None)
        && pixels.clone().any(|pixel| sample(pixel, opacity) != sample(0, opacity))
    {
        return Err(Error::data("the image's opacity varies").remedy(format!(
            "read the opacity with --channel {opacity}, or the picture with --opacity ignore, or with --opacity mask \
             for its transparent pixels never to enter"
        )));
    }
    let is_grey = |pixel| (1..3).all(|channel| sample(pixel, channel) == sample(pixel, 0));
    let mut values: Vec<f64> = match (options.channel, kind) {
        (None, Channels::Separate) if count > 1 => {
            return Err(Error::data(format!("the image has {count} channels"))
                .remedy(format!("choose one with --channel, from 0 to {}", count - 1)));
        }
        (None, Channels::Colour) if !pixels.clone().all(is_grey) => {
            observer.note("colour becomes grey, as 0.299 R + 0.587 G + 0.114 B; --channel reads one of them");
            let grey = |pixel| 299.0 * sample(pixel, 0) + 587.0 * sample(pixel, 1) + 114.0 * sample(pixel, 2);
            pixels.map(|pixel| grey(pixel) / 1000.0).collect()
        }
        (wanted, _) => pixels.map(|pixel| sample(pixel, wanted.unwrap_or(0))).collect(),
    };
    if has_opacity && options.opacity == Some(Opacity::Mask) {
        let transparent = values.par_iter_mut().enumerate().filter(|&(pixel, _)| sample(pixel, opacity) == 0.0);
        transparent.for_each(|(_, value)| *value = f64::INFINITY);
    }
    Ok(values)
}
