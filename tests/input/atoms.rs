//! XYZ, PDB and LAMMPS files, their frames, and the choice of atoms.

use super::*;

const CORNERS: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];
const ATOMS: &str = "C 0 0 0\nN 1.0 0 0\nC 1 1 0\nO 0 1 0\n";

fn xyz(comment: &str) -> String {
    format!("4\n{comment}\n{ATOMS}")
}

/// `name` has the four columns of the name, the location and the three of the residue.
fn record(name: &str, number: usize, [x, y, z]: [f64; 3], element: &str) -> String {
    format!("ATOM  {:5} {name} B{number:4}    {x:8.3}{y:8.3}{z:8.3}  1.00 31.50          {element:>2}\n", 3 * number)
}

fn pdb(scale: f64) -> String {
    (1..).zip(CORNERS).map(|(at, corner)| record(" CA  ALA", at, corner.map(|x| scale * x), "C")).collect()
}

fn dump(bounds: &str, columns: &str, rows: &str) -> String {
    let count = rows.lines().count();
    format!(
        "ITEM: TIMESTEP\n50\nITEM: NUMBER OF ATOMS\n{count}\nITEM: BOX BOUNDS {bounds}\nITEM: ATOMS {columns}\n{rows}"
    )
}

const CUBE: &str = "pp pp pp\n-2 8\n-2 8\n-2 8";

fn plain_dump() -> String {
    dump(CUBE, "id type x y z", "3 1 1 1 0\n1 2 0 0 0\n4 1 0 1 0\n2 2 1 0 0\n")
}

#[test]
fn the_comment_of_an_xyz_file_is_never_an_atom() {
    for comment in
        ["", "square", "-76.4", "4", "1 2 3", "# C4", "i = 0, time = 0.000, E = -34.1", "it's \"open", "lattice=fcc"]
    {
        assert_eq!(
            points(xyz(comment), ""),
            (CORNERS.map(Vec::from).into(), ["C", "N", "C", "O"].map(String::from).into()),
            "{comment}"
        );
    }
    for comment in ["H 5 5 5", "box 10.0 10.0 10.0", "0 -76.4 0.1 300"] {
        assert_near(&points(xyz(comment), "").0, &CORNERS, 0.0);
    }
    assert_near(&points(format!("4\n{ATOMS}"), "").0, &CORNERS, 0.0);
}

#[test]
fn further_columns_of_an_xyz_file_are_no_coordinates() {
    for text in [
        "4\n\nC 0 0 0 .1 .2 .3\nC 1 0 0 .5 .2 .1\nC 1 1 0 0 0 1\nC 0 1 0 9 9 9\n",
        "4\ngdb 1\t157.7\nC\t0\t0\t0\t-.5\nH\t1.*^0\t0\t0\t.1\nH\t1\t1\t0\t.1\nH\t0\t1\t0\t.1\n1341.3\t1341.3\t1562.6\t3038.3\nC\tC\n",
        "4\nAtoms. Timestep: 0\n1 0 0 0\n2 1 0 0\n1 1 1 0\n2 0 1 0\n",
        "4\nProperties=id:I:1:forces:R:3:species:S:1:pos:R:3 note=\"Lattice=no\"\n1 9 9 9 C 0 0 0\n2 9 8 9 C 1 0 0\n3 9 9 7 C 1 1 0\n4 1 9 9 C 0 1 0\n",
    ] {
        assert_near(&points(text, "").0, &CORNERS, 0.0);
    }
}

#[test]
fn a_table_under_the_count_of_its_rows_is_no_xyz_file() {
    assert_eq!(filtration("3\n\nH 0 4 5\nC 4 0 6\nO 5 6 0\n", ""), filtration("0,4,5\n4,0,6\n5,6,0\n", ""));
    assert_eq!(points("2\n\nann 1 2 3 4\nbob 5 6 7 8\n", "").0[1], [5.0, 6.0, 7.0, 8.0]);
    assert_eq!(points("2\nname a b c d\nP1 1 2 3 4\nP2 5 6 7 8\n", "").0[1], [5.0, 6.0, 7.0, 8.0]);
    assert_eq!(points("2\n\nP1 1 2 3 4\nP2 5 6 7 8\n", "").0[1], [5.0, 6.0, 7.0, 8.0]);
    assert_eq!(points("2\n\nC1 1 2 3 4\nO1 5 6 7 8\n", "").0[1], [5.0, 6.0, 7.0]);
    let mut rng = fastrand::Rng::with_seed(7);
    for count in 3..30 {
        let mut row = |length| (0..length).map(|_| format!(" {}", rng.u8(2..20))).collect::<String>();
        let bare: String = (1..count).map(|at| row(at) + "\n").collect();
        let named: String = (0..count).map(|at| format!("S{at}{}\n", row(at))).collect();
        for text in [bare, format!("{count}\n{named}")] {
            says(text, "", &[&format!("lower triangle of distances: {count} points")]);
        }
    }
}

#[test]
fn columns_or_a_format_ask_for_a_table() {
    assert_eq!(points(pdb(1.0), "--columns 7-8").0[2], [1.0, 1.0]);
    assert_eq!(points(pdb(1.0), "--format point-cloud").0[2].len(), 7);
    holding(pdb(1.0)).fails("rips-build data --transpose", 2, &["--transpose", "--format pdb"]);
    holding(common::SQUARE).fails("rips-build data --atoms C", 2, &["--atoms", "table"]);
}

#[test]
fn frames_count_from_one_and_the_first_is_read_with_a_warning() {
    let doubled = "C 0 0 0\nC 2 0 0\nC 2 2 0\nC 0 2 0\n";
    for text in [
        format!("{}4\n\n{doubled}", xyz("one")),
        format!("MODEL        1\n{}ENDMDL\nMODEL        2\n{}ENDMDL\nEND\n", pdb(1.0), pdb(2.0)),
        format!("{}END\n{}END\n", pdb(1.0), pdb(2.0)),
        plain_dump() + &dump(CUBE, "element x y z", doubled),
    ] {
        has_loop(&text, "", 1.0, SQRT_2);
        says(&text, "--quiet", &["warning", "2 frames", "--frame"]);
        no_warning(&text, "--frame 1");
        has_loop(&text, "--frame 2", 2.0, 2.0 * SQRT_2);
        refused(&text, "--frame 3", &["no frame 3", "2 frames"]);
    }
    // A simulation that is still running has cut its last frame.
    let running = format!("{}4\ntwo\nC 0 0", xyz("one"));
    has_loop(&running, "", 1.0, SQRT_2);
    refused(&running, "--frame 2", &["line 7", "declares 4 atoms"]);
}

#[test]
fn a_count_that_the_file_does_not_bear_out_is_refused() {
    let sandbox = holding(xyz("").replacen('4', "9000000", 1));
    sandbox.fails("rips-build data", 1, &["line 1", "declares 9000000 atoms", "only 4"]);
    refused(xyz("").replacen('4', "99999999999999", 1), "", &["line 1", "limit", "--max-points"]);
    refused(xyz("a").replacen('4', "3", 1), "", &["line 6", "number of atoms"]);
    refused(xyz("a").replacen('4', "5", 1) + &xyz("b"), "", &["line 1", "declares 5 atoms"]);
    refused(xyz("a") + &xyz("b").replacen('4', "3", 1), "--frame 2", &["line 12", "number of atoms"]);
    refused(plain_dump().replace("ATOMS\n4", "ATOMS\n5"), "", &["line 4", "declares 5 atoms"]);
    refused(plain_dump().replace("ATOMS\n4", "ATOMS\n3"), "", &["line 13", "past its 3 atoms"]);
    refused(plain_dump().replace("ATOMS\n4", "ATOMS\n4000000000000"), "", &["line 4", "--max-points"]);
    refused(pdb(1.0), "--max-points 3", &["line 4", "--max-points"]);
}

#[test]
fn a_spoilt_atom_is_named_by_its_line() {
    refused(xyz("").replace("N 1.0", "N nan"), "", &["line 4, column 2", "\"nan\""]);
    refused(xyz("").replace("N 1.0 0", "N 1.0"), "", &["line 4", "3 of an atom's 4 columns"]);
    refused(&pdb(1.0)[..pdb(1.0).len() - 28], "", &["line 4", "columns 47 to 54"]);
    refused(pdb(1.0).replacen("ATOM", "\x1b[1mATOM", 1), "", &["line 1", "before an atom"]);
    refused(pdb(1.0).replace("  ", " "), "", &["line 1", "PDB", "--columns"]);
    refused(plain_dump().replace("4 1 0 1 0", "3 1 0 1 0"), "", &["line 12", "id 3", "line 10"]);
    refused(plain_dump().replace("x y z", "vx vy vz"), "", &["line 9", "no coordinates"]);
}

#[test]
fn a_pdb_file_is_read_by_its_columns() {
    has_loop(
        format!("HEADER    TEST\nREMARK   2 1.50 2.00 3.00\n{}TER\nCONECT    3    6\n", pdb(1.0)),
        "",
        1.0,
        SQRT_2,
    );
    has_loop(pdb(1.0).replace("1       0.000", "1      \u{a0}0.000"), "", 1.0, SQRT_2);
    let (found, labels) = points(record("HD21 ASN", 1234, [-100.5, -999.25, 1234.5], "H"), "");
    assert_eq!((found, labels), (vec![vec![-100.5, -999.25, 1234.5]], vec!["B:ASN1234:HD21".to_owned()]));
    assert_eq!(report(pdb(1.0), "", "")[0].text("labels"), "B:ALA1:CA; B:ALA2:CA; B:ALA3:CA; B:ALA4:CA");
}

#[test]
fn of_alternate_locations_one_is_read() {
    let others =
        [(" CA ASER", 5, 3.0), (" CA BSER", 5, 4.0), (" OG BSER", 5, 5.0), (" OG CSER", 5, 6.0), (" CB DCYS", 5, 7.0)];
    let text: String = others.map(|(name, number, x)| record(name, number, [x, 0.0, 0.0], "")).concat();
    assert_near(&points(&text, "").0, &[[3.0, 0.0, 0.0], [5.0, 0.0, 0.0]], 0.0);
    says(&text, "", &["most occupied location", "3 others"]);
}

#[test]
fn atoms_are_chosen_by_element_type_or_name() {
    let names = [
        (" CA  GLY", "C"),
        ("CA    CA", "CA"),
        (" C   GLY", "C"),
        (" Si     ", ""),
        (" SG  CYS", ""),
        ("FE   HEM", ""),
        (" NA  HEM", ""),
        ("CA   GLY", ""),
        (" CL  LIG", ""),
        ("HG21 XYZ", ""),
        (" SOD SOD", ""),
        (" CMA HEM", ""),
    ];
    let text: String =
        (0..).zip(names).map(|(at, (name, element))| record(name, at, [at as f64, 0.0, 0.0], element)).collect();
    for (wish, kept) in [
        ("CA", &[0, 7][..]),
        ("Ca", &[1]),
        ("C", &[0, 2, 7, 11]),
        ("Na", &[10]),
        ("Si", &[3]),
        ("SI", &[3]),
        ("S", &[4]),
        ("Fe,N", &[5, 6]),
        ("Cl", &[8]),
        ("H", &[9]),
    ] {
        let found: Vec<i32> = points(&text, &format!("--atoms {wish}")).0.iter().map(|point| point[0] as i32).collect();
        assert_eq!(found, kept, "{wish}");
    }
    refused(pdb(1.0), "--atoms Ca", &["\"Ca\"", "C, CA"]);
    says(&text, "--atoms CA,Zn --quiet", &["warning", "\"Zn\""]);
    assert_eq!(points(xyz(""), "--atoms C").1, ["C:0", "C:2"]);
    assert_eq!(points(plain_dump(), "--atoms 1").1, ["1:3", "1:4"]);
}

#[test]
fn labels_that_repeat_come_with_their_numbers() {
    let shown = holding(xyz("-152.25")).ok("rips-build data | persist | lp-emit | lp-solve | cycle-stats --to table");
    assert!(shown.contains("C (0); N; C (2); O"), "{shown}");
    assert_eq!(report(xyz("-152.25"), "", "")[0].text("labels"), "C; N; C; O");
}

#[test]
fn a_dump_may_be_scaled_unwrapped_tilted_and_unsorted() {
    // The sides (10, 0, 0), (-2, 10, 0) and (1, 3, 10) from the corner (0, 0, 0).
    let shares = "4 1 .02 .1 0\n2 1 .1 0 0\n1 1 0 0 0\n3 1 .12 .1 0\n";
    for text in [
        plain_dump(),
        format!("ITEM: UNITS\nmetal\nITEM: TIME\n0.5\n{}", plain_dump()),
        dump(CUBE, "type xu yu zu vx id", "1 1 1 0 9 30\n1 0 0 0 9 7\n1 0 1 0 9 500\n1 1 0 0 9 8\n"),
        dump(CUBE, "id type xs ys zs", "1 1 .2 .2 .2\n2 1 .3 .2 .2\n3 1 .3 .3 .2\n4 1 .2 .3 .2\n"),
        dump("xy xz yz pp pp pp\n-2 11 -2\n0 13 1\n0 10 3", "id type xsu ysu zsu", shares),
        dump("abc origin pp pp pp\n10 0 0 0\n-2 10 0 0\n1 3 10 0", "id type xs ys zs", shares),
    ] {
        assert_near(&points(text, "").0, &CORNERS, 1e-12);
    }
}

#[test]
fn resaved_files_give_the_same_points() {
    let extended = xyz("Lattice=\"1.5 0 0 0 9 0 0 0 9\" Properties=species:S:1:pos:R:3 pbc=\"T T T\"");
    let crystal = format!("CRYST1    1.500    9.000    9.000  90.00  90.00  90.00 P 1\n{}", pdb(1.0));
    for (text, flags) in [
        (xyz("").repeat(2), "--frame 2"),
        (xyz("a square"), ""),
        (extended, "--periodic"),
        (crystal, "--periodic --atoms CA"),
        (plain_dump(), "--periodic"),
    ] {
        let clean = filtration(&text, flags);
        resaved(&text).iter().for_each(|variant| assert_eq!(filtration(variant, flags), clean, "{text}"));
    }
}

#[test]
fn atoms_may_be_the_points_of_a_list() {
    let sandbox = holding(xyz(""));
    sandbox.write("edges", "0 1 1\n1 2 1\n2 3 1\n0 3 1\n");
    let script = "rips-build edges --format sparse --points data --frame 1 | persist | cycle-stats --to csv";
    assert_eq!(sandbox.table(script)[0].text("labels"), "C; N; C; O");
}

#[test]
fn the_most_occupied_conformer_is_read() {
    let site = |name, share, x| record(name, 1, [x, 0.0, 0.0], "C").replace("  1.00 31", &format!("  {share} 31"));
    let text = [site(" CA ASER", "0.10", 5.0), site(" OG ASER", "0.10", 6.0), site(" CA BALA", "0.90", 7.0)].concat();
    assert_eq!(points(text, ""), (vec![vec![7.0, 0.0, 0.0]], vec!["B:ALA1:CA".to_owned()]));
}

#[test]
fn atoms_of_other_chains_segments_or_residues_are_no_alternates() {
    let pair = |x| [" CG APHE", " CG BPHE"].map(|name| record(name, 1, [x, 0.0, 0.0], "C")).concat();
    let chains = pair(0.0).replace("PHE B", "PHEAA") + &pair(9.0).replace("PHE B", "PHEBA");
    assert_eq!(points(chains, "").1, ["AA:PHE1:CG", "BA:PHE1:CG"]);
    for second in [pair(9.0).replace("           C", "      SEG2 C"), pair(9.0).replace("PHE", "TYR"), pair(9.0)] {
        assert_near(&points(pair(0.0) + &second, "").0, &[[0.0; 3], [9.0, 0.0, 0.0]], 0.0);
    }
}

#[test]
fn a_cell_may_follow_its_atoms_and_must_be_filled() {
    let cell = |side: f64| format!("CRYST1{side:9.3}    9.000    9.000  90.00  90.00  90.00 P 1\n");
    let expected = |side| filtration(cell(side) + &pdb(1.0), "--periodic");
    let frames = format!("{atoms}{}END\n{atoms}{}END\n", cell(1.5), cell(1.25), atoms = pdb(1.0));
    assert_eq!(filtration(&frames, "--periodic"), expected(1.5));
    assert_eq!(filtration(&frames, "--periodic --frame 2"), expected(1.25));
    assert_eq!(filtration(cell(1.5) + &pdb(1.0), ""), filtration(pdb(1.0), ""));
    refused(cell(1.5).replace("P 1", "P 21") + &pdb(1.0), "--periodic", &["line 1", "--box 1.5,0,0,0,9,0,0,0,9"]);
}

#[test]
fn an_id_and_a_type_before_the_coordinates_are_none_of_them() {
    let rows = "1 1 0.0 0.0 0.0 .3\n2 1 1.0 0.0 0.0 .1\n4 2 1.0 1.0 0.0 .2\n3 1 0.0 1.0 0.0 .7\n";
    assert_near(&points(format!("4\n8.0 8.0 8.0\n{rows}"), "").0, &CORNERS, 0.0);
    let unclear = format!("4\n\n{}", rows.replace("2 1 1.0", "1 1 1.0"));
    refused(&unclear, "", &["line 3", "--format xyz", "--skip-lines 2 --columns 3-5"]);
    assert_near(&points(&unclear, "--skip-lines 2 --columns 3-5").0, &CORNERS, 0.0);
    assert_eq!(points(&unclear, "--format xyz").0[0], [1.0, 0.0, 0.0]);
}

#[test]
fn a_tinker_file_is_named_with_the_options_that_read_it() {
    let text = "4 ring\n1 C 0.0 0.0 0.0 1 2 4\n2 N 1.0 0.0 0.0 8 1\n3 C 1.0 1.0 0.0 1\n4 O 0.0 1.0 0.0 6 1\n";
    refused(text, "", &["Tinker", "--skip-lines 1 --columns 3-5"]);
    assert_near(&points(text, "--skip-lines 1 --columns 3-5").0, &CORNERS, 0.0);
}
