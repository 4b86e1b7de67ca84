//! Round trips through the real solvers.

use crate::{ROOT, assert_same_costs, barcodes, checked};

/// Both losses, both forms, rational and integer; then twins, the other bases, units, H2, stable cycles, alpha complexes and images.
const CASES: [&str; 24] = [
    "cloud.barcode",
    "cloud.barcode --form paper",
    "cloud.barcode --loss triangle --weight area",
    "halves.barcode",
    "halves.barcode --form paper",
    "halves.barcode --loss triangle --form paper --ties any",
    "grid.barcode --form paper",
    "grid.barcode --loss triangle --ties any",
    "cloud.barcode --form paper --basis filtered --top 2",
    "cloud.barcode --form paper --basis homologous --top 2",
    "sphere.barcode --form paper --weight area",
    "halves.barcode --coefficients integer",
    "halves.barcode --coefficients integer --form paper",
    "halves.barcode --coefficients unit",
    "cloud.barcode --coefficients integer --loss triangle --top 2",
    "halves.barcode --coefficients integer --loss triangle --form paper",
    "cloud.barcode --stable 0.03",
    "cloud.barcode --stable 0.03 --form paper",
    "alpha.barcode --form paper --top 3",
    "alpha.barcode --stable 0.001 --form paper --top 3",
    "alpha.barcode --stable 0.001 --loss triangle --top 3",
    "image.barcode --form paper --top 3",
    "volume.barcode --top 3",
    "image.barcode --loss triangle --weight area --top 2",
];

/// The options with which the built-in solver gets the linear program that other solvers get.
fn linear(case: &str) -> String {
    if case.contains("--basis") { case.to_owned() } else { format!("{case} --basis persistent") }
}

/// Exports every case, runs `solve` on the folders, and reads the answers. `statuses` are those of
/// rational and of integer programs.
fn round_trip(solve: &str, statuses: [&str; 2]) {
    let sandbox = barcodes();
    for (at, case) in CASES.iter().enumerate() {
        sandbox.ok(&format!("lp-emit {case} --mps case{at} -o {at}.programs"));
    }
    sandbox.ok(solve);
    for (at, case) in CASES.iter().enumerate() {
        let expected = checked(&sandbox, &format!("lp-emit {} | lp-solve", linear(case)));
        let found = checked(&sandbox, &format!("lp-solve {at}.programs --solutions case{at}"));
        assert_same_costs(&found, &expected, statuses[usize::from(case.contains("--coefficients"))], case);
    }
    // No dialect lets an answer through that is stale or cut.
    sandbox.fails("lp-solve 3.programs --solutions case4", 1, &["case4/bar-7.", "stale"]);
    sandbox.fails("lp-emit halves.barcode --weight uniform | lp-solve --solutions case3", 1, &["bar 7", "stale"]);
    sandbox.ok("for file in case3/*.sol case3/*.json; do
                  if [ -e $file ]; then truncate -s $(($(wc -c < $file) / 2)) $file; fi
                done");
    sandbox.fails("lp-solve 3.programs --solutions case3", 1, &["case3/bar-7.", "bar 7"]);
}

fn for_each_file(command: &str) -> String {
    format!("for mps in case*/*.mps; do sol=${{mps%.mps}}.sol; {command}; done")
}

fn in_python(dialect: &str) -> String {
    format!("python3 {ROOT}/tests/external/solve.py {dialect} case*")
}

#[test]
#[ignore = "needs glpsol"]
fn glpk_files() {
    round_trip(&for_each_file("glpsol --freemps $mps --tmlim 20 -w $sol"), ["optimal", "feasible"]);
}

#[test]
#[ignore = "needs cbc"]
fn cbc_files() {
    let solve = |options| for_each_file(&format!("cbc $mps -seconds 20 {options} -solve -solution $sol"));
    round_trip(&solve("-printingOptions all"), ["optimal", "feasible"]);
    round_trip(&solve(""), ["feasible", "feasible"]);
}

#[test]
#[ignore = "needs highspy"]
fn highs_files() {
    round_trip(&in_python("highs"), ["optimal", "optimal"]);
    round_trip(&in_python("highs-sparse"), ["feasible", "optimal"]);
}

#[test]
#[ignore = "needs gurobipy"]
fn gurobi_files() {
    round_trip(&in_python("gurobi"), ["feasible", "feasible"]);
    round_trip(&in_python("gurobi-json"), ["optimal", "optimal"]);
}

#[test]
#[ignore = "needs pyscipopt"]
fn scip_files() {
    round_trip(&in_python("scip"), ["feasible", "feasible"]);
}

#[test]
#[ignore = "needs cplex"]
fn cplex_files() {
    round_trip(&in_python("cplex"), ["optimal", "feasible"]);
}

#[test]
#[ignore = "needs glpsol, cbc, gurobipy and pyscipopt"]
fn named_solvers_prove_the_same_costs() {
    let sandbox = barcodes();
    for case in CASES {
        let expected = checked(&sandbox, &format!("lp-emit {} | lp-solve", linear(case)));
        for solver in ["glpk", "cbc", "gurobi", "scip"] {
            let script = format!("lp-emit {case} | PATH={ROOT}/tests/external:$PATH lp-solve --solver {solver}");
            assert_same_costs(&checked(&sandbox, &script), &expected, "optimal", &format!("{solver}: {case}"));
        }
    }
}

#[test]
#[ignore = "needs glpsol"]
fn an_interior_point_between_tied_optima_is_made_exact() {
    let sandbox = barcodes();
    let emit = "lp-emit cloud.barcode --basis persistent --weight uniform";
    let solve = "lp-solve --solver-cmd 'glpsol --interior --freemps {mps} -w {sol}'";
    let expected = checked(&sandbox, &format!("{emit} | lp-solve"));
    for (found, expected) in checked(&sandbox, &format!("{emit} | {solve}")).iter().zip(&expected) {
        assert!((found.number("cost") - expected.number("cost")).abs() < 1e-3, "{found:?}");
        assert!(found.number("lower_bound") > 0.999 * expected.number("cost"), "{found:?}");
    }
}

#[test]
#[ignore = "needs glpsol and cbc"]
fn tiny_units_give_the_optimum_or_no_claim_to_it() {
    let sandbox = barcodes();
    sandbox.ok("sed 's/[0-9.]\\+/&e-9/g' cloud.csv | rips-build | persist -o tiny.barcode");
    let expected = checked(&sandbox, "lp-emit tiny.barcode --basis persistent | lp-solve");
    let solve = for_each_file("glpsol --freemps $mps -w $sol >&2");
    for script in [
        "lp-emit tiny.barcode | lp-solve --solver cbc".to_owned(),
        "lp-emit tiny.barcode | lp-solve --solver-cmd 'glpsol --freemps {mps} -w {sol}'".to_owned(),
        format!("lp-emit tiny.barcode --rescale --mps case -o p; {solve}; lp-solve p --solutions case"),
    ] {
        assert_same_costs(&checked(&sandbox, &script), &expected, "optimal", &script);
    }
    sandbox.fails("lp-emit tiny.barcode --mps case -o p", 0, &["multiplied by the factor"]);
    for (found, expected) in checked(&sandbox, &format!("{solve}; lp-solve p --solutions case")).iter().zip(&expected) {
        assert!(found.number("lower_bound") <= expected.number("cost") * (1.0 + 1e-9), "{found:?}");
    }
}

#[test]
#[ignore = "needs glpsol"]
fn a_program_with_no_integer_solution_is_infeasible() {
    let sandbox = barcodes();
    let plane = format!("cycle-cat {ROOT}/formats/samples/v1/listed.filtration | persist");
    sandbox.ok(&format!("{plane} | lp-emit --loss triangle --ties any --coefficients unit --mps case -o p"));
    sandbox.ok(&for_each_file("glpsol --freemps $mps --tmlim 20 -w $sol"));
    for options in ["", "--solver glpk", "--solutions case"] {
        assert_eq!(checked(&sandbox, &format!("lp-solve p {options}"))[0].text("status"), "infeasible", "{options}");
    }
}
