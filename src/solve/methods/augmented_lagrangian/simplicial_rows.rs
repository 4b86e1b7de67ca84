//! A volume's program with the rows of its boundary program added.
//!
//! The added rows say that the free part of ∂v is a cycle of the bar's class. They follow from the others, so the optimum is
//! the same. But their duals t = Σ λφ + δπ take over the part of y that grows along the boundary, and leave y′ = y + t, which
//! is about as large as a weight. One potential π then does what would otherwise take a step on every facet around its vertex.

use super::reformulation::Reformulation;
use crate::complex::{Simplex, Weights};
use crate::exact::{self, Rational};
use crate::program::{Program, Row, Ties};
use crate::solve::duals::Duals;
use crate::solve::volume::{VolumeDomain, WarmStart, boundary_cochain};

pub(super) struct SimplicialRedundantRows<'a> {
    program: &'a Program<'a>,
    boundary: Program<'a>,
    domain: VolumeDomain<'a>,
    /// Duals of the boundary program to start from.
    start: Duals,
}

impl<'a> SimplicialRedundantRows<'a> {
    pub(super) fn new(program: &'a Program<'a>, warm_start: WarmStart<'a>) -> Option<Self> {
        let WarmStart { domain, boundary_duals: start, .. } = warm_start;
        // Without duals to start from, as under area weights, the added rows only slow the method.
        if program.formulation.ties != Ties::Ordered || start.is_empty() {
            return None;
        }
        let boundary = program.boundary_program(domain.boundary.clone(), Weights::discounted(program.complex, None))?;
        Some(Self { program, boundary, domain, start })
    }

    /// The boundary program has the bar's side row, so the row that fixes τ goes by τ's name.
    fn renamed(&self, row: Row) -> Row {
        if row == Row::Side(self.program.id) { Row::Facet(self.domain.death) } else { row }
    }

    /// `y + sign · t` on the facets, and δt(τ).
    fn shifted(&self, y: &[(Row, f64)], sign: f64, boundary_duals: &Duals) -> (Duals, f64) {
        let mut sums = boundary_cochain(self.program, &self.domain, boundary_duals);
        sums.iter_mut().for_each(|t| *t *= sign);
        // The facets mostly come in order, and are then found with no search.
        let (facets, mut next) = (&self.domain.facets, 0);
        for &(row, value) in y {
            let Row::Facet(facet) = row else { continue };
            if let Some(place) = if facets.get(next) == Some(&facet) { Some(next) } else { self.domain.place(facet) } {
                sums[place] += value;
                next = place + 1;
            }
        }
        let shares =
            boundary_duals.iter().filter_map(|(row, value)| Some(value * self.boundary.right_side.get(*row)?.to_f64()));
        let duals = facets.iter().zip(sums).filter(|(_, y)| *y != 0.0).map(|(&facet, y)| (Row::Facet(facet), y));
        (duals.collect(), shares.sum())
    }
}

fn dual_of(duals: &[(Row, f64)], wanted: Row) -> f64 {
    duals.iter().find(|(row, _)| *row == wanted).map_or(0.0, |(_, value)| *value)
}

impl Reformulation for SimplicialRedundantRows<'_> {
    fn column(&self, cell: Simplex) -> exact::Chain<Row> {
        let mut terms: Vec<(Row, Rational)> = Vec::new();
        self.program.entries(cell, |row, entry| terms.push((self.renamed(row), entry)));
        for (facet, negative) in self.program.complex.facets(cell).filter(|&(facet, _)| facet <= self.domain.birth) {
            self.boundary.entries(facet, |row, entry| terms.push((row, entry.negated_if(negative))));
        }
        terms.into_iter().collect()
    }

    fn right_side(&self) -> exact::Chain<Row> {
        let own = self.program.right_side.iter().map(|(row, side)| (self.renamed(*row), side.clone()));
        own.chain(self.boundary.right_side.iter().cloned()).collect()
    }

    fn max_penalty(&self) -> f64 {
        10.0
    }

    fn lift(&self, duals: &[(Row, f64)]) -> Duals {
        if duals.is_empty() {
            return Duals::new();
        }
        let (mut lifted, on_death) = self.shifted(duals, 1.0, &self.start);
        lifted.push((Row::Facet(self.domain.death), dual_of(duals, Row::Side(self.program.id)) - on_death));
        lifted.extend(&self.start);
        lifted
    }

    fn lower(&self, duals: Duals) -> Duals {
        let is_added = |(row, _): &&(Row, f64)| !matches!(row, Row::Facet(facet) if facet.dim() >= self.boundary.dim);
        let (mut lowered, on_death) = self.shifted(&duals, -1.0, &duals.iter().filter(is_added).copied().collect());
        lowered.push((Row::Side(self.program.id), dual_of(&duals, Row::Facet(self.domain.death)) + on_death));
        lowered
    }
}
