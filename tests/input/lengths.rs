//! `--lengths`: its layouts, how it is matched to the data, what it refuses, and what is made of it downstream.

use crate::common::Sandbox;
use crate::{M, holding};

/// A ring of the regions a to d, whose diagonals come later.
const CORRELATIONS: &str = ",a,b,c,d\na,1,0.9,0.1,0.8\nb,0.9,1,0.7,0.2\nc,0.1,0.7,1,0.6\nd,0.8,0.2,0.6,1\n";
const SIMILAR: &str = "--similarity one-minus --threshold 0.5";

/// Four points whose ring has the sides 3, 4, 15 and 14, and whose diagonals are 5 and √205.
const PLACES: &str = "0,0\n3,0\n3,4\n-9,13\n";
const MATRIX: &str = "0,3,5,14\n3,0,4,6\n5,4,0,15\n14,6,15,0\n";
const RING: [&str; 4] = ["0 1:3", "0 3:14", "1 2:4", "2 3:15"];

const SOLVE: &str = "persist | lp-emit | lp-solve --proofs";

fn with_lengths(data: &str, lengths: &str) -> Sandbox {
    let sandbox = holding(data);
    sandbox.write("lengths", lengths);
    sandbox
}

/// Each edge of the filtration with its length, by its ends.
fn lengths_of(data: &str, lengths: &str, flags: &str) -> Vec<String> {
    let rows = with_lengths(data, lengths).table(&format!("rips-build data --lengths lengths {flags} --to csv"));
    let edges = rows.iter().filter(|row| row.text("dim") == "1");
    let mut edges: Vec<_> = edges.map(|row| format!("{}:{}", row.text("simplex"), row.text("length"))).collect();
    edges.sort();
    edges
}

fn refuses(data: &str, lengths: &str, flags: &str, phrases: &[&str]) {
    let sandbox = with_lengths(data, lengths);
    let script = format!("rips-build data --lengths lengths {flags} -o out");
    sandbox.fails(&script, 1, &[&["error: lengths: "], phrases].concat());
    let said = sandbox.run(&script).stderr;
    assert!(
        !["--similarity", "--symmetrize", "--missing", " --format"].iter().any(|flag| said.contains(flag)),
        "{said}"
    );
    assert!(!sandbox.path("out").exists());
}

#[test]
fn every_layout_gives_the_same_lengths_and_no_similarity_changes_them() {
    for lengths in [
        MATRIX,
        "7,3,5,14\n3,7,4,6\n5,4,7,15\n14,6,15,7\n",
        "0,3,NA,14\n3,0,4,\n,4,0,15\n14,NA,15,0\n",
        "3\n5,4\n14,6,15\n",
        "0\n3,0\n5,4,0\n14,6,15,0\n",
        "1\n3,1\n5,4,1\n14,6,15,1\n",
        "3,5,14\n4,6\n15\n",
        "0 1 3\n2 1 4\n2 3 15\n0 3 14\n",
        "0 1 3\n1 0 3\n2 1 4\n2 3 15\n0 3 14\n0 2 99\n",
        "i,j,d\n0,1,3\n1,2,4\n2,3,15\n3,0,14\n",
        "one,other,mm\n0,1,3\n1,2,4\n2,3,15\n3,0,14\n",
        "%%MatrixMarket matrix coordinate real symmetric\n4 4 4\n2 1 3\n3 2 4\n4 3 15\n4 1 14\n",
        ",d,c,a,b\nd,0,15,14,6\nc,15,0,5,4\na,14,5,0,3\nb,6,4,3,0\n",
        "d c 15\nb a 3\nd a 14\nb c 4\n",
        "source,target,fibre\nd,c,15\nb,a,3\nd,a,14\nb,c,4\n",
        "source,target,weight,length\nd,c,1,15\nb,a,1,3\nd,a,1,14\nb,c,1,4\n",
    ] {
        assert_eq!(lengths_of(CORRELATIONS, lengths, SIMILAR), RING, "{lengths}");
    }
    assert_eq!(lengths_of(CORRELATIONS, "3 5 4 14 6 15\n", &format!("{SIMILAR} --lengths-format lower")), RING);
    assert_eq!(lengths_of(M, "0\n0,0\n0,0,0\n", "--threshold 1"), ["0 1:0", "0 3:0", "1 2:0", "2 3:0"]);
}

#[test]
fn points_are_measured_and_lend_their_coordinates_and_names() {
    let ring = ["0 1:3", "0 3:15.811388300841896", "1 2:4", "2 3:15"];
    for lengths in [PLACES, "0,3,3,-9\n0,0,4,13\n", "name,x,y\nc,3,4\na,0,0\nd,-9,13\nb,3,0\nspare,1,1\n"] {
        assert_eq!(lengths_of(CORRELATIONS, lengths, SIMILAR), ring, "{lengths}");
        let script = format!("rips-build data --lengths lengths {SIMILAR} | {SOLVE} | cycle-stats --to csv");
        assert_eq!(with_lengths(CORRELATIONS, lengths).table(&script)[0].text("centre"), "-0.75 4.25");
    }
    let atlas = "name,x,y,lobe\nw,0,0,1\nx,3,0,1\ny,3,4,2\nz,-9,13,2\n";
    let script = format!("rips-build data --lengths lengths --lengths-columns x,y | {SOLVE} | cycle-stats --to csv");
    assert!(with_lengths(M, atlas).table(&script)[0].text("labels").starts_with('w'));
}

#[test]
fn an_option_for_points_is_about_the_lengths_only_if_the_data_has_none() {
    let along_axes = lengths_of(CORRELATIONS, PLACES, &format!("{SIMILAR} --metric manhattan"));
    assert_eq!(along_axes, ["0 1:3", "0 3:22", "1 2:4", "2 3:21"]);
    assert_eq!(lengths_of(PLACES, PLACES, "--metric manhattan --threshold 7"), ["0 1:3", "0 2:5", "1 2:4"]);
    with_lengths(M, MATRIX).fails("rips-build data --lengths lengths --metric manhattan -o out", 2, &["--metric"]);
}

#[test]
fn numbers_are_labels_where_the_data_is_labelled_by_numbers() {
    let data = "id,x,y\n40,0,0\n30,1,0\n20,1,1\n10,0,1\n";
    assert_eq!(lengths_of(data, "from,to,length\n40,30,3\n30,20,4\n20,10,15\n10,40,14\n", "--threshold 1"), RING);
}

#[test]
fn one_list_can_have_both_the_strengths_and_the_lengths() {
    for heading in ["weight", "correlation"] {
        let list = format!("source,target,length,{heading}\na,b,3,0.5\nb,c,4,0.5\nc,d,15,0.25\nd,a,14,0.5\n");
        let script = format!("rips-build data --similarity reciprocal --lengths data | {SOLVE} | cycle-stats --to csv");
        let row = &holding(list).table(&script)[0];
        assert_eq!((row.number("birth"), row.number("length")), (4.0, 36.0));
    }
}

#[test]
fn a_length_that_is_missing_negative_contradictory_or_unmatched_is_refused() {
    let no_length = ["the edge between \"c\" and \"d\" has no finite length", "--threshold"];
    for (lengths, phrases) in [
        ("a b 3\nb c 4\na d 14\n", &no_length[..]),
        ("a b 3\nb c 4\na d 14\nc d NaN\n", &no_length),
        ("a,b,3\nb,c,4\na,d,14\nc,d,\n", &no_length),
        ("3\n5,4\n14,6,inf\n", &no_length),
        ("0,3,5,14\n3,0,4,6\n5,4,0,nan\n14,6,nan,0\n", &no_length),
        ("a b 3\nb c -4\na d 14\nc d 15\n", &["line 2", "-4 is negative", "0 or more"]),
        ("3\n5,-4\n14,6,15\n", &["line 2, column 2", "-4 is negative"]),
        ("a b 3\nb c 4\na d 14\nc d 15\nd c 16\n", &["line 5", "listed twice", "line 4"]),
        ("1,1,1,1\n1,1,1,1\n1,1,1,2\n1,1,1,1\n", &["line 4", "not symmetric"]),
        ("a b 3\nb c 4\na d 14\nc d 15\nc e 1\n", &["the label \"e\" matches no point"]),
        ("name,x,y\na,0,0\nb,3,0\nc,3,4\nD,-9,13\n", &["the label \"D\" matches no point", "\"d\" is not in"]),
        ("name,x,y\na,0,0\nb,3,0\nc,3,4\n", &["the edge between \"a\" and \"d\""]),
        ("name,x,y\na,0,0\nb,3,0\nc,3,4\nc,-9,13\n", &["two points of the lengths have the label \"c\""]),
        ("1 2 3\n2 3 4\n3 4 15\n1 4 14\n", &["the edge 1 4 is unmatched", "from 0"]),
        ("0,0\n3,0\n3,4\n", &["the data has 4 points", "coordinates of 3"]),
        ("0\n3,0\n5,4,0\n", &["the data has 4 points", "a matrix of 3"]),
        ("3\n5,4\n", &["the data has 4 points", "a matrix of 3"]),
        ("source,target\na,b\nb,c\nc,d\nd,a\n", &["line 1", "headed length"]),
        ("3\n5,4\n14,6,1e300\n", &["the limit is 1e290"]),
    ] {
        refuses(CORRELATIONS, lengths, SIMILAR, phrases);
    }
    refuses(M, "0 1 3\n1 2 4\n0 3 14\n", "--threshold 1", &["the edge 2 3 has no finite length"]);
    refuses(M, "a b 3\nb c 4\na d 14\nc d 15\n", "", &["the edges join names"]);
}

#[test]
fn the_flags_are_checked_and_the_file_is_never_overwritten() {
    let sandbox = with_lengths(M, MATRIX);
    sandbox.fails("rips-build data --lengths lengths -o lengths", 2, &["also the output"]);
    sandbox.fails("rips-build data data --keep-going --lengths lengths -o lengths", 2, &["also the output"]);
    assert_eq!(sandbox.read("lengths"), MATRIX.as_bytes());
    sandbox.fails("rips-build --lengths - -o out < data", 2, &["cannot both be standard input"]);
    sandbox.fails("rips-build data data --lengths - -o out < lengths", 2, &["read for each file"]);
    sandbox.fails("rips-build data --lengths-format sparse -o out", 2, &["needs --lengths"]);
    sandbox.same("rips-build data --lengths - < lengths", "gzip -k lengths; rips-build data --lengths lengths.gz");
}

#[test]
fn reports_rings_and_batches_have_the_lengths() {
    let sandbox = with_lengths(M, MATRIX);
    sandbox.ok(&format!("rips-build data data --lengths lengths | {SOLVE} | tee cycles | cycle-check --proofs"));
    let rows = sandbox.table("cycle-stats cycles --to csv");
    assert_eq!(rows.len(), 2);
    for column in ["cost", "length", "support_length", "original_length"] {
        assert!(rows.iter().all(|row| row.number(column) == 36.0), "{column}");
    }
    let rings = sandbox.table("rips-build data --lengths lengths | cycle-rings --at 1 | cycle-stats --to csv");
    assert_eq!(rings[0].number("length"), 36.0);
}

#[test]
fn areas_come_from_the_lengths_and_are_refused_where_those_make_no_triangle() {
    let area =
        "persist | lp-emit --loss triangle --weight area | lp-solve --proofs | tee cycles | cycle-check --proofs";
    let sandbox = with_lengths(crate::common::SQUARE, "0,0\n3,0\n3,4\n0,4\n");
    sandbox.ok(&format!("rips-build data --lengths lengths | {area}"));
    assert_eq!(sandbox.table("cycle-stats cycles --to csv")[0].number("area"), 12.0);
    sandbox.write("lengths", "1\n5,1\n1,5,1\n");
    sandbox.fails(&format!("rips-build data --lengths lengths | {area}"), 1, &["break the triangle inequality"]);
}

#[test]
fn the_table_of_a_filtration_keeps_its_lengths() {
    let triangle = "dim,value,simplex\n0,0,0\n0,0,1\n0,0,2\n1,1,0 1\n1,1,0 2\n1,1,1 2\n2,2,0 1 2\n";
    for (data, lengths, length) in [(M, MATRIX, 36.0), (triangle, "0 1 0\n0 2 0.1\n1 2 7\n", 7.1)] {
        let sandbox = with_lengths(data, lengths);
        sandbox.ok("rips-build data --lengths lengths | tee built | cycle-cat -o table.csv");
        sandbox.same("rips-build table.csv --to csv", "cat table.csv");
        let hash = "cycle-cat --info | grep -e hash -e length_count";
        sandbox.same(&format!("< built {hash}"), &format!("persist table.csv | {hash}"));
        let rows = sandbox.table("persist table.csv | lp-emit | lp-solve | cycle-stats --to csv");
        assert_eq!(rows[0].number("cost"), length);
        assert!(sandbox.ok("cycle-cat built --to json").contains("\"length\":"));
        sandbox.fails("sed 's/,0 1,.*/,0 1,/' table.csv | persist --to csv", 1, &["line ", "is no length"]);
    }
}

#[test]
fn landmarks_keep_the_lengths_of_their_rows() {
    let place = |at: u32, radius: f64| {
        let angle = f64::from(at) * std::f64::consts::TAU / 60.0;
        format!("{},{}\n", radius * angle.cos(), radius * angle.sin())
    };
    let [data, lengths] = [1.0, 8.0].map(|radius| String::from_iter((0..60).map(|at| place(at, radius))));
    let sandbox = with_lengths(&data, &lengths);
    let cost = |flags: &str| {
        sandbox.ok(&format!("rips-build data --landmarks 9 {flags} | {SOLVE} | tee cycles | cycle-check --proofs"));
        sandbox.table("cycle-stats cycles --to csv")[0].number("cost")
    };
    assert!(crate::common::close(cost("--lengths lengths"), 8.0 * cost("")));
}

#[test]
fn runs_with_different_lengths_are_never_mixed() {
    let sandbox = with_lengths(M, MATRIX);
    sandbox.write("others", MATRIX.replace('4', "8"));
    sandbox.ok("for name in lengths others; do rips-build data --lengths $name | persist -o $name.barcode; done
                lp-emit lengths.barcode --shard 1/2 | lp-solve -o 1; lp-emit others.barcode --shard 2/2 | lp-solve -o 2");
    sandbox.fails("cycle-cat 1 2 -o merged", 1, &["filtrations differ", "lengths"]);
    let stamp = sandbox.ok("lp-emit lengths.barcode --mps models -o ours; sed -n 's/ FX bound //p' models/bar-4.mps");
    sandbox.write("models/bar-4.sol", format!("p0_1 1\np1_2 1\np2_3 1\nm0_3 1\n{stamp}"));
    assert_eq!(sandbox.table("lp-solve ours --solutions models | cycle-stats --to csv")[0].number("cost"), 36.0);
    sandbox.fails("lp-emit others.barcode --basis persistent | lp-solve --solutions models -o out", 1, &["stale"]);
}
