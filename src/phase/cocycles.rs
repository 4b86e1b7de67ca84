//! A few cocycles on one component, in whole numbers, and the harmonic cocycle in the class of each.

use super::component::Component;
use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::graph::laplacian::{Laplacian, Multigrid};

pub(super) struct Cocycles {
    /// The edges on which any of them is not zero, in filtration order, with their ends.
    pub support: Vec<(Simplex, [usize; 2])>,
    /// For each cocycle, its value on each of those edges.
    pub values: Vec<Vec<i64>>,
    /// For each cocycle and each node, its sum along the spanning tree's path from node 0.
    pub integrals: Vec<Vec<i64>>,
}

/// The harmonic cocycles h = φ − δf.
pub(super) struct Harmonics {
    /// As [`Cocycles::integrals`].
    pub integrals: Vec<Vec<f64>>,
    /// Their inner products Σ w h h′. The *energy* of a class is that of its harmonic cocycle with itself.
    pub gram: Vec<Vec<f64>>,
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

    /// Solves the normal equations L f = δᵀ w φ for each cocycle. `None` if the solver fails on one.
    pub(super) fn smooth(&self, component: &Component, laplacian: Laplacian) -> Option<Harmonics> {
        let weighted = || self.support.iter().map(|&(_, ends)| (ends, f64::from(component.weight(ends))));
        let (solver, mut harmonics) =
            (Multigrid::new(laplacian), Harmonics { integrals: Vec::new(), gram: Vec::new() });
        for (values, integral) in self.values.iter().zip(&self.integrals) {
            let mut divergence = vec![0.0; integral.len()];
            for (([from, to], weight), &value) in weighted().zip(values) {
                divergence[from] -= weight * value as f64;
                divergence[to] += weight * value as f64;
            }
            let f = solver.solve(&divergence)?;
            harmonics.integrals.push(integral.iter().zip(&f).map(|(&sum, at)| sum as f64 - (at - f[0])).collect());
            // A harmonic cocycle is orthogonal to every coboundary, so its product with h′ is that with the sparse φ′.
            let currents =
                weighted().zip(values).map(|(([from, to], w), &value)| w * (value as f64 - (f[to] - f[from])));
            let currents: Vec<f64> = currents.collect();
            let product =
                |other: &Vec<i64>| currents.iter().zip(other).map(|(current, &value)| current * value as f64).sum();
            harmonics.gram.push(self.values.iter().map(product).collect());
        }
        Some(harmonics)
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
