//! Reports on the cycles of images.

use crate::common::Sandbox;

/// Two bright pixels side by side, in a dark frame.
const SLOT: &str = "1,1,1,1\n1,7,7,1\n1,1,1,1\n";

fn report(build: &str, emit: &str, columns: &[&str]) -> Vec<String> {
    let script = format!("cube-build slot {build} | persist | lp-emit {emit} | lp-solve | cycle-stats --to csv");
    let rows = Sandbox::new().write("slot", SLOT).table(&script);
    columns.iter().map(|column| rows[0].text(column).to_owned()).collect()
}

#[test]
fn a_loop_is_given_in_pixels_and_measured_by_the_spacing() {
    let columns = ["vertices", "pixels", "centre", "edges", "length", "surveyor_area", "triangles", "area"];
    let pixels = "0 0; 0 1; 0 2; 0 3; 1 3; 2 3; 2 2; 2 1; 2 0; 1 0";
    let expected = ["0 1 2 3 7 11 10 9 8 4", pixels, "1 1.5", "10", "19", "15", "6", "15"];
    let found = report("--spacing 1,2.5", "--loss triangle", &columns);
    assert_eq!(found, expected);
}

#[test]
fn the_corners_of_cells_are_at_halves() {
    let found = report("--pixels cells", "", &["pixels", "centre", "cost", "surveyor_area"]);
    assert_eq!(found, ["0.5 0.5; 0.5 1.5; 0.5 2.5; 1.5 2.5; 1.5 1.5; 1.5 0.5", "1 1.5", "6", "2"]);
}

#[test]
fn a_loop_across_the_ends_of_an_axis_is_measured_whole() {
    let script = "cube-build ends --periodic=1 | persist | lp-emit | lp-solve | cycle-stats --to csv";
    let rows = Sandbox::new().write("ends", "1,1,1,1,1\n7,1,1,1,1\n1,1,1,1,1\n").table(script);
    let of = |row: usize| ["death", "cost", "surveyor_area"].map(|column| rows[row].text(column));
    assert_eq!([of(0), of(1)], [["7", "8", "4"], ["inf", "5", ""]]);
    assert_eq!(rows[0].text("centre"), "1 0");
}
