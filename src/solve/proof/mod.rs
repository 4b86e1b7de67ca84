//! From a solver's floats to a proof that holds in exact arithmetic.
//!
//! A proof is a dual solution in whole numbers, and the scale S by which to divide it:
//! `formats/proofs.md` has the details. Any dual has such an S, its worst ratio of score to weight,
//! unless it scores on a column that weighs nothing. The work here is to lose little by that ratio.

mod cocycles;
mod exact;
mod pin;
mod potentials;
mod relax;
mod scan;
mod units;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Answer, Cycles, Duals, PROOF_GAP, Solver, Status};
use crate::complex::{Chain, Simplex, Weight};
use crate::error::Result;
use crate::exact::Rational;
use crate::program::{Coefficients, Program, Row};
use relax::Relaxation;
use scan::Scores;
use units::{Units, Whole};

/// The share of a bound that its proof may lose. Solvers stop at 0.9 of [`PROOF_GAP`].
const LOSS: f64 = PROOF_GAP / 20.0;

/// How often a dual is repaired and tried again. Two or three rounds nearly always do.
const MOST_ROUNDS: usize = 12;

/// A dual solution of one bar's program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    /// S, a positive number.
    pub scale: f64,
    /// Whole numbers on the facets of the columns.
    pub dual: Chain,
    /// The multiple of each bar's stored cocycle.
    pub multipliers: crate::exact::Chain<usize>,
    /// The cycles of the earlier twins that have no result of their own, by ascending bar.
    pub twins: Vec<(usize, Chain)>,
}

impl Cycles {
    /// Each proof with its bar, ascending.
    pub(crate) fn proofs(&self) -> impl Iterator<Item = (usize, &Proof)> + Clone {
        self.cycles.iter().filter_map(|cycle| Some((cycle.bar, cycle.proof.as_ref()?)))
    }
}

/// Whole duals that are feasible once divided by `scale`, and a bound that follows from them.
struct Attempt {
    whole: Whole,
    scale: f64,
    bound: BigRational,
}

/// The proof of an answer's bound, which is corrected to what the proof gives, unless it rests on
/// branching. `solver` is asked for the duals if the answer lacks them.
pub(super) fn prove(program: &Program, answer: &mut Answer, solver: &Solver) -> Result<Option<Proof>> {
    if answer.otherwise == Status::Unsolved && answer.lower_bound.is_none() {
        return Ok(None);
    }
    // Anchors leave a twin fewer cycles to add, but its claim is about the program with all of them.
    let Some(turns) = program.without_anchors()? else {
        let lacks_duals = answer.duals.is_empty() && answer.lower_bound != Some(0.0);
        let duals = if lacks_duals { take_duals(program, &mut solver(program)?) } else { take_duals(program, answer) };
        return Ok(Some(prove_from(program, answer, duals)));
    };
    let program = turns.program(program.id)?;
    Ok(Some(prove_from(&program, answer, take_duals(&program, &mut solver(&program)?))))
}

/// The duals of an answer, divided by their worst ratio if its bound shows that they are not yet.
fn take_duals(program: &Program, answer: &mut Answer) -> Duals {
    let share = answer.lower_bound.map_or(1.0, |bound| bound / objective(program, &answer.duals)).min(1.0);
    answer.duals.drain(..).map(|(row, value)| (row, value * share)).collect()
}

fn prove_from(program: &Program, answer: &mut Answer, duals: Duals) -> Proof {
    let units = Units::new(program, &duals);
    let has_whole_weights = program.weights.kind == Weight::Uniform;
    let exact = has_whole_weights.then(|| exact::find(program, &units, &duals, &answer.chain)).flatten();
    let attempt = exact.unwrap_or_else(|| rounded(program, &units, duals));
    let may_branch = program.recipe.coefficients != Coefficients::Rational;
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
        twins: cocycles::unwanted_twins(program),
    }
}

/// The duals in fixed point. If that costs too much of the bound, because some light column scores
/// a little above its weight, they are repaired there.
fn rounded(program: &Program, units: &Units, mut duals: Duals) -> Attempt {
    let mut best = Attempt::new(program, Whole::default(), 1.0);
    let Some(factor) = units.factor(&duals) else { return best };
    let enough = objective(program, &duals) * (1.0 - LOSS);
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

/// y · r.
fn objective(program: &Program, duals: &Duals) -> f64 {
    let sides = duals.iter().filter(|(row, _)| matches!(row, Row::Side(_)));
    sides.filter_map(|(row, value)| Some(value * program.right_side.get(*row)?.to_f64())).sum()
}

impl Attempt {
    fn new(program: &Program, whole: Whole, scale: f64) -> Self {
        let exactly = |value: f64| BigRational::from_float(value).unwrap_or_default();
        let (fixed, sum) = match program.fixed_column() {
            Some(death) => (program.weights.of(death), coboundary(program, &whole, death)),
            None => (0.0, program.right_side.pair(whole.terms())),
        };
        Self { bound: exactly(fixed) + sum.negated_if(sum.is_negative()).to_big() / exactly(scale), whole, scale }
    }
}

/// δy on one column.
fn coboundary(program: &Program, whole: &Whole, column: Simplex) -> Rational {
    let facets = program.complex.facets(column);
    let terms = facets.filter_map(|(facet, negative)| Some(whole.get(Row::Facet(facet))?.negated_if(negative)));
    terms.fold(Rational::ZERO, |sum, term| &sum + &term)
}

/// The greatest float that is no more than `value`.
fn float_below(value: &BigRational) -> f64 {
    let near = value.to_f64().unwrap_or(0.0).min(f64::MAX);
    if BigRational::from_float(near).is_some_and(|near| near <= *value) { near } else { near.next_down() }
}
