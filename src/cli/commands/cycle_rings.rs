//! `cycle-rings`: from a filtration or any later stream to the rings of its network.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{BatchItem, Joining, RingOptions, Stream, rings};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::filter;
use crate::cli::flags::Flags;
use crate::cli::output::Content;
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  rips-build glass.xyz --threshold 0 | cycle-rings --bonds Si-O=2 --count Si | cycle-stats --summary
  alpha-build glass.xyz | persist | cycle-rings --bonds Si-O=2 --count Si | cycle-plot --top 4 -o rings.svg
  rips-build ice.lammpstrj --frames all --threshold 3.3 | cycle-rings --max-size 8 | cycle-stats --per ring

With --bonds only the atoms and their cell are used, which rips-build --threshold 0 hands over at once.";

/// List every ring of a network of bonds, with its lifespan if there is a barcode
#[derive(clap::Parser)]
#[command(name = "cycle-rings", version, after_help = EXAMPLES)]
struct CycleRings {
    /// A filtration or any later stream, or a batch of them (default: standard input)
    file: Option<PathBuf>,
    /// What to write (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum)]
    to: Option<Target>,
    #[command(flatten)]
    options: Flags<RingOptions>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A stream for cycle-stats, cycle-plot or cycle-cat
    Binary,
    /// A row for each bond of each ring
    Csv,
}

impl Command for CycleRings {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        self.options.check()?;
        let to = self.common.format(self.to, &[("csv", Target::Csv)])?.unwrap_or(Target::Binary);
        let output = self.common.destination(Content::binary_if(to == Target::Binary))?;
        let input = self.common.input(self.file.as_deref(), false)?;
        let list = |item: BatchItem| {
            let name = item.source.name().to_owned();
            rings(Stream::load(item.source)?, &self.options).map(Stream::from).map_err(|error| error.in_file(name))
        };
        match to {
            Target::Binary => filter::run(input, &output, Joining::Streams, list, |it, out| it.write(out)),
            Target::Csv => filter::run(input, &output, Joining::Tables, list, |it, out| it.write_csv(out)),
        }
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleRings>()
}
