//! The volume of a loop in space, which is a surface, as the dual of a flow between the top cells.
//!
//! The duality is that of Sullivan, *A crystalline approximation theorem for hypersurfaces* (1990). Two solutions differ by
//! the boundaries of some regions of the dual graph, and by some *discs*, which span the loops that the boundary may add. So
//! the dual activities are a circulation in that graph that is zero on each disc, and sends as much as it can through the
//! incumbent.
//!
//! In this form every flow and every multiplier is about as large as one weight or one coefficient, where the program's own
//! duals grow with the area of the surface. So a first-order method takes hundreds of steps instead of many thousands. Each
//! step is over the whole complex, though, so the method waits for a budget that pays for that.
//!
//! | File | Holds |
//! |---|---|
//! | `network.rs` | The circulation of a program, and the way back to solutions and duals |
//! | `reduction.rs` | The elimination that finds the discs, and the duals of a flow |

mod network;
mod reduction;

use network::SurfaceNetwork;

use super::crossover::cross_over;
use crate::effort::Work;
use crate::error::Result;
use crate::program::{Loss, Program};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::Values;
use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

/// About what the method takes for each column, and for each vertex of the complex besides.
const WORK_PER_COLUMN: Work = 4_000;
const WORK_PER_VERTEX: Work = 1_000;

/// The network takes some 300 bytes for each column.
const MAX_COLUMNS: usize = 8_000_000;

/// The flow is first priced once its imbalance is this many typical weights, and again whenever that has fallen to this share.
const FIRST_IMBALANCE: f64 = 1e-2;
const FALL: f64 = 1.0 / 30.0;

/// An imbalance below this is rounding.
const LEAST_IMBALANCE: f64 = 1e-9;

/// A coefficient of the iterate that is less than this is taken as zero.
const NEGLIGIBLE: f64 = 1e-4;

pub(crate) struct SurfaceFlow;

impl Method for SurfaceFlow {
    fn name(&self) -> &'static str {
        "surface-flow"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.loss == Loss::Triangle && traits.has_walls_as_columns
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

/// About how many columns a program has. A grid has a square for each edge, and a triangulation up to two triangles.
fn estimated_columns(program: &Program) -> usize {
    let edges = program.complex.edges_up_to(program.last_rank());
    if program.complex.filtration.is_simplicial() { 2 * edges } else { edges }
}

/// Each step starts afresh, so that a bar that waits for its next round holds no network. As budgets double, little is lost.
fn solve(state: &mut SolveState, budget: Work) -> Result<Progress> {
    let (program, columns) = (state.program, estimated_columns(state.program));
    if columns > MAX_COLUMNS {
        return Ok(Progress::Declined("the program has over eight million columns"));
    }
    if budget < WORK_PER_COLUMN * columns as Work + WORK_PER_VERTEX * program.complex.filtration.vertex_count as Work {
        return Ok(Progress::OutOfBudget);
    }
    let (start, indexes) = (&state.incumbent.chain, state.environment.indexes);
    match indexes.with_dual_regions(|regions| SurfaceNetwork::of(program, regions, start, state.deadline))? {
        None => Ok(Progress::Declined("the top cells have no dual graph")),
        Some(Err(_)) => Ok(Progress::Declined("the discs are too large, or time ran out")),
        Some(Ok(network)) => converge(state, network, budget),
    }
}

fn converge(state: &mut SolveState, mut network: SurfaceNetwork, mut budget: Work) -> Result<Progress> {
    let (unit, mut due) = (state.typical_weight(), FIRST_IMBALANCE);
    while state.is_open()
        && let Ok(work) = network.flow.advance(state.deadline)
    {
        (budget, state.work) = (budget.saturating_sub(work), state.work + work);
        let imbalance = network.flow.imbalance() / unit;
        if imbalance <= due {
            offer(state, &network)?;
            due = imbalance * FALL;
        }
        if imbalance <= LEAST_IMBALANCE {
            return Ok(Progress::Finished);
        }
        if budget == 0 {
            return Ok(Progress::OutOfBudget);
        }
    }
    Ok(Progress::Finished)
}

/// Rounding the multipliers gives an optimum unless the iterate mixes surfaces with different discs. HiGHS then picks one.
fn offer(state: &mut SolveState, network: &SurfaceNetwork) -> Result<()> {
    state.offer_values(&network.values(network.flow.whole_tensions(), NEGLIGIBLE));
    state.offer_duals(&network.duals());
    let values: Values = network.values(network.flow.tensions(), NEGLIGIBLE);
    let cost: f64 = values.iter().map(|(column, value)| value.abs() * state.program.weights.of(*column)).sum();
    let gap = state.incumbent.cost - state.lower_bound;
    if state.is_open() && cost < state.incumbent.cost - (gap / 2.0).max(TARGET_GAP * cost) {
        cross_over(state, &values)?;
    }
    state.report();
    Ok(())
}
