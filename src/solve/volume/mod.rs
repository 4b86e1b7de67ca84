//! A start for triangle loss that is often the optimum already: a bound and a filling, both found
//! from the shortest boundary that a volume can have.

mod clipping;
mod filling;
mod gauge;
mod rim;

use std::ops::ControlFlow;

pub(super) use gauge::Gauge;

use super::Duals;
use super::search::{Search, Work};
use crate::complex::{Chain, Complex, Simplex};
use crate::error::Result;
use crate::program::Program;
use rim::Rims;

/// Fillings tried for one bar, each from another rim.
const MOST_FILLINGS: usize = 3;

/// The work of the start, for each facet.
const PER_FACET: f64 = 5_000.0;

/// A core has at most this many vertices. Each takes one of the eight sets that can have a discount.
const MOST_CORE_VERTICES: usize = 6;

/// Exploring this many cells takes about two seconds.
const MOST_ON_RIM: usize = 200_000;

/// Hubs of the best filling that join the rim's vertices: a small share of those of a long rim.
const HUBS: usize = 24;

/// The stretch of the filtration in which a bar's ordered volumes lie.
struct Hollow<'a> {
    complex: &'a Complex<'a>,
    /// σ. The facets up to it are free.
    birth: Simplex,
    /// τ.
    death: Simplex,
    /// The facets after σ and before τ, ascending.
    facets: Vec<Simplex>,
    /// The boundary of the bar's initial volume, with that scaled to 1 on τ.
    boundary: Chain,
}

/// What the start leaves for the method of multipliers.
pub(super) struct Footing<'a> {
    hollow: Hollow<'a>,
    /// The duals of the rim program from which the bound was made.
    potential: Duals,
    /// The vertices of the core and the best rim, and the hubs of the best filling, ascending.
    vertices: Vec<u32>,
}

/// A facet of the core that a volume must cover with further cells.
struct Opening {
    facet: Simplex,
    cell: Simplex,
    /// Whether those cells' boundary must be -1 on the facet.
    negative: bool,
}

/// About what [`start`] takes, from an estimate of the number of facets.
pub(super) fn expected_work(program: &Program) -> Work {
    let filtration = program.complex.filtration;
    let edges = (filtration.tables[1].words_up_to(program.range.end().rank()).len() / 3) as f64;
    let cofacets = (edges / filtration.vertex_count as f64 / 4.0).max(1.0);
    (PER_FACET * edges * cofacets.powi(program.dim as i32 - 2)) as Work
}

/// Offers the search a bound and some fillings.
pub(super) fn start(search: &mut Search) -> Result<()> {
    let program = search.program;
    let Some(hollow) = Hollow::of(program) else { return Ok(()) };
    let (openings, core) = hollow.core();
    let (mut rims, mut potential) = (Rims::new(&hollow, &core, &openings), Duals::new());
    let mut tried = Vec::new();
    for with_lunes in [false, true] {
        if let Some(found) = rims.improve(search, with_lunes)?
            && let Some(scale) = clipping::scale(program, &hollow)
        {
            let before = search.bound;
            search.offer_duals(&clipping::duals(program, &hollow, &found, scale, &openings));
            if search.bound > before || potential.is_empty() {
                potential = found.duals.iter().map(|&(row, dual)| (row, scale * dual)).collect();
            }
        }
        for slits in rims.slits() {
            search.report();
            if search.is_open() && tried.len() < MOST_FILLINGS && !tried.contains(&slits) {
                fill(search, &hollow, &slits);
                tried.push(slits);
            }
        }
        if !search.is_open() {
            return Ok(());
        }
    }
    // Few cells of the death's value come before τ, so it matters which vertices they have.
    let tied = program.bar.volume.keys().filter(|cell| cell.rank() == hollow.death.rank());
    let mut vertices = rims.vertices();
    tied.for_each(|cell| vertices.extend(cell.vertices().iter()));
    vertices.extend(hubs(&search.best.chain));
    let vertices = vertices.into_iter().collect();
    search.footing = Some(Footing { hollow, potential, vertices });
    Ok(())
}

/// The vertices that most cells of a volume have. A narrow passage must go through some of them.
fn hubs(volume: &Chain) -> impl Iterator<Item = u32> + use<> {
    let mut corners: Vec<u32> = volume.keys().flat_map(|cell| cell.vertices().to_vec()).collect();
    corners.sort_unstable();
    let mut degrees: Vec<_> = corners.chunk_by(|a, b| a == b).map(|same| (same.len(), same[0])).collect();
    degrees.sort_unstable();
    degrees.into_iter().rev().take(HUBS).map(|(_, vertex)| vertex)
}

fn fill(search: &mut Search, hollow: &Hollow, slits: &[(u32, u32)]) {
    let program = search.program;
    let columns = |volume: Chain| volume.iter().filter(|(cell, _)| program.offers(*cell)).cloned().collect();
    let filling = filling::cheapest(hollow, program.weights, slits, search.deadline);
    if let Some(volume) = filling.and_then(|volume| program.multiple_of(&columns(volume))) {
        search.offer(volume);
    }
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
    fn of(program: &Program<'a>) -> Option<Self> {
        let (complex, birth, death) = (program.complex, program.bar.birth, program.bar.death?);
        let facets = match birth.dim() {
            1 => {
                let edges = complex.filtration.tables[1].simplices();
                edges.skip_while(|&edge| edge <= birth).take_while(|&edge| edge < death).collect()
            }
            dim => complex.select(dim, death.rank(), |facet| facet > birth),
        };
        let volume = &program.bar.volume;
        let boundary = complex.boundary(&volume.scaled(&volume.get(death)?.recip()));
        Some(Self { complex, birth, death, facets, boundary })
    }

    /// The place of a facet in `facets`; `None` if it is free.
    fn place(&self, facet: Simplex) -> Option<usize> {
        self.facets.binary_search(&facet).ok()
    }

    /// Visits the cofacets before τ, each with whether the facet is negative in its boundary.
    fn cells_at<B>(&self, facet: Simplex, mut visit: impl FnMut(Simplex, bool) -> ControlFlow<B>) -> Option<B> {
        self.complex.apexes(facet, 0, 0..=self.death.rank(), |apex, rank| match facet.cofacet(rank, apex) {
            (cell, negative) if cell < self.death => visit(cell, negative),
            _ => ControlFlow::Continue(()),
        })
    }

    /// The *core* is τ and the cells that it forces: each is the only other one on a facet of the
    /// core. Returns the core's facets from τ outwards, and its vertices.
    fn core(&self) -> (Vec<Opening>, Vec<u32>) {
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
