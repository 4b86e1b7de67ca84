//! Export, and what becomes of good and bad answers. The square's answers are written by hand.

use crate::common::Sandbox;
use crate::{barcodes, checked};

const LOOP: &str = "p0_1 1\np1_2 1\np2_3 1\nm0_3 1\n";

/// Exports the square, and gives the line with which a solution repeats its stamp.
fn exported(options: &str) -> (Sandbox, String) {
    let sandbox = barcodes();
    sandbox.ok(&format!("lp-emit square.barcode {options} --mps models -o p"));
    let stamp = sandbox.ok("sed -n 's/ FX bound //p' models/bar-4.mps");
    (sandbox, stamp)
}

fn status_of(sandbox: &Sandbox, solution: String) -> String {
    sandbox.write("models/bar-4.sol", solution);
    checked(sandbox, "lp-solve p --solutions models")[0].text("status").to_owned()
}

#[test]
fn only_a_bound_makes_an_answer_optimal() {
    let (sandbox, stamp) = exported("");
    assert_eq!(checked(&sandbox, "lp-solve p --solutions models")[0].text("status"), "unsolved");
    sandbox.fails("lp-solve p --solutions models --strict -o c", 3, &["unsolved", "bar 4"]);
    let claimed = format!("solution status: optimal solution found\nobjective value: 4\n{LOOP}{stamp}");
    assert_eq!(status_of(&sandbox, claimed.clone()), "feasible");
    for (duals, status) in [
        ("f1 1\nf2 2\nf3 -1\ns4 4\n", "optimal"),
        ("f1 -1\nf2 -2\nf3 1\ns4 -4\n", "optimal"),
        ("f1 1.00001\nf2 2.00001\nf3 -0.99999\ns4 4\n", "optimal"),
        ("s4 1e300\n", "feasible"),
    ] {
        assert_eq!(status_of(&sandbox, format!("{claimed}{duals}")), status, "{duals}");
    }
    assert_eq!(status_of(&sandbox, "Stopped on time - objective value 0\n".into()), "time-limit");
}

#[test]
fn a_bad_answer_is_named_and_nothing_is_written() {
    let (sandbox, stamp) = exported("");
    for (solution, phrase) in [
        (format!("p0_1 1\n{stamp}"), "boundary is not zero"),
        (format!("{}{stamp}", LOOP.replace(" 1", " 2")), "wrong share"),
        (format!("# Objective value = 3\n{LOOP}{stamp}"), "states the objective 3"),
        (format!("{LOOP}p0_2 1\n{stamp}"), "no row or column"),
        (format!("p0_1 nan\n{stamp}"), "line 1"),
        (format!("p0_1 1e300\n{stamp}"), "wrong"),
        (format!("{LOOP}id_000000000000 1\n"), "stale"),
        (LOOP.to_owned(), "cut short"),
        (String::new(), "empty"),
        ("Infeasible - objective value 0\n".into(), "it has a solution"),
        (r#"{"SolutionInfo": {"Status": 3}}"#.into(), "it has a solution"),
        ("Model status\nOptimal\n# Columns 99999999999\n".into(), "cut short"),
        ("<CPLEXSolution><header".into(), "cut short"),
    ] {
        sandbox.write("models/bar-4.sol", solution);
        sandbox.fails("lp-solve p --solutions models -o c", 1, &["models/bar-4.sol", "bar 4", phrase]);
        assert!(!sandbox.path("c").exists());
    }
    sandbox.fails("lp-solve p --solutions nowhere", 1, &["nowhere"]);
}

#[test]
fn a_command_gets_its_file_names_as_text() {
    let (sandbox, stamp) = exported("");
    sandbox.write("answer", format!("{LOOP}{stamp}")).write("command", "cmp '{mps}' \"{mps}\" && cp answer {sol}");
    let script = r#"export TMPDIR="$PWD/a b'\"; touch x; \$(touch y)"; mkdir "$TMPDIR"
                    lp-solve p --solver-cmd "$(cat command)"; rmdir "$TMPDIR""#;
    assert_eq!(checked(&sandbox, script)[0].text("status"), "feasible");
    assert!(!sandbox.path("x").exists() && !sandbox.path("y").exists());
}

#[test]
fn a_solver_that_is_missing_or_fails_is_reported() {
    let (sandbox, _) = exported("");
    for solver in ["gurobi", "glpk", "cbc", "scip"] {
        let script = format!("solve=$(command -v lp-solve); PATH=$PWD $solve p --solver {solver}");
        sandbox.fails(&script, 1, &[solver, "not installed"]);
    }
    sandbox.fails("lp-solve p --solver-cmd 'no-such-solver {mps} {sol}'", 1, &["no-such-solver", "not installed"]);
    sandbox.fails("lp-solve p --solver-cmd ': {mps} {sol}; echo no licence; exit 9'", 1, &["bar 4", "no licence"]);
    sandbox.fails("lp-solve p --solver-cmd 'solver {mps}'", 2, &["{sol}"]);
    sandbox.fails("lp-solve p --solver glpk --solutions models", 2, &["--solutions"]);
}

#[test]
fn a_command_that_overruns_is_ended_with_its_children() {
    let (sandbox, _) = exported("");
    // `cat` ends only when nothing holds the named pipe open.
    let script = "mkfifo held; timeout 60 cat held & reader=$!
                  lp-solve p --time-limit 0.1 --solver-cmd ': {mps} {sol}; sleep 300 > held & wait'; wait $reader";
    assert_eq!(checked(&sandbox, script)[0].text("status"), "time-limit");
}

#[test]
fn export_refuses_what_it_cannot_write() {
    let sandbox = barcodes();
    sandbox.fails("lp-emit square.barcode --mps models --max-listed 3", 1, &["bar 4", "4 simplices", "--max-listed"]);
    assert!(!sandbox.path("models/bar-4.mps").exists());
    sandbox.fails("lp-emit grid.barcode --to mps", 2, &["6 are selected", "--bar"]);
    sandbox.fails("lp-emit grid.barcode --mps models -o p", 0, &["share their interval (6)"]);
    sandbox.ok("lp-emit cloud.barcode --mps all -o p; lp-emit cloud.barcode --bar 27 --to mps | cmp - all/bar-27.mps");
}

#[test]
fn a_solver_that_ran_out_of_time_is_not_believed_to_have_found_no_solution() {
    for coefficients in ["integer", "unit"] {
        let (sandbox, _) = exported(&format!("--coefficients {coefficients}"));
        assert_eq!(status_of(&sandbox, "Integer infeasible - objective value 4.00000000\n".into()), "time-limit");
    }
    // Only halves fill the projective plane, and that is shown without the solver.
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("persist {}/formats/samples/v1/listed.filtration -o b", crate::ROOT));
    sandbox.ok("lp-emit b --loss triangle --ties any --coefficients unit --mps models -o p");
    sandbox.ok("for mps in models/*.mps; do echo 'Integer infeasible - objective value 5' > ${mps%mps}sol; done");
    assert_eq!(checked(&sandbox, "lp-solve p --solutions models")[0].text("status"), "infeasible");
}

#[test]
#[ignore = "needs glpsol"]
fn the_file_that_glpk_writes_when_it_has_no_time_means_time_limit() {
    for options in ["", "--coefficients integer"] {
        let sandbox = barcodes();
        sandbox.ok(&format!("lp-emit cloud.barcode --top 1 {options} --mps models -o p"));
        sandbox.ok("for mps in models/*.mps; do glpsol --freemps $mps --tmlim 0 -w ${mps%mps}sol; done; grep '^s .* u ' models/*.sol");
        assert_eq!(checked(&sandbox, "lp-solve p --solutions models")[0].text("status"), "time-limit");
    }
}
