//! `lp-solve` over time: its limits, going on from an earlier run, and what it says meanwhile.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/shapes.rs"]
mod shapes;

mod memory;
mod methods;
mod molecule;
mod progress;
mod resume;
mod shortest;
mod time;
mod voxels;

use common::{Record, Sandbox};
use fastrand::Rng;
use shapes::{csv, sphere};

/// A sandbox with the barcodes `ring`, of a noisy circle, and `grid`, whose twelve bars share an interval.
fn barcodes() -> Sandbox {
    let sandbox = Sandbox::new();
    let grid: String = [7, 12, 0, 18, 3, 9, 15, 5, 19, 1, 11, 16, 2, 8, 14, 4, 17, 6, 13, 10]
        .map(|at| format!("{},{}\n", at / 5, at % 5))
        .concat();
    sandbox.write("ring.csv", csv(&sphere(&mut Rng::with_seed(1), 1, 200, 0.3))).write("grid.csv", grid);
    sandbox.ok("for name in ring grid; do rips-build $name.csv | persist -o $name; done");
    sandbox
}

/// A sandbox with `programs` for the volumes of a sphere. That of its void takes minutes.
fn hard_volumes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("sphere.csv", csv(&sphere(&mut Rng::with_seed(2), 2, 260, 0.0)));
    sandbox.ok("rips-build sphere.csv --dim 2 | persist | lp-emit --loss triangle -o programs");
    sandbox
}

/// The report on a stream of cycles, which must pass `cycle-check`.
fn checked(sandbox: &Sandbox, name: &str) -> Vec<Record> {
    sandbox.table(&format!("cycle-check {name} >&2; cycle-stats {name} --to csv"))
}

fn count(report: &[Record], status: &str) -> usize {
    report.iter().filter(|row| row.text("status") == status).count()
}
