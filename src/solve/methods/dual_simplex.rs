//! The plain method: list every column, and let HiGHS's dual simplex method run.
//!
//! Listing a large program is much work in itself. So the method saves its budgets until they pay for that.

use crate::complex::Simplex;
use crate::effort::Work;
use crate::error::Result;
use crate::solve::lp::highs::RestrictedProgram;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// The work of listing a column and handing it to HiGHS.
const WORK_PER_COLUMN: Work = 2_000;

/// No more columns than this are listed. HiGHS takes about a kilobyte for each.
const MAX_COLUMNS: usize = 1_000_000;

/// The number of columns listed between looks at the clock.
const BATCH: usize = 50_000;

pub(crate) struct DualSimplex;

impl Method for DualSimplex {
    fn name(&self) -> &'static str {
        "dual-simplex"
    }

    fn applies(&self, _: &ProgramTraits) -> bool {
        true
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(SimplexRun { saved: 0, listed: None })
    }
}

struct SimplexRun<'a> {
    /// The work that was granted before the program was listed.
    saved: Work,
    listed: Option<RestrictedProgram<'a>>,
}

impl<'a> Run<'a> for SimplexRun<'a> {
    fn step(&mut self, state: &mut SolveState<'a>, budget: Work) -> Result<Progress> {
        let listed = match &mut self.listed {
            Some(listed) => listed,
            None => {
                self.saved += budget;
                let affordable = usize::try_from(self.saved / WORK_PER_COLUMN).unwrap_or(usize::MAX);
                match state.program.list_columns(affordable.min(MAX_COLUMNS)) {
                    Some(columns) => self.listed.insert(hand_to_highs(state, &columns)?),
                    None if affordable < MAX_COLUMNS => return Ok(Progress::OutOfBudget),
                    None => return Ok(Progress::Declined("the program has over a million columns")),
                }
            }
        };
        let (before, allowed) = (listed.iterations, 1 + (budget / listed.iteration_work()) as usize);
        let optimum = listed.solve_from_zero(state.deadline, allowed)?;
        state.work += (listed.iterations - before) as Work * listed.iteration_work();
        if let Some(optimum) = optimum {
            state.offer_values(&optimum.values);
            state.offer_duals(&optimum.duals);
            return Ok(Progress::Finished);
        }
        Ok(if listed.iterations < before + allowed { Progress::Finished } else { Progress::OutOfBudget })
    }
}

/// If time runs out meanwhile, some columns are left out. HiGHS is then not run at all.
fn hand_to_highs<'a>(state: &SolveState<'a>, columns: &[Simplex]) -> Result<RestrictedProgram<'a>> {
    let mut listed = RestrictedProgram::new(state.program, state.typical_weight())?;
    for batch in columns.chunks(BATCH) {
        if state.deadline.has_passed() {
            break;
        }
        listed.add(batch.iter().copied())?;
    }
    Ok(listed)
}
