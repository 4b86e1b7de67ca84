//! Persistent homology over Q: pairs, cycles and cocycles.

mod annotations;
mod apparent;
mod barcode;
mod bits;
mod coboundary;
mod cohomology;
mod components;
mod deaths;
mod homology;
mod lunes;
mod sweep;

pub(crate) use barcode::Bar;
pub use barcode::Barcode;
pub(crate) use deaths::death_simplices;

use crate::complex::{Chain, Complex, Filtration, Simplex, Stage};
use crate::error::Result;
use crate::observer::Observer;
use apparent::apparent_cofacet;
use cohomology::Unpaired;
use components::Components;
use homology::{Boundaries, Pairs};

/// Computes the barcode, with a cycle, a cocycle and a volume for each bar above dimension 0.
///
/// Cohomology finds the pairs, one dimension after another. Only then are boundaries reduced, and
/// only those that a bar's cycle needs (Čufar and Virk, involuted persistent homology).
pub(crate) fn persist(mut filtration: Filtration, observer: &dyn Observer) -> Result<Barcode> {
    let complex = Complex::whole(&filtration)?;
    let components = Components::of(&filtration);
    let mut bars = components.bars();
    let mut below = components.pairs();
    for dim in 1..=filtration.dim {
        let columns = cohomology::reduce(&complex, unpaired(&complex, dim, &below), observer);
        let pairs = cohomology::pairs(&columns);
        let (mut fillings, mut closings) = (Boundaries::new(&complex, &pairs), Boundaries::new(&complex, &below));
        for column in columns {
            let (birth, death) = (column.simplex, column.pivot);
            let (cycle, volume) = match death {
                Some(death) if death.rank() == birth.rank() => continue,
                Some(death) => fillings.cycle_and_volume(birth, death),
                None if dim == 1 => (components.close(birth), Chain::default()),
                None => (closings.close(birth), Chain::default()),
            };
            let cocycle = column.cochain.before(death.map(|death| Simplex::first_of(death.rank())));
            bars.push(Bar { birth, death, cycle, cocycle, volume });
        }
        below = pairs;
    }
    bars.sort_unstable_by_key(Bar::order);
    filtration.history.push(Stage::new("persist"));
    Ok(Barcode { filtration, bars })
}

/// The simplices whose coboundaries need reducing: those in no apparent pair, and not cleared by
/// ending a bar of the dimension below.
fn unpaired(complex: &Complex, dim: usize, below: &Pairs) -> Unpaired {
    let cleared: rustc_hash::FxHashSet<Simplex> = below.values().copied().collect();
    let (simplices, among) = complex.select(dim, complex.last, |simplex| {
        apparent_cofacet(complex, simplex).is_none()
            && !cleared.contains(&simplex)
            && (dim == 1 || apparent::apparent_facet(complex, simplex).is_none())
    });
    Unpaired { dim, simplices, among }
}
