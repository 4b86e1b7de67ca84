//! Removes unfinished files when a signal ends the command.

use std::sync::Once;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

use crate::api::disk::remove_drafts;

/// The first call starts the watch.
pub(super) fn watch() {
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        // Catching SIGXFSZ turns a file size limit into an ordinary failure of the write.
        let caught = [SIGINT, SIGTERM, SIGHUP, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) else { return };
        std::thread::spawn(move || {
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                let _held = remove_drafts();
                drop(signal_hook::low_level::emulate_default_handler(signal));
            }
        });
    });
}

/// Whether the caller has asked for `signal` to be ignored, as `nohup` does.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: FFI. Zeros are a valid `sigaction`, and with no new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
