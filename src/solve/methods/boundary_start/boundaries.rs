//! The shortest boundary that a volume can have, and the price of leading it through the forced vertices.
//!
//! A disc with a boundary of L edges and k vertices inside has L − 2 + 2k triangles. It holds each forced vertex, and for
//! each forced edge some vertex of that edge's *lune*, the set of its cofacets' apexes. Each such set is either crossed by
//! the boundary or costs two triangles. So with a *discount* β from 0 to 1 on the edges that leave each set, the shortest
//! boundary L_β promises the bound L_β − 2 + 2 Σ β. That is a Lagrangian relaxation, and β is its multiplier. Each boundary
//! that is found is a cutting plane above this concave function, and the next β is the best under them (Kelley's method).

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use crate::complex::{Chain, Discounts, Weight, Weights};
use crate::error::Result;
use crate::program::Ties;
use crate::solve::duals::Duals;
use crate::solve::lp::small::SmallProgram;
use crate::solve::state::SolveState;
use crate::solve::volume::{ForcedFacet, VolumeDomain};

const MAX_BOUNDARIES: usize = 32;

/// Discounts are multiples of one over this, which keeps their sums exact.
const GRID: f64 = (1 << 30) as f64;

/// A feasible dual of the boundary program under some discounts.
pub(super) struct BoundaryDual {
    pub discounts: Option<Discounts>,
    pub duals: Duals,
}

/// The boundaries found so far.
pub(super) struct Boundaries<'a> {
    domain: &'a VolumeDomain<'a>,
    forced_vertices: &'a [u32],
    /// The forced vertices one by one and then the lunes, with no discounts. Only a loop has any.
    sets: Discounts,
    boundaries: Vec<Chain>,
    /// The greatest L_β + 2 Σ β so far.
    promise: f64,
}

impl<'a> Boundaries<'a> {
    pub(super) fn new(domain: &'a VolumeDomain<'a>, forced_vertices: &'a [u32], forced_facets: &[ForcedFacet]) -> Self {
        let lune = |forced: &ForcedFacet| {
            let mut apexes = Vec::new();
            domain.cells_at(forced.facet, |cell, _| {
                let is_apex = |vertex: &&u32| cell != forced.cell && !forced.facet.vertices().contains(vertex);
                apexes.extend(cell.vertices().iter().filter(is_apex));
                ControlFlow::<()>::Continue(())
            });
            apexes
        };
        let lunes = forced_facets.iter().map(lune).filter(|lune| lune.len() > 1);
        let most = if domain.dim == 1 { u8::BITS as usize } else { 0 };
        let mut sets = Discounts { members: vec![0; domain.complex.filtration.vertex_count], shares: Vec::new() };
        for (bit, set) in forced_vertices.iter().map(|&vertex| vec![vertex]).chain(lunes).take(most).enumerate() {
            set.iter().for_each(|&vertex| sets.members[vertex as usize] |= 1 << bit);
            sets.shares.push(0.0);
        }
        Self { domain, forced_vertices, sets, boundaries: Vec::new(), promise: f64::NEG_INFINITY }
    }

    /// The dual that promises the greatest bound, if that is more than before. Discounts on lunes
    /// promise more, but their promise is less often kept.
    pub(super) fn improve(&mut self, state: &SolveState, with_lunes: bool) -> Result<Option<BoundaryDual>> {
        let (program, domain) = (state.program, self.domain);
        let is_loop = domain.dim == 1;
        let counts_triangles =
            is_loop && program.weights.kind == Weight::Uniform && program.formulation.ties == Ties::Ordered;
        let mut best = None;
        while self.boundaries.len() < MAX_BOUNDARIES && !state.deadline.has_passed() {
            let discounts = if counts_triangles { self.next_discounts(with_lunes) } else { None };
            if discounts.is_none() && !self.boundaries.is_empty() {
                break;
            }
            let weights = Weights::discounted(domain.complex, discounts.as_ref());
            let Some(subproblem) = program.boundary_program(domain.boundary.clone(), weights) else { break };
            let (chain, bound, duals) = state.solve_subproblem(&subproblem)?;
            let promise = bound + 2.0 * discounts.iter().flat_map(|discounts| &discounts.shares).sum::<f64>();
            if promise > self.promise + 1e-6 {
                (self.promise, best) = (promise, Some(BoundaryDual { discounts, duals }));
            }
            if self.boundaries.contains(&chain) {
                break;
            }
            self.boundaries.push(chain);
        }
        Ok(best)
    }

    /// For each set, Σ |x| over the edges of a boundary that leave it.
    fn crossings(&self, boundary: &Chain) -> Vec<f64> {
        let across = |set| boundary.iter().filter(move |(edge, _)| self.sets.left_by(*edge) >> set & 1 == 1);
        (0..self.sets.shares.len()).map(|set| across(set).map(|(_, x)| x.to_f64().abs()).sum()).collect()
    }

    /// The discounts under which the boundaries so far allow the greatest promise, if that is more than
    /// has been reached. Those on a free edge add up to at most 1, so that no weight is negative.
    fn next_discounts(&self, with_lunes: bool) -> Option<Discounts> {
        if self.boundaries.is_empty() {
            return None;
        }
        // The columns are the discounts, and last the promise. A small price on each discount picks the least of those
        // that do equally well.
        let (mut problem, count) = (SmallProgram::default(), self.sets.shares.len());
        for set in 0..count {
            problem.add_column(-1e-4, 0.0..=if set < self.forced_vertices.len() || with_lunes { 1.0 } else { 0.0 });
        }
        problem.add_column(1.0, 0.0..=f64::INFINITY);
        for boundary in &self.boundaries {
            let slopes = self.crossings(boundary).into_iter().map(|crossings| crossings - 2.0);
            problem.add_row(f64::NEG_INFINITY..=boundary.norm(), slopes.chain([1.0]).enumerate());
        }
        let edges = self.domain.complex.filtration.tables()[1].simplices();
        let sets_left = edges.take_while(|&edge| edge <= self.domain.birth).map(|edge| self.sets.left_by(edge));
        for sets in sets_left.filter(|sets| sets.count_ones() > 1).collect::<BTreeSet<_>>() {
            problem
                .add_row(f64::NEG_INFINITY..=1.0, (0..count).filter(|set| sets >> set & 1 == 1).map(|set| (set, 1.0)));
        }
        let solution = problem.maximise()?;
        let (allowed, shares) = solution.columns().split_last()?;
        if *allowed <= self.promise + 1e-5 {
            return None;
        }
        let on_grid = |share: &f64| (share.max(0.0) * GRID + 1e-3).floor() / GRID;
        Some(Discounts { members: self.sets.members.clone(), shares: shares.iter().map(on_grid).collect() })
    }

    /// The boundaries by the triangles of their discs, fewest first.
    fn in_order(&self) -> Vec<&Chain> {
        let triangles = |boundary: &Chain| {
            boundary.norm() + 2.0 * self.crossings(boundary).iter().filter(|&&sum| sum == 0.0).count() as f64
        };
        let mut boundaries: Vec<&Chain> = self.boundaries.iter().collect();
        boundaries.sort_by(|a, b| triangles(a).total_cmp(&triangles(b)));
        boundaries
    }

    /// For each boundary, best first, the forced vertices that it misses, each with the nearest on it. Last
    /// comes the empty list.
    pub(super) fn slits(&self) -> Vec<Vec<(u32, u32)>> {
        let slits_of = |boundary: &Chain| {
            let slit = |(&vertex, _): (&u32, f64)| {
                let ends = boundary
                    .keys()
                    .flat_map(|edge| <[u32; 2]>::from(edge.ends()))
                    .filter(|end| !self.forced_vertices.contains(end));
                let (rank, nearest) = ends.map(|end| (self.domain.complex.edge_rank(vertex, end), end)).min()?;
                (rank < self.domain.death.rank()).then_some((vertex, nearest))
            };
            self.forced_vertices
                .iter()
                .zip(self.crossings(boundary))
                .filter(|(_, sum)| *sum == 0.0)
                .filter_map(slit)
                .collect()
        };
        self.in_order().into_iter().map(slits_of).chain([Vec::new()]).collect()
    }

    /// The forced vertices, and those of the best boundary.
    pub(super) fn vertices(&self) -> BTreeSet<u32> {
        let mut vertices: BTreeSet<u32> = self.forced_vertices.iter().copied().collect();
        if let Some(best) = self.in_order().first() {
            best.keys().for_each(|facet| vertices.extend(facet.vertices().iter()));
        }
        vertices
    }
}
