//! Images as text: Perseus's grids, and plain tables.

use super::limits::ImageLimits;
use super::options::ImageOptions;
use super::raster::{LONG, Layers};
use crate::error::{Error, Result};
use crate::input::binary::{items, row_major};
use crate::input::lists::market::Banner;
use crate::input::lists::{listed, sparse};
use crate::input::reader::{Purpose, Reader};
use crate::input::scans::{off, ply};
use crate::input::signature::ImageFormat;
use crate::input::table::Grid;
use crate::input::text::{Dialect, Sheet, Text, quote};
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
        (ImageFormat::Perseus, perseus(&text, limits, observer)?)
    } else {
        (ImageFormat::Table, table(&text, &reader, guesses)?)
    };
    limits.admit(&layers.raster.shape, 1)?;
    let is_rounded = |value: &f64| (2f64.powi(53)..=2f64.powi(64)).contains(&value.abs());
    if layers.raster.values.iter().any(is_rounded) {
        observer.warn("integers above 2^53 are rounded, and may merge; subtract the least value first");
    }
    Ok((format, layers))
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

fn table(text: &Text, reader: &Reader, guesses: bool) -> Result<Layers> {
    let sheet = reader.sheet(text)?;
    listed::refuse_cubes(&sheet)?;
    let banner = Banner::of(&sheet)?;
    if guesses {
        if let Some(what) = other_data(text, &sheet) {
            return Err(no_image(what));
        }
        foreign::refuse_text(text)?;
    }
    let grid = match banner {
        Some(banner) if banner.is_array => banner.array(&sheet)?,
        Some(_) => return Err(Error::data("this is a sparse matrix").remedy("save it as a dense one, or as .npy")),
        None => Grid::of_sheet(sheet, reader)?,
    };
    let (shape, values) = match grid.pixels()? {
        ([rows, 1] | [1, rows], values) => (vec![rows], values),
        ([rows, columns], _) if guesses && (columns <= 3 && rows > LONG || grid.is_headed_x_y()) => {
            let remedy = "give points to rips-build or alpha-build; for a time series name its column with --columns, \
                          and for an image use --format table";
            return Err(Error::data(format!("this table of {rows} rows and {columns} columns looks like points"))
                .remedy(remedy));
        }
        (shape, values) => (shape.to_vec(), values),
    };
    Ok(Layers::new(shape, values, None))
}

/// The number of axes, the length of each, and the pixels with the first axis running fastest. GUDHI
/// negates the length of an axis that wraps.
fn perseus(text: &Text, limits: &ImageLimits, observer: &dyn Observer) -> Result<Layers> {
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
    let pixels = words
        .map(|(line, word)| Dialect::WORDS.parse(word).ok_or_else(|| Dialect::WORDS.fault(word).at_line(line.number)));
    let mut values: Vec<f64> = pixels.collect::<Result<_>>()?;
    if values.len() as u128 != items(&shape) {
        return Err(Error::data(format!("the header promises {} pixels, and {} follow", sides(&shape), values.len())));
    }
    // Perseus itself has only whole times, and -1 for a cube that is absent. For GUDHI it is a value.
    if values.contains(&-1.0) && values.iter().all(|&value| value >= -1.0 && value.fract() == 0.0) {
        observer.warn("pixels of -1 never enter, as in Perseus; if -1 is a value, save the image as .npy");
        values.iter_mut().filter(|value| **value == -1.0).for_each(|value| *value = f64::INFINITY);
    }
    let values = row_major(values, &shape);
    let mut layers = Layers::new(shape, values, None);
    layers.raster.periodic = (0..lengths.len()).filter(|&axis| lengths[axis] < 0).collect();
    Ok(layers)
}
