//! The facets and cofacets of a listed filtration, in flat arrays.
//!
//! A simplex goes by its *place* in its dimension's table, so places compare as the filtration orders them.

use std::cmp::Ordering;
use std::sync::Arc;

use rayon::prelude::*;

use super::links::{Level, key};
use crate::complex::simplex::{Rank, Simplex};

#[derive(Clone)]
pub(crate) struct Incidence<'a> {
    /// The rows of each table.
    words: Vec<&'a [u32]>,
    levels: Arc<Vec<Level>>,
}

impl<'a> Incidence<'a> {
    pub(super) fn new(words: Vec<&'a [u32]>, levels: Arc<Vec<Level>>) -> Self {
        Self { words, levels }
    }

    /// The greatest dimension that has a table.
    pub(crate) fn top(&self) -> usize {
        self.words.len() - 1
    }

    pub(crate) fn count(&self, dim: usize) -> u32 {
        (self.words[dim].len() / (dim + 2)) as u32
    }

    /// `rank, v0, v1, …`.
    #[inline]
    pub(crate) fn row(&self, dim: usize, place: u32) -> &'a [u32] {
        &self.words[dim][place as usize * (dim + 2)..][..dim + 2]
    }

    #[inline]
    pub(crate) fn rank(&self, dim: usize, place: u32) -> Rank {
        self.words[dim][place as usize * (dim + 2)]
    }

    #[inline]
    pub(crate) fn simplex(&self, dim: usize, place: u32) -> Simplex {
        let row = self.row(dim, place);
        Simplex::new(row[0], &row[1..])
    }

    /// The place of the simplex on these ascending vertices, which are below the filtration's count.
    #[inline]
    pub(crate) fn find(&self, vertices: &[u32]) -> Option<u32> {
        let dim = vertices.len() - 1;
        self.levels.get(dim)?.find(vertices[0], key(vertices), |place| match dim {
            ..4 => Ordering::Equal,
            _ => self.row(dim, place)[1..].cmp(vertices),
        })
    }

    /// The place of a simplex, if it is there at the rank that it claims.
    pub(crate) fn place(&self, simplex: Simplex) -> Option<u32> {
        self.find(&simplex.vertices()).filter(|&place| self.rank(simplex.dim(), place) == simplex.rank())
    }

    /// Each facet, with whether it is negative in the boundary. The one at position i lacks vertex i.
    #[inline]
    pub(crate) fn facets(&self, dim: usize, place: u32) -> impl Iterator<Item = (u32, bool)> + '_ {
        let facets = &self.levels[dim].facets[place as usize * (dim + 1)..][..dim + 1];
        facets.iter().enumerate().map(|(at, &facet)| (facet, at % 2 == 1))
    }

    /// The places of an edge's two vertices.
    #[inline]
    pub(crate) fn ends(&self, edge: u32) -> [u32; 2] {
        self.levels[1].facets.as_chunks().0[edge as usize]
    }

    /// Each cofacet, with whether this simplex is negative in its boundary, by ascending apex.
    #[inline]
    pub(crate) fn cofacets(&self, dim: usize, place: u32) -> impl ExactSizeIterator<Item = (u32, bool)> + Clone + '_ {
        let cofacets = self.levels.get(dim + 1).map_or(&[][..], |above| above.on_facet(place));
        cofacets.iter().map(|&code| (code >> 1, code & 1 == 1))
    }

    /// Whether no simplex below the top dimension's has more than two cofacets.
    pub(in crate::complex) fn has_two_sides(&self) -> bool {
        let dim = self.top() - 1;
        (0..self.count(dim)).into_par_iter().with_min_len(1 << 14).all(|place| self.cofacets(dim, place).len() <= 2)
    }
}
