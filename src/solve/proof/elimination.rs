//! Gives some columns exactly the activities wanted, by a small change of the duals that Gaussian elimination finds.

use rustc_hash::FxHashMap;

use super::fixed_point::{IntegerDuals, Units};
use crate::complex::Simplex;
use crate::effort::Deadline;
use crate::exact::{Chain, Rational};
use crate::program::{Program, Row};

/// Elimination gives up after this many operations on terms for each column, and this many in all.
const WORK_PER_COLUMN: usize = 400;
const MIN_WORK: usize = 1_000_000;

/// A multiple of duals near to `whole` under which each column has that multiple of its given
/// activity, and which multiple it is. A dual that is zero stays so. A column that depends on those
/// before it is passed over. `None` if there are no columns, the numbers or the work grow too large, or time runs out.
pub(super) fn with_exact_activities(
    program: &Program,
    units: &Units,
    whole: &IntegerDuals,
    activities: impl Iterator<Item = (Simplex, Rational)>,
    deadline: Deadline,
) -> Option<(IntegerDuals, f64)> {
    // An unknown is a place in `whole`, counted so that late facets come last and are the pivots.
    // The fill is then that of a boundary matrix, and the side rows change only if they must.
    let terms = whole.terms();
    let facets = terms.partition_point(|(row, _)| matches!(row, Row::Facet(_)));
    let sides = terms.len() - facets;
    let term = |unknown: usize| &terms[(unknown + facets) % terms.len()];
    let unknown = |row: &Row| Some((terms.binary_search_by_key(row, |term| term.0).ok()? + sides) % terms.len());
    let (mut pivots, mut work_left) = (FxHashMap::<usize, (Chain<usize>, Rational)>::default(), MIN_WORK);
    for (column, activity) in activities {
        deadline.check().ok()?;
        let entries = program.column(column);
        let mut left: Chain<usize> = entries.iter().filter_map(|(row, c)| Some((unknown(row)?, c.clone()))).collect();
        let mut shortfall = &activity - &entries.pair(terms);
        work_left += WORK_PER_COLUMN;
        while let Some((last, leading)) = left.last().cloned() {
            let Some((other, its_shortfall)) = pivots.get(&last) else {
                pivots.insert(last, (left.scaled(&leading.recip()), &shortfall / &leading));
                break;
            };
            work_left = work_left.checked_sub(left.len() + other.len())?;
            (left, shortfall) = (left.plus(&-&leading, other), &shortfall - &(&leading * its_shortfall));
        }
    }
    if pivots.is_empty() {
        return None;
    }
    let mut changes = vec![Rational::ZERO; terms.len()];
    for at in 0..terms.len() {
        if let Some((left, shortfall)) = pivots.get(&at) {
            changes[at] =
                left.iter().fold(shortfall.clone(), |shortfall, (other, c)| &shortfall - &(c * &changes[*other]));
        }
    }
    let changed = changes.iter().enumerate().map(|(at, change)| (term(at).0, &term(at).1 + change));
    units.make_whole(program, &changed.collect())
}
