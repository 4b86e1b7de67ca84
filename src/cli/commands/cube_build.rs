//! `cube-build`: from an image or a volume to its cubical filtration.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{BatchOptions, CubicalOptions, build_cubical};
use crate::cli::building::{Target, data};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{FlagFilter, Flags};
use crate::error::Result;
use crate::options::{Heading, Spec};

const EXAMPLES: &str = "\
Examples:
  cube-build micrograph.png | persist | lp-emit --top 10 | lp-solve | cycle-plot -o holes.svg
  cube-build vessels.nii.gz --superlevel --dim 1 -o filtration.bin
  cube-build foam.tif --distance-transform 127 --spacing 2,0.5,0.5 | persist --to csv
  cube-build field.npy --periodic --pixels cells -o filtration.bin";

/// Build the cubical filtration of an image, a volume or a time series
#[derive(clap::Parser)]
#[command(name = "cube-build", version, after_help = EXAMPLES)]
struct CubeBuild {
    /// The image, plain or gzipped; several files make a batch (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to write; the table has a row for each cube (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum, hide_possible_values = true, value_name = "binary|csv")]
    to: Option<Target>,
    #[command(flatten)]
    options: Flags<CubicalOptions>,
    #[command(flatten)]
    batch: Flags<BatchOptions, ForImages>,
    #[command(flatten)]
    common: Common,
}

struct ForImages;

impl FlagFilter for ForImages {
    fn omits(spec: &Spec) -> bool {
        matches!(spec.heading, Heading::Atoms | Heading::Points)
    }
}

impl Command for CubeBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let to = Target::chosen(self.to, &self.common)?;
        let output = self.common.destination(to.content())?;
        let (input, options) = (data(&self.common, &self.files, &self.batch, &Default::default())?, &*self.options);
        to.write(input, &output, |source| build_cubical(source, options))
    }
}

pub fn main() -> ExitCode {
    command::main::<CubeBuild>()
}
