//! What a user may say about a cubical filtration, and the library's ways to build one.

use super::images::{cubical_of, cubical_of_raster};
use super::limits::{MEMORY, count};
use super::source::{Loaded, Source};
use crate::builders::Pixels;
use crate::complex::{Filtration, Stage};
use crate::error::{Error, Result};
use crate::input::{Held, ImageLimits, ImageOptions, Raster, admit_header, number};
use crate::observer::Ambient;

/// The options of [`cubical`] and [`build_cubical`], which are those of `cube-build`. An empty list of
/// `periodic` axes wraps all.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct CubicalOptions {
    /// What a pixel is in the grid
    #[arg(long, value_enum, default_value_t)]
    pub pixels: Pixels,
    /// Negate the values, so that bright pixels enter first; bars and --threshold are in the negated values
    #[arg(long)]
    pub superlevel: bool,
    /// First replace each value with its distance to the other side of T, negative where the image is above T
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = number)]
    pub distance_transform: Option<f64>,
    /// The step along each axis, or one for all (default: the file's, or 1)
    #[arg(long, value_name = "A,B[,C]", value_delimiter = ',', allow_negative_numbers = true, value_parser = number)]
    pub spacing: Vec<f64>,
    /// Wrap all axes, or these; they are the array's, from 0, as Python's readers give them
    #[arg(long, value_name = "AXIS,…", value_delimiter = ',', num_args = 0..=1, require_equals = true)]
    pub periodic: Option<Vec<usize>>,
    /// The top dimension of homology (default: one less than the number of axes)
    #[arg(long, value_name = "K")]
    pub dim: Option<usize>,
    /// Keep only cubes of value at most T
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = number)]
    pub threshold: Option<f64>,
    /// How to read a file
    #[command(flatten)]
    pub reading: ImageOptions,
    /// Refuse more than N voxels (default: 512³, or what memory holds)
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Limits")]
    pub max_voxels: Option<usize>,
}

impl CubicalOptions {
    /// How to read, within the limits. Pixels may expand to `decompressed` bytes.
    pub(crate) fn limited(&self, decompressed: u64) -> ImageOptions {
        let limits = ImageLimits { voxels: ImageLimits::voxels(self.max_voxels, *MEMORY), decompressed };
        ImageOptions { limits, ..self.reading.clone() }
    }
}

/// Builds the cubical filtration of an image, as `cube-build` does.
/// The last axis of `values` runs fastest. Axes of length 1 are dropped, and up to three may
/// remain. A pixel of +∞ never enters.
///
/// ```
/// let crater = [1.0, 1.0, 1.0, 1.0, 7.0, 1.0, 1.0, 1.0, 1.0];
/// let filtration = mincycle::cubical(&crater, &[3, 3], &Default::default())?;
/// let barcode = mincycle::persist(filtration, &Default::default())?;
///
/// let hole = barcode.intervals().find(|bar| bar.dim == 1).unwrap();
/// assert_eq!((hole.birth, hole.death), (1.0, 7.0));
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn cubical(values: &[f64], shape: &[usize], options: &CubicalOptions) -> Result<Filtration> {
    build_cubical(Source::array(values.to_vec(), shape), options)
}

/// The same for an array, or for an image's file of any format.
pub fn build_cubical(source: Source, options: &CubicalOptions) -> Result<Filtration> {
    let reading = options.limited(source.most_decompressed);
    if source.describes_points() {
        return Err(Error::usage("an image has no labels, radii or points"));
    }
    source.read_admitted(&|start| admit_header(start, &reading), |loaded| match loaded {
        Loaded::Bytes(bytes) => cubical_of((*bytes).as_ref(), &reading, options, &Ambient),
        Loaded::Held(Held::Array { .. }) if reading.channel.is_some() => {
            Err(Error::usage("--channel applies only to a file").remedy("give that channel alone"))
        }
        Loaded::Held(Held::Array { values, shape }) => {
            reading.limits.admit(&shape, 1)?;
            cubical_of_raster(
                Raster { shape, values, ..Raster::default() },
                options,
                Stage::new("cube-build"),
                &Ambient,
            )
        }
        Loaded::Held(_) => Err(Error::data("this is no image").remedy("give an array, or use another builder")),
    })
}
