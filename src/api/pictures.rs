//! The pictures of a barcode, of cycles or of rings.

use std::io::Write;
use std::ops::{Deref, DerefMut};
use std::path::Path;

use super::batch::{Batch, BatchItem, Joining};
use crate::error::{Error, Result};
use crate::observer::{Ambient, Observer};
use crate::options::{Options, number, options};
use crate::phase::Loop;
use crate::plot::{self, FEWEST_BARS, FigurePanel, Filling, Film, Mask, Medium, Scene, Settings};
use crate::program::{Selection, longest_first};
use crate::rings::{RingSelection, Rings};
use crate::stream::Stream;
use crate::words::Choice;

options! {
    /// The options of [`Stream::write_picture`], which are those of `cycle-plot`. The fields of `selection` can be
    /// reached directly, as in `options.top`.
    pub struct PictureOptions {
        /// The parts of the figure (default: all)
        #[option(flag: "--panels", value_name: "PANEL,…")]
        pub panels: Vec<FigurePanel>,
        /// The dots per inch of a PNG, whose figure is up to 10 inches wide (default: 300)
        #[option(flag: "--dpi", value_name: "N")]
        pub dpi: Option<usize>,
        /// The pixels that a label mask marks (default: volume under triangle loss, else cycle)
        #[option(flag: "--mask", value_name: "PIXELS")]
        pub mask: Option<Mask>,
        /// What the page calls the data (default: the name of the input file)
        #[option(flag: "--title", value_name: "TEXT")]
        pub title: Option<String>,
        /// Colour the points of a figure or a page by their phase along this loop: the number of a bar, or longest
        #[option(flag: "--phase", value_name: "BAR")]
        pub phase: Option<Loop>,
        /// With --phase: measure the loop in the complex at this value (default: a tenth of the way through its bar)
        #[option(flag: "--at", value_name: "T", rule: number, requires: &["--phase"])]
        pub at: Option<f64>,
        /// Which bars to show. If it limits neither their number nor their length, a figure has only the longest few
        pub selection: Selection,
        /// Which rings, by their numbers and sizes
        pub ring_selection: RingSelection,
    }
}

impl Deref for PictureOptions {
    type Target = Selection;

    fn deref(&self) -> &Selection {
        &self.selection
    }
}

impl DerefMut for PictureOptions {
    fn deref_mut(&mut self) -> &mut Selection {
        &mut self.selection
    }
}

impl PictureOptions {
    /// How many of `all` the bars or rings are shown when none are selected. A scaffold is that of all of them, unless
    /// each would also get a close-up.
    fn usual_count(&self, medium: Medium, all: usize) -> usize {
        let has = |panel: FigurePanel| panel.is_among(&self.panels);
        if has(FigurePanel::Scaffold) && !has(FigurePanel::CloseUps) { all } else { medium.usual_count(all) }
    }

    /// Fails if the options make no sense for this medium, whatever the stream.
    pub(crate) fn check(&self, medium: Medium) -> Result<()> {
        if !self.panels.is_empty() && !medium.is_figure() {
            return Err(
                Error::usage("--panels applies only to a figure").remedy("leave it out, or write svg, png or pdf")
            );
        }
        if self.dpi.is_some() && medium != Medium::Png {
            return Err(Error::usage("--dpi applies only to a PNG").remedy("leave it out, or write png"));
        }
        if self.phase.is_some() && !medium.is_figure() && medium != Medium::Html {
            return Err(Error::usage("--phase applies only to a figure or a page")
                .remedy("write svg, png, pdf or html; cycle-stats --phase gives the numbers"));
        }
        if self.dpi == Some(0) {
            return Err(Error::usage("--dpi is 0").remedy("give 1 or more; journals ask for 300 to 600"));
        }
        self.selection.check()?;
        self.check_declared()
    }
}

impl Medium {
    /// The one to write under this name: that which it ends in, or else SVG. Fails if it ends in another format, such as
    /// `.jpg`.
    pub fn for_file(path: &Path) -> Result<Self> {
        match Self::of_file(path) {
            Some(medium) => Ok(medium),
            None => {
                let offered = [("svg", Self::Svg), ("png", Self::Png), ("pdf", Self::Pdf), ("html", Self::Html)];
                Ok(super::disk::named_format(path, &offered)?.unwrap_or(Self::Svg))
            }
        }
    }

    /// The one that a file's name ends in, before any `.gz`.
    pub fn of_file(path: &Path) -> Option<Self> {
        Self::named(&path.to_str()?.trim_end_matches(".gz").rsplit_once('.')?.1.to_lowercase())
    }
}

impl Batch {
    /// Writes a frame for each item, as `cycle-plot` does. Only XYZ files and PyMOL scripts have frames.
    pub fn write_frames(self, out: &mut dyn Write, medium: Medium, options: &PictureOptions) -> Result<()> {
        options.check(medium)?;
        let Some(film) = Film::of(medium) else {
            return Err(Error::usage(format!("{} shows one stream, and this is a batch", medium.word().name))
                .remedy("choose an item with --item N, or write all as frames with --to xyz or pml"));
        };
        let write = |item: BatchItem, out: &mut dyn Write| {
            let mut stream = item.source.read_stream(Ok)?;
            film.write_frame(out, &stream.scene(medium, options)?, item.number, &item.origin)
        };
        let [opening, closing] = film.ends();
        self.write_joined(out, Joining::Within(opening, closing), &write).map(drop)
    }
}

impl Stream {
    /// Draws a barcode, cycles or rings, as `cycle-plot` does. The stream keeps the chains that this makes.
    pub fn write_picture(&mut self, out: &mut dyn Write, medium: Medium, options: &PictureOptions) -> Result<()> {
        options.check(medium)?;
        let settings = Settings { title: options.title.as_deref(), panels: &options.panels, dpi: options.dpi };
        let phase = options.phase.map(|bar| self.phase(bar, options.at)).transpose()?;
        let mut scene = self.scene(medium, options)?;
        if let Some(phase) = &phase {
            scene.colour_by(phase);
        }
        plot::write(out, medium, &scene, &settings, &Ambient)
    }

    /// What the medium shows of the stream.
    fn scene(&mut self, medium: Medium, options: &PictureOptions) -> Result<Scene<'_>> {
        let mut scene = if let Self::Rings(rings) = self {
            Scene::of_rings(rings, &rings_to_draw(rings, medium, options)?)
        } else {
            options.ring_selection.refuse()?;
            let chosen = self.bars_to_draw(medium, options)?;
            let is_chosen = |id| chosen.binary_search(&id).is_ok();
            Scene::new(self.run_with_chains(is_chosen)?, is_chosen)?
        };
        medium.prepare(&mut scene, options.mask, &Ambient)?;
        Ok(scene)
    }

    /// The selected bars, or as many of the longest as suit the medium if the selection leaves that open.
    fn bars_to_draw(&mut self, medium: Medium, options: &PictureOptions) -> Result<Vec<usize>> {
        let (all, selection) = (self.run()?.entries().len(), &options.selection);
        let mut usual = options.usual_count(medium, all);
        let is_open = is_open(selection);
        if is_open && medium == Medium::Html {
            usual = self.bars_on_a_page(selection)?;
        }
        let is_cut = is_open && usual < all;
        let top = if is_cut { Some(usual) } else { selection.top };
        let selection = Selection { top, ..selection.clone() };
        // The longest bars of a periodic box never die. They are the box's own, and say nothing of what is in it.
        if is_cut && medium.is_figure() && selection.death.is_none() && self.filtration().wraps() {
            let dying = self.longest_dying(&selection, usual)?;
            if !dying.is_empty() {
                Ambient.note(&format!(
                    "drawing {} of {all} bars, the longest of each dimension that die; choose with --top or --bar",
                    dying.len()
                ));
                return Ok(dying);
            }
        }
        let chosen = self.select(&selection)?;
        if chosen.is_empty() {
            Ambient.note("there is no cycle to draw");
        } else if is_cut && chosen.len() == usual {
            Ambient.note(&format!("drawing the {usual} longest of {all} bars; choose with --top or --bar"));
        }
        Ok(chosen)
    }

    /// How many of the longest selected bars a page has room for.
    fn bars_on_a_page(&mut self, selection: &Selection) -> Result<usize> {
        let mut count = FEWEST_BARS;
        loop {
            let chosen = self.select(&Selection { top: Some(count), ..selection.clone() })?;
            match plot::fill_page(self.run_with_chains(|id| chosen.binary_search(&id).is_ok())?, &chosen) {
                Filling::Holds(fitting) => return Ok(fitting),
                Filling::HasRoomFor(more) if chosen.len() == count && more > count => count = more,
                Filling::HasRoomFor(_) => return Ok(count),
            }
        }
    }

    /// Up to `count` of the selected bars that die, ascending. The dimensions take turns to give their longest, since
    /// the voids of a material would otherwise crowd out its rings.
    fn longest_dying(&self, selection: &Selection, count: usize) -> Result<Vec<usize>> {
        let (run, mut turns) = (self.run()?, Vec::new());
        for dim in selection.dim.map_or(1..=run.barcode().filtration.dim, |dim| dim..=dim) {
            let mut bars = self.select(&Selection { finite: true, dim: Some(dim), ..selection.clone() })?;
            bars.sort_by(|&a, &b| longest_first(run.barcode(), a, b, |id| run.cost_among_twins(id)));
            turns.extend(bars.into_iter().enumerate());
        }
        turns.sort_unstable();
        let mut chosen: Vec<usize> = turns.into_iter().take(count).map(|(_, id)| id).collect();
        chosen.sort_unstable();
        Ok(chosen)
    }
}

/// Whether a selection leaves it to the medium how many are shown.
fn is_open(selection: &Selection) -> bool {
    selection.top.is_none() && selection.bars.is_empty() && selection.min_persistence.is_none()
}

/// The selected rings, ascending, or as many as suit the medium if the selection leaves that open. The sizes then take
/// turns to give their longest lived, from the commonest size.
fn rings_to_draw(rings: &Rings, medium: Medium, options: &PictureOptions) -> Result<Vec<usize>> {
    let mut chosen = rings.select(&options.selection, &options.ring_selection)?;
    let all = chosen.len();
    if all == 0 {
        Ambient.note("there is no ring to draw");
    }
    let usual =
        if medium == Medium::Html { plot::rings_on_a_page(rings, &chosen) } else { options.usual_count(medium, all) };
    if usual == all || !is_open(&options.selection) || !options.ring_selection.rings.is_empty() {
        return Ok(chosen);
    }
    let mut turns = Vec::with_capacity(all);
    for alike in chosen.chunk_by_mut(|&a, &b| rings.size(a) == rings.size(b)) {
        alike.sort_unstable_by(|&a, &b| rings.longest_first(a, b));
        turns.extend(alike.iter().enumerate().map(|(turn, &ring)| (turn, all - alike.len(), ring)));
    }
    turns.sort_unstable();
    chosen = turns[..usual].iter().map(|&(.., ring)| ring).collect();
    chosen.sort_unstable();
    Ambient.note(&format!("drawing {usual} of {all} rings; choose with --size, --ring or --top"));
    Ok(chosen)
}
