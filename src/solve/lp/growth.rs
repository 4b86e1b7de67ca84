//! Column generation in a listed or cubical filtration, where a row has few columns: all those of a row with a dual join.
//!
//! The program grows outwards from the bar's own row. Once each row with a dual has all its columns, no other column
//! has a score, so the work is that of the optimum's neighbourhood, however large the starting solution is.

use rustc_hash::FxHashSet;

use super::pool::Pool;
use crate::complex::Simplex;
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::effort::Work;
use crate::solve::search::Search;

/// Past this, HiGHS's sparse factors are the quicker.
const BUDGET: Work = 1_000_000_000;
/// The work of adding a column.
const PER_COLUMN: Work = 500;

/// Visits the columns that have an entry in a row, and perhaps others.
fn each_column(program: &Program, row: Row, mut visit: impl FnMut(Simplex)) {
    let mut on = |cell: Simplex| match cell.dim() == program.dim {
        true => visit(cell),
        false => program.complex.cofacets(cell, program.range.end().rank(), |cofacet, _| visit(cofacet)),
    };
    match row {
        Row::Facet(facet) => on(facet),
        Row::Side(bar) => program.side(bar).iter().for_each(|(cell, _)| on(*cell)),
    }
}

pub(in crate::solve) fn solve(search: &mut Search) {
    let (program, mut budget) = (search.program, BUDGET);
    let (mut pool, mut is_whole, mut known) =
        (Pool::new(program, &search.best.chain), Vec::new(), FxHashSet::default());
    while !search.deadline.has_passed() && pool.solve(&mut budget).is_some() {
        is_whole.resize(pool.rows.len(), false);
        let mut columns = Vec::new();
        for (at, _) in pool.duals().filter(|&(at, _)| !std::mem::replace(&mut is_whole[at], true)) {
            each_column(program, pool.rows[at], |cell| {
                columns.extend((program.offers(cell) && known.insert(cell)).then_some(cell))
            });
        }
        if columns.is_empty() {
            search.offer_duals(&pool.duals().map(|(at, dual)| (pool.rows[at], dual)).collect::<Duals>());
            break;
        }
        budget = budget.saturating_sub(PER_COLUMN * columns.len() as Work);
        columns.into_iter().for_each(|cell| pool.add(vec![(cell, 1.0)], false));
    }
    pool.solution().iter().for_each(|values| search.offer_values(values));
}
