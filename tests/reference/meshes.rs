//! Small triangulations of the plane, of space and of tori, with many ties.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::cases::{Case, subsets, table};
use crate::common::Sandbox;
use crate::naive::Simplex;

/// The simplices that a builder prints.
pub fn listing(sandbox: &Sandbox, builder: &str) -> Vec<Simplex> {
    let rows = sandbox.table(&format!("{builder} --to csv"));
    let vertices = |text: &str| text.split(' ').map(|vertex| vertex.parse().unwrap()).collect();
    rows.iter().map(|row| Simplex { value: row.number("value"), vertices: vertices(row.text("simplex")) }).collect()
}

/// The alpha complex of some points of a small grid, in the plane if `top` is 1.
pub fn alpha(top: usize) -> impl Strategy<Value = Case> {
    let (reach, height) = if top == 1 { (3i8, 0) } else { (2, 2) };
    vec([-reach..=reach, -reach..=reach, -height..=height], if top == 1 { 12..=20 } else { 10..=14 }).prop_map(
        move |points| {
            let (sandbox, text) = (Sandbox::new(), table(&points));
            let simplices = listing(sandbox.write("input", &text), &format!("alpha-build input --dim {top}"));
            Case {
                text,
                builder: "alpha-build".into(),
                top,
                simplices,
                points: Some(points),
                has_areas: true,
                lengths: None,
                grid: None,
            }
        },
    )
}

/// A grid with `sides` vertices along its axes, which may wrap. Each box is cut along its rising diagonals.
pub fn simplices_of_grid(sides: &[u32], wraps: bool) -> Vec<Vec<u32>> {
    let strides: Vec<u32> = (0..sides.len()).map(|axis| sides[..axis].iter().product()).collect();
    let step = |vertex: u32, axis: usize| {
        let is_last = vertex / strides[axis] % sides[axis] + 1 == sides[axis];
        if !is_last {
            Some(vertex + strides[axis])
        } else if wraps {
            Some(vertex - (sides[axis] - 1) * strides[axis])
        } else {
            None
        }
    };
    let mut paths: Vec<(Vec<u32>, u32)> = (0..sides.iter().product()).map(|vertex| (vec![vertex], 0)).collect();
    for length in 0..sides.len() {
        let longer = |(path, used): &(Vec<u32>, u32), axis: usize| {
            (used >> axis & 1 == 0).then_some(([&path[..], &[step(path[length], axis)?]].concat(), used | 1 << axis))
        };
        paths = paths.iter().flat_map(|path| (0..sides.len()).filter_map(move |axis| longer(path, axis))).collect();
    }
    let mut all = Vec::new();
    for (mut cell, _) in paths {
        cell.sort_unstable();
        all.extend(
            subsets(cell.len() as u32, 4).iter().map(|at| at.iter().map(|&at| cell[at as usize]).collect::<Vec<_>>()),
        );
    }
    all.sort_by_key(|simplex| (simplex.len(), simplex.clone()));
    all.dedup();
    all
}

/// Such a grid, in which each simplex enters at one of a few values, and a top cell may never.
pub fn rooms(sides: &'static [u32], wraps: bool) -> impl Strategy<Value = Case> {
    (any::<u64>(), 2..=8u8, any::<bool>()).prop_map(move |(seed, levels, has_holes)| {
        let (mut random, mut values) = (fastrand::Rng::with_seed(seed), BTreeMap::<Vec<u32>, f64>::new());
        for vertices in simplices_of_grid(sides, wraps) {
            let faces =
                (0..vertices.len()).filter_map(|at| values.get(&[&vertices[..at], &vertices[at + 1..]].concat()));
            let is_top = vertices.len() > sides.len();
            let own = f64::from(20 + if vertices.len() == 1 { 0 } else { random.u8(..levels + u8::from(is_top)) });
            let value = faces.fold(own, |last, face| face.max(last));
            if !(is_top && has_holes && random.u8(..20) == 0) {
                values.insert(vertices, value);
            }
        }
        let simplices = values.into_iter().map(|(vertices, value)| Simplex { value, vertices }).collect();
        Case { has_areas: true, ..Case::listed(simplices, sides.len() - 1) }
    })
}

pub fn any_mesh() -> impl Strategy<Value = Case> {
    prop_oneof![alpha(1), alpha(2), rooms(&[5, 4], false), rooms(&[4, 4], true), rooms(&[3, 3, 2], false)]
}
