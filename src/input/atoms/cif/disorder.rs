//! Which sites of a crystal make one arrangement of its atoms. Of those that exclude each other, the most occupied is kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sites::Sites;
use super::syntax::Block;
use crate::complex::lattice::{Vector, combine};
use crate::error::Result;
use crate::geometry::Neighbours;
use crate::input::atoms::elements::Element;
use crate::input::atoms::names::Guess;
use crate::input::atoms::radii::van_der_waals;

/// Atoms of two disorder groups that are nearer than this, in ångströms, cannot both be there.
const GROUP_CLASH: f64 = 1.2;

/// No bond is shorter than this share of the sum of its atoms' van der Waals radii, but for those of hydrogen.
const SHORTEST_BOND: f64 = 0.31;
const SHORTEST_BOND_TO_HYDROGEN: f64 = 0.7;

/// Light atoms that are nearer than this are bonded.
const BOND: f64 = 1.8;

/// A site whose occupancy is at least this is whole.
const WHOLE: f64 = 0.995;

pub(super) struct CrystalSite<'a> {
    pub row: usize,
    pub label: &'a str,
    pub guess: Guess,
    /// Its coordinates, as the file has them.
    pub place: Vector,
    /// How many images the file says that it has.
    pub multiplicity: Option<usize>,
    /// The share of cells in which it has its atom.
    occupancy: f64,
    /// Its disorder assembly, and its group within that.
    group: (&'a str, &'a str),
}

/// An occupancy without its uncertainty, and 1 if none is given.
pub(super) fn occupancy(text: &str) -> f64 {
    text.split('(').next().and_then(|digits| digits.parse().ok()).filter(|share: &f64| share.is_finite()).unwrap_or(1.0)
}

/// The sites that are atoms, the most occupied first: no dummies or empty sites, and no group that another excludes.
/// `sides` are the cell's, if the coordinates are fractions of them.
pub(super) fn real_sites<'a>(
    block: &Block,
    table: &Sites<'_, 'a>,
    sides: Option<&[Vector; 3]>,
) -> Result<Vec<CrystalSite<'a>>> {
    let (label, symbol) = (table.text(&["label", "type_symbol"])?, table.text(&["type_symbol"])?);
    let (flag, share) = (table.text(&["calc_flag"])?, table.text(&["occupancy"])?);
    let (assembly, group) = (table.text(&["disorder_assembly"])?, table.text(&["disorder_group"])?);
    let multiplicity = table.text(&["symmetry_multiplicity", "site_symmetry_multiplicity"])?;
    let formula = block.value(&["_chemical_formula_sum"]).map_or("", |formula| formula.text);
    let mut elements: Vec<Element> = formula.split_whitespace().filter_map(Element::of_label).collect();
    elements.sort_unstable();
    elements.dedup();
    // Some programs write 0 for every occupancy.
    let has_shares = (0..table.len()).any(|row| occupancy(share(row)) > 0.0);
    let mut sites = Vec::new();
    for row in 0..table.len() {
        let occupancy = if has_shares { occupancy(share(row)) } else { 1.0 };
        if flag(row).eq_ignore_ascii_case("dum") || occupancy <= 0.0 {
            continue;
        }
        let guesses = [symbol(row), label(row)].map(|name| Guess::of_label(name, &elements));
        let guess = match Element::of_label(symbol(row)) {
            None => guesses.into_iter().find(|guess| guess.element.is_some()).unwrap_or_default(),
            given => Guess::certain(given),
        };
        let (place, multiplicity, group) =
            (table.position(row)?, multiplicity(row).parse().ok(), (assembly(row), group(row)));
        sites.push(CrystalSite { row, label: label(row), guess, place, multiplicity, occupancy, group });
    }
    let excluded = excluded_groups(&sites, sides);
    sites.retain(|site| !excluded.contains(&site.group));
    sites.sort_by(|a, b| b.occupancy.total_cmp(&a.occupancy));
    Ok(sites)
}

/// Groups of one assembly exclude each other. SHELX names no assemblies: there its parts 1 and 2 do, 3 and 4 do, and so
/// on, and any that take the same room.
fn excluded_groups<'a>(sites: &[CrystalSite<'a>], sides: Option<&[Vector; 3]>) -> FxHashSet<(&'a str, &'a str)> {
    let mut members: FxHashMap<_, Vec<&CrystalSite>> = FxHashMap::default();
    for site in sites.iter().filter(|site| !["", "0"].contains(&site.group.1)) {
        members.entry(site.group).or_default().push(site);
    }
    let mut groups: Vec<_> = members.into_iter().collect();
    groups.sort_by_cached_key(|(_, sites)| {
        let mean = sites.iter().map(|site| site.occupancy).sum::<f64>() / sites.len() as f64;
        ((-1e6 * mean).round() as i64, sites[0].row)
    });
    let mut room = Neighbours::new(sides.map_or(&[], |sides| sides), GROUP_CLASH);
    let (mut settled, mut excluded) = (FxHashSet::default(), FxHashSet::default());
    for ((assembly, name), sites) in groups {
        let places = || sites.iter().map(|site| sides.map_or(site.place, |sides| combine(sides, site.place)));
        let pair = name.parse::<i32>().ok().map(|part| part.signum() * ((part.saturating_abs() - 1) / 2 + 1));
        let choice = (assembly, if assembly.is_empty() { pair } else { None });
        let is_in_the_way = assembly.is_empty() && places().any(|place| room.around(place).next().is_some());
        if is_in_the_way || !settled.insert(choice) {
            excluded.insert((assembly, name));
        } else if assembly.is_empty() {
            places().for_each(|place| room.insert(place, ()));
        }
    }
    excluded
}

/// Two atoms that are nearer than this, in ångströms, are alternatives.
fn least_distance(a: &CrystalSite, b: &CrystalSite) -> f64 {
    let [a, b] = [a, b].map(|site| site.guess.element);
    if [a, b].contains(&Element::of("H")) {
        return SHORTEST_BOND_TO_HYDROGEN;
    }
    let radius = |element: Option<Element>| element.and_then(van_der_waals).unwrap_or(1.5);
    (SHORTEST_BOND * (radius(a) + radius(b))).min(BOND)
}

/// The atoms that can be there together. Each is the number of its site and its position, by ascending site. A partly
/// occupied one goes if an earlier one is in its way, and takes the rest of its minor conformer with it.
pub(super) fn compatible(
    sites: &[CrystalSite],
    atoms: Vec<(usize, Vector)>,
    translations: &[Vector],
) -> Vec<(usize, Vector)> {
    if sites.iter().all(|site| site.occupancy >= WHOLE) {
        return atoms;
    }
    let (mut kept, mut is_kept) = (Neighbours::<usize>::new(translations, BOND), vec![false; atoms.len()]);
    let site = |atom: usize| &sites[atoms[atom].0];
    let mut minors = Vec::new();
    for (atom, &(_, position)) in atoms.iter().enumerate() {
        let is_in_the_way = |&(distance, &other): &(f64, &usize)| distance < least_distance(site(atom), site(other));
        let winner = if site(atom).occupancy < WHOLE { kept.around(position).find(is_in_the_way) } else { None };
        match winner {
            None => {
                kept.insert(position, atom);
                is_kept[atom] = true;
            }
            Some((_, &winner)) if site(winner).occupancy > site(atom).occupancy => minors.push(atom),
            Some(_) => {}
        }
    }
    // The atoms of a conformer are bonded, and have one occupancy.
    while let Some(minor) = minors.pop() {
        for (_, &other) in kept.around(atoms[minor].1) {
            if is_kept[other] && site(other).occupancy == site(minor).occupancy && site(other).occupancy < 0.5 {
                is_kept[other] = false;
                minors.push(other);
            }
        }
    }
    atoms.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept).map(|(&atom, _)| atom).collect()
}
