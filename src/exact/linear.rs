//! Sparse linear systems, over Q and over Z, by column reduction.

use std::collections::BTreeMap;

use super::{Chain, Rational};

/// Some `x` with `Σ x_j · columns_j = target`, if there is one. A column that depends on earlier
/// ones gets no weight.
pub(crate) fn solve_exactly<K: Copy + Ord>(columns: &[Chain<K>], target: &Chain<K>) -> Option<Chain<usize>> {
    // A reduced column, and the combination of the given columns that makes it.
    type Tracked<K> = (Chain<K>, Chain<usize>);
    let reduce = |pivots: &BTreeMap<K, Tracked<K>>, (mut rest, mut combination): Tracked<K>| {
        while let Some((key, coefficient)) = rest.last()
            && let Some((column, its_combination)) = pivots.get(key)
        {
            let factor = -&(coefficient / &column.terms()[column.len() - 1].1);
            rest = rest.plus(&factor, column);
            combination = combination.plus(&factor, its_combination);
        }
        (rest, combination)
    };
    let mut pivots = BTreeMap::new();
    for (j, column) in columns.iter().enumerate() {
        let reduced = reduce(&pivots, (column.clone(), Chain::unit(j)));
        if let Some(&(key, _)) = reduced.0.last() {
            pivots.insert(key, reduced);
        }
    }
    let (rest, combination) = reduce(&pivots, (target.clone(), Chain::default()));
    if rest.is_empty() { Some(combination.scaled(&-&Rational::ONE)) } else { None }
}

/// A chain less the whole multiple of `by` that makes its last entry least. Both end with the same key.
fn remainder<K: Copy + Ord>(chain: &Chain<K>, by: &Chain<K>) -> Chain<K> {
    let quotient = &chain.terms()[chain.len() - 1].1 / &by.terms()[by.len() - 1].1;
    chain.plus(&-&quotient.floor(), by)
}

/// A basis of the lattice that the columns span, with each under its last key. Euclid's algorithm on the last entries brings
/// them to this echelon form without changing the lattice.
fn lattice_basis<K: Copy + Ord>(columns: impl Iterator<Item = Chain<K>>) -> BTreeMap<K, Chain<K>> {
    let mut pivots: BTreeMap<K, Chain<K>> = BTreeMap::new();
    for mut column in columns {
        while let Some(&(key, _)) = column.last() {
            let Some(pivot) = pivots.get_mut(&key) else {
                pivots.insert(key, column);
                break;
            };
            column = remainder(&column, pivot);
            if column.get(key).is_some() {
                std::mem::swap(&mut column, pivot);
            }
        }
    }
    pivots
}

/// Up to its sign, the least value on the key `first` of a combination of `columns` with integer weights that is zero on all
/// the other keys, which are greater.
pub(crate) fn least_on_first_key<K: Copy + Ord>(columns: impl Iterator<Item = Chain<K>>, first: K) -> Option<Rational> {
    lattice_basis(columns).get(&first)?.get(first).cloned()
}

/// Whether `target` is a combination of `columns` with integer weights.
pub(crate) fn is_integer_combination<K: Copy + Ord>(
    columns: impl Iterator<Item = Chain<K>>,
    target: &Chain<K>,
) -> bool {
    let (pivots, mut rest) = (lattice_basis(columns), target.clone());
    while let Some(&(key, _)) = rest.last() {
        let Some(pivot) = pivots.get(&key) else { return false };
        rest = remainder(&rest, pivot);
        if rest.get(key).is_some() {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vector(entries: &[i64]) -> Chain<usize> {
        entries.iter().map(|&entry| entry.into()).enumerate().collect()
    }

    #[test]
    fn an_odd_ring_has_only_a_fractional_solution() {
        let columns = [vector(&[1, 1, 0]), vector(&[0, 1, 1]), vector(&[1, 0, 1])];
        let halves = vector(&[1, 1, 1]).scaled(&Rational::ratio(1, 2));
        assert_eq!(solve_exactly(&columns, &vector(&[1, 1, 1])), Some(halves));
        assert_eq!(solve_exactly(&columns[..2], &vector(&[1, 1, 1])), None);
        assert!(!is_integer_combination(columns.iter().cloned(), &vector(&[1, 1, 1])));
        assert!(is_integer_combination(columns.iter().cloned(), &vector(&[2, 0, 0])));
        assert_eq!(least_on_first_key(columns.into_iter(), 0).map(|least| least.to_f64().abs()), Some(2.0));
    }

    #[test]
    fn coprime_columns_reach_one() {
        let reaches_one = |a, b| is_integer_combination([vector(&[a]), vector(&[b])].into_iter(), &vector(&[1]));
        assert!(reaches_one(-15, 28));
        assert!(!reaches_one(15, -27));
    }
}
