//! `cycle-plot`: from a barcode or cycles to a picture.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::PictureOptions;
use crate::cli::{Command, Common, Console, Content, Outcome};
use crate::error::Result;
use crate::plot::{self, Medium};

/// Draw the barcode, the diagram and the cycles over their points or their image
#[derive(clap::Parser)]
#[command(name = "cycle-plot", version)]
#[command(after_help = "Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-plot --top 3 -o cycles.svg
  cycle-plot points.cycles --to html -o cycles.html
  alpha-build protein.pdb --radii vdw | persist | lp-emit --top 5 | lp-solve | cycle-plot -o cycles.pml
  cube-build foam.tif | persist | lp-emit --top 50 | lp-solve | cycle-plot --mask inside -o pores.tif")]
struct CyclePlot {
    /// Cycles from lp-solve, or a barcode from persist (default: standard input)
    file: Option<PathBuf>,
    /// What to write (default: what the name after -o ends in, else svg)
    #[arg(long, value_enum)]
    to: Option<Medium>,
    #[command(flatten)]
    options: PictureOptions,
    #[command(flatten)]
    common: Common,
}

impl Command for CyclePlot {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let medium = self.to.or(self.common.output.as_deref().and_then(Medium::of_file)).unwrap_or(Medium::Svg);
        let output = self.common.destination(Content::binary_if(medium.is_mask()))?;
        self.options.choice()?;
        let input = self.common.read(self.file.as_deref())?;
        let mut stream = input.stream(Ok)?;
        let scene = input.parse(|_| stream.scene(medium, &self.options, console))?;
        output.write(|out| plot::write(out, medium, &scene))?;
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<CyclePlot>()
}
