//! What `alpha-build` makes of points, atoms and their radii.

use super::*;

/// Atoms so far apart that none hides another.
const ATOMS: &str = "4\nLattice=\"20 0 0 0 20 0 0 0 20\" pbc=\"F F F\" Properties=species:S:1:pos:R:3:Size:R:1\n\
    Si 0 0 0 0.5\nO 9 1 0 1\nO 1 9 1 1.5\nNa 2 1 9 0\n";

const PROTEIN: &str = "\
ATOM      1  N   GLY A   1       0.000   0.000   0.000  1.00  0.00           N
ATOM      2  CA  GLY A   1       9.000   0.000   0.000  1.00  0.00           C
ATOM      3  C   GLY A   1       0.000   9.000   0.000  1.00  0.00           C
HETATM    4 CA    CA A   2       0.000   0.000   9.000  1.00  0.00          CA
";

const DUMP: &str = "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n3\nITEM: BOX BOUNDS ff ff ff\n0 20\n0 20\n0 20\n\
    ITEM: ATOMS id type radius x y z\n3 2 0.75 0 9 0\n1 1 0.25 0 0 0\n2 1 0.5 9 0 0\n";

const DISCS: &str = "name,r,x,y,mass\na,0.5,0,0,7\nb,1,9,0,7\nc,1.5,0,9,7\n";

/// A ball enters at minus its radius.
#[track_caller]
fn has_radii(content: impl AsRef<[u8]>, flags: &str, expected: &[f64]) {
    let rows = holding(content).table(&format!("alpha-build data {flags} --values radius --to csv"));
    let mut balls: Vec<&Record> = rows.iter().filter(|row| row.text("dim") == "0").collect();
    balls.sort_by_key(|row| row.number("simplex") as usize);
    assert_near(&[balls.iter().map(|row| -row.number("value")).collect()], &[expected], 1e-6);
}

#[track_caller]
fn fails(content: impl AsRef<[u8]>, flags: &str, status: i32, phrases: &[&str]) {
    holding(content).fails(&format!("alpha-build data {flags} -o out"), status, phrases);
}

fn stream(content: impl AsRef<[u8]>, flags: &str) -> String {
    holding(content).ok(&format!("alpha-build data {flags} | cycle-cat --to json"))
}

#[test]
fn a_triangle_has_its_loop_in_either_unit() {
    for (flags, birth, death) in [("", 20.0, 25.0), ("--values radius", 20f64.sqrt(), 5.0)] {
        let rows = holding("0,0\n8,0\n4,8\n").table(&format!("alpha-build data {flags} | persist | cycle-stats"));
        assert_near(
            &[rows.iter().flat_map(|row| [row.number("birth"), row.number("death")]).collect()],
            &[[birth, death]],
            1e-6,
        );
    }
}

#[test]
fn radii_follow_names_then_elements_then_the_table() {
    has_radii(ATOMS, "--radii Si=0.375,O=1.275,Na=0", &[0.375, 1.275, 1.275, 0.0]);
    has_radii(ATOMS, "--radii vdw", &[2.19, 1.5, 1.5, 2.5]);
    has_radii(ATOMS, "--radii vdw --radii na=1", &[2.19, 1.5, 1.5, 1.0]);
    has_radii(PROTEIN, "--radii CA=2,C=1,N=0.5,Ca=3", &[0.5, 2.0, 1.0, 3.0]);
    has_radii(PROTEIN, "--radii Ca=3,N=0.5,C=1,CA=2", &[0.5, 2.0, 1.0, 3.0]);
    has_radii(DUMP, "--radii 1=1,2=2", &[1.0, 1.0, 2.0]);
}

#[test]
fn radii_come_from_a_column_by_name_or_number() {
    for (column, others) in [("r", "--columns x,y"), ("2", "--columns 2-4"), ("R", "--columns x,y,mass")] {
        has_radii(DISCS, &format!("--radius-column {column} {others}"), &[0.5, 1.0, 1.5]);
    }
    let (points, labels) = points_in(&stream(DISCS, "--radius-column r --columns x,y"));
    assert_near(&points, &[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]], 1e-6);
    assert_eq!(labels, ["a", "b", "c"]);
    has_radii("0,9,0\n1,2,3\n0,0,9\n", "--transpose --radius-column 2", &[1.0, 2.0, 3.0]);
    has_radii(ATOMS, "--radius-column Size", &[0.5, 1.0, 1.5, 0.0]);
    has_radii("3\n\nC 0 0 0 1\nC 9 0 0 2\nC 0 9 0 3\n", "--radius-column 5", &[1.0, 2.0, 3.0]);
    has_radii(DUMP, "--radius-column radius", &[0.25, 0.5, 0.75]);
    let header = b"{'descr': '|u1', 'fortran_order': False, 'shape': (3, 3)}\n";
    let array = [&b"\x93NUMPY\x01\0"[..], &[header.len() as u8, 0], header, &[0, 0, 1, 9, 0, 2, 0, 9, 3]].concat();
    has_radii(array, "--radius-column 3", &[1.0, 2.0, 3.0]);
}

#[test]
fn radii_follow_the_chosen_atoms_and_their_copies() {
    has_radii(ATOMS, "--radius-column size --atoms O --repeat 2,1,1", &[1.0, 1.5, 1.0, 1.5]);
    has_radii(ATOMS, "--radii Si=1,Na=2 --atoms Na,Si --repeat 1,1,2", &[1.0, 2.0, 1.0, 2.0]);
}

#[test]
fn a_missing_or_senseless_radius_is_refused() {
    fails(ATOMS, "--radii Si=1", 1, &["data:", "no radius for Na, O (3 atoms)", "add Na=R"]);
    fails(ATOMS, "--radii Si=1,O=1,Mg=1", 1, &["warning", "\"Mg\"", "no radius for Na"]);
    fails(DUMP, "--radii vdw", 1, &["nor vdw", "1, 2"]);
    fails(ATOMS, "--radii vdw,O=1,o=2", 2, &["both O=1 and o=2"]);
    for radii in ["Si=-1", "Si=inf", "Si=nan", "Si=", "Si", "=1", "1.5"] {
        fails(ATOMS, &format!("--radii {radii}"), 2, &["--radii", "radius"]);
    }
    for (radius, cause) in [("-1", "the radius is -1"), ("inf", "inf"), ("big", "big")] {
        fails(DISCS.replace("b,1", &format!("b,{radius}")), "--radius-column r", 1, &["line 3, column 2", cause]);
        fails(ATOMS.replace("1.5", radius), "--radius-column size", 1, &["line 5, column 5", cause]);
        fails(DUMP.replace("0.25", radius), "--radius-column radius", 1, &["line 11, column 3", cause]);
    }
}

#[test]
fn options_that_the_file_cannot_obey_are_refused() {
    fails(DISCS, "--radius-column size", 1, &["\"size\", which the file lacks", "\"mass\", or a number from 1 to 5"]);
    fails(DISCS, "--radius-column 0", 1, &["which the file lacks"]);
    fails(DISCS, "--radius-column r --columns r", 1, &["no coordinates"]);
    fails(ATOMS, "--radius-column 2", 1, &["line 2", "a coordinate"]);
    fails(DISCS, "--radii a=1", 2, &["a table", "--radius-column"]);
    fails(PROTEIN, "--radius-column 5", 2, &["--format pdb", "--radii"]);
    fails(ATOMS, "--radii vdw --radius-column size", 2, &["cannot be used with"]);
    fails(DISCS, "", 1, &["--columns x,y", "--radius-column r"]);
}

#[test]
fn a_table_is_points_and_distances_go_to_rips_build() {
    assert_near(
        &points_in(&stream("0,1,2\n1,0,3\n2,3,0\n", "")).0,
        &[[0.0, 1.0, 2.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]],
        1e-6,
    );
    for content in ["source,target,weight\n0,1,1\n", ">a\nAC\n>b\nAG\n", "dim,value,simplex\n0,0,0\n"] {
        fails(content, "", 1, &["needs coordinates", "rips-build"]);
    }
    fails(DISCS, "--format distance", 2, &["point-cloud, npy, off, xyz"]);
    let help = Sandbox::new().ok("alpha-build --help");
    for option in ["--metric manhattan", "--landmarks 3", "--symmetrize min", "--similarity one-minus"] {
        fails(DISCS, option, 2, &["rips-build"]);
        assert!(!help.contains(option.split(' ').next().unwrap()), "{option}");
    }
    assert!(help.contains("--periodic") && !help.contains("matrix"));
}

#[test]
fn the_history_has_the_options() {
    let json: serde_json::Value = serde_json::from_str(&stream(ATOMS, "--radii vdw,O=1.25 --values radius")).unwrap();
    let history = json["history"].to_string();
    assert!(["alpha-build", "vdw,O=1.25", "radius", "xyz"].iter().all(|word| history.contains(word)), "{history}");
}

#[test]
#[ignore = "needs ase"]
fn the_van_der_waals_radii_are_those_that_ase_has_from_alvarez() {
    let script = "from ase.data import chemical_symbols as s; from ase.data.vdw_alvarez import vdw_radii as r; \
                  [print(s[z], x) for z, x in enumerate(r) if x > 0]";
    let table = Sandbox::new().ok(&format!("python3 -c '{script}'"));
    let rows: Vec<(&str, f64)> =
        table.lines().map(|line| line.split_once(' ').unwrap()).map(|(name, r)| (name, r.parse().unwrap())).collect();
    let atom =
        |(at, row): (usize, &(&str, f64))| format!("{} {} {} {}\n", row.0, at % 5 * 9, at / 5 % 5 * 9, at / 25 * 9);
    let atoms: String = rows.iter().enumerate().map(atom).collect();
    let radii: Vec<f64> = rows.iter().map(|row| row.1).collect();
    has_radii(format!("{}\n\n{atoms}", rows.len()), "--format xyz --radii vdw", &radii);
}

#[test]
fn points_on_a_periodic_line_go_round_a_circle() {
    let sandbox = holding("0\n1\n3\n6\n");
    sandbox.ok("alpha-build data --period 10 --dim 1 --values radius | persist | lp-emit | lp-solve -o cycles");
    sandbox.ok("cycle-check cycles");
    let [row] = &sandbox.table("cycle-stats cycles --to csv")[..] else { panic!("there is one loop") };
    assert_eq!(["birth", "death", "cost"].map(|column| row.number(column)), [2.0, INF, 10.0]);
}
