//! Linear systems in the Laplacian of a connected graph with positive weights.
//!
//! `matrix.rs` holds the matrix, and `aggregation.rs` makes a smaller graph of it. This file solves by flexible conjugate
//! gradients, preconditioned by aggregation-based algebraic multigrid with a K-cycle. Plain conjugate gradients would take
//! a step for each edge of the graph's diameter, and these take a few dozen whatever its shape.
//!
//! Source: Notay and Vassilevski, *Recursive Krylov-based multigrid cycles* (2008).
//!
//! Invariant: every right-hand side sums to zero, so it has a solution, which is unique up to a constant. Sums are taken
//! in a fixed order, so no bit of the result depends on the number of threads.

mod aggregation;
mod matrix;

use aggregation::Aggregates;
pub(crate) use matrix::{Laplacian, Neighbour};

use crate::observer::leave_if_stopped;

/// Far more steps than any graph has been seen to need.
const MOST_STEPS: usize = 1000;

/// The damping of Jacobi's iteration, which is the smoother. It must be below 1.
const DAMPING: f64 = 0.8;

/// A coarser level gets two steps only if it is this many times smaller, so that a cycle takes linear time.
const LEAST_SHRINKING: usize = 3;

/// A Laplacian, with ever smaller ones below it. The last has one node.
pub(crate) struct Multigrid {
    matrix: Laplacian,
    coarser: Option<(Aggregates, Box<Multigrid>)>,
}

impl Multigrid {
    pub(crate) fn new(matrix: Laplacian) -> Self {
        if matrix.len() <= 1 {
            return Self { matrix, coarser: None };
        }
        let aggregates = Aggregates::of(&matrix);
        let coarser = Box::new(Self::new(aggregates.contract(&matrix)));
        Self { matrix, coarser: Some((aggregates, coarser)) }
    }

    /// An x with L x = `rhs`. `None` unless its residual, computed afresh, is at most `tolerance` times the right-hand side,
    /// in the Euclidean norm.
    pub(crate) fn solve(&self, rhs: &[f64], tolerance: f64) -> Option<Vec<f64>> {
        let allowed = tolerance * tolerance * dot(rhs, rhs);
        // The residual that the steps keep drifts from the true one, so they aim a little lower.
        let solution = self.conjugate_gradients(rhs.to_vec(), MOST_STEPS, allowed / 2.0);
        let residual = self.matrix.map_product(&solution, |node, product| rhs[node] - product);
        if dot(&residual, &residual) <= allowed { Some(solution) } else { None }
    }

    /// Starts from zero, and stops after so many `steps`, or once the residual's squared norm is at most `enough`.
    fn conjugate_gradients(&self, mut residual: Vec<f64>, steps: usize, enough: f64) -> Vec<f64> {
        let mut solution = vec![0.0; residual.len()];
        // The last direction, its product with the matrix, and the dot product of the two.
        let mut previous: Option<(Vec<f64>, Vec<f64>, f64)> = None;
        for _ in 0..steps {
            leave_if_stopped();
            remove_mean(&mut residual);
            if dot(&residual, &residual) <= enough {
                break;
            }
            let mut direction = self.precondition(&residual);
            if let Some((last, product, energy)) = &previous {
                let overlap = dot(&direction, product) / energy;
                add_multiple(&mut direction, -overlap, last);
            }
            let product = self.matrix.map_product(&direction, |_, product| product);
            let energy = dot(&direction, &product);
            if energy <= 0.0 {
                break;
            }
            let length = dot(&direction, &residual) / energy;
            add_multiple(&mut solution, length, &direction);
            add_multiple(&mut residual, -length, &product);
            previous = Some((direction, product, energy));
        }
        solution
    }

    /// One cycle: smooths, corrects on the coarser level, and smooths again.
    fn precondition(&self, rhs: &[f64]) -> Vec<f64> {
        let Some((aggregates, coarser)) = &self.coarser else { return vec![0.0; rhs.len()] };
        let jacobi_step = |node: usize, residual: f64| DAMPING * residual / self.matrix.diagonal(node);
        let mut guess: Vec<f64> = rhs.iter().enumerate().map(|(node, &entry)| jacobi_step(node, entry)).collect();
        let residual = self.matrix.map_product(&guess, |node, product| rhs[node] - product);
        let steps = if LEAST_SHRINKING * coarser.matrix.size() <= self.matrix.size() { 2 } else { 1 };
        aggregates.prolong(&coarser.conjugate_gradients(aggregates.restrict(&residual), steps, 0.0), &mut guess);
        self.matrix.map_product(&guess, |node, product| guess[node] + jacobi_step(node, rhs[node] - product))
    }
}

/// Four partial sums let the processor add in parallel.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

/// Rounding leaves a constant in a residual, which no step can remove.
fn remove_mean(values: &mut [f64]) {
    let (lanes, rest) = values.as_chunks::<4>();
    let sums = lanes.iter().fold([0.0; 4], |sums, lanes| std::array::from_fn(|lane| sums[lane] + lanes[lane]));
    let mean = sums.iter().chain(rest).sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::seeded;

    fn laplacian(count: usize, edges: &[(usize, usize, f32)]) -> Laplacian {
        let mut rows = vec![Vec::new(); count];
        for &(a, b, weight) in edges {
            rows[a].push(Neighbour { node: b as u32, weight });
            rows[b].push(Neighbour { node: a as u32, weight });
        }
        let mut matrix = Laplacian::with_capacity(count, 0);
        rows.into_iter().for_each(|row| matrix.push_row(row));
        matrix
    }

    #[test]
    fn a_potential_is_found_again_from_its_currents() {
        for mut rng in seeded(60) {
            let (count, reach) = (rng.usize(1..120), rng.usize(1..120));
            let mut edges = Vec::new();
            for b in 1..count {
                for _ in 0..rng.usize(1..4) {
                    edges.push((rng.usize(b.saturating_sub(reach)..b), b, 0.1_f32.powi(rng.i32(0..4))));
                }
            }
            let (potential, mut rhs) = (Vec::from_iter((0..count).map(|_| rng.f64())), vec![0.0; count]);
            for &(a, b, weight) in &edges {
                let current = f64::from(weight) * (potential[a] - potential[b]);
                (rhs[a], rhs[b]) = (rhs[a] + current, rhs[b] - current);
            }
            let found = Multigrid::new(laplacian(count, &edges)).solve(&rhs, 1e-9).unwrap();
            assert!((0..count).all(|at| (found[at] - found[0] - potential[at] + potential[0]).abs() < 1e-4));
        }
    }

    #[test]
    fn a_long_ring_takes_few_steps() {
        let count = 3000;
        let edges: Vec<_> = (0..count).map(|a| (a, (a + 1) % count, 1.0)).collect();
        let (solver, mut rhs) = (Multigrid::new(laplacian(count, &edges)), vec![0.0; count]);
        (rhs[0], rhs[count - 1]) = (-1.0, 1.0);
        let found = solver.conjugate_gradients(rhs, 40, 0.0);
        assert!((0..count).all(|at| (found[at] - found[0] - at as f64 / count as f64).abs() < 1e-6));
    }

    #[test]
    fn a_system_with_no_solution_is_refused() {
        assert_eq!(Multigrid::new(laplacian(2, &[(0, 1, 1.0)])).solve(&[1.0, 0.0], 1e-9), None);
    }
}
