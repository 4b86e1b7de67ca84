//! Which images a TIFF file holds, by what its writer says or else by the likeness of its pages.

use rustc_hash::FxHashMap;
use tiff::tags::Tag;

use super::directories::TiffFile;
use super::imagej::ImageJ;
use super::ome;
use super::page::Layout;
use super::resolution::Resolution;
use super::stack::{Stack, convert, not_followed};
use crate::error::Result;
use crate::input::binary::{Fields, Kind, items};
use crate::input::images::raster::decimal;

/// MetaMorph's tag with an entry for each plane.
pub(super) const METAMORPH_PLANES: Tag = Tag::Unknown(33629);
const FLUOVIEW_HEADER: Tag = Tag::Unknown(34361);
const ZEISS_LSM: Tag = Tag::Unknown(34412);

/// The images among `pages`, of which there is one at least.
pub(super) fn described(file: &mut TiffFile, pages: Vec<usize>) -> Result<Vec<Stack>> {
    let first = pages[0];
    let text = file.text(first, Tag::ImageDescription, usize::MAX)?;
    let is_scanimage = text.starts_with("state.") || text.starts_with("frameNumbers") || text.contains("scanimage.SI");
    if text.starts_with("ImageJ=") {
        let (layout, resolution) = (Layout::of(file, first)?, Resolution::of(file, first)?);
        Ok(vec![ImageJ(&text).stack(pages, layout, resolution)?])
    } else if text.contains("<OME") || text.contains(":OME ") {
        ome::stacks(&text, file.page_count())
    } else if file.count(first, ZEISS_LSM) >= 64 {
        let bytes = file.raw(first, ZEISS_LSM, 64)?;
        Ok(vec![zeiss(Fields { bytes: &bytes, big_endian: false }, pages)])
    } else if let planes @ 2.. = file.count(first, METAMORPH_PLANES)
        && pages.len() == 1
    {
        Ok(vec![Stack {
            pages,
            shape: vec![planes as usize],
            spacing: vec![0.0],
            is_measured: true,
            ..Stack::default()
        }])
    } else if pages.len() > 1 && (is_scanimage || file.count(first, FLUOVIEW_HEADER) > 0) {
        let writer = if is_scanimage { "ScanImage" } else { "FluoView" };
        Err(not_followed(format!("this TIFF is from {writer}, whose order of channels, slices and times is not read")))
    } else {
        arrays(file, &pages)
    }
}

/// Pages of one size and type make one image.
pub(super) fn alike(file: &mut TiffFile, pages: &[usize]) -> Result<Vec<Stack>> {
    let (mut groups, mut places) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for &page in pages {
        let place = *places.entry(Layout::of(file, page)?).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(page);
    }
    Ok(groups.into_iter().map(Stack::of_pages).collect())
}

/// The header of an LSM file has the sizes along X, Y, Z, C and T from byte 8, and the steps in metres from byte 40.
/// The channels are the samples of a page.
fn zeiss(header: Fields, pages: Vec<usize>) -> Stack {
    let [slices, times] = [16, 24].map(|at| header.get(Kind::Unsigned, 4, at) as usize);
    let [across, down, depth] = [40, 48, 56].map(|at| decimal(convert(header.get(Kind::Float, 8, at), "m", "µm")));
    let mut stack =
        Stack { pages, pixel: Some(([down, across], "µm".to_owned())), is_measured: true, ..Stack::default() };
    stack.push(times, 0.0);
    stack.push(slices, depth);
    stack
}

/// The arrays that tifffile wrote, each with its shape on its first page, and then the other pages.
fn arrays(file: &mut TiffFile, mut pages: &[usize]) -> Result<Vec<Stack>> {
    let (mut stacks, mut others) = (Vec::new(), Vec::new());
    while let [first, ..] = *pages {
        let stack = array(file, pages)?;
        pages = &pages[stack.as_ref().map_or(1, |stack| stack.pages.len())..];
        match stack {
            Some(stack) => stacks.push(stack),
            None => others.push(first),
        }
    }
    stacks.extend(alike(file, &others)?);
    stacks.sort_by_key(|stack| stack.pages[0]);
    Ok(stacks)
}

/// The array that starts at the first of `pages`, if that states a shape which fits them.
fn array(file: &mut TiffFile, pages: &[usize]) -> Result<Option<Stack>> {
    if !file.text(pages[0], Tag::ImageDescription, 1)?.starts_with('{') {
        return Ok(None);
    }
    let text = file.text(pages[0], Tag::ImageDescription, usize::MAX)?;
    let fields: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
    let Ok(shape) = serde_json::from_value::<Vec<usize>>(fields["shape"].clone()) else { return Ok(None) };
    let of_page = Layout::of(file, pages[0])?.shape();
    let ones = shape.iter().rev().take_while(|&&side| side == 1).count().min(32);
    let fit = |trailing: usize| Some((shape[..shape.len() - trailing].strip_suffix(&of_page[..])?, trailing));
    let Some((outer, trailing)) = (0..=ones).find_map(fit) else { return Ok(None) };
    let count = if fields["truncated"] == true { items(outer).min(1) } else { items(outer) };
    if !(1..=pages.len() as u128).contains(&count) {
        return Ok(None);
    }
    // Channels, samples, and wavelengths of emission.
    let letters = fields["axes"].as_str().unwrap_or_default().chars().zip(outer).enumerate();
    let channels = letters.filter(|&(_, (letter, &side))| "CSE".contains(letter) && side > 1).map(|(axis, _)| axis);
    Ok(Some(Stack {
        pages: pages[..count as usize].to_vec(),
        shape: outer.to_vec(),
        spacing: vec![0.0; outer.len()],
        channels: channels.collect(),
        trailing,
        is_measured: true,
        ..Stack::default()
    }))
}
