//! Points and pixels in the colours of their phase.

use std::collections::BTreeSet;

use base64::prelude::{BASE64_STANDARD, Engine};
use mincycle::PHASE_COLOURS;
use roxmltree::Document;

use crate::RINGS;
use crate::common::{SQUARE, Sandbox};
use crate::figure::{find, texts};
use crate::page::data_of;

#[test]
fn a_figure_colours_each_point_by_its_phase_and_has_a_key() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).ok("rips-build square | persist -o bars");
    let figure = sandbox.ok("cycle-plot bars --phase longest --at 1.25");
    let document = Document::parse(&figure).unwrap();
    let dots = find(document.root(), "id", "points").descendants().filter(|node| node.has_tag_name("circle"));
    let colours: BTreeSet<&str> = dots.filter_map(|dot| dot.parent()?.attribute("fill")).collect();
    assert_eq!(colours, [0, 6, 12, 18].map(|part| PHASE_COLOURS[part]).into());
    assert!(texts(&document).contains(&"phase along bar 4") && figure.contains("measured at 1.25"));
    sandbox.fails("cycle-plot bars --phase 4 --to vtk", 2, &["a figure or a page", "cycle-stats --phase"]);
    sandbox.fails("cycle-plot bars --at 1.25", 2, &["--phase"]);
    sandbox.fails("cycle-plot bars --phase 1", 1, &["the longest loop is bar 4"]);
}

#[test]
fn a_page_has_the_phase_of_every_point_between_the_landmarks_too() {
    let sandbox = Sandbox::new();
    let rows =
        sandbox.table(&format!("rips-build {RINGS} --landmarks 50 | persist | tee bars | cycle-stats --phase longest"));
    let data = data_of(&sandbox.ok("cycle-plot bars --phase longest --to html"));
    let shown = data["points"]["phases"].as_array().unwrap().iter().map(|phase| phase.as_f64());
    assert!(shown.eq(rows.iter().map(|row| row.text("phase").parse().ok())));
    assert_eq!(data["phase"]["colours"][3], PHASE_COLOURS[3]);
}

#[test]
fn the_pixels_round_a_hole_are_coloured_and_the_hole_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("frame", "1,1,1\n1,7,1\n1,1,1\n");
    // All the corners of the middle cell are on the loop, so only a wider hole would show among cells.
    for (pixels, coloured) in [("vertices", 8), ("cells", 9)] {
        let script = format!("cube-build frame --pixels {pixels} | persist | cycle-plot --phase longest --to html");
        let data = data_of(&sandbox.ok(&script));
        let bytes =
            BASE64_STANDARD.decode(data["image"]["stack"][0]["source"].as_str().unwrap().split_once(',').unwrap().1);
        let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes.unwrap()));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut channels = [0; 27];
        decoder.read_info().unwrap().next_frame(&mut channels).unwrap();
        let colours = channels.chunks(3).map(|rgb| format!("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]));
        assert_eq!(colours.filter(|colour| PHASE_COLOURS.contains(&&**colour)).count(), coloured);
    }
}
