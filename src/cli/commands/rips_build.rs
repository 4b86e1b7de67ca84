//! `rips-build`: from a user's data to a filtration.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::api::{LimitOptions, filtration_of};
use crate::cli::building::Target;
use crate::cli::{Command, Common, Console, Outcome};
use crate::error::{Error, Result};
use crate::input::{DataOptions, read_points};
use crate::observer::Observer;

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
    /// What to write
    #[arg(long, value_enum, default_value_t = Target::Binary)]
    to: Target,
    #[command(flatten)]
    options: DataOptions,
    #[command(flatten)]
    limits: LimitOptions,
    /// Ripser's other flags, known only to say what takes their place.
    #[arg(long, hide = true)]
    modulus: Option<String>,
    #[arg(long, hide = true)]
    ratio: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl RipsBuild {
    fn options(&self) -> Result<DataOptions> {
        let is_stdin = |path: &PathBuf| path == Path::new("-");
        if self.modulus.is_some() {
            return Err(Error::usage("there is no --modulus: homology is always over the rationals"));
        } else if self.ratio.is_some() {
            return Err(
                Error::usage("there is no --ratio").remedy("lp-emit selects bars with --min-persistence or --top")
            );
        } else if self.points.as_ref().is_some_and(is_stdin) && self.file.as_ref().is_none_or(is_stdin) {
            return Err(Error::usage("the data and --points cannot both be standard input"));
        }
        self.limits.impose(self.options.clone())
    }
}

impl Command for RipsBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let options = self.options()?;
        let output = self.common.destination(self.to.content())?;
        let points = |path| self.common.read(Some(path))?.parse(|bytes| read_points(bytes.into(), &options, console));
        let points = self.points.as_deref().map(points).transpose()?;
        let input = self.common.read(self.file.as_deref())?;
        let filtration = input.parse(|bytes| filtration_of(bytes.into(), &options, points, console))?;
        if self.to == Target::Csv && self.points.is_some() {
            console.warn("the table holds no coordinates; give --points again to the rips-build that reads it");
        }
        self.to.write(filtration, output).map(|()| Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<RipsBuild>()
}
