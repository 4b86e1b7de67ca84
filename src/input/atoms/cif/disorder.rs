//! Which sites of a crystal make one arrangement of its atoms.

use super::sites::Sites;
use crate::complex::lattice::{Vector, combine, dot, plus};
use crate::error::Result;
use crate::observer::Observer;
use crate::words::counted;

/// Atoms of two groups that are nearer than this, in ångströms, cannot both be there.
const CLASH: f64 = 1.2;

/// Sites that are occupied together.
struct Group<'a> {
    assembly: &'a str,
    name: &'a str,
    rows: Vec<usize>,
    places: Vec<Vector>,
}

impl Group<'_> {
    /// Groups of one assembly exclude each other. SHELX names no assemblies: there its parts 1 and 2
    /// do, 3 and 4 do, and so on, and any that take the same room.
    fn excludes(&self, other: &Self, sides: Option<&[Vector; 3]>) -> bool {
        let pair = |group: &Self| {
            group.name.parse::<i32>().ok().map(|part| part.signum() * ((part.saturating_abs() - 1) / 2 + 1))
        };
        let clashes = |&a: &Vector, &b: &Vector| {
            let gap = plus(a, -1.0, b);
            let gap = sides.map_or(gap, |sides| combine(sides, gap.map(|share| share - share.round())));
            dot(gap, gap) < CLASH * CLASH
        };
        let is_in_the_way = || self.places.iter().any(|a| other.places.iter().any(|b| clashes(a, b)));
        self.assembly == other.assembly && (!self.assembly.is_empty() || pair(self) == pair(other) || is_in_the_way())
    }
}

/// The share of cells in which a site has its atom.
pub(super) fn occupancy(text: &str) -> f64 {
    text.split('(').next().and_then(|digits| digits.parse().ok()).unwrap_or(1.0)
}

/// The rows that are atoms: no dummies or empty sites, and no group that an earlier one excludes.
/// `sides` are the cell's, if the coordinates are fractions of them.
pub(super) fn real_rows(sites: &Sites, sides: Option<&[Vector; 3]>, observer: &dyn Observer) -> Result<Vec<usize>> {
    let (flag, share) = (sites.text(&["calc_flag"])?, sites.text(&["occupancy"])?);
    let (assembly, name) = (sites.text(&["disorder_assembly"])?, sites.text(&["disorder_group"])?);
    // Some programs write 0 for every occupancy.
    let has_shares = (0..sites.len()).any(|row| occupancy(share(row)) > 0.0);
    let is_atom = |&row: &usize| !flag(row).eq_ignore_ascii_case("dum") && (occupancy(share(row)) > 0.0 || !has_shares);
    let (mut rows, mut groups): (Vec<usize>, Vec<Group>) = Default::default();
    for row in (0..sites.len()).filter(is_atom) {
        let (assembly, name) = (assembly(row), name(row));
        if ["", "0"].contains(&name) {
            rows.push(row);
            continue;
        }
        let at =
            groups.iter().position(|group| (group.assembly, group.name) == (assembly, name)).unwrap_or_else(|| {
                groups.push(Group { assembly, name, rows: Vec::new(), places: Vec::new() });
                groups.len() - 1
            });
        groups[at].rows.push(row);
        groups[at].places.push(sites.position(row)?);
    }
    let mut kept: Vec<&Group> = Vec::new();
    for group in &groups {
        if !kept.iter().any(|earlier| earlier.excludes(group, sides)) {
            kept.push(group);
        }
    }
    rows.extend(kept.iter().flat_map(|group| &group.rows));
    rows.sort_unstable();
    if rows.len() < sites.len() {
        let left_out = counted(sites.len() - rows.len(), "site");
        observer
            .note(&format!("dummy atoms, empty sites and alternatives to an earlier group are left out: {left_out}"));
    }
    // A negative group lies about a special position, where its own images are its alternatives.
    let is_unsettled = |&&row: &&usize| {
        has_shares && occupancy(share(row)) < 0.99 && name(row).parse().unwrap_or(i32::from(!name(row).is_empty())) <= 0
    };
    if let count @ 1.. = rows.iter().filter(is_unsettled).count() {
        let found = format!("the file does not say which of its partly occupied sites go together ({count} in all)");
        observer.warn(&format!("{found}, so atoms may overlap; choose among them by their labels with --atoms"));
    }
    Ok(rows)
}
