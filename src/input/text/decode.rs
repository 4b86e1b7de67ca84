//! From bytes to text, and what to say about bytes that are no text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::lines::Lines;
use super::number::Decimal;
use crate::error::{Error, Result};

const EXPORT: &str = "save the table as CSV or .npy";
const UNPACK: &str = "unpack it first; only gzip is read directly";

/// Files that users bring by mistake: how they begin, what they are, and what to do.
const FOREIGN: [(&[u8], &str, &str); 15] = [
    (b"PK\x03\x04", "a zip archive, such as an .xlsx workbook or an .npz file", EXPORT),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook", EXPORT),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the matrix with writematrix"),
    (b"MATLAB 7.3 MAT", "a MATLAB .mat file", "save the matrix with writematrix"),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"PAR1\x15", "a Parquet file", EXPORT),
    (b"X\n\0\0\0", "an R data file", "save the table with write.csv"),
    (b"RDX3\n", "an R data file", "save the table with write.csv"),
    (b"\x80\x04\x95", "a Python pickle", EXPORT),
    (b"\x80\x05\x95", "a Python pickle", EXPORT),
    (b"BZh91AY", "compressed with bzip2", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
];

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
    pub options: TextOptions,
    /// Whether some bytes were not UTF-8 and were taken for Windows-1252. Only names can suffer.
    pub guessed_code_page: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn decode(bytes: &'a [u8]) -> Result<Self> {
        Self::decode_with(bytes, TextOptions::default())
    }

    pub(crate) fn decode_with(bytes: &'a [u8], options: TextOptions) -> Result<Self> {
        if let Some((_, what, remedy)) = FOREIGN.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
            return Err(Error::data(format!("this is {what}")).remedy(remedy));
        }
        let (marked, mark) = Encoding::for_bom(bytes).unzip();
        let bytes = &bytes[mark.unwrap_or(0)..];
        let (content, guessed_code_page) = match marked.or(options.encoding).or_else(|| unmarked_utf16(bytes)) {
            Some(encoding) if encoding != UTF_8 => {
                let content = encoding.decode_without_bom_handling_and_without_replacement(bytes);
                let fault = || Error::data(format!("the text is cut short or is not {}", encoding.name()));
                (content.ok_or_else(|| fault().remedy("save it as UTF-8"))?, false)
            }
            _ => str::from_utf8(bytes).map_or_else(|_| (mend(bytes).into(), true), |text| (text.into(), false)),
        };
        if let Some(at) = memchr::memchr(0, content.as_bytes()) {
            let line = 1 + memchr::memchr_iter(b'\n', &content.as_bytes()[..at]).count();
            return Err(Error::data("this is binary data, not text").at_line(line));
        }
        Ok(Self { content, options, guessed_code_page })
    }

    pub(crate) fn of_string(content: String) -> Self {
        Self { content: content.into(), options: TextOptions::default(), guessed_code_page: false }
    }

    /// All that is not skipped.
    pub(crate) fn as_str(&self) -> &str {
        self.lines().rest()
    }

    /// Every line that is not skipped, blank or not.
    pub(crate) fn lines(&self) -> Lines<'_> {
        let mut lines = Lines::of(&self.content);
        lines.by_ref().take(self.options.skip_lines).for_each(drop);
        lines
    }
}

/// UTF-16 without a byte-order mark shows as ASCII with every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(64)].as_chunks::<2>().0;
    let is_ascii_at = |at: usize| {
        let is_plain = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        pairs.len() > 1 && pairs.iter().all(|pair| is_plain(pair[at]) && pair[1 - at] == 0)
    };
    is_ascii_at(0).then_some(UTF_16LE).or(is_ascii_at(1).then_some(UTF_16BE))
}

/// Keeps what is UTF-8, and reads the other bytes as Windows-1252.
fn mend(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
