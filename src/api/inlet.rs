//! An input that is open. Its start tells whether to take all of it at once, or to read it piece by piece.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::disk::{Gunzipping, gzipped_start, is_gzip};
use super::memory::address_space;
use crate::complex::SharedBytes;

/// The bytes that tell the kind of a stream, and those that do so once it is gzipped.
const START: u64 = 16;
const GZIPPED_START: u64 = 1 << 14;

const BUFFER: usize = 1 << 16;

/// Maps a file into memory, if it can.
pub(crate) type Mapper = Box<dyn FnOnce(&File) -> Option<SharedBytes> + Send + Sync>;

pub(crate) struct Inlet {
    /// What has been read already.
    start: Vec<u8>,
    rest: Rest,
}

enum Rest {
    File(File, Option<Mapper>),
    Bytes(Cursor<Vec<u8>>),
    /// A file that others read too, and this reader's place in it.
    Shared(Arc<File>, u64),
}

impl Read for Rest {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file, _) => file.read(buffer),
            Self::Bytes(bytes) => bytes.read(buffer),
            Self::Shared(file, place) => file.read_at(buffer, *place).inspect(|&count| *place += count as u64),
        }
    }
}

impl Inlet {
    pub(crate) fn file(file: File, mapper: Option<Mapper>) -> Self {
        Self { start: Vec::new(), rest: Rest::File(file, mapper) }
    }

    pub(super) fn bytes(bytes: Vec<u8>) -> Self {
        Self { start: Vec::new(), rest: Rest::Bytes(Cursor::new(bytes)) }
    }

    pub(super) fn shared(file: Arc<File>) -> Self {
        Self { start: Vec::new(), rest: Rest::Shared(file, 0) }
    }

    /// The number of bytes, which is 0 for a pipe.
    pub(super) fn size(&self) -> u64 {
        let size_of = |file: &File| file.metadata().map_or(0, |metadata| metadata.len());
        match &self.rest {
            Rest::File(file, _) => size_of(file),
            Rest::Bytes(bytes) => bytes.get_ref().len() as u64,
            Rest::Shared(file, _) => size_of(file),
        }
    }

    /// At least so many of the first bytes as they stand, if it has them. They are not used up.
    fn peek(&mut self, length: u64) -> io::Result<&[u8]> {
        self.rest.by_ref().take(length.saturating_sub(self.start.len() as u64)).read_to_end(&mut self.start)?;
        Ok(&self.start)
    }

    /// The first bytes with any gzip undone: at least the header of a stream, if there are so many.
    pub(super) fn start(&mut self) -> io::Result<Vec<u8>> {
        let start = self.peek(START)?;
        if is_gzip(start) { Ok(gzipped_start(self.peek(GZIPPED_START)?, START)) } else { Ok(start.to_vec()) }
    }

    /// All the bytes as they stand.
    pub(super) fn whole(self) -> io::Result<SharedBytes> {
        let mut bytes = self.start;
        match self.rest {
            Rest::Bytes(all) => return Ok(Arc::new(all.into_inner())),
            Rest::File(mut file, mapper) => {
                if let Some(map) = mapper.and_then(|map| map(&file)) {
                    return Ok(map);
                }
                if !file.metadata()?.is_file() && address_space().is_none() {
                    // Room that is never touched costs only address space, and spares the copies of a growing buffer.
                    bytes.reserve(1 << 28);
                }
                file.read_to_end(&mut bytes)?
            }
            mut shared => shared.read_to_end(&mut bytes)?,
        };
        Ok(Arc::new(bytes))
    }

    /// The bytes as they come, with any gzip undone, and whether there was any. A file is not mapped, since the pages
    /// that have been read would count as the process's memory.
    pub(super) fn into_reader(mut self) -> io::Result<(Box<dyn Read + Send>, bool)> {
        let is_gzipped = is_gzip(self.peek(START)?);
        let plain = BufReader::with_capacity(BUFFER, Cursor::new(self.start).chain(self.rest));
        Ok((if is_gzipped { Box::new(Gunzipping::new(plain)) } else { Box::new(plain) }, is_gzipped))
    }
}
