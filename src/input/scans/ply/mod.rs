//! PLY files. Of all their elements and properties, the vertices' x, y and z and the faces' corners are kept,
//! or one property of the vertices.

mod body;
mod header;
mod property;

use body::{Body, Bytes, Instance, Words};
use header::{Element, Encoding, Header};

use super::mesh::{Scan, bad_face};
use crate::builders::Faces;
use crate::error::{Error, Result};
use crate::input::reader::Reader;
use crate::input::text::{Lines, Text};
use crate::input::value_column::ValueColumn;

pub(in crate::input) fn is_text(text: &Text) -> bool {
    let mut lines = text.lines().with_content().map(|line| line.text.trim());
    lines.next().is_some_and(|line| line.eq_ignore_ascii_case("ply"))
        && lines.next().is_some_and(|line| line.starts_with(|c: char| c.is_ascii_alphabetic()))
}

/// The header as text, and what follows it.
fn split(bytes: &[u8]) -> Option<(String, &[u8])> {
    let rest = bytes.strip_prefix(b"ply").filter(|rest| rest.starts_with(b"\n") || rest.starts_with(b"\r"))?;
    let mut ends = memchr::memmem::find_iter(bytes, b"end_header").filter(|&at| b"\n\r".contains(&bytes[at - 1]));
    let (header, body) = bytes.split_at(ends.next().map_or(bytes.len(), |at| at + "end_header".len()));
    // The first byte of the body may look like a line end, so the header's own kind is taken off.
    let ending = if rest.starts_with(b"\r\n") { 2 } else { 1 };
    let padding = body.iter().take_while(|&&byte| byte == b' ').count();
    Some((String::from_utf8_lossy(header).into_owned(), body.get(padding + ending..).unwrap_or_default()))
}

pub(in crate::input) fn is_binary(bytes: &[u8]) -> bool {
    split(bytes).is_some_and(|(header, _)| Lines::of(&header).any(|line| line.text.starts_with("format binary")))
}

fn open_binary(bytes: &[u8]) -> Result<(Vec<Element>, impl Body)> {
    let (header, rest) = split(bytes).unwrap_or_default();
    let Header { encoding, elements } = Header::read(&mut Lines::of(&header).with_content())?;
    let least = |element: &Element| element.properties.iter().map(|own| own.length.unwrap_or(own.item).size()).sum();
    match elements.iter().find(|element| element.count.saturating_mul(least(element)) > rest.len()) {
        Some(element) => Err(element.cut_short()),
        None => Ok((elements, Bytes { rest, big_endian: encoding == Encoding::BigEndian })),
    }
}

fn open_text(text: &Text) -> Result<(Vec<Element>, impl Body)> {
    let mut lines = text.lines().with_content();
    let Header { encoding, elements } = Header::read(&mut lines)?;
    if encoding != Encoding::Text {
        return Err(
            Error::data("the header says binary, but the file was saved as text").remedy("copy the original again")
        );
    }
    Ok((elements, Words::of(lines)))
}

pub(in crate::input) fn binary(bytes: &[u8], reader: &Reader) -> Result<Scan> {
    open_binary(bytes).and_then(|(elements, body)| read(&elements, body, reader))
}

pub(in crate::input) fn text(text: &Text, reader: &Reader) -> Result<Scan> {
    open_text(text).and_then(|(elements, body)| read(&elements, body, reader))
}

pub(in crate::input) fn binary_property(bytes: &[u8], wish: Option<&str>) -> Result<ValueColumn> {
    open_binary(bytes).and_then(|(elements, body)| property::read(&elements, body, wish))
}

pub(in crate::input) fn text_property(text: &Text, wish: Option<&str>) -> Result<ValueColumn> {
    open_text(text).and_then(|(elements, body)| property::read(&elements, body, wish))
}

fn read(elements: &[Element], mut body: impl Body, reader: &Reader) -> Result<Scan> {
    let named = |name: &str| elements.iter().position(|element| element.name == name);
    let lacks = || Error::data("the header has no element vertex with the properties x and y").remedy("name them so");
    let vertex = named("vertex").ok_or_else(lacks)?;
    let axes: Vec<usize> = ["x", "y", "z"].iter().map_while(|name| elements[vertex].place(&[name], false)).collect();
    let vertices = elements[vertex].count;
    match axes.len() {
        0 | 1 => Err(lacks()),
        _ if vertices == 0 => Err(Error::data("there are no points")),
        _ => reader.admit_points(vertices),
    }
    .map_err(|error| error.at_line(elements[vertex].line))?;

    let face = named("face").filter(|&at| elements[at].count > 0);
    let corners = face.and_then(|at| elements[at].place(&["vertex_indices", "vertex_index"], true));
    let is_mesh = reader.wants_mesh();
    if let Some(at) = face
        && is_mesh
        && corners.is_none()
    {
        return Err(Error::data("the faces have no list vertex_indices")
            .at_line(elements[at].line)
            .remedy("name it so"));
    }
    if is_mesh && let Some(at) = named("tristrips") {
        return Err(Error::data("strips of triangles are not read")
            .at_line(elements[at].line)
            .remedy("save the mesh with faces"));
    }
    let (mut coordinates, mut faces, mut instance) = (Vec::new(), Faces::new(), Instance::default());
    for (at, element) in elements.iter().enumerate().filter(|(_, element)| !element.properties.is_empty()) {
        for number in 0..element.count {
            instance.read(element, &mut body)?;
            if at == vertex {
                coordinates.extend(axes.iter().map(|&axis| instance.property(axis)[0]));
                if !coordinates.iter().rev().take(axes.len()).all(|x| x.is_finite()) {
                    let cause = format!("vertex {number} has a coordinate that is not finite");
                    return Err(body.locate(Error::data(cause).remedy("remove such points from the scan")));
                }
            } else if is_mesh
                && Some(at) == face
                && let Some(corners) = corners
            {
                let is_vertex = |x: &f64| x.fract() == 0.0 && (0.0..vertices as f64).contains(x);
                match instance.property(corners) {
                    corners if corners.is_empty() || !corners.iter().all(is_vertex) => {
                        return Err(body.locate(bad_face(vertices).remedy(format!("correct face {number}"))));
                    }
                    corners => faces.push(corners.iter().map(|&corner| corner as u32).collect()),
                }
            }
        }
    }
    body.finish()?;
    Ok(Scan { coordinates, columns: axes.len(), face_count: face.map_or(0, |at| elements[at].count), faces: Ok(faces) })
}
