//! Lists of edges.

use super::*;

const RING: &str = "0 1 1\n1 2 1\n2 3 1\n0 3 1\n0 2 2\n1 3 2\n";

#[test]
fn a_chord_shortens_the_loop() {
    let list = "0 1 1\n1 2 1\n2 3 1\n3 4 1\n0 2 1.5\n0 4 2\n";
    assert_eq!(holes(list, "--format sparse"), [(1, 2.0, INF)]);
    assert_eq!(cycles(list, "--format sparse", ""), [["0 2", "0 4", "2 3", "3 4"]]);
    assert_eq!(report(list, "--format sparse", "")[0].number("length"), 5.5);
    refused(list, "", &["--format sparse"]);
}

#[test]
fn a_large_number_makes_no_large_matrix() {
    let sandbox = holding("0 1 1\n1 2 1\n2 999999 1\n999999 0 1\n");
    let script = "rips-build data --format sparse --dim 2 | persist | lp-emit | lp-solve | cycle-stats --to csv";
    assert_eq!(bars_in(&sandbox.table(script)), [(1, 1.0, INF)]);
    says("1 2 1\n", "--format sparse", &["3 points", "starting with 0"]);
    refused("0 99999999999 1\n", "--format sparse", &["line 1, column 2", "--max-points"]);
}

#[test]
fn a_list_is_guessed_from_its_header_and_read_by_it() {
    let commas = RING.replace(' ', ",");
    for (text, flags) in [
        (format!("source,target,weight\n{commas}"), ""),
        (format!("i j d\n{RING}"), ""),
        (format!("# from to distance\n{RING}"), ""),
        (format!("a,b,c\n{commas}"), "--format sparse"),
        (format!("{RING}1 0 1.0\n2 2 0\n0.0e+00 3.0e+00 1.0e+00\n"), "--format sparse"),
        (",Weight,Target,Source\n0,1,0,1\n1,1,1,2\n2,1,2,3\n3,1,0,3\n4,2,0,2\n5,2,1,3\n".to_owned(), ""),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n4 4 6\n2 1 1\n3 2 1\n4 3 1\n4 1 1\n3 1 2\n4 2 2\n"
                .to_owned(),
            "",
        ),
    ] {
        assert_eq!(filtration(&text, flags), filtration(M, ""), "{text}");
    }
    refused(format!("u,v,w\n{commas}"), "", &["--format sparse", "--format point-cloud"]);
    let named = "source,target,weight\nw,x,1\nx,y,1\ny,z,1\nz,w,1\n";
    assert_eq!(holes(named, ""), [(1, 1.0, INF)]);
    carries(named, "", &["w", "x", "y", "z"]);
}

#[test]
fn a_pair_that_is_listed_twice_must_agree_or_have_a_rule() {
    let twice = "0 1 3\n1 0 5\n";
    refused(twice, "--format sparse", &["line 2", "line 1", "--symmetrize"]);
    for (rule, value) in [("lower", 5.0), ("upper", 3.0), ("min", 3.0), ("max", 5.0), ("mean", 4.0)] {
        assert_eq!(barcode(twice, &format!("--format sparse --symmetrize {rule}"))[0], (0, 0.0, value));
    }
}

#[test]
fn loops_are_the_diagonal_and_bad_lines_are_named() {
    let born = "0 1 3\n1 1 2\n";
    refused(born, "--format sparse", &["line 2", "--diagonal"]);
    assert_eq!(barcode(born, "--format sparse --diagonal birth"), [(0, 0.0, INF), (0, 2.0, 3.0)]);
    assert_eq!(barcode("0 1 inf\n", "--format sparse"), [(0, 0.0, INF); 2]);
    for (line, place) in [
        ("1 2 -1", "column 3"),
        ("1 2", "column 3"),
        ("1 2.5 1", "column 2"),
        ("-1 2 1", "column 1"),
        ("1 2 1 7", "column 3"),
    ] {
        refused(format!("0 1 1\n{line}\n"), "--format sparse", &["line 2", place]);
    }
}
