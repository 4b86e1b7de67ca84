//! `alpha-build`: from points or atoms to their alpha filtration.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ValueEnum};

use crate::api::{LimitOptions, alpha_of, for_balls_only};
use crate::builders::Values;
use crate::cli::building::Target;
use crate::cli::{Command, Common, Console, Outcome};
use crate::error::Result;
use crate::input::{BallOptions, DataOptions, Format};
use crate::observer::Observer;

const EXAMPLES: &str = "\
Examples:
  alpha-build points.csv | persist | lp-emit --top 10 | lp-solve | cycle-stats
  alpha-build glass.xyz --periodic --radii Si=0.375,O=1.275 -o filtration.bin
  alpha-build protein.pdb --radii vdw --values radius | persist --to csv
  alpha-build grains.csv --radius-column radius --period 20 -o filtration.bin";

/// Build the alpha filtration of points, balls or atoms, in the plane or in space
#[derive(clap::Parser)]
#[command(name = "alpha-build", version, after_help = EXAMPLES, mut_args(for_balls))]
struct AlphaBuild {
    /// The data, plain or gzipped (default: standard input)
    file: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Target::Binary)]
    to: Target,
    /// The unit of the filtration's values, and so of bars and of --threshold
    #[arg(long, value_enum, default_value_t = Values::Squared)]
    values: Values,
    #[command(flatten)]
    options: DataOptions,
    #[command(flatten)]
    balls: BallOptions,
    #[command(flatten)]
    limits: LimitOptions,
    #[command(flatten)]
    common: Common,
}

/// Fits an option that `rips-build` has too. Those for distances are known only to say whose they are.
fn for_balls(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "metric" | "landmarks" | "symmetrize" | "diagonal" | "similarity" | "missing" => arg.hide(true),
        "dim" => arg.help("The top dimension of homology (default: one less than the number of coordinates)"),
        "max_edges" => arg.help("Refuse more than N simplices (default: 2e8, or what memory holds)"),
        "format" => {
            let formats = Format::value_variants().iter().filter(|format| format.has_points());
            let names = formats.filter_map(Format::to_possible_value).map(|name| match name.get_name() {
                "npy" => name.help("A NumPy array with a row for each point"),
                _ => name,
            });
            arg.value_parser(PossibleValuesParser::new(names).try_map(|name| Format::from_str(&name, false)))
        }
        _ => arg,
    }
}

impl Command for AlphaBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let options = self.limits.impose(for_balls_only(&self.options, &self.balls)?)?;
        let output = self.common.destination(self.to.content())?;
        let input = self.common.read(self.file.as_deref())?;
        let filtration = input.parse(|bytes| alpha_of(bytes.into(), &options, self.values, Vec::new(), console))?;
        if self.to == Target::Csv {
            console.note("the table holds no coordinates, which lengths, areas and pictures need");
        }
        self.to.write(filtration, output).map(|()| Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<AlphaBuild>()
}
