//! How computations report to a person without doing I/O themselves, and how they are stopped.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// Receives progress and remarks, from several threads at once. Every method does nothing by default.
pub trait Observer: Sync {
    /// Starts a phase of `total` steps, ending the one before it.
    fn begin(&self, _phase: &str, _total: usize) {}

    /// Counts `steps` of the current phase as done.
    fn advance(&self, _steps: usize) {}

    /// The best cost and bound so far of a bar that takes long.
    fn working_on(&self, _bar: usize, _cost: f64, _bound: f64) {}

    /// Says how many items of a batch are done, from 0 on. How many there are is known only at the end.
    fn finished_items(&self, _count: usize) {}

    /// Something worth knowing, such as the format that was guessed.
    fn note(&self, _message: &str) {}

    /// The reason for a guess, for those who ask.
    fn explain(&self, _message: &str) {}

    /// Something that makes the result less than what was asked for.
    fn warn(&self, _message: &str) {}
}

/// The observer of work that has nothing to tell.
pub(crate) struct Silent;

impl Observer for Silent {}

/// What the threads of a session share.
pub(crate) struct Watch {
    pub observer: Box<dyn Observer + Send>,
    pub stopped: AtomicBool,
    pub out_of_time: AtomicBool,
}

thread_local! {
    /// Empty on a thread of no session.
    pub(crate) static WATCH: OnceCell<Arc<Watch>> = const { OnceCell::new() };
}

/// Whether this thread's session is stopped, so that no result is wanted.
pub(crate) fn is_stopped() -> bool {
    WATCH.with(|watch| watch.get().is_some_and(|watch| watch.stopped.load(Relaxed)))
}

/// Whether the time of the threads that belong to no session has been ended, as by a signal to a command.
pub(crate) static PROCESS_OUT_OF_TIME: AtomicBool = AtomicBool::new(false);

/// Whether this thread's time has been ended early, so that solvers hand in what they have.
pub(crate) fn is_out_of_time() -> bool {
    WATCH.with(|watch| watch.get().map_or(&PROCESS_OUT_OF_TIME, |watch| &watch.out_of_time).load(Relaxed))
}

/// Leaves the work of a stopped session by unwinding, which rayon carries to the session's caller.
pub(crate) fn leave_if_stopped() {
    if is_stopped() {
        std::panic::resume_unwind(Box::new(()));
    }
}

/// The observer of the threads that belong to no session. A command sets it to its console.
pub(crate) static PROCESS_OBSERVER: OnceLock<Arc<dyn Observer + Send>> = OnceLock::new();

/// The observer of library calls: that of the thread's session, or else that of the process.
pub(crate) struct Ambient;

impl Ambient {
    fn tell(&self, report: impl FnOnce(&dyn Observer)) {
        leave_if_stopped();
        WATCH.with(|watch| match (watch.get(), PROCESS_OBSERVER.get()) {
            (Some(session), _) => report(&*session.observer),
            (None, Some(observer)) => report(&**observer),
            (None, None) => {}
        });
    }
}

impl Observer for Ambient {
    fn begin(&self, phase: &str, total: usize) {
        self.tell(|observer| observer.begin(phase, total));
    }

    fn advance(&self, steps: usize) {
        self.tell(|observer| observer.advance(steps));
    }

    fn working_on(&self, bar: usize, cost: f64, bound: f64) {
        self.tell(|observer| observer.working_on(bar, cost, bound));
    }

    fn finished_items(&self, count: usize) {
        self.tell(|observer| observer.finished_items(count));
    }

    fn note(&self, message: &str) {
        self.tell(|observer| observer.note(message));
    }

    fn explain(&self, message: &str) {
        self.tell(|observer| observer.explain(message));
    }

    fn warn(&self, message: &str) {
        self.tell(|observer| observer.warn(message));
    }
}
