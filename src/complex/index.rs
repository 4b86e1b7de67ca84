//! Faces and cofaces on demand. A flag complex answers from its edges, and lists nothing more.

use std::ops::{ControlFlow, RangeInclusive};

use rayon::iter::Either;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::intersect::{common_columns, common_neighbours, merge_two, tail};
use super::store::{Store, dense, sparse};
use super::{ABSENT, Chain, Cubes, Filtration, Incidence, Rank, Shape, Simplex};
use crate::error::{Error, Result};
use crate::observer::leave_if_stopped;

/// The edges from which simplices are counted.
const SAMPLE: usize = 256;

/// The part of a filtration up to some rank, indexed for walking.
pub(crate) struct Complex<'a> {
    pub filtration: &'a Filtration,
    /// The greatest rank indexed.
    pub last: Rank,
    vertex_ranks: Vec<Rank>,
    store: Store<'a>,
}

impl<'a> Complex<'a> {
    pub(crate) fn whole(filtration: &'a Filtration) -> Result<Self> {
        Self::up_to(filtration, filtration.last_rank())
    }

    /// Fails if a simplex is repeated, or comes before one of its faces.
    pub(crate) fn up_to(filtration: &'a Filtration, last: Rank) -> Result<Self> {
        if let Some(cubes) = filtration.cubes() {
            return Ok(Self { filtration, last, vertex_ranks: Vec::new(), store: Store::Cubes(cubes) });
        }
        let count = filtration.vertex_count;
        let mut vertex_ranks = vec![ABSENT; count];
        let mut sound = true;
        for row in filtration.tables[0].rows() {
            sound &= std::mem::replace(&mut vertex_ranks[row[1] as usize], row[0]) == ABSENT;
        }
        let edges: &[[u32; 3]] = filtration.tables[1].words_up_to(last).as_chunks().0;
        sound &= edges
            .par_iter()
            .with_min_len(1 << 16)
            .all(|&[rank, a, b]| vertex_ranks[a as usize].max(vertex_ranks[b as usize]) <= rank);
        let store = match filtration.shape {
            Shape::Listed => Incidence::up_to(filtration, last).map(Store::Listed),
            _ if count <= 1024 || count * count <= 24 * edges.len() => dense(count, edges),
            _ => sparse(count, edges),
        };
        match store.filter(|_| sound) {
            Some(store) => Ok(Self { filtration, last, vertex_ranks, store }),
            None => {
                Err(Error::data("the filtration repeats a simplex, or has one before its face")
                    .remedy("build it again"))
            }
        }
    }

    /// The index of a listed filtration, which may reach beyond `last`.
    pub(crate) fn incidence(&self) -> Option<&Incidence<'a>> {
        if let Store::Listed(incidence) = &self.store { Some(incidence) } else { None }
    }

    /// The index of an image, likewise.
    #[inline]
    pub(crate) fn cubes(&self) -> Option<&'a Cubes> {
        if let Store::Cubes(cubes) = self.store { Some(cubes) } else { None }
    }

    /// The cell on these ascending vertices, if the complex has it.
    pub(crate) fn find(&self, vertices: &[u32]) -> Option<Simplex> {
        if let Some(image) = &self.filtration.image {
            let cube = image.cube(0, vertices).filter(|cube| cube.dim() <= self.filtration.dim + 1)?;
            return Some(cube.with_rank(self.cubes()?.find(cube)?.rank())).filter(|cube| cube.rank() <= self.last);
        }
        let known = (1..=self.filtration.dim + 2).contains(&vertices.len())
            && vertices.is_sorted_by(|a, b| a < b)
            && vertices.iter().all(|&v| (v as usize) < self.vertex_ranks.len());
        let rank = if known { self.rank(vertices) } else { ABSENT };
        (rank <= self.last).then(|| Simplex::new(rank, vertices))
    }

    /// Whether the complex has this simplex, at the rank that it claims.
    pub(crate) fn contains(&self, simplex: Simplex) -> bool {
        match self.cubes() {
            Some(cubes) => simplex.rank() <= self.last && cubes.confirm(simplex).is_some(),
            None => self.find(&simplex.vertices()) == Some(simplex),
        }
    }

    #[inline]
    fn rank(&self, vertices: &[u32]) -> Rank {
        match (vertices, &self.store) {
            (&[v], _) => self.vertex_ranks[v as usize],
            (&[a, b], _) => self.edge_rank(a, b),
            (_, Store::Listed(cells)) => {
                cells.find(vertices).map_or(ABSENT, |place| cells.rank(vertices.len() - 1, place))
            }
            _ => {
                let to_earlier = |i: usize| vertices[..i].iter().map(move |&a| self.edge_rank(a, vertices[i]));
                (1..vertices.len()).flat_map(to_earlier).fold(0, Rank::max)
            }
        }
    }

    /// The rank of an edge, looked up in the row of `a`; `Rank::MAX` if there is none.
    #[inline]
    pub(crate) fn edge_rank(&self, a: u32, b: u32) -> Rank {
        match &self.store {
            Store::Dense { stride, ranks } => ranks[a as usize * stride + b as usize],
            Store::Sparse { starts, neighbours } => {
                let list = &neighbours[starts[a as usize]..starts[a as usize + 1]];
                list.binary_search_by_key(&b, |apex| apex.0).map_or(ABSENT, |at| list[at].1)
            }
            Store::Listed(cells) => cells
                .find(&[a.min(b), a.max(b)])
                .map(|place| cells.rank(1, place))
                .filter(|&rank| rank <= self.last)
                .unwrap_or(ABSENT),
            Store::Cubes(_) => self.find(&[a.min(b), a.max(b)]).map_or(ABSENT, Simplex::rank),
        }
    }

    /// The facets of a simplex, each with whether its coefficient in the boundary is -1.
    #[inline]
    pub(crate) fn facets(&self, simplex: Simplex) -> impl Iterator<Item = (Simplex, bool)> + '_ {
        if let Some(cubes) = self.cubes() {
            let facets = cubes.find(simplex).into_iter().flat_map(|cube| cubes.facets(cube));
            return Either::Left(facets.map(|(facet, negative)| (cubes.simplex(facet), negative)));
        }
        let vertices = simplex.vertices();
        let count = if vertices.len() == 1 { 0 } else { vertices.len() };
        Either::Right((0..count).map(move |at| {
            let facet = vertices.without(at);
            (Simplex::new(self.rank(&facet), &facet), at % 2 == 1)
        }))
    }

    /// Calls `visit` with each cofacet up to the rank `last`, and whether this cell is negative in its boundary.
    #[inline]
    pub(crate) fn cofacets(&self, cell: Simplex, last: Rank, mut visit: impl FnMut(Simplex, bool)) {
        if let Some(cubes) = self.cubes() {
            let all = cubes.find(cell).into_iter().flat_map(|cube| cubes.cofacets(cube));
            let early = all.filter(|(cofacet, _)| cofacet.rank() <= last.min(self.last));
            return early.for_each(|(cofacet, negative)| visit(cubes.simplex(cofacet), negative));
        }
        self.apexes(cell, 0, 0..=last, |apex, rank| {
            let (cofacet, negative) = cell.cofacet(rank, apex);
            visit(cofacet, negative);
            ControlFlow::<()>::Continue(())
        });
    }

    /// ∂ of a chain.
    pub(crate) fn boundary(&self, chain: &Chain) -> Chain {
        let terms = chain.iter().flat_map(|(simplex, coefficient)| {
            self.facets(*simplex).map(move |(facet, negative)| (facet, coefficient.negated_if(negative)))
        });
        terms.collect()
    }

    /// Calls `visit(apex, rank)` for each cofacet of `simplex` with its rank in `ranks` and its
    /// added vertex at least `from`. Apexes ascend, which within one rank is filtration order. Cubes have none.
    #[inline]
    pub(crate) fn apexes<B>(
        &self,
        simplex: Simplex,
        from: u32,
        ranks: RangeInclusive<Rank>,
        mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B> {
        let (own, high) = (simplex.rank(), self.last.min(*ranks.end()));
        let low = if *ranks.start() <= own { 0 } else { *ranks.start() };
        if own > high || low > high {
            return None;
        }
        let mut visit = |apex, rank: Rank| visit(apex, rank.max(own));
        match &self.store {
            Store::Dense { stride, ranks } => {
                let row = |v: u32| &ranks[v as usize * stride..][..*stride];
                if simplex.dim() == 1 {
                    let (a, b) = simplex.ends();
                    return common_columns(&[row(a), row(b)], from, low, high, visit);
                }
                let rows: SmallVec<[_; 8]> = simplex.vertices().iter().map(|&v| row(v)).collect();
                common_columns(&rows, from, low, high, visit)
            }
            Store::Sparse { starts, neighbours } => {
                let list = |&v: &u32| tail(&neighbours[starts[v as usize]..starts[v as usize + 1]], from);
                if simplex.dim() == 1 {
                    let (a, b) = simplex.ends();
                    return merge_two(list(&a), list(&b), low, high, visit);
                }
                let mut lists: SmallVec<[_; 8]> = simplex.vertices().iter().map(list).collect();
                common_neighbours(&mut lists, low, high, visit)
            }
            Store::Listed(cells) => {
                let (dim, vertices) = (simplex.dim(), simplex.vertices());
                let own = vertices.iter().fold(0, |all, vertex| all ^ vertex);
                let rows = cells.cofacets(dim, cells.find(&vertices)?).map(|(place, _)| cells.row(dim + 1, place));
                let apexes = rows.map(|row| (row[1..].iter().fold(own, |all, vertex| all ^ vertex), row[0]));
                let mut inside = apexes.filter(|(apex, rank)| *apex >= from && (low..=high).contains(rank));
                inside.try_for_each(|(apex, rank)| visit(apex, rank)).break_value()
            }
            Store::Cubes(_) => unreachable!("a cube has no apex"),
        }
    }

    /// Visits the simplices of dimension `dim` and rank at most `last` that begin with `stem`.
    fn grow<B>(
        &self,
        stem: Simplex,
        dim: usize,
        last: Rank,
        visit: &mut dyn FnMut(Simplex) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if stem.dim() == dim {
            return visit(stem);
        }
        let vertices = stem.vertices();
        let grow = |apex, rank| self.grow(stem.cofacet(rank, apex).0, dim, last, visit);
        self.apexes(stem, vertices[stem.dim()] + 1, 0..=last, grow)
            .map_or(ControlFlow::Continue(()), ControlFlow::Break)
    }

    /// The simplices of dimension `dim` and rank at most `last` that pass `keep`, in filtration
    /// order. The others are never stored.
    pub(crate) fn select(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        if let Some(cubes) = self.cubes() {
            let early = cubes.sorted(dim, |slot| cubes.ranks[slot] <= last.min(self.last));
            return early.into_par_iter().map(|cube| cubes.simplex(cube)).filter(|&cube| keep(cube)).collect();
        }
        if let Some(table) = self.filtration.tables.get(dim).filter(|_| self.incidence().is_some()) {
            let rows = table.words_up_to(last.min(self.last)).par_chunks_exact(dim + 2).with_min_len(1 << 12);
            return rows.map(|row| Simplex::new(row[0], &row[1..])).filter(|&simplex| keep(simplex)).collect();
        }
        // Growing from vertices reads the index row by row, which suits the cache.
        let vertices: &[[u32; 2]] = self.filtration.tables[0].words_up_to(last).as_chunks().0;
        let batches = vertices.par_chunks(8).with_max_len(4).flat_map_iter(|batch| {
            let mut kept = Vec::new();
            for &[rank, vertex] in batch {
                leave_if_stopped();
                let _ = self.grow::<()>(Simplex::new(rank, &[vertex]), dim, last, &mut |simplex| {
                    kept.extend(keep(simplex).then_some(simplex));
                    ControlFlow::Continue(())
                });
            }
            kept
        });
        let mut kept: Vec<Simplex> = batches.collect();
        kept.par_sort_unstable();
        kept
    }

    /// The number of edges up to the rank `last`. For an image it is only a bound, as they are not listed.
    pub(crate) fn edges_up_to(&self, last: Rank) -> usize {
        match self.cubes() {
            Some(cubes) => cubes.top() * cubes.count(),
            None => self.filtration.tables[1].words_up_to(last).len() / 3,
        }
    }

    /// About how many simplices a flag complex has in a dimension above 0, from those that begin
    /// with a sample of its edges.
    pub(crate) fn estimate_count(&self, dim: usize) -> usize {
        let edges: &[[u32; 3]] = self.filtration.tables[1].words_up_to(self.last).as_chunks().0;
        let (stride, mut count) = (edges.len() / SAMPLE + 1, 0);
        for &[rank, a, b] in edges.iter().step_by(stride) {
            let _ = self.grow::<()>(Simplex::new(rank, &[a, b]), dim, self.last, &mut |_| {
                count += stride;
                ControlFlow::Continue(())
            });
        }
        count
    }

    /// Visits the simplices of dimension `dim` and rank at most `last`, in a fixed order that is
    /// not the filtration's, until `visit` breaks.
    pub(crate) fn each<B>(
        &self,
        dim: usize,
        last: Rank,
        mut visit: impl FnMut(Simplex) -> ControlFlow<B>,
    ) -> Option<B> {
        if let Some(cubes) = self.cubes() {
            return cubes.all(dim, last.min(self.last)).try_for_each(|cube| visit(cubes.simplex(cube))).break_value();
        }
        let tables = &self.filtration.tables;
        let table = &tables[dim.min(tables.len() - 1)];
        let mut stems = table
            .words_up_to(last.min(self.last))
            .chunks_exact(table.dim + 2)
            .map(|row| Simplex::new(row[0], &row[1..]));
        stems.try_for_each(|stem| self.grow(stem, dim, last, &mut visit)).break_value()
    }
}
