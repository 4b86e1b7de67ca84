//! What the readers of atoms share: a frame's content, the count and the extent of frames, and reading lines on all threads.

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::elements::Element;
use super::names::Guess;
use crate::complex::lattice::Vector;
use crate::error::{Error, Result};
use crate::input::cell::FileCell;
use crate::input::text::{Line, Lines, quote};

#[derive(Clone)]
pub(super) struct Atom<'a> {
    pub position: Vector,
    pub element: Option<Element>,
    /// Another element that it may well be, if the file gives only a name.
    pub rival: Option<Element>,
    /// Its name, species or type, as the file spells it.
    pub name: &'a str,
    /// What lists it in a loop, if not its name.
    pub label: Option<String>,
    pub radius: Option<f64>,
}

impl<'a> Atom<'a> {
    pub(super) fn new(name: &'a str, position: Vector, Guess { element, rival }: Guess) -> Self {
        Self { position, element, rival, name, label: None, radius: None }
    }

    /// Says which elements it may be, if its file leaves that in doubt.
    pub(super) fn doubt(&self) -> Option<String> {
        let (element, rival) = (self.element?.symbol(), self.rival?.symbol());
        Some(format!("the file does not say whether the atom {} is {element} or {rival}", quote(self.name)))
    }
}

/// A unit of length other than the ångström.
#[derive(Clone, Copy)]
pub(super) struct LengthUnit {
    pub name: &'static str,
    /// Its size, unless it is a reduced unit.
    pub angstroms: Option<f64>,
}

impl LengthUnit {
    pub(super) const BOHR: Self = Self::of("bohr", 0.529_177_210_544);
    pub(super) const NANOMETRE: Self = Self::of("nanometres", 10.0);

    pub(super) const fn of(name: &'static str, angstroms: f64) -> Self {
        Self { name, angstroms: Some(angstroms) }
    }
}

/// A residue that is no part of a chain: a ligand, an ion or a water.
pub(super) struct Guest<'a> {
    pub name: &'a str,
    /// The places of its atoms in the frame.
    pub atoms: Range<usize>,
}

pub(super) struct Structure<'a> {
    pub atoms: Vec<Atom<'a>>,
    pub cell: Option<FileCell>,
    /// The number of coordinates: 3, or 2 in the plane.
    pub columns: usize,
    /// The unit that the file names, if that is not the ångström.
    pub unit: Option<LengthUnit>,
    /// Whether an atom on a wall of the cell may be listed on the opposite wall too.
    pub may_repeat_walls: bool,
    /// Its ligands and waters. `None` unless its atoms are in chains and residues.
    pub guests: Option<Vec<Guest<'a>>>,
}

impl<'a> Structure<'a> {
    pub(super) fn new(atoms: Vec<Atom<'a>>, cell: Option<FileCell>) -> Self {
        Self { atoms, cell, columns: 3, unit: None, may_repeat_walls: true, guests: None }
    }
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

/// A copy of some lines of a file.
#[derive(Clone)]
pub(super) struct Excerpt {
    pub text: Arc<str>,
    pub first_line: usize,
}

impl Excerpt {
    /// Copies lines that follow each other.
    pub(super) fn of(lines: &[Line]) -> Self {
        Self {
            text: lines.iter().flat_map(|line| [line.text, "\n"]).collect::<String>().into(),
            first_line: lines[0].number,
        }
    }
}

/// Where a frame is in its file.
pub(crate) struct Extent<'a> {
    /// Earlier lines that hold for it too.
    pub(super) shared: Option<Excerpt>,
    /// Its own lines, and how many come before them.
    pub(super) own: Cow<'a, str>,
    pub(super) lines_before: usize,
    /// Later lines that hold for it too.
    pub(super) closing: &'a str,
}

/// The frames at the front of a text, and the rest of it. There are none if that front has no atoms.
pub(crate) struct Cut<'a> {
    pub frames: Vec<Extent<'a>>,
    pub rest: Lines<'a>,
}

impl<'a> Cut<'a> {
    /// One frame, from `start` up to the `rest`.
    pub(super) fn one(start: &Lines<'a>, rest: Lines<'a>, shared: Option<Excerpt>) -> Self {
        let frame = Extent { shared, own: start.up_to(&rest).into(), lines_before: start.before(), closing: "" };
        Self { frames: vec![frame], rest }
    }

    pub(super) fn none(rest: Lines<'a>) -> Self {
        Self { frames: Vec::new(), rest }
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

/// Takes the names that the atoms' elements came from as types of a force field, unless all are plain symbols. There
/// `ca` is an aromatic carbon, and `HO` the hydrogen of a hydroxyl group.
pub(super) fn distrust_types<'a>(atoms: &mut [Atom<'a>], type_of: impl for<'s> Fn(&'s Atom<'a>) -> &'s str + Sync) {
    let is_plain = |atom: &Atom<'a>| {
        let name = type_of(atom);
        name.starts_with(|c: char| c.is_ascii_digit()) || Element::spelt(name).is_some()
    };
    if !atoms.par_iter().all(is_plain) {
        atoms.iter_mut().for_each(|atom| atom.element = None);
    }
}
