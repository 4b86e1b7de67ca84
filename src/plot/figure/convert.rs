//! The figure as PNG and PDF, made from its SVG by resvg and krilla.
//!
//! The font is compiled in, so a figure is the same on every machine, and has its text on one that has no fonts.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, Once, PoisonError};

use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{self, FontResolver, Tree};

use crate::error::{Error, Result};
use crate::observer::Observer;

/// The SVG's pixels in an inch, and a PDF's points.
const PIXELS: f32 = 96.0;
const POINTS: f32 = 72.0;

/// What journals ask for.
const USUAL_DPI: usize = 300;

/// A PNG is drawn in memory, where this many pixels take 400 MB.
const MOST_PIXELS: f32 = 1e8;

/// Without a `dpi` it has the usual one, or less if it would be too large.
pub(in crate::plot) fn write_png(
    out: &mut dyn Write,
    svg: &str,
    dpi: Option<usize>,
    observer: &dyn Observer,
) -> Result<()> {
    let tree = parse(svg, observer)?;
    let sides = [tree.size().width(), tree.size().height()];
    let finest = (PIXELS * (MOST_PIXELS / sides[0] / sides[1]).sqrt()) as usize;
    if dpi.is_none() && finest < USUAL_DPI {
        observer.note(&format!("the figure is so large that the PNG has {finest} dots per inch, and not {USUAL_DPI}"));
    }
    let dpi = dpi.unwrap_or(USUAL_DPI.min(finest));
    if dpi > finest {
        return Err(Error::data(format!("at {dpi} dots per inch, the PNG would have over 100 million pixels"))
            .remedy(format!("give --dpi {finest} or less, choose fewer bars, or write a PDF")));
    }
    let scale = dpi as f32 / PIXELS;
    let [width, height] = sides.map(|side| (side * scale).ceil() as u32);
    let mut pixmap = Pixmap::new(width, height).expect("a figure has pixels, and not too many");
    pixmap.fill(Color::WHITE);
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Ok(encode(out, &pixmap, dpi).map_err(io::Error::from)?)
}

/// Resvg's own encoder cannot record the resolution, and keeps an alpha channel, which journals refuse.
fn encode(out: &mut dyn Write, pixmap: &Pixmap, dpi: usize) -> std::result::Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(out, pixmap.width(), pixmap.height());
    let in_metre = (dpi as f64 / 0.0254).round() as u32;
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: in_metre, yppu: in_metre, unit: png::Unit::Meter }));
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer()?;
    for row in pixmap.data().as_chunks::<4>().0.chunks(pixmap.width() as usize) {
        let opaque: Vec<[u8; 3]> = row.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        rows.write_all(opaque.as_flattened())?;
    }
    rows.finish()?;
    writer.finish()
}

/// One page of the figure's size. Its lines stay lines, and its text stays text.
pub(in crate::plot) fn write_pdf(out: &mut dyn Write, svg: &str, observer: &dyn Observer) -> Result<()> {
    let tree = parse(svg, observer)?;
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| side * POINTS / PIXELS);
    let size = Size::from_wh(width, height).expect("a figure has a size");
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    let refusal = |cause| Error::data(format!("no PDF can be made of the figure: {cause:?}")).remedy("write an SVG");
    Ok(out.write_all(&document.finish().map_err(refusal)?)?)
}

/// Sets the text in DejaVu Sans. The machine's fonts are read only for a letter that this lacks, as in a Chinese label.
fn parse(svg: &str, observer: &dyn Observer) -> Result<Tree> {
    let mut fonts = Database::new();
    let [regular, bold] = [dejavu::sans::regular(), dejavu::sans::bold()]
        .map(|font| fonts.load_font_source(Source::Binary(Arc::new(font)))[0]);
    let (loading, lacking) = (Once::new(), Mutex::new(BTreeSet::new()));
    let among_all = FontResolver::default_fallback_selector();
    let font_resolver = FontResolver {
        select_font: Box::new(|font, _| Some(if font.weight() > 400 { bold } else { regular })),
        select_fallback: Box::new(|letter, tried, fonts| {
            loading.call_once(|| Arc::make_mut(fonts).load_system_fonts());
            let found = among_all(letter, tried, fonts);
            if found.is_none() {
                lacking.lock().unwrap_or_else(PoisonError::into_inner).insert(letter);
            }
            found
        }),
    };
    let parsed = Tree::from_str(svg, &usvg::Options { fontdb: Arc::new(fonts), font_resolver, ..Default::default() });
    if let Some(letter) = lacking.into_inner().unwrap_or_else(PoisonError::into_inner).first() {
        observer.warn(&format!(
            "no font has some letters of the labels, such as {letter:?}, so they are drawn as boxes; install a font \
             that has them, or write an SVG"
        ));
    }
    // The figure is well formed, so only the parser's limit of a million elements is left to refuse it.
    parsed.map_err(|_| {
        Error::data("the figure has too many lines and faces for a PNG or a PDF")
            .remedy("choose fewer bars, or write an SVG")
    })
}
