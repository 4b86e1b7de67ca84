//! Whole inputs in memory: files mapped, pipes read, gzip undone.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::os::fd::AsFd;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use super::mapped;
use crate::complex::SharedBytes;
use crate::error::{Error, Result};
use crate::stream::Stream;

/// A number of bytes, written with an optional K, M, G or T.
#[derive(Clone, Copy)]
pub(super) struct Size(pub u64);

#[derive(Debug, thiserror::Error)]
#[error("a size is a number of bytes with an optional K, M, G or T, such as 500M")]
pub(super) struct NotASize;

impl FromStr for Size {
    type Err = NotASize;

    fn from_str(text: &str) -> std::result::Result<Self, NotASize> {
        let text = text.to_ascii_uppercase();
        let text = text.trim_end_matches(['B', 'I']);
        let power = ['K', 'M', 'G', 'T'].iter().position(|&unit| text.ends_with(unit)).map_or(0, |at| at + 1);
        match text[..text.len() - power.min(1)].trim().parse::<f64>() {
            Ok(number) if number >= 0.0 => Ok(Self((number * 1024f64.powi(power as i32)) as u64)),
            _ => Err(NotASize),
        }
    }
}

pub(super) struct Input {
    /// The name for messages.
    pub name: String,
    pub shared: SharedBytes,
}

impl Input {
    /// Reads a file, or standard input for `None` or `-`.
    pub(super) fn read(path: Option<&Path>, most_decompressed: Size) -> Result<Self> {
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
            .and_then(|bytes| gunzip(bytes, most_decompressed));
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

fn gunzip(bytes: SharedBytes, Size(limit): Size) -> Result<SharedBytes> {
    let packed = (*bytes).as_ref();
    if !packed.starts_with(&[0x1f, 0x8b, 8]) {
        return Ok(bytes);
    }
    let mut unpacked = Vec::new();
    match MultiGzDecoder::new(packed).take(limit.saturating_add(1)).read_to_end(&mut unpacked) {
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(error.into()),
        Err(error) => {
            Err(Error::data(format!("the gzip data is cut short or damaged ({error})")).remedy("copy or make it again"))
        }
        Ok(size) if size as u64 > limit => {
            Err(Error::data(format!("the gzip data expands to more than {limit} bytes"))
                .remedy("raise --max-decompressed"))
        }
        Ok(_) => Ok(Arc::new(unpacked)),
    }
}
