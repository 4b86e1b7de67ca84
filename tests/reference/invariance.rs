//! The shortest basis has the same costs however the input is numbered, and the same cycles however it is run.

use fastrand::Rng;
use proptest::prelude::{any, prop_oneof};
use proptest::sample::select;

use crate::cases::{Axis, Case, WEIGHTS, for_all, table};
use crate::common::{Record, Sandbox};
use crate::images::npy;
use crate::masks::{mesh_mask, random_complex, torsion};
use crate::naive::Simplex;
use crate::optima::same;

/// Leaves the programs and the cycles of what `build` makes in the sandbox, and gives the dimension, birth, death
/// and cost of each, sorted.
fn costs(sandbox: &Sandbox, build: &str, weight: &str) -> Vec<[f64; 4]> {
    let emit = format!("{build} | persist | tee barcode | lp-emit --basis shortest --weight {weight}");
    sandbox.ok(&format!("{emit} | tee programs | lp-solve --proofs | tee cycles | cycle-check"));
    // A first run may leave a hard integer program open, and one that goes on from it gives that all the time it needs.
    let rows = sandbox
        .table("lp-solve cycles --proofs --strict | tee settled | cycle-check >&2; cycle-stats settled --to csv");
    let mut costs: Vec<_> = rows.iter().map(|row| ["dim", "birth", "death", "cost"].map(|it| row.number(it))).collect();
    costs.sort_by(|a, b| a.partial_cmp(b).unwrap());
    costs
}

fn assert_same_costs(first: &[[f64; 4]], second: &[[f64; 4]]) {
    assert_eq!(first.len(), second.len());
    for (a, b) in first.iter().zip(second) {
        assert!(a[..3] == b[..3] && same(a[3], b[3]), "{a:?} has become {b:?}");
    }
}

/// Asserts that threads, shards and selections give the cycles that [`costs`] has left.
fn assert_same_however_run(sandbox: &Sandbox, weight: &str, random: &mut Rng) {
    let emit = format!("lp-emit --basis shortest --weight {weight} barcode");
    sandbox.ok(&format!(
        "for count in 1 3; do lp-solve programs --proofs --threads $count | cmp - cycles; done
         for i in 1 2 3; do {emit} --shard $i/3 | lp-solve --proofs | tee $i | cycle-check; done
         cycle-cat 3 1 2 | cmp - cycles"
    ));
    let all = sandbox.table("cycle-cat cycles --to csv");
    let [Some(one), Some(other)] = [(); 2].map(|()| random.choice(&all).map(|row| row.text("bar"))) else { return };
    for selection in [format!("--bar {one} --bar {other}"), format!("--top {}", random.u8(1..6))] {
        let solve = format!("{emit} {selection} | lp-solve --proofs | tee some | cycle-check >&2");
        let some = sandbox.table(&format!("{solve}; cycle-cat some --to csv"));
        let is_selected = |row: &&Record| some.iter().any(|own| own.text("bar") == row.text("bar"));
        assert!(!some.is_empty() && all.iter().filter(is_selected).eq(&some), "{selection}");
    }
}

fn shuffled(count: usize, random: &mut Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    random.shuffle(&mut order);
    order
}

#[test]
fn a_matrix_of_small_whole_numbers_in_any_order() {
    for_all(12, (any::<u64>(), 12..=22usize, 3..=8u8, select(&WEIGHTS[..2])), |(seed, count, levels, weight)| {
        let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(seed));
        let lengths: Vec<u8> = (0..count * count).map(|_| 2 + random.u8(..levels)).collect();
        let [first, second] = [(); 2].map(|()| {
            let order = shuffled(count, &mut random);
            let entry =
                |a: usize, b: usize| lengths[count * order[a].min(order[b]) + order[a].max(order[b])].to_string();
            let row = |b: usize| Vec::from_iter((0..b).map(|a| entry(a, b))).join(",") + "\n";
            costs(
                sandbox.write("input", String::from_iter((1..count).map(row))),
                "rips-build --format lower-distance input",
                weight,
            )
        });
        assert_same_costs(&first, &second);
        assert_same_however_run(&sandbox, weight, &mut random);
    });
}

#[test]
fn a_listed_complex_under_any_numbering() {
    let cases = prop_oneof![random_complex(1), torsion(), mesh_mask(&[7, 6], true), mesh_mask(&[4, 4, 3], false)];
    for_all(16, (cases, any::<u64>(), select(&WEIGHTS[..])), |(case, seed, weight)| {
        let (sandbox, mut random, points) = (Sandbox::new(), Rng::with_seed(seed), case.points.as_ref().unwrap());
        let [first, second] = [(); 2].map(|()| {
            let (names, mut moved) = (shuffled(points.len(), &mut random), points.clone());
            names.iter().zip(points).for_each(|(&name, point)| moved[name] = *point);
            let renamed = |Simplex { value, vertices }: &Simplex| {
                let mut vertices: Vec<u32> = vertices.iter().map(|&vertex| names[vertex as usize] as u32).collect();
                vertices.sort_unstable();
                Simplex { value: *value, vertices }
            };
            let text = Case::listed(case.simplices.iter().map(renamed).collect(), case.top).text;
            sandbox.write("input", text).write("points", table(&moved));
            costs(&sandbox, &format!("{} --points points --dim {} input", case.builder, case.top), weight)
        });
        assert_same_costs(&first, &second);
        assert_same_however_run(&sandbox, weight, &mut random);
    });
}

#[test]
fn an_image_with_its_axes_swapped_and_turned() {
    let shapes = select(vec![&[18u32, 13][..], &[7, 8, 9], &[6, 5, 11]]);
    let pixels = select(&["vertices", "cells"][..]);
    for_all(
        16,
        (any::<u64>(), shapes, pixels, 2..=3u8, select(&WEIGHTS[..])),
        |(seed, shape, pixels, levels, weight)| {
            let (sandbox, mut random) = (Sandbox::new(), Rng::with_seed(seed));
            let low_share = 0.25 + 0.6 * random.f64();
            let value = |_| if random.f64() < low_share { 0 } else { random.u8(1..levels) };
            let values: Vec<u8> = (0..shape.iter().product()).map(value).collect();
            let spacings: Vec<f64> = shape.iter().map(|_| [1.0, 1.0, 0.3, 2.0][random.usize(..4)]).collect();
            let wraps: Vec<bool> = shape.iter().map(|_| random.u8(..4) == 0).collect();
            let [first, second] = [(); 2].map(|()| {
                let order = shuffled(shape.len(), &mut random);
                let mut places = vec![0];
                for &axis in &order {
                    let mut indexes: Vec<u32> = (0..shape[axis]).collect();
                    if random.bool() {
                        indexes.reverse();
                    }
                    let stride: u32 = shape[axis + 1..].iter().product();
                    places =
                        places.iter().flat_map(|place| indexes.iter().map(move |at| place + at * stride)).collect();
                }
                let text: String = places.iter().map(|&place| format!("{} ", values[place as usize])).collect();
                let axis = |&axis: &usize| Axis { pixels: shape[axis], vertices: shape[axis], spacing: spacings[axis] };
                sandbox.write("input", npy(&Vec::from_iter(order.iter().map(axis)), &text));
                let spacing = Vec::from_iter(order.iter().map(|&axis| spacings[axis].to_string())).join(",");
                let periodic = Vec::from_iter((0..order.len()).filter(|&at| wraps[order[at]]).map(|at| at.to_string()));
                let periodic =
                    if periodic.is_empty() { String::new() } else { format!("--periodic={}", periodic.join(",")) };
                costs(&sandbox, &format!("cube-build input --pixels {pixels} --spacing {spacing} {periodic}"), weight)
            });
            assert_same_costs(&first, &second);
            assert_same_however_run(&sandbox, weight, &mut random);
        },
    );
}
