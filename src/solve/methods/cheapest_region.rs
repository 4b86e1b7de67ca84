//! Triangle loss in codimension 1 with any ties, by Dinkelbach's iteration (1967) over the regions of the dual graph.
//!
//! A solution is constant on each region, which leaves one row. So the optimum is the region with the least ratio of
//! weight to that row's value. At the best ratio so far, the row's dual puts a *load* on some cells. Each passes what
//! exceeds its weight to the nearest cells that have room, and that flow is the rest of a feasible dual. If a region cannot
//! hold its load, it has a better ratio, and the iteration goes on from there.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::complex::{Chain, Simplex, signed};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::graph::negative_cycles::WEIGHT_SLACK;
use crate::persistence::{SpanningStep, span_until};
use crate::program::{Loss, Program, Row, Ties};
use crate::solve::duals::{Duals, summed};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

pub(crate) struct CheapestRegion;

impl Method for CheapestRegion {
    fn name(&self) -> &'static str {
        "cheapest-region"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.has_dual_graph && traits.loss == Loss::Triangle && traits.ties == Ties::Any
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
    let on_cells = |(facet, value): &(Simplex, Rational)| {
        let value = value.clone();
        columns_on(program, *facet).into_iter().map(move |(cell, negative)| (cell, value.negated_if(negative)))
    };
    let row: Chain = program.side(program.id).iter().flat_map(on_cells).collect();
    let mut cost = state.incumbent.cost;
    while !state.deadline.has_passed() {
        let region = match spread(program, &row, cost / target.to_f64(), state.environment.needs_certificate) {
            Ok(duals) => {
                state.raise_bound(cost / WEIGHT_SLACK, &duals, WEIGHT_SLACK);
                break;
            }
            Err(OverloadedRegion(region)) => region,
        };
        let value = region.pair(row.terms());
        if value.is_zero() {
            break;
        }
        let volume = region.scaled(&(target / &value));
        let new_cost = program.cost(&volume);
        if new_cost >= cost {
            break;
        }
        cost = new_cost;
        state.offer(volume);
    }
    Ok(Progress::Finished)
}

/// A region whose load is more than its weight.
struct OverloadedRegion(Chain);

/// Duals that are feasible up to [`WEIGHT_SLACK`], with `dual` on the bar's own row. They are listed only if `needs_duals`.
fn spread(
    program: &Program,
    row: &Chain,
    dual: f64,
    needs_duals: bool,
) -> std::result::Result<Duals, OverloadedRegion> {
    let by_cell = row.iter().map(|(cell, entry)| (*cell, dual * entry.to_f64())).collect();
    let mut loads = Loads { program, by_cell, flows: needs_duals.then(Vec::new) };
    row.keys().try_for_each(|cell| loads.relieve(cell))?;
    let Some(flows) = loads.flows else { return Ok(Duals::new()) };
    let on_facets = summed(flows).into_iter().map(|(facet, flow)| (Row::Facet(facet), flow));
    Ok(on_facets.chain([(Row::Side(program.id), dual)]).collect())
}

/// The columns on a facet, each with whether the facet is negative in its boundary.
fn columns_on(program: &Program, facet: Simplex) -> SmallVec<[(Simplex, bool); 2]> {
    let mut cells = SmallVec::new();
    program.complex.cofacets(facet, program.last_rank(), |cell, negative| cells.push((cell, negative)));
    cells.retain(|(cell, _)| program.offers(*cell));
    cells
}

struct Loads<'a> {
    program: &'a Program<'a>,
    by_cell: FxHashMap<Simplex, f64>,
    /// What has passed through each facet, if the duals are needed. A facet may come more than once.
    flows: Option<Vec<(Simplex, f64)>>,
}

impl Loads<'_> {
    /// Brings a cell's load within its weight.
    fn relieve(&mut self, cell: Simplex) -> std::result::Result<(), OverloadedRegion> {
        let (program, load) = (self.program, self.by_cell.remove(&cell).unwrap_or(0.0));
        let facets = |cell| program.complex.facets(cell).filter(|&(facet, _)| program.has_row(facet));
        let sides = |facet| {
            let mut cells = columns_on(program, facet);
            if cells.len() == 1 {
                // The facet itself stands for the outside, which has room for any load.
                cells.push((facet, false));
            }
            cells.into_iter()
        };
        let (mut left, mut taken) = (load.abs(), Vec::new());
        let steps = span_until(cell, facets, sides, |&SpanningStep { cell, opposes, .. }| {
            let (own, falls) = (self.by_cell.entry(cell).or_default(), opposes != (load < 0.0));
            let limit = if program.offers(cell) { WEIGHT_SLACK * program.weights.of(cell) } else { f64::INFINITY };
            let amount = (limit - signed(*own, falls)).clamp(0.0, left);
            *own += signed(amount, falls);
            left -= amount;
            taken.push(amount);
            left == 0.0
        });
        if left > 0.0 {
            let region = steps.iter().map(|step| (step.cell, Rational::ONE.negated_if(step.opposes)));
            return Err(OverloadedRegion(region.collect()));
        }
        if let Some(flows) = &mut self.flows {
            for (at, &SpanningStep { before, facet: (facet, negative), .. }) in steps.iter().enumerate().skip(1).rev() {
                taken[before] += taken[at];
                flows.push((facet, signed(taken[at], negative != (load < 0.0))));
            }
        }
        Ok(())
    }
}
