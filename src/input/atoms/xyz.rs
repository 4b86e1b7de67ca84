//! XYZ and extended XYZ. A frame is the number of atoms, a comment, and a line for each atom.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::elements::Element;
use super::extended::{Columns, Naming, cell, value_of};
use super::fields::{Fields, Found, number_at};
use super::names::Guess;
use super::radii::{radius_at, radius_column};
use super::structure::{Atom, Cut, Frames, LengthUnit, Structure, distrust_types, each_line, too_few_atoms};
use crate::complex::UnitCell;
use crate::error::Result;
use crate::input::cell::FileCell;
use crate::input::format::Format;
use crate::input::reader::Reader;
use crate::input::text::{Line, Lines, Text, finite_word, quote};

/// Lines of atoms that are looked at to recognise the format.
const SAMPLE: usize = 8;

fn count_in(line: Line) -> Option<usize> {
    line.text.trim().parse().ok()
}

/// Whether the line is a word that is no key, and at least three numbers.
fn is_atom(line: Line) -> bool {
    let mut words = line.words();
    words.next().is_some_and(|word| !word.contains('=')) && words.take(3).filter_map(finite_word).count() == 3
}

fn element_of(species: &str) -> Option<Element> {
    Element::of_label(species).or_else(|| Element::numbered(species.parse().ok()?))
}

/// The head of a frame.
struct Head<'a> {
    line: Line<'a>,
    count: usize,
    comment: Option<Line<'a>>,
}

impl<'a> Head<'a> {
    /// Takes the comment that follows a count. It may be blank, stand after a blank line, or be lost.
    fn after(line: Line<'a>, count: usize, lines: &mut Lines<'a>) -> Self {
        let mut ahead = lines.clone();
        let comment = ahead.find(Line::is_filled).filter(|&next| {
            let is_next = next.number == line.number + 1;
            let is_whole_without = || count > 0 && is_frame_of(count - 1, ahead.clone());
            let has_element = || next.words().next().is_some_and(|word| Element::of_label(word).is_some());
            if is_next { !(is_atom(next) && has_element() && is_whole_without()) } else { count > 0 && !is_atom(next) }
        });
        if comment.is_some() {
            *lines = ahead;
        }
        Self { line, count, comment }
    }
}

fn next_line<'a>(lines: &mut Lines<'a>) -> Option<Line<'a>> {
    lines.find(Line::has_content)
}

pub(super) fn shows(text: &Text) -> bool {
    let mut lines = text.lines();
    let Some((line, count @ 1..)) = next_line(&mut lines).and_then(|line| Some((line, count_in(line)?))) else {
        return false;
    };
    let below: Vec<Line> = lines.clone().with_content().take(3).collect();
    let comment = Head::after(line, count, &mut lines).comment;
    if comment.is_some_and(|comment| value_of(comment.text, "properties").is_some_and(|value| value.contains(':'))) {
        return true;
    }
    let sample: Vec<Line> = lines.clone().with_content().take(count.min(SAMPLE)).collect();
    let width = sample.get(sample.len() / 2).map_or(0, |line| line.words().count());
    let alike = sample.iter().filter(|&&line| is_atom(line) && line.words().count() == width);
    let species: Vec<&str> = alike.filter_map(|line| line.words().next()).collect();
    let is_frame = is_frame_of(count, lines);
    // Only elements tell further columns from further coordinates, and a number from a first one.
    let is_symbol = |word: &&str| Element::of(word).is_some() || word.eq_ignore_ascii_case("x");
    let elements: Option<Vec<Element>> = species.iter().map(|word| element_of(word)).collect();
    let are_atoms = match elements {
        _ if species.iter().all(is_symbol) => true,
        _ if species.iter().any(|word| finite_word(word).is_some()) => {
            elements.is_some() && species.len() == sample.len()
        }
        _ if width == 4 => is_frame,
        // P1, P2, P3 are points, and C1, O1, H1 atoms.
        elements => elements.is_some_and(|elements| elements.iter().any(|&other| other != elements[0])),
    };
    // A table under the number of its rows has no comment, and its first row would pass for one.
    let is_table = comment.is_some_and(|comment| is_atom(comment) && comment.words().count() == width) && !is_frame;
    // A spoilt line among atoms is for the reader to point out.
    2 * species.len() > sample.len()
        && are_atoms
        && !is_table
        && !is_phylip(count, &below)
        && !is_phylip(count, &sample)
}

/// Whether just `count` lines come before the next frame, or the end.
fn is_frame_of(count: usize, lines: Lines) -> bool {
    lines.with_content().take_while(|&line| count_in(line).is_none()).take(count.saturating_add(1)).count() == count
}

/// A PHYLIP matrix has the number of its rows too, and then a name and a distance for each.
fn is_phylip(count: usize, rows: &[Line]) -> bool {
    let entry = |row: usize, column: usize| finite_word(rows.get(row)?.words().nth(column + 1)?);
    rows.iter().enumerate().all(|(at, row)| row.words().count() - 1 == count && entry(at, at) == Some(0.0))
        && entry(0, 1) == entry(1, 0)
}

/// The number of atoms, if the line opens a frame. A title may follow it.
fn count_opening(line: Line) -> Option<usize> {
    let is_titled = || line.words().nth(1).is_some_and(|word| finite_word(word).is_none()) && !is_atom(line);
    match count_in(line) {
        None if is_titled() => line.words().next()?.parse().ok(),
        count => count,
    }
}

/// Whether a line after a frame is one more atom.
fn is_spare_atom(line: Line) -> bool {
    is_atom(line) && line.words().take(1).all(|word| finite_word(word).is_none() || element_of(word).is_some())
}

fn is_side(line: Line) -> bool {
    line.text.trim_start().starts_with("VEC")
}

/// A frame ends after its atoms and its cell. One with too few or too many atoms, or with no count, still ends before
/// the next count, so that it spoils no other frame.
pub(super) fn cut(start: Lines, is_whole: bool) -> Option<Cut> {
    let mut lines = start.clone();
    let first = next_line(&mut lines);
    let Some((line, count)) = first.and_then(|line| Some((line, count_opening(line)?))) else {
        let mut has_atoms = first.is_some_and(is_spare_atom);
        let next = lines.seek(|line| {
            has_atoms |= is_spare_atom(line);
            count_in(line).is_some()
        });
        if next.is_none() && !is_whole {
            return None;
        }
        // Text without atoms, such as the report of a program at the end, is no frame.
        return Some(if has_atoms { Cut::one(&start, lines, None) } else { Cut::none(lines) });
    };
    Head::after(line, count, &mut lines);
    let mut atoms = 0;
    let mut is_past = |line: Line| {
        atoms += 1;
        if atoms <= count { count_in(line).is_some() } else { !is_side(line) && !is_spare_atom(line) }
    };
    if lines.seek(|line| line.has_content() && is_past(line)).is_none() && !is_whole {
        return None;
    }
    Some(Cut::one(&start, lines, None))
}

pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let (mut lines, mut found, mut follows_wanted) = (text.lines(), None, false);
    let mut next = next_line(&mut lines);
    while let Some(line) = next {
        let Some(count) = count_opening(line) else {
            // What follows the frames that matter may be anything but one atom too many.
            if found.is_some() && (!follows_wanted || !is_spare_atom(line)) {
                break;
            }
            let remedy = if frames.seen() == 0 {
                "add it, or use --skip-lines"
            } else {
                "correct the number above the last frame"
            };
            return Err(line
                .error(format!("{} stands where the number of atoms should", quote(line.text.trim())))
                .remedy(remedy));
        };
        if frames.are_done() {
            break;
        }
        let head = Head::after(line, count, &mut lines);
        let body = lines.by_ref().filter(Line::has_content).take(count);
        let mut structure = if frames.enter() {
            reader.admit_points(count).map_err(|error| error.at_line(line.number))?;
            Some(frame(&head, &body.collect::<Vec<_>>(), reader)?)
        } else {
            body.for_each(drop);
            None
        };
        next = next_line(&mut lines);
        // ASE may write the cell as lines VEC1 to VEC3.
        let mut sides = Vec::new();
        while let Some(line) = next.filter(|line| is_side(*line)) {
            sides.push([number_at(line, 1)?, number_at(line, 2)?, number_at(line, 3)?]);
            next = next_line(&mut lines);
        }
        if let Some(structure) = &mut structure
            && !sides.is_empty()
        {
            structure.cell = Some(FileCell::declared(UnitCell::of_rows(sides.as_flattened(), 3)));
        }
        follows_wanted = structure.is_some();
        found = found.or(structure);
    }
    Ok(found)
}

fn frame<'a>(head: &Head<'a>, lines: &[Line<'a>], reader: &Reader) -> Result<Structure<'a>> {
    if lines.len() < head.count {
        return Err(too_few_atoms(head.line, head.count, lines.len()));
    }
    let columns = match head.comment.map(Columns::of).transpose()?.flatten() {
        Some(declared) => declared,
        None => plain_columns(head, lines, reader)?,
    };
    let axes = [0, 1, 2].map(|axis| Some(columns.position + axis));
    let fields = Fields::new(columns.width, axes, [columns.species]);
    // Plain XYZ may have further columns, which only a number can name.
    let width = columns.width.max(lines.first().map_or(0, |line| line.words().count()));
    let names = columns.singles.iter().map(|(place, name)| (*place, name.as_str()));
    let radii = radius_column(reader.radius_column(), head.comment.unwrap_or(head.line), names, (width, axes))?;
    let atom = |line: Line<'a>| {
        let Found { position, words: [species], width } = fields.read(line)?;
        if width == 1 && count_in(line).is_some() {
            return Err(too_few_atoms(
                head.line,
                head.count,
                lines.partition_point(|other| other.number < line.number),
            ));
        } else if width < columns.width {
            let cause = format!("the line has {width} of an atom's {} columns", columns.width);
            return Err(line.error(cause).remedy("separate them by spaces, or correct the number of atoms above"));
        }
        let name = if species.is_empty() { "X" } else { species.trim_matches('"') };
        Ok(Atom { radius: radius_at(line, radii)?, ..Atom::new(name, position, Guess::certain(element_of(name))) })
    };
    let mut atoms = each_line(lines, atom)?;
    settle_elements(&mut atoms, columns.naming);
    let cell = head.comment.map(cell).transpose()?.flatten().map(FileCell::declared);
    Ok(Structure { unit: head.comment.and_then(length_unit), ..Structure::new(atoms, cell) })
}

/// The columns of a frame that does not name them. Some programs write an id and a type before the coordinates, and
/// those are whole numbers where the coordinates are not.
fn plain_columns(head: &Head, lines: &[Line], reader: &Reader) -> Result<Columns> {
    let is_whole = |line: &Line, column| line.words().nth(column).is_some_and(|word| word.parse::<u64>().is_ok());
    let is_decimal = |line: &Line, column| line.words().nth(column).is_some_and(|word| word.contains('.'));
    let has_second_count = lines.len() > 1
        && lines.iter().all(|line| is_whole(line, 1) && line.words().nth(4).and_then(finite_word).is_some())
        && (2..5).all(|column| lines.iter().any(|line| is_decimal(line, column)));
    if has_second_count {
        let mut ids = FxHashSet::default();
        if lines.iter().all(|line| is_whole(line, 0) && ids.insert(line.words().next())) {
            reader.observer.note("each line is read as an id, a type and three coordinates");
            return Ok(Columns { species: Some(1), naming: Naming::Types, position: 2, width: 5, ..Columns::PLAIN });
        }
        if reader.options.format != Format::Xyz {
            let skipped = lines[0].number - 1;
            return Err(lines[0].error("column 2 has only whole numbers, so it may be x or a type").remedy(format!(
                "for x give --format xyz; for a type, --skip-lines {skipped} --columns 3-5, or name the columns in Properties"
            )));
        }
    }
    let is_dump = head.comment.is_some_and(|comment| comment.text.contains("Atoms. Timestep"));
    Ok(Columns { naming: if is_dump { Naming::Types } else { Naming::Species }, ..Columns::PLAIN })
}

/// Takes back the elements that the species of a frame only seem to be.
fn settle_elements(atoms: &mut [Atom], naming: Naming) {
    let is_number = |atom: &Atom| atom.name.starts_with(|c: char| c.is_ascii_digit());
    if naming == Naming::AtomicNumbers || atoms.par_iter().all(|atom| Element::spelt(atom.name).is_some()) {
        return;
    }
    // Types count from 1, so they would be hydrogen alone, or include helium.
    let has_numbered_types = naming == Naming::Types
        || atoms.iter().any(|atom| atom.name == "2")
        || atoms.iter().all(|atom| atom.name == "1");
    if has_numbered_types {
        atoms.iter_mut().filter(|atom| is_number(atom)).for_each(|atom| atom.element = None);
    }
    if naming == Naming::Types {
        return distrust_types(atoms, |atom| atom.name);
    }
    // Beside CB or OW, or in small letters as a force field has it, CA need not be calcium.
    let is_no_symbol = |atom: &Atom| {
        atom.name.starts_with(char::is_lowercase) || atom.element.is_none() && !is_number(atom) && atom.name != "X"
    };
    if atoms.iter().any(is_no_symbol) {
        for atom in atoms.iter_mut().filter(|atom| atom.element.is_some() && !is_number(atom)) {
            Guess { element: atom.element, rival: atom.rival } = Guess::of_label(atom.name, &[]);
        }
    }
}

/// The unit that a comment names for the coordinates, unless that is the ångström. i-PI writes `positions{atomic_unit}`.
fn length_unit(comment: Line) -> Option<LengthUnit> {
    let text = comment.text.to_lowercase();
    let of_positions = text.split_whitespace().find(|word| word.ends_with('}') && !word.starts_with("cell{"));
    let text = of_positions.filter(|word| word.contains('{') && !word.contains('=')).unwrap_or(&text);
    let words: Vec<&str> = text.split(|c: char| c.is_whitespace() || "()[]{}=:,;.\"'".contains(c)).collect();
    // After a number, a unit is that of some other length, as in "a sphere of 3 nm".
    let names = |units: &[&str]| {
        let is_number = |word: &str| word.ends_with(|c: char| c.is_ascii_digit());
        (0..words.len()).any(|at| units.contains(&words[at]) && (at == 0 || !is_number(words[at - 1])))
    };
    if names(&["angstrom", "angstroms", "å"]) {
        None
    } else if names(&["bohr", "bohrs", "atomic_unit"]) {
        Some(LengthUnit::BOHR)
    } else if names(&["nm", "nanometer", "nanometers", "nanometre", "nanometres"]) {
        Some(LengthUnit::NANOMETRE)
    } else {
        None
    }
}
