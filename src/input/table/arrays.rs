//! Binary arrays: NumPy's, DIPHA's and Ripser's.

use super::grid::Grid;
use crate::build::Triangle;
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::foreign::IMAGE;
use crate::input::format::Format;
use crate::input::reader::Reader;
use crate::input::text::quote;

const NPY: &[u8] = b"\x93NUMPY";
const DIPHA: [u8; 8] = 8067171840u64.to_le_bytes();
const DIPHA_IMAGE: u64 = 1;
const DIPHA_DISTANCE_MATRIX: u64 = 7;

pub(in crate::input) fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(NPY)
}

pub(in crate::input) fn is_dipha(bytes: &[u8]) -> bool {
    bytes.starts_with(&DIPHA)
}

/// Fails unless `data` has just the `items` of `size` bytes that its header promises.
fn require_length(data: &[u8], items: u128, size: usize) -> Result<()> {
    let fault = match (data.len() as u128).cmp(&items.saturating_mul(size as u128)) {
        _ if items == 0 => return Err(Error::data("the array is empty")),
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => "is cut short",
        std::cmp::Ordering::Greater => "goes on past its end",
    };
    let cause = format!(
        "the file {fault}: its header promises {items} values of {size} bytes, and {} bytes follow",
        data.len()
    );
    Err(Error::data(cause).remedy("copy or make it again"))
}

/// Ripser's lower triangle of little-endian 32-bit floats, as one row.
pub(in crate::input) fn floats(bytes: &[u8]) -> Result<Grid<'static>> {
    let is_text = bytes.iter().all(|byte| b"0123456789.,;eE+- \t\r\n".contains(byte));
    match bytes.as_chunks() {
        _ if is_text || is_npy(bytes) || is_dipha(bytes) => {
            Err(Error::data("this is not Ripser's binary format").remedy("leave out --format binary"))
        }
        (floats, []) => {
            Ok(Grid::of_array(floats.iter().map(|&x| f32::from_le_bytes(x).into()).collect(), floats.len()))
        }
        _ => {
            Err(Error::data(format!("the file has {} bytes, which are no whole number of 32-bit floats", bytes.len())))
        }
    }
}

pub(in crate::input) fn dipha(bytes: &[u8]) -> Result<Grid<'static>> {
    let ([DIPHA, kind, count, ..], _) = bytes.as_chunks() else {
        return Err(Error::data("this is not a DIPHA file, or it is cut short in its header"));
    };
    let (kind, count) = (u64::from_le_bytes(*kind), u64::from_le_bytes(*count));
    if kind == DIPHA_IMAGE {
        return Err(Error::data("this DIPHA file has type 1, an image").remedy(IMAGE));
    } else if kind != DIPHA_DISTANCE_MATRIX {
        return Err(Error::data(format!(
            "this DIPHA file has type {kind}, and only type 7, a distance matrix, is read"
        )));
    }
    require_length(&bytes[24..], u128::from(count).pow(2), 8)?;
    Ok(Grid::of_array(bytes[24..].as_chunks().0.iter().map(|&x| f64::from_le_bytes(x)).collect(), count as usize))
}

/// A NumPy array, and whether it is a vector. A vector has a row for each value.
pub(in crate::input) fn npy(bytes: &[u8]) -> Result<(Grid<'static>, bool)> {
    let malformed = || Error::data("this is not a NumPy .npy file, or its header is damaged");
    let (length, rest) = match bytes.strip_prefix(NPY) {
        Some([1, _, a, b, rest @ ..]) => (u16::from_le_bytes([*a, *b]).into(), rest),
        Some([2 | 3, _, a, b, c, d, rest @ ..]) => (u32::from_le_bytes([*a, *b, *c, *d]) as usize, rest),
        _ => return Err(malformed()),
    };
    let (header, data) = rest.split_at_checked(length).ok_or_else(malformed)?;
    let header = String::from_utf8_lossy(header).replace('"', "'");
    let field = |name: &str| Some(header.split_once(&format!("'{name}'"))?.1.split_once(':')?.1.trim_start());
    let sides =
        field("shape").and_then(|shape| Some(shape.strip_prefix('(')?.split_once(')')?.0)).ok_or_else(malformed)?;
    let sides = sides.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
    let shape: Vec<usize> = sides.map(|side| side.parse().map_err(|_| malformed())).collect::<Result<_>>()?;
    let (rows, columns) = match shape[..] {
        [rows] => (rows, 1),
        [rows, columns] => (rows, columns),
        _ => {
            let remedy = format!("reshape it to a row for each point; {IMAGE}");
            return Err(Error::data(format!("the array has {} axes", shape.len())).remedy(remedy));
        }
    };
    let values = convert(field("descr").ok_or_else(malformed)?, data, rows as u128 * columns as u128)?;
    let values = match field("fortran_order").ok_or_else(malformed)?.starts_with("True") {
        true => (0..values.len()).map(|at| values[at % columns * rows + at / columns]).collect(),
        false => values,
    };
    Ok((Grid::of_array(values, columns), shape.len() == 1))
}

/// The values of `count` items of the type that `descr` begins with, such as `'<f8'`.
fn convert(descr: &str, data: &[u8], count: u128) -> Result<Vec<f64>> {
    let name = descr.strip_prefix('\'').and_then(|rest| rest.split('\'').next()).unwrap_or(descr);
    let (big_endian, kind, size) = match *name.as_bytes() {
        [order, kind @ (b'i' | b'u' | b'b'), size @ (b'1' | b'2' | b'4' | b'8')]
        | [order, kind @ b'f', size @ (b'2' | b'4' | b'8')] => (order == b'>', kind, usize::from(size - b'0')),
        _ => {
            return Err(
                Error::data(format!("the array has the type {}", quote(name))).remedy("save it with .astype(float)")
            );
        }
    };
    require_length(data, count, size)?;
    if (kind, size, big_endian) == (b'f', 8, false) {
        return Ok(bytemuck::pod_collect_to_vec(data));
    }
    let value = |item: &[u8]| {
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if big_endian { item.iter().fold(0, push) } else { item.iter().rev().fold(0, push) };
        match (kind, size) {
            (b'f', 8) => f64::from_bits(bits),
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => half_float(bits as u16),
            (b'i', _) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            _ => bits as f64,
        }
    };
    Ok(data.chunks_exact(size).map(value).collect())
}

/// The value of an IEEE 754 binary16.
fn half_float(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

impl Reader<'_> {
    /// A table is read as its text would be. A vector is what SciPy's `pdist` returns.
    pub(in crate::input) fn npy(&self, bytes: &[u8]) -> Result<Dataset> {
        self.refuse((!self.options.columns.is_empty()).then_some("--columns"), "a NumPy array")?;
        let (grid, is_vector) = npy(bytes)?;
        if !is_vector
            || self.options.balls.is_some()
            || !matches!(self.options.format, Format::Auto | Format::Npy | Format::Distance)
        {
            return self.table(grid);
        }
        let others = "--format point-cloud reads it as points on a line";
        if Triangle::side(grid.rows().len()).is_err() {
            let cause = format!(
                "a vector is read as SciPy's condensed distances, but no triangle has {} values",
                grid.rows().len()
            );
            return Err(Error::data(cause).remedy(others));
        }
        self.observer.note(&format!("the vector is taken for SciPy's condensed distances; {others}"));
        self.flat_triangle(grid, Format::UpperDistance)
    }
}
