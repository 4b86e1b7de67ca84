//! CIF files: crystals with their symmetry, and macromolecules.

use super::*;

const CELL: &str = "_cell_length_a 10.00(2)\n_cell_length_b 10\n_cell_length_c 10\n";
const SITES: &str = "loop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n";
const FOURFOLD: &str = "loop_\n_space_group_symop_id\n_space_group_symop_operation_xyz\n1 x,y,z\n2 '1-y, x, z'\n3 -X,-Y,+Z\n4 \"y,-x,z\"\n";

/// A square of side 1 around the middle of the cell, from one corner.
fn square() -> String {
    format!(
        "# A test\ndata_square\n_title\n;\nloop_ it's\n_not_a_tag\n;\n{CELL}{FOURFOLD}{SITES}Si1 0.45(3) .45 0 # the corner\n"
    )
}

#[test]
fn symmetry_fills_the_cell() {
    has_loop(square(), "", 1.0, SQRT_2);
    assert_eq!(points(square(), "--atoms Si").1, ["Si1"; 4]);
    says(square(), "", &["4 symmetry operations", "1 site", "4 points"]);
    let clean = filtration(square(), "--periodic");
    resaved(&square()).iter().for_each(|variant| assert_eq!(filtration(variant, "--periodic"), clean));
}

#[test]
fn an_atom_on_a_special_position_is_there_once() {
    assert_eq!(points(square() + "O1 .5 .5 .2\nO2 0 0 0.99999\nO3 .55 .45 0\n", "").0.len(), 6);
    let hexagonal =
        "_cell_angle_gamma 120\nloop_\n_symmetry_equiv_pos_as_xyz\nx,y,z\n-y,x-y,z\n-x+y,-x,z\n-x,-y,1/2+z\n";
    let (found, _) = points(format!("data_h\n{CELL}{hexagonal}{SITES}Mg 0.333 0.667 0.25\n"), "");
    assert_near(&found, &[[0.0, 5.774, 2.5], [5.0, 2.887, 7.5]], 0.01);
}

#[test]
fn of_groups_that_exclude_each_other_the_most_occupied_is_read() {
    let text = |columns: &str, rows: &str| format!("data_d\n{CELL}{SITES}_atom_site_occupancy\n{columns}{rows}");
    let group = "_atom_site_disorder_group\n";
    let parts = "C1 0 0 0 1 .\nC2A .15 0 0 .6 1\nC2B 0 .15 0 .4 2\nC2C .2 0 0 .1 5\nCl1A .5 .5 0 .5 3\nCl1B .5 .7 0 .5 4\nQ1 .3 .3 .3 0 .\n";
    assert_eq!(points(text(group, parts), "").1, ["C1", "C2A", "Cl1A"]);
    no_warning(text(group, parts), "");
    let named = "O1 0 0 0 .5 1 A\nO2 .5 0 0 .5 7 A\nO3 0 .5 0 .5 2 B\n";
    assert_eq!(points(text(&format!("{group}_atom_site_disorder_assembly\n"), named), "").1, ["O1", "O3"]);
    assert_eq!(points(text(group, "C1A 0 0 0 .3 1\nC1B .5 0 0 .7 2\n"), "").1, ["C1B"]);
}

#[test]
fn of_sites_that_are_in_each_others_way_the_most_occupied_is_read() {
    let labels = |operations: &str, rows: &str| {
        points(format!("data_d\n{CELL}{operations}{SITES}_atom_site_occupancy\n{rows}"), "").1
    };
    assert_eq!(labels(FOURFOLD, "Eu1 .2 .1 .1 .02\nY1 .2 .1 .1 .98\n"), ["Y1"; 4]);
    assert_eq!(labels("", "O1 .99 0 0 .4(1)\nO2 .03 0 0 .6(1)\nO3 .5 .5 .5 .2\n"), ["O2", "O3"]);
    // Only the first atom of the minor conformer is in the way, and the bonds of the major one are short.
    let conformers = "C1B 0 .05 0 .3\nC2B 0 .2 0 .3\nC1A 0 0 0 .7\nN1A .114 0 0 .7\nH1A -.093 0 0 .7\n";
    assert_eq!(labels("", conformers), ["C1A", "N1A", "H1A"]);
    // A site beside an axis is its own alternative.
    assert_eq!(labels(FOURFOLD, "O1 .02 0 0 .25\n"), ["O1"]);
}

#[test]
fn a_group_that_is_only_named_fills_the_cell() {
    let crystal = |tags: &str, rows: &str| format!("data_g\n{CELL}{tags}\n{SITES}{rows}");
    let named = |name: &str| format!("_symmetry_space_group_name_H-M '{name}'");
    let salt = "Na1 0 0 0\nCl1 .5 .5 .5\n";
    for tags in [named("F m -3 m"), named("Fm3m"), named("F 4/m -3 2/m"), "_space_group_IT_number 225".to_owned()] {
        assert_eq!(points(crystal(&tags, salt), "").0.len(), 8, "{tags}");
    }
    for (name, count) in [("F d -3 m :1", 8), ("F d -3 m Z", 16), ("P 21/c", 2), ("Cmce", 4), ("R -3 m", 1)] {
        assert_eq!(points(crystal(&named(name), "Si 0 0 0\n"), "").0.len(), count, "{name}");
    }
    let screw = |angle: &str| points(crystal(&format!("{}\n{angle}", named("P 21")), "C 0 0 0\n"), "").0;
    assert_near(&screw("_cell_angle_gamma 100"), &[[0.0; 3], [0.0, 0.0, 5.0]], 1e-9);
    assert_near(&screw(""), &[[0.0; 3], [0.0, 5.0, 0.0]], 1e-9);
    refused(crystal(&named("F d -3 m"), "Si 0 0 0\n"), "", &["line 5", "two origins", "'F d -3 m :2'"]);
    assert_eq!(points(crystal(&named("F d -3 m"), "_atom_site_symmetry_multiplicity\nSi 0 0 0 8\n"), "").0.len(), 8);
}

#[test]
fn the_sites_stay_where_a_viewer_shows_them() {
    let text = format!("data_v\n{CELL}_space_group_IT_number 2\n{SITES}C1 .1 -.25 1.25\n");
    assert_near(&points(&text, "").0, &[[1.0, -2.5, 12.5], [9.0, 2.5, 7.5]], 1e-9);
    assert_near(&points(&text, "--no-periodic").0, &[[1.0, 7.5, 2.5], [9.0, 2.5, 7.5]], 1e-9);
}

#[test]
fn symmetry_that_cannot_be_applied_is_refused() {
    let identity = "_symmetry_Int_Tables_number 225\n_symmetry_equiv_pos_as_xyz x,y,z\n";
    refused(square().replace(FOURFOLD, identity), "", &["line 11", "\"225\"", "1 of its 192", "'P 1'"]);
    let filled = format!("data_f\n{CELL}{identity}{SITES}Cu 0 0 0\nCu 0 .5 .5\nCu .5 0 .5\nCu .5 .5 0\n");
    assert_eq!(points(filled, "").0.len(), 4);
    refused(
        square().replace(FOURFOLD, "_space_group_symop_magn_operation.xyz x,y,z,+1\n"),
        "",
        &["line 11", "magnetic"],
    );
}

#[test]
fn what_cannot_be_filled_is_refused() {
    refused(
        square().replace(FOURFOLD, "_symmetry_space_group_name_H-M 'P 6'\n"),
        "",
        &["line 11", "\"P 6\"", "not listed"],
    );
    refused(square().replace("-X,-Y", "-X,-X"), "", &["line 16", "no symmetry operation"]);
    refused(square().replace(".45 0", ".45"), "", &["line 23", "4 columns"]);
    refused(square().replace(".45 0", "? 0"), "", &["line 23", "unknown value"]);
    refused(square().replace(CELL, ""), "", &["_cell_length_a"]);
    refused(
        square().replace(CELL, &format!("{CELL}_cell_angle_alpha 200\n_cell_angle_beta 10\n")),
        "",
        &["line 8", "no cell"],
    );
    refused(square().replace("_tag\n;", "_tag"), "", &["line 4", "never closed"]);
    refused(square(), "--max-points 3", &["--max-points"]);
}

#[test]
fn each_block_and_each_model_is_a_frame() {
    let blocks = format!("data_global\n_journal_year 1999\n{}{}", square(), square().replace(".45", ".4"));
    has_loop(&blocks, "--frame 2", 2.0, 2.0 * SQRT_2);
    let tags = "group_PDB type_symbol label_atom_id label_alt_id label_comp_id label_asym_id auth_asym_id auth_seq_id Cartn_x Cartn_y Cartn_z pdbx_PDB_model_num";
    let head: String = tags.split(' ').map(|tag| format!("_atom_site.{tag}\n")).collect();
    let rows = "ATOM O \"O5'\" A DG A X 7 1.0 2.0 3.0 1\nATOM O \"O5'\" B DG A X 7 1.5 2.0 3.0 1\nHETATM CA CA . CA B X 90 4.0 5.0 6.0 1\n";
    let text = format!("data_1ABC\n#\nloop_\n{head}{rows}{}", rows.replace("0 1\n", "5 2\n"));
    assert_eq!(
        points(&text, ""),
        (vec![vec![1.0, 2.0, 3.0], vec![4.0, 5.0, 6.0]], vec!["X:DG7:O5'".into(), "X:CA90:CA".into()])
    );
    assert_eq!(points(&text, "--frame 2 --atoms Ca").0, [[4.0, 5.0, 6.5]]);
    resaved(&text).iter().for_each(|variant| assert_eq!(points(variant, "").0, points(&text, "").0));
}
