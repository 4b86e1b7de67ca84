//! Cocycles that a proof gives as straight runs through an image, verified without listing their cubes.
//!
//! Take the runs on all their cubes, whether those have entered or not. The coboundary of a run is then on just two top
//! cells, at its ends. The runs are a cocycle if those ends cancel on each cell that has entered. What is left is in the
//! regions, and gives the boundary of a chain u the sum of the ends times u there.

use rayon::prelude::*;

use super::names::{CycleName, Values};
use crate::check::barcode::Regions;
use crate::check::complex::{Chain, RankedCell};
use crate::check::faults::Finding;
use crate::check::grid::{Grid, Place};
use crate::check::number::{Number, ZERO, add, summed};
use crate::check::stated::Run;

/// A run, by the places of its first and last cubes.
struct Stretch {
    axis: usize,
    first: Place,
    last: Place,
    value: Number,
}

/// The axis that a cube lacks and the first place on its line along that axis, and then its own place there.
fn position(axis: usize, mut place: Place) -> ((usize, Place), u32) {
    let at = std::mem::take(&mut place[axis]);
    ((axis, place), at)
}

/// Runs that share no cube, in the order of their [`position`]s.
pub(super) struct Runs<'a> {
    pub grid: &'a Grid,
    stretches: Vec<Stretch>,
}

impl<'a> Runs<'a> {
    /// The reader of the stream has seen to it that each run is within the image.
    pub(super) fn new(grid: &'a Grid, name: &str, runs: impl Iterator<Item = Run>) -> Finding<Self> {
        let stretch = |Run { corner, step, count, value }| {
            let axis = grid.axis_of(step).expect("a run goes along an axis");
            let mut first = grid.place_of_vertex(corner);
            (0..grid.dim).filter(|&other| other != axis).for_each(|other| first[other] += 1);
            let mut last = first;
            last[axis] += 2 * (count - 1);
            Stretch { axis, first, last, value: Number::Small(value) }
        };
        let mut stretches: Vec<Stretch> = runs.map(stretch).collect();
        stretches.sort_unstable_by_key(|stretch| position(stretch.axis, stretch.first));
        for pair in stretches.windows(2) {
            let are_apart = position(pair[0].axis, pair[0].last) < position(pair[1].axis, pair[1].first);
            require!(are_apart, "{name} has two runs on the cube {}", RankedCell::cube(grid, pair[1].first));
        }
        Ok(Self { grid, stretches })
    }

    /// The first cube of each run, which has the shape of all the others, and its value.
    pub(super) fn heads(&self) -> impl Iterator<Item = (Place, &Number)> {
        self.stretches.iter().map(|stretch| (stretch.first, &stretch.value))
    }

    pub(super) fn on(&self, chain: &Chain) -> Number {
        let value = |cube: &RankedCell| {
            let place = self.grid.place(&cube.vertices);
            let own = position(place.iter().position(|at| at % 2 == 0)?, place);
            let ended = self.stretches.partition_point(|stretch| position(stretch.axis, stretch.last) < own);
            let next = self.stretches.get(ended)?;
            if position(next.axis, next.first) <= own { Some(&next.value) } else { None }
        };
        chain.iter().fold(ZERO, |sum, (cube, coefficient)| sum.plus(&coefficient.times(value(cube).unwrap_or(&ZERO))))
    }

    /// The top cells on which their coboundary is not zero, with its value.
    fn ends(&self) -> Vec<(Place, Number)> {
        let mut ends = Vec::with_capacity(2 * self.stretches.len());
        for Stretch { axis, first, last, value } in &self.stretches {
            for (end, way) in [(*first, 2 * axis), (*last, 2 * axis + 1)] {
                if let Some(cell) = self.grid.next(end, way) {
                    ends.push((cell, value.negated_if(self.grid.is_negative(cell, way ^ 1))));
                }
            }
        }
        summed(ends).collect()
    }
}

/// For each region, the cycles whose chains u are not zero on it.
pub(super) struct Enclosures<'a> {
    pub regions: &'a Regions<'a>,
    cycles: Vec<Vec<(CycleName, Number)>>,
}

impl<'a> Enclosures<'a> {
    pub(super) fn new(regions: &'a Regions<'a>, cycles: &[(CycleName, &Chain)]) -> Self {
        let bounds_cells =
            |cycle: &Chain| cycle.keys().next().is_some_and(|cube| usize::from(cube.dim) + 1 == regions.grid.dim);
        let own = cycles.par_iter().filter(|(_, cycle)| bounds_cells(cycle));
        let enclosed: Vec<_> = own.map(|(name, cycle)| (*name, regions.enclosed_by(cycle))).collect();
        let mut cycles = vec![Vec::new(); regions.pairs().len()];
        for (name, enclosed) in enclosed {
            enclosed.into_iter().for_each(|(region, level)| cycles[region].push((name, level)));
        }
        Self { regions, cycles }
    }

    /// The values of runs on the cycles that `is_born`, unless they are no cocycle at the rank `horizon`.
    pub(super) fn values(
        &self,
        name: &str,
        runs: &Runs,
        horizon: u32,
        is_born: impl Fn(&CycleName) -> bool,
    ) -> Finding<Values> {
        let mut by_region = Vec::new();
        for (cell, value) in runs.ends() {
            require!(
                runs.grid.rank(cell) > horizon,
                "{name} is false: it is not zero on the boundary of the simplex {}",
                RankedCell::cube(runs.grid, cell)
            );
            by_region.extend(self.regions.region_of(cell, horizon).map(|region| (region, value)));
        }
        let mut values = Values::new();
        for (region, value) in summed(by_region) {
            let born = self.cycles[region].iter().filter(|(cycle, _)| is_born(cycle));
            born.for_each(|(cycle, level)| add(&mut values, *cycle, value.times(level)));
        }
        Ok(values)
    }
}
