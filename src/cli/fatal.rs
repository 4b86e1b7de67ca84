//! Errors that end a command on the spot, because they arise where none can be returned.

use std::fmt;
use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::api::disk::remove_drafts;

static COMMAND: OnceLock<String> = OnceLock::new();

/// Gives the name with which such an error starts.
pub(super) fn name_command(name: &str) {
    COMMAND.get_or_init(|| name.to_owned());
}

/// Removes the unfinished files, prints the error and exits with status 1. It needs no memory.
pub(super) fn give_up(error: fmt::Arguments) -> ! {
    // Several threads may come here at once, and only the first speaks.
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    while IS_ENDING.swap(true, SeqCst) {
        std::thread::sleep(std::time::Duration::MAX);
    }
    let (_held, mut line) = (remove_drafts(), std::io::Cursor::new([0; 8192]));
    let _ = writeln!(line, "{}: error: {error}", COMMAND.get().map_or("mincycle", String::as_str));
    let _ = std::io::stderr().write_all(&line.get_ref()[..line.position() as usize]);
    // SAFETY: FFI. It takes an integer, and ends the process while other threads still run.
    unsafe { libc::_exit(1) }
}
