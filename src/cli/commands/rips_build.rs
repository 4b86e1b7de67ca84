//! `rips-build`: from a user's data to a filtration.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{BuildOptions, build_rips};
use crate::cli::building::Target;
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{FlagFilter, Flags};
use crate::cli::input::is_standard_input;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::options::{Need, Spec};

const EXAMPLES: &str = "\
Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-stats
  rips-build --format lower-distance --dim 2 --threshold 1.5 distances.txt -o filtration.bin
  rips-build protein.pdb --atoms CA -o filtration.bin
  rips-build crystal.cif --periodic --repeat 2 --threshold 3 -o filtration.bin
  rips-build alpha.csv --points points.csv | persist --to csv";

/// Build a filtration from points, atoms, distances, sequences or a list of simplices
#[derive(clap::Parser)]
#[command(name = "rips-build", version, after_help = EXAMPLES)]
struct RipsBuild {
    /// The data, plain or gzipped (default: standard input)
    file: Option<PathBuf>,
    /// Coordinates for the vertices: lengths and areas for a listed filtration, else only pictures
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// What to write (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum)]
    to: Option<Target>,
    #[command(flatten)]
    options: Flags<BuildOptions, ForRips>,
    /// Ripser's other flags, known only to say what takes their place.
    #[arg(long, hide = true)]
    modulus: Option<String>,
    #[arg(long, hide = true)]
    ratio: Option<String>,
    #[command(flatten)]
    common: Common,
}

struct ForRips;

impl FlagFilter for ForRips {
    fn omits(spec: &Spec) -> bool {
        spec.needs.contains(&Need::Alpha)
    }
}

impl RipsBuild {
    fn check_usage(&self) -> Result<()> {
        if self.modulus.is_some() {
            return Err(Error::usage("there is no --modulus: homology is always over the rationals"));
        }
        if self.ratio.is_some() {
            let remedy = "lp-emit selects bars with --min-persistence or --top";
            return Err(Error::usage("there is no --ratio").remedy(remedy));
        }
        if self.points.is_some() && is_standard_input(self.points.as_deref()) && is_standard_input(self.file.as_deref())
        {
            return Err(Error::usage("the data and --points cannot both be standard input"));
        }
        self.options.check_for_rips()
    }
}

impl Command for RipsBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        self.check_usage()?;
        let to = Target::chosen(self.to, &self.common)?;
        let output = self.common.destination(to.content())?;
        let mut source = self.common.source(self.file.as_deref())?;
        if let Some(points) = self.common.optional_source(self.points.as_deref())? {
            source = source.with_points(points);
        }
        let filtration = build_rips(source, &self.options)?;
        if to == Target::Csv && self.points.is_some() {
            console.warn("the table holds no coordinates; give --points again to the rips-build that reads it");
        }
        to.write(filtration, output).map(|()| Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<RipsBuild>()
}
