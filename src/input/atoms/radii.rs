//! The radius of each atom: from `--radii`, or from a column of its line.

use std::collections::BTreeSet;

use super::elements::Element;
use super::fields::number_at;
use super::select::{Wish, admit_strangers};
use super::structure::{Atom, LengthUnit};
use crate::error::{Error, Result};
use crate::input::balls::{Radius, admit_radius, radius_place};
use crate::input::text::{Line, quote};
use crate::observer::Observer;
use crate::words::{Float, counted};

/// Van der Waals radii in picometres, from hydrogen on, and 0 where there is none. They are those of S. Alvarez,
/// "A cartography of the van der Waals territories", Dalton Trans. 42 (2013) 8617, as ASE lists them. Bondi's
/// older table lacks most metals.
const VAN_DER_WAALS: [u16; 99] = [
    120, 143, 212, 198, 191, 177, 166, 150, 146, 158, 250, 251, 225, 219, 190, 189, 182, 183, 273, 262, 258, 246, 242,
    245, 245, 244, 240, 240, 238, 239, 232, 229, 188, 182, 186, 225, 321, 284, 275, 252, 256, 245, 244, 246, 244, 215,
    253, 249, 243, 242, 247, 199, 204, 206, 348, 303, 298, 288, 292, 295, 0, 290, 287, 283, 279, 287, 281, 283, 279,
    280, 274, 263, 253, 257, 249, 248, 241, 229, 232, 245, 247, 260, 254, 0, 0, 0, 0, 0, 280, 293, 288, 271, 282, 281,
    283, 305, 340, 305, 270,
];

pub(super) fn van_der_waals(element: Element) -> Option<f64> {
    let picometres = VAN_DER_WAALS.get(usize::from(element.number()) - 1).filter(|&&radius| radius > 0)?;
    Some(f64::from(*picometres) / 100.0)
}

/// The column that `--radius-column` asks for, which must not be among the `axes`. Errors are at `heading`.
pub(super) fn radius_column<'a>(
    wish: Option<&str>,
    heading: Line,
    names: impl IntoIterator<Item = (usize, &'a str)>,
    (width, axes): (usize, [Option<usize>; 3]),
) -> Result<Option<usize>> {
    let column = wish.map(|wish| radius_place(wish, names, width)).transpose();
    match column.map_err(|error| error.at_line(heading.number))? {
        Some(column) if axes.contains(&Some(column)) => Err(heading
            .error(format!("--radius-column asks for column {}, which is a coordinate", column + 1))
            .remedy("columns count from 1, with the first word of an atom's line")),
        column => Ok(column),
    }
}

/// The radius in one column of a line, counted from 0, if a column is wanted.
pub(super) fn radius_at(line: Line, column: Option<usize>) -> Result<Option<f64>> {
    let read = |column| {
        let number = number_at(line, column)
            .map_err(|error| error.remedy("correct the line, or see whether --radius-column is right"))?;
        admit_radius(number, |cause| line.error(cause).at_column(column + 1))
    };
    column.map(read).transpose()
}

/// An atom gets the radius of its name, or else that of its element, or else its van der Waals radius.
pub(super) fn assign(atoms: &mut [Atom], sizes: &[Radius], observer: &dyn Observer) -> Result<()> {
    let (mut wishes, mut strangers) = (Vec::new(), Vec::new());
    for size in sizes {
        let Radius::Named(name, radius) = size else { continue };
        match Wish::among(atoms, name) {
            Some(wish) => wishes.push((wish, *radius, size)),
            None => strangers.push(name.as_str()),
        }
    }
    admit_strangers("--radii", &strangers, atoms, observer)?;
    wishes.sort_by_key(|(wish, ..)| wish.is_element());
    let has_table = sizes.contains(&Radius::VanDerWaals);
    if sizes.is_empty() {
        return Ok(());
    }
    for atom in atoms {
        let mut fitting = wishes.iter().filter(|(wish, ..)| wish.fits(atom));
        let first = fitting.next();
        if let Some((wish, radius, size)) = first
            && let Some(rival) = fitting.find(|other| other.0.is_element() == wish.is_element() && other.1 != *radius)
        {
            let cause = format!("--radii has both {size} and {} for the atoms named {}", rival.2, quote(atom.name));
            return Err(Error::usage(cause).remedy("keep one of them"));
        }
        atom.radius = match first {
            Some((_, radius, _)) => Some(*radius),
            None if has_table => atom.element.and_then(van_der_waals),
            None => None,
        };
    }
    Ok(())
}

/// Fails if a radius rests on a guess at an atom's element, or is in ångströms where the file has another `unit`.
pub(super) fn admit_grounds(atoms: &[Atom], sizes: &[Radius], unit: Option<LengthUnit>) -> Result<()> {
    if sizes.is_empty() {
        return Ok(());
    }
    let names = sizes.iter().filter_map(|size| if let Radius::Named(name, _) = size { Some(name) } else { None });
    let wishes: Vec<(&String, Option<Wish>)> = names.map(|name| (name, Wish::among(atoms, name))).collect();
    let is_named = |atom: &Atom| wishes.iter().any(|(name, _)| name.eq_ignore_ascii_case(atom.name));
    if let Some(atom) = atoms.iter().find(|atom| atom.rival.is_some() && !is_named(atom))
        && let Some(doubt) = atom.doubt()
    {
        let name = atom.name.escape_debug();
        return Err(Error::data(doubt).remedy(format!("add {name}=R to --radii, or give the file its elements")));
    }
    let Some(LengthUnit { name, angstroms }) = unit else { return Ok(()) };
    let is_given = |atom: &Atom| wishes.iter().any(|(_, wish)| wish.as_ref().is_some_and(|wish| wish.fits(atom)));
    let from_table = atoms.iter().filter(|atom| atom.radius.is_some() && !is_given(atom));
    let elements: BTreeSet<Element> = from_table.filter_map(|atom| atom.element).collect();
    if elements.is_empty() {
        return Ok(());
    }
    let converted = |&element: &Element| match van_der_waals(element).zip(angstroms) {
        Some((radius, angstroms)) => {
            let rounded = format!("{:.5e}", radius / angstroms).parse().unwrap_or(radius / angstroms);
            format!("{}={}", element.symbol(), Float(rounded))
        }
        None => format!("{}=R", element.symbol()),
    };
    let radii: Vec<String> = elements.iter().map(converted).collect();
    Err(Error::data(format!("the file says that it is in {name}, and the radii of vdw are in Å"))
        .remedy(format!("give them in {name} instead: --radii {}", radii.join(","))))
}

/// Fails unless every atom has a radius.
pub(super) fn require(atoms: &[Atom], sizes: &[Radius]) -> Result<Vec<f64>> {
    atoms.iter().map(|atom| atom.radius).collect::<Option<_>>().ok_or_else(|| {
        let bare = atoms.iter().filter(|atom| atom.radius.is_none());
        let kind = |atom: &Atom| atom.element.map_or(atom.name, |element| element.symbol()).escape_debug().to_string();
        let mut kinds: Vec<String> = bare.clone().map(kind).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let shown = kinds[..kinds.len().min(12)].join(", ") + if kinds.len() > 12 { ", …" } else { "" };
        let source =
            if sizes.contains(&Radius::VanDerWaals) { "neither --radii nor vdw has a" } else { "--radii has no" };
        let are_types = bare.clone().any(|atom| atom.element.is_none());
        let hint = if are_types { "a type is no element, and needs --radii TYPE=R: " } else { "" };
        Error::data(format!("{source} radius for {shown} ({})", counted(bare.count(), "atom")))
            .remedy(format!("{hint}add {}=R to --radii, or choose the others with --atoms", kinds[0]))
    })
}
