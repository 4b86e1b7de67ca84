//! Sparse vectors over Q. Chains, cochains and the columns of a program are all of this kind.

use std::cmp::Ordering;

use super::Rational;

/// Terms in ascending order of their keys, none of them zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chain<K>(Vec<(K, Rational)>);

impl<K> Default for Chain<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Copy + Ord> Chain<K> {
    /// The chain `1 · key`.
    pub(crate) fn unit(key: K) -> Self {
        Self(vec![(key, Rational::ONE)])
    }

    /// The chain of these terms, none of them zero. `None` unless their keys ascend.
    pub(crate) fn from_sorted(terms: Vec<(K, Rational)>) -> Option<Self> {
        if terms.is_sorted_by(|a, b| a.0 < b.0) { Some(Self(terms)) } else { None }
    }

    pub(crate) fn terms(&self) -> &[(K, Rational)] {
        &self.0
    }

    /// The terms whose keys are at most `last`.
    pub(crate) fn up_to(&self, last: K) -> &[(K, Rational)] {
        &self.0[..self.0.partition_point(|(key, _)| *key <= last)]
    }

    /// The chain without its terms from `end` on, if there is an end.
    pub(crate) fn before(mut self, end: Option<K>) -> Self {
        self.0.truncate(self.0.partition_point(|(key, _)| end.is_none_or(|end| *key < end)));
        self
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, (K, Rational)> {
        self.0.iter()
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = K> + '_ {
        self.0.iter().map(|(key, _)| *key)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The term with the greatest key.
    pub(crate) fn last(&self) -> Option<&(K, Rational)> {
        self.0.last()
    }

    /// The coefficient on `key`, unless it is zero.
    pub(crate) fn get(&self, key: K) -> Option<&Rational> {
        self.0.binary_search_by_key(&key, |(key, _)| *key).ok().map(|at| &self.0[at].1)
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        Self::default().plus(factor, self)
    }

    /// The sum of these multiples of lists of terms.
    pub(crate) fn combination<'a>(multiples: impl Iterator<Item = (&'a [(K, Rational)], &'a Rational)>) -> Self
    where
        K: 'a,
    {
        multiples.flat_map(|(terms, factor)| terms.iter().map(move |(key, value)| (*key, value * factor))).collect()
    }

    /// `self + factor · other`.
    pub(crate) fn plus(&self, factor: &Rational, other: &Self) -> Self {
        let mut sum = Vec::with_capacity(self.len() + other.len());
        let (mut left, mut right) = (self.iter().peekable(), other.iter().peekable());
        loop {
            let order = match (left.peek(), right.peek()) {
                (Some(a), Some(b)) => a.0.cmp(&b.0),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => return Self(sum),
            };
            let own = if order.is_le() { left.next() } else { None };
            let added = if order.is_ge() { right.next().map(|(key, c)| (*key, factor * c)) } else { None };
            let term = match (own, added) {
                (Some((key, a)), Some((_, b))) => Some((*key, a + &b)),
                (own, added) => own.cloned().or(added),
            };
            if let Some(term) = term
                && !term.1.is_zero()
            {
                sum.push(term);
            }
        }
    }

    /// Σ self · other, where `other` is sorted as a chain is.
    pub(crate) fn pair(&self, other: &[(K, Rational)]) -> Rational {
        let find = |key: &K| other.binary_search_by_key(key, |(key, _)| *key).ok();
        let products = self.iter().filter_map(|(key, c)| Some(c * &other[find(key)?].1));
        products.fold(Rational::ZERO, |sum, product| &sum + &product)
    }

    /// Σ |x|, rounded.
    pub(crate) fn norm(&self) -> f64 {
        self.iter().map(|(_, c)| c.to_f64().abs()).sum()
    }

    /// The least integer that makes every coefficient integral.
    pub(crate) fn denominator(&self) -> Rational {
        Rational::common_denominator(self.iter().map(|(_, value)| value))
    }

    /// The least positive multiple that is integral.
    pub(crate) fn primitive(self) -> Self {
        let divisor = Rational::common_divisor(self.iter().map(|(_, value)| value));
        if divisor == Rational::ONE || divisor.is_zero() { self } else { self.scaled(&divisor.recip()) }
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.iter().all(|(_, c)| c.is_integer())
    }

    /// Whether every coefficient is -1 or 1.
    pub(crate) fn is_unit(&self) -> bool {
        self.iter().all(|(_, c)| c.is_unit())
    }
}

/// Sums the terms, which may come in any order and repeat their keys.
impl<K: Copy + Ord> FromIterator<(K, Rational)> for Chain<K> {
    fn from_iter<I: IntoIterator<Item = (K, Rational)>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_unstable_by_key(|(key, _)| *key);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|(_, c)| !c.is_zero());
        Self(terms)
    }
}

impl<'a, K> IntoIterator for &'a Chain<K> {
    type Item = &'a (K, Rational);
    type IntoIter = std::slice::Iter<'a, (K, Rational)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
