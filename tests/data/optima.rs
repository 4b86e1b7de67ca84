//! Every filled cell of the reference optima, each with a proof that holds.

use num_rational::BigRational;

use crate::common::{Record, close, records, reference_data};
use crate::{Dataset, files};

/// The columns that say which bar a row is about.
const KEYS: [&str; 4] = ["birth", "death", "birth_simplex", "death_simplex"];

fn options(column: &str) -> &'static str {
    match column {
        "edge_uniform" => "--basis persistent --weight uniform",
        "edge_length" => "--basis persistent --weight length",
        "filtered_uniform" => "--basis filtered --weight uniform",
        "filtered_length" => "--basis filtered --weight length",
        "edge_length_integer" => "--coefficients integer",
        "triangle_uniform" => "--loss triangle",
        "triangle_area" => "--loss triangle --weight area",
        "triangle_uniform_any" => "--loss triangle --ties any",
        _ => panic!("the column {column} is new"),
    }
}

/// The file of a data set, and the options that read it.
fn input(name: &str) -> (String, &'static str) {
    match name {
        "erdos-renyi-1" => ("simulated/erdos-renyi-1.csv".to_owned(), ""),
        _ if name.contains("x100-") => (format!("synthetic/{name}.csv"), "--transpose"),
        _ => (format!("paper/{name}.txt"), ""),
    }
}

pub fn dataset(name: &str) -> Dataset {
    let (file, options) = input(name);
    Dataset::new(&file, options)
}

/// For each file, solves the bars with a filled cell in each column that `wanted` picks.
fn assert_columns(wanted: impl Fn(&str) -> bool) {
    let mut cells = 0;
    for file in files("expected") {
        let expected = records(&std::fs::read_to_string(reference_data().join("expected").join(&file)).unwrap());
        let dataset = dataset(file.trim_end_matches(".csv"));
        let bars = find_bars(&dataset, &expected);
        for column in expected[0].0.keys().filter(|column| !KEYS.contains(&column.as_str()) && wanted(column)) {
            let filled: Vec<_> = bars.iter().zip(&expected).filter(|(_, row)| !row.text(column).is_empty()).collect();
            if filled.is_empty() {
                continue;
            }
            let selection: String = filled.iter().map(|(bar, _)| format!(" --bar {bar}")).collect();
            // An integer optimum may rest on branching.
            let flag = if column.ends_with("integer") { "" } else { " --proofs" };
            let emit = format!("lp-emit {}{selection} barcode", options(column));
            let verdict =
                dataset.0.ok(&format!("{emit} | lp-solve --proofs --strict | tee cycles | cycle-check{flag}"));
            assert!(verdict.contains("; the optimality of") && !verdict.contains("no stored proof"), "{verdict}");
            let report = dataset.0.table("cycle-stats cycles --to csv");
            for (bar, row) in filled {
                let found = report.iter().find(|found| found.text("bar") == bar).unwrap();
                let right = found.text("status") == "optimal" && close(found.number("cost"), row.number(column));
                assert!(right, "{file}, {column}: wanted {}, found {found:?}", row.text(column));
                cells += 1;
            }
        }
    }
    assert!(cells > 0);
}

/// The number of the bar in each row. The rows must be the H1 bars, with their pairs.
pub fn find_bars(dataset: &Dataset, expected: &[Record]) -> Vec<String> {
    let mut bars = dataset.0.table("cycle-stats barcode --to csv");
    bars.retain(|bar| bar.text("dim") == "1");
    assert_eq!(bars.len(), expected.len());
    let number = |row: &Record| {
        let bar = bars.iter().find(|bar| bar.text("birth_simplex") == row.text("birth_simplex")).expect("the bar");
        let same = |column| close(bar.number(column), row.number(column));
        assert!(same("birth") && same("death") && bar.text("death_simplex") == row.text("death_simplex"), "{row:?}");
        bar.text("bar").to_owned()
    };
    expected.iter().map(number).collect()
}

#[test]
#[ignore = "needs the reference data"]
fn edge_loss() {
    assert_columns(|column| !column.starts_with("triangle"));
}

#[test]
#[ignore = "needs the reference data"]
fn lengths_of_one_give_the_uniform_optima() {
    let mut cells = 0;
    for file in files("expected") {
        let expected = records(&std::fs::read_to_string(reference_data().join("expected").join(&file)).unwrap());
        let name = file.trim_end_matches(".csv");
        let (plain, (data, options)) = (dataset(name), input(name));
        let info: serde_json::Value = serde_json::from_str(&plain.0.ok("cycle-cat --info --to json barcode")).unwrap();
        let count = info["point_count"].as_u64().unwrap() as usize;
        plain.0.write("ones", format!("{}\n", "1 ".repeat(count)).repeat(count));
        let dataset = Dataset::new(&data, &format!("{options} --lengths '{}'", plain.0.path("ones").display()));
        dataset
            .0
            .ok("lp-emit --basis persistent barcode | lp-solve --proofs --strict | tee cycles | cycle-check --proofs");
        let report = dataset.0.table("cycle-stats cycles --to csv");
        for (bar, row) in find_bars(&dataset, &expected).iter().zip(&expected) {
            if !row.text("edge_uniform").is_empty() {
                let found = report.iter().find(|found| found.text("bar") == bar).unwrap();
                assert!(close(found.number("cost"), row.number("edge_uniform")), "{file}: {found:?} is not {row:?}");
                assert_eq!((found.text("program"), found.text("length")), ("edge-length", found.text("cost")));
                cells += 1;
            }
        }
    }
    println!("{cells} optima agree");
    assert!(cells > 0);
}

#[test]
#[ignore = "needs the reference data"]
fn triangle_loss() {
    assert_columns(|column| column.starts_with("triangle") && !column.ends_with("any"));
}

#[test]
#[ignore = "needs the reference data"]
fn triangle_loss_with_any_ties() {
    assert_columns(|column| column.starts_with("triangle") && column.ends_with("any"));
}

#[test]
#[ignore = "needs the reference data"]
fn every_bar_has_a_proof_and_under_uniform_weights_nearly_all_are_exact() {
    let (mut bars, mut inexact) = (0, 0);
    for file in files("expected") {
        let sandbox = dataset(file.trim_end_matches(".csv")).0;
        for (loss, basis) in [("edge", "--basis persistent"), ("triangle", "")] {
            sandbox.ok(&format!(
                "lp-emit --loss {loss} {basis} barcode | lp-solve --proofs --strict | tee {loss} | cycle-check --proofs"
            ));
        }
        // The table has floats, which may round a fraction either way.
        let volumes = sandbox.table("cycle-cat triangle --table proofs");
        inexact += volumes.iter().filter(|row| row.number("lower_bound") < row.number("cost") * (1.0 - 1e-14)).count();
        bars += volumes.len();
    }
    assert!(bars > 1000 && inexact <= bars / 500, "{inexact} of {bars}");
}

#[test]
#[ignore = "needs the reference data"]
fn random_dissimilarities_have_exact_fractions_that_integers_never_beat() {
    let dataset = dataset("erdos-renyi-1");
    let fractions = || {
        let rows = dataset.0.table("cycle-cat cycles --to csv");
        rows.iter().filter(|row| !row.text("coefficient").parse::<BigRational>().unwrap().is_integer()).count()
    };
    for options in ["--basis persistent --weight length", "--basis persistent --weight uniform", "--loss triangle"] {
        let rational = dataset.solve(options);
        assert!(fractions() > 0, "{options}");
        let integer = dataset.solve(&format!("{options} --coefficients integer"));
        assert_eq!((fractions(), integer.len()), (0, rational.len()), "{options}");
        let costs = || rational.iter().zip(&integer).map(|(low, high)| (low.number("cost"), high.number("cost")));
        assert!(costs().all(|(low, high)| low < high || close(low, high)), "{options}");
        assert!(costs().any(|(low, high)| !close(low, high)), "{options}");
    }
}
