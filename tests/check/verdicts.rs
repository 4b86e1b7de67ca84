//! What the command says, and where.

use crate::answer::Answer;

#[test]
fn the_verdict_says_what_was_shown() {
    for (options, verdict) in [
        ("", "ok: 5 cycles for 5 bars, a basis; 5 with status optimal\n"),
        ("--bar 15", "ok: 1 cycle for 5 bars, part of a basis; 1 with status optimal\n"),
        ("--basis filtered", "ok: 5 cycles for 5 bars, born with their bars and independent; 5 with status optimal\n"),
        ("--loss triangle", "ok: 5 cycles for 5 bars, a basis; 4 with status optimal\n"),
    ] {
        assert_eq!(Answer::new(options).sandbox.ok("cycle-check < right | sed -n 1p"), verdict);
    }
    let verdict = Answer::of("0,0\n3,4\n", "--format point-cloud", "").sandbox.ok("cycle-check right | sed -n 1p");
    assert_eq!(verdict, "ok: 0 cycles for 0 bars, a basis; 0 with status optimal\n");
}

#[test]
fn every_wrong_bar_is_named_and_a_closed_pipe_hides_no_rejection() {
    let mut answer = Answer::new("");
    answer.restate(16, |outcome| outcome.cost = Some(2.0)).restate(12, |outcome| outcome.cycle_death = 9.0);
    let run = answer.sandbox.write("wrong", answer.stream.to_bytes()).run("cycle-check --quiet wrong");
    let faults = "bar 12: its cycle dies at 5, but its cycle_death is 9\nbar 16: its cost is 3, not 2\n";
    assert_eq!((run.status, run.stdout), (1, format!("{faults}rejected: 2 faults\n")));
    for (file, status) in [("right", 0), ("wrong", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = answer.sandbox.shell(&format!("cycle-check {file}")).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
    }
}

#[test]
fn the_checker_sees_the_rest_of_the_crate_through_one_file() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/check");
    let reaching_out = r"grep -rE 'crate::|super::super' . | grep -v crate::check | cut -d: -f1 | uniq";
    assert_eq!(crate::common::Sandbox::new().ok(&format!("cd '{folder}'; {reaching_out}")), "./stated.rs\n");
}
