//! What the readers of atoms share: a frame's content, the count of frames, and reading lines on all threads.

use std::num::NonZeroUsize;

use rayon::prelude::*;

use super::elements::Element;
use crate::complex::lattice::Vector;
use crate::error::{Error, Result};
use crate::input::cell::UnitCell;
use crate::input::text::Line;

#[derive(Clone)]
pub(super) struct Atom<'a> {
    pub position: Vector,
    pub element: Option<Element>,
    /// Its name, species or type, as the file spells it.
    pub name: &'a str,
    /// What lists it in a loop, if not its name.
    pub label: Option<String>,
    pub radius: Option<f64>,
}

pub(super) struct Structure<'a> {
    pub atoms: Vec<Atom<'a>>,
    pub cell: Option<UnitCell>,
}

/// Counts the frames that a reader passes.
pub(super) struct Frames {
    wanted: Option<NonZeroUsize>,
    seen: usize,
}

impl Frames {
    pub(super) fn wanting(wanted: Option<NonZeroUsize>) -> Self {
        Self { wanted, seen: 0 }
    }

    /// Counts one more, and says whether it is the one to read.
    pub(super) fn enter(&mut self) -> bool {
        self.seen += 1;
        self.seen == self.wanted.map_or(1, NonZeroUsize::get)
    }

    /// Whether the rest of the file is of no interest. Unless a frame was asked for, all are counted.
    pub(super) fn are_done(&self) -> bool {
        self.wanted.is_some_and(|wanted| self.seen >= wanted.get())
    }

    pub(super) fn seen(&self) -> usize {
        self.seen
    }
}

/// The error is that of the first line that has one.
pub(super) fn each_line<'a, T: Send>(
    lines: &[Line<'a>],
    read: impl Fn(Line<'a>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    // Placing results by their index spares the copies that joining the parts of each thread would take.
    let items: Vec<Result<T>> = lines.par_iter().with_min_len(4096).map(|&line| read(line)).collect();
    items.into_iter().collect()
}

pub(super) fn too_few_atoms(line: Line, declared: usize, found: usize) -> Error {
    line.error(format!("this line declares {declared} atoms, but only {found} lines follow"))
        .remedy("the file is cut short; copy it again, or choose an earlier --frame")
}
