//! `cycle-plot`: from a barcode or cycles to a picture.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Arg;

use crate::api::{Input, Medium, PictureOptions};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{Flags, choice};
use crate::cli::output::Content;
use crate::error::Result;

/// Draw the barcode, the diagram and the cycles over their points or their image
#[derive(clap::Parser)]
#[command(name = "cycle-plot", version, mut_args(for_pictures))]
#[command(after_help = "Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-plot --top 3 -o cycles.svg
  cycle-plot points.cycles --panels close-ups -o cycles.pdf
  cycle-plot points.cycles --to html -o cycles.html
  alpha-build protein.pdb --radii vdw | persist | lp-emit --top 5 | lp-solve | cycle-plot -o cycles.pml
  cube-build foam.tif | persist | lp-emit --top 50 | lp-solve | cycle-plot --mask inside -o pores.tif")]
struct CyclePlot {
    /// Cycles from lp-solve, a barcode from persist or rings from cycle-rings, or a batch of them (default: standard input)
    file: Option<PathBuf>,
    /// What to write (default: what the name after -o ends in, else svg)
    #[arg(long, value_parser = choice::<Medium>())]
    to: Option<Medium>,
    /// Draw this item of a batch, from 1; xyz and pml can also hold all its items, as frames
    #[arg(long, value_name = "N")]
    item: Option<NonZeroUsize>,
    #[command(flatten)]
    options: Flags<PictureOptions>,
    #[command(flatten)]
    common: Common,
}

/// Fits the help of a selection, whose defaults here are not those of `lp-emit`.
fn for_pictures(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "dim" => arg.help("Only bars of this dimension"),
        "top" => arg.help(
            "Only the N longest bars (default without --bar or --min-persistence: 4 for a figure, 10 for pml, for html \
             as many as fit in 10 MB, else all)",
        ),
        _ => arg,
    }
}

impl CyclePlot {
    /// The name of the input file without its folder, and which item of it is drawn. A pipe has none.
    fn input_name(&self) -> Option<String> {
        let name = self.file.as_deref().filter(|file| file.is_file())?.file_name()?.to_string_lossy();
        Some(match self.item {
            Some(item) => format!("{name}, item {item}"),
            None => name.into_owned(),
        })
    }
}

impl Command for CyclePlot {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let medium = match (self.to, &self.common.output) {
            (None, Some(path)) => Medium::for_file(path)?,
            (to, _) => to.unwrap_or(Medium::Svg),
        };
        let output = self.common.destination(Content::binary_if(medium.is_binary()))?;
        self.options.check(medium)?;
        match self.common.input(self.file.as_deref(), false)?.only_item(self.item)? {
            Input::Many(batch) => output.write(|out| batch.write_frames(out, medium, &self.options))?,
            Input::One(source) => {
                let name = source.name().to_owned();
                let mut stream = source.read_stream(Ok)?;
                let mut options = PictureOptions::clone(&self.options);
                options.title = options.title.or_else(|| self.input_name());
                output.write_from(&name, |out| stream.write_picture(out, medium, &options))?;
            }
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<CyclePlot>()
}
