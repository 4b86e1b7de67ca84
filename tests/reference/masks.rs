//! Small filtrations of two or three values, in which many bars are twins, and spaces with torsion.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use proptest::prelude::*;
use proptest::sample::select;

use crate::cases::{Axis, Case, subsets};
use crate::images::cubes;
use crate::meshes::simplices_of_grid;
use crate::naive::Simplex;

/// These simplices and their faces, with random points to weigh them. Most enter at 21, but a share `open` of those of
/// dimension `top + 1` enter later or never. If it `is_layered`, some of the others enter at 20.
fn listed_mask(cells: &[Vec<u32>], top: usize, open: f64, is_layered: bool, random: &mut Rng) -> Case {
    let faces = |cell: &Vec<u32>| {
        let face = |places: Vec<u32>| BTreeSet::from_iter(places.iter().map(|&at| cell[at as usize]));
        subsets(cell.len() as u32, top + 2)
            .into_iter()
            .map(face)
            .map(|face| (face.len(), Vec::from_iter(face)))
            .collect::<Vec<_>>()
    };
    let (mut values, deaths) = (BTreeMap::<Vec<u32>, f64>::new(), [22.0, 22.0, 22.0, 23.0, f64::INFINITY]);
    let deaths = &deaths[..random.usize(3..=5)];
    let is_endless = random.u8(..5) == 0;
    for (size, vertices) in cells.iter().flat_map(faces).collect::<BTreeSet<_>>() {
        let own = match size {
            1 => 20.0,
            _ if size == top + 2 && random.f64() < open => {
                if is_endless {
                    f64::INFINITY
                } else {
                    deaths[random.usize(..deaths.len())]
                }
            }
            _ if size == top + 1 && random.f64() < open / 6.0 => 22.0,
            _ if is_layered && random.u8(..3) > 0 => 20.0,
            _ => 21.0,
        };
        let facets = (0..size).filter_map(|at| values.get(&[&vertices[..at], &vertices[at + 1..]].concat()));
        let value = facets.fold(own, |last: f64, facet| last.max(*facet));
        values.insert(vertices, value);
    }
    let (count, reach) = (cells.iter().flatten().max().unwrap() + 1, random.i8(1..=4));
    let points = (0..count).map(|_| [(); 3].map(|()| random.i8(-reach..=reach))).collect();
    let simplices = values.into_iter().filter(|(_, value)| value.is_finite());
    let simplices = simplices.map(|(vertices, value)| Simplex { value, vertices }).collect();
    Case { points: Some(points), has_areas: true, ..Case::listed(simplices, top) }
}

/// Random triangles on a few vertices, or random tetrahedra.
pub fn random_complex(top: usize) -> impl Strategy<Value = Case> {
    (any::<u64>(), 6..=10 - 2 * (top as u32 - 1), select(&[0.3, 0.7, 1.0][..])).prop_map(move |(seed, count, open)| {
        let mut random = Rng::with_seed(seed);
        let mut cells: Vec<_> = subsets(count, top + 2).into_iter().filter(|cell| cell.len() == top + 2).collect();
        random.shuffle(&mut cells);
        cells.truncate(random.usize(6..=22));
        cells.extend((0..count).map(|vertex| vec![vertex]));
        listed_mask(&cells, top, open, random.bool(), &mut random)
    })
}

/// A triangulated grid with `sides` vertices along its axes.
pub fn mesh_mask(sides: &'static [u32], wraps: bool) -> impl Strategy<Value = Case> {
    (any::<u64>(), select(&[0.3, 0.6, 0.9][..])).prop_map(move |(seed, open)| {
        let mut random = Rng::with_seed(seed);
        listed_mask(&simplices_of_grid(sides, wraps), sides.len() - 1, open, random.bool(), &mut random)
    })
}

/// A disc whose edge goes `order` times round the loop 0 1 2. Of order 2, it is a projective plane.
fn moore_space(order: u32) -> Vec<Vec<u32>> {
    let (inner, centre) = (|step: u32| 3 + step % (3 * order), 3 + 3 * order);
    let around = |step: u32| {
        let (from, to) = (inner(step), inner(step + 1));
        [vec![step % 3, (step + 1) % 3, to], vec![step % 3, from, to], vec![from, to, centre]]
    };
    (0..3 * order).flat_map(around).collect()
}

/// Moore spaces and the projective plane on six points, with a few holes and a few triangles more.
pub fn torsion() -> impl Strategy<Value = Case> {
    const PLANE: [[u32; 3]; 10] =
        [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 1, 5], [1, 2, 4], [2, 3, 5], [1, 3, 4], [2, 4, 5], [1, 3, 5]];
    (any::<u64>(), 1..=3u32, select(&[0.1, 0.2, 0.5][..])).prop_map(|(seed, order, open)| {
        let mut random = Rng::with_seed(seed);
        let mut cells = if order == 1 { PLANE.map(Vec::from).into() } else { moore_space(order) };
        let count = cells.iter().flatten().max().unwrap() + 1;
        for _ in 0..random.u8(..3) {
            cells.push(random.choose_multiple(0..count, 3));
        }
        listed_mask(&cells, 1, open, random.bool(), &mut random)
    })
}

/// A bar whose shortest cycle may be two loops apart. Each is born before it, and never dies. A tube of triangles
/// makes them homologous, long after the edge that closes the second has come.
pub fn two_loops() -> impl Strategy<Value = Case> {
    (any::<u64>(), 1..=3u32).prop_map(|(seed, tubes)| {
        let (mut random, mut simplices) = (Rng::with_seed(seed), BTreeMap::new());
        for step in (0..3 * tubes).map(|at| (3 * (at / 3), at % 3)) {
            let [a, b] = [step.1, (step.1 + 1) % 3].map(|corner| step.0 + corner);
            for cell in [[a, b, b + 3], [a, a + 3, b + 3]] {
                for places in subsets(3, 3) {
                    let face = Vec::from_iter(BTreeSet::from_iter(places.iter().map(|&at| cell[at as usize])));
                    let is_on_a_ring = face.iter().all(|vertex| vertex / 3 == face[0] / 3);
                    let value = match face.len() {
                        1 => 20.0,
                        2 if is_on_a_ring => 20.0 + f64::from(face[0] > 2),
                        2 if random.u8(..8) == 0 => 21.0,
                        _ => 22.0,
                    };
                    simplices.insert(face, value);
                }
            }
        }
        let points = (0..3 * tubes + 3).map(|_| [(); 3].map(|()| random.i8(-3..=3))).collect();
        let simplices = simplices.into_iter().map(|(vertices, value)| Simplex { value, vertices }).collect();
        Case { points: Some(points), has_areas: true, ..Case::listed(simplices, 1) }
    })
}

/// An image of zeros and ones with one of these numbers of pixels. Most pixels whose indexes are all odd are ones, so
/// that it has many holes.
pub fn image_mask(shapes: &'static [&'static [u32]], are_cells: bool) -> impl Strategy<Value = Case> {
    noisy_mask(shapes, are_cells, &[0.03, 0.1, 0.3])
}

/// Such an image, in which one of these shares of the pixels is flipped. Its even sides wrap.
pub fn noisy_mask(
    shapes: &'static [&'static [u32]],
    are_cells: bool,
    shares: &'static [f64],
) -> impl Strategy<Value = Case> {
    (select(shapes), any::<u64>(), select(shares)).prop_map(move |(shape, seed, noise)| {
        let mut random = Rng::with_seed(seed);
        let wraps: Vec<bool> = shape.iter().map(|side| side % 2 == 0).collect();
        let axis = |(&pixels, &wraps): (&u32, &bool)| Axis {
            pixels,
            vertices: pixels + u32::from(are_cells && !wraps),
            spacing: [1.0, 1.0, 0.3, 2.0][random.usize(..4)],
        };
        let grid: Vec<Axis> = shape.iter().zip(&wraps).map(axis).collect();
        let value = |pixel: u32| {
            let is_odd = |axis: usize| pixel / shape[axis + 1..].iter().product::<u32>() % shape[axis] % 2 == 1;
            f64::from((0..shape.len()).all(is_odd) != (random.f64() < noise))
        };
        let values: Vec<f64> = (0..shape.iter().product()).map(value).collect();
        let spacing: Vec<String> = grid.iter().map(|axis| axis.spacing.to_string()).collect();
        let periodic: Vec<String> = (0..shape.len()).filter(|&at| wraps[at]).map(|at| at.to_string()).collect();
        let pixels = if are_cells { "cells" } else { "vertices" };
        let mut builder = format!("cube-build --spacing {} --pixels {pixels}", spacing.join(","));
        if !periodic.is_empty() {
            builder += &format!(" --periodic={}", periodic.join(","));
        }
        Case {
            text: values.iter().map(|value| format!("{value} ")).collect(),
            builder,
            top: shape.len() - 1,
            simplices: cubes(&grid, &wraps, are_cells, &values),
            points: None,
            has_areas: true,
            lengths: None,
            grid: Some(grid),
        }
    })
}
