//! The filtration of a table that lists the cubes of an image. The pixels decide it, and the other rows must agree.

use super::data::{CubeList, CubeRow};
use crate::complex::{Complex, Extent, Filtration, Pixels, Simplex, Stage};
use crate::error::{Error, Result};
use crate::words::{Float, counted};

const REMEDY: &str = "change the image itself, and give that to cube-build";

/// Pixels that never enter have no rows, so the shape is a bare claim. It may be this large, and so many times the rows.
const FREE_PIXELS: usize = 1 << 20;
const PIXELS_PER_ROW: usize = 1000;

pub(super) fn cubical_of_list(list: CubeList) -> Result<Filtration> {
    let count: usize = list.shape.iter().product();
    if count > FREE_PIXELS + PIXELS_PER_ROW * list.rows.len() {
        let cause =
            format!("the first line claims {count} pixels, and only {} follow", counted(list.rows.len(), "row"));
        return Err(Error::data(cause).remedy("keep so sparse an image as a stream, without --to csv"));
    }
    let mut values = vec![f64::INFINITY; count];
    for row in &list.rows {
        if let Some(pixel) = pixel(&list, &row.corners) {
            values[pixel] = row.value;
        }
    }
    let filtration = list.cubical.of_image(&list.shape, values)?;
    let last = filtration.threshold.unwrap_or(f64::MAX);
    check_rows(
        &Filtration { dim: list.shape.len(), ..filtration.clone() },
        list.rows.iter().filter(|row| row.value <= last),
    )?;
    let stage = Stage::new("cube-build").with("format", "filtration").with("dim", filtration.dim);
    Ok(Filtration { history: vec![stage], ..filtration })
}

/// The number of the pixel that has the first and the last of these corners, if there is one.
fn pixel(CubeList { shape, cubical, .. }: &CubeList, corners: &[u32]) -> Option<usize> {
    let are_cells = cubical.pixels == Pixels::Cells;
    let corners_of_pixel = if are_cells { 1 << shape.len() } else { 1 };
    if corners.len() != corners_of_pixel {
        return None;
    }
    let (mut ends, mut pixel, mut stride) = ([corners[0], *corners.last()?].map(|corner| corner as usize), 0, 1);
    for (&length, &wraps) in shape.iter().zip(&cubical.periodic).rev() {
        let side = length + usize::from(are_cells && !wraps);
        let index = Extent::between(ends.map(|end| (end % side) as i64)).start as usize;
        if index >= length {
            return None;
        }
        pixel += stride * index;
        (ends, stride) = (ends.map(|end| end / side), stride * length);
    }
    if ends == [0, 0] { Some(pixel) } else { None }
}

fn check_rows<'a>(filtration: &Filtration, rows: impl Iterator<Item = &'a CubeRow>) -> Result<()> {
    let complex = Complex::whole(filtration)?;
    let fault = |cause: String, line| Error::data(cause).at_line(line).remedy(REMEDY);
    let find = |row: &CubeRow| match complex.find(&row.corners) {
        None => Err(fault("the image has no cube with these corners".into(), row.line)),
        Some(cube) if filtration.value(cube) == row.value => Ok((cube.dim(), cube, row.line)),
        Some(cube) => {
            let value = Float(filtration.value(cube));
            Err(fault(format!("by its pixels, the cube {cube} has the value {value}"), row.line))
        }
    };
    let mut listed: Vec<(usize, Simplex, usize)> = rows.map(find).collect::<Result<_>>()?;
    listed.sort_unstable();
    if let Some(&[_, (_, cube, line)]) = listed.windows(2).find(|pair| pair[0].1 == pair[1].1) {
        return Err(fault(format!("the cube {cube} comes twice"), line));
    }
    let mut listed = listed.into_iter().map(|(_, cube, _)| cube);
    match filtration.cells().flatten().find(|&cube| listed.next() != Some(cube)) {
        Some(cube) => Err(Error::data(format!("the cube {cube} is missing")).remedy(REMEDY)),
        None => Ok(()),
    }
}
