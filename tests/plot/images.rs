//! Cycles over their image, in the figure, the page and the meshes.

use roxmltree::{Document, Node};

use crate::common::Sandbox;
use crate::figure::{bars, drawn, find, texts};
use crate::{FOAM, SOLVE, cavity, image};

fn plot(file: &str, build: &str, plot: &str) -> String {
    Sandbox::new().write("data", file).ok(&format!("cube-build data {build} | {SOLVE} | cycle-plot {plot}"))
}

pub fn numbers(text: &str) -> Vec<f64> {
    text.split(|c: char| !c.is_ascii_digit() && !"-.".contains(c)).filter_map(|word| word.parse().ok()).collect()
}

/// The first image beneath a node.
struct Picture {
    /// Red, by row.
    rows: Vec<Vec<u8>>,
    matrix: Vec<f64>,
}

impl Picture {
    fn under(node: Node) -> Self {
        let image = node.descendants().find(|node| node.has_tag_name("image")).unwrap();
        let source = image.attribute(("http://www.w3.org/1999/xlink", "href")).unwrap();
        let sandbox = Sandbox::new();
        sandbox.write("text", source.strip_prefix("data:image/png;base64,").unwrap()).ok("base64 -d <text >png");
        let mut decoder = png::Decoder::new(std::io::Cursor::new(sandbox.read("png")));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let length = reader.next_frame(&mut data).unwrap().line_size;
        let rows = data.chunks(length).map(|row| row.iter().copied().step_by(3).collect()).collect();
        Self { rows, matrix: numbers(image.attribute("transform").unwrap()) }
    }

    /// The row and column at a point of the figure.
    fn pixel(&self, point: &[f64]) -> [usize; 2] {
        [(point[1] - self.matrix[5]) / self.matrix[3], (point[0] - self.matrix[4]) / self.matrix[0]]
            .map(|at| at as usize)
    }
}

/// The ends of each edge beneath a node.
pub fn edges(node: Node) -> Vec<Vec<f64>> {
    let groups = node.descendants().filter(|node| node.attribute("class") == Some("edges"));
    groups.flat_map(|group| group.children()).filter_map(|edge| edge.attribute("d")).map(numbers).collect()
}

/// A bright pixel in row 1 and column 4 of 5 × 7.
fn spot() -> String {
    image([5, 7], |at| f64::from(at == [1, 4]))
}

#[test]
fn a_loop_lies_on_its_pixels_with_row_0_at_the_top() {
    let negative = image([5, 7], |at| f64::from(at != [1, 4]));
    for (file, flags, white) in [(spot(), "--spacing 3,1", true), (negative, "--spacing 3,1 --superlevel", false)] {
        let figure = plot(&file, flags, "");
        let document = Document::parse(&figure).unwrap();
        let (whole, close_up) = (find(document.root(), "id", "points"), find(document.root(), "class", "result"));
        for node in [whole, close_up] {
            let picture = Picture::under(node);
            assert!((picture.matrix[3] / picture.matrix[0] - 3.0).abs() < 1e-4 && picture.matrix[3] > 0.0);
            let ends: Vec<[usize; 2]> = edges(node).concat().chunks(2).map(|end| picture.pixel(end)).collect();
            let [row, column] = [0, 1].map(|axis| ends.iter().map(|end| end[axis]).sum::<usize>() / 16);
            assert_eq!((ends.len(), picture.rows[row][column] == 255), (16, white));
            assert!(ends.iter().all(|&[row, column]| (picture.rows[row][column] == 255) != white));
            assert!(node != whole || [row, column, picture.rows.len(), picture.rows[0].len()] == [1, 4, 5, 7]);
        }
    }
}

#[test]
fn no_edge_is_drawn_across_a_periodic_image() {
    for pixels in ["vertices", "cells"] {
        // On a torus the brightest spot is no hole, but closes the surface.
        let spots = image([6, 6], |at| f64::from(at == [0, 5]) + 2.0 * f64::from(at == [3, 2]));
        let figure = plot(&spots, &format!("--periodic --pixels {pixels}"), "");
        let document = Document::parse(&figure).unwrap();
        let whole = find(document.root(), "id", "points");
        let (side, edges) = (Picture::under(whole).matrix[0], edges(whole));
        assert_eq!(edges.len(), 12 + if pixels == "cells" { 4 } else { 8 });
        assert!(edges.iter().all(|edge| ((edge[2] - edge[0]).hypot(edge[3] - edge[1]) - side).abs() < 0.2));
        assert_eq!(texts(&document).iter().filter(|&&text| text == "winds round the box").count(), 4);
    }
}

#[test]
fn the_figure_has_the_reported_edges_and_squares() {
    let sandbox = Sandbox::new();
    sandbox.write("cavity", cavity());
    for (data, class) in [(FOAM, "edges"), ("cavity", "surface")] {
        let rows = sandbox
            .table(&format!("cube-build {data} | persist | lp-emit --top 3 | lp-solve | tee cycles | cycle-stats"));
        let figure = sandbox.ok("cycle-plot cycles");
        let document = Document::parse(&figure).unwrap();
        assert_eq!(bars(&figure).len(), rows.len());
        for row in &rows {
            assert_eq!(drawn(&document, row.text("bar"), "result", class), row.text("edges"));
        }
        assert_eq!(texts(&document).contains(&"slice 3 of axis 0"), data == "cavity");
    }
}

#[test]
fn a_large_image_and_a_long_loop_make_a_small_picture() {
    let tall = image([20_000, 3], |[row, column]| f64::from(column == 1 && (1..19_999).contains(&row)));
    let sandbox = Sandbox::new();
    sandbox.write("data", tall).ok("cube-build data | persist -o barcode");
    for medium in ["svg", "html"] {
        let picture = sandbox.ok(&format!("cycle-plot barcode --to {medium}"));
        assert!(picture.len() < 4_000_000 && picture.contains("drawn in part"), "{medium}: {}", picture.len());
    }
    let figure = sandbox.ok("cycle-plot barcode");
    assert_eq!(Picture::under(Document::parse(&figure).unwrap().root()).rows.len(), 1000);
    assert_eq!(sandbox.ok("cycle-plot barcode --to obj").lines().filter(|line| line.starts_with("l ")).count(), 40_002);
}

#[test]
fn the_squares_of_a_cavity_face_one_way_and_enclose_its_volume() {
    // Moved by three voxels along the last axis, the block lies across a wall.
    let across = image([6, 7, 8], |[i, j, k]| f64::from((2..4).contains(&i) && (2..5).contains(&j) && (k + 3) % 8 < 4));
    for file in [cavity(), across] {
        let obj = plot(&file, "--pixels cells --spacing 2,3,5 --periodic=2", "--to obj --dim 2");
        let points: Vec<Vec<f64>> = obj.lines().filter(|line| line.starts_with("v ")).map(numbers).collect();
        let faces =
            obj.lines().skip_while(|line| !line.starts_with("o ")).skip(1).take_while(|line| line.starts_with("f "));
        let cone = |face: &str| {
            let [a, b, c] = [0, 1, 2].map(|at| &points[numbers(face)[at] as usize - 1]);
            (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<f64>()
        };
        assert_eq!(faces.map(cone).sum::<f64>().abs() / 3.0, 24.0 * 30.0);
    }
}

#[test]
fn every_medium_takes_every_kind_of_image() {
    let ring = image([5], |[at]| at as f64);
    let images = [(ring, "--periodic --dim 1"), (spot(), "--threshold 0"), (cavity(), "--periodic --dim 3")];
    for (file, flags) in images {
        let sandbox = Sandbox::new();
        sandbox
            .write("data", file)
            .ok(&format!("cube-build data {flags} | persist | tee barcode | lp-emit | lp-solve -o cycles"));
        for (medium, sign) in [
            ("svg", "<image"),
            ("html", "data:image/png"),
            ("vtk", "CELL_TYPES"),
            ("obj", "o bar_"),
            ("xyz", "bar="),
            ("pml", "draw_cycle(*"),
            ("npy", "NUMPY"),
            ("tiff", "II*"),
            ("nifti", "n+1"),
            ("mrc", "MAP "),
        ] {
            for stream in ["barcode", "cycles"] {
                assert!(sandbox.ok(&format!("cycle-plot {stream} --to {medium}")).contains(sign), "{flags} {medium}");
            }
        }
    }
}
