//! A minimum cycle basis modulo the cycles of class zero, by Horton's greedy algorithm with a growing radius.
//!
//! Sources: Horton, *A polynomial-time algorithm to find the shortest cycle basis of a graph* (1987); classes are sums of
//! annotations, as in Busaryev, Cabello, Chen, Dey and Wang, *Annotating simplices with a homology basis* (2012).
//!
//! Each edge has an *annotation*, a sparse vector, and a cycle's *class* is the sum of those. A cycle through a vertex is
//! the sum of the cycles that its edges close in a tree of shortest paths from there, and none of those is longer. So each
//! round grows such trees to a greater radius, takes the cycles that they close in order of length, and keeps those that
//! are independent. It then reduces the annotations by the classes kept. Only the ends of edges that still have an
//! annotation need be roots, so as the trees grow larger they become fewer. All classes are exact.
//!
//! Invariant: every cycle shorter than the length searched so far is a combination of chosen cycles that are no longer.
//!
//! An annotation may also have *tags*. They are summed like the other coordinates but play no part in independence, and of
//! two cycles of one length, one with no tags is preferred.

mod contraction;
mod horton;
#[cfg(test)]
mod tests;

use contraction::{Contracted, NearPart};
use horton::{Annotations, Candidate, ROUNDING, Round, Term};
use rayon::prelude::*;

use super::weighted::{Graph, Step, Walk};
use crate::effort::{Deadline, Work};
use crate::exact::{Chain, Echelon, Rational};

/// Each round searches this much further than the last, which in space doubles the size of a tree. After a round that
/// chose nothing, the step is longer.
const GROWTH: f64 = 1.26;
const GROWTH_IF_EMPTY: f64 = 1.6;

/// Annotations in whole numbers stay below this, so that no sum along a path overflows.
const MAX_ENTRY: i64 = 1 << 30;

/// The work of listing and contracting a half-edge.
const WORK_PER_HALF_EDGE: Work = 50;

/// The budget or the time ran out, or the annotations have grown too large.
#[derive(Debug)]
pub(crate) struct GivenUp;

pub(crate) struct ChosenCycle {
    /// Their sum is a simple cycle.
    pub steps: Walk,
    /// Its row in [`CycleBasis::echelon`], whose witness is zero on every shorter cycle.
    pub row: usize,
    /// Its tags, up to a factor.
    pub tags: Chain<u32>,
}

pub(crate) struct CycleBasis {
    graph: Contracted,
    /// By path, reduced by the cycles of earlier rounds.
    annotations: Vec<Chain<u32>>,
    dimension: u32,
    /// The classes chosen so far, and those that were given.
    pub echelon: Echelon,
    /// The length searched so far, that of the next round, and the greatest that is wanted.
    searched: f64,
    next_length: f64,
    max_length: f64,
    /// The work that may still be done.
    pub budget: Work,
}

impl CycleBasis {
    /// The `terms` are the annotations, as a step, a coordinate and a value. The coordinates from `dimension` on are tags.
    /// The first round searches up to the start of `lengths`, and no round beyond their end.
    pub(crate) fn new(
        graph: &impl Graph,
        terms: &[(Step, u32, Rational)],
        dimension: u32,
        lengths: std::ops::Range<f64>,
        budget: Work,
    ) -> Self {
        let max_length = lengths.end * (1.0 + ROUNDING);
        let centres = terms.iter().filter(|term| term.1 < dimension).map(|((from, _), ..)| *from);
        let mut near = NearPart::of(graph, centres, max_length / 2.0 * (1.0 + ROUNDING));
        let graph = near.contract();
        let mut by_path = vec![Vec::new(); graph.path_count()];
        for (step, coordinate, value) in terms {
            if let Some(path) = near.path_of(*step) {
                by_path[path as usize / 2].push((*coordinate, value.negated_if(path % 2 == 1)));
            }
        }
        Self {
            graph,
            annotations: by_path.into_iter().map(Chain::from_iter).collect(),
            dimension,
            echelon: Echelon::new(dimension as usize),
            searched: 0.0,
            next_length: lengths.start.max(max_length / 1024.0).next_up(),
            max_length,
            budget: budget.saturating_sub(WORK_PER_HALF_EDGE * near.half_edge_count() as Work),
        }
    }

    /// Counts a class as chosen already.
    pub(crate) fn exclude(&mut self, class: &Chain<u32>) {
        self.echelon.insert(class, |_| 0);
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.echelon.rank() == self.dimension as usize || self.searched > self.max_length
    }

    /// Takes one round, and gives the cycles that it chose, in order.
    pub(crate) fn next_round(&mut self, deadline: Deadline) -> Result<Vec<ChosenCycle>, GivenUp> {
        self.annotations.par_iter_mut().with_min_len(256).for_each(|annotation| {
            if annotation.keys().any(|coordinate| !self.echelon.is_free(coordinate)) {
                *annotation = self.echelon.reduce(annotation);
            }
        });
        let (annotations, length) = (self.whole_annotations()?, self.next_length.min(self.max_length.next_up()));
        let lengths = self.searched * (1.0 - ROUNDING)..length;
        let round = Round { graph: &self.graph.junctions, annotations: &annotations, lengths, deadline };
        let mut candidates: Vec<_> = round.candidates(&mut self.budget).ok_or(GivenUp)?.into_iter().collect();
        let has_tags = |class: &[Term]| class.last().is_some_and(|term| term.0 >= self.dimension);
        candidates.par_sort_unstable_by_key(|(class, cycle)| (cycle.length.to_bits(), has_tags(class), cycle.origin));
        // A pivot's cocycle is added to the others, so a thin one keeps them thin.
        let mut thickness = vec![0; self.dimension as usize];
        annotations
            .terms
            .iter()
            .filter(|term| term.0 < self.dimension)
            .for_each(|term| thickness[term.0 as usize] += 1);
        let mut chosen = Vec::new();
        for (class, Candidate { paths, .. }) in candidates {
            if self.echelon.rank() == self.dimension as usize {
                break;
            }
            deadline.check().map_err(|_| GivenUp)?;
            let (class, tags) = class.split_at(class.partition_point(|term| term.0 < self.dimension));
            let exact = |terms: &[Term]| terms.iter().map(|&(coordinate, value)| (coordinate, value.into())).collect();
            if self.echelon.insert(&exact(class), |coordinate| thickness[coordinate as usize]) {
                let steps = paths.into_iter().flat_map(|path| self.graph.steps(path)).collect();
                chosen.push(ChosenCycle { steps, row: self.echelon.rank() - 1, tags: exact(tags) });
            }
        }
        (self.searched, self.next_length) = (length, length * if chosen.is_empty() { GROWTH_IF_EMPTY } else { GROWTH });
        Ok(chosen)
    }

    /// Takes rounds until one chooses a cycle, and gives the first.
    pub(crate) fn next_cycle(&mut self, deadline: Deadline) -> Result<Option<ChosenCycle>, GivenUp> {
        while !self.is_finished() {
            if let Some(cycle) = self.next_round(deadline)?.into_iter().next() {
                return Ok(Some(cycle));
            }
        }
        Ok(None)
    }

    /// The annotations times their common denominator.
    fn whole_annotations(&self) -> Result<Annotations, GivenUp> {
        let values = self.annotations.iter().flatten().map(|(_, value)| value);
        let factor = Rational::common_denominator(values.filter(|value| !value.is_integer()));
        let mut whole = Annotations { starts: vec![0], terms: Vec::new(), dimension: self.dimension };
        for annotation in &self.annotations {
            for (coordinate, value) in annotation {
                let value = (value * &factor).to_integer().filter(|value| value.unsigned_abs() < MAX_ENTRY as u64);
                whole.terms.push((*coordinate, value.ok_or(GivenUp)?));
            }
            whole.starts.push(whole.terms.len());
        }
        Ok(whole)
    }
}
