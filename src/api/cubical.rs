//! Cubical filtrations: a source goes to the reader of images, and its array to the builder.

use std::ops::{Deref, DerefMut};

use super::limits::MEMORY;
use super::source::{Loaded, Source};
use crate::builders::{GridOptions, Raster, cubical_of_raster, cutoff};
use crate::complex::{Filtration, Stage};
use crate::error::{Error, Result};
use crate::input::{
    Decimal, Held, ImageFormat, ImageLimits, ImageOptions, admit_header, read_array, read_image, summary,
};
use crate::observer::{Ambient, Observer};
use crate::options::{Heading, Options, count, options};
use crate::words::name_of;

options! {
    /// The options of [`cubical`] and [`build_cubical`], which are those of `cube-build`. The fields of `grid` can be
    /// reached directly, as in `options.superlevel`.
    pub struct CubicalOptions {
        /// How the values become a filtration
        pub grid: GridOptions,
        /// How to read a file
        pub reading: ImageOptions,
        /// Refuse more than N voxels (default: 512³, or what memory holds)
        #[option(flag: "--max-voxels", value_name: "N", heading: Heading::Limits, rule: count, recorded: false)]
        pub max_voxels: Option<usize>,
    }
}

impl Deref for CubicalOptions {
    type Target = GridOptions;

    fn deref(&self) -> &GridOptions {
        &self.grid
    }
}

impl DerefMut for CubicalOptions {
    fn deref_mut(&mut self) -> &mut GridOptions {
        &mut self.grid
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
    // The caller has said that these are pixels, whatever else their shape may suggest.
    let reading = ImageOptions { format: ImageFormat::Npy, ..options.reading.clone() };
    build_cubical(Source::array(values.to_vec(), shape), &CubicalOptions { reading, ..options.clone() })
}

/// The same for an array, or for an image's file of any format.
pub fn build_cubical(source: Source, options: &CubicalOptions) -> Result<Filtration> {
    if source.labels.is_some() || !source.radii.is_empty() || source.points.is_some() {
        return Err(Error::usage("an image has no labels, radii or points"));
    }
    cutoff(options.threshold)?;
    options.check_declared()?;
    let voxels = ImageLimits::voxels(options.max_voxels, *MEMORY);
    let limits = ImageLimits { voxels, decompressed: source.most_decompressed };
    let admit = |start: &[u8]| admit_header(start, &options.reading, &limits);
    source.read_admitted(&admit, |loaded| {
        let (raster, stage) = raster_of(loaded, options, &limits)?;
        cubical_of_raster(raster, &options.grid, stage, &Ambient)
    })
}

/// The array that a source holds, and the start of its entry in the history.
fn raster_of(loaded: Loaded, options: &CubicalOptions, limits: &ImageLimits) -> Result<(Raster, Stage)> {
    let (stage, reading) = (Stage::new("cube-build"), &options.reading);
    match loaded {
        Loaded::Bytes(bytes) => {
            let (raster, format) = read_image((*bytes).as_ref(), reading, limits, &Ambient)?;
            Ambient.note(&summary(&raster, format, &options.grid));
            Ok((raster, stage.with("format", name_of(&format)).with_options(reading)))
        }
        Loaded::Held(Held::DataFrame(frame)) => {
            let reading = ImageOptions { header: frame.header(), decimal: Some(Decimal::Point), ..reading.clone() };
            let (raster, format) = read_image(&frame.to_csv()?, &reading, limits, &Ambient)?;
            frame.require_exact(&raster.values)?;
            Ambient.note(&summary(&raster, format, &options.grid));
            Ok((raster, stage))
        }
        Loaded::Held(Held::Array { values, shape }) => {
            let raster = read_array(values, shape, reading, limits, &Ambient)?;
            Ok((raster, stage.with_options(&ImageOptions { format: ImageFormat::Auto, ..reading.clone() })))
        }
        _ => Err(Error::data("this is no image").remedy("give an array, or use another builder")),
    }
}
