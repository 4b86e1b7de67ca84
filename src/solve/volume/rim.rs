//! The shortest boundary of a volume, and the price of leading it through the core.
//!
//! A disc with a rim of L edges and k vertices inside has L − 2 + 2k triangles. It holds each vertex
//! of the core, and some apex on each open edge of the core: some vertex of that edge's *lune*. Each
//! such set is either crossed by the rim or costs two triangles. So with a discount β from 0 to 1 on
//! the edges that leave each set, the shortest rim L_β promises the bound L_β − 2 + 2 Σ β. Each rim
//! that is found limits this concave function, and the next β is the best under those limits
//! (Kelley's method).

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use highs::{HighsModelStatus, RowProblem, Sense};

use crate::complex::{Chain, Discounts, Weight, Weights};
use crate::error::Result;
use crate::observer::Silent;
use crate::program::Ties;
use crate::solve::Duals;
use crate::solve::footing::{Hollow, Opening};
use crate::solve::graph::Graph;
use crate::solve::search::Search;

const MOST_RIMS: usize = 32;

/// Discounts are multiples of one over this.
const GRID: f64 = (1 << 30) as f64;

/// Works on a rim program, with its graph if it is a loop's, and leaves the duals of its bound.
pub(in crate::solve) type RimSolver = fn(&mut Search, Option<&Graph>) -> Result<()>;

/// A feasible dual of the rim program under some discounts.
pub(super) struct Potential {
    pub discounts: Option<Discounts>,
    pub duals: Duals,
}

/// The rims found so far.
pub(super) struct Rims<'a> {
    hollow: &'a Hollow<'a>,
    core: &'a [u32],
    /// The core's vertices one by one and then the lunes, with no discounts. Only a loop has any.
    sets: Discounts,
    rims: Vec<Chain>,
    /// The greatest L_β + 2 Σ β so far.
    promise: f64,
}

impl<'a> Rims<'a> {
    pub(super) fn new(hollow: &'a Hollow<'a>, core: &'a [u32], openings: &[Opening]) -> Self {
        let lune = |opening: &Opening| {
            let mut apexes = Vec::new();
            hollow.cells_at(opening.facet, |cell, _| {
                let is_apex = |vertex: &&u32| cell != opening.cell && !opening.facet.vertices().contains(vertex);
                apexes.extend(cell.vertices().iter().filter(is_apex));
                ControlFlow::<()>::Continue(())
            });
            apexes
        };
        let lunes = openings.iter().map(lune).filter(|lune| lune.len() > 1);
        let most = if hollow.dim == 1 { u8::BITS as usize } else { 0 };
        let mut sets = Discounts { members: vec![0; hollow.complex.filtration.vertex_count], shares: Vec::new() };
        for (bit, set) in core.iter().map(|&vertex| vec![vertex]).chain(lunes).take(most).enumerate() {
            set.iter().for_each(|&vertex| sets.members[vertex as usize] |= 1 << bit);
            sets.shares.push(0.0);
        }
        Self { hollow, core, sets, rims: Vec::new(), promise: f64::NEG_INFINITY }
    }

    /// The dual that promises the greatest bound, if that is more than before. Discounts on lunes
    /// promise more, but their promise is less often kept.
    pub(super) fn improve(&mut self, search: &Search, with_lunes: bool, solve: RimSolver) -> Result<Option<Potential>> {
        let (program, hollow) = (search.program, self.hollow);
        let is_loop = hollow.dim == 1;
        let counts_triangles =
            is_loop && program.weights.kind == Weight::Uniform && program.formulation.ties == Ties::Ordered;
        let mut best = None;
        while self.rims.len() < MOST_RIMS && !search.deadline.has_passed() {
            let discounts = counts_triangles.then(|| self.next_discounts(with_lunes)).flatten();
            let weights = Weights::discounted(hollow.complex, discounts.as_ref());
            let is_new = discounts.is_some() || self.rims.is_empty();
            let Some(rim) = is_new.then(|| program.rim(&hollow.boundary, weights)).flatten() else { break };
            let mut inner = Search::new(&rim, search.deadline, &Silent);
            let graph = is_loop.then(|| Graph::of(hollow.complex, hollow.birth.rank(), weights));
            solve(&mut inner, graph.as_ref())?;
            let (chain, duals, cost) = (inner.best.chain, inner.duals, inner.bound);
            let promise = cost + 2.0 * discounts.iter().flat_map(|discounts| &discounts.shares).sum::<f64>();
            if promise > self.promise + 1e-6 {
                (self.promise, best) = (promise, Some(Potential { discounts, duals }));
            }
            if self.rims.contains(&chain) {
                break;
            }
            self.rims.push(chain);
        }
        Ok(best)
    }

    /// For each set, Σ |x| over the edges of a rim that leave it.
    fn crossings(&self, rim: &Chain) -> Vec<f64> {
        let across = |set| rim.iter().filter(move |(edge, _)| self.sets.left_by(*edge) >> set & 1 == 1);
        (0..self.sets.shares.len()).map(|set| across(set).map(|(_, x)| x.to_f64().abs()).sum()).collect()
    }

    /// The discounts under which the rims so far allow the greatest promise, if that is more than
    /// has been reached. Those on a free edge add up to at most 1, so that no weight is negative.
    fn next_discounts(&self, with_lunes: bool) -> Option<Discounts> {
        self.rims.first()?;
        let mut problem = RowProblem::default();
        let most = |set: usize| if set < self.core.len() || with_lunes { 1.0 } else { 0.0 };
        // A small price on each discount picks the least of those that do equally well.
        let shares: Vec<_> =
            (0..self.sets.shares.len()).map(|set| problem.add_column(-1e-4, 0.0..=most(set))).collect();
        let promise = problem.add_column(1.0, 0.0..);
        for rim in &self.rims {
            let slopes = shares.iter().zip(self.crossings(rim)).map(|(&share, crossings)| (share, crossings - 2.0));
            problem.add_row(..=rim.norm(), slopes.chain([(promise, 1.0)]));
        }
        let free = self.hollow.complex.filtration.tables()[1].simplices().take_while(|&edge| edge <= self.hollow.birth);
        for left in
            free.map(|edge| self.sets.left_by(edge)).filter(|left| left.count_ones() > 1).collect::<BTreeSet<_>>()
        {
            problem.add_row(
                ..=1.0,
                shares.iter().enumerate().filter(|(set, _)| left >> set & 1 == 1).map(|(_, &share)| (share, 1.0)),
            );
        }
        let mut model = problem.try_optimise(Sense::Maximise).ok()?;
        model.set_option("threads", 1);
        let solved = model.try_solve().ok().filter(|solved| solved.status() == HighsModelStatus::Optimal)?;
        // Rounding down to a fine grid keeps the sums exact.
        let on_grid = |share: &f64| (share.max(0.0) * GRID + 1e-3).floor() / GRID;
        let solution = solved.get_solution();
        let (allowed, shares) = solution.columns().split_last()?;
        (*allowed > self.promise + 1e-5)
            .then(|| Discounts { members: self.sets.members.clone(), shares: shares.iter().map(on_grid).collect() })
    }

    /// The rims by the triangles of their discs, fewest first.
    fn in_order(&self) -> Vec<&Chain> {
        let triangles =
            |rim: &Chain| rim.norm() + 2.0 * self.crossings(rim).iter().filter(|&&sum| sum == 0.0).count() as f64;
        let mut rims: Vec<&Chain> = self.rims.iter().collect();
        rims.sort_by(|a, b| triangles(a).total_cmp(&triangles(b)));
        rims
    }

    /// For each rim, best first, the core vertices that it misses, each with the nearest on it. Last
    /// comes the empty list.
    pub(super) fn slits(&self) -> Vec<Vec<(u32, u32)>> {
        let slits_of = |rim: &Chain| {
            let slit = |(&vertex, _): (&u32, f64)| {
                let ends =
                    rim.keys().flat_map(|edge| <[u32; 2]>::from(edge.ends())).filter(|end| !self.core.contains(end));
                let (rank, nearest) = ends.map(|end| (self.hollow.complex.edge_rank(vertex, end), end)).min()?;
                (rank < self.hollow.death.rank()).then_some((vertex, nearest))
            };
            self.core.iter().zip(self.crossings(rim)).filter(|(_, sum)| *sum == 0.0).filter_map(slit).collect()
        };
        self.in_order().into_iter().map(slits_of).chain([Vec::new()]).collect()
    }

    /// The vertices of the core and of the best rim.
    pub(super) fn vertices(&self) -> BTreeSet<u32> {
        let mut vertices: BTreeSet<u32> = self.core.iter().copied().collect();
        self.in_order()
            .iter()
            .take(1)
            .flat_map(|rim| rim.keys())
            .for_each(|facet| vertices.extend(facet.vertices().iter()));
        vertices
    }
}
