//! The cells of a listed filtration, which go by their places. What is known of them is kept in arrays.

use super::cells::{Found, Partners, SparseComplex, States};
use crate::complex::{DualGraph, Incidence, Rank, Simplex};
use crate::exact::Rational;
use crate::graph::union_find::UnionFind;
use crate::persistence::dual_merge_tree::DualMergeTree;

const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub(in crate::persistence) struct ByPlace(Vec<u32>);

impl Partners<u32> for ByPlace {
    #[inline]
    fn get(&self, cell: u32) -> Option<u32> {
        Some(self.0[cell as usize]).filter(|&partner| partner != NONE)
    }

    #[inline]
    fn set(&mut self, cell: u32, partner: u32) {
        self.0[cell as usize] = partner;
    }

    fn entries(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..).zip(self.0.iter().copied()).filter(|&(_, partner)| partner != NONE)
    }
}

impl States<u32> for ByPlace {
    #[inline]
    fn get(&self, column: u32) -> Option<u32> {
        Partners::get(self, column)
    }

    #[inline]
    fn set(&mut self, column: u32, state: u32) {
        Partners::set(self, column, state);
    }
}

impl SparseComplex for &Incidence<'_> {
    type CellId = u32;
    type Partners = ByPlace;
    type States = ByPlace;
    type Marks = Vec<u64>;
    type Regions = DualMergeTree;

    fn top(self) -> usize {
        Incidence::top(self)
    }

    #[inline]
    fn rank(self, dim: usize, cell: u32) -> Rank {
        Incidence::rank(self, dim, cell)
    }

    #[inline]
    fn simplex(self, dim: usize, cell: u32) -> Simplex {
        Incidence::simplex(self, dim, cell)
    }

    fn find(self, simplex: Simplex) -> Option<u32> {
        self.place(simplex)
    }

    #[inline]
    fn facets(self, dim: usize, cell: u32) -> impl Iterator<Item = (u32, bool)> {
        Incidence::facets(self, dim, cell)
    }

    #[inline]
    fn cofacets(self, dim: usize, cell: u32) -> impl Iterator<Item = (u32, bool)> {
        Incidence::cofacets(self, dim, cell)
    }

    fn partners(self, dim: usize, _: bool) -> ByPlace {
        self.states(dim)
    }

    fn critical_count(self, dim: usize) -> usize {
        self.count(dim) as usize
    }

    #[inline]
    fn critical(self, _: usize, at: usize) -> u32 {
        at as u32
    }

    fn states(self, dim: usize) -> ByPlace {
        ByPlace(vec![NONE; self.count(dim) as usize])
    }

    fn marks(partners: &ByPlace) -> Vec<u64> {
        let word =
            |places: &[u32]| places.iter().rev().fold(0, |word, &partner| word << 1 | u64::from(partner != NONE));
        partners.0.chunks(64).map(word).collect()
    }

    #[inline]
    fn is_marked(marks: &Vec<u64>, cell: u32) -> bool {
        marks[cell as usize / 64] >> (cell % 64) & 1 == 1
    }

    fn join_components(self, mut pair: impl FnMut(u32, u32)) {
        let mut sets = UnionFind::new(self.count(0) as usize);
        for edge in 0..self.count(1) {
            let [a, b] = self.ends(edge);
            if let Some(merge) = sets.union(a as usize, b as usize) {
                pair(merge.younger as u32, edge);
            }
        }
    }

    fn join_regions(self) -> Option<(Found<u32>, DualMergeTree)> {
        let tree = DualMergeTree::of(&DualGraph::of_listed(self)?)?;
        Some(((0..).zip(&tree.nodes).filter_map(|(cell, node)| Some((node.merge_facet?, cell))).collect(), tree))
    }

    fn volume(self, tree: &DualMergeTree, birth: u32, death: u32) -> Vec<(u32, Rational)> {
        let term = |&cell: &u32| (cell, Rational::ONE.negated_if(tree.opposes(cell, death)));
        tree.region(death, birth + 1).iter().map(term).collect()
    }
}
