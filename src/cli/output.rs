//! Where a command's result goes: standard output, a device, or a file.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{mapped, signals};
use crate::api::disk;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Binary,
    Text,
}

impl Content {
    pub(super) fn binary_if(binary: bool) -> Self {
        if binary { Self::Binary } else { Self::Text }
    }
}

pub(super) struct Output {
    /// `None` for standard output.
    path: Option<PathBuf>,
    /// Whether what is written is unfinished work, which goes to [`Self::partial`].
    is_unfinished: AtomicBool,
}

impl Output {
    /// Standard output for `None` or `-`. Fails if the content could not go there.
    pub(super) fn prepare(path: Option<&Path>, content: Content) -> Result<Self> {
        let is_stdout =
            |path: &&Path| ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(path);
        let path = path.filter(|path| !is_stdout(path)).map(Path::to_owned);
        let output = Self { path, is_unfinished: AtomicBool::new(false) };
        if content == Content::Binary && output.is_terminal() {
            return Err(Error::usage("binary output is not written to a terminal")
                .remedy("pipe it to the next command, or use -o FILE, or choose text with --to"));
        }
        if let Some(path) = &output.path {
            signals::watch();
            disk::probe(path)?;
        }
        Ok(output)
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
    }

    /// Where unfinished work goes, if the output is a file.
    pub(super) fn partial(&self) -> Option<PathBuf> {
        let path = self.path.as_ref()?;
        if disk::is_device(path) {
            return None;
        }
        let mut name = path.clone().into_os_string();
        name.push(".partial");
        Some(name.into())
    }

    /// Says that the content is unfinished work. That may be done until its last byte is written.
    pub(super) fn mark_unfinished(&self) {
        self.is_unfinished.store(true, Relaxed);
    }

    /// Where the content goes instead, if it is unfinished.
    pub(super) fn diversion(&self) -> Option<PathBuf> {
        if self.is_unfinished.load(Relaxed) { self.partial() } else { None }
    }

    pub(super) fn write(&self, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let content = |out: &mut dyn Write| {
            mapped::confirm();
            let written = content(out);
            mapped::confirm();
            written
        };
        let Some(path) = &self.path else {
            // Past the standard library's line buffer, which would search binary data for newlines.
            let stdout = File::from(io::stdout().as_fd().try_clone_to_owned()?);
            widen_pipe(&stdout);
            let blame = |error: Error| if error.io_kind().is_some() { error.in_file("standard output") } else { error };
            return disk::fill(&stdout, false, content).map_err(blame);
        };
        disk::write_or_divert(path, content, || self.diversion())
    }

    /// As [`Self::write`], for content whose making may find fault with the input of this `name`.
    pub(super) fn write_from(&self, name: &str, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let blame = |error: Error| if error.io_kind().is_none() { error.in_file(name) } else { error };
        self.write(|out| content(out).map_err(blame))
    }
}

/// A larger pipe saves hundreds of switches between two stages. Anything else is left as it is.
fn widen_pipe(_file: &File) {
    #[cfg(target_os = "linux")]
    // SAFETY: FFI. The descriptor is open, and this request takes an integer and touches no memory.
    unsafe {
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(_file), libc::F_SETPIPE_SZ, 1 << 20);
    }
}
