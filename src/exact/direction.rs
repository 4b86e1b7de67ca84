//! Sparse vectors of which only the direction matters. Their entries are integers, so that
//! Gaussian elimination on them is fraction-free.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Terms in ascending order of their keys, none of them zero.
#[derive(Default)]
pub(crate) struct Direction(Vec<(usize, BigInt)>);

/// By remainders while the numbers are large. The crate's own takes a step for each bit.
fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    loop {
        match (a.to_u64(), b.to_u64()) {
            (Some(a), Some(b)) => return a.gcd(&b).into(),
            (_, Some(0)) => return a,
            _ => (b, a) = (a % &b, b),
        }
    }
}

impl Direction {
    pub(crate) fn unit(key: usize) -> Self {
        Self(vec![(key, BigInt::one())])
    }

    pub(crate) fn terms(&self) -> &[(usize, BigInt)] {
        &self.0
    }

    /// The entry at `key`, unless it is zero.
    pub(crate) fn get(&self, key: usize) -> Option<&BigInt> {
        self.0.binary_search_by_key(&key, |(key, _)| *key).ok().map(|at| &self.0[at].1)
    }

    /// The bits of all the entries, once each is multiplied by `factor`, if that is less than `limit`.
    pub(crate) fn bits_below(&self, factor: &BigInt, limit: u64) -> Option<u64> {
        if self.0.len() as u64 * factor.bits() >= limit {
            return None;
        }
        let bits = self.0.iter().map(|(_, entry)| entry.bits() + factor.bits() - 1).sum();
        if bits < limit { Some(bits) } else { None }
    }

    /// Turns into the direction of `its · self − own · other`. So if a linear form has those two values on the two
    /// vectors, neither of them zero, it is then zero on this one. Calls `gained` with each key that is new.
    pub(crate) fn cancel(&mut self, own: &BigInt, other: &Self, its: &BigInt, mut gained: impl FnMut(usize)) {
        let divisor = gcd(own, its) * its.signum();
        let (factor, its) = (-(own / &divisor), its / &divisor);
        if !its.is_one() {
            self.0.iter_mut().for_each(|(_, entry)| *entry *= &its);
        }
        let (known, mut at, mut has_zero) = (self.0.len(), 0, false);
        for (key, entry) in &other.0 {
            if at < known && self.0[at].0 < *key {
                at += self.0[at..known].partition_point(|(before, _)| before < key);
            }
            if at < known && self.0[at].0 == *key {
                self.0[at].1 += entry * &factor;
                (has_zero, at) = (has_zero || self.0[at].1.is_zero(), at + 1);
            } else {
                self.0.push((*key, entry * &factor));
                gained(*key);
            }
        }
        if self.0.len() > known && known > 0 && self.0[known].0 < self.0[known - 1].0 {
            self.0.sort_by_key(|(key, _)| *key);
        }
        if has_zero {
            self.0.retain(|(_, entry)| !entry.is_zero());
        }
        self.make_primitive();
    }

    /// Makes the vector primitive: divides it by the greatest common divisor of its entries. It takes one pass, and
    /// when an entry shows that the divisor was too great, the entries before it are multiplied by the excess.
    fn make_primitive(&mut self) {
        let mut divisor = self.0.first().map_or_else(BigInt::one, |(_, first)| first.abs());
        for at in 0..self.0.len() {
            if divisor.is_one() {
                return;
            }
            let (mut quotient, rest) = self.0[at].1.div_rem(&divisor);
            if !rest.is_zero() {
                let less = gcd(&divisor, &rest);
                let excess = &divisor / &less;
                self.0[..at].iter_mut().for_each(|(_, entry)| *entry *= &excess);
                (quotient, divisor) = (&self.0[at].1 / &less, less);
            }
            self.0[at].1 = quotient;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_gives_the_shortest_whole_vector_of_the_difference() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut number = || BigInt::from(rng.i8(-3..4)) * BigInt::from(6).pow(rng.u32(..3) * 20);
            let [a, b] = [(); 2].map(|()| [(); 5].map(|()| number()));
            let (own, its) = (number() * 5 + 2, number() * 2 + 1);
            let [mut found, other] = [&a, &b]
                .map(|all| Direction(all.iter().cloned().enumerate().filter(|term| !term.1.is_zero()).collect()));
            let mut gained = Vec::new();
            found.cancel(&own, &other, &its, |key| gained.push(key));
            assert_eq!(gained, Vec::from_iter((0..5).filter(|&key| a[key].is_zero() && !b[key].is_zero())));
            let wanted = [0, 1, 2, 3, 4].map(|key| (&its * &a[key] - &own * &b[key]) * its.signum());
            let common = wanted.iter().fold(BigInt::zero(), |common, entry| common.gcd(entry));
            let nonzero = wanted.iter().enumerate().filter(|term| !term.1.is_zero());
            assert_eq!(found.0, Vec::from_iter(nonzero.map(|(key, entry)| (key, entry / &common))));
        }
    }
}
