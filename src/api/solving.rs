//! Programs to cycles, by the built-in solver, by another, or from another's files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::batch::{Batch, Input, Round, SpooledBatch};
use super::mps::MpsFile;
use super::remarks::{note_restatement, remark_on};
use super::source::{MOST_DECOMPRESSED, Source};
use crate::complex::Stage;
use crate::effort::Deadline;
use crate::error::{Error, Result};
use crate::external::{Outside, SolverName, read_solutions};
use crate::observer::Ambient;
use crate::options::{Options, options, size};
use crate::program::{Basis, DEFAULT_MAX_LISTED, Lister, Program, Programs};
use crate::solve::{Cycles, DEFAULT_TIME_LIMIT, Job, Settings, Status, solve_builtin, solve_outside};
use crate::stream::Stream;
use crate::words::name_of;

options! {
    /// The options of [`solve`] and [`resume`], which are those of `lp-solve`. At most one of `solver`, `solver_cmd`
    /// and `solutions` can be given.
    pub struct SolveOptions {
        /// The solver to run
        #[option(flag: "--solver", value_name: "NAME")]
        pub solver: SolverName,
        /// Run this shell command for each bar; it reads {mps}, writes {sol}, and has {time} seconds
        #[option(flag: "--solver-cmd", value_name: "CMD", recorded: false)]
        pub solver_cmd: Option<String>,
        /// Solve nothing, but check DIR/bar-ID.sol: any solver's answers to the files of lp-emit --mps
        #[option(flag: "--solutions", value_name: "DIR", recorded: false)]
        pub solutions: Option<PathBuf>,
        /// Refuse to list a program of more than N simplices for another solver
        #[option(flag: "--max-listed", value_name: "N", recorded: false)]
        pub max_listed: usize = DEFAULT_MAX_LISTED,
        /// Seconds for each bar, or inf; a bar out of time keeps its best cycle and its bound
        // The solver records the two times itself, where it has them to keep.
        #[option(flag: "--time-limit", value_name: "SECONDS", recorded: false)]
        pub time_limit: Duration = DEFAULT_TIME_LIMIT,
        /// Seconds for all bars together; each gets an equal share in turn, the longest bars first
        #[option(flag: "--total-time", value_name: "SECONDS", recorded: false)]
        pub total_time: Option<Duration>,
        /// Store the proof of each bound, for cycle-check to verify exactly
        #[option(flag: "--proofs")]
        pub proofs: bool,
        /// Refuse a gzipped file of solutions that expands to more than this many bytes
        #[option(flag: "--max-decompressed", rule: size, recorded: false, is_general: true)]
        pub max_decompressed: u64 = MOST_DECOMPRESSED,
    }
}

/// Solves the programs, as `lp-solve` does. Each answer is made exact and checked, whichever solver gave it.
///
/// For any solver but the built-in one, the programs of a shortest basis are restated as [`Basis::Persistent`].
pub fn solve(programs: Programs, options: &SolveOptions) -> Result<Cycles> {
    ChosenSolver::new(options)?.solve(programs.into(), None)
}

/// Goes on with the bars that are not proved, as `lp-solve` does when it is given cycles.
pub fn resume(cycles: Cycles, options: &SolveOptions) -> Result<Cycles> {
    ChosenSolver::new(options)?.solve(cycles.into(), None)
}

/// The solver that the options ask for. Choosing it fails at once if it is not installed, before any input is read.
pub struct ChosenSolver<'a> {
    options: &'a SolveOptions,
    answers: Answers<'a>,
    /// The second round over a batch whose items share `total_time`.
    second_round: Option<Round>,
}

/// Where the answers come from.
#[derive(Clone)]
enum Answers<'a> {
    BuiltIn,
    /// Another program, with its name in the history.
    Outside(Outside, String),
    /// The files in a folder.
    Files(&'a Path),
}

impl<'a> ChosenSolver<'a> {
    /// Fails if the options contradict each other, or the solver is not installed.
    pub fn new(options: &'a SolveOptions) -> Result<Self> {
        options.check_declared()?;
        let answers = match (options.solver, &options.solver_cmd, &options.solutions) {
            (name, None, None) => match Outside::named(name, options.time_limit)? {
                Some(outside) => Answers::Outside(outside, name_of(&name)),
                None => Answers::BuiltIn,
            },
            (SolverName::Highs, Some(template), None) => {
                Answers::Outside(Outside::from_template(template, options.time_limit)?, "command".to_owned())
            }
            (SolverName::Highs, None, Some(folder)) => Answers::Files(folder),
            _ => return Err(Error::usage("only one of --solver, --solver-cmd and --solutions can be given")),
        };
        Ok(Self { options, answers, second_round: None })
    }

    /// Makes `total_time` that of a whole batch, which has this `name`. Give each item of the batch that comes back to
    /// [`Self::solve`].
    ///
    /// If there is a total time, this reads the batch to its end, and makes a first round in which each item has an
    /// equal share. Both are kept in temporary files.
    pub fn share_time(&mut self, batch: Batch, name: &str) -> Result<Batch> {
        let total = self.options.total_time.unwrap_or(Duration::MAX);
        if total == Duration::MAX || matches!(self.answers, Answers::Files(_)) {
            return Ok(batch);
        }
        let (items, cut_short) = (Mutex::new(BTreeSet::new()), Mutex::new(BTreeSet::new()));
        let enter =
            |set: &Mutex<BTreeSet<usize>>, item| set.lock().unwrap_or_else(PoisonError::into_inner).insert(item);
        let reopen = |spooled: SpooledBatch| Input::open(spooled.source().with_name(name)).map(Input::into_batch);
        let programs = batch.spool(|item| {
            enter(&items, item.number);
            Stream::load_programs(item.source)
        })?;
        let end = Deadline::after(total);
        let first_round = Round::new(end, items.into_inner().unwrap_or_else(PoisonError::into_inner), 1);
        let cycles = reopen(programs)?.spool(|item| {
            let share = first_round.turn(item.number).unwrap_or(end);
            let cycles = self.solve_until(Stream::load(item.source)?, None, Some(share))?;
            if share.is_near() && !cycles.are_all_proved() {
                enter(&cut_short, item.number);
            }
            Ok(cycles.into())
        })?;
        let cut_short = cut_short.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.second_round = Some(Round::new(end, cut_short, rayon::current_num_threads()));
        reopen(cycles)
    }

    /// Solves a stream of programs, or goes on with a stream of cycles. The `item` of a batch with this number has
    /// its own folder of solutions.
    pub fn solve(&self, stream: Stream, item: Option<usize>) -> Result<Cycles> {
        let cycles = match self.second_round.as_ref().zip(item).map(|(round, item)| round.turn(item)) {
            None => self.solve_until(stream, item, None)?,
            Some(Some(share)) if !share.has_passed() => self.solve_until(stream, item, Some(share))?,
            Some(_) => stream.into_cycles()?,
        };
        remark_on(&cycles);
        Ok(cycles)
    }

    /// `end` takes the place of the end of `total_time`.
    fn solve_until(&self, stream: Stream, item: Option<usize>, end: Option<Deadline>) -> Result<Cycles> {
        let mut job: Job = match stream {
            Stream::Cycles(cycles) => cycles.into(),
            other => other.into_programs()?.into(),
        };
        let mut answers = self.answers.clone();
        if job.programs.formulation.basis == Basis::Shortest && !matches!(answers, Answers::BuiltIn) {
            if !job.earlier.is_empty() && job.earlier.iter().all(|cycle| cycle.status.is_settled()) {
                // No program is left to hand over, so the proved basis stays.
                answers = Answers::BuiltIn;
            } else {
                job.restate_as_persistent();
                note_restatement();
            }
        }
        let options = self.options;
        // The clock starts here, since in a pipeline the wait for input is the other stages' time.
        let mut settings = Settings::new(options.time_limit, options.total_time, options.proofs);
        settings.end = end.unwrap_or(settings.end);
        let mut cycles = match answers {
            Answers::BuiltIn => solve_builtin(job, settings, &Ambient)?,
            Answers::Outside(outside, name) => {
                let (outside, lister) = (outside.until(settings.end), Lister::new(&job.programs, options.max_listed));
                lister.check_sizes(&job.programs)?;
                solve_outside(
                    job,
                    &|program| outside.solve(program, &lister),
                    settings,
                    settings.stage(&name),
                    &Ambient,
                )?
            }
            Answers::Files(folder) => {
                let folder = &MpsFile::folder_of(folder, item);
                folder.read_dir().map_err(|error| Error::from(error).in_file(folder.display()))?;
                let lister = Lister::new(&job.programs, options.max_listed);
                let read = |path: &Path| {
                    let file = Source::file(path).with_max_decompressed(options.max_decompressed);
                    file.read_bytes(|bytes| Ok(bytes.to_vec()))
                };
                let answer = |program: &Program| read_solutions(program, &lister, folder, read);
                solve_outside(job, &answer, settings, Stage::new("lp-solve").with("solver", "files"), &Ambient)?
            }
        };
        let history = &mut cycles.programs.barcode.filtration.history;
        if let Some(stage) = history.pop() {
            history.push(stage.with_options(options));
        }
        Ok(cycles)
    }
}

impl Cycles {
    /// Whether every bar is optimal or essential, as `lp-solve --strict` demands.
    pub fn are_all_proved(&self) -> bool {
        self.cycles.iter().all(|cycle| matches!(cycle.status, Status::Optimal | Status::Essential))
    }
}
