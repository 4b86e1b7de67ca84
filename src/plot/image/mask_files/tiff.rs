//! A label mask as a TIFF stack.

use std::io::{self, Cursor, Write};

use tiff::TiffResult;
use tiff::encoder::colortype::{ColorType, Gray16, Gray32};
use tiff::encoder::{Compression, DeflateLevel, Rational, TiffEncoder, TiffValue};
use tiff::tags::{ResolutionUnit, Tag};

use super::samples::transposed;
use crate::plot::image::grid::Grid;
use crate::words::Float;

/// What the file says of its pages.
struct Pages {
    width: usize,
    height: usize,
    description: String,
    /// The pixels in a unit, across and down.
    resolution: Option<[Rational; 2]>,
}

/// Viewers take the columns for x, so the axes of a NIfTI volume are reversed.
pub(crate) fn write_tiff(out: &mut dyn Write, grid: Grid, labels: &[u32]) -> io::Result<()> {
    let world = &grid.image.world;
    let mut axes: Vec<(usize, f64)> = world.shape.iter().map(|&side| (side, 1.0)).collect();
    world.grid_axes.iter().zip(&grid.image.axes).for_each(|(&at, axis)| axes[at].1 = axis.spacing);
    let labels = if grid.starts_with_x {
        axes.reverse();
        &transposed(grid, labels)
    } else {
        labels
    };
    let pages = Pages::new(&axes, &world.unit, labels.iter().fold(1, |top, &label| label.max(top)));
    let narrow: Option<Vec<u16>> = labels.iter().map(|&label| label.try_into().ok()).collect();
    let file = match narrow {
        Some(labels) => pages.encode::<Gray16>(&labels),
        None => pages.encode::<Gray32>(labels),
    };
    out.write_all(&file.map_err(io::Error::other)?)
}

impl Pages {
    /// Of an array with this side and step along each axis. Without the `greatest` label, ImageJ would take its greys
    /// from the first slice, which is often blank.
    fn new(axes: &[(usize, f64)], unit: &str, greatest: u32) -> Self {
        let (outer, of_page) = axes.split_at(axes.len().saturating_sub(2));
        let [(width, across), (height, down)] =
            [0, 1].map(|at| of_page.iter().rev().nth(at).copied().unwrap_or((1, 1.0)));
        let long: Vec<(usize, f64)> = outer.iter().copied().filter(|&(side, _)| side > 1).collect();
        let is_spaced = axes.iter().any(|&(_, step)| step != 1.0) || !unit.is_empty();
        // ImageJ's description has a spacing, and tifffile's can have any shape.
        if long.len() > 1 || !is_spaced && long.len() + 2 != axes.len() {
            let shape: Vec<usize> = axes.iter().map(|&(side, _)| side).collect();
            return Self { width, height, description: format!("{{\"shape\": {shape:?}}}"), resolution: None };
        }
        let (pages, depth) = long.first().copied().unwrap_or((1, 1.0));
        let mut description = format!("ImageJ=1.11a\nimages={pages}\nslices={pages}\nmin=0\nmax={greatest}\n");
        if !is_spaced {
            return Self { width, height, description, resolution: None };
        }
        // ImageJ calls an unknown unit `unit`. A step that no ratio can hold is given in a multiple of the unit.
        let mut unit = if unit.is_empty() { "unit".to_owned() } else { escaped(unit) };
        let mut scale = 1.0;
        if !(1e-9..=1e9).contains(&across) {
            let power = across.log10().floor() as i32;
            (scale, unit) = (10f64.powi(power), format!("1e{power} {unit}"));
        }
        description += &format!("unit={unit}\nspacing={}\n", Float(depth / scale));
        let resolution = inverse(across / scale).zip(inverse(down / scale)).map(|(across, down)| [across, down]);
        Self { width, height, description, resolution }
    }

    fn encode<C: ColorType>(&self, labels: &[C::Inner]) -> TiffResult<Vec<u8>>
    where
        [C::Inner]: TiffValue,
    {
        let mut file = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
        for (at, labels) in labels.chunks(self.width * self.height).enumerate() {
            let mut page = encoder.new_image::<C>(self.width as u32, self.height as u32)?;
            if at == 0 {
                page.encoder().write_tag(Tag::ImageDescription, &*self.description)?;
            }
            if let Some([across, down]) = self.resolution.clone() {
                page.resolution(ResolutionUnit::None, across);
                page.y_resolution(down);
            }
            page.write_data(labels)?;
        }
        Ok(file.into_inner())
    }
}

/// A unit in ASCII, as ImageJ writes it.
fn escaped(unit: &str) -> String {
    let escape = |code: u16| match u8::try_from(code) {
        Ok(byte @ b' '..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{code:04X}"),
    };
    if unit == "µm" { "um".to_owned() } else { unit.encode_utf16().map(escape).collect() }
}

/// The pixels in a unit, as a ratio of 32-bit numbers. The larger of the two is as large as can be, and then they
/// lose their common factor.
fn inverse(step: f64) -> Option<Rational> {
    let factor = step.max(1.0 / step);
    let small = (f64::from(u32::MAX) / factor).floor();
    let (small, large) = (small as u32, (small * factor).round() as u32);
    if small == 0 {
        return None;
    }
    let [small, large] = [small, large].map(|part| part / num_integer::gcd(small, large));
    Some(if step < 1.0 { Rational { n: large, d: small } } else { Rational { n: small, d: large } })
}
