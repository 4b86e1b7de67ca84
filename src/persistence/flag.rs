//! Persistence of a flag complex, in the order of Bauer's Ripser: dimension 0, and then one dimension after another.

use rayon::prelude::*;

use super::apparent::{self, apparent_cofacet};
use super::barcode::Bar;
use super::cohomology;
use super::column::Column;
use super::components::Components;
use super::critical_edges::critical_edges;
use super::homology::{Boundaries, Pairs};
use super::sweep::Sweep;
use crate::complex::{Chain, Complex, Simplex};
use crate::observer::Observer;

/// The columns whose cycles are worth a task, and the most tasks.
const TASK: usize = 64;
const MOST_TASKS: usize = 4;

/// Cohomology finds the pairs, one dimension after another. Only then are boundaries reduced, and only those that a
/// bar's cycle needs, if cycles are wanted.
pub(super) fn bars(complex: &Complex, with_cycles: bool, observer: &dyn Observer) -> Vec<Bar> {
    let components = Components::of(complex.filtration);
    let mut bars = components.bars();
    let mut below = components.pairs();
    for dim in 1..=complex.filtration.dim {
        let columns = columns(complex, dim, &below, observer);
        let pairs = cohomology::pairs(&columns);
        // Each task reduces again the boundaries that it shares with others, so they are few.
        let least_columns = (columns.len() / rayon::current_num_threads().min(MOST_TASKS)).max(TASK);
        let start = || (Boundaries::new(complex, &pairs), Boundaries::new(complex, &below));
        let found =
            columns.into_par_iter().with_min_len(least_columns).map_init(start, |(fillings, closings), column| {
                let (birth, death) = (column.simplex, column.pivot);
                let (cycle, volume) = match death {
                    Some(death) if death.rank() == birth.rank() => return None,
                    _ if !with_cycles => Default::default(),
                    Some(death) => fillings.cycle_and_volume(birth, death),
                    None if dim == 1 => (components.close(birth), Chain::default()),
                    None => (closings.close(birth), Chain::default()),
                };
                let cocycle = column.cochain.before(death.map(|death| Simplex::first_of(death.rank())));
                Some(Bar { birth, death, cycle, cocycle, volume })
            });
        bars.par_extend(found.flatten_iter());
        below = pairs;
    }
    bars.sort_unstable_by_key(Bar::order);
    bars
}

/// The reduced columns of one dimension, given the pairs of the one below.
pub(super) fn columns(complex: &Complex, dim: usize, below: &Pairs, observer: &dyn Observer) -> Vec<Column> {
    let sweep = Sweep::plan(complex, dim);
    cohomology::reduce(complex, unpaired(complex, dim, sweep.as_ref(), below), sweep, observer)
}

/// The simplices whose coboundaries need reducing: those in no apparent pair, less those that end a bar of the
/// dimension below. To skip those is *clearing* (Chen and Kerber, 2011).
fn unpaired(complex: &Complex, dim: usize, sweep: Option<&Sweep>, below: &Pairs) -> Vec<Simplex> {
    let cleared: rustc_hash::FxHashSet<Simplex> = below.values().copied().collect();
    if dim == 1
        && let Some(mut edges) = critical_edges(complex)
    {
        edges.retain(|edge| !cleared.contains(edge));
        return edges;
    }
    let is_unpaired = |simplex| {
        apparent_cofacet(complex, simplex).is_none()
            && !cleared.contains(&simplex)
            && (dim == 1 || apparent::apparent_facet(complex, simplex).is_none())
    };
    match sweep {
        Some(sweep) if dim > 1 => sweep.select(is_unpaired),
        _ => complex.select(dim, complex.last, is_unpaired),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builders::{Limits, Rips, Triangle};
    use crate::complex::Filtration;
    use crate::observer::Silent;

    /// Points on a sphere of dimension `top`, with noise, and distances rounded to `steps` in a unit.
    fn sphere(rng: &mut fastrand::Rng, top: usize, count: usize, steps: f64) -> Filtration {
        let noise = rng.f64().powi(2);
        let point = |_| {
            let direction: Vec<f64> = (0..=top).map(|_| rng.f64() - 0.5).collect();
            let radius = (1.0 + noise * rng.f64()) / direction.iter().map(|x| x * x).sum::<f64>().sqrt();
            direction.iter().map(|x| radius * x).collect()
        };
        let points: Vec<Vec<f64>> = (0..count).map(point).collect();
        let distance = |a: usize, b: usize| points[a].iter().zip(&points[b]).map(|(x, y)| (x - y).powi(2)).sum::<f64>();
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        let entries: Vec<f64> = pairs.map(|(a, b)| (distance(a, b).sqrt() * steps).ceil() / steps).collect();
        let rips = Rips { dim: top, threshold: rng.bool().then(|| 1.0 + 2.0 * rng.f64()), limits: Limits::default() };
        rips.of_distances(&Triangle::lower(&entries).unwrap(), None, &Silent).unwrap()
    }

    /// Small cases never reach a sweep through the commands, so this one hands it columns at random.
    #[test]
    fn the_lunes_and_the_sweep_agree_with_the_plain_reduction() {
        let (mut rng, mut swept) = (fastrand::Rng::with_seed(4), 0);
        for case in 0..240 {
            let (top, steps) = (1 + case % 3, [2.0, 5.0, 40.0, 1e9][case / 3 % 4]);
            let count = rng.usize(10..[70, 36, 22][top - 1]);
            let filtration = sphere(&mut rng, top, count, steps);
            let complex = Complex::whole(&filtration).unwrap();
            let mut below = Components::of(&filtration).pairs();
            for dim in 1..=top {
                let (sweep, simplices) = (Sweep::plan(&complex, dim).unwrap(), unpaired(&complex, dim, None, &below));
                assert_eq!(unpaired(&complex, dim, Some(&sweep), &below), simplices, "case {case}");
                let plain = cohomology::reduce(&complex, simplices.clone(), None, &Silent);
                let (columns, count) = cohomology::sweep_past(&complex, simplices, &sweep, 1 << rng.u32(..8) >> 1);
                below = cohomology::pairs(&plain);
                assert_eq!(cohomology::pairs(&columns), below, "case {case}");
                let cofacets = complex.select(dim + 1, complex.last, |_| true);
                for column in columns.iter().rev().step_by(1 + columns.len() / 8) {
                    let value = |cofacet| complex.boundary(&Chain::unit(cofacet)).pair(column.cochain.terms());
                    assert_eq!(cofacets.iter().copied().find(|&cofacet| !value(cofacet).is_zero()), column.pivot);
                    assert_eq!(column.cochain.terms()[0], (column.simplex, crate::exact::Rational::ONE));
                }
                swept += count;
            }
        }
        assert!(swept > 500, "only {swept} columns were swept");
    }
}
