//! From a solver's floats to a proof that holds in exact arithmetic.
//!
//! A proof is a dual solution in whole numbers, and the scale S by which to divide it:
//! `formats/proofs.md` has the details. Any dual has such an S, its worst ratio of dual activity to weight,
//! unless it has activity on a column that weighs nothing. The work here is to lose little by that ratio.

mod attempt;
mod cocycles;
mod elimination;
mod exact;
mod fixed_point;
mod potentials;
mod relaxation;
mod scan;

use attempt::{Attempt, LOSS};
use fixed_point::{IntegerDuals, Units};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use relaxation::Relaxation;
use scan::ExactActivities;

use super::duals::{Duals, dual_objective};
use super::results::{Answer, Certificate, PROOF_GAP, Proof, Solver, Status, Witness};
use crate::complex::{Chain, Weight};
use crate::effort::Deadline;
use crate::error::Result;
use crate::exact::Rational;
use crate::program::{Basis, Coefficients, Program, Row};

/// How often a dual is repaired and tried again. Two or three rounds nearly always do.
const MAX_ROUNDS: usize = 12;

/// The proof of an answer's bound, which is corrected to what the proof gives, unless it rests on
/// branching. The built-in solver's answers bring their certificates. `solver` is asked for one only if the answer has
/// none for this program, as when it is another solver's or an earlier run's. Once `deadline` has passed, duals are
/// only rounded, and not repaired.
pub(super) fn prove(
    program: &Program,
    answer: &mut Answer,
    solver: &Solver,
    deadline: Deadline,
) -> Result<Option<Proof>> {
    if answer.otherwise == Status::Unsolved && answer.lower_bound.is_none() {
        return Ok(None);
    }
    // Anchors leave a twin fewer cycles to add, but its claim is about the program with all of them.
    let turns = program.without_anchors()?;
    let unanchored = turns.as_ref().map(|turns| turns.program(program.id)).transpose()?;
    let lacks_certificate = unanchored.is_some() || answer.certificate.is_missing() && answer.lower_bound != Some(0.0);
    let program = unanchored.as_ref().unwrap_or(program);
    let (certificate, bound) = if lacks_certificate {
        let solved = solver(program)?;
        (solved.certificate, solved.lower_bound)
    } else {
        (std::mem::take(&mut answer.certificate), answer.lower_bound)
    };
    let (mut proof, proved) = match certificate {
        Certificate::Duals(duals) => {
            let duals = scaled_to(program, duals, bound);
            let promised = dual_objective(program, &duals);
            let proved = from_duals(program, duals, &answer.chain, deadline);
            // What a proof loses for want of time must not pass for the work of branching.
            if deadline.has_passed() && answer.lower_bound <= Some(promised * (1.0 + PROOF_GAP)) {
                answer.lower_bound = None;
            }
            proved
        }
        Certificate::LoopSearch(rows) => {
            let witness =
                cocycles::multipliers(program, &rows.iter().map(|(bar, by)| (Row::Side(*bar), by.clone())).collect());
            // The loop that was found may be a little lighter than the answer, or the answer an earlier run's.
            let (own, found) = (searched_bound(program, &answer.chain), bound.unwrap_or(0.0));
            answer.lower_bound = Some(if found >= program.cost(&answer.chain) { own } else { found * (1.0 - 1e-12) });
            return Ok(Some(Proof::by_search(witness)));
        }
        other => from_flow(program, &program.start, other)
            .unwrap_or_else(|| from_duals(program, Duals::new(), &answer.chain, deadline)),
    };
    if program.formulation.basis == Basis::Shortest {
        let multipliers = crate::exact::Chain::unit(program.id);
        proof.witness = Some(Witness { multipliers, ..Witness::default() });
    }
    restate_bound(program, answer, proved);
    Ok(Some(proof))
}

/// What a search in floats proves of the loop that it found. Sums of whole weights are exact. If any edge has
/// another weight, a loop through it may be lighter by less than floats tell, so the bound is given room.
pub(super) fn searched_bound(program: &Program, cycle: &Chain) -> f64 {
    let cost = program.cost(cycle);
    let is_exact = cost < 1e9 && program.weights.are_whole_on_edges(program.horizon);
    if is_exact { cost } else { cost * (1.0 - 1e-12) }
}

/// The proof of a cut's weight by its flow, and that weight. `None` if the flow was not kept.
pub(super) fn prove_cut(program: &Program, cut: &Chain, certificate: Certificate) -> Option<(Proof, f64)> {
    let (proof, bound) = from_flow(program, cut, certificate)?;
    Some((proof, float_below(&bound)))
}

/// Gives an answer the bound that its proof shows. It keeps a higher one only where branching has found that.
fn restate_bound(program: &Program, answer: &mut Answer, proved: BigRational) {
    let may_branch = program.formulation.coefficients != Coefficients::Rational;
    let has_whole_costs = may_branch && program.weights.kind == Weight::Uniform;
    let proved = float_below(&if has_whole_costs { proved.ceil() } else { proved });
    let claimed = answer.lower_bound.replace(proved).unwrap_or(0.0);
    if may_branch && proved < claimed * (1.0 - 2.0 * LOSS) && !answer.is_proved(program) {
        answer.lower_bound = Some(claimed);
    }
}

/// A flow is in whole numbers already. Its bound is what it sends through any one solution. `None` for another certificate.
fn from_flow(program: &Program, solution: &Chain, certificate: Certificate) -> Option<(Proof, BigRational)> {
    let proof = match certificate {
        Certificate::Flow { flow, scale } => Proof { flow, ..Proof::with_scale(scale) },
        Certificate::Runs { runs, scale } => Proof { runs, ..Proof::with_scale(scale) },
        _ => return None,
    };
    let value = match program.complex.cubes() {
        Some(cubes) if !proof.runs.is_empty() => proof.runs.on(cubes, solution),
        _ => solution.pair(proof.flow.terms()),
    };
    let value = value.negated_if(value.is_negative()).to_big();
    let bound = BigRational::from_float(proof.scale).map(|scale| value / scale).unwrap_or_default();
    Some((Proof { twins: cocycles::unwanted_twins(program), ..proof }, bound))
}

/// The duals, divided by their worst ratio if their `bound` shows that they are not yet.
fn scaled_to(program: &Program, mut duals: Duals, bound: Option<f64>) -> Duals {
    let share = bound.map_or(1.0, |bound| bound / dual_objective(program, &duals)).min(1.0);
    duals.iter_mut().for_each(|(_, value)| *value *= share);
    duals
}

fn from_duals(program: &Program, duals: Duals, result: &Chain, deadline: Deadline) -> (Proof, BigRational) {
    if duals.is_empty() && program.fixed_column().is_none() {
        return (Proof { twins: cocycles::unwanted_twins(program), ..Proof::with_scale(1.0) }, BigRational::default());
    }
    let units = Units::new(program, &duals);
    let exact = if program.weights.kind == Weight::Uniform {
        program.multiple_of(result).and_then(|solution| exact::find(program, &units, &duals, &solution, deadline))
    } else {
        None
    };
    let attempt = exact.unwrap_or_else(|| rounded(program, &units, duals, deadline));
    let facet =
        |(row, value): &(Row, Rational)| if let Row::Facet(facet) = row { Some((*facet, value.clone())) } else { None };
    let proof = Proof {
        dual: attempt.whole.iter().filter_map(facet).collect(),
        multipliers: cocycles::multipliers(program, &attempt.whole),
        twins: cocycles::unwanted_twins(program),
        ..Proof::with_scale(attempt.scale)
    };
    (proof, attempt.bound)
}

/// The duals in fixed point. If that costs too much of the bound, because some light column's activity is
/// a little above its weight, they are repaired there.
fn rounded(program: &Program, units: &Units, mut duals: Duals, deadline: Deadline) -> Attempt {
    let mut best = Attempt::new(program, IntegerDuals::default(), 1.0);
    let Some(factor) = units.factor(&duals) else { return best };
    let enough = dual_objective(program, &duals) * (1.0 - LOSS);
    let mut relaxation = Relaxation::new(program, factor);
    for _ in 0..MAX_ROUNDS {
        let whole = units.round(&duals, factor);
        let flats = relaxation.flat_columns().map(|column| (column, Rational::ZERO));
        let (whole, multiple) =
            elimination::with_exact_activities(program, units, &whole, flats, deadline).unwrap_or((whole, 1.0));
        let Some(activities) = ExactActivities::new(program, &whole, factor * multiple) else { break };
        if let Some(scale) = activities.least_scale() {
            let attempt = Attempt::new(program, whole, scale);
            if attempt.bound > best.bound {
                best = attempt;
            }
        }
        if float_below(&best.bound) >= enough || !relaxation.repair(&mut duals, &activities, deadline) {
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
