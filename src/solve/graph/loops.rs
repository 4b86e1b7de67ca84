//! Edge loss in dimension 1, where a solution is a circulation in a graph.

use super::negative::{Forest, STRETCH, Walk, credits_of, sum_of};
use super::paths::shortest_cycle;
use super::{Graph, generation};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::program::Row;
use crate::solve::Duals;
use crate::solve::search::Search;

/// First drops every side row but the bar's own. The optimum is then one loop, and most often it meets the dropped
/// rows too. A bound comes with duals only if `wants_duals`.
pub(in crate::solve) fn solve(search: &mut Search, graph: &Graph, wants_duals: bool) {
    let program = search.program;
    let relaxed = program.right_side.get(Row::Side(program.id)).and_then(|target| match program.side(program.id) {
        [(edge, share)] => through_one_edge(search, graph, *edge, &(target / share), wants_duals),
        _ => Some(Forest::lend(|forest| least_ratio_cycle(search, graph, forest, target, wants_duals))),
    });
    relaxed.iter().for_each(|cycle| search.offer(cycle.clone()));
    if !search.is_proved() {
        generation::solve(search, graph, relaxed, wants_duals);
    }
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
fn least_ratio_cycle(
    search: &mut Search,
    graph: &Graph,
    forest: &mut Forest,
    target: &Rational,
    wants_duals: bool,
) -> Chain {
    let program = search.program;
    let (cocycle, credits) = (program.side(program.id), credits_of(graph, program.side(program.id)));
    let scaled = |walk: Walk| {
        let cycle: Chain = walk.into_iter().map(|(from, arc)| arc.term(from)).collect();
        let share = Some(cycle.pair(cocycle)).filter(|share| !share.is_zero())?;
        Some((program.cost(&cycle) * (target / &share).to_f64().abs(), cycle, share))
    };
    let (mut cost, mut best) = (search.best.cost, search.best.chain.clone());
    while !search.deadline.has_passed() {
        let dual = cost / target.to_f64();
        let (cycles, _) = forest.search(graph, program, &sum_of([(&credits[..], dual)]));
        if cycles.is_empty() {
            let duals = if wants_duals {
                forest.with_potentials(program, vec![(Row::Side(program.id), dual)])
            } else {
                Duals::new()
            };
            search.raise(cost / STRETCH, &duals, STRETCH);
        }
        match cycles.into_iter().filter_map(scaled).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((less, cycle, share)) if less < cost => (cost, best) = (less, cycle.scaled(&(target / &share))),
            _ => break,
        }
    }
    best
}
