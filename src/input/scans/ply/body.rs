//! The numbers after a PLY header, as text or as bytes.

use std::str::SplitWhitespace;

use super::header::{Element, Scalar};
use crate::error::{Error, Result};
use crate::input::text::{Line, finite_word, quote};

pub(super) trait Body {
    /// Goes to the next instance of an element.
    fn begin(&mut self, element: &Element) -> Result<()>;

    /// A number that is not finite may be anything that is not finite.
    fn number(&mut self, kind: Scalar, element: &Element) -> Result<f64>;

    /// Fails if the instance has more than was taken.
    fn end(&mut self) -> Result<()>;

    /// Fails if anything follows the last element.
    fn finish(&mut self) -> Result<()>;

    /// The line of the current instance, in a text.
    fn line(&self) -> Option<usize>;

    /// Names the place of the current instance in an error.
    fn locate(&self, error: Error) -> Error {
        match self.line() {
            Some(line) => error.at_line(line),
            None => error,
        }
    }
}

const PAST_THE_END: &str = "the file goes on past the elements that its header counts";

/// A line for each instance.
pub(super) struct Words<'a, L> {
    lines: L,
    line: usize,
    words: SplitWhitespace<'a>,
}

impl<L> Words<'_, L> {
    pub(super) fn of(lines: L) -> Self {
        Self { lines, line: 0, words: "".split_whitespace() }
    }

    fn misfit(&self, comparison: &str) -> Error {
        let cause = format!("the line has {comparison} numbers than the header gives its element");
        Error::data(cause).at_line(self.line).remedy("correct the line, or the header's counts and properties")
    }
}

impl<'a, L: Iterator<Item = Line<'a>>> Body for Words<'a, L> {
    fn begin(&mut self, element: &Element) -> Result<()> {
        let line = self.lines.next().ok_or_else(|| element.cut_short())?;
        (self.line, self.words) = (line.number, line.words());
        Ok(())
    }

    fn number(&mut self, _: Scalar, _: &Element) -> Result<f64> {
        let word = self.words.next().ok_or_else(|| self.misfit("fewer"))?;
        let fault = || self.locate(Error::data(format!("{} is not a number", quote(word))).remedy("correct it"));
        finite_word(word).or_else(|| word.parse().ok()).ok_or_else(fault)
    }

    fn end(&mut self) -> Result<()> {
        if self.words.next().is_some() { Err(self.misfit("more")) } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        let Some(line) = self.lines.next() else { return Ok(()) };
        Err(line.error(PAST_THE_END).remedy("correct the counts"))
    }

    fn line(&self) -> Option<usize> {
        Some(self.line)
    }
}

pub(super) struct Bytes<'a> {
    pub rest: &'a [u8],
    pub big_endian: bool,
}

impl Body for Bytes<'_> {
    fn begin(&mut self, _: &Element) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn number(&mut self, kind: Scalar, element: &Element) -> Result<f64> {
        let bytes = self.rest.split_off(..kind.size()).ok_or_else(|| element.cut_short())?;
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rev().fold(0, push) };
        Ok(match kind {
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
            Scalar::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Scalar::Unsigned(_) => bits as f64,
        })
    }

    fn end(&mut self) -> Result<()> {
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        match self.rest {
            b"" | b"\n" | b"\r\n" => Ok(()),
            _ => Err(Error::data(PAST_THE_END).remedy("copy it again as binary, with no change of line ends")),
        }
    }

    fn line(&self) -> Option<usize> {
        None
    }
}

/// The numbers of one vertex, face or other thing.
#[derive(Default)]
pub(super) struct Instance {
    numbers: Vec<f64>,
    /// Where each property starts, and the last ends.
    starts: Vec<usize>,
}

impl Instance {
    pub(super) fn read(&mut self, element: &Element, body: &mut impl Body) -> Result<()> {
        self.numbers.clear();
        self.starts.clear();
        body.begin(element)?;
        for property in &element.properties {
            self.starts.push(self.numbers.len());
            let length = property.length.map_or(Ok(1.0), |kind| body.number(kind, element))?;
            if length < 0.0 || length.fract() != 0.0 {
                let cause = format!("a list {} has the length {length}", property.name);
                return Err(body.locate(Error::data(cause).remedy("correct it, or the header")));
            }
            for _ in 0..length as usize {
                self.numbers.push(body.number(property.item, element)?);
            }
        }
        self.starts.push(self.numbers.len());
        body.end()
    }

    pub(super) fn property(&self, at: usize) -> &[f64] {
        &self.numbers[self.starts[at]..self.starts[at + 1]]
    }
}
