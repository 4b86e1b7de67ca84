//! A file of atoms as a sequence of frames. It is read once, and only the part that is being cut into frames is held.
//!
//! Each frame is the text of a small file of its own, which the usual reader of its format takes.

use std::collections::VecDeque;
use std::io::Read;
use std::num::NonZeroUsize;

use encoding_rs::Decoder;

use super::atoms::{self, Cutter, Frame};
use super::format::Format;
use super::options::{DataOptions, encoding_named};
use super::read::refuse_stream;
use super::text::{Lines, Text, TextOptions, decoder_for};
use super::{foreign, magic};
use crate::error::{Error, Result};
use crate::options::{Item, ItemKind, Value};
use crate::words::counted;

/// The fewest bytes that are read at a time.
const PIECE: usize = 1 << 18;

/// A file that shows no format of atoms in so many bytes has none.
const LONGEST_PREAMBLE: usize = 1 << 26;

const NO_RANGE: &str = "frames are all, A:B or A:B:STEP, with A from 1 to B, such as 1:100:10";

/// Which frames of a file to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FrameRange {
    first: usize,
    last: Option<usize>,
    step: usize,
}

impl FrameRange {
    /// Every frame.
    pub const ALL: Self = Self { first: 1, last: None, step: 1 };

    /// Every `step`th frame from `first` to `last`, or to the end. Frames count from 1, and both ends are included.
    pub fn new(first: usize, last: Option<usize>, step: usize) -> Result<Self> {
        if first == 0 || step == 0 || last.is_some_and(|last| last < first) {
            return Err(Error::usage(NO_RANGE));
        }
        Ok(Self { first, last, step })
    }

    fn contains(self, frame: usize) -> bool {
        frame >= self.first && (frame - self.first).is_multiple_of(self.step) && self.last.is_none_or(|it| frame <= it)
    }

    /// The last frame that it contains, if it has an end.
    fn end(self) -> Option<usize> {
        self.last.map(|last| last - (last - self.first) % self.step)
    }
}

/// A flag gives `all` or `A:B:STEP`, where any number may be left out.
impl Item for FrameRange {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        let text = value.to_string();
        if text == "all" {
            return Ok(Self::ALL);
        }
        let parts: Vec<&str> = text.split(':').collect();
        let number = |at: usize| parts.get(at).filter(|part| !part.is_empty()).map(|part| part.parse()).transpose();
        let (2 | 3, Ok(first), Ok(last), Ok(step)) = (parts.len(), number(0), number(1), number(2)) else {
            return Err(NO_RANGE.to_owned());
        };
        Self::new(first.unwrap_or(1), last, step.unwrap_or(1)).map_err(|error| error.to_string())
    }

    fn spell(&self) -> String {
        format!("{}:{}:{}", self.first, self.last.map_or(String::new(), |last| last.to_string()), self.step)
    }
}

/// The decoded part of a file that has been read and not yet used.
struct Window {
    input: Box<dyn Read + Send>,
    decoder: Decoder,
    text: String,
    /// The bytes of `text` that are used up, and the lines of the file before the rest.
    used: usize,
    lines_before: usize,
    has_ended: bool,
    /// Whether some bytes were not of the encoding.
    is_malformed: bool,
    /// The most bytes that may be held.
    limit: u64,
}

impl Window {
    fn decode(&mut self, bytes: &[u8]) {
        self.text.reserve(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        self.is_malformed |= self.decoder.decode_to_string(bytes, &mut self.text, self.has_ended).2;
    }

    /// Reads at least as much again as is held, so that a long frame is searched for its end only a few times.
    fn widen(&mut self) -> Result<()> {
        self.text.drain(..std::mem::take(&mut self.used));
        if self.text.len() as u64 > self.limit {
            return Err(Error::data(format!("a frame of the gzip data expands to more than {} bytes", self.limit))
                .remedy("raise --max-decompressed"));
        }
        let bytes;
        (bytes, self.has_ended) = read_piece(&mut self.input, PIECE.max(3 * self.text.len()))?;
        self.decode(&bytes);
        Ok(())
    }

    /// The whole lines that are not used up. A CR at the very end may still get its LF.
    fn rest(&self) -> &str {
        let rest = &self.text[self.used..];
        if self.has_ended {
            return rest;
        }
        let closed = rest.strip_suffix('\r').unwrap_or(rest);
        &rest[..memchr::memrchr2(b'\n', b'\r', closed.as_bytes()).map_or(0, |at| at + 1)]
    }

    fn lines(&self) -> Lines<'_> {
        Lines::after(self.lines_before, self.rest())
    }

    /// Uses up so many lines, or all that the file has.
    fn skip_lines(&mut self, count: usize) -> Result<()> {
        loop {
            let mut lines = self.lines();
            let skipped = lines.by_ref().take(count - self.lines_before).count();
            (self.used, self.lines_before) =
                (self.used + self.rest().len() - lines.rest().len(), self.lines_before + skipped);
            if self.lines_before == count || self.has_ended {
                return Ok(());
            }
            self.widen()?;
        }
    }

    /// The format of atoms that the start of the file shows.
    fn recognise(&mut self) -> Result<Format> {
        loop {
            let text = Text::decode_with(self.rest().as_bytes(), TextOptions::default())?;
            if let Some(format) = atoms::recognise(&text) {
                return Ok(format);
            }
            if self.has_ended || self.rest().len() > LONGEST_PREAMBLE {
                foreign::refuse_text(&text)?;
                return Err(has_no_frames());
            }
            self.widen()?;
        }
    }
}

/// So many bytes or all that are left, and whether the input has ended.
fn read_piece(input: &mut dyn Read, length: usize) -> Result<(Vec<u8>, bool)> {
    let mut bytes = Vec::with_capacity(length);
    let has_ended = input.take(length as u64).read_to_end(&mut bytes)? < length;
    Ok((bytes, has_ended))
}

fn has_no_frames() -> Error {
    Error::usage("--frames applies only to a file of atoms: XYZ, PDB, CIF or a LAMMPS dump")
        .remedy("leave it out, or say what the input is with --format")
}

/// The frames of a file that are in a range. A frame that is not is only passed over.
pub(crate) struct Trajectory {
    window: Window,
    cutter: Cutter,
    range: FrameRange,
    /// Frames that are cut, and wait for their turn.
    ready: VecDeque<Frame>,
    seen: usize,
    has_failed: bool,
}

impl Trajectory {
    /// Finds the file's encoding and format. A frame may have `limit` bytes.
    pub(crate) fn open(
        mut input: Box<dyn Read + Send>,
        options: &DataOptions,
        range: FrameRange,
        limit: u64,
    ) -> Result<Self> {
        if options.format != Format::Auto && !options.format.has_atoms() {
            return Err(has_no_frames());
        }
        let (start, has_ended) = read_piece(&mut input, PIECE)?;
        refuse_stream(&start)?;
        foreign::refuse_binary(&start)?;
        magic::refuse_known(&start)?;
        let decoder = decoder_for(&start, options.encoding.as_deref().and_then(encoding_named));
        let text = String::new();
        let mut window =
            Window { input, decoder, text, used: 0, lines_before: 0, has_ended, is_malformed: false, limit };
        window.decode(&start);
        window.skip_lines(options.skip_lines)?;
        let format = if options.format == Format::Auto { window.recognise()? } else { options.format };
        Ok(Self { window, cutter: Cutter::new(format), range, ready: VecDeque::new(), seen: 0, has_failed: false })
    }

    /// What to warn of, once all is read, if the range goes on past the end of the file.
    pub(crate) fn shortfall(&self) -> Option<String> {
        let end = self.range.end()?;
        if self.has_failed || end <= self.seen {
            return None;
        }
        Some(format!("--frames goes to {end}, but the file has only {}", counted(self.seen, "frame")))
    }

    fn next_frame(&mut self) -> Result<Option<Frame>> {
        while self.ready.is_empty() && self.range.end().is_none_or(|end| self.seen < end) {
            let (window, range) = (&mut self.window, self.range);
            if window.has_ended && window.rest().is_empty() {
                break;
            }
            let Some(cut) = self.cutter.cut(window.lines(), window.has_ended)? else {
                window.widen()?;
                continue;
            };
            for frame in cut.frames {
                self.seen += 1;
                if range.contains(self.seen)
                    && let Some(number) = NonZeroUsize::new(self.seen)
                {
                    self.ready.push_back(self.cutter.frame(number, frame, window.is_malformed));
                }
            }
            let (length, lines_before) = (window.rest().len() - cut.rest.rest().len(), cut.rest.before());
            (window.used, window.lines_before) = (window.used + length, lines_before);
        }
        if self.seen < self.range.first {
            let cause = format!("there is no frame {}: the file has {}", self.range.first, counted(self.seen, "frame"));
            return Err(Error::data(cause).remedy("--frames counts from 1"));
        }
        Ok(self.ready.pop_front())
    }
}

impl Iterator for Trajectory {
    type Item = Result<Frame>;

    fn next(&mut self) -> Option<Result<Frame>> {
        if self.has_failed {
            return None;
        }
        let frame = self.next_frame();
        self.has_failed = frame.is_err();
        frame.transpose()
    }
}
