//! The least value of a convex function of a few variables, from planes that touch it.
//!
//! Source: Kelley, *The cutting-plane method for solving convex programs* (1960).

use highs::Solution;

use super::small::SmallProgram;
use crate::exact::{Chain, Rational, solve_exactly};

/// The function is at least `height + slopes · p` everywhere.
pub(crate) struct Plane {
    pub height: i128,
    pub slopes: Vec<i128>,
}

#[derive(Default)]
pub(crate) struct CuttingPlanes(pub Vec<Plane>);

impl CuttingPlanes {
    /// The least value at `point` that the planes allow.
    pub(crate) fn at(&self, point: &[f64]) -> f64 {
        let rise = |plane: &Plane| plane.slopes.iter().zip(point).map(|(&slope, p)| slope as f64 * p).sum::<f64>();
        self.0.iter().map(|plane| plane.height as f64 + rise(plane)).fold(f64::MIN, f64::max)
    }

    /// The columns are the point, and last the value there.
    fn minimise(&self, centre: &[f64], radius: f64) -> Option<Solution> {
        let unit = self.0.iter().fold(1.0, |top, plane| (plane.height as f64).abs().max(top));
        let mut problem = SmallProgram::default();
        centre.iter().for_each(|p| problem.add_column(0.0, p - radius..=p + radius));
        problem.add_column(1.0, f64::NEG_INFINITY..=f64::INFINITY);
        for Plane { height, slopes } in &self.0 {
            let entries = slopes.iter().map(|&slope| -slope as f64 / unit).chain([1.0]);
            problem.add_row(*height as f64 / unit..=f64::INFINITY, entries.enumerate());
        }
        problem.minimise_precisely()
    }

    /// The lowest point that the planes allow within `radius` of `centre`, along each axis.
    pub(crate) fn lowest(&self, centre: &[f64], radius: f64) -> Option<Vec<f64>> {
        Some(self.minimise(centre, radius)?.columns()[..centre.len()].to_vec())
    }

    /// For a function that is a norm, so that its planes pass through 0 and hold with either sign: the lowest point with whole
    /// coordinates up to `radius` and with `row · point` at least 1, and the least value that the planes allow there.
    pub(crate) fn lowest_lattice_point(&self, row: &[f64], radius: f64) -> Option<(Vec<f64>, f64)> {
        let unit = self.0.iter().flat_map(|plane| &plane.slopes).fold(1.0, |top, &slope| (slope as f64).abs().max(top));
        let mut problem = SmallProgram::default();
        row.iter().for_each(|_| problem.add_integer_column(-radius..=radius));
        problem.add_column(1.0, 0.0..=f64::INFINITY);
        problem.add_row(1.0..=f64::INFINITY, row.iter().copied().enumerate());
        for (plane, sign) in self.0.iter().flat_map(|plane| [(plane, 1.0), (plane, -1.0)]) {
            let entries = plane.slopes.iter().map(|&slope| sign * slope as f64 / unit).chain([1.0]);
            problem.add_row(0.0..=f64::INFINITY, entries.enumerate());
        }
        let solution = problem.minimise_precisely()?;
        let (value, point) = solution.columns().split_last()?;
        Some((point.iter().map(|coordinate| coordinate.round()).collect(), value * unit))
    }

    /// The highest convex combination of the planes that is exactly level: each plane's share, and the height. That is a
    /// lower bound on the function.
    pub(crate) fn best_level_mixture(&self) -> Option<(Chain<usize>, f64)> {
        let count = self.0.first()?.slopes.len();
        let solution = self.minimise(&vec![0.0; count], f64::INFINITY)?;
        let used: Vec<usize> = (0..self.0.len()).filter(|&plane| solution.dual_rows()[plane] != 0.0).collect();
        let column = |&plane: &usize| {
            self.0[plane].slopes.iter().chain([&1]).map(|&slope| Rational::ratio(slope, 1)).enumerate().collect()
        };
        let shares = solve_exactly(&used.iter().map(column).collect::<Vec<_>>(), &Chain::unit(count))?;
        if shares.iter().any(|(_, share)| share.is_negative()) {
            return None;
        }
        let shares: Chain<usize> = shares.iter().map(|(at, share)| (used[*at], share.clone())).collect();
        let height = shares.iter().map(|(plane, share)| share.to_f64() * self.0[*plane].height as f64).sum();
        Some((shares, height))
    }
}
