//! The items of a batch, and where they come from: several files, the frames of a trajectory, or a stored batch.

use std::iter::{self, once};
use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

use super::lanes::{Job, spread};
use super::messages::Place;
use crate::api::building::BuildOptions;
use crate::api::source::{Loaded, Source};
use crate::error::{Error, Result};
use crate::input::{FrameRange, Trajectory};
use crate::observer::{Ambient, Observer};
use crate::options::{Heading, Need, options};
use crate::stream::{BatchReader, Entry, Origin, Part, Whole};

options! {
    /// How the builders make a batch. See [`Batch::of_data`].
    pub struct BatchOptions {
        /// Make a batch of these frames: all, or from A to B, counted from 1 and with both ends included
        #[option(
            flag: "--frames", value_name: "all|A:B[:STEP]", heading: Heading::Atoms, needs: &[Need::Atoms],
            conflicts: &["--frame"],
        )]
        pub frames: Option<FrameRange>,
        /// Make a batch of N random samples, each of --sample points, and none of them the plain --sample
        #[option(flag: "--resample", value_name: "N", heading: Heading::Points)]
        pub resample: Option<NonZeroUsize>,
        /// Warn of a bad file or frame and leave it out of the batch; the exit status is then 1
        #[option(flag: "--keep-going")]
        pub keep_going: bool,
    }
}

/// One of the things in a [`Batch`]: data for a builder, or a stream.
#[non_exhaustive]
pub struct BatchItem {
    /// Its place in the batch, from 1. In a shard, that is its place in the whole batch.
    pub number: usize,
    /// What it was built from, or is to be built from.
    pub origin: Origin,
    /// Its content, for a builder or for [`Stream::load`](crate::Stream::load).
    pub source: Source,
    /// What messages call it within its file, unless it is all of that.
    label: Option<String>,
}

impl BatchItem {
    /// An item that is a whole input.
    pub(crate) fn lone(source: Source) -> Self {
        Self { number: 1, origin: Origin::named(source.name()), source, label: None }
    }

    /// Whether it is a whole input, and no part of a batch or a trajectory.
    pub(crate) fn is_lone(&self) -> bool {
        self.label.is_none()
    }

    /// Its number, unless it is a whole input.
    pub(crate) fn number_in_batch(&self) -> Option<usize> {
        self.label.as_ref().map(|_| self.number)
    }

    pub(crate) fn place(&self) -> Place {
        Place { file: self.source.name().to_owned(), label: self.label.clone() }
    }
}

/// Items that are read as they are needed. After an error there may be more, if it spoils only one file or frame.
pub(super) type Items = Box<dyn Iterator<Item = Result<BatchItem>> + Send>;

/// Many inputs for the same work: files, the frames of a trajectory, or the streams of a stored batch. Nothing is read
/// until it is used, and only a few items are in memory at once.
///
/// ```
/// use mincycle::{Batch, Source, build_rips, persist};
///
/// let squares = [1.0, 2.0].map(|side| Source::array(vec![0.0, 0.0, side, 0.0, side, side, 0.0, side], &[4, 2]));
/// let mut births = Vec::new();
/// Batch::of_data(squares, &Default::default(), &Default::default())?.for_each(
///     |item| persist(build_rips(item.source, &Default::default())?, &Default::default()),
///     |barcode| Ok(births.push(barcode.diagram(1)[0][0])),
/// )?;
/// assert_eq!(births, [1.0, 2.0]);
/// # Ok::<(), mincycle::Error>(())
/// ```
pub struct Batch {
    pub(super) items: Items,
    /// Which shard it is, if it is one.
    pub(super) part: Option<Part>,
    /// The batch that it is a shard of, once the last item has been read.
    pub(super) whole: Arc<OnceLock<Whole>>,
    keeps_going: bool,
}

impl Batch {
    pub(super) fn of_items(items: impl Iterator<Item = Result<BatchItem>> + Send + 'static) -> Self {
        Self { items: Box::new(items), part: None, whole: Arc::default(), keeps_going: false }
    }

    /// The same, and the items are numbered in the order in which they come.
    pub(super) fn numbering(items: impl Iterator<Item = Result<BatchItem>> + Send + 'static) -> Self {
        Self::of_items(items.zip(1..).map(|(item, number)| Ok(BatchItem { number, ..item? })))
    }

    /// Data for a builder: an item for each source, or with `frames` for each of those frames of each source; and
    /// with `resample`, so many samples in place of each of those. To find the frames, a file is read as `reading` says.
    pub fn of_data(
        sources: impl IntoIterator<Item = Source, IntoIter: Send + 'static>,
        options: &BatchOptions,
        reading: &BuildOptions,
    ) -> Result<Self> {
        if options.frames.is_some() && reading.data.frame.is_some() {
            return Err(Error::usage("--frames cannot be used with --frame"));
        }
        // Only the iterator must outlive this call.
        let sources = sources.into_iter();
        let sources = Source::numbering(sources);
        let mut items: Items = match options.frames {
            None => Box::new(sources.map(|source| Ok(BatchItem::lone(source)))),
            Some(range) => {
                let reading = reading.clone();
                Box::new(sources.flat_map(move |source| or_error(frames_of(source, range, &reading))))
            }
        };
        if let Some(count) = options.resample {
            reading.data.check_for_resamples()?;
            items = Box::new(items.flat_map(move |item| or_error(item.and_then(|item| resamples_of(item, count)))));
        }
        Ok(Self { keeps_going: options.keep_going, ..Self::numbering(items) })
    }

    /// The batch that a source holds.
    pub(super) fn stored(source: Source) -> Result<Self> {
        let name = source.name().to_owned();
        let (input, limit) = source.into_reader()?;
        let mut reader = BatchReader::start(input, limit).map_err(|error| error.in_file(&name))?;
        let (part, whole) = (reader.part, Arc::new(OnceLock::new()));
        let (mut next, step) = part.map_or((1, 1), |Part { shard, .. }| (shard.index as usize, shard.count as usize));
        let (ending, mut has_ended) = (whole.clone(), false);
        let items = iter::from_fn(move || {
            if has_ended {
                return None;
            }
            let entry = reader.next_entry();
            has_ended = !matches!(entry, Ok(Entry::Item(..)));
            match entry {
                Ok(Entry::Item(origin, bytes)) => {
                    let (number, label) = (next, Some(format!("item {next} ({origin})")));
                    next += step;
                    let source = Source::ready(Loaded::Bytes(Arc::new(bytes))).with_name(&name);
                    Some(Ok(BatchItem { number, origin, source, label }))
                }
                Ok(Entry::End(whole)) => {
                    if let Some(whole) = whole {
                        ending.get_or_init(|| whole);
                    }
                    None
                }
                Err(error) => Some(Err(error.in_file(&name))),
            }
        });
        Ok(Self { part, whole, ..Self::of_items(items) })
    }

    /// Does the `work` for each item, on several threads at once, and gives the results to `take` in the order of the
    /// items. Errors, notes and warnings name their item.
    ///
    /// The first error ends it all. With `keep_going`, an item that cannot be read or worked on only gets a warning,
    /// and the number of those is returned.
    pub fn for_each<T: Send>(
        self,
        work: impl Fn(BatchItem) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<usize> {
        let job = |item: BatchItem| Job { place: item.place(), size: item.source.size(), content: item };
        spread(&mut self.items.map(|item| item.map(job)), self.keeps_going, &work, &mut take)
    }
}

/// A batch of `count` random samples of the data, as `--resample` makes it. `options.data.sample` is their size. Each
/// item is for [`build_rips`](crate::build_rips) or [`build_alpha`](crate::build_alpha), with the same options. The data
/// is read, and its density computed, only once.
///
/// ```
/// use mincycle::{BuildOptions, Source, build_rips, persist};
///
/// let circle = (0..200).map(|at| f64::from(at).sin_cos()).flat_map(<[f64; 2]>::from).collect();
/// let mut options = BuildOptions::default();
/// options.data.sample = std::num::NonZeroUsize::new(40);
/// let mut loops = Vec::new();
/// mincycle::resample(Source::array(circle, &[200, 2]), 3, &options)?.for_each(
///     |item| persist(build_rips(item.source, &options)?, &Default::default()),
///     |barcode| Ok(loops.push(barcode.diagram(1).len())),
/// )?;
/// assert_eq!(loops, [1, 1, 1]);
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn resample(source: Source, count: usize, options: &BuildOptions) -> Result<Batch> {
    let count = NonZeroUsize::new(count).ok_or_else(|| Error::usage("there must be at least one resample"))?;
    Batch::of_data([source], &BatchOptions { resample: Some(count), ..Default::default() }, options)
}

/// So many random samples of an item.
fn resamples_of(BatchItem { origin, source, label, .. }: BatchItem, count: NonZeroUsize) -> Result<Items> {
    let (numbered, within) = (source.into_resamples()?, label.map(|label| label + ", ").unwrap_or_default());
    Ok(Box::new((1..=count.get()).map(move |sample| {
        let (origin, label) = (Origin { sample: Some(sample), ..origin.clone() }, format!("{within}sample {sample}"));
        Ok(BatchItem { number: 0, origin, source: numbered(sample), label: Some(label) })
    })))
}

/// The items, or else the one error that there are none for.
pub(super) fn or_error(items: Result<Items>) -> Items {
    items.unwrap_or_else(|error| Box::new(once(Err(error))))
}

/// An item for each frame in the range.
fn frames_of(mut source: Source, range: FrameRange, reading: &BuildOptions) -> Result<Items> {
    let name = source.name().to_owned();
    if source.points.is_some() {
        return Err(Error::usage("--points cannot be used with --frames, whose atoms have their own coordinates"));
    }
    let (labels, radii) = (source.labels.take(), std::mem::take(&mut source.radii));
    let (input, limit) = source.into_reader()?;
    let trajectory = Trajectory::open(input, &reading.data, range, limit).map_err(|error| error.in_file(&name))?;
    let mut trajectory = Some(trajectory);
    Ok(Box::new(iter::from_fn(move || {
        let Some(frame) = trajectory.as_mut()?.next() else {
            let shortfall = trajectory.take()?.shortfall()?;
            Ambient.warn(&format!("{name}: {shortfall}"));
            return None;
        };
        Some(frame.map_err(|error| error.in_file(&name)).map(|frame| {
            let origin = Origin { frame: Some(frame.number.get()), ..Origin::named(&name) };
            let label = Some(format!("frame {}", frame.number));
            let mut source = Source::ready(Loaded::Frame(frame)).with_name(&name).with_radii(radii.clone());
            source.labels = labels.clone();
            BatchItem { number: 0, origin, source, label }
        }))
    })))
}
