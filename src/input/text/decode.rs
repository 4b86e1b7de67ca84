//! From bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8};

use super::lines::Lines;
use super::number::Decimal;
use crate::error::{Error, Result};
use crate::input::magic;

/// How many bytes chardetng reads from the first one that is not UTF-8. It is too slow for all of a large table.
const SAMPLE: usize = 1 << 14;

/// What a user may say about a text file, where the file does not say it.
#[derive(Clone, Copy)]
pub(crate) struct TextOptions {
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<Decimal>,
    /// The longest line, in bytes.
    pub max_line: usize,
    /// Lines at the start that are not read.
    pub skip_lines: usize,
}

impl Default for TextOptions {
    fn default() -> Self {
        Self { encoding: None, decimal: None, max_line: usize::MAX, skip_lines: 0 }
    }
}

/// A decoded file. UTF-8 is not copied.
pub(crate) struct Text<'a> {
    content: Cow<'a, str>,
    /// The lines of its file that come before it.
    lines_before: usize,
    pub options: TextOptions,
    /// The encoding, if it is a guess. Only names can suffer from a wrong one.
    pub guessed_encoding: Option<&'static Encoding>,
}

impl<'a> Text<'a> {
    pub(crate) fn decode(bytes: &'a [u8]) -> Result<Self> {
        Self::decode_with(bytes, TextOptions::default())
    }

    /// The encoding is that of the byte-order mark, or else the one in `options`, or else chardetng's guess.
    pub(crate) fn decode_with(bytes: &'a [u8], options: TextOptions) -> Result<Self> {
        magic::refuse_known(bytes)?;
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let named = marked.or(options.encoding);
        let (content, encoding, is_malformed) = named.unwrap_or_else(|| detect(bytes)).decode(bytes);
        let guessed_encoding = if named.is_none() && encoding != UTF_8 { Some(encoding) } else { None };
        let text = Self { content, lines_before: 0, options, guessed_encoding };
        text.checked(if is_malformed { Some(encoding.name()) } else { None })
    }

    /// A part of a file that is decoded already, and comes after so many of its lines.
    pub(crate) fn excerpt(
        content: &'a str,
        lines_before: usize,
        options: TextOptions,
        is_malformed: bool,
    ) -> Result<Self> {
        let options = TextOptions { skip_lines: 0, ..options };
        let text = Self { content: content.into(), lines_before, options, guessed_encoding: None };
        text.checked(if is_malformed { Some("in the encoding of its start") } else { None })
    }

    /// Fails if the text is binary data, or had bytes that are not what `malformed` says that they should be.
    fn checked(self, malformed: Option<&str>) -> Result<Self> {
        let bytes = self.content.as_bytes();
        if let Some(at) = memchr::memchr(0, bytes) {
            let line = self.lines_before + 1 + memchr::memchr_iter(b'\n', &bytes[..at]).count();
            let cause = "this is binary data, not text (UTF-16 without a byte-order mark needs --encoding utf-16le)";
            return Err(Error::data(cause).at_line(line));
        }
        if let Some(expected) = malformed {
            let mut lines = Lines::after(self.lines_before, &self.content);
            let line = lines.find(|line| line.text.contains(char::REPLACEMENT_CHARACTER));
            let error = Error::data(format!("the text is cut short or is not {expected}"));
            let error = error.at_line(line.map_or(1, |line| line.number));
            return Err(error.remedy("save it as UTF-8, or name its encoding with --encoding"));
        }
        Ok(self)
    }

    pub(crate) fn of_string(content: String) -> Self {
        Self { content: content.into(), lines_before: 0, options: TextOptions::default(), guessed_encoding: None }
    }

    /// All that is not skipped.
    pub(crate) fn as_str(&self) -> &str {
        self.lines().rest()
    }

    /// Every line that is not skipped, blank or not.
    pub(crate) fn lines(&self) -> Lines<'_> {
        let mut lines = Lines::after(self.lines_before, &self.content);
        lines.by_ref().take(self.options.skip_lines).for_each(drop);
        lines
    }
}

/// A decoder for a file that has this `start`, with the encoding that [`Text::decode_with`] would find in that.
pub(crate) fn decoder_for(start: &[u8], named: Option<&'static Encoding>) -> Decoder {
    // The last character may be cut.
    let whole_lines = &start[..memchr::memrchr2(b'\n', b'\r', start).unwrap_or(start.len())];
    named.unwrap_or_else(|| detect(whole_lines)).new_decoder()
}

/// chardetng's guess. For valid UTF-8 that is always UTF-8, so it is not asked.
fn detect(bytes: &[u8]) -> &'static Encoding {
    let valid = Encoding::utf8_valid_up_to(bytes);
    if valid == bytes.len() {
        return UTF_8;
    }
    let end = bytes.len().min(valid + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[valid.saturating_sub(SAMPLE)..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}
