//! CIF files: macromolecules in mmCIF, and crystals. Each model, and each block with atoms, is a frame.

mod crystal;
mod disorder;
mod groups;
mod models;
mod sites;
mod symmetry;
mod syntax;

use rayon::prelude::*;
use syntax::{Block, Blocks, CATEGORIES};

use super::elements::Element;
use super::residues;
use super::site::{ResiduePlace, Site};
use super::structure::{Frames, Structure};
use crate::error::Result;
use crate::input::cell::FileCell;
use crate::input::reader::Reader;
use crate::input::text::Text;
use crystal::{cell_of, is_real};
use disorder::occupancy;
use groups::space_group;
pub(super) use models::cut;
use sites::Sites;

pub(super) fn shows(text: &Text) -> bool {
    let head = || text.lines().with_content().take(20).map(|line| line.text.trim_start().as_bytes());
    let starts =
        |line: &[u8], word: &[u8]| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let mut from_block = head().skip_while(|line| !starts(line, b"data_")).skip(1);
    from_block.next().is_some_and(|line| starts(line, b"_") || starts(line, b"loop_"))
        || head().any(|line| starts(line, b"_cell_length_a"))
}

pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let (mut blocks, mut found) = (Blocks::of(text.lines()), None);
    while !frames.are_done()
        && let Some(block) = blocks.next(&CATEGORIES)?
    {
        let Some(sites) = Sites::of(&block)? else { continue };
        if sites.are_of_macromolecule() {
            found = found.or(macromolecule(&block, &sites, frames, reader)?);
        } else if frames.enter() {
            found = Some(crystal::read(&block, &sites, reader)?);
        }
    }
    Ok(found)
}

/// Chains and residues have the authors' names, as in a PDB file, where the file has them.
fn macromolecule<'a>(
    block: &Block<'a>,
    sites: &Sites<'_, 'a>,
    frames: &mut Frames,
    reader: &Reader,
) -> Result<Option<Structure<'a>>> {
    let model = sites.models()?;
    let (mut rows, mut models) = (Vec::new(), rustc_hash::FxHashMap::default());
    rows.extend((0..sites.len()).filter(|&row| *models.entry(model(row)).or_insert_with(|| frames.enter())));
    if rows.is_empty() {
        return Ok(None);
    }
    reader.admit_points(rows.len())?;
    let [name, chain, residue, number] = ["atom", "asym", "comp", "seq"]
        .map(|part| sites.text(&[&format!("auth_{part}_id"), &format!("label_{part}_id")]));
    let (name, chain, residue, number) = (name?, chain?, residue?, number?);
    let (symbol, code, location) =
        (sites.text(&["type_symbol"])?, sites.text(&["pdbx_pdb_ins_code"])?, sites.text(&["label_alt_id"])?);
    let (segment, share) = (sites.text(&["label_asym_id"])?, sites.text(&["occupancy"])?);
    let record = sites.text(&["group_pdb"])?;
    let site = |&row: &usize| {
        Ok(Site {
            position: sites.position(row)?,
            element: Element::of_label(symbol(row)),
            name: name(row),
            starts_early: false,
            residue: residue(row),
            is_hetero: record(row).eq_ignore_ascii_case("HETATM"),
            place: ResiduePlace { chain: chain(row), segment: segment(row), number: [number(row), code(row)] },
            location: location(row),
            occupancy: occupancy(share(row)),
        })
    };
    let all: Vec<Result<Site>> = rows.par_iter().map(site).collect();
    let structure = residues::structure(all.into_iter().collect::<Result<_>>()?, reader)?;
    let cell = cell_of(block).ok().flatten().filter(is_real);
    if let Some(cell) = &cell {
        residues::admit_symmetry(space_group(block).map_or("", |group| group.text), cell, reader)?;
    }
    Ok(Some(Structure { cell: cell.map(FileCell::on_request), ..structure }))
}
