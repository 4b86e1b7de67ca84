//! `lp-solve`: from programs to optimal cycles.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use crate::api::warn_of_unproved;
use crate::cli::{Command, Common, Console, Content, Outcome};
use crate::complex::Stage;
use crate::error::{Error, Result};
use crate::export::{describe, tables};
use crate::external::{Outside, SolverName, read_solutions};
use crate::program::{DEFAULT_MAX_LISTED, Lister, Program};
use crate::solve::{Cycles, DEFAULT_TIME_LIMIT, Job, Settings, solve_builtin, solve_outside};
use crate::stream::Stream;
use crate::words::name_of;

/// Solve each bar's program, check the cycle exactly, and prove it optimal
#[derive(clap::Parser)]
#[command(name = "lp-solve", version)]
#[command(after_help = "Examples:\n  rips-build points.csv | persist | lp-emit | lp-solve --to csv\n  \
                        lp-solve first.cycles --total-time 600 -o better.cycles\n  \
                        lp-solve points.programs --solutions models -o points.cycles")]
struct LpSolve {
    /// Programs from lp-emit, or cycles from lp-solve to go on with those not proved (default: standard input)
    file: Option<PathBuf>,
    /// The solver to run
    #[arg(long, value_enum, value_name = "NAME", default_value_t = SolverName::Highs, group = "source")]
    solver: SolverName,
    /// Run this shell command for each bar; it reads {mps}, writes {sol}, and has {time} seconds
    #[arg(long, value_name = "CMD", group = "source")]
    solver_cmd: Option<String>,
    /// Solve nothing, but check DIR/bar-ID.sol: any solver's answers to the files of lp-emit --mps
    #[arg(long, value_name = "DIR", group = "source")]
    solutions: Option<PathBuf>,
    /// Refuse to list a program of more than N simplices for another solver
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_LISTED)]
    max_listed: usize,
    /// Seconds for each bar, or inf; a bar out of time keeps its best cycle and its bound
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIME_LIMIT.as_secs_f64(), value_parser = seconds)]
    time_limit: f64,
    /// Seconds for all bars together; every bar gets its quick methods before any gets a slow one
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    total_time: Option<f64>,
    /// Store the proof of each bound, for cycle-check to verify exactly
    #[arg(long)]
    proofs: bool,
    /// Exit with status 3 if some bar is neither optimal nor essential
    #[arg(long)]
    strict: bool,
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
    /// A row for each simplex of each cycle
    Csv,
    /// A row for each simplex of each volume, under triangle loss
    Volumes,
}

fn seconds(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected a number of seconds, 0 or more")
}

impl LpSolve {
    fn outside(&self) -> Result<Option<Outside>> {
        match &self.solver_cmd {
            Some(template) => Outside::from_template(template, duration(self.time_limit)).map(Some),
            None => Outside::named(self.solver, duration(self.time_limit)),
        }
    }

    fn solve(&self, job: Job, settings: Settings, outside: Option<Outside>, console: &Console) -> Result<Cycles> {
        let Some(outside) = outside else { return solve_builtin(job, settings, console) };
        let name = if self.solver_cmd.is_some() { "command".to_owned() } else { name_of(&self.solver) };
        let lister = Lister::new(&job.programs, self.max_listed);
        lister.check_sizes(&job.programs)?;
        solve_outside(job, &|program| outside.solve(program, &lister), settings, settings.stage(&name), console)
    }

    fn read_answers(&self, job: Job, settings: Settings, folder: &Path, console: &Console) -> Result<Cycles> {
        folder.read_dir().map_err(|error| Error::from(error).in_file(folder.display()))?;
        let lister = Lister::new(&job.programs, self.max_listed);
        let read = |path: &Path| Ok(self.common.read(Some(path))?.shared);
        let answer = |program: &Program| read_solutions(program, &lister, folder, read);
        solve_outside(job, &answer, settings, Stage::new("lp-solve").with("solver", "files"), console)
    }
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

fn job_of(stream: Stream) -> Result<Job> {
    match stream {
        Stream::Cycles(cycles) => Ok(cycles.into()),
        other => other.into_programs().map(Job::from),
    }
}

impl Command for LpSolve {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let output = self.common.destination(Content::binary_if(self.to == Target::Binary))?;
        let outside = self.outside()?;
        let job = self.common.read(self.file.as_deref())?.stream(job_of)?;
        if self.to == Target::Volumes {
            describe::check_has_volumes(&job.programs)?;
        }
        // The clock starts here, since in a pipeline the wait for input is the other stages' time.
        let settings = Settings::new(duration(self.time_limit), self.total_time.map(duration), self.proofs);
        let cycles = match &self.solutions {
            Some(folder) => self.read_answers(job, settings, folder, console)?,
            None => self.solve(job, settings, outside.map(|outside| outside.until(settings.end)), console)?,
        };
        let unproved = warn_of_unproved(&cycles, console);
        let written = match self.to {
            Target::Binary => output.write_stream(&Stream::Cycles(cycles)),
            Target::Csv => output.write(|out| Ok(tables::write_cycles(out, &cycles)?)),
            Target::Volumes => output.write(|out| Ok(tables::write_volumes(out, &cycles)?)),
        };
        let outcome = if self.strict && unproved > 0 { Outcome::Unproved } else { Outcome::Done };
        outcome.after(written)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<LpSolve>()
}
