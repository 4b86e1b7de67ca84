//! A batch that a program holds. It is kept in a temporary file, so that it takes next to no memory.

use std::fs::File;
use std::io::{BufWriter, Seek};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use super::items::{Batch, BatchItem};
use crate::api::inlet::Inlet;
use crate::api::source::Source;
use crate::error::{Error, Result};
use crate::stream::{BatchWriter, Origin, Stream};

/// A batch of streams whose items can be read in any order, and as often as they are needed. Its file is in the folder
/// that `TMPDIR` names, has no name there, and disappears with the last use of it.
pub struct SpooledBatch {
    file: Arc<File>,
    /// The origin of each item, and where its stream is.
    items: Vec<(Origin, Range<u64>)>,
}

impl Batch {
    /// Keeps the streams that `work` makes of the items, as [`Self::write`] would write them.
    pub fn spool(self, work: impl Fn(BatchItem) -> Result<Stream> + Sync) -> Result<SpooledBatch> {
        let blame = |error: std::io::Error| Error::from(error).in_attempt("write", std::env::temp_dir().display());
        let (file, part, whole) = (tempfile::tempfile().map_err(blame)?, self.part, self.whole.clone());
        let (mut out, mut items) = (BufWriter::new(&file), Vec::new());
        let mut writer = BatchWriter::new(&mut out, part);
        let encode = |item: BatchItem| {
            let (origin, mut bytes) = (item.origin.clone(), Vec::new());
            work(item)?.write(&mut bytes)?;
            Ok((origin, bytes))
        };
        self.for_each(encode, |(origin, bytes)| {
            let end = writer.item(&origin, &bytes).and_then(|()| (&file).stream_position()).map_err(blame)?;
            items.push((origin, end - bytes.len() as u64..end));
            Ok(())
        })?;
        writer.finish(whole.get().copied()).map_err(blame)?;
        out.into_inner().map_err(|error| blame(error.into_error()))?;
        Ok(SpooledBatch { file: Arc::new(file), items })
    }
}

impl SpooledBatch {
    /// The origin of each item.
    pub fn origins(&self) -> impl ExactSizeIterator<Item = &Origin> {
        self.items.iter().map(|(origin, _)| origin)
    }

    /// The stream of the item at this place, from 0, if there is one.
    pub fn get(&self, place: usize) -> Option<Result<Stream>> {
        let (_, range) = self.items.get(place)?;
        let mut bytes = vec![0; (range.end - range.start) as usize];
        let read = self.file.read_exact_at(&mut bytes, range.start);
        Some(read.map_err(Error::from).and_then(|()| Stream::load(Source::bytes(bytes))))
    }

    /// The whole batch, for any job that takes one.
    pub fn source(&self) -> Source {
        let file = self.file.clone();
        Source::opened_by(None, move || Ok(Inlet::shared(file)))
    }
}
