//! XYZ and extended XYZ. A frame is the number of atoms, a comment, and a line for each atom.

use super::elements::Element;
use super::extended::{Columns, cell, value_of};
use super::fields::{Fields, Found, number_at};
use super::radii::{radius_at, radius_column};
use super::structure::{Atom, Frames, Structure, each_line, too_few_atoms};
use crate::error::Result;
use crate::input::cell::UnitCell;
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

pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let (mut lines, mut found, mut follows_wanted) = (text.lines(), None, false);
    let mut next = next_line(&mut lines);
    while let Some(line) = next {
        let is_titled = line.words().nth(1).is_some_and(|word| finite_word(word).is_none()) && !is_atom(line);
        let count = match count_in(line) {
            None if is_titled => line.words().next().and_then(|word| word.parse().ok()),
            count => count,
        };
        let Some(count) = count else {
            // What follows the frames that matter may be anything but one atom too many.
            let is_species = |word| finite_word(word).is_none() || element_of(word).is_some();
            if found.is_some() && (!follows_wanted || !is_atom(line) || !line.words().take(1).all(is_species)) {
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
            Some(frame(&head, &body.collect::<Vec<_>>(), reader.radius_column())?)
        } else {
            body.for_each(drop);
            None
        };
        next = next_line(&mut lines);
        // ASE may write the cell as lines VEC1 to VEC3.
        let mut sides = Vec::new();
        while let Some(line) = next.filter(|line| line.text.trim_start().starts_with("VEC")) {
            sides.push([number_at(line, 1)?, number_at(line, 2)?, number_at(line, 3)?]);
            next = next_line(&mut lines);
        }
        if let Some(structure) = &mut structure
            && !sides.is_empty()
        {
            structure.cell = Some(UnitCell::of([0, 1, 2].map(|at| sides.get(at).copied().unwrap_or_default())));
        }
        follows_wanted = structure.is_some();
        found = found.or(structure);
    }
    Ok(found)
}

fn frame<'a>(head: &Head<'a>, lines: &[Line<'a>], radii: Option<&str>) -> Result<Structure<'a>> {
    if lines.len() < head.count {
        return Err(too_few_atoms(head.line, head.count, lines.len()));
    }
    let columns = head.comment.map(Columns::of).transpose()?.flatten().unwrap_or(Columns::PLAIN);
    // LAMMPS writes types, which are no atomic numbers.
    let has_types = head.comment.is_some_and(|comment| comment.text.contains("Atoms. Timestep"));
    let axes = [0, 1, 2].map(|axis| Some(columns.position + axis));
    let fields = Fields::new(columns.width, axes, [columns.species]);
    // Plain XYZ may have further columns, which only a number can name.
    let width = columns.width.max(lines.first().map_or(0, |line| line.words().count()));
    let names = columns.singles.iter().map(|(place, name)| (*place, name.as_str()));
    let radii = radius_column(radii, head.comment.unwrap_or(head.line), names, (width, axes))?;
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
        let element = if has_types { Element::of_label(name) } else { element_of(name) };
        Ok(Atom { position, element, name, label: None, radius: radius_at(line, radii)? })
    };
    Ok(Structure { atoms: each_line(lines, atom)?, cell: head.comment.map(cell).transpose()?.flatten() })
}
