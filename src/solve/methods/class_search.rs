//! The cheapest whole cycle for a loop of a shortest basis, where that may be a sum of loops. `graph/class_search.rs` has the search.
//!
//! Under a feasible dual of value L, a whole cycle on which the own row has k times its least value costs k L plus the
//! reduced costs of its edges. So a search within a reduced cost of g finds every solution that costs at most g more than the
//! least k allows. g doubles until there is one.

use rustc_hash::FxHashMap;

use crate::complex::Chain;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::graph::class_search::{self, Limits, PricedEdge, PricedGraph};
use crate::graph::weighted::{EdgeBuffer, Graph};
use crate::program::{Basis, Program, Row};
use crate::solve::duals::dual_objective;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::skeleton::{Skeleton, chain_through, edge_of};
use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

/// The first g, as a share of a typical weight.
const FIRST_GAP: f64 = 0.125;

/// Room for the rounding of reduced costs, as a share of the cost.
const ROUNDING: f64 = 1e-8;

pub(crate) struct ClassSearch;

impl Method for ClassSearch {
    fn name(&self) -> &'static str {
        "class-search"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph() && traits.basis == Basis::Shortest
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, budget: Work) -> Result<Progress> {
    let program = state.program;
    let base = state.least_multiple as f64 * dual_objective(program, state.duals());
    let graph = ReducedCosts::new(program, state.skeleton(), state.duals());
    let mut search = class_search::ClassSearch::new(graph, program.id as u32, budget, state.deadline);
    let mut gap = (FIRST_GAP * state.typical_weight()).max(2.0 * (state.best_bound() - base));
    while !state.is_admissible_proved() && !state.deadline.has_passed() {
        let weight = (base + gap).min(state.admissible_cost() * (1.0 - TARGET_GAP / 2.0));
        let Ok(found) = search.lightest(Limits { reduced_cost: weight - base + ROUNDING * weight, weight }) else {
            return Ok(Progress::Declined("its budget or its time ran out"));
        };
        let Some(steps) = found else {
            state.raise_integer_bound(weight);
            gap *= 2.0;
            continue;
        };
        let cycle: Chain = chain_through(program, steps);
        if state.offer_multiple(&cycle) {
            state.raise_integer_bound(program.cost(&cycle));
        }
        break;
    }
    Ok(Progress::Finished)
}

/// The program's edges under some duals. A row goes by its bar.
struct ReducedCosts<'a> {
    program: &'a Program<'a>,
    skeleton: &'a Skeleton,
    potentials: FxHashMap<u32, f64>,
    side_duals: FxHashMap<u32, f64>,
}

impl<'a> ReducedCosts<'a> {
    fn new(program: &'a Program<'a>, skeleton: &'a Skeleton, duals: &[(Row, f64)]) -> Self {
        let (mut potentials, mut side_duals) = (FxHashMap::default(), FxHashMap::default());
        for &(row, dual) in duals {
            match row {
                Row::Facet(vertex) => potentials.insert(vertex.vertices()[0], dual),
                Row::Side(bar) => side_duals.insert(bar as u32, dual),
            };
        }
        Self { program, skeleton, potentials, side_duals }
    }
}

impl PricedGraph for ReducedCosts<'_> {
    fn edges(&self, from: u32) -> Vec<PricedEdge> {
        let (graph, mut buffer, mut edges) = (self.skeleton.subgraph(self.program), EdgeBuffer::default(), Vec::new());
        let dual = |duals: &FxHashMap<u32, f64>, key: u32| duals.get(&key).copied().unwrap_or(0.0);
        for (edge, weight) in graph.edges(from, &mut buffer) {
            let mut class: Vec<(u32, Rational)> = Vec::new();
            let column = edge_of((from, edge));
            self.program.side_entries(column, |bar, value| class.push((bar as u32, value.negated_if(from > edge.to))));
            let of_sides: f64 = class.iter().map(|(bar, value)| dual(&self.side_duals, *bar) * value.to_f64()).sum();
            let activity = dual(&self.potentials, edge.to) - dual(&self.potentials, from) + of_sides;
            let [leaving, arriving] =
                [weight - activity, weight + activity].map(|cost| if cost > 0.0 { cost } else { 0.0 });
            edges.push(PricedEdge { to: edge.to, weight, leaving, arriving, class: class.into_iter().collect() });
        }
        edges
    }

    fn edges_in_row(&self, row: u32) -> Vec<(u32, u32)> {
        let terms = self.program.side(row as usize).iter().map(|(edge, value)| (edge.ends(), value));
        terms.map(|((a, b), value)| if value.is_negative() { (b, a) } else { (a, b) }).collect()
    }

    fn row_size(&self, row: u32) -> usize {
        self.program.side(row as usize).len()
    }
}
