//! Whole inputs in memory: files mapped, pipes read, gzip undone.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::os::fd::AsFd;
use std::path::Path;
use std::sync::Arc;

use super::mapped;
pub(super) use crate::api::Size;
use crate::api::disk::gunzip;
use crate::complex::SharedBytes;
use crate::error::{Error, Result};
use crate::stream::Stream;

pub(super) struct Input {
    /// The name for messages.
    pub name: String,
    pub shared: SharedBytes,
}

impl Input {
    /// Reads a file, or standard input for `None` or `-`.
    pub(super) fn read(path: Option<&Path>, most_decompressed: Size) -> Result<Self> {
        Self::read_admitted(path, most_decompressed, &|_| Ok(()))
    }

    /// As [`Self::read`]. `admit` sees the start of gzipped data, and may refuse it before the rest is expanded.
    pub(super) fn read_admitted(
        path: Option<&Path>,
        most_decompressed: Size,
        admit: &dyn Fn(&[u8]) -> Result<()>,
    ) -> Result<Self> {
        if path.is_none() && io::stdin().is_terminal() {
            return Err(Error::usage("there is no input").remedy("name a file or pipe one in; --help has an example"));
        }
        let (name, file) = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => (path.display().to_string(), File::open(path)),
            None => ("standard input".to_owned(), io::stdin().as_fd().try_clone_to_owned().map(File::from)),
        };
        let loaded = file
            .and_then(|file| load(file, &name))
            .map_err(Error::from)
            .and_then(|bytes| gunzip(bytes, most_decompressed.0, admit));
        Ok(Self { shared: loaded.map_err(|error| error.in_file(&name))?, name })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        (*self.shared).as_ref()
    }

    /// Runs a reader on the bytes, and names this file in its error.
    pub(super) fn parse<T>(&self, reader: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        reader(self.bytes()).map_err(|error| error.in_file(&self.name))
    }

    /// Reads the input as a stream, and takes from it what `take` wants, such as its barcode.
    pub(super) fn stream<T>(&self, take: impl FnOnce(Stream) -> Result<T>) -> Result<T> {
        self.parse(|_| Stream::read(&self.shared).and_then(take))
    }
}

fn load(mut file: File, name: &str) -> io::Result<SharedBytes> {
    let metadata = file.metadata()?;
    let is_whole = metadata.is_file() && metadata.len() > 0 && file.stream_position()? == 0;
    if let Some(map) = is_whole.then(|| mapped::map(&file, name)).flatten() {
        return Ok(map);
    }
    let mut bytes = Vec::new();
    // Room that is never touched costs nothing, and spares the copies of a growing buffer.
    bytes.try_reserve(1 << 28).ok();
    file.read_to_end(&mut bytes)?;
    Ok(Arc::new(bytes))
}
