//! Proofs beside other solvers, shards and tables.

use crate::common::{Sandbox, close, records};
use crate::{ROOT, barcodes};

const VERIFIED: &str = "taken on trust: nothing\n";

/// Both losses, the three bases, fractions, H2, stable cycles, flows, cubes, given lengths, and twins with and without those before them.
const CASES: [&str; 19] = [
    "cloud.barcode",
    "cloud.barcode --basis filtered --weight uniform",
    "cloud.barcode --basis homologous",
    "cloud.barcode --loss triangle --weight length",
    "lengths.barcode",
    "lengths.barcode --loss triangle --weight length",
    "halves.barcode",
    "halves.barcode --loss triangle --ties any",
    "sphere.barcode --weight uniform",
    "cloud.barcode --stable 0.03",
    "cloud.barcode --stable 0.03 --loss triangle",
    "alpha.barcode --weight uniform",
    "alpha.barcode --weight uniform --stable 0.001",
    "image.barcode --weight uniform",
    "volume.barcode --weight uniform",
    "volume.barcode --loss triangle --stable 0.5",
    "grid.barcode",
    "grid.barcode --bar 14,16",
    "grid.barcode --bar 15 --loss triangle --ties any",
];

fn assert_proved(sandbox: &Sandbox, solve: &str) {
    let verdict = sandbox.ok(&format!("{solve} --proofs --strict | tee cycles | cycle-check --proofs"));
    assert!(verdict.contains("; the optimality of") && verdict.ends_with(VERIFIED), "{solve}: {verdict}");
}

#[test]
fn an_outside_answer_gets_a_proof_if_its_cost_has_one() {
    let sandbox = barcodes();
    let stamp = sandbox.ok("lp-emit square.barcode --mps models -o p; sed -n 's/ FX bound //p' models/bar-4.mps");
    let unsolved = sandbox.ok("lp-solve p --solutions models --proofs | cycle-check --proofs");
    assert!(unsolved.contains("; 0 with status optimal"), "{unsolved}");
    let values = format!("solution status: optimal solution found\np0_1 1\np1_2 1\np2_3 1\nm0_3 1\n{stamp}");
    // With no time, only the file's own duals can serve.
    for (duals, options) in
        [("", ""), ("s4 1\n", ""), ("f1 1.00001\nf2 2.00001\nf3 -0.99999\ns4 4\n", "--time-limit 0")]
    {
        sandbox.write("models/bar-4.sol", format!("{values}{duals}"));
        assert_proved(&sandbox, &format!("lp-solve p --solutions models {options}"));
    }
}

#[test]
fn an_outside_answer_that_is_too_long_gets_the_true_bound() {
    let sandbox = barcodes();
    sandbox.write("house.csv", "0,0\n1,0\n1,1\n0,1\n0.5,-0.5\n");
    let export = "rips-build house.csv | persist | lp-emit --weight uniform --mps models -o p";
    let stamp = sandbox.ok(&format!("{export}; sed -n 's/ FX bound //p' models/bar-5.mps"));
    sandbox.write("models/bar-5.sol", format!("p0_4 1\nm1_4 1\np1_2 1\np2_3 1\nm0_3 1\n{stamp}"));
    assert!(sandbox.ok("lp-solve p --solutions models --proofs | tee c | cycle-check --proofs").ends_with(VERIFIED));
    let row = &sandbox.table("cycle-cat c --table proofs")[0];
    assert!(row.text("status") == "feasible" && row.number("cost") == 5.0 && close(row.number("lower_bound"), 4.0));
}

#[test]
#[ignore = "needs glpsol and cbc"]
fn the_answers_of_real_solvers_get_proofs() {
    let sandbox = barcodes();
    for case in CASES {
        assert_proved(&sandbox, &format!("lp-emit {case} | lp-solve --solver cbc"));
        sandbox.ok(&format!(
            "rm -rf models; lp-emit {case} --mps models -o p
             for mps in models/*.mps; do glpsol --freemps $mps -w ${{mps%.mps}}.sol; done"
        ));
        assert_proved(&sandbox, "lp-solve p --solutions models");
    }
}

#[test]
fn proofs_survive_shards_and_merging() {
    let sandbox = barcodes();
    for case in CASES {
        assert_proved(&sandbox, &format!("lp-emit {case} | lp-solve"));
        sandbox.ok(&format!(
            "for i in 1 2 3; do lp-emit {case} --shard $i/3 | lp-solve --proofs | tee $i | cycle-check --proofs; done
             cycle-cat 3 1 2 | cmp - cycles"
        ));
    }
    sandbox.ok(
        "lp-emit cloud.barcode --shard 1/2 | lp-solve --proofs > 1; lp-emit cloud.barcode --shard 2/2 | lp-solve > 2",
    );
    sandbox.fails("cycle-cat 1 2 | tee mixed | cycle-check --proofs", 1, &["it has no proof"]);
    assert_eq!(sandbox.ok("cycle-cat mixed --table duals"), sandbox.ok("cycle-cat 1 --table duals"));
}

#[test]
fn the_tables_of_proofs_need_proofs() {
    let sandbox = barcodes();
    for table in ["proofs", "duals", "multipliers", "flows", "twins", "witnesses", "rays"] {
        let script = format!("lp-emit square.barcode | lp-solve | cycle-cat --table {table}");
        sandbox.fails(&script, 1, &["no proofs", "lp-solve with --proofs"]);
        sandbox.fails(&format!("cycle-cat square.barcode --table {table}"), 1, &["run lp-emit | lp-solve first"]);
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_verifier_confirms_the_bounds_from_the_tables() {
    let (sandbox, verify) = (barcodes(), format!("python3 {ROOT}/examples/python/verify_proofs.py ."));
    for case in CASES {
        assert_proved(&sandbox, &format!("lp-emit {case} | lp-solve"));
        assert_python_confirms(&sandbox, &verify, case);
    }
    for (table, change, reason) in [
        ("proofs", "s/,[^,]*$/,0.5/", "fails on the column"),
        ("multipliers", "s/,[^,]*$/,0/", "is not proved"),
        ("multipliers", "s/^15,15,/15,17,/", "may be added"),
    ] {
        sandbox.ok(&format!("cp {table}.csv kept; sed -i '2,${change}' {table}.csv"));
        sandbox.fails(&verify, 1, &["bar 15", reason]);
        sandbox.ok(&format!("mv kept {table}.csv"));
    }
}

#[test]
#[ignore = "needs python3"]
fn the_python_verifier_confirms_a_shortest_basis() {
    let (sandbox, verify) = (barcodes(), format!("python3 {ROOT}/examples/python/verify_proofs.py ."));
    sandbox.write("wide.csv", String::from_iter((0..20).map(|at| format!("{},{}\n", at / 4, at % 4))));
    sandbox.ok("rips-build wide.csv | persist -o wide.barcode");
    // The holes of this picture are so far from its edge that some witnesses are rays.
    let row = |y: usize| Vec::from_iter((0..21).map(|x| if x % 2 == 1 && y % 2 == 1 { "1" } else { "0" })).join(",");
    sandbox.write("sieve.csv", Vec::from_iter((0..21).map(row)).join("\n"));
    assert_proved(&sandbox, "cube-build sieve.csv | persist | lp-emit --weight uniform --top 12 | lp-solve");
    assert_python_confirms(&sandbox, &verify, "sieve");
    assert!(!sandbox.table("cat rays.csv").is_empty());
    for case in [
        "cloud.barcode",
        "cloud.barcode --stable 0.03",
        "lengths.barcode",
        "halves.barcode",
        "sphere.barcode --weight uniform",
        "alpha.barcode --weight uniform",
        "image.barcode --weight uniform",
        "volume.barcode --weight uniform",
        "wide.barcode",
        "grid.barcode --bar 14,16",
        "grid.barcode",
    ] {
        assert_proved(&sandbox, &format!("lp-emit --basis shortest {case} | lp-solve"));
        assert_python_confirms(&sandbox, &verify, case);
    }
    for (change, reason) in [
        ("s/^\\([0-9]*\\),[0-9]*,/\\1,0,/", "it has the turn of"),
        ("s/,[^,]*$/,0/", "psi is zero on its own cycle"),
        ("{/^12,/{p;s/,[0-9]*,[^,]*$/,17,7/}}", "t is no multiple of psi"),
    ] {
        sandbox.ok(&format!("cp witnesses.csv kept; sed -i '2,${change}' witnesses.csv"));
        let run = sandbox.run(&verify);
        assert!(run.status == 1 && run.stderr.contains(reason), "{}", run.stderr);
        sandbox.ok("mv kept witnesses.csv");
    }
}

/// Writes the tables of `cycles`, from which the script `verify` must get each cost as its bound.
fn assert_python_confirms(sandbox: &Sandbox, verify: &str, case: &str) {
    let found = records(&sandbox.ok(&format!(
        "for table in filtration barcode initial cocycles programs cycles proofs duals multipliers flows twins witnesses rays; do
           cycle-cat cycles --table $table -o $table.csv
         done
         {verify}"
    )));
    let stated = sandbox.table("cat proofs.csv");
    assert_eq!(found.len(), stated.len(), "{case}");
    assert!(found.iter().zip(&stated).all(|(found, row)| close(found.number("bound"), row.number("cost"))), "{case}");
}

#[test]
fn proofs_survive_resuming_and_can_be_added_later() {
    let sandbox = barcodes();
    for case in CASES {
        assert_proved(&sandbox, &format!("lp-emit {case} | lp-solve"));
        let duals = sandbox.ok("cycle-cat cycles --table duals");
        for options in ["", "--proofs", "--time-limit 0"] {
            let again = format!("lp-solve cycles {options} | tee again | cycle-check --proofs >&2");
            assert_eq!(sandbox.ok(&format!("{again}; cycle-cat again --table duals")), duals, "{case} {options}");
        }
        for first in ["", "--time-limit 0", "--time-limit 0 --proofs"] {
            assert_proved(&sandbox, &format!("lp-emit {case} | lp-solve {first} | lp-solve"));
        }
    }
}
