//! Atoms that a file lists on opposite walls of its cell, as programs do that draw whole cells.

use super::structure::Atom;
use crate::complex::lattice::{Vector, dot, plus};
use crate::complex::{Lattice, UnitCell};
use crate::geometry::Neighbours;

/// Rounded coordinates, lengths and angles leave copies up to this far apart, in ångströms.
const ROUNDING: f64 = 0.02;

/// Whatever the unit, copies are nearer than this share of the mean distance between atoms.
const SHARE_OF_SPACING: f64 = 0.01;

/// Each atom that is a periodic image of an earlier one, with that one, in the order of the atoms.
pub(super) fn copies(atoms: &[Atom], cell: &UnitCell) -> Vec<(usize, usize)> {
    let Some(lattice) = Lattice::new(&cell.wrapping_sides()) else { return Vec::new() };
    let faces = &lattice.faces()[..lattice.basis().len()];
    let volume: f64 = faces.iter().map(|&(_, height)| height).product();
    let reach = ROUNDING.min(SHARE_OF_SPACING * (volume / atoms.len() as f64).powf(1.0 / faces.len() as f64));
    // An atom and its copy are a whole cell apart, so nearly all atoms are too far inside to be either.
    let inner = |&(normal, height): &(Vector, f64)| {
        let depths = atoms.iter().map(|atom| dot(atom.position, normal));
        let (low, high) = depths.fold((f64::MAX, f64::MIN), |(low, high), depth| (low.min(depth), high.max(depth)));
        (normal, high - height + reach..low + height - reach)
    };
    let inner: Vec<_> = faces.iter().map(inner).collect();
    let (mut originals, mut copies) = (Neighbours::<usize>::new(lattice.basis(), reach), Vec::new());
    for (at, atom) in atoms.iter().enumerate() {
        if inner.iter().all(|(normal, depths)| depths.contains(&dot(atom.position, *normal))) {
            continue;
        }
        let same = originals.around(atom.position).find(|&(_, &other)| atoms[other].element == atom.element);
        let Some((_, &original)) = same else {
            originals.insert(atom.position, at);
            continue;
        };
        let gap = plus(atom.position, -1.0, atoms[original].position);
        if dot(gap, gap).sqrt() > reach {
            copies.push((at, original));
        }
    }
    copies
}
