//! An input that is open. Its start tells whether to take all of it at once, or to read it piece by piece.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::sync::Arc;

use super::disk::{Gunzipping, gzipped_start, is_gzip};
use crate::complex::SharedBytes;

/// The bytes that tell the kind of a stream, and those that do so once it is gzipped.
const START: u64 = 16;
const GZIPPED_START: u64 = 1 << 14;

const BUFFER: usize = 1 << 16;

/// Maps a file into memory, if it can.
pub(crate) type Mapper = Box<dyn FnOnce(&File) -> Option<SharedBytes> + Send + Sync>;

pub(crate) enum Inlet {
    Bytes(SharedBytes),
    File {
        file: File,
        /// What has been read from it.
        start: Vec<u8>,
        mapper: Option<Mapper>,
    },
}

/// Bytes that a cursor can own.
struct Shared(SharedBytes);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl Inlet {
    pub(crate) fn file(file: File, mapper: Option<Mapper>) -> Self {
        Self::File { file, start: Vec::new(), mapper }
    }

    /// The number of bytes, which is 0 for a pipe.
    pub(super) fn size(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => (**bytes).as_ref().len() as u64,
            Self::File { file, .. } => file.metadata().map_or(0, |metadata| metadata.len()),
        }
    }

    /// The first bytes as they stand. They are not used up.
    fn peek(&mut self, length: u64) -> io::Result<&[u8]> {
        let bytes = match self {
            Self::Bytes(bytes) => (**bytes).as_ref(),
            Self::File { file, start, .. } => {
                file.take(length.saturating_sub(start.len() as u64)).read_to_end(start)?;
                start
            }
        };
        Ok(&bytes[..bytes.len().min(length as usize)])
    }

    /// The first bytes with any gzip undone: at least the header of a stream, if there are so many.
    pub(super) fn start(&mut self) -> io::Result<Vec<u8>> {
        let start = self.peek(START)?;
        if is_gzip(start) { Ok(gzipped_start(self.peek(GZIPPED_START)?, START)) } else { Ok(start.to_vec()) }
    }

    /// All the bytes as they stand.
    pub(super) fn whole(self) -> io::Result<SharedBytes> {
        let (mut file, mut bytes, mapper) = match self {
            Self::Bytes(bytes) => return Ok(bytes),
            Self::File { file, start, mapper } => (file, start, mapper),
        };
        if let Some(map) = mapper.and_then(|map| map(&file)) {
            return Ok(map);
        }
        if !file.metadata()?.is_file() {
            // Room that is never touched costs nothing, and spares the copies of a growing buffer.
            bytes.try_reserve(1 << 28).ok();
        }
        file.read_to_end(&mut bytes)?;
        Ok(Arc::new(bytes))
    }

    /// The bytes as they come, with any gzip undone. A file is not mapped, since the pages that have been read would
    /// count as the process's memory. It also says whether there was gzip.
    pub(super) fn into_reader(mut self) -> io::Result<(Box<dyn Read + Send>, bool)> {
        let is_gzipped = is_gzip(self.peek(START)?);
        let plain: Box<dyn Read + Send> = match self {
            Self::Bytes(bytes) => Box::new(Cursor::new(Shared(bytes))),
            Self::File { file, start, .. } => Box::new(Cursor::new(start).chain(file)),
        };
        let plain = BufReader::with_capacity(BUFFER, plain);
        Ok((if is_gzipped { Box::new(Gunzipping::new(plain)) } else { Box::new(plain) }, is_gzipped))
    }
}
