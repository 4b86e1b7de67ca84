//! The Protein Data Bank's format, version 3.3, in which each field has fixed columns.

use std::ops::RangeInclusive;

use super::elements::Element;
use super::names::is_standard_residue;
use super::residues;
use super::site::{ResiduePlace, Site};
use super::structure::{Cut, Excerpt, Frames, Structure, each_line};
use crate::complex::UnitCell;
use crate::error::{Error, Result};
use crate::input::cell::FileCell;
use crate::input::reader::Reader;
use crate::input::text::{Line, Lines, Text, finite_word, quote};

const POSITION: [RangeInclusive<usize>; 3] = [31..=38, 39..=46, 47..=54];
const CELL: [RangeInclusive<usize>; 6] = [7..=15, 16..=24, 25..=33, 34..=40, 41..=47, 48..=54];

/// GROMACS' names of four letters that begin as those of standard residues do.
const LONG_RESIDUES: &str = "ARGN ASPH ASPP CYS1 CYS2 CYSH GLUH GLUP HIS1 HISA HISB HISD HISE HISH HISP LYSH LYSN HEME";

/// The columns of a line, counted from 1, without their padding.
fn field<'a>(line: Line<'a>, columns: RangeInclusive<usize>) -> &'a str {
    let (text, end) = (line.text, line.text.len().min(*columns.end()));
    if text.as_bytes()[..end].is_ascii() {
        return text.get(columns.start() - 1..end).unwrap_or_default().trim();
    }
    let place = |column: usize| text.char_indices().nth(column).map_or(text.len(), |(at, _)| at);
    text[place(columns.start() - 1)..place(*columns.end())].trim()
}

fn is_record(line: Line, name: &str) -> bool {
    line.text.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
}

/// A serial number of six digits or more runs into the record's name.
fn is_atom(line: Line) -> bool {
    is_record(line, "ATOM") && !line.text[4..].starts_with(char::is_alphabetic) || is_record(line, "HETATM")
}

fn lines<'a>(text: &'a Text) -> impl Iterator<Item = Line<'a>> {
    text.lines().map(unindented)
}

fn unindented(line: Line) -> Line {
    Line { text: line.text.trim_start(), ..line }
}

/// An atom's line has its coordinates in their columns. If its spaces are lost, it still has a
/// serial number, two names, and three decimals.
pub(super) fn shows(text: &Text) -> bool {
    let mut head = lines(text).take_while(|line| !line.text.starts_with(|c: char| c.is_ascii_digit() || c == '-'));
    head.by_ref().filter(|&line| is_atom(line)).take(4).any(|line| {
        let words: Vec<&str> = line.words().take(12).collect();
        let is_name = |at: usize| words.get(at).is_some_and(|word| finite_word(word).is_none());
        let decimals = words.iter().filter(|word| word.contains(['.', ',']) && finite_word(word).is_some()).count();
        let has_columns = POSITION.iter().all(|columns| line.text.as_bytes().get(columns.end() - 4) == Some(&b'.'));
        has_columns && field(line, 13..=20).contains(char::is_alphabetic)
            || !is_name(1) && is_name(2) && is_name(3) && decimals >= 3
    })
}

/// A frame ends at ENDMDL or MODEL, or at END, as VMD writes trajectories.
fn ends_frame(line: Line) -> bool {
    is_record(line, "ENDMDL") || is_record(line, "MODEL") || field(line, 1..=6).eq_ignore_ascii_case("END")
}

/// The cut is made at the first atom of the next frame. The last `cell` before that is the next frame's if the
/// `cells_lead` their atoms, and otherwise serves a frame that has none of its own.
pub(super) fn cut<'a>(
    start: Lines<'a>,
    is_whole: bool,
    cell: &mut Option<Excerpt>,
    cells_lead: &mut Option<bool>,
) -> Option<Cut<'a>> {
    let (mut lines, mut last_cell) = (start.clone(), None);
    let (mut has_atoms, mut has_ended, mut has_leading_cell) = (false, false, false);
    let next_atom = lines.seek(|line| {
        let line = unindented(line);
        if is_atom(line) {
            has_atoms = true;
            return has_ended;
        } else if is_record(line, "CRYST1") {
            last_cell = Some(line);
            has_leading_cell |= !has_atoms;
        }
        has_ended |= has_atoms && ends_frame(line);
        false
    });
    if next_atom.is_none() && !is_whole {
        return None;
    }
    let needs_earlier = *cells_lead.get_or_insert(has_leading_cell) || last_cell.is_none();
    let earlier = if needs_earlier { cell.clone() } else { None };
    if let Some(line) = last_cell {
        *cell = Some(Excerpt::of(&[line]));
    }
    Some(if has_atoms { Cut::one(&start, lines, earlier) } else { Cut::none(lines) })
}

pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let (mut atoms, mut cell, mut last_cell) = (Vec::new(), None, None);
    // Within a frame, whether it is the wanted one.
    let mut is_wanted = None;
    // Whether the file has each cell after its atoms, and that of the wanted frame is still to come.
    let (mut cells_trail, mut awaits_cell) = (true, false);
    for line in lines(text) {
        if is_atom(line) {
            if *is_wanted.get_or_insert_with(|| frames.enter()) {
                atoms.push(line);
                if atoms.len() == 1 {
                    (cell, awaits_cell) = (last_cell, cells_trail);
                }
                reader.admit_points(atoms.len()).map_err(|error| error.at_line(line.number))?;
            }
        } else if !line.text.starts_with(|c: char| c.is_alphabetic() || c == '#')
            && ["ATOM ", "HETATM"].iter().any(|name| line.text.contains(name))
        {
            return Err(line
                .error(format!("something stands before an atom's record, in {}", quote(line.text)))
                .remedy("remove it"));
        } else if is_record(line, "CRYST1") {
            last_cell = Some(line);
            cells_trail &= frames.seen() > 0;
            if std::mem::take(&mut awaits_cell) {
                cell = last_cell;
            }
        } else if ends_frame(line) {
            is_wanted = None;
            if frames.are_done() && !awaits_cell {
                break;
            }
        }
    }
    if atoms.is_empty() {
        return Ok(None);
    }
    let has_long_chains = atoms.iter().any(|&line| shows_long_chain(line));
    let structure = residues::structure(each_line(&atoms, |line| site(line, has_long_chains))?, reader)?;
    // A cell that nothing asks for may be spoilt.
    let is_needed = reader.options.periodic || !reader.options.repeat.is_empty() && reader.options.wrapping().is_none();
    let cell = cell
        .map(|line| cell_of(line, reader))
        .transpose()
        .or_else(|error| if is_needed { Err(error) } else { Ok(None) })?;
    Ok(Some(Structure { cell: cell.flatten().map(FileCell::on_request), ..structure }))
}

fn number(line: Line, columns: RangeInclusive<usize>) -> Result<f64> {
    let (first, last, text) = (*columns.start(), *columns.end(), field(line, columns));
    let value = if line.text.len() >= last { finite_word(text) } else { None };
    value.ok_or_else(|| {
        let found = if line.text.len() < last {
            "the line ends before that".to_owned()
        } else {
            format!("they have {}", quote(text))
        };
        line.error(format!("a PDB file has a number in the columns {first} to {last}, but {found}"))
            .remedy("put the fields in their columns, or read the file as a table with --columns")
    })
}

/// The standard leaves column 21 empty. Some programs give it to the residue's name, and others to the chain's.
fn shows_long_chain(line: Line) -> bool {
    line.text.as_bytes().get(20..22).is_some_and(|columns| !columns.contains(&b' '))
        && is_standard_residue(field(line, 18..=20))
        && !LONG_RESIDUES.split(' ').any(|name| name == field(line, 18..=21))
}

fn site(line: Line, has_long_chains: bool) -> Result<Site> {
    let [x, y, z] = POSITION.map(|columns| number(line, columns));
    let last_of_residue = if has_long_chains { 20 } else { 21 };
    // AutoDock's PDBQT has a charge in the place of the segment, and a type in that of the element.
    let has_charge = line.text.as_bytes().get(70..76).is_some_and(|columns| columns.contains(&b'.'));
    let (segment, element) = if has_charge {
        ("", autodock_element(field(line, 77..=80)))
    } else {
        (field(line, 73..=76), Element::of_label(field(line, 77..=80)))
    };
    let (chain, location) = (field(line, last_of_residue + 1..=22), field(line, 17..=17));
    Ok(Site {
        position: [x?, y?, z?],
        element,
        name: field(line, 13..=16),
        starts_early: !field(line, 13..=13).is_empty(),
        residue: field(line, 18..=last_of_residue),
        is_hetero: is_record(line, "HETATM"),
        place: ResiduePlace { chain, segment, number: [field(line, 23..=26), field(line, 27..=27)] },
        location,
        occupancy: if location.is_empty() { 1.0 } else { finite_word(field(line, 55..=60)).unwrap_or(1.0) },
    })
}

/// AutoDock's types are symbols, but for aromatic carbon and for the donors and acceptors of hydrogen bonds.
fn autodock_element(kind: &str) -> Option<Element> {
    match kind {
        "A" => Element::of("C"),
        "HD" | "HS" | "NA" | "NS" | "OA" | "OS" | "SA" => Element::of(&kind[..1]),
        _ => Element::of(kind),
    }
}

/// A structure that is no crystal has the sides 1, or 0.
fn cell_of(line: Line, reader: &Reader) -> Result<Option<UnitCell>> {
    let [a, b, c, alpha, beta, gamma] = CELL.map(|columns| number(line, columns));
    let parameters = [a?, b?, c?, alpha?, beta?, gamma?];
    if parameters[..3].iter().all(|&side| side <= 1.0) {
        return Ok(None);
    }
    let at_line = |error: Error| error.at_line(line.number);
    let cell = UnitCell::of_lengths_and_angles(parameters).map_err(at_line)?;
    residues::admit_symmetry(field(line, 56..=66), &cell, reader).map_err(at_line)?;
    Ok(Some(cell))
}
