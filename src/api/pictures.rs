//! The pictures of a barcode or of cycles.

use std::io::Write;
use std::path::Path;

use crate::error::Result;
use crate::observer::{Ambient, Observer};
use crate::plot::{self, Mask, Medium, Scene};
use crate::program::EmitOptions;
use crate::stream::Stream;
use crate::words::Choice;

/// Which bars a picture shows, and which of their pixels a mask.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The pixels that a label mask marks (default: volume under triangle loss, else cycle)
    #[arg(long, value_enum, value_name = "PIXELS")]
    pub mask: Option<Mask>,
    /// Only bars of this dimension
    #[arg(long, value_name = "K", help_heading = "Selection", value_parser = clap::value_parser!(u8).range(1..))]
    pub dim: Option<u8>,
    /// Only the bars with these numbers
    #[arg(long = "bar", value_name = "ID", value_delimiter = ',', help_heading = "Selection")]
    pub bars: Vec<usize>,
    /// Only the N longest bars (default without --bar or --min-persistence: 4 for svg, 10 for pml, 100 for html of a large alpha or cubical barcode, else all)
    #[arg(long, value_name = "N", help_heading = "Selection")]
    pub top: Option<usize>,
    /// Only bars whose death minus birth is at least X
    #[arg(long, value_name = "X", help_heading = "Selection")]
    pub min_persistence: Option<f64>,
}

impl PictureOptions {
    /// Refuses a selection that makes no sense, as `lp-emit` does.
    pub(crate) fn choice(&self) -> Result<EmitOptions> {
        let Self { dim, top, min_persistence, .. } = *self;
        let (dim, bars) = (dim.map(usize::from), self.bars.clone());
        let choice = EmitOptions { dim, bars, top, min_persistence, ..EmitOptions::default() };
        choice.formulation().map(|_| choice)
    }
}

impl Medium {
    /// The one that a file's name ends in, before any `.gz`.
    pub fn of_file(path: &Path) -> Option<Self> {
        Self::named(&path.to_str()?.trim_end_matches(".gz").rsplit_once('.')?.1.to_lowercase())
    }
}

impl Stream {
    /// Draws a barcode or cycles, as `cycle-plot` does. The stream keeps the chains that this makes.
    pub fn write_picture(&mut self, out: &mut dyn Write, medium: Medium, options: &PictureOptions) -> Result<()> {
        plot::write(out, medium, &self.scene(medium, options, &Ambient)?)
    }

    pub(crate) fn scene(
        &mut self,
        medium: Medium,
        options: &PictureOptions,
        observer: &dyn Observer,
    ) -> Result<Scene<'_>> {
        let (mut choice, run) = (options.choice()?, self.run()?);
        let all = run.entries().len();
        let is_open = options.top.is_none() && options.bars.is_empty() && options.min_persistence.is_none();
        let limit = Some(medium.usual_bars(run)).filter(|&usual| is_open && usual < all);
        choice.top = choice.top.or(limit);
        let chosen = plot::choose(run, choice)?;
        match chosen.len() {
            0 => observer.note("there is no cycle to draw"),
            count if Some(count) == limit => {
                observer.note(&format!("drawing the {count} longest of {all} bars; choose with --top or --bar"));
            }
            _ => {}
        }
        let is_chosen = |id| chosen.binary_search(&id).is_ok();
        let mut scene = Scene::new(self.run_with_chains(is_chosen)?, is_chosen)?;
        medium.prepare(&mut scene, options.mask, observer).map(|()| scene)
    }
}
