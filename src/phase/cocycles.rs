//! A few cocycles on one component, in whole numbers, and the harmonic cocycle in the class of each.

use rayon::prelude::*;

use super::component::Component;
use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::exact::Rational;
use crate::graph::laplacian::Multigrid;

/// The relative residuals to which the linear systems are solved: for a phase, and for the choice among classes.
const FINE: f64 = 1e-8;
const ROUGH: f64 = 1e-6;

pub(super) struct Cocycles {
    /// The edges on which any of them is not zero, in filtration order, with their ends.
    pub support: Vec<(Simplex, [usize; 2])>,
    /// For each cocycle, its value on each of those edges.
    pub values: Vec<Vec<i64>>,
    /// For each cocycle and each node, its sum along the spanning tree's path from node 0.
    pub integrals: Vec<Vec<i64>>,
}

impl Cocycles {
    /// The part of each cochain that is on the component, times what clears its fractions.
    pub(super) fn on(component: &Component, cochains: &[Chain]) -> Result<Self> {
        let restrict = |cochain: &Chain| {
            let terms = cochain.up_to(Simplex::last_of(component.rank)).iter();
            terms.filter(|(edge, _)| component.contains(*edge)).cloned().collect::<Chain>().primitive()
        };
        let cochains: Vec<Chain> = cochains.iter().map(restrict).collect();
        let mut edges: Vec<Simplex> = cochains.iter().flat_map(Chain::keys).collect();
        edges.sort();
        edges.dedup();
        let mut values = vec![vec![0; edges.len()]; cochains.len()];
        for (cochain, values) in cochains.iter().zip(&mut values) {
            let mut place = 0;
            for (edge, value) in cochain {
                place += edges[place..].iter().take_while(|&other| other < edge).count();
                // With 32 bits, no sum along a path overflows.
                let Some(value) = value.to_integer().and_then(|value| i32::try_from(value).ok()) else {
                    return Err(Error::data("the loop's cocycle winds more than 2³¹ times along one edge")
                        .remedy("choose a longer bar, or a lesser --at"));
                };
                values[place] = i64::from(value);
            }
        }
        let support: Vec<_> = edges.into_iter().filter_map(|edge| Some((edge, component.ends(edge)?))).collect();
        let integrals = values.iter().map(|values| integral(&component.parents, &support, values)).collect();
        Ok(Self { support, values, integrals })
    }

    /// For each cocycle φ, the f that minimises Σ w (φ − δf)², from the normal equations L f = δᵀ w φ.
    fn potentials(&self, component: &Component, solver: &Multigrid, tolerance: f64) -> Result<Vec<Vec<f64>>> {
        let potential = |values: &Vec<i64>| {
            let mut divergence = vec![0.0; component.vertices.len()];
            for (&(_, [from, to]), &value) in self.support.iter().zip(values) {
                let current = f64::from(component.weight([from, to])) * value as f64;
                divergence[from] -= current;
                divergence[to] += current;
            }
            solver.solve(&divergence, tolerance)
        };
        self.values.par_iter().map(potential).collect::<Option<_>>().ok_or_else(|| {
            Error::failure("the least-squares problem of the phase did not converge").remedy("try another --at")
        })
    }

    /// For each node, the sum of the first cocycle's harmonic φ − δf along the spanning tree's path to it, up to a constant.
    pub(super) fn harmonic_integral(&self, component: &Component, solver: &Multigrid) -> Result<Vec<f64>> {
        let potentials = self.potentials(component, solver, FINE)?;
        Ok(self.integrals[0].iter().zip(&potentials[0]).map(|(&sum, f)| sum as f64 - f).collect())
    }

    /// The inner products Σ w h h′ of the harmonic cocycles. The *energy* of a class is that of its own with itself.
    pub(super) fn inner_products(&self, component: &Component, solver: &Multigrid) -> Result<Vec<Vec<f64>>> {
        let potentials = self.potentials(component, solver, ROUGH)?;
        // A harmonic cocycle is orthogonal to every coboundary, so its product with h′ is that with the sparse φ′.
        let product = |values: &[i64], f: &[f64], others: &[i64]| -> f64 {
            let terms = self.support.iter().zip(values).zip(others).map(|((&(_, [from, to]), &value), &other)| {
                f64::from(component.weight([from, to])) * (value as f64 - (f[to] - f[from])) * other as f64
            });
            terms.sum()
        };
        let row =
            |(values, f): (&Vec<i64>, &Vec<f64>)| self.values.iter().map(|others| product(values, f, others)).collect();
        Ok(self.values.iter().zip(&potentials).map(row).collect())
    }

    /// The sum of these multiples of the cocycles.
    pub(super) fn combination(&self, factors: &[Rational]) -> Chain {
        let terms = self.values.iter().zip(factors).flat_map(|(values, factor)| {
            self.support.iter().zip(values).map(move |(&(edge, _), &value)| (edge, factor * &Rational::from(value)))
        });
        terms.filter(|(_, value)| !value.is_zero()).collect()
    }
}

fn integral(parents: &[u32], support: &[(Simplex, [usize; 2])], values: &[i64]) -> Vec<i64> {
    let mut sums = vec![0; parents.len()];
    for (&(_, [from, to]), &value) in support.iter().zip(values) {
        if parents[to] as usize == from {
            sums[to] = value;
        } else if parents[from] as usize == to {
            sums[from] = -value;
        }
    }
    for node in 1..sums.len() {
        sums[node] += sums[parents[node] as usize];
    }
    sums
}
