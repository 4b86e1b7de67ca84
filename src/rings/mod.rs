//! The rings of a network of bonds, as materials science counts them.
//!
//! `bonds.rs` makes the network, from coordinates or from a filtration's edges. `search/` lists its rings under each
//! definition, and `lifespans.rs` places them in a barcode. In a periodic cell a bond says which image of its far atom
//! it joins, so the rings are those of the infinite material, however small the cell is.

mod bonds;
mod lifespans;
mod link;
mod list;
mod options;
mod search;
mod selection;
mod shape;

pub(crate) use bonds::{BondTable, periodic_box};
pub(crate) use link::{Link, Network};
pub use list::Rings;
pub(crate) use list::{Base, Lifespan, RingList};
pub use options::{Bond, RingKind, RingOptions};
pub use selection::RingSelection;
pub(crate) use shape::Shape;

use crate::complex::Stage;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{counted, name_of};

/// The options that name atoms, once those are looked up.
pub(crate) struct NamedAtoms {
    /// Which atoms `--bonds` joins, if it is given.
    pub bonds: Option<BondTable>,
    /// For each vertex, whether a ring's size counts it.
    pub is_counted: Vec<bool>,
}

/// Lists the rings, with their lifespans if there is a barcode of loops.
pub(crate) fn find(mut base: Base, atoms: NamedAtoms, options: &RingOptions, observer: &dyn Observer) -> Result<Rings> {
    let network = match &atoms.bonds {
        Some(table) => bonds::of_atoms(base.filtration(), table)?,
        None => bonds::of_complex(base.filtration(), options.at, observer)?,
    };
    if network.links.is_empty() {
        observer.warn("no two points are joined, so there is no ring; see whether the lengths are in the data's unit");
    }
    let list = search::rings(&network.links, &atoms.is_counted, options, observer)?;
    if !list.are_closed(&network.links) {
        return Err(Error::failure("a ring that was found does not close").remedy("build the filtration again"));
    }
    let lifespans = match &mut base {
        Base::Barcode(barcode) if barcode.filtration.dim > 0 => Some(lifespans::of(barcode, &network.links, &list)?),
        _ => None,
    };
    let (kind, max_size) = (options.kind, options.max_size);
    let (rings, bonds) = (counted(list.len(), "ring"), counted(network.links.len(), "bond"));
    observer.note(&format!("found {rings} of size up to {max_size} among {bonds}, by --kind {}", name_of(&kind)));
    base.filtration_mut().history.push(Stage::new("cycle-rings").with_options(options));
    Ok(Rings { base, kind, max_size, network, list, lifespans })
}
