//! The primitive rings of real materials, against the counts of other programs.

use crate::common::{Sandbox, records, reference_data};

fn sizes(file: &str, build: &str, options: &str) -> String {
    let path = reference_data().join("data").join(file);
    let build = format!("rips-build '{}' --threshold 0 {build}", path.display());
    let rows = Sandbox::new().table(&format!("{build} | cycle-rings {options} | cycle-stats --summary"));
    rows[0].text("ring_sizes").to_owned()
}

const SILICA: &str = "--bonds Si-O=2 --count Si --max-size 12";

#[test]
#[ignore = "needs the reference data"]
fn zeolites_have_the_rings_of_a_brute_force_search() {
    let table = std::fs::read_to_string(reference_data().join("data/real/zeolites/rings.csv")).unwrap();
    assert!(!records(&table).is_empty());
    for row in records(&table) {
        let file = format!("real/zeolites/{}.cif", row.text("code"));
        assert_eq!(sizes(&file, "", SILICA), row.text("ring_sizes"), "{file}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn glasses_ice_and_a_fullerene_have_their_known_rings() {
    assert_eq!(sizes("real/glass.extxyz", "", SILICA), "3:2 4:47 5:106 6:150 7:119 8:95 9:59 10:27 11:8 12:7");
    assert_eq!(
        sizes("atoms/silica.pdb.gz", "--periodic", SILICA),
        "2:4 3:140 4:442 5:801 6:1053 7:1068 8:781 9:554 10:242 11:103 12:20"
    );
    assert_eq!(sizes("real/C60.xyz", "", "--bonds C-C=1.6 --max-size 20"), "5:12 6:20 18:10");
    let ice = reference_data().join("data/real/ice.lammpstrj.gz");
    let rings = format!("rips-build '{}' --frames all --threshold 3.3 | cycle-rings --max-size 8", ice.display());
    let rows = Sandbox::new().table(&format!("{rings} | cycle-stats --per ring"));
    assert_eq!(rows.len(), 8192);
    assert!(rows.iter().all(|row| ["size", "frames", "longest_run"].map(|column| row.text(column)) == ["6", "3", "3"]));
}
