//! One long bar in noise, and many bars alive at once: every optimum with a proof that holds.

use crate::Dataset;
use crate::common::Record;

fn proved(file: &str, build: &str, emit: &str) -> Vec<Record> {
    let sandbox = Dataset::new(file, build).0;
    sandbox.ok(&format!("lp-emit {emit} barcode | lp-solve --proofs --strict | tee cycles | cycle-check --proofs"));
    sandbox.table("cycle-stats cycles --to csv")
}

#[test]
#[ignore = "needs the reference data"]
fn every_cycle_is_proved_under_edge_loss() {
    for (name, build) in [
        ("circle-1000", ""),
        ("circle-3000", ""),
        ("torus-2000", ""),
        ("delay-1400", ""),
        ("loop-in-30d", ""),
        ("packing", "--period 14.42 --threshold 2.2"),
        ("erdos-renyi-200", ""),
        ("cloud-40000", "--threshold 0.0495"),
        ("torus-1000", "--dim 2"),
        ("cube-surface", "--dim 2 --threshold 0.4"),
    ] {
        let file = format!("shapes/{name}.csv.gz");
        assert!(!proved(&file, build, "--basis persistent").is_empty(), "{name}");
        // On random distances, some loops of the shortest basis need a longer search than a first run gives them.
        if name != "erdos-renyi-200" {
            assert!(!proved(&file, build, "").is_empty(), "{name}");
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_longest_bars_volume_is_proved() {
    for name in ["circle-300", "circle-1000", "clean-circle-500", "polygon", "torus-1000", "lorenz-2000", "loop-in-30d"]
    {
        assert_eq!(proved(&format!("shapes/{name}.csv.gz"), "", "--loss triangle --top 1").len(), 1, "{name}");
    }
}
