//! Which atoms a name means, and which of them `--atoms` keeps.

use std::collections::BTreeSet;

use super::elements::Element;
use super::structure::Atom;
use crate::error::{Error, Result};
use crate::observer::Observer;

type Reading = fn(&Atom, &str) -> bool;

/// The ways to read a wish. The first that fits any atom is taken.
const READINGS: [Reading; 4] = [
    |atom, wish| symbol(atom) == wish,
    // A calcium ion has the name CA too, but who asks for CA in a protein means the carbon.
    |atom, wish| atom.name == wish && !symbol(atom).eq_ignore_ascii_case(wish),
    |atom, wish| !is_symbol(wish) && atom.name.eq_ignore_ascii_case(wish) && !symbol(atom).eq_ignore_ascii_case(wish),
    |atom, wish| !is_symbol(wish) && symbol(atom).eq_ignore_ascii_case(wish),
];

/// An element, type or name, as the atoms of one file make sense of it.
pub(super) struct Wish<'w> {
    text: &'w str,
    /// Its place in [`READINGS`].
    reading: usize,
}

impl<'w> Wish<'w> {
    /// `None` if it fits no atom.
    pub(super) fn among(atoms: &[Atom], text: &'w str) -> Option<Self> {
        let mut wishes = (0..READINGS.len()).map(|reading| Self { text, reading });
        wishes.find(|wish| !text.is_empty() && atoms.iter().any(|atom| wish.fits(atom)))
    }

    pub(super) fn fits(&self, atom: &Atom) -> bool {
        READINGS[self.reading](atom, self.text)
    }

    /// Whether it means a whole element, as the first and the last reading do.
    pub(super) fn is_element(&self) -> bool {
        self.reading == 0 || self.reading == READINGS.len() - 1
    }
}

/// Says that these wishes fit no atom.
pub(super) fn unknown(wishes: &[&str]) -> String {
    let quoted: Vec<String> = wishes.iter().map(|wish| format!("{wish:?}")).collect();
    format!("no atom has the element, type or name {}", quoted.join(" or "))
}

fn symbol(atom: &Atom) -> &'static str {
    atom.element.map_or("", Element::symbol)
}

fn is_symbol(wish: &str) -> bool {
    Element::of(wish).is_some_and(|element| element.symbol() == wish)
}

/// An atom that would be listed by its bare name gets its place in the file too, since its number changes.
pub(super) fn keep_wanted(atoms: &mut Vec<Atom>, wishes: &[String], observer: &dyn Observer) -> Result<()> {
    if wishes.is_empty() {
        return Ok(());
    }
    let (mut wanted, mut strangers) = (vec![false; atoms.len()], Vec::new());
    for wish in wishes.iter().map(|wish| wish.trim()) {
        match Wish::among(atoms, wish) {
            Some(wish) => wanted.iter_mut().zip(&*atoms).for_each(|(wanted, atom)| *wanted |= wish.fits(atom)),
            None => strangers.push(wish),
        }
    }
    if !strangers.is_empty() {
        let cause = unknown(&strangers);
        if !wanted.contains(&true) {
            return Err(Error::data(cause).remedy(format!("give --atoms some of {}", offered(atoms))));
        }
        observer.warn(&format!("{cause}; the file has {}", offered(atoms)));
    }
    let (all, mut places) = (atoms.len(), wanted.iter().enumerate());
    let renumbers = wanted.contains(&false);
    atoms.retain_mut(|atom| {
        let Some((place, true)) = places.next() else { return false };
        if renumbers && atom.label.is_none() {
            atom.label = Some(format!("{}:{place}", atom.name));
        }
        true
    });
    observer.note(&format!("--atoms keeps {} of {all} atoms", atoms.len()));
    Ok(())
}

/// The elements, and then some of the other names.
pub(super) fn offered(atoms: &[Atom]) -> String {
    const MOST: usize = 24;
    let symbols: BTreeSet<&str> = atoms.iter().filter_map(|atom| Some(atom.element?.symbol())).collect();
    let names: BTreeSet<&str> = atoms.iter().map(|atom| atom.name).filter(|name| !symbols.contains(name)).collect();
    let all: Vec<String> =
        symbols.iter().chain(&names).take(MOST + 1).map(|name| name.escape_debug().collect()).collect();
    format!("{}{}", all[..all.len().min(MOST)].join(", "), if all.len() > MOST { ", …" } else { "" })
}
