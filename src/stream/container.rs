//! The container: a header, checksummed sections and a trailer.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use bytemuck::Pod;
use rayon::prelude::*;

use crate::complex::{SharedBytes, Slab};
use crate::words::counted;

const MAGIC: [u8; 8] = *b"\x89MCY\r\n\x1a\n";
pub(crate) const VERSION: u32 = 1;
pub(super) const HEADER_LEN: usize = 16;
pub(super) const HEAD_LEN: usize = 24;

/// The kind in the header of a batch. The lower numbers are for single streams.
pub(super) const BATCH: u32 = 16;

/// A section's name. One that starts with a capital must be understood; others may be skipped.
pub(super) type Tag = &'static str;

pub(super) const TRAILER: Tag = "DONE";
const KNOWN: &[Tag] = &[
    "FILT", "VALS", "SIMP", "GEOM", "CORD", "CELL", "LABL", "HIST", "BARS", "CYCL", "COCY", "VOLU", "PROG", "ANCH",
    "RSLT", "OCYC", "OVOL", "OFFS", "LAZY", "STAB", "KEEP", "GRID", "PIXL", "atom", "unit", "flow", "prov", "dual",
    "twin", "wtns", "runs", "wrld", "RING", "BOND", "BLEN", "SIZE", "STEP", "LIFE", "type", "ball", "ELEN", "kept",
    "near",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Filtration = 1,
    Barcode,
    Programs,
    Cycles,
    Rings,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            ["a filtration", "a barcode", "a set of programs", "a set of cycles", "a set of rings"][*self as usize - 1],
        )
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum StreamError {
    #[error("the input is empty")]
    Empty,
    #[error("this is not a mincycle stream")]
    Foreign,
    #[error("the stream has format version {0}, which is newer than version {VERSION} that this mincycle reads")]
    Newer(u32),
    #[error("the stream needs a newer mincycle, which knows its {0}")]
    Unknown(String),
    #[error("the stream is cut short after {0} bytes")]
    Cut(usize),
    #[error("the batch is cut short after {}", counted(*.0 as usize, "whole item"))]
    CutBatch(u64),
    #[error("this is a batch, where one stream is needed")]
    Batch,
    #[error("the stream is damaged: a checksum fails on the part that starts at byte {0}")]
    Damaged(usize),
    #[error("the stream ends at byte {0}, but the input goes on")]
    Trailing(usize),
    #[error("the stream is damaged: section {0} {1}")]
    Invalid(Tag, &'static str),
}

/// Fails with `fault` unless `condition` holds.
pub(super) fn ensure(condition: bool, tag: Tag, fault: &'static str) -> Result<(), StreamError> {
    if condition { Ok(()) } else { Err(StreamError::Invalid(tag, fault)) }
}

/// Whether these bytes are a stream, or the beginning of one, or one with a byte of its magic
/// changed.
pub(crate) fn is_stream(bytes: &[u8]) -> bool {
    let differences = bytes.iter().zip(MAGIC).filter(|&(&byte, magic)| byte != magic).count();
    !bytes.is_empty() && differences <= usize::from(bytes.len() >= MAGIC.len())
}

/// The CRC-32 of a payload, in pieces on all threads.
fn checksum(payload: &[u8]) -> u32 {
    let piece = |bytes| {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(bytes);
        hasher
    };
    let join = |mut first: crc32fast::Hasher, second| {
        first.combine(&second);
        first
    };
    payload.par_chunks(1 << 20).map(piece).reduce_with(join).map_or(0, crc32fast::Hasher::finalize)
}

pub(super) fn word(bytes: &[u8], at: usize) -> u32 {
    bytemuck::pod_read_unaligned(&bytes[at..at + 4])
}

pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    /// The checksum of the header and the section heads, which the trailer holds.
    outline: crc32fast::Hasher,
}

impl<'a> Writer<'a> {
    pub(super) fn start(out: &'a mut dyn Write, kind: u32) -> io::Result<Self> {
        let header = [&MAGIC[..], &VERSION.to_le_bytes(), &kind.to_le_bytes()].concat();
        let mut outline = crc32fast::Hasher::new();
        outline.update(&header);
        out.write_all(&header)?;
        Ok(Self { out, outline })
    }

    pub(super) fn section<T: Pod>(&mut self, tag: Tag, index: usize, items: &[T]) -> io::Result<()> {
        let payload: &[u8] = bytemuck::cast_slice(items);
        let (length, checksum) = (payload.len() as u64, checksum(payload));
        let head =
            [tag.as_bytes(), &(index as u32).to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()].concat();
        self.outline.update(&head);
        let padding = &[0; 8][..payload.len().next_multiple_of(8) - payload.len()];
        [&head, &crc32fast::hash(&head).to_le_bytes()[..], payload, padding]
            .iter()
            .try_for_each(|part| self.out.write_all(part))
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Only this writes the trailer, so a stream that was abandoned reads as cut.
    pub(super) fn finish(mut self) -> io::Result<()> {
        self.section(TRAILER, 0, &[self.outline.clone().finalize()])
    }
}

/// The sections of a stream whose checksums all hold.
pub(super) struct Sections<'a> {
    pub kind: Kind,
    bytes: &'a SharedBytes,
    /// The place of each payload, and whether a reader has asked for it.
    payloads: BTreeMap<(Tag, usize), (Range<usize>, Cell<bool>)>,
}

impl<'a> Sections<'a> {
    pub(super) fn read(shared: &'a SharedBytes) -> Result<Self, StreamError> {
        let bytes = (**shared).as_ref();
        check_header(bytes)?;
        if word(bytes, 12) == BATCH {
            return Err(StreamError::Batch);
        }
        let mut outline = crc32fast::Hasher::new();
        outline.update(&bytes[..HEADER_LEN]);
        let (mut payloads, mut at) = (BTreeMap::new(), HEADER_LEN);
        loop {
            let payload = check_section(bytes, at)?;
            let (name, index) = (&bytes[at..at + 4], word(bytes, at + 4) as usize);
            let end = payload.end.next_multiple_of(8);
            if name == TRAILER.as_bytes() {
                if bytes[payload] != outline.finalize().to_le_bytes() {
                    return Err(StreamError::Damaged(0));
                }
                if end < bytes.len() {
                    return Err(StreamError::Trailing(end));
                }
                break;
            }
            if let Some(tag) = known_tag(name, KNOWN)? {
                ensure(payloads.insert((tag, index), (payload, Cell::new(false))).is_none(), tag, "comes twice")?;
            }
            outline.update(&bytes[at..at + HEAD_LEN - 4]);
            at = end;
        }
        let kinds = [Kind::Filtration, Kind::Barcode, Kind::Programs, Kind::Cycles, Kind::Rings];
        match kinds.into_iter().find(|&kind| kind as u32 == word(bytes, 12)) {
            Some(kind) => Ok(Self { kind, bytes: shared, payloads }),
            None => Err(StreamError::Unknown(format!("kind {}", word(bytes, 12)))),
        }
    }

    pub(super) fn has(&self, tag: Tag) -> bool {
        self.payloads.range((tag, 0)..=(tag, usize::MAX)).next().is_some()
    }

    fn range(&self, tag: Tag, index: usize) -> Result<Range<usize>, StreamError> {
        let (range, used) = self.payloads.get(&(tag, index)).ok_or(StreamError::Invalid(tag, "is missing"))?;
        used.set(true);
        Ok(range.clone())
    }

    /// Fails if a required section was never asked for, since it may change what the others mean.
    pub(super) fn finish(self) -> Result<(), StreamError> {
        match self.payloads.iter().find(|(_, (_, used))| !used.get()) {
            Some((&(tag, _), _)) => Err(StreamError::Invalid(tag, "does not belong in such a stream")),
            None => Ok(()),
        }
    }

    pub(super) fn payload(&self, tag: Tag, index: usize) -> Result<&'a [u8], StreamError> {
        Ok(&(**self.bytes).as_ref()[self.range(tag, index)?])
    }

    pub(super) fn array<T: Pod>(&self, tag: Tag, index: usize) -> Result<Slab<T>, StreamError> {
        Slab::view(self.bytes, self.range(tag, index)?).ok_or(StreamError::Invalid(tag, "has the wrong length"))
    }
}

pub(super) fn check_header(bytes: &[u8]) -> Result<(), StreamError> {
    match bytes.len() {
        0 => Err(StreamError::Empty),
        _ if !is_stream(bytes) => Err(StreamError::Foreign),
        length if length < HEADER_LEN => Err(StreamError::Cut(length)),
        _ if bytes[..8] != MAGIC || word(bytes, 8) == 0 => Err(StreamError::Damaged(0)),
        _ if word(bytes, 8) > VERSION => Err(StreamError::Newer(word(bytes, 8))),
        _ => Ok(()),
    }
}

/// Which of the `known` tags a section has, or `None` for an optional one that is to be skipped.
pub(super) fn known_tag(name: &[u8], known: &[Tag]) -> Result<Option<Tag>, StreamError> {
    match known.iter().find(|tag| tag.as_bytes() == name) {
        Some(&tag) => Ok(Some(tag)),
        None if name[0].is_ascii_lowercase() => Ok(None),
        None => Err(StreamError::Unknown(format!("section {}", name.escape_ascii()))),
    }
}

/// Checks the head of the section that starts at `at`, and gives the length that it claims.
pub(super) fn payload_length(head: &[u8], at: usize) -> Result<u64, StreamError> {
    if crc32fast::hash(&head[..20]) != word(head, 20) {
        return Err(StreamError::Damaged(at));
    }
    Ok(bytemuck::pod_read_unaligned(&head[8..16]))
}

/// Checks the section whose head is at `at`, and gives the place of its payload.
fn check_section(bytes: &[u8], at: usize) -> Result<Range<usize>, StreamError> {
    let head = bytes.get(at..at + HEAD_LEN).ok_or(StreamError::Cut(bytes.len()))?;
    let (start, length) = (at + HEAD_LEN, payload_length(head, at)?);
    if length > ((bytes.len() - start) / 8 * 8) as u64 {
        return Err(StreamError::Cut(bytes.len()));
    }
    let end = start + length as usize;
    let padded = bytes[end..end.next_multiple_of(8)].iter().all(|&byte| byte == 0);
    if padded && checksum(&bytes[start..end]) == word(head, 16) {
        Ok(start..end)
    } else {
        Err(StreamError::Damaged(at))
    }
}
