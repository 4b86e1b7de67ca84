//! The cheapest whole cycle for a loop of a shortest basis, where the optimum over Q is fractional.
//!
//! A whole cycle is a sum of simple loops that never run against each other, and one of those has a share of the bar's own
//! row. So the lightest simple loop on which that row is not zero is a lower bound, and Horton's search finds it. If that
//! loop is zero on the other side rows, it is optimal. If not, a multiple of one of those rows is added to the own row, so
//! that the sum is zero on this loop. That changes nothing for a solution, and the search is made again, as in de Pina's
//! method (1995).
//!
//! First, the loops of the fractional optimum are tried, since on a grid it is mostly a mixture of optima.

use rustc_hash::FxHashMap;

use crate::complex::Chain;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::{self, Echelon};

use crate::graph::weighted::{HalfEdge, Step, reversed};
use crate::program::{Basis, Program};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::Certificate;
use crate::solve::skeleton::{CycleGraph, chain_of};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// The own row is changed at most this often.
const MAX_SEARCHES: usize = 16;

pub(crate) struct LoopSearch;

impl Method for LoopSearch {
    fn name(&self) -> &'static str {
        "loop-search"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph() && traits.basis == Basis::Shortest
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, mut budget: Work) -> Result<Progress> {
    let program = state.program;
    for cycle in simple_loops(&state.incumbent.chain) {
        state.offer_multiple(&cycle);
    }
    if state.is_admissible_proved() || state.deadline.has_passed() {
        return Ok(Progress::Finished);
    }
    let (graph, own) = (CycleGraph::new(program, state.skeleton()), program.id as u32);
    // The coordinates are the side rows, by bar. The own row stays free.
    let mut rejected = Echelon::new(program.context.programs.barcode.bars.len());
    for _ in 0..MAX_SEARCHES {
        let witness: exact::Chain<usize> =
            rejected.annihilator(own).iter().map(|(bar, factor)| (*bar as usize, factor.clone())).collect();
        let multiples: Vec<_> = witness.iter().map(|(bar, factor)| (program.side(*bar), factor)).collect();
        let Ok(lighter) = graph.lightest_loop(&multiples, state.admissible_cost(), &mut budget, state.deadline) else {
            break;
        };
        let Some(cycle) = lighter else {
            state.prove_admissible(state.admissible_cost(), Certificate::LoopSearch(witness));
            break;
        };
        state.offer_multiple(&cycle);
        state.raise_integer_bound(program.cost(&cycle));
        if state.is_admissible_proved() {
            state.prove_admissible(program.cost(&cycle), Certificate::LoopSearch(witness));
            break;
        }
        let on_rows = rejected.reduce(&on_side_rows(program, &cycle));
        let others = on_rows.keys().filter(|&bar| bar != own);
        let Some(thinnest) = others.min_by_key(|&bar| program.side(bar as usize).len()) else { break };
        rejected.push(&on_rows, thinnest);
    }
    Ok(Progress::Finished)
}

fn on_side_rows(program: &Program, cycle: &Chain) -> exact::Chain<u32> {
    let mut terms = Vec::new();
    for (edge, coefficient) in cycle {
        program.side_entries(*edge, |bar, value| terms.push((bar as u32, coefficient * value)));
    }
    terms.into_iter().collect()
}

/// The simple loops of a flow decomposition.
fn simple_loops(cycle: &Chain) -> Vec<Chain> {
    let mut leaving = FxHashMap::<u32, Vec<(Step, f64)>>::default();
    for (edge, coefficient) in cycle {
        let forwards = (edge.ends().0, HalfEdge { to: edge.ends().1, label: edge.rank() });
        let step = if coefficient.is_negative() { reversed(forwards) } else { forwards };
        leaving.entry(step.0).or_default().push((step, coefficient.to_f64().abs()));
    }
    let mut loops = Vec::new();
    for start in cycle.keys().map(|edge| edge.ends().0) {
        // Each vertex of the path leaves by its last edge that has flow left.
        let (mut path, mut vertex) = (Vec::<Step>::new(), start);
        while let Some(&(step, _)) = leaving.get(&vertex).and_then(|steps| steps.last()) {
            path.push(step);
            vertex = step.1.to;
            let Some(first) = path.iter().position(|step| step.0 == vertex) else { continue };
            let flow_of = |step: &Step| leaving[&step.0].last().map_or(0.0, |(_, flow)| *flow);
            let least = path[first..].iter().map(flow_of).fold(f64::INFINITY, f64::min);
            for step in &path[first..] {
                let steps = leaving.entry(step.0).or_default();
                if let Some((_, flow)) = steps.pop()
                    && flow > least * (1.0 + 1e-9)
                {
                    steps.push((*step, flow - least));
                }
            }
            loops.push(chain_of(path.drain(first..)));
        }
    }
    loops
}
