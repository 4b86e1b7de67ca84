//! The data of a builder, from a file or from memory.

use std::path::Path;
use std::sync::Arc;

use super::balls::{alpha_of, for_balls_only};
use super::disk::gunzip;
use super::files::filtration_of;
use super::limits::LimitOptions;
use crate::builders::Values;
use crate::complex::{Filtration, SharedBytes};
use crate::error::{Error, Result};
use crate::input::{BallOptions, DataOptions, Given, Held, read_points};
use crate::observer::Ambient;
use crate::words::counted;

/// The default of `--max-decompressed`.
const MOST_DECOMPRESSED: u64 = 8 << 30;

/// A file, or data in memory. Nothing is read or checked until it is used.
pub struct Source {
    content: Content,
    pub(super) most_decompressed: u64,
    labels: Option<Vec<String>>,
    radii: Vec<f64>,
    points: Option<Box<Source>>,
}

enum Content {
    File(Box<Path>),
    Bytes(SharedBytes),
    Held(Held),
}

impl Source {
    fn of(content: Content) -> Self {
        Self { content, most_decompressed: MOST_DECOMPRESSED, labels: None, radii: Vec::new(), points: None }
    }

    /// A file of any format that the commands read, plain or gzipped.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::of(Content::File(path.as_ref().into()))
    }

    /// The content of such a file.
    pub fn bytes(bytes: Vec<u8>) -> Self {
        Self::of(Content::Bytes(Arc::new(bytes)))
    }

    /// An array whose last axis counts fastest. It is read as a NumPy file of that shape would be.
    pub fn array(values: Vec<f64>, shape: &[usize]) -> Self {
        Self::of(Content::Held(Held::Array { values, shape: shape.to_vec() }))
    }

    /// The entries `(row, column, distance)` of a sparse matrix with `size` rows, counted from 0.
    pub fn sparse(size: usize, entries: Vec<(usize, usize, f64)>) -> Self {
        Self::of(Content::Held(Held::Sparse { size, entries }))
    }

    /// A filtration, as the vertices and the value of each simplex, in any order.
    pub fn simplices(simplices: Vec<(Vec<u32>, f64)>) -> Self {
        Self::of(Content::Held(Held::Simplices(simplices)))
    }

    /// Atoms, named by their elements, with the sides of their cell and whether each wraps. A side
    /// that the cell lacks is zero.
    pub fn atoms(names: Vec<String>, positions: Vec<[f64; 3]>, sides: [[f64; 3]; 3], wraps: [bool; 3]) -> Self {
        Self::of(Content::Held(Held::Atoms { names, positions, sides, wraps }))
    }

    /// Gives each point a name, in place of any that the data has.
    pub fn with_labels(self, labels: Vec<String>) -> Self {
        Self { labels: Some(labels), ..self }
    }

    /// Gives each ball of an alpha complex its radius.
    pub fn with_radii(self, radii: Vec<f64>) -> Self {
        Self { radii, ..self }
    }

    /// Gives the vertices coordinates, as `rips-build --points` does.
    pub fn with_points(self, points: Source) -> Self {
        Self { points: Some(Box::new(points)), ..self }
    }

    /// Refuses gzipped data that expands to more than this, as `--max-decompressed` does.
    pub fn with_max_decompressed(self, bytes: u64) -> Self {
        Self { most_decompressed: bytes, ..self }
    }

    /// Runs a reader, and names the file in its error.
    pub(super) fn read<T>(self, reader: impl FnOnce(Loaded) -> Result<T>) -> Result<T> {
        self.read_admitted(&|_| Ok(()), reader)
    }

    /// The same. `admit` sees the start of gzipped data, and may refuse it before the rest is expanded.
    pub(super) fn read_admitted<T>(
        self,
        admit: &dyn Fn(&[u8]) -> Result<()>,
        reader: impl FnOnce(Loaded) -> Result<T>,
    ) -> Result<T> {
        let expand = |bytes| gunzip(bytes, self.most_decompressed, admit).map(Loaded::Bytes);
        match self.content {
            Content::Held(held) => reader(Loaded::Held(held)),
            Content::Bytes(bytes) => reader(expand(bytes)?),
            Content::File(path) => {
                let read = || reader(expand(Arc::new(std::fs::read(&path)?))?);
                read().map_err(|error| error.in_file(path.display()))
            }
        }
    }

    pub(super) fn describes_points(&self) -> bool {
        self.labels.is_some() || !self.radii.is_empty() || self.points.is_some()
    }

    fn parse<T>(self, reader: impl FnOnce(Given) -> Result<T>) -> Result<T> {
        self.read(|loaded| match loaded {
            Loaded::Bytes(bytes) => reader(Given::Bytes((*bytes).as_ref())),
            Loaded::Held(held) => reader(Given::Held(held)),
        })
    }
}

/// A source, once its file is read.
pub(super) enum Loaded {
    Bytes(SharedBytes),
    Held(Held),
}

/// The options of [`build_rips`] and [`build_alpha`], which are those of their commands.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct BuildOptions {
    /// How to read the data, and how far to build
    #[command(flatten)]
    pub data: DataOptions,
    /// The unit of an alpha filtration's values
    #[arg(long, value_enum, default_value_t)]
    pub values: Values,
    /// The radii of an alpha filtration's balls
    #[command(flatten)]
    pub balls: BallOptions,
    /// When to refuse
    #[command(flatten)]
    pub limits: LimitOptions,
}

/// Builds a filtration from points, atoms, distances, sequences or a list, as `rips-build` does.
///
/// ```
/// let mut options = mincycle::BuildOptions::default();
/// options.data.threshold = Some(1.2);
/// let square = mincycle::Source::array(vec![0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], &[4, 2]);
/// let barcode = mincycle::persist(mincycle::build_rips(square, &options)?, &Default::default())?;
/// assert_eq!(barcode.intervals().last().unwrap().death, f64::INFINITY);
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn build_rips(mut source: Source, options: &BuildOptions) -> Result<Filtration> {
    if has_radii(options) || !source.radii.is_empty() || options.values != Values::default() {
        return Err(Error::usage("radii and --values have no meaning for a Rips filtration").remedy("use alpha-build"));
    }
    let (options, labels) = (options.limits.impose(options.data.clone())?, source.labels.take());
    let cloud = |mut points: Box<Source>| {
        let labels = points.labels.take();
        let mut cloud = points.parse(|data| read_points(data, &options, &Ambient))?;
        cloud.labels = fitted(labels, cloud.points.len(), &options)?.or(cloud.labels);
        Ok::<_, Error>(cloud)
    };
    let points = source.points.take().map(cloud).transpose()?;
    labelled(source.parse(|data| filtration_of(data, &options, points, &Ambient))?, labels, &options)
}

/// Builds the alpha filtration of points, balls or atoms, as `alpha-build` does.
pub fn build_alpha(mut source: Source, options: &BuildOptions) -> Result<Filtration> {
    let (labels, radii, values) = (source.labels.take(), std::mem::take(&mut source.radii), options.values);
    if source.points.is_some() {
        return Err(Error::usage("--points has no meaning for an alpha complex, whose data are points"));
    } else if has_radii(options) && !radii.is_empty() {
        return Err(Error::usage("the radii are given twice").remedy("leave out --radii and --radius-column"));
    }
    let options = options.limits.impose(for_balls_only(&options.data, &options.balls)?)?;
    labelled(source.parse(|data| alpha_of(data, &options, values, radii, &Ambient))?, labels, &options)
}

fn has_radii(options: &BuildOptions) -> bool {
    !options.balls.radii.is_empty() || options.balls.radius_column.is_some()
}

fn labelled(mut filtration: Filtration, labels: Option<Vec<String>>, options: &DataOptions) -> Result<Filtration> {
    filtration.labels = fitted(labels, filtration.vertex_count, options)?.or(filtration.labels);
    Ok(filtration)
}

fn fitted(labels: Option<Vec<String>>, count: usize, options: &DataOptions) -> Result<Option<Vec<String>>> {
    match labels.map(|labels| options.tiled(labels, count)) {
        Some(labels) if labels.len() != count => {
            Err(Error::data(format!("{} cannot have {}", counted(count, "point"), counted(labels.len(), "label"))))
        }
        labels => Ok(labels),
    }
}
