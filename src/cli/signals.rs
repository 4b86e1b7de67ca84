//! What a signal does to a command: it removes unfinished files, and may first let a solver hand in what it has.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

use super::fatal::give_up;
use crate::api::disk::remove_drafts;
use crate::api::{end_process_time, no_threads};

/// A signal that comes again this soon is the same one. `timeout` sends it to its child and then to the whole group.
const ECHO: Duration = Duration::from_millis(50);

static IS_DEFERRED: AtomicBool = AtomicBool::new(false);

/// The signal that was deferred, and when it came.
static PENDING: OnceLock<(i32, Instant)> = OnceLock::new();

/// The first call starts the watch.
pub(super) fn watch() {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        // Catching SIGXFSZ turns a file size limit into an ordinary failure of the write.
        let caught = [SIGINT, SIGTERM, SIGHUP, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) else { return };
        let listen = move || signals.forever().filter(|&signal| signal != SIGXFSZ).for_each(receive);
        if let Err(error) = std::thread::Builder::new().stack_size(1 << 18).spawn(listen) {
            give_up(format_args!("{}", no_threads(error)));
        }
    });
}

fn receive(signal: i32) {
    let (first, arrival) = *PENDING.get_or_init(|| (signal, Instant::now()));
    if IS_DEFERRED.load(SeqCst) && signal == first && arrival.elapsed() < ECHO {
        end_process_time();
    } else {
        die_of(signal);
    }
}

fn die_of(signal: i32) {
    let _held = remove_drafts();
    drop(signal_hook::low_level::emulate_default_handler(signal));
}

/// From now on, the first signal only ends the solver's time. The command dies of it in [`obey_pending`].
pub(super) fn defer() {
    IS_DEFERRED.store(true, SeqCst);
}

pub(super) fn is_pending() -> bool {
    PENDING.get().is_some()
}

/// Dies of the signal that was deferred, if one came.
pub(super) fn obey_pending() {
    if let Some(&(signal, _)) = PENDING.get() {
        die_of(signal);
    }
}

/// Whether the caller has asked for `signal` to be ignored, as `nohup` does.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: FFI. Zeros are a valid `sigaction`, and with no new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
