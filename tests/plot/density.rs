//! Diagrams with too many bars for a mark each.

use roxmltree::{Document, Node};
use serde_json::Value;

use crate::crowd;
use crate::figure::{bars, find, texts};
use crate::page::data_of;

/// The side of each diagram's grid, in squares.
const SQUARES: f64 = 96.0;

#[test]
fn a_figure_of_many_bars_is_small_and_keeps_the_longest() {
    let sandbox = crowd(24_000);
    let mut rows = sandbox.table("cycle-cat barcode --to csv");
    rows.retain(|row| row.text("dim") != "0");
    rows.sort_by(|a, b| (b.number("death") - b.number("birth")).total_cmp(&(a.number("death") - a.number("birth"))));
    let figure = sandbox.ok("lp-emit barcode --top 4 --stable 1e-4 | lp-solve | cycle-plot");
    assert!(rows.len() > 100_000 && figure.len() < 1_000_000, "{} bars, {} bytes", rows.len(), figure.len());
    assert_eq!(bars(&figure), rows[..4].iter().map(|row| row.text("bar")).collect::<Vec<_>>());
    let document = Document::parse(&figure).unwrap();
    let diagram = find(document.root(), "id", "diagram");
    assert_eq!(diagram.descendants().filter(|node| node.attribute("class") == Some("density")).count(), 2);
    assert!(diagram.descendants().filter(Node::is_element).count() < 200);
    let texts = texts(&document);
    assert!(texts.contains(&&*format!("150 longest of {} bars", rows.len())));
    for dim in ["1", "2"] {
        let count = format!("{} bars", rows.iter().filter(|row| row.text("dim") == dim).count());
        assert!(texts.iter().any(|text| text.starts_with(&count)), "{count}");
    }
}

#[test]
fn each_square_has_the_shade_of_its_count() {
    let sandbox = crowd(2000);
    let page = data_of(&sandbox.ok("cycle-plot barcode --to html --top 100"));
    let rows = sandbox.table("cycle-cat barcode --to csv");
    for (dim, diagram) in ["1", "2"].into_iter().zip(0..).map(|(dim, at)| (dim, &page["densities"][at])) {
        let [low, high] = ["low", "high"].map(|end| diagram[end].as_f64().unwrap());
        let square = |value: f64| (((value - low) / (high - low) * SQUARES) as usize).min(95);
        let mut counts = [[0; 96]; 96];
        for row in rows.iter().filter(|row| row.text("dim") == dim && row.number("death") <= high) {
            counts[95 - square(row.number("death"))][square(row.number("birth"))] += 1;
        }
        let (levels, mut shades) = (diagram["levels"].as_array().unwrap(), [[None; 96]; 96]);
        let least = |level: &Value| level["least"].as_u64().unwrap();
        for level in levels {
            for run in level["path"].as_str().unwrap().split('M').skip(1) {
                let numbers: Vec<usize> = run.split([' ', 'h']).map(|x| x.parse::<f64>().unwrap() as usize).collect();
                shades[numbers[1]][numbers[0]..][..numbers[2]].fill(Some(least(level)));
            }
        }
        let shade = |count: u64| levels.iter().map(least).rfind(|&least| least <= count);
        assert!(levels.len() > 3 && shades == counts.map(|row| row.map(shade)), "H{dim}");
    }
}
