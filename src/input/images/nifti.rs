//! NIfTI-1 and NIfTI-2 in one file. The axes are i, j and k, as in nibabel, and the affine is not applied.

use super::packed::Packed;
use super::raster::{Channels, Layers, decimal};
use crate::error::{Error, Result};
use crate::input::binary::Kind::{Float, Signed, Unsigned};
use crate::input::binary::{Fields, Scalar};

/// Where a version has its fields.
struct Version {
    /// The header's length, which is also its first field.
    length: usize,
    /// The bytes of each entry of `dim`.
    whole: usize,
    /// The bytes of each entry of `pixdim`, and of the scaling.
    float: usize,
    datatype: usize,
    dim: usize,
    pixdim: usize,
    scl_slope: usize,
    /// The place of `xyzt_units`, and its bytes.
    units: (usize, usize),
}

const VERSIONS: [Version; 2] = [
    Version { length: 348, whole: 2, float: 4, datatype: 70, dim: 40, pixdim: 76, scl_slope: 112, units: (123, 1) },
    Version { length: 540, whole: 8, float: 8, datatype: 12, dim: 16, pixdim: 104, scl_slope: 176, units: (500, 4) },
];

pub(super) fn header(bytes: &[u8]) -> Result<Packed<'_>> {
    let readings = VERSIONS.iter().flat_map(|at| [false, true].map(|big_endian| (at, Fields { bytes, big_endian })));
    let (at, fields) = { readings }
        .find(|(at, fields)| bytes.len() >= at.length && fields.whole(4, 0) == at.length as i64)
        .ok_or_else(|| Error::data("this is not a NIfTI file, or it is cut short in its header"))?;
    let damaged = |field: &str| Error::data(format!("the NIfTI header has an impossible {field}"));
    let float = |place: usize, index: usize| fields.get(Float, at.float, place + index * at.float);

    let dim = |index: usize| usize::try_from(fields.whole(at.whole, at.dim + index * at.whole)).ok();
    let axes = dim(0).filter(|axes| (1..=7).contains(axes)).ok_or_else(|| damaged("number of axes"))?;
    let shape: Vec<usize> = (1..=axes).map(dim).collect::<Option<_>>().ok_or_else(|| damaged("shape"))?;
    let mut layers = Layers::new(shape, Vec::new(), None);
    // The fourth step is a time, and later ones are nothing.
    let step = |axis| if axis <= 3 { float(at.pixdim, axis).abs() } else { 0.0 };
    layers.raster.spacing = (1..=axes).map(step).map(|step| if at.float == 4 { decimal(step) } else { step }).collect();
    let unit = ["", "m", "mm", "µm"].get(fields.whole(at.units.1, at.units.0) as usize & 7);
    layers.raster.unit = unit.copied().unwrap_or_default().to_owned();

    let (scalar, colours) = datatype(fields.whole(2, at.datatype), fields.big_endian)?;
    if colours > 1 {
        layers.raster.shape.insert(0, colours);
        layers.raster.spacing.insert(0, 0.0);
        layers.channels = Some((0, Channels::Colour));
    }
    let (slope, intercept) = (float(at.scl_slope, 0), float(at.scl_slope, 1));
    let scaling = if slope != 0.0 && slope.is_finite() && colours == 1 { Some((slope, intercept)) } else { None };
    if scaling.is_some() && !intercept.is_finite() {
        return Err(damaged("scl_inter"));
    }
    let offset = if at.float == 4 { fields.get(Float, 4, 108) } else { fields.get(Signed, 8, 168) };
    // Four bytes after the header tell of extensions. Some writers leave the offset at 0.
    let data = bytes.get((offset as usize).max(at.length + 4)..).unwrap_or_default();
    Ok(Packed { fortran: true, scaling, is_padded: true, ..Packed::new(layers, scalar, data) })
}

/// The type of a sample, and the samples in a voxel.
fn datatype(code: i64, big_endian: bool) -> Result<(Scalar, usize)> {
    let known = match code {
        2 => Some((Unsigned, 1, 1)),
        4 => Some((Signed, 2, 1)),
        8 => Some((Signed, 4, 1)),
        16 => Some((Float, 4, 1)),
        64 => Some((Float, 8, 1)),
        128 => Some((Unsigned, 1, 3)),
        256 => Some((Signed, 1, 1)),
        512 => Some((Unsigned, 2, 1)),
        768 => Some((Unsigned, 4, 1)),
        1024 => Some((Signed, 8, 1)),
        1280 => Some((Unsigned, 8, 1)),
        2304 => Some((Unsigned, 1, 4)),
        _ => None,
    };
    known.and_then(|(kind, size, samples)| Some((Scalar::new(kind, size, big_endian)?, samples))).ok_or_else(|| {
        let what = if [32, 1792, 2048].contains(&code) { "is complex" } else { "is not read" };
        Error::data(format!("the voxels have NIfTI's datatype {code}, which {what}")).remedy("save them as real floats")
    })
}
