//! A label mask as a NumPy array or a TIFF stack, of 16 bits if its labels fit and else of 32.

use std::io::{self, Cursor, Write};

use tiff::TiffResult;
use tiff::encoder::colortype::{ColorType, Gray16, Gray32};
use tiff::encoder::{Compression, DeflateLevel, Rational, TiffEncoder, TiffValue};
use tiff::tags::{ResolutionUnit, Tag};

use super::grid::Grid;

fn narrowed(labels: &[u32]) -> Option<Vec<u16>> {
    labels.iter().map(|&label| label.try_into().ok()).collect()
}

pub(crate) fn write_npy(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> io::Result<()> {
    let narrow = narrowed(labels);
    let (size, data): (_, &[u8]) = match &narrow {
        Some(labels) => (2, bytemuck::cast_slice(labels)),
        None => (4, bytemuck::cast_slice(labels)),
    };
    let order = if cfg!(target_endian = "big") { '>' } else { '<' };
    let shape: String = grid.image.shape().iter().map(|side| format!("{side}, ")).collect();
    let header = format!("{{'descr': '{order}u{size}', 'fortran_order': False, 'shape': ({shape}), }}");
    // The data begins at byte 128, after ten bytes and a header of 118.
    out.write_all(b"\x93NUMPY\x01\0\x76\0")?;
    writeln!(out, "{header:117}")?;
    out.write_all(data)
}

pub(crate) fn write_tiff(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> io::Result<()> {
    let greatest = labels.iter().fold(1, |top, &label| label.max(top));
    let file = narrowed(labels)
        .map_or_else(|| stack::<Gray32>(grid, labels, greatest), |labels| stack::<Gray16>(grid, &labels, greatest));
    out.write_all(&file.map_err(io::Error::other)?)
}

/// A page for each slice, and ImageJ's description. The spacing has no known unit, which ImageJ calls `unit`.
/// Without the `greatest` label, ImageJ would take its greys from the first slice, which is often blank.
fn stack<C: ColorType>(grid: Grid, labels: &[C::Inner], greatest: u32) -> TiffResult<Vec<u8>>
where
    [C::Inner]: TiffValue,
{
    let mut axes = grid.image.axes.iter().rev().map(|axis| (axis.pixels, axis.spacing));
    let [(width, across), (height, down), (pages, depth)] = [(); 3].map(|()| axes.next().unwrap_or((1, 1.0)));
    let mut description = format!("ImageJ=1.11a\nimages={pages}\nslices={pages}\nmin=0\nmax={greatest}\n");
    let resolutions = if [across, down, depth] == [1.0; 3] { None } else { resolution(across).zip(resolution(down)) };
    if resolutions.is_some() {
        description += &format!("unit=unit\nspacing={depth}\n");
    }
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    for (at, labels) in labels.chunks(width * height).enumerate() {
        let mut page = encoder.new_image::<C>(width as u32, height as u32)?;
        if at == 0 {
            page.encoder().write_tag(Tag::ImageDescription, &*description)?;
        }
        if let Some((across, down)) = resolutions.clone() {
            page.resolution(ResolutionUnit::None, across);
            page.y_resolution(down);
        }
        page.write_data(labels)?;
    }
    Ok(file.into_inner())
}

/// The pixels in a unit, as a ratio of 32-bit numbers that keeps the decimal digits of the step, if there is one.
fn resolution(step: f64) -> Option<Rational> {
    let scale = (0..=9).rev().map(|digits| 10f64.powi(digits)).find(|scale| scale * step <= f64::from(u32::MAX))?;
    (scale * step >= 1.0).then(|| Rational { n: scale as u32, d: (scale * step).round() as u32 })
}
