//! The elements of atoms whose files give only names or types, and the radii that rest on them.

use super::*;

/// The places along x of the atoms that `--atoms` keeps.
fn kept(text: &str, wish: &str) -> Vec<usize> {
    points(text, &format!("--atoms {wish}")).0.iter().map(|point| point[0].round() as usize).collect()
}

/// Each row has the columns of an atom's name and residue, and what stands from column 67 on. Its x is its number.
fn pdb(rows: &[(&str, &str)]) -> String {
    let line = |(x, (name, end)): (i32, &(&str, &str))| {
        format!("HETATM{x:5} {name} A   1    {:8.3}   0.000   0.000  1.00  0.00{end}\n", f64::from(x))
    };
    (0..).zip(rows).map(line).collect()
}

#[test]
fn autodock_types_give_the_elements() {
    let text = pdb(&[
        (" C1  LIG", "     0.000 A "),
        ("CL1  LIG", "    -0.084 Cl"),
        ("CA   LIG", "     2.000 Ca"),
        (" N1  LIG", "    -0.300 NA"),
        (" O1  LIG", "    -0.300 OS"),
    ]);
    assert_eq!(["C", "Cl", "Ca", "N", "O"].map(|wish| kept(&text, wish)), [[0], [1], [2], [3], [4]]);
}

#[test]
fn a_name_is_read_in_the_light_of_its_residue() {
    let names =
        [" CN1 DPP", " OS6 DPP", " SI  SIO", " NA  NA+", " CA  CA2", "CA   MSE", "SE   MSE", "HG   CYM", "CD   GLH"];
    let text = pdb(&names.map(|name| (name, "")));
    assert_eq!(kept(&text, "C"), [0, 5, 8]);
    assert_eq!(["O", "Si", "Na", "Ca", "Se", "H"].map(|wish| kept(&text, wish)), [[1], [2], [3], [4], [6], [7]]);
    holding(text).ok("alpha-build data --radii vdw -o out");
}

#[test]
fn a_guess_that_a_result_would_rest_on_is_refused() {
    let sandbox = holding(pdb(&[(" CO  LIG", ""), (" OW  SOL", "")]));
    sandbox.fails("alpha-build data --radii vdw -o out", 1, &["\"CO\" is C or Co", "CO=R"]);
    sandbox.fails("rips-build data --atoms C -o out", 1, &["\"CO\" is C or Co", "--atoms"]);
    sandbox.ok("alpha-build data --radii vdw,CO=1.7 -o out; alpha-build data --radii vdw --atoms O -o out");
    holding("2\n\nCA 0 0 0\nCB 1.5 0 0\n").fails("alpha-build data --radii vdw -o out", 1, &["Ca or C"]);
    assert_eq!(kept("2\n\nCA 0 0 0\nO 2 0 0\n", "Ca"), [0]);
}

#[test]
fn the_label_of_a_site_is_read_in_the_light_of_the_formula() {
    let head = "data_x\n_cell_length_a 10\n_cell_length_b 10\n_cell_length_c 10\n";
    let sites = "loop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n\
                 HO1 .1 0 0\nOS1 .2 0 0\nCO1 .3 0 0\nNH1 .4 0 0\nOW1 .5 0 0\nSI1 .6 0 0\n";
    holding(format!("{head}{sites}")).fails("alpha-build data --radii vdw -o out", 1, &["\"HO1\" is H or Ho"]);
    let text = format!("{head}_chemical_formula_sum 'Co H N O2 Si'\n{sites}");
    assert_eq!(["H", "Co", "N", "Si"].map(|wish| kept(&text, wish)), [[1], [3], [4], [6]]);
    assert_eq!(kept(&text, "O"), [2, 5]);
}

#[test]
fn a_type_is_no_element() {
    let dump = |first: &str, second: &str| {
        let head = "ITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS ff ff ff\n0 9\n0 9\n0 9\nITEM: ATOMS id typelabel x y z";
        format!("{head}\n1 {first} 0 0 0\n2 {second} 2 0 0\n")
    };
    let xyz = |comment: &str, second: u8| format!("2\n{comment}\n1 0 0 0\n{second} 2 0 0\n");
    for (text, radii) in [
        (dump("ca", "ho"), "ca=1,ho=1"),
        (dump("C", "HO"), "C=1,HO=1"),
        (xyz("Properties=type:I:1:pos:R:3", 8), "1=1,8=1"),
        (xyz("", 2), "1=1,2=1"),
    ] {
        let sandbox = holding(text);
        sandbox.fails("alpha-build data --radii vdw -o out", 1, &["--radii TYPE=R"]);
        sandbox.ok(&format!("alpha-build data --radii {radii} -o out"));
    }
    assert_eq!(kept(&dump("Si", "O"), "O"), [2]);
    assert_eq!(kept(&xyz("", 8), "O"), [2]);
    assert_eq!(kept(&xyz("Properties=Z:I:1:pos:R:3", 2), "He"), [2]);
}

#[test]
fn radii_in_angstroms_are_not_put_on_places_in_another_unit() {
    let pair = |comment: &str| holding(format!("2\n{comment}\nC 0 0 0\nC 2.6 0 0\n"));
    for comment in ["# Step: 0 positions{atomic_unit}  cell{angstrom}", "coordinates in Bohr", "units=bohr"] {
        pair(comment).fails("alpha-build data --radii vdw -o out", 1, &["bohr", "--radii C=3.34482"]);
        pair(comment).ok("alpha-build data --radii C=3.34482 -o out");
    }
    for comment in ["positions{angstrom}  cell{atomic_unit}", "forces in Hartree/Bohr", "a particle of 3 nm"] {
        pair(comment).ok("alpha-build data --radii vdw -o out");
    }
}

#[test]
fn a_name_that_is_no_element_and_fits_no_atom_is_refused() {
    let sandbox = holding("2\n\nSi 0 0 0\nO 1.6 0 0\n");
    sandbox.fails("rips-build data --atoms Si,0 -o out", 1, &["\"0\"", "O, Si"]);
    sandbox.fails("alpha-build data --radii vdw,Sl=0.3 -o out", 1, &["\"Sl\"", "--radii"]);
    sandbox.ok("alpha-build data --atoms Si,Al --radii vdw,Al=0.3 -o out");
}
