//! Images as text: Perseus's grids, and plain tables.

use rustc_hash::FxHashSet;

use super::limits::ImageLimits;
use super::options::ImageOptions;
use super::raster::{LONG, Layers};
use super::slices;
use crate::error::{Error, Result};
use crate::input::binary::{inexact, is_exact, items, row_major};
use crate::input::lists::market::Banner;
use crate::input::lists::{listed, sparse};
use crate::input::reader::{Purpose, Reader};
use crate::input::scans::{off, ply};
use crate::input::signature::ImageFormat;
use crate::input::table::Grid;
use crate::input::text::{Dialect, Sheet, Text, is_missing, quote};
use crate::input::{atoms, fasta, foreign};
use crate::observer::Observer;
use crate::words::sides;

pub(super) fn read(
    bytes: &[u8],
    options: &ImageOptions,
    limits: &ImageLimits,
    observer: &dyn Observer,
) -> Result<(ImageFormat, Layers)> {
    let for_text = options.for_text();
    let reader = Reader::new(&for_text, Purpose::Rips, observer);
    if ply::is_binary(bytes) {
        return Err(no_image("a PLY scan"));
    }
    let text = match Text::decode_with(bytes, reader.text_options()) {
        Err(error) if error.lacks_remedy() => {
            return Err(
                error.remedy("cube-build reads PNG, TIFF, .npy, NIfTI, MRC, DIPHA, Perseus and tables of numbers")
            );
        }
        text => text?,
    };
    let guesses = options.format == ImageFormat::Auto && options.columns.is_empty();
    let (format, layers) = if options.format == ImageFormat::Perseus || guesses && foreign::is_perseus_image(&text) {
        options.admit_format(ImageFormat::Perseus)?;
        (ImageFormat::Perseus, perseus(&text, options, limits, observer)?)
    } else {
        options.admit_format(ImageFormat::Table)?;
        let layers = table(&text, &reader, options, guesses)?;
        (if layers.raster.shape.len() == 3 { ImageFormat::Slices } else { ImageFormat::Table }, layers)
    };
    limits.admit(&layers.raster.shape, 1)?;
    refuse_rounded(&text, &layers.raster.values)?;
    Ok((format, layers))
}

/// Fails if one of the `values` is written as an integer that no float equals.
fn refuse_rounded(text: &Text, values: &[f64]) -> Result<()> {
    let is_large = |size: &f64| (2f64.powi(53)..=2f64.powi(64)).contains(size);
    let large: FxHashSet<u64> = values.iter().map(|value| value.abs()).filter(is_large).map(f64::to_bits).collect();
    if large.is_empty() {
        return Ok(());
    }
    for line in text.lines().with_content() {
        let words = line.text.split(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c));
        for whole in words.filter_map(|word| word.parse::<i128>().ok()) {
            if !is_exact(whole) && large.contains(&(whole as f64).abs().to_bits()) {
                return Err(inexact(whole).at_line(line.number));
            }
        }
    }
    Ok(())
}

fn no_image(what: &str) -> Error {
    Error::data(format!("this looks like {what}, and no image"))
        .remedy("give it to rips-build or alpha-build; if it is a table of pixels after all, use --format table")
}

/// What a text holds, if it is for another builder.
fn other_data(text: &Text, sheet: &Sheet) -> Option<&'static str> {
    let kinds = [
        (atoms::recognise(text).is_some(), "a file of atoms"),
        (ply::is_text(text) || off::is_off(sheet), "a scan or a mesh"),
        (fasta::is_fasta(text), "a file of sequences"),
        (listed::is_filtration(sheet), "a filtration"),
        (sparse::is_sparse(sheet), "a list of edges"),
    ];
    kinds.into_iter().find(|(shows, _)| *shows).map(|(_, what)| what)
}

fn table(text: &Text, reader: &Reader, options: &ImageOptions, guesses: bool) -> Result<Layers> {
    let mut sheet = reader.sheet(text)?;
    listed::refuse_cubes(&sheet)?;
    let banner = Banner::of(&sheet)?;
    let may_be_volume = guesses || options.format == ImageFormat::Slices;
    let stated = if may_be_volume && banner.is_none() {
        slices::take_header(&mut sheet).or_else(|| slices::shape_in_comment(&sheet))
    } else {
        None
    };
    if guesses && stated.is_none() {
        if let Some(what) = other_data(text, &sheet) {
            return Err(no_image(what));
        }
        foreign::refuse_text(text)?;
        refuse_thin_perseus(&sheet)?;
    }
    let lines = if banner.is_none() { sheet.lines.clone() } else { Vec::new() };
    let mut grid = match banner {
        Some(banner) if banner.is_array => banner.array(&sheet)?,
        Some(_) => return Err(Error::data("this is a sparse matrix").remedy("save it as a dense one, or as .npy")),
        None => Grid::of_sheet(sheet, reader)?,
    };
    if options.missing.is_some() {
        // Even an empty cell takes a byte.
        grid.pad_to_rectangle(text.as_str().len() + 1);
    }
    let ([rows, columns], values) = grid.pixels(options.missing.is_some())?;
    let body = &lines[lines.len().saturating_sub(rows)..];
    let shape = if let Some(shape) = stated {
        if items(&shape) != values.len() as u128 {
            let cause = format!("the file states the shape {}, and has {rows} rows of {columns}", sides(&shape));
            return Err(Error::data(cause).remedy("correct it, or use --format table for one picture"));
        }
        shape
    } else if options.format == ImageFormat::Slices {
        slices::shape_of_blocks(body, columns).ok_or_else(|| {
            Error::data("the rows do not fall into slices of one height").remedy("put a blank line between slices")
        })?
    } else if rows == 1 || columns == 1 {
        vec![values.len()]
    } else {
        if guesses && !grid.is_headed_x_y() {
            slices::refuse_blocks(body, columns)?;
        }
        if guesses && (columns <= 3 && rows > LONG || grid.is_headed_x_y()) {
            let remedy = "give points to rips-build or alpha-build; for a time series name its column with --columns, \
                          and for an image use --format table";
            return Err(Error::data(format!("this table of {rows} rows and {columns} columns looks like points"))
                .remedy(remedy));
        }
        vec![rows, columns]
    };
    Ok(Layers::new(shape, values, None))
}

/// A grid of Perseus with one axis, or with a side of 1, cannot be told from a time series that starts with such numbers.
fn refuse_thin_perseus(sheet: &Sheet) -> Result<()> {
    let mut header = sheet.lines.iter().map(|line| line.text.trim().parse().ok().map(isize::unsigned_abs));
    let Some(Some(axes @ 1..=4)) = header.next() else { return Ok(()) };
    let Some(shape) = header.take(axes).collect::<Option<Vec<usize>>>() else { return Ok(()) };
    let pixels = sheet.lines.len().saturating_sub(1 + axes);
    if pixels > 1 && items(&shape) == pixels as u128 {
        return Err(Error::data(format!("this may be a time series, or a Perseus image of {} pixels", sides(&shape)))
            .remedy("say which, with --format table or --format perseus"));
    }
    Ok(())
}

/// The number of axes, the length of each, and the pixels with the first axis running fastest. GUDHI
/// negates the length of an axis that wraps.
fn perseus(text: &Text, options: &ImageOptions, limits: &ImageLimits, observer: &dyn Observer) -> Result<Layers> {
    let mut words = text.lines().with_content().flat_map(|line| line.words().map(move |word| (line, word)));
    let mut whole = |what: &str, admits: fn(isize) -> bool| {
        let (line, word) = words.next().ok_or_else(|| Error::data(format!("the file ends before {what}")))?;
        word.parse()
            .ok()
            .filter(|&number| admits(number))
            .ok_or_else(|| line.error(format!("{} is not {what}", quote(word))))
    };
    let axes = whole("the number of axes", |axes| (1..=32).contains(&axes))?;
    let lengths: Vec<isize> =
        (0..axes).map(|_| whole("the length of an axis", |side| side != 0)).collect::<Result<_>>()?;
    let shape: Vec<usize> = lengths.iter().map(|length| length.unsigned_abs()).collect();
    limits.admit(&shape, 1)?;
    let are_whole = words.clone().all(|(_, word)| word.parse::<i64>().is_ok_and(|time| time >= -1));
    let pixels = words.map(|(line, word)| match Dialect::WORDS.parse(word) {
        Some(value) => Ok(value),
        None if options.missing.is_some() && is_missing(word) => Ok(f64::NAN),
        None => Err(Dialect::WORDS.fault(word).at_line(line.number)),
    });
    let mut values: Vec<f64> = pixels.collect::<Result<_>>()?;
    if values.len() as u128 != items(&shape) {
        return Err(Error::data(format!("the header promises {} pixels, and {} follow", sides(&shape), values.len())));
    }
    // Perseus itself has only positive whole times, and -1 for a cube that is absent. For GUDHI it is a value.
    if are_whole && values.contains(&-1.0) {
        if values.contains(&0.0) && options.missing.is_none() {
            return Err(Error::data("a pixel of -1 never enters for Perseus, and is a value for GUDHI")
                .remedy("give --missing inf for the first, or write it as -1.0 for the second"));
        }
        observer.note("pixels of -1 never enter, as in Perseus; if -1 is a value, write it as -1.0");
        values.iter_mut().filter(|value| **value == -1.0).for_each(|value| *value = f64::INFINITY);
    }
    let values = row_major(values, &shape);
    let mut layers = Layers::new(shape, values, None);
    layers.raster.has_cells = true;
    layers.raster.periodic = (0..lengths.len()).filter(|&axis| lengths[axis] < 0).collect();
    Ok(layers)
}
