//! The values of vertices: where they are read from, how they find their vertices, and what measures the edges.

use super::binary::npy;
use super::*;

/// A pyramid without its base, whose apex is vertex 4.
const TENT: &str = "OFF\n5 4 0\n0 0 0\n3 0 0\n3 3 1\n0 3 0\n1 1 5\n3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n";
const HEIGHTS: &str = "0\n0\n1\n0\n5\n";

const RING: &str = "source,target,weight\na,b,1\nb,c,2\nc,d,3\nd,a,4.5\n";

fn with_values(data: &str, values: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = holding(data);
    sandbox.write("values", values);
    sandbox
}

fn tent_as_ply(properties: &[(&str, [f64; 5])]) -> String {
    let lines: Vec<&str> = TENT.lines().collect();
    let mut text = "ply\nformat ascii 1.0\nelement vertex 5\n".to_owned();
    let names = ["x", "y", "z"].into_iter().chain(properties.iter().map(|property| property.0));
    text.extend(names.map(|name| format!("property float {name}\n")));
    text += "element face 4\nproperty list uchar int vertex_indices\nend_header\n";
    for (vertex, line) in lines[2..7].iter().enumerate() {
        text += &format!("{line}{}\n", properties.iter().map(|it| format!(" {}", it.1[vertex])).collect::<String>());
    }
    text + &lines[7..].join("\n")
}

/// The birth, death and cost of each loop.
fn loops(sandbox: &Sandbox, flags: &str) -> Vec<[f64; 3]> {
    sandbox.ok(&format!(
        "rips-build data {flags} | persist | lp-emit | lp-solve --proofs | tee cycles | cycle-check --proofs"
    ));
    let rows = sandbox.table("cycle-stats cycles --to csv");
    rows.iter().map(|row| ["birth", "death", "cost"].map(|column| row.number(column))).collect()
}

#[test]
fn a_simplex_has_the_greatest_value_of_its_vertices() {
    let sandbox = with_values(TENT, HEIGHTS);
    let [[1.0, 5.0, cost]] = loops(&sandbox, "--vertex-values values")[..] else { panic!("one loop") };
    assert!(common::close(cost, 6.0 + 2.0 * 10f64.sqrt()));
    assert_eq!(loops(&sandbox, "--vertex-values values --threshold 4"), [[1.0, INF, cost]]);
    sandbox.write("values", "0\n-0\n-1\n0\n-5\n");
    assert_eq!(loops(&sandbox, "--vertex-values values --superlevel"), [[1.0, 5.0, cost]]);
    assert_eq!(holes(TENT, "--value-column z --superlevel"), []);
    sandbox.write("values", "0\n0\n1\n0\ninf\n");
    assert_eq!(loops(&sandbox, "--vertex-values values"), [[1.0, INF, cost]]);
}

#[test]
fn the_values_are_read_however_they_are_saved() {
    let heights = [0.0, 0.0, 1.0, 0.0, 5.0];
    let doubles = |values: &[f64]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
    let two_properties = tent_as_ply(&[("quality", [7.0; 5]), ("Height", heights)]);
    let mut files: Vec<(Vec<u8>, &str)> = resaved(HEIGHTS).into_iter().map(|file| (file, "")).collect();
    files.extend([
        ("0 0 1 0 5".into(), ""),
        (format!("height\n{HEIGHTS}").into(), ""),
        (",height\n0,0\n1,0\n2,1\n3,0\n4,5\n".into(), ""),
        ("vertex,height\n4,5\n2,1\n0,0\n1,0\n3,0\n".into(), ""),
        ("id;height\n5;5,0\n3;1,0\n1;0\n2;0\n4;0\n".into(), ""),
        ("4 5\n2 1\n0 0\n1 0\n3 0\n".into(), ""),
        ("label,mass,height\n1,,0\n1,NA,0\n2,3,1\n2,3,0\n1,4,5\n".into(), "--value-column height"),
        (npy("<f8", "False", "(5,)", &doubles(&heights)), ""),
        (npy("<f8", "True", "(5, 2)", &doubles(&[[9.0; 5], heights].concat())), "--value-column 2"),
        (tent_as_ply(&[("height", heights)]).into(), ""),
        (two_properties.clone().into(), "--value-column Height"),
        (TENT.into(), "--value-column z"),
    ]);
    let expected = filtration(TENT, "--format mesh --value-column z");
    for (file, flags) in files {
        let found = with_values(TENT, &file).ok(&format!("rips-build data --vertex-values values {flags} --to csv"));
        assert_eq!(found, expected, "{}", String::from_utf8_lossy(&file));
    }
    assert_eq!(filtration(two_properties, "--value-column height"), expected);
}

#[test]
fn the_nodes_of_a_graph_are_matched_by_label_and_its_weights_are_its_lengths() {
    let sandbox = with_values(RING, "name,load,rank\nd,-4,1\nlonely,0,2\nb,-2,3\na,-3,4\nc,-7,5\n");
    let flags = "--vertex-values values --value-column load";
    assert_eq!(loops(&sandbox, flags), [[-2.0, INF, 10.5]]);
    let births = sandbox.table(&format!("rips-build data {flags} --to csv"));
    assert_eq!([births[0].text("value"), births[0].text("simplex")], ["-7", "2"]);
    sandbox.write("points", "c,2,1\na,0,0\nb,2,0\nd,0,1\n").write("lengths", RING.replace("4.5", "1"));
    assert_eq!(loops(&sandbox, &format!("{flags} --points points")), [[-2.0, INF, 6.0]]);
    assert_eq!(loops(&sandbox, &format!("{flags} --points points --lengths lengths")), [[-2.0, INF, 7.0]]);
    sandbox.ok(&format!("rips-build data {flags} --to csv > table; mv table data"));
    assert_eq!(loops(&sandbox, ""), [[-2.0, INF, 10.5]]);

    let from_one = with_values("from,to\n1,2\n2,3\n3,4\n4,1\n", "node,value\n4,9\n1,5\n2,6\n3,7\n");
    let bars = bars_in(&from_one.table("rips-build data --vertex-values values | persist --to csv"));
    assert_eq!(bars, [(0, 5.0, INF), (1, 9.0, INF)]);
}

#[test]
fn the_values_of_vertices_are_never_lengths() {
    let bare = with_values("dim,simplex\n0,0\n0,1\n0,2\n1,0 1\n1,1 2\n1,0 2\n", "20\n30\n40\n");
    assert_eq!(loops(&bare, "--vertex-values values"), [[40.0, INF, 3.0]]);
    let sandbox = with_values(TENT, HEIGHTS);
    sandbox.ok("rips-build data --format mesh -o table.csv");
    sandbox.fails("rips-build table.csv --vertex-values values | persist | lp-emit -o out", 1, &["--points"]);
}

#[test]
fn the_first_vertex_in_a_place_gives_it_its_value() {
    let seamed = TENT.replace("5 4 0", "6 4 0").replace("1 1 5\n", "1 1 5\n0 0 0\n").replace("3 3 0 4", "3 3 5 4");
    let script = "rips-build data --vertex-values values --quiet | persist --to csv";
    let (alike, unlike) = (
        with_values(&seamed, format!("{HEIGHTS}0")).run(script),
        with_values(&seamed, format!("{HEIGHTS}8")).run(script),
    );
    assert_eq!(bars_in(&records(&alike.stdout)), [(0, 0.0, INF), (1, 1.0, 5.0)]);
    assert!(alike.stdout == unlike.stdout && !alike.stderr.contains("one place"), "{}", alike.stderr);
    assert!(unlike.stderr.contains("vertices 0 and 5 are in one place"), "{}", unlike.stderr);
}

#[test]
fn values_that_do_not_fit_are_refused() {
    let ply = tent_as_ply(&[("mass", [1.0, 2.0, f64::NAN, 4.0, 5.0]), ("charge", [0.0; 5])]);
    for (data, values, flags, phrases) in [
        (TENT, "0\n0\n1\n0\n", "", &["line 4", "5 vertices", "4 values"][..]),
        (TENT, "0\n0\n1\n0\n5\n6\n7\n", "", &["line 6", "7 values"]),
        (TENT, "0\n0\n\n0\n5\n", "", &["line 3", "empty"]),
        (TENT, "0\nNaN\n1\n0\n5\n", "", &["line 2", "NaN"]),
        (TENT, "0\n0\n-inf\n0\n5\n", "", &["line 3", "-inf"]),
        (TENT, "0\n0\n1\nhigh\n5\n", "", &["line 4", "\"high\""]),
        (TENT, "a,b\n1,2.5\n1,\n1,2\n1,2\n1,2\n", "--value-column b", &["line 3", "missing"]),
        (TENT, "a,b\n1,2.5\n", "--value-column c", &["\"c\"", "\"a\", \"b\""]),
        (TENT, "a,b\n1,2.5\n3,4.5\n", "", &["several columns", "\"b\"", "--value-column"]),
        (TENT, "vertex,a\n0,1\n1,1\n1,1\n3,1\n4,1\n", "", &["line 4", "vertex 1 has a value already"]),
        (TENT, "vertex,a\n0,1\n1,1\n3,1\n4,1\n", "", &["the number 2"]),
        (TENT, &ply, "", &["\"mass\", \"charge\"", "--value-column"]),
        (TENT, &ply, "--value-column mass", &["line 14", "NaN"]),
        (RING, "a,1\nb,2\nc,3\nD,4\n", "", &["\"d\""]),
        (RING, "name,v\na,1\nb,2\nc,3\nd,4\nb,5\n", "", &["line 6", "\"b\" has a value already"]),
    ] {
        let script = format!("rips-build data --vertex-values values {flags} -o out");
        with_values(data, values).fails(&script, 1, &[&["error: values: "], phrases].concat());
    }
    refused(&ply, "--value-column colour", &["\"colour\"", "\"z\", \"mass\""]);
    refused(TENT, "--value-column w", &["\"x\", \"y\", \"z\""]);
    refused(TENT, "--value-column z --threshold=-1", &["empty"]);
}

#[test]
fn the_options_are_never_ignored() {
    for data in [common::SQUARE, M] {
        with_values(data, "1\n2\n3\n4\n").fails(
            "rips-build data --vertex-values values -o out",
            2,
            &["a mesh", "--to csv"],
        );
    }
    let sandbox = with_values(TENT, HEIGHTS);
    sandbox.fails("rips-build data --format mesh --superlevel -o out", 2, &["--vertex-values"]);
    sandbox.fails("rips-build data --format point-cloud --value-column z -o out", 2, &["a mesh"]);
    sandbox.fails("alpha-build data --value-column z -o out", 2, &["rips-build"]);
    sandbox.fails("rips-build --vertex-values - -o out < data", 2, &["standard input"]);
    sandbox.fails("rips-build data --vertex-values values -o values", 2, &["also the output"]);
    assert_eq!(sandbox.read("values"), HEIGHTS.as_bytes());
    holding(RING).fails("rips-build data --value-column load -o out", 2, &["--vertex-values"]);
}
