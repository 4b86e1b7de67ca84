//! Cutting the text of a trajectory into frames. Each format's file says where a frame ends.

use std::num::NonZeroUsize;

use super::structure::{Cut, Excerpt, Extent};
use super::{cif, lammps, pdb, xyz};
use crate::error::{Error, Result};
use crate::input::format::Format;
use crate::input::text::{Lines, Text, TextOptions};

/// Takes frames off the front of a text, and keeps what later frames need of earlier ones.
pub(crate) struct Cutter {
    format: Format,
    /// The lines that hold until others take their place: the units of a dump, or the cell of a PDB file.
    standing: Option<Excerpt>,
    /// Whether a PDB file has each cell before its atoms. It is `None` until the first frame is cut.
    cells_lead: Option<bool>,
}

/// One frame, as the text of a file that has no other.
pub(crate) struct Frame {
    pub number: NonZeroUsize,
    pub(in crate::input) format: Format,
    text: String,
    /// The text opens with lines that the frame shares with others: the number of the first in the file, and their count.
    shared: (usize, usize),
    /// The lines of the file before the frame's own.
    lines_before: usize,
    /// Whether it has bytes that are not of the file's encoding.
    is_malformed: bool,
}

impl Cutter {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, standing: None, cells_lead: None }
    }

    /// The next frames, or `None` if the text must go on to show where they end. It cannot if it `is_whole`.
    pub(crate) fn cut<'a>(&mut self, lines: Lines<'a>, is_whole: bool) -> Result<Option<Cut<'a>>> {
        Ok(match self.format {
            Format::Pdb => pdb::cut(lines, is_whole, &mut self.standing, &mut self.cells_lead),
            Format::Cif => cif::cut(lines, is_whole)?,
            Format::Lammps => lammps::cut(lines, is_whole, &mut self.standing),
            _ => xyz::cut(lines, is_whole),
        })
    }

    /// Copies a frame that was cut from a text which `may_be_malformed`.
    pub(crate) fn frame(&self, number: NonZeroUsize, extent: Extent, may_be_malformed: bool) -> Frame {
        let Extent { shared, own, lines_before, closing } = extent;
        let opening = shared.as_ref().map_or("", |excerpt| &excerpt.text);
        let text = [opening, &own, closing].concat();
        let shared = shared.as_ref().map_or((0, 0), |excerpt| (excerpt.first_line, Lines::of(opening).count()));
        let is_malformed = may_be_malformed && text.contains(char::REPLACEMENT_CHARACTER);
        Frame { number, format: self.format, text, shared, lines_before, is_malformed }
    }
}

impl Frame {
    pub(crate) fn size(&self) -> usize {
        self.text.len()
    }

    /// Gives its text to a reader. Lines have the numbers that they have in the file, in errors too.
    pub(in crate::input) fn read<T>(&self, options: TextOptions, read: impl FnOnce(&Text) -> Result<T>) -> Result<T> {
        let (first_shared, shared_count) = self.shared;
        let lines_before = self.lines_before.saturating_sub(shared_count);
        let in_file = |line: usize| match line.checked_sub(lines_before + 1) {
            Some(place) if place < shared_count => first_shared + place,
            _ => line,
        };
        let text = Text::excerpt(&self.text, lines_before, options, self.is_malformed);
        text.and_then(|text| read(&text)).map_err(|error: Error| error.renumber_line(in_file))
    }
}
