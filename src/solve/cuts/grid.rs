//! The regions of an image that does not wrap, whose cuts are found by augmenting paths along straight rays.

use super::interface::{Cut, CutNetwork, last_inside};
use crate::complex::{Chain, Cubes, Rank, Run, Runs, Simplex, Weight};
use crate::effort::{Deadline, GivenUp};
use crate::exact::Rational;
use crate::graph::grid_flow::{self, Crossing, Grid, Regions};
use crate::persistence::{MorseRegions, OUTSIDE};
use crate::program::Program;
use crate::solve::indexes::Indexes;
use crate::solve::results::Certificate;

/// The binary digits of the greatest capacity. The flow across a face has 31 bits and a sign.
const DIGITS: f64 = 30.0;

pub(crate) struct ImageGrid<'a> {
    grid: Grid<'a, ImageRegions<'a>>,
    /// The power of two by which its capacities are the weights.
    scale: f64,
}

impl<'a> ImageGrid<'a> {
    /// `None` unless the program is on an image that does not wrap.
    pub(crate) fn of(program: &Program<'a>, indexes: &'a Indexes) -> Option<Self> {
        let morse = indexes.morse_regions.as_ref()?;
        let (cubes, image) = (program.complex.cubes()?, program.complex.filtration.image()?);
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
        Some(Self { grid, scale })
    }

    /// An amount that crosses forwards along an axis, as a value on the facet that it crosses.
    fn oriented(&self, axis: usize, amount: i64) -> i64 {
        if (self.grid.regions.cubes.top() - axis).is_multiple_of(2) { -amount } else { amount }
    }

    fn chain(&self, crossings: impl IntoIterator<Item = Crossing>) -> Chain {
        let (cubes, top) = (self.grid.regions.cubes, self.grid.regions.cubes.top());
        let term = |Crossing { corner, axis, amount, .. }| {
            let wall = cubes.at(((1 << top) - 1) ^ 1 << axis, corner)?;
            Some((cubes.simplex(wall), Rational::from(self.oriented(axis, amount))))
        };
        crossings.into_iter().filter_map(term).collect()
    }

    fn runs(&self, crossings: Vec<Crossing>) -> Runs {
        let ImageRegions { cubes, horizon, .. } = self.grid.regions;
        let run = |Crossing { corner, axis, count, amount }| Run {
            corner,
            step: cubes.strides[axis],
            count,
            value: self.oriented(axis, amount),
        };
        Runs::joined(cubes, horizon, crossings.into_iter().map(run).collect())
    }
}

impl CutNetwork for ImageGrid<'_> {
    fn region_of_cell(&self, cell: Simplex) -> Option<u32> {
        Some(self.grid.regions.region_of(cell.steps().0))
    }

    fn parent_of(&self, region: u32) -> u32 {
        let ImageRegions { morse, horizon, outside, .. } = self.grid.regions;
        morse.root(morse.parent(region), horizon, outside)
    }

    fn each_side(&self, facet: Simplex, visit: &mut dyn FnMut(u32, bool)) -> bool {
        let regions = self.grid.regions;
        let Some(facet) = regions.cubes.find(facet) else { return false };
        let is_odd = (0..3).find(|&axis| !facet.has_axis(axis)) == Some(1);
        for (cell, negative) in regions.cubes.ends(facet, true).into_iter().zip([is_odd, !is_odd]) {
            if self.grid.cell_levels[cell as usize] > regions.horizon {
                visit(regions.region_of(cell), negative);
            }
        }
        true
    }

    /// One ray leaves the first region for the edge of the image, and one along another axis enters the second.
    fn rays_between(&self, terminals: [u32; 2]) -> Option<Runs> {
        let (regions, mut rays) = (self.grid.regions, Vec::new());
        for (axis, region) in terminals.into_iter().enumerate().filter(|(_, region)| *region != OUTSIDE) {
            let cell = regions.any_cell(region);
            let behind = regions.cubes.indexes(cell)[axis];
            let corner = cell - behind * regions.cubes.strides[axis];
            rays.push(Crossing { corner, axis, count: behind + 1, amount: [-1, 1][axis] });
        }
        Some(self.runs(rays))
    }

    fn minimum_cut(&self, terminals: [u32; 2], needs_flow: bool, deadline: Deadline) -> Result<Cut, &'static str> {
        let given_up = |GivenUp| "too few straight rays were free, or time ran out";
        let cut = grid_flow::minimum_cut(self.grid, terminals, deadline).map_err(given_up)?;
        let (chain, weight, mut certificate) =
            (self.chain(cut.walls()), cut.value as f64 / self.scale, Certificate::Missing);
        if needs_flow {
            let runs = self.runs(cut.into_flow(deadline).map_err(given_up)?);
            certificate = Certificate::Runs { runs, scale: self.scale };
        }
        Ok(Cut { chain, weight, certificate })
    }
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
