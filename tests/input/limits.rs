//! Input past a limit is refused before the memory is asked for.

use super::common::SQUARE;
use super::*;

#[test]
fn many_points_need_a_threshold() {
    let sandbox = holding((0..200_000).map(|i| format!("{},{}\n", i % 500, i / 500)).collect::<String>());
    sandbox.fails(
        "rips-build data",
        1,
        &["19999900000 edges", "720.0 GB", "--densest", "--sample", "set --threshold", "--max-edges"],
    );
    sandbox.fails("rips-build data --threshold 400", 1, &["about", "GB", "lower --threshold"]);
    let first = sandbox.ok("rips-build data --threshold 1 --to csv | head -1");
    assert!(first.contains(&format!("simplices={}", 200_000 + 499 * 400 + 500 * 399)), "{first}");
}

#[test]
fn the_limit_on_edges_follows_the_memory() {
    let sandbox = holding(csv(&random_points(1, 12_000, 2)));
    sandbox.fails("ulimit -v 2000000; rips-build data --threads 2", 1, &["2.6 GB", "--threshold"]);
}

#[test]
fn each_limit_is_stated_and_can_be_raised() {
    for (low, high, phrase) in [
        ("--max-points 3", "--max-points 4", "4 points"),
        ("--max-edges 5", "--max-edges 6", "6 edges"),
        ("--threshold 1 --max-edges 3", "--threshold 1 --max-edges 4", "3 edges"),
        ("--dim 9", "--dim 9 --dim-limit 9", "dimension 9"),
        ("--max-line 2", "--max-line 3", "line 1"),
    ] {
        let flag = high.split(' ').rev().nth(1).unwrap();
        refused(SQUARE, low, &[phrase, flag]);
        says(SQUARE, high, &["4 points"]);
    }
    holding(SQUARE).fails("gzip < data | rips-build --max-decompressed 15", 1, &["15 bytes", "--max-decompressed"]);
    holding(SQUARE).ok("gzip < data | rips-build --max-decompressed 16 -o out");
}

#[test]
fn a_dimension_must_fit_the_number_of_points() {
    refused(csv(&random_points(1, 600, 2)), "--dim 8", &["512 points", "--dim"]);
    refused(SQUARE, "--dim 18446744073709551615 --dim-limit 18446744073709551615", &["14"]);
}
