//! Periodic cells of any shape, and their tiling.

use super::*;

fn joined(numbers: &[f64], between: &str) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(between)
}

/// Each edge's ends and value.
fn edges(content: &str, flags: &str) -> Vec<(usize, usize, f64)> {
    let rows = records(&filtration(content, flags));
    let edge = |row: &Record| {
        let (a, b) = row.text("simplex").split_once(' ')?;
        Some((a.parse().ok()?, b.parse().ok()?, row.number("value")))
    };
    rows.iter().filter_map(edge).collect()
}

/// The least distance over a wide block of images. `cell` has a side of `a.len()` numbers for each that wraps.
fn nearest(a: &[f64], b: &[f64], cell: &[f64]) -> f64 {
    let sides: Vec<&[f64]> = cell.chunks(a.len()).collect();
    let distance = |code: i32| {
        let count = |side: usize| f64::from(code / 15i32.pow(side as u32) % 15 - 7);
        let gap = |i: usize| a[i] - b[i] + sides.iter().enumerate().map(|(at, side)| count(at) * side[i]).sum::<f64>();
        (0..a.len()).map(|i| gap(i).powi(2)).sum::<f64>().sqrt()
    };
    (0..15i32.pow(sides.len() as u32)).map(distance).fold(INF, f64::min)
}

#[test]
fn distances_are_to_the_true_nearest_image() {
    // In each of these, rounding the fractional coordinates finds a wrong image for some pairs.
    let cells: [(usize, &[f64]); 4] = [
        (2, &[1.0, 0.0, 2.4, 0.7]),
        (3, &[1.0, 0.0, 0.0, 0.9, 0.6, 0.0, -0.8, 0.5, 0.7]),
        (3, &[0.0, 0.6, 0.6, 0.6, 0.0, 0.6, -0.6, -0.6, 0.0]),
        (3, &[-1.0, 0.2, 0.1, 1.4, 0.8, 0.0, 0.0, 0.0, 0.0]),
    ];
    for (seed, (columns, cell)) in (0..).zip(cells) {
        let points = random_points(seed, 60, columns);
        let pairs = (0..60).flat_map(|a| (a + 1..60).map(move |b| (a, b)));
        let all: std::collections::BTreeMap<_, _> =
            pairs.map(|(a, b)| ((a, b), nearest(&points[a], &points[b], cell))).collect();
        for threshold in [0.11, 0.3] {
            let found = edges(&csv(&points), &format!("--box {} --threshold {threshold}", joined(cell, ",")));
            assert_eq!(found.len(), all.values().filter(|&&distance| distance <= threshold).count(), "{cell:?}");
            assert!(found.iter().all(|&(a, b, value)| (value - all[&(a, b)]).abs() < 1e-12), "{cell:?}");
        }
    }
}

#[test]
fn the_files_cell_wraps_where_it_says_unless_it_is_ignored() {
    let text = |pbc: &str| format!("3\nLattice=\"4 0 0 1 4 0 0 0 4\" {pbc}\nH 0 0 0\nH 3.5 0 0\nH 0 0 3.75\n");
    let lengths = |pbc, flags| edges(&text(pbc), flags).iter().map(|edge| edge.2).take(2).collect::<Vec<_>>();
    assert_eq!(lengths("", "--no-periodic"), [3.5, 3.75]);
    assert_eq!(lengths("pbc=\"F F F\"", ""), [3.5, 3.75]);
    says(text(""), "", &["wraps along 3 sides"]);
    assert_eq!(lengths("", ""), [0.25, 0.5]);
    assert_eq!(lengths("", "--periodic"), [0.25, 0.5]);
    assert_eq!(lengths("pbc=\"T T F\"", "--periodic"), [0.5, 3.75]);
    assert_eq!(lengths("", "--period 0,0,5"), [1.25, 3.5]);
    refused("1\n\nH 0 0 0\n", "--periodic", &["--periodic needs a cell", "--box"]);
}

#[test]
fn an_upright_box_is_a_period() {
    let points = csv(&random_points(3, 30, 2));
    assert_eq!(
        filtration(&points, "--box 0,-1.5,1,0 --metric manhattan"),
        filtration(&points, "--period 1,1.5 --metric manhattan")
    );
}

#[test]
fn a_wrong_box_is_refused() {
    let sandbox = holding(common::SQUARE);
    sandbox.fails("rips-build data --box 1,2,3", 2, &["--box has 3 numbers", "--period"]);
    sandbox.fails("rips-build data --box 3,0,1,3 --period 3", 2, &["--period"]);
    sandbox.fails("rips-build data --box 3,0,1,3 --metric manhattan", 2, &["tilted"]);
    refused(common::SQUARE, "--box 1,2,2,4", &["flat"]);
    refused(common::SQUARE, "--box 1,0,0,0,1,0,0,0,1", &["2 coordinates"]);
    holding(M).fails("rips-build data --box 3,0,1,3", 2, &["--box", "matrix"]);
}

#[test]
fn repeating_tiles_the_cell_and_wraps_in_the_whole() {
    let (found, labels) = points("2\nLattice=\"2 0 0 1 3 0 0 0 4\"\nNa 0 0 0\nCl 1 1 1\n", "--repeat 2,1,2");
    let tiles = [[0.0, 0.0, 0.0], [0.0, 0.0, 4.0], [2.0, 0.0, 0.0], [2.0, 0.0, 4.0]];
    assert_near(&found, &tiles.into_iter().flat_map(|tile| [tile, tile.map(|x| x + 1.0)]).collect::<Vec<_>>(), 0.0);
    assert_eq!(labels, ["Na", "Cl"].repeat(4));
    // A triangular lattice on a torus has the torus's two loops and no other.
    assert_eq!(
        holes("0,0\n", "--box 1,0,0.5,0.866 --repeat 5 --threshold 1.1").iter().filter(|bar| bar.2 == INF).count(),
        2
    );
    has_loop("0\n", "--period 1 --repeat 6", 1.0, 2.0);
    refused(common::SQUARE, "--repeat 2", &["--repeat needs a cell"]);
    refused(common::SQUARE, "--period 3 --repeat 4000000000", &["--max-points"]);
    refused(common::SQUARE, "--period 3,0 --repeat 2,2", &["no side 2"]);
}

#[test]
fn a_tilted_cell_reaches_every_stage() {
    let sandbox = holding(csv(&random_points(5, 40, 2)));
    let cell = "--box 1,0,0.6,0.9";
    sandbox.ok(&format!("rips-build data {cell} --threshold 0.3 -o flag; cycle-cat flag --to phat | rips-build --format phat --points data {cell} -o listed"));
    for name in ["flag", "listed"] {
        for emit in ["", "--loss triangle --weight area"] {
            sandbox.ok(&format!(
                "persist {name} | lp-emit {emit} | lp-solve --strict --proofs | tee out | cycle-check --proofs"
            ));
            sandbox.ok("cycle-cat out | cmp - out; cycle-plot out -o a.svg; cycle-plot out -o a.html");
        }
    }
    // A loop through a wall is as long as its short edges, and encloses what they do.
    let [row] = &report("0.9,0.1\n0.1,0.1\n0.1,0.3\n0.9,0.3\n", &format!("{cell} --threshold 0.3"), "")[..] else {
        panic!()
    };
    assert!(common::close(row.number("length"), 0.8) && common::close(row.number("surveyor_area"), 0.04), "{row:?}");
}
