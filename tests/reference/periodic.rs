//! Alpha complexes in a box.

use proptest::prelude::any;

use crate::cases::for_all;
use crate::common::{Sandbox, close};
use crate::shapes::{Cloud, csv, uniform};

/// The sides of a tilted box in space. Their first two coordinates are a box in the plane.
const SIDES: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.3, 0.9, 0.0], [-0.2, 0.25, 1.1]];

fn the_box(columns: usize) -> String {
    let numbers = SIDES[..columns].iter().flat_map(|side| &side[..columns]).map(f64::to_string);
    format!("--box={}", numbers.collect::<Vec<_>>().join(","))
}

/// Each bar's dimension, birth and death, then the least costs of both losses.
fn summary(cloud: &Cloud, columns: usize) -> Vec<[f64; 5]> {
    let sandbox = Sandbox::new();
    let build = format!("alpha-build input {} --radius-column {}", the_box(columns), columns + 1);
    sandbox.write("input", csv(cloud)).ok(&format!("{build} | persist > barcode"));
    let [edges, volumes] = ["edge", "triangle"].map(|loss| {
        let emit = format!("lp-emit barcode --loss {loss} --weight area --stable 1e-7");
        let rows = sandbox.table(&format!("{emit} | lp-solve --proofs --strict | tee c | cycle-stats --to csv"));
        sandbox.proved_but_for_branching("c", if loss == "edge" { 5 } else { 0 });
        rows
    });
    let rows = edges.iter().zip(&volumes).map(|(edge, volume)| {
        let [dim, birth, death, length] = ["dim", "birth", "death", "cost"].map(|column| edge.number(column));
        [dim, birth, death, length, volume.text("cost").parse().unwrap_or(0.0)]
    });
    rows.collect()
}

#[test]
fn shifting_all_points_changes_no_bar_and_no_cost() {
    for_all(8, (2..=3usize, any::<u64>()), |(columns, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let (shares, shift) =
            (uniform(&mut random, columns + 1, 50 * columns.pow(2)), uniform(&mut random, 3, 1).remove(0));
        let placed = |times: f64| -> Cloud {
            let along = |own: &[f64], axis: usize| (0..columns).map(|at| own[at] * SIDES[at][axis]).sum::<f64>();
            let ball = |own: &Vec<f64>| {
                (0..columns).map(|axis| along(own, axis) + times * shift[axis]).chain([0.04 * own[columns]]).collect()
            };
            shares.iter().map(ball).collect()
        };
        let [first, shifted] = [0.0, -7.0].map(|times| summary(&placed(times), columns));
        let essential = |dim: usize| first.iter().filter(|bar| bar[0] == dim as f64 && bar[2].is_infinite()).count();
        assert_eq!((first.len(), essential(1), essential(2)), (shifted.len(), columns, 3 * (columns - 2)));
        for (bar, other) in first.iter().zip(&shifted) {
            assert!(
                bar.iter().zip(other).all(|(&a, &b)| close(a, b) || (a - b).abs() < 1e-12),
                "{bar:?} and {other:?}"
            );
        }
    });
}

#[test]
fn the_cycles_that_span_a_lattice_are_its_sides_and_its_faces() {
    let points: String = (0..60).map(|at| format!("{},{},{}\n", at % 3, at / 3 % 4, at / 12)).collect();
    let (sandbox, build) = (Sandbox::new(), "alpha-build input --period 3,4,5 | persist");
    // A loop round the shortest side is shorter than a square, so the shortest basis of the squares rests on branching.
    let solve = format!("{build} | lp-emit --weight area --basis persistent | lp-solve --proofs --strict");
    sandbox.write("input", points).ok(&format!("{solve} | cycle-check --proofs"));
    let solve = format!("{build} | lp-emit --weight area | lp-solve --proofs --strict");
    let rows = sandbox.table(&format!("{solve} | tee c | cycle-stats --to csv"));
    sandbox.proved_but_for_branching("c", 3);
    let last = rows.last().unwrap().text("bar");
    sandbox.ok(&format!("{build} | lp-emit --bar {last} | lp-solve --proofs --strict | cycle-check --proofs"));
    let mut costs: Vec<f64> =
        rows.iter().filter(|row| row.text("death") == "inf").map(|row| row.number("cost")).collect();
    costs.sort_by(f64::total_cmp);
    assert!(costs.len() == 6 && costs.iter().zip([3, 4, 5, 12, 15, 20]).all(|(&a, b)| close(a, b.into())), "{costs:?}");
}

#[test]
fn a_box_that_is_too_small_is_refused_until_it_is_repeated() {
    let sandbox = Sandbox::new();
    sandbox.write("input", "0,0,0\n0.5,0.5,0.5\n").fails(
        "alpha-build input --period 1 -o out",
        1,
        &["too small", "--repeat"],
    );
    let bars = sandbox.table("alpha-build input --period 1 --repeat 3 | persist --to csv");
    assert_eq!(bars.iter().filter(|bar| bar.text("death") == "inf").count(), 7);
}
