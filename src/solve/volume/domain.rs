//! The stretch of the filtration in which a bar's volumes lie, and the cells that every volume must have.
//!
//! A facet is *free* if the volume's boundary may use it, and so has no row.

use std::ops::ControlFlow;

use crate::complex::{Chain, Complex, Simplex};
use crate::program::Program;

/// The forced cells are followed only up to this many vertices. Each takes one of the eight sets that can have a discount.
const MAX_FORCED_VERTICES: usize = 6;

/// It is that of ordered ties, whatever the program's are.
pub(crate) struct VolumeDomain<'a> {
    pub complex: &'a Complex<'a>,
    /// The dimension of the bar.
    pub dim: usize,
    /// The facets up to this one are free: σ, unless the program is stable.
    pub birth: Simplex,
    /// τ.
    pub death: Simplex,
    /// The facets after those and before τ, ascending.
    pub facets: Vec<Simplex>,
    /// The boundary of the bar's initial volume, with that scaled to 1 on τ.
    pub boundary: Chain,
}

/// A facet of a forced cell, which a volume must cover with further cells.
pub(crate) struct ForcedFacet {
    pub facet: Simplex,
    pub cell: Simplex,
    /// Whether those cells' boundary must be -1 on the facet.
    pub negative: bool,
}

impl<'a> VolumeDomain<'a> {
    pub(crate) fn of(program: &Program<'a>) -> Option<Self> {
        let (complex, birth, death) = (program.complex, program.last_of_boundary(), program.bar.death?);
        let facets = match program.bar.dim() {
            1 => {
                let edges = complex.filtration.tables()[1].simplices();
                edges.skip_while(|&edge| edge <= birth).take_while(|&edge| edge < death).collect()
            }
            dim => complex.select(dim, death.rank(), |facet| facet > birth),
        };
        let volume = &program.bar.volume;
        let boundary = complex.boundary(&volume.scaled(&volume.get(death)?.recip()));
        Some(Self { complex, dim: program.bar.dim(), birth, death, facets, boundary })
    }

    /// The place of a facet in `facets`; `None` if it is free.
    pub(crate) fn place(&self, facet: Simplex) -> Option<usize> {
        self.facets.binary_search(&facet).ok()
    }

    /// Visits the cofacets before τ, each with whether the facet is negative in its boundary.
    pub(crate) fn cells_at<B>(
        &self,
        facet: Simplex,
        mut visit: impl FnMut(Simplex, bool) -> ControlFlow<B>,
    ) -> Option<B> {
        self.complex.apexes(facet, 0, 0..=self.death.rank(), |apex, rank| match facet.cofacet(rank, apex) {
            (cell, negative) if cell < self.death => visit(cell, negative),
            _ => ControlFlow::Continue(()),
        })
    }

    /// The *forced* cells are τ, and each cell that is the only other one on a facet of a forced cell. Returns their facets
    /// that are not free, from τ outwards, and their vertices.
    pub(crate) fn forced(&self) -> (Vec<ForcedFacet>, Vec<u32>) {
        let facets_to_cover = |cell, cell_is_negative: bool, entry: Option<Simplex>| {
            let facets =
                self.complex.facets(cell).filter(move |&(facet, _)| facet > self.birth && Some(facet) != entry);
            facets.map(move |(facet, negative)| ForcedFacet { facet, cell, negative: negative == cell_is_negative })
        };
        let mut forced_facets: Vec<ForcedFacet> = facets_to_cover(self.death, false, None).collect();
        let (mut vertices, mut next) = (self.death.vertices().to_vec(), 0);
        while next < forced_facets.len() && vertices.len() < MAX_FORCED_VERTICES {
            let ForcedFacet { facet, cell: own, negative } = forced_facets[next];
            let mut others = Vec::new();
            self.cells_at(facet, |cell, sign| {
                if cell != own {
                    others.push((cell, sign));
                }
                if others.len() > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            if let [(cell, sign)] = others[..]
                && let Some(&apex) = cell.vertices().iter().find(|vertex| !vertices.contains(vertex))
            {
                vertices.push(apex);
                forced_facets.extend(facets_to_cover(cell, sign != negative, Some(facet)));
            }
            next += 1;
        }
        (forced_facets, vertices)
    }
}
