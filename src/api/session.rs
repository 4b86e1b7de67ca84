//! Threads that report to an observer, and that can be stopped.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use crate::error::{Error, Result};
use crate::observer::{Observer, PROCESS_OBSERVER, PROCESS_OUT_OF_TIME, WATCH, Watch, is_stopped};

/// A pool of threads. The library's functions, called within it, use these threads and give their
/// notes, warnings and progress to its observer.
///
/// ```
/// use mincycle::{Observer, Session, Source};
///
/// struct Printer;
///
/// impl Observer for Printer {
///     fn warn(&self, message: &str) {
///         eprintln!("warning: {message}");
///     }
/// }
///
/// let session = Session::new(None, Printer)?;
/// let square = Source::bytes(b"x,y\n0,0\n1,0\n1,1\n0,1\n".to_vec());
/// let filtration = session.run(|| mincycle::build_rips(square, &Default::default()))?;
/// # Ok::<(), mincycle::Error>(())
/// ```
pub struct Session {
    pool: rayon::ThreadPool,
    watch: Arc<Watch>,
}

impl Session {
    /// Starts `threads` threads, by default one for each core.
    pub fn new(threads: Option<NonZeroUsize>, observer: impl Observer + Send + 'static) -> Result<Self> {
        let (stopped, out_of_time) = (AtomicBool::new(false), AtomicBool::new(false));
        let watch = Arc::new(Watch { observer: Box::new(observer), stopped, out_of_time });
        let shared = watch.clone();
        let pool =
            pool_of(threads).stack_size(STACK).start_handler(move |_| WATCH.with(|own| drop(own.set(shared.clone()))));
        Ok(Self { pool: pool.build().map_err(too_many_threads)?, watch })
    }

    /// Does the work, and waits for it.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.pool.install(|| guarded(work))
    }

    /// Starts the work, whose result comes through the channel.
    pub fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> mpsc::Receiver<Result<T>> {
        let (sender, receiver) = mpsc::sync_channel(1);
        self.pool.spawn(move || drop(sender.send(guarded(work))));
        receiver
    }

    /// Ends the time of the session's solvers, present and future, as if their `total_time` had run out. They return
    /// the cycles so far, which [`resume`](crate::resume) can go on with.
    pub fn end_time(&self) {
        self.watch.out_of_time.store(true, Relaxed);
    }

    /// Ends the session's work, present and future, with an error of the kind
    /// [`Stopped`](crate::ErrorKind::Stopped). The work unwinds, so this needs `panic = "unwind"`, which is the default.
    pub fn stop(&self) {
        self.watch.stopped.store(true, Relaxed);
    }
}

/// The usual stack of a main thread, on which a command does its work.
const STACK: usize = 8 << 20;

/// Makes the whole process one session, as a command is: this thread joins rayon's global pool, and all work outside a
/// [`Session`] reports to `observer`.
pub(crate) fn start_process_session(threads: Option<NonZeroUsize>, observer: Arc<dyn Observer + Send>) -> Result<()> {
    PROCESS_OBSERVER.get_or_init(|| observer);
    pool_of(threads).use_current_thread().build_global().map_err(too_many_threads)
}

/// As [`Session::end_time`], for all work outside a session.
pub(crate) fn end_process_time() {
    PROCESS_OUT_OF_TIME.store(true, Relaxed);
}

fn pool_of(threads: Option<NonZeroUsize>) -> rayon::ThreadPoolBuilder {
    rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get))
}

fn too_many_threads(error: rayon::ThreadPoolBuildError) -> Error {
    Error::failure(error).remedy("ask for fewer with --threads")
}

/// Makes work for a new thread report to the session of this one, if it has any.
pub(super) fn in_this_session(work: impl FnOnce() + Send) -> impl FnOnce() + Send {
    let watch = WATCH.with(|own| own.get().cloned());
    move || {
        if let Some(watch) = watch {
            WATCH.with(|own| drop(own.set(watch)));
        }
        work();
    }
}

/// Does the work, and turns a stop or a panic into an error.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        _ if is_stopped() => Err(Error::stopped()),
        Ok(result) => result,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Error::failure(format!("the work panicked: {}", text.unwrap_or("no reason is given"))))
        }
    }
}
