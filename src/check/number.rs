//! The checker's arithmetic: num-rational, with machine integers while they suffice.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// A rational number. `Big` never holds what `Small` could, so equal numbers compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Number {
    Small(i64),
    Big(Box<BigRational>),
}

use Number::{Big, Small};

pub(super) const ZERO: Number = Small(0);
pub(super) const ONE: Number = Small(1);
pub(super) const MINUS_ONE: Number = Small(-1);

impl From<BigRational> for Number {
    fn from(big: BigRational) -> Self {
        match big.numer().to_i64() {
            Some(small) if big.is_integer() => Small(small),
            _ => Big(Box::new(big)),
        }
    }
}

impl Number {
    pub(super) fn big(&self) -> BigRational {
        match self {
            Small(small) => BigRational::from_integer((*small).into()),
            Big(big) => (**big).clone(),
        }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: impl Fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Small(result);
        }
        self.combine_big(other, &big)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: &dyn Fn(BigRational, BigRational) -> BigRational) -> Self {
        big(self.big(), other.big()).into()
    }

    #[inline]
    pub(super) fn plus(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    #[inline]
    pub(super) fn times(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    /// The greatest rational of which both are whole multiples.
    pub(super) fn common_divisor(&self, other: &Self) -> Self {
        let small = |a: i64, b: i64| i64::try_from(a.unsigned_abs().gcd(&b.unsigned_abs())).ok();
        self.combine(other, small, |a, b| BigRational::new(a.numer().gcd(b.numer()), a.denom().lcm(b.denom())))
    }

    /// The factor `f` with `self + f · other = 0`.
    pub(super) fn cancelling(&self, other: &Self) -> Self {
        let exact_quotient = |a: i64, b| if a.checked_rem(b)? == 0 { Some(a / b) } else { None };
        self.combine(other, exact_quotient, |a, b| a / b).times(&MINUS_ONE)
    }

    #[inline]
    pub(super) fn negated_if(&self, negate: bool) -> Self {
        self.times(&Small(if negate { -1 } else { 1 }))
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    pub(super) fn is_negative(&self) -> bool {
        match self {
            Small(small) => *small < 0,
            Big(big) => big.is_negative(),
        }
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Small(_)) || self.big().is_integer()
    }

    pub(super) fn magnitude(&self) -> f64 {
        match self {
            Small(small) => small.unsigned_abs() as f64,
            Big(big) => big.to_f64().map_or(f64::INFINITY, f64::abs),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.big().fmt(f)
    }
}

/// A sparse vector that stores no zero.
pub(super) type Vector<K> = BTreeMap<K, Number>;

/// Adds a term that is not zero.
pub(super) fn add<K: Ord>(vector: &mut Vector<K>, key: K, term: Number) {
    match vector.entry(key) {
        Entry::Vacant(entry) => drop(entry.insert(term)),
        Entry::Occupied(mut entry) => match entry.get().plus(&term) {
            Small(0) => drop(entry.remove()),
            sum => drop(entry.insert(sum)),
        },
    }
}

/// The sum of the terms of each key, by ascending key, but for those that are zero.
pub(super) fn summed<K: Ord>(mut terms: Vec<(K, Number)>) -> impl Iterator<Item = (K, Number)> {
    terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|next, sum| {
        let is_same = next.0 == sum.0;
        if is_same {
            sum.1 = sum.1.plus(&next.1);
        }
        is_same
    });
    terms.into_iter().filter(|(_, sum)| !sum.is_zero())
}

/// Σ a(key) · b(key), in time that grows with the terms of `a`.
pub(super) fn dot<K: Ord>(a: &Vector<K>, b: &Vector<K>) -> Number {
    a.iter().fold(ZERO, |sum, (key, value)| sum.plus(&value.times(b.get(key).unwrap_or(&ZERO))))
}

/// Vectors in echelon form, by their last keys.
#[derive(Default)]
pub(super) struct Echelon(BTreeMap<usize, Vector<usize>>);

impl Echelon {
    /// What is left of `vector` once its last key is none of theirs.
    pub(super) fn reduce(&self, mut vector: Vector<usize>) -> Vector<usize> {
        while let Some((pivot, value)) = vector.last_key_value()
            && let Some(other) = self.0.get(pivot)
        {
            let factor = value.cancelling(&other[pivot]);
            other.iter().for_each(|(&key, term)| add(&mut vector, key, term.times(&factor)));
        }
        vector
    }

    /// Adds `vector`, and tells whether it was independent of those before it.
    pub(super) fn extend(&mut self, vector: Vector<usize>) -> bool {
        let vector = self.reduce(vector);
        let Some(&pivot) = vector.keys().next_back() else { return false };
        self.0.insert(pivot, vector);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_leave_and_return_to_machine_integers() {
        let least = Small(i64::MIN);
        let past = least.cancelling(&ONE);
        assert_eq!(past.to_string(), "9223372036854775808");
        assert_eq!(past.plus(&MINUS_ONE), Small(i64::MAX));
        assert_eq!(least.cancelling(&MINUS_ONE), least);
        assert_eq!(ONE.cancelling(&Small(2)).times(&Small(4)), Small(-2));
    }

    #[test]
    fn a_common_divisor_may_be_a_fraction() {
        let number = |text: &str| Number::from(text.parse::<BigRational>().unwrap());
        for [a, b, divisor] in [["0", "-6", "6"], ["4", "-6", "2"], ["1", "-2/3", "1/3"], ["3/4", "9/10", "3/20"]] {
            assert_eq!(number(a).common_divisor(&number(b)), number(divisor));
        }
    }
}
