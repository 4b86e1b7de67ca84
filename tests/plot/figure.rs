//! The SVG figure, and the choice of bars.

use roxmltree::{Document, Node};

use crate::common::{SQUARE, Sandbox};
use crate::{MARKUP, OCTAHEDRON, RINGS, SOLVE, rings};

pub fn bars(figure: &str) -> Vec<String> {
    let document = Document::parse(figure).unwrap();
    document.descendants().filter_map(|node| Some(node.attribute("id")?.strip_prefix("bar-")?.to_owned())).collect()
}

pub fn find<'a>(root: Node<'a, 'a>, attribute: &str, value: &str) -> Node<'a, 'a> {
    root.descendants().find(|node| node.attribute(attribute) == Some(value)).unwrap_or_else(|| panic!("no {value}"))
}

/// How many edges or triangles one side of a bar's close-up draws.
pub fn drawn(document: &Document, bar: &str, side: &str, class: &str) -> String {
    let side = find(find(document.root(), "id", &format!("bar-{bar}")), "class", side);
    find(side, "class", class).children().filter(Node::is_element).count().to_string()
}

pub fn texts<'a>(document: &'a Document) -> Vec<&'a str> {
    document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect()
}

#[test]
fn the_longest_bars_are_drawn_before_and_after_with_their_volumes() {
    let sandbox = Sandbox::new();
    let mut rows = sandbox.table(&format!(
        "rips-build {RINGS} | persist | lp-emit --loss triangle | lp-solve | tee cycles | cycle-stats"
    ));
    rows.sort_by(|a, b| (b.number("death") - b.number("birth")).total_cmp(&(a.number("death") - a.number("birth"))));
    let figure = sandbox.ok("cycle-plot cycles --top 3");
    assert_eq!(bars(&figure), rows[..3].iter().map(|row| row.text("bar")).collect::<Vec<_>>());
    let document = Document::parse(&figure).unwrap();
    for row in &rows[..3] {
        for (side, prefix) in [("result", ""), ("original", "original_")] {
            assert_eq!(drawn(&document, row.text("bar"), side, "edges"), row.text(&format!("{prefix}edges")));
            assert_eq!(drawn(&document, row.text("bar"), side, "surface"), row.text(&format!("{prefix}triangles")));
        }
    }
    assert!(["Barcode", "Diagram", "original", "optimal"].iter().all(|word| texts(&document).contains(word)));
}

#[test]
fn bars_are_selected_among_those_that_have_results() {
    let sandbox = rings();
    let longest = bars(&sandbox.ok("cycle-plot rings --top 3"));
    let (first, second, third) = (&longest[0], &longest[1], &longest[2]);
    assert_eq!(bars(&sandbox.ok(&format!("cycle-plot rings --bar {third},{first}"))), [&**first, third]);
    assert!(bars(&sandbox.ok("cycle-plot rings --min-persistence 100")).is_empty());
    sandbox.ok(&format!("rips-build {RINGS} | persist | lp-emit --bar {second},{third} | lp-solve -o two"));
    assert_eq!(bars(&sandbox.ok("cycle-plot two --top 1")), [&**second]);
    sandbox.fails(&format!("cycle-plot two --bar {first}"), 1, &["two:", "not among these cycles"]);
    sandbox.fails("cycle-plot rings --bar 0", 1, &["dimension 0"]);
    sandbox.fails("cycle-plot rings --bar 9999", 1, &["does not exist"]);
    sandbox.fails("cycle-plot rings --dim 0", 2, &["--dim"]);
}

#[test]
fn labels_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write("named", MARKUP).ok(&format!("rips-build named | {SOLVE} -o cycles"));
    let figure = sandbox.ok("cycle-plot cycles");
    let document = Document::parse(&figure).unwrap();
    let text = texts(&document).join("\n");
    assert!(["</script><b>", "A & B", "<!--", "]]>'é"].iter().all(|label| text.contains(label)));
    let page = sandbox.ok("cycle-plot cycles --to html");
    assert!(!page.contains("<b>") && !page.contains("<!--"));
}

#[test]
fn long_labels_go_into_a_key_in_walking_order() {
    let named = "name,x,y\nThe first of the corners,0,0\nC,1,1\nB,1,0\nD,0,1\n";
    let figure = Sandbox::new().write("named", named).ok("rips-build named | persist | cycle-plot");
    assert!(texts(&Document::parse(&figure).unwrap()).contains(&"0: The first of the corners; 2: B; 1: C; 3: D"));
}

#[test]
fn every_caption_says_when_coefficients_are_not_units() {
    let sandbox = Sandbox::new();
    sandbox.write("seven", "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n").ok(
        "rips-build seven | persist -o barcode
        lp-emit barcode --basis persistent | lp-solve -o halves
        lp-emit barcode | lp-solve -o whole",
    );
    for medium in ["svg", "html", "pml"] {
        let [halves, whole] = ["halves", "whole"].map(|name| sandbox.ok(&format!("cycle-plot {name} --to {medium}")));
        assert!(halves.contains("coefficients not ±1 (fractions)") && !whole.contains("not ±1 ("), "{medium}");
        assert!(medium == "pml" || halves.contains("7 edges, length 15") && halves.contains("weighted length 7.5"));
    }
}

#[test]
fn a_void_is_drawn_as_its_triangles() {
    let figure = Sandbox::new().write("points", OCTAHEDRON).ok("rips-build points --dim 2 | persist | cycle-plot");
    let document = Document::parse(&figure).unwrap();
    assert_eq!(drawn(&document, "6", "result", "surface"), "8");
    assert!(texts(&document).contains(&"8 triangles, area 6.93") && !texts(&document).contains(&"optimal"));
}

#[test]
fn awkward_data_gives_finite_pictures() {
    let sandbox = Sandbox::new();
    let cases = [
        ("0,0\n", "", 0),
        ("0,0\n3,4\n", "", 0),
        (SQUARE, "--threshold 1", 1),
        ("0,0\n1e-9,0\n1e-9,1e-9\n0,1e-9\n", "", 1),
        ("1\n1.00000001,1\n1,1.00000001,1\n", "--format lower-distance", 1),
        ("0\n2,0\n0,2,0\n", "--format lower-distance --threshold 0", 1),
        ("1\n2,1\n1,2,1\n", "--format lower-distance --threshold 0.5", 0),
        ("0 1 1\n1 2 1\n2 99 1\n0 99 1\n", "--format sparse", 1),
        ("0,0\n1,0.1\n2,0\n3,0.1\n", "--period 4,100", 1),
    ];
    for (data, options, count) in cases {
        sandbox.write("data", data).ok(&format!("rips-build data {options} | {SOLVE} -o cycles"));
        assert_eq!(bars(&sandbox.ok("cycle-plot cycles")).len(), count, "{data}");
        for medium in ["svg", "vtk", "obj", "xyz", "pml"] {
            let picture = sandbox.ok(&format!("cycle-plot cycles --to {medium}"));
            let picture = picture.replace("death=inf", "").replace("to inf:", "");
            assert!(!picture.contains("NaN") && !picture.contains("inf"), "{data}: {picture}");
        }
    }
}

#[test]
fn the_files_ending_chooses_the_medium_unless_one_is_named() {
    let sandbox = rings();
    sandbox.ok("cycle-plot rings -o a.html; cycle-plot rings -o b.vtk.gz; cycle-plot rings --to svg -o c.obj");
    assert!(sandbox.read("a.html").starts_with(b"<!DOCTYPE html>") && sandbox.read("c.obj").starts_with(b"<svg"));
    assert!(sandbox.ok("gunzip <b.vtk.gz").starts_with("# vtk"));
}
