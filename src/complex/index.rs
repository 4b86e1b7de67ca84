//! Faces and cofaces on demand, whatever the kind of complex.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::OnceLock;

use rayon::iter::Either;

use super::cubical::CubicalIndex;
use super::cubical::cubes::Cubes;
use super::filtration::{ComplexKind, Filtration};
use super::flag::FlagIndex;
use super::given_lengths::LengthLists;
use super::interface::CellIndex;
use super::listed::ListedIndex;
use super::listed::incidence::Incidence;
use super::simplex::{Chain, Rank, Simplex};
use super::simplicial::{SimplexIndex, Skeleton};
use super::squared_lengths::SquaredLengths;
use crate::error::{Error, Result};

/// The index of each kind of complex. Only code that chooses an algorithm for each kind needs to match on it.
pub(crate) enum Index<'a> {
    Flag(FlagIndex<'a>),
    Listed(ListedIndex<'a>),
    Cubical(CubicalIndex<'a>),
}

/// Evaluates one expression on whichever index a complex has.
macro_rules! ask {
    ($complex:expr, $index:ident => $answer:expr) => {
        match &$complex.index {
            Index::Flag($index) => $answer,
            Index::Listed($index) => $answer,
            Index::Cubical($index) => $answer,
        }
    };
}

impl<'a> Index<'a> {
    fn up_to(filtration: &'a Filtration, last: Rank) -> Option<Self> {
        let top = filtration.dim + 1;
        let skeleton = || Skeleton::new(filtration.tables(), filtration.vertex_count, top, last);
        Some(match &filtration.kind {
            ComplexKind::Flag(_) => Self::Flag(FlagIndex::new(skeleton()?)?),
            ComplexKind::Listed(cells) => {
                Self::Listed(ListedIndex::new(cells, skeleton()?, last >= filtration.last_rank())?)
            }
            ComplexKind::Cubical(cells) => Self::Cubical(CubicalIndex::new(cells, top, last)),
        })
    }
}

/// The part of a filtration up to some rank, indexed for walking.
pub(crate) struct Complex<'a> {
    pub filtration: &'a Filtration,
    /// The greatest rank indexed.
    pub last: Rank,
    pub index: Index<'a>,
    squared_lengths: OnceLock<Option<SquaredLengths>>,
    length_lists: OnceLock<LengthLists>,
}

impl<'a> Complex<'a> {
    pub(crate) fn whole(filtration: &'a Filtration) -> Result<Self> {
        Self::up_to(filtration, filtration.last_rank())
    }

    /// Fails if a simplex is repeated, or comes before one of its faces.
    pub(crate) fn up_to(filtration: &'a Filtration, last: Rank) -> Result<Self> {
        let Some(index) = Index::up_to(filtration, last) else {
            let cause = "the filtration repeats a simplex, or has one before its face";
            return Err(Error::data(cause).remedy("build it again"));
        };
        Ok(Self { filtration, last, index, squared_lengths: OnceLock::new(), length_lists: OnceLock::new() })
    }

    /// The squared lengths of the edges, if they make a matrix worth having.
    pub(crate) fn squared_lengths(&self) -> Option<&SquaredLengths> {
        let Index::Flag(index) = &self.index else { return None };
        self.squared_lengths.get_or_init(|| SquaredLengths::of(self.filtration, index.edges())).as_ref()
    }

    /// The edges at each vertex with their lengths, if those are given.
    pub(crate) fn length_lists(&self) -> Option<&LengthLists> {
        let lengths = self.filtration.lengths.as_ref()?;
        Some(self.length_lists.get_or_init(|| LengthLists::new(lengths, self.filtration.vertex_count, self.last)))
    }

    /// The arrays of a listed filtration, for an algorithm that works on those. They may reach beyond `last`.
    pub(crate) fn incidence(&self) -> Option<&Incidence<'a>> {
        if let Index::Listed(index) = &self.index { Some(&index.incidence) } else { None }
    }

    /// The grid of an image, likewise.
    #[inline]
    pub(crate) fn cubes(&self) -> Option<&'a Cubes> {
        if let Index::Cubical(index) = &self.index { Some(index.cubes) } else { None }
    }

    /// The cell on these ascending vertices, if the complex has it.
    pub(crate) fn find(&self, vertices: &[u32]) -> Option<Simplex> {
        ask!(self, index => index.find(vertices))
    }

    /// Whether the complex has this cell, at the rank that it claims.
    pub(crate) fn contains(&self, cell: Simplex) -> bool {
        ask!(self, index => index.contains(cell))
    }

    /// The rank of an edge, looked up in the row of `a`; `Rank::MAX` if there is none.
    #[inline]
    pub(crate) fn edge_rank(&self, a: u32, b: u32) -> Rank {
        ask!(self, index => index.edge_rank(a, b))
    }

    /// The facets of a cell, each with whether its coefficient in the boundary is -1.
    #[inline]
    pub(crate) fn facets(&self, cell: Simplex) -> impl Iterator<Item = (Simplex, bool)> + '_ {
        match &self.index {
            Index::Flag(index) => Either::Left(index.facets(cell)),
            Index::Listed(index) => Either::Right(Either::Left(index.facets(cell))),
            Index::Cubical(index) => Either::Right(Either::Right(index.facets(cell))),
        }
    }

    /// Calls `visit` with each cofacet up to the rank `last`, and whether this cell is negative in its boundary.
    #[inline]
    pub(crate) fn cofacets(&self, cell: Simplex, last: Rank, visit: impl FnMut(Simplex, bool)) {
        ask!(self, index => index.cofacets(cell, last, visit))
    }

    /// ∂ of a chain.
    pub(crate) fn boundary(&self, chain: &Chain) -> Chain {
        let terms = chain.iter().flat_map(|(simplex, coefficient)| {
            self.facets(*simplex).map(move |(facet, negative)| (facet, coefficient.negated_if(negative)))
        });
        terms.collect()
    }

    /// Calls `visit(apex, rank)` for each cofacet of `simplex` with its rank in `ranks` and its added vertex, the
    /// *apex*, at least `from`. Apexes ascend, which within one rank is filtration order. The complex must be
    /// simplicial.
    #[inline]
    pub(crate) fn apexes<B>(
        &self,
        simplex: Simplex,
        from: u32,
        ranks: RangeInclusive<Rank>,
        visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B> {
        match &self.index {
            Index::Flag(index) => index.apexes(simplex, from, ranks, visit),
            Index::Listed(index) => index.apexes(simplex, from, ranks, visit),
            Index::Cubical(_) => unreachable!("a cube has no apex"),
        }
    }

    /// The cells of dimension `dim` and rank at most `last` that pass `keep`, in filtration order. The others are
    /// never stored.
    pub(crate) fn select(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        ask!(self, index => index.select(dim, last, keep))
    }

    /// The number of edges up to the rank `last`. For an image it is only an upper bound.
    pub(crate) fn edges_up_to(&self, last: Rank) -> usize {
        ask!(self, index => index.edges_up_to(last))
    }

    /// Visits the cells of dimension `dim` and rank at most `last`, in a fixed order that is not the filtration's,
    /// until `visit` breaks.
    pub(crate) fn each<B>(&self, dim: usize, last: Rank, visit: impl FnMut(Simplex) -> ControlFlow<B>) -> Option<B> {
        ask!(self, index => index.each(dim, last, visit))
    }
}
