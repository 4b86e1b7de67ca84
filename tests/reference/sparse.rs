//! The definitions once more, with sparse vectors, for clouds too large for `naive`.

use std::collections::{BTreeMap, HashMap};

use highs::{ColProblem, HighsModelStatus, Sense};
use num_rational::Rational64;
use num_traits::{One, ToPrimitive, Zero};

use crate::naive::Simplex;
use crate::shapes::Cloud;

/// Coefficients by position in filtration order.
pub type Vector = BTreeMap<usize, Rational64>;

pub struct Rips {
    /// By dimension, in filtration order.
    pub cells: Vec<Vec<Simplex>>,
    boundaries: Vec<Vec<Vector>>,
}

/// A bar that dies, with the columns of R and V at its death, scaled to 1 on σ.
pub struct Bar {
    pub sigma: usize,
    pub tau: usize,
    pub cycle: Vector,
    pub volume: Vector,
}

fn subtract(vector: &mut Vector, factor: Rational64, other: &Vector) {
    for (&at, entry) in other {
        let sum = vector.entry(at).or_default();
        *sum -= factor * entry;
        if sum.is_zero() {
            vector.remove(&at);
        }
    }
}

impl Rips {
    pub fn new(cloud: &Cloud, top: usize) -> Self {
        let length = |a: u32, b: u32| {
            cloud[a as usize].iter().zip(&cloud[b as usize]).map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt()
        };
        let count = cloud.len() as u32;
        let mut cells =
            vec![(0..count).map(|vertex| Simplex { value: 0.0, vertices: vec![vertex] }).collect::<Vec<_>>()];
        let mut boundaries = vec![Vec::new()];
        for dim in 0..=top {
            let mut next = Vec::new();
            for Simplex { value, vertices } in &cells[dim] {
                for apex in vertices[dim] + 1..count {
                    let value = vertices.iter().map(|&vertex| length(vertex, apex)).fold(*value, f64::max);
                    next.push(Simplex { value, vertices: [&vertices[..], &[apex]].concat() });
                }
            }
            next.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.vertices.cmp(&b.vertices)));
            let places: HashMap<_, _> = cells[dim].iter().enumerate().map(|(at, cell)| (&cell.vertices, at)).collect();
            let boundary = |Simplex { vertices, .. }: &Simplex| {
                let face = |at: usize| places[&[&vertices[..at], &vertices[at + 1..]].concat()];
                (0..vertices.len()).map(|at| (face(at), (-Rational64::one()).pow(at as i32))).collect()
            };
            boundaries.push(next.iter().map(boundary).collect());
            cells.push(next);
        }
        Self { cells, boundaries }
    }

    /// The bars of a dimension above 0 in the order of their numbers, by the standard reduction.
    pub fn bars(&self, dim: usize) -> Vec<Bar> {
        let mut reduced: HashMap<usize, Bar> = HashMap::new();
        for (tau, boundary) in self.boundaries[dim + 1].iter().enumerate() {
            let (mut cycle, mut steps) = (boundary.clone(), Vec::new());
            while let Some((low, &factor)) = cycle.last_key_value()
                && let Some(earlier) = reduced.get(low)
            {
                subtract(&mut cycle, factor, &earlier.cycle);
                steps.push((factor, earlier.sigma));
            }
            let Some((&sigma, &leading)) = cycle.last_key_value() else { continue };
            let mut volume = Vector::from([(tau, Rational64::one())]);
            steps.into_iter().for_each(|(factor, low)| subtract(&mut volume, factor, &reduced[&low].volume));
            cycle.values_mut().chain(volume.values_mut()).for_each(|entry| *entry /= leading);
            reduced.insert(sigma, Bar { sigma, tau, cycle, volume });
        }
        let key = |bar: &Bar| (self.cells[dim][bar.sigma].value, self.cells[dim + 1][bar.tau].value, bar.sigma);
        let mut bars: Vec<Bar> = reduced.into_values().filter(|bar| key(bar).0 < key(bar).1).collect();
        bars.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
        bars
    }

    /// The fewest cells of a volume with 1 on τ, cells before τ, and no boundary after σ.
    pub fn least_volume(&self, dim: usize, bar: &Bar) -> f64 {
        let (mut problem, columns) = (ColProblem::default(), &self.boundaries[dim + 1]);
        let side = |row| -columns[bar.tau].get(&row).map_or(0.0, |entry| entry.to_f64().unwrap());
        let rows: Vec<_> =
            (bar.sigma + 1..self.cells[dim].len()).map(|row| problem.add_row(side(row)..=side(row))).collect();
        for (column, sign) in columns[..bar.tau].iter().flat_map(|column| [(column, 1.0), (column, -1.0)]) {
            let entries =
                column.range(bar.sigma + 1..).map(|(row, x)| (rows[row - bar.sigma - 1], sign * x.to_f64().unwrap()));
            problem.add_column(1.0, 0.0.., entries);
        }
        let mut model = problem.optimise(Sense::Minimise);
        model.make_quiet();
        model.set_option("threads", 1);
        let solved = model.solve();
        assert_eq!(solved.status(), HighsModelStatus::Optimal);
        1.0 + solved.objective_value()
    }
}
