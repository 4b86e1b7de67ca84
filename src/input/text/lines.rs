//! The lines of a text as they stand, for formats that are no tables.

use memchr::memchr2;

use crate::error::Error;

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Counted from 1, with blank lines and comments.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub(crate) fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::data(cause).at_line(self.number)
    }

    pub(crate) fn words(&self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    /// Whether it is filled, and no comment after `#`.
    #[inline]
    pub(crate) fn has_content(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphanumeric())
            || self.is_filled() && !self.text.trim_start().starts_with('#')
    }

    /// Whether it has anything but spaces, a code fence or the old mark for the end of a file.
    pub(crate) fn is_filled(&self) -> bool {
        !self.text.starts_with("```") && !self.text.chars().all(|c| c.is_whitespace() || c == '\u{1a}')
    }
}

/// Lines end at LF, CRLF or CR.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    before: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn of(text: &'a str) -> Self {
        Self::after(0, text)
    }

    /// The lines of a text that has so many `before` it in its file.
    pub(crate) fn after(before: usize, text: &'a str) -> Self {
        Self { rest: text, before }
    }

    /// The text that is still to come.
    pub(crate) fn rest(&self) -> &'a str {
        self.rest
    }

    /// The number of lines before that.
    pub(crate) fn before(&self) -> usize {
        self.before
    }

    /// The text from here to a `later` place in it.
    pub(crate) fn up_to(&self, later: &Self) -> &'a str {
        &self.rest[..self.rest.len() - later.rest.len()]
    }

    /// Goes on to the next line that passes the test, and gives it, but does not take it.
    pub(crate) fn seek(&mut self, mut test: impl FnMut(Line<'a>) -> bool) -> Option<Line<'a>> {
        loop {
            let here = self.clone();
            let line = self.next()?;
            if test(line) {
                *self = here;
                return Some(line);
            }
        }
    }

    pub(crate) fn with_content(self) -> impl Iterator<Item = Line<'a>> + Clone {
        self.filter(Line::has_content)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let (text, rest) = self.rest.split_at(line_end(self.rest));
        self.rest = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or("");
        self.before += 1;
        // Files that were joined may each have a byte-order mark.
        Some(Line { number: self.before, text: text.strip_prefix('\u{feff}').unwrap_or(text) })
    }
}

pub(super) fn line_end(text: &str) -> usize {
    memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}
