//! `persist`: from a filtration to its barcode.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{DiagramFormat, Filtration, PersistOptions, Stream, persist};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::output::Content;
use crate::error::Result;

/// Compute the barcode of a filtration over the rationals, with a cycle and a cocycle for each bar
#[derive(clap::Parser)]
#[command(name = "persist", version, after_help = "Example:\n  rips-build points.csv | persist --to csv")]
struct Persist {
    /// A filtration, as a stream or CSV (default: standard input)
    file: Option<PathBuf>,
    /// What to write (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum)]
    to: Option<Target>,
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

impl Command for Persist {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let to = self.common.format(self.to, &[("csv", Target::Csv)])?.unwrap_or(Target::Binary);
        let output = self.common.destination(Content::binary_if(to == Target::Binary))?;
        let filtration = Filtration::load(self.common.stage_source(self.file.as_deref(), to == Target::Binary)?)?;
        let barcode = persist(filtration, &PersistOptions::default())?;
        output.write(|out| match to {
            Target::Binary => Stream::from(barcode).write(out),
            Target::Csv => Stream::from(barcode).write_csv(out),
            Target::Ripser => barcode.write_diagram(out, DiagramFormat::Ripser),
            Target::Gudhi => barcode.write_diagram(out, DiagramFormat::Gudhi),
        })?;
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<Persist>()
}
