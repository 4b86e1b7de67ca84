//! Label masks of images.

use crate::common::Sandbox;
use crate::{RINGS, SOLVE, cavity, image};

/// The labels in the mask of a table of digits, as such a table.
fn mask(picture: &str, build: &str, emit: &str, plot: &str) -> String {
    let rows: Vec<&[u8]> = picture.split(' ').map(str::as_bytes).collect();
    let file = image([rows.len(), rows[0].len()], |[row, column]| f64::from(rows[row][column] - b'0'));
    let labels = labels(&file, build, emit, plot);
    let row = |labels: &[u16]| labels.iter().map(u16::to_string).collect::<String>();
    labels.chunks(rows[0].len()).map(row).collect::<Vec<_>>().join(" ")
}

fn labels(file: &str, build: &str, emit: &str, plot: &str) -> Vec<u16> {
    let sandbox = Sandbox::new();
    let script =
        format!("cube-build data {build} | persist | lp-emit {emit} | lp-solve | cycle-plot {plot} -o mask.npy");
    sandbox.write("data", file).ok(&script);
    sandbox.read("mask.npy")[128..].as_chunks().0.iter().map(|&label| u16::from_le_bytes(label)).collect()
}

#[test]
fn a_mask_has_the_cycle_its_volume_or_its_inside() {
    let hole = "00000 07700 00000 00000";
    assert_eq!(mask(hole, "", "", ""), "11110 10010 11110 00000");
    assert_eq!(mask(hole, "", "--loss triangle", ""), "11110 11110 11110 00000");
    assert_eq!(mask(hole, "", "--loss triangle", "--mask cycle"), "11110 10010 11110 00000");
    assert_eq!(mask(hole, "--pixels cells", "", ""), "01100 10010 01100 00000");
    assert_eq!(mask(hole, "--pixels cells", "--loss triangle", ""), "00000 01100 00000 00000");
    for build in ["", "--pixels cells"] {
        for emit in ["", "--loss triangle"] {
            assert_eq!(mask(hole, build, emit, "--mask inside"), "00000 01100 00000 00000", "{build} {emit}");
        }
    }
}

#[test]
fn a_hole_shows_within_a_larger_one() {
    let found = mask("0000000 0955550 0555750 0555550 0000000", "--pixels cells", "", "--mask inside");
    let label = |at: usize| found.as_bytes()[at];
    let (outer, inner) = (label(9) as char, label(20) as char);
    assert_eq!(
        found,
        "0000000 0AAAAA0 0AAABA0 0AAAAA0 0000000".replace('A', &outer.to_string()).replace('B', &inner.to_string())
    );
    assert!(outer != inner && outer != '0' && inner != '0');
}

#[test]
fn the_inside_of_a_hole_is_found_wherever_it_wraps() {
    for pixels in ["vertices", "cells"] {
        // One axis does not wrap, since else the only hole would be no bar.
        for (shift, wall) in [(0, 0), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (4, 1)] {
            let is_within = |axis: usize, index: usize| (index + if axis == wall { 5 } else { shift }) % 6 < 2;
            let is_bright = |at: [usize; 3]| (0..3).all(|axis| is_within(axis, at[axis]));
            let build = format!("--periodic={},{} --pixels {pixels}", (wall + 1) % 3, (wall + 2) % 3);
            let found = labels(&image([6; 3], |at| f64::from(is_bright(at))), &build, "--dim 2", "--mask inside");
            let marked: Vec<bool> = found.iter().map(|&label| label > 0).collect();
            let expected: Vec<bool> = (0..216).map(|at| is_bright([at / 36, at / 6 % 6, at % 6])).collect();
            assert_eq!(marked, expected, "{build} {shift}");
        }
    }
}

#[test]
fn a_band_round_a_cylinder_and_a_hole_in_a_torus_have_insides() {
    let marked = |mask: String| mask.replace(|label: char| label.is_ascii_digit() && label != '0', "#");
    for pixels in ["vertices", "cells"] {
        let band = mask("000 777 000", &format!("--periodic=1 --pixels {pixels}"), "", "--mask inside");
        assert_eq!(marked(band), "000 ### 000");
        // The brightest pixels close the surface, and are no hole.
        let (torus, build) =
            ("70000007 00000000 00999900 00999900 00999900 00000000 70000007", format!("--periodic --pixels {pixels}"));
        let expected = torus.replace('7', "#").replace('9', "0");
        assert_eq!(marked(mask(torus, &build, "", "--mask inside")), expected);
    }
}

#[test]
fn a_tiff_mask_is_an_image_with_the_same_labels_and_spacing() {
    let sandbox = Sandbox::new();
    sandbox.write("data", cavity()).ok(&format!(
        "cube-build data --spacing 2,0.3,5 | {SOLVE} -o cycles; cycle-plot cycles -o a.npy; cycle-plot cycles -o a.tif"
    ));
    let read = sandbox.run("cube-build a.tif --to csv");
    assert!(read.stderr.contains("6 × 7 × 8 voxels") && read.stderr.contains("2 × 0.3 × 5"), "{}", read.stderr);
    assert_eq!(read.stdout, sandbox.ok("cube-build a.npy --spacing 2,0.3,5 --to csv"));
}

#[test]
fn what_a_mask_cannot_hold_is_said() {
    let sandbox = Sandbox::new();
    sandbox.fails(&format!("rips-build {RINGS} | persist | cycle-plot --to npy"), 1, &["needs an image"]);
    sandbox.write("data", cavity()).ok(&format!("cube-build data --periodic=0 | {SOLVE} -o cycles"));
    sandbox.fails("cycle-plot cycles --mask inside", 2, &["--to npy"]);
    sandbox.fails("cycle-plot cycles --mask inside -o a.npy", 0, &["warning: the mask lacks 1 bar with no inside"]);
    sandbox.fails("cycle-plot cycles --mask volume -o a.npy", 0, &["2 bars with no volume", "--loss triangle"]);
}
