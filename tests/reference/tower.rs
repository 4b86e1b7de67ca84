//! Coefficients past 64 bits, from a tower of mapping cylinders.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::cases::Case;
use crate::common::{Record, Sandbox, close};
use crate::naive::Simplex;

/// 3^42 is about 2^66.6.
const FLOORS: u32 = 42;

/// A triangular loop A_k on each floor, with A_k homologous to 3 A_(k+1): between them is a loop
/// of nine edges, joined to A_k by a map of degree 1 and to A_(k+1) by one of degree 3. The loop
/// on floor `first` enters at `early`, the rest at 2, and at 3 the loop on floor `filled` is filled.
fn tower(first: u32, early: f64, filled: u32) -> Sandbox {
    let number = |floor: u32, at: u32| 12 * floor.abs_diff(first) + at;
    let mut triangles = vec![(3.0, [0, 1, 2].map(|at| number(filled, at)))];
    for floor in 0..FLOORS {
        let middle = |step: u32| 12 * floor.abs_diff(first).min((floor + 1).abs_diff(first)) + 3 + step % 9;
        let (below, above) = (|step: u32| number(floor, step / 3 % 3), |step: u32| number(floor + 1, step % 3));
        for step in 0..9 {
            for (from, to) in [(below(step), below(step + 1)), (above(step), above(step + 1))] {
                triangles.push((2.0, [middle(step), middle(step + 1), to]));
                if from != to {
                    triangles.push((2.0, [middle(step), from, to]));
                }
            }
        }
    }
    let mut values = BTreeMap::new();
    for (value, mut corners) in triangles {
        corners.sort_unstable();
        let [a, b, c] = corners;
        for face in [vec![a], vec![b], vec![c], vec![a, b], vec![a, c], vec![b, c]] {
            values.insert(face.clone(), if face.iter().all(|&vertex| vertex < 3) { early } else { 2.0 });
        }
        values.insert(corners.to_vec(), value);
    }
    let simplices = values.into_iter().map(|(vertices, value)| Simplex { value, vertices }).collect();
    let sandbox = Sandbox::new();
    sandbox.write("tower.csv", Case::listed(simplices, 1).text);
    sandbox.ok("rips-build --format filtration tower.csv | persist > barcode");
    sandbox
}

fn magnitudes(rows: &[Record]) -> Vec<BigRational> {
    rows.iter().map(|row| row.text("coefficient").parse::<BigRational>().unwrap().abs()).collect()
}

fn power() -> BigRational {
    BigInt::from(3).pow(FLOORS).into()
}

/// The one row of the report, once the optimum is proved and checked.
fn solve(sandbox: &Sandbox, options: &str) -> Record {
    sandbox.ok(&format!("lp-emit {options} barcode | tee programs | lp-solve --strict | tee cycles | cycle-check"));
    let [row] = &sandbox.table("cycle-stats cycles --to csv")[..] else { panic!("one bar") };
    row.clone()
}

#[test]
fn a_volume_covers_the_top_floor_three_to_the_42_times() {
    let sandbox = tower(0, 1.0, FLOORS);
    // The volume is unique. It has each of the 30 triangles above floor k 3^k times.
    let triangles = 15.0 * (3f64.powi(FLOORS as i32) - 1.0) + 3f64.powi(FLOORS as i32);
    for coefficients in ["rational", "integer"] {
        let row = solve(&sandbox, &format!("--loss triangle --ties any --coefficients {coefficients}"));
        assert!(close(row.number("cost"), triangles), "{row:?}");
        assert_eq!(magnitudes(&sandbox.table("lp-solve programs --to volumes")).into_iter().max(), Some(power()));
    }
    // With coefficient 1 on the death simplex, the cycle is that much smaller.
    solve(&sandbox, "--loss triangle");
    assert_eq!(magnitudes(&sandbox.table("lp-solve programs --to csv")), vec![power().recip(); 3]);
}

#[test]
fn the_shortest_cycle_of_the_top_floor_is_a_fraction_of_the_ground_floor() {
    let sandbox = tower(FLOORS, 2.0, FLOORS);
    assert_eq!(solve(&sandbox, "--weight uniform").number("cost"), 3.0);
    let row = solve(&sandbox, "--weight uniform --basis persistent");
    assert!(close(row.number("cost"), 3.0 / power().to_f64().unwrap()), "{row:?}");
    assert_eq!(magnitudes(&sandbox.table("lp-solve programs --to csv")), vec![power().recip(); 3]);
}

#[test]
fn a_cocycle_past_64_bits_leaves_the_ground_floor_shortest() {
    let sandbox = tower(0, 2.0, FLOORS);
    assert_eq!(solve(&sandbox, "--weight uniform").number("cost"), 3.0);
}
