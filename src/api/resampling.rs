//! The way from a builder's input to the rows that it keeps. The resamples of one input share what is read of it.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};

use crate::builders::{Content, Delays, Population};
use crate::error::{Error, Result};
use crate::input::{Dataset, Format, Given, Reader};

/// A builder's data, before a reader has seen it.
pub(super) enum Unread<'a> {
    Given(Given<'a>),
    Resample(Resample),
}

impl Unread<'_> {
    pub(super) fn resample_number(&self) -> Option<usize> {
        if let Self::Resample(resample) = self { Some(resample.number) } else { None }
    }

    /// The data, whose content is a subset if the options ask for one.
    pub(super) fn read(self, reader: Reader) -> Result<Dataset> {
        match self {
            Self::Given(data) if reader.options.asks_for_subset() => {
                Pool::new(reader.read(data)?, reader)?.draw(0, reader)
            }
            Self::Given(data) => reader.read(data),
            Self::Resample(resample) => resample.read(reader),
        }
    }
}

/// Data from which samples are drawn.
struct Pool {
    format: Format,
    population: Population,
    labels: Option<Vec<String>>,
    radii: Vec<f64>,
    delays: Option<Delays>,
}

impl Pool {
    fn new(dataset: Dataset, reader: Reader) -> Result<Self> {
        let Dataset { format, content, labels, radii, delays } = dataset;
        Ok(Self {
            format,
            population: Population::new(content, reader.options, reader.observer)?,
            labels,
            radii,
            delays,
        })
    }

    fn draw(&self, number: usize, reader: Reader) -> Result<Dataset> {
        let content = Content::Subset(self.population.draw(reader.options, number, reader.observer)?);
        let Self { format, delays, .. } = *self;
        Ok(Dataset { format, content, labels: self.labels.clone(), radii: self.radii.clone(), delays })
    }
}

/// Reads an input.
type Opener = Box<dyn FnOnce(Reader) -> Result<Dataset> + Send>;

/// What the resamples of one input share. The first of them to be built reads it, and the others wait for that.
struct Shared {
    opener: Option<Opener>,
    pool: Result<Arc<Pool>>,
}

/// One of the random samples of an input.
#[derive(Clone)]
pub(super) struct Resample {
    /// From 1.
    number: usize,
    /// The frame of a trajectory that the input is.
    pub frame: Option<NonZeroUsize>,
    /// The bytes of the input.
    size: u64,
    shared: Arc<Mutex<Shared>>,
}

impl Resample {
    pub(super) fn first(opener: Opener, size: u64, frame: Option<NonZeroUsize>) -> Self {
        let shared = Shared { opener: Some(opener), pool: Err(Error::stopped()) };
        Self { number: 1, frame, size, shared: Arc::new(Mutex::new(shared)) }
    }

    /// Another resample of the same input.
    pub(super) fn numbered(&self, number: usize) -> Self {
        Self { number, ..self.clone() }
    }

    /// The bytes that stand for its work. Those of the input count for the first, which so gets the threads to read it.
    pub(super) fn size(&self) -> u64 {
        if self.number == 1 { self.size } else { 0 }
    }

    fn read(&self, reader: Reader) -> Result<Dataset> {
        reader.options.check_for_resamples()?;
        let mut shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(open) = shared.opener.take() {
            shared.pool = open(reader).and_then(|dataset| Pool::new(dataset, reader)).map(Arc::new);
        }
        let pool = shared.pool.clone()?;
        drop(shared);
        pool.draw(self.number, reader)
    }
}
