//! The panels of the figure: which are there, and whether a reader can trust and read them.

use roxmltree::{Document, Node};

use crate::common::Sandbox;
use crate::figure::{bars, find, texts};
use crate::images::{edges, numbers};
use crate::{FOAM, SOLVE, crowd, image, rings};

fn classed<'a>(root: Node<'a, 'a>, class: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    root.descendants().filter(move |node| node.attribute("class") == Some(class))
}

#[test]
fn panels_are_chosen_and_the_figure_fits_them() {
    let sandbox = rings();
    sandbox.same("cycle-plot rings --panels all", "cycle-plot rings");
    let longest = format!("bar-{}", bars(&sandbox.ok("cycle-plot rings"))[0]);
    for (panels, expected, most_width) in [
        ("cycles", &["points"][..], 640.0),
        ("diagram", &["diagram"], 500.0),
        ("close-ups", &[&longest], 510.0),
        ("diagram,barcode", &["barcode", "diagram"], 960.0),
        ("close-ups,cycles", &["points", &longest], 640.0),
    ] {
        let figure = sandbox.ok(&format!("cycle-plot rings --top 1 --panels {panels}"));
        let document = Document::parse(&figure).unwrap();
        assert_eq!(Vec::from_iter(document.descendants().filter_map(|node| node.attribute("id"))), expected);
        let number = |node: Node, name| numbers(node.attribute(name).unwrap())[0];
        let [width, height] = ["width", "height"].map(|side| number(document.root_element(), side));
        let mut lettering = document.descendants().filter(|node| node.has_tag_name("text"));
        assert!(width <= most_width && lettering.all(|text| number(text, "x") < width && number(text, "y") < height));
    }
    sandbox.fails("cycle-plot rings --panels legend", 2, &["close-ups"]);
    sandbox.fails("cycle-plot rings --panels cycles --to vtk", 2, &["--panels", "figure"]);
}

#[test]
fn the_scaffold_has_each_edge_of_all_loops_once_as_wide_as_its_weight() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(3);
    sandbox.write("points", String::from_iter((0..60).map(|at| format!("p{at},{},{}\n", rng.f64(), rng.f64()))));
    sandbox.write("image", image([7, 5], |at| f64::from(at[0] % 2 == 1 && at[1] % 2 == 1)));
    for (cycles, column, legend) in [
        (format!("rips-build points | {SOLVE}"), "persistence", "summed persistence"),
        (format!("rips-build points --threshold 0.2 | {SOLVE}"), "frequency", "the number of the loops"),
        (format!("cube-build image | {SOLVE}"), "persistence", "summed persistence"),
        ("rips-build points --threshold 0.15 | cycle-rings --max-size 5".to_owned(), "frequency", "the number"),
    ] {
        let rows = sandbox.table(&format!("{cycles} | tee cycles | cycle-stats --per edge --to csv"));
        let mut weights: Vec<f64> = rows.iter().map(|row| row.number(column)).collect();
        weights.sort_by(f64::total_cmp);
        let figure = sandbox.ok("cycle-plot cycles --panels scaffold");
        let document = Document::parse(&figure).unwrap();
        let lines = find(find(document.root(), "id", "scaffold"), "class", "edges").children();
        let widths: Vec<f64> = lines.filter_map(|line| line.attribute("stroke-width")?.parse().ok()).collect();
        assert!(weights.len() > 10 && widths.len() == weights.len(), "{cycles}");
        let is_right =
            |(width, weight): (&f64, &f64)| (0.5 + 4.5 * weight / weights[weights.len() - 1] - width).abs() < 0.01;
        assert!(widths.iter().zip(&weights).all(is_right), "{cycles}");
        assert!(texts(&document).join(" ").contains(legend), "{cycles}");
        for row in rows {
            let ends = format!("{} {}", row.text("from"), row.text("to"));
            assert_eq!(ends.replace('p', ""), row.text("simplex"));
        }
    }
    sandbox.ok(
        "echo 0,0 1,1 3,0 | tr ' ' '\\n' | rips-build | persist | cycle-plot --panels all,scaffold | grep 'is empty'",
    );
}

#[test]
fn a_scale_bar_has_the_length_that_it_says() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "0,0\n30,0\n30,30\n0,30\n").write("image", image([5, 5], |at| f64::from(at == [2, 2])));
    for (builder, edge) in [("rips-build points", 30.0), ("cube-build image --spacing 0.25", 0.25)] {
        let figure = sandbox.ok(&format!("{builder} | {SOLVE} | cycle-plot"));
        let document = Document::parse(&figure).unwrap();
        for panel in [find(document.root(), "id", "points"), find(document.root(), "class", "result")] {
            let length = |line: &[f64]| (line[2] - line[0]).hypot(line[3] - line[1]);
            let scale = find(panel, "class", "scale");
            let drawn = length(&numbers(scale.children().find_map(|node| node.attribute("d")).unwrap()));
            let said = numbers(scale.children().find(|node| node.has_tag_name("text")).unwrap().text().unwrap())[0];
            assert!((drawn / said * edge / length(&edges(panel)[0]) - 1.0).abs() < 0.01, "{builder}");
        }
    }
    let figure = sandbox.write("matrix", "1\n2,1\n1,2,1\n").ok("rips-build matrix | persist | cycle-plot");
    assert_eq!((bars(&figure).len(), classed(Document::parse(&figure).unwrap().root(), "scale").count()), (1, 0));
}

#[test]
fn the_axes_say_what_the_values_are() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "0,0\n3,0\n3,3.1\n0,3\n");
    for (builder, quantity) in [
        ("rips-build points".to_owned(), "distance"),
        ("alpha-build points".to_owned(), "squared radius"),
        ("alpha-build points --values radius".to_owned(), "radius"),
        ("alpha-build points --to csv | rips-build".to_owned(), "filtration value"),
        (format!("cube-build {FOAM} --superlevel"), "negated pixel value"),
        (format!("cube-build {FOAM} --distance-transform 100"), "signed distance, px"),
    ] {
        let figure = sandbox.ok(&format!("{builder} | persist | cycle-plot --panels barcode"));
        assert!(texts(&Document::parse(&figure).unwrap()).contains(&quantity), "{builder}");
    }
}

/// CairoSVG knows no `paint-order`, and paints an outline over the letters.
#[test]
fn no_text_has_an_outline() {
    let figure = Sandbox::new().ok(&format!("cube-build {FOAM} | persist | cycle-plot"));
    let document = Document::parse(&figure).unwrap();
    let mut lettering = document.descendants().filter(|node| node.has_tag_name("text"));
    assert!(lettering.all(|text| !text.ancestors().any(|node| node.has_attribute("stroke"))));
    let overview = find(document.root(), "id", "points");
    assert!(bars(&figure).iter().all(|bar| overview.descendants().any(|node| node.text() == Some(bar))));
}

#[test]
fn loops_are_turned_until_they_do_not_cross_themselves() {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(5));
    let mut rows = |lengths: &mut dyn Iterator<Item = usize>| -> String {
        lengths.map(|length| Vec::from_iter((0..length).map(|_| rng.f64().to_string())).join(",") + "\n").collect()
    };
    sandbox.write("space", rows(&mut [3; 150].into_iter())).write("many", rows(&mut [8; 60].into_iter()));
    sandbox.write("matrix", rows(&mut (1..30)));
    let noise: Vec<f64> = (0..216).map(|_| rng.f64()).collect();
    sandbox.write("volume", image([6; 3], |[i, j, k]| noise[36 * i + 6 * j + k]));
    let side =
        |line: &[f64], at: &[f64]| (line[2] - line[0]) * (at[1] - line[1]) - (line[3] - line[1]) * (at[0] - line[0]);
    let parts = |line: &[f64], other: &[f64]| side(line, &other[..2]) * side(line, &other[2..]) < -1e-6;
    for builder in ["alpha-build space", "rips-build many", "rips-build matrix", "cube-build volume"] {
        let figure =
            sandbox.ok(&format!("{builder} | persist | lp-emit --dim 1 --top 25 | lp-solve | cycle-plot --top 25"));
        let document = Document::parse(&figure).unwrap();
        assert!(bars(&figure).len() > 15, "{builder}");
        let crosses = |lines: &Vec<Vec<f64>>| lines.iter().any(|a| lines.iter().any(|b| parts(a, b) && parts(b, a)));
        let crossed = classed(document.root(), "result").map(edges).filter(crosses).count();
        // A few loops of a grid curl so that they cross themselves from every direction.
        assert!(crossed <= if builder.starts_with("cube") { 2 } else { 0 }, "{builder}: {crossed}");
    }
}

#[test]
fn all_chosen_cycles_are_drawn_but_only_so_many_have_close_ups() {
    let run = crowd(200).run("cycle-plot barcode --top 510");
    assert!(bars(&run.stdout).len() == 500 && run.stderr.contains("500 of the 510"), "{}", run.stderr);
    let document = Document::parse(&run.stdout).unwrap();
    assert_eq!(classed(find(document.root(), "id", "points"), "edges").count(), 510);
}
