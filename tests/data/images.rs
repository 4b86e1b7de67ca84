//! Cubical complexes on the reference data.

use crate::atoms::{assert_optima, path};
use crate::common::Sandbox;

#[test]
#[ignore = "needs the reference data"]
fn every_filled_cell_of_the_fields_optima_is_proved() {
    for name in ["field-2d", "field-3d"] {
        let (sandbox, image) = (Sandbox::new(), path(&format!("data/images/{name}.npy")));
        let bars = sandbox.table(&format!("cube-build '{image}' | persist > barcode; cycle-cat barcode --to csv"));
        assert_optima(&sandbox, &bars, &format!("data/images/{name}.optima.csv"), 0.2, "any");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_bar_of_the_gravel_is_proved() {
    let (sandbox, image) = (Sandbox::new(), path("data/images/gravel.png"));
    for (build, emit) in [("", ""), ("--pixels cells --superlevel", "--loss triangle"), ("", "--stable 8")] {
        let solve = format!("cube-build {build} '{image}' | persist | lp-emit {emit} | lp-solve --strict --proofs");
        assert!(sandbox.ok(&format!("{solve} | cycle-check --proofs")).ends_with("taken on trust: nothing\n"));
    }
}

#[test]
#[ignore = "needs the reference data, and GUDHI"]
fn barcodes_are_gudhis() {
    let files = ["field-2d.npy", "field-3d.npy", "gravel.png"].map(|name| path(&format!("data/images/{name}")));
    let script =
        format!("python3 -B {}/tests/data/cubical_barcodes.py '{}'", env!("CARGO_MANIFEST_DIR"), files.join("' '"));
    let counts = Sandbox::new().ok(&script);
    let (barcodes, bars) = counts.trim().split_once(' ').unwrap();
    assert!(barcodes == "252" && bars.parse::<usize>().unwrap() > 100_000, "{counts}");
}
