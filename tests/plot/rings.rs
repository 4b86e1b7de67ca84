//! Rings in every medium, in a cell so small that each passes through its atoms three times.

use crate::atoms::{distance, fullerene};
use crate::common::{Sandbox, close};

const BOND: f64 = 1.541_525_218_736_301;

fn diamond() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("diamond.xyz", "2\nLattice=\"0 1.78 1.78 1.78 0 1.78 1.78 1.78 0\"\nC 0 0 0\nC 0.89 0.89 0.89\n");
    sandbox.ok("rips-build diamond.xyz --threshold 0 | cycle-rings --bonds C-C=1.7 -o rings");
    sandbox
}

/// The three numbers after the first word of a line.
fn place(line: &str) -> Vec<f64> {
    line.split(' ').skip(1).take(3).map(|x| x.parse().unwrap()).collect()
}

#[test]
fn a_frame_of_xyz_walks_round_its_ring() {
    let text = diamond().ok("cycle-plot rings --to xyz");
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines.len(), 4 * 8);
    for (ring, frame) in lines.chunks(8).enumerate() {
        assert!(frame[0] == "6" && frame[1].ends_with(&format!(" ring={ring} size=6 edges=6")), "{frame:?}");
        assert!((0..6).all(|at| close(distance(&place(frame[2 + at]), &place(frame[2 + (at + 1) % 6])), BOND)));
    }
}

#[test]
fn meshes_and_scripts_have_each_bond_of_each_ring() {
    let sandbox = diamond();
    let obj = sandbox.ok("cycle-plot rings --to obj --ring 1,3");
    let points: Vec<Vec<f64>> = obj.lines().filter(|line| line.starts_with("v ")).map(place).collect();
    let bonds: Vec<Vec<f64>> = obj.lines().filter(|line| line.starts_with("l ")).map(place).collect();
    assert!(bonds.len() == 12 && obj.contains("o ring_1_cycle\n") && obj.contains("o ring_3_cycle\n"), "{obj}");
    assert!(
        bonds.iter().all(|ends| close(distance(&points[ends[0] as usize - 1], &points[ends[1] as usize - 1]), BOND))
    );
    let vtk = sandbox.ok("cycle-plot rings --to vtk");
    assert!(
        vtk.contains("FIELD chains 8\nring 1 26 int\n-1\n-1\n0\n") && vtk.contains("size 1 26 int\n0\n0\n6\n"),
        "{vtk}"
    );
    assert_eq!(sandbox.ok("cycle-plot rings --to pml").matches("draw_cycle(*[\"ring_").count(), 4);
    sandbox.fails("cycle-plot rings --to npy -o mask", 1, &["needs an image"]);
}

#[test]
fn the_page_lists_rings_with_their_walks() {
    let page = diamond().ok("cycle-plot rings --to html --top 3");
    let start = page.find("{\"title\"").unwrap();
    let data: serde_json::Value =
        serde_json::Deserializer::from_str(&page[start..]).into_iter().next().unwrap().unwrap();
    assert_eq!((&data["noun"], &data["total"], &data["bars"][2]["size"]), (&"ring".into(), &4.into(), &6.into()));
    let shape = &data["bars"][0]["result"]["shape"];
    assert_eq!([&shape["images"], &shape["walks"][0]].map(|list| list.as_array().unwrap().len()), [6, 6]);
}

#[test]
fn a_figure_has_the_histogram_and_rings_of_each_size() {
    let sandbox = Sandbox::new();
    sandbox.write("c60.xyz", fullerene()).ok("alpha-build c60.xyz -o atoms; persist atoms -o bars");
    let figure = |script: &str| -> (Vec<String>, Vec<String>) {
        let svg = sandbox.ok(script);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let ids = document.descendants().filter_map(|node| node.attribute("id")).map(str::to_owned);
        let texts = document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
        (ids.collect(), texts.map(str::to_owned).collect())
    };
    let (ids, texts) = figure("cycle-rings atoms --bonds C-C=1.6 | cycle-plot");
    assert_eq!(ids, ["barcode", "points", "ring-0", "ring-1", "ring-12", "ring-13"]);
    assert!(
        ["32 rings", "12", "20", "size 5", "size 6"].iter().all(|text| texts.iter().any(|it| it == text)),
        "{texts:?}"
    );
    let (ids, texts) = figure("cycle-rings bars --bonds C-C=1.6 | cycle-plot --ring 3");
    assert_eq!(ids, ["barcode", "points", "diagram", "ring-3"]);
    assert!(texts.iter().any(|text| text.starts_with("dies with bar ")), "{texts:?}");
    // With no ring there is still a figure.
    assert_eq!(figure("cycle-rings atoms --bonds C-C=1 | cycle-plot").0, ["barcode", "points"]);
    sandbox.fails("cycle-plot bars --size 5", 1, &["run cycle-rings first"]);
}

#[test]
fn a_batch_of_rings_is_written_as_frames() {
    let script =
        "cat diamond.xyz diamond.xyz | rips-build --frames all --threshold 1.7 | cycle-rings | cycle-plot --to xyz";
    let text = diamond().ok(script);
    assert_eq!((text.lines().count(), text.matches(":ring:I:1").count()), (2 * 26, 2));
}
