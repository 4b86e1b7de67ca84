//! `persist`: from a filtration to its barcode.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{Barcode, BatchItem, DiagramFormat, Filtration, Joining, PersistOptions, Stream, persist};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::filter;
use crate::cli::output::Content;
use crate::error::Result;

/// Compute the barcode of a filtration over the rationals, with a cycle and a cocycle for each bar
#[derive(clap::Parser)]
#[command(name = "persist", version, after_help = "Example:\n  rips-build points.csv | persist --to csv")]
struct Persist {
    /// A filtration, as a stream or CSV, or a batch of them (default: standard input)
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
        let input = self.common.input(self.file.as_deref(), to == Target::Binary)?;
        let barcode = |item: BatchItem| persist(Filtration::load(item.source)?, &PersistOptions::default());
        let diagram = |format| move |barcode: &mut Barcode, out: &mut dyn Write| barcode.write_diagram(out, format);
        let stream = |item| barcode(item).map(Stream::from);
        match to {
            Target::Binary => filter::run(input, &output, Joining::Streams, stream, |it, out| it.write(out)),
            Target::Csv => filter::run(input, &output, Joining::Tables, stream, |it, out| it.write_csv(out)),
            Target::Ripser => filter::run(input, &output, Joining::Headed, barcode, diagram(DiagramFormat::Ripser)),
            Target::Gudhi => filter::run(input, &output, Joining::Headed, barcode, diagram(DiagramFormat::Gudhi)),
        }
    }
}

pub fn main() -> ExitCode {
    command::main::<Persist>()
}
