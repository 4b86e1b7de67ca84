//! Awkward values, through the whole pipeline.

use super::common::{SQUARE, close};
use super::*;

const LOOP: [&str; 4] = ["0 1", "0 3", "1 2", "2 3"];

#[track_caller]
fn costs(content: &str, build: &str, emit: &str, expected: &[f64]) {
    let found: Vec<f64> = report(content, build, emit).iter().map(|row| row.number("cost")).collect();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(&a, &b)| close(a, b)),
        "{emit}: {found:?}"
    );
}

#[test]
fn one_and_two_points_have_components_and_no_cycles() {
    assert_eq!(barcode("3,4\n", ""), [(0, 0.0, INF)]);
    assert_eq!(barcode("0\n", ""), [(0, 0.0, INF)]);
    assert_eq!(barcode("0,0\n3,4\n", ""), [(0, 0.0, 5.0), (0, 0.0, INF)]);
    assert!(report("3,4\n", "", "").is_empty() && report("0,0\n3,4\n", "--dim 3", "").is_empty());
}

#[test]
fn a_repeated_point_keeps_its_number() {
    let repeated = format!("0,0\n{SQUARE}");
    assert_eq!(holes(&repeated, ""), SQUARE_BAR);
    costs(&repeated, "", "", &[4.0]);
    let found = &cycles(&repeated, "", "")[0];
    assert!(found.contains(&"2 3".to_owned()) && found.contains(&"3 4".to_owned()), "{found:?}");
}

#[test]
fn zero_is_an_edge_and_inf_is_none() {
    assert_eq!(holes("0\n2,0\n1,2,0\n", "--format lower-distance"), M_BAR);
    assert_eq!(holes("inf\n1,2\n2,1,inf\n", ""), [(1, 2.0, INF)]);
    assert_eq!(holes("Inf\n1,2\n2,1,Infinity\n", "--threshold inf"), [(1, 2.0, INF)]);
}

#[test]
fn no_digit_is_lost_at_any_scale() {
    assert_eq!(holes(M.replace('2', "1.00000001"), ""), [(1, 1.0, 1.00000001)]);
    for scale in [1e-9, 1e9] {
        let scaled = SQUARE.replace('1', &format!("{scale:e}"));
        assert_eq!(cycles(&scaled, "", ""), [LOOP]);
        costs(&scaled, "", "", &[4.0 * scale]);
    }
    refused(SQUARE.replace('1', "1e200"), "", &["too large"]);
    refused(SQUARE.replace('1', "1e-200"), "", &["too small"]);
}

#[test]
fn a_threshold_is_inclusive_and_reported() {
    assert_eq!(holes(SQUARE, "--threshold 1"), [(1, 1.0, INF)]);
    costs(SQUARE, "--threshold 1", "", &[4.0]);
    let table = |flags| {
        holding(SQUARE).ok(&format!("rips-build data {flags} | persist | lp-emit | lp-solve | cycle-stats --to table"))
    };
    assert!(table("--threshold 1").contains("threshold") && !table("").contains("threshold"));
    assert_eq!(barcode(SQUARE, "--threshold 0.999"), [(0, 0.0, INF); 4]);
    refused(SQUARE, "--threshold -1", &["threshold"]);
}

#[test]
fn a_grid_has_two_different_squares() {
    let grid = "0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n";
    assert_eq!(holes(grid, ""), [SQUARE_BAR[0]; 2]);
    let mut squares = cycles(grid, "", "");
    squares.sort();
    assert_eq!(squares, [["0 1", "0 3", "1 4", "3 4"], ["1 2", "1 4", "2 5", "4 5"]]);
}

#[test]
fn an_octahedron_and_a_cube_have_their_voids() {
    let octahedron = "1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n";
    assert_eq!(holes(octahedron, "--dim 2"), [(2, SQRT_2, 2.0)]);
    costs(octahedron, "--dim 2", "--weight uniform", &[8.0]);
    costs(octahedron, "--dim 2", "--weight area", &[4.0 * 3f64.sqrt()]);
    let cube: String = (0..8).map(|i| format!("{},{},{}\n", i & 1, i >> 1 & 1, i >> 2)).collect();
    assert_eq!(holes(cube, "--dim 3"), [&[SQUARE_BAR[0]; 5][..], &[(3, SQRT_2, 3f64.sqrt())]].concat());
}

#[test]
fn areas_forgive_rounding_but_not_a_broken_triangle() {
    let flat = "0,0\n1,1\n4,4\n10,0\n11,0\n11,1\n10,1\n";
    costs(flat, "", "--loss triangle --weight area", &[1.0]);
    let script = "rips-build data | persist | lp-emit --loss triangle --weight area";
    holding(M_LOWER.replace('2', "2.001")).ok(script);
    holding(M_LOWER.replace('2', "3")).fails(script, 1, &["lp-emit", "triangle"]);
}

#[test]
fn seven_points_have_fractional_optima_that_depend_on_their_order() {
    let seven = "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n";
    assert_eq!(holes(seven, ""), [(1, 3.0, 4.0)]);
    costs(seven, "", "", &[9.0]);
    costs(seven, "", "--basis persistent", &[7.5]);
    let rows = holding(seven).table("rips-build data | persist | lp-emit --basis persistent | lp-solve --to csv");
    assert!(rows.iter().all(|row| row.text("coefficient").ends_with("1/2")));
    costs(seven, "", "--coefficients integer", &[9.0]);
    costs(seven, "", "--loss triangle", &[7.0]);
    costs(seven, "", "--loss triangle --ties any", &[2.0]);
    let swapped = "3\n2,4\n4,2,3\n4,3,2,3\n3,4,3,2,4\n3,3,4,4,2,2\n";
    costs(swapped, "", "", &[9.0]);
    costs(swapped, "", "--basis persistent", &[15.0]);
    costs(swapped, "", "--loss triangle", &[5.5]);
    costs(swapped, "", "--loss triangle --ties any", &[4.0]);
}
