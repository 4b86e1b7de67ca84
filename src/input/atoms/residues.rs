//! The atoms of a macromolecule, which are known by chain, residue and name.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::Element;
use super::structure::Atom;
use crate::complex::lattice::Vector;
use crate::input::reader::Reader;
use crate::input::text::quote;
use crate::observer::Observer;
use crate::words::counted;

/// A field that the file leaves out is empty.
pub(super) struct Site<'a> {
    pub position: Vector,
    pub element: Option<Element>,
    pub name: &'a str,
    pub chain: &'a str,
    pub residue: &'a str,
    /// The residue's number, and its insertion code.
    pub number: [&'a str; 2],
    /// Whether it is one of several locations of its atom.
    pub is_alternate: bool,
}

impl<'a> Site<'a> {
    /// Its label is such as `A:GLY76:CA`.
    fn atom(&self) -> Atom<'a> {
        let Self { position, element, name, chain, residue, number: [number, code], .. } = *self;
        let label = [chain, if chain.is_empty() { "" } else { ":" }, residue, number, code, ":", name].concat();
        Atom { position, element, name, label: Some(label), radius: None }
    }
}

/// Keeps the first location of each atom. Where residues of several kinds share a place, it keeps the first kind.
pub(super) fn atoms<'a>(mut sites: Vec<Site<'a>>, observer: &dyn Observer) -> Vec<Atom<'a>> {
    let (all, mut kinds, mut seen) = (sites.len(), FxHashMap::default(), FxHashSet::default());
    sites.retain(|site| {
        let place = (site.chain, site.number);
        !site.is_alternate
            || *kinds.entry(place).or_insert(site.residue) == site.residue && seen.insert((place, site.name))
    });
    if sites.len() < all {
        observer.note(&format!(
            "each atom is read at its first location, which leaves out {}",
            counted(all - sites.len(), "other")
        ));
    }
    sites.par_iter().map(Site::atom).collect()
}

/// A macromolecule's file holds only a part of its cell, unless its space group is P 1.
pub(super) fn warn_of_symmetry(group: &str, reader: &Reader) {
    let is_used = reader.options.periodic || !reader.options.repeat.is_empty() && reader.options.wrapping().is_none();
    if is_used && !is_trivial(group) {
        let found = format!("the space group is {}, whose symmetry is not applied to a macromolecule", quote(group));
        reader.observer.warn(&format!("{found}, so the cell may be only partly filled"));
    }
}

/// Whether a space group's symbol or number says that there is no symmetry, or says nothing.
pub(super) fn is_trivial(group: &str) -> bool {
    ["", "1", "p1"].contains(&&*group.replace([' ', '_'], "").to_ascii_lowercase())
}
