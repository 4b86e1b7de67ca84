//! The radius of each atom: from `--radii`, or from a column of its line.

use super::elements::Element;
use super::fields::number_at;
use super::select::{Wish, offered, unknown};
use super::structure::Atom;
use crate::error::{Error, Result};
use crate::input::balls::{Radius, admit_radius, radius_place};
use crate::input::text::{Line, quote};
use crate::observer::Observer;
use crate::words::counted;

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

fn van_der_waals(element: Element) -> Option<f64> {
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
    if !strangers.is_empty() {
        observer.warn(&format!("--radii: {}; the file has {}", unknown(&strangers), offered(atoms)));
    }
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
        Error::data(format!("{source} radius for {shown} ({})", counted(bare.count(), "atom")))
            .remedy(format!("add {}=R to --radii, or choose the others with --atoms", kinds[0]))
    })
}
