//! Column generation on HiGHS's simplex method.
//!
//! HiGHS solves the program on the incumbent's cells. Pricing then finds the columns whose dual activity exceeds their
//! weight, the worst of them join, and HiGHS goes on from its last basis. Each round's pricing also gives a lower bound.

use crate::error::Result;
use crate::solve::lp::highs::RestrictedProgram;
use crate::solve::lp::pricing::price;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// The columns that a round may add for each facet, and in all while the program is small.
const PER_FACET: usize = 4;
const PER_ROUND: usize = 1000;

pub(crate) struct ColumnGeneration {
    /// Its budget, which is counted in simplex iterations over all rounds.
    pub max_iterations: usize,
}

impl Method for ColumnGeneration {
    fn name(&self) -> &'static str {
        "column-generation"
    }

    fn applies(&self, _: &ProgramTraits) -> bool {
        true
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        let max_iterations = self.max_iterations;
        Box::new(move |state: &mut SolveState, _| solve(state, max_iterations))
    }
}

fn solve(state: &mut SolveState, max_iterations: usize) -> Result<Progress> {
    let program = state.program;
    let mut restricted = RestrictedProgram::new(program, state.typical_weight())?;
    let mut columns: Vec<_> = state.incumbent.chain.keys().collect();
    while !state.is_within(1e-9) && restricted.iterations < max_iterations && restricted.add(columns)? > 0 {
        let Some(optimum) = restricted.solve(state.deadline, max_iterations - restricted.iterations)? else { break };
        state.offer_values(&optimum.values);
        let priced = price(program, &optimum.duals, PER_FACET, state.deadline);
        state.raise_bound(priced.bound, &optimum.duals, priced.worst);
        columns = priced.best_of(PER_ROUND.max(restricted.column_count()), |column| !restricted.has(column));
    }
    Ok(Progress::Finished)
}
