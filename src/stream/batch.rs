//! A batch: whole streams in a row, each with its origin, as `formats/batches.md` specifies it.
//!
//! It has the container of any stream, but is read and written one item at a time.

use std::fmt;
use std::io::{self, Read, Write};

use super::container::{self, BATCH, HEAD_LEN, HEADER_LEN, StreamError, TRAILER, Tag, Writer};
use super::header;
use crate::error::{Error, Result};
use crate::program::Shard;

const PART: Tag = "PART";
const ORIGIN: Tag = "ITEM";
const STREAM: Tag = "STRM";
const WHOLE: Tag = "WHOL";

/// The most memory that is set aside for a section before its bytes have come.
const MOST_RESERVED: u64 = 1 << 26;

/// What an item of a batch was built from. Tables have these as the columns `source`, `frame` and `sample`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The builder's input, as it was named.
    pub source: String,
    /// The frame of that input, from 1.
    pub frame: Option<usize>,
    /// The random sample of that input, from 1.
    pub sample: Option<usize>,
}

impl Origin {
    /// The names of its columns.
    pub(crate) const COLUMNS: [&str; 3] = ["source", "frame", "sample"];

    /// The whole input of this name.
    pub fn named(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }

    /// The name and the value of its frame and its sample, where it has them.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let [_, frame, sample] = Self::COLUMNS;
        [(frame, self.frame), (sample, self.sample)].into_iter().filter_map(|(name, number)| Some((name, number?)))
    }
}

/// Such as `ice.xyz, frame 3`.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)?;
        self.numbers().try_for_each(|(name, number)| write!(f, ", {name} {number}"))
    }
}

/// Marks a batch as a shard: every Nth item of a whole one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Part {
    pub shard: Shard,
    /// A hash of the options of the `lp-emit` that dealt the items out.
    pub options: u64,
}

/// Identifies a whole batch. It is known only once that has been read to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Whole {
    pub items: u64,
    /// A hash of their origins and streams.
    pub hash: u64,
}

/// Whether these bytes are the start of a batch.
pub(crate) fn is_batch(start: &[u8]) -> bool {
    container::check_header(start).is_ok() && container::word(start, 12) == BATCH
}

pub(crate) struct BatchWriter<'a> {
    /// The output, until there is something to write. So a run that fails at its first item writes nothing.
    unused: Option<&'a mut dyn Write>,
    writer: Option<Writer<'a>>,
    part: Option<Part>,
}

impl<'a> BatchWriter<'a> {
    pub(crate) fn new(out: &'a mut dyn Write, part: Option<Part>) -> Self {
        Self { unused: Some(out), writer: None, part }
    }

    fn started(&mut self) -> io::Result<&mut Writer<'a>> {
        if let Some(out) = self.unused.take() {
            let writer = self.writer.insert(Writer::start(out, BATCH)?);
            if let Some(Part { shard, options }) = self.part {
                header::write(writer, PART, &(shard.index, shard.count, options))?;
            }
        }
        self.writer.as_mut().ok_or_else(|| io::Error::other("the header could not be written"))
    }

    /// Writes the bytes of a stream, and hands them on at once, since the next stage may be waiting.
    pub(crate) fn item(&mut self, origin: &Origin, stream: &[u8]) -> io::Result<()> {
        let writer = self.started()?;
        header::write(writer, ORIGIN, &(&origin.source, origin.frame, origin.sample))?;
        writer.section(STREAM, 0, stream)?;
        writer.flush()
    }

    /// A shard ends with the `whole` that it is a part of.
    pub(crate) fn finish(mut self, whole: Option<Whole>) -> io::Result<()> {
        let (is_shard, writer) = (self.part.is_some(), self.started()?);
        if let Some(Whole { items, hash }) = whole
            && is_shard
        {
            header::write(writer, WHOLE, &(items, hash))?;
        }
        self.writer.map_or(Ok(()), Writer::finish)
    }
}

/// What comes next in a batch.
pub(crate) enum Entry {
    /// An item, and the bytes of its stream.
    Item(Origin, Vec<u8>),
    /// The end, and the whole batch that this one is a shard of, if it is one.
    End(Option<Whole>),
}

pub(crate) struct BatchReader<R> {
    input: R,
    pub part: Option<Part>,
    /// The bytes and the items that have been read.
    position: usize,
    items: u64,
    /// The checksum of the header and the section heads so far.
    outline: crc32fast::Hasher,
    /// The most bytes that a section may have.
    limit: u64,
    /// The first section, if it was read only to find that it is no `PART`.
    ahead: Option<(Tag, Vec<u8>)>,
}

impl<R: Read> BatchReader<R> {
    /// Reads the start of an input that [`is_batch`]. If that was gzipped, an item may expand to `limit` bytes.
    pub(crate) fn start(input: R, limit: u64) -> Result<Self> {
        let mut reader =
            Self { input, part: None, position: 0, items: 0, outline: Default::default(), limit, ahead: None };
        let header = reader.bytes(HEADER_LEN as u64)?;
        reader.outline.update(&header);
        match reader.section()? {
            (PART, payload) => {
                let (index, count, options) = header::decode(&payload, PART)?;
                let shard = Shard::new(index, count).map_err(|_| StreamError::Invalid(PART, "is inconsistent"))?;
                reader.part = Some(Part { shard, options });
            }
            other => reader.ahead = Some(other),
        }
        Ok(reader)
    }

    /// The next entry. There is none after the end, or after an error.
    pub(crate) fn next_entry(&mut self) -> Result<Entry> {
        match (self.section()?, self.part) {
            ((ORIGIN, payload), _) => {
                let (source, frame, sample): (&str, _, _) = header::decode(&payload, ORIGIN)?;
                let (STREAM, stream) = self.section()? else {
                    return Err(StreamError::Invalid(STREAM, "is missing").into());
                };
                self.items += 1;
                Ok(Entry::Item(Origin { source: source.to_owned(), frame, sample }, stream))
            }
            ((WHOLE, payload), Some(Part { shard, .. })) => {
                let (items, hash): (u64, u64) = header::decode(&payload, WHOLE)?;
                let own = items.saturating_sub(u64::from(shard.index - 1)).div_ceil(u64::from(shard.count));
                container::ensure(self.items == own, WHOLE, "is inconsistent")?;
                match self.section()? {
                    (TRAILER, payload) => self.end(&payload).map(|()| Entry::End(Some(Whole { items, hash }))),
                    (tag, _) => Err(StreamError::Invalid(tag, "is out of place").into()),
                }
            }
            ((TRAILER, payload), None) => self.end(&payload).map(|()| Entry::End(None)),
            ((TRAILER, _), Some(_)) => Err(StreamError::Invalid(WHOLE, "is missing").into()),
            ((tag, _), _) => Err(StreamError::Invalid(tag, "is out of place").into()),
        }
    }

    /// Checks the payload of the trailer, and that nothing follows.
    fn end(&mut self, trailer: &[u8]) -> Result<()> {
        if trailer != self.outline.clone().finalize().to_le_bytes() {
            return Err(StreamError::Damaged(0).into());
        }
        if self.input.by_ref().take(1).read_to_end(&mut Vec::new())? > 0 {
            return Err(StreamError::Trailing(self.position).into());
        }
        Ok(())
    }

    /// The tag and the payload of the next section that is not skipped.
    fn section(&mut self) -> Result<(Tag, Vec<u8>)> {
        if let Some(section) = self.ahead.take() {
            return Ok(section);
        }
        loop {
            let at = self.position;
            let head = self.bytes(HEAD_LEN as u64)?;
            let length = container::payload_length(&head, at)?;
            if length > self.limit {
                return Err(Error::data(format!("an item of the gzip data expands to more than {} bytes", self.limit))
                    .remedy("raise --max-decompressed"));
            }
            let mut payload = self.bytes(length.checked_next_multiple_of(8).unwrap_or(u64::MAX))?;
            let is_padded = payload.drain(length as usize..).all(|byte| byte == 0);
            if !is_padded || crc32fast::hash(&payload) != container::word(&head, 16) {
                return Err(StreamError::Damaged(at).into());
            }
            let tag = container::known_tag(&head[..4], &[PART, ORIGIN, STREAM, WHOLE, TRAILER])?;
            if tag != Some(TRAILER) {
                self.outline.update(&head[..HEAD_LEN - 4]);
            }
            if let Some(tag) = tag {
                return Ok((tag, payload));
            }
        }
    }

    fn bytes(&mut self, length: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(length.min(MOST_RESERVED) as usize);
        self.position += self.input.by_ref().take(length).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == length { Ok(bytes) } else { Err(StreamError::CutBatch(self.items).into()) }
    }
}
