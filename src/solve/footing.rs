//! Where a bar's volumes lie, and what the search for one has found out about that place.

use std::ops::ControlFlow;

use super::duals::Duals;
use crate::complex::{Chain, Complex, Simplex};
use crate::program::Program;

/// A core has at most this many vertices. Each takes one of the eight sets that can have a discount.
const MOST_CORE_VERTICES: usize = 6;

/// Exploring this many cells takes about two seconds.
const MOST_ON_RIM: usize = 200_000;

/// The stretch of the filtration in which a bar's ordered volumes lie.
pub(super) struct Hollow<'a> {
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

/// What the start leaves for the method of multipliers.
pub(super) struct Footing<'a> {
    pub hollow: Hollow<'a>,
    /// The duals of the rim program from which the bound was made.
    pub potential: Duals,
    /// The vertices of the core and the best rim, and the hubs of the best filling, ascending.
    pub vertices: Vec<u32>,
}

/// A facet of the core that a volume must cover with further cells.
pub(super) struct Opening {
    pub facet: Simplex,
    pub cell: Simplex,
    /// Whether those cells' boundary must be -1 on the facet.
    pub negative: bool,
}

impl Footing<'_> {
    /// The columns that have no vertices but the footing's, if they are few. A filling seldom finds a
    /// void's volume, or a disc with many vertices inside, but there is a good one among these.
    pub(super) fn cells_on_rim(&self, program: &Program) -> Option<Vec<Simplex>> {
        let complex = self.hollow.complex;
        let mut cells: Vec<Simplex> = self.vertices.iter().filter_map(|&vertex| complex.find(&[vertex])).collect();
        for dim in 0..program.dim {
            let mut grown = Vec::new();
            for cell in cells {
                complex.apexes(cell, cell.vertices()[dim] + 1, 0..=self.hollow.death.rank(), |apex, rank| {
                    grown.extend(self.vertices.binary_search(&apex).ok().map(|_| cell.cofacet(rank, apex).0));
                    ControlFlow::<()>::Continue(())
                });
                if grown.len() > MOST_ON_RIM {
                    return None;
                }
            }
            cells = grown;
        }
        cells.retain(|&cell| program.offers(cell));
        Some(cells)
    }
}

impl<'a> Hollow<'a> {
    pub(super) fn of(program: &Program<'a>) -> Option<Self> {
        let (complex, birth, death) = (program.complex, program.last_of_rim(), program.bar.death?);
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
    pub(super) fn place(&self, facet: Simplex) -> Option<usize> {
        self.facets.binary_search(&facet).ok()
    }

    /// Visits the cofacets before τ, each with whether the facet is negative in its boundary.
    pub(super) fn cells_at<B>(
        &self,
        facet: Simplex,
        mut visit: impl FnMut(Simplex, bool) -> ControlFlow<B>,
    ) -> Option<B> {
        self.complex.apexes(facet, 0, 0..=self.death.rank(), |apex, rank| match facet.cofacet(rank, apex) {
            (cell, negative) if cell < self.death => visit(cell, negative),
            _ => ControlFlow::Continue(()),
        })
    }

    /// The *core* is τ and the cells that it forces: each is the only other one on a facet of the
    /// core. Returns the core's facets from τ outwards, and its vertices.
    pub(super) fn core(&self) -> (Vec<Opening>, Vec<u32>) {
        let openings_of = |cell, cell_is_negative: bool, entry: Option<Simplex>| {
            let facets =
                self.complex.facets(cell).filter(move |&(facet, _)| facet > self.birth && Some(facet) != entry);
            facets.map(move |(facet, negative)| Opening { facet, cell, negative: negative == cell_is_negative })
        };
        let mut openings: Vec<Opening> = openings_of(self.death, false, None).collect();
        let (mut vertices, mut next) = (self.death.vertices().to_vec(), 0);
        while next < openings.len() && vertices.len() < MOST_CORE_VERTICES {
            let Opening { facet, cell: own, negative } = openings[next];
            let mut others = Vec::new();
            self.cells_at(facet, |cell, sign| {
                others.extend((cell != own).then_some((cell, sign)));
                if others.len() > 1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            if let [(cell, sign)] = others[..]
                && let Some(&apex) = cell.vertices().iter().find(|vertex| !vertices.contains(vertex))
            {
                vertices.push(apex);
                openings.extend(openings_of(cell, sign != negative, Some(facet)));
            }
            next += 1;
        }
        (openings, vertices)
    }
}
