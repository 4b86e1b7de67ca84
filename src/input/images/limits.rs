//! How large an image may be.

use super::raster::Layers;
use crate::complex::Simplex;
use crate::error::{Error, Result};
use crate::input::binary::items;
use crate::words::sides;

/// The memory for a voxel in the largest stage of a pipeline.
const BYTES_PER_VOXEL: usize = 200;

/// All channels are read before one is chosen. This many take 64 of a voxel's bytes.
const CHANNELS: u128 = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ImageLimits {
    pub voxels: usize,
    /// The bytes that the compressed pixels of a PNG or TIFF may expand to.
    pub decompressed: u64,
}

impl Default for ImageLimits {
    fn default() -> Self {
        Self { voxels: 512 * 512 * 512, decompressed: 8 << 30 }
    }
}

impl ImageLimits {
    /// The limit that is `given`, or else the default, unless that would not fit in `memory` bytes.
    pub(crate) fn voxels(given: Option<usize>, memory: usize) -> usize {
        given.unwrap_or(Self::default().voxels.min(memory / BYTES_PER_VOXEL)).min(Simplex::CORNER_LIMIT)
    }

    /// Fails if an image of this shape is too large. It has `channels` values in each voxel.
    pub(crate) fn admit(&self, shape: &[usize], channels: usize) -> Result<()> {
        let (voxels, limit) = (items(shape), self.voxels as u128);
        let cause = if voxels > limit {
            let memory = voxels as f64 * BYTES_PER_VOXEL as f64 / 1e9;
            format!("the image has {} voxels, which would take about {memory:.1} GB of memory", sides(shape))
        } else if voxels * channels as u128 > CHANNELS * limit {
            format!("the image has {channels} channels of {} voxels, of which {CHANNELS} count as one", sides(shape))
        } else {
            return Ok(());
        };
        let remedy = if voxels > Simplex::CORNER_LIMIT as u128 {
            "crop or bin it"
        } else {
            "crop or bin it, or raise --max-voxels"
        };
        Err(Error::data(format!("{cause}, and the limit is {limit} voxels")).remedy(remedy))
    }

    /// As [`Self::admit`], for an image whose values are yet to be read.
    pub(super) fn admit_layers(&self, layers: &Layers) -> Result<()> {
        let mut shape = layers.raster.shape.clone();
        let channels = layers.channels.map_or(1, |(axis, _)| shape.remove(axis));
        self.admit(&shape, channels)
    }

    /// Fails if `stored` bytes cannot expand to `expanded` at the greatest `ratio` of their compression, or may not.
    pub(super) fn admit_expansion(&self, stored: u128, ratio: u128, expanded: u128) -> Result<()> {
        if expanded > stored.saturating_mul(ratio) {
            let promise = format!("its header promises {expanded} bytes of pixels, which {stored} bytes cannot hold");
            Err(Error::data(format!("the file is cut short: {promise}")).remedy("copy or make it again"))
        } else if ratio > 1 && expanded > u128::from(self.decompressed) {
            Err(Error::data(format!("the pixels expand to {expanded} bytes, and the limit is {}", self.decompressed))
                .remedy("raise --max-decompressed"))
        } else {
            Ok(())
        }
    }
}
