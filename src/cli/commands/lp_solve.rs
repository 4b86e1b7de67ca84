//! `lp-solve`: from programs to optimal cycles.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use clap::ArgGroup;

use crate::api::{BatchItem, ChosenSolver, Input, Joining, SolveOptions, Stream};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::filter;
use crate::cli::flags::Flags;
use crate::cli::output::Content;
use crate::cli::signals;
use crate::error::Result;

/// Solve each bar's program, check the cycle exactly, and prove it optimal
#[derive(clap::Parser)]
#[command(name = "lp-solve", version, group = ArgGroup::new("source").args(["solver", "solver-cmd", "solutions"]))]
#[command(after_help = "Examples:\n  rips-build points.csv | persist | lp-emit | lp-solve --to csv\n  \
                        lp-solve first.cycles --total-time 600 -o better.cycles\n  \
                        lp-solve points.programs --solutions models -o points.cycles")]
struct LpSolve {
    /// Programs from lp-emit, or cycles from lp-solve to go on with those not proved, or a batch of either (default: standard input)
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
        let mut solver = ChosenSolver::new(&options)?;
        let source = self.common.stage_source(self.file.as_deref(), to == Target::Binary)?;
        let (name, mut input) = (source.name().to_owned(), Input::open(source)?);
        // The text that a batch has written before a signal comes cannot be turned into a stream.
        let keeps_unfinished = output.partial().is_some() && (to == Target::Binary || !input.is_batch());
        if let Input::Many(batch) = input {
            if keeps_unfinished {
                signals::defer();
            }
            input = Input::Many(solver.share_time(batch, &name)?);
        }
        let is_unproved = AtomicBool::new(false);
        let solve = |item: BatchItem| {
            let (number, programs) = (item.number_in_batch(), Stream::load_programs(item.source)?);
            if to == Target::Volumes {
                programs.check_has_volumes()?;
            }
            if keeps_unfinished {
                signals::defer();
            }
            let cycles = solver.solve(programs, number)?;
            if keeps_unfinished && signals::is_pending() {
                output.mark_unfinished();
            }
            is_unproved.fetch_or(!cycles.are_all_proved(), Relaxed);
            Ok(Stream::from(cycles))
        };
        let joining = if to == Target::Binary { Joining::Streams } else { Joining::Tables };
        let written = filter::run(input, &output, joining, solve, |stream, out| match to {
            Target::Csv if output.diversion().is_none() => stream.write_csv(out),
            Target::Volumes if output.diversion().is_none() => stream.write_volumes(out),
            _ => stream.write(out),
        });
        if let (Some(partial), Ok(_)) = (output.diversion(), &written) {
            let (partial, output) = (partial.display(), partial.with_extension(""));
            console.say(&format!(
                "stopped by a signal; the cycles so far are in {partial}; to go on, run lp-solve {partial} -o {} with \
                 the same options",
                output.display()
            ));
            return Ok(Outcome::Unproved);
        }
        if self.strict && is_unproved.into_inner() { Outcome::Unproved.after(written) } else { written }
    }
}

pub fn main() -> ExitCode {
    command::main::<LpSolve>()
}
