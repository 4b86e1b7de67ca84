//! Where a command's result goes: standard output, a device, or a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use flate2::{Compression, write::GzEncoder};

use super::draft::{Draft, links};
use super::mapped;
use crate::error::{Error, Result};
use crate::stream::Stream;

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
}

impl Output {
    /// Standard output for `None` or `-`. Fails if the content could not go there.
    pub(super) fn prepare(path: Option<&Path>, content: Content) -> Result<Self> {
        let is_stdout =
            |path: &&Path| ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(path);
        let output = Self { path: path.filter(|path| !is_stdout(path)).map(Path::to_owned) };
        if content == Content::Binary && output.is_terminal() {
            return Err(Error::usage("binary output is not written to a terminal")
                .remedy("pipe it to the next command, or use -o FILE, or choose text with --to"));
        }
        if let Some(path) = &output.path {
            let probe = if is_device(path) { Ok(()) } else { Draft::beside(path).map(drop) };
            probe.map_err(|error| cannot_write(error.into(), path))?;
        }
        Ok(output)
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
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
            return fill(&stdout, false, content).map_err(|error| error.in_file("standard output"));
        };
        let gzip = path.extension().is_some_and(|extension| extension == "gz");
        let write = || {
            if is_device(path) {
                return fill(&File::options().write(true).append(is_descriptor(path)).open(path)?, gzip, content);
            }
            let draft = Draft::beside(path)?;
            fill(draft.file.as_file(), gzip, content)?;
            Ok(draft.publish()?)
        };
        write().map_err(|error| cannot_write(error, path))
    }

    pub(super) fn write_stream(&self, stream: &Stream) -> Result<()> {
        self.write(|out| stream.write(out))
    }
}

fn cannot_write(error: Error, path: &Path) -> Error {
    error.in_file(format_args!("cannot write {}", path.display()))
}

/// Whether `path` is a file that the caller has opened, and whose content must stay.
fn is_descriptor(path: &Path) -> bool {
    let names = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    links(path).any(|link| names.iter().any(|name| link.starts_with(name)))
}

/// Whether `path` is something like `/dev/stderr` or a named pipe, which must not be replaced.
fn is_device(path: &Path) -> bool {
    is_descriptor(path) || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn fill(file: &File, gzip: bool, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    const BUFFER: usize = 1 << 16;
    if gzip {
        let mut out = BufWriter::with_capacity(BUFFER, GzEncoder::new(file, Compression::default()));
        content(&mut out)?;
        out.into_inner().map_err(io::IntoInnerError::into_error)?.finish()?;
    } else {
        let mut out = BufWriter::with_capacity(BUFFER, file);
        content(&mut out)?;
        out.flush()?;
    }
    Ok(())
}

/// A larger pipe saves hundreds of switches between two stages. Anything else is left as it is.
fn widen_pipe(_file: &File) {
    #[cfg(target_os = "linux")]
    // SAFETY: FFI. The descriptor is open, and this request takes an integer and touches no memory.
    unsafe {
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(_file), libc::F_SETPIPE_SZ, 1 << 20);
    }
}
