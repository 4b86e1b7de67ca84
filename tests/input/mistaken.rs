//! Files that could pass for a plain table of points, and are something else.

use super::common::SQUARE;
use super::*;

#[test]
fn images_are_sent_to_cube_build() {
    let mut volume = b"\x93NUMPY\x01\0\x3b\0{'descr': '|u1', 'fortran_order': False, 'shape': (1,2,2)}\n".to_vec();
    volume.extend([1, 2, 3, 4]);
    let nifti = [&[0; 344][..], b"n+1\0"].concat();
    let perseus = b"2\n2\n3\n5\n5\n1\n-1\n2.5\n9\n";
    for file in [&b"\x89PNG\r\n\x1a\n\0\0"[..], b"II*\0\x08\0", b"P2\n2 2\n255\n1 2\n3 4\n", &nifti, &volume, perseus] {
        refused(file, "", &["cube-build"]);
    }
    says(perseus, "--format point-cloud", &["9 points"]);
    refused(&perseus[..perseus.len() - 2], "", &["one column of 8 numbers"]);
}

#[test]
fn other_known_formats_are_refused_by_name_with_a_way_on() {
    let flagser = "dim 0\n0 0 0 0\ndim 1\n0 1 2\n1 2 2\n3 2 2\n3 0 2\n";
    for (file, name, remedy) in [
        (flagser, "flagser", "--skip-lines 3 --format sparse"),
        ("PK\x03\x04\x14\0", ".npz", "CSV"),
        ("PK\x03\x04\x14\0", ".xlsx", "CSV"),
        ("BZh91AY&SY\0", ".bz2", "unpack"),
        ("GIF89a\x01\0", "GIF", "PNG"),
        ("MATLAB 5.0 MAT-file", ".mat", "writematrix"),
        ("water\n1\n    1SOL     OW    1   0.126   1.624   1.679\n   1.8 1.8 1.8\n", "GROMACS", "XYZ"),
        ("Si\n5.4\n1 0 0\n0 1 0\n0 0 1\nSi\n1\nDirect\n0 0 0\n", "POSCAR", "XYZ"),
        ("name\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n 0.0 0.0 0.0 C 0 0\n", "SDF", "XYZ"),
        ("@<TRIPOS>ATOM\n1 C 0 0 0 C.3\n", "MOL2", "XYZ"),
        ("data\n\n1 atoms\n0 9 xlo xhi\n\nAtoms\n\n1 1 0 0 0\n", "LAMMPS data", "XYZ"),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ", "PLY"),
        ("solid a\n facet normal 0 0 1\n  outer loop\n   vertex 0 0 0\n", "STL", "PLY"),
        ("# vtk DataFile Version 3.0\nPOINTS 1 float\n0 0 0\n", "VTK", "PLY"),
        ("FIELDS x y z rgb\nDATA ascii\n0 0 0 4808000\n", "PCD", "PLY"),
    ] {
        refused(file, "", &[name, remedy]);
    }
    has_loop(flagser, "--skip-lines 3 --format sparse --symmetrize min", 2.0, INF);
    says("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\n", "", &["4 points"]);
}

#[test]
fn a_header_may_begin_as_a_binary_format_does() {
    for header in ["BMI,age", "MZ,RT", "GIF,x", "BZh,x"] {
        assert_eq!(holes(format!("{header}\n{SQUARE}"), ""), SQUARE_BAR);
    }
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "", &[".xls", "CSV"]);
    refused(b"\xfd7zXZ\0\0", "", &[".xz", "unpack"]);
    refused(b"\x28\xb5\x2f\xfd\0", "", &[".zst", "unpack"]);
}

#[test]
fn a_preamble_can_be_skipped_and_lines_keep_their_numbers() {
    let perseus = format!("4\n0 0.5 20 2\n{}", M.replace(',', " "));
    refused(&perseus, "", &["Perseus", "--skip-lines 2"]);
    assert_eq!(holes(&perseus, "--skip-lines 2"), M_BAR);
    refused("\"open\r\n\r\n1,2\r\n3,x\r\n5,6\r\n", "--skip-lines 2", &["line 4, column 2"]);
    refused(SQUARE, "--skip-lines 18446744073709551615", &["empty"]);
    says("junk\n1\n\nH 0 0 0\n", "--skip-lines 1", &["XYZ"]);
}

#[test]
fn matrix_market_files_may_be_dense_or_patterns() {
    let banner = "%%MatrixMarket matrix";
    assert_eq!(holes(format!("{banner} array integer symmetric\n%\n4 4\n0\n1\n2\n1\n0\n1\n2\n0\n1\n0\n"), ""), M_BAR);
    assert_eq!(holes(format!("{banner} array real general\n4 4\n{}", M.replace(',', "\n")), ""), M_BAR);
    assert_eq!(holes(format!("{banner} array real general\n4 2\n0\n1\n1\n0\n0\n0\n1\n1\n"), ""), SQUARE_BAR);
    has_loop(format!("{banner} coordinate pattern general\n4 4 4\n1 2\n2 3\n3 4\n4 1\n"), "", 1.0, INF);
    refused(format!("{banner} coordinate real skew-symmetric\n2 2 1\n2 1 3\n"), "", &["line 1", "skew-symmetric"]);
    refused(format!("{banner} array real symmetric\n4000000000 4000000000\n0\n"), "", &["line 2", "1 entries"]);
}

#[test]
fn quotes_in_the_names_of_sequences_are_only_letters() {
    let text = ">one \"wild\nTTTT\n>two \"lab\nTTGG\n>three\nGGGG\n>four # 5\"\nGGTT\n";
    has_loop(text, "", 2.0, 4.0);
    carries(text, "", &["one \"wild", "two \"lab", "three", "four # 5\""]);
}

#[test]
fn formats_that_open_with_text_are_named_too() {
    let vti = format!("<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\">\n_{}\n", "Ad".repeat(400_000));
    refused(&vti, "", &["VTK image", "pyvista", "cube-build"]);
    // A long word with many of Fortran's exponents in it.
    refused(format!("1\n2\n3\n{}\n", "Ad".repeat(400_000)), "", &["line 4", "not a number"]);
    refused("<?xml version=\"1.0\"?>\n<GIFTI Version=\"1.0\">\n", "--format mesh", &["GIFTI", "nibabel"]);
    refused("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "--format mesh", &["OBJ", "meshio convert"]);
    holding("P5\n# grey\n2 2\n255\n<\"<=").fails("cube-build data", 1, &["PGM", "PNG"]);
    let counted = "4\n0 0 0 7\n1 0 0 90\n1 1 0 3\n0 1 0 55\n";
    refused(counted, "", &["PTS", "--skip-lines 1", "--columns 1-3"]);
    assert_eq!(holes(counted, "--skip-lines 1 --columns 1-3"), SQUARE_BAR);
    let cube =
        "density\nloops\n1 0.0 0.0 0.0\n1 1.0 0.0 0.0\n1 0.0 1.0 0.0\n2 0.0 0.0 1.0\n8 0.0 0.5 0.5 0.5\n0.1 0.2\n";
    let chgcar = "Si\n5.4\n1 0 0\n0 1 0\n0 0 1\nSi\n1\nDirect\n0 0 0\n\n1 1 5\n0.1 0.2 0.3 0.4 0.5\n";
    for command in ["rips-build data", "cube-build data"] {
        holding(cube).fails(command, 1, &["Gaussian cube", "read_cube_data"]);
        holding(chgcar).fails(command, 1, &["CHGCAR", "VaspChargeDensity"]);
    }
    refused(b"\0\0\x07\xcb\0", "", &["XTC", "mdconvert"]);
    refused(b"\x54\0\0\0CORD\0", "", &["DCD", "mdconvert"]);
}

#[test]
fn an_emptied_last_column_gets_a_warning() {
    says("0,0,\n1,0,\n1,1,\n0,1,\n", "--quiet", &["warning", "empty cell", "column 2"]);
    no_warning("0 0 \n1 0 \n1 1 \n0 1 \n", "");
}

#[test]
fn an_edge_list_may_name_its_points_first_or_have_a_row_of_units() {
    let edges = "0,1,2\n1,2,2\n2,3,2\n0,3,2\n";
    for text in [format!("0\n1\n2\n3\n4\n{edges}"), format!("{}4\n", edges.replace(',', " "))] {
        assert_eq!(barcode(&text, "--format sparse").iter().filter(|bar| bar.2 == INF).count(), 3, "{text}");
    }
    for units in [",,km", "-,-,[m]", "id,id,s"] {
        has_loop(format!("source,target,weight\n{units}\n{edges}"), "", 2.0, INF);
    }
    refused("source,target,weight\na,b,far\nb,c,1\n", "", &["line 2", "\"far\""]);
    refused(format!("{edges}2,1\n"), "--format sparse", &["line 5", "empty"]);
}

#[test]
fn names_that_are_spelt_alike_are_one_point() {
    let ring = |first: &str, last: &str| format!("from,to,d\n{first},b,1\nb,c,1\nc,d,1\nd,{last},1\n");
    has_loop(ring("Mâcon", "Ma\u{302}con"), "", 1.0, INF);
    has_loop(ring("Le Mans", "Le\u{a0}Mans"), "", 1.0, INF);
    for (first, last) in [("Metz", "METZ"), ("Inc.", "Inc"), ("A1", "Ａ１")] {
        says(ring(first, last), "", &["warning", first, last, "5 points"]);
    }
    no_warning(ring("Metz", "Nancy"), "");
}

#[test]
fn a_label_with_a_semicolon_is_quoted() {
    let sandbox = holding("name,x,y\n\"p;=2*3;\",0,0\nq,1,0\nr,1,1\ns,0,1\n");
    assert!(sandbox.ok("rips-build data | persist | cycle-stats --to csv").contains(",\"p;'=2*3;; q; r; s\","));
    assert!(sandbox.ok("sed 's/;//g' data | rips-build | persist | cycle-stats --to csv").contains(",p=2*3; q; r; s,"));
}

#[test]
fn verbose_names_the_rules_behind_a_layout() {
    says(
        "id,x,y\n7,0,0\n9,1,0\n4,1,1\n",
        "--verbose",
        &["line 1, by the rule no-numbers", "column 1, by the rule index-heading"],
    );
}
