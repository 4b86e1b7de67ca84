//! From a solver's file to an exact answer, or to the reason why it is none.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::duals::bound_from;
use crate::complex::{Chain, Simplex, Weight, signed};
use crate::error::{Error, Result};
use crate::exact::{Rational, is_integer_combination, solve_exactly};
use crate::external::mps::{Mps, Part, STAMP};
use crate::external::solution::{Key, Solution, Verdict};
use crate::input::text::quote;
use crate::program::{Coefficients, Lister, Listing, Program};
use crate::solve::{Answer, Certificate, Duals, PROOF_GAP, Status, Values, make_exact, whole_bound};
use crate::words::Float;

/// Gurobi chooses its format by the ending, so its JSON cannot be called `.sol`.
const ENDINGS: [&str; 4] = ["sol", "json", "sol.gz", "json.gz"];

/// How far a solver's numbers may be from exact ones: ten times its usual tolerance for integers.
const TOLERANCE: f64 = 1e-4;

/// The answer that `folder` holds for a program. `read` gives the content of a file.
pub(crate) fn read_solutions(
    program: &Program,
    lister: &Lister,
    folder: &Path,
    read: impl Fn(&Path) -> Result<Vec<u8>>,
) -> Result<Answer> {
    let paths = ENDINGS.iter().map(|ending| folder.join(format!("bar-{}.{ending}", program.id)));
    let paths: Vec<PathBuf> = paths.filter(|path| path.symlink_metadata().is_ok()).collect();
    let mut best: Option<Answer> = None;
    for path in paths {
        let (bytes, listing) = (read(&path)?, lister.list(program)?);
        let answer = Solution::read(&bytes).and_then(|solution| judge(Mps::new(&listing), &solution));
        let programs = program.context.programs;
        let lacks_anchors = program.formulation.couples_twins()
            && programs.barcode.twins(program.id).len() > 1
            && !programs.anchors.contains_key(&program.id);
        let remedy = if lacks_anchors {
            "its interval is repeated, so give lp-solve the very programs that lp-emit --mps wrote"
        } else {
            "solve it again, or remove the file to leave the bar unsolved"
        };
        let answer = answer.map_err(|error| {
            Error::data(format!("bar {}: {error}", program.id)).in_file(path.display()).remedy(remedy)
        })?;
        best = Some(match best {
            Some(earlier) => combine(program, earlier, answer),
            None => answer,
        });
    }
    Ok(best.unwrap_or_else(|| unanswered(program, Status::Unsolved)))
}

pub(super) fn unanswered(program: &Program, status: Status) -> Answer {
    Answer {
        chain: Chain::clone(&program.start),
        lower_bound: None,
        certificate: Certificate::Missing,
        otherwise: status,
    }
}

/// The better chain and the greater bound of two answers, with the status of the later.
pub(super) fn combine(program: &Program, earlier: Answer, later: Answer) -> Answer {
    let merit = |chain: &Chain| (!program.admits(chain), program.cost(chain));
    let chain = if merit(&earlier.chain) < merit(&later.chain) { earlier.chain } else { later.chain };
    let lower_bound = earlier.lower_bound.into_iter().chain(later.lower_bound).reduce(f64::max);
    let certificate = if later.certificate.is_missing() { earlier.certificate } else { later.certificate };
    Answer { chain, lower_bound, certificate, otherwise: later.otherwise }
}

/// Whether the equations have a solution in integers. This is exact.
pub(super) fn has_integer_solution(listing: &Listing) -> bool {
    let program = listing.program;
    program.start.is_integral()
        || is_integer_combination(listing.simplices.iter().map(|&simplex| program.column(simplex)), &program.right_side)
}

/// Checks a solution of `mps`, at whichever scale its stamp shows.
pub(super) fn judge(mps: Mps, solution: &Solution) -> Result<Answer> {
    let program = mps.listing.program;
    let mps = identify(mps, solution)?;
    let stopped = solution.verdict == Verdict::Stopped;
    match solution.verdict {
        Verdict::Infeasible => return infeasible(mps),
        Verdict::InfeasibleOrStopped => {
            let is_shown = mps.coefficients != Coefficients::Rational && !has_integer_solution(mps.listing);
            return Ok(unanswered(program, if is_shown { Status::Infeasible } else { Status::TimeLimit }));
        }
        Verdict::Failed => return Err(Error::data(format!("the solver found no solution ({})", solution.status))),
        _ => {}
    }
    let (values, objective) = values_of(mps, solution)?;
    let chain = match exact_chain(mps, &values) {
        Ok(chain) => chain,
        Err(_) if stopped => Chain::clone(&program.start),
        Err(error) => return Err(error),
    };
    if !stopped {
        check_objective(solution, objective)?;
    }
    let (lower_bound, duals) = bound_of(mps, solution, &chain)?;
    let certificate = Certificate::of_duals(duals);
    if !stopped {
        return Ok(Answer { chain, lower_bound, certificate, otherwise: Status::Feasible });
    }
    let answer = Answer { chain, lower_bound, certificate, otherwise: Status::TimeLimit };
    Ok(combine(program, unanswered(program, Status::TimeLimit), answer))
}

/// The file that the solution answers: this program's, with its own costs or rescaled ones.
fn identify<'a>(mps: Mps<'a>, solution: &Solution) -> Result<Mps<'a>> {
    let in_column = solution.values.iter().find_map(|(key, _)| match key {
        Key::Name(name) => name.strip_prefix(STAMP),
        Key::Index(_) => None,
    });
    let in_title = || Some(solution.problem.as_ref()?.strip_prefix("bar-")?.split_once('-')?.1);
    let stale = || Error::data("the solution is stale: it answers another bar, other data or other options");
    let has_values = matches!(solution.verdict, Verdict::Solved | Verdict::Optimal);
    let rows = mps.listing.rows.len();
    match (in_column.or_else(in_title), solution.shape) {
        // The objective may count as a row.
        (_, Some(shape)) if shape.1 != mps.column_count() || !(rows..=rows + 1).contains(&shape.0) => Err(stale()),
        (Some(stamp), _) => {
            let scales = [Mps { scale: 1.0, ..mps }, mps.rescaled()];
            scales.into_iter().find(|mps| mps.stamp() == stamp).ok_or_else(stale)
        }
        (None, None) if has_values => Err(Error::data(format!(
            "the solution is cut short, or answers no file from lp-emit: it lacks the column {STAMP}{}",
            mps.stamp()
        ))),
        (None, _) => Ok(mps),
    }
}

/// Only integers can make a program infeasible, and only for units is the solver's word needed.
fn infeasible(mps: Mps) -> Result<Answer> {
    let program = mps.listing.program;
    let is_false = match mps.coefficients {
        Coefficients::Auto | Coefficients::Rational => true,
        Coefficients::Integer => has_integer_solution(mps.listing),
        Coefficients::Unit => program.admits(&program.start),
    };
    if is_false {
        Err(Error::data("the solver calls the program infeasible, but it has a solution"))
    } else {
        Ok(unanswered(program, Status::Infeasible))
    }
}

fn named(mps: Mps, name: &str) -> Result<Part> {
    mps.part_named(name).ok_or_else(|| Error::data(format!("the program has no row or column {}", quote(name))))
}

/// x, and the objective at the values as they stand.
fn values_of(mps: Mps, solution: &Solution) -> Result<(Values, f64)> {
    let (mut values, mut objective): (BTreeMap<Simplex, f64>, f64) = Default::default();
    for (key, value) in &solution.values {
        let part = match key {
            Key::Name(name) => named(mps, name)?,
            Key::Index(index) => mps.column_at(*index),
        };
        if let Part::Signed(simplex, negative) = part {
            *values.entry(simplex).or_default() += signed(*value, negative);
            objective += mps.scale * mps.listing.program.weights.of(simplex) * value;
        }
    }
    Ok((values.into_iter().collect(), objective))
}

fn check_objective(solution: &Solution, objective: f64) -> Result<()> {
    // CBC prints eight decimals, whatever the size.
    match solution.objective.filter(|stated| (stated - objective).abs() > 1e-5 * objective.abs() + 1e-8) {
        Some(stated) => Err(Error::data(format!(
            "the solution is wrong: it states the objective {}, but its values cost {}",
            Float(stated),
            Float(objective)
        ))),
        None => Ok(()),
    }
}

fn exact_chain(mps: Mps, values: &Values) -> Result<Chain> {
    let program = mps.listing.program;
    let wrong = |why: &dyn std::fmt::Display| Error::data(format!("the solution is wrong: {why}"));
    if let Some((simplex, value)) = values.iter().find(|(_, value)| value.abs() > 1e15) {
        return Err(wrong(&format_args!("it has {} on the simplex {simplex}", Float(*value))));
    }
    let on_grid = |steps: i32| -> Chain {
        let near = |value: f64| Rational::ratio((value * f64::from(steps)).round() as i128, steps.into());
        values.iter().map(|&(simplex, value)| (simplex, near(value))).collect()
    };
    if mps.coefficients == Coefficients::Rational {
        let fine = on_grid(720_720);
        if let Some(chain) = make_exact(program, values).or_else(|| mend(program, &fine, values)) {
            return Ok(chain);
        }
        return program.check(&fine).map(|()| fine).map_err(|why| wrong(&why));
    }
    let greatest = if mps.coefficients == Coefficients::Unit { 1.0 } else { f64::INFINITY };
    let is_barred = |value: f64| (value - value.round()).abs() > TOLERANCE || value.round().abs() > greatest;
    if let Some((simplex, value)) = values.iter().find(|(_, value)| is_barred(*value)) {
        return Err(wrong(&format_args!("it has {value} on the simplex {simplex}, which --coefficients forbids")));
    }
    let whole = on_grid(1);
    program.check(&whole).map(|()| whole).map_err(|why| wrong(&why))
}

/// A solution within the tolerance of `near`. Interior-point methods need this: where the optimum
/// is not unique, they end at no vertex.
fn mend(program: &Program, near: &Chain, values: &Values) -> Option<Chain> {
    let mut support: Values = values.iter().copied().filter(|(simplex, _)| near.get(*simplex).is_some()).collect();
    support.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let columns: Vec<_> = support.iter().map(|(simplex, _)| program.column(*simplex)).collect();
    let image =
        near.iter().flat_map(|(simplex, coefficient)| program.column(*simplex).scaled(&-coefficient).terms().to_vec());
    let correction = solve_exactly(&columns, &image.chain(program.right_side.iter().cloned()).collect())?;
    if !correction.iter().all(|(_, change)| change.to_f64().abs() <= TOLERANCE) {
        return None;
    }
    let changes = correction.iter().map(|(at, change)| (support[*at].0, change.clone()));
    Some(near.iter().cloned().chain(changes).collect())
}

/// The bound that the duals prove or, for integers, the one that branch and bound states. The
/// duals come with it if they prove `chain` with room to spare; if not, a stored proof needs better ones.
fn bound_of(mps: Mps, solution: &Solution, chain: &Chain) -> Result<(Option<f64>, Duals)> {
    let (listing, program) = (mps.listing, mps.listing.program);
    let skipped = solution.shape.map_or(0, |(rows, _)| rows - listing.rows.len());
    let mut duals = Duals::new();
    for (key, dual) in &solution.duals {
        let row = match key {
            Key::Name(name) => {
                if let Part::Row(row) = named(mps, name)? {
                    Some(row)
                } else {
                    None
                }
            }
            Key::Index(index) => listing.rows.get(index.wrapping_sub(skipped)).copied(),
        };
        if let Some(row) = row {
            duals.push((row, dual / mps.scale));
        }
    }
    let (mut from_duals, mut proving_duals) = (None, Duals::new());
    if !duals.is_empty() {
        let (bound, compact_duals) = bound_from(listing, &duals, chain);
        from_duals = Some(bound);
        if bound >= program.cost(chain) * (1.0 - 0.9 * PROOF_GAP) {
            proving_duals = compact_duals;
        }
    }
    // A stated bound cannot be checked, but one that a known solution beats is false.
    let known = [chain, &program.start].into_iter().filter(|chain| program.admits(chain));
    let ceiling = known.map(|chain| program.cost(chain)).fold(f64::INFINITY, f64::min) * (1.0 + PROOF_GAP);
    let credible = mps.coefficients != Coefficients::Rational && mps.is_well_scaled();
    let stated = solution.bound.map(|bound| bound / mps.scale).filter(|&bound| credible && bound <= ceiling);
    let costless = if program.cost(chain) == 0.0 { Some(0.0) } else { None };
    let bound = [from_duals, stated, costless].into_iter().flatten().filter(|bound| bound.is_finite()).reduce(f64::max);
    let whole_costs =
        program.formulation.coefficients != Coefficients::Rational && program.weights.kind == Weight::Uniform;
    let bound = bound.map(|bound| if whole_costs { whole_bound(bound) } else { bound }.max(0.0));
    Ok((bound, proving_duals))
}
