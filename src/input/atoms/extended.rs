//! The comment of an extended XYZ frame, which has `key=value` pairs.
//!
//! `Properties` names the columns, as `name:type:count:…`. `Lattice` has the three sides of the
//! cell, `Origin` its corner, and `pbc` says which of them wrap.

use crate::complex::UnitCell;
use crate::complex::lattice::vector_of;
use crate::error::Result;
use crate::input::text::{Line, finite_word, quote};

/// Descriptors for machine learning have thousands of columns, but not more than this.
const MOST_COLUMNS: usize = 1 << 20;

/// What the column of species holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// Elements, as a rule. Programs also write types and the names of atoms there.
    Species,
    AtomicNumbers,
    Types,
}

/// Where an atom's line has what, counted from 0.
pub(super) struct Columns {
    pub species: Option<usize>,
    pub naming: Naming,
    pub position: usize,
    pub width: usize,
    /// The properties of one column.
    pub singles: Vec<(usize, String)>,
}

impl Columns {
    pub(super) const PLAIN: Self =
        Self { species: Some(0), naming: Naming::Species, position: 1, width: 4, singles: Vec::new() };

    pub(super) fn of(comment: Line) -> Result<Option<Self>> {
        let Some(value) = value_of(comment.text, "properties").filter(|value| value.contains(':')) else {
            return Ok(None);
        };
        let fault = || {
            comment
                .error(format!("Properties={} lacks pos:R:3, or is spoilt", quote(value)))
                .remedy("write it as species:S:1:pos:R:3")
        };
        let (mut named, mut width) = (Vec::new(), 0);
        for part in value.split(':').collect::<Vec<_>>().chunks(3) {
            let [name, _, count] = *part else { return Err(fault()) };
            let count: u16 = count.parse().map_err(|_| fault())?;
            named.push((name.to_ascii_lowercase(), usize::from(count), width));
            width += usize::from(count);
            if width > MOST_COLUMNS {
                return Err(fault());
            }
        }
        let place = |names: &[&str], count| {
            names.iter().find_map(|name| named.iter().find(|own| own.0 == *name && own.1 == count)).map(|own| own.2)
        };
        let position = place(&["pos", "positions"], 3).ok_or_else(fault)?;
        let (species, naming) = match (place(&["species", "symbols"], 1), place(&["z", "numbers"], 1)) {
            (Some(column), _) => (Some(column), Naming::Species),
            (_, Some(column)) => (Some(column), Naming::AtomicNumbers),
            _ => (place(&["type"], 1), Naming::Types),
        };
        let singles = named.into_iter().filter(|own| own.1 == 1).map(|(name, _, place)| (place, name)).collect();
        Ok(Some(Self { species, naming, position, width, singles }))
    }
}

pub(super) fn cell(comment: Line) -> Result<Option<UnitCell>> {
    let items =
        |value| str::split(value, |c: char| c.is_whitespace() || "[]{},".contains(c)).filter(|item| !item.is_empty());
    let Some(lattice) = value_of(comment.text, "lattice") else { return Ok(None) };
    let numbers = |items: &mut dyn Iterator<Item = &str>| items.map(finite_word).collect::<Option<Vec<_>>>();
    let numbers = numbers(&mut lattice.split_whitespace()).or_else(|| numbers(&mut items(lattice)));
    let mut cell = match numbers.as_deref() {
        Some(&[a, b, c]) => UnitCell::of([[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]),
        Some(all) if all.len() == 9 => UnitCell::of([0, 3, 6].map(|at| vector_of(&all[at..]))),
        // A plain comment may say such a thing as lattice=fcc.
        _ if value_of(comment.text, "properties").is_none() => return Ok(None),
        _ => {
            return Err(comment
                .error(format!("Lattice={} is not nine numbers", quote(lattice)))
                .remedy("give the three sides in quotes"));
        }
    };
    if let Some(origin) = value_of(comment.text, "origin")
        && let Some(corner @ [_, _, _]) = items(origin).map(finite_word).collect::<Option<Vec<_>>>().as_deref()
    {
        cell.origin = vector_of(corner);
    }
    if let Some(pbc) = value_of(comment.text, "pbc") {
        let flag = |item: &str| match &*item.to_ascii_lowercase() {
            "t" | "true" | "1" => Some(true),
            "f" | "false" | "0" => Some(false),
            _ => None,
        };
        cell.wraps = match items(pbc).map(flag).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[all]) => [all; 3],
            Some(&[a, b, c]) => [a, b, c],
            _ => {
                return Err(comment
                    .error(format!("pbc={} is not three of T and F", quote(pbc)))
                    .remedy("write it as pbc=\"T T F\""));
            }
        };
    }
    Ok(Some(cell))
}

/// The value of a key, in any case, without its quotes.
pub(super) fn value_of<'a>(comment: &'a str, wanted: &str) -> Option<&'a str> {
    let mut rest = comment.trim_start();
    while !rest.is_empty() {
        let (key, after) = split_item(rest);
        rest = after.trim_start();
        if let Some(after) = rest.strip_prefix('=') {
            let (value, after) = split_item(after.trim_start());
            if key.eq_ignore_ascii_case(wanted) {
                return Some(value);
            }
            rest = after.trim_start();
        }
    }
    None
}

/// The key or value with which `text` begins, and the rest. Quotes and brackets hold spaces.
fn split_item(text: &str) -> (&str, &str) {
    const QUOTES: [char; 4] = ['"', '\'', '“', '”'];
    let (mut quote, mut depth, mut escaped) = (None, 0usize, false);
    let end = text.char_indices().find(|&(at, c)| {
        match c {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            _ if quote.is_some() => quote = quote.filter(|&closing| closing != c),
            '"' | '\'' | '“' if at == 0 => quote = Some(if c == '“' { '”' } else { c }),
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.saturating_sub(1),
            _ => return depth == 0 && (c == '=' || c.is_whitespace()),
        }
        false
    });
    let (item, rest) = text.split_at(end.map_or(text.len(), |(at, _)| at));
    (item.trim_matches(QUOTES), rest)
}
