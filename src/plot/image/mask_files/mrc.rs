//! A label mask as an MRC map.

use std::io::Write;

use super::samples::little_endian;
use crate::complex::lattice::dot;
use crate::complex::{HeaderGeometry, Image, MrcGeometry};
use crate::error::{Error, Result};
use crate::input::mrc;
use crate::plot::image::grid::Grid;

/// The labels are signed 16-bit integers if they fit, and else floats: not every viewer reads other modes.
pub(crate) fn write_mrc(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> Result<()> {
    let (world, axes) = (&grid.image.world, grid.image.world.spatial_axes());
    let sides = [0, 1, 2].map(|at| axes.iter().rev().nth(at).map_or(1, |&(axis, _)| world.shape[axis] as i32));
    let geometry = match &world.geometry {
        Some(HeaderGeometry::Mrc(geometry)) => (**geometry).clone(),
        _ => foreign(grid.image, sides)?,
    };
    let (least, greatest) = labels.iter().fold((u32::MAX, 0), |(low, high), &label| (low.min(label), high.max(label)));
    let (mode, data) = if i16::try_from(greatest).is_ok() {
        (1, little_endian(labels, 2))
    } else if greatest <= 1 << f32::MANTISSA_DIGITS {
        (2, labels.iter().flat_map(|&label| (label as f32).to_le_bytes()).collect())
    } else {
        return Err(Error::data(format!("MRC has no type that holds the label {greatest}")).remedy("write a .nii file"));
    };
    let mean_of_power =
        |power| labels.iter().map(|&label| f64::from(label).powi(power)).sum::<f64>() / labels.len() as f64;
    let mean = mean_of_power(1);

    let mut header = vec![0; mrc::LENGTH];
    let mut put =
        |word: usize, bytes: &[[u8; 4]]| header[4 * word..][..4 * bytes.len()].copy_from_slice(bytes.as_flattened());
    let float = |number: f64| (number as f32).to_le_bytes();
    put(mrc::SIDES, &sides.map(i32::to_le_bytes));
    put(mrc::MODE, &[i32::to_le_bytes(mode)]);
    put(mrc::START, &geometry.start.map(i32::to_le_bytes));
    put(mrc::SAMPLES, &geometry.samples.map(i32::to_le_bytes));
    put(mrc::CELL, &geometry.cell.map(float));
    put(mrc::ANGLES, &geometry.angles.map(float));
    put(mrc::AXES, &geometry.axes.map(|axis| (i32::from(axis) + 1).to_le_bytes()));
    put(mrc::STATISTICS, &[least.into(), greatest.into(), mean].map(float));
    put(mrc::SPACE_GROUP, &[geometry.space_group.to_le_bytes()]);
    put(mrc::VERSION, &[i32::to_le_bytes(20140)]);
    put(mrc::ORIGIN, &geometry.origin.map(float));
    put(mrc::SIGNATURE, &[*b"MAP ", *b"DD\0\0"]);
    put(mrc::DEVIATION, &[float((mean_of_power(2) - mean * mean).max(0.0).sqrt())]);
    out.write_all(&header)?;
    Ok(out.write_all(&data)?)
}

/// The geometry for an input of another format, with so many columns, rows and sections. Its axes keep their order.
fn foreign(image: &Image, sides: [i32; 3]) -> Result<MrcGeometry> {
    let (affine, spatial) = (image.affine(), image.world.spatial_axes());
    let mut order: Vec<usize> = spatial.iter().rev().map(|&(_, step)| step).collect();
    order.extend((0..3).filter(|&step| spatial.iter().all(|axis| axis.1 != step)));
    let (mut axes, mut samples, mut cell) = ([0; 3], [0; 3], [0.0; 3]);
    for (at, step) in order.into_iter().map(|step| affine.steps[step]).enumerate() {
        let length = dot(step, step).sqrt();
        let Some(along) = (0..3).find(|&along| step[along] > length * (1.0 - 1e-9) && samples[along] == 0) else {
            return Err(Error::data("the image is turned or mirrored in space, which an MRC map cannot be")
                .remedy("write the mask as a .nii file"));
        };
        (axes[at], samples[along], cell[along]) = (along as u8, sides[at], length * f64::from(sides[at]));
    }
    // A picture has space group 0, and a volume 1.
    let space_group = i32::from(spatial.len() == 3);
    Ok(MrcGeometry { axes, start: [0; 3], samples, cell, angles: [90.0; 3], origin: affine.origin, space_group })
}
