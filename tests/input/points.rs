//! Metrics, periods, sequences, and the shortcuts that must change no result.

use super::common::SQUARE;
use super::*;

#[test]
fn rows_of_coordinates_are_transposed_or_pointed_out() {
    let rows = "0\t1\t1\t0\n0\t0\t1\t1\n";
    assert_eq!(filtration(rows, "--transpose"), filtration(SQUARE, ""));
    says(rows, "", &["2 points", "columns", "--transpose"]);
}

#[test]
fn each_metric_gives_its_distance() {
    for (metric, distance) in [("euclidean", 5.0), ("manhattan", 7.0), ("chebyshev", 4.0), ("hamming", 2.0)] {
        assert_eq!(barcode("1,1,9\n4,5,9\n", &format!("--metric {metric}"))[0], (0, 0.0, distance));
    }
    assert_eq!(holes("2,0\n0,3\n-4,0\n0,-5\n", "--metric cosine"), M_BAR);
    refused(SQUARE, "--metric cosine", &["point 0", "origin"]);
}

#[test]
fn a_period_closes_a_line_into_a_loop() {
    assert_eq!(holes("0\n1\n2\n3\n", "--period 4"), M_BAR);
    assert_eq!(holes("-4\n9\n2\n-1\n", "--period 4"), M_BAR);
    assert_eq!(barcode("1,1,0\n9,9,0\n", "--period 10,inf,0 --metric manhattan")[0], (0, 0.0, 10.0));
    refused(SQUARE, "--period 1,2,3", &["3 lengths", "2 coordinates"]);
    holding(SQUARE).fails("rips-build data --period 3 --metric cosine", 2, &["--period"]);
}

#[test]
fn aligned_sequences_are_as_far_apart_as_the_letters_that_differ() {
    let fasta = ">one a\nAAC\nGT\n>two\nacCGT\n\n>three\r\nAC-GT\r\n>four\nAA-GT\n";
    assert_eq!(filtration(fasta, "--metric hamming"), filtration(M, ""));
    carries(fasta, "", &["one a", "two", "three", "four"]);
    assert_eq!(barcode(format!(">a\n{}\n>b\n{}\n", "A".repeat(700), "C".repeat(700)), "")[0], (0, 0.0, 700.0));
    refused(">a\nACGT\n>b\nACG\n", "", &["line 3", "3 letters", "aligned"]);
    refused(">a\nAC,T\n", "", &["line 2, column 3"]);
    holding(fasta).fails("rips-build data --metric cosine", 2, &["hamming"]);
}

#[test]
fn the_spatial_index_finds_the_edges_of_the_matrix() {
    let points = random_points(1, 700, 3);
    for (flags, period) in [("", INF), ("--period 1", 1.0)] {
        let gap = |(x, y): (&f64, &f64)| (x - y).abs().min(period - (x - y).abs());
        let distance = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).map(gap).map(|gap| gap * gap).sum::<f64>().sqrt();
        let lower: Vec<Vec<f64>> =
            (1..700).map(|i| points[..i].iter().map(|b| distance(&points[i], b)).collect()).collect();
        let expected = filtration(csv(&lower), "--threshold 0.15");
        assert!(expected.lines().count() > 3000);
        assert!(filtration(csv(&points), &format!("--threshold 0.15 {flags}")) == expected);
    }
}

#[test]
fn the_cut_at_the_enclosing_radius_changes_no_bar() {
    let points = random_points(2, 40, 3);
    let distance = |i: usize, j: usize| points[i].iter().zip(&points[j]).map(|(x, y)| (x - y).abs()).sum::<f64>();
    let edges: Vec<Vec<f64>> =
        (0..40).flat_map(|i| (0..i).map(move |j| vec![i as f64, j as f64, distance(i, j)])).collect();
    let flags = "--dim 2 --metric manhattan";
    assert!(filtration(csv(&points), flags).lines().count() < edges.len());
    assert_eq!(barcode(csv(&points), flags), barcode(csv(&edges), "--dim 2 --format sparse"));
}

#[test]
fn the_bytes_are_the_same_for_any_number_of_threads() {
    let sandbox = holding(csv(&random_points(3, 900, 2)));
    for flags in ["", "--threshold 0.1"] {
        sandbox.same(&format!("rips-build data {flags} --threads 1"), &format!("rips-build data {flags} --threads 5"));
    }
}
