//! A label mask as a NIfTI volume.

use std::io::{self, Write};

use super::samples::{little_endian, size_of_unsigned, transposed};
use crate::complex::lattice::dot;
use crate::complex::{HeaderGeometry, Image, NiftiGeometry};
use crate::input::nifti::{UNITS, VERSIONS};
use crate::plot::image::grid::Grid;

// The codes of two types, and of coordinates that are aligned with another file's.
const UINT16: i64 = 512;
const UINT32: i64 = 768;
const ALIGNED: i32 = 2;

pub(crate) fn write_nifti(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> io::Result<()> {
    let world = &grid.image.world;
    let (shape, geometry) = match &world.geometry {
        Some(HeaderGeometry::Nifti(geometry)) if world.shape.len() <= 7 => (world.shape.clone(), (**geometry).clone()),
        _ => foreign(grid.image),
    };
    let is_version_2 = geometry.is_version_2 || shape.iter().any(|&side| i16::try_from(side).is_err());
    let (at, size) = (&VERSIONS[usize::from(is_version_2)], size_of_unsigned(labels));
    // Four zeros after the header say that it has no extensions.
    let mut header = vec![0; at.length + 4];
    let mut put = |place: usize, bytes: &[u8]| header[place..][..bytes.len()].copy_from_slice(bytes);
    let wholes = |size: usize, all: &[i64]| -> Vec<u8> {
        all.iter().flat_map(|one| one.to_le_bytes().into_iter().take(size)).collect()
    };
    let floats = |all: &[f64]| -> Vec<u8> {
        if is_version_2 {
            all.iter().flat_map(|one| one.to_le_bytes()).collect()
        } else {
            all.iter().flat_map(|&one| (one as f32).to_le_bytes()).collect()
        }
    };
    let mut dim = [shape.len() as i64, 1, 1, 1, 1, 1, 1, 1];
    dim[1..].iter_mut().zip(shape).for_each(|(entry, side)| *entry = side as i64);
    let (start, (codes, code_size)) = (at.length as i64 + 4, at.forms);
    put(0, &wholes(4, &[at.length as i64]));
    put(at.magic.0, at.magic.1);
    put(at.datatype, &wholes(2, &[if size == 2 { UINT16 } else { UINT32 }, 8 * size as i64]));
    put(at.dim, &wholes(at.whole, &dim));
    put(at.pixdim, &floats(&geometry.pixdim));
    put(at.vox_offset, &if is_version_2 { wholes(8, &[start]) } else { floats(&[start as f64]) });
    put(at.scl_slope, &floats(&[1.0, 0.0]));
    put(at.units.0, &[geometry.xyzt_units]);
    put(codes, &wholes(code_size, &[geometry.qform_code.into(), geometry.sform_code.into()]));
    put(codes + 2 * code_size, &floats(&[&geometry.quatern, &geometry.qoffset, geometry.srow.as_flattened()].concat()));
    out.write_all(&header)?;
    out.write_all(&little_endian(&transposed(grid, labels), size))
}

/// The shape and the geometry for an input of another format. Its axes keep their order, and the sform places them.
fn foreign(image: &Image) -> (Vec<usize>, NiftiGeometry) {
    let (affine, axes) = (image.affine(), image.world.spatial_axes());
    let mut order: Vec<usize> = axes.iter().map(|&(_, step)| step).collect();
    order.extend((0..3).filter(|&step| axes.iter().all(|axis| axis.1 != step)));
    let columns = [0, 1, 2].map(|axis| affine.steps[order[axis]]);
    let [i, j, k] = columns.map(|step| dot(step, step).sqrt());
    let geometry = NiftiGeometry {
        xyzt_units: UNITS.iter().position(|&unit| unit == image.world.unit).unwrap_or(0) as u8,
        sform_code: ALIGNED,
        pixdim: [1.0, i, j, k, 1.0, 1.0, 1.0, 1.0],
        srow: [0, 1, 2].map(|row| [columns[0][row], columns[1][row], columns[2][row], affine.origin[row]]),
        ..NiftiGeometry::default()
    };
    (axes.iter().map(|&(axis, _)| image.world.shape[axis]).collect(), geometry)
}
