//! The solvers that `lp-solve` runs, and how each is asked for a solution with duals.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::answer::{combine, has_integer_solution, judge, unanswered};
use super::process::{Workspace, script_of};
use crate::effort::Deadline;
use crate::error::{Error, Result};
use crate::external::mps::Mps;
use crate::external::solution::{Solution, Verdict};
use crate::program::{Coefficients, Lister, Program};
use crate::solve::{Answer, Status};
use crate::words::{choices, name_of};

choices! {
    /// A solver that [`solve`](crate::solve) knows how to run.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum SolverName {
        /// The solver that is built in
        #[default]
        Highs = "highs",
        /// gurobi_cl, or else python3 with gurobipy
        Gurobi = "gurobi",
        /// glpsol
        Glpk = "glpk",
        /// cbc
        Cbc = "cbc",
        /// scip
        Scip = "scip",
    }
}

/// Takes the arguments that [`Outside::command`] gives `gurobi_cl`, which PyPI's Gurobi lacks.
const GUROBIPY: &str = "\
import sys, gurobipy
model = gurobipy.read(sys.argv[-1])
for name, value in (argument.split('=') for argument in sys.argv[1:-1]):
    model.setParam(name, value if name == 'ResultFile' else int(value))
model.optimize()";

/// The longest time limit that is passed on. GLPK counts milliseconds in 32 bits.
const MOST_SECONDS: u64 = 2_000_000;

#[derive(Clone)]
enum Launch {
    /// A known solver, its executable, and the arguments that come first.
    Known(SolverName, PathBuf, &'static [&'static str]),
    /// The user's command, as a script with the files and the time for arguments.
    Script(String),
}

/// A solver in another process.
#[derive(Clone)]
pub(crate) struct Outside {
    launch: Launch,
    time_limit: Duration,
    /// The end of the time for all bars.
    end: Deadline,
}

impl Outside {
    /// `None` for the solver that is built in. Fails if the solver is not installed.
    pub(crate) fn named(name: SolverName, time_limit: Duration) -> Result<Option<Self>> {
        let (executable, remedy) = match name {
            SolverName::Highs => return Ok(None),
            SolverName::Gurobi => ("gurobi_cl", "install Gurobi, or run pip install gurobipy"),
            SolverName::Glpk => ("glpsol", "install GLPK (Debian: glpk-utils)"),
            SolverName::Cbc => ("cbc", "install CBC (Debian: coinor-cbc)"),
            SolverName::Scip => ("scip", "install the SCIP Optimization Suite"),
        };
        let launch = if let Ok(path) = which::which(executable) {
            Launch::Known(name, path, &[])
        } else if name == SolverName::Gurobi
            && let Ok(python) = which::which("python3")
            && has_gurobipy(&python)
        {
            Launch::Known(name, python, &["-c", GUROBIPY])
        } else {
            let cause = format!("the solver {} is not installed: {executable} is not on PATH", name_of(&name));
            return Err(
                Error::failure(cause).remedy(format!("{remedy}, or drop --solver to use the one that is built in"))
            );
        };
        Ok(Some(Self { launch, time_limit, end: Deadline::NEVER }))
    }

    pub(crate) fn from_template(template: &str, time_limit: Duration) -> Result<Self> {
        if let Some(lacking) = ["{mps}", "{sol}"].iter().find(|placeholder| !template.contains(**placeholder)) {
            return Err(Error::usage(format!("--solver-cmd lacks {lacking}"))
                .remedy("name both files, as in 'glpsol --freemps {mps} -w {sol}'"));
        }
        Ok(Self {
            launch: Launch::Script(script_of(template, &["{mps}", "{sol}", "{time}"])),
            time_limit,
            end: Deadline::NEVER,
        })
    }

    pub(crate) fn until(self, end: Deadline) -> Self {
        Self { end, ..self }
    }

    /// Solves over Q, which gives duals, and then in integers if those are still needed.
    pub(crate) fn solve(&self, program: &Program, lister: &Lister) -> Result<Answer> {
        let time_limit = self.end.cut(self.time_limit);
        if time_limit.is_zero() {
            return Ok(unanswered(program, Status::TimeLimit));
        }
        let (listing, start) = (lister.list(program)?, Instant::now());
        let mps = Mps::new(&listing);
        // The user's command gets the file that lp-emit writes, unless its costs would mislead it.
        let mps = if matches!(self.launch, Launch::Script(_)) && mps.is_well_scaled() { mps } else { mps.rescaled() };
        let ask = |mps| {
            let answer = self.ask(mps, time_limit.saturating_sub(start.elapsed()));
            answer.map_err(|error| Error::failure(format!("bar {}: {}: {error}", program.id, self.name())))
        };
        let relaxed = ask(mps.relaxed())?;
        if mps.coefficients == Coefficients::Rational || relaxed.is_proved(program) {
            return Ok(relaxed);
        }
        // Branch and bound may never end on unbounded integers that have no solution.
        if !relaxed.chain.is_integral() && !has_integer_solution(&listing) {
            return Ok(Answer { otherwise: Status::Infeasible, ..relaxed });
        }
        let integral = ask(mps)?;
        if integral.otherwise == Status::Infeasible && program.admits(&relaxed.chain) {
            return Ok(relaxed);
        }
        Ok(combine(program, relaxed, integral))
    }

    fn name(&self) -> String {
        match &self.launch {
            Launch::Known(name, ..) => name_of(name),
            Launch::Script(_) => "--solver-cmd".to_owned(),
        }
    }

    fn ask(&self, mps: Mps, time: Duration) -> Result<Answer> {
        let out_of_time = || Ok(unanswered(mps.listing.program, Status::TimeLimit));
        if time.is_zero() {
            return out_of_time();
        }
        let (mut workspace, stem) = (Workspace::new()?, format!("bar-{}", mps.listing.program.id));
        let mut file = BufWriter::new(File::create(workspace.folder().join(format!("{stem}.mps")))?);
        mps.write(&mut file).and_then(|()| file.flush())?;
        let (seconds, start) = ((time.as_secs_f64().ceil() as u64).min(MOST_SECONDS), Instant::now());
        let (command, result) = self.command(mps, workspace.folder(), &stem, seconds);
        // A solver that is told the limit needs a moment to stop and write its best.
        let patience = time.saturating_add(time / 10).saturating_add(Duration::from_secs(2));
        let Some(status) = workspace.run(command, patience)? else { return out_of_time() };
        let is_late = start.elapsed() >= time;
        let mut text = match fs::read(result) {
            Ok(text) if !text.is_empty() => text,
            _ if is_late && status.success() => return out_of_time(),
            _ => return Err(no_solution(status, &workspace.log())),
        };
        if matches!(self.launch, Launch::Known(SolverName::Scip, ..)) {
            text.extend(scip_duals(mps, &workspace.log()).bytes());
        }
        let mut solution = Solution::read(&text)?;
        match (solution.verdict, &self.launch) {
            // GLPK's files do not say that time ran out.
            (Verdict::Failed | Verdict::Solved, _) if is_late => solution.verdict = Verdict::Stopped,
            // It was told the limit, and ended far from it.
            (Verdict::InfeasibleOrStopped, Launch::Known(..)) if start.elapsed() < time / 2 => {
                solution.verdict = Verdict::Infeasible;
            }
            // It was asked to leave no gap, so its bound has met its objective.
            (Verdict::Optimal, Launch::Known(..)) => solution.bound = solution.bound.or(solution.objective),
            _ => {}
        }
        judge(mps, &solution)
    }

    /// The command, and the file that it writes. Known solvers run in the folder, on plain names,
    /// since some split their arguments again.
    fn command(&self, mps: Mps, folder: &Path, stem: &str, seconds: u64) -> (Command, PathBuf) {
        let ending = if matches!(self.launch, Launch::Known(SolverName::Gurobi, ..)) { "json" } else { "sol" };
        let (model, result) = (format!("{stem}.mps"), format!("{stem}.{ending}"));
        let (name, executable, first) = match &self.launch {
            Launch::Known(name, executable, first) => (name, executable, first),
            Launch::Script(script) => {
                let mut shell = Command::new("/bin/sh");
                shell.args(["-c", script, "sh"]).args([folder.join(model), folder.join(&result)]);
                shell.arg(seconds.to_string());
                return (shell, folder.join(result));
            }
        };
        let mut command = Command::new(executable);
        command.args(*first).current_dir(folder);
        let arguments = match name {
            SolverName::Glpk => format!("--freemps {model} --tmlim {seconds} -w {result}"),
            SolverName::Cbc => format!(
                "{model} -timeMode elapsed -seconds {seconds} -ratioGap 0 -allowableGap 0 -increment 1e-9 \
                 -printingOptions all -solve -solution {result}"
            ),
            SolverName::Gurobi => {
                format!("TimeLimit={seconds} Threads=1 MIPGap=0 JSONSolDetail=1 ResultFile={result} {model}")
            }
            SolverName::Scip | SolverName::Highs => {
                // SCIP has duals only for a program that it has not transformed.
                let untouched = "set presolving emphasis off;set heuristics emphasis off;\
                                 set propagating maxrounds 0;set propagating maxroundsroot 0;";
                let steps = format!(
                    "{}set limits time {seconds};read {model};optimize;write solution {result};\
                     display dualsolution;quit",
                    if mps.coefficients == Coefficients::Rational { untouched } else { "" }
                );
                command.args(steps.split(';').flat_map(|step| ["-c", step]));
                String::new()
            }
        };
        command.args(arguments.split_whitespace());
        (command, folder.join(result))
    }
}

fn has_gurobipy(python: &Path) -> bool {
    let mut import = Command::new(python);
    import.args(["-c", "import gurobipy"]).stdin(Stdio::null()).output().is_ok_and(|output| output.status.success())
}

/// SCIP prints its duals, and writes them to no file.
fn scip_duals(mps: Mps, log: &str) -> String {
    let is_dual = |line: &&str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [name, value] => mps.part_named(name.trim_end_matches('*')).is_some() && value.parse::<f64>().is_ok(),
        _ => false,
    };
    log.lines().filter(is_dual).flat_map(|line| ["\n", line]).collect()
}

fn no_solution(status: ExitStatus, log: &str) -> Error {
    let lines: Vec<&str> = log.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let last = lines[lines.len().saturating_sub(3)..].join(" / ");
    match status.code() {
        Some(127) => Error::failure(format!("the command is not installed, or is not on PATH ({last})")),
        _ if last.is_empty() => Error::failure(format!("it wrote no solution and printed nothing ({status})")),
        _ => Error::failure(format!("it wrote no solution ({status}), and last printed: {last}")),
    }
}
