//! What the builders make of users' files.

#[path = "../common/mod.rs"]
mod common;

mod ambiguous;
mod atoms;
mod balls;
mod binary;
mod cells;
mod crystals;
mod elements;
mod image_files;
mod images;
mod landmarks;
mod lengths;
mod limits;
mod listed;
mod materials;
mod matrices;
mod mistaken;
mod output;
mod peers;
mod points;
mod residues;
mod round_trips;
mod sampling;
mod scans;
mod signals;
mod sparse;
mod strengths;
mod structures;
mod tables;
mod tiff_files;
mod values;
mod vertex_values;

use std::f64::consts::SQRT_2;

use common::{Record, Sandbox, records};

const INF: f64 = f64::INFINITY;

/// Dimension, birth and death.
type Bar = (usize, f64, f64);

const SQUARE_BAR: [Bar; 1] = [(1, 1.0, SQRT_2)];

/// The distances along a 4-cycle, whole and as a lower triangle.
const M: &str = "0,1,2,1\n1,0,1,2\n2,1,0,1\n1,2,1,0\n";
const M_LOWER: &str = "1\n2,1\n1,2,1\n";
const M_BAR: [Bar; 1] = [(1, 1.0, 2.0)];

/// A folder with `content` in the file `data`.
fn holding(content: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("data", content);
    sandbox
}

fn bars_in(rows: &[Record]) -> Vec<Bar> {
    rows.iter().map(|row| (row.number("dim") as usize, row.number("birth"), row.number("death"))).collect()
}

fn barcode(content: impl AsRef<[u8]>, flags: &str) -> Vec<Bar> {
    bars_in(&holding(content).table(&format!("rips-build data {flags} | persist --to csv")))
}

/// The bars above dimension 0.
fn holes(content: impl AsRef<[u8]>, flags: &str) -> Vec<Bar> {
    barcode(content, flags).into_iter().filter(|bar| bar.0 > 0).collect()
}

/// The filtration as CSV, which shows every point and distance that was read.
#[track_caller]
fn filtration(content: impl AsRef<[u8]>, flags: &str) -> String {
    let run = holding(&content).run(&format!("rips-build data {flags} --to csv"));
    assert_eq!(run.status, 0, "{:?}: {}", String::from_utf8_lossy(content.as_ref()), run.stderr);
    run.stdout
}

/// The coordinates and the labels in the JSON of a filtration.
fn points_in(json: &str) -> (Vec<Vec<f64>>, Vec<String>) {
    let stream: serde_json::Value = serde_json::from_str(json).unwrap();
    let labels = serde_json::from_value(stream["labels"].clone()).unwrap_or_default();
    (serde_json::from_value(stream["points"].clone()).unwrap(), labels)
}

#[track_caller]
fn points(content: impl AsRef<[u8]>, flags: &str) -> (Vec<Vec<f64>>, Vec<String>) {
    points_in(&holding(content).ok(&format!("rips-build data {flags} --threshold 0 | cycle-cat --to json")))
}

#[track_caller]
fn assert_near(found: &[Vec<f64>], expected: &[impl AsRef<[f64]> + std::fmt::Debug], tolerance: f64) {
    let is_near =
        |(a, b): (&Vec<f64>, &[f64])| a.len() == b.len() && a.iter().zip(b).all(|(x, y)| (x - y).abs() <= tolerance);
    let all_near = found.iter().zip(expected.iter().map(AsRef::as_ref)).all(is_near);
    assert!(found.len() == expected.len() && all_near, "{found:?} is not {expected:?}");
}

/// Asserts that the data has one bar above dimension 0, with these ends to three decimals.
#[track_caller]
fn has_loop(content: impl AsRef<[u8]>, flags: &str, birth: f64, death: f64) {
    let found = holes(content, flags);
    let is_near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-3;
    assert!(matches!(found[..], [(1, b, d)] if is_near(b, birth) && is_near(d, death)), "{flags}: {found:?}");
}

/// Asserts that the data is read with no warning.
#[track_caller]
fn no_warning(content: impl AsRef<[u8]>, flags: &str) {
    let run = holding(content).run(&format!("rips-build data {flags} --quiet -o out"));
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

/// A text as editors and other systems save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\r\r\n"),
        text.replace('\n', "\n\n"),
        text.replace('\n', "  \n"),
        text.trim_end().to_owned(),
        text.to_lowercase(),
        text.to_uppercase(),
        format!("\u{feff}{text}"),
        format!("\n \n{text}\n\n\u{1a}"),
    ];
    texts.into_iter().map(String::into_bytes).chain([utf16]).collect()
}

/// Asserts that the data is read, with all of `phrases` on standard error.
#[track_caller]
fn says(content: impl AsRef<[u8]>, flags: &str, phrases: &[&str]) {
    let run = holding(content).run(&format!("rips-build data {flags} -o out"));
    assert!(run.status == 0 && phrases.iter().all(|phrase| run.stderr.contains(phrase)), "{}", run.stderr);
}

/// Asserts that the data is refused by name, with all of `phrases`, and that nothing is written.
#[track_caller]
fn refused(content: impl AsRef<[u8]>, flags: &str, phrases: &[&str]) {
    let run = holding(&content).run(&format!("rips-build data {flags}"));
    let told = ["rips-build: error: data: "].iter().chain(phrases).all(|phrase| run.stderr.contains(phrase));
    let content = String::from_utf8_lossy(content.as_ref());
    assert!(run.status == 1 && told && run.stdout.is_empty(), "{content:.200}: {}", run.stderr);
}

/// The report of the whole pipeline.
fn report(content: impl AsRef<[u8]>, build: &str, emit: &str) -> Vec<Record> {
    let script =
        format!("rips-build data {build} | persist | lp-emit {emit} | lp-solve --strict | cycle-stats --to csv");
    holding(content).table(&script)
}

/// The simplices of each optimal cycle, sorted.
fn cycles(content: impl AsRef<[u8]>, build: &str, emit: &str) -> Vec<Vec<String>> {
    let text = holding(content).ok(&format!("rips-build data {build} | persist | lp-emit {emit} | lp-solve --to csv"));
    let simplices = |rows: &[Record]| {
        let mut simplices: Vec<String> = rows.iter().map(|row| row.text("simplex").to_owned()).collect();
        simplices.sort();
        simplices
    };
    records(&text).chunk_by(|a, b| a.text("bar") == b.text("bar")).map(simplices).collect()
}

/// Asserts that `names` reach the end of the pipeline, in this order.
#[track_caller]
fn carries(content: impl AsRef<[u8]>, flags: &str, names: &[&str]) {
    let sandbox = holding(content);
    sandbox.ok(&format!("rips-build data {flags} | persist | lp-emit | lp-solve -o cycles"));
    // The section of labels is their number, and then each after its length.
    let counted = |count: usize| (count as u64).to_le_bytes().to_vec();
    let labels = names.iter().flat_map(|name| [counted(name.len()), name.as_bytes().to_vec()].concat());
    let section: Vec<u8> = counted(names.len()).into_iter().chain(labels).collect();
    assert!(sandbox.read("cycles").windows(section.len()).any(|window| window == section), "no labels {names:?}");
}

/// Rows of numbers as CSV.
fn csv(rows: &[Vec<f64>]) -> String {
    rows.iter().map(|row| row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n").collect()
}

/// Points in the unit cube.
fn random_points(seed: u64, count: usize, columns: usize) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| (0..columns).map(|_| rng.f64()).collect()).collect()
}
