//! The result of persistence.

use crate::complex::{Chain, Filtration, Rank, Renaming, Simplex};

/// An interval of a barcode. The three chains are empty in dimension 0, and where they are put off.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bar {
    /// σ, the simplex that creates the class.
    pub(crate) birth: Simplex,
    /// τ, the simplex that kills it.
    pub(crate) death: Option<Simplex>,
    /// z, the initial cycle: the column of R, or of V if the bar never dies, scaled to 1 on σ.
    /// `lp-emit --cycles` may put another in its place.
    pub(crate) cycle: Chain,
    /// φ: 1 on σ, 0 on earlier simplices, and a cocycle at every value before the death.
    pub(crate) cocycle: Chain,
    /// The column of V at τ, scaled so that its boundary has 1 on σ. Empty if the bar never dies.
    pub(crate) volume: Chain,
}

/// Some of a bar's chains.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    /// The initial cycle and volume.
    pub cycle: bool,
    pub cocycle: bool,
}

impl Needs {
    pub(crate) const ALL: Self = Self { cycle: true, cocycle: true };

    pub(super) fn any(self) -> bool {
        self.cycle || self.cocycle
    }
}

impl Bar {
    pub(crate) fn bare(birth: Simplex, death: Option<Simplex>) -> Self {
        Self { birth, death, cycle: Chain::default(), cocycle: Chain::default(), volume: Chain::default() }
    }

    /// Whether the two are one bar, with the same chains as far as both have them.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        let chains = [(&self.cycle, &other.cycle), (&self.cocycle, &other.cocycle), (&self.volume, &other.volume)];
        (self.birth, self.death) == (other.birth, other.death)
            && chains.into_iter().all(|(a, b)| a.is_empty() || b.is_empty() || a == b)
    }

    /// Takes the chains that it lacks from another copy of itself.
    pub(crate) fn take_missing(&mut self, other: Self) {
        let chains =
            [(&mut self.cycle, other.cycle), (&mut self.cocycle, other.cocycle), (&mut self.volume, other.volume)];
        chains.into_iter().filter(|(own, _)| own.is_empty()).for_each(|(own, its)| *own = its);
    }

    /// Those of `needs` that are put off.
    pub(super) fn lacks(&self, needs: Needs) -> Needs {
        let has_cycle = !self.cycle.is_empty() && (self.death.is_none() || !self.volume.is_empty());
        let (cycle, cocycle) = (needs.cycle && !has_cycle, needs.cocycle && self.cocycle.is_empty());
        if self.dim() == 0 { Needs::default() } else { Needs { cycle, cocycle } }
    }

    pub(crate) fn dim(&self) -> usize {
        self.birth.dim()
    }

    /// The rank of the death, or `Rank::MAX` if there is none.
    pub(crate) fn death_rank(&self) -> Rank {
        self.death.map_or(Rank::MAX, Simplex::rank)
    }

    /// A key that orders bars by their death cells, with those that never die last.
    pub(crate) fn death_order(&self) -> (Rank, Option<Simplex>) {
        (self.death_rank(), self.death)
    }

    /// Bars with the same interval are *twins*.
    pub(crate) fn interval(&self) -> (usize, Rank, Rank) {
        (self.dim(), self.birth.rank(), self.death_rank())
    }

    /// The key by which bars are numbered. Twins are neighbours.
    pub(crate) fn order(&self) -> ((usize, Rank, Rank), Simplex) {
        (self.interval(), self.birth)
    }

    pub(crate) fn renamed(&self, names: &Renaming) -> Option<Self> {
        let death = self.death.map_or(Some(None), |death| names.simplex(death).map(Some))?;
        let [cycle, cocycle, volume] = [&self.cycle, &self.cocycle, &self.volume].map(|chain| names.chain(chain));
        Some(Self { birth: names.simplex(self.birth)?, death, cycle: cycle?, cocycle: cocycle?, volume: volume? })
    }

    /// Whether the class is there in the complex at `rank`.
    pub(crate) fn is_alive_at(&self, rank: Rank) -> bool {
        self.birth.rank() <= rank && rank < self.death_rank()
    }
}

/// A filtration with all its bars of positive length.
#[derive(Clone)]
pub struct Barcode {
    pub(crate) filtration: Filtration,
    /// A bar's number is its index here.
    pub(crate) bars: Vec<Bar>,
}

impl Barcode {
    /// The bar's birth and death values; the death may be infinite.
    pub(crate) fn lifespan(&self, bar: &Bar) -> (f64, f64) {
        let value = |simplex| self.filtration.value(simplex);
        (value(bar.birth), bar.death.map_or(f64::INFINITY, value))
    }

    /// The numbers of the bars of a dimension.
    pub(crate) fn of_dim(&self, dim: usize) -> std::ops::Range<usize> {
        self.bars.partition_point(|bar| bar.dim() < dim)..self.bars.partition_point(|bar| bar.dim() <= dim)
    }

    /// The numbers of the bars with the same interval as bar `id`, itself included.
    pub(crate) fn twins(&self, id: usize) -> std::ops::Range<usize> {
        let interval = self.bars[id].interval();
        let before = self.bars.partition_point(|bar| bar.interval() < interval);
        before..self.bars.partition_point(|bar| bar.interval() <= interval)
    }
}
