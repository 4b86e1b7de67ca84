//! The pores of zeolites and the active site of a protease, against what is published for them.

use crate::atoms::path;
use crate::common::{Sandbox, records};

#[test]
#[ignore = "needs the reference data"]
fn the_greatest_clearance_of_each_zeolite_is_half_its_included_sphere() {
    let folder = path("data/real/zeolites");
    let rows = Sandbox::new().table(&format!(
        "cd '{folder}'; alpha-build *.cif --radii Si=1.35,O=1.35 --repeat auto | persist | cycle-stats --dim 2 --finite"
    ));
    let published = records(&std::fs::read_to_string(format!("{folder}/iza.csv")).unwrap());
    assert_eq!(published.len(), 12);
    for zeolite in published {
        let own = rows.iter().filter(|row| row.text("source") == format!("{}.cif", zeolite.text("code")));
        let diameter = 2.0 * own.map(|row| row.number("clearance")).fold(0.0, f64::max);
        assert!((diameter - zeolite.number("Di")).abs() < 0.1, "{diameter} for {zeolite:?}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_longest_void_of_a_protease_is_its_active_site() {
    let (sandbox, file) = (Sandbox::new(), path("data/real/1hvr.pdb.gz"));
    sandbox.fails(&format!("alpha-build '{file}' -o whole"), 0, &["1890 points, with the ligand XK2;"]);
    sandbox.ok(&format!(
        "alpha-build '{file}' --radii vdw --drop-residues XK2 | persist | lp-emit --dim 2 --top 1 --loss triangle \\
         | lp-solve --strict -o pocket"
    ));
    for (probe, free) in [(0.0, 761.0), (1.4, 274.0)] {
        let row = &sandbox.table(&format!("cycle-stats pocket --probe {probe}"))[0];
        assert_eq!(row.number("enclosed").round(), 938.0);
        assert!((row.number("free_volume") - free).abs() < 0.02 * 938.0, "{row:?}");
    }
    // A SITE record has up to four residues, each in 11 columns from the 19th: its name, its chain and its number.
    let lines = sandbox.ok(&format!("gzip -dc '{file}' | grep ^SITE | cut -c 19-62"));
    let words: Vec<&str> = lines.split_whitespace().collect();
    let site: Vec<String> = words.chunks(3).map(|it| format!("{}:{}{}", it[1], it[0], it[2])).collect();
    let row = &sandbox.table("cycle-stats pocket")[0];
    let found = row.text("residues").split("; ").filter(|&residue| site.iter().any(|own| own == residue));
    assert_eq!((found.count(), site.len()), (17, 18));
}

#[test]
#[ignore = "needs the reference data"]
fn only_the_box_with_one_pore_is_said_to_hide_it() {
    let sandbox = Sandbox::new();
    let is_noted = |file: &str, options: &str| {
        let run =
            sandbox.run(&format!("alpha-build '{}' {options} --quiet | persist | lp-emit --top 1 -o out", path(file)));
        assert_eq!(run.status, 0, "{}", run.stderr);
        run.stderr.contains("--repeat")
    };
    assert!(is_noted("faults/one_pore_sheet.xyz", "") && is_noted("faults/one_pore_sheet.xyz", "--dim 1"));
    for (file, options) in [
        ("faults/one_pore_sheet.xyz", "--repeat 2"),
        ("faults/slab.xyz.gz", ""),
        ("faults/silicon_cell.xyz", ""),
        ("data/real/glass.extxyz", ""),
        ("data/real/glass.extxyz", "--radii Si=0.375,O=1.275"),
        ("data/real/ice.lammpstrj.gz", "--frame 1"),
        ("data/atoms/IRMOF-1.cif", ""),
        ("data/atoms/triclinic.extxyz", "--radius-column radius"),
    ] {
        assert!(!is_noted(file, options), "{file} {options}");
    }
}
