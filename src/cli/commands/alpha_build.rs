//! `alpha-build`: from points or atoms to their alpha filtration.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Arg;
use clap::builder::PossibleValuesParser;

use crate::api::{BatchOptions, BuildOptions, Format, build_alpha};
use crate::cli::building::{Target, data};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{FlagFilter, Flags, possible_value};
use crate::error::Result;
use crate::observer::Observer;
use crate::options::{Choice, Need, Spec};

const EXAMPLES: &str = "\
Examples:
  alpha-build points.csv | persist | lp-emit --top 10 | lp-solve | cycle-stats
  alpha-build glass.xyz --periodic --radii Si=0.375,O=1.275 -o filtration.bin
  alpha-build protein.pdb --radii vdw --values radius | persist --to csv
  alpha-build run.lammpstrj --frames 1:1000:10 | persist --to csv
  alpha-build grains.csv --radius-column radius --period 20 -o filtration.bin";

/// Build the alpha filtration of points, balls or atoms, in the plane or in space
#[derive(clap::Parser)]
#[command(name = "alpha-build", version, after_help = EXAMPLES, mut_args(for_balls))]
struct AlphaBuild {
    /// The data, plain or gzipped; several files make a batch (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to write (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum)]
    to: Option<Target>,
    #[command(flatten)]
    options: Flags<BuildOptions, ForAlpha>,
    #[command(flatten)]
    batch: Flags<BatchOptions>,
    #[command(flatten)]
    common: Common,
}

/// The options for distances are hidden, and known only so that the error can say whose they are.
struct ForAlpha;

impl FlagFilter for ForAlpha {
    fn hides(spec: &Spec) -> bool {
        spec.needs.contains(&Need::Rips)
    }
}

/// Fits an option that `rips-build` has too.
fn for_balls(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "dim" => arg.help("The top dimension of homology (default: one less than the number of coordinates)"),
        "max-edges" => arg.help("Refuse more than N simplices (default: 2e8, or what memory holds)"),
        "format" => {
            let formats = Format::ALL.iter().filter(|format| format.has_points());
            arg.value_parser(PossibleValuesParser::new(formats.map(|format| match format {
                Format::Npy => possible_value(format.word()).help("A NumPy array with a row for each point"),
                _ => possible_value(format.word()),
            })))
        }
        _ => arg,
    }
}

impl Command for AlphaBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        self.options.check_for_alpha()?;
        let to = Target::chosen(self.to, &self.common)?;
        let output = self.common.destination(to.content())?;
        let (input, options) = (data(&self.common, &self.files, &self.batch, &self.options)?, &*self.options);
        let outcome = to.write(input, &output, |source| build_alpha(source, options))?;
        if to == Target::Csv {
            console.note("the table holds no coordinates, which lengths, areas and pictures need");
        }
        Ok(outcome)
    }
}

pub fn main() -> ExitCode {
    command::main::<AlphaBuild>()
}
