//! MRC and CCP4 maps. The axes are sections, rows and columns, as in mrcfile.

use super::packed::Packed;
use super::raster::{Channels, Layers, decimal};
use crate::error::{Error, Result};
use crate::input::binary::Kind::{Float, Signed, Unsigned};
use crate::input::binary::{Fields, Scalar};
use crate::observer::Observer;

const LENGTH: usize = 1024;

// The places of the header's fields, in words of four bytes. Each of the first five has three.
const SIDES: usize = 0;
const SAMPLES: usize = 7;
const CELL: usize = 10;
const ANGLES: usize = 13;
const AXES: usize = 16;
const MODE: usize = 3;
const SPACE_GROUP: usize = 22;
const EXTENSION: usize = 23;
const IMOD_STAMP: usize = 38;
const IMOD_FLAGS: usize = 39;

/// The stamp of a file whose flags say whether its bytes have signs.
const IMOD: i64 = 1146047817;

pub(super) fn header<'a>(bytes: &'a [u8], observer: &dyn Observer) -> Result<Packed<'a>> {
    if bytes.len() < LENGTH {
        return Err(Error::data("this is not an MRC file, or it is cut short in its header"));
    }
    let fields = byte_order(bytes);
    let (whole, float) = (|word: usize| fields.whole(4, 4 * word), |word: usize| fields.get(Float, 4, 4 * word));
    let count = |word| {
        usize::try_from(whole(word))
            .map_err(|_| Error::data("this is not an MRC file, or a size in its header is negative"))
    };
    let mut shape = vec![count(SIDES + 2)?, count(SIDES + 1)?, count(SIDES)?];
    // The cell is given along x, y and z, and `AXES` says which of these the columns, rows and sections follow.
    let step = |axis: usize| {
        let along = if let along @ 1..=3 = whole(AXES + axis) { along as usize - 1 } else { axis };
        if whole(SAMPLES + along) > 0 { decimal(float(CELL + along) / whole(SAMPLES + along) as f64) } else { 0.0 }
    };
    let mut spacing = vec![step(2), step(1), step(0)];
    match (whole(SPACE_GROUP), count(SAMPLES + 2).unwrap_or(0)) {
        (0, _) if shape[0] == 1 => (shape, spacing) = (shape.split_off(1), spacing.split_off(1)),
        (401..=630, depth) if depth > 0 && shape[0] > depth => {
            return Err(Error::data(format!("the file is a stack of {} volumes", shape[0].div_ceil(depth)))
                .remedy("save one of them"));
        }
        _ => {}
    }
    if (0..3).map(|axis| float(ANGLES + axis)).any(|angle| angle != 0.0 && (angle - 90.0).abs() > 0.01) {
        observer.warn("the map's cell is oblique, and lengths and areas are measured as if its angles were right");
    }

    let is_unsigned = whole(IMOD_STAMP) == IMOD && whole(IMOD_FLAGS) & 1 == 0;
    let known = match whole(MODE) {
        0 if is_unsigned => {
            observer.note("the bytes are read from 0 to 255, as IMOD's flag in the header says");
            Some((Unsigned, 1))
        }
        0 => Some((Signed, 1)),
        1 => Some((Signed, 2)),
        2 => Some((Float, 4)),
        6 => Some((Unsigned, 2)),
        12 => Some((Float, 2)),
        16 => Some((Unsigned, 1)),
        _ => None,
    };
    let scalar = known.and_then(|(kind, size)| Scalar::new(kind, size, fields.big_endian)).ok_or_else(|| {
        let what = if matches!(whole(MODE), 3 | 4) { "is complex" } else { "is not read" };
        Error::data(format!("the map has mode {}, which {what}", whole(MODE))).remedy("save it in mode 2, as floats")
    })?;
    let mut channels = None;
    if whole(MODE) == 16 {
        channels = Some((shape.len(), Channels::Colour));
        shape.push(3);
        spacing.push(0.0);
    }
    let mut layers = Layers::new(shape, Vec::new(), channels);
    (layers.raster.spacing, layers.raster.unit) = (spacing, "Å".to_owned());
    let data = bytes.get(LENGTH + count(EXTENSION)?..).unwrap_or_default();
    Ok(Packed { is_padded: true, ..Packed::new(layers, scalar, data) })
}

/// Old files have no machine stamp, and some a wrong one. The mode and the numbers of the axes are
/// small in the right order only, so the stamp decides only where all of them are 0.
fn byte_order(bytes: &[u8]) -> Fields<'_> {
    let stamped = Fields { bytes, big_endian: bytes[212] == 0x11 };
    let is_small = [MODE, AXES, AXES + 1, AXES + 2].iter().all(|word| (0..256).contains(&stamped.whole(4, 4 * word)));
    Fields { bytes, big_endian: stamped.big_endian == is_small }
}
