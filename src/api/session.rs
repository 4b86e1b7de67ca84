//! Threads that report to an observer, and that can be stopped.

use std::cell::OnceCell;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};

use super::memory::{Limit, address_space, return_freed_memory};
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
    shortage: Shortage,
}

/// The limit at which a session has run out of memory, if it has.
type Shortage = Arc<OnceLock<Limit>>;

thread_local! {
    static SHORTAGE: OnceCell<Shortage> = const { OnceCell::new() };
}

impl Session {
    /// Starts `threads` threads, by default one for each core.
    pub fn new(threads: Option<NonZeroUsize>, observer: impl Observer + Send + 'static) -> Result<Self> {
        let (stopped, out_of_time) = (AtomicBool::new(false), AtomicBool::new(false));
        let watch = Arc::new(Watch { observer: Box::new(observer), stopped, out_of_time });
        let shortage = Shortage::default();
        let shared = (watch.clone(), shortage.clone());
        let pool = pool_of(threads, STACK)?.start_handler(move |_| join(shared.0.clone(), shared.1.clone()));
        Ok(Self { pool: pool.build().map_err(no_threads)?, watch, shortage })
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

    /// The same with an error of the kind [`Memory`](crate::ErrorKind::Memory).
    #[doc(hidden)]
    pub fn stop_at(&self, limit: Limit) {
        self.shortage.get_or_init(|| limit);
        self.stop();
    }

    /// Has each thread give the system back the memory that it has freed. No work may be running.
    #[doc(hidden)]
    pub fn return_freed_memory(&self) {
        self.pool.broadcast(|_| return_freed_memory());
    }

    /// That error, if the session has run out of memory. Its work may not have ended yet.
    #[doc(hidden)]
    pub fn shortage(&self) -> Option<Error> {
        self.shortage.get().map(|&limit| limit.into())
    }
}

/// As [`Session::stop_at`], for the session of this thread if it has one. An allocator may call it.
pub fn run_out_of_memory(limit: Limit) {
    let _ = SHORTAGE.try_with(|own| own.get().map(|shortage| shortage.set(limit)));
    let _ = WATCH.try_with(|own| own.get().map(|watch| watch.stopped.store(true, Relaxed)));
}

fn own_shortage() -> Option<Limit> {
    SHORTAGE.try_with(|own| own.get()?.get().copied()).ok()?
}

/// Whether the session of this thread has run out of memory.
pub fn is_out_of_memory() -> bool {
    own_shortage().is_some()
}

/// The usual stack of a main thread, on which a command does its work.
const STACK: usize = 8 << 20;

/// That of a command's other threads, which is Rust's default.
const SMALL_STACK: usize = 2 << 20;

/// What a thread maps besides its stack as it starts, at the most.
const THREAD_EXTRAS: usize = 1 << 19;

/// Makes the whole process one session, as a command is: this thread joins rayon's global pool, and all work outside a
/// [`Session`] reports to `observer`.
pub(crate) fn start_process_session(threads: Option<NonZeroUsize>, observer: Arc<dyn Observer + Send>) -> Result<()> {
    PROCESS_OBSERVER.get_or_init(|| observer);
    pool_of(threads, SMALL_STACK)?.use_current_thread().build_global().map_err(no_threads)
}

/// As [`Session::end_time`], for all work outside a session.
pub(crate) fn end_process_time() {
    PROCESS_OUT_OF_TIME.store(true, Relaxed);
}

/// A thread that runs out of address space as it starts aborts the process, so the space for all is tried first.
fn pool_of(threads: Option<NonZeroUsize>, stack: usize) -> Result<rayon::ThreadPoolBuilder> {
    if let Some(limit) = address_space() {
        let count = threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        memmap2::MmapMut::map_anon(count.saturating_mul(stack + THREAD_EXTRAS)).map_err(|_| limit)?;
    }
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get)).stack_size(stack))
}

pub(crate) fn no_threads(error: impl std::fmt::Display) -> Error {
    Error::failure(format!("cannot start a thread: {error}")).remedy("ask for fewer with --threads, or raise ulimit -u")
}

/// Makes this thread one of a session's.
fn join(watch: Arc<Watch>, shortage: Shortage) {
    WATCH.with(|own| drop(own.set(watch)));
    SHORTAGE.with(|own| drop(own.set(shortage)));
}

/// Makes work for a new thread report to the session of this one, if it has any.
pub(super) fn in_this_session(work: impl FnOnce() + Send) -> impl FnOnce() + Send {
    let session = WATCH.with(|own| own.get().cloned()).zip(SHORTAGE.with(|own| own.get().cloned()));
    move || {
        if let Some((watch, shortage)) = session {
            join(watch, shortage);
        }
        work();
    }
}

/// Does the work, and turns a stop or a panic into an error.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        _ if is_stopped() => Err(own_shortage().map_or_else(Error::stopped, Error::from)),
        Ok(result) => result,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Error::failure(format!("the work panicked: {}", text.unwrap_or("no reason is given"))))
        }
    }
}
