//! A stream of cycles as input.

use super::*;

#[test]
fn going_on_reaches_the_costs_of_one_run() {
    let sandbox = barcodes();
    for emit in [
        "ring",
        "ring --loss triangle",
        "ring --coefficients integer",
        "grid",
        "grid --basis persistent",
        "grid --basis filtered",
    ] {
        sandbox.ok(&format!(
            "lp-emit {emit} -o p; lp-solve p -o plain; lp-solve p --time-limit 0 | lp-solve --strict -o resumed"
        ));
        let (plain, resumed) = (checked(&sandbox, "plain"), checked(&sandbox, "resumed"));
        assert_eq!(plain.len(), resumed.len());
        assert!(plain.iter().zip(&resumed).all(|(a, b)| common::close(a.number("cost"), b.number("cost"))), "{emit}");
    }
}

#[test]
fn what_is_proved_is_kept_and_not_solved_again() {
    let sandbox = barcodes();
    for name in ["ring", "grid", "ring --basis persistent", "grid --basis persistent"] {
        sandbox.ok(&format!("lp-emit {name} | lp-solve -o cycles"));
        for options in ["--time-limit 0", "--solver-cmd 'false {mps} {sol}'"] {
            let again = sandbox.ok(&format!("lp-solve cycles --strict {options} --to csv"));
            assert_eq!(again, sandbox.ok("cycle-cat cycles --to csv"));
        }
    }
}

#[test]
fn no_cost_rises_and_no_bound_falls() {
    let sandbox = hard_volumes();
    sandbox.ok("lp-solve programs --time-limit 1.5 -o first; lp-solve first --time-limit 0.05 -o second");
    let (first, second) = (checked(&sandbox, "first"), checked(&sandbox, "second"));
    assert!(count(&first, "time-limit") > 0);
    for (before, after) in first.iter().zip(&second) {
        assert!(after.number("cost") <= before.number("cost"), "{after:?}");
        assert!(after.number("lower_bound") >= before.number("lower_bound"), "{after:?}");
    }
}

/// A twin's proof holds only with the cycles before it, so the checker finds any that was kept wrongly.
#[test]
fn later_twins_are_solved_again_when_an_earlier_one_changes() {
    let sandbox = Sandbox::new();
    let mut rng = Rng::with_seed(6);
    let edges = (0..40).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|_| rng.u8(..12) == 0);
    sandbox.write("graph", edges.map(|(a, b)| format!("{a} {b} 1\n")).collect::<String>());
    sandbox.ok("rips-build graph --format sparse | persist | lp-emit --basis persistent -o programs");
    let mut changed = 0;
    for limit in [0.0, 0.002, 0.005] {
        sandbox.ok(&format!("lp-solve programs --total-time {limit} --proofs -o first"));
        sandbox.ok("lp-solve first --proofs --strict | tee second | cycle-check --proofs");
        let (first, second) = (checked(&sandbox, "first"), checked(&sandbox, "second"));
        changed += first.iter().zip(&second).filter(|(a, b)| a.text("cost") != b.text("cost")).count();
    }
    assert!(changed > 5, "only {changed} cycles changed");
}
