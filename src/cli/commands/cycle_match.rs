//! `cycle-match`: from a reference and other runs to the bars that they share, or from a user's cycles to their bars.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{MatchOptions, Matches, PlacedCycles, Style};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{Flags, choice};
use crate::cli::input;
use crate::cli::output::Content;
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  cycle-match before.cycles after.cycles
  rips-build cells.csv --sample 1000 --resample 10 | persist | cycle-match cells.cycles --summary
  cycle-match points.cycles --cycles my-loops.csv";

/// Find the bars of one run again in others, or say which bars make up cycles of your own
#[derive(clap::Parser)]
#[command(name = "cycle-match", version, after_help = EXAMPLES)]
struct CycleMatch {
    /// Cycles from lp-solve or a barcode from persist, whose bars are looked for
    #[arg(required_unless_present_any = ["cycles", "generate"])]
    reference: Option<PathBuf>,
    /// The runs to look in, or batches of them (default: standard input)
    #[arg(value_name = "OTHER")]
    others: Vec<PathBuf>,
    /// Place these cycles in the reference instead: a table with cycle and vertices, or cycle, coefficient and simplex
    #[arg(long, value_name = "FILE")]
    cycles: Option<PathBuf>,
    /// What to write (default: what the name after -o ends in, or table on a terminal, else csv)
    #[arg(long, value_parser = choice::<Style>())]
    to: Option<Style>,
    #[command(flatten)]
    options: Flags<MatchOptions>,
    #[command(flatten)]
    common: Common,
}

impl Command for CycleMatch {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let output = self.common.destination(Content::Text)?;
        let style = self.common.report_style(self.to, &output)?;
        let reference = self.reference.as_deref();
        if let Some(table) = self.cycles.as_deref() {
            self.options.refuse_with_cycles(!self.others.is_empty())?;
            input::require_one_standard_input([reference, Some(table)])?;
            let placed = PlacedCycles::new(self.common.source(reference)?, self.common.source(Some(table))?)?;
            output.write(|out| placed.write(out, style))?;
        } else {
            if self.others.is_empty() {
                input::require_one_standard_input([reference, None])?;
            }
            input::require_one_standard_input(self.others.iter().map(|other| Some(&**other)).chain([reference]))?;
            let (reference, others) = (self.common.source(reference)?, self.common.sources(&self.others, false)?);
            output.write(|out| Matches::write_as_read(reference, others, &self.options, out, style))?;
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleMatch>()
}
