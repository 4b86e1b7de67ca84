//! MRC and CCP4 maps. The axes are sections, rows and columns, as in mrcfile.

use super::packed::Packed;
use super::raster::{Channels, Layers, decimal, in_range};
use crate::complex::{HeaderGeometry, MrcGeometry};
use crate::error::{Error, Result};
use crate::input::binary::Kind::{Float, Signed, Unsigned};
use crate::input::binary::{Fields, Scalar};
use crate::observer::Observer;

pub(crate) const LENGTH: usize = 1024;

// The places of the header's fields, in words of four bytes. Each of the first eight has three.
pub(crate) const SIDES: usize = 0;
pub(crate) const START: usize = 4;
pub(crate) const SAMPLES: usize = 7;
pub(crate) const CELL: usize = 10;
pub(crate) const ANGLES: usize = 13;
pub(crate) const AXES: usize = 16;
/// The least value, the greatest and the mean.
pub(crate) const STATISTICS: usize = 19;
pub(crate) const ORIGIN: usize = 49;
pub(crate) const MODE: usize = 3;
pub(crate) const SPACE_GROUP: usize = 22;
const EXTENSION: usize = 23;
pub(crate) const VERSION: usize = 27;
const IMOD_STAMP: usize = 38;
const IMOD_FLAGS: usize = 39;
/// `MAP `, and then the stamp of the byte order.
pub(crate) const SIGNATURE: usize = 52;
pub(crate) const DEVIATION: usize = 54;

/// The stamp of a file whose flags say whether its bytes have signs.
const IMOD: i64 = 1146047817;

pub(super) fn header<'a>(bytes: &'a [u8], observer: &dyn Observer) -> Result<Packed<'a>> {
    if bytes.len() < LENGTH {
        return Err(Error::data("this is not an MRC file, or it is cut short in its header"));
    }
    let fields = byte_order(bytes);
    let whole = |word: usize| fields.whole(4, 4 * word);
    let count = |word| {
        usize::try_from(whole(word))
            .map_err(|_| Error::data("this is not an MRC file, or a size in its header is negative"))
    };
    let geometry = geometry(fields);
    let mut shape = vec![count(SIDES + 2)?, count(SIDES + 1)?, count(SIDES)?];
    let mut spacing = [2, 1, 0].map(|axis| decimal(geometry.step(axis))).to_vec();
    match (whole(SPACE_GROUP), count(SAMPLES + 2).unwrap_or(0)) {
        (0, _) if shape[0] == 1 => (shape, spacing) = (shape.split_off(1), spacing.split_off(1)),
        (401..=630, depth) if depth > 0 && shape[0] > depth => {
            return Err(Error::data(format!("the file is a stack of {} volumes", shape[0].div_ceil(depth)))
                .remedy("save one of them"));
        }
        _ => {}
    }
    let scalar = scalar(fields, observer)?;
    let mut channels = None;
    if whole(MODE) == 16 {
        channels = Some((shape.len(), Channels::Colour));
        shape.push(3);
        spacing.push(0.0);
    }
    let mut layers = Layers::new(shape, Vec::new(), channels);
    (layers.raster.spacing, layers.raster.unit) = (spacing, "Å".to_owned());
    layers.raster.geometry = Some(HeaderGeometry::Mrc(Box::new(geometry)));
    let data = bytes.get(LENGTH + count(EXTENSION)?..).unwrap_or_default();
    Ok(Packed { is_padded: true, ..Packed::new(layers, scalar, data) })
}

fn geometry(fields: Fields) -> MrcGeometry {
    let wholes = |word: usize| [0, 1, 2].map(|at| fields.whole(4, 4 * (word + at)) as i32);
    let floats = |word: usize| [0, 1, 2].map(|at| in_range(decimal(fields.get(Float, 4, 4 * (word + at)))));
    let has_axes = (1..=3).all(|axis| wholes(AXES).contains(&axis));
    // Before there was a signature, the words of the origin had other uses.
    let has_origin = fields.bytes[4 * SIGNATURE..].starts_with(b"MAP");
    MrcGeometry {
        axes: if has_axes { wholes(AXES).map(|axis| axis as u8 - 1) } else { [0, 1, 2] },
        start: wholes(START),
        samples: wholes(SAMPLES),
        cell: floats(CELL),
        angles: floats(ANGLES),
        origin: if has_origin { floats(ORIGIN) } else { [0.0; 3] },
        space_group: wholes(SPACE_GROUP)[0],
    }
}

/// Modes 0 and 1 have signs by the standard. Many writers store unsigned numbers in them, as the header then shows.
fn scalar(fields: Fields, observer: &dyn Observer) -> Result<Scalar> {
    let whole = |word: usize| fields.whole(4, 4 * word);
    let [least, greatest] = [0, 1].map(|at| fields.get(Float, 4, 4 * (STATISTICS + at)));
    let integers = |size: usize| {
        let top = if size == 1 { 255.0 } else { 65535.0 };
        let witness = if size == 1 && whole(IMOD_STAMP) == IMOD {
            if whole(IMOD_FLAGS) & 1 == 0 { "IMOD's flag" } else { return Some((Signed, size)) }
        } else if least >= 0.0 && (top / 2.0..=top).contains(&greatest) {
            "the maximum"
        } else {
            return Some((Signed, size));
        };
        observer.note(&format!("the values are read from 0 to {top}, as {witness} in the header says"));
        Some((Unsigned, size))
    };
    let known = match whole(MODE) {
        0 => integers(1),
        1 => integers(2),
        2 => Some((Float, 4)),
        6 => Some((Unsigned, 2)),
        12 => Some((Float, 2)),
        16 => Some((Unsigned, 1)),
        _ => None,
    };
    known.and_then(|(kind, size)| Scalar::new(kind, size, fields.big_endian)).ok_or_else(|| {
        let what = if matches!(whole(MODE), 3 | 4) { "is complex" } else { "is not read" };
        Error::data(format!("the map has mode {}, which {what}", whole(MODE))).remedy("save it in mode 2, as floats")
    })
}

/// Old files have no machine stamp, and some a wrong one. The mode and the numbers of the axes are
/// small in the right order only, so the stamp decides only where all of them are 0.
fn byte_order(bytes: &[u8]) -> Fields<'_> {
    let stamped = Fields { bytes, big_endian: bytes[212] == 0x11 };
    let is_small = [MODE, AXES, AXES + 1, AXES + 2].iter().all(|word| (0..256).contains(&stamped.whole(4, 4 * word)));
    Fields { bytes, big_endian: stamped.big_endian == is_small }
}
