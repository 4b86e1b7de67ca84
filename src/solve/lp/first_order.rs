//! The long-lived bars, on which the simplex method stalls.
//!
//! The method of multipliers supplies the dual, which is the hard half, and a small support.
//! HiGHS finds the exact vertex on that support. The vertex goes back in as the primal iterate,
//! which ends the slow drift among nearly equal solutions and leaves only the dual to converge.

use super::columns;
use super::highs::Restricted;
use super::lagrangian::Lagrangian;
use super::pricing::{dual_objective, price};
use crate::error::Result;
use crate::solve::Values;
use crate::solve::search::Search;

/// Sweeps between pricings, which makes the two take about equally long.
const SWEEPS: usize = 50;
const PER_FACET: usize = 2;
/// η as a multiple of the optimum. Between 1 and 10 it matters little.
const PENALTY: f64 = 3.0;
/// Rounds between searches for a vertex.
const PATIENCE: usize = 4;
/// Objectives this near, relatively, are taken as a sign of convergence.
const NEAR: f64 = 0.02;

/// Works until the optimum is proved or time runs out.
pub(in crate::solve) fn solve(search: &mut Search) -> Result<()> {
    let program = search.program;
    let mut state = Lagrangian::new(program, search.best.cost);
    state.renew(search.best.chain.keys());
    let (mut next_crossover, mut restarted_at) = (1, f64::INFINITY);
    for round in 1_usize.. {
        state.iterate(SWEEPS);
        let duals = state.duals();
        let priced = price(program, &duals, PER_FACET);
        search.raise(priced.bound, &duals, priced.worst);
        let (dual, values) = (dual_objective(program, &duals), state.values());
        let primal: f64 = values.iter().map(|(simplex, x)| x.abs() * program.weights.of(*simplex)).sum();
        let promising = (primal - dual).abs() <= NEAR * dual && primal.min(dual) < search.best.cost * (1.0 - 1e-7);
        if search.is_open() && (promising && round >= next_crossover || round >= next_crossover + 8 * PATIENCE) {
            cross_over(search, &values, 20_000 + 100 * round)?;
            next_crossover = round + PATIENCE;
        }
        if round >= 256 && round.is_power_of_two() && search.is_open() {
            // This is taking unusually long, so give the simplex method another, larger chance.
            columns::generate(search, state.simplices(), 20 * round)?;
        }
        if !search.is_open() {
            break;
        }
        state.renew(priced.columns.iter().map(|&(column, _)| column));
        if search.best.cost < restarted_at && (search.best.cost - dual).abs() <= NEAR / 2.0 * dual {
            restarted_at = search.best.cost;
            state.restart(&search.best.chain);
        }
        if dual > 0.0 {
            state.steer_penalty(PENALTY * dual.min(search.best.cost));
        }
    }
    Ok(())
}

/// Solves the program exactly on the support of `values` and of the best solution.
fn cross_over(search: &mut Search, values: &Values, most_iterations: usize) -> Result<()> {
    let mut restricted = Restricted::new(search.program, search.unit())?;
    restricted.add(search.best.chain.keys().chain(values.iter().map(|&(simplex, _)| simplex)))?;
    if let Some(vertex) = restricted.solve(search.deadline, most_iterations)? {
        search.offer_values(&vertex.values);
    }
    Ok(())
}
