//! Files of atoms. Each format's file has `shows`, which recognises it, `read`, which gives one frame, and `cut`,
//! which finds where a frame ends.

mod cif;
mod elements;
mod extended;
mod fields;
mod frames;
mod lammps;
mod names;
mod parts;
mod pdb;
mod radii;
mod residues;
mod select;
mod site;
mod species;
mod structure;
mod walls;
mod xyz;

use std::num::NonZeroUsize;

pub(crate) use elements::Element;
pub(super) use frames::Cutter;
pub(crate) use frames::Frame;
use names::Guess;
use rayon::prelude::*;
pub(crate) use species::Species;
use structure::{Atom, Frames, Structure};

use super::cell::{CellUse, FileCell};
use super::format::Format;
use super::reader::Reader;
use super::text::Text;
use crate::builders::Cloud;
use crate::complex::UnitCell;
use crate::complex::lattice::Vector;
use crate::error::{Error, Result};
use crate::options::{Need, Options};
use crate::words::{counted, name_of};

/// The atoms that were read.
pub(super) struct Atoms {
    pub cloud: Cloud,
    /// What the line on what was read adds about ligands and waters; often nothing.
    pub guests: String,
}

/// mmCIF has lines that begin as those of a PDB file do, so it is asked first.
pub(super) fn recognise(text: &Text) -> Option<Format> {
    if lammps::shows(text) {
        Some(Format::Lammps)
    } else if cif::shows(text) {
        Some(Format::Cif)
    } else if xyz::shows(text) {
        Some(Format::Xyz)
    } else if pdb::shows(text) {
        Some(Format::Pdb)
    } else {
        None
    }
}

impl Reader<'_> {
    /// The chosen atoms of the `wanted` frame, or else of the first.
    pub(super) fn atoms(&self, text: &Text, format: Format, wanted: Option<NonZeroUsize>) -> Result<Atoms> {
        let has_columns = matches!(format, Format::Xyz | Format::Lammps);
        self.admit_radii(&format!("--format {}", name_of(&format)), true, has_columns)?;
        let mut frames = Frames::wanting(wanted);
        let found = match format {
            Format::Pdb => pdb::read(text, &mut frames, self),
            Format::Cif => cif::read(text, &mut frames, self),
            Format::Lammps => lammps::read(text, &mut frames, self),
            _ => xyz::read(text, &mut frames, self),
        }?;
        let count = counted(frames.seen(), "frame");
        let structure = match (found, wanted) {
            (Some(structure), _) if !structure.atoms.is_empty() => structure,
            (None, Some(frame)) if frames.seen() > 0 => {
                return Err(Error::data(format!("there is no frame {frame}: the file has {count}"))
                    .remedy("--frame counts from 1"));
            }
            _ => return Err(Error::data("there are no atoms").remedy("see whether --format and --frame are right")),
        };
        if wanted.is_none() && frames.seen() > 1 {
            self.observer.warn(&format!(
                "the file has {count}, and the first is read; choose with --frame, or take all with --frames all"
            ));
        }
        let cell_use = self.cell_use(structure.columns, structure.cell)?;
        let mut is_kept = vec![true; structure.atoms.len()];
        for (copy, _) in self.copies_on_walls(&structure, cell_use) {
            is_kept[copy] = false;
        }
        self.chosen(structure, is_kept, cell_use)
    }

    /// Atoms that are in no file.
    pub(super) fn named_atoms(&self, names: &[String], positions: &[Vector], cell: UnitCell) -> Result<Atoms> {
        self.admit_radii("atoms in memory", true, false)?;
        self.refuse(self.options.frame.map(|_| "--frame"), "one set of atoms")?;
        if names.is_empty() || names.len() != positions.len() {
            return Err(Error::data(format!(
                "{} cannot have {}",
                counted(names.len(), "atom"),
                counted(positions.len(), "position")
            )));
        }
        let atom = |(name, &position)| Atom::new(name, position, Guess::certain(Element::of_label(name)));
        let atoms = names.iter().map(String::as_str).zip(positions).map(atom).collect();
        let mut structure = Structure::new(atoms, Some(FileCell::declared(cell)));
        let cell_use = self.cell_use(3, structure.cell)?;
        // The caller knows the atoms by their numbers, so a copy stays, in the very place of its original.
        for (copy, original) in self.copies_on_walls(&structure, cell_use) {
            structure.atoms[copy].position = positions[original];
        }
        self.chosen(structure, vec![true; names.len()], cell_use)
    }

    /// Each atom that is an image of an earlier one in the cell that is used, with that one.
    fn copies_on_walls(&self, structure: &Structure, cell_use: Option<CellUse>) -> Vec<(usize, usize)> {
        let copies = match cell_use {
            Some(CellUse { cell, .. }) if structure.may_repeat_walls => walls::copies(&structure.atoms, &cell),
            _ => Vec::new(),
        };
        if !copies.is_empty() {
            let copies = counted(copies.len(), "atom");
            self.observer
                .note(&format!("an atom on opposite walls of the cell counts once, which leaves out {copies}"));
        }
        copies
    }

    /// The atoms that are to be kept and that `--atoms` wants, with their radii, in their cell.
    fn chosen(&self, structure: Structure, mut is_kept: Vec<bool>, cell_use: Option<CellUse>) -> Result<Atoms> {
        let (Structure { mut atoms, columns, unit, guests, .. }, sizes) = (structure, self.radii());
        if guests.is_none()
            && let Some(option) = self.options.first_needing(Need::Residues)
        {
            return Err(Error::usage(format!(
                "{option} does not apply to these atoms, which are in no chains or residues"
            ))
            .remedy("choose with --atoms, or give a macromolecule as PDB or mmCIF"));
        }
        radii::assign(&mut atoms, sizes, self.observer)?;
        select::keep_wanted(&mut atoms, &mut is_kept, &self.options.atoms, self.observer)?;
        radii::admit_grounds(&atoms, sizes, unit)?;
        let has_radii = !sizes.is_empty() || self.radius_column().is_some();
        let radii = if has_radii { radii::require(&atoms, sizes)? } else { Vec::new() };
        let elements: Vec<u8> = atoms.par_iter().map(|atom| atom.element.map_or(0, Element::number)).collect();
        let types = species::hidden_types(&atoms);
        let coordinates = if columns == 3 {
            atoms.par_iter().map(|atom| atom.position).collect::<Vec<_>>().into_flattened()
        } else {
            atoms.iter().flat_map(|atom| &atom.position[..columns]).copied().collect()
        };
        let labels = atoms.into_par_iter().map(|atom| atom.label.unwrap_or_else(|| atom.name.to_owned())).collect();
        let mut cloud = Cloud { radii, ..Cloud::new(coordinates, columns, Some(labels)) };
        cloud.points.types = types;
        if elements.iter().any(|&number| number > 0) {
            cloud.points.elements = elements;
        }
        let guests = parts::describe_guests(&guests.unwrap_or_default(), &is_kept);
        Ok(Atoms { cloud: self.arrange_in(cloud, cell_use)?, guests })
    }
}
