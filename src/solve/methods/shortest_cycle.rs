//! The edge loss of a loop, relaxed to the bar's own row.
//!
//! With every other side row dropped, some optimum is a multiple of one simple cycle: the one with the least ratio of
//! weight to the row's value on it. If the row is a single edge, that is a shortest path between its ends, by Dijkstra's
//! method. Otherwise Dinkelbach's method finds it, since a cycle that is negative at the best ratio so far has a better one.
//!
//! The relaxation's optimum is a lower bound. Most often its cycle meets the dropped rows too, and is then optimal.

use crate::complex::{Chain, Simplex};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::graph::dijkstra::shortest_detour;
use crate::graph::negative_cycles::WEIGHT_SLACK;
use crate::graph::weighted::{HalfEdge, Walk};
use crate::program::{Program, Row};
use crate::solve::duals::Duals;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::Certificate;
use crate::solve::skeleton::{CyclePricer, chain_of, vertex_duals};
use crate::solve::state::{RelaxedCycle, SolveState};
use crate::solve::traits::ProgramTraits;

/// A twin seldom costs more than this multiple of the mean of the last few twins before it.
const LIKELY_FACTOR: f64 = 1.7;
const LAST_TWINS: usize = 8;

pub(crate) struct ShortestCycle;

impl Method for ShortestCycle {
    fn name(&self) -> &'static str {
        "shortest-cycle"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let Some(target) = program.right_side.get(Row::Side(program.id)) else {
        return Ok(Progress::Declined("the bar's own row asks for 0"));
    };
    let mut pricer = CyclePricer::new(program, state.skeleton(), &state.environment.indexes.z_order);
    let cycle = if !pricer.has_wide_row()
        && let [(edge, entry)] = program.side(program.id)
    {
        through_one_edge(state, *edge, entry, target)
    } else {
        Some(least_ratio_cycle(state, &mut pricer, target))
    };
    if let Some(cycle) = &cycle {
        state.offer(cycle.clone());
    }
    if !state.is_proved() {
        state.relaxed_cycle = Some(RelaxedCycle { cycle, pricer });
    }
    Ok(Progress::Finished)
}

/// The lightest cycle on which the row gives `target`, where the row has only this `entry`, on this edge.
fn through_one_edge(state: &mut SolveState, edge: Simplex, entry: &Rational, target: &Rational) -> Option<Chain> {
    let (program, (tail, head), needs_duals) = (state.program, edge.ends(), state.environment.needs_certificate);
    let detour = shortest_detour(&state.skeleton().subgraph(program), (tail, head), needs_duals)?;
    let simple_cycle = chain_of(detour.steps.into_iter().chain([(tail, HalfEdge { to: head, label: edge.rank() })]));
    let mut duals: Duals = vertex_duals(program, detour.potentials).collect();
    if needs_duals {
        duals.push((Row::Side(program.id), program.cost(&simple_cycle) / entry.to_f64()));
    }
    let multiple = target / entry;
    let cycle = simple_cycle.scaled(&multiple);
    state.raise_bound(program.cost(&cycle), &duals, multiple.to_f64().signum());
    Some(cycle)
}

/// A cost that a twin's optimum seldom passes.
fn likely_cost(program: &Program) -> f64 {
    let last = program.earlier_twins().rev().take(LAST_TWINS);
    let total: f64 = last.clone().map(|twin| program.cost(program.current_cycle(twin))).sum();
    if total > 0.0 { LIKELY_FACTOR * total / last.len() as f64 } else { f64::INFINITY }
}

/// The best solution of the relaxation so far.
struct Relaxed<'a> {
    program: &'a Program<'a>,
    target: &'a Rational,
    cycle: Chain,
    cost: f64,
}

impl Relaxed<'_> {
    /// Takes the cheapest of these cycles once each is scaled to meet the row, and tells whether it is an improvement.
    fn improve(&mut self, walks: impl IntoIterator<Item = Walk>) -> bool {
        let mut best = None;
        for cycle in walks.into_iter().map(chain_of) {
            let value = self.program.own_row_on(&cycle);
            if value.is_zero() {
                continue;
            }
            let multiple = self.target / &value;
            let cost = self.program.cost(&cycle) * multiple.to_f64().abs();
            if cost < self.cost {
                (self.cost, best) = (cost, Some((cycle, multiple)));
            }
        }
        let Some((cycle, multiple)) = best else { return false };
        self.cycle = cycle.scaled(&multiple);
        true
    }
}

/// The cycle with the least ratio of weight to the row's value, scaled so that the row gives `target`.
fn least_ratio_cycle(state: &mut SolveState, pricer: &mut CyclePricer, target: &Rational) -> Chain {
    let (program, size) = (state.program, target.to_f64().abs());
    let mut best = Relaxed { program, target, cycle: state.incumbent.chain.clone(), cost: state.incumbent.cost };
    if pricer.has_wide_row()
        && let Some(found) = pricer.best_ratio(size / likely_cost(program), size / best.cost, state.deadline)
    {
        best.improve(found.cycle);
        state.offer(best.cycle.clone());
        if !state.needs_duals(best.cost) {
            if let Some(ratio) = found.bound {
                state.raise_bound_by(best.cost.min(size / ratio) / WEIGHT_SLACK, Certificate::Missing);
            }
            return best.cycle;
        }
    }
    while !state.deadline.has_passed() {
        let duals = vec![(Row::Side(program.id), best.cost / target.to_f64())];
        let (cycles, _) = pricer.negative_cycles(&duals);
        if cycles.is_empty() {
            state.offer(best.cycle.clone());
            let duals = if state.needs_duals(best.cost) { pricer.with_potentials(duals) } else { Duals::new() };
            state.raise_bound(best.cost / WEIGHT_SLACK, &duals, WEIGHT_SLACK);
        }
        if !best.improve(cycles) {
            break;
        }
    }
    best.cycle
}
