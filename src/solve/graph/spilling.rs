//! Triangle loss in codimension 1 with any ties, where a solution is constant on each region.
//!
//! That leaves one row, so the optimum is the region of least weight for its share of that row. The row's dual puts a
//! *load* on some cells. Each spills what passes its weight into the nearest cells with room, and that flow is the rest
//! of the dual. A region that overflows is a better solution.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::negative::STRETCH;
use crate::complex::{Chain, Simplex, signed};
use crate::exact::Rational;
use crate::persistence::{SpanningStep, span_until};
use crate::program::{Program, Row, Ties};
use crate::solve::Duals;
use crate::solve::search::Search;

/// The columns on a facet, each with whether the facet is negative in its boundary.
fn columns_on(program: &Program, facet: Simplex) -> SmallVec<[(Simplex, bool); 2]> {
    let mut cells = SmallVec::new();
    program.complex.cofacets(facet, program.range.end().rank(), |cell, negative| cells.push((cell, negative)));
    cells.retain(|(cell, _)| program.offers(*cell));
    cells
}

struct Spill<'a> {
    program: &'a Program<'a>,
    loads: FxHashMap<Simplex, f64>,
    /// By facet, if the duals are wanted.
    flows: Option<Vec<(Simplex, f64)>>,
}

impl Spill<'_> {
    /// Brings a cell's load within its weight, or else gives its region.
    fn relieve(&mut self, cell: Simplex) -> Result<(), Chain> {
        let (program, load) = (self.program, self.loads.remove(&cell).unwrap_or(0.0));
        let facets = |cell| program.complex.facets(cell).filter(|&(facet, _)| program.has_row(facet));
        // A facet with one column stands for the outside, which has room for any load.
        let sides = |facet| {
            let mut cells = columns_on(program, facet);
            cells.extend((cells.len() == 1).then_some((facet, false)));
            cells.into_iter()
        };
        let (mut left, mut taken) = (load.abs(), Vec::new());
        let steps = span_until(cell, facets, sides, |&SpanningStep { cell, opposes, .. }| {
            let (own, falls) = (self.loads.entry(cell).or_default(), opposes != (load < 0.0));
            let most = if program.offers(cell) { STRETCH * program.weights.of(cell) } else { f64::INFINITY };
            let amount = (most - signed(*own, falls)).clamp(0.0, left);
            (*own, left) = (*own + signed(amount, falls), left - amount);
            taken.push(amount);
            left == 0.0
        });
        if left > 0.0 {
            return Err(steps.iter().map(|step| (step.cell, Rational::ONE.negated_if(step.opposes))).collect());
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

/// Duals that are feasible up to [`STRETCH`], with `price` on the bar's row; or else a region that is cheaper than that.
fn spill(program: &Program, shares: &Chain, price: f64, wants_duals: bool) -> Result<Duals, Chain> {
    let loads = shares.iter().map(|(cell, share)| (*cell, price * share.to_f64())).collect();
    let mut spill = Spill { program, loads, flows: wants_duals.then(Vec::new) };
    shares.keys().try_for_each(|cell| spill.relieve(cell))?;
    let Some(mut flows) = spill.flows else { return Ok(Duals::new()) };
    flows.sort_by_key(|&(facet, _)| facet);
    let sum = |own: &[(Simplex, f64)]| (Row::Facet(own[0].0), own.iter().map(|(_, flow)| flow).sum());
    Ok(flows.chunk_by(|a, b| a.0 == b.0).map(sum).chain([(Row::Side(program.id), price)]).collect())
}

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search, wants_duals: bool) -> Option<()> {
    let program = search.program;
    let is_top = program.formulation.ties == Ties::Any && program.dim == program.complex.filtration.top();
    (is_top && search.is_open() && (program.complex.cubes().is_some() || program.context.regions().is_some()))
        .then_some(())?;
    let on_cells = |(facet, value): &(Simplex, Rational)| {
        let value = value.clone();
        columns_on(program, *facet).into_iter().map(move |(cell, negative)| (cell, value.negated_if(negative)))
    };
    let shares: Chain = program.side(program.id).iter().flat_map(on_cells).collect();
    let (target, mut cost) = (program.right_side.get(Row::Side(program.id))?, search.best.cost);
    while !search.deadline.has_passed() {
        let region = match spill(program, &shares, cost / target.to_f64(), wants_duals) {
            Ok(duals) => {
                search.raise(cost / STRETCH, &duals, STRETCH);
                return Some(());
            }
            Err(region) => region,
        };
        let share = Some(region.pair(shares.terms())).filter(|share| !share.is_zero())?;
        let volume = region.scaled(&(target / &share));
        cost = Some(program.cost(&volume)).filter(|&less| less < cost)?;
        search.offer(volume);
    }
    None
}
