//! The augmented Lagrangian method, or method of multipliers (Hestenes 1969; Powell 1969), on a working set of columns.
//!
//! It is for long bars and for voids. Their duals have a vast set of optima, among whose corners the simplex method jumps
//! without end, while this method stays near the middle, and so undervalues few of the columns that are left out.
//!
//! | File | Holds |
//! |---|---|
//! | `rounds.rs` | The rounds of pricing, the crossover to an exact vertex, and the choice of penalty |
//! | `iterate/` | The primal and dual iterates, and the two ways to move them |
//! | `reformulation.rs`, `simplicial_rows.rs`, `cubical_rows.rs` | Redundant rows that keep a volume's duals small |

mod cubical_rows;
mod iterate;
mod reformulation;
mod rounds;
mod simplicial_rows;

use std::sync::Arc;

use cubical_rows::CubicalRedundantRows;
use reformulation::Reformulation;
use rounds::{Rounds, has_large_bound, search_among};
use simplicial_rows::SimplicialRedundantRows;

use crate::effort::Work;
use crate::error::Result;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;
use crate::solve::volume::WarmStart;

/// A filling that leaves this gap has the wrong shape.
const POOR_FILLING: f64 = 0.3;

pub(crate) struct AugmentedLagrangian;

impl Method for AugmentedLagrangian {
    fn name(&self) -> &'static str {
        "augmented-lagrangian"
    }

    fn applies(&self, _: &ProgramTraits) -> bool {
        true
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(LagrangianRun { rounds: None })
    }
}

struct LagrangianRun<'a> {
    rounds: Option<Rounds<'a>>,
}

impl<'a> Run<'a> for LagrangianRun<'a> {
    fn step(&mut self, state: &mut SolveState<'a>, mut budget: Work) -> Result<Progress> {
        if let Some(warm_start) = state.warm_start.take() {
            self.use_warm_start(state, warm_start)?;
        }
        let rounds = self.rounds.get_or_insert_with(|| Rounds::new(state, cold_form(state)));
        while budget > 0 && state.is_open() {
            let work = rounds.take_round(state)?;
            budget = budget.saturating_sub(work);
            state.work += work;
            state.report();
        }
        Ok(Progress::OutOfBudget)
    }
}

impl<'a> LagrangianRun<'a> {
    /// Looks for a better volume on the warm start's vertices where a filling is likely to be poor. If the boundary's dual
    /// is worth starting from, begins again with the boundary's rows.
    fn use_warm_start(&mut self, state: &mut SolveState<'a>, warm_start: WarmStart<'a>) -> Result<()> {
        let program = state.program;
        // A small volume has had some rounds already, which have done better than a filling.
        let is_poor = program.dim > 2 || (self.rounds.is_none() && !state.is_within(POOR_FILLING));
        let cells = if is_poor { warm_start.spanned_cells(program) } else { None };
        let with_rows = if has_large_bound(state) { SimplicialRedundantRows::new(program, warm_start) } else { None };
        let with_rows = with_rows.map(|form| Arc::new(form) as Arc<dyn Reformulation>);
        if let Some(cells) = cells {
            search_among(state, with_rows.clone().unwrap_or_else(|| cold_form(state)), &cells)?;
        }
        if let Some(form) = with_rows {
            self.rounds = Some(Rounds::new(state, form));
        }
        Ok(())
    }
}

/// The form to use when there is no dual of the boundary to start from.
fn cold_form<'a>(state: &SolveState<'a>) -> Arc<dyn Reformulation + 'a> {
    match state.program.bar.death {
        Some(death) if state.traits.is_surface_among_voxels() => {
            Arc::new(CubicalRedundantRows::new(state.program, death))
        }
        _ => Arc::new(state.program),
    }
}
