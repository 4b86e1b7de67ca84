//! A surface in a mesh, where the equations leave no choice: the volume of a loop, or a closed surface itself.
//!
//! The bar's own row fixes one cell. A facet that has a row and just two cells passes that coefficient on from one to the
//! other. So every solution holds all the cells that a flood across such facets reaches, and if those are a solution, they
//! are optimal. This is the argument of `region-volume`, but it needs no dual graph: the mesh may be one-sided, or have
//! edges with three faces, anywhere else.

use super::region_volume::duals;
use crate::complex::Simplex;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::persistence::span;
use crate::program::{Loss, Program, Row, Ties};
use crate::solve::duals::Duals;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

pub(crate) struct ForcedSurface;

impl Method for ForcedSurface {
    fn name(&self) -> &'static str {
        "forced-surface"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.has_faces_as_columns && (traits.loss == Loss::Edge || traits.ties == Ties::Ordered)
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

/// The only column in the bar's own row, and its entry there.
fn fixed_cell(program: &Program) -> Option<(Simplex, Rational)> {
    match (program.fixed_column(), program.side(program.id)) {
        (Some(death), _) => Some((death, Rational::ONE)),
        (None, [only]) => Some(only.clone()),
        _ => None,
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let (program, dim) = (state.program, state.program.dim);
    let (Some(cells), Some((fixed, entry))) = (program.complex.incidence(), fixed_cell(program)) else {
        return Ok(Progress::Declined("the bar's own row has several cells"));
    };
    let (Some(root), Some(target)) = (cells.place(fixed), program.right_side.get(Row::Side(program.id))) else {
        return Ok(Progress::Declined("the bar's own row fixes no cell of the complex"));
    };
    let sides = |facet| cells.cofacets(dim - 1, facet).filter(|&(cell, _)| program.offers(cells.simplex(dim, cell)));
    let passes_on =
        |&(facet, _): &(u32, bool)| program.has_row(cells.simplex(dim - 1, facet)) && sides(facet).count() == 2;
    let steps = span(root, |cell| cells.facets(dim, cell).filter(passes_on), sides);
    let coefficient = target / &entry;
    // The incumbent holds all these cells, so it is the flood itself unless it has more.
    if state.incumbent.chain.len() > steps.len() {
        state.offer(
            steps.iter().map(|step| (cells.simplex(dim, step.cell), coefficient.negated_if(step.opposes))).collect(),
        );
    }
    if state.incumbent.chain.len() != steps.len() {
        return Ok(Progress::Declined("the surface may go on in several ways"));
    }
    let cost = state.incumbent.cost;
    let mut duals =
        if state.needs_duals(cost) { duals(program, &steps, |dim, at| cells.simplex(dim, at)) } else { Duals::new() };
    if let Some((Row::Side(_), dual)) = duals.last_mut() {
        *dual /= entry.to_f64();
    }
    state.raise_bound(cost, &duals, coefficient.to_f64().signum());
    Ok(Progress::Finished)
}
