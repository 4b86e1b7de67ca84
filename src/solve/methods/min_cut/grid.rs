//! The cut in an image that does not wrap, by augmenting paths along straight rays.

use super::problem::{NO_TERMINALS, is_cut, last_inside, offer_cut, terminals_of_row};
use crate::complex::{Chain, Cubes, Rank, Simplex, Weight};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::graph::grid_flow::{Crossing, Grid, Regions, minimum_cut};
use crate::persistence::{MorseRegions, OUTSIDE};
use crate::program::Program;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::Certificate;
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// The binary digits of the greatest capacity. The flow across a face has 31 bits and a sign.
const DIGITS: f64 = 30.0;

pub(crate) struct GridMinCut;

impl Method for GridMinCut {
    fn name(&self) -> &'static str {
        "grid-min-cut"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        // A void that never dies has terminals too, among the holes that absent voxels leave.
        let has_terminals = !traits.is_essential || traits.bar_dim == 2;
        is_cut(traits) && traits.is_cubical && !traits.is_periodic_image && has_terminals
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let (program, deadline) = (state.program, state.deadline);
    let Some((grid, scale)) = grid_of(program, state.environment.indexes.morse_regions.as_ref()) else {
        return Ok(Progress::Declined("the image has no regions"));
    };
    let regions = grid.regions;
    let Some(terminals) = regions.terminals(program) else { return Ok(Progress::Declined(NO_TERMINALS)) };
    let Ok(cut) = minimum_cut(grid, terminals, deadline) else {
        return Ok(Progress::Declined("too few straight rays were free, or time ran out"));
    };
    offer_cut(state, regions.chain(cut.walls()), cut.value as f64 / scale, || {
        Some(Certificate::Flow { flow: regions.chain(cut.into_flow(deadline).ok()?), scale })
    });
    Ok(Progress::Finished)
}

/// The grid of the top cells, and the power of two by which its capacities are the weights.
fn grid_of<'a>(
    program: &Program<'a>,
    morse: Option<&'a MorseRegions<'a>>,
) -> Option<(Grid<'a, ImageRegions<'a>>, f64)> {
    let (cubes, image, morse) = (program.complex.cubes()?, program.complex.filtration.image()?, morse?);
    let (mut weights, mut face_levels) = ([0.0; 3], [&[][..]; 3]);
    for across in 0..cubes.top() {
        let along = (0..cubes.top()).filter(|&axis| axis != across);
        weights[across] = program.weights.kind.of_sides(along.map(|axis| image.axes[cubes.axes[axis]].spacing));
        face_levels[across] = cubes.ranks_across(Some(across));
    }
    let power = DIGITS - weights.into_iter().fold(0.0, f64::max).log2().ceil();
    let scale = if program.weights.kind == Weight::Uniform { 1.0 } else { power.exp2() };
    let outside = last_inside(program).map_or(0, |last| morse.count_after(last));
    let grid = Grid {
        corners: cubes.sides,
        cell_levels: cubes.ranks_across(None),
        face_levels,
        threshold: program.horizon,
        ground_level: program.bar.death_rank(),
        capacities: weights.map(|weight| (weight * scale) as i64),
        regions: ImageRegions { cubes, morse, horizon: program.horizon, outside },
    };
    Some((grid, scale))
}

/// The regions of an image's complex at the horizon. Each goes by the Morse region of its root.
#[derive(Clone, Copy)]
struct ImageRegions<'a> {
    cubes: &'a Cubes,
    morse: &'a MorseRegions<'a>,
    horizon: Rank,
    /// The Morse regions up to this one count as the outside.
    outside: u32,
}

impl Regions for ImageRegions<'_> {
    #[inline]
    fn region_of(&self, cell: u32) -> u32 {
        self.morse.root(self.morse.at(cell), self.horizon, self.outside)
    }

    fn any_cell(&self, region: u32) -> u32 {
        self.morse.corner(region)
    }

    fn cells(&self, region: u32) -> impl Iterator<Item = u32> {
        self.morse.region(region, self.horizon)
    }
}

impl ImageRegions<'_> {
    fn terminals(self, program: &Program) -> Option<[u32; 2]> {
        let (Some(death), false) = (program.bar.death, program.has_twins()) else {
            return terminals_of_row(program, |facet| self.sides(facet));
        };
        let own = self.region_of(death.steps().0);
        if own == OUTSIDE {
            return None;
        }
        Some([own, self.morse.root(self.morse.parent(own), self.horizon, self.outside)])
    }

    /// For each cell on a facet that comes after the horizon: its region, and the facet's sign in its boundary, up to one
    /// sign for all.
    fn sides(self, facet: Simplex) -> Option<impl Iterator<Item = (u32, bool)>> {
        let (cubes, facet) = (self.cubes, self.cubes.find(facet)?);
        let (cells, is_odd) = (cubes.ends(facet, true), (0..3).find(|&axis| !facet.has_axis(axis))? == 1);
        let is_open = move |&(cell, _): &(u32, bool)| cubes.ranks_across(None)[cell as usize] > self.horizon;
        let open = cells.into_iter().zip([is_odd, !is_odd]).filter(is_open);
        Some(open.map(move |(cell, negative)| (self.region_of(cell), negative)))
    }

    fn chain(&self, crossings: impl IntoIterator<Item = Crossing>) -> Chain {
        let (cubes, top) = (self.cubes, self.cubes.top());
        let term = |Crossing { corner, axis, amount }| {
            let wall = cubes.at(((1 << top) - 1) ^ 1 << axis, corner)?;
            Some((cubes.simplex(wall), Rational::from(amount).negated_if((top - axis).is_multiple_of(2))))
        };
        crossings.into_iter().filter_map(term).collect()
    }
}
