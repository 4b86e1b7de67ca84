//! The commands, and what they share: arguments, files, messages and exit statuses.
//!
//! This module is public only so that the binaries can reach it. It is no part of the API.

mod building;
mod commands;
mod console;
#[cfg(feature = "fuzzing")]
pub mod fuzz;
mod input;
mod manual;
mod mapped;
mod output;
mod signals;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

pub use commands::*;
use console::Console;
use input::{Input, Size};
use output::{Content, Output};

use crate::api::{pool_of, too_many_threads};
use crate::error::{Kind, Result};

/// The options of every command.
#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "General")]
struct Common {
    /// Write to FILE, whole or not at all; gzipped if it ends in .gz
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print no notes or progress, only warnings and errors
    #[arg(short, long)]
    quiet: bool,
    /// Give the reasons for guesses, and say now and then, in plain lines, where long work is
    #[arg(short, long, conflicts_with = "quiet")]
    verbose: bool,
    /// Threads to use (default: one for each core)
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Refuse gzipped input that expands to more than SIZE, such as 500M or 32G
    #[arg(long, value_name = "SIZE", default_value = "8G")]
    max_decompressed: Size,
    /// Print the manual page, or completions for a shell
    #[arg(long, value_name = "WHAT", exclusive = true)]
    generate: Option<manual::Artifact>,
}

impl Common {
    /// Reads a whole file, or standard input for `None` or `-`.
    fn read(&self, path: Option<&std::path::Path>) -> Result<Input> {
        Input::read(path, self.max_decompressed)
    }

    /// Checks the destination, so that a wrong one fails before the work and not after.
    fn destination(&self, content: Content) -> Result<Output> {
        Output::prepare(self.output.as_deref(), content)
    }
}

/// How a command that ran to its end did.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done = 0,
    /// `cycle-check` found a fault.
    Rejected = 1,
    /// `--strict`, and some bar is not proved optimal.
    Unproved = 3,
}

impl Outcome {
    /// This outcome, unless writing failed. A closed pipe must not turn a failure into a success.
    fn after(self, written: Result<()>) -> Result<Self> {
        match written {
            Err(error) if error.kind() != Kind::ClosedPipe => Err(error),
            _ => Ok(self),
        }
    }
}

trait Command: clap::Parser {
    fn common(&self) -> &Common;

    fn run(&self, console: &Console) -> Result<Outcome>;
}

/// Runs a command. This is the one place where errors become exit statuses.
fn main<C: Command>() -> ExitCode {
    let command = match C::try_parse() {
        Ok(command) => command,
        Err(error) if error.use_stderr() => {
            Console::new(C::command().get_name(), true, false).say(error.to_string().trim_end());
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    let common = command.common();
    let console = Console::new(C::command().get_name(), common.quiet, common.verbose);
    mapped::guard(C::command().get_name());
    let result = match common.generate {
        Some(artifact) => manual::print(artifact, C::command()).map(|()| Outcome::Done),
        None => start_threads(common.threads).and_then(|()| command.run(&console)),
    };
    console.end_phase();
    match result {
        Ok(outcome) => ExitCode::from(outcome as u8),
        Err(error) if error.kind() == Kind::ClosedPipe => ExitCode::SUCCESS,
        Err(error) => {
            console.say(&format!("error: {error}"));
            ExitCode::from(if error.kind() == Kind::Usage { 2 } else { 1 })
        }
    }
}

fn start_threads(count: Option<NonZeroUsize>) -> Result<()> {
    pool_of(count).use_current_thread().build_global().map_err(too_many_threads)
}
