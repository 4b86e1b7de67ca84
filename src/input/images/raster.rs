//! What the readers of images return, and how its channels become one.

use rayon::prelude::*;

use crate::builders::Raster;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::counted;

/// Where every other axis is longer than this, a last one of 2 to 4 values is more likely coordinates or colours.
pub(super) const LONG: usize = 12;

/// The shortest decimal that a 32-bit float stands for, so that a spacing of 0.1 is 0.1.
pub(super) fn decimal(value: f64) -> f64 {
    (value as f32).to_string().parse().unwrap_or(value)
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
}

impl Layers {
    pub(super) fn new(shape: Vec<usize>, values: Vec<f64>, channels: Option<(usize, Channels)>) -> Self {
        Self { raster: Raster { shape, values, ..Raster::default() }, channels }
    }

    /// The channel that is `wanted`, or else grey.
    pub(super) fn flatten(self, wanted: Option<usize>, observer: &dyn Observer) -> Result<Raster> {
        let Self { mut raster, channels } = self;
        let count = channels.map_or(1, |(axis, _)| raster.shape[axis]);
        if let Some(wanted) = wanted.filter(|&wanted| wanted >= count) {
            let cause = format!("--channel is {wanted}, and the image has {}", counted(count, "channel"));
            return Err(Error::data(cause).remedy("channels are numbered from 0"));
        }
        let Some((axis, kind)) = channels else { return Ok(raster) };
        let run: usize = raster.shape[axis + 1..].iter().product();
        let sample = |pixel: usize, channel: usize| raster.values[(pixel / run * count + channel) * run + pixel % run];
        let pixels = (0..raster.values.len() / count).into_par_iter();
        let opacity = if kind == Channels::Colour { 3 } else { 1 };
        if wanted.is_none() && kind != Channels::Separate && count > opacity {
            let (first, hint) = (sample(0, opacity), format!("--channel {opacity} reads it"));
            if pixels.clone().any(|pixel| sample(pixel, opacity) != first) {
                observer.warn(&format!("the image's opacity varies, and is ignored; {hint}"));
            }
        }
        let is_grey = |pixel| (1..3).all(|channel| sample(pixel, channel) == sample(pixel, 0));
        raster.values = match (wanted, kind) {
            (None, Channels::Separate) if count > 1 => {
                return Err(Error::data(format!("the image has {count} channels"))
                    .remedy(format!("choose one with --channel, from 0 to {}", count - 1)));
            }
            (None, Channels::Colour) if !pixels.clone().all(is_grey) => {
                observer.note("colour becomes grey, as 0.299 R + 0.587 G + 0.114 B; --channel reads one of them");
                let grey = |pixel| 299.0 * sample(pixel, 0) + 587.0 * sample(pixel, 1) + 114.0 * sample(pixel, 2);
                pixels.map(|pixel| grey(pixel) / 1000.0).collect()
            }
            _ => pixels.map(|pixel| sample(pixel, wanted.unwrap_or(0))).collect(),
        };
        raster.shape.remove(axis);
        if !raster.spacing.is_empty() {
            raster.spacing.remove(axis);
        }
        Ok(raster)
    }
}
