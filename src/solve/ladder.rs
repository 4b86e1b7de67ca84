//! The order in which the methods get a program over Q, and how much work each may take.
//!
//! No method is best on all programs, and nothing tells beforehand which will be. So each has a
//! budget, and the next takes over with the best solution and bound so far.

use super::graph::{Graph, loops};
use super::lp::first_order::{self, FirstOrder};
use super::lp::whole::Whole;
use super::lp::{View, columns};
use super::search::{Search, Work};
use super::volume::{self, Gauge};
use crate::error::Result;
use crate::program::Loss;

/// Column generation that takes more simplex iterations than this is slower than the dear steps.
const EASY_ITERATIONS: usize = 400;

/// A starting volume of more cells than this is replaced before column generation gets it.
const SMALL_VOLUME: usize = 100;

/// The first turn of each dear method: about a tenth of a second. Each next turn is twice as long.
const FIRST_TURN: Work = 100_000_000;

/// Within this gap the multipliers are converging, and the simplex method gets a smaller share.
const NEARLY_DONE: f64 = 0.02;

/// The methods whose work is bounded. They prove most bars. The edge loss of a loop needs `graph`.
pub(super) fn cheap_steps(search: &mut Search, graph: Option<&Graph>, wants_duals: bool) -> Result<()> {
    if !search.is_open() {
        return Ok(());
    }
    if let Some(graph) = graph {
        return loops::solve(search, graph, wants_duals);
    }
    let is_volume = search.program.recipe.loss == Loss::Triangle;
    let is_large = is_volume && search.best.chain.len() > SMALL_VOLUME;
    if !is_large {
        columns::generate(search, EASY_ITERATIONS)?;
    }
    if is_volume && search.is_open() {
        volume::start(search)?;
    }
    Ok(())
}

/// The simplex method on the whole program and the method of multipliers, in turns of equal work,
/// until one has proved the optimum or each has had about `budget`.
pub(super) fn dear_steps(search: &mut Search, budget: Work) -> Result<()> {
    let (program, footing) = (search.program, search.footing.take().filter(|_| search.is_open()));
    let gauge = footing.as_ref().and_then(|footing| Gauge::new(program, footing));
    let view: &dyn View = gauge.as_ref().map_or(program, |gauge| gauge);
    if let Some(cells) = footing.as_ref().and_then(|footing| footing.cells_on_rim(program)) {
        first_order::explore(search, view, &cells)?;
    }
    let (mut whole, mut multipliers, mut turn) = (Whole::Saving(0), None, FIRST_TURN);
    while search.is_open() && turn / 2 < budget {
        search.report();
        whole.run(search, if multipliers.is_some() && search.is_within(NEARLY_DONE) { turn / 8 } else { turn })?;
        if search.is_open() {
            multipliers.get_or_insert_with(|| FirstOrder::new(search, view)).run(search, turn)?;
        }
        turn = turn.saturating_mul(2);
    }
    Ok(())
}
