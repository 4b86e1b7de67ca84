//! `lp-solve`: from programs to optimal cycles.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgGroup;

use crate::api::{ChosenSolver, SolveOptions, Stream};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::Flags;
use crate::cli::output::{Content, Output};
use crate::cli::signals;
use crate::error::Result;

/// Solve each bar's program, check the cycle exactly, and prove it optimal
#[derive(clap::Parser)]
#[command(name = "lp-solve", version, group = ArgGroup::new("source").args(["solver", "solver-cmd", "solutions"]))]
#[command(after_help = "Examples:\n  rips-build points.csv | persist | lp-emit | lp-solve --to csv\n  \
                        lp-solve first.cycles --total-time 600 -o better.cycles\n  \
                        lp-solve points.programs --solutions models -o points.cycles")]
struct LpSolve {
    /// Programs from lp-emit, or cycles from lp-solve to go on with those not proved (default: standard input)
    file: Option<PathBuf>,
    #[command(flatten)]
    options: Flags<SolveOptions>,
    /// Exit with status 3 if some bar is neither optimal nor essential
    #[arg(long)]
    strict: bool,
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
    /// A row for each simplex of each cycle
    Csv,
    /// A row for each simplex of each volume, under triangle loss
    Volumes,
}

impl Command for LpSolve {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let to = self.common.format(self.to, &[("csv", Target::Csv)])?.unwrap_or(Target::Binary);
        let output = self.common.destination(Content::binary_if(to == Target::Binary))?;
        let options = SolveOptions { max_decompressed: self.common.max_decompressed, ..self.options.clone() };
        let solver = ChosenSolver::new(&options)?;
        let programs = Stream::load_programs(self.common.stage_source(self.file.as_deref(), to == Target::Binary)?)?;
        if to == Target::Volumes {
            programs.check_has_volumes()?;
        }
        let partial = output.partial();
        if partial.is_some() {
            signals::defer();
        }
        let cycles = solver.solve(programs)?;
        if let Some(partial) = partial
            && signals::is_pending()
        {
            Output::prepare(Some(&partial), Content::Binary)?.write_stream(&Stream::from(cycles))?;
            let (partial, output) = (partial.display(), partial.with_extension(""));
            console.say(&format!(
                "stopped by a signal; the cycles so far are in {partial}; to go on, run lp-solve {partial} -o {} with \
                 the same options",
                output.display()
            ));
            return Ok(Outcome::Unproved);
        }
        let outcome = if self.strict && !cycles.are_all_proved() { Outcome::Unproved } else { Outcome::Done };
        let stream = Stream::from(cycles);
        outcome.after(output.write(|out| match to {
            Target::Binary => stream.write(out),
            Target::Csv => stream.write_csv(out),
            Target::Volumes => stream.write_volumes(out),
        }))
    }
}

pub fn main() -> ExitCode {
    command::main::<LpSolve>()
}
