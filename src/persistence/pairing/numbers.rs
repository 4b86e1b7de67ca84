//! Rationals in 32 bits. Nearly all are small integers; any other is an index into a table.

use crate::exact::Rational;

/// Integers below this in size stand for themselves.
const SMALL: i32 = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PackedRational(pub i32);

impl PackedRational {
    pub(super) const ZERO: Self = Self(0);

    pub(super) fn sign(negative: bool) -> Self {
        Self(if negative { -1 } else { 1 })
    }
}

#[derive(Default)]
pub(super) struct RationalPool(Vec<Rational>);

impl RationalPool {
    #[inline]
    pub(super) fn value(&self, PackedRational(code): PackedRational) -> Rational {
        if code < SMALL { i64::from(code).into() } else { self.0[(code - SMALL) as usize].clone() }
    }

    /// `small` is tried on two small integers, and `any` serves otherwise.
    #[inline]
    fn apply(
        &mut self,
        [a, b]: [PackedRational; 2],
        small: impl Fn(i32, i32) -> Option<i32>,
        any: fn(&Rational, &Rational) -> Rational,
    ) -> PackedRational {
        if a.0.max(b.0) < SMALL
            && let Some(result) = small(a.0, b.0)
            && result.abs() < SMALL
        {
            return PackedRational(result);
        }
        self.keep(any(&self.value(a), &self.value(b)))
    }

    #[cold]
    fn keep(&mut self, value: Rational) -> PackedRational {
        if let Some(small) = value.to_integer().filter(|small| small.abs() < SMALL.into()) {
            return PackedRational(small as i32);
        }
        self.0.push(value);
        PackedRational(i32::try_from(self.0.len() - 1 + SMALL as usize).expect("memory ends before 2³¹ rationals"))
    }

    #[inline]
    pub(super) fn sum(&mut self, a: PackedRational, b: PackedRational) -> PackedRational {
        self.apply([a, b], |a, b| Some(a + b), |a, b| a + b)
    }

    #[inline]
    pub(super) fn product(&mut self, a: PackedRational, b: PackedRational) -> PackedRational {
        self.apply([a, b], |a, b| Some(a * b), |a, b| a * b)
    }

    /// −a / b.
    #[inline]
    pub(super) fn cancelling(&mut self, a: PackedRational, b: PackedRational) -> PackedRational {
        self.apply([a, b], |a, b| (b.abs() == 1).then_some(-a * b), |a, b| -&(a / b))
    }
}
