//! A report says only what is so: of which bars, by which solver, and in which measure.

use super::common::{SQUARE, Sandbox, close};

/// A solver that gives up at once.
const IDLE: &str = "--solver-cmd ': {mps}; echo Stopped on time - objective value 0 > {sol}'";

/// The barcode `b` of two squares, with sides 1 and 2.
fn two_squares() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("data", format!("{SQUARE}9,0\n11,0\n11,2\n9,2\n")).ok("rips-build data | persist -o b");
    sandbox
}

#[test]
fn unproved_bars_are_counted_apart_and_solvers_have_a_row_each() {
    let sandbox = two_squares();
    sandbox.ok(&format!("lp-emit b | lp-solve -o proved; lp-emit b | lp-solve {IDLE} -o open"));
    let rows = sandbox.table("cycle-stats --summary proved open");
    let cells = |at: usize| ["solver", "bars", "unproved", "mean_length"].map(|column| rows[at].text(column));
    assert_eq!([cells(0), cells(1)], [["highs", "2", "0", "6"], ["command", "2", "2", ""]]);
    let pair = &sandbox.table("cycle-stats --compare proved open")[0];
    assert_eq!(["bars", "unproved", "same_cost_share"].map(|column| pair.text(column)), ["2", "2", ""]);
}

#[test]
fn a_summary_of_shards_needs_each_once() {
    let sandbox = two_squares();
    sandbox.ok("for i in 1 2 3; do lp-emit b --shard $i/3 | lp-solve -o s$i; done");
    assert_eq!(sandbox.table("cycle-stats --summary s3 s1 s2")[0].text("bars"), "2");
    sandbox.fails("cycle-stats --summary s1 s3", 1, &["a shard is missing: 2/3"]);
    sandbox.fails("cycle-stats --summary s1 s2 s3 s2", 1, &["shard 2/3 is given twice"]);
}

#[test]
fn a_void_has_an_area_and_one_too_small_for_a_float_is_refused() {
    let octahedron = |r: &str| format!("{r},0,0\n-{r},0,0\n0,{r},0\n0,-{r},0\n0,0,{r}\n0,0,-{r}\n");
    let sandbox = Sandbox::new();
    sandbox.write("unit", octahedron("1")).write("tiny", octahedron("1e-110"));
    let table = sandbox.ok("rips-build unit --dim 2 | persist | lp-emit | lp-solve | cycle-stats --to table");
    let lines: Vec<Vec<&str>> = table.lines().map(|line| line.split_whitespace().collect()).collect();
    let area = lines[0].iter().position(|&column| column == "cycle_area").unwrap();
    assert!(!lines[0].contains(&"length") && close(lines[1][area].parse().unwrap(), 48f64.sqrt()), "{table}");
    sandbox.fails("alpha-build tiny | persist | lp-emit --dim 2 --loss triangle --weight area", 1, &["scale the data"]);
}

#[test]
fn small_costs_are_rescaled_for_other_solvers() {
    let sandbox = Sandbox::new();
    sandbox.write("data", SQUARE.replace('1', "1e-9")).ok("rips-build data | persist -o b");
    sandbox.same("lp-emit b --to mps", "lp-emit b --to mps --rescale");
}

#[test]
fn files_are_named_for_what_they_are_and_harmlessly() {
    let sandbox = two_squares();
    sandbox.fails("cycle-cat b --boundary 2 -o d2.bin; persist d2.bin", 1, &["boundary matrix"]);
    assert!(sandbox.ok("cp b $'a\\e[2J'; cycle-cat a* --info").starts_with("file: a\\u{1b}[2J\n"));
}
