//! `--similarity` and `--missing`, and the refusals that point to them.

use super::*;

/// A loop of strong ties, 0.7 to 0.95, across which the ties are 0.25 and 0.1.
const FULL: &str = "1,0.9,0.25,0.7\n0.9,1,0.8,0.1\n0.25,0.8,1,0.95\n0.7,0.1,0.95,1\n";
const UPPER: &str = "1,0.9,0.25,0.7\n1,0.8,0.1\n1,0.95\n1\n";
const SIGNED: &str = "0 -0.9 -0.25 0.7\n-0.9 0 0.8 0.1\n-0.25 0.8 0 0.95\n0.7 0.1 0.95 0\n";

#[test]
fn correlations_are_refused_until_a_rule_is_named() {
    for text in [FULL, UPPER, SIGNED, "1\n0.9,1\n0.25,0.8,1\n0.7,0.1,0.95,1\n", "0 1 0.5\n1 2 -0.5\n#"] {
        refused(text, if text.ends_with('#') { "--format sparse" } else { "" }, &["line", "--similarity"]);
    }
    let filled = "1,0.9,0.25,0.7\n0,1,0.8,0.1\n0,0,1,0.95\n0,0,0,1\n";
    refused(filled, "", &["--similarity", "--symmetrize upper"]);
    has_loop(filled, "--similarity one-minus --symmetrize upper", 0.3, 0.75);
    says(UPPER, "--format upper-distance", &["warning", "--similarity", "5 points"]);
    // Distances that have ones beside the diagonal are still distances.
    assert_eq!(holes(M_LOWER, ""), M_BAR);
    says("1\n1,1\n0.5,1,1\n", "", &["4 points"]);
}

#[test]
fn each_rule_gives_its_distances() {
    has_loop(FULL, "--similarity one-minus", 0.3, 0.75);
    has_loop(SIGNED, "--similarity one-minus-abs", 0.3, 0.75);
    has_loop(FULL, "--similarity reciprocal", 1.0 / 0.7, 4.0);
    has_loop(FULL, "--similarity neg-log", -f64::ln(0.7), f64::ln(4.0));
    let network = "0,2,0,4\n2,0,5,0\n0,5,0,8\n4,0,8,0\n";
    has_loop(network, "--similarity reciprocal", 0.5, INF);
    has_loop(FULL.replace("0.25", "0").replace("0.1", "0"), "--similarity neg-log", -f64::ln(0.7), INF);
    refused(network, "--similarity one-minus", &["line 1, column 2", "above 1", "reciprocal"]);
    refused(SIGNED, "--similarity neg-log", &["line 1, column 2", "below 0"]);
}

#[test]
fn similarities_come_in_every_shape_and_with_any_diagonal() {
    let with_diagonal = |entry: &str| {
        FULL.replace("1,0.9,", &format!("{entry},0.9,"))
            .replace(",1,", &format!(",{entry},"))
            .replace(",1\n", &format!(",{entry}\n"))
    };
    for (text, flags) in [
        (UPPER.to_owned(), ""),
        (UPPER.to_owned(), "--format upper-distance"),
        (UPPER.replace("\n1,0.8", "\n,1,0.8").replace("\n1,0.95\n1", "\n,,1,0.95\n,,,1"), ""),
        ("0.9\n0.25,0.8\n0.7,0.1,0.95\n".to_owned(), ""),
        ("0.9 0.25 0.7 0.8 0.1 0.95".to_owned(), "--format upper-distance"),
        (with_diagonal("NA"), ""),
        (with_diagonal("Inf"), ""),
        (with_diagonal(""), ""),
        (with_diagonal("1.0000001"), ""),
        (format!("0,1,2,3\n{FULL}"), ""),
        (FULL.replacen("0.7", "0.2", 1), "--symmetrize max"),
        ("from,to,weight\na,a,1\na,b,.9\na,c,.25\na,d,.7\nb,c,.8\nb,d,.1\nc,d,.95\n".to_owned(), ""),
    ] {
        has_loop(text, &format!("--similarity one-minus {flags}"), 0.3, 0.75);
    }
    refused(common::SQUARE, "--similarity one-minus", &["square"]);
}

#[test]
fn a_missing_entry_is_no_edge_only_when_asked() {
    let network = "0,3,,3\n3,0,3,\n,3,0,3\n3,,3,0\n";
    refused(network, "", &["line 1, column 3", "empty", "--missing"]);
    refused("0,3,NA,3\n3,0,3,NA\nNA,3,0,3\n3,NA,3,0\n", "", &["line 1, column 3", "--missing"]);
    for (text, flags) in [
        (network, ""),
        (network, "--format distance"),
        ("0,3,NA,3\n3,0,3,NA\nNA,3,0,3\n3,NA,3,0\n", ""),
        (",a,b,c,d\na,,3,,3\nb,3,,3,\nc,,3,,3\nd,3,,3,\n", ""),
        ("0\n3,0\n,3,0\n3,,3,0\n", ""),
        ("3\n3,\n,3,3\n", ""),
        ("0,3,,3\n,0,3,\n,,0,3\n,,,0\n", ""),
        ("3 NA 3 3 NA 3", "--format upper-distance"),
        ("0,3,,\n,0,3,\n,,0,3\n3,,,0\n", "--symmetrize min"),
        ("i,j,d\n0,1,3\n1,2,3\n2,3,3\n0,3,3\n0,2,NA\n1,3,\n", ""),
    ] {
        has_loop(text, &format!("--missing inf {flags}"), 3.0, INF);
    }
    has_loop(network, "--missing inf --similarity reciprocal", 1.0 / 3.0, INF);
    has_loop(network.replace('3', "-0.25"), "--missing inf --similarity one-minus-abs", 0.75, INF);
    refused(network, "--missing inf --threshold 1 --max-edges 5", &["6 edges", "--format sparse"]);
    refused("0,3,,3\n3,0,3,\n5,3,0,3\n3,,3,0\n", "--missing inf", &["not symmetric", "--symmetrize"]);
    holding(common::SQUARE).fails("rips-build data --missing inf", 2, &["--missing", "point cloud"]);
}

#[test]
fn a_named_matrix_may_miss_any_entry_and_either_half() {
    let mut rng = fastrand::Rng::with_seed(8);
    for turn in 0..150 {
        let count = rng.usize(3..7);
        let pairs: Vec<(usize, usize)> = (0..count).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
        let kept: Vec<_> = pairs.into_iter().filter(|&pair| pair == (2, 1) || rng.bool()).collect();
        let value = |i: usize, j: usize| (3 * i + j) as f64 + 0.5;
        let cell = |i: usize, j: usize| match (i.max(j), i.min(j)) {
            pair if kept.contains(&pair) && [true, i > j, i < j][turn % 3] => format!(",{}", value(pair.0, pair.1)),
            _ => ",".to_owned(),
        };
        let header: String = (0..count).map(|j| format!(",R{j}")).collect();
        let rows: String =
            (0..count).map(|i| format!("R{i}{}\n", (0..count).map(|j| cell(i, j)).collect::<String>())).collect();
        let list: String = kept.iter().map(|&(i, j)| format!("{i} {j} {}\n", value(i, j))).collect();
        let (text, list) = (format!("{header}\n{rows}"), format!("{}\n{list}", count - 1));
        assert_eq!(barcode(&text, "--missing inf"), barcode(list, "--format sparse"), "{text}");
    }
}

#[test]
fn a_last_row_with_only_its_name_is_no_square() {
    refused(",a,b\na,,0.5\nb,,\n", "--format distance --diagonal ignore", &["line 3"]);
}
