//! The homology class of any cycle, read from the cocycles of a barcode.
//!
//! At any value, the cocycles of the bars that are alive are a basis of the cohomology. So their values on a cycle
//! identify its class, and the cycle is a boundary from the moment that the last bar with a nonzero value has died.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::barcode::Bar;
use crate::complex::{Chain, Rank, Simplex};
use crate::exact::{self, Rational};

/// The value of each bar's cocycle on a cycle, by the bar's place in a list.
pub(crate) type Class = exact::Chain<usize>;

/// The moments at which classes are wanted. They say which bars need their cocycles.
pub(crate) struct Moments {
    /// Dimensions and ranks, ascending.
    moments: Vec<(usize, Rank)>,
}

impl Moments {
    pub(crate) fn new(moments: impl Iterator<Item = (usize, Rank)>) -> Self {
        let mut moments = Vec::from_iter(moments);
        moments.sort_unstable();
        moments.dedup();
        Self { moments }
    }

    /// Those of some cycles, each of which comes with its rank.
    pub(crate) fn of_cycles<'a>(cycles: impl Iterator<Item = (&'a Chain, Rank)>) -> Self {
        Self::new(cycles.filter_map(|(cycle, rank)| Some((cycle.last()?.0.dim(), rank))))
    }

    /// The first of the ranks in a dimension that is at least `least`.
    pub(crate) fn first_from(&self, dim: usize, least: Rank) -> Option<Rank> {
        let &(own_dim, rank) = self.moments.get(self.moments.partition_point(|&moment| moment < (dim, least)))?;
        if own_dim == dim { Some(rank) } else { None }
    }

    /// The last rank in the bar's dimension at which it is alive, if there is one.
    fn last_within(&self, bar: &Bar) -> Option<Rank> {
        let before_death = self.moments.partition_point(|&moment| moment < (bar.dim(), bar.death_rank()));
        let &(dim, rank) = self.moments[..before_death].last()?;
        if dim == bar.dim() && rank >= bar.birth.rank() { Some(rank) } else { None }
    }

    /// Whether the bar is alive at one of them.
    pub(crate) fn meet(&self, bar: &Bar) -> bool {
        self.last_within(bar).is_some()
    }
}

/// The class of each cycle at its rank, which is no less than the ranks of its cells. Each bar that is alive at one of
/// those ranks, in that cycle's dimension, must have its cocycle.
pub(crate) fn classes(bars: &[Bar], cycles: &[(&Chain, Rank)]) -> Vec<Class> {
    let moments = Moments::of_cycles(cycles.iter().copied());
    // Cocycles are much the larger, so they are only read through, and the cycles are indexed.
    let mut holders: FxHashMap<Simplex, SmallVec<[(usize, &Rational); 1]>> = FxHashMap::default();
    for (place, (cycle, _)) in cycles.iter().enumerate() {
        cycle.iter().for_each(|(cell, coefficient)| holders.entry(*cell).or_default().push((place, coefficient)));
    }
    let values_of = |bar: &Bar| -> exact::Chain<usize> {
        let Some(last) = moments.last_within(bar) else { return exact::Chain::default() };
        let products = bar.cocycle.up_to(Simplex::last_of(last)).iter().flat_map(|(cell, value)| {
            let alive = holders.get(cell).into_iter().flatten().filter(|(place, _)| bar.is_alive_at(cycles[*place].1));
            alive.map(move |&(place, coefficient)| (place, value * coefficient))
        });
        products.collect()
    };
    let mut terms = vec![Vec::new(); cycles.len()];
    for (id, values) in bars.par_iter().map(values_of).collect::<Vec<_>>().iter().enumerate() {
        values.iter().for_each(|(place, value)| terms[*place].push((id, value.clone())));
    }
    terms.into_iter().map(Class::from_iter).collect()
}

/// Of the bars with these numbers, the last to die; of several that never do, the youngest.
pub(crate) fn last_to_die(bars: &[Bar], among: impl Iterator<Item = usize>) -> Option<usize> {
    among.max_by_key(|&id| (bars[id].death_order(), id))
}
