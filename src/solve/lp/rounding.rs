//! From a solver's floats to an exact solution.

use crate::complex::{Chain, Simplex};
use crate::exact::{Rational, solve_exactly};
use crate::program::Program;

/// The exact solution that `values` approximate, if there is one.
///
/// Nearly always the values are close to simple fractions. Otherwise the equations are solved
/// exactly on their support, which for a vertex of the program has one solution.
pub(crate) fn make_exact(program: &Program, values: &[(Simplex, f64)]) -> Option<Chain> {
    let rounded = |tolerance: f64| {
        let terms = values.iter().map(|&(simplex, value)| Some((simplex, Rational::near(value, tolerance)?)));
        terms.collect::<Option<Chain>>().filter(|chain| program.check(chain).is_ok())
    };
    rounded(1e-9).or_else(|| rounded(1e-6)).or_else(|| solve_support(program, values))
}

fn solve_support(program: &Program, values: &[(Simplex, f64)]) -> Option<Chain> {
    let mut support: Vec<_> =
        values.iter().filter(|(simplex, value)| *value != 0.0 && program.offers(*simplex)).collect();
    // Noise comes last, and so is used only if the rest cannot do without it.
    support.sort_by_key(|(simplex, value)| (value.abs() < 1e-9, *simplex));
    let columns: Vec<_> = support.iter().map(|(simplex, _)| program.column(*simplex)).collect();
    let weights = solve_exactly(&columns, &program.right_side)?;
    let agrees = |(j, (_, value)): (usize, &&(Simplex, f64))| {
        (weights.get(j).map_or(0.0, Rational::to_f64) - value).abs() <= 1e-5 * value.abs().max(1.0)
    };
    let chain: Chain = weights.iter().map(|(j, weight)| (support[*j].0, weight.clone())).collect();
    (support.iter().enumerate().all(agrees) && program.check(&chain).is_ok()).then_some(chain)
}
