//! The headers of NumPy's and DIPHA's files, which may hold a table or an image.

use super::binary::{Kind, Scalar};
use super::text::quote;
use crate::error::{Error, Result};

const NPY: &[u8] = b"\x93NUMPY";
const DIPHA: [u8; 8] = 8067171840u64.to_le_bytes();
pub(super) const DIPHA_IMAGE: u64 = 1;
pub(super) const DIPHA_DISTANCE_MATRIX: u64 = 7;

pub(super) fn is_npy(bytes: &[u8]) -> bool {
    bytes.starts_with(NPY)
}

pub(super) fn is_dipha(bytes: &[u8]) -> bool {
    bytes.starts_with(&DIPHA)
}

/// The type of a DIPHA file, the count after it, and the rest.
pub(super) fn dipha(bytes: &[u8]) -> Result<(u64, u64, &[u8])> {
    let ([DIPHA, kind, count, ..], _) = bytes.as_chunks() else {
        return Err(Error::data("this is not a DIPHA file, or it is cut short in its header"));
    };
    Ok((u64::from_le_bytes(*kind), u64::from_le_bytes(*count), &bytes[24..]))
}

pub(super) struct Npy<'a> {
    pub shape: Vec<usize>,
    pub scalar: Scalar,
    /// Whether the first axis runs fastest.
    pub fortran: bool,
    /// All that follows the header.
    pub data: &'a [u8],
}

pub(super) fn npy(bytes: &[u8]) -> Result<Npy<'_>> {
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
    Ok(Npy {
        shape: sides.map(|side| side.parse().map_err(|_| malformed())).collect::<Result<_>>()?,
        scalar: scalar(field("descr").ok_or_else(malformed)?)?,
        fortran: field("fortran_order").ok_or_else(malformed)?.starts_with("True"),
        data,
    })
}

/// The type that `descr` begins with, such as `'<f8'`.
fn scalar(descr: &str) -> Result<Scalar> {
    let name = descr.strip_prefix('\'').and_then(|rest| rest.split('\'').next()).unwrap_or(descr);
    let of = |kind, size: u8, order| Scalar::new(kind, size.wrapping_sub(b'0').into(), order == b'>');
    let scalar = match *name.as_bytes() {
        [order, b'b', size] => of(Kind::Boolean, size, order),
        [order, b'u', size] => of(Kind::Unsigned, size, order),
        [order, b'i', size] => of(Kind::Signed, size, order),
        [order, b'f', size] => of(Kind::Float, size, order),
        _ => None,
    };
    let part = if name.get(1..2) == Some("c") { "its abs() or its real part" } else { "it" };
    let remedy = format!("save {part} with .astype(float)");
    scalar.ok_or_else(|| Error::data(format!("the array has the type {}", quote(name))).remedy(remedy))
}
