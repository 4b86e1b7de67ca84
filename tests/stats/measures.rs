//! Small shapes whose measures are known.

use crate::common::{Record, SQUARE, Sandbox, close};
use crate::{HALVES, SOLVE};

fn only_row(data: &str, options: &str, rest: &str) -> Record {
    let rows = Sandbox::new().write("data", data).table(&format!("rips-build data {options} | {rest}"));
    assert_eq!(rows.len(), 1, "{rows:?}");
    rows[0].clone()
}

fn assert_cells(row: &Record, expected: &[(&str, &str)]) {
    for (column, text) in expected {
        assert_eq!(row.text(column), *text, "{column} in {row:?}");
    }
}

#[test]
fn the_square_has_every_measure() {
    let row = only_row(SQUARE, "", SOLVE);
    let root = "1.4142135623730951";
    assert_cells(&row, &[("bar", "4"), ("dim", "1"), ("birth", "1"), ("death", root), ("cycle_death", root)]);
    assert_cells(&row, &[("birth_simplex", "2 3"), ("death_simplex", "0 2 3"), ("status", "optimal"), ("cost", "4")]);
    assert_cells(&row, &[("edges", "4"), ("length", "4"), ("loops", "1"), ("surveyor_area", "1"), ("triangles", "")]);
    assert_cells(&row, &[("coefficients", "unit"), ("multiplicity", "1"), ("vertices", "0 1 2 3"), ("labels", "")]);
    assert_cells(&row, &[("program", "edge-length-shortest"), ("threshold", ""), ("file", ""), ("cycle_area", "")]);
}

#[test]
fn a_barcode_is_measured_by_its_initial_cycles_and_volumes() {
    let row = only_row(SQUARE, "", "persist | cycle-stats");
    assert_cells(&row, &[("status", ""), ("cost", ""), ("program", ""), ("edges", "4"), ("original_edges", "4")]);
    assert_cells(&row, &[("triangles", "2"), ("original_triangles", "2")]);
    assert!(close(row.number("area"), 1.0));
}

#[test]
fn fractions_weigh_length_but_not_edges() {
    let row =
        only_row(HALVES, "--format lower-distance", "persist | lp-emit --basis persistent | lp-solve | cycle-stats");
    assert_cells(&row, &[("cost", "7.5"), ("length", "7.5"), ("support_length", "15"), ("surveyor_area", "")]);
    assert_cells(&row, &[("coefficients", "fractional"), ("edges", "7")]);
    let row = only_row(
        HALVES,
        "--format lower-distance",
        "persist | lp-emit --coefficients integer | lp-solve | cycle-stats",
    );
    assert_cells(&row, &[("length", "9"), ("coefficients", "unit"), ("program", "edge-length-integer")]);
}

#[test]
fn a_void_is_measured_in_triangles_and_tetrahedra() {
    let octahedron = "1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n";
    let row = only_row(octahedron, "--dim 2", "persist | lp-emit --loss triangle | lp-solve | cycle-stats");
    assert_cells(&row, &[("dim", "2"), ("edges", "8"), ("triangles", "4"), ("loops", "1"), ("surveyor_area", "")]);
    assert_cells(&row, &[("vertices", "0 1 2 3 4 5")]);
    for (column, value) in [("length", 8.0 * 2f64.sqrt()), ("cycle_area", 4.0 * 3f64.sqrt()), ("area", 4.0 / 3.0)] {
        assert!(close(row.number(column), value), "{column} in {row:?}");
    }
}

#[test]
fn twins_have_their_multiplicity_even_if_one_is_selected() {
    let row = only_row("0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n", "", "persist | lp-emit --top 1 | lp-solve | cycle-stats");
    assert_cells(&row, &[("multiplicity", "2"), ("edges", "4")]);
}

#[test]
fn only_a_simple_curve_in_a_plane_has_a_surveyors_area() {
    let sandbox = Sandbox::new();
    sandbox.write("matrix", "1\n2,1\n1,2,1\n");
    let cases = [
        ("0,0\n4,0\n1,1\n0,4\n", "4"),
        ("1e9,1e9\n1000000001,1e9\n1000000001,1000000001\n1e9,1000000001\n", "1"),
        ("0,7,0\n2,7,0\n2,7,1\n0,7,1\n", "2"),
        ("0,0\n0,0\n2,0\n0,2\n", "2"),
        ("0,0\n2,2\n2,0\n0,1\n", ""),
        ("0,0\n2,0\n2,2\n1,0\n", ""),
        ("0,0,0\n1,0,0\n1,1,1\n0,1,0\n", ""),
    ];
    for (points, area) in cases {
        sandbox.write("points", points);
        let rows = sandbox.table(&format!("rips-build matrix --format lower-distance --points points | {SOLVE}"));
        assert_eq!(rows[0].text("surveyor_area"), area, "{points}");
    }
}

#[test]
fn a_loop_around_a_periodic_box_encloses_nothing() {
    let row = only_row("0,0\n1,0.1\n2,0\n3,0.1\n", "--period 4,100", SOLVE);
    assert_cells(&row, &[("edges", "4"), ("surveyor_area", "")]);
}

#[test]
fn sides_that_fit_no_triangle_leave_the_area_empty() {
    let row = only_row("1\n5,1\n1,5,1\n", "--format lower-distance", "persist | cycle-stats");
    assert_cells(&row, &[("triangles", "2"), ("area", ""), ("length", "4")]);
}

#[test]
fn a_listed_filtration_has_lengths_from_its_points_and_none_from_negative_values() {
    let listed = "dim,value,simplex\n0,-3,0\n0,-3,1\n0,-3,2\n1,-2,0 1\n1,-2,0 2\n1,-2,1 2\n2,-1,0 1 2\n";
    assert_cells(&only_row(listed, "", "persist | cycle-stats"), &[("edges", "3"), ("length", ""), ("area", "")]);
    let sandbox = Sandbox::new();
    sandbox.write("listed", listed).write("points", "0,0\n3,0\n0,4\n");
    let rows = sandbox.table("rips-build listed --points points | persist | cycle-stats");
    assert_cells(&rows[0], &[("length", "12"), ("area", "6"), ("surveyor_area", "6")]);
}
