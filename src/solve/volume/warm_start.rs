//! What the boundary start leaves for the augmented Lagrangian.

use std::ops::ControlFlow;

use super::domain::VolumeDomain;
use crate::complex::Simplex;
use crate::program::Program;
use crate::solve::duals::Duals;

/// Searching this many cells takes about two seconds.
const MAX_CELLS: usize = 200_000;

pub(crate) struct WarmStart<'a> {
    pub domain: VolumeDomain<'a>,
    /// The duals of the boundary program from which the bound was made.
    pub boundary_duals: Duals,
    /// The vertices of the forced cells and of the best boundary, and the hubs of the best filling, ascending.
    pub vertices: Vec<u32>,
}

impl WarmStart<'_> {
    /// The columns that have only those vertices, if they are few. A filling seldom finds a void's volume, or a disc with
    /// many vertices inside, but there is a good one among these.
    pub(crate) fn spanned_cells(&self, program: &Program) -> Option<Vec<Simplex>> {
        let complex = self.domain.complex;
        let mut cells: Vec<Simplex> = self.vertices.iter().filter_map(|&vertex| complex.find(&[vertex])).collect();
        for dim in 0..program.dim {
            let mut grown = Vec::new();
            for cell in cells {
                complex.apexes(cell, cell.vertices()[dim] + 1, 0..=self.domain.death.rank(), |apex, rank| {
                    if self.vertices.binary_search(&apex).is_ok() {
                        grown.push(cell.cofacet(rank, apex).0);
                    }
                    ControlFlow::<()>::Continue(())
                });
                if grown.len() > MAX_CELLS {
                    return None;
                }
            }
            cells = grown;
        }
        cells.retain(|&cell| program.offers(cell));
        Some(cells)
    }
}
