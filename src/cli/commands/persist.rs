//! `persist`: from a filtration to its barcode.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::cli::{Command, Common, Console, Content, Input, Outcome};
use crate::complex::Filtration;
use crate::error::Result;
use crate::export::{diagrams, tables};
use crate::persistence::persist;
use crate::stream::Stream;

/// Compute the barcode of a filtration over the rationals, with a cycle and a cocycle for each bar
#[derive(clap::Parser)]
#[command(name = "persist", version, after_help = "Example:\n  rips-build points.csv | persist --to csv")]
struct Persist {
    /// A filtration, as a stream or CSV (default: standard input)
    file: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Target::Binary)]
    to: Target,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A stream for the next command
    Binary,
    /// A row for each bar
    Csv,
    /// The intervals as Ripser prints them
    Ripser,
    /// A line `dim birth death` for each bar, as GUDHI reads them
    Gudhi,
}

/// A filtration from a stream or from CSV.
pub(super) fn read_filtration(input: &Input, console: &Console) -> Result<Filtration> {
    input.parse(|_| Stream::of_file(&input.shared, console)?.into_filtration())
}

impl Command for Persist {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let output = self.common.destination(Content::binary_if(self.to == Target::Binary))?;
        let filtration = read_filtration(&self.common.read(self.file.as_deref())?, console)?;
        let barcode = persist(filtration, console)?;
        match self.to {
            Target::Binary => output.write_stream(&Stream::Barcode(barcode))?,
            Target::Csv => output.write(|out| Ok(tables::write_barcode(out, &barcode)?))?,
            Target::Ripser => output.write(|out| Ok(diagrams::write_ripser(out, &barcode)?))?,
            Target::Gudhi => output.write(|out| Ok(diagrams::write_gudhi(out, &barcode)?))?,
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<Persist>()
}
