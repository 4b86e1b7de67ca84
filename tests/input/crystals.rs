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
fn of_groups_that_exclude_each_other_the_first_is_read() {
    let text = |columns: &str, rows: &str| format!("data_d\n{CELL}{SITES}_atom_site_occupancy\n{columns}{rows}");
    let group = "_atom_site_disorder_group\n";
    let parts = "C1 0 0 0 1 .\nC2A .15 0 0 .6 1\nC2B 0 .15 0 .4 2\nC2C .2 0 0 .1 5\nCl1A .5 .5 0 .5 3\nCl1B .5 .7 0 .5 4\nQ1 .3 .3 .3 0 .\n";
    assert_eq!(points(text(group, parts), "").1, ["C1", "C2A", "Cl1A"]);
    no_warning(text(group, parts), "");
    let named = "O1 0 0 0 .5 1 A\nO2 .5 0 0 .5 7 A\nO3 0 .5 0 .5 2 B\n";
    assert_eq!(points(text(&format!("{group}_atom_site_disorder_assembly\n"), named), "").1, ["O1", "O3"]);
    says(text(group, &format!("O1S .5 .5 .5 .5 -1\n{parts}")), "", &["warning", "partly occupied", "4 points"]);
    says(text("", "O1 0 0 0 .6(1)\nO2 .04 0 0 .4(1)\n"), "", &["warning", "partly occupied", "2 points"]);
}

#[test]
fn symmetry_that_is_not_applied_is_pointed_out() {
    let identity = "_symmetry_Int_Tables_number 225\n_symmetry_equiv_pos_as_xyz x,y,z\n";
    says(square().replace(FOURFOLD, identity), "", &["warning", "\"225\"", "1 point"]);
    refused(
        square().replace(FOURFOLD, "_space_group_symop_magn_operation.xyz x,y,z,+1\n"),
        "",
        &["line 11", "magnetic"],
    );
}

#[test]
fn what_cannot_be_filled_is_refused() {
    refused(
        square().replace(FOURFOLD, "_symmetry_space_group_name_H-M 'P 4'\n"),
        "",
        &["line 11", "\"P 4\"", "not listed"],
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
