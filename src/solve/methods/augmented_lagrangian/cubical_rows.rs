//! The volume of a loop among voxels, with sums of its rows added.
//!
//! As in `simplicial_rows.rs`, the added rows say that the free part of ∂v is a cycle of the bar's class, and their duals take
//! over the part of y that grows along the boundary. Here each is the sum of the program's rows under a cochain: δ of a vertex,
//! or a cocycle. So nothing is listed that is not near the boundary, or in one of those cocycles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::reformulation::Reformulation;
use crate::complex::Simplex;
use crate::exact::{self, Rational};
use crate::program::{Program, Row};
use crate::solve::duals::Duals;

pub(super) struct CubicalRedundantRows<'a> {
    program: &'a Program<'a>,
    death: Simplex,
    /// Under ordered ties, the bar's own cocycle, which goes by τ's name as a row.
    own: FxHashMap<Simplex, Rational>,
    /// Its coboundary on τ.
    on_death: Rational,
}

impl<'a> CubicalRedundantRows<'a> {
    pub(super) fn new(program: &'a Program<'a>, death: Simplex) -> Self {
        let mut form = Self { program, death, own: FxHashMap::default(), on_death: Rational::ZERO };
        if program.fixed_column().is_some() {
            form.own = program.bar.cocycle.iter().cloned().collect();
        }
        form.extend();
        Self { on_death: form.around(death), ..form }
    }

    /// The coboundary of the bar's own cocycle.
    fn around(&self, square: Simplex) -> Rational {
        let edges = self.program.complex.facets(square);
        let values = edges.filter_map(|(edge, negative)| Some(self.own.get(&edge)?.negated_if(negative)));
        values.fold(Rational::ZERO, |sum, value| &sum + &value)
    }

    /// A stored cocycle stops below the death's value. This carries it on towards τ, as far as each square's last edge is
    /// still to be chosen. Where it is not, the row only has more entries.
    fn extend(&mut self) {
        let (complex, death, mut open) = (self.program.complex, self.death, BinaryHeap::new());
        let is_tied = |cube: Simplex| cube.rank() == death.rank();
        let follow = |edge: Simplex, open: &mut BinaryHeap<_>| {
            complex.cofacets(edge, death.rank(), |square, _| {
                if is_tied(square) && square < death {
                    open.push(Reverse(square));
                }
            })
        };
        self.own.keys().for_each(|&edge| follow(edge, &mut open));
        while let Some(Reverse(square)) = open.pop() {
            let (excess, last) = (self.around(square), complex.facets(square).max());
            let is_new = |(edge, _): &(Simplex, bool)| is_tied(*edge) && !self.own.contains_key(edge);
            if let Some((edge, negative)) = last.filter(|last| !excess.is_zero() && is_new(last)) {
                self.own.insert(edge, excess.negated_if(!negative));
                follow(edge, &mut open);
            }
        }
    }

    fn own_row(&self) -> Row {
        Row::Facet(self.death)
    }

    /// Whether a bar's cocycle is one on all the columns.
    fn outlasts(&self, bar: usize) -> bool {
        self.program.context.bar(bar).death_rank() > self.death.rank()
    }
}

impl Reformulation for CubicalRedundantRows<'_> {
    fn column(&self, square: Simplex) -> exact::Chain<Row> {
        let (program, mut terms) = (self.program, Vec::new());
        program.entries(square, |row, entry| terms.push((row, entry)));
        if square == self.death {
            terms.push((self.own_row(), -&self.on_death));
        }
        for (edge, negative) in program.complex.facets(square) {
            if program.has_row(edge) {
                if let Some(value) = self.own.get(&edge) {
                    terms.push((self.own_row(), value.negated_if(negative)));
                }
                continue;
            }
            // These sums vanish on a whole boundary, so they are minus what its free part gives.
            let ends = program.complex.facets(edge);
            terms.extend(ends.map(|(end, its)| (Row::Facet(end), Rational::ONE.negated_if(its == negative))));
            let cocycles = program.context.cocycles_on(edge, program.horizon).filter(|&(bar, _)| self.outlasts(bar));
            terms.extend(cocycles.map(|(bar, value)| (Row::Side(bar), value.negated_if(!negative))));
        }
        terms.into_iter().collect()
    }

    fn right_side(&self) -> exact::Chain<Row> {
        self.program.right_side.iter().cloned().chain([(self.own_row(), -&self.on_death)]).collect()
    }

    fn max_penalty(&self) -> f64 {
        15.0
    }

    fn has_few_neighbours(&self) -> bool {
        true
    }

    fn lift(&self, duals: &[(Row, f64)]) -> Duals {
        duals.to_vec()
    }

    fn lower(&self, duals: Duals) -> Duals {
        let (program, last, mut sums) = (self.program, self.death.rank(), FxHashMap::<Row, f64>::default());
        for (row, dual) in duals {
            let mut add = |edge: Simplex, value: f64| {
                if program.has_row(edge) {
                    *sums.entry(Row::Facet(edge)).or_default() += dual * value;
                }
            };
            match row {
                Row::Facet(vertex) if vertex.dim() == 0 => program
                    .complex
                    .cofacets(vertex, last, |edge, negative| add(edge, if negative { -1.0 } else { 1.0 })),
                Row::Side(bar) if self.outlasts(bar) => {
                    let cocycle = program.context.bar(bar).cocycle.up_to(Simplex::last_of(last));
                    cocycle.iter().for_each(|(edge, value)| add(*edge, value.to_f64()));
                }
                _ if row == self.own_row() => {
                    self.own.iter().for_each(|(edge, value)| add(*edge, value.to_f64()));
                    *sums.entry(Row::Side(program.id)).or_default() -= dual * self.on_death.to_f64();
                }
                _ => *sums.entry(row).or_default() += dual,
            }
        }
        sums.into_iter().filter(|(_, sum)| *sum != 0.0).collect()
    }
}
