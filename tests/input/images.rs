//! What `cube-build` makes of an image's values and axes, and of images as text.

use super::*;

const CRATER: &str = "1,1,1\n1,7,1\n1,1,1\n";

/// A NumPy file of doubles.
pub fn npy(shape: &str, values: &[f64]) -> Vec<u8> {
    typed_npy("<f8", shape, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())
}

pub fn typed_npy(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [&b"\x93NUMPY\x01\0"[..], &(header.len() as u16).to_le_bytes(), header.as_bytes(), data].concat()
}

/// Asserts that the pixels enter at `values`, and that `phrases` are said.
#[track_caller]
pub fn enters(content: impl AsRef<[u8]>, flags: &str, values: &[f64], phrases: &[&str]) {
    let run = holding(content).run(&format!("cube-build data {flags} --to csv"));
    assert!(run.status == 0 && phrases.iter().all(|phrase| run.stderr.contains(phrase)), "{}", run.stderr);
    let mut found = vec![INF; values.len()];
    for vertex in records(&run.stdout).iter().filter(|row| row.text("dim") == "0") {
        found[vertex.number("simplex") as usize] = vertex.number("value");
    }
    assert_eq!(found, values);
}

#[track_caller]
pub fn rejects(content: impl AsRef<[u8]>, flags: &str, phrases: &[&str]) {
    holding(content).fails(&format!("cube-build data {flags}"), 1, &[&["cube-build: error: data: "], phrases].concat());
}

fn image_holes(content: impl AsRef<[u8]>, flags: &str) -> Vec<Bar> {
    let bars = bars_in(&holding(content).table(&format!("cube-build - {flags} <data | persist --to csv")));
    bars.into_iter().filter(|bar| bar.0 > 0).collect()
}

#[test]
fn tables_are_read_as_people_save_them() {
    let pixels = [1.0, 2.5, 3.0, 4.0, INF, -6.0];
    let tables = [
        "1,2.5,3\n4,inf,-6\n",
        "1;2,5;3\n4;inf;-6\n",
        "# a scan\n1.0e+00\t2.5\t3\n4\tinf\t-6\n",
        ",0,1,2\n0,1,2.5,3\n1,4,inf,-6\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2.5,3\n\"2\",4,Inf,-6\n",
    ];
    for table in tables.into_iter().flat_map(resaved) {
        enters(table, "", &pixels, &["read a table: 2 × 3 pixels"]);
    }
    enters("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n", "", &[1.0, 3.0, 2.0, 4.0], &[]);
    rejects("1,2\n3,NA\n", "", &["line 2, column 2", "--missing inf"]);
    enters("1,2\n3,NA\n", "--missing inf", &[1.0, 2.0, 3.0, INF], &[]);
    enters("1,2,3\n4,,\n", "--missing inf", &[1.0, 2.0, 3.0, 4.0, INF, INF], &[]);
    rejects("1,2,3\n4,5\n6,7,8\n", "", &["line 2", "too short"]);
    rejects("", "", &["empty"]);
}

#[test]
fn one_row_or_column_is_a_time_series() {
    for (table, flags) in [("3,1,4", ""), ("level\n3\n1\n4\n", ""), ("t,level\n0,3\n5,1\n9,4\n", "--columns level")] {
        enters(table, flags, &[3.0, 1.0, 4.0], &["3 values"]);
    }
    assert_eq!(image_holes("3,1,4", "--periodic --dim 1"), [(1, 4.0, INF)]);
}

#[test]
fn perseus_grids_run_along_their_first_axis() {
    enters(
        "2\n2\n3\n1\n2\n3\n4\n5\n6\n",
        "--pixels vertices",
        &[1.0, 3.0, 5.0, 2.0, 4.0, 6.0],
        &["a Perseus image: 2 × 3"],
    );
    enters("2\n2\n2\n1\n-1\n3\n4\n", "--pixels vertices", &[1.0, 3.0, INF, 4.0], &["pixels of -1 never enter"]);
    rejects("2\n2\n2\n1\n-1\n0\n4\n", "", &["Perseus", "GUDHI", "--missing inf", "-1.0"]);
    enters("2\n2\n2\n1\n-1\n0\n4\n", "--pixels vertices --missing inf", &[1.0, 0.0, INF, 4.0], &[]);
    enters("2\n2\n2\n1\n-1.0\n0\n4\n", "--pixels vertices", &[1.0, 0.0, -1.0, 4.0], &[]);
    enters("2\n2\n2\n1\n-1\n3\n.5\n", "--pixels vertices", &[1.0, 3.0, -1.0, 0.5], &[]);
    enters("2\n2\n2\n1\n2\n3\n4\n", "--format table", &[2.0, 2.0, 2.0, 1.0, 2.0, 3.0, 4.0], &["7 values"]);
    assert_eq!(image_holes(format!("2\n3\n3\n{}", CRATER.replace(',', "\n")), ""), [(1, 1.0, 7.0)]);
    assert_eq!(image_holes("2\n-3\n2\n5\n5\n5\n5\n5\n5\n", ""), [(1, 5.0, INF)]);
    rejects("2\n2\n2\n1\n2\n3\n", "--format perseus", &["promises 2 × 2 pixels, and 3 follow"]);
    rejects("2\n2\nx\n", "--format perseus", &["line 3", "length of an axis"]);
    rejects("1\n2\n1\nnan\n", "--format perseus", &["line 4", "missing value"]);
}

#[test]
fn the_pixels_of_perseus_are_top_cells() {
    let diamond = "2\n3\n3\n9\n1\n9\n1\n9\n1\n9\n1\n9\n";
    assert_eq!(image_holes(diamond, ""), [(1, 1.0, 9.0)]);
    assert_eq!(image_holes(diamond, "--pixels vertices"), []);
    let line = "1\n7\n3\n5\n2\n6\n4\n8\n3\n";
    rejects(line, "", &["--format table", "--format perseus"]);
    assert_eq!(holding(line).table("cube-build data --format perseus | persist --to csv").len(), 4);
    rejects("2\n1\n3\n5\n6\n7\n", "", &["1 × 3", "--format perseus"]);
}

#[test]
fn a_volume_as_text_is_not_one_flat_picture() {
    let (lid, middle) = ("1 1 1 1\n".repeat(3), "1 1 1 1\n1 9 9 1\n1 1 1 1\n");
    let slices = |between: &str| [&*lid, middle, &lid].join(between);
    for text in [
        format!("# shape 3 3 4\n{}", slices("\n")),
        format!("# Array shape: (3, 3, 4)\n{}", slices("")),
        format!("4 3 3\n\n{}", slices("\n")),
    ] {
        assert_eq!(image_holes(text, ""), [(2, 1.0, 9.0)]);
    }
    for text in [slices("\n"), slices("# New slice\n")] {
        rejects(&text, "", &["3 blocks of 3 × 4", "--format slices", "--format table"]);
        assert_eq!(image_holes(&text, "--format slices"), [(2, 1.0, 9.0)]);
        assert_eq!(image_holes(&text, "--format table"), [(1, 1.0, 9.0)]);
    }
    assert_eq!(image_holes(format!("{lid}\n{middle}{lid}"), ""), [(1, 1.0, 9.0)]);
    assert_eq!(image_holes(middle.replace('\n', "\n\n"), ""), [(1, 1.0, 9.0)]);
    rejects(format!("# shape 4 3 4\n{}", slices("\n")), "", &["4 × 3 × 4", "9 rows"]);
}

#[test]
fn any_byte_but_zero_is_true() {
    enters(typed_npy("|b1", "4,", &[0, 1, 255, 2]), "", &[0.0, 1.0, 1.0, 1.0], &[]);
}

#[test]
fn of_two_values_the_phase_of_the_loops_is_named() {
    let crater = holding(CRATER);
    crater.fails("cube-build data -o out", 0, &["pixels of two values; loops lie in the phase of 1", "--superlevel"]);
    crater.fails("cube-build data --superlevel -o out", 0, &["loops lie in the phase of 7", "--superlevel"]);
    assert!(!holding("1,2\n3,4\n").run("cube-build data -o out").stderr.contains("phase"));
}

#[test]
fn other_data_is_sent_to_its_builder() {
    let cloud = csv(&random_points(1, 20, 3));
    for text in [&cloud, "x,y\n0,0\n1,0\n", "1\n\nC 0 0 0\n", "OFF\n1 0 0\n0 0 0\n", ">a\nACGT\n"] {
        rejects(text, "", &["rips-build or alpha-build"]);
    }
    holding(&cloud).ok("cube-build data --format table -o out");
    holding(CRATER).fails("cube-build data | cube-build", 1, &["a mincycle stream already"]);
    rejects(npy("13, 2", &[0.0; 26]), "", &["looks like points", "--format npy"]);
    rejects(npy("13, 13, 3", &[0.0; 507]), "", &["colour", "--channel", "--format npy"]);
    enters(npy("13, 13, 3", &[0.0; 507]), "--format npy", &[0.0; 507], &[]);
}

#[test]
fn infinite_pixels_never_enter_and_nan_is_refused() {
    let image = |value| npy("2, 2", &[1.0, -0.0, value, 4.0]);
    enters(image(INF), "", &[1.0, 0.0, INF, 4.0], &["1 pixel of infinite value"]);
    for value in [INF, -INF] {
        enters(image(value), "--superlevel", &[-1.0, 0.0, INF, -4.0], &["negated"]);
    }
    rejects(image(-INF), "", &["pixel [1, 0] is -inf"]);
    rejects(image(f64::NAN), "--distance-transform 2", &["pixel [1, 0] is NaN", "--missing inf"]);
    enters(image(f64::NAN), "--missing inf --superlevel", &[-1.0, 0.0, INF, -4.0], &[]);
    assert_eq!(image_holes(CRATER.replace('7', "inf"), ""), [(1, 1.0, INF)]);
}

#[test]
fn large_integers_do_not_merge_in_silence() {
    let image = |descr, whole: i64| typed_npy(descr, "2,", &[whole.to_le_bytes(), [0; 8]].concat());
    enters(image("<i8", i64::MIN), "", &[i64::MIN as f64, 0.0], &[]);
    rejects(image("<i8", -(1 << 53) - 1), "", &["-9007199254740993", "merge"]);
    rejects(image("<u8", -1), "", &["18446744073709551615"]);
    rejects("0,0\n9007199254740993,0", "", &["line 2", "9007199254740993", "merge"]);
    enters("9007199254740992,1e17", "", &[2f64.powi(53), 1e17], &[]);
    enters("t,level\n9007199254740993,4\n9007199254740995,2\n", "--columns level", &[4.0, 2.0], &[]);
}

#[test]
fn the_distance_transform_is_signed_spaced_and_wraps() {
    let line = "9,9,0,0,0,0";
    enters(line, "--distance-transform 5", &[-2.0, -1.0, 1.0, 2.0, 3.0, 4.0], &["negative where the image is above 5"]);
    enters(line, "--distance-transform 5 --periodic --spacing 2", &[-2.0, -2.0, 2.0, 4.0, 4.0, 2.0], &[]);
    enters(line, "--distance-transform 0 --superlevel", &[2.0, 1.0, -1.0, -2.0, -3.0, -4.0], &["then negated"]);
    enters("9,0\n0,0\n", "--distance-transform 5 --spacing 3,4", &[-3.0, 4.0, 3.0, 5.0], &[]);
    enters("inf,9,-inf", "--distance-transform 5", &[INF, -1.0, 1.0], &[]);
    rejects(line, "--distance-transform 9", &["no pixel is above 9", "from 0 to 9"]);
    rejects(line, "--distance-transform -1", &["every pixel"]);
}

#[test]
fn axes_of_length_one_are_dropped() {
    let slice = npy("1, 3, 1, 3", &[1.0, 1.0, 1.0, 1.0, 7.0, 1.0, 1.0, 1.0, 1.0]);
    assert_eq!(image_holes(&slice, "--periodic=3"), image_holes(CRATER, "--periodic=1"));
    assert_eq!(image_holes(&slice, "--periodic"), image_holes(CRATER, "--periodic=0,1"));
    for spacing in ["2,5", "9,2,9,5"] {
        let script = format!("cube-build data --spacing {spacing} | persist | lp-emit --weight length | lp-solve");
        assert_eq!(holding(&slice).table(&format!("{script} | cycle-stats --to csv"))[0].number("cost"), 28.0);
    }
    enters(npy("1, 1", &[3.0]), "--periodic", &[3.0], &["dropped"]);
    rejects(npy("2, 2, 2, 2", &[0.0; 16]), "", &["4 axes, 2 × 2 × 2 × 2"]);
    rejects(npy("", &[0.0]), "", &["no axes"]);
    rejects(npy("0, 4", &[]), "", &["empty"]);
}

#[test]
fn options_that_do_not_fit_the_image_are_refused() {
    let sandbox = holding(npy("2, 3", &[0.0; 6]));
    for (flags, status, phrase) in [
        ("--spacing 1,2,3", 2, "3 steps, and the image is 2 × 3"),
        ("--spacing 1,0", 2, "not a length"),
        ("--spacing -1", 2, "not a length"),
        ("--periodic=2", 2, "numbered from 0"),
        ("--periodic", 1, "axis 0 of 2 × 3 has 2 pixels"),
        ("--channel 3", 1, "3 channels"),
        ("--columns 1", 2, "does not apply to a NumPy array"),
        ("--format png", 1, "this is a NumPy array"),
    ] {
        sandbox.fails(&format!("cube-build data {flags}"), status, &[phrase]);
    }
}

#[test]
fn the_history_has_what_shaped_the_filtration() {
    let json = holding(CRATER).ok("cube-build data --superlevel --spacing 2,3 --periodic=1 | cycle-cat --to json");
    let history = serde_json::from_str::<serde_json::Value>(&json).unwrap()["history"].to_string();
    assert!(
        ["cube-build", "table", "superlevel", "2,3", "periodic"].iter().all(|word| history.contains(word)),
        "{json}"
    );
}
