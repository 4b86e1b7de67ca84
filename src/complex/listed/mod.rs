//! A simplicial complex that lists all its simplices, such as an alpha complex or a mesh.

pub(super) mod incidence;
mod links;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::interface::StoredCells;
use super::simplex::{ABSENT, Rank, Simplex};
use super::simplicial::{SimplexIndex, Skeleton};
use super::table::Table;
use incidence::Incidence;
use links::Level;

#[derive(Clone)]
pub(crate) struct ListedCells {
    /// One for each dimension, up to one above the top dimension of homology.
    tables: Vec<Table>,
    defers_chains: bool,
    /// The incidences of the whole filtration, once some stage has found them.
    levels: OnceLock<Arc<Vec<Level>>>,
}

impl ListedCells {
    pub(super) fn new(tables: Vec<Table>, defers_chains: bool) -> Self {
        Self { tables, defers_chains, levels: OnceLock::new() }
    }

    /// The incidences of at least the simplices up to the rank `last`, which may be all of them.
    fn incidence(&self, vertex_count: usize, last: Rank, is_all: bool) -> Option<Incidence<'_>> {
        let words_up_to = |last| self.tables.iter().map(|table| table.words_up_to(last)).collect::<Vec<_>>();
        if let Some(levels) = self.levels.get() {
            return Some(Incidence::new(words_up_to(Rank::MAX), levels.clone()));
        }
        let words = words_up_to(last);
        let levels = Arc::new(Level::all(&words, vertex_count)?);
        if is_all {
            let _ = self.levels.set(levels.clone());
        }
        Some(Incidence::new(words, levels))
    }
}

impl StoredCells for ListedCells {
    fn name(&self) -> &'static str {
        "listed"
    }

    fn is_simplicial(&self) -> bool {
        true
    }

    fn is_clique_complex(&self) -> bool {
        false
    }

    fn defers_chains(&self) -> bool {
        self.defers_chains
    }

    fn tables(&self) -> &[Table] {
        &self.tables
    }
}

pub(crate) struct ListedIndex<'a> {
    skeleton: Skeleton<'a>,
    /// It may reach beyond the skeleton's last rank.
    pub(crate) incidence: Incidence<'a>,
}

impl<'a> ListedIndex<'a> {
    /// `None` if a simplex is repeated, or its face is missing or late. `is_all` says that the skeleton is the whole
    /// filtration, so that its incidences are worth keeping for later stages.
    pub(super) fn new(cells: &'a ListedCells, skeleton: Skeleton<'a>, is_all: bool) -> Option<Self> {
        Some(Self { incidence: cells.incidence(skeleton.vertex_ranks.len(), skeleton.last, is_all)?, skeleton })
    }
}

impl SimplexIndex for ListedIndex<'_> {
    #[inline]
    fn skeleton(&self) -> &Skeleton<'_> {
        &self.skeleton
    }

    #[inline]
    fn rank_of_edge(&self, a: u32, b: u32) -> Rank {
        let Some(place) = self.incidence.find(&[a.min(b), a.max(b)]) else { return ABSENT };
        let rank = self.incidence.rank(1, place);
        if rank <= self.skeleton.last { rank } else { ABSENT }
    }

    #[inline]
    fn rank_above_edges(&self, vertices: &[u32]) -> Rank {
        self.incidence.find(vertices).map_or(ABSENT, |place| self.incidence.rank(vertices.len() - 1, place))
    }

    #[inline]
    fn apexes_between<B>(
        &self,
        simplex: Simplex,
        from: u32,
        (low, high): (Rank, Rank),
        mut visit: impl FnMut(u32, Rank) -> ControlFlow<B>,
    ) -> Option<B> {
        let (cells, dim, vertices) = (&self.incidence, simplex.dim(), simplex.vertices());
        // In the exclusive or of both simplices' vertices, all but the apex cancel.
        let own = vertices.iter().fold(0, |all, vertex| all ^ vertex);
        let rows = cells.cofacets(dim, cells.find(&vertices)?).map(|(place, _)| cells.row(dim + 1, place));
        let apexes = rows.map(|row| (row[1..].iter().fold(own, |all, vertex| all ^ vertex), row[0]));
        let mut inside = apexes.filter(|(apex, rank)| *apex >= from && (low..=high).contains(rank));
        inside.try_for_each(|(apex, rank)| visit(apex, rank)).break_value()
    }

    fn sorted(&self, dim: usize, last: Rank, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        let Some(table) = self.skeleton.tables.get(dim) else { return Vec::new() };
        let rows = table.words_up_to(last.min(self.skeleton.last)).par_chunks_exact(dim + 2).with_min_len(1 << 12);
        rows.map(|row| Simplex::new(row[0], &row[1..])).filter(|&simplex| keep(simplex)).collect()
    }
}
