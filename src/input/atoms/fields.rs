//! Numbers and words from given columns of a line whose fields stand between spaces.

use crate::complex::lattice::Vector;
use crate::error::Result;
use crate::input::text::{Line, finite_word, quote};

#[derive(Clone, Copy)]
enum Role {
    Unused,
    Axis(usize),
    Word(usize),
}

/// What each column of an atom's line is for.
pub(super) struct Fields<const WORDS: usize>(Vec<Role>);

/// What a line has. A word or a coordinate that has no column is empty, or 0.
pub(super) struct Found<'a, const WORDS: usize> {
    pub position: Vector,
    pub words: [&'a str; WORDS],
    /// The number of its columns.
    pub width: usize,
}

impl<const WORDS: usize> Fields<WORDS> {
    /// Columns count from 0, are distinct, and are below `width`.
    pub(super) fn new(width: usize, axes: [Option<usize>; 3], words: [Option<usize>; WORDS]) -> Self {
        let mut roles = vec![Role::Unused; width];
        let given = axes.into_iter().zip((0..).map(Role::Axis)).chain(words.into_iter().zip((0..).map(Role::Word)));
        for (column, role) in given {
            if let Some(column) = column {
                roles[column] = role;
            }
        }
        Self(roles)
    }

    fn role(&self, column: usize) -> Role {
        self.0.get(column).copied().unwrap_or(Role::Unused)
    }

    #[inline]
    pub(super) fn read<'a>(&self, line: Line<'a>) -> Result<Found<'a, WORDS>> {
        self.read_plain(line.text).map_or_else(|| self.read_any(line), Ok)
    }

    /// One pass for a line of ASCII with plain numbers, as nearly all are.
    #[inline]
    fn read_plain<'a>(&self, text: &'a str) -> Option<Found<'a, WORDS>> {
        if !text.is_ascii() {
            return None;
        }
        let (bytes, mut at) = (text.as_bytes(), 0);
        let mut found = Found { position: [0.0; 3], words: [""; WORDS], width: 0 };
        while let Some(padding) = bytes[at..].iter().position(|&byte| byte > b' ') {
            let (start, role) = (at + padding, self.role(found.width));
            at = if let Role::Axis(axis) = role {
                let (value, length) = fast_float2::parse_partial::<f64, _>(&bytes[start..]).ok()?;
                let is_whole = bytes.get(start + length).is_none_or(|&byte| byte <= b' ');
                if !is_whole || !value.is_finite() {
                    return None;
                }
                found.position[axis] = value;
                start + length
            } else {
                start + bytes[start..].iter().take_while(|&&byte| byte > b' ').count()
            };
            if let Role::Word(word) = role {
                found.words[word] = &text[start..at];
            }
            found.width += 1;
        }
        Some(found)
    }

    #[cold]
    fn read_any<'a>(&self, line: Line<'a>) -> Result<Found<'a, WORDS>> {
        let mut found = Found { position: [0.0; 3], words: [""; WORDS], width: line.words().count() };
        for (column, word) in line.words().enumerate() {
            match self.role(column) {
                Role::Axis(axis) => found.position[axis] = number_at(line, column)?,
                Role::Word(at) => found.words[at] = word,
                Role::Unused => {}
            }
        }
        Ok(found)
    }
}

/// The number in one column, counted from 0.
pub(super) fn number_at(line: Line, column: usize) -> Result<f64> {
    let word = line.words().nth(column);
    word.and_then(finite_word).ok_or_else(|| {
        let cause =
            word.map_or("a number is missing".to_owned(), |word| format!("{} is not a finite number", quote(word)));
        line.error(cause).at_column(column + 1).remedy("correct the line, or the number of atoms above it")
    })
}
