//! `cycle-stats`: from a barcode, cycles or rings to a report.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{Statistics, StatisticsOptions, Style};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{Flags, choice};
use crate::cli::output::Content;
use crate::error::Result;

/// Measure each bar's cycle before and after optimisation, or each ring, and list its points
#[derive(clap::Parser)]
#[command(name = "cycle-stats", version)]
#[command(after_help = "Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-stats
  cycle-stats --summary runs/*.cycles
  cycle-stats --per ring trajectory.rings
  cycle-stats --phase longest points.barcode
  cycle-stats --compare length.cycles uniform.cycles")]
struct CycleStats {
    /// Cycles from lp-solve, barcodes from persist or rings from cycle-rings, or batches of them (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to write (default: what the name after -o ends in, or table on a terminal, else csv)
    #[arg(long, value_parser = choice::<Style>())]
    to: Option<Style>,
    #[command(flatten)]
    options: Flags<StatisticsOptions>,
    #[command(flatten)]
    common: Common,
}

impl Command for CycleStats {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let output = self.common.destination(Content::Text)?;
        let style = self.common.report_style(self.to, &output)?;
        let sources = self.common.sources(&self.files, false)?;
        output.write(|out| Statistics::write_as_read(sources, &self.options, out, style))?;
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleStats>()
}
