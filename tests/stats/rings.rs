//! Rings of known structures, and the reports whose rows are rings, edges or points.

use crate::atoms::fullerene;
use crate::common::{Record, SQUARE, Sandbox, close};

const DIAMOND: &str = "2\nLattice=\"0 1.78 1.78 1.78 0 1.78 1.78 1.78 0\"\nC 0 0 0\nC 0.89 0.89 0.89\n";

fn cells(rows: &[Record], columns: &[&str]) -> Vec<String> {
    rows.iter().map(|row| columns.iter().map(|column| row.text(column)).collect::<Vec<_>>().join(",")).collect()
}

fn sizes(sandbox: &Sandbox, script: &str) -> String {
    cells(&sandbox.table(&format!("{script} | cycle-stats --summary")), &["ring_sizes"]).join("\n")
}

/// A frame of LAMMPS with atoms of these ids and types, at these points of a plane.
fn dump(atoms: &[(usize, &str, [f64; 2])]) -> String {
    let lines: String = atoms.iter().map(|(id, kind, [x, y])| format!("{id} {kind} {x} {y} 5\n")).collect();
    let (count, bounds) = (atoms.len(), "ITEM: BOX BOUNDS pp pp pp\n0 10\n0 10\n0 10");
    format!("ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{count}\n{bounds}\nITEM: ATOMS id type element x y z\n{lines}")
}

#[test]
fn a_fullerene_has_all_its_faces_and_its_equators() {
    let sandbox = Sandbox::new();
    sandbox.write("c60.xyz", fullerene());
    for route in [
        "rips-build c60.xyz --threshold 0 | cycle-rings --bonds C-C=1.6",
        "rips-build c60.xyz --threshold 1.6 | cycle-rings",
        "alpha-build c60.xyz --values radius | persist | lp-emit --top 1 | lp-solve | cycle-rings --at 0.8",
    ] {
        assert_eq!(sizes(&sandbox, &format!("{route} --max-size 20")), "5:12 6:20 18:10", "{route}");
    }
    let rings = "rips-build c60.xyz --threshold 1.6 | cycle-rings --max-size 20";
    assert_eq!(sizes(&sandbox, &format!("{rings} --kind guttman")), "5:12 6:20");
    sandbox.same(&format!("{rings} --threads 1"), &format!("{rings} --threads 3 | cycle-cat"));
}

#[test]
fn a_cell_has_its_share_of_the_rings_of_its_tilings() {
    let sandbox = Sandbox::new();
    sandbox.write("diamond.xyz", DIAMOND);
    for (repeat, expected) in [("1", "6:4"), ("1,2,1", "6:8"), ("3", "6:108")] {
        let script = format!("rips-build diamond.xyz --repeat {repeat} --threshold 1.7 | cycle-rings");
        assert_eq!(sizes(&sandbox, &script), expected);
    }
    let bond = 0.89 * 3f64.sqrt();
    let rows = sandbox.table("rips-build diamond.xyz --threshold 0 | cycle-rings --bonds C-C=1.7 | cycle-stats");
    assert_eq!(cells(&rows, &["size", "vertices", "cycle_birth", "bar"]), ["6,0 1 0 1 0 1,,"; 4]);
    for row in rows {
        assert!(close(row.number("length"), 6.0 * bond) && close(row.number("roundness"), 1.0), "{row:?}");
        assert!(close(row.number("roughness"), 0.25), "{row:?}");
    }
}

#[test]
fn a_ring_across_a_wall_is_measured_in_one_piece() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "1,0\n9,0\n9,1\n1,1\n2,0.5\n");
    let script = "rips-build points --period 10 | persist | cycle-rings --at 2 | cycle-stats";
    let rows = sandbox.table(script);
    assert_eq!(cells(&rows, &["ring", "vertices", "cycle_birth", "bar"])[1], "1,0 1 2 3,2,5");
    assert_eq!(cells(&rows, &["length", "centre", "roughness"])[1], "6,0 0.5,0");
    assert!(close(rows[1].number("roundness"), 0.5) && close(rows[1].number("cycle_death"), 5f64.sqrt()));
    // The triangle is filled as soon as it closes.
    assert_eq!((rows[0].text("cycle_death"), rows[0].text("bar")), (rows[0].text("cycle_birth"), ""));
    for (selection, kept) in [
        ("--size 3", "0"),
        ("--ring 1", "1"),
        ("--top 1", "1"),
        ("--bar 5", "1"),
        ("--min-persistence 0.1", "1"),
        ("--finite --birth :1.5", "0"),
        ("--death 2:", "1"),
    ] {
        assert_eq!(cells(&sandbox.table(&format!("{script} {selection}")), &["ring"]), [kept], "{selection}");
    }
}

#[test]
fn the_edges_past_the_enclosing_radius_are_bonds_too() {
    let sandbox = Sandbox::new();
    sandbox.write("line", "0,0\n1,0\n2,0\n");
    assert_eq!(sizes(&sandbox, "rips-build line --threshold 2 | cycle-rings"), "3:1");
    sandbox.fails("echo 1,2,1 | rips-build --format lower | cycle-rings --at 2 > rings", 0, &["stops at 1"]);
}

#[test]
fn rings_are_followed_through_the_frames_by_the_ids_of_their_atoms() {
    let square =
        |x: f64| [(2, "1 Si", [x, 1.0]), (5, "2 O", [x + 1.0, 1.0]), (3, "1 Si", [x + 1.0, 2.0]), (9, "2 O", [x, 2.0])];
    let (mut broken, mut reordered) = (square(1.0), square(1.0));
    broken[3].2 = [6.0, 6.0];
    (reordered[1].2, reordered[2].2) = (reordered[2].2, reordered[1].2);
    // Another atom changes the numbers of the ring's, and later the ring drifts through a wall.
    let crowded = [&[(1, "2 O", [7.0, 7.0])], &square(1.0)[..]].concat();
    let frames = [&square(1.0)[..], &crowded, &broken, &square(9.5), &square(-0.2), &square(3.0), &reordered];
    let sandbox = Sandbox::new();
    sandbox.write("dump", frames.map(dump).concat());
    let lifetimes = |frames: &str, bonds: &str| {
        let script =
            format!("rips-build dump --frames {frames} --threshold 1.1 | cycle-rings {bonds} | cycle-stats --per ring");
        cells(&sandbox.table(&script), &["size", "labels", "frames", "first", "last", "longest_run"])
    };
    assert_eq!(lifetimes("all", ""), ["4,Si:2; O:5; Si:3; O:9,5,1,6,3", "4,Si:2; Si:3; O:5; O:9,1,7,7,1"]);
    assert_eq!(lifetimes("2:7:2", "--bonds Si-O=1.1 --count Si"), ["2,Si:2; O:5; Si:3; O:9,3,2,6,3"]);
    assert_eq!(lifetimes("all", "--bonds 1-2=1.1 --count 1"), ["2,Si:2; O:5; Si:3; O:9,5,1,6,3"]);
    sandbox.ok("rips-build dump --frames all --threshold 1.1 | cycle-rings -o rings");
    assert_eq!(cells(&sandbox.table("cycle-stats rings"), &["frame"]), ["1", "2", "4", "5", "6", "7"]);
    assert_eq!(cells(&sandbox.table("cycle-stats rings --summary"), &["files", "ring_sizes"]), ["7,4:6"]);
}

#[test]
fn the_scaffold_counts_the_cycles_and_the_rings_through_each_edge_and_point() {
    let sandbox = Sandbox::new();
    sandbox.write("grid", "name,x,y\na,0,0\nb,1,0\nc,2,0\nd,0,1\ne,1,1\nf,2,1\n");
    sandbox.write("turned", "name,x,y\ne,1,1\nd,0,1\nb,1,0\na,0,0\n").write("square", SQUARE);
    sandbox.ok(
        "for f in grid turned square; do rips-build $f | persist | tee $f.bars | lp-emit | lp-solve -o $f.cycles; done",
    );
    sandbox.ok("cycle-rings grid.bars --at 1 -o grid.rings");
    for file in ["grid.cycles", "grid.rings"] {
        let edges = sandbox.table(&format!("cycle-stats {file} --per edge"));
        assert_eq!(
            cells(&edges, &["simplex", "frequency"]),
            ["0 1,1", "0 3,1", "1 2,1", "1 4,2", "2 5,1", "3 4,1", "4 5,1"]
        );
        assert!(
            edges.iter().all(|row| close(row.number("persistence"), row.number("frequency") * (2f64.sqrt() - 1.0)))
        );
        let points = sandbox.table(&format!("cycle-stats {file} turned.cycles --per point"));
        assert_eq!(
            cells(&points, &["vertex", "label", "frequency"]),
            ["0,a,2", "1,b,3", "2,c,1", "3,d,2", "4,e,3", "5,f,1"]
        );
    }
    let pooled = sandbox.table("cycle-stats square.cycles square.bars --per point");
    assert_eq!(cells(&pooled, &["vertex", "frequency"]), ["0,2", "1,2", "2,2", "3,2"]);
    let endless = sandbox.table("rips-build square --threshold 1 | persist | cycle-stats --per edge");
    assert_eq!(cells(&endless, &["frequency", "persistence"]), ["1,0"; 4]);
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("diamond.xyz", DIAMOND).write("square", SQUARE);
    sandbox.ok("rips-build diamond.xyz --threshold 1 -o atoms; cycle-rings atoms --bonds C-C=1.7 -o rings");
    sandbox.ok("rips-build square | persist -o bars");
    for (script, status, phrase) in [
        (
            "cycle-rings atoms --bonds C-O=2",
            1,
            "atoms: no atom has the element, type or name \"O\"; give --bonds some of C",
        ),
        ("cycle-rings atoms --count Si", 1, "give --count some of C"),
        ("cycle-rings atoms --bonds C-C", 2, "as in Si-O=2"),
        ("cycle-rings atoms --bonds C-C=-1", 2, "above 0"),
        ("cycle-rings atoms --bonds C-C=2 --at 1", 2, "cannot be used with"),
        ("cycle-rings atoms --bonds C-C=170", 1, "more than 20 cells"),
        ("cycle-rings atoms --bonds C-C=17", 1, "more than 1000 bonds"),
        ("cycle-rings atoms --bonds C-C=1.7 --max-rings 3", 1, "more than 3 rings"),
        ("cycle-rings atoms --at 2", 1, "past the filtration's threshold"),
        ("cycle-rings bars", 2, "nothing says which points are bonded"),
        ("cycle-rings bars --bonds C-C=1", 1, "no elements or names"),
        ("cube-build square | cycle-rings --at 1", 1, "an image has no bonds"),
        ("lp-emit rings", 1, "this is a set of rings"),
        ("cycle-stats rings --finite", 1, "run persist before cycle-rings"),
        ("cycle-stats rings --ring 4", 1, "ring 4 does not exist"),
        ("cycle-stats bars --per ring", 1, "run cycle-rings first"),
        ("cycle-stats bars --size 4", 1, "run cycle-rings first"),
        ("cycle-stats bars rings", 1, "report on them apart"),
        ("cycle-stats rings bars", 1, "report on them apart"),
        ("cycle-stats rings rings --compare", 1, "--per ring"),
    ] {
        sandbox.fails(&format!("{script} -o out"), status, &[phrase]);
    }
    sandbox.ok("test ! -e out; cycle-rings atoms --bonds C-C=1.7 --max-rings 4 | cmp - rings");
}
