//! Persistent cohomology of a flag complex, by reducing the coboundary matrix. It has the same pairs as homology: see
//! de Silva, Morozov and Vejdemo-Johansson, *Dualities in persistent (co)homology* (2011).
//!
//! A column's *pivot* is the first simplex on which its coboundary is not zero. The matrix is reduced when no two
//! columns share a pivot. The invariant is that a column adds only columns of later simplices, which may happen in any
//! order.
//!
//! So the work is done in parallel rounds, with the same result on any threads. In each round, all unsettled columns
//! are reduced against a frozen table of pivots. Then each pivot goes to the latest simplex that reached it, its
//! *owner*, and the other columns carry on in the next round.
//!
//! A column that passes its budget of work is put aside. The budget grows until one [sweep](super::sweep) for all such
//! columns would cost less.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::apparent::apparent_facet;
use super::coboundary::Coboundary;
use super::column::Column;
use super::homology::Pairs;
use super::sweep::Sweep;
use crate::complex::{Chain, Complex, Simplex};
use crate::exact::Rational;
use crate::observer::{Observer, leave_if_stopped};

/// The first budget. It is enough for nearly all the bars of noise.
const FIRST_BUDGET: usize = 1 << 12;
const BUDGET_GROWTH: usize = 4;

/// Reduces the columns of these ascending simplices of one dimension until no two share a pivot.
pub(super) fn reduce(
    complex: &Complex,
    simplices: Vec<Simplex>,
    sweep: Option<Sweep>,
    observer: &dyn Observer,
) -> Vec<Column> {
    let dim = simplices.first().map_or(0, |simplex| simplex.dim());
    observer.begin(&format!("H{dim}"), simplices.len());
    let mut matrix = Matrix::new(complex, simplices);
    let mut budget = if sweep.is_some() { FIRST_BUDGET } else { usize::MAX };
    let mut open = matrix.settle((0..matrix.columns.len()).collect(), budget, observer);
    while let Some(reach) = open.iter().filter_map(|&at| matrix.columns[at].pivot).max() {
        budget = budget.saturating_mul(BUDGET_GROWTH);
        if let Some(sweep) = &sweep
            && sweep.work_past(reach.rank()) < budget as f64 * open.len() as f64
        {
            sweep.finish(&mut matrix.columns, &matrix.owners, &open, observer);
            break;
        }
        open = matrix.settle(open, budget, observer);
    }
    matrix.columns
}

/// Sweeps every column that passes `budget`, and counts them.
#[cfg(test)]
pub(super) fn sweep_past(
    complex: &Complex,
    simplices: Vec<Simplex>,
    sweep: &Sweep,
    budget: usize,
) -> (Vec<Column>, usize) {
    let (mut matrix, observer) = (Matrix::new(complex, simplices), &crate::observer::Silent);
    let open = matrix.settle((0..matrix.columns.len()).collect(), budget, observer);
    sweep.finish(&mut matrix.columns, &matrix.owners, &open, observer);
    (matrix.columns, open.len())
}

/// The pairs that reduced columns make.
pub(super) fn pairs(columns: &[Column]) -> Pairs {
    columns.iter().filter_map(|column| Some((column.simplex, column.pivot?))).collect()
}

struct Matrix<'a> {
    complex: &'a Complex<'a>,
    columns: Vec<Column>,
    /// The latest column that has each pivot, of those that are not put aside.
    owners: FxHashMap<Simplex, usize>,
}

impl<'a> Matrix<'a> {
    fn new(complex: &'a Complex<'a>, simplices: Vec<Simplex>) -> Self {
        let columns = simplices.into_iter().map(|simplex| Column::new(simplex, Chain::unit(simplex), None)).collect();
        Self { complex, columns, owners: FxHashMap::default() }
    }

    /// Runs rounds until each of these columns owns its pivot or has passed `budget` in one round.
    /// Returns those that have.
    fn settle(&mut self, mut unsettled: Vec<usize>, budget: usize, observer: &dyn Observer) -> Vec<usize> {
        let mut aside = Vec::new();
        while !unsettled.is_empty() {
            let advanced: Vec<(Column, bool)> = unsettled
                .par_iter()
                .with_max_len(1 + unsettled.len() / 1024)
                .map_init(|| Coboundary::new(self.complex), |work, &at| self.advance(work, at, budget))
                .collect();
            let (mut losers, aside_before) = (Vec::new(), aside.len());
            for (&at, (column, within_budget)) in unsettled.iter().zip(advanced) {
                if !within_budget {
                    aside.push(at);
                } else if let Some(pivot) = column.pivot {
                    let owner = self.owners.entry(pivot).or_insert(at);
                    if *owner != at {
                        losers.push(at.min(*owner));
                    }
                    *owner = at.max(*owner);
                }
                self.columns[at] = column;
            }
            observer.advance(unsettled.len() - losers.len() - (aside.len() - aside_before));
            unsettled = losers;
        }
        aside
    }

    /// Cancels the pivots of column `at` until it has one that no later simplex is known to own,
    /// and says whether `budget` was enough for that.
    fn advance(&self, work: &mut Coboundary, at: usize, budget: usize) -> (Column, bool) {
        let column = &self.columns[at];
        work.start(column.pivot.unwrap_or(column.simplex));
        work.add(&Rational::ONE, column.cochain.terms());
        let mut entry = column.pivot.map(|pivot| (pivot, column.leading.clone())).or_else(|| work.next_entry());
        while let Some((pivot, leading)) = &entry {
            leave_if_stopped();
            if work.work > budget {
                return (Column::new(column.simplex, work.cochain(), entry), false);
            } else if let Some(&owner) = self.owners.get(pivot).filter(|&&owner| owner > at) {
                let owner = &self.columns[owner];
                work.add(&-&(leading / &owner.leading), owner.cochain.terms());
            } else if let Some((facet, negative)) = apparent_facet(self.complex, *pivot) {
                work.add(&leading.negated_if(!negative), &[(facet, Rational::ONE)]);
            } else {
                break;
            }
            entry = work.next_entry();
        }
        (Column::new(column.simplex, work.cochain(), entry), true)
    }
}
