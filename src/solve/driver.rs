//! Takes every wanted bar through some solver, and lets only checked cycles out.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::proof::prove;
use super::{Answer, Cycle, Cycles, Deadline, Duals, Proof, Solver, Status};
use crate::complex::{Chain, Stage};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::program::{Basis, Context, Group, Loss, Program, Programs, Turns};

/// A solver that is also told the best answer so far, if there is one.
pub(crate) type Step<'a> = dyn Fn(&Program, Option<&Answer>) -> Result<Answer> + Sync + 'a;

/// The steps that each bar gets in turn, and when no further one need begin.
#[derive(Clone, Copy)]
pub(crate) struct Steps<'a> {
    pub each: &'a [&'a Step<'a>],
    pub end: Deadline,
}

/// Programs, and the results of an earlier run on them, if any.
pub(crate) struct Job {
    pub programs: Programs,
    /// Ascending by bar.
    pub earlier: Vec<Cycle>,
}

impl From<Programs> for Job {
    fn from(programs: Programs) -> Self {
        Self { programs, earlier: Vec::new() }
    }
}

impl From<Cycles> for Job {
    fn from(cycles: Cycles) -> Self {
        Self { programs: cycles.programs, earlier: cycles.cycles }
    }
}

/// A group, and the results so far of some of its turns, ascending.
struct Task {
    group: Group,
    /// Each with the duals of its bound, while there is more to prove.
    results: Vec<(Cycle, Duals)>,
}

/// One step, taken on every group that needs it.
#[derive(Clone, Copy)]
struct Pass<'a> {
    step: &'a Step<'a>,
    prover: Option<&'a Solver<'a>>,
    is_last: bool,
    observer: &'a dyn Observer,
}

/// Takes the wanted bars through each of `steps` until they are settled, and records `stage` in the
/// history. With a `prover`, each bound gets a stored proof, and that solver finds the duals that an
/// answer lacks.
pub(crate) fn solve_with(
    job: Job,
    stage: Stage,
    steps: Steps,
    prover: Option<&Solver>,
    observer: &dyn Observer,
) -> Result<Cycles> {
    let Job { mut programs, earlier } = job;
    programs.complete(prover.is_some())?;
    let mut cycles = solve_groups(&programs, programs.groups(), earlier, steps, prover, observer)?;
    cycles.retain(|cycle| programs.is_wanted(cycle.bar));
    programs.barcode.filtration.history.push(if prover.is_some() { stage.with("proofs", true) } else { stage });
    let mut cycles = Cycles { programs, cycles };
    cycles.drop_spare_cocycles();
    Ok(cycles)
}

/// Solves the wanted twins in turn and keeps the solutions as anchors, after which every program
/// stands alone. Returns how many were solved.
pub(crate) fn anchor_twins(programs: &mut Programs, solver: &Solver, observer: &dyn Observer) -> Result<usize> {
    let groups = programs.groups().into_iter().filter(|group| group.twins.len() > 1).collect();
    let steps = Steps { each: &[&|program, _| solver(program)], end: Deadline::NEVER };
    let cycles = solve_groups(programs, groups, Vec::new(), steps, None, observer)?;
    programs.anchors = cycles.into_iter().map(|cycle| (cycle.bar, cycle.solution().clone())).collect();
    Ok(programs.anchors.len())
}

/// The results by bar number. In the last step, threads take the hardest groups first.
fn solve_groups(
    programs: &Programs,
    groups: Vec<Group>,
    earlier: Vec<Cycle>,
    steps: Steps,
    prover: Option<&Solver>,
    observer: &dyn Observer,
) -> Result<Vec<Cycle>> {
    let mut earlier = earlier.into_iter().map(|cycle| (cycle, Duals::new())).peekable();
    let task = |group: Group| {
        let results = std::iter::from_fn(|| earlier.next_if(|(cycle, _)| cycle.bar < group.twins.end)).collect();
        Task { group, results }
    };
    let mut tasks: Vec<Task> = groups.into_iter().map(task).collect();
    let mut context = None;
    for (at, &step) in steps.each.iter().enumerate() {
        let mut open: Vec<&mut Task> =
            tasks.iter_mut().filter(|task| !task.is_done(programs, prover.is_some())).collect();
        // Only to state the programs of many twins again takes long. The last step also makes the proofs.
        if open.is_empty() || at > 0 && prover.is_none() && steps.end.has_passed() {
            break;
        }
        let context = match &mut context {
            Some(context) => context,
            none => none.insert(Context::new(programs)?),
        };
        observer.begin("bars", open.iter().map(|task| task.group.turns.len()).sum());
        open.sort_by_cached_key(|task| Reverse(programs.expected_work(&task.group)));
        let pass = Pass { step, prover, is_last: at + 1 == steps.each.len(), observer };
        if !pass.is_last {
            // The time is shared, and a few hard bars must not use it up before many easy ones have had any.
            open.reverse();
        } else if programs.barcode.filtration.image().is_some() && programs.formulation.loss == Loss::Edge {
            gather_by_horizon(programs, &mut open);
        }
        let failure = |task: &mut Task| pass.take(context, task).err().map(|error| (task.group.twins.start, error));
        if let Some((_, error)) = open.into_iter().par_bridge().filter_map(failure).min_by_key(|(first, _)| *first) {
            return Err(error);
        }
    }
    Ok(tasks.into_iter().flat_map(|task| task.results).map(|(cycle, _)| cycle).collect())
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
            task.results = vec![(essential(context, first)?, Duals::new())];
            return Ok(());
        }
        let mut turns = Turns::new(context, &task.group)?;
        let mut earlier = std::mem::take(&mut task.results).into_iter().peekable();
        // Once a twin's cycle has changed, its later twins have other programs than they had.
        let (is_anchored, mut is_stale) = (context.programs.anchors.contains_key(&first), false);
        for &id in &task.group.turns {
            let program = turns.program(id)?;
            let earlier = earlier.next_if(|(cycle, _)| cycle.bar == id);
            let before = earlier.as_ref().map(|(cycle, _)| cycle.solution().clone());
            let (cycle, duals) =
                self.turn(&program, earlier.and_then(|earlier| recall(&program, earlier, is_stale)))?;
            is_stale |= !is_anchored && before.as_ref() != Some(cycle.solution());
            turns.accept(id, cycle.solution())?;
            task.results.push((cycle, duals));
            self.observer.advance(1);
        }
        Ok(())
    }

    fn turn(self, program: &Program, known: Option<(Answer, Option<Proof>)>) -> Result<(Cycle, Duals)> {
        let is_settled = |answer: &Answer| answer.is_proved(program) || answer.otherwise.is_settled();
        let (mut answer, mut proof) = match known {
            Some((known, proof)) if is_settled(&known) => (known, proof),
            Some((known, proof)) => {
                let answer = (self.step)(program, Some(&known))?;
                let proof = proof.filter(|_| known.lower_bound >= answer.lower_bound);
                (answer.or(known, program), proof)
            }
            None => ((self.step)(program, None)?, None),
        };
        program.check(&answer.chain).map_err(|why| wrong(program, &why))?;
        let is_final = self.is_last || is_settled(&answer);
        let wants_proof = is_final && proof.is_none() && program.context.programs.is_wanted(program.id);
        if let Some(prover) = self.prover.filter(|_| wants_proof && program.cost(&answer.chain).is_finite()) {
            proof = prove(program, &mut answer, prover)?;
        }
        let duals = if is_final { Duals::new() } else { std::mem::take(&mut answer.duals) };
        Ok((certify(program, answer, proof)?, duals))
    }
}

/// What an earlier result still says about a program. If that has changed, its bound is void.
fn recall(program: &Program, (cycle, duals): (Cycle, Duals), is_stale: bool) -> Option<(Answer, Option<Proof>)> {
    let chain = program.multiple_of(cycle.solution())?;
    if is_stale || chain != *cycle.solution() {
        return Some((Answer { chain, lower_bound: None, duals: Duals::new(), otherwise: Status::Feasible }, None));
    }
    let stored = cycle.proof.as_ref().filter(|_| duals.is_empty() && !cycle.status.is_settled());
    let duals = stored.map_or(duals, |proof| proof.duals(program));
    let otherwise = if cycle.status == Status::Infeasible { Status::Infeasible } else { Status::Feasible };
    Some((Answer { chain, lower_bound: cycle.lower_bound, duals, otherwise }, cycle.proof))
}

fn wrong(program: &Program, why: &dyn std::fmt::Display) -> Error {
    Error::failure(format!("bar {}: the solver's answer is wrong: {why}", program.id))
}

fn essential(context: &Context, id: usize) -> Result<Cycle> {
    let (chain, complex) = (context.bar(id).cycle.clone(), &context.complex);
    if !chain.keys().all(|simplex| complex.contains(simplex)) || !complex.boundary(&chain).is_empty() {
        return Err(Error::data(format!("bar {id}: its initial cycle is no cycle")));
    }
    let (status, volume) = (Status::Essential, Chain::default());
    Ok(Cycle { bar: id, status, cost: None, lower_bound: None, death: f64::INFINITY, chain, volume, proof: None })
}

/// The result for an answer that solves its program exactly. This is the only place that calls a
/// cycle optimal.
fn certify(program: &Program, answer: Answer, proof: Option<Proof>) -> Result<Cycle> {
    let (id, bar, barcode) = (program.id, program.bar, &program.context.programs.barcode);
    let (chain, volume) = match program.formulation.loss {
        Loss::Edge => (answer.chain.clone(), Chain::default()),
        Loss::Triangle => (program.complex.boundary(&answer.chain), answer.chain.clone()),
    };
    if chain.last().is_none_or(|(simplex, _)| !(bar.birth.rank()..=program.horizon).contains(&simplex.rank())) {
        return Err(wrong(program, &"its cycle is not born with the bar"));
    }
    let death = match program.formulation.basis {
        Basis::Filtered => program.context.death_of(&chain, bar.birth.rank()),
        _ => bar.death,
    };
    let cost = program.cost(&answer.chain);
    if !cost.is_finite() {
        return Err(
            Error::data(format!("bar {id}: its cost is too large for a float")).remedy("scale the data nearer to 1")
        );
    }
    let admitted = program.admits(&answer.chain);
    let lower_bound = answer.lower_bound.map(|bound| if admitted { bound.min(cost) } else { bound });
    Ok(Cycle {
        bar: id,
        status: if answer.is_proved(program) { Status::Optimal } else { answer.otherwise },
        cost: Some(cost),
        lower_bound,
        death: death.map_or(f64::INFINITY, |simplex| barcode.filtration.value(simplex)),
        chain,
        volume,
        proof,
    })
}
