//! `cycle-check`: from cycles to a verdict.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{CheckOptions, Cycles, Input, check};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::Flags;
use crate::cli::output::{Content, Output};
use crate::error::Result;

/// Check cycles exactly against their filtration, with none of the solver's code
///
/// Computes the barcode again. Then checks that each chain is a cycle, is born and dies when it
/// says, has the stated cost, coefficients and volume and a status that fits its bound, and that
/// the cycles form a basis. Verifies the proofs that lp-solve --proofs stored, with no rounding, and
/// says what is left on trust. Exits with 0 if all that holds, and else with 1 and the reasons.
#[derive(clap::Parser)]
#[command(name = "cycle-check", version)]
#[command(
    after_help = "Example:\n  rips-build points.csv | persist | lp-emit | lp-solve --proofs | cycle-check --proofs"
)]
struct CycleCheck {
    /// Cycles from lp-solve, or batches of them (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: Flags<CheckOptions>,
    #[command(flatten)]
    common: Common,
}

/// The outcome, given the first fault if there is one.
fn conclude(fault: Option<String>, written: Result<()>, output: &Output, console: &Console) -> Result<Outcome> {
    let Some(fault) = fault else { return written.map(|()| Outcome::Done) };
    if !output.is_terminal() {
        console.say(&format!("error: {fault}"));
    }
    Outcome::Rejected.after(written)
}

impl Command for CycleCheck {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        self.common
            .format(None, &[("txt", ())])
            .map_err(|error| error.remedy("the verdict is text, so end it in .txt"))?;
        let output = self.common.destination(Content::Text)?;
        match Input::of_streams(self.common.sources(&self.files, false)?)?.0 {
            Input::One(source) => {
                let name = source.name().to_owned();
                let verdict = check(&Cycles::load(source)?, &self.options);
                let written = output.write(|out| Ok(writeln!(out, "{verdict}")?));
                conclude(verdict.faults().first().map(|fault| format!("{name}: {fault}")), written, &output, console)
            }
            Input::Many(batch) => {
                let mut fault = None;
                let written = output.write(|out| batch.write_verdicts(out, &self.options).map(|first| fault = first));
                conclude(fault, written, &output, console)
            }
        }
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleCheck>()
}
