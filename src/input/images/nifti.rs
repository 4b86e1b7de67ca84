//! NIfTI-1 and NIfTI-2 in one file. The axes are i, j and k, as in nibabel.

use super::packed::Packed;
use super::raster::{Channels, Layers, decimal, in_range};
use crate::complex::{HeaderGeometry, NiftiGeometry};
use crate::error::{Error, Result};
use crate::input::binary::Kind::{Float, Signed, Unsigned};
use crate::input::binary::{Fields, Scalar};

/// Where a version has its fields.
pub(crate) struct Version {
    /// The header's length, which is also its first field.
    pub length: usize,
    /// The bytes of each entry of `dim`.
    pub whole: usize,
    /// The bytes of each real number.
    pub float: usize,
    /// `bitpix` follows it.
    pub datatype: usize,
    pub dim: usize,
    pub pixdim: usize,
    pub vox_offset: usize,
    pub scl_slope: usize,
    /// The place of `xyzt_units`, and its bytes.
    pub units: (usize, usize),
    /// The place of `qform_code`, and its bytes. `sform_code`, the quaternion, its offset and the sform follow.
    pub forms: (usize, usize),
    pub magic: (usize, &'static [u8]),
}

pub(crate) const VERSIONS: [Version; 2] = [
    Version {
        length: 348,
        whole: 2,
        float: 4,
        datatype: 70,
        dim: 40,
        pixdim: 76,
        vox_offset: 108,
        scl_slope: 112,
        units: (123, 1),
        forms: (252, 2),
        magic: (344, b"n+1\0"),
    },
    Version {
        length: 540,
        whole: 8,
        float: 8,
        datatype: 12,
        dim: 16,
        pixdim: 104,
        vox_offset: 168,
        scl_slope: 176,
        units: (500, 4),
        forms: (344, 4),
        magic: (4, b"n+2\0\r\n\x1a\n"),
    },
];

/// By the lowest three bits of `xyzt_units`.
pub(crate) const UNITS: [&str; 4] = ["", "m", "mm", "µm"];

/// The axis that holds the components of a voxel's value, such as a vector.
const COMPONENTS: usize = 4;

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
    let geometry = geometry(at, fields);
    // The fourth step is a time, and later ones are nothing.
    layers.raster.spacing = (1..=axes).map(|axis| if axis <= 3 { geometry.pixdim[axis].abs() } else { 0.0 }).collect();
    layers.raster.unit = UNITS.get(usize::from(geometry.xyzt_units & 7)).copied().unwrap_or_default().to_owned();
    layers.raster.geometry = Some(HeaderGeometry::Nifti(Box::new(geometry)));

    let (scalar, colours) = datatype(fields.whole(2, at.datatype), fields.big_endian)?;
    if colours > 1 {
        layers.raster.shape.insert(0, colours);
        layers.raster.spacing.insert(0, 0.0);
        layers.channels = Some((0, Channels::Colour));
    } else if layers.raster.shape.get(COMPONENTS).is_some_and(|&count| count > 1) {
        layers.channels = Some((COMPONENTS, Channels::Separate));
    }
    let (slope, intercept) = (float(at.scl_slope, 0), float(at.scl_slope, 1));
    let scaling = if slope != 0.0 && slope.is_finite() && colours == 1 { Some((slope, intercept)) } else { None };
    if scaling.is_some() && !intercept.is_finite() {
        return Err(damaged("scl_inter"));
    }
    let offset = fields.get(if at.float == 4 { Float } else { Signed }, at.float, at.vox_offset);
    // Four bytes after the header tell of extensions. Some writers leave the offset at 0.
    let data = bytes.get((offset as usize).max(at.length + 4)..).unwrap_or_default();
    Ok(Packed { fortran: true, scaling, is_padded: true, ..Packed::new(layers, scalar, data) })
}

fn geometry(at: &Version, fields: Fields) -> NiftiGeometry {
    let float = |place: usize, index: usize| {
        let value = fields.get(Float, at.float, place + index * at.float);
        in_range(if at.float == 4 { decimal(value) } else { value })
    };
    let (codes, size) = at.forms;
    let form = |index: usize| float(codes + 2 * size, index);
    NiftiGeometry {
        is_version_2: at.float == 8,
        xyzt_units: fields.whole(at.units.1, at.units.0) as u8,
        qform_code: fields.whole(size, codes) as i32,
        sform_code: fields.whole(size, codes + size) as i32,
        pixdim: std::array::from_fn(|index| float(at.pixdim, index)),
        quatern: [0, 1, 2].map(form),
        qoffset: [3, 4, 5].map(form),
        srow: [6, 10, 14].map(|row| [0, 1, 2, 3].map(|column| form(row + column))),
    }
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
