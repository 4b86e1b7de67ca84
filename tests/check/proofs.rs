//! What `lp-solve --proofs` proves, and what the verdict says of it.

use crate::answer::Answer;
use crate::common::Sandbox;

/// Its shortest cycle has coefficients ±1/2 and length 7.5, against 9 in integers. It has 3.5 edges, against 4.
pub const HALVES: &str = "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n";

/// The lines after the first.
fn rest_of_verdict(answer: &Answer, script: &str) -> String {
    answer.sandbox.ok(&format!("{script} | tail -n +2")).replace("the barcode, the cycles and their costs", "…")
}

#[test]
fn the_verdict_says_what_is_verified_and_what_is_trusted() {
    let answer = Answer::new("");
    assert_eq!(
        rest_of_verdict(&answer, "cycle-check right"),
        "verified: …\ntaken on trust: the optimality of 5 cycles with no stored proof\n"
    );
    assert_eq!(
        rest_of_verdict(&answer.proved(), "cycle-check --proofs right"),
        "verified: …; the optimality of 5 cycles, with a largest gap of 0\ntaken on trust: nothing\n"
    );
}

#[test]
fn the_weaker_bound_of_a_bar_that_is_not_optimal_is_verified_too() {
    let mut answer = Answer::new("").proved();
    answer.restate(12, |outcome| (outcome.status, outcome.lower_bound) = ("time-limit".into(), Some(1.5)));
    answer.forge(12, |proof| proof.scale *= 2.0).is_accepted();
    let verdict = rest_of_verdict(&answer, "cycle-check --proofs changed");
    assert!(verdict.contains("; the lower bounds of 1 other cycle\n"), "{verdict}");
    answer.restate(12, |outcome| outcome.lower_bound = Some(1.6));
    answer.is_rejected("bar 12: its proof gives the lower bound 1.5, not 1.6");
}

#[test]
fn an_integer_optimum_is_proved_by_rounding_up_or_rests_on_branching() {
    let integer = |weight| Answer::of(HALVES, "", &format!("--coefficients integer --weight {weight}")).proved();
    assert!(rest_of_verdict(&integer("uniform"), "cycle-check --proofs right").contains("a largest gap of 0"));
    let branched = integer("length");
    assert_eq!(
        rest_of_verdict(&branched, "cycle-check right"),
        "verified: …; the rational bounds of 1 integer program\ntaken on trust: the branching in 1 integer program\n"
    );
    let reason = "bar 7: its status is optimal, but that claim rests on branching: its proof gives the lower bound 7.";
    branched.is_rejected_under("--proofs", reason);
}

#[test]
fn infeasibility_rests_on_branching() {
    let plane = concat!(env!("CARGO_MANIFEST_DIR"), "/formats/samples/v1/listed.barcode");
    let sandbox = Sandbox::new();
    let emit = format!("lp-emit '{plane}' --loss triangle --ties any --coefficients integer");
    sandbox.ok(&format!("{emit} | lp-solve --proofs | tee cycles | cycle-check"));
    sandbox.fails("cycle-check --proofs cycles", 1, &["infeasible, but that claim rests on branching", "bound 5"]);
}

/// Points of a lattice with some left out and some twice, turned by `angle` and printed with `digits` decimals.
fn lattice(seed: u64, layers: u32, angle: f64, digits: usize) -> String {
    let (mut random, (sin, cos)) = (fastrand::Rng::with_seed(seed), angle.sin_cos());
    let side = if layers == 1 { 7 } else { 3 };
    let point = |at: u32| {
        let [x, y, z] = [at % side, at / side % side, at / side / side].map(f64::from);
        let is_hole = layers == 1 && (x - 3.0).hypot(y - 3.0) < 1.5;
        let copies = if is_hole { 0 } else { [0, 1, 1, 1, 1, 2, 2, 3][random.usize(..8)] };
        format!("{:.digits$},{:.digits$},{z}\n", x * cos - y * sin, x * sin + y * cos).repeat(copies)
    };
    (0..side * side * layers).map(point).collect()
}

#[test]
fn flat_triangles_and_duplicate_points_spoil_no_proof() {
    for (seed, (layers, angle, digits)) in
        (0..).zip([(1, 0.0, 0), (1, 0.3, 17), (1, 0.3, 9), (3, 0.0, 0), (3, 0.7, 17)])
    {
        let sandbox = Sandbox::new();
        let dim = if layers == 1 { 1 } else { 2 };
        sandbox.write("points", lattice(seed, layers, angle, digits));
        sandbox.ok(&format!("rips-build --format point-cloud --dim {dim} points | persist > barcode"));
        for options in ["", "--loss triangle", "--loss triangle --ties any"] {
            let solve = format!("lp-emit --weight area {options} barcode | lp-solve --proofs --strict");
            let verdict = sandbox.ok(&format!("{solve} | cycle-check --proofs"));
            assert!(verdict.contains("; the optimality of"), "lattice {seed} {options}: {verdict}");
        }
    }
}

#[test]
fn proofs_change_no_cycle_and_do_not_depend_on_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("points", lattice(9, 1, 0.3, 1));
    for options in ["", "--loss triangle", "--loss triangle --weight area"] {
        sandbox.ok(&format!("rips-build --format point-cloud points | persist | lp-emit {options} > programs"));
        sandbox.same("lp-solve programs --proofs --threads 1", "lp-solve programs --proofs --threads 3");
        sandbox.same("lp-solve programs --proofs --to csv", "lp-solve programs --to csv");
    }
}
