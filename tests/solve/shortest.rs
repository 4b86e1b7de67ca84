//! The shortest basis as the default: how it is asked for, `--top` through twins, and what `lp-solve` says.

use super::*;

/// A sandbox with two barcodes. `halves` has one loop of length 9, of which the linear program makes 7.5. `mask` has five
/// twins, the first of which is bar 1, whose loops have the lengths 8, 12, 10, 14 and 12.
fn examples() -> Sandbox {
    let sandbox = Sandbox::new();
    let middle = "0,1,0,1,1,1,0,1,1,0,1,1,1,1,0,1,1,1,0";
    let wall = middle.replace('1', "0");
    sandbox.write("mask.csv", format!("{wall}\n{middle}\n{wall}\n"));
    sandbox.write("halves.csv", "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n");
    sandbox.ok("cube-build mask.csv | persist -o mask; rips-build halves.csv | persist -o halves");
    sandbox
}

/// The bar and the cost of each result that a script prints, which must pass `cycle-check`.
fn results(sandbox: &Sandbox, script: &str) -> Vec<(usize, f64)> {
    sandbox.ok(&format!("({script}) > results"));
    checked(sandbox, "results").iter().map(|row| (row.number("bar") as usize, row.number("cost"))).collect()
}

#[test]
fn options_about_linear_programs_mean_the_persistent_basis() {
    let sandbox = examples();
    sandbox.ok("cycle-cat halves --table initial > initial.csv");
    for (options, program, cost) in [
        ("", "edge-length-shortest", 9.0),
        ("--basis shortest", "edge-length-shortest", 9.0),
        ("--stable 0", "edge-length-shortest-stable-0", 9.0),
        ("--basis persistent", "edge-length", 7.5),
        ("--coefficients rational", "edge-length", 7.5),
        ("--coefficients integer", "edge-length-integer", 9.0),
        ("--form compact", "edge-length", 7.5),
        ("--cycles initial.csv", "edge-length", 7.5),
        ("--mps models", "edge-length", 7.5),
        ("--loss triangle", "triangle-uniform", 7.0),
    ] {
        let row = &sandbox.table(&format!("lp-emit halves {options} | lp-solve --strict | cycle-stats"))[0];
        assert_eq!((row.text("program"), row.number("cost")), (program, cost), "{options}");
    }
    let row = &sandbox.table("lp-emit halves --basis persistent --stable 0 | lp-solve | cycle-stats")[0];
    assert_eq!(row.text("program"), "edge-length-stable-0");
    for option in ["--coefficients rational", "--form compact", "--cycles initial.csv", "--mps other", "--to mps"] {
        let flag = option.split(' ').next().unwrap();
        sandbox.fails(&format!("lp-emit halves --basis shortest {option}"), 2, &[flag, "--basis persistent"]);
    }
    sandbox.fails("lp-emit halves --basis shortest --loss triangle", 2, &["edge loss only"]);
}

#[test]
fn a_note_names_the_way_to_whole_cycles() {
    let sandbox = examples();
    let notes = |emit: &str| sandbox.run(&format!("lp-emit {emit} | lp-solve -o cycles")).stderr;
    assert!(notes("halves --basis persistent").contains("--basis shortest"));
    assert_eq!(notes("halves") + &notes("mask --basis persistent") + &notes("halves --coefficients integer"), "");

    // The suspension of those seven points, with poles 1 from each and 9 from each other, has a void in halves.
    sandbox.ok("(cat halves.csv; echo 1,1,1,1,1,1,1; echo 1,1,1,1,1,1,1,9) | rips-build --dim 2 | persist -o void");
    let said = notes("void --dim 2");
    assert!(said.contains("1 of 1 bars are voids") && said.contains("--coefficients integer"), "{said}");
    assert_eq!(notes("void --dim 2 --coefficients integer"), "");
}

#[test]
fn top_keeps_the_costliest_twins() {
    let sandbox = examples();
    let all = results(&sandbox, "lp-emit mask | lp-solve | tee all");
    assert_eq!(all, [(1, 8.0), (2, 12.0), (3, 10.0), (4, 14.0), (5, 12.0)]);
    for (selection, bars) in [
        ("--top 1", &[4][..]),
        ("--top 2", &[2, 4]),
        ("--top 3", &[2, 4, 5]),
        ("--top 5", &[1, 2, 3, 4, 5]),
        ("--top 1 --bar 1,3", &[3]),
    ] {
        let expected: Vec<_> = bars.iter().map(|bar| all[bar - 1]).collect();
        for solve in [
            "lp-solve",
            "lp-solve | lp-solve",
            "lp-solve --time-limit 0 | lp-solve --strict",
            "lp-solve --total-time 600",
            "lp-solve | lp-solve --proofs -o proved; cycle-check --proofs proved >&2; cat proved",
        ] {
            assert_eq!(
                results(&sandbox, &format!("lp-emit mask {selection} | {solve}")),
                expected,
                "{selection} {solve}"
            );
        }
        sandbox.same(&format!("cycle-plot all {selection} --to obj"), "cycle-plot results --to obj");
    }
    let info = sandbox.ok("lp-emit mask --top 2 | lp-solve | cycle-cat --info");
    assert!(info.contains("program_count: 2\ntwins_solved: 5\ntwins_kept: 2\n"), "{info}");
}

#[test]
fn top_keeps_the_first_twins_where_they_are_not_solved_together() {
    let sandbox = examples();
    for options in ["--basis persistent", "--stable 0", "--loss triangle"] {
        let found = results(&sandbox, &format!("lp-emit mask --top 2 {options} | tee programs | lp-solve"));
        assert_eq!(Vec::from_iter(found.iter().map(|(bar, _)| *bar)), [1, 2], "{options}");
        assert!(!sandbox.ok("cycle-cat programs --info").contains("twins_kept"));
    }
}

#[test]
fn an_outside_solver_gets_the_persistent_programs() {
    let sandbox = examples();
    sandbox.ok("mkdir none");
    let outside = "lp-solve --solutions none";
    for emit in ["halves", "mask", "mask --top 2", "mask --top 2 --shard 1/2", "mask --stable 0"] {
        sandbox.fails(&format!("lp-emit {emit} | {outside} -o restated"), 0, &["restated", "--basis persistent"]);
        sandbox.same("cat restated", &format!("lp-emit {emit} --basis persistent | {outside}"));
    }
    // The bounds of a shortest basis say nothing of the linear programs.
    let found = results(&sandbox, &format!("lp-emit mask --top 2 | lp-solve --time-limit 0 | {outside} | lp-solve"));
    assert_eq!(found, results(&sandbox, "lp-emit mask --top 2 --basis persistent | lp-solve"));
    // Where all is proved, no program is left to hand over.
    assert_eq!(results(&sandbox, &format!("lp-emit halves | lp-solve | {outside}")), [(7, 9.0)]);
}
