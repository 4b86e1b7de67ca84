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

/// Deals with the names in an `option` that fit no atom. An element may be absent, so that one command serves many
/// files, but any other name is a slip.
pub(super) fn admit_strangers(option: &str, names: &[&str], atoms: &[Atom], observer: &dyn Observer) -> Result<()> {
    if names.iter().any(|name| Element::of(name).is_none()) {
        return Err(refuse_strangers(option, names, atoms));
    }
    if !names.is_empty() {
        observer.warn(&format!("{option}: {}; the file has {}", unknown(names), offered(atoms)));
    }
    Ok(())
}

pub(super) fn refuse_strangers(option: &str, names: &[&str], atoms: &[Atom]) -> Error {
    Error::data(unknown(names)).remedy(format!("give {option} some of {}", offered(atoms)))
}

fn unknown(wishes: &[&str]) -> String {
    let quoted: Vec<String> = wishes.iter().map(|wish| format!("{wish:?}")).collect();
    format!("no atom has the element, type or name {}", quoted.join(" or "))
}

fn symbol(atom: &Atom) -> &'static str {
    atom.element.map_or("", Element::symbol)
}

fn is_symbol(wish: &str) -> bool {
    Element::spelt(wish).is_some()
}

/// Keeps the atoms that are to be kept, and that fit one of the wishes if there are any. An atom that would be listed
/// by its bare name gets its place in the file too, since its number changes.
pub(super) fn keep_wanted(
    atoms: &mut Vec<Atom>,
    is_kept: &mut [bool],
    wishes: &[String],
    observer: &dyn Observer,
) -> Result<()> {
    if !wishes.is_empty() {
        let wanted = wanted(atoms, wishes, observer)?;
        let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
        let all = count(is_kept);
        is_kept.iter_mut().zip(wanted).for_each(|(is_kept, is_wanted)| *is_kept &= is_wanted);
        observer.note(&format!("--atoms keeps {} of {all} atoms", count(is_kept)));
    }
    if !is_kept.contains(&false) {
        return Ok(());
    }
    let mut places = is_kept.iter().enumerate();
    atoms.retain_mut(|atom| {
        let Some((place, true)) = places.next() else { return false };
        if atom.label.is_none() {
            atom.label = Some(format!("{}:{place}", atom.name));
        }
        true
    });
    Ok(())
}

/// Whether each atom fits one of the wishes.
fn wanted(atoms: &[Atom], wishes: &[String], observer: &dyn Observer) -> Result<Vec<bool>> {
    let wishes: Vec<&str> = wishes.iter().map(|wish| wish.trim()).filter(|wish| !wish.is_empty()).collect();
    let is_wished = |element: Option<Element>| element.is_some_and(|element| wishes.contains(&element.symbol()));
    let is_undecided = |atom: &&Atom| {
        atom.rival.is_some() && is_wished(atom.element) != is_wished(atom.rival) && !wishes.contains(&atom.name)
    };
    if let Some(doubt) = atoms.iter().find(is_undecided).and_then(Atom::doubt) {
        return Err(Error::data(doubt)
            .remedy("to keep it, add its name to --atoms; to leave it out, list names there in place of the element"));
    }
    let (mut wanted, mut strangers) = (vec![false; atoms.len()], Vec::new());
    for &text in &wishes {
        match Wish::among(atoms, text) {
            Some(wish) => wanted.iter_mut().zip(atoms).for_each(|(wanted, atom)| *wanted |= wish.fits(atom)),
            None => strangers.push(text),
        }
    }
    if !wanted.contains(&true) {
        return Err(refuse_strangers("--atoms", if strangers.is_empty() { &[""] } else { &strangers }, atoms));
    }
    admit_strangers("--atoms", &strangers, atoms, observer)?;
    Ok(wanted)
}

/// The elements, and then some of the other names.
fn offered(atoms: &[Atom]) -> String {
    const MOST: usize = 24;
    let symbols: BTreeSet<&str> = atoms.iter().filter_map(|atom| Some(atom.element?.symbol())).collect();
    let names: BTreeSet<&str> = atoms.iter().map(|atom| atom.name).filter(|name| !symbols.contains(name)).collect();
    let all: Vec<String> =
        symbols.iter().chain(&names).take(MOST + 1).map(|name| name.escape_debug().collect()).collect();
    format!("{}{}", all[..all.len().min(MOST)].join(", "), if all.len() > MOST { ", …" } else { "" })
}
