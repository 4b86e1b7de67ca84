//! The order in which the methods get a program over Q, and how much work each may take.
//!
//! No method is best on all programs, and nothing tells beforehand which will be. So each has a
//! budget, and the next takes over with the best solution and bound so far.

use super::effort::Work;
use super::graph::{Graph, loops};
use super::lp::first_order::{self, FirstOrder};
use super::lp::whole::Whole;
use super::lp::{View, columns, growth};
use super::search::Search;
use super::volume::{self, Gauge, Membrane};

use crate::error::Result;
use crate::program::{Loss, Program};

/// Column generation that takes more simplex iterations than this is slower than the dear steps.
const EASY_ITERATIONS: usize = 400;

/// A starting volume of more cells than this is a long bar's, and gets the start from its rim first.
const SMALL_VOLUME: usize = 150;

/// From a starting volume of more squares than this, the cheap steps seldom prove a loop among voxels.
const SMALL_MEMBRANE: usize = 40;

/// The first turn of each dear method: about a twentieth of a second. Each next turn is twice as long.
const FIRST_TURN: Work = 50_000_000;

/// Within this gap the multipliers are converging, and the simplex method gets a smaller share.
const NEARLY_DONE: f64 = 0.02;

/// A disc that leaves this gap has the wrong shape.
const POOR_FILLING: f64 = 0.3;

/// The work that one rim program may take. Its best dual so far serves if it is not solved.
const RIM_BUDGET: Work = 2_000_000_000;

fn solve_rim(search: &mut Search, graph: Option<&Graph>) -> Result<()> {
    cheap_steps(search, graph, true)?;
    dear_steps(search, RIM_BUDGET)
}

/// Whether the start from the rim applies. Its bound grows with the rim's length, and a sheet of cubes with the square.
fn has_rim(program: &Program) -> bool {
    program.formulation.loss == Loss::Triangle && program.complex.cubes().is_none()
}

fn is_large_volume(program: &Program) -> bool {
    has_rim(program) && program.start.len() > SMALL_VOLUME
}

/// The methods whose work is bounded. They prove most bars. The edge loss of a loop needs `graph`.
pub(super) fn cheap_steps(search: &mut Search, graph: Option<&Graph>, wants_duals: bool) -> Result<()> {
    if Membrane::suits(search.program) && search.program.start.len() > SMALL_MEMBRANE {
        return Ok(());
    } else if graph.is_none() && search.is_open() && !search.program.complex.filtration.is_clique_complex() {
        growth::solve(search);
    }
    match graph {
        _ if !search.is_open() => Ok(()),
        Some(graph) => {
            loops::solve(search, graph, wants_duals);
            Ok(())
        }
        None if is_large_volume(search.program) => volume::start(search, solve_rim),
        None => columns::generate(search, EASY_ITERATIONS),
    }
}

/// The method of multipliers and the simplex method on the whole program, in turns of equal work,
/// until one has proved the optimum or each has had about `budget`.
pub(super) fn dear_steps(search: &mut Search, budget: Work) -> Result<()> {
    let (program, mut plain) = (search.program, None);
    if search.is_open() && has_rim(program) && !is_large_volume(program) {
        // The start from the rim looks at every facet, and a small volume is often proved sooner.
        plain.insert(FirstOrder::new(search, program)).run(search, volume::expected_work(program))?;
        if search.is_open() {
            volume::start(search, solve_rim)?;
        }
    }
    if search.is_open() && is_large_volume(program) {
        // A volume that has few rivals, as on a mesh, is proved by presolve alone.
        columns::generate(search, 1)?;
    }
    let footing = search.footing.take().filter(|_| search.is_open());
    let gauge = footing.as_ref().filter(|_| first_order::has_large_bound(search));
    let gauge = gauge.and_then(|footing| Gauge::new(program, footing));
    let membrane = search.is_open().then(|| Membrane::new(program)).flatten();
    let view: &dyn View = match (&gauge, &membrane) {
        (Some(gauge), _) => gauge,
        (_, Some(membrane)) => membrane,
        _ => program,
    };
    let explores = program.dim > 2 || (is_large_volume(program) && !search.is_within(POOR_FILLING));
    if let Some(cells) = footing.as_ref().filter(|_| explores).and_then(|footing| footing.cells_on_rim(program)) {
        first_order::explore(search, view, &cells)?;
    }
    let (mut whole, mut multipliers, mut turn) = (Whole::Saving(0), plain.filter(|_| gauge.is_none()), FIRST_TURN);
    // On a graph the simplex method nearly always wins, so there it has the first turn.
    let mut waits = program.dim == 1;
    while search.is_open() && turn / 2 < budget {
        search.report();
        if !std::mem::take(&mut waits) {
            multipliers.get_or_insert_with(|| FirstOrder::new(search, view)).run(search, turn)?;
        }
        let parts = match multipliers.is_some() && search.is_within(NEARLY_DONE) {
            _ if view.spreads() => 32,
            true => 8,
            false => 1,
        };
        whole.run(search, turn / parts)?;
        turn = turn.saturating_mul(2);
    }
    Ok(())
}
