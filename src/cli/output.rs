//! Standard output, or a file that appears whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use flate2::{Compression, write::GzEncoder};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use tempfile::NamedTempFile;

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
        let output = Self { path: path.filter(|path| *path != Path::new("-")).map(Path::to_owned) };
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
        let Some(path) = &self.path else {
            // Past the standard library's line buffer, which would search binary data for newlines.
            let stdout = File::from(io::stdout().as_fd().try_clone_to_owned()?);
            widen_pipe(&stdout);
            return fill(&stdout, false, content).map_err(|error| error.in_file("standard output"));
        };
        let gzip = path.extension().is_some_and(|extension| extension == "gz");
        let write = || {
            if is_device(path) {
                return fill(&File::create(path)?, gzip, content);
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

/// Whether `path` is something like `/dev/stdout` or a named pipe, which must not be replaced.
fn is_device(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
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

/// A temporary file that becomes its target when published, and otherwise disappears, even if
/// the process is interrupted.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
    _listing: Listing,
}

impl Draft {
    fn beside(path: &Path) -> io::Result<Self> {
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(".mincycle-").permissions(Permissions::from_mode(0o666));
        let mut doomed = doomed();
        // The temporary name would only confuse the message.
        let file = builder.tempfile_in(target.parent().unwrap_or(&target)).map_err(|error| error.kind())?;
        doomed.push(file.path().to_owned());
        drop(doomed);
        let draft = Self { _listing: Listing(file.path().to_owned()), file, target };
        old.map(|old| draft.file.as_file().set_permissions(old.permissions())).transpose()?;
        Ok(draft)
    }

    fn publish(self) -> io::Result<()> {
        self.file.persist(&self.target).map(drop).map_err(|error| error.error)
    }
}

/// Takes a path off the list of [`doomed`] when dropped.
struct Listing(PathBuf);

impl Drop for Listing {
    fn drop(&mut self) {
        doomed().retain(|path| *path != self.0);
    }
}

/// The files to remove if a signal ends the process. The first call starts the watch.
fn doomed() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    static WATCH: Once = Once::new();
    WATCH.call_once(|| {
        // Catching SIGXFSZ turns a file size limit into an ordinary failure of the write.
        let caught = [SIGINT, SIGTERM, SIGHUP, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) else { return };
        std::thread::spawn(move || {
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                let paths = PATHS.lock().unwrap_or_else(PoisonError::into_inner);
                paths.iter().for_each(|path| drop(fs::remove_file(path)));
                drop(signal_hook::low_level::emulate_default_handler(signal));
            }
        });
    });
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether the caller has asked for `signal` to be ignored, as `nohup` does.
fn is_ignored(signal: i32) -> bool {
    // SAFETY: FFI. Zeros are a valid `sigaction`, and with no new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
