//! Files: gzip undone on reading, and each written whole or not at all.

mod draft;
mod names;

use std::fs::{self, File};
use std::io::{self, BufRead, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use draft::remove_drafts;
use draft::{Draft, links};
use flate2::{Compression, bufread::MultiGzDecoder, write::GzEncoder};
pub(crate) use names::named_format;

use crate::complex::SharedBytes;
use crate::error::{Error, Result};
use crate::stream::is_stream;

/// Enough bytes for the header of an array.
const HEADER: u64 = 4096;

/// Fails if the file could not be written.
pub(crate) fn probe(path: &Path) -> Result<()> {
    let tried = if is_device(path) { Ok(()) } else { Draft::beside(path).map(drop) };
    tried.map_err(|error| cannot_write(error.into(), path))
}

/// Writes a file as `-o` does: whole or not at all, and gzipped if its name ends in `.gz`.
pub fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    write_or_divert(path, content, || None)
}

/// The same, but once the content is written, `other` may name a file that gets it instead.
pub(crate) fn write_or_divert(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
    other: impl FnOnce() -> Option<PathBuf>,
) -> Result<()> {
    let gzip = path.extension().is_some_and(|extension| extension == "gz");
    let write = || {
        if is_device(path) {
            return fill(&File::options().write(true).append(is_descriptor(path)).open(path)?, gzip, content);
        }
        let draft = Draft::beside(path)?;
        fill(draft.file.as_file(), gzip, content)?;
        let Some(other) = other() else { return Ok(draft.publish()?) };
        // The draft may be on another file system, if its target is a link.
        let copy = || {
            let diverted = Draft::beside(&other)?;
            io::copy(&mut draft.file.reopen()?, &mut diverted.file.as_file())?;
            diverted.publish()
        };
        copy().map_err(|error| cannot_write(error.into(), &other))
    };
    write().map_err(|error| cannot_write(error, path))
}

/// Content is made as it is written, and a fault in that is not the file's.
fn cannot_write(error: Error, path: &Path) -> Error {
    if error.io_kind().is_some() { error.in_attempt("write", path.display()) } else { error }
}

/// Whether `path` is a file that the caller has opened, and whose content must stay.
fn is_descriptor(path: &Path) -> bool {
    let names = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    links(path).any(|link| names.iter().any(|name| link.starts_with(name)))
}

/// Whether `path` is something like `/dev/stderr` or a named pipe, which must not be replaced.
pub(crate) fn is_device(path: &Path) -> bool {
    is_descriptor(path) || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

pub(crate) fn fill(file: &File, gzip: bool, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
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

/// Whether a file holds a stream, plain or gzipped.
pub(crate) fn holds_stream(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(1 << 16).read_to_end(&mut start));
    read.is_ok() && (is_stream(&start) || is_stream(&gzipped_start(&start, HEADER)))
}

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    infer::archive::is_gz(bytes)
}

/// So many bytes from the start of gzipped data, or nothing if it is no such data.
pub(super) fn gzipped_start(bytes: &[u8], length: u64) -> Vec<u8> {
    let mut start = Vec::new();
    if MultiGzDecoder::new(bytes).take(length).read_to_end(&mut start).is_ok() { start } else { Vec::new() }
}

/// The bytes as they are, unless they are gzipped. They may expand to `limit`, if `admit` passes their start.
pub(crate) fn gunzip(bytes: SharedBytes, limit: u64, admit: &dyn Fn(&[u8]) -> Result<()>) -> Result<SharedBytes> {
    let packed = (*bytes).as_ref();
    if !is_gzip(packed) {
        return Ok(bytes);
    }
    admit(&gzipped_start(packed, HEADER))?;
    let mut unpacked = Vec::new();
    match MultiGzDecoder::new(packed).take(limit.saturating_add(1)).read_to_end(&mut unpacked) {
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(error.into()),
        Err(error) => Err(damaged_gzip(&error)),
        Ok(size) if size as u64 > limit => {
            Err(Error::data(format!("the gzip data expands to more than {limit} bytes"))
                .remedy("raise --max-decompressed"))
        }
        Ok(_) => Ok(Arc::new(unpacked)),
    }
}

fn damaged_gzip(error: &io::Error) -> Error {
    Error::data(format!("the gzip data is cut short or damaged ({error})")).remedy("copy or make it again")
}

/// Undoes gzip as the data is read, with the errors of [`gunzip`].
pub(super) struct Gunzipping<R>(MultiGzDecoder<R>);

impl<R: BufRead> Gunzipping<R> {
    pub(super) fn new(packed: R) -> Self {
        Self(MultiGzDecoder::new(packed))
    }
}

impl<R: BufRead> Read for Gunzipping<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let explain = |error: io::Error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(damaged_gzip(&error)),
        };
        self.0.read(buffer).map_err(explain)
    }
}
