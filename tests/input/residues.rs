//! The chains and residues of a macromolecule: choosing them, what is said of ligands, and the column `residues`.

use super::*;

/// The record, name, residue, chain and number of some atoms, and how far each is along x from the one before.
const SITES: [(&str, &str, &str, &str, u32, f64); 12] = [
    ("ATOM", "CA", "GLY", "A", 1, 0.0),
    ("ATOM", "C", "GLY", "A", 1, 1.4),
    // A modified residue, bonded to the one before.
    ("HETATM", "N", "CSO", "A", 2, 1.4),
    ("HETATM", "CB", "CSO", "A", 2, 1.4),
    ("ATOM", "CA", "ALA", "B", 1, 5.0),
    ("ATOM", "C", "ALA", "B", 1, 1.4),
    // A free amino acid.
    ("HETATM", "N", "GLU", "B", 90, 5.0),
    ("HETATM", "S", "SO4", "A", 91, 5.0),
    ("HETATM", "S", "SO4", "B", 92, 5.0),
    ("HETATM", "O", "HOH", "A", 93, 5.0),
    ("HETATM", "O", "HOH", "A", 94, 5.0),
    ("HETATM", "O", "HOH", "B", 95, 5.0),
];

/// The same atoms as `pdb` and as `cif`.
fn both_formats() -> Sandbox {
    let tags = "group_PDB auth_atom_id auth_comp_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z".split(' ');
    let (mut pdb, mut x) = (String::new(), 0.0);
    let mut cif = format!("data_x\nloop_\n{}", String::from_iter(tags.map(|tag| format!("_atom_site.{tag}\n"))));
    for (record, name, residue, chain, number, gap) in SITES {
        x += gap;
        pdb += &format!("{record:6}    1  {name:3} {residue} {chain}{number:4}    {x:8.3}   0.000   0.000\n");
        cif += &format!("{record} {name} {residue} {chain} {number} {x:.3} 0 0\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("pdb", pdb).write("cif", cif);
    sandbox
}

#[test]
fn the_line_on_what_was_read_has_the_ligands_and_waters_that_are_left() {
    let sandbox = both_formats();
    let cases = [
        ("", "12 points, with the ligands GLU, SO4 (2 copies) and 3 waters named HOH; --drop-residues"),
        ("--chains A", "7 points, with the ligand SO4 and 2 waters named HOH;"),
        ("--chains B,A --drop-residues so4,GLU", "9 points, with 3 waters named HOH;"),
        ("--chains B --drop-residues HOH,SO4,GLU", "2 points\n"),
        ("--atoms CA", "2 points\n"),
    ];
    for command in ["alpha-build pdb", "rips-build cif"] {
        for (options, line) in cases {
            let run = sandbox.run(&format!("{command} {options} -o out"));
            assert!(run.status == 0 && run.stderr.contains(line), "{command} {options}: {}", run.stderr);
            assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        }
    }
    sandbox.same(
        "alpha-build pdb --chains A --drop-residues HOH --to csv",
        "grep ' A ' pdb | grep -v HOH | alpha-build --to csv",
    );
    assert!(!sandbox.run("grep HETATM pdb | grep 'SO4\\|HOH' | alpha-build -o out").stderr.contains("ligand"));
}

#[test]
fn a_chain_must_be_there_and_a_residue_may_be_absent() {
    let sandbox = both_formats();
    sandbox.fails("alpha-build pdb --chains A,b -o out", 1, &["pdb", "no chain \"b\"", "some of A, B"]);
    sandbox.fails("alpha-build pdb --chains B --drop-residues ALA,GLU,SO4,HOH -o out", 1, &["leaves no atom"]);
    sandbox.fails("alpha-build pdb --drop-residues WAT -o out", 0, &["warning", "named WAT", "has CSO, HOH, SO4, ALA"]);
    assert!(!sandbox.run("grep -v HOH pdb | alpha-build --drop-residues HOH -o out").stderr.contains("warning"));
    sandbox.write("xyz", "2\n\nC 0 0 0\nO 1 0 0\n").write("points", "x,y\n0,0\n1,0\n");
    for file in ["xyz", "points"] {
        sandbox.fails(&format!("alpha-build {file} --chains A -o out"), 2, &["--chains does not apply"]);
        sandbox.fails(&format!("rips-build {file} --drop-residues HOH -o out"), 2, &["--drop-residues does not apply"]);
    }
}

#[test]
fn a_cycle_has_each_of_its_residues_once_and_other_labels_name_none() {
    let corners =
        [("N", "GLY A  10 ", 0, 0), ("CA", "=LA A   9 ", 1, 1), ("C", "GLY A  10 ", 1, 0), ("O", "GLY B  10A", 0, 1)];
    let line = |(name, residue, x, y)| format!("ATOM      1  {name:3} {residue}   {x:4}.000{y:4}.000   0.000\n");
    let sandbox = holding(corners.map(line).concat());
    let report = "| persist | lp-emit | lp-solve | cycle-stats";
    assert_eq!(sandbox.table(&format!("rips-build data {report}"))[0].text("residues"), "A:GLY10; A:=LA9; B:GLY10A");
    let json: serde_json::Value =
        serde_json::from_str(&sandbox.ok(&format!("alpha-build data {report} --to json"))).unwrap();
    assert_eq!(json[0]["residues"], serde_json::json!(["A:GLY10", "A:=LA9", "B:GLY10A"]));
    let chainless = sandbox.table(&format!("sed 's/^\\(.\\{{21\\}}\\)A/\\1 /' data | alpha-build {report}"));
    assert_eq!(chainless[0].text("residues"), "GLY10; '=LA9; B:GLY10A");
    sandbox.write("xyz", "5\n\nH 9 9 9\nC 0 0 0\nC 1 0 0\nC 1 1 0\nC 0 1 0\n");
    sandbox.write("named", "name,x,y\nchr1:a,0,0\nchr1:b,1,0\nchr2:a,1,1\nchr2:b,0,1\n");
    for input in ["xyz --atoms C", "named"] {
        let row = &sandbox.table(&format!("rips-build {input} {report}"))[0];
        assert!(row.text("labels").contains(':') && row.text("residues").is_empty(), "{row:?}");
    }
}
