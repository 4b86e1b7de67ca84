//! A crystal's sites, and the atoms with which its symmetry fills the cell.

use super::disorder::{self, CrystalSite};
use super::groups::{self, Setting, space_group};
use super::sites::Sites;
use super::symmetry::{Occupied, Operation};
use super::syntax::{Block, Value};
use crate::complex::UnitCell;
use crate::complex::lattice::{Vector, combine};
use crate::error::{Error, Result};
use crate::input::atoms::structure::{Atom, Structure};
use crate::input::cell::FileCell;
use crate::input::reader::Reader;
use crate::input::text::quote;
use crate::words::counted;

const OPERATIONS: [&str; 2] = ["_space_group_symop_operation_xyz", "_symmetry_equiv_pos_as_xyz"];

/// An angle that is not given is a right one.
pub(super) fn cell_of(block: &Block) -> Result<Option<UnitCell>> {
    let [Some(a), Some(b), Some(c)] = ["a", "b", "c"].map(|side| block.value(&[&format!("_cell_length_{side}")]))
    else {
        return Ok(None);
    };
    let angle = |name| block.value(&[&format!("_cell_angle_{name}")]).map_or(Ok(90.0), Value::number);
    let parameters = [a.number()?, b.number()?, c.number()?, angle("alpha")?, angle("beta")?, angle("gamma")?];
    UnitCell::of_lengths_and_angles(parameters).map(Some).map_err(|error| error.at_line(a.line as usize))
}

/// A structure that is no crystal has the sides 1.
pub(super) fn is_real(cell: &UnitCell) -> bool {
    (0..3).any(|side| cell.length(side) > 1.0 + 1e-9)
}

fn listed_operations(block: &Block) -> Result<Option<Vec<Operation>>> {
    let Some(column) = block.column(&OPERATIONS) else {
        let Some(first) = block.value(&["_space_group_symop_magn_operation_xyz"]) else { return Ok(None) };
        let cause = "the symmetry is magnetic, which is not read";
        return Err(first.error(cause).remedy("save the structure as a plain CIF"));
    };
    let operation = |value: Value| {
        let fault = || value.error(format!("{} is no symmetry operation", quote(value.text)));
        Operation::parse(value.text).ok_or_else(|| fault().remedy("write it as '-y, x-y, z+1/3', in quotes"))
    };
    (0..column.len()).map(|row| operation(column.at(row))).collect::<Result<_>>().map(Some)
}

/// Sites in fractions of a cell's sides, the most occupied first.
struct AsymmetricUnit<'s, 'a> {
    sites: &'s [CrystalSite<'a>],
    sides: [Vector; 3],
    reader: &'s Reader<'s>,
}

impl AsymmetricUnit<'_, '_> {
    /// The distinct images of each site in turn, in the order of the operations, each with the number of its site.
    fn images(&self, operations: &[Operation]) -> Result<Vec<(usize, Vector)>> {
        let (mut images, mut occupied) = (Vec::new(), Occupied::new(self.sides));
        for (at, site) in self.sites.iter().enumerate() {
            for image in operations.iter().map(|operation| operation.apply(site.place)) {
                if occupied.take(image) {
                    self.reader.admit_points(images.len() + 1)?;
                    images.push((at, image));
                }
            }
        }
        Ok(images)
    }

    /// Those that the file lists, or else those of the group that it names. The two must not contradict each other.
    fn operations(&self, block: &Block) -> Result<Vec<Operation>> {
        let listed = listed_operations(block)?;
        let Some(group) = space_group(block) else { return Ok(listed.unwrap_or(vec![Operation::IDENTITY])) };
        let settings = groups::settings(block, &self.sides);
        let fault = |but: &str| group.error(format!("the space group is {}, but {but}", quote(group.text)));
        let Some(listed) = listed else {
            return match self.with_stated_multiplicities(settings)?[..] {
                [setting] => Ok(setting.operations()),
                [] => Err(fault("its operations are not listed, and no setting of that name suits the cell")
                    .remedy("correct the name, or list the operations under _space_group_symop_operation_xyz")),
                [Setting { symbol, .. }, ..] => Err(fault("the file does not say which of its two origins is meant")
                    .remedy(format!(
                        "name it '{symbol} :2' if the origin is a centre of inversion, or else '{symbol} :1'"
                    ))),
            };
        };
        let mut order = None;
        for whole in settings.iter().map(Setting::operations) {
            // A short list does no harm if the sites make up for it.
            if whole.len() <= listed.len() || self.images(&whole)?.len() == self.images(&listed)?.len() {
                return Ok(listed);
            }
            order = Some(whole.len());
        }
        match order {
            None if listed != [Operation::IDENTITY] => Ok(listed),
            _ => {
                let all = order.map_or(String::new(), |order| format!("{order} "));
                Err(fault(&format!("the file lists only {} of its {all}operations", listed.len()))
                    .remedy("remove the list to apply the whole group, or name the group 'P 1' to apply only the list"))
            }
        }
    }

    /// Of several settings, those in which each site has as many images as the file says, if there are any.
    fn with_stated_multiplicities(&self, settings: Vec<Setting>) -> Result<Vec<Setting>> {
        if settings.len() < 2 {
            return Ok(settings);
        }
        let mut fitting = Vec::new();
        for setting in &settings {
            let images = self.images(&setting.operations())?;
            let mut orbits = images.chunk_by(|a, b| a.0 == b.0);
            if orbits.all(|orbit| self.sites[orbit[0].0].multiplicity.is_none_or(|stated| stated == orbit.len())) {
                fitting.push(*setting);
            }
        }
        Ok(if fitting.is_empty() { settings } else { fitting })
    }
}

/// Each site in the file's order, with its distinct images in the order of the operations.
pub(super) fn read<'a>(block: &Block<'a>, table: &Sites<'_, 'a>, reader: &Reader) -> Result<Structure<'a>> {
    let cell = cell_of(block)?;
    let own = cell.map(|cell| if is_real(&cell) { FileCell::declared(cell) } else { FileCell::on_request(cell) });
    reader.admit_points(table.len())?;
    let fractions_of = if table.are_fractions { cell.map(|cell| cell.sides) } else { None };
    let sites = disorder::real_sites(block, table, fractions_of.as_ref())?;
    let mut placed: Vec<(usize, Vector)> = sites.iter().map(|site| site.place).enumerate().collect();
    if let Some(sides) = fractions_of {
        let unit = AsymmetricUnit { sites: &sites, sides, reader };
        let operations = unit.operations(block)?;
        if operations != [Operation::IDENTITY] {
            placed = unit.images(&operations)?;
            // Viewers show the sites where the file has them, and where the cell wraps they can stay there.
            let wraps = !reader.options.no_periodic;
            for (at, place) in &mut placed {
                if !wraps || *place != sites[*at].place {
                    *place = place.map(|share| share - share.floor());
                }
            }
            let (operations, sites) = (counted(operations.len(), "symmetry operation"), counted(table.len(), "site"));
            reader.observer.note(&format!("{operations} fill the cell from {sites}"));
        }
        placed.iter_mut().for_each(|(_, place)| *place = combine(&sides, *place));
    } else {
        let listed = listed_operations(block)?;
        if table.are_fractions || listed.map_or(space_group(block).is_some(), |listed| listed != [Operation::IDENTITY])
        {
            return Err(Error::data("a crystal needs its cell and fractional coordinates")
                .at_line(table.line())
                .remedy("add _cell_length_a, _b and _c, and _atom_site_fract_x, _y and _z"));
        }
    }
    let translations = cell.filter(is_real).map_or(Vec::new(), |cell| cell.wrapping_sides());
    let mut placed = disorder::compatible(&sites, placed, &translations);
    let absent = table.len() - placed.chunk_by(|a, b| a.0 == b.0).count();
    if absent > 0 {
        let what = "dummy atoms, empty sites, and those that a site at least as occupied excludes are left out";
        reader.observer.note(&format!("{what}: {}", counted(absent, "site")));
    }
    placed.sort_by_key(|&(at, _)| sites[at].row);
    let atom = |(at, position): (usize, Vector)| match sites[at] {
        CrystalSite { label: "", guess, .. } => Atom::new("X", position, guess),
        CrystalSite { label, guess, .. } => Atom { label: Some(label.to_owned()), ..Atom::new(label, position, guess) },
    };
    Ok(Structure::new(placed.into_iter().map(atom).collect(), own))
}
