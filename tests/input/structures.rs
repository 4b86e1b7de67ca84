//! Agreement with the files that the field's own tools write, and with real ones.

use serde_json::Value;

use super::common::reference_data;
use super::*;

#[test]
#[ignore = "needs ase, gemmi and plyfile"]
fn files_of_ase_gemmi_and_plyfile_are_read_as_those_read_them() {
    let sandbox = Sandbox::new();
    let cases = sandbox.ok(&format!("python3 {}/tests/input/structures.py", env!("CARGO_MANIFEST_DIR")));
    assert!(cases.lines().count() > 100);
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let build = format!("rips-build {}", case["arguments"].as_str().unwrap());
        eprintln!("{build}");
        let json = sandbox.ok(&format!("{build} | cycle-cat --to json"));
        let ((mut found, labels), tolerance) = (points_in(&json), case["tolerance"].as_f64().unwrap());
        let rows = |key: &str| serde_json::from_value::<Vec<Vec<f64>>>(case[key].clone()).ok();
        let expected = rows("points").unwrap();
        if case["any_order"] == true {
            assert_eq!(found.len(), expected.len());
            let gap = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| (x - y).abs()).sum::<f64>();
            let nearest =
                |point: &Vec<f64>| found.iter().min_by(|a, b| gap(a, point).total_cmp(&gap(b, point))).unwrap().clone();
            found = expected.iter().map(nearest).collect();
        }
        assert_near(&found, &expected, tolerance);
        if !case["labels"].is_null() {
            assert_eq!(Value::from(labels), case["labels"]);
        }
        let stream: Value = serde_json::from_str(&json).unwrap();
        let simplices = |dim: u64| stream["simplices"].as_array().unwrap().iter().filter(move |row| row["dim"] == dim);
        if let Some(distances) = rows("distances") {
            assert!(simplices(1).count() >= found.len() - 1);
            for edge in simplices(1) {
                let [a, b] = [0, 1].map(|end| edge["simplex"][end].as_u64().unwrap() as usize);
                assert!((edge["value"].as_f64().unwrap() - distances[a][b]).abs() < 10.0 * tolerance, "{edge}");
            }
        }
        if !case["triangles"].is_null() {
            assert_eq!(Value::from_iter(simplices(2).map(|row| row["simplex"].clone())), case["triangles"]);
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn real_files_load_untouched() {
    for (arguments, count) in [
        ("silica.pdb.gz", 8268),
        ("silica.pdb.gz --atoms Si --periodic", 2756),
        ("IRMOF-1.cif", 424),
        ("IRMOF-1.cif --atoms Zn --repeat 2", 8 * 32),
        ("1ubq.pdb.gz --atoms CA", 76),
        ("triclinic.extxyz --periodic", 800),
    ] {
        let script = format!(
            "rips-build {}/data/atoms/{arguments} --threshold 1 | cycle-cat --to json",
            reference_data().display()
        );
        assert_eq!(points_in(&Sandbox::new().ok(&script)).0.len(), count, "{arguments}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_awkward_files_have_their_loops() {
    let read = |name: &str| std::fs::read(reference_data().join("awkward").join(name)).unwrap();
    let squares = "square-faces.ply square-colours.ply square.extxyz two-frames.xyz square.lammpstrj square.cif \
                   square-energy-comment.xyz no-keyword.off scipy-dense.mtx labels.csv";
    squares.split_whitespace().for_each(|name| has_loop(read(name), "", 1.0, SQRT_2));
    for (name, flags, birth, death) in [
        ("ring.pdb", "", 3.827, 9.239),
        ("scipy-pattern.mtx", "", 1.0, INF),
        ("quotes.fasta", "", 2.0, 4.0),
        ("concave-frame.off", "--format mesh", 0.0, INF),
        ("corr-upper-unit-diagonal.csv", "--similarity one-minus", 0.2, 0.8),
        ("corr-zero-diagonal.txt", "--similarity one-minus-abs", 0.2, 0.8),
        ("network-blank-cells.csv", "--missing inf", 1.0, INF),
        ("perseus-distmat.txt", "--skip-lines 2", 1.0, 2.0),
        ("nodes-then-edges.txt", "--format sparse", 1.0, INF),
        ("names-composed.csv", "", 1.0, INF),
    ] {
        has_loop(read(name), flags, birth, death);
    }
}
