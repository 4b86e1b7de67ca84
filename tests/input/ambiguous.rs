//! Tables with two readings, which are refused, and the ordinary ones near them, which are not.

use std::f64::consts::TAU;

use super::common::{SQUARE, close};
use super::*;

/// A row from the number and the coordinates of each of 12 points on the unit circle, out of order.
fn ring(row: impl Fn(usize, f64, f64) -> String) -> String {
    let angle = |at: usize| TAU * (5 * at % 12) as f64 / 12.0;
    (0..12).map(|at| row(at, angle(at).cos(), angle(at).sin()) + "\n").collect()
}

#[track_caller]
fn is_the_ring(content: &str, flags: &str) {
    has_loop(content, flags, 0.5176, 1.7321);
}

#[test]
fn a_column_that_counts_the_rows_is_refused() {
    for first in [0, 1, 101] {
        let table = ring(|at, x, y| format!("{},{x},{y}", first + at));
        refused(&table, "", &["column 1 counts the rows", "--columns 2-3", "--format point-cloud"]);
        is_the_ring(&table, "--columns 2-3");
        says(&table, "--format point-cloud", &["3 coordinates"]);
    }
    refused(ring(|at, x, y| format!("{:.0} {at} {:.0}", 50.0 * x, 50.0 * y)), "", &["--columns 1,3"]);
    no_warning(format!("x,y\n{}", ring(|at, _, y| format!("{at},{y}"))), "");
}

#[test]
fn other_numbers_beside_x_and_y_are_refused() {
    let rows = ring(|at, x, y| format!("{x},{y},{}", 100 * (at % 5)));
    for (header, columns) in [
        ("x,y,intensity", "x,y"),
        ("# X,Y,radius", "X,Y"),
        ("x [nm],y [nm],sigma [nm]", "'x [nm],y [nm]'"),
        ("posX,posY,z_score", "posX,posY"),
    ] {
        let (table, flags) = (format!("{header}\n{rows}"), format!("--columns {columns}"));
        refused(&table, "", &[&flags]);
        is_the_ring(&table, &flags);
    }
    holding(format!("x,y,radius\n{rows}")).fails("alpha-build data", 1, &["--columns x,y", "--radius-column radius"]);
    for header in ["x,y,z", "X (µm),Y (µm),Z (µm)", "a,b,centroid"] {
        says(format!("{header}\n{rows}"), "", &["3 coordinates"]);
    }
}

#[test]
fn an_id_is_skipped_in_any_spelling() {
    for heading in ["ClusterId", "clusterID", "CLUSTERID", "cluster-id", "id_point"] {
        is_the_ring(&format!("{heading},x,y\n{}", ring(|at, x, y| format!("{},{x},{y}", 9 * (at / 4)))), "");
    }
}

#[test]
fn a_name_may_start_like_a_comment() {
    let named = |name: fn(usize) -> String| format!("name,x,y\n{}", ring(|at, x, y| format!("{},{x},{y}", name(at))));
    is_the_ring(&named(|at| format!("{}{at}", if at % 4 == 0 { "#" } else { "s" })), "");
    is_the_ring(&named(|at| format!("#tag{at}")), "");
    is_the_ring(&(named(|at| format!("s{at}")) + "# s12,0,0\n#the end\n"), "");
    refused(named(|at| format!("s{at}")) + "#s12,0,0\n", "", &["line 14", "commented out", "double quotes"]);
    has_loop("source,target,weight\na,b,1\n#tda,a,1\nb,c,1\nc,#tda,1\n", "", 1.0, INF);
}

#[test]
fn points_in_columns_are_refused_unless_names_say_otherwise() {
    let rows = [ring(|_, x, _| x.to_string()), ring(|_, _, y| y.to_string())].map(|row| row.trim().replace('\n', ","));
    let table = rows.join("\n");
    refused(&table, "", &["--transpose", "--format point-cloud"]);
    is_the_ring(&table, "--transpose");
    refused(format!("x,{}\ny,{}\n", rows[0], rows[1]), "", &["--transpose"]);
    says(format!("ann,{}\nbob,{}\n", rows[0], rows[1]), "", &["2 points"]);
    says(format!("a,b,c,d,e,f,g,h,i,j,k,l\n{table}"), "", &["2 points"]);
}

#[test]
fn distances_and_edges_are_not_read_as_points() {
    let cut = "0,1.5,2.5,1.25\n1.5,0,1.75,2\n2.5,1.75,0,1\n";
    refused(cut, "", &["symmetric matrix", "3 rows of 4", "--format point-cloud"]);
    let condensed = "1\n1.414\n1\n1\n1.414\n1\n";
    refused(condensed, "", &["4 points", "--format upper-distance", "--format point-cloud"]);
    has_loop(condensed, "--format upper-distance", 1.0, 1.414);
    let edges = "1\t2\t0.5\n1\t3\t0.9\n1\t4\t0.5\n2\t3\t0.5\n2\t4\t0.9\n3\t4\t0.5\n";
    for table in [edges, "0 1 1\n0 2 2\n0 3 1\n1 2 1\n1 3 2\n2 3 1\n", "ann,bob,2\nbob,cy,3\ncy,di,2\ndi,ann,1\n"] {
        refused(table, "", &["--format sparse", "--format point-cloud"]);
    }
    has_loop(edges, "--format sparse", 0.5, 0.9);
}

#[test]
fn a_header_that_names_ends_makes_a_list_of_edges() {
    let table = "source,target,correlation\n0,1,0.9\n1,2,0.8\n2,3,0.85\n3,0,0.7\n0,2,0.1\n1,3,0.2\n";
    refused(table, "", &["\"correlation\"", "--format sparse", "--similarity"]);
    has_loop(table, "--similarity one-minus", 0.3, 0.8);
    has_loop("from,to\n0,1\n1,2\n2,3\n3,0\n", "", 1.0, INF);
    refused("source,target,r,p\n0,1,0.5,0.01\n", "", &["several columns"]);
}

#[test]
fn the_zeros_of_an_adjacency_matrix_are_no_distances() {
    let entry = |i: usize, j: usize| f64::from(u8::from([1, 7].contains(&i.abs_diff(j))));
    let table = csv(&(0..8).map(|i| (0..8).map(|j| entry(i, j)).collect()).collect::<Vec<_>>());
    refused(&table, "", &["--similarity reciprocal", "--format distance"]);
    has_loop(&table, "--similarity reciprocal", 1.0, INF);
    assert_eq!(holes("0,1,2,1,0\n1,0,1,2,1\n2,1,0,1,2\n1,2,1,0,1\n0,1,2,1,0\n", ""), M_BAR);
}

#[test]
fn a_first_row_that_counts_the_columns_is_refused_if_it_is_far_from_the_others() {
    let table = format!("0,1\n{}", ring(|_, x, y| format!("{:.0},{:.0}", 90.0 + 50.0 * x, 90.0 + 50.0 * y)));
    refused(&table, "", &["line 1", "--header yes", "--header no"]);
    says(&table, "--header yes", &["12 points"]);
}

#[test]
fn clouds_of_whole_numbers_are_points() {
    for cloud in
        ["0,1,1\n1,0,1\n1,1,0\n0,0,0\n", "0\n1\n3\n", "0,1,2\n3,4,5\n", &ring(|at, _, _| format!("{at},{}", at * at))]
    {
        no_warning(cloud, "");
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for (count, columns, range) in [(4, 3, 4), (7, 2, 5), (8, 3, 6), (20, 3, 30), (200, 3, 100), (3, 5, 9)] {
        for _ in 0..20 {
            let values = (0..count * columns).map(|_| f64::from(rng.u8(..range))).collect();
            let built = mincycle::build_rips(mincycle::Source::array(values, &[count, columns]), &Default::default());
            assert!(built.is_ok(), "{count} by {columns}: {:?}", built.err());
        }
    }
}

#[test]
fn distances_that_differ_by_rounding_are_one_value() {
    let grid = |turn: f64, unit: f64| {
        let point = |(x, y): (f64, f64)| vec![x * turn.cos() - y * turn.sin(), x * turn.sin() + y * turn.cos()];
        csv(&(0..100).map(|at| point((f64::from(at / 10) * unit, f64::from(at % 10) * unit))).collect::<Vec<_>>())
    };
    for (turn, unit) in [(0.0, 0.1), (0.3, 1.0), (1.0, 1e-9)] {
        let bars = holes(grid(turn, unit), "");
        assert!(bars.len() == 81 && bars.iter().all(|bar| *bar == bars[0]), "{bars:?}");
        assert_eq!(holes(grid(turn, unit), &format!("--threshold {unit}")).len(), 81);
    }
    // A rhombus, and a point beside it whose edges are as long as its sides.
    let rows = report("0.26,0.30\n0.04,0.30\n0.15,0.21\n0.15,0.39\n0.26,0.42\n", "", "");
    assert_eq!(rows[0].text("edges"), "4");
    assert!(close(rows[0].number("cost"), 4.0 * 0.11f64.hypot(0.09)));
}

#[test]
fn the_periods_of_a_signal_are_in_the_same_places() {
    let point = |at: u32| [0.0, 1.0, 2.0].map(|lag| (TAU * f64::from(at) / 40.0 + lag).sin()).to_vec();
    let sandbox = holding(csv(&(0..200).map(point).collect::<Vec<_>>()));
    for build in ["rips-build data --threshold 0.3", "alpha-build data"] {
        let rows = sandbox.table(&format!("{build} | persist | lp-emit --dim 1 --top 1 | lp-solve | cycle-stats"));
        assert_eq!(rows[0].text("edges"), "40", "{build}");
    }
}

/// The quadrilaterals of a torus that is cut open to a square, where `vertex` numbers the corners.
fn quadrilaterals(side: usize, vertex: impl Fn(usize, usize) -> usize) -> Vec<[usize; 4]> {
    let face = |i, j| [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
    (0..side * side).map(|at| face(at / side, at % side)).collect()
}

#[test]
fn a_complex_without_values_has_uniform_weights() {
    let mut table = "dim,value,simplex\n".to_owned();
    for [a, b, c, d] in quadrilaterals(6, |i, j| i % 6 * 6 + j % 6) {
        table += &format!("0,0,{a}\n1,0,{a} {b}\n1,0,{a} {c}\n1,0,{a} {d}\n2,0,{a} {b} {c}\n2,0,{a} {c} {d}\n");
    }
    let rows = report(table, "", "");
    assert_eq!(rows.iter().map(|row| (row.text("edges"), row.text("cost"))).collect::<Vec<_>>(), [("6", "6"); 2]);
}

#[test]
fn the_vertices_along_a_seam_are_one() {
    let mut mesh = "OFF\n49 36 0\n".to_owned();
    for at in 0..49 {
        let [u, v] = [at / 7, at % 7].map(|step| std::f32::consts::TAU * step as f32 / 6.0);
        mesh += &format!("{} {} {}\n", (3.0 + v.cos()) * u.cos(), (3.0 + v.cos()) * u.sin(), v.sin());
    }
    mesh.extend(quadrilaterals(6, |i, j| 7 * i + j).iter().map(|[a, b, c, d]| format!("4 {a} {b} {c} {d}\n")));
    let dims: Vec<usize> = barcode(mesh, "--format mesh").iter().map(|bar| bar.0).collect();
    assert_eq!(dims, [0, 1, 1, 2]);
}

#[test]
fn the_table_of_an_alpha_complex_needs_its_points_for_lengths() {
    let sandbox = holding(SQUARE);
    sandbox.ok("alpha-build data -o alpha.csv");
    for read in ["persist alpha.csv", "rips-build alpha.csv --to csv | persist"] {
        sandbox.fails(&format!("{read} | lp-emit"), 1, &["no lengths", "--points"]);
    }
    let length =
        |script: &str| sandbox.table(&format!("{script} | lp-solve | cycle-stats"))[0].text("length").to_owned();
    assert_eq!(length("rips-build alpha.csv --points data | persist | lp-emit"), "4");
    assert_eq!(length("persist alpha.csv | lp-emit --weight uniform"), "");
}
