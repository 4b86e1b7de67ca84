//! The least value of a convex function of a few variables, from planes that touch it (Kelley's method).

use highs::{HighsModelStatus, RowProblem, Sense, SolvedModel};

use crate::exact::{Chain, Rational, solve_exactly};

/// The function is at least `height + slopes · p` everywhere.
pub(super) struct Plane {
    pub height: i128,
    pub slopes: Vec<i128>,
}

#[derive(Default)]
pub(super) struct Planes(pub Vec<Plane>);

impl Planes {
    /// The least value at `point` that the planes allow.
    pub(super) fn at(&self, point: &[f64]) -> f64 {
        let rise = |plane: &Plane| plane.slopes.iter().zip(point).map(|(&slope, p)| slope as f64 * p).sum::<f64>();
        self.0.iter().map(|plane| plane.height as f64 + rise(plane)).fold(f64::MIN, f64::max)
    }

    fn minimise(&self, centre: &[f64], radius: f64) -> Option<SolvedModel> {
        let unit = self.0.iter().fold(1.0, |top, plane| (plane.height as f64).abs().max(top));
        let mut problem = RowProblem::default();
        let point: Vec<_> = centre.iter().map(|p| problem.add_column(0.0, p - radius..=p + radius)).collect();
        let value = problem.add_column::<f64, _>(1.0, ..);
        for Plane { height, slopes } in &self.0 {
            let terms = point.iter().zip(slopes).map(|(&p, &slope)| (p, -slope as f64 / unit));
            problem.add_row(*height as f64 / unit.., terms.chain([(value, 1.0)]));
        }
        let mut model = problem.try_optimise(Sense::Minimise).ok()?;
        model.set_option("threads", 1);
        model.set_option("presolve", "off");
        model.set_option("primal_feasibility_tolerance", 1e-10);
        model.set_option("dual_feasibility_tolerance", 1e-10);
        model.try_solve().ok().filter(|solved| solved.status() == HighsModelStatus::Optimal)
    }

    /// The lowest point that the planes allow within `radius` of `centre`, along each axis.
    pub(super) fn lowest(&self, centre: &[f64], radius: f64) -> Option<Vec<f64>> {
        Some(self.minimise(centre, radius)?.get_solution().columns()[..centre.len()].to_vec())
    }

    /// The shares, which add up to 1, in which the planes make the highest one that is exactly level.
    pub(super) fn level(&self) -> Option<Chain<usize>> {
        let count = self.0.first()?.slopes.len();
        let solution = self.minimise(&vec![0.0; count], f64::INFINITY)?.get_solution();
        let used: Vec<usize> = (0..self.0.len()).filter(|&plane| solution.dual_rows()[plane] != 0.0).collect();
        let column = |&plane: &usize| {
            self.0[plane].slopes.iter().chain([&1]).map(|&slope| Rational::ratio(slope, 1)).enumerate().collect()
        };
        let shares = solve_exactly(&used.iter().map(column).collect::<Vec<_>>(), &Chain::unit(count))?;
        shares.iter().map(|(at, share)| (!share.is_negative()).then(|| (used[*at], share.clone()))).collect()
    }
}
