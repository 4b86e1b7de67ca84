//! `cycle-stats`: from a barcode or cycles to a report.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::cli::{Command, Common, Console, Content, Outcome, Output};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::stats::measures::Report;
use crate::stats::table::{self, Style};
use crate::stats::{compare, summary};
use crate::stream::Stream;

/// Measure each bar's cycle before and after optimisation, and list its points
#[derive(clap::Parser)]
#[command(name = "cycle-stats", version)]
#[command(after_help = "Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-stats
  cycle-stats --summary runs/*.cycles
  cycle-stats --compare length.cycles uniform.cycles")]
struct CycleStats {
    /// Cycles from lp-solve, or barcodes from persist (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to write (default: table on a terminal, else csv)
    #[arg(long, value_enum)]
    to: Option<Style>,
    /// Means, shares and the counts of rings by size, for each program and dimension, over all the files
    #[arg(long)]
    summary: bool,
    /// Set runs on one filtration against each other, pair by pair
    #[arg(long, conflicts_with = "summary")]
    compare: bool,
    /// With --compare: a row for each bar of each pair
    #[arg(long, requires = "compare")]
    by_bar: bool,
    #[command(flatten)]
    common: Common,
}

impl CycleStats {
    fn measure(&self, path: Option<&Path>) -> Result<(Stream, Report)> {
        let input = self.common.read(path)?;
        let name = (self.files.len() > 1).then(|| input.name.clone());
        input.stream(|mut stream| {
            let report = Report { name, ..stream.report()? };
            Ok((stream, report))
        })
    }

    fn report(&self, output: &Output, style: Style, console: &Console) -> Result<()> {
        let paths = self.files.iter().map(|path| Some(path.as_path())).chain(self.files.is_empty().then_some(None));
        let reports: Vec<Report> = paths.map(|path| Ok(self.measure(path)?.1)).collect::<Result<_>>()?;
        if style != Style::Table {
            reports.iter().find_map(table::threshold_remark).inspect(|remark| console.note(remark));
        }
        match self.summary {
            true => output.write(|out| table::write_summary(out, style, &summary::pools(&reports))),
            false => output.write(|out| table::write_bars(out, style, &reports)),
        }
    }

    fn compare(&self, output: &Output, style: Style) -> Result<()> {
        if self.files.len() < 2 {
            return Err(Error::usage("--compare needs two files or more").remedy("save each run with lp-solve -o FILE"));
        }
        let measured = self.files.iter().map(|path| self.measure(Some(path)));
        let (streams, reports): (Vec<Stream>, Vec<Report>) = measured.collect::<Result<_>>()?;
        let pairs = compare::pairs(&streams.iter().map(Stream::run).collect::<Result<Vec<_>>>()?, &reports)?;
        let write = if self.by_bar { table::write_matches } else { table::write_pairs };
        output.write(|out| write(out, style, &pairs))
    }
}

impl Command for CycleStats {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let output = self.common.destination(Content::Text)?;
        let style = self.to.unwrap_or(if output.is_terminal() { Style::Table } else { Style::Csv });
        match self.compare {
            true => self.compare(&output, style)?,
            false => self.report(&output, style, console)?,
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<CycleStats>()
}
