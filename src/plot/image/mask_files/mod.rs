//! A label mask in each format. It has the shape of the input, and integers of 16 bits if its labels fit.

mod mrc;
mod nifti;
mod samples;
mod tiff;

use std::io::{self, Write};

pub(crate) use mrc::write_mrc;
pub(crate) use nifti::write_nifti;
pub(crate) use tiff::write_tiff;

use super::grid::Grid;

pub(crate) fn write_npy(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> io::Result<()> {
    let size = samples::size_of_unsigned(labels);
    let shape: String = grid.image.world.shape.iter().map(|side| format!("{side}, ")).collect();
    let header = format!("{{'descr': '<u{size}', 'fortran_order': False, 'shape': ({shape}), }}");
    // After ten bytes, the header and a newline, the data begins at a multiple of 128.
    let length = (header.len() + 11).next_multiple_of(128) - 10;
    out.write_all(b"\x93NUMPY\x01\0")?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:0$}", length - 1)?;
    out.write_all(&samples::little_endian(labels, size))
}
