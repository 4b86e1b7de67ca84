//! Column generation for a sparse complex, on the dense simplex method.
//!
//! Outside a clique complex a row has few columns, so all the columns of each row that gets a dual can join. The restricted
//! program grows outwards from the bar's own row. Once every row with a dual has all its columns, no other column has any
//! dual activity, and the dual is feasible. So the work is that of the optimum's neighbourhood, however large the initial
//! solution is.

use rustc_hash::FxHashSet;

use crate::complex::Simplex;
use crate::effort::Work;
use crate::error::Result;
use crate::program::{Program, Row};
use crate::solve::duals::Duals;
use crate::solve::lp::dense_simplex::Outcome;
use crate::solve::lp::restricted_master::RestrictedMaster;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// The work of adding a column.
const WORK_PER_COLUMN: Work = 500;

pub(crate) struct LocalSimplex;

impl Method for LocalSimplex {
    fn name(&self) -> &'static str {
        "local-simplex"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        !traits.is_clique_complex
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, mut budget: Work) -> Result<Progress> {
    let program = state.program;
    let mut master = RestrictedMaster::new(program, &state.incumbent.chain);
    let (mut has_all_columns, mut known) = (Vec::new(), FxHashSet::default());
    while !state.deadline.has_passed() && master.solve(&mut budget) != Outcome::GaveUp {
        has_all_columns.resize(master.rows.len(), false);
        let mut columns = Vec::new();
        for (row, _) in master.duals() {
            if std::mem::replace(&mut has_all_columns[row], true) {
                continue;
            }
            each_column(program, master.rows[row], |cell| {
                if program.offers(cell) && known.insert(cell) {
                    columns.push(cell);
                }
            });
        }
        if columns.is_empty() {
            state.offer_duals(&master.duals().map(|(row, dual)| (master.rows[row], dual)).collect::<Duals>());
            break;
        }
        budget = budget.saturating_sub(WORK_PER_COLUMN * columns.len() as Work);
        columns.into_iter().for_each(|cell| master.add_cell(cell));
    }
    if let Some(values) = master.solution() {
        state.offer_values(&values);
    }
    Ok(Progress::Finished)
}

/// Visits the columns that have an entry in a row, and perhaps others.
fn each_column(program: &Program, row: Row, mut visit: impl FnMut(Simplex)) {
    let mut visit_at = |cell: Simplex| {
        if cell.dim() == program.dim {
            visit(cell);
        } else {
            program.complex.cofacets(cell, program.last_rank(), |cofacet, _| visit(cofacet));
        }
    };
    match row {
        Row::Facet(facet) => visit_at(facet),
        Row::Side(bar) => program.side(bar).iter().for_each(|(cell, _)| visit_at(*cell)),
    }
}
