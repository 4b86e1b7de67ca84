//! Other solvers, text between the stages, matrices, shards and the examples.

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod examples;
mod library;
mod matrices;
mod peers;
mod proofs;
mod shards;
mod text;

use common::{Record, SQUARE, Sandbox, close};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A sandbox with `NAME.barcode` for some small inputs.
fn barcodes() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(5);
    let cloud: String = (0..26).map(|_| format!("{},{},{}\n", rng.f64(), rng.f64(), rng.f64())).collect();
    // Six bars with one interval.
    let grid: String = (0..12).map(|at| format!("{},{}\n", at / 4, at % 4)).collect();
    sandbox.write("cloud.csv", cloud).write("grid.csv", grid).write("square.csv", SQUARE);
    // Its shortest cycle has coefficients ±1/2 and length 7.5, against 9 in integers.
    sandbox.write("halves.csv", "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n");
    sandbox.write("sphere.csv", "1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n");
    // Perseus's grids with many ties, in which the voxels whose indexes are all odd come late.
    let mut voxels = |side: usize, axes: u32| -> String {
        let is_odd = |at: usize| (0..axes).all(|axis| at / side.pow(axis) % side % 2 == 1);
        let values = (0..side.pow(axes)).map(|at| format!("{}\n", if is_odd(at) { 4 } else { rng.u8(..4) }));
        format!("{axes}\n{}{}", format!("{side}\n").repeat(axes as usize), values.collect::<String>())
    };
    sandbox.write("image.txt", voxels(7, 2)).write("volume.txt", voxels(4, 3));
    // Lengths for the cloud that have nothing to do with its distances, and of which some are 0.
    let row = |count| Vec::from_iter((0..count).map(|_| (f64::from(rng.u8(..9)) / 4.0).to_string())).join(",") + "\n";
    sandbox.write("lengths.csv", String::from_iter((1..26).map(row)));
    sandbox.ok("rips-build cloud.csv --lengths lengths.csv | persist -o lengths.barcode");
    sandbox.ok("cube-build image.txt --pixels vertices --spacing 1,1.5 | persist -o image.barcode
                cube-build volume.txt --pixels vertices --periodic=2 | persist -o volume.barcode");
    sandbox.ok("for name in cloud grid square halves; do rips-build $name.csv | persist -o $name.barcode; done
                rips-build sphere.csv --dim 2 | persist -o sphere.barcode
                alpha-build cloud.csv | persist -o alpha.barcode");
    sandbox
}

/// The report on the cycles that a script prints, which must pass `cycle-check`.
fn checked(sandbox: &Sandbox, script: &str) -> Vec<Record> {
    sandbox.table(&format!("({script}) > out.cycles; cycle-check out.cycles >&2; cycle-stats out.cycles --to csv"))
}

fn assert_same_costs(found: &[Record], expected: &[Record], status: &str, case: &str) {
    assert!(!expected.is_empty() && found.len() == expected.len(), "{case}: {} bars", found.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!(close(found.number("cost"), expected.number("cost")), "{case}: {found:?} is not {expected:?}");
        assert_eq!((found.text("bar"), found.text("status")), (expected.text("bar"), status), "{case}: {found:?}");
    }
}
