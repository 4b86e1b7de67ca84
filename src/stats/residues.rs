//! The residues that a cycle of a macromolecule passes through.

use rustc_hash::FxHashSet;

use crate::geometry::SpatialCycle;

/// The distinct residues of a cycle's points, which must be atoms, in the order of the atoms' numbers.
pub(super) fn residues(cycle: &SpatialCycle) -> Vec<&str> {
    let atoms = cycle.walks.iter().flatten().zip(cycle.labels.iter().flatten().flatten());
    let mut atoms: Vec<(u32, &str)> = atoms.filter_map(|(&atom, label)| Some((atom, residue_of(label)?))).collect();
    atoms.sort_unstable_by_key(|&(atom, _)| atom);
    let mut seen = FxHashSet::default();
    atoms.into_iter().map(|(_, residue)| residue).filter(|&residue| seen.insert(residue)).collect()
}

/// `A:GLY76` of the label `A:GLY76:CA`. Other atoms' labels have no colon, or end in a number, as `Si:17` does.
pub(crate) fn residue_of(label: &str) -> Option<&str> {
    let (residue, name) = label.rsplit_once(':')?;
    if name.parse::<i64>().is_ok() { None } else { Some(residue) }
}
