//! False proofs with valid checksums. See [`bouquet`](crate::answer::bouquet) for the bars.

use num_rational::BigRational;

use crate::answer::Answer;
use crate::stream::Proof;

fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

/// The bouquet with the long way round as the optimum of its first loop.
fn longer(mut answer: Answer) -> Answer {
    answer.claim_loops(12, &[("1", [0, 1, 2]), ("-1", [0, 1, 11])]);
    answer
}

#[test]
fn a_longer_cycle_is_not_optimal() {
    longer(Answer::new("").proved()).is_rejected("bar 12: its proof gives the lower bound 3, not 4");
    let bare = longer(Answer::new(""));
    bare.is_accepted();
    bare.sandbox.fails("cycle-check --proofs changed", 1, &["bar 12: its status is optimal, but it has no proof"]);
}

#[test]
fn a_scaled_dual_breaks_a_column() {
    let mut answer = longer(Answer::new("").proved());
    answer.forge(12, |proof| proof.scale *= 0.75).is_rejected("bar 12: its proof fails on the column ");
}

#[test]
fn there_is_no_tolerance() {
    for options in ["", "--loss triangle --ties any"] {
        let mut answer = Answer::new(options).proved();
        answer.forge(12, |proof| proof.scale = proof.scale.next_down()).is_rejected("bar 12: its proof fails on");
    }
    let mut answer = Answer::new("").proved();
    answer.restate(12, |outcome| outcome.lower_bound = Some(3f64.next_up()));
    answer.is_rejected("bar 12: its proof gives the lower bound 3, not 3.0000000000000004");
}

#[test]
fn one_distant_column_is_found_and_named() {
    // A square, and far along a line from it a triangle with a tail. Under a threshold the graph is kept as lists.
    let line: String = (2..100).map(|x| format!("{x},0\n")).collect();
    let points = format!("0,0\n1,0\n1,1\n0,1\n{line}100,0.9\n101.1,0.9\n100.5,0\n");
    for build in ["--format point-cloud", "--format point-cloud --threshold 1.5"] {
        let mut answer = Answer::of(&points, build, "--weight uniform --top 1").proved();
        let bar = answer.stream.proofs()[0].bar;
        let far = answer.stream.rows("SIMP", 0, 2).swap_remove(101);
        answer.forge(bar, |proof| proof.dual.push((far, whole(2 * proof.scale as i64))));
        answer.is_rejected("its proof fails on the column 100 101, whose dual activity 2 is above its weight 1");

        let mut answer = Answer::of(&points, build, "--loss triangle --top 1").proved();
        let far = answer.stream.rows("SIMP", 1, 3).into_iter().find(|row| row[1..] == [102, 103]).unwrap();
        answer.forge(bar, |proof| {
            proof.dual.push((far, whole(2 * proof.scale as i64)));
            proof.dual.sort();
        });
        answer.is_rejected("its proof fails on the column 102 103 104, whose dual activity 2 is above its weight 1");
    }
}

#[test]
fn a_false_cocycle_is_found() {
    let mut answer = Answer::new("--basis filtered").proved();
    let mut cocycle = answer.stream.chains("COCY", 1).swap_remove(0);
    cocycle.extend(answer.chain(&[("1", &[1, 11])]));
    cocycle.sort();
    answer.set("COCY", 12, cocycle);
    answer.is_rejected("the cocycle of bar 12, which is false: it is not zero on the boundary of the simplex 0 1 11");
}

#[test]
fn a_cocycle_must_be_alive_and_blind_to_what_may_be_added() {
    let with = |bar: usize, other: usize| {
        let mut answer = Answer::new("").proved();
        answer.forge(bar, |proof| {
            proof.multipliers.push((other, whole(1)));
            proof.multipliers.sort();
        });
        answer
    };
    with(12, 13).is_rejected("bar 12: its proof uses the cocycle of bar 13, which is not alive at its birth");
    with(12, 0).is_rejected("bar 12: its proof uses the cocycle of bar 0, which is not alive at its birth");
    with(16, 13).is_rejected("bar 16: its proof's cocycle is not zero on the cycle of bar 13");
    with(14, 15).is_rejected("bar 14: its proof's cocycle is not zero on the cycle of bar 15");
    with(15, 14).is_rejected("bar 15: its proof's cocycle is not zero on the cycle of bar 14");
}

#[test]
fn another_bars_proof_proves_nothing() {
    for (options, from, reason) in [
        ("--basis homologous", 12, "bar 13: its proof gives the lower bound 0, not 3"),
        ("", 16, "bar 13: its proof uses the cocycle of bar 16, which is not alive"),
        ("--loss triangle --ties any", 12, "bar 13: its proof gives the lower bound 0, not 1"),
    ] {
        let mut answer = Answer::new(options).proved();
        let other = answer.stream.proofs().swap_remove(from - 12);
        answer.forge(13, |proof| *proof = Proof { bar: 13, ..other }).is_rejected(reason);
    }
}

#[test]
fn a_missing_proof_fails_only_under_the_flag() {
    let mut answer = Answer::new("").proved();
    let mut proofs = answer.stream.proofs();
    proofs.remove(1);
    answer.stream.set_proofs(&proofs);
    answer.is_rejected_under("--proofs", "bar 13: its status is optimal, but it has no proof");
    let verdict = answer.sandbox.ok("cycle-check changed");
    assert!(verdict.contains("; the optimality of 4 cycles, with a largest gap of 0\n"), "{verdict}");
    assert!(verdict.ends_with("taken on trust: the optimality of 1 cycle with no stored proof\n"), "{verdict}");
}

#[test]
fn a_twins_proof_carries_the_true_cycles_before_it() {
    let mut answer = Answer::new("--bar 15").proved();
    let [doubled, own] = [[("2", [0, 5, 6])], [("1", [0, 7, 8])]].map(|triangles| answer.loops(&triangles));
    for cycle in [doubled, own] {
        answer.forge(15, |proof| proof.twins[0].1 = cycle);
        answer.is_rejected("bar 15: the cycle of bar 14 does not solve that bar's program");
    }
    answer.forge(15, |proof| proof.twins.clear()).is_rejected("bar 15: its proof lacks the cycle of its twin, bar 14");
}

#[test]
fn a_volumes_dual_stays_off_the_free_simplices() {
    for options in ["--loss triangle", "--loss triangle --ties any"] {
        let mut answer = Answer::new(options).proved();
        let dual = answer.chain(&[("1", &[1, 2])]);
        answer.forge(12, |proof| proof.dual = dual);
        answer.is_rejected("bar 12: its proof has a value on the simplex 1 2, where the boundary is free");
    }
}

#[test]
fn numbers_out_of_range_are_refused() {
    let mut answer = Answer::new("").proved();
    for value in ["1/2", "144115188075855872", "-9223372036854775808", "100000000000000000000"] {
        let dual = answer.chain(&[(value, &[3])]);
        answer.forge(12, |proof| proof.dual = dual);
        answer.is_rejected(&format!("bar 12: its proof has {value} on the simplex 3, which is no whole number below"));
    }
    let changes: [fn(&mut Proof); 7] = [
        |proof| proof.scale = 0.0,
        |proof| proof.scale = -1.0,
        |proof| proof.scale = f64::NAN,
        |proof| proof.scale = f64::INFINITY,
        |proof| proof.bar = 99,
        |proof| proof.multipliers.push((99, whole(1))),
        |proof| proof.twins.push((15, Vec::new())),
    ];
    for change in changes {
        let mut answer = Answer::new("").proved();
        answer.forge(16, change);
        answer.sandbox.write("changed", answer.stream.to_bytes());
        answer.sandbox.fails("cycle-check changed", 1, &["section prov is inconsistent", "again"]);
    }
}
