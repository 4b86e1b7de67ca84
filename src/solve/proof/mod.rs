//! From a solver's floats to a proof that holds in exact arithmetic.
//!
//! A proof is a dual solution in whole numbers, and the scale S by which to divide it:
//! `formats/proofs.md` has the details. Any dual has such an S, its worst ratio of score to weight,
//! unless it scores on a column that weighs nothing. The work here is to lose little by that ratio.

mod attempt;
mod cocycles;
mod exact;
mod pin;
mod potentials;
mod relax;
mod scan;
mod units;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::duals::dual_objective;
use super::graph::{cuts, sheets};
use super::{Answer, Duals, Proof, Solver, Status};
use crate::complex::{Chain, Weight};
use crate::error::Result;
use crate::exact::Rational;
use crate::program::{Coefficients, Program, Row};
use attempt::{Attempt, LOSS};
use relax::Relaxation;
use scan::Scores;
use units::{Units, Whole};

/// How often a dual is repaired and tried again. Two or three rounds nearly always do.
const MOST_ROUNDS: usize = 12;

/// The proof of an answer's bound, which is corrected to what the proof gives, unless it rests on
/// branching. `solver` is asked for the duals if the answer lacks them.
pub(super) fn prove(program: &Program, answer: &mut Answer, solver: &Solver) -> Result<Option<Proof>> {
    if answer.otherwise == Status::Unsolved && answer.lower_bound.is_none() {
        return Ok(None);
    }
    // Anchors leave a twin fewer cycles to add, but its claim is about the program with all of them.
    let turns = program.without_anchors()?;
    let unanchored = turns.as_ref().map(|turns| turns.program(program.id)).transpose()?;
    let lacks_duals = unanchored.is_some() || answer.duals.is_empty() && answer.lower_bound != Some(0.0);
    let program = unanchored.as_ref().unwrap_or(program);
    if let Some(proof) = lacks_duals.then(|| by_flow(program, answer)).flatten() {
        return Ok(Some(proof));
    }
    let duals = if lacks_duals { take_duals(program, &mut solver(program)?) } else { take_duals(program, answer) };
    Ok(Some(prove_from(program, answer, duals)))
}

/// The proof by a maximum flow, if the program is a cut and that proves the answer optimal.
fn by_flow(program: &Program, answer: &mut Answer) -> Option<Proof> {
    let mut flows = cuts::flows(program).chain(std::iter::once_with(|| sheets::flow(program)).flatten());
    flows.find_map(|(flow, scale)| by_this_flow(program, answer, flow, scale))
}

fn by_this_flow(program: &Program, answer: &mut Answer, flow: Chain, scale: f64) -> Option<Proof> {
    let value = program.start.pair(flow.terms());
    let bound = float_below(&(value.negated_if(value.is_negative()).to_big() / BigRational::from_float(scale)?));
    (bound >= program.cost(&answer.chain) * (1.0 - LOSS)).then(|| {
        answer.lower_bound = Some(bound);
        Proof {
            scale,
            dual: Chain::default(),
            multipliers: Default::default(),
            flow,
            twins: cocycles::unwanted_twins(program),
        }
    })
}

/// The duals of an answer, divided by their worst ratio if its bound shows that they are not yet.
fn take_duals(program: &Program, answer: &mut Answer) -> Duals {
    let share = answer.lower_bound.map_or(1.0, |bound| bound / dual_objective(program, &answer.duals)).min(1.0);
    answer.duals.drain(..).map(|(row, value)| (row, value * share)).collect()
}

fn prove_from(program: &Program, answer: &mut Answer, duals: Duals) -> Proof {
    let units = Units::new(program, &duals);
    let has_whole_weights = program.weights.kind == Weight::Uniform;
    let exact = has_whole_weights.then(|| exact::find(program, &units, &duals, &answer.chain)).flatten();
    let attempt = exact.unwrap_or_else(|| rounded(program, &units, duals));
    let may_branch = program.formulation.coefficients != Coefficients::Rational;
    let proved = float_below(&if may_branch && has_whole_weights { attempt.bound.ceil() } else { attempt.bound });
    let claimed = answer.lower_bound.replace(proved).unwrap_or(0.0);
    if may_branch && proved < claimed * (1.0 - 2.0 * LOSS) && !answer.is_proved(program) {
        answer.lower_bound = Some(claimed);
    }
    let facet =
        |(row, value): &(Row, Rational)| if let Row::Facet(facet) = row { Some((*facet, value.clone())) } else { None };
    Proof {
        scale: attempt.scale,
        dual: attempt.whole.iter().filter_map(facet).collect(),
        multipliers: cocycles::multipliers(program, &attempt.whole),
        flow: Chain::default(),
        twins: cocycles::unwanted_twins(program),
    }
}

/// The duals in fixed point. If that costs too much of the bound, because some light column scores
/// a little above its weight, they are repaired there.
fn rounded(program: &Program, units: &Units, mut duals: Duals) -> Attempt {
    let mut best = Attempt::new(program, Whole::default(), 1.0);
    let Some(factor) = units.factor(&duals) else { return best };
    let enough = dual_objective(program, &duals) * (1.0 - LOSS);
    let mut relaxation = Relaxation::new(program, factor);
    for _ in 0..MOST_ROUNDS {
        let whole = units.round(&duals, factor);
        let flats = relaxation.flat_columns().map(|column| (column, Rational::ZERO));
        let (whole, multiple) = pin::pinned(program, units, &whole, flats).unwrap_or((whole, 1.0));
        let Some(scores) = Scores::new(program, &whole, factor * multiple) else { break };
        if let Some(scale) = scores.least_scale() {
            let attempt = Attempt::new(program, whole, scale);
            best = if attempt.bound > best.bound { attempt } else { best };
        }
        if float_below(&best.bound) >= enough || relaxation.repair(&mut duals, &scores).is_none() {
            break;
        }
    }
    best
}

/// The greatest float that is no more than `value`.
fn float_below(value: &BigRational) -> f64 {
    let near = value.to_f64().unwrap_or(0.0).min(f64::MAX);
    if BigRational::from_float(near).is_some_and(|near| near <= *value) { near } else { near.next_down() }
}
