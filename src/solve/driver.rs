//! Takes every wanted bar through some solver.

use super::builtin::BuiltinSolver;
use super::pass::{Pass, Source};
use super::renumbering::without_gaps;
use super::results::{Cycle, Cycles, Job, Solver};
use super::rounds::share_time;
use super::schedule::method_names;
use super::settings::{DEFAULT_TIME_LIMIT, Settings};
use super::statistics::Statistics;
use super::tasks::{Order, Task, take_all};
use crate::complex::Stage;
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Context, Group, Programs};

/// Solves the wanted bars with the built-in solver.
pub(crate) fn solve_builtin(job: Job, settings: Settings, observer: &dyn Observer) -> Result<Cycles> {
    without_gaps(job, |job| solve_job(job, Source::AllMethods, settings, settings.stage("highs"), observer))
}

/// Takes another solver's answers for the wanted bars, and records `stage` in the history.
pub(crate) fn solve_outside(
    job: Job,
    solver: &Solver,
    settings: Settings,
    stage: Stage,
    observer: &dyn Observer,
) -> Result<Cycles> {
    solve_job(job, Source::Outside(solver), settings, stage, observer)
}

/// Solves the wanted twins in turn and keeps the solutions as anchors, after which every program
/// stands alone. Returns how many were solved.
pub(crate) fn anchor_twins(programs: &mut Programs, observer: &dyn Observer) -> Result<usize> {
    let groups = programs.groups().into_iter().filter(|group| group.twins.len() > 1).collect();
    let settings = Settings::new(DEFAULT_TIME_LIMIT, None, false);
    let statistics = Statistics::new(method_names(), programs.barcode.bars.len());
    let cycles = solve_groups(programs, (groups, Vec::new()), Source::AllMethods, settings, &statistics, observer)?;
    programs.anchors = cycles.into_iter().map(|cycle| (cycle.bar, cycle.solution().clone())).collect();
    Ok(programs.anchors.len())
}

fn solve_job(job: Job, source: Source, settings: Settings, stage: Stage, observer: &dyn Observer) -> Result<Cycles> {
    let Job { mut programs, earlier } = job;
    programs.reopen_twin_cut();
    // The cycles that only a verifier needs may take longer than all else, and a verifier can have them made.
    programs.complete(settings.proofs && settings.total_time.is_none())?;
    let statistics = Statistics::new(method_names(), programs.barcode.bars.len());
    let mut cycles = solve_groups(&programs, (programs.groups(), earlier), source, settings, &statistics, observer)?;
    cycles.retain(|cycle| programs.is_wanted(cycle.bar));
    if !matches!(source, Source::Outside(_)) {
        statistics.report(&cycles, observer);
    }
    programs.barcode.filtration.history.push(if settings.proofs { stage.with("proofs", true) } else { stage });
    let mut cycles = Cycles { programs, cycles };
    cycles.keep_costliest_twins();
    cycles.drop_spare_cocycles();
    Ok(cycles)
}

/// Solves the wanted groups that `earlier` leaves open, and gives all results by bar number.
fn solve_groups(
    programs: &Programs,
    (groups, earlier): (Vec<Group>, Vec<Cycle>),
    source: Source,
    settings: Settings,
    statistics: &Statistics,
    observer: &dyn Observer,
) -> Result<Vec<Cycle>> {
    let (builtin, context);
    let is_resumed = !earlier.is_empty();
    let mut tasks = Task::list(groups, earlier);
    if tasks.iter().any(|task| task.is_open(programs, settings.proofs)) {
        // The solver's indexes come first: where they index the whole complex, the context then shares that work.
        builtin = BuiltinSolver::new(programs, settings, is_resumed, statistics, observer)?;
        context = Context::new(programs)?;
        let pass = Pass { context: &context, source, builtin: &builtin, end: settings.end, is_last: true, observer };
        if settings.total_time.is_some() && !matches!(source, Source::Outside(_)) {
            share_time(pass, &mut tasks)?;
        } else {
            let open: Vec<&mut Task> =
                tasks.iter_mut().filter(|task| task.is_open(programs, settings.proofs)).collect();
            observer.begin("bars", open.iter().map(|task| task.group.turns.len()).sum());
            take_all(programs, &builtin.indexes.z_order, open, Order::FromBothEnds, |task| pass.take(task))?;
        }
    }
    Ok(tasks.into_iter().flat_map(|task| task.results).map(|(cycle, _)| cycle).collect())
}
