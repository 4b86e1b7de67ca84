//! A batch of barcodes, programs, cycles or rings, and what Python asks of it.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use mincycle::options::Options;
use mincycle::{BatchItem, BatchOptions, BuildOptions, ChosenSolver, CubicalOptions, EmitOptions, Error, Filtration};
use mincycle::{Input, MpsFile, MpsOptions, SpooledBatch, Stream as Inner};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator};

use crate::call::{call, call_solver, exception, lock, output};
use crate::keywords::{Keywords, export_options, medium_of};
use crate::source::Source;
use crate::stream::{Stream, with_barcode};

/// What messages call a batch.
pub(crate) const NAME: &str = "the batch";

/// Its items are never bare filtrations.
#[pyclass(frozen, module = "mincycle._core")]
pub(crate) struct Batch(Arc<SpooledBatch>);

/// What a file or several runs turn out to make.
#[derive(IntoPyObject)]
pub(crate) enum Loaded {
    One(Stream),
    Many(Batch),
}

impl Loaded {
    pub(crate) fn of(input: Input) -> Result<Self, Error> {
        let load = |source| with_barcode(Inner::load(source)?);
        Ok(match input {
            Input::One(source) => Self::One(Stream::of(load(source)?)),
            Input::Many(batch) => Self::Many(batch.spool(|item| load(item.source))?.into()),
        })
    }
}

impl From<SpooledBatch> for Batch {
    fn from(spooled: SpooledBatch) -> Self {
        Self(Arc::new(spooled))
    }
}

fn opened(spooled: &SpooledBatch) -> Result<mincycle::Batch, Error> {
    Input::open(spooled.source().with_name(NAME)).map(Input::into_batch)
}

/// The programs of each barcode.
fn emit(mut batch: mincycle::Batch, options: &EmitOptions) -> Result<SpooledBatch, Error> {
    let options = batch.keep_shard(options)?;
    batch.spool(|item| mincycle::emit(mincycle::Barcode::load(item.source)?, &options).map(Inner::from))
}

/// The cycles of each item.
fn solve(batch: mincycle::Batch, mut solver: ChosenSolver) -> Result<Batch, Error> {
    let batch = solver.share_time(batch, NAME)?;
    Ok(batch.spool(|item| solver.solve(Inner::load(item.source)?, Some(item.number)).map(Inner::from))?.into())
}

/// Takes the data of a batch from a Python iterator as it is needed. Each source comes with its own keywords, since
/// the type of the data may imply some.
struct Feed<O> {
    /// The options of the sources that are on their way, by their numbers from 1.
    options: Mutex<BTreeMap<usize, O>>,
    /// What ended the iterator early.
    failure: Mutex<Option<PyErr>>,
}

impl<O: Options> Feed<O> {
    fn pull(&self, items: &Py<PyIterator>, number: usize) -> Option<mincycle::Source> {
        let pulled = Python::attach(|py| {
            let unpack = |pair: PyResult<Bound<PyAny>>| {
                let (mut source, keywords): (PyRefMut<Source>, Keywords) = pair?.extract()?;
                lock(&self.options).insert(number, keywords.finish()?);
                source.take()
            };
            items.bind(py).clone().next().map(unpack)
        });
        pulled?.map_err(|error| *lock(&self.failure) = Some(error)).ok()
    }
}

/// Builds the barcode of each item. `reading` gives the options by which the frames of a file are found.
fn build<O: Options + Clone + Send + Sync + 'static>(
    builder: fn(mincycle::Source, &O) -> Result<Filtration, Error>,
    reading: fn(&O) -> BuildOptions,
    items: Py<PyIterator>,
    batch: BatchOptions,
    reporter: &Bound<PyAny>,
) -> PyResult<Batch> {
    let feed = Arc::new(Feed::<O> { options: Mutex::default(), failure: Mutex::default() });
    let first = feed.pull(&items, 1);
    // Frames are only in files, and all files have the same options.
    let of_first = lock(&feed.options).get(&1).cloned().unwrap_or_default();
    let (pulling, building, count) = (feed.clone(), feed.clone(), if first.is_some() { usize::MAX } else { 0 });
    let sources = first.into_iter().chain((2..).take(count).map_while(move |number| pulling.pull(&items, number)));
    let built = call(reporter, move || {
        mincycle::Batch::of_data(sources, &batch, &reading(&of_first))?.spool(|item| {
            let own = match batch.resample {
                Some(count) => lock(&building.options).get(&item.number.div_ceil(count.get())).cloned(),
                None => lock(&building.options).remove(&item.number),
            };
            let options = match &own {
                Some(own) if item.origin.frame.is_none() => own,
                _ => &of_first,
            };
            with_barcode(builder(item.source, options)?.into())
        })
    })?;
    lock(&feed.failure).take().map_or(Ok(built.into()), Err)
}

impl Batch {
    /// The work on the whole batch, for a session to do.
    fn job<T, W>(&self, work: W) -> impl FnOnce() -> Result<T, Error> + Send + use<T, W>
    where
        W: FnOnce(mincycle::Batch) -> Result<T, Error> + Send,
    {
        let spooled = self.0.clone();
        move || work(opened(&spooled)?)
    }

    /// Writes to a file, or else gives the bytes.
    fn output<'py>(
        &self,
        path: Option<PathBuf>,
        reporter: &Bound<'py, PyAny>,
        write: impl FnOnce(mincycle::Batch, &mut dyn Write) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let spooled = self.0.clone();
        output(path, reporter, move |out| write(opened(&spooled)?, out))
    }
}

#[pymethods]
impl Batch {
    /// `items` gives pairs of a source and its keywords for the `builder`.
    #[staticmethod]
    fn build(builder: &str, items: Py<PyIterator>, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let batch = keywords.finish()?;
        match builder {
            "rips" => build(mincycle::build_rips, BuildOptions::clone, items, batch, reporter),
            "alpha" => build(mincycle::build_alpha, BuildOptions::clone, items, batch, reporter),
            "cubical" => {
                build(mincycle::build_cubical, |_: &CubicalOptions| Default::default(), items, batch, reporter)
            }
            _ => Err(PyValueError::new_err(format!("there is no builder {builder:?}"))),
        }
    }

    fn source(&self) -> Source {
        self.0.source().into()
    }

    fn origins(&self) -> Vec<(&str, Option<usize>, Option<usize>)> {
        self.0.origins().map(|origin| (origin.source.as_str(), origin.frame, origin.sample)).collect()
    }

    fn item(&self, place: usize, reporter: &Bound<PyAny>) -> PyResult<Stream> {
        let spooled = self.0.clone();
        let stream = call(reporter, move || spooled.get(place).transpose())?;
        stream.map(Stream::of).ok_or_else(|| PyIndexError::new_err(place))
    }

    fn emit(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let options = keywords.finish()?;
        call(reporter, self.job(move |batch| emit(batch, &options))).map(Self::from)
    }

    fn rings(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let options = keywords.finish()?;
        let list = move |item: BatchItem| mincycle::rings(Inner::load(item.source)?, &options).map(Inner::from);
        call(reporter, self.job(|batch| batch.spool(list))).map(Self::from)
    }

    fn optimize(&self, mut keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<(Self, Option<PyErr>)> {
        let (stating, solving) = (keywords.take()?, keywords.finish()?);
        let work = self.job(move |batch| {
            let solver = ChosenSolver::new(&solving)?;
            solve(opened(&emit(batch, &stating)?)?, solver)
        });
        call_solver(reporter, work)
    }

    fn solve(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<(Self, Option<PyErr>)> {
        let options = keywords.finish()?;
        call_solver(reporter, self.job(move |batch| solve(batch, ChosenSolver::new(&options)?)))
    }

    /// The programs come back with the anchors of their twins.
    fn save_mps(&self, folder: PathBuf, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let options: MpsOptions = keywords.finish()?;
        let export = move |item: BatchItem| {
            let mut programs = mincycle::Programs::load(item.source)?;
            programs.save_mps(MpsFile::folder_of(&folder, Some(item.number)), &options)?;
            Ok(programs.into())
        };
        call(reporter, self.job(|batch| batch.spool(export))).map(Self::from)
    }

    /// Whether all items are accepted, and the verdicts.
    fn check(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<(bool, String)> {
        let (options, mut text) = (keywords.finish()?, Vec::new());
        let work = self.job(move |batch| {
            let fault = batch.write_verdicts(&mut text, &options)?;
            Ok((fault.is_none(), String::from_utf8_lossy(&text).into_owned()))
        });
        call(reporter, work)
    }

    fn export<'py>(
        &self,
        path: Option<PathBuf>,
        keywords: Keywords,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let options = export_options(keywords, path.as_deref())?;
        self.output(path, reporter, move |batch, out| batch.export(out, &options))
    }

    fn write<'py>(&self, path: Option<PathBuf>, reporter: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        path.as_deref().map(Inner::check_file_name).transpose().map_err(exception)?;
        self.output(path, reporter, |batch, out| batch.export(out, &Default::default()))
    }

    fn picture<'py>(
        &self,
        path: Option<PathBuf>,
        to: Option<&str>,
        keywords: Keywords,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (medium, options) = (medium_of(to, path.as_deref())?, keywords.finish()?);
        self.output(path, reporter, move |batch, out| batch.write_frames(out, medium, &options))
    }
}
