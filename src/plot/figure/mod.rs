//! The figure, as SVG: barcode, diagram and all points at the top, then a close-up of each chosen cycle.
//!
//! Only the charts and the making of an [`Item`] know of bars. The other panels draw any cycle in space.

mod close_up;
pub(super) mod convert;
mod item;
mod members;
mod overview;
mod scaffold;
mod sheet;
mod sizes;
mod units;

use super::canvas::{Canvas, Font, Frame};
use super::captions::remarks;
use super::charts::Charts;
use super::density::{Density, MOST_MARKS};
use super::diagram;
use super::layout::Method;
use super::scene::{Scene, Supply};
use crate::observer::Observer;
use crate::stats::table::Rounded;
use crate::words::choices;
use item::Item;
use sheet::{MARGIN, SIDE, WIDTH};

choices! {
    /// A part of the figure.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum FigurePanel {
        /// All of the others but the scaffold
        All = "all",
        /// The chosen cycles over all the points, or over the whole image
        Cycles = "cycles",
        /// The persistence diagram
        Diagram = "diagram",
        /// The barcode, or the histogram of ring sizes
        Barcode = "barcode",
        /// Each chosen cycle, beside its original
        CloseUps = "close-ups",
        /// The edges of the chosen loops, by default of all, each as thick as the loops through it are persistent
        Scaffold = "scaffold",
    }
}

impl FigurePanel {
    /// Whether a figure with these `panels` has this one. With none named, it has the usual ones.
    pub(crate) fn is_among(self, panels: &[Self]) -> bool {
        panels.contains(&self) || self != Self::Scaffold && (panels.is_empty() || panels.contains(&Self::All))
    }
}

/// Each close-up looks at every point of the data, and this many already fill 50 pages.
const MOST_CLOSE_UPS: usize = 500;

/// A renderer that knows no aliases, such as resvg, leaves the text out unless one of these is installed.
const FONTS: &str = "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif";

/// What a frame above the close-ups holds.
enum Chart<'a> {
    Barcode,
    Cycles,
    Scaffold,
    /// A mark for each bar, or the density of one dimension.
    Diagram(Option<&'a Density>),
}

/// Draws these panels, or all if none is named.
pub(super) fn svg(scene: &Scene, panels: &[FigurePanel], observer: &dyn Observer) -> String {
    let has = |panel: FigurePanel| panel.is_among(panels);
    let (items, mut canvas) = (Item::all(scene), Canvas::default());
    let [mut right, mut bottom] = summary(&mut canvas, scene, &items, has);
    let mut close_ups = if has(FigurePanel::CloseUps) { &items[..] } else { &[] };
    let mut notes = Vec::new();
    if close_ups.len() > MOST_CLOSE_UPS {
        observer.note(&format!("only the first {MOST_CLOSE_UPS} of the {} cycles get a close-up", items.len()));
        notes.push(format!("The first {MOST_CLOSE_UPS} of the {} cycles have a close-up.", items.len()));
        close_ups = &items[..MOST_CLOSE_UPS];
    }
    if !close_ups.is_empty() {
        let end = close_up::draw_all(&mut canvas, scene, close_ups, bottom);
        (right, bottom) = (right.max(end[0]), end[1]);
        if !has(FigurePanel::Cycles) {
            bottom = overview::key(&mut canvas, scene, [MARGIN, bottom], right - MARGIN);
        }
    }
    if has(FigurePanel::Scaffold) {
        notes.insert(0, scaffold::legend(scene));
    }
    if has(FigurePanel::Cycles) || has(FigurePanel::CloseUps) || has(FigurePanel::Scaffold) {
        notes.splice(0..0, remarks(scene).into_iter().chain(legend(scene, close_ups)));
    }
    let width = (right.max(MARGIN + SIDE) + MARGIN).ceil();
    let lines = Font::NOTE.wrap(notes.join(" ").split_whitespace(), width - 2.0 * MARGIN);
    let height = (canvas.paragraph([MARGIN, bottom + 4.0], Font::NOTE, &lines) + 16.0).ceil();
    let title = match scene.supply {
        Supply::Bars(_) => "Barcode, persistence diagram and cycles",
        Supply::Rings(_) => "Rings and their sizes",
    };
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#ffffff"/>
{}</svg>
"##,
        canvas.0
    )
}

/// What a reader must know of the cycles' panels, beyond what the page says too.
fn legend(scene: &Scene, close_ups: &[Item]) -> Vec<String> {
    let mut sentences = Vec::new();
    if matches!(scene.supply, Supply::Rings(rings) if rings.has_lifespans() && rings.len() > MOST_MARKS) {
        sentences.push(format!("A diagram has only the {MOST_MARKS} rings that are chosen or live longest."));
    }
    if let Some(grid) = scene.layout.grid() {
        let [dark, white] = grid.darkest_and_whitest().map(|value| Rounded(value, 3));
        sentences.push(format!("Greys run from {dark} (dark) to {white} (white)."));
    }
    if close_ups.is_empty() {
        return sentences;
    }
    if close_ups.iter().any(|item| item.original.is_some()) {
        sentences.push("An original cycle is the one that came with the barcode.".to_owned());
    }
    if scene.layout.grid().is_some() {
        sentences.push("Centres count pixels from 0 along each axis of the array.".to_owned());
    } else if scene.layout.method != Method::Plane {
        sentences.push("Each close-up shows the points near its cycle's own plane.".to_owned());
    }
    sentences
}

/// Draws those of the barcode, the diagrams and all the points that the figure `has`, and returns where they end on the
/// right and below. Densities of several dimensions would hide each other, so each has a frame.
fn summary(canvas: &mut Canvas, scene: &Scene, items: &[Item], has: impl Fn(FigurePanel) -> bool) -> [f64; 2] {
    let chosen = items.iter().map(|item| (item.id, item.colour)).collect();
    let quantity = units::of_values(scene.filtration);
    let (charts, densities, has_marks) = match scene.supply {
        Supply::Bars(run) => {
            let densities = if has(FigurePanel::Diagram) { Density::all(run.barcode()) } else { Vec::new() };
            let has_marks = densities.is_empty();
            (Charts::new(run.barcode(), &chosen, quantity), densities, has_marks)
        }
        Supply::Rings(rings) => (Charts::of_rings(rings, &chosen, quantity), Vec::new(), rings.has_lifespans()),
    };
    let mut shown = Vec::new();
    if has(FigurePanel::Barcode) {
        shown.push(Chart::Barcode);
    }
    if has(FigurePanel::Cycles) {
        shown.push(Chart::Cycles);
    }
    if has(FigurePanel::Scaffold) {
        shown.push(Chart::Scaffold);
    }
    if has(FigurePanel::Diagram) && has_marks {
        shown.push(Chart::Diagram(None));
    }
    shown.extend(densities.iter().map(|density| Chart::Diagram(Some(density))));
    let frames = frames(&shown, scene.layout.grid().is_some());
    let placed: Vec<_> = shown.iter().zip(frames.iter().copied()).collect();
    for alike in placed.chunk_by(|a, b| a.0.id() == b.0.id()) {
        canvas.group(format_args!(r#"id="{}""#, alike[0].0.id()), |canvas| {
            for &(chart, frame) in alike {
                match chart {
                    Chart::Barcode => match scene.supply {
                        Supply::Bars(_) => charts.barcode(canvas, frame),
                        Supply::Rings(rings) => sizes::histogram(canvas, frame, rings),
                    },
                    Chart::Cycles => overview::draw(canvas, scene, items, frame, overview::CYCLES),
                    Chart::Scaffold => overview::draw(canvas, scene, items, frame, overview::SCAFFOLD),
                    Chart::Diagram(None) => diagram::marks(canvas, frame, &charts),
                    Chart::Diagram(Some(density)) => diagram::density(canvas, frame, density, &charts),
                }
            }
        });
    }
    // The number of a bar may stand beyond the barcode's frame.
    let overhang = if matches!(shown[..], [Chart::Barcode]) { 16.0 } else { 0.0 };
    frames.iter().fold([0.0; 2], |[x, y], frame| [x.max(frame.right() + overhang), y.max(frame.bottom() + 40.0)])
}

impl Chart<'_> {
    fn id(&self) -> &'static str {
        match self {
            Self::Barcode => "barcode",
            Self::Cycles => "points",
            Self::Scaffold => "scaffold",
            Self::Diagram(_) => "diagram",
        }
    }
}

/// A frame for each chart.
fn frames(charts: &[Chart], is_image: bool) -> Vec<Frame> {
    let frame = |left, top, size| Frame { left, top: MARGIN + top, size };
    match charts {
        [Chart::Cycles | Chart::Scaffold] => vec![frame(MARGIN, 0.0, 560.0)],
        // An image has most of the room, beside the other two.
        [Chart::Barcode, Chart::Cycles, _] if is_image => {
            vec![frame(76.0, 0.0, 240.0), frame(366.0, 0.0, 560.0), frame(76.0, 320.0, 240.0)]
        }
        [Chart::Barcode, Chart::Cycles, _] => {
            [MARGIN, WIDTH - MARGIN - SIDE, 368.0].map(|left| frame(left, 0.0, SIDE)).into()
        }
        _ => (0..charts.len()).map(|at| frame([80.0, 546.0][at % 2], (at / 2) as f64 * 452.0, 380.0)).collect(),
    }
}
