//! An atom of a macromolecule, as its file lists it.

use super::elements::Element;
use super::names::{Guess, Residue};
use super::structure::Atom;
use crate::complex::lattice::Vector;

/// A field that the file leaves out is empty.
pub(super) struct Site<'a> {
    pub position: Vector,
    /// The element, if the file gives it.
    pub element: Option<Element>,
    pub name: &'a str,
    /// Whether the name stands where the PDB's standard puts those of elements with two letters.
    pub starts_early: bool,
    pub residue: &'a str,
    /// Whether its record is `HETATM`, as those of ligands, waters and modified residues are.
    pub is_hetero: bool,
    pub place: ResiduePlace<'a>,
    /// Which of several locations of its atom this is.
    pub location: &'a str,
    pub occupancy: f64,
}

/// Where a residue is in its structure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ResiduePlace<'a> {
    pub chain: &'a str,
    pub segment: &'a str,
    /// The residue's number, and its insertion code.
    pub number: [&'a str; 2],
}

impl<'a> Site<'a> {
    pub(super) fn shares_residue(&self, other: &Self) -> bool {
        (self.place, self.residue) == (other.place, other.residue)
    }

    /// Its label is such as `A:GLY76:CA`.
    pub(super) fn atom(&self, residue: &Residue) -> Atom<'a> {
        let ResiduePlace { chain, number: [number, code], .. } = self.place;
        let label = [chain, if chain.is_empty() { "" } else { ":" }, self.residue, number, code, ":", self.name];
        let guess = match self.element {
            None => Guess::in_residue(self.name, self.starts_early, residue),
            given => Guess::certain(given),
        };
        Atom { label: Some(label.concat()), ..Atom::new(self.name, self.position, guess) }
    }
}
