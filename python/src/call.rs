//! Runs work on a session's threads, while the calling thread waits without the GIL.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use mincycle::memory::{Allocator, Lookout};
use mincycle::{Error, ErrorKind, Observer, Session};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::memory;

/// How often the caller looks for signals, and shows progress.
const TICK: Duration = Duration::from_millis(50);

/// How long stopped work may take to end, before the caller goes on without it.
const GRACE: Duration = Duration::from_secs(1);

/// A longer message has quoted a whole argument, such as the text of a table that was given for its path.
const LONGEST_MESSAGE: usize = 1000;

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn exception(error: Error) -> PyErr {
    let message = shortened(&error.to_string());
    if let Some(code) = error.os_code() {
        // Python picks the subclass by the number, and shows the number and the file itself.
        let reason = error.reason().replace(&format!(" (os error {code})"), "");
        return PyOSError::new_err((code, reason, error.file().map(shortened)));
    }
    match (error.io_kind(), error.kind()) {
        (Some(kind), _) => std::io::Error::new(kind, message).into(),
        (None, ErrorKind::Data | ErrorKind::Usage) => PyValueError::new_err(message),
        (None, ErrorKind::Memory) => PyMemoryError::new_err(message),
        (None, _) => PyRuntimeError::new_err(message),
    }
}

/// The text, without its middle if it has more than [`LONGEST_MESSAGE`] bytes.
fn shortened(text: &str) -> String {
    if text.len() <= LONGEST_MESSAGE {
        return text.to_owned();
    }
    let boundary = |from: usize| (from..).find(|&at| text.is_char_boundary(at)).unwrap_or(from);
    format!("{}…{}", &text[..boundary(LONGEST_MESSAGE / 2)], &text[boundary(text.len() - LONGEST_MESSAGE / 2)..])
}

/// What the work has said, until the calling thread passes it on.
#[derive(Default)]
struct Log {
    /// Each with the name of the reporter's method.
    messages: Mutex<Vec<(&'static str, String)>>,
    phase: Mutex<Option<Phase>>,
    done: AtomicUsize,
}

#[derive(Clone)]
struct Phase {
    name: String,
    /// It is not known for the items of a batch.
    total: Option<usize>,
    /// A bar that takes long, with its cost and bound.
    bar: Option<(usize, f64, f64)>,
}

struct Logger(Arc<Log>);

impl Observer for Logger {
    fn begin(&self, phase: &str, total: usize) {
        *lock(&self.0.phase) = Some(Phase { name: phase.to_owned(), total: Some(total), bar: None });
        self.0.done.store(0, Relaxed);
    }

    fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    fn finished_items(&self, count: usize) {
        *lock(&self.0.phase) = Some(Phase { name: "items".to_owned(), total: None, bar: None });
        self.0.done.store(count, Relaxed);
    }

    fn working_on(&self, bar: usize, cost: f64, bound: f64) {
        if let Some(phase) = &mut *lock(&self.0.phase) {
            phase.bar = Some((bar, cost, bound));
        }
    }

    fn note(&self, message: &str) {
        lock(&self.0.messages).push(("note", message.to_owned()));
    }

    fn explain(&self, message: &str) {
        self.note(message);
    }

    fn warn(&self, message: &str) {
        lock(&self.0.messages).push(("warn", message.to_owned()));
    }
}

/// A session serves one call at a time, and is kept for the next, since starting threads takes longer than small work.
struct PooledSession {
    session: Session,
    log: Arc<Log>,
    threads: Option<NonZeroUsize>,
    process: u32,
}

/// Locked only under the GIL, and so never during a fork.
static IDLE: Mutex<Vec<PooledSession>> = Mutex::new(Vec::new());

impl PooledSession {
    fn acquire(threads: Option<NonZeroUsize>) -> PyResult<Self> {
        let (mut idle, process) = (lock(&IDLE), std::process::id());
        // A forked process has none of its parent's threads, and must not touch the locks that they held.
        idle.extract_if(.., |pooled| pooled.process != process).for_each(std::mem::forget);
        if let Some(at) = idle.iter().rposition(|pooled| pooled.threads == threads) {
            return Ok(idle.remove(at));
        }
        let log = Arc::<Log>::default();
        Ok(Self { session: Session::new(threads, Logger(log.clone())).map_err(exception)?, log, threads, process })
    }

    /// Waits a [`TICK`] for the result, and meanwhile stops the work if it is about to get the process killed.
    fn receive<T>(&self, result: &mut Receiver<T>, lookout: &mut Lookout) -> Option<T> {
        let (start, mut pause) = (Instant::now(), Lookout::FIRST_PAUSE);
        while start.elapsed() < TICK {
            if let Ok(outcome) = result.recv_timeout(pause) {
                return Some(outcome);
            }
            match lookout.look() {
                Ok(next) => pause = next,
                Err(limit) => {
                    self.session.stop_at(limit);
                    Allocator::ask_about_small_blocks(true);
                }
            }
        }
        None
    }

    fn wait<T: Send>(&self, reporter: &Bound<PyAny>, result: &mut Receiver<T>) -> PyResult<T> {
        let (py, mut lookout) = (reporter.py(), Lookout::default());
        loop {
            let outcome = py.detach(|| self.receive(result, &mut lookout));
            let messages = std::mem::take(&mut *lock(&self.log.messages));
            messages.into_iter().try_for_each(|(method, text)| reporter.call_method1(method, (text,)).map(drop))?;
            if let Some(outcome) = outcome {
                *lock(&self.log.phase) = None;
                return Ok(outcome);
            }
            if let Some(error) = self.session.shortage() {
                return Err(exception(error));
            }
            py.check_signals()?;
            let phase = lock(&self.log.phase).clone();
            let state = phase.map(|Phase { name, total, bar }| (name, self.log.done.load(Relaxed), total, bar));
            reporter.call_method1(intern!(py, "show"), (state,))?;
        }
    }
}

/// Does the work for a `Reporter` of `_report.py`. Any exception on the way, Ctrl-C's included, stops it.
pub(crate) fn call<T: Send + 'static>(
    reporter: &Bound<PyAny>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    Ok(run(reporter, false, work)?.0)
}

/// The same for work that writes: to a file, or else to the bytes that are returned.
pub(crate) fn output<'py>(
    path: Option<PathBuf>,
    reporter: &Bound<'py, PyAny>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error> + Send + 'static,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut bytes = Vec::new();
    let work = move || match path {
        Some(path) => mincycle::write_file(&path, write).map(|()| bytes),
        None => write(&mut bytes).map(|()| bytes),
    };
    let bytes = call(reporter, work)?;
    // Unlike `PyBytes::new`, this raises `MemoryError` if there is no room for the copy.
    PyBytes::new_with(reporter.py(), bytes.len(), |copy| {
        copy.copy_from_slice(&bytes);
        Ok(())
    })
}

/// As [`call`], for a solver. The first Ctrl-C only ends its time, and comes back beside the result so far.
pub(crate) fn call_solver<T: Send + 'static>(
    reporter: &Bound<PyAny>,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    run(reporter, true, work)
}

fn is_shortage(error: &Error) -> bool {
    error.kind() == ErrorKind::Memory
}

fn run<T: Send + 'static>(
    reporter: &Bound<PyAny>,
    is_solver: bool,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<(T, Option<PyErr>)> {
    let py = reporter.py();
    let pooled = PooledSession::acquire(reporter.getattr(intern!(py, "threads"))?.extract()?)?;
    memory::fill_reserve();
    let mut result = pooled.session.spawn(work);
    let error = match pooled.wait(reporter, &mut result) {
        // A session that has run out of memory is stopped, and so serves no other call.
        Ok(outcome) if pooled.session.shortage().is_some() || outcome.as_ref().is_err_and(is_shortage) => {
            pooled.session.return_freed_memory();
            memory::recover();
            return Ok((outcome.map_err(exception)?, None));
        }
        Ok(outcome) => {
            lock(&IDLE).push(pooled);
            return Ok((outcome.map_err(exception)?, None));
        }
        Err(error) => error,
    };
    if is_solver && error.is_instance_of::<PyKeyboardInterrupt>(py) {
        pooled.session.end_time();
        if let Ok(Ok(so_far)) = pooled.wait(reporter, &mut result) {
            return Ok((so_far, Some(error)));
        }
    }
    pooled.session.stop();
    let has_ended = py.detach(move || result.recv_timeout(GRACE).is_ok());
    if pooled.session.shortage().is_some() {
        if has_ended {
            pooled.session.return_freed_memory();
        }
        memory::recover();
    }
    Err(error)
}
