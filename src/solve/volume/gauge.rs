//! A volume's program with the rows of its rim added, for the method of multipliers.
//!
//! The added rows say that the free part of ∂v is a cycle of the bar's class. They follow from the
//! others, so the optimum is the same. But their duals t = Σ λφ + δπ take over the part of y that
//! grows along the rim, and leave y′ = y + t, which is about as large as a weight. One potential π
//! then does what would otherwise take a step on every facet around its vertex.

use super::clipping::cochain;
use crate::complex::{Simplex, Weights};
use crate::exact::{self, Rational};
use crate::program::{Program, Row, Ties};
use crate::solve::Duals;
use crate::solve::footing::{Footing, Hollow};
use crate::solve::lp::View;

pub(in crate::solve) struct Gauge<'a> {
    program: &'a Program<'a>,
    rim: Program<'a>,
    hollow: &'a Hollow<'a>,
    /// Duals of the rim program to start from.
    start: &'a Duals,
}

impl<'a> Gauge<'a> {
    pub(in crate::solve) fn new(program: &'a Program<'a>, footing: &'a Footing<'a>) -> Option<Self> {
        let rim = program.rim(&footing.hollow.boundary, Weights::discounted(program.complex, None))?;
        // Without a potential to start from, as under area weights, the added rows only slow the method.
        (program.formulation.ties == Ties::Ordered && !footing.potential.is_empty()).then_some(Self {
            program,
            rim,
            hollow: &footing.hollow,
            start: &footing.potential,
        })
    }

    /// The rim has the bar's side row, so the row that fixes τ goes by τ's name.
    fn renamed(&self, row: Row) -> Row {
        if row == Row::Side(self.program.id) { Row::Facet(self.hollow.death) } else { row }
    }

    /// `y + sign · t` on the facets, and δt(τ).
    fn shifted(&self, y: &[(Row, f64)], sign: f64, rim_duals: &Duals) -> (Duals, f64) {
        let mut sums = cochain(self.program, self.hollow, rim_duals);
        sums.iter_mut().for_each(|t| *t *= sign);
        // The facets mostly come in order, and are then found with no search.
        let (facets, mut next) = (&self.hollow.facets, 0);
        for &(row, value) in y {
            let Row::Facet(facet) = row else { continue };
            if let Some(place) = if facets.get(next) == Some(&facet) { Some(next) } else { self.hollow.place(facet) } {
                sums[place] += value;
                next = place + 1;
            }
        }
        let shares = rim_duals.iter().filter_map(|(row, value)| Some(value * self.rim.right_side.get(*row)?.to_f64()));
        let duals = facets.iter().zip(sums).filter(|(_, y)| *y != 0.0).map(|(&facet, y)| (Row::Facet(facet), y));
        (duals.collect(), shares.sum())
    }
}

fn dual_of(duals: &[(Row, f64)], wanted: Row) -> f64 {
    duals.iter().find(|(row, _)| *row == wanted).map_or(0.0, |(_, value)| *value)
}

impl View for Gauge<'_> {
    fn column(&self, cell: Simplex) -> exact::Chain<Row> {
        let mut terms: Vec<(Row, Rational)> = Vec::new();
        self.program.entries(cell, |row, entry| terms.push((self.renamed(row), entry)));
        for (facet, negative) in self.program.complex.facets(cell).filter(|&(facet, _)| facet <= self.hollow.birth) {
            self.rim.entries(facet, |row, entry| terms.push((row, entry.negated_if(negative))));
        }
        terms.into_iter().collect()
    }

    fn right_side(&self) -> exact::Chain<Row> {
        let own = self.program.right_side.iter().map(|(row, side)| (self.renamed(*row), side.clone()));
        own.chain(self.rim.right_side.iter().cloned()).collect()
    }

    fn most_penalty(&self) -> f64 {
        10.0
    }

    fn lift(&self, duals: &[(Row, f64)]) -> Duals {
        if duals.is_empty() {
            return Duals::new();
        }
        let (mut lifted, on_death) = self.shifted(duals, 1.0, self.start);
        lifted.push((Row::Facet(self.hollow.death), dual_of(duals, Row::Side(self.program.id)) - on_death));
        lifted.extend(self.start);
        lifted
    }

    fn lower(&self, duals: Duals) -> Duals {
        let is_rims = |(row, _): &&(Row, f64)| !matches!(row, Row::Facet(facet) if facet.dim() >= self.rim.dim);
        let (mut lowered, on_death) = self.shifted(&duals, -1.0, &duals.iter().filter(is_rims).copied().collect());
        lowered.push((Row::Side(self.program.id), dual_of(&duals, Row::Facet(self.hollow.death)) + on_death));
        lowered
    }
}
