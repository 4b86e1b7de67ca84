//! Atoms in a periodic cell: cycles in one piece, the colours of elements, and extended XYZ.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use crate::atoms::{distance, fullerene};
use crate::common::{SQUARE, Sandbox, close};
use crate::figure::{bars, find, texts};
use crate::glass;

fn result<'a>(document: &'a Document, bar: &str) -> Node<'a, 'a> {
    find(find(document.root(), "id", &format!("bar-{bar}")), "class", "result")
}

/// Whether the drawn edges leave no loose end.
fn is_closed(side: Node) -> bool {
    let mut degrees: BTreeMap<&str, usize> = BTreeMap::new();
    let lines = find(side, "class", "edges").children().filter_map(|line| line.attribute("d"));
    lines.flat_map(|line| line[1..].split('L')).for_each(|end| *degrees.entry(end).or_default() += 1);
    degrees.values().all(|degree| degree % 2 == 0)
}

#[test]
fn a_ring_through_a_wall_is_closed_and_one_round_the_box_says_so() {
    let sandbox = glass();
    let figure = sandbox.ok("cycle-plot rings --top 30");
    let document = Document::parse(&figure).unwrap();
    let rows = sandbox.table("cycle-stats rings");
    for row in &rows {
        let side = result(&document, row.text("bar"));
        let winds = side.descendants().any(|node| node.text() == Some("winds round the box"));
        assert_eq!(is_closed(side), !winds, "{row:?}");
        // Two loops that wind in opposite ways may bound a strip, but one alone bounds nothing.
        assert!(row.text("loops") != "1" || winds == (row.text("death") == "inf"), "{row:?}");
    }
    assert_eq!(rows.iter().filter(|row| row.text("death") == "inf").count(), 3);
}

#[test]
fn the_default_figure_of_a_box_has_the_longest_rings_and_voids_that_die() {
    let sandbox = glass();
    let drawn = |options: &str| BTreeSet::from_iter(bars(&sandbox.ok(&format!("cycle-plot {options}"))));
    let [rings, voids] = [1, 2].map(|dim| drawn(&format!("barcode --finite --top 2 --dim {dim}")));
    assert_eq!((drawn("barcode"), rings.len(), voids.len()), (&rings | &voids, 2, 2));
    assert_eq!(drawn("rings"), drawn("rings --finite --top 4"));
    assert!(drawn("barcode --top 6").is_disjoint(&drawn("barcode")));
    sandbox.ok("lp-emit barcode --top 6 | lp-solve -o essential");
    assert_eq!(drawn("essential").len(), 4);
    let figure = sandbox.ok("cycle-plot rings");
    let document = Document::parse(&figure).unwrap();
    assert_eq!(find(document.root(), "class", "box").children().filter(Node::is_element).count(), 12);
}

#[test]
fn a_large_cycle_of_atoms_is_summed_up_by_its_residues_or_its_elements() {
    let place = |at: u32| (f64::from(at) * std::f64::consts::TAU / 16.0).sin_cos();
    let (mut pdb, mut xyz) = (String::new(), "16\n\n".to_owned());
    for (at, (x, y)) in (0..16).map(|at| (at, place(at))).map(|(at, (sin, cos))| (at, (4.0 * sin, 4.0 * cos))) {
        let (name, residue) = (["N", "CA", "C", "O"][at as usize % 4], at / 4 + 1);
        let element = &name[..1];
        pdb += &format!(
            "ATOM  {at:5}  {name:<3} GLY A{residue:4}    {x:8.3}{y:8.3}   0.000  1.00  0.00           {element}\n"
        );
        xyz += &format!("{element} {x} {y} 0\n");
    }
    for (file, expected) in [
        (pdb, &["Residues: A:GLY1; A:GLY2; A:GLY3; A:GLY4", "distance, Å", "2 Å"][..]),
        (xyz, &["Atoms: 8 C; 4 N; 4 O", "distance", "2"]),
    ] {
        let figure = Sandbox::new().write("ring", file).ok("rips-build ring | persist | cycle-plot");
        let document = Document::parse(&figure).unwrap();
        assert!(expected.iter().all(|line| texts(&document).contains(line)), "{:?}", texts(&document));
    }
}

#[test]
fn a_mesh_has_the_lengths_and_areas_of_the_report() {
    let sandbox = glass();
    for (cycles, column) in [("rings", "support_length"), ("voids", "cycle_area")] {
        let mesh = sandbox.ok(&format!("cycle-plot {cycles} --to obj"));
        let (mut places, mut sizes, mut object) = (Vec::<Vec<f64>>::new(), BTreeMap::new(), "");
        for (kind, rest) in mesh.lines().filter_map(|line| line.split_once(' ')) {
            let corner = |at: usize| &places[rest.split(' ').nth(at).unwrap().parse::<usize>().unwrap() - 1];
            let side = |a, b| distance(corner(a), corner(b));
            match kind {
                "v" => places.push(rest.split(' ').map(|word| word.parse().unwrap()).collect()),
                "o" => object = rest,
                "l" => *sizes.entry(object).or_insert(0.0) += side(0, 1),
                "f" => {
                    let [a, b, c] = [side(0, 1), side(1, 2), side(2, 0)];
                    let heron = ((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)).sqrt() / 4.0;
                    *sizes.entry(object).or_insert(0.0) += heron;
                }
                _ => {}
            }
        }
        assert!(places.len() > 300, "some cycle needs an image");
        for row in sandbox.table(&format!("cycle-stats {cycles}")) {
            assert!(close(sizes[&*format!("bar_{}_cycle", row.text("bar"))], row.number(column)), "{row:?}");
        }
    }
}

#[test]
fn atoms_have_the_colours_of_their_elements() {
    let sandbox = glass();
    let figure = sandbox.ok("cycle-plot rings --top 30");
    let document = Document::parse(&figure).unwrap();
    for row in
        sandbox.table("cycle-stats rings").iter().filter(|row| row.text("death") != "inf" && row.text("loops") == "1")
    {
        let groups =
            result(&document, row.text("bar")).descendants().filter(|node| node.attribute("class") == Some("atoms"));
        let balls =
            groups.map(|group| (group.attribute("fill").unwrap(), group.children().filter(Node::is_element).count()));
        let atoms: BTreeSet<usize> = row.text("vertices").split(' ').filter_map(|word| word.parse().ok()).collect();
        let silicon = atoms.iter().filter(|&atom| atom % 3 == 0).count();
        let expected = [("#e0b060", silicon), ("#e3242b", atoms.len() - silicon)];
        assert_eq!(BTreeMap::from_iter(balls), expected.into_iter().filter(|ball| ball.1 > 0).collect());
    }
    assert!(["Si", "O"].iter().all(|symbol| texts(&document).contains(symbol)));
}

#[test]
fn a_stable_cycle_is_captioned_with_its_program_and_its_birth() {
    let sandbox = Sandbox::new();
    let script = "alpha-build c60.xyz | persist | lp-emit --dim 1 --stable 0.1 | lp-solve | tee cycles | cycle-stats";
    let rows = sandbox.write("c60.xyz", fullerene()).table(script);
    let late = rows.iter().filter(|row| row.text("cycle_birth") != row.text("birth")).count();
    for medium in ["svg", "html"] {
        let picture = sandbox.ok(&format!("cycle-plot cycles --top 31 --to {medium}"));
        assert!(late > 0 && picture.contains("Program: edge-length-shortest-stable-0.1."));
        assert_eq!(picture.matches("born at 0.5").count(), late);
    }
}

#[test]
fn a_result_that_its_original_would_dwarf_is_enlarged() {
    let figure = glass().ok("lp-emit barcode --dim 1 --stable 0.5 | lp-solve | cycle-plot --top 200");
    let document = Document::parse(&figure).unwrap();
    for bar in bars(&figure) {
        let lines = find(result(&document, &bar), "class", "edges").children().filter_map(|line| line.attribute("d"));
        let numbers: Vec<f64> =
            lines.flat_map(|line| line[1..].split([' ', 'L'])).map(|x| x.parse().unwrap()).collect();
        let span = |axis: usize| {
            let along = || numbers.iter().copied().skip(axis).step_by(2);
            along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
        };
        assert!(span(0).max(span(1)) > 50.0, "bar {bar}");
    }
    assert!(texts(&document).iter().any(|text| text.starts_with("enlarged")));
}

#[test]
fn chains_that_are_put_off_are_drawn_as_those_that_are_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("c60.xyz", fullerene()).ok("alpha-build c60.xyz | persist -o deferred
        alpha-build c60.xyz --to csv | rips-build --dim 2 --points c60.xyz | persist -o stored");
    for options in ["", "--to html", "--to vtk --top 5", "--to obj --dim 2", "--to xyz", "--to pml"] {
        let [deferred, stored] =
            ["deferred", "stored"].map(|name| sandbox.ok(&format!("cycle-plot {options} <{name}")));
        // A list does not say what its values are.
        let unnamed = deferred.replace(" (squared radius)", "").replace("squared radius", "filtration value");
        assert!(unnamed == stored, "{options}");
    }
    assert_eq!(bars(&sandbox.ok("cycle-plot deferred")).len(), 4);
}

#[test]
fn extended_xyz_has_a_frame_for_each_cycle_in_walking_order() {
    let named = "name,x,y\nfirst corner,0,0\nC,1,1\n\"\"\"B\",1,0\né,0,1\n";
    let sandbox = Sandbox::new();
    sandbox.write("named", named).ok("rips-build named | persist | lp-emit | lp-solve | cycle-plot -o rings.xyz");
    let expected = "4\nProperties=species:S:1:pos:R:3:vertex:I:1:label:S:1 pbc=\"F F F\" \
        bar=4 dim=1 birth=1 death=1.4142135623730951 edges=4 status=optimal\n\
        X 0 0 0 0 first_corner\nX 1 0 0 2 _B\nX 1 1 0 1 C\nX 0 1 0 3 _\n";
    assert_eq!(String::from_utf8(sandbox.read("rings.xyz")).unwrap(), expected);
    let slab = sandbox.write("square", SQUARE).ok("rips-build square --period inf,9 | persist | cycle-plot --to xyz");
    assert!(slab.contains(r#"Lattice="1 0 0 0 9 0 0 0 1" pbc="F T F""#), "{slab}");
}

#[test]
fn no_label_reaches_a_script_for_pymol() {
    let named = "name,x,y\nimport os,0,0\nimport os,1,0\nimport os,1,1\nimport os,0,1\n";
    let script = Sandbox::new().write("named", named).ok("rips-build named | persist | cycle-plot --to pml");
    assert!(script.contains("bar_4") && !script.contains("import os"));
}
