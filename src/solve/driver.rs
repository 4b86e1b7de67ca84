//! Takes every wanted bar through some solver, and lets only checked cycles out.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::{BasisState, representative_turns};
use super::builtin::BuiltinSolver;
use super::gate::{certify, essential, wrong};
use super::proof::prove;
use super::renumbering::without_gaps;
use super::results::{Answer, Certificate, Cycle, Cycles, Job, Proof, Solver, Status};
use super::schedule::method_names;
use super::settings::{DEFAULT_TIME_LIMIT, Settings};
use super::statistics::Statistics;
use crate::complex::Stage;
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Basis, Context, Group, Loss, Program, Programs, Turns};

/// Who answers the programs in one pass over the bars.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// The built-in solver's methods of bounded work.
    BoundedMethods,
    /// Its whole schedule.
    AllMethods,
    Outside(&'a Solver<'a>),
}

/// A group, and the results so far of some of its turns, ascending.
struct Task {
    group: Group,
    /// Each with the certificate of its bound, while there is more to prove.
    results: Vec<(Cycle, Certificate)>,
}

/// One pass over the groups that are not yet settled.
#[derive(Clone, Copy)]
struct Pass<'a> {
    source: Source<'a>,
    /// It also finds the certificate of an answer that needs a proof and has none.
    builtin: &'a BuiltinSolver<'a>,
    stores_proofs: bool,
    is_last: bool,
    observer: &'a dyn Observer,
}

/// Solves the wanted bars with the built-in solver. If they share their time, every bar gets the bounded methods before
/// any gets an expensive one.
pub(crate) fn solve_builtin(job: Job, settings: Settings, observer: &dyn Observer) -> Result<Cycles> {
    let passes: &[Source] = match settings.total_time {
        Some(_) => &[Source::BoundedMethods, Source::AllMethods],
        None => &[Source::AllMethods],
    };
    without_gaps(job, |job| solve_job(job, passes, settings, settings.stage("highs"), observer))
}

/// Takes another solver's answers for the wanted bars, and records `stage` in the history.
pub(crate) fn solve_outside(
    job: Job,
    solver: &Solver,
    settings: Settings,
    stage: Stage,
    observer: &dyn Observer,
) -> Result<Cycles> {
    solve_job(job, &[Source::Outside(solver)], settings, stage, observer)
}

/// Solves the wanted twins in turn and keeps the solutions as anchors, after which every program
/// stands alone. Returns how many were solved.
pub(crate) fn anchor_twins(programs: &mut Programs, observer: &dyn Observer) -> Result<usize> {
    let groups = programs.groups().into_iter().filter(|group| group.twins.len() > 1).collect();
    let settings = Settings::new(DEFAULT_TIME_LIMIT, None, false);
    let statistics = Statistics::new(method_names(), programs.barcode.bars.len());
    let tasks = Task::list(groups, Vec::new());
    let cycles = solve_tasks(programs, tasks, &[Source::AllMethods], settings, &statistics, observer)?;
    programs.anchors = cycles.into_iter().map(|cycle| (cycle.bar, cycle.solution().clone())).collect();
    Ok(programs.anchors.len())
}

fn solve_job(job: Job, passes: &[Source], settings: Settings, stage: Stage, observer: &dyn Observer) -> Result<Cycles> {
    let Job { mut programs, earlier } = job;
    programs.reopen_twin_cut();
    programs.complete(settings.proofs)?;
    let statistics = Statistics::new(method_names(), programs.barcode.bars.len());
    let tasks = Task::list(programs.groups(), earlier);
    let mut cycles = solve_tasks(&programs, tasks, passes, settings, &statistics, observer)?;
    cycles.retain(|cycle| programs.is_wanted(cycle.bar));
    if !matches!(passes, [Source::Outside(_)]) {
        statistics.report(&cycles, observer);
    }
    programs.barcode.filtration.history.push(if settings.proofs { stage.with("proofs", true) } else { stage });
    let mut cycles = Cycles { programs, cycles };
    cycles.keep_costliest_twins();
    cycles.drop_spare_cocycles();
    Ok(cycles)
}

/// Takes the tasks through the passes until they are settled, and gives the results by bar number.
fn solve_tasks(
    programs: &Programs,
    mut tasks: Vec<Task>,
    passes: &[Source],
    settings: Settings,
    statistics: &Statistics,
    observer: &dyn Observer,
) -> Result<Vec<Cycle>> {
    let is_open = |task: &Task| !task.is_done(programs, settings.proofs);
    if tasks.iter().any(is_open) {
        // The solver's indexes come first: where they index the whole complex, the context then shares that work.
        let is_resumed = tasks.iter().any(|task| !task.results.is_empty());
        let builtin = BuiltinSolver::new(programs, settings, is_resumed, statistics, observer)?;
        let context = Context::new(programs)?;
        for (at, &source) in passes.iter().enumerate() {
            let mut open: Vec<&mut Task> = tasks.iter_mut().filter(|task| is_open(task)).collect();
            // Merely to state the programs of many twins again takes long, so a later pass begins after the end only
            // if it has proofs to make.
            if open.is_empty() || at > 0 && !settings.proofs && settings.end.has_passed() {
                break;
            }
            observer.begin("bars", open.iter().map(|task| task.group.turns.len()).sum());
            let is_last = at + 1 == passes.len();
            sort_for_threads(programs, &mut open, is_last);
            let pass = Pass { source, builtin: &builtin, stores_proofs: settings.proofs, is_last, observer };
            let failure =
                |task: &mut Task| pass.take(&context, task).err().map(|error| (task.group.twins.start, error));
            let failures = open.into_iter().par_bridge().filter_map(failure);
            if let Some((_, error)) = failures.min_by_key(|(first, _)| *first) {
                return Err(error);
            }
        }
    }
    Ok(tasks.into_iter().flat_map(|task| task.results).map(|(cycle, _)| cycle).collect())
}

/// In the last pass, threads take the hardest tasks first, so that they end together.
fn sort_for_threads(programs: &Programs, tasks: &mut [&mut Task], is_last_pass: bool) {
    tasks.sort_by_cached_key(|task| Reverse(programs.expected_work(&task.group)));
    if !is_last_pass {
        // The time is shared, and a few hard bars must not use it up before many easy ones have had any.
        tasks.reverse();
    } else if !programs.barcode.filtration.is_simplicial() && programs.formulation.loss == Loss::Edge {
        gather_by_horizon(programs, tasks);
    }
}

/// Moves each task up to the first of its dimension and horizon. In an image, those search one peeled graph, and only the
/// last such graph is kept.
fn gather_by_horizon(programs: &Programs, tasks: &mut [&mut Task]) {
    let key =
        |task: &Task| (programs.barcode.bars[task.group.twins.start].dim(), programs.horizon(task.group.twins.start));
    let firsts: FxHashMap<_, usize> = tasks.iter().enumerate().rev().map(|(at, task)| (key(task), at)).collect();
    tasks.sort_by_cached_key(|task| firsts[&key(task)]);
}

impl Task {
    /// A task for each group, with its `earlier` results. Both ascend.
    fn list(groups: Vec<Group>, earlier: Vec<Cycle>) -> Vec<Self> {
        let mut earlier = earlier.into_iter().map(|cycle| (cycle, Certificate::Missing)).peekable();
        let task = |group: Group| {
            let results = std::iter::from_fn(|| earlier.next_if(|(cycle, _)| cycle.bar < group.twins.end)).collect();
            Self { group, results }
        };
        groups.into_iter().map(task).collect()
    }

    fn is_done(&self, programs: &Programs, needs_proofs: bool) -> bool {
        let is_done = |cycle: &Cycle| {
            cycle.status.is_settled() && (!needs_proofs || cycle.proof.is_some() || cycle.status == Status::Essential)
        };
        // A stream has no results for the twins that were solved only for the sake of later ones.
        let mut results = self.results.iter().map(|(cycle, _)| cycle);
        !self.results.is_empty()
            && results
                .all(|cycle| if programs.is_wanted(cycle.bar) { is_done(cycle) } else { cycle.status.is_settled() })
    }
}

impl Pass<'_> {
    fn take(self, context: &Context, task: &mut Task) -> Result<()> {
        let first = task.group.twins.start;
        if !context.programs.has_program(first) {
            self.observer.advance(1);
            task.results = vec![(essential(context, first)?, Certificate::Missing)];
            return Ok(());
        }
        if context.programs.formulation_of(first).basis == Basis::Shortest && task.group.twins.len() > 1 {
            return self.take_shortest_basis(context, task);
        }
        let mut turns = Turns::new(context, &task.group)?;
        let mut earlier = std::mem::take(&mut task.results).into_iter().peekable();
        // Once a twin's cycle has changed, its later twins have other programs than they had.
        let (is_anchored, mut is_stale) = (context.programs.anchors.contains_key(&first), false);
        for &id in &task.group.turns {
            let program = turns.program(id)?;
            let earlier = earlier.next_if(|(cycle, _)| cycle.bar == id);
            let before = earlier.as_ref().map(|(cycle, _)| cycle.solution().clone());
            let (cycle, certificate) =
                self.turn(&program, earlier.and_then(|earlier| recall(&program, earlier, is_stale)))?;
            is_stale |= !is_anchored && before.as_ref() != Some(cycle.solution());
            turns.accept(id, cycle.solution())?;
            task.results.push((cycle, certificate));
            self.observer.advance(1);
        }
        Ok(())
    }

    /// Chooses all the twins' cycles: those that an earlier run proved, then many at once, and the rest in turn.
    fn take_shortest_basis(self, context: &Context, task: &mut Task) -> Result<()> {
        let twins = task.group.twins.clone();
        let (id, turns) = representative_turns(context, twins.clone())?;
        let (representative, deadline) = (turns.program(id)?, self.builtin.deadline_for(twins.len()));
        let mut basis = BasisState::new(&representative, twins.clone(), self.builtin.environment(), deadline);
        basis.recall(std::mem::take(&mut task.results).into_iter().map(|(cycle, _)| cycle).collect());
        self.builtin.solve_twins(&mut basis)?;
        basis.take_turns(|program| Ok(self.turn(program, None)?.0))?;
        let (mut cycles, places) = basis.assign_to_bars()?;
        self.builtin.statistics.renumber(twins, &places);
        cycles.sort_unstable_by_key(|cycle| cycle.bar);
        task.results = cycles.into_iter().map(|cycle| (cycle, Certificate::Missing)).collect();
        Ok(())
    }

    fn answer(self, program: &Program, known: Option<&Answer>) -> Result<Answer> {
        match self.source {
            Source::BoundedMethods => self.builtin.solve_bounded(program),
            Source::AllMethods => self.builtin.solve(program, known),
            Source::Outside(solver) => solver(program),
        }
    }

    fn turn(self, program: &Program, known: Option<(Answer, Option<Proof>)>) -> Result<(Cycle, Certificate)> {
        let is_settled = |answer: &Answer| answer.is_proved(program) || answer.otherwise.is_settled();
        let (mut answer, mut proof) = match known {
            Some((known, proof)) if is_settled(&known) => (known, proof),
            Some((known, proof)) => {
                let answer = self.answer(program, Some(&known))?;
                let proof = if known.lower_bound >= answer.lower_bound { proof } else { None };
                (answer.or(known, program), proof)
            }
            None => (self.answer(program, None)?, None),
        };
        program.check_result(&answer.chain).map_err(|why| wrong(program, &why))?;
        let is_final = self.is_last || is_settled(&answer);
        // In a shortest basis it is not yet known which twin will get this cycle.
        let may_be_wanted =
            program.formulation.basis == Basis::Shortest || program.context.programs.is_wanted(program.id);
        let needs_proof = self.stores_proofs && is_final && may_be_wanted;
        if needs_proof && proof.is_none() && program.cost(&answer.chain).is_finite() {
            proof = prove(program, &mut answer, &|program| self.builtin.solve(program, None))?;
        }
        let certificate = if is_final { Certificate::Missing } else { std::mem::take(&mut answer.certificate) };
        Ok((certify(program, answer, proof)?, certificate))
    }
}

/// What an earlier result still says about a program. If that has changed, its bound is void.
fn recall(program: &Program, earlier: (Cycle, Certificate), is_stale: bool) -> Option<(Answer, Option<Proof>)> {
    let (cycle, mut certificate) = earlier;
    let chain = program.result_of(program.multiple_of(cycle.solution())?);
    if is_stale || chain != *cycle.solution() {
        let certificate = Certificate::Missing;
        return Some((Answer { chain, lower_bound: None, certificate, otherwise: Status::Feasible }, None));
    }
    if let Some(proof) = &cycle.proof
        && certificate.is_missing()
        && !cycle.status.is_settled()
    {
        certificate = Certificate::of_duals(proof.duals(program));
    }
    let otherwise = if cycle.status == Status::Infeasible { Status::Infeasible } else { Status::Feasible };
    Some((Answer { chain, lower_bound: cycle.lower_bound, certificate, otherwise }, cycle.proof))
}
