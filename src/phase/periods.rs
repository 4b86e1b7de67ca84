//! The integer classes among the rational combinations of a few cocycles.
//!
//! A class is *integer* if its sum along every cycle is a whole number, and only such a class gives a map to the circle.
//! It is enough to test the *fundamental cycles*, each of which one edge closes in the spanning tree. The sums of k cocycles
//! along those cycles, their *periods*, generate a lattice in Zᵏ, and the integer classes are its dual lattice. For one
//! cocycle, this divides it by the greatest common divisor of its periods, which may exceed that of its values.
//!
//! Source: the Hermite normal form, as in Cohen, *A course in computational algebraic number theory* (1993), section 2.4.
//!
//! Invariant: the rows are upper triangular, and generate the same lattice as the periods seen so far.

use rustc_hash::FxHashSet;

use super::cocycles::Cocycles;
use super::component::Component;
use crate::exact::Rational;

/// A basis of the integer classes, as the factor of each cocycle in each. The first m classes are a basis of those that
/// combine only the first m cocycles. `None` if the classes of the cocycles are not independent.
pub(super) fn integer_classes(component: &Component, cocycles: &Cocycles) -> Option<Vec<Vec<Rational>>> {
    let count = cocycles.values.len();
    let mut rows = vec![vec![Rational::ZERO; count]; count];
    let (mut seen, mut periods, mut place) = (FxHashSet::default(), vec![0; count], 0);
    for (edge, [from, to]) in component.edges() {
        let is_in_support = cocycles.support.get(place).is_some_and(|&(next, _)| next == edge);
        for (period, (values, integral)) in periods.iter_mut().zip(cocycles.values.iter().zip(&cocycles.integrals)) {
            *period = integral[from] - integral[to] + if is_in_support { values[place] } else { 0 };
        }
        place += usize::from(is_in_support);
        if periods.iter().all(|&period| period == 0) || seen.contains(&periods) {
            continue;
        }
        seen.insert(periods.clone());
        insert(&mut rows, periods.iter().map(|&period| period.into()).collect());
        // The lattice is all of Zᵏ, and cannot grow.
        if (0..count).all(|at| matches!(rows[at][at].to_integer(), Some(-1 | 1))) {
            break;
        }
    }
    if (0..count).any(|at| rows[at][at].is_zero()) {
        return None;
    }
    // Small entries above the diagonal keep the inverse small.
    for column in 1..count {
        let (above, below) = rows.split_at_mut(column);
        above.iter_mut().for_each(|row| reduce(row, &below[0], column));
    }
    Some((0..count).map(|column| column_of_inverse(&rows, column)).collect())
}

/// Euclid's algorithm on each column in turn leaves the new row zero.
fn insert(rows: &mut [Vec<Rational>], mut new: Vec<Rational>) {
    for (column, row) in rows.iter_mut().enumerate() {
        while !new[column].is_zero() {
            reduce(row, &new, column);
            std::mem::swap(row, &mut new);
        }
    }
}

/// Takes a whole multiple of `by` from a row, which leaves in `column` the remainder of their entries there.
fn reduce(row: &mut [Rational], by: &[Rational], column: usize) {
    let quotient = (&row[column] / &by[column]).floor();
    row.iter_mut().zip(by).for_each(|(entry, other)| *entry = &*entry - &(&quotient * other));
}

/// By back substitution.
fn column_of_inverse(rows: &[Vec<Rational>], column: usize) -> Vec<Rational> {
    let mut entries = vec![Rational::ZERO; rows.len()];
    for at in (0..=column).rev() {
        let wanted = Rational::from(i64::from(at == column));
        let rest = (at + 1..=column).fold(wanted, |rest, later| &rest - &(&rows[at][later] * &entries[later]));
        entries[at] = &rest / &rows[at][at];
    }
    entries
}
