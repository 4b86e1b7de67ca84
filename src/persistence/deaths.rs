//! A column basis of a boundary matrix: the simplices whose columns do not reduce to zero.

use super::apparent::apparent_cofacet;
use super::cohomology;
use super::components::Components;
use super::flag::columns;
use super::pairing::{CriticalCubes, Pairing, Purpose};
use crate::complex::{Complex, Simplex};
use crate::observer::Silent;

/// The simplices that end a class of dimension `dim`, bars of zero length included, in filtration
/// order. Those up to any value have boundaries that are a basis of the boundaries at that value.
pub(crate) fn death_simplices(complex: &Complex, dim: usize) -> Vec<Simplex> {
    if let Some(cubes) = complex.cubes() {
        let critical = CriticalCubes::of(cubes);
        let pairing = Pairing::new(&critical, dim, Purpose::Pairs, &Silent);
        return complex.select(dim + 1, complex.last, |cube| pairing.is_death(cube));
    }
    let mut pairs = Components::of(complex.filtration).pairs();
    for dim in 1..=dim {
        let columns = columns(complex, dim, &pairs, &Silent);
        pairs = cohomology::pairs(&columns);
    }
    let births = complex.select(dim, complex.last, |_| true);
    let apparent = births.into_iter().filter_map(|birth| apparent_cofacet(complex, birth));
    let mut deaths: Vec<Simplex> = apparent.chain(pairs.into_values()).collect();
    deaths.sort_unstable();
    deaths
}
