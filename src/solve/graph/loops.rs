//! Edge loss in dimension 1, where a solution is a circulation in a graph.

use super::Graph;
use super::paths::{STRETCH, potentials, shortest_cycle};
use crate::complex::{Chain, Simplex};
use crate::error::Result;
use crate::exact::Rational;
use crate::program::Row;
use crate::solve::Duals;
use crate::solve::duals::dual_objective;
use crate::solve::effort::Work;
use crate::solve::lp::highs::Restricted;
use crate::solve::lp::whole::LISTING;
use crate::solve::search::Search;

/// Enough for a few rounds, which is all that most bars need.
const LEAST_BUDGET: Work = 1_000_000;

/// First drops every side row but the bar's own. The optimum is then one loop, and most often it
/// meets the dropped rows too. Only if not does HiGHS start. A shortest path is its own bound, and
/// gets duals only if `wants_duals`.
pub(in crate::solve) fn solve(search: &mut Search, graph: &Graph, wants_duals: bool) -> Result<()> {
    let program = search.program;
    let mut edges: Vec<Simplex> = program.start.keys().collect();
    if let Some(target) = program.right_side.get(Row::Side(program.id)) {
        let relaxed = match program.side(program.id) {
            [(edge, share)] => through_one_edge(search, graph, *edge, &(target / share), wants_duals),
            _ => Some(least_ratio_cycle(search, graph, target)),
        };
        if let Some(cycle) = relaxed {
            edges.extend(cycle.keys());
            search.offer(cycle);
        }
    }
    if search.is_proved() { Ok(()) } else { generate_cycles(search, graph, edges) }
}

/// The lightest loop with `coefficient` on `edge`, which is all of the bar's cocycle.
fn through_one_edge(
    search: &mut Search,
    graph: &Graph,
    edge: Simplex,
    coefficient: &Rational,
    wants_duals: bool,
) -> Option<Chain> {
    let (program, mut duals) = (search.program, Duals::new());
    let unit_cycle = shortest_cycle(graph, program, edge, wants_duals.then_some(&mut duals))?;
    let cycle = unit_cycle.scaled(coefficient);
    if wants_duals {
        duals.push((Row::Side(program.id), program.cost(&unit_cycle) / program.side(program.id)[0].1.to_f64()));
    }
    search.raise(program.cost(&cycle), &duals, coefficient.to_f64().signum());
    Some(cycle)
}

/// The loop C of least `w(C) / φ(C)`, scaled so that φ gives `target`: a negative cycle at the
/// best ratio so far has a better one (Dinkelbach's method).
fn least_ratio_cycle(search: &mut Search, graph: &Graph, target: &Rational) -> Chain {
    let program = search.program;
    let cocycle = program.side(program.id);
    let scaled = |cycle: Chain| {
        let share = cycle.pair(cocycle);
        (!share.is_zero()).then(|| cycle.scaled(&(target / &share))).map(|cycle| (program.cost(&cycle), cycle))
    };
    let (mut cost, mut best) = (search.best.cost, search.best.chain.clone());
    while !search.deadline.has_passed() {
        match potentials(graph, program, &vec![(Row::Side(program.id), cost / target.to_f64())]) {
            Ok(duals) => {
                search.raise(cost / STRETCH, &duals, STRETCH);
                break;
            }
            Err(cycles) => match cycles.into_iter().filter_map(scaled).min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some(better) if better.0 < cost => (cost, best) = better,
                _ => break,
            },
        }
    }
    best
}

/// Solves on a few edges, and adds the edges of negative cycles until there are none, or until
/// that has been as much work as listing every edge would be.
fn generate_cycles(search: &mut Search, graph: &Graph, mut edges: Vec<Simplex>) -> Result<()> {
    let program = search.program;
    let mut restricted = Restricted::new(program, search.unit())?;
    let mut budget = LEAST_BUDGET + LISTING * program.count_columns(usize::MAX).unwrap_or(0) as Work;
    while !search.is_within(1e-9) && restricted.add(edges)? > 0 {
        let (before, most) = (restricted.iterations, budget / restricted.iteration_work());
        let Some(vertex) = restricted.solve(search.deadline, most as usize)? else { break };
        search.offer_values(&vertex.values);
        edges = match potentials(graph, program, &vertex.duals) {
            Ok(duals) => {
                search.raise(dual_objective(program, &duals) / STRETCH, &duals, STRETCH);
                break;
            }
            Err(cycles) => cycles.iter().flat_map(Chain::keys).collect(),
        };
        let spent = restricted.call_work() + (restricted.iterations - before) as Work * restricted.iteration_work();
        let Some(left) = budget.checked_sub(spent) else { break };
        budget = left;
    }
    Ok(())
}
