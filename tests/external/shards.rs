//! Shards, merged.

use crate::barcodes;

#[test]
fn shards_merge_into_the_bytes_of_one_run() {
    let sandbox = barcodes();
    for emit in [
        "cloud.barcode",
        "cloud.barcode --loss triangle --top 2",
        "grid.barcode",
        "grid.barcode --top 2",
        "volume.barcode --top 3",
        "grid.barcode --basis persistent --top 2",
        "grid.barcode --mps models",
        "alpha.barcode",
        "image.barcode",
        "volume.barcode --loss triangle --ties any",
        "alpha.barcode --stable 0.001 --loss triangle",
        "grid.barcode --stable 0.1",
    ] {
        sandbox.ok(&format!(
            "lp-emit {emit} -o whole.programs; lp-solve whole.programs -o whole.cycles
             for i in 1 2 3; do lp-emit {emit} --shard $i/3 -o $i.programs; lp-solve $i.programs -o $i.gz; done
             cycle-cat 3.gz 1.gz 2.gz | cmp - whole.cycles
             cycle-cat 2.programs 3.programs 1.programs | cmp - whole.programs"
        ));
    }
    // The grid's six twins go together.
    assert_eq!(sandbox.table("lp-emit grid.barcode --shard 1/3 | cycle-cat --to csv").len(), 6);
}

#[test]
fn a_missing_doubled_or_foreign_shard_is_refused() {
    let sandbox = barcodes();
    sandbox.ok("for i in 1 2 3; do lp-emit cloud.barcode --shard $i/3 | lp-solve -o $i; done");
    sandbox.fails("cycle-cat 1 3", 1, &["missing: 2/3"]);
    sandbox.fails("cycle-cat 1", 1, &["missing: 2/3, 3/3"]);
    sandbox.fails("cycle-cat 1 --to csv", 0, &["only shard 1/3"]);
    sandbox.fails("cycle-cat 1 2 3 2", 1, &["2/3 is given twice"]);
    for (make, phrase) in [
        ("lp-emit grid.barcode --shard 3/3 | lp-solve", "filtrations differ"),
        ("lp-emit cloud.barcode --shard 3/3 --weight uniform | lp-solve", "different options"),
        ("lp-emit cloud.barcode --shard 3/3 --top 1 | lp-solve", "different bars"),
        ("lp-emit cloud.barcode --shard 3/4 | lp-solve", "numbers of shards"),
        ("lp-emit cloud.barcode --shard 3/3", "one is solved"),
        ("lp-emit cloud.barcode | lp-solve", "no shard"),
    ] {
        sandbox.fails(&format!("{make} -o other; cycle-cat 1 2 other"), 1, &["other: ", phrase]);
    }
    sandbox.ok("lp-emit cloud.barcode --shard 3/3 | lp-solve --time-limit 500 | cycle-cat 1 2 - | cycle-check");
}
