//! The shortest basis of meshes, masks, crystals and the sets with reference optima.

use std::collections::BTreeMap;

use crate::atoms::path;
use crate::common::{Record, Sandbox, close, records};
use crate::files;
use crate::optima::{dataset, find_bars};

/// The ascending lengths of the loops of what `build` makes. They must be proved with nothing on trust, and each simple.
fn lengths(sandbox: &Sandbox, build: &str, emit: &str) -> Vec<f64> {
    let solve = format!("{build} | persist | lp-emit --basis shortest --dim 1 {emit} | lp-solve --proofs --strict");
    let verdict = sandbox.ok(&format!("{solve} | tee cycles | cycle-check --proofs"));
    assert!(verdict.ends_with("taken on trust: nothing\n"), "{verdict}");
    let terms = sandbox.table("cycle-cat cycles --to csv");
    for cycle in terms.chunk_by(|a, b| a.text("bar") == b.text("bar")) {
        assert!(is_simple_loop(cycle), "{build}: {cycle:?}");
    }
    let mut lengths: Vec<f64> =
        sandbox.table("cycle-stats cycles --to csv").iter().map(|row| row.number("cost")).collect();
    lengths.sort_by(f64::total_cmp);
    lengths
}

/// Whether one walk takes each edge once, and comes to no vertex twice.
fn is_simple_loop(terms: &[Record]) -> bool {
    let mut next = BTreeMap::new();
    for term in terms {
        let (a, b) = term.text("simplex").split_once(' ').unwrap();
        match term.text("coefficient") {
            "1" => next.insert(a, b),
            "-1" => next.insert(b, a),
            _ => return false,
        };
    }
    let start = *next.keys().next().unwrap();
    let walk = std::iter::successors(next.get(start), |vertex| next.get(**vertex));
    walk.take(terms.len()).position(|vertex| *vertex == start) == Some(terms.len() - 1)
}

fn assert_lengths(found: &[f64], reference: &str) {
    let expected = std::fs::read_to_string(path(reference)).unwrap();
    let expected: Vec<f64> = expected.lines().map(|line| line.parse().unwrap()).collect();
    assert!(found.len() == expected.len() && found.iter().zip(&expected).all(|(&a, &b)| close(a, b)), "{found:?}");
}

#[test]
#[ignore = "needs the reference data"]
fn a_mesh_and_a_rough_mask_have_the_reference_lengths() {
    for (name, ending, builder) in
        [("handles", "off", "rips-build --format mesh"), ("rough-28", "npy", "cube-build --superlevel")]
    {
        let build = format!("{builder} '{}'", path(&format!("data/generated/{name}.{ending}")));
        assert_lengths(&lengths(&Sandbox::new(), &build, ""), &format!("data/generated/{name}.lengths.txt"));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn a_corner_of_the_electrode_has_the_reference_lengths_in_either_order_of_its_axes() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("gzip -dc '{}' > whole.npy", path("data/real/electrode-256.npy.gz")));
    // The file ends with a byte for each voxel.
    let whole = sandbox.read("whole.npy");
    let voxels = &whole[whole.len() - 256 * 256 * 256..];
    for [a, b, c] in [[256 * 256, 256, 1], [1, 256, 256 * 256]] {
        let voxel = |at: usize| format!("{}\n", voxels[at / 48 / 48 * a + at / 48 % 48 * b + at % 48 * c]);
        sandbox.write("corner.txt", format!("3\n48\n48\n48\n{}", String::from_iter((0..48 * 48 * 48).map(voxel))));
        let found = lengths(&sandbox, "cube-build corner.txt --superlevel --pixels vertices", "");
        assert_eq!((found.len(), found.iter().sum()), (218, 2634.0));
        assert_lengths(&found, "data/real/electrode-48.lengths.txt");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_rings_of_diamond_are_hexagons() {
    let sandbox = Sandbox::new();
    lengths(&sandbox, &format!("alpha-build '{}' --periodic", path("faults/diamond_sorted.xyz")), "");
    let terms = sandbox.table("cycle-cat cycles --to csv");
    let rings = terms.chunk_by(|a, b| a.text("bar") == b.text("bar")).filter(|ring| ring[0].text("death") != "inf");
    assert_eq!(rings.map(<[_]>::len).collect::<Vec<_>>(), [6; 214]);
}

#[test]
#[ignore = "needs the reference data"]
fn a_stable_loop_is_never_half_of_one() {
    let build = format!("alpha-build '{}' --periodic", path("faults/half_loop.xyz"));
    let found = lengths(&Sandbox::new(), &build, "--stable 0.1 --top 3");
    assert!(found.len() == 3 && found.iter().all(|length| (length - 29.41).abs() < 0.005), "{found:?}");
}

#[test]
#[ignore = "needs the reference data"]
fn every_bar_is_proved_and_costs_no_more_than_its_integer_optimum() {
    let mut compared = 0;
    for file in files("expected") {
        let expected = records(&std::fs::read_to_string(path(&format!("expected/{file}"))).unwrap());
        let dataset = dataset(file.trim_end_matches(".csv"));
        let verdict =
            dataset.0.ok("lp-emit --basis shortest barcode | lp-solve --proofs --strict | tee cycles | cycle-check");
        assert!(!verdict.contains("no stored proof"), "{file}: {verdict}");
        let report = dataset.0.table("cycle-stats cycles --to csv");
        for (bar, row) in find_bars(&dataset, &expected).iter().zip(&expected) {
            let Some(Ok(integer)) = row.0.get("edge_length_integer").map(|cell| cell.parse::<f64>()) else { continue };
            let cost = report.iter().find(|found| found.text("bar") == bar).unwrap().number("cost");
            assert!(cost < integer || close(cost, integer), "{file}, bar {bar}: {cost} is above {integer}");
            compared += 1;
        }
    }
    assert!(compared > 0);
}
