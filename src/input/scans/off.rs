//! OFF files, with their keyword or without it.

use super::mesh::{Scan, bad_face};
use crate::error::Result;
use crate::input::reader::Reader;
use crate::input::text::{Dialect, Line, Sheet, quote, whole_number};
use crate::words::counted;

/// The letters before `OFF`, and what follows it. Some writers leave no space before the counts.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let (prefix, rest) = line.trim_start().split_once("OFF")?;
    let ends = rest.chars().next().is_none_or(|c| c.is_whitespace() || c.is_ascii_digit() || c == '#');
    if ends && prefix.chars().all(|c| "STCN4n".contains(c)) { Some((prefix, rest)) } else { None }
}

pub(in crate::input) fn is_off(sheet: &Sheet) -> bool {
    keyword(sheet.lines[0].text).is_some()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('#').next().unwrap_or(line).split_whitespace()
}

struct Off<'s, 'a> {
    /// Coordinates of a vertex.
    columns: usize,
    /// Whether normals, colours or texture coordinates follow those.
    has_extras: bool,
    vertices: &'s [Line<'a>],
    faces: &'s [Line<'a>],
}

impl<'s, 'a> Off<'s, 'a> {
    fn of(sheet: &'s Sheet<'a>) -> Result<Self> {
        let first = sheet.lines[0];
        let (prefix, rest) = keyword(first.text).unwrap_or(("", first.text));
        // An nOFF file gives its dimension before the counts of vertices, faces and edges.
        let given = usize::from(prefix.contains('n'));
        let (mut counts, mut body): (Vec<&str>, _) = (words(rest).collect(), &sheet.lines[1..]);
        while counts.len() < given + 2
            && let Some(line) = body.split_off_first()
        {
            counts.extend(words(line.text));
        }
        let counts: Option<Vec<usize>> = counts.into_iter().map(whole_number).collect();
        let (columns, vertices, faces) = match (given, counts.as_deref()) {
            (0, Some(&[vertices, faces, ..])) => (None, vertices, faces),
            (1, Some(&[columns @ 1..=usize::MAX, vertices, faces, ..])) => (Some(columns), vertices, faces),
            _ if rest == first.text => return Err(first.error("an OFF file begins with OFF, or with its counts")),
            _ => return Err(first.error("the counts of vertices and faces do not follow OFF")),
        };
        if vertices == 0 || vertices.checked_add(faces) != Some(body.len()) {
            let promise = format!("the header promises {vertices} vertices and {}", counted(faces, "face"));
            return Err(first.error(format!("{promise}, but {} follow", counted(body.len(), "line"))));
        }
        // Files for GUDHI often have points of any dimension under a plain OFF.
        let has_extras = prefix.contains(['S', 'C', 'N']);
        let usual = if has_extras { 3 + usize::from(prefix.contains('4')) } else { words(body[0].text).count().max(1) };
        let (vertices, faces) = body.split_at(vertices);
        Ok(Self { columns: columns.unwrap_or(usual), has_extras, vertices, faces })
    }

    fn coordinates(&self) -> Result<Vec<f64>> {
        let mut coordinates = Vec::new();
        for line in self.vertices {
            let found = words(line.text).count();
            if found < self.columns || found > self.columns && !self.has_extras {
                let cause =
                    format!("the vertex has {}, and should have {}", counted(found, "coordinate"), self.columns);
                return Err(line.error(cause).at_column(found.min(self.columns) + 1));
            }
            for (word, column) in words(line.text).zip(1..=self.columns) {
                let value = Dialect::WORDS.parse(word).filter(|value| value.is_finite());
                let fault = || line.error(format!("{} is not a finite number", quote(word))).at_column(column);
                coordinates.push(value.ok_or_else(fault)?);
            }
        }
        Ok(coordinates)
    }

    /// The corners of a face. A colour may follow them.
    fn corners(&self, line: &Line) -> Result<Vec<u32>> {
        let mut numbers = words(line.text).map(whole_number);
        let count = numbers.next().flatten().unwrap_or(0);
        let is_vertex = |&corner: &usize| corner < self.vertices.len();
        let corners: Vec<u32> =
            numbers.take(count).map_while(|corner| corner.filter(is_vertex)).map(|v| v as u32).collect();
        if count == 0 || corners.len() < count {
            return Err(bad_face(self.vertices.len()).at_line(line.number).at_column(corners.len() + 1 + count.min(1)));
        }
        Ok(corners)
    }
}

pub(in crate::input) fn read(sheet: &Sheet) -> Result<Scan> {
    let off = Off::of(sheet)?;
    let faces = off.faces.iter().map(|line| off.corners(line)).collect();
    Ok(Scan { coordinates: off.coordinates()?, columns: off.columns, face_count: off.faces.len(), faces })
}

impl Reader<'_> {
    /// Whether the first line is three counts that fit the rest exactly. It might be a point all the same.
    pub(in crate::input) fn is_bare_off(&self, sheet: &Sheet) -> bool {
        let first = sheet.lines[0];
        let counts: Option<Vec<usize>> = words(first.text).take(4).map(|word| word.parse().ok()).collect();
        let Some(&[vertices, faces, edges]) = counts.as_deref() else { return false };
        let fits = |off: Off| {
            off.columns == 3 && off.faces.iter().all(|line| off.corners(line).is_ok_and(|corners| corners.len() > 2))
        };
        let is_plain = self.options.for_tables().or(self.options.for_matrices()).is_none();
        let is_off = is_plain && (faces > 0 || vertices > 3 && edges == 0) && Off::of(sheet).is_ok_and(fits);
        if is_off && faces == 0 {
            let guess = format!("line {} is taken for the counts of an OFF file", first.number);
            self.observer.warn(&format!("{guess}; if it is a point, use --format point-cloud or --columns 1-3"));
        }
        is_off
    }
}
