//! What a user may say about an image's file, and how large it may be.

use std::num::NonZeroUsize;

use super::raster::{Layers, sides};
use crate::complex::{Simplex, Stage};
use crate::error::{Error, Result};
use crate::input::binary::items;
use crate::input::options::{DataOptions, Header, encoding, first_given, listed};
use crate::input::signature::ImageFormat;
use crate::input::text::Decimal;
use crate::words::name_of;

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

/// What `cube-build` may be told about an image's file.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct ImageOptions {
    /// What the input is
    #[arg(long, value_enum, default_value_t)]
    pub format: ImageFormat,
    /// Read only this channel, from 0: of a colour image, a hyperstack, or an array's last axis
    #[arg(long, value_name = "N")]
    pub channel: Option<usize>,

    /// Read only these columns of a table, by name or by number from 1, as in pressure or 2-40
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Text")]
    pub columns: Vec<String>,
    /// Whether the first row of a table is a header
    #[arg(long, value_enum, default_value_t, help_heading = "Text")]
    pub header: Header,
    /// The decimal mark (default: the one that the file shows)
    #[arg(long, value_enum, value_name = "MARK", help_heading = "Text")]
    pub decimal: Option<Decimal>,
    /// Do not read the first N lines
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true, help_heading = "Text")]
    pub skip_lines: usize,
    #[arg(skip)]
    pub(crate) limits: ImageLimits,
    /// The encoding of a file with no byte-order mark, such as shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Text")]
    pub encoding: Option<String>,
}

impl ImageOptions {
    /// The options under which the reader of tables reads an image.
    pub(super) fn for_text(&self) -> DataOptions {
        let Self { header, decimal, skip_lines, .. } = *self;
        let (columns, encoding) = (self.columns.clone(), self.encoding.clone());
        DataOptions { columns, header, decimal, skip_lines, encoding, ..DataOptions::default() }
    }

    /// Fails if an option was given that the format cannot obey.
    pub(super) fn admit_format(&self, format: ImageFormat) -> Result<()> {
        let is_text = matches!(format, ImageFormat::Table | ImageFormat::Perseus);
        let idle = first_given([
            (!self.columns.is_empty() && format != ImageFormat::Table, "--columns"),
            (self.skip_lines > 0 && !is_text, "--skip-lines"),
        ]);
        idle.map_or(Ok(()), |option| {
            Err(Error::usage(format!("{option} does not apply to {}", format.noun())).remedy("leave it out"))
        })
    }

    /// The options that shaped an image which was read as `format`.
    pub(super) fn stage(&self, format: ImageFormat) -> Stage {
        let skipped = NonZeroUsize::new(self.skip_lines);
        Stage::new("cube-build").with("format", name_of(&format)).with_given([
            ("channel", listed(self.channel)),
            ("columns", listed(&self.columns)),
            ("skip-lines", listed(skipped)),
        ])
    }
}
