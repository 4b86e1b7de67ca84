//! OME's description of a file's images, in XML.

use roxmltree::{Document, Node};

use super::stack::{RAW_PAGES, Stack, convert, not_followed, spelled};
use crate::error::{Error, Result};
use crate::input::binary::items;

fn damaged() -> Error {
    not_followed("the OME description of this TIFF is damaged, or does not fit its pages")
}

fn several_files() -> Error {
    Error::data("this OME-TIFF is one of a set of several files")
        .remedy(format!("save the set as one file, with Bio-Formats or tifffile; {RAW_PAGES}, of this file alone"))
}

fn children<'a>(node: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn number(node: Node, attribute: &str) -> Result<Option<usize>> {
    node.attribute(attribute).map(|text| text.parse().map_err(|_| damaged())).transpose()
}

/// The images that have planes in this file, which has so many pages.
pub(super) fn stacks(text: &str, pages: usize) -> Result<Vec<Stack>> {
    let document = Document::parse(text).map_err(|_| damaged())?;
    let named = |name: &'static str| document.descendants().filter(move |node| node.has_tag_name(name));
    if named("BinaryOnly").next().is_some() {
        return Err(several_files());
    } else if document.descendants().any(|node| node.tag_name().name().starts_with("ModuloAlong")) {
        return Err(not_followed("the OME description folds more axes into Z, C or T"));
    }
    // A file with no name of its own can only be the one file that is named.
    let own = document.root_element().attribute("UUID");
    let is_anonymous_set = own.is_none() && named("UUID").zip(named("UUID").skip(1)).any(|(a, b)| a.text() != b.text());
    if is_anonymous_set {
        return Err(several_files());
    }
    let is_here = |data: Node| match (own, children(data, "UUID").next()) {
        (Some(own), Some(file)) => file.text().map(str::trim) == Some(own),
        _ => true,
    };
    let (mut stacks, mut unused) = (Vec::new(), pages);
    for pixels in named("Pixels") {
        if children(pixels, "TiffData").all(is_here) {
            let stack = stack(pixels, pages, unused)?;
            unused -= stack.pages.len();
            stacks.push(stack);
        } else if children(pixels, "TiffData").any(is_here) {
            return Err(several_files());
        }
    }
    if stacks.is_empty() { Err(damaged()) } else { Ok(stacks) }
}

/// An image of at most `most` planes.
fn stack(pixels: Node, pages: usize, most: usize) -> Result<Stack> {
    let unit = |axis| pixels.attribute(&*format!("PhysicalSize{axis}Unit")).unwrap_or("µm");
    let step = |axis| {
        let step = pixels.attribute(&*format!("PhysicalSize{axis}")).and_then(|step| step.parse().ok());
        convert(step.unwrap_or(0.0), unit(axis), unit('X'))
    };
    let mut stack = Stack { is_measured: true, ..Stack::default() };
    if step('X') != 0.0 || step('Y') != 0.0 {
        stack.pixel = Some(([step('Y'), step('X')], spelled(unit('X'))));
    }
    let samples = children(pixels, "Channel").next().map_or(Ok(None), |first| number(first, "SamplesPerPixel"))?;
    let order = match pixels.attribute("DimensionOrder") {
        Some(order @ ("XYZCT" | "XYZTC" | "XYCZT" | "XYCTZ" | "XYTZC" | "XYTCZ")) => &order[2..],
        _ => return Err(damaged()),
    };
    let mut axes = Vec::new();
    for axis in order.chars().rev() {
        let size = number(pixels, &format!("Size{axis}"))?.unwrap_or(0);
        let side = if axis == 'C' { size.checked_div(samples.unwrap_or(1)).unwrap_or(0) } else { size };
        match axis {
            _ if side == 0 => return Err(damaged()),
            'C' => stack.push_channels(side),
            'Z' if stack.pixel.is_some() => stack.push(side, step(axis)),
            _ => stack.push(side, 0.0),
        }
        axes.push((axis, side));
    }
    let planes = items(&stack.shape);
    if planes > most as u128 {
        return Err(not_followed(format!("the OME description promises {planes} planes, and {most} pages are left")));
    }
    stack.pages = pages_of_planes(pixels, &axes, planes as usize, pages)?;
    Ok(stack)
}

/// Each `TiffData` maps a run of pages to a run of planes. `axes` have their letters and sides, the slowest first.
fn pages_of_planes(pixels: Node, axes: &[(char, usize)], planes: usize, pages: usize) -> Result<Vec<usize>> {
    if children(pixels, "TiffData").next().is_none() {
        return Ok((0..planes).collect());
    }
    let mut found = vec![None; planes];
    for data in children(pixels, "TiffData") {
        let mut first = 0;
        for &(axis, side) in axes {
            let index = number(data, &format!("First{axis}"))?.unwrap_or(0);
            if index >= side {
                return Err(damaged());
            }
            first = first * side + index;
        }
        let start = number(data, "IFD")?;
        let count = number(data, "PlaneCount")?.or(number(data, "NumPlanes")?);
        let count = count.unwrap_or(if start.is_some() { 1 } else { pages });
        for (plane, page) in found[first..].iter_mut().zip(start.unwrap_or(0)..pages).take(count) {
            if plane.replace(page).is_some() {
                return Err(damaged());
            }
        }
    }
    found
        .into_iter()
        .collect::<Option<_>>()
        .ok_or_else(|| not_followed("the OME description gives some planes no page"))
}
