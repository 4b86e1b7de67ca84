//! Bars with one interval, whose programs depend on each other's solutions.

use std::ops::Range;

use super::dual_basis::{Dependent, DualBasis};
use super::{Context, Group, Loss, Ties};
use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::exact::Rational;

/// The programs of one group.
///
/// Normally each solution replaces its bar's cycle before the next program is stated. If the
/// twins are *anchored*, solutions x_k found in that way are known already, and bar j may add only
/// the x_k with k < j. That has the same optimum, and any answers at all then form a basis, since
/// they are unitriangular in the x_k. So other solvers can take the programs in any order.
pub(crate) struct Turns<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) twins: Range<usize>,
    /// A feasible point of each twin's program.
    pub(super) starts: Vec<Chain>,
    pub(super) duals: DualBasis,
    pub(super) anchored: bool,
    /// Whether this is one turn of a shortest basis, whose one cochain is a witness.
    pub(super) has_witness: bool,
}

impl<'a> Turns<'a> {
    pub(crate) fn new(context: &'a Context<'a>, group: &Group) -> Result<Self> {
        Self::anchored_before(context, group, group.twins.end)
    }

    /// One turn of a shortest basis, which goes by the number of the twin `id`. Its own row is the `witness`, a combination of
    /// the twins' cocycles that is not zero on `start`.
    pub(crate) fn of_witness(context: &'a Context<'a>, id: usize, witness: Chain, start: Chain) -> Result<Self> {
        let (starts, duals) = (vec![start], DualBasis::new(vec![witness]));
        let mut turns = Self { context, twins: id..id + 1, starts, duals, anchored: false, has_witness: true };
        turns.make_dual(id, DualBasis::exchange)?;
        Ok(turns)
    }

    /// The turns in which only the twins before `end` start from their anchors.
    pub(super) fn anchored_before(context: &'a Context<'a>, group: &Group, end: usize) -> Result<Self> {
        let (programs, twins) = (context.programs, group.twins.clone());
        let formulation = programs.formulation_of(twins.start);
        let start = |id: usize| {
            let (bar, horizon) = (context.bar(id), programs.horizon(id));
            // What lies within the horizon only adds a boundary there, and is no column.
            let beyond = |volume: &Chain| -> Chain {
                volume.iter().filter(|(simplex, _)| simplex.rank() > horizon).cloned().collect()
            };
            let per_death = || bar.volume.last().map_or(Rational::ONE, |(_, on_death)| on_death.recip());
            let anchor = if id < end { programs.anchors.get(&id) } else { None };
            match (anchor, formulation.loss, formulation.ties, formulation.stable) {
                (Some(anchor), ..) => anchor.clone(),
                (_, Loss::Edge, _, None) => bar.cycle.clone(),
                (_, Loss::Edge, ..) => bar.cycle.scaled(&per_death()),
                (_, _, Ties::Any, _) => beyond(&bar.volume),
                (.., None) => bar.volume.scaled(&per_death()),
                _ => beyond(&bar.volume).scaled(&per_death()),
            }
        };
        let cochain = |id: usize| {
            let bar = context.bar(id);
            match (formulation.loss, formulation.ties, bar.death) {
                (Loss::Triangle, Ties::Ordered, Some(death)) => Chain::unit(death),
                _ => bar.cocycle.up_to(Simplex::last_of(programs.horizon(id))).iter().cloned().collect(),
            }
        };
        let duals = DualBasis::new(twins.clone().map(cochain).collect());
        let anchored = end == twins.end && programs.anchors.contains_key(&twins.start);
        let mut turns =
            Self { context, starts: twins.clone().map(start).collect(), twins, duals, anchored, has_witness: false };
        // A twin's cocycle is nonzero only on the cycles of later ones, so from the last, each is final when it is used.
        for id in turns.twins.clone().rev() {
            turns.make_dual(id, DualBasis::exchange)?;
        }
        Ok(turns)
    }

    fn make_dual(
        &mut self,
        id: usize,
        step: fn(&mut DualBasis, usize, &Chain) -> std::result::Result<(), Dependent>,
    ) -> Result<()> {
        let (formulation, j) = (self.context.programs.formulation_of(id), id - self.twins.start);
        let start = &self.starts[j];
        let independent = match formulation.loss {
            _ if !start.keys().all(|simplex| self.context.complex.contains(simplex)) => Err(Dependent),
            _ if !formulation.couples_twins() => Ok(()),
            Loss::Edge => step(&mut self.duals, j, start),
            Loss::Triangle => step(&mut self.duals, j, &self.context.complex.boundary(start)),
        };
        independent.map_err(|Dependent| {
            Error::data(format!(
                "bar {id}: its cycle does not represent it, or depends on those of other bars with the same interval"
            ))
        })
    }

    /// Takes a checked solution of bar `id`'s program into account for the later ones.
    pub(crate) fn accept(&mut self, id: usize, solution: &Chain) -> Result<()> {
        if self.anchored || id + 1 == self.twins.end {
            return Ok(());
        }
        self.starts[id - self.twins.start] = solution.clone();
        self.make_dual(id, DualBasis::end_turn)
    }
}
