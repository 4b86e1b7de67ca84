//! When each ring is born and dies in a filtration, from the cocycles of its barcode.
//!
//! A ring is born with its last edge, and dies with the last bar in its [class](crate::persistence::classes). Rings may be
//! millions, so the cocycles are indexed by bond, and no ring is made into a chain.

use rayon::prelude::*;

use super::bonds::periodic_box;
use super::link::Link;
use super::list::{Lifespan, RingList};
use crate::complex::{ABSENT, Filtration, Rank, Simplex};
use crate::error::Result;
use crate::exact::{Chain, Rational};
use crate::geometry::HOME;
use crate::persistence::{Barcode, Moments, Needs, last_to_die};

/// Finds the bond that an edge of the filtration is.
struct BondIndex<'a> {
    filtration: &'a Filtration,
    links: &'a [Link],
    /// Where the links of each vertex start.
    starts: Vec<usize>,
}

impl<'a> BondIndex<'a> {
    fn new(filtration: &'a Filtration, links: &'a [Link]) -> Self {
        let mut starts = Vec::with_capacity(filtration.vertex_count + 1);
        links.iter().enumerate().for_each(|(at, link)| starts.resize(link.from as usize + 1, at));
        starts.resize(filtration.vertex_count + 1, links.len());
        Self { filtration, links, starts }
    }

    /// An edge is a bond only if both join the same image.
    fn bond_of(&self, edge: Simplex) -> Option<usize> {
        let (a, b) = edge.ends();
        let first = self.starts[a as usize];
        let own = &self.links[first..self.starts[a as usize + 1]];
        own.binary_search_by_key(&b, |link| link.to).ok()?;
        let image = periodic_box(self.filtration).map_or(HOME, |periodic_box| periodic_box.crossed(a, b));
        Some(first + own.binary_search(&Link::new(a, b, image)?).ok()?)
    }
}

/// The lifespan of each ring, or `None` for one with a bond that is no edge. The barcode is left as it was.
pub(super) fn of(barcode: &mut Barcode, links: &[Link], list: &RingList) -> Result<Vec<Option<Lifespan>>> {
    let (index, mut ranks) = (BondIndex::new(&barcode.filtration, links), vec![ABSENT; links.len()]);
    for edge in barcode.filtration.tables()[1].simplices() {
        if let Some(bond) = index.bond_of(edge) {
            ranks[bond] = edge.rank();
        }
    }
    let birth_of = |ring| list.steps_of(ring).iter().fold(0, |birth, &step| ranks[step as usize / 2].max(birth));
    let births: Vec<Rank> = (0..list.len()).map(birth_of).collect();
    let values = cocycle_values(barcode, links, &births)?;
    let lifespan = |(ring, &birth): (usize, &Rank)| {
        if birth == ABSENT {
            return None;
        }
        let terms = list.steps_of(ring).iter().flat_map(|&step| {
            let alive = values[step as usize / 2].iter().filter(|(bar, _)| barcode.bars[*bar].is_alive_at(birth));
            alive.map(move |(bar, value)| (*bar, value.negated_if(step % 2 == 1)))
        });
        let class: Chain<usize> = terms.collect();
        let last = last_to_die(&barcode.bars, class.keys());
        let death = last.map_or(Some(birth), |bar| barcode.bars[bar].death.map(Simplex::rank));
        Some(Lifespan { birth, death, bar: last.map(|bar| bar as u32) })
    };
    Ok(births.par_iter().enumerate().with_min_len(256).map(lifespan).collect())
}

/// For each bond, the values on it of the cocycles of those loops that are alive at one of these `births`.
fn cocycle_values(barcode: &mut Barcode, links: &[Link], births: &[Rank]) -> Result<Vec<Vec<(usize, Rational)>>> {
    let births = || births.iter().copied().filter(|&birth| birth != ABSENT);
    let moments = Moments::new(births().map(|birth| (1, birth)));
    let needed: Vec<usize> = (0..barcode.bars.len()).filter(|&id| moments.meet(&barcode.bars[id])).collect();
    let deferred: Vec<usize> = needed.iter().copied().filter(|&id| barcode.bars[id].cocycle.is_empty()).collect();
    barcode.complete(|id| Needs { cycle: false, cocycle: deferred.binary_search(&id).is_ok() })?;
    let (index, mut values) = (BondIndex::new(&barcode.filtration, links), vec![Vec::new(); links.len()]);
    let end = Simplex::last_of(births().max().unwrap_or(0));
    for id in needed {
        for (edge, value) in barcode.bars[id].cocycle.up_to(end) {
            if let Some(bond) = index.bond_of(*edge) {
                values[bond].push((id, value.clone()));
            }
        }
    }
    // They can be far larger than the rings.
    deferred.into_iter().for_each(|id| barcode.bars[id].cocycle = Chain::default());
    Ok(values)
}
