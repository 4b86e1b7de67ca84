//! The atoms of a macromolecule, which are known by chain, residue and name.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Guess, Residue};
use super::parts;
use super::site::Site;
use super::structure::{Atom, Structure};
use crate::complex::UnitCell;
use crate::error::{Error, Result};
use crate::input::reader::Reader;
use crate::input::text::quote;
use crate::words::{Float, counted};

/// The chosen parts of a macromolecule, in one conformation, with no cell yet.
pub(super) fn structure<'a>(mut sites: Vec<Site<'a>>, reader: &Reader) -> Result<Structure<'a>> {
    parts::keep_chosen(&mut sites, reader.options, reader.observer)?;
    let left_out = minor_locations(&sites);
    if !left_out.is_empty() {
        let others = counted(left_out.len(), "other");
        reader.observer.note(&format!("each atom is read at its most occupied location, which leaves out {others}"));
        sites = (0..).zip(sites).filter(|(at, _)| !left_out.contains(at)).map(|(_, site)| site).collect();
    }
    Ok(Structure { guests: Some(parts::guests(&sites)), ..Structure::new(atoms(&sites), None) })
}

fn atoms<'a>(sites: &[Site<'a>]) -> Vec<Atom<'a>> {
    if sites.iter().all(|site| site.element.is_some()) {
        return sites.par_iter().map(|site| site.atom(&Residue::default())).collect();
    }
    let residues = sites.par_chunk_by(Site::shares_residue);
    let atoms = residues.flat_map_iter(|sites| {
        let residue = Residue {
            name: sites[0].residue,
            has_carbon: sites.iter().any(|site| Guess::is_carbon(site.name)),
            is_aligned: sites.iter().any(|site| !site.starts_early),
        };
        sites.iter().map(move |site| site.atom(&residue))
    });
    atoms.collect()
}

/// The sites that a more occupied conformer of their residue excludes, or an earlier one that is as occupied. The
/// conformers may be residues of different kinds.
fn minor_locations(sites: &[Site]) -> FxHashSet<usize> {
    let (mut alternates, mut repeats, mut totals) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
    for (at, site) in sites.iter().enumerate().filter(|(_, site)| !site.location.is_empty()) {
        // Large files run out of numbers. A location that comes again is that of another residue.
        let repeat: &mut usize = repeats.entry((site.place, site.name, site.location)).or_default();
        let place = (site.place, *repeat);
        *repeat += 1;
        let (sum, count): &mut (f64, f64) = totals.entry((place, site.location)).or_default();
        (*sum, *count) = (*sum + site.occupancy, *count + 1.0);
        alternates.push((at, place));
    }
    alternates.sort_by_cached_key(|&(at, place)| {
        let (sum, count) = totals[&(place, sites[at].location)];
        (-1e6 * sum / count).round() as i64
    });
    let (mut majors, mut seen, mut minors) = (FxHashMap::default(), FxHashSet::default(), FxHashSet::default());
    for (at, place) in alternates {
        let site = &sites[at];
        let major: &Site = majors.entry(place).or_insert(site);
        let is_other_kind = site.residue != major.residue && site.location != major.location;
        if is_other_kind || !seen.insert((place, site.residue, site.name)) {
            minors.insert(at);
        }
    }
    minors
}

/// Fails if the cell is to be used though it is only partly filled, as a macromolecule's is unless its group is P 1.
pub(super) fn admit_symmetry(group: &str, cell: &UnitCell, reader: &Reader) -> Result<()> {
    let is_used = reader.options.periodic || !reader.options.repeat.is_empty() && reader.options.wrapping().is_none();
    if !is_used || is_trivial(group) {
        return Ok(());
    }
    let sides: Vec<String> = cell.sides.as_flattened().iter().map(|&x| Float(x).to_string()).collect();
    let cause = format!("the space group is {}, whose symmetry is not applied to a macromolecule", quote(group));
    Err(Error::data(cause)
        .remedy(format!("save the whole cell as P 1; or if the atoms fill it already, give --box {}", sides.join(","))))
}

/// Whether a space group's symbol or number says that there is no symmetry, or says nothing.
pub(super) fn is_trivial(group: &str) -> bool {
    ["", "1", "p1"].contains(&&*group.replace([' ', '_'], "").to_ascii_lowercase())
}
