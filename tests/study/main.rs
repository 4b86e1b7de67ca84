//! The study's workflow, in tiny configurations.

#[path = "../common/mod.rs"]
mod common;

use common::{SQUARE, Sandbox, close, records};

const MAKE: &str = concat!("make -s -j2 -f '", env!("CARGO_MANIFEST_DIR"), "/examples/study/Makefile'");

#[test]
#[ignore = "needs Python 3"]
fn the_random_families_go_through_twelve_programs() {
    let sandbox = Sandbox::new();
    let make = format!("{MAKE} SAMPLES=1 DIMENSIONS=3 POINTS=30");
    let tables = sandbox.ok(&make);
    assert!(tables.starts_with("| Measure | clouds | dissimilarities |"), "{tables}");
    assert!(tables.contains("| Data sets | 4 | 1 |") && tables.contains("| Programs unproved | 0 | 0 |"), "{tables}");
    for (group, count, items) in [("clouds", 12, 4), ("dissimilarities", 10, 1)] {
        let folder = format!("results/runs/{group}");
        let names = sandbox.ok(&format!("find {folder} -name '*.cycles' -size +0 -exec basename {{}} .cycles ';'"));
        assert_eq!(names.lines().count(), count);
        for name in names.lines() {
            assert_eq!(sandbox.table(&format!("cat {folder}/{name}.csv"))[0].text("program"), name);
        }
        let verdict = sandbox.ok(&format!("tail -1 {folder}/verdicts.txt"));
        assert_eq!(verdict, format!("{} items checked, 0 rejected\n", count * items));
        assert_eq!(sandbox.table(&format!("cat {folder}/compared.csv")).len(), 10 * 9);
    }
    let data = "results/data/dissimilarities/uniform-0-1.csv";
    let summary = sandbox
        .table(&format!("rips-build {data} | persist | lp-emit --basis persistent | lp-solve | cycle-stats --summary"));
    let sets = sandbox.table("cat results/sets.csv");
    let is_wanted = |row: &&common::Record| {
        (row.text("set"), row.text("measure")) == ("uniform-0-1.csv", "Optimal / original: edge-length")
    };
    assert!(close(sets.iter().find(is_wanted).unwrap().number("value"), summary[0].number("length_ratio")));
    assert_eq!(sandbox.ok(&format!("{make} OUT=again")), tables);
}

#[test]
#[ignore = "needs Python 3"]
fn a_folder_of_data_is_a_group_with_its_own_options() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir shapes odd");
    sandbox.write("shapes/square.csv", SQUARE).write("odd/halves", "3,2,3,4,2,3,4,4,2,3,3,4,4,2,3,3,2,4,4,2,3\n");
    let tables = sandbox.ok(&format!("{MAKE} DATA='shapes/ odd/halves' READ_odd='--format lower-distance' OUT=mine"));
    for line in [
        "| Measure | shapes | odd |",
        "| Fractional: edge-length | 0.00 % (0 of 1) | 100.00 % (1 of 1) |",
        "| Integer cost equals LP cost: edge-length | 100.00 % (1 of 1) | 0.00 % (0 of 1) |",
        "| Optimal / original: triangle-area | 100.00 % |  |",
    ] {
        assert!(tables.contains(line), "{line} is not in {tables}");
    }
    assert_eq!(sandbox.read("mine/tables.md"), tables.as_bytes());
    assert!(records(&sandbox.ok("cat mine/unproved.csv")).is_empty());
}
