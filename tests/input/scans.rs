//! PLY and OFF files, as points and as meshes.

use super::*;

const HEADER: &str = "comment a test\nelement vertex 4\nproperty uchar red\nproperty float y\nproperty double x\nproperty short z\n\
    element camera 1\nproperty list uchar float view\nelement face 2\nproperty list uchar int vertex_indices\nproperty uchar flags\nend_header\n";
const VERTICES: [(u8, f32, f64, i16); 4] =
    [(10, 0.0, 0.0, -3), (80, 0.0, 1.0, -3), (32, 1.0, 1.0, -3), (250, 1.0, 0.0, -3)];

fn text() -> String {
    let vertices = VERTICES.map(|(red, y, x, z)| format!("{red} {y} {x} {z}\n")).concat();
    format!("ply\nformat ascii 1.0\n{HEADER}{vertices}1 0.5\n3 0 1 2 7\n3 0 2 3 7\n")
}

fn binary(order: &str) -> Vec<u8> {
    let mut bytes = format!("ply\nformat binary_{order}_endian 1.0\n{HEADER}").into_bytes();
    let mut put = |little: &[u8]| if order == "big" { bytes.extend(little.iter().rev()) } else { bytes.extend(little) };
    for (red, y, x, z) in VERTICES {
        [&[red][..], &y.to_le_bytes(), &x.to_le_bytes(), &z.to_le_bytes()].into_iter().for_each(&mut put);
    }
    put(&[0]);
    for face in [[0i32, 1, 2], [0, 2, 3]] {
        put(&[3]);
        face.iter().for_each(|corner| put(&corner.to_le_bytes()));
        put(&[7]);
    }
    bytes
}

#[test]
fn only_the_coordinates_of_a_ply_files_vertices_are_points() {
    for file in [text().into_bytes(), binary("little"), binary("big")].into_iter().chain(resaved(&text())) {
        assert_near(&points(&file, "").0, &VERTICES.map(|(_, y, x, z)| [x, y.into(), z.into()]), 0.0);
        let mesh = filtration(&file, "--format mesh");
        assert!(mesh.ends_with("2,0,0 1 2\n2,0,0 2 3\n"), "{mesh}");
    }
    says(text(), "", &["--format mesh", "2 faces"]);
    has_loop(binary("big"), "--format ply", 1.0, SQRT_2);
}

#[test]
fn a_ply_file_must_hold_what_its_header_says() {
    let whole = binary("little");
    refused(&whole[..whole.len() - 3], "", &["2 of the element face", "ends"]);
    refused([&whole[..], b"more"].concat(), "", &["goes on past"]);
    refused(text().replace("vertex 4", "vertex 3"), "", &["line 18", "numbers than the header"]);
    refused(text().replace("vertex 4", "vertex 400000000000"), "", &["line 4", "--max-points"]);
    refused(text().replace("face 2", "face 400000000000"), "", &["line 11", "ends"]);
    refused(
        text().replace("ascii", "binary_big_endian").replace("face 2", "face 400000000000"),
        "",
        &["line 11", "ends"],
    );
    refused(text().replace("double x", "double u"), "", &["x and y"]);
    refused(text().replace("80 0", "80 nan"), "", &["line 16", "not finite"]);
    refused(text().replace("3 0 2 3", "3 0 2 4"), "--format mesh", &["line 21", "below 4"]);
}

#[test]
fn an_off_file_may_lack_its_keyword() {
    let vertices = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n";
    has_loop(format!("4 0 0\n{vertices}"), "", 1.0, SQRT_2);
    says(format!("4 0 0\n{vertices}"), "", &["warning", "counts of an OFF file", "4 points"]);
    says(format!("4 0 0\n{vertices}"), "--format point-cloud", &["5 points"]);
    says(format!("5 0 0\n{vertices}"), "", &["5 points"]);
    has_loop(format!("4 1 4\n{vertices}4 0 1 2 3\n"), "", 1.0, SQRT_2);
    assert_eq!(holes(format!("4 1 4\n{vertices}4 0 1 2 3\n"), "--format mesh"), []);
}

#[test]
fn concave_faces_leave_a_hole_open_from_whichever_corner_they_start() {
    // A tilted frame, cut into two faces that each go half way round the hole.
    let corners = [[0, 0], [4, 0], [4, 4], [0, 4], [1, 1], [3, 1], [3, 3], [1, 3]];
    let vertices: String = corners.map(|[x, y]| format!("{x} {y} {}\n", x - 2 * y)).concat();
    for (first, second, reversed) in (0..72).map(|code| (code % 6, code / 6 % 6, code >= 36)) {
        let (mut one, mut other) = ([0, 1, 2, 6, 5, 4], [2, 3, 0, 4, 7, 6]);
        one.rotate_left(first);
        other.rotate_left(second);
        if reversed {
            other.reverse();
        }
        let faces =
            [one, other].map(|face| format!("6 {}\n", face.map(|corner| corner.to_string()).join(" "))).concat();
        assert_eq!(holes(format!("OFF\n8 2 0\n{vertices}{faces}"), "--format mesh"), [(1, 0.0, INF)], "{faces}");
    }
}
