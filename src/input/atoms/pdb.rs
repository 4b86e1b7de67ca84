//! The Protein Data Bank's format, version 3.3, in which each field has fixed columns.

use std::ops::RangeInclusive;

use super::elements::Element;
use super::residues::{self, Site};
use super::structure::{Frames, Structure, each_line};
use crate::error::Result;
use crate::input::cell::UnitCell;
use crate::input::reader::Reader;
use crate::input::text::{Line, Text, finite_word, quote};

const POSITION: [RangeInclusive<usize>; 3] = [31..=38, 39..=46, 47..=54];
const CELL: [RangeInclusive<usize>; 6] = [7..=15, 16..=24, 25..=33, 34..=40, 41..=47, 48..=54];

/// Residues whose atoms all have an element of one letter, wherever a program puts their names.
const ORGANIC: &str = "ALA ARG ASN ASP CYS CYX GLN GLU GLY HID HIE HIP HIS HSD HSE HSP ILE LEU LYS MET PHE PRO SER THR \
    TRP TYR VAL A C G U DA DC DG DT HOH SOL WAT";

/// CHARMM's names for ions and their residues.
const IONS: [(&str, &str); 6] =
    [("SOD", "Na"), ("POT", "K"), ("CAL", "Ca"), ("CLA", "Cl"), ("CES", "Cs"), ("LIT", "Li")];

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
    text.lines().map(|line| Line { text: line.text.trim_start(), ..line })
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
pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let (mut atoms, mut cell, mut last_cell) = (Vec::new(), None, None);
    // Within a frame, whether it is the wanted one.
    let mut is_wanted = None;
    for line in lines(text) {
        if is_atom(line) {
            if *is_wanted.get_or_insert_with(|| frames.enter()) {
                atoms.push(line);
                cell = last_cell;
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
        } else if is_record(line, "ENDMDL")
            || is_record(line, "MODEL")
            || field(line, 1..=6).eq_ignore_ascii_case("END")
        {
            is_wanted = None;
            if frames.are_done() {
                break;
            }
        }
    }
    if atoms.is_empty() {
        return Ok(None);
    }
    let atoms = residues::atoms(each_line(&atoms, site)?, reader.observer);
    // A cell that nothing asks for may be spoilt.
    let is_needed = reader.options.periodic || !reader.options.repeat.is_empty();
    let cell = cell
        .map(|line| cell_of(line, reader))
        .transpose()
        .or_else(|error| if is_needed { Err(error) } else { Ok(None) })?;
    Ok(Some(Structure { atoms, cell: cell.flatten() }))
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

fn site(line: Line) -> Result<Site> {
    let [x, y, z] = POSITION.map(|columns| number(line, columns));
    let (name, residue) = (field(line, 13..=16), field(line, 18..=21));
    let element = Element::of(field(line, 77..=78)).or_else(|| guess(name, !field(line, 13..=13).is_empty(), residue));
    let (chain, number) = (field(line, 22..=22), [field(line, 23..=26), field(line, 27..=27)]);
    Ok(Site {
        position: [x?, y?, z?],
        element,
        name,
        chain,
        residue,
        number,
        is_alternate: !field(line, 17..=17).is_empty(),
    })
}

/// The element of an atom, from its name. The standard has a symbol of two letters start in column
/// 13, and one of one letter in 14, but many programs start all in the same column.
fn guess(name: &str, starts_early: bool, residue: &str) -> Option<Element> {
    if let Some((_, symbol)) = IONS.iter().find(|(ion, _)| *ion == name && *ion == residue) {
        return Element::of(symbol);
    }
    let letters = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let (one, two) = (letters.get(..1).and_then(Element::of), letters.get(..2).and_then(Element::of));
    let (Some(_), Some(_), &[first, second, ..]) = (one, two, letters.as_bytes()) else { return two.or(one) };
    // In an organic residue, the second letter says how far an atom is from the backbone.
    let may_be_remote = b"CHNOPS".contains(&first.to_ascii_uppercase())
        && (b"ABGDEZH".contains(&second.to_ascii_uppercase())
            || letters.as_bytes().get(2).is_some_and(u8::is_ascii_alphabetic));
    let is_spelt_as_element = first.is_ascii_uppercase() && second.is_ascii_lowercase();
    let is_ion = name.len() == 2 && name.eq_ignore_ascii_case(residue);
    let has_two_letters = if ORGANIC.split(' ').any(|known| known.eq_ignore_ascii_case(residue)) {
        false
    } else if is_spelt_as_element || is_ion {
        true
    } else if name.len() == 4 || letters.len() < name.len() {
        // A name of four characters starts early whatever its element.
        false
    } else {
        starts_early || !may_be_remote && !first.eq_ignore_ascii_case(&b'H') && !first.eq_ignore_ascii_case(&b'O')
    };
    if has_two_letters { two } else { one }
}

/// A structure that is no crystal has the sides 1, or 0.
fn cell_of(line: Line, reader: &Reader) -> Result<Option<UnitCell>> {
    let [a, b, c, alpha, beta, gamma] = CELL.map(|columns| number(line, columns));
    let parameters = [a?, b?, c?, alpha?, beta?, gamma?];
    if parameters[..3].iter().all(|&side| side <= 1.0) {
        return Ok(None);
    }
    residues::warn_of_symmetry(field(line, 56..=66), reader);
    UnitCell::of_lengths_and_angles(parameters).map(Some).map_err(|error| error.at_line(line.number))
}
