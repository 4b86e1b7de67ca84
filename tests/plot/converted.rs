//! The figure as PNG and PDF, and its SVG in other renderers.

use roxmltree::Document;

use crate::common::Sandbox;
use crate::figure::{bars, find};
use crate::images::{edges, numbers};
use crate::{FOAM, MARKUP, SOLVE, rings};

/// The colour of the first bar.
const BLUE: [u8; 3] = [0x00, 0x72, 0xb2];

struct Raster {
    width: usize,
    pixels: Vec<[u8; 3]>,
    dots_per_metre: Option<u32>,
}

impl Raster {
    fn read(sandbox: &Sandbox, name: &str) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(sandbox.read(name))).read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut data).unwrap();
        let pixels = data.chunks(frame.color_type.samples()).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Self { width: frame.width as usize, pixels, dots_per_metre: reader.info().pixel_dims.map(|dims| dims.xppu) }
    }

    /// Whether a point of the SVG is about blue, in a raster of 192 dots per inch.
    fn is_blue(&self, x: f64, y: f64) -> bool {
        let pixel = self.pixels[(2.0 * y) as usize * self.width + (2.0 * x) as usize];
        pixel.iter().zip(BLUE).all(|(&channel, blue)| channel.abs_diff(blue) < 60)
    }

    /// Fails unless it has the longest bar's loop, and that bar's number over the whole data, where the SVG has them.
    fn check_against(&self, svg: &str) {
        let (document, bar) = (Document::parse(svg).unwrap(), &bars(svg)[0]);
        let lines = edges(find(document.root(), "class", "result"));
        assert!(lines.iter().all(|line| self.is_blue(line[0].midpoint(line[2]), line[1].midpoint(line[3]))));
        let number = find(document.root(), "id", "points").descendants().find(|node| node.text() == Some(bar));
        let [x, y] = ["x", "y"].map(|axis| numbers(number.unwrap().attribute(axis).unwrap())[0]);
        let about = (-20..20).flat_map(|dx| (-16..0).map(move |dy| [dx, dy].map(|step| f64::from(step) / 2.0)));
        assert!(about.filter(|[dx, dy]| self.is_blue(x + dx, y + dy)).count() > 100);
    }
}

#[test]
fn a_png_has_the_lines_and_the_text_of_the_svg() {
    let sandbox = rings();
    sandbox.ok(&format!("cube-build {FOAM} | persist | lp-emit --top 2 | lp-solve -o foam"));
    for cycles in ["rings", "foam"] {
        let svg = sandbox.ok(&format!("cycle-plot {cycles} --top 1"));
        sandbox.ok(&format!("cycle-plot {cycles} --top 1 --dpi 192 -o figure.PNG"));
        let raster = Raster::read(&sandbox, "figure.PNG");
        assert_eq!((raster.width, raster.dots_per_metre), (1920, Some(7559)));
        raster.check_against(&svg);
    }
    sandbox.ok("cycle-plot rings --top 1 --panels close-ups --to png >usual");
    assert_eq!(Raster::read(&sandbox, "usual").dots_per_metre, Some(11811));
}

#[test]
fn a_resolution_that_makes_no_sense_is_refused() {
    let sandbox = rings();
    sandbox.fails("cycle-plot rings --dpi 100000 -o large.png", 1, &["100 million pixels", "--dpi"]);
    sandbox.fails("cycle-plot rings --dpi 0 -o small.png", 2, &["--dpi"]);
    sandbox.fails("cycle-plot rings --dpi 300 -o figure.pdf", 2, &["only to a PNG"]);
    assert_eq!(sandbox.ok("ls"), "rings\n");
}

#[test]
fn a_pdf_is_the_same_each_time_and_carries_its_font() {
    let sandbox = rings();
    sandbox.ok("cycle-plot rings -o a.pdf; cycle-plot rings --to pdf --threads 1 | cmp - a.pdf");
    let pdf = String::from_utf8_lossy(&sandbox.read("a.pdf")).into_owned();
    assert!(pdf.starts_with("%PDF-") && pdf.contains("+DejaVuSans") && pdf.contains("/FontFile2"));
}

#[test]
fn a_letter_that_no_font_has_is_warned_of() {
    let sandbox = Sandbox::new();
    for (label, is_lacking) in [("Жα", false), ("\u{5fffd}", true)] {
        let points = format!("name,x,y\n{label},0,0\nB,1,0\nC,1,1\nD,0,1\n");
        let run = sandbox.write("named", points).run("rips-build named | persist | cycle-plot -o a.pdf && echo done");
        assert_eq!((&*run.stdout, run.stderr.contains("drawn as boxes")), ("done\n", is_lacking), "{}", run.stderr);
    }
}

#[test]
#[ignore = "needs CairoSVG, librsvg and Poppler"]
fn other_renderers_show_the_svg_and_the_pdf() {
    let sandbox = Sandbox::new();
    let svg = sandbox.ok(&format!(
        "cube-build {FOAM} | persist | lp-emit --top 1 | lp-solve -o foam
        cycle-plot foam -o foam.pdf; cycle-plot foam | tee foam.svg
        cairosvg --scale 2 foam.svg -o cairo.png
        rsvg-convert --zoom 2 foam.svg -o rsvg.png
        pdftoppm -r 192 -png -singlefile foam.pdf poppler"
    ));
    for name in ["cairo.png", "rsvg.png", "poppler.png"] {
        Raster::read(&sandbox, name).check_against(&svg);
    }
    let script = format!("rips-build named | {SOLVE} | cycle-plot -o named.pdf; pdftotext named.pdf -");
    let text = sandbox.write("named", MARKUP).ok(&script);
    assert!(["Barcode", "H₁", "</script><b>", "A & B"].iter().all(|words| text.contains(words)), "{text}");
}
