//! Bases that are not the shortest, and false witnesses. See [`bouquet`](crate::answer::bouquet) for the bars.

use num_rational::BigRational;

use crate::answer::Answer;
use crate::common::Sandbox;
use crate::proofs::HALVES;
use crate::stable::ROOMS;
use crate::stream::{Proof, Witness};

const LEFT: [u32; 3] = [0, 5, 6];
const RIGHT: [u32; 3] = [0, 7, 8];

fn multiples(terms: &[(usize, &str)]) -> Vec<(usize, BigRational)> {
    terms.iter().map(|(bar, value)| (*bar, value.parse().unwrap())).collect()
}

fn witness(proof: &mut Proof) -> &mut Witness {
    proof.witness.as_mut().unwrap()
}

/// The bouquet as a shortest basis, with proofs that rest on no choice of the solver's. The witness of each bar is its
/// own cocycle, and its turn is its number.
fn with_duals() -> Answer {
    let mut answer = Answer::new("--basis homologous").proved();
    answer.stream.set_word("PROG", "homologous", "shortest");
    for bar in 12..=16 {
        let own = Witness { turn: bar, is_by_search: false, multipliers: multiples(&[(bar, "1")]), runs: Vec::new() };
        answer.forge(bar, |proof| proof.witness = Some(own));
    }
    answer
}

fn leave_to_search(proof: &mut Proof) {
    (proof.scale, proof.dual, proof.multipliers, proof.flow) = (1.0, Vec::new(), Vec::new(), Vec::new());
    witness(proof).is_by_search = true;
}

fn by_search() -> Answer {
    let mut answer = with_duals();
    for bar in 12..=16 {
        answer.forge(bar, leave_to_search);
    }
    answer
}

/// The verdict's second line, from after the costs.
fn verified(answer: &Answer, options: &str) -> String {
    let verdict =
        answer.sandbox.write("changed", answer.stream.to_bytes()).ok(&format!("cycle-check {options} changed"));
    verdict.lines().nth(1).unwrap().split_once("their costs").unwrap().1.to_owned()
}

#[test]
fn the_verdict_calls_a_basis_the_shortest_only_as_far_as_that_is_proved() {
    let whole = "; that 5 cycles are a shortest basis; the optimality of 5 cycles, with a largest gap of 0";
    for answer in [with_duals(), by_search(), Answer::new("--basis shortest").proved()] {
        assert_eq!(verified(&answer, "--proofs"), whole);
    }
    assert_eq!(verified(&Answer::new("--basis shortest"), ""), "");
    let one = verified(&Answer::new("--basis shortest --bar 15").proved(), "--proofs");
    assert!(one.starts_with("; that 1 cycle is part of a shortest basis; "), "{one}");
    let mut late = by_search();
    late.restate(14, |outcome| (outcome.status, outcome.lower_bound) = ("time-limit".into(), Some(2.0)));
    assert!(verified(&late, "--proofs").starts_with("; that 4 cycles are part of a shortest basis; "));
    let stable = Answer::of(ROOMS, "--dim 1", "--basis shortest --stable 1").proved();
    assert!(verified(&stable, "--proofs").starts_with("; the optimality of 2 cycles"));
}

#[test]
fn a_basis_with_one_longer_loop_is_refused() {
    for (bar, triangles, cost) in [
        (12, &[("1", [0, 1, 2]), ("-1", [0, 1, 11])][..], 4),
        (15, &[("1", LEFT), ("1", RIGHT)], 6),
        (16, &[("2", [0, 9, 10])], 6),
    ] {
        let mut searched = by_search();
        searched.claim_loops(bar, triangles);
        let reason = format!(
            "bar {bar}: its witness is not zero on a loop that weighs 3, which is lighter than its lower bound {cost}"
        );
        searched.is_rejected(&reason);
        searched.is_rejected_under("--proofs", &reason);

        let mut dual = with_duals();
        dual.claim_loops(bar, triangles);
        let reason = format!("bar {bar}: its status is optimal, but that claim rests on branching: its proof gives");
        dual.is_rejected_under("--proofs", &format!("{reason} the lower bound 3"));
        assert!(verified(&dual, "").starts_with("; that 4 cycles are part of a shortest basis; "));
    }
}

#[test]
fn a_cycle_may_go_to_either_twin_and_run_either_way() {
    let mut answer = by_search();
    answer.claim_loops(14, &[("-1", RIGHT)]).claim_loops(15, &[("1", LEFT)]).claim_loops(16, &[("-1", [0, 9, 10])]);
    answer.forge(14, |proof| witness(proof).multipliers = multiples(&[(15, "1")]));
    answer.forge(15, |proof| witness(proof).multipliers = multiples(&[(14, "-2/3")]));
    assert!(verified(&answer, "--proofs").starts_with("; that 5 cycles are a shortest basis"));
}

#[test]
fn dependent_loops_are_refused() {
    for mut answer in [by_search(), Answer::new("--basis shortest")] {
        answer.claim_loops(14, &[("1", LEFT)]).claim_loops(15, &[("-1", LEFT)]);
        answer.is_rejected("bar 15: its cycle is a combination of other bars' cycles and boundaries");
    }
}

#[test]
fn a_fraction_is_refused_whatever_the_status() {
    for status in ["optimal", "feasible", "time-limit", "infeasible"] {
        let mut answer = Answer::new("--basis shortest");
        answer.claim_loops(16, &[("1/2", [0, 9, 10])]).restate(16, |outcome| outcome.status = status.into());
        answer.is_rejected("bar 16: its coefficient 1/2 on 0 9 is not whole");
    }
    let mut answer = Answer::new("--basis shortest");
    answer.restate(16, |outcome| outcome.status = "infeasible".into());
    answer.is_rejected("bar 16: its status is infeasible, but its own chain is a solution");
}

#[test]
fn a_cycle_keeps_its_lifespan() {
    let mut answer = Answer::new("--basis shortest");
    answer.claim_loops(14, &[("1", LEFT), ("1", [0, 9, 10])]).is_rejected("bar 14: its cycle dies at inf, not at 6");
}

#[test]
fn a_witness_singles_out_its_own_cycle() {
    for (bar, terms, reason) in [
        (
            15,
            &[(14, "1"), (15, "1")][..],
            "its witness is not zero on the cycle of its twin, bar 14, whose turn is earlier",
        ),
        (14, &[(15, "1")], "its witness is zero on its own cycle"),
        (14, &[], "its witness is zero on its own cycle"),
        (14, &[(13, "1"), (14, "1")], "its witness is not zero on the cycle of bar 13, which its program may add"),
        (12, &[(12, "1"), (13, "1")], "its proof uses the cocycle of bar 13, which is not alive at its birth"),
    ] {
        for mut answer in [by_search(), with_duals()] {
            answer.forge(bar, |proof| witness(proof).multipliers = multiples(terms));
            answer.is_rejected(&format!("bar {bar}: {reason}"));
        }
    }
    // It may see a later turn, and a bar that dies later.
    let mut answer = by_search();
    answer.forge(14, |proof| witness(proof).multipliers = multiples(&[(14, "1"), (15, "1/2"), (16, "-3")]));
    assert!(verified(&answer, "--proofs").starts_with("; that 5 cycles are a shortest basis"));
}

#[test]
fn twins_take_distinct_turns() {
    let reason = "bar 15: its witness has the same turn as that of its twin, bar 14";
    by_search().forge(15, |proof| witness(proof).turn = 14).is_rejected(reason);
    by_search().forge(16, |proof| witness(proof).turn = 14).is_accepted();
}

#[test]
fn a_witness_is_made_of_true_cocycles() {
    let mut answer = by_search();
    let mut cocycle = answer.stream.chains("COCY", 1).swap_remove(0);
    cocycle.extend(answer.chain(&[("1", &[1, 11])]));
    cocycle.sort();
    answer.set("COCY", 12, cocycle).is_rejected("bar 12: its proof uses the cocycle of bar 12, which is false");
}

#[test]
fn a_duals_cocycle_is_one_multiple_of_the_witness() {
    // The dual bounds only the cycles that go round the left loop, and the witness sees the right one too.
    let mut answer = with_duals();
    answer.forge(14, |proof| witness(proof).multipliers = multiples(&[(14, "1"), (15, "1")]));
    answer.is_rejected("bar 14: its proof's cocycle is no multiple of its witness");
    let mut answer = with_duals();
    answer.forge(14, |proof| proof.multipliers.insert(0, (13, BigRational::from_integer(1.into()))));
    answer.is_rejected("bar 14: its proof's cocycle is not zero on the cycle of bar 13, which its program may add");
}

#[test]
fn the_scale_of_a_witness_changes_no_bound() {
    for scale in ["1/7", "-5", "100000000000000000000"] {
        for mut answer in [by_search(), with_duals()] {
            answer.forge(14, |proof| witness(proof).multipliers = multiples(&[(14, scale)]));
            assert!(verified(&answer, "--proofs").ends_with("5 cycles, with a largest gap of 0"));
        }
    }
    // Here the values of ψ are multiples of 1/3 only, so a candidate might have a third of t.
    let mut answer = with_duals();
    answer.forge(14, |proof| witness(proof).multipliers = multiples(&[(14, "1"), (16, "1/3")]));
    answer.is_rejected_under("--proofs", "bar 14: its status is optimal, but that claim rests on branching");
}

#[test]
fn a_proof_has_the_parts_of_its_kind_and_no_others() {
    with_duals().forge(14, |proof| proof.witness = None).is_rejected("bar 14: its proof has no witness");
    let reason = "bar 14: its proof is by search, but has a dual too";
    with_duals().forge(14, |proof| witness(proof).is_by_search = true).is_rejected(reason);
    let (mut answer, left) = (by_search(), by_search().loops(&[("1", LEFT)]));
    answer.forge(15, |proof| proof.twins.push((14, left))).is_rejected("bar 15: its proof carries a cycle");
    let own = Witness { turn: 0, is_by_search: false, multipliers: multiples(&[(16, "1")]), runs: Vec::new() };
    let mut persistent = Answer::new("").proved();
    persistent.forge(16, |proof| proof.witness = Some(own)).is_rejected("bar 16: its proof has a witness that its");
}

#[test]
fn a_void_is_not_proved_by_a_search_for_loops() {
    let mut answer = Answer::of("0,0,0\n2,2,0\n2,0,2\n0,2,2\n", "--format point-cloud --dim 0", "");
    answer.sandbox.ok("alpha-build input | persist | lp-emit --basis shortest --dim 2 > programs");
    answer = answer.proved();
    assert!(verified(&answer, "--proofs").starts_with("; that 1 cycle is part of a shortest basis"));
    let bar = answer.stream.proofs()[0].bar;
    answer.forge(bar, leave_to_search).is_rejected("its proof is by a search for loops, but its cycle is a void");
}

#[test]
fn a_damaged_list_of_witnesses_is_refused() {
    for (terms, fault) in [
        (&[(99, "1")][..], "is inconsistent"),
        (&[(15, "1"), (14, "1")], "is inconsistent"),
        (&[(14, "0")], "is malformed"),
    ] {
        let mut answer = by_search();
        answer.forge(14, |proof| witness(proof).multipliers = multiples(terms));
        answer.sandbox.write("changed", answer.stream.to_bytes());
        answer.sandbox.fails("cycle-check changed", 1, &[&format!("section wtns {fault}")]);
    }
}

#[test]
fn a_whole_loop_is_not_given_a_bound_that_thirds_undercut() {
    // Three times the float nearest to a third is less than 1, though floats round the sum to 1.
    let voxels: String = (0..729u64).map(|at| format!("{}\n", u8::from(2 * at.pow(3) % 1009 > 600))).collect();
    let solve = "persist | lp-emit --basis shortest --dim 1 | lp-solve --proofs | cycle-check --proofs";
    let script = format!("cube-build mask.txt --spacing 1,1,0.3333333333333333 | {solve}");
    let verdict = Sandbox::new().write("mask.txt", format!("3\n9\n9\n9\n{voxels}")).ok(&script);
    assert!(verdict.ends_with("taken on trust: nothing\n"), "{verdict}");
}

#[test]
fn a_loop_that_no_dual_proves_is_proved_by_search() {
    let answer = Answer::of(HALVES, "", "--basis shortest").proved();
    assert_eq!(answer.stream.outcomes()[0].cost, Some(9.0));
    assert!(witness(&mut answer.stream.proofs()[0]).is_by_search);
    let line = "; that 1 cycle is a shortest basis; the optimality of 1 cycle, with a largest gap of 0";
    assert_eq!(verified(&answer, "--proofs"), line);
}
