//! The report as CSV, as JSON and as a table.

use serde_json::{Value, json};

use crate::common::{SQUARE, Sandbox};
use crate::{SOLVE, cloud};

const FIXED_COLUMNS: &str = "bar,dim,birth,death,birth_simplex,death_simplex,status,cost,lower_bound,cycle_death,\
    edges,length,loops,surveyor_area,original_edges,original_length,";

const NAMED: &str = "name,x,y\n=1+1,0,0\n\"Lee, \"\"B\"\"\",1,1\n@sum,1,0\n-2+3,0,1\n";

#[test]
fn no_cycles_give_a_header_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("two", "0,0\n3,4\n").ok("rips-build two | persist | lp-emit | lp-solve -o none");
    assert!(sandbox.ok("cycle-stats none").starts_with(FIXED_COLUMNS));
    for options in ["", "--to table", "--summary", "--compare --by-bar none"] {
        assert_eq!(sandbox.ok(&format!("cycle-stats none {options}")).lines().count(), 1, "{options}");
    }
    assert_eq!(serde_json::from_str::<Value>(&sandbox.ok("cycle-stats none --to json")).unwrap(), json!([]));
}

#[test]
fn labels_come_in_walking_order_and_formulas_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("named", NAMED);
    let rows = sandbox.table(&format!("rips-build named | {SOLVE}"));
    assert_eq!(rows[0].text("vertices"), "0 2 1 3");
    assert_eq!(rows[0].text("labels"), "'=1+1; '@sum; Lee, \"B\"; '-2+3");
    let json: Value = serde_json::from_str(&sandbox.ok(&format!("rips-build named | {SOLVE} --to json"))).unwrap();
    assert_eq!(json[0]["labels"], json!([["=1+1", "@sum", "Lee, \"B\"", "-2+3"]]));
    assert!(sandbox.ok(&format!("rips-build named | {SOLVE} --to table")).contains("=1+1; @sum; Lee"));
}

#[test]
fn a_label_cannot_command_a_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("named", NAMED.replace("@sum", "a\u{1b}[2Jb"));
    let table = sandbox.ok(&format!("rips-build named | {SOLVE} --to table"));
    assert!(table.contains("[2Jb") && !table.contains('\u{1b}'), "{table}");
}

#[test]
fn a_threshold_is_reported_in_every_style() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).ok("rips-build square --threshold 1 | persist | lp-emit | lp-solve -o cycles");
    assert_eq!(sandbox.ok("cycle-stats cycles").lines().count(), 2);
    let row = &sandbox.table("cycle-stats cycles")[0];
    assert_eq!(["threshold", "death", "death_simplex"].map(|column| row.text(column)), ["1", "inf", ""]);
    assert_eq!(sandbox.table("cycle-stats cycles --summary")[0].text("threshold"), "1");
    assert!(sandbox.ok("cycle-stats cycles --to table").contains("a threshold of 1 was set"));
    let json: Value = serde_json::from_str(&sandbox.ok("cycle-stats cycles --to json")).unwrap();
    assert_eq!([&json[0]["threshold"], &json[0]["death"]], [&json!(1.0), &json!("inf")]);
}

#[test]
fn json_holds_what_csv_does_and_threads_change_neither() {
    let sandbox = Sandbox::new();
    sandbox.write("points", cloud(2, 400, 6).1).ok("rips-build points | persist -o barcode");
    assert_eq!(sandbox.ok("cycle-stats barcode --threads 1"), sandbox.ok("cycle-stats barcode --threads 3"));
    for options in ["", "--summary", "--compare barcode"] {
        let rows = sandbox.table(&format!("cycle-stats barcode {options}"));
        let json = sandbox.ok(&format!("cycle-stats barcode {options} --to json"));
        let objects: Vec<serde_json::Map<String, Value>> = serde_json::from_str(&json).unwrap();
        assert!(objects.len() == rows.len() && objects[0].len() == rows[0].0.len());
        for (row, (column, value)) in
            rows.iter().zip(&objects).flat_map(|(row, cells)| cells.iter().map(move |cell| (row, cell)))
        {
            assert_eq!(value.is_null() || *value == json!([]), row.text(column).is_empty());
            assert!(value.as_f64().is_none_or(|number| number == row.number(column)), "{column} in {row:?}");
        }
    }
}

#[test]
fn several_files_share_one_header_and_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).ok("rips-build square | persist -o a; lp-emit a | lp-solve -o =b");
    let rows = sandbox.table("cycle-stats a =b");
    let cells: Vec<_> = rows.iter().map(|row| (row.text("file"), row.text("status"))).collect();
    assert_eq!(cells, [("a", ""), ("'=b", "optimal")]);
}

#[test]
fn a_table_lines_up_and_rounds() {
    let table = Sandbox::new().write("square", SQUARE).ok(&format!("rips-build square | {SOLVE} --to table"));
    let expected = [
        "bar  dim  birth    death  status   edges  length  original_edges  original_length  points",
        "  4    1      1  1.41421  optimal      4       4               4                4  0 1 2 3",
    ];
    assert_eq!(table.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn other_streams_are_refused_with_the_missing_stage() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).ok("rips-build square -o filtration; persist filtration | lp-emit -o programs");
    sandbox.fails("cycle-stats filtration", 1, &["filtration:", "run persist first"]);
    sandbox.fails("cycle-stats programs -o report", 1, &["programs:", "run lp-solve first"]);
    assert!(!sandbox.path("report").exists());
}
