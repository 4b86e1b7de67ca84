//! `cycle-plot`: from a barcode or cycles to a picture.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::ValueEnum;

use crate::cli::{Command, Common, Console, Content, Outcome};
use crate::error::Result;
use crate::observer::Observer;
use crate::plot::Scene;
use crate::plot::{self, Medium};
use crate::program::EmitOptions;

/// Draw the barcode, the diagram and the cycles over their points
#[derive(clap::Parser)]
#[command(name = "cycle-plot", version)]
#[command(after_help = "Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-plot --top 3 -o cycles.svg
  cycle-plot points.cycles --to html -o cycles.html
  alpha-build protein.pdb --radii vdw | persist | lp-emit --top 5 | lp-solve | cycle-plot -o cycles.pml")]
struct CyclePlot {
    /// Cycles from lp-solve, or a barcode from persist (default: standard input)
    file: Option<PathBuf>,
    /// What to write (default: what the name after -o ends in, else svg)
    #[arg(long, value_enum)]
    to: Option<Medium>,
    /// Only bars of this dimension
    #[arg(long, value_name = "K", help_heading = "Selection", value_parser = clap::value_parser!(u8).range(1..))]
    dim: Option<u8>,
    /// Only the bars with these numbers
    #[arg(long = "bar", value_name = "ID", value_delimiter = ',', help_heading = "Selection")]
    bars: Vec<usize>,
    /// Only the N longest bars (default without --bar or --min-persistence: 4 for svg, 10 for pml, 100 for html of a large alpha barcode, else all)
    #[arg(long, value_name = "N", help_heading = "Selection")]
    top: Option<usize>,
    /// Only bars whose death minus birth is at least X
    #[arg(long, value_name = "X", help_heading = "Selection")]
    min_persistence: Option<f64>,
    #[command(flatten)]
    common: Common,
}

impl CyclePlot {
    fn medium(&self) -> Medium {
        let named = self.common.output.as_deref().and_then(|path| {
            let ending = path.to_str()?.trim_end_matches(".gz").rsplit_once('.')?.1;
            Medium::from_str(ending, true).ok()
        });
        self.to.or(named).unwrap_or(Medium::Svg)
    }
}

impl Command for CyclePlot {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let (output, medium) = (self.common.destination(Content::Text)?, self.medium());
        let mut choice = EmitOptions {
            dim: self.dim.map(usize::from),
            bars: self.bars.clone(),
            top: self.top,
            min_persistence: self.min_persistence,
            ..EmitOptions::default()
        };
        // Refuses a selection that makes no sense, as lp-emit does.
        choice.recipe()?;
        let input = self.common.read(self.file.as_deref())?;
        let mut stream = input.stream(Ok)?;
        let run = input.parse(|_| stream.run())?;
        let all = run.entries().len();
        let is_open = self.top.is_none() && self.bars.is_empty() && self.min_persistence.is_none();
        let limit = Some(medium.usual_bars(run)).filter(|&usual| is_open && usual < all);
        choice.top = choice.top.or(limit);
        let chosen = input.parse(|_| plot::choose(run, choice))?;
        match chosen.len() {
            0 => console.note("there is no cycle to draw"),
            count if Some(count) == limit => {
                console.note(&format!("drawing the {count} longest of {all} bars; choose with --top or --bar"));
            }
            _ => {}
        }
        let is_chosen = |id| chosen.binary_search(&id).is_ok();
        let scene = input.parse(|_| Scene::new(stream.run_with_chains(is_chosen)?, is_chosen))?;
        output.write(|out| plot::write(out, medium, &scene))?;
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<CyclePlot>()
}
