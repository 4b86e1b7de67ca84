//! Column generation by the simplex method: solve on a few columns, price the rest in, repeat.

use super::highs::Restricted;
use super::pricing::price;
use crate::error::Result;
use crate::solve::search::Search;

/// The columns that a round may add for each facet, and in all while the program is small.
const PER_FACET: usize = 4;
const PER_ROUND: usize = 1000;

/// Starts from the best solution, and works until the optimum is proved or
/// `most_iterations` of the simplex method are spent.
pub(in crate::solve) fn generate(search: &mut Search, most_iterations: usize) -> Result<()> {
    let program = search.program;
    let mut restricted = Restricted::new(program, search.unit())?;
    let mut columns: Vec<_> = search.best.chain.keys().collect();
    while !search.is_within(1e-9) && restricted.iterations < most_iterations && restricted.add(columns)? > 0 {
        let Some(vertex) = restricted.solve(search.deadline, most_iterations - restricted.iterations)? else { break };
        search.offer_values(&vertex.values);
        let priced = price(program, &vertex.duals, PER_FACET, search.deadline);
        search.raise(priced.bound, &vertex.duals, priced.worst);
        columns = priced.best_of(PER_ROUND.max(restricted.column_count()), |column| !restricted.has(column));
    }
    Ok(())
}
