//! Small random images with many ties, and their cubes by the definitions.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases::{Axis, Case};
use crate::naive::Simplex;

/// The index of a vertex along each axis.
pub fn indexes(grid: &[Axis], vertex: u32) -> Vec<u32> {
    let stride = |axis: usize| grid[axis + 1..].iter().map(|axis| axis.vertices).product::<u32>();
    (0..grid.len()).map(|axis| vertex / stride(axis) % grid[axis].vertices).collect()
}

/// A NumPy file of these numbers.
pub fn npy(grid: &[Axis], text: &str) -> Vec<u8> {
    let shape: String = grid.iter().map(|axis| format!("{},", axis.pixels)).collect();
    let header = format!("{:117}\n", format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}"));
    let values = text.split_whitespace().flat_map(|word| word.parse::<f64>().unwrap().to_le_bytes());
    b"\x93NUMPY\x01\x00\x76\x00".iter().copied().chain(header.bytes()).chain(values).collect()
}

/// Each way to take one of the choices for each axis.
fn product<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |ways, own| {
        ways.iter()
            .flat_map(|way| own.iter().map(move |choice| [&way[..], std::slice::from_ref(choice)].concat()))
            .collect()
    })
}

/// The corners of a cube that has these indexes along each axis, ascending.
fn corners(grid: &[Axis], spans: Vec<Vec<u32>>) -> Vec<u32> {
    let number = |indexes: Vec<u32>| grid.iter().zip(indexes).fold(0, |number, (axis, at)| number * axis.vertices + at);
    let mut corners: Vec<u32> = product(spans.into_iter()).into_iter().map(number).collect();
    corners.sort_unstable();
    corners
}

pub fn cubes(grid: &[Axis], wraps: &[bool], are_cells: bool, values: &[f64]) -> Vec<Simplex> {
    let steps = |axis: usize| {
        let count = grid[axis].vertices;
        Vec::from_iter((0..count - u32::from(!wraps[axis])).map(|at| vec![at, (at + 1) % count]))
    };
    let list = |ways: Vec<Vec<Vec<u32>>>| Vec::from_iter(ways.into_iter().map(|spans| corners(grid, spans)));
    let pixels = list(product((0..grid.len()).map(steps)));
    let spans = |axis: usize| (0..grid[axis].vertices).map(|at| vec![at]).chain(steps(axis)).collect();
    let cube = |vertices: Vec<u32>| {
        let touched =
            pixels.iter().zip(values).filter(|(pixel, _)| vertices.iter().all(|corner| pixel.contains(corner)));
        let value = if are_cells {
            touched.map(|(_, value)| *value).fold(f64::INFINITY, f64::min)
        } else {
            vertices.iter().map(|&corner| values[corner as usize]).fold(f64::NEG_INFINITY, f64::max)
        };
        Simplex { value, vertices }
    };
    list(product((0..grid.len()).map(spans))).into_iter().map(cube).filter(|cube| cube.value.is_finite()).collect()
}

/// An image of one of these shapes, with any options. Under `cells`, the shape is that of the vertices. Pixels whose
/// indexes are all odd come late, which makes holes common.
pub fn image(shapes: &'static [&'static [u32]]) -> impl Strategy<Value = Case> {
    image_with(shapes, 0.25, 220)
}

/// A volume that does not wrap, in which many voxels never enter.
pub fn porous_volume() -> impl Strategy<Value = Case> {
    image_with(&[&[3, 3, 7], &[3, 5, 5]], 0.0, 60).prop_filter("it has gaps", |case| case.builder.contains("threshold"))
}

/// An axis wraps with this probability. If the image has gaps, they are at the late pixels whose noise is above `solid`.
fn image_with(shapes: &'static [&'static [u32]], wrapping: f64, solid: u8) -> impl Strategy<Value = Case> {
    let axes = vec((proptest::bool::weighted(wrapping), select(&[1.0, 1.0, 0.75, 2.0][..])), 3);
    (select(shapes), axes, any::<[bool; 3]>(), 2..=6u8, vec(any::<u8>(), 128)).prop_map(
        move |(shape, axes, [are_cells, superlevel, has_gaps], levels, noise)| {
            // An axis of one pixel would be dropped.
            let are_cells = are_cells && !shape.contains(&2);
            let wraps: Vec<bool> = shape.iter().zip(&axes).map(|(&side, axis)| axis.0 && side > 2).collect();
            let axis = |at: usize| {
                let pixels = shape[at] - u32::from(are_cells && !wraps[at]);
                Axis { pixels, vertices: shape[at], spacing: axes[at].1 }
            };
            let grid: Vec<Axis> = (0..shape.len()).map(axis).collect();
            let value = |(indexes, noise): (Vec<u32>, &u8)| match indexes.iter().filter(|&at| at % 2 == 0).count() {
                even @ ..2 if has_gaps && *noise > [solid, 220][even] && indexes.iter().any(|&at| at > 0) => {
                    f64::INFINITY
                }
                0 => f64::from(levels - 1 + noise % 3 / 2),
                1 if shape.len() == 3 => f64::from((noise % levels).max(noise / 8 % levels)),
                _ => f64::from((noise % levels).min(noise / 8 % levels)),
            };
            let pixels = product(grid.iter().map(|axis| Vec::from_iter(0..axis.pixels)));
            let values: Vec<f64> = pixels.into_iter().zip(&noise).map(value).map(|value| value - 1.0).collect();
            let periodic: Vec<String> = (0..shape.len()).filter(|&at| wraps[at]).map(|at| at.to_string()).collect();
            let spacing: Vec<String> = grid.iter().map(|axis| axis.spacing.to_string()).collect();
            let options = [
                (true, format!("cube-build --spacing {}", spacing.join(","))),
                (are_cells, "--pixels cells".into()),
                (superlevel, "--superlevel".into()),
                (has_gaps, "--threshold 50".into()),
                (!periodic.is_empty(), format!("--periodic={}", periodic.join(","))),
            ];
            let written = |value: &f64| format!("{} ", value.min(99.0) * if superlevel { -1.0 } else { 1.0 });
            Case {
                text: values.iter().map(written).collect(),
                builder: options.into_iter().filter(|(holds, _)| *holds).map(|(_, option)| option + " ").collect(),
                top: shape.len() - usize::from(periodic.len() < shape.len()),
                simplices: cubes(&grid, &wraps, are_cells, &values),
                points: None,
                has_areas: true,
                lengths: None,
                grid: Some(grid),
            }
        },
    )
}

pub fn any_image() -> impl Strategy<Value = Case> {
    image(&[&[5, 5], &[4, 7], &[7, 6], &[3, 9], &[3, 3, 3], &[3, 3, 5], &[4, 4, 4], &[2, 5, 4], &[5, 3, 3]])
}
