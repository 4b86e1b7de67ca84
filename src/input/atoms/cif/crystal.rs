//! A crystal's sites, and the atoms with which its symmetry fills the cell.

use super::disorder::{occupancy, real_rows};
use super::sites::Sites;
use super::symmetry::{Occupied, Operation};
use super::syntax::{Block, Value};
use crate::complex::lattice::combine;
use crate::error::{Error, Result};
use crate::input::atoms::elements::Element;
use crate::input::atoms::residues::is_trivial;
use crate::input::atoms::structure::{Atom, Structure};
use crate::input::cell::UnitCell;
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

/// A name or number of the space group, if some says that there is symmetry.
pub(super) fn space_group<'a>(block: &Block<'a>) -> Option<Value<'a>> {
    let tags = [
        "_space_group_name_h-m_alt",
        "_symmetry_space_group_name_h-m",
        "_space_group_name_hall",
        "_symmetry_space_group_name_hall",
        "_space_group_it_number",
        "_symmetry_int_tables_number",
    ];
    tags.iter().filter_map(|tag| block.value(&[tag])).find(|group| !is_trivial(group.text))
}

fn operations(block: &Block) -> Result<Vec<Operation>> {
    let Some(column) = block.column(&OPERATIONS) else {
        if let Some(first) = block.value(&["_space_group_symop_magn_operation_xyz"]) {
            return Err(first
                .error("the symmetry is magnetic, which is not read")
                .remedy("save the structure as a plain CIF"));
        }
        let Some(group) = space_group(block) else { return Ok(vec![Operation::IDENTITY]) };
        return Err(group
            .error(format!("the space group is {}, but its operations are not listed", quote(group.text)))
            .remedy("save the file again with them, as `ase convert` or VESTA does"));
    };
    let operation = |value: Value| {
        let fault = || value.error(format!("{} is no symmetry operation", quote(value.text)));
        Operation::parse(value.text).ok_or_else(|| fault().remedy("write it as '-y, x-y, z+1/3', in quotes"))
    };
    (0..column.len()).map(|row| operation(column.at(row))).collect()
}

/// Each site in turn, with its distinct images in the order of the operations.
pub(super) fn read<'a>(block: &Block<'a>, sites: &Sites<'_, 'a>, reader: &Reader) -> Result<Structure<'a>> {
    let (cell, operations) = (cell_of(block)?, operations(block)?);
    let sides = if sites.are_fractions { cell.as_ref().map(|cell| &cell.sides) } else { None };
    let rows = real_rows(sites, sides, reader.observer)?;
    let (label, symbol, share) =
        (sites.text(&["label", "type_symbol"])?, sites.text(&["type_symbol"])?, sites.text(&["occupancy"])?);
    let atom = |row, position| {
        let element = Element::of_site(symbol(row)).or_else(|| Element::of_site(label(row)));
        Atom {
            position,
            element,
            name: if label(row).is_empty() { "X" } else { label(row) },
            label: Some(label(row).to_owned()).filter(|label| !label.is_empty()),
            radius: None,
        }
    };
    let is_symmetric = operations != [Operation::IDENTITY];
    if !is_symmetric && let Some(group) = space_group(block) {
        let found = format!("the space group is {}, but the only operation listed is x,y,z", quote(group.text));
        reader.observer.warn(&format!("{found}; see whether the sites fill the cell"));
    }
    reader.admit_points(rows.len())?;
    let sides = match cell {
        Some(cell) if sites.are_fractions => cell.sides,
        _ if !sites.are_fractions && !is_symmetric => {
            let atoms = rows.into_iter().map(|row| Ok(atom(row, sites.position(row)?))).collect::<Result<_>>()?;
            return Ok(Structure { atoms, cell });
        }
        _ => {
            return Err(Error::data("a crystal needs its cell and fractional coordinates")
                .at_line(sites.line())
                .remedy("add _cell_length_a, _b and _c, and _atom_site_fract_x, _y and _z"));
        }
    };
    let (mut atoms, mut occupied, mut shared) = (Vec::new(), Occupied::new(sides), 0);
    for row in rows {
        let (site, before) = (sites.position(row)?, atoms.len());
        // Without symmetry the atoms stay as they are listed, but for those that share a site.
        let is_whole = occupancy(share(row)) >= 1.0;
        for image in operations.iter().map(|operation| operation.apply(site)) {
            let place = if is_symmetric { image.map(|share| share - share.floor()) } else { image };
            if !is_symmetric && is_whole || occupied.take(place) {
                reader.admit_points(atoms.len() + 1)?;
                atoms.push(atom(row, combine(&sides, place)));
            }
        }
        shared += usize::from(atoms.len() == before);
    }
    if shared > 0 {
        reader
            .observer
            .note(&format!("an earlier site has the place of {}, and is kept instead", counted(shared, "other")));
    }
    if is_symmetric {
        let (operations, sites) = (counted(operations.len(), "symmetry operation"), counted(sites.len(), "site"));
        reader.observer.note(&format!("{operations} fill the cell from {sites}"));
    }
    Ok(Structure { atoms, cell })
}
