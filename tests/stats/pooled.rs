//! `--summary` and `--compare`, recomputed from the rows of the plain report.

use std::collections::BTreeMap;

use crate::common::{Record, SQUARE, Sandbox, close};
use crate::{HALVES, cloud};

/// A folder with three runs on one cloud.
fn runs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("points", cloud(3, 90, 4).1).ok("rips-build points | persist -o barcode
        lp-emit barcode | lp-solve -o length
        lp-emit barcode --weight uniform --basis filtered | lp-solve -o uniform
        lp-emit barcode --loss triangle --top 20 | lp-solve -o triangle");
    sandbox
}

fn mean<T>(rows: &[T], measure: impl Fn(&T) -> f64) -> f64 {
    rows.iter().map(measure).sum::<f64>() / rows.len() as f64
}

fn share<T>(rows: &[T], test: impl Fn(&T) -> bool) -> f64 {
    rows.iter().filter(|row| test(row)).count() as f64 / rows.len() as f64
}

fn assert_numbers(row: &Record, expected: &[(&str, f64)]) {
    for (column, value) in expected {
        assert!(close(row.number(column), *value), "{column} should be {value} in {row:?}");
    }
}

#[test]
fn a_summary_has_the_means_and_shares_of_each_program() {
    let sandbox = runs();
    let summary = sandbox.table("cycle-stats --summary length uniform triangle");
    let programs: Vec<_> = summary.iter().map(|row| row.text("program")).collect();
    assert_eq!(programs, ["edge-length-shortest", "edge-uniform-filtered", "triangle-uniform"]);
    for (pool, file) in summary.iter().zip(["length", "uniform", "triangle"]) {
        let rows = sandbox.table(&format!("cycle-stats {file}"));
        let volume: &[&str] = if file == "triangle" { &["triangles", "area"] } else { &[] };
        for size in ["cost", "edges", "length"].iter().chain(volume) {
            let ratio = mean(&rows, |row| row.number(size) / row.number(&format!("original_{size}")));
            assert_numbers(pool, &[(&format!("{size}_ratio"), ratio)]);
        }
        let mut edges: Vec<f64> = rows.iter().map(|row| row.number("edges")).collect();
        edges.sort_by(f64::total_cmp);
        let expected = [
            ("bars", rows.len() as f64),
            ("optimal", rows.len() as f64),
            ("mean_edges", mean(&edges, |&count| count)),
            ("median_edges", (edges[(edges.len() - 1) / 2] + edges[edges.len() / 2]) / 2.0),
            ("max_edges", edges[edges.len() - 1]),
            ("edges_to_4_share", share(&edges, |&count| count <= 4.0)),
            ("edges_5_to_8_share", share(&edges, |count| (5.0..=8.0).contains(count))),
            ("original_one_loop_share", share(&rows, |row| row.text("original_loops") == "1")),
            ("moved_death_share", share(&rows, |row| row.text("death") != row.text("cycle_death"))),
        ];
        assert_numbers(pool, &expected);
    }
    assert!(summary[0].number("length_ratio") < 1.0 && summary[1].number("moved_death_share") > 0.0);
    assert_eq!(summary[0].text("triangles_ratio"), "");
}

#[test]
fn a_summary_pools_the_files_of_one_program() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).write("halves", HALVES);
    let summary = sandbox.table(
        "for data in square halves; do rips-build $data | persist | lp-emit --basis persistent | lp-solve -o $data.out; done
        cycle-stats --summary square.out halves.out",
    );
    assert_eq!(summary.len(), 1);
    assert_numbers(&summary[0], &[("files", 2.0), ("bars", 2.0), ("mean_length", 5.75), ("median_edges", 5.5)]);
    assert_numbers(&summary[0], &[("unit_share", 0.5), ("integer_share", 0.0), ("fractional_share", 0.5)]);
}

#[test]
fn a_comparison_weighs_each_run_by_the_others_measure() {
    let sandbox = runs();
    let pairs = sandbox.table("cycle-stats --compare length uniform triangle");
    assert_eq!(pairs.len(), 6);
    let by_bar = |file: &str| -> BTreeMap<String, Record> {
        sandbox.table(&format!("cycle-stats {file}")).into_iter().map(|row| (row.text("bar").to_owned(), row)).collect()
    };
    for pair in &pairs {
        let (own, other) = (by_bar(pair.text("file")), by_bar(pair.text("other_file")));
        let both: Vec<_> = own.iter().filter_map(|(bar, row)| Some((row, other.get(bar)?))).collect();
        assert!(both.iter().all(|(row, _)| row.text("coefficients") == "unit" && row.text("loops") == "1"));
        let expected = [
            ("bars", both.len() as f64),
            ("same_cycle_share", share(&both, |(a, b)| a.text("vertices") == b.text("vertices"))),
            ("same_cost_share", share(&both, |(a, b)| close(a.number("cost"), b.number("cost")))),
            ("other_cost", both.iter().map(|(_, b)| b.number("cost")).sum()),
        ];
        assert_numbers(pair, &expected);
        let measure = match pair.text("other_file") {
            "length" => "length",
            "uniform" => "edges",
            _ => {
                assert_eq!(pair.text("loss_under_other"), "", "edge loss has no volume to weigh");
                continue;
            }
        };
        let expected = [
            ("loss_under_other", both.iter().map(|(a, _)| a.number(measure)).sum()),
            ("loss_ratio", mean(&both, |(a, b)| a.number(measure) / b.number("cost"))),
            ("as_good_share", share(&both, |(a, b)| a.number(measure) <= b.number("cost") * (1.0 + 1e-6))),
        ];
        assert_numbers(pair, &expected);
    }
    let bars = sandbox.table("cycle-stats --compare --by-bar length uniform");
    assert_eq!(bars.len() as f64, 2.0 * pairs[0].number("bars"));
    assert_numbers(&pairs[0], &[("same_cycle_share", share(&bars, |bar| bar.text("same_cycle") == "true"))]);
}

#[test]
fn a_comparison_needs_two_runs_on_one_filtration() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).write("halves", HALVES);
    sandbox.ok("rips-build square | persist -o a; rips-build halves | persist -o b");
    sandbox.fails("cycle-stats --compare a b", 1, &["a and b", "different filtrations"]);
    sandbox.fails("cycle-stats --compare a", 2, &["two files"]);
    sandbox.fails("cycle-stats --compare --summary a a", 2, &["--summary"]);
}
