//! The one gate through which every result passes. It tests a solution exactly, and alone decides its status.

use super::results::{Answer, Cycle, Proof, Status};
use crate::complex::Chain;
use crate::error::{Error, Result};
use crate::program::{Basis, Context, Loss, Program};

pub(super) fn wrong(program: &Program, why: &dyn std::fmt::Display) -> Error {
    Error::failure(format!("bar {}: the solver's answer is wrong: {why}", program.id))
}

/// The result for a bar that has no program.
pub(super) fn essential(context: &Context, id: usize) -> Result<Cycle> {
    let (chain, complex) = (context.bar(id).cycle.clone(), &context.complex);
    if !chain.keys().all(|simplex| complex.contains(simplex)) || !complex.boundary(&chain).is_empty() {
        return Err(Error::data(format!("bar {id}: its initial cycle is no cycle")));
    }
    let (status, volume) = (Status::Essential, Chain::default());
    Ok(Cycle { bar: id, status, cost: None, lower_bound: None, death: f64::INFINITY, chain, volume, proof: None })
}

/// The result for an answer that solves its program exactly. This is the only place that calls a
/// cycle optimal.
pub(super) fn certify(program: &Program, answer: Answer, proof: Option<Proof>) -> Result<Cycle> {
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
        status: if answer.is_proved_at(program, cost) { Status::Optimal } else { answer.otherwise },
        cost: Some(cost),
        lower_bound,
        death: death.map_or(f64::INFINITY, |simplex| barcode.filtration.value(simplex)),
        chain,
        volume,
        proof,
    })
}
