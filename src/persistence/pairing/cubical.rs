//! The cubes of an image, for a pairing. Nearly all are paired by the discrete Morse gradient, so only the others, the
//! *critical* ones, are ever sorted, and what is known of them is kept in hash tables.

use rustc_hash::FxHashMap;

use super::cells::{ALREADY_REDUCED, Found, Partners, SparseComplex, States};
use crate::complex::{Cube, Cubes, Gradient, Partner, Rank, Simplex};
use crate::exact::Rational;
use crate::persistence::morse_regions::join;
use crate::persistence::spanning::span;

pub(in crate::persistence) struct CriticalCubes<'a> {
    gradient: Gradient<'a>,
    /// By dimension, in order.
    cubes: Vec<Vec<Cube>>,
}

impl<'a> CriticalCubes<'a> {
    pub(in crate::persistence) fn of(cubes: &'a Cubes) -> Self {
        let gradient = Gradient::of(cubes);
        Self { cubes: (0..=cubes.top().max(1)).map(|dim| gradient.critical(dim)).collect(), gradient }
    }
}

/// Something for each critical cube that has it. The gradient answers for the others.
#[derive(Clone)]
pub(in crate::persistence) struct CubeMap<'a, T> {
    gradient: &'a Gradient<'a>,
    above: bool,
    entries: FxHashMap<Cube, T>,
}

impl Partners<Cube> for CubeMap<'_, Cube> {
    #[inline]
    fn get(&self, cube: Cube) -> Option<Cube> {
        match self.gradient.partner(cube) {
            Some(Partner::Cofacet(other)) => self.above.then_some(other),
            Some(Partner::Facet(other)) => (!self.above).then_some(other),
            None => self.entries.get(&cube).copied(),
        }
    }

    fn set(&mut self, cube: Cube, partner: Cube) {
        self.entries.insert(cube, partner);
    }

    fn entries(&self) -> impl Iterator<Item = (Cube, Cube)> {
        self.entries.iter().map(|(&cube, &partner)| (cube, partner))
    }
}

impl States<Cube> for CubeMap<'_, u32> {
    #[inline]
    fn get(&self, column: Cube) -> Option<u32> {
        self.gradient.is_paired_upwards(column).map(|_| ALREADY_REDUCED).or_else(|| self.entries.get(&column).copied())
    }

    fn set(&mut self, column: Cube, state: u32) {
        self.entries.insert(column, state);
    }
}

impl<'a> SparseComplex for &'a CriticalCubes<'a> {
    type CellId = Cube;
    type Partners = CubeMap<'a, Cube>;
    type States = CubeMap<'a, u32>;
    type Marks = CubeMap<'a, Cube>;
    type Regions = ();

    fn top(self) -> usize {
        self.cubes.len() - 1
    }

    #[inline]
    fn rank(self, _: usize, cube: Cube) -> Rank {
        cube.rank()
    }

    #[inline]
    fn simplex(self, _: usize, cube: Cube) -> Simplex {
        self.gradient.cubes.simplex(cube)
    }

    fn find(self, simplex: Simplex) -> Option<Cube> {
        self.gradient.cubes.confirm(simplex)
    }

    #[inline]
    fn facets(self, _: usize, cube: Cube) -> impl Iterator<Item = (Cube, bool)> {
        self.gradient.cubes.facets(cube)
    }

    #[inline]
    fn cofacets(self, _: usize, cube: Cube) -> impl Iterator<Item = (Cube, bool)> {
        self.gradient.cubes.cofacets(cube)
    }

    fn partners(self, _: usize, above: bool) -> Self::Partners {
        CubeMap { gradient: &self.gradient, above, entries: FxHashMap::default() }
    }

    fn critical_count(self, dim: usize) -> usize {
        self.cubes[dim].len()
    }

    #[inline]
    fn critical(self, dim: usize, at: usize) -> Cube {
        self.cubes[dim][at]
    }

    fn states(self, _: usize) -> Self::States {
        CubeMap { gradient: &self.gradient, above: false, entries: FxHashMap::default() }
    }

    fn marks(partners: &Self::Partners) -> Self::Marks {
        partners.clone()
    }

    #[inline]
    fn is_marked(marks: &Self::Marks, cube: Cube) -> bool {
        marks
            .gradient
            .is_paired_upwards(cube)
            .map_or_else(|| marks.entries.contains_key(&cube), |upwards| upwards == marks.above)
    }

    fn join_components(self, pair: impl FnMut(Cube, Cube)) {
        join(&self.gradient, &self.cubes[0], self.cubes[1].iter().copied(), false, pair);
    }

    fn join_regions(self) -> Option<(Found<Cube>, ())> {
        let [.., _, facets, cells] = &self.cubes[..] else { return None };
        let (cells, mut found) = (Vec::from_iter(cells.iter().rev().copied()), Vec::new());
        join(&self.gradient, &cells, facets.iter().rev().copied(), true, |cell, facet| found.push((facet, cell)));
        Some((found, ()))
    }

    /// The cells that are joined to the death across facets after the birth.
    fn volume(self, (): &(), birth: Cube, death: Cube) -> Vec<(Cube, Rational)> {
        let cubes = self.gradient.cubes;
        let facets = |cell| cubes.facets(cell).filter(move |&(facet, _)| facet > birth);
        let steps = span(death, facets, |facet| cubes.cofacets(facet));
        steps.iter().map(|step| (step.cell, Rational::ONE.negated_if(step.opposes))).collect()
    }
}
