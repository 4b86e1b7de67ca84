//! The one way into the library, for data and for streams: from a file, a pipe or memory.

use std::fs::File;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::Path;

use super::disk::gunzip;
use super::inlet::Inlet;
use super::resampling::{Resample, Unread};
use crate::complex::SharedBytes;
use crate::error::{Error, Result};
use crate::export::boundary::is_boundary;
use crate::input::{DataFrame, Frame, Given, Held, Reader};
use crate::stream::{Stream, is_batch, is_stream};

/// The default of `--max-decompressed`.
pub(super) const MOST_DECOMPRESSED: u64 = 8 << 30;

/// A file, or data or a [`Stream`] in memory. Nothing is read or checked until it is used.
pub struct Source {
    content: Pending,
    /// What messages call it.
    name: Option<String>,
    pub(super) most_decompressed: u64,
    pub(super) labels: Option<Vec<String>>,
    pub(super) radii: Vec<f64>,
    pub(super) points: Option<Box<Source>>,
    pub(super) lengths: Option<Box<Source>>,
    pub(super) vertex_values: Option<Box<Source>>,
}

enum Pending {
    /// Opens a file, which may be gzipped. The number is its size, as far as that is known.
    Unopened(Box<dyn FnOnce() -> Result<Inlet> + Send + Sync>, u64),
    Open(Inlet),
    Ready(Loaded),
    Resample(Resample),
}

/// Makes a source like another, with other content.
type Template = Box<dyn Fn(Pending) -> Source + Send>;

/// What a source holds, once its file is read and expanded.
pub(super) enum Loaded {
    Bytes(SharedBytes),
    Held(Held),
    Frame(Frame),
    Stream(Box<Stream>),
}

impl From<Stream> for Source {
    fn from(stream: Stream) -> Self {
        Self::ready(Loaded::Stream(Box::new(stream)))
    }
}

impl Source {
    fn new(content: Pending) -> Self {
        let most_decompressed = MOST_DECOMPRESSED;
        Self {
            content,
            name: None,
            most_decompressed,
            labels: None,
            radii: Vec::new(),
            points: None,
            lengths: None,
            vertex_values: None,
        }
    }

    pub(super) fn ready(content: Loaded) -> Self {
        Self::new(Pending::Ready(content))
    }

    /// The file at `path`, or a pipe, which `open` will open. A command maps its files in this way.
    pub(crate) fn opened_by(path: Option<&Path>, open: impl FnOnce() -> Result<Inlet> + Send + Sync + 'static) -> Self {
        let size = path.and_then(|path| path.metadata().ok()).map_or(0, |metadata| metadata.len());
        Self::new(Pending::Unopened(Box::new(open), size))
    }

    /// A file of any format that the commands read, plain or gzipped.
    pub fn file(path: impl AsRef<Path>) -> Self {
        let (path, owned) = (path.as_ref(), path.as_ref().to_owned());
        let open = move || Ok(Inlet::file(File::open(owned)?, None));
        Self::opened_by(Some(path), open).with_name(path.display().to_string())
    }

    /// The content of such a file.
    pub fn bytes(bytes: Vec<u8>) -> Self {
        Self::new(Pending::Open(Inlet::bytes(bytes)))
    }

    /// An array whose last axis counts fastest. It is read as a NumPy file of that shape would be.
    pub fn array(values: Vec<f64>, shape: &[usize]) -> Self {
        Self::ready(Loaded::Held(Held::Array { values, shape: shape.to_vec() }))
    }

    /// A table with headings, text or an index. It is read as a CSV file of it would be, and the lines that messages
    /// name are its rows, from 1.
    pub fn data_frame(frame: DataFrame) -> Self {
        Self::ready(Loaded::Held(Held::DataFrame(frame)))
    }

    /// The entries `(row, column, distance)` of a sparse matrix with `size` rows, counted from 0.
    pub fn sparse(size: usize, entries: Vec<(usize, usize, f64)>) -> Self {
        Self::ready(Loaded::Held(Held::Sparse { size, entries }))
    }

    /// A filtration, as the vertices and the value of each simplex, in any order.
    pub fn simplices(simplices: Vec<(Vec<u32>, f64)>) -> Self {
        Self::ready(Loaded::Held(Held::Simplices(simplices)))
    }

    /// Atoms, named by their elements, with the sides of their cell and whether each wraps. A side
    /// that the cell lacks is zero.
    pub fn atoms(names: Vec<String>, positions: Vec<[f64; 3]>, sides: [[f64; 3]; 3], wraps: [bool; 3]) -> Self {
        Self::ready(Loaded::Held(Held::Atoms { names, positions, sides, wraps }))
    }

    /// Says what messages and reports call the source. A file has its path for a name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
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

    /// Gives the edges lengths apart from their values, as `rips-build --lengths` does: from points, a matrix or a list
    /// of edges. Its points are matched to those of the data by label if both have labels, and else by row.
    ///
    /// ```
    /// use mincycle::{Source, build_rips, emit, persist, solve};
    ///
    /// let ring = Source::sparse(4, vec![(0, 1, 0.1), (1, 2, 0.2), (2, 3, 0.3), (0, 3, 0.4)]);
    /// let places = Source::array(vec![0.0, 0.0, 3.0, 0.0, 3.0, 2.0, 0.0, 2.0], &[4, 2]);
    /// let barcode = persist(build_rips(ring.with_lengths(places), &Default::default())?, &Default::default())?;
    /// let cycles = solve(emit(barcode, &Default::default())?, &Default::default())?;
    /// assert_eq!(cycles.representatives().next().unwrap().cost, Some(10.0));
    /// # Ok::<(), mincycle::Error>(())
    /// ```
    pub fn with_lengths(self, lengths: Source) -> Self {
        Self { lengths: Some(Box::new(lengths)), ..self }
    }

    /// Gives each vertex of a mesh, a graph or a list of simplices a value, as `rips-build --vertex-values` does.
    pub fn with_vertex_values(self, values: Source) -> Self {
        Self { vertex_values: Some(Box::new(values)), ..self }
    }

    /// Refuses gzipped data that expands to more than this, as `--max-decompressed` does.
    pub fn with_max_decompressed(self, bytes: u64) -> Self {
        Self { most_decompressed: bytes, ..self }
    }

    /// What messages call the source.
    pub(crate) fn name(&self) -> &str {
        self.name_or("the input")
    }

    pub(super) fn name_or<'a>(&'a self, unnamed: &'a str) -> &'a str {
        self.name.as_deref().unwrap_or(unnamed)
    }

    pub(super) fn given_name(&self) -> Option<String> {
        self.name.clone()
    }

    /// Gives a name to each source that has none, by its place among several.
    pub(super) fn numbered(sources: impl IntoIterator<Item = Self>) -> Vec<Self> {
        Self::numbering(sources).collect()
    }

    /// The same, as the sources come.
    pub(super) fn numbering<I: IntoIterator<Item = Self>>(sources: I) -> impl Iterator<Item = Self> + use<I> {
        let name = |(place, source): (usize, Self)| match source.name {
            Some(_) => source,
            None => source.with_name(format!("input {}", place + 1)),
        };
        sources.into_iter().enumerate().map(name)
    }

    /// About how many bytes it has, by which a batch shares out its threads.
    pub(super) fn size(&self) -> u64 {
        match &self.content {
            Pending::Unopened(_, size) => *size,
            Pending::Open(inlet) => inlet.size(),
            Pending::Ready(Loaded::Bytes(bytes)) => (**bytes).as_ref().len() as u64,
            Pending::Ready(Loaded::Frame(frame)) => frame.size() as u64,
            Pending::Ready(Loaded::Held(Held::Array { values, .. })) => size_of_val(&values[..]) as u64,
            Pending::Ready(Loaded::Held(_) | Loaded::Stream(_)) => 0,
            Pending::Resample(resample) => resample.size(),
        }
    }

    /// The end of the stream that it holds as an item of a batch. That has a checksum which covers the whole stream.
    pub(super) fn ending(&self) -> &[u8] {
        let Pending::Ready(Loaded::Bytes(bytes)) = &self.content else { return &[] };
        let bytes = (**bytes).as_ref();
        &bytes[bytes.len().saturating_sub(8)..]
    }

    /// Its number, if it is a frame of a trajectory.
    pub(super) fn frame(&self) -> Option<NonZeroUsize> {
        match &self.content {
            Pending::Ready(Loaded::Frame(frame)) => Some(frame.number),
            Pending::Resample(resample) => resample.frame,
            _ => None,
        }
    }

    /// Gives the resample of any number, from 1. The data is read only once, when the first of them is built.
    pub(super) fn into_resamples(self) -> Result<impl Fn(usize) -> Self + Send> {
        let (size, frame) = (self.size(), self.frame());
        let (data, like) = self.parted()?;
        let open = move |reader: Reader| data.read_data(|data| reader.read(data));
        let first = Resample::first(Box::new(open), size, frame);
        Ok(move |number| like(Pending::Resample(first.numbered(number))))
    }

    /// The bare content, and a template that gives any content the name of this source and all that was added to it.
    fn parted(self) -> Result<(Self, Template)> {
        let Self { content, name, most_decompressed, labels, radii, points, lengths, vertex_values } = self;
        let bare = Self { name: name.clone(), most_decompressed, ..Self::new(content) };
        let points = points.map(|points| points.copier()).transpose()?;
        let lengths = lengths.map(|lengths| lengths.copier()).transpose()?;
        let vertex_values = vertex_values.map(|values| values.copier()).transpose()?;
        let like = move |content| Self {
            content,
            name: name.clone(),
            most_decompressed,
            labels: labels.clone(),
            radii: radii.clone(),
            points: points.as_ref().map(|copy| Box::new(copy())),
            lengths: lengths.as_ref().map(|copy| Box::new(copy())),
            vertex_values: vertex_values.as_ref().map(|copy| Box::new(copy())),
        };
        Ok((bare, Box::new(like)))
    }

    /// Reads its file, and gives a function that makes copies of it.
    fn copier(self) -> Result<Box<dyn Fn() -> Self + Send>> {
        let (bare, like) = self.parted()?;
        bare.read(|loaded| match loaded {
            Loaded::Bytes(bytes) => Ok(Box::new(move || like(Pending::Ready(Loaded::Bytes(bytes.clone())))) as _),
            Loaded::Held(held) => Ok(Box::new(move || like(Pending::Ready(Loaded::Held(held.clone())))) as _),
            Loaded::Frame(_) | Loaded::Stream(_) => Err(Error::usage("a frame or a stream cannot be added to data")),
        })
    }

    /// The same source with its file open, and whether that holds a batch.
    pub(super) fn opened(self) -> Result<(Self, bool)> {
        let look = |inlet: Result<Inlet>| {
            let mut inlet = inlet?;
            let holds_batch = is_batch(&inlet.start()?);
            Ok((Pending::Open(inlet), holds_batch))
        };
        let (content, holds_batch) = match self.content {
            Pending::Unopened(open, _) => look(open()),
            Pending::Open(inlet) => look(Ok(inlet)),
            ready => Ok((ready, false)),
        }
        .map_err(blame(self.name.clone()))?;
        Ok((Self { content, ..self }, holds_batch))
    }

    /// The same source with its file read, and the bytes of that, so that a pipe too can be read twice.
    pub(super) fn sharing_bytes(self) -> Result<(Self, Option<SharedBytes>)> {
        let content = match self.content {
            file @ (Pending::Unopened(..) | Pending::Open(_)) => {
                let bare =
                    Self { name: self.name.clone(), most_decompressed: self.most_decompressed, ..Self::new(file) };
                Pending::Ready(bare.read(Ok)?)
            }
            other => other,
        };
        let bytes = if let Pending::Ready(Loaded::Bytes(bytes)) = &content { Some(bytes.clone()) } else { None };
        Ok((Self { content, ..self }, bytes))
    }

    /// The bytes of its file as they come, with any gzip undone, and the most that one item of them may have.
    pub(super) fn into_reader(self) -> Result<(Box<dyn Read + Send>, u64)> {
        let inlet = match self.content {
            Pending::Unopened(open, _) => open(),
            Pending::Open(inlet) => Ok(inlet),
            Pending::Ready(_) | Pending::Resample(_) => {
                Err(Error::usage("--frames applies only to a file").remedy("leave it out"))
            }
        };
        let (reader, is_gzipped) = inlet.and_then(|inlet| Ok(inlet.into_reader()?)).map_err(blame(self.name))?;
        Ok((reader, if is_gzipped { self.most_decompressed } else { u64::MAX }))
    }

    /// Runs a reader, and names the source in its error. `admit` sees the start of gzipped data, and may refuse it
    /// before the rest is expanded.
    pub(super) fn read_admitted<T>(
        self,
        admit: &dyn Fn(&[u8]) -> Result<()>,
        reader: impl FnOnce(Loaded) -> Result<T>,
    ) -> Result<T> {
        let expand = |inlet: Inlet| gunzip(inlet.whole()?, self.most_decompressed, admit).map(Loaded::Bytes);
        let loaded = match self.content {
            Pending::Unopened(open, _) => open().and_then(expand),
            Pending::Open(inlet) => expand(inlet),
            Pending::Ready(loaded) => Ok(loaded),
            Pending::Resample(_) => Err(Error::usage("--resample applies only to a Rips or an alpha filtration")),
        };
        loaded.and_then(reader).map_err(blame(self.name))
    }

    /// Runs a reader, and names the source in its error.
    pub(super) fn read<T>(self, reader: impl FnOnce(Loaded) -> Result<T>) -> Result<T> {
        self.read_admitted(&|_| Ok(()), reader)
    }

    /// Runs a reader of a builder's data.
    pub(super) fn read_data<T>(self, reader: impl FnOnce(Given) -> Result<T>) -> Result<T> {
        self.read(|loaded| match loaded {
            Loaded::Bytes(bytes) => reader(Given::Bytes((*bytes).as_ref())),
            Loaded::Held(held) => reader(Given::Held(held)),
            Loaded::Frame(frame) => reader(Given::Frame(&frame)),
            Loaded::Stream(_) => Err(Error::usage("this is a mincycle stream already, and no data to build from")),
        })
    }

    /// The same for the data that a filtration is built on, of which only some rows may be kept.
    pub(super) fn read_rows<T>(self, reader: impl FnOnce(Unread) -> Result<T>) -> Result<T> {
        match self.content {
            Pending::Resample(resample) => reader(Unread::Resample(resample)).map_err(blame(self.name)),
            _ => self.read_data(|data| reader(Unread::Given(data))),
        }
    }

    /// Runs a reader of a file's bytes.
    pub(super) fn read_bytes<T>(self, reader: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        self.read(|loaded| match loaded {
            Loaded::Bytes(bytes) => reader((*bytes).as_ref()),
            _ => Err(Error::usage("a table is read from a file, or from its bytes")),
        })
    }

    /// Reads a stream, and gives what `take` wants of it, such as its barcode.
    pub(crate) fn read_stream<T>(self, take: impl FnOnce(Stream) -> Result<T>) -> Result<T> {
        self.read(|loaded| take(loaded.into_stream()?))
    }
}

/// Names a source in an error, if it has a name.
pub(super) fn blame(name: Option<String>) -> impl FnOnce(Error) -> Error {
    move |error| match name {
        Some(name) => error.in_file(name),
        None => error,
    }
}

impl Loaded {
    /// The bytes, if they are a file's and no stream's. An empty file counts as a stream that was never written.
    pub(super) fn text(&self) -> Option<&[u8]> {
        let Self::Bytes(bytes) = self else { return None };
        let bytes = (**bytes).as_ref();
        if bytes.is_empty() || is_stream(bytes) || is_boundary(bytes) { None } else { Some(bytes) }
    }

    pub(super) fn into_stream(self) -> Result<Stream> {
        match self {
            Self::Bytes(bytes) if is_boundary((*bytes).as_ref()) => {
                Err(Error::data("this is a boundary matrix, not a stream")
                    .remedy("export another format from the filtration itself"))
            }
            Self::Bytes(bytes) => Stream::read(&bytes),
            Self::Stream(stream) => Ok(*stream),
            Self::Held(_) | Self::Frame(_) => Err(Error::usage("a stream is read from a file, or from its bytes")),
        }
    }
}
