//! A start for triangle loss that is often the optimum already: a bound and a filling, both found
//! from the shortest boundary that a volume can have.

mod clipping;
mod filling;
mod gauge;
mod membrane;
mod rim;

pub(super) use gauge::Gauge;
pub(super) use membrane::Membrane;

use super::Duals;
use super::effort::Work;
use super::footing::{Footing, Hollow};
use super::search::Search;
use crate::complex::Chain;
use crate::error::Result;
use crate::program::Program;
pub(super) use rim::RimSolver;
use rim::Rims;

/// Fillings tried for one bar, each from another rim.
const MOST_FILLINGS: usize = 3;

/// The work of the start, for each facet.
const PER_FACET: f64 = 5_000.0;

/// Hubs of the best filling that join the rim's vertices: a small share of those of a long rim.
const HUBS: usize = 24;

/// About what [`start`] takes, from an estimate of the number of facets.
pub(super) fn expected_work(program: &Program) -> Work {
    let filtration = program.complex.filtration;
    let edges = program.complex.edges_up_to(program.range.end().rank()) as f64;
    let cofacets = (edges / filtration.vertex_count as f64 / 4.0).max(1.0);
    (PER_FACET * edges * cofacets.powi(program.dim as i32 - 2)) as Work
}

/// Offers the search a bound and some fillings.
pub(super) fn start(search: &mut Search, solve_rim: RimSolver) -> Result<()> {
    let program = search.program;
    let Some(hollow) = Hollow::of(program) else { return Ok(()) };
    let (openings, core) = hollow.core();
    let (mut rims, mut potential) = (Rims::new(&hollow, &core, &openings), Duals::new());
    let mut tried = Vec::new();
    for with_lunes in [false, true] {
        if let Some(found) = rims.improve(search, with_lunes, solve_rim)?
            && let Some(scale) = clipping::scale(program, &hollow)
        {
            let before = search.bound;
            search.offer_duals(&clipping::duals(program, &hollow, &found, scale, &openings));
            if search.bound > before || potential.is_empty() {
                potential = found.duals.iter().map(|&(row, dual)| (row, scale * dual)).collect();
            }
        }
        for slits in rims.slits() {
            search.report();
            if search.is_open() && tried.len() < MOST_FILLINGS && !tried.contains(&slits) {
                fill(search, &hollow, &slits);
                tried.push(slits);
            }
        }
        if !search.is_open() {
            return Ok(());
        }
    }
    // Few cells of the death's value come before τ, so it matters which vertices they have.
    let tied = program.bar.volume.keys().filter(|cell| cell.rank() == hollow.death.rank());
    let mut vertices = rims.vertices();
    tied.for_each(|cell| vertices.extend(cell.vertices().iter()));
    vertices.extend(hubs(&search.best.chain));
    let vertices = vertices.into_iter().collect();
    search.footing = Some(Footing { hollow, potential, vertices });
    Ok(())
}

/// The vertices that most cells of a volume have. A narrow passage must go through some of them.
fn hubs(volume: &Chain) -> impl Iterator<Item = u32> + use<> {
    let mut corners: Vec<u32> = volume.keys().flat_map(|cell| cell.vertices().to_vec()).collect();
    corners.sort_unstable();
    let mut degrees: Vec<_> = corners.chunk_by(|a, b| a == b).map(|same| (same.len(), same[0])).collect();
    degrees.sort_unstable();
    degrees.into_iter().rev().take(HUBS).map(|(_, vertex)| vertex)
}

fn fill(search: &mut Search, hollow: &Hollow, slits: &[(u32, u32)]) {
    let program = search.program;
    let columns = |volume: Chain| volume.iter().filter(|(cell, _)| program.offers(*cell)).cloned().collect();
    let filling = filling::cheapest(hollow, program.weights, slits, search.deadline);
    if let Some(volume) = filling.and_then(|volume| program.multiple_of(&columns(volume))) {
        search.offer(volume);
    }
}
