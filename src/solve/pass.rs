//! One pass of a solver over a task: its programs are stated and answered, and only checked cycles come out.

use std::time::Duration;

use super::basis::{BasisState, representative_turns};
use super::builtin::BuiltinSolver;
use super::gate::{certify, essential, wrong};
use super::proof::prove;
use super::results::{Answer, Certificate, Cycle, Proof, Solver, Status};
use super::resumable::{Halt, Resumable};
use super::schedule::run_twin_methods;
use super::tasks::Task;
use crate::effort::Deadline;
use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Basis, Context, Program, Turns};

/// Who answers the programs.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// The built-in solver's methods of bounded work.
    BoundedMethods,
    /// Its whole schedule.
    AllMethods,
    Outside(&'a Solver<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub context: &'a Context<'a>,
    pub source: Source<'a>,
    /// It also finds the certificate of an answer that needs a proof and has none.
    pub builtin: &'a BuiltinSolver<'a>,
    /// When the task must make way for others.
    pub end: Deadline,
    /// Whether no pass will follow, so that an answer is final even if it is not proved.
    pub is_last: bool,
    pub observer: &'a dyn Observer,
}

/// An earlier result, as far as it still holds.
type Known = Option<(Answer, Option<Proof>)>;

fn is_settled(answer: &Answer, program: &Program) -> bool {
    answer.is_proved(program) || answer.otherwise.is_settled()
}

impl<'a> Pass<'a> {
    pub(super) fn take(self, task: &mut Task) -> Result<()> {
        let (context, first) = (self.context, task.first_bar());
        if !context.programs.has_program(first) {
            self.observer.advance(1);
            task.results = vec![(essential(context, first)?, Certificate::Missing)];
            return Ok(());
        }
        if context.programs.formulation_of(first).basis == Basis::Shortest && task.group.twins.len() > 1 {
            return self.take_shortest_basis(task);
        }
        let mut turns = Turns::new(context, &task.group)?;
        let mut earlier = std::mem::take(&mut task.results).into_iter().peekable();
        // Once a twin's cycle has changed, its later twins have other programs than they had.
        let (is_anchored, mut is_stale) = (context.programs.anchors.contains_key(&first), false);
        for &id in &task.group.turns {
            let program = turns.program(id)?;
            let (mut before, certificate) = earlier.next_if(|(cycle, _)| cycle.bar == id).unzip();
            let known = recall(&program, before.as_mut(), certificate, is_stale);
            let (cycle, certificate) = self.turn(&program, known)?;
            is_stale |= !is_anchored && before.as_ref().map(Cycle::solution) != Some(cycle.solution());
            turns.accept(id, cycle.solution())?;
            task.results.push((cycle, certificate));
            self.observer.advance(1);
        }
        Ok(())
    }

    /// Gives a bar with no twin a share of time. If that ends in a pause, `keeps` says whether its state is worth the memory,
    /// from the time that it has had.
    pub(super) fn take_share(
        self,
        task: &mut Task<'a>,
        share: Duration,
        keeps: impl Fn(Duration) -> bool,
    ) -> Result<()> {
        let mut work = match task.paused.take() {
            Some(paused) => paused,
            None => Resumable::new(Turns::new(self.context, &task.group)?, task.first_bar(), self.builtin)?,
        };
        let (mut earlier, certificate) = task.results.pop().unzip();
        let known = recall(work.program(), earlier.as_mut(), certificate, false);
        let start = match &known {
            Some((known, _)) if self.builtin.is_resumed => Some(known),
            _ => None,
        };
        let halt = work.advance(share, start)?;
        if halt == Halt::Paused && keeps(work.spent) {
            let (certificate, proof) = known.map(|(known, proof)| (known.certificate, proof)).unwrap_or_default();
            if let Some(mut cycle) = earlier {
                cycle.proof = cycle.proof.or(proof);
                task.results.push((cycle, certificate));
            }
            task.paused = Some(work);
            return Ok(());
        }
        task.is_finished = halt == Halt::Finished;
        let (answer, program) = (work.take_answer(!task.is_finished), work.program());
        let (answer, proof) = better_of(answer, known, program);
        task.results = vec![Self { is_last: task.is_finished, ..self }.conclude(program, answer, proof)?];
        self.observer.advance(1);
        Ok(())
    }

    /// Chooses all the twins' cycles: those that an earlier run proved, then many at once, and the rest in turn.
    fn take_shortest_basis(self, task: &mut Task) -> Result<()> {
        let twins = task.group.twins.clone();
        let (id, turns) = representative_turns(self.context, twins.clone())?;
        let (representative, deadline) = (turns.program(id)?, self.builtin.deadline_for(twins.len(), self.end));
        let mut basis = BasisState::new(&representative, twins.clone(), self.builtin.environment(), deadline);
        basis.recall(std::mem::take(&mut task.results).into_iter().map(|(cycle, _)| cycle).collect());
        run_twin_methods(&mut basis, self.builtin.statistics)?;
        basis.take_turns(|program| Ok(self.turn(program, None)?.0))?;
        let (mut cycles, places) = basis.assign_to_bars()?;
        self.builtin.statistics.renumber(twins, &places);
        cycles.sort_unstable_by_key(|cycle| cycle.bar);
        task.results = cycles.into_iter().map(|cycle| (cycle, Certificate::Missing)).collect();
        Ok(())
    }

    fn answer(self, program: &Program, known: Option<&Answer>) -> Result<Answer> {
        match self.source {
            Source::BoundedMethods => self.builtin.solve_bounded(program, self.end),
            Source::AllMethods => self.builtin.solve(program, known, self.end),
            Source::Outside(solver) => solver(program),
        }
    }

    fn turn(self, program: &Program, known: Known) -> Result<(Cycle, Certificate)> {
        let (answer, proof) = match known {
            Some((known, proof)) if is_settled(&known, program) => (known, proof),
            known => better_of(self.answer(program, known.as_ref().map(|(known, _)| known))?, known, program),
        };
        self.conclude(program, answer, proof)
    }

    /// Takes an answer through the gate, with its proof if it is final and one is wanted.
    fn conclude(self, program: &Program, mut answer: Answer, mut proof: Option<Proof>) -> Result<(Cycle, Certificate)> {
        program.check_result(&answer.chain).map_err(|why| wrong(program, &why))?;
        let is_final = self.is_last || is_settled(&answer, program);
        // In a shortest basis it is not yet known which twin will get this cycle.
        let may_be_wanted =
            program.formulation.basis == Basis::Shortest || program.context.programs.is_wanted(program.id);
        let needs_proof = self.builtin.settings.proofs && is_final && may_be_wanted;
        if needs_proof && proof.is_none() && program.cost(&answer.chain).is_finite() {
            let end = self.builtin.settings.end;
            proof = prove(program, &mut answer, &|program| self.builtin.solve(program, None, end), end)?;
        }
        let certificate = if is_final { Certificate::Missing } else { std::mem::take(&mut answer.certificate) };
        Ok((certify(program, answer, proof)?, certificate))
    }
}

/// The better chain and the better bound of the two, and the known proof if it is still that of the bound.
fn better_of(answer: Answer, known: Known, program: &Program) -> (Answer, Option<Proof>) {
    let Some((known, proof)) = known else { return (answer, None) };
    let proof = if known.lower_bound >= answer.lower_bound { proof } else { None };
    (answer.or(known, program), proof)
}

/// What an earlier result still says about a program. If that has changed, its bound is void. Otherwise its proof is
/// moved out of it.
fn recall(program: &Program, earlier: Option<&mut Cycle>, certificate: Option<Certificate>, is_stale: bool) -> Known {
    let (cycle, mut certificate) = earlier.zip(certificate)?;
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
    Some((Answer { chain, lower_bound: cycle.lower_bound, certificate, otherwise }, cycle.proof.take()))
}
