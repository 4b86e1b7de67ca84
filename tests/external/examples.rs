//! Runs everything under `examples/` that joins the commands.

use crate::common::{Sandbox, records};
use crate::{ROOT, assert_same_costs, barcodes, checked};

/// A sandbox with `whole.cycles`, the triangle loss of `data/rings.csv` in one run.
fn with_data() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "cp -r {ROOT}/examples/data .
         rips-build data/rings.csv | persist | lp-emit --loss triangle | lp-solve -o whole.cycles"
    ));
    sandbox
}

#[test]
fn make_redoes_only_what_changed() {
    let sandbox = with_data();
    let make = |options: &str| {
        let log = sandbox.ok(&format!("MAKEFLAGS= make -j4 -f {ROOT}/examples/make/Makefile DATA=data {options}"));
        ["rips-build ", "persist ", "lp-emit ", "lp-solve "]
            .map(|tool| log.lines().filter(|l| l.starts_with(tool)).count())
    };
    assert_eq!(make(""), [3, 3, 6, 6]);
    sandbox.ok("cmp out/rings.triangle.cycles whole.cycles; test -s out/summary.csv");
    assert_eq!(make(""), [0, 0, 0, 0]);
    sandbox.ok("echo 3,3 >> data/circle.csv");
    assert_eq!(make(""), [1, 1, 2, 2]);
    assert_eq!(make("TRIANGLE='--weight area'"), [0, 0, 3, 3]);
}

#[test]
fn the_slurm_scripts_give_one_run() {
    with_data().ok(&format!(
        "mkdir out; rips-build data/rings.csv | persist -o out/all.barcode
         for i in 1 2 3; do SLURM_ARRAY_TASK_ID=$i {ROOT}/examples/slurm/shard.sbatch out 3 --loss triangle; done
         {ROOT}/examples/slurm/merge.sbatch out 3; cmp out/all.cycles whole.cycles"
    ));
}

#[test]
fn the_slurm_scripts_for_frames_give_one_run() {
    let (sandbox, slurm) = (Sandbox::new(), format!("{ROOT}/examples/slurm"));
    let frame = |side| format!("4\n\nC 0 0 0\nC {side} 0 0\nC {side} 1 0\nC 0 1 1\n");
    sandbox.write("run.xyz", (1..=5).map(frame).collect::<String>()).same(
        &format!(
            "for i in 1 2 3; do
                 BUILD='--values radius' SLURM_ARRAY_TASK_ID=$i {slurm}/frames.sbatch run.xyz out 2 --top 1
             done
             {slurm}/join.sbatch out 3; cat out/all.cycles"
        ),
        "alpha-build run.xyz --frames all --values radius | persist | lp-emit --top 1 | lp-solve",
    );
    sandbox.fails(&format!("rm out/part-2.cycles; {slurm}/join.sbatch out 3"), 1, &["part-2.cycles"]);
}

#[test]
#[ignore = "needs GNU parallel"]
fn parallel_gives_one_run() {
    with_data().ok(&format!(
        "HOME=$PWD {ROOT}/examples/parallel/run.sh data/rings.csv 'my out' --loss triangle
         cmp 'my out/all.cycles' whole.cycles"
    ));
}

#[test]
#[ignore = "needs gurobipy"]
fn gurobi_proves_the_same_costs() {
    let sandbox = with_data();
    let found = sandbox.table(&format!("{ROOT}/examples/gurobi/run.sh data/eight.csv out"));
    let expected = checked(&sandbox, "rips-build data/eight.csv | persist | lp-emit --basis persistent | lp-solve");
    assert_same_costs(&found, &expected, "optimal", "gurobi");
}

#[test]
#[ignore = "needs python3"]
fn the_python_reader_agrees_with_cycle_cat() {
    let (sandbox, reader) = (barcodes(), format!("python3 {ROOT}/examples/python/read_cycles.py"));
    for emit in [
        "halves.barcode --basis persistent",
        "sphere.barcode",
        "volume.barcode",
        "grid.barcode --top 2",
        "cloud.barcode --shard 2/2",
    ] {
        let found = records(&sandbox.ok(&format!("lp-emit {emit} | lp-solve -o c.gz; {reader} c.gz")));
        let expected = sandbox.table("cycle-cat c.gz --to csv");
        assert!(!found.is_empty() && found.len() == expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            assert!(["bar", "birth", "death"].iter().all(|column| found.number(column) == expected.number(column)));
            assert!(["coefficient", "simplex"].iter().all(|column| found.text(column) == expected.text(column)));
        }
    }
    sandbox.fails(&format!("zcat c.gz | head -c -8 > cut; {reader} cut"), 1, &["cut short"]);
}
