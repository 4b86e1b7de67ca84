//! The parts of a macromolecule: which of them are read, and which are ligands or waters.

use std::collections::{BTreeMap, BTreeSet};

use super::names::is_standard_residue;
use super::site::Site;
use super::structure::Guest;
use crate::complex::lattice::{dot, plus};
use crate::error::{Error, Result};
use crate::input::options::DataOptions;
use crate::observer::Observer;
use crate::words::counted;

/// The names of water in the PDB, and in the common programs for molecular dynamics.
const WATERS: [&str; 13] =
    ["HOH", "DOD", "H2O", "WAT", "SOL", "TIP", "TIP3", "TIP4", "TIP5", "SPC", "SPCE", "T3P", "T4P"];

/// The atom of one residue and that of the next by which a peptide or a nucleic acid goes on.
const LINKS: [(&str, &str); 3] = [("C", "N"), ("O3'", "P"), ("O3*", "P")];

/// No such bond is longer than this, in Å.
const LONGEST_LINK: f64 = 2.0;

/// A message lists at most this many names.
const MOST_LISTED: usize = 12;

fn is_water(name: &str) -> bool {
    WATERS.iter().any(|water| water.eq_ignore_ascii_case(name))
}

fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names: Vec<String> =
        names.into_iter().take(MOST_LISTED + 1).map(|name| name.as_ref().escape_debug().collect()).collect();
    if let Some(last) = names.get_mut(MOST_LISTED) {
        *last = "…".to_owned();
    }
    names.join(", ")
}

/// Keeps the sites that `--chains` and `--drop-residues` want.
pub(super) fn keep_chosen(sites: &mut Vec<Site>, options: &DataOptions, observer: &dyn Observer) -> Result<()> {
    let [chains, dropped] =
        [&options.chains, &options.drop_residues].map(|names| Vec::from_iter(names.iter().map(|name| name.trim())));
    admit_chains(sites, &chains)?;
    warn_of_absent_residues(sites, &dropped, observer);
    if !chains.is_empty() {
        let all = sites.len();
        sites.retain(|site| chains.contains(&site.place.chain));
        observer.note(&format!("--chains keeps {} of {all} atoms", sites.len()));
    }
    if !dropped.is_empty() {
        let all = sites.len();
        sites.retain(|site| !dropped.iter().any(|name| name.eq_ignore_ascii_case(site.residue)));
        if sites.is_empty() {
            return Err(Error::data("--drop-residues leaves no atom").remedy("name fewer residues"));
        }
        observer.note(&format!("--drop-residues leaves out {} of {all} atoms", all - sites.len()));
    }
    Ok(())
}

fn admit_chains(sites: &[Site], chains: &[&str]) -> Result<()> {
    let Some(stranger) = chains.iter().find(|&&chain| sites.iter().all(|site| site.place.chain != chain)) else {
        return Ok(());
    };
    let known: BTreeSet<&str> = sites.iter().map(|site| site.place.chain).filter(|name| !name.is_empty()).collect();
    let remedy = if known.is_empty() {
        "the file names no chains, so leave out --chains".to_owned()
    } else {
        format!("give --chains some of {}", listed(known))
    };
    Err(Error::data(format!("there is no chain {stranger:?}")).remedy(remedy))
}

/// A residue may be absent, so that one command serves many files. That water is absent from a dry file is no slip.
fn warn_of_absent_residues(sites: &[Site], dropped: &[&str], observer: &dyn Observer) {
    let has = |test: &dyn Fn(&str) -> bool| sites.iter().any(|site| test(site.residue));
    let is_slip =
        |name: &str| !has(&|residue| residue.eq_ignore_ascii_case(name)) && (!is_water(name) || has(&is_water));
    let absent: Vec<&str> = dropped.iter().copied().filter(|name| is_slip(name)).collect();
    if absent.is_empty() {
        return;
    }
    let mut known = Vec::from_iter(BTreeSet::from_iter(sites.iter().map(|site| site.residue)));
    known.sort_by_key(|name| is_monomer(name));
    observer.warn(&format!("--drop-residues: no residue is named {}; the file has {}", listed(absent), listed(known)));
}

/// Whether this is the name of a standard amino acid or nucleotide, or of a cap.
fn is_monomer(name: &str) -> bool {
    !is_water(name) && !["HEM", "HEC"].contains(&name) && is_standard_residue(name)
}

/// The guests of a macromolecule. A structure with no chain of amino acids or nucleotides has none. A modified residue
/// is known from a ligand by its bond to a neighbour.
pub(super) fn guests<'a>(sites: &[Site<'a>]) -> Vec<Guest<'a>> {
    let residues: Vec<&[Site]> = sites.chunk_by(Site::shares_residue).collect();
    let is_linked = |first: usize| residues.get(first..first + 2).is_some_and(|pair| are_linked(pair[0], pair[1]));
    let (mut guests, mut start) = (Vec::new(), 0);
    for (at, residue) in residues.iter().enumerate() {
        let name = residue[0].residue;
        let is_in_chain = !is_water(name)
            && (!residue[0].is_hetero && is_monomer(name) || is_linked(at) || at > 0 && is_linked(at - 1));
        if !is_in_chain {
            guests.push(Guest { name, atoms: start..start + residue.len() });
        }
        start += residue.len();
    }
    if guests.len() == residues.len() { Vec::new() } else { guests }
}

fn are_linked(residue: &[Site], next: &[Site]) -> bool {
    let position = |sites: &[Site], name: &str| Some(sites.iter().find(|site| site.name == name)?.position);
    LINKS.iter().any(|(from, to)| {
        let (Some(from), Some(to)) = (position(residue, from), position(next, to)) else { return false };
        let gap = plus(to, -1.0, from);
        dot(gap, gap) < LONGEST_LINK * LONGEST_LINK
    })
}

/// The end of the line on what was read: the guests that have an atom left, since they fill pockets. Empty if none has.
pub(super) fn describe_guests(guests: &[Guest], is_kept: &[bool]) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for guest in guests.iter().filter(|guest| is_kept[guest.atoms.clone()].contains(&true)) {
        *counts.entry(guest.name).or_default() += 1;
    }
    let (waters, ligands): (Vec<(&str, usize)>, Vec<_>) =
        counts.iter().map(|(&name, &count)| (name, count)).partition(|(name, _)| is_water(name));
    let mut parts = Vec::new();
    if !ligands.is_empty() {
        let noun = if ligands.len() == 1 { "ligand" } else { "ligands" };
        let named = |&(name, count): &(&str, usize)| {
            if count == 1 { name.to_owned() } else { format!("{name} ({count} copies)") }
        };
        parts.push(format!("the {noun} {}", listed(ligands.iter().map(named))));
    }
    if !waters.is_empty() {
        let count = counted(waters.iter().map(|(_, count)| count).sum(), "water");
        parts.push(format!("{count} named {}", listed(waters.iter().map(|(name, _)| name))));
    }
    if parts.is_empty() {
        return String::new();
    }
    format!(", with {}; --drop-residues opens the pockets that they fill", parts.join(" and "))
}
