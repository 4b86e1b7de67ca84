//! Periodic materials: cells that wrap unasked, are tiled as needed or are open on one side, and loops that wind.

use super::*;

fn extended(keys: &str, atoms: impl IntoIterator<Item = [f64; 3]>) -> String {
    let lines: Vec<String> = atoms.into_iter().map(|[x, y, z]| format!("Si {x} {y} {z}\n")).collect();
    format!("{}\n{keys}\n{}", lines.len(), lines.concat())
}

/// The eight atoms of the cubic cell of silicon.
fn silicon() -> String {
    let faces = [[0.0, 0.0, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0]];
    let atoms = faces.into_iter().flat_map(|face| [0.0, 0.25].map(|shift| face.map(|x: f64| 5.43 * (x + shift))));
    extended("Lattice=\"5.43 0 0 0 5.43 0 0 0 5.43\" pbc=\"T T T\"", atoms)
}

fn bars_of(sandbox: &Sandbox, build: &str) -> Vec<Bar> {
    bars_in(&sandbox.table(&format!("{build} | persist --to csv")))
}

fn essential(bars: &[Bar]) -> Vec<usize> {
    bars.iter().filter(|bar| bar.2 == INF).map(|bar| bar.0).collect()
}

#[test]
fn a_declared_cell_that_is_too_small_is_tiled() {
    let sandbox = holding(silicon());
    let run = sandbox.run("alpha-build data -o out");
    assert!(run.stderr.contains("8 copies of the cell, as by --repeat 2,2,2"), "{}", run.stderr);
    let tiled = bars_of(&sandbox, "alpha-build data --periodic --repeat 2");
    assert_eq!(essential(&tiled), [0, 1, 1, 1, 2, 2, 2]);
    assert_eq!(bars_of(&sandbox, "alpha-build data"), tiled);
    assert_eq!(bars_of(&sandbox, "alpha-build data --periodic --repeat auto"), tiled);
    assert_eq!(essential(&bars_of(&sandbox, "alpha-build data --no-periodic")), [0]);
    sandbox.fails("alpha-build data --periodic -o out", 1, &["too small", "--repeat auto"]);
    sandbox.fails("alpha-build data --max-points 20 -o out", 1, &["8 copies", "--no-periodic"]);
    sandbox.fails("alpha-build data --no-periodic --repeat auto -o out", 2, &["a cell that wraps"]);
}

#[test]
fn repeat_auto_tiles_each_side_as_far_as_it_needs() {
    let sandbox = holding("0,0\n");
    let note = |build: &str| sandbox.run(&format!("{build} --repeat auto -o out")).stderr;
    assert!(note("alpha-build data --period 1,4").contains("--repeat 3,3"));
    assert!(note("rips-build data --period 1,4 --threshold 1.5").contains("--repeat 5,2"));
    // The shortest translation is the difference of these sides.
    let bars = bars_of(&sandbox, "rips-build data --box 1,0,1.5,0.866 --threshold 1.1 --repeat auto");
    assert_eq!(essential(&bars), [0, 1, 1]);
    assert!(sandbox.ok("cycle-cat out --info").contains("auto"));
    sandbox.fails("rips-build data --period 1 --repeat auto -o out", 2, &["--threshold"]);
}

#[test]
fn loops_that_wind_round_the_box_are_no_rings() {
    let sandbox = holding(silicon());
    sandbox.ok("rips-build data --threshold 2.5 | persist | lp-emit | lp-solve -o cell");
    let rows = sandbox.table("cycle-stats cell --to csv");
    assert!(rows.len() == 9 && rows.iter().all(|row| !["", "0 0 0"].contains(&row.text("winding"))), "{rows:?}");
    assert_eq!(sandbox.table("cycle-stats cell --summary --to csv")[0].text("ring_sizes"), "");
    sandbox.ok("alpha-build data --repeat 3 | persist | lp-emit --dim 1 --stable 0.1 | lp-solve -o tiled");
    assert_eq!(sandbox.table("cycle-stats tiled --summary --to csv")[0].text("ring_sizes"), "6:214");
}

#[test]
fn a_winding_counts_the_sides_as_they_were_given() {
    let winding = |content: &str, build: &str| {
        holding(content).table(&format!("{build} | persist | cycle-stats --to csv"))[0].text("winding").to_owned()
    };
    let row = "0,0\n1,0\n2,0\n3,0\n";
    assert_eq!(winding(row, "rips-build data --columns 1,2 --period 4,0 --threshold 1"), "1 0");
    assert_eq!(winding(row, "rips-build data --columns 1,2 --box 9,9,13,9 --threshold 1"), "-1 1");
    assert_eq!(winding("0,0\n0,1\n0,2\n0,3\n", "alpha-build data --columns 1,2 --period 9,4 --threshold 0.3"), "0 1");
    assert_eq!(winding("0 0 0 0\n9 9 9 9\n9 9 9 9\n", "cube-build data --periodic --threshold 1"), "0 1");
    assert_eq!(winding(common::SQUARE, "rips-build data --period 9"), "0 0");
    assert_eq!(winding(common::SQUARE, "rips-build data"), "");
}

#[test]
fn the_filtration_of_a_slab_stops_where_its_surface_meets_itself() {
    let mut rng = fastrand::Rng::with_seed(3);
    let lattice = (0..108).map(|at| [at % 6, at / 6 % 6, at / 36].map(|count| f64::from(count) + 0.1 * rng.f64()));
    let sandbox = holding(extended("Lattice=\"6 0 0 0 6 0 0 0 20\" pbc=\"T T F\"", lattice));
    assert!(sandbox.run("alpha-build data --periodic -o out").stderr.contains("stops below"));
    let bars = bars_of(&sandbox, "alpha-build data --periodic");
    assert_eq!(essential(&bars), [0, 1, 1, 2]);
    assert_eq!(bars, bars_of(&sandbox, "alpha-build data --threshold 2"));
    assert_eq!(essential(&bars_of(&sandbox, "alpha-build data --dim 1")), [0, 1, 1]);
    sandbox.ok("persist out | lp-emit --dim 1 --top 3 | lp-solve | cycle-check");
    let sheet = extended("Lattice=\"2.46 0 0 1.23 2.13 0 0 0 20\" pbc=\"T T F\"", [[0.0; 3], [1.23, 0.71, 0.0]]);
    holding(sheet).fails("alpha-build data --periodic -o out", 1, &["too small"]);
    // A ring has the Euler characteristic of a wire, but does not go round the box.
    let ring =
        (0..12).map(|at| f64::from(at) * std::f64::consts::FRAC_PI_6).map(|a| [2.0 * a.cos(), 2.0 * a.sin(), 0.0]);
    let tube = holding(extended("Lattice=\"9 0 0 0 9 0 0 0 1.5\" pbc=\"F F T\"", ring));
    tube.fails("alpha-build data --periodic -o out", 1, &["too small"]);
    assert_eq!(essential(&bars_of(&tube, "alpha-build data")), [0, 1]);
}

#[test]
fn an_atom_on_opposite_walls_is_there_once() {
    let atoms =
        [[0.0, 0.0, 0.0], [4.001, 0.0, 0.0], [1.0, 1.0, 1.0], [5.0, 3.999, 4.0], [2.0, 2.0, 2.0], [6.0, 2.0, 2.0]];
    let text = extended("Lattice=\"4 0 0 1 4 0 0 0 4\"", atoms);
    assert_eq!(points(&text, "").1, ["Si:0", "Si:2", "Si:4"]);
    assert_eq!(points(&text, "--repeat 2 --no-periodic").0.len(), 24);
    assert_eq!(points(&text, "--no-periodic").0.len(), 6);
}

#[test]
fn a_simulation_in_the_plane_is_no_stack_of_planes() {
    let dump = |names: &str, z: &str| {
        let sites = (0..36).filter(|&at| at != 14 && at != 29).map(|at| (at, f64::from(at % 6), f64::from(at / 6)));
        let rows: String = sites.map(|(at, i, j)| format!("{at} {} {}{z}\n", i + j % 2.0 / 2.0, 0.866 * j)).collect();
        let head = "ITEM: NUMBER OF ATOMS\n34\nITEM: BOX BOUNDS pp pp pp\n0 6\n0 5.196\n-0.5 0.5";
        holding(format!("{head}\nITEM: ATOMS id {names}\n{rows}"))
    };
    let count = |sandbox: &Sandbox, flags: &str| {
        let solve = "persist | lp-emit --dim 1 --stable 0.2 | lp-solve | cycle-stats --to csv";
        sandbox.table(&format!("alpha-build data {flags} | {solve}")).len()
    };
    assert_eq!(count(&dump("x y", ""), "--periodic"), 3);
    let sandbox = dump("x y z", " 0");
    for flags in ["", "--periodic", "--periodic --repeat 3"] {
        sandbox.fails(&format!("alpha-build data {flags} -o out"), 1, &["same z", "--period 6,5.196,0"]);
    }
    assert_eq!(count(&sandbox, "--period 6,5.196,0"), 3);
}

#[test]
fn frames_for_ovito_keep_the_cell_and_its_origin() {
    let keys = "Lattice=\"4 0 0 3 5 0 0 0 9\" pbc=\"T T F\" Origin=\"-10 -10 -10\"";
    let atoms = [[-9.5, -10.0, -9.0], [-6.5, -10.0, -9.0], [-6.5, -9.0, -9.0], [-9.5, -9.0, -9.0]];
    let script = "rips-build data --threshold 1.2 | persist | lp-emit | lp-solve | cycle-plot -o a.xyz; cat a.xyz";
    let frames = holding(extended(keys, atoms)).ok(script);
    assert!(frames.contains(keys), "{frames}");
}
