//! The text dumps of LAMMPS, in the styles `atom` and `custom`.

use rayon::prelude::*;

use super::elements::Element;
use super::fields::{Fields, Found, number_at};
use super::names::Guess;
use super::radii::{radius_at, radius_column};
use super::structure::{Atom, Cut, Excerpt, Frames, LengthUnit, Structure, distrust_types, each_line, too_few_atoms};
use crate::complex::UnitCell;
use crate::complex::lattice::{Vector, combine, cross, plus};
use crate::error::Result;
use crate::input::cell::FileCell;
use crate::input::reader::Reader;
use crate::input::text::{Line, Lines, Text, quote, whole_number};
use crate::words::Float;

/// The endings of the coordinates' names, the preferred first, and whether each is in shares of the box.
const COORDINATES: [(&str, bool); 4] = [("", false), ("s", true), ("u", false), ("su", true)];

/// The words of a line `ITEM: …` in small letters, if it is one.
#[inline]
fn item(line: Line) -> Option<Vec<String>> {
    if line.text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let (mark, rest) = line.text.trim_start().split_at_checked(5)?;
    if !mark.eq_ignore_ascii_case("ITEM:") {
        return None;
    }
    Some(rest.split_whitespace().map(str::to_ascii_lowercase).collect())
}

pub(super) fn shows(text: &Text) -> bool {
    let is_known =
        |words: Vec<String>| words.first().is_some_and(|word| ["timestep", "number", "box"].contains(&&**word));
    text.lines().with_content().take(8).filter_map(item).any(is_known)
}

/// A frame ends with its atoms. Only the first may name the `units`, which hold for all.
pub(super) fn cut<'a>(start: Lines<'a>, is_whole: bool, units: &mut Option<Excerpt>) -> Option<Cut<'a>> {
    let (mut lines, mut own_units, mut has_items, mut has_atoms) = (start.clone(), None, false, false);
    while let Some(line) = lines.seek(|line| item(line).is_some())
        && !has_atoms
    {
        lines.next();
        has_items = true;
        match item(line).unwrap_or_default().first().map(String::as_str) {
            Some("atoms") => has_atoms = true,
            Some("units") => own_units = lines.clone().find(Line::has_content).map(|style| Excerpt::of(&[line, style])),
            _ => {}
        }
    }
    if lines.rest().is_empty() && !is_whole {
        return None;
    }
    let earlier = units.clone();
    *units = own_units.or(units.take());
    Some(if has_items { Cut::one(&start, lines, earlier) } else { Cut::none(lines) })
}

pub(super) fn read<'a>(text: &'a Text, frames: &mut Frames, reader: &Reader) -> Result<Option<Structure<'a>>> {
    let mut lines = text.lines().with_content().peekable();
    let (mut count, mut bounds, mut unit, mut found) = (None, None, None, None);
    while !frames.are_done()
        && let Some(line) = lines.next()
    {
        let Some(words) = item(line) else { continue };
        let mut body = std::iter::from_fn(|| lines.next_if(|&line| item(line).is_none()));
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["number", "of", "atoms"] => count = body.next(),
            ["units"] => unit = body.next().and_then(|line| length_unit(line.text.trim())),
            ["box", "bounds", ..] => bounds = Some((line, body.take(3).collect::<Vec<_>>())),
            ["atoms", ref names @ ..] if frames.enter() => {
                let lacks =
                    |what| line.error(format!("the frame has no ITEM: {what}")).remedy("copy or make the dump again");
                let count = count.ok_or_else(|| lacks("NUMBER OF ATOMS"))?;
                let (heading, rows) = bounds.as_ref().ok_or_else(|| lacks("BOX BOUNDS"))?;
                let mut cell = cell_of(*heading, rows)?;
                let rows = declared(count, &mut body, reader)?;
                let columns = Columns::of(line, names, reader.radius_column())?;
                let (atoms, is_planar) = (columns.atoms(&rows, &cell)?, columns.axes[2].is_none());
                if is_planar {
                    let [a, b, _] = cell.sides.map(|[x, y, _]| [x, y, 0.0]);
                    (cell.sides, cell.wraps[2], cell.origin[2]) = ([a, b, [0.0; 3]], false, 0.0);
                }
                admit_thickness(*heading, &atoms, &cell, reader)?;
                let structure = Structure::new(atoms, Some(FileCell::declared(cell)));
                let columns = if is_planar { 2 } else { 3 };
                found = Some(Structure { columns, unit, may_repeat_walls: false, ..structure });
            }
            _ => {}
        }
    }
    Ok(found)
}

/// The unit of length in a style of the command `units`, unless that is the ångström.
fn length_unit(style: &str) -> Option<LengthUnit> {
    match style {
        "lj" => Some(LengthUnit { name: "reduced units", angstroms: None }),
        "electron" => Some(LengthUnit::BOHR),
        "nano" => Some(LengthUnit::NANOMETRE),
        "micro" => Some(LengthUnit::of("micrometres", 1e4)),
        "cgs" => Some(LengthUnit::of("centimetres", 1e8)),
        "si" => Some(LengthUnit::of("metres", 1e10)),
        _ => None,
    }
}

/// A simulation in the plane has a thin box that wraps along z too. Fails if that would make a stack of its one layer.
fn admit_thickness(heading: Line, atoms: &[Atom], cell: &UnitCell, reader: &Reader) -> Result<()> {
    let options = reader.options;
    let uses_box = !options.no_periodic && (options.periodic || options.wrapping().is_none());
    let stacks = cell.wraps[2] && (reader.balls().is_some() || !options.repeat.is_empty());
    let [a, b, c] = cell.sides;
    let spacing = (cross(a, b)[2].abs() / atoms.len() as f64).sqrt();
    let is_flat = || atoms.len() > 1 && atoms.iter().all(|atom| atom.position[2] == atoms[0].position[2]);
    if !(uses_box && stacks && c[2].abs() < 1.5 * spacing && is_flat()) {
        return Ok(());
    }
    let [x, tilt, y] = [a[0], b[0], b[1]].map(Float);
    let plane = if b[0] == 0.0 { format!("--period {x},{y},0") } else { format!("--box {x},0,0,{tilt},{y},0,0,0,0") };
    Err(heading.error("all atoms have the same z, in a thin box that wraps along z too").remedy(format!(
        "for one plane give {plane}; for a stack of planes give --period or --box with the third side, and --repeat auto"
    )))
}

/// The lines of atoms, if there are as many as `count` says.
fn declared<'a>(count: Line, body: &mut impl Iterator<Item = Line<'a>>, reader: &Reader) -> Result<Vec<Line<'a>>> {
    let spoilt = || count.error(format!("{} is no number of atoms", quote(count.text))).remedy("correct it");
    let declared = whole_number(count.text.trim()).ok_or_else(spoilt)?;
    reader.admit_points(declared).map_err(|error| error.at_line(count.number))?;
    let rows: Vec<Line> = body.take(declared).collect();
    match body.next() {
        _ if rows.len() < declared => Err(too_few_atoms(count, declared, rows.len())),
        Some(line) => {
            Err(line.error(format!("the frame goes on past its {declared} atoms")).remedy("correct their number"))
        }
        None => Ok(rows),
    }
}

/// A tilted box is given by its bounding box and `xy xz yz`, or by its sides and `abc origin`.
fn cell_of(heading: Line, rows: &[Line]) -> Result<UnitCell> {
    let words = item(heading).unwrap_or_default();
    let has = |name: &str| words.iter().any(|word| word == name);
    let (mut numbers, width) = ([[0.0; 4]; 3], if has("abc") { 4 } else { 2 + usize::from(has("xy")) });
    if rows.len() < 3 {
        return Err(heading.error("three lines of bounds should follow").remedy("copy or make the dump again"));
    }
    for (row, &line) in numbers.iter_mut().zip(rows) {
        (0..width).try_for_each(|at| number_at(line, at).map(|number| row[at] = number))?;
    }
    let (origin, sides) = match numbers {
        _ if has("abc") => (numbers.map(|row| row[3]), numbers.map(|[x, y, z, _]| [x, y, z])),
        [[x_low, x_high, xy, _], [y_low, y_high, xz, _], [z_low, z_high, yz, _]] => {
            let low = [x_low - xy.min(0.0) - xz.min(0.0), y_low - yz.min(0.0), z_low];
            let high = [x_high - xy.max(0.0) - xz.max(0.0), y_high - yz.max(0.0), z_high];
            (low, [[high[0] - low[0], 0.0, 0.0], [xy, high[1] - low[1], 0.0], [xz, yz, high[2] - low[2]]])
        }
    };
    let is_boundary = |word: &&String| word.len() == 2 && word.chars().all(|c| "pfsm".contains(c));
    let wraps: Vec<bool> = words.iter().filter(is_boundary).map(|word| word == "pp").collect();
    Ok(UnitCell { sides, wraps: wraps.try_into().unwrap_or([true; 3]), origin })
}

/// Where an atom's line has what, counted from 0.
struct Columns {
    width: usize,
    id: Option<usize>,
    kind: Option<usize>,
    /// The column of elements, or else that of the labels of types.
    element: Option<usize>,
    has_elements: bool,
    radius: Option<usize>,
    /// A dump of a plane may have no z.
    axes: [Option<usize>; 3],
    is_scaled: bool,
}

impl Columns {
    fn of(heading: Line, names: &[&str], radii: Option<&str>) -> Result<Self> {
        // Old dumps do not name their columns.
        let names = if names.is_empty() { &["id", "type", "xs", "ys", "zs"] } else { names };
        let place = |wanted: &str| names.iter().position(|name| *name == wanted);
        let sets = COORDINATES
            .map(|(ending, is_scaled)| (["x", "y", "z"].map(|axis| place(&format!("{axis}{ending}"))), is_scaled));
        let with = |count: usize| sets.into_iter().find(|(axes, _)| axes[..count].iter().all(Option::is_some));
        let has_z = sets.iter().any(|(axes, _)| axes[2].is_some());
        let lacks =
            || heading.error("the atoms have no coordinates of one kind").remedy("dump x y z, xs ys zs or xu yu zu");
        let (axes, is_scaled) = with(if has_z { 3 } else { 2 }).ok_or_else(lacks)?;
        let kind = place("type");
        Ok(Self {
            width: names.len(),
            id: place("id"),
            kind,
            element: place("element").or(place("typelabel")),
            has_elements: place("element").is_some(),
            radius: radius_column(radii, heading, names.iter().copied().enumerate(), (names.len(), axes))?,
            axes,
            is_scaled,
        })
    }

    /// In the order of their ids, so that an atom has one number in all frames. Its label is such as `Si:17`.
    fn atoms<'a>(&self, rows: &[Line<'a>], cell: &UnitCell) -> Result<Vec<Atom<'a>>> {
        let origin = cell.origin;
        let fields = Fields::new(self.width, self.axes, [self.id, self.kind, self.element]);
        let row = |known: &mut Vec<&'a str>, &line: &Line<'a>| {
            let Found { position, words: [id, kind, element], width } = fields.read(line)?;
            if width != self.width {
                let cause = format!("the line has {width} columns, and ITEM: ATOMS names {}", self.width);
                return Err(line.error(cause).remedy("correct it, or copy the dump again"));
            }
            let spoilt = || line.error(format!("{} is no id", quote(id))).remedy("correct it");
            let id = if id.is_empty() { line.number } else { whole_number(id).ok_or_else(spoilt)? };
            let position = if self.is_scaled { plus(origin, 1.0, combine(&cell.sides, position)) } else { position };
            Ok((id, position, [[kind, element], [element, kind]].map(|words| first_spelling(words, known))))
        };
        let read: Vec<Result<_>> = rows.par_iter().with_min_len(4096).map_init(Vec::new, row).collect();
        let read = read.into_iter().collect::<Result<Vec<_>>>()?;
        let order = by_id(&read.iter().map(|row| row.0).collect::<Vec<_>>(), rows)?;
        let atom = |(id, position, [name, shown]): (usize, Vector, [&'a str; 2])| {
            let mut digits = itoa::Buffer::new();
            let label = if self.id.is_some() { [shown, ":", digits.format(id)].concat() } else { shown.to_owned() };
            Atom { label: Some(label), ..Atom::new(name, position, Guess::certain(Element::of_label(shown))) }
        };
        // A loop that only gathers can wait for many cache misses at once.
        let gather = |part: &[u32]| part.iter().map(|&row| read[row as usize]).collect::<Vec<_>>();
        let blank = Atom::new("", origin, Guess::default());
        let mut atoms: Vec<Atom> = order.par_iter().map(|_| blank.clone()).collect();
        atoms.par_chunks_mut(512).zip(order.par_chunks(512)).for_each(|(atoms, part)| {
            atoms.iter_mut().zip(gather(part)).for_each(|(place, row)| *place = atom(row));
        });
        if !self.has_elements && atoms.iter().any(|atom| atom.element.is_some()) {
            distrust_types(&mut atoms, |atom| atom.label.as_deref().and_then(|it| it.split(':').next()).unwrap_or(""));
        }
        if self.radius.is_some() {
            let radii = each_line(rows, |line| radius_at(line, self.radius))?;
            atoms.iter_mut().zip(order).for_each(|(atom, row)| atom.radius = radii[row as usize]);
        }
        Ok(atoms)
    }
}

/// The first of two words that is there, from where the text first has it. Atoms are then sorted
/// with no look at their lines.
fn first_spelling<'a>(words: [&'a str; 2], known: &mut Vec<&'a str>) -> &'a str {
    const MOST_KNOWN: usize = 16;
    let word = words.into_iter().find(|word| !word.is_empty()).unwrap_or("X");
    known.iter().copied().find(|known| known.bytes().eq(word.bytes())).unwrap_or_else(|| {
        if known.len() < MOST_KNOWN {
            known.push(word);
        }
        word
    })
}

/// The numbers of the rows, by ascending id.
fn by_id(ids: &[usize], rows: &[Line]) -> Result<Vec<u32>> {
    let (low, high) = ids.iter().fold((usize::MAX, 0), |(low, high), &id| (low.min(id), high.max(id)));
    // Ids nearly always run without gaps, and then each has its place.
    if high.checked_sub(low) == Some(ids.len().wrapping_sub(1)) {
        let mut order = vec![u32::MAX; ids.len()];
        (0..).zip(ids).for_each(|(row, id)| order[id - low] = row);
        if !order.contains(&u32::MAX) {
            return Ok(order);
        }
    }
    let mut order: Vec<(usize, u32)> = ids.iter().copied().zip(0..).collect();
    order.par_sort_unstable();
    if let Some(&[(id, first), (_, second)]) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let cause = format!("the id {id} is on line {} too", rows[first as usize].number);
        return Err(rows[second as usize].error(cause).remedy("remove one of them"));
    }
    Ok(order.into_iter().map(|(_, row)| row).collect())
}
