//! Edge loss in dimension 1, where a solution is a circulation in a graph.

use super::negative::{STRETCH, Walk};
use super::paths::shortest_cycle;
use super::pricer::{Forests, Pricer};
use super::{Graph, generation};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::search::Search;

/// A twin seldom costs more than this multiple of the mean of so many before it.
const MARGIN: f64 = 1.7;
const LAST_TWINS: usize = 8;

/// First drops every side row but the bar's own. The optimum is then one loop, and most often it meets the dropped
/// rows too. A bound comes with duals only if `wants_duals`.
pub(in crate::solve) fn solve(search: &mut Search, graph: &Graph, wants_duals: bool) {
    let program = search.program;
    Forests::lend(|forests| {
        let mut pricer = Pricer::new(program, graph, forests);
        let relaxed = program.right_side.get(Row::Side(program.id)).and_then(|target| {
            match (!pricer.has_wide_row()).then(|| program.side(program.id)) {
                Some([(edge, share)]) => through_one_edge(search, graph, *edge, &(target / share), wants_duals),
                _ => Some(least_ratio_cycle(search, &mut pricer, target, wants_duals)),
            }
        });
        relaxed.iter().for_each(|cycle| search.offer(cycle.clone()));
        if !search.is_proved() {
            generation::solve(search, &mut pricer, relaxed, wants_duals);
        }
    });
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

/// A cost that a twin's optimum seldom passes. A search from there reaches less far than one from its initial cycle's.
fn likely_cost(program: &Program) -> f64 {
    let last = program.earlier_twins().rev().take(LAST_TWINS);
    let total: f64 = last.clone().map(|twin| program.cost(program.current_cycle(twin))).sum();
    if total > 0.0 { MARGIN * total / last.len() as f64 } else { f64::INFINITY }
}

/// The loop C of least `w(C) / φ(C)`, scaled so that φ gives `target`: a negative cycle at the
/// best ratio so far has a better one (Dinkelbach's method).
fn least_ratio_cycle(search: &mut Search, pricer: &mut Pricer, target: &Rational, wants_duals: bool) -> Chain {
    let program = search.program;
    let scaled = |walk: Walk| {
        let cycle: Chain = walk.into_iter().map(|(from, arc)| arc.term(from)).collect();
        let share = Some(program.own_share(&cycle)).filter(|share| !share.is_zero())?;
        Some((program.cost(&cycle) * (target / &share).to_f64().abs(), cycle, share))
    };
    let (mut cost, mut best) = (search.best.cost, search.best.chain.clone());
    let size = target.to_f64().abs();
    if pricer.has_wide_row()
        && let Some((walk, most)) = pricer.sweep([size / likely_cost(program), size / cost], search.deadline)
    {
        if let Some((less, cycle, share)) = walk.and_then(scaled).filter(|found| found.0 < cost) {
            (cost, best) = (less, cycle.scaled(&(target / &share)));
        }
        if !wants_duals {
            most.iter().for_each(|most| search.raise(cost.min(size / most) / STRETCH, &Duals::new(), 1.0));
            return best;
        }
    }
    while !search.deadline.has_passed() {
        let duals = vec![(Row::Side(program.id), cost / target.to_f64())];
        let (cycles, _) = pricer.search(&duals);
        if cycles.is_empty() {
            let duals = if wants_duals { pricer.with_potentials(duals) } else { Duals::new() };
            search.raise(cost / STRETCH, &duals, STRETCH);
        }
        match cycles.into_iter().filter_map(scaled).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((less, cycle, share)) if less < cost => (cost, best) = (less, cycle.scaled(&(target / &share))),
            _ => break,
        }
    }
    best
}
