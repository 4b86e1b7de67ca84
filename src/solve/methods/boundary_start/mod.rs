//! A start for triangle loss that is often the optimum already: a lower bound and a volume, both made from the shortest
//! boundary that a volume can have.
//!
//! That boundary solves an edge loss, the *boundary program*, which is far quicker than the volume's. `boundaries.rs` solves
//! it, `clipping.rs` turns its dual into the volume's, and `filling.rs` finds a volume by dynamic programming. The argument
//! is this project's own.

mod boundaries;
mod clipping;
mod filling;

use boundaries::Boundaries;

use crate::complex::Chain;
use crate::effort::Work;
use crate::error::Result;
use crate::program::Program;
use crate::solve::duals::Duals;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;
use crate::solve::volume::{VolumeDomain, WarmStart};

/// The number of fillings tried for one bar, each from another boundary.
const MAX_FILLINGS: usize = 3;

/// The method's work for each facet.
const WORK_PER_FACET: f64 = 5_000.0;

/// The number of the best filling's hubs that join the boundary's vertices in the warm start.
const HUBS: usize = 24;

pub(crate) struct BoundaryStart;

impl Method for BoundaryStart {
    fn name(&self) -> &'static str {
        "boundary-start"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        // The bound grows with the boundary's length, and a surface of squares with its square, so it is no use for cubes.
        traits.is_simplicial_volume()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

/// About what the method takes, from an estimate of the number of facets.
pub(crate) fn expected_work(program: &Program) -> Work {
    let edges = program.complex.edges_up_to(program.last_rank()) as f64;
    let cofacets = (edges / program.complex.filtration.vertex_count as f64 / 4.0).max(1.0);
    (WORK_PER_FACET * edges * cofacets.powi(program.dim as i32 - 2)) as Work
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let Some(domain) = VolumeDomain::of(program) else {
        return Ok(Progress::Declined("the initial volume lacks the death cell"));
    };
    let (forced_facets, forced_vertices) = domain.forced();
    let mut boundaries = Boundaries::new(&domain, &forced_vertices, &forced_facets);
    let (mut boundary_duals, mut tried) = (Duals::new(), Vec::new());
    for with_lunes in [false, true] {
        if let Some(found) = boundaries.improve(state, with_lunes)?
            && let Some(scale) = clipping::scale(program, &domain)
        {
            let before = state.lower_bound;
            state.offer_duals(&clipping::duals(program, &domain, &found, scale, &forced_facets));
            if state.lower_bound > before || boundary_duals.is_empty() {
                boundary_duals = found.duals.iter().map(|&(row, dual)| (row, scale * dual)).collect();
            }
        }
        for slits in boundaries.slits() {
            state.report();
            if state.is_open() && tried.len() < MAX_FILLINGS && !tried.contains(&slits) {
                offer_filling(state, &domain, &slits);
                tried.push(slits);
            }
        }
        if !state.is_open() {
            return Ok(Progress::Finished);
        }
    }
    // Few cells of the death's value come before τ, so it matters which vertices they have.
    let tied = program.bar.volume.keys().filter(|cell| cell.rank() == domain.death.rank());
    let mut vertices = boundaries.vertices();
    tied.for_each(|cell| vertices.extend(cell.vertices().iter()));
    vertices.extend(hubs(&state.incumbent.chain));
    state.warm_start = Some(WarmStart { domain, boundary_duals, vertices: vertices.into_iter().collect() });
    Ok(Progress::Finished)
}

/// The vertices that most cells of a volume have. A narrow passage must go through some of them.
fn hubs(volume: &Chain) -> impl Iterator<Item = u32> + use<> {
    let mut corners: Vec<u32> = volume.keys().flat_map(|cell| cell.vertices().to_vec()).collect();
    corners.sort_unstable();
    let mut degrees: Vec<_> = corners.chunk_by(|a, b| a == b).map(|same| (same.len(), same[0])).collect();
    degrees.sort_unstable();
    degrees.into_iter().rev().take(HUBS).map(|(_, vertex)| vertex)
}

fn offer_filling(state: &mut SolveState, domain: &VolumeDomain, slits: &[(u32, u32)]) {
    let program = state.program;
    let Some(filling) = filling::cheapest(domain, program.weights, slits, state.deadline) else { return };
    let on_columns: Chain = filling.iter().filter(|(cell, _)| program.offers(*cell)).cloned().collect();
    if let Some(volume) = program.multiple_of(&on_columns) {
        state.offer(volume);
    }
}
