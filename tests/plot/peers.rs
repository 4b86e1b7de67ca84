//! The meshes in VTK, the frames in ASE and the script in PyMOL, through the scripts beside this file.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::{Sandbox, close};
use crate::{FOAM, OCTAHEDRON, RINGS, SOLVE, cavity, glass};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/plot");

#[test]
#[ignore = "needs Python's vtk"]
fn vtk_reads_both_meshes_and_finds_the_reported_sizes() {
    let sandbox = Sandbox::new();
    sandbox.write("octahedron", OCTAHEDRON);
    for (data, points, size) in [(RINGS, 100, "length"), ("octahedron --dim 2", 6, "cycle_area")] {
        let rows = sandbox.table(&format!(
            "rips-build {data} | persist | lp-emit --loss triangle | lp-solve | tee cycles | cycle-stats"
        ));
        let read = sandbox.ok(&format!(
            "cycle-plot cycles -o a.vtk; cycle-plot cycles -o a.obj; python3 '{HERE}/read_meshes.py' a.vtk a.obj"
        ));
        let read: Value = serde_json::from_str(&read).unwrap();
        assert_eq!([&read["vtk_points"], &read["obj_points"]], [&json!(points); 2]);
        let columns = [size.to_owned(), "area".to_owned(), format!("original_{size}"), "original_area".to_owned()];
        for (row, (role, column)) in rows.iter().flat_map(|row| (1..).zip(&columns).map(move |column| (row, column))) {
            let found = read["sizes"][format!("{} {role}", row.text("bar"))].as_f64().unwrap();
            assert!(close(found, row.number(column)), "{column} is {found} in the mesh of {row:?}");
        }
        let total = |column: &str| {
            rows.iter().map(|row| row.number(column) + row.number(&format!("original_{column}"))).sum::<f64>()
        };
        match size {
            "length" => {
                assert_eq!([&read["obj_lines"], &read["obj_faces"]], [total("edges") as u64, total("triangles") as u64])
            }
            // Twice: 8 triangles of the cycle, and 12 of its four tetrahedra.
            _ => assert_eq!([&read["obj_lines"], &read["obj_faces"]], [0, 40]),
        }
    }
}

#[test]
#[ignore = "needs Python's vtk"]
fn vtk_finds_the_reported_sizes_of_lines_quads_and_voxels() {
    let sandbox = Sandbox::new();
    sandbox.write("cavity", cavity());
    let (foam, cavity) = (format!("{FOAM} --spacing 2,3"), "cavity --spacing 2,3,5 --periodic=2 --pixels cells");
    for (data, size) in [(&*foam, "length"), (cavity, "cycle_area")] {
        let rows = sandbox.table(&format!(
            "cube-build {data} | persist | lp-emit --loss triangle --top 9 | lp-solve | tee cycles | cycle-stats"
        ));
        let read = sandbox.ok(&format!(
            "cycle-plot cycles -o a.vtk; cycle-plot cycles -o a.obj; python3 '{HERE}/read_meshes.py' a.vtk a.obj"
        ));
        let read: Value = serde_json::from_str(&read).unwrap();
        let rows: Vec<_> = rows.iter().filter(|row| row.text("death") != "inf").collect();
        assert!(!rows.is_empty() && read["obj_faces"].as_u64() > Some(50));
        for (row, (role, column)) in rows.iter().flat_map(|row| [(1, size), (2, "area")].map(|column| (row, column))) {
            let found = read["sizes"][format!("{} {role}", row.text("bar"))].as_f64().unwrap();
            assert!(close(found, row.number(column)), "{column} is {found} in the mesh of {row:?}");
        }
    }
}

#[test]
#[ignore = "needs NumPy, Pillow and tifffile"]
fn numpy_pillow_and_tifffile_read_the_masks() {
    let sandbox = Sandbox::new();
    // Each odd pixel is a hole, and the numbers of their bars need more than 16 bits.
    sandbox.write(
        "sieve",
        crate::image([517, 517], |[row, column]| (row % 2 * (column % 2) * (517 * row + column)) as f64),
    );
    let said = sandbox.write("cavity", cavity()).ok(&format!(
        "cube-build cavity --spacing 2,0.3,5 | {SOLVE} -o cavity.cycles; cube-build sieve | persist -o sieve.cycles
        for file in {{cavity,sieve}}.{{npy,tif}}; do cycle-plot ${{file%.*}}.cycles --top 258 --mask inside -o $file; done
        python3 '{HERE}/read_masks.py'"
    ));
    assert_eq!(said, "the masks agree\n");
}

#[test]
#[ignore = "needs nibabel, mrcfile, tifffile, gemmi and meshio"]
fn cycles_and_masks_lie_on_random_volumes_in_their_own_libraries() {
    assert_eq!(Sandbox::new().ok(&format!("python3 '{HERE}/place_masks.py'")), "24 volumes agree\n");
}

#[test]
#[ignore = "needs Python's ase"]
fn ase_reads_each_ring_whole() {
    let said = glass().ok(&format!(
        "cycle-plot rings -o rings.xyz; cycle-stats rings -o rings.csv
        python3 '{HERE}/read_frames.py' glass.xyz rings.xyz rings.csv"
    ));
    assert_eq!(said, "30 frames\n");
}

#[test]
#[ignore = "needs PyMOL"]
fn pymol_has_a_state_for_each_item() {
    let sandbox = Sandbox::new();
    let frame = |side| format!("4\n\nC 0 0 0\nC {side} 0 0\nC {side} {side} 0\nC 0 {side} 0\n");
    sandbox.write("run.xyz", [1, 2, 9].map(frame).concat());
    sandbox.write("ask.py", "from pymol import cmd\nprint('found', cmd.get_names(), cmd.count_states('cycle_1'))\n");
    let said = sandbox.ok("rips-build run.xyz --frames all | persist | cycle-plot -o cycles.pml
         PATH=/usr/bin:$PATH pymol -cqy cycles.pml ask.py");
    assert!(said.contains("found ['cycle_1'] 3"), "{said}");
}

#[test]
#[ignore = "needs PyMOL"]
fn pymol_draws_each_cycle_and_selects_its_atoms() {
    let sandbox = glass();
    // PyMOL would take the line with the lattice for an atom.
    sandbox.ok("sed '2s/.*/glass/' glass.xyz >plain.xyz");
    for cycles in ["rings", "voids"] {
        // Debian's launcher needs the system's Python, and not that of a virtual environment.
        let found = sandbox.ok(&format!(
            "cycle-plot {cycles} --top 30 -o cycles.pml
            PATH=/usr/bin:$PATH pymol -cqy plain.xyz cycles.pml '{HERE}/ask_pymol.py' >&2; cat found.json; rm found.json"
        ));
        let found: Value = serde_json::from_str(&found).unwrap();
        for row in sandbox.table(&format!("cycle-stats {cycles}")) {
            let cycle = &found[format!("bar_{}", row.text("bar"))];
            let atoms: BTreeSet<usize> = row.text("vertices").split(' ').filter_map(|word| word.parse().ok()).collect();
            assert_eq!(cycle["atoms"], json!(atoms));
            for (axis, centre) in row.text("centre").split(' ').enumerate() {
                let [low, high] = [0, 1].map(|end| cycle["extent"][end][axis].as_f64().unwrap());
                assert!((low..high).contains(&centre.parse().unwrap()), "{cycle} for {row:?}");
            }
        }
    }
}
