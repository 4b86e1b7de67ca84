//! `--total-time` and `--time-limit`.

use std::collections::BTreeSet;

use super::*;

#[test]
fn a_limit_of_zero_returns_the_initial_cycles() {
    let sandbox = barcodes();
    for (name, limit) in [("ring", "--total-time"), ("grid", "--total-time"), ("ring", "--time-limit")] {
        for basis in ["shortest", "persistent"] {
            let run = sandbox.run(&format!("lp-emit {name} --basis {basis} | lp-solve {limit} 0 --strict -o {basis}"));
            assert!(run.status == 3 && run.stderr.contains("hit the time limit"), "{}", run.stderr);
            let report = checked(&sandbox, basis);
            assert_eq!(count(&report, "time-limit"), report.len());
        }
        let terms = |script: &str| -> Vec<_> {
            let term = |row: &Record| ["bar", "coefficient", "simplex"].map(|column| row.text(column).to_owned());
            sandbox.table(script).iter().map(term).collect()
        };
        let initial = terms(&format!("cycle-cat {name} --table initial"));
        assert_eq!(terms("cycle-cat persistent --to csv"), initial);
        // A shortest basis may drop an initial cycle's spare loops, and deals the cycles of twins to the bars anew.
        let edges = |terms: &[[String; 3]]| BTreeSet::from_iter(terms.iter().map(|[.., edge]| edge.clone()));
        let whole = terms("cycle-cat shortest --to csv");
        assert!(whole.len() <= initial.len() && edges(&whole).is_subset(&edges(&initial)), "{name}");
    }
}

#[test]
fn ample_time_changes_no_cost() {
    let sandbox = barcodes();
    for emit in ["ring", "ring --loss triangle", "grid", "grid --basis persistent", "grid --loss triangle --ties any"] {
        sandbox.ok(&format!("lp-emit {emit} -o p; lp-solve p -o plain; lp-solve p --total-time 600 --strict -o timed"));
        let (plain, timed) = (checked(&sandbox, "plain"), checked(&sandbox, "timed"));
        assert_eq!(plain.len(), timed.len());
        assert!(plain.iter().zip(&timed).all(|(a, b)| common::close(a.number("cost"), b.number("cost"))), "{emit}");
    }
    assert!(sandbox.ok("cycle-cat timed --info").contains("--total-time 600"));
}

/// Among so many bars the first share is short, and the few hard ones are paused or begun again.
#[test]
fn shares_of_time_change_no_cycle() {
    let sandbox = Sandbox::new();
    let mut rng = Rng::with_seed(5);
    let mut points = sphere(&mut rng, 2, 150, 0.05);
    points.extend((0..30_000).map(|_| vec![5.0 + 150.0 * rng.f64(), 150.0 * rng.f64(), 0.0]));
    sandbox.write("points.csv", csv(&points));
    sandbox.ok("rips-build points.csv --dim 2 --threshold 0.9 | persist | lp-emit -o programs");
    let cycles =
        |limit: &str| sandbox.ok(&format!("lp-solve programs --threads 1 --strict {limit} | cycle-cat --to csv"));
    assert!(cycles("--total-time 40") == cycles(""));
}

/// The void is the longest bar, and so the first that the one thread takes.
#[test]
fn a_hard_bar_does_not_starve_the_easy_ones() {
    let sandbox = hard_volumes();
    sandbox.ok("lp-solve programs --threads 1 --total-time 8 -o cycles");
    let report = checked(&sandbox, "cycles");
    assert!(report.iter().all(|row| row.number("lower_bound") > 0.0), "{report:?}");
    assert!(count(&report, "optimal") > report.len() / 2 && count(&report, "time-limit") > 0, "{report:?}");
}

#[test]
fn twins_are_a_basis_wherever_the_time_ends() {
    let sandbox = Sandbox::new();
    let mut lattice: Vec<_> = (0..216).map(|at| vec![at / 36, at / 6 % 6, at % 6]).collect();
    Rng::with_seed(3).shuffle(&mut lattice);
    sandbox.write("lattice", csv(&lattice.iter().map(|point| point.iter().map(|&x| f64::from(x)).collect()).collect()));
    for basis in ["shortest", "persistent"] {
        sandbox.ok(&format!("rips-build lattice --threshold 1.5 | persist | lp-emit --basis {basis} -o programs"));
        for limit in [0.003, 0.01, 0.03, 0.1] {
            let verdict = sandbox.ok(&format!("lp-solve programs --total-time {limit} | cycle-check"));
            assert!(verdict.starts_with("ok: 325 cycles for 325 bars, a basis"), "{verdict}");
        }
    }
}

#[test]
fn an_outside_solver_is_not_started_after_the_end() {
    let sandbox = barcodes();
    sandbox.ok("lp-emit grid | lp-solve --total-time 0 --solver-cmd 'touch started # {mps} {sol}' -o cycles");
    assert_eq!(count(&checked(&sandbox, "cycles"), "time-limit"), 12);
    assert!(!sandbox.path("started").exists());
}

#[test]
fn a_negative_limit_is_bad_usage() {
    Sandbox::new().fails("lp-solve --total-time=-1", 2, &["0 or more"]);
}

#[test]
fn a_total_time_puts_off_the_cycles_that_only_a_verifier_needs() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(3));
    let points = (0..400).map(|_| format!("{},{},{}\n", random.f64(), random.f64(), random.f64()));
    sandbox.write("box.csv", String::from_iter(points)).ok(
        "alpha-build box.csv | persist | lp-emit --top 3 -o programs
         lp-solve programs --proofs | tee whole | cycle-check --proofs
         lp-solve programs --proofs --strict --total-time 1000 | tee lean | cycle-check --proofs
         lp-solve programs --proofs --total-time 0 | cycle-check --proofs",
    );
    assert!(sandbox.read("lean").len() + 1000 < sandbox.read("whole").len());
    for table in ["initial", "duals", "cycles"] {
        sandbox.same(&format!("cycle-cat whole --table {table}"), &format!("cycle-cat lean --table {table}"));
    }
}
