//! Distance matrices, whole and in halves.

use super::*;

#[test]
fn the_guess_is_announced() {
    says(M, "", &["a distance matrix: 4 points"]);
    says(M_LOWER, "", &["a lower triangle", "4 points"]);
    says("1,2,1\n1,2\n1\n", "", &["an upper triangle", "4 points"]);
    says("0,0\n3,4\n", "", &["a point cloud with 2 coordinates: 2 points"]);
    refused("0,1,2,1\n1,0,1,2\n2,1,0,1\n", "", &["begins like a symmetric matrix"]);
    assert_eq!(holding(M).run("rips-build data --quiet -o out").stderr, "");
}

#[test]
fn every_way_to_write_a_matrix_gives_the_same_filtration() {
    assert_eq!(holes(M, ""), M_BAR);
    let expected = filtration(M, "");
    for (text, flags) in [
        (M, "--format distance"),
        (M_LOWER, ""),
        (M_LOWER, "--format lower-distance"),
        ("\n1,\n2,1,\n1,2,1,\n", "--format lower"),
        ("1,,\n2,1,\n1,2,1\n", ""),
        ("1 2 1 1 2 1", "--format lower-distance"),
        ("1,2,1,1,2,1", "--format upper-distance"),
        ("1\n2\n1\n1\n2\n1\n", "--format upper"),
        ("1,2,1\n,1,2\n,,1\n", "--format upper-distance"),
        (",1,2,1\n,,1,2\n,,,1\n,,,\n", ""),
        ("0\n1,0\n2,1,0\n1,2,1,0\n", ""),
        ("0\n1,0\n2,1,0\n1,2,1,0\n", "--format distance"),
        ("0,1,2,1\n0,1,2\n0,1\n0\n", ""),
        ("0,1,2,1\n,0,1,2\n,,0,1\n,,,0\n", ""),
        ("0,NA,NA,NA\n1,0,NA,NA\n2,1,0,NA\n1,2,1,0\n", "--symmetrize lower"),
        ("1e-8,1,2,1\n1,1e-8,1,2\n2,1,-1e-8,1\n1,2,1,1e-8\n", ""),
        (&format!("\"V1\"\t\"V2\"\t\"V3\"\t\"V4\"\n{}", M.replace(',', "\t")), ""),
        (&format!("0,1,2,3\n{M}"), ""),
        (&format!("id,no,i,j\n{M}"), ""),
        ("\"\",\"1\",\"2\",\"3\",\"4\"\n\"1\",0,1,2,1\n\"2\",1,0,1,2\n\"3\",2,1,0,1\n\"4\",1,2,1,0\n", ""),
        ("1 2 3 4\n1 0 1 2 1\n2 1 0 1 2\n3 2 1 0 1\n4 1 2 1 0\n", ""),
        (",0,1,2,3\n0,0,1,2,1\n1,1,0,1,2\n2,2,1,0,1\n3,1,2,1,0\n", ""),
        (",0,1,2,3\n0,,,,\n1,1,,,\n2,2,1,,\n3,1,2,1,\n", ""),
        ("0,0,1,2,1\n1,1,0,1,2\n2,2,1,0,1\n3,1,2,1,0\n", ""),
    ] {
        assert_eq!(filtration(text, flags), expected, "{text:?} {flags}");
    }
}

#[test]
fn names_of_rows_or_columns_become_labels() {
    for text in [
        &format!("a,b,c,d\n{M}"),
        "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1 2 1\n\"b\" 1 0 1 2\n\"c\" 2 1 0 1\n\"d\" 1 2 1 0\n",
        ",d,a,c,b\na,1,0,2,1\nb,2,1,1,0\nc,1,2,0,1\nd,0,1,1,2\n",
        "4\na 0 1 2 1\nb 1 0 1 2\nc 2 1 0 1\nd 1 2 1 0\n",
        "4\na\nb 1\nc 2 1\nd 1 2 1\n",
        "  a b c\nb 1\nc 2 1\nd 1 2 1\n",
        ",a,b,c,d\na,,1,2,1\nb,,,1,2\nc,,,,1\nd,,,,\n",
    ] {
        assert_eq!(filtration(text, ""), filtration(M, ""), "{text:?}");
        carries(text, "", &["a", "b", "c", "d"]);
    }
}

#[test]
fn halves_may_differ_by_rounding_and_the_lower_is_used() {
    let with = |upper: &str| M.replacen("0,1,2,1", &format!("0,1,{upper},1"), 1);
    assert_eq!(filtration(with("2.0019"), ""), filtration(M, ""));
    says(with("2.0019"), "", &["differ by rounding", "lower half"]);
    assert!(!holding(with("2.0000000000000004")).run("rips-build data -o out").stderr.contains("rounding"));
    refused(with("2.0021"), "--format distance", &["line 3, column 1", "2.0021", "--symmetrize"]);
    refused(with("inf"), "--format distance", &["not symmetric"]);
}

#[test]
fn halves_that_differ_need_a_rule() {
    let skew = "0,9,9,9\n1,0,9,9\n2,1,0,9\n1,2,1,0\n";
    refused(
        skew,
        "",
        &["line 2, column 1", "d(1, 0) is 1", "--symmetrize", "--format distance", "--format point-cloud"],
    );
    for (rule, bars) in
        [("lower", &M_BAR[..]), ("min", &M_BAR), ("mean", &[(1, 5.0, 5.5)]), ("upper", &[]), ("max", &[])]
    {
        assert_eq!(holes(skew, &format!("--symmetrize {rule}")), bars, "{rule}");
    }
    assert_eq!(holes("0,1,2,1\n9,0,1,2\n9,9,0,1\n9,9,9,0\n", "--symmetrize upper"), M_BAR);
    assert_eq!(holes(skew, "--symmetrize upper --transpose"), M_BAR);
    says(skew, "--format point-cloud", &["4 coordinates"]);
}

#[test]
fn a_diagonal_that_is_not_zero_needs_a_meaning() {
    let raised = M.replace('0', "0.5");
    refused(&raised, "", &["line 1, column 1", "0.5", "--diagonal"]);
    refused("1,-0.3,0.5\n-0.3,1,0.2\n0.5,0.2,1\n", "", &["line 1, column 1", "--diagonal", "correlations"]);
    assert_eq!(filtration(&raised, "--diagonal ignore"), filtration(M, ""));
    assert_eq!(filtration(M.replace('0', "inf"), "--diagonal ignore"), filtration(M, ""));
    assert_eq!(barcode(&raised, "--diagonal birth")[2..], [(0, 0.5, 1.0), (0, 0.5, INF), (1, 1.0, 2.0)]);
    assert_eq!(barcode("-1\n3,2\n9,9,7\n", "--diagonal birth --threshold 5"), [(0, -1.0, INF), (0, 2.0, 3.0)]);
    refused("1,0.3\n0.3,1\n", "--diagonal birth", &["line 1, column 2", "birth of point 0"]);
}

#[test]
fn ripsers_formats_count_values_and_warn_of_another_shape() {
    says("0\n1,0\n2,1,0\n1,2,1,0\n", "--format lower-distance", &["5 points", "warning", "diagonal"]);
    says("1,2,1\n1,2\n1\n", "--format lower-distance", &["warning", "upper triangle"]);
    refused("1,2,1,1,2,1,3", "--format upper-distance", &["7 values", "6 for 4 points", "10 for 5"]);
    refused(M, "--format lower-distance", &["16 values", "--format distance"]);
    refused("0,1\n1,0\n2,2\n", "--format distance", &["square"]);
    holding(M).fails("rips-build data --modulus 2", 2, &["rationals"]);
    holding(M).fails("rips-build data --ratio 2", 2, &["--min-persistence"]);
}

#[test]
fn bad_distances_are_refused_with_line_and_column() {
    refused("1\n2,-1\n1,2,1\n", "", &["line 2, column 2", "negative"]);
    refused("1\n2,1\n1,NaN,1\n", "--format lower-distance", &["line 3, column 2", "NaN"]);
    refused("1\n2,1\n1,2\n1,2,3,4\n1,2,3,4,5\n", "", &["line 3, column 3", "too short"]);
    refused("1,2,1\n,1,-2\n,,1\n", "", &["line 2, column 3", "negative"]);
    refused("a,0,1,2\nb,1,0,\nc,2,1,0\n", "", &["line 2, column 4"]);
    refused("0,1,2\n1,0,1\n2,,0\n", "", &["line 3, column 2", "empty"]);
    refused("0,-1\n-1,0\n", "", &["line 1, column 2", "negative"]);
    refused(",0.5,0.7\n0.5,0,0.2\n0.7,0.2,0\n", "", &["line 1, column 1", "empty"]);
}

#[test]
fn options_that_cannot_apply_are_not_ignored() {
    holding(M).fails("rips-build data --metric cosine", 2, &["--metric", "distance matrix", "--format"]);
    holding(common::SQUARE).fails("rips-build data --symmetrize min", 2, &["--symmetrize", "point cloud"]);
    holding("i,j,d\n0,1,1\n").fails("rips-build data --transpose", 2, &["--transpose", "sparse"]);
    holding(M).fails("rips-build data --threshold nan", 2, &["--threshold"]);
}
