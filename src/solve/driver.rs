//! Takes every wanted bar through some solver, and lets only checked cycles out.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::proof::prove;
use super::{Answer, Cycle, Cycles, Status};
use crate::complex::{Chain, Stage};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::program::{Basis, Context, Group, Loss, Program, Programs, Turns};

/// Anything that answers programs, from several threads at once.
pub(crate) type Solver<'a> = dyn Fn(&Program) -> Result<Answer> + Sync + 'a;

/// Solves the wanted bars and records `stage` in the history. With a `prover`, each bound gets a
/// stored proof, and that solver finds the duals that an answer lacks.
pub(crate) fn solve_with(
    mut programs: Programs,
    stage: Stage,
    solver: &Solver,
    prover: Option<&Solver>,
    observer: &dyn Observer,
) -> Result<Cycles> {
    let mut cycles = solve_groups(&programs, programs.groups(), solver, prover, observer)?;
    cycles.retain(|cycle| programs.is_wanted(cycle.bar));
    programs.barcode.filtration.history.push(if prover.is_some() { stage.with("proofs", true) } else { stage });
    Ok(Cycles { programs, cycles })
}

/// Solves the wanted twins in turn and keeps the solutions as anchors, after which every program
/// stands alone. Returns how many were solved.
pub(crate) fn anchor_twins(programs: &mut Programs, solver: &Solver, observer: &dyn Observer) -> Result<usize> {
    let groups = programs.groups().into_iter().filter(|group| group.twins.len() > 1).collect();
    let cycles = solve_groups(programs, groups, solver, None, observer)?;
    let solution = |cycle: Cycle| (cycle.bar, if cycle.volume.is_empty() { cycle.chain } else { cycle.volume });
    programs.anchors = cycles.into_iter().map(solution).collect();
    Ok(programs.anchors.len())
}

/// The results by bar number. Threads take the hardest groups first.
fn solve_groups(
    programs: &Programs,
    mut groups: Vec<Group>,
    solver: &Solver,
    prover: Option<&Solver>,
    observer: &dyn Observer,
) -> Result<Vec<Cycle>> {
    if groups.is_empty() {
        return Ok(Vec::new());
    }
    let context = Context::new(programs)?;
    observer.begin("bars", groups.iter().map(|group| group.turns.len()).sum());
    groups.sort_by_cached_key(|group| Reverse(programs.expected_work(group)));
    let solve = |group: &Group| (group.twins.start, solve_group(&context, group, solver, prover, observer));
    let mut results: Vec<_> = groups.iter().par_bridge().map(solve).collect();
    results.sort_unstable_by_key(|(first, _)| *first);
    let solved: Vec<Vec<Cycle>> = results.into_iter().map(|(_, cycles)| cycles).collect::<Result<_>>()?;
    Ok(solved.into_iter().flatten().collect())
}

fn solve_group(
    context: &Context,
    group: &Group,
    solver: &Solver,
    prover: Option<&Solver>,
    observer: &dyn Observer,
) -> Result<Vec<Cycle>> {
    let first = group.twins.start;
    if !context.programs.has_program(first) {
        observer.advance(1);
        return Ok(vec![essential(context, first)?]);
    }
    let mut turns = Turns::new(context, group)?;
    let take_turn = |&id: &usize| {
        let program = turns.program(id)?;
        let mut answer = solver(&program)?;
        let cycle = certify(&program, &mut answer, prover)?;
        turns.accept(id, &answer.chain)?;
        observer.advance(1);
        Ok(cycle)
    };
    group.turns.iter().map(take_turn).collect()
}

fn essential(context: &Context, id: usize) -> Result<Cycle> {
    let (chain, complex) = (context.bar(id).cycle.clone(), &context.complex);
    if !chain.keys().all(|simplex| complex.contains(simplex)) || !complex.boundary(&chain).is_empty() {
        return Err(Error::data(format!("bar {id}: its initial cycle is no cycle")));
    }
    let (status, volume) = (Status::Essential, Chain::default());
    Ok(Cycle { bar: id, status, cost: None, lower_bound: None, death: f64::INFINITY, chain, volume, proof: None })
}

/// Checks an answer exactly. This is the only place that calls a cycle optimal.
fn certify(program: &Program, answer: &mut Answer, prover: Option<&Solver>) -> Result<Cycle> {
    let (id, bar, barcode) = (program.id, program.bar, &program.context.programs.barcode);
    let wrong = |why: &dyn std::fmt::Display| Error::failure(format!("bar {id}: the solver's answer is wrong: {why}"));
    program.check(&answer.chain).map_err(|why| wrong(&why))?;
    let (chain, volume) = match program.recipe.loss {
        Loss::Edge => (answer.chain.clone(), Chain::default()),
        Loss::Triangle => (program.complex.boundary(&answer.chain), answer.chain.clone()),
    };
    if chain.last().is_none_or(|(simplex, _)| simplex.rank() != bar.birth.rank()) {
        return Err(wrong(&"its cycle is not born with the bar"));
    }
    let death = match program.recipe.basis {
        Basis::Filtered => program.context.death_of(&chain, bar.birth.rank()),
        _ => bar.death,
    };
    let cost = program.cost(&answer.chain);
    if !cost.is_finite() {
        return Err(
            Error::data(format!("bar {id}: its cost is too large for a float")).remedy("scale the data nearer to 1")
        );
    }
    let proof = match prover {
        Some(prover) if program.context.programs.is_wanted(id) => prove(program, answer, prover)?,
        _ => None,
    };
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
